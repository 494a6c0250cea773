#include "engine/src/syntax/printer.h"

#include "engine/src/conformance/explain.h"

static const char *const kind_names[] = {
    [JP_NODE_CURRENT] = "current", [JP_NODE_ROOT] = "root",
    [JP_NODE_FIELD] = "field",     [JP_NODE_VARIABLE] = "variable",
    [JP_NODE_LITERAL] = "literal", [JP_NODE_INDEX] = "index",
    [JP_NODE_LIST] = "list",       [JP_NODE_HASH] = "hash",
    [JP_NODE_CALL] = "call",       [JP_NODE_NOT] = "not",
    [JP_NODE_NEGATE] = "negate",   [JP_NODE_PLUS] = "plus",
    [JP_NODE_LET] = "let",         [JP_NODE_TERNARY] = "ternary",
    [JP_NODE_PIPE] = "pipe",       [JP_NODE_OR] = "or",
    [JP_NODE_AND] = "and",         [JP_NODE_COMPARISON] = "comparison",
    [JP_NODE_SUM] = "sum",         [JP_NODE_PRODUCT] = "product",
    [JP_NODE_PATH] = "path",       [JP_NODE_WILDCARD] = "wildcard",
    [JP_NODE_VALUES] = "values",   [JP_NODE_FLATTEN] = "flatten",
    [JP_NODE_SLICE] = "slice",     [JP_NODE_FILTER] = "filter",
    [JP_NODE_ENTRY] = "entry",     [JP_NODE_REFERENCE] = "reference",
};

static void add_detail(jp_buffer *out, const jp_node *node) {
    jp_buffer detail = {0};
    if (node->kind == JP_NODE_CALL || node->kind == JP_NODE_ENTRY) {
        jp_buffer_add_byte(&detail, ' ');
        jp_buffer_add(&detail, jp_key_text(node->name));
    } else if (node->kind >= JP_NODE_COMPARISON && node->kind <= JP_NODE_PRODUCT) {
        for (uint32_t i = 1; i < node->count; i++)
            jp_buffer_format(&detail, " %s", jp_operator_symbol(node->as.operators[i]));
    } else if (node->count == 0) {
        jp_buffer_add_byte(&detail, ' ');
        jp_print(&detail, node, JMESPATH_FEWEST_PARENTHESES);
    }
    jp_add_visible(out, jp_buffer_text(&detail));
    out->failed |= detail.failed;
    jp_buffer_free(&detail);
}

static void outline_node(jp_buffer *out, const jp_node *node, const char *role, size_t depth);

// The steps that a projection covers stand beneath it.
static void outline_steps(jp_buffer *out, const jp_node *path, uint32_t from, uint32_t to,
                          const char *role, size_t depth) {
    while (from < to) {
        const jp_node *step = path->children[from++];
        outline_node(out, step, role, depth);
        role = "";
        if (jp_node_is_projection(step) && step->end > from) {
            outline_steps(out, path, from, step->end, "each: ", depth + 1);
            from = step->end;
        }
    }
}

static const char *role_of_child(const jp_node *node, uint32_t i) {
    bool is_last = i == node->count - 1;
    if (node->kind == JP_NODE_TERNARY)
        return is_last ? "else: " : i % 2 ? "then: " : i == 0 ? "if: " : "else if: ";
    return node->kind == JP_NODE_FILTER           ? "if: "
           : node->kind == JP_NODE_LET && is_last ? "in: "
                                                  : "";
}

static void outline_node(jp_buffer *out, const jp_node *node, const char *role, size_t depth) {
    jp_buffer_repeat(out, ' ', depth * 2);
    jp_buffer_format(out, "%s%s", role, kind_names[node->kind]);
    add_detail(out, node);
    jp_buffer_add_byte(out, '\n');
    if (node->kind == JP_NODE_PATH)
        outline_steps(out, node, 0, node->count, "", depth + 1);
    else
        for (uint32_t i = 0; i < node->count; i++)
            outline_node(out, node->children[i], role_of_child(node, i), depth + 1);
}

void jp_print_outline(jp_buffer *out, const jp_node *node) {
    outline_node(out, node, "", 0);
}
