#include "engine/src/syntax/printer.h"

#include "engine/src/syntax/lexer.h"
#include "engine/src/values/json.h"
#include "engine/src/values/number.h"

typedef struct {
    jp_buffer *out;
    bool all_parentheses;
} printer;

// `next` is how tightly the token after the node binds: `let` and the signs would swallow it.
static void print_node(printer *p, const jp_node *node, jp_precedence next);

static void put(printer *p, const char *text) {
    jp_buffer_add_string(p->out, text);
}

static void print_name(printer *p, const jp_node *node) {
    if (node->spelling.length)
        jp_buffer_add(p->out, node->spelling);
    else if (jp_is_bare_name(jp_key_text(node->name)))
        jp_buffer_add(p->out, jp_key_text(node->name));
    else
        jp_json_write_string(p->out, jp_key_text(node->name));
}

// The editions differ over backslashes and control characters in raw strings.
static bool suits_raw_string(jp_value value) {
    for (uint32_t i = 0; value.type == JP_STRING && i < value.length; i++)
        if ((unsigned char)value.as.bytes[i] < ' ' || value.as.bytes[i] == '\\')
            return false;
    return value.type == JP_STRING;
}

static void print_between(printer *p, char mark, jp_text content) {
    jp_buffer_add_byte(p->out, mark);
    for (size_t i = 0; i < content.length; i++) {
        if (content.bytes[i] == mark)
            jp_buffer_add_byte(p->out, '\\');
        jp_buffer_add_byte(p->out, content.bytes[i]);
    }
    jp_buffer_add_byte(p->out, mark);
}

static void print_literal(printer *p, const jp_node *node) {
    if (node->spelling.length) {
        jp_buffer_add(p->out, node->spelling);
    } else if (suits_raw_string(node->as.literal)) {
        print_between(p, '\'', jp_string_text(node->as.literal));
    } else {
        jp_buffer json = {0};
        p->out->failed |= !jp_json_write(&json, node->as.literal);
        print_between(p, '`', jp_buffer_text(&json));
        jp_buffer_free(&json);
    }
}

static void put_integer(printer *p, int64_t integer) {
    char text[JP_NUMBER_TEXT_SIZE];
    jp_buffer_add(p->out, (jp_text){text, jp_number_write(jp_integer(integer), text)});
}

static void print_slice(printer *p, const jp_slice *slice) {
    put(p, "[");
    if (slice->has_start)
        put_integer(p, slice->start);
    put(p, ":");
    if (slice->has_stop)
        put_integer(p, slice->stop);
    if (slice->has_step) {
        put(p, ":");
        put_integer(p, slice->step);
    }
    put(p, "]");
}

static bool is_sign(const jp_node *node) {
    return node->kind == JP_NODE_NEGATE || node->kind == JP_NODE_PLUS;
}

static bool is_prefixed(const jp_node *node) {
    return node->kind == JP_NODE_NOT || node->kind == JP_NODE_LET || is_sign(node);
}

static bool is_compound(const jp_node *node) {
    return jp_node_precedence(node) < JP_BINDS_STEP || is_prefixed(node) ||
           (node->kind == JP_NODE_PATH && node->count > 1);
}

static void print_maybe_grouped(printer *p, const jp_node *node, bool grouped, jp_precedence next) {
    put(p, grouped ? "(" : "");
    print_node(p, node, grouped ? JP_BINDS_NOTHING : next);
    put(p, grouped ? ")" : "");
}

// An operand in a place that takes only what binds more tightly than `bound`.
static void print_operand(printer *p, const jp_node *node, jp_precedence bound,
                          jp_precedence next) {
    bool swallows_next = (node->kind == JP_NODE_LET && next != JP_BINDS_NOTHING) ||
                         (is_sign(node) && next == JP_BINDS_STEP);
    bool grouped = jp_node_precedence(node) <= bound || swallows_next ||
                   (p->all_parentheses && is_compound(node));
    print_maybe_grouped(p, node, grouped, next);
}

static void print_items(printer *p, const jp_node *node, const char *opener, const char *closer) {
    put(p, opener);
    for (uint32_t i = 0; i < node->count; i++) {
        put(p, i > 0 ? ", " : "");
        print_node(p, node->children[i], JP_BINDS_NOTHING);
    }
    put(p, closer);
}

static bool is_bracket(const jp_node *step) {
    return step->kind == JP_NODE_INDEX || step->kind == JP_NODE_SLICE ||
           step->kind == JP_NODE_WILDCARD;
}

// These two mirror not_takes_step in the parser.
static bool not_takes_step(const jp_node *step, bool projects) {
    return is_bracket(step) || (projects && step->kind != JP_NODE_FLATTEN);
}

static bool not_takes_whole(const jp_node *operand) {
    if (operand->kind != JP_NODE_PATH)
        return jp_node_precedence(operand) == JP_BINDS_STEP;
    bool projects = false;
    for (uint32_t i = 1; i < operand->count; i++) {
        projects |= jp_node_is_projection(operand->children[i - 1]);
        if (!not_takes_step(operand->children[i], projects))
            return false;
    }
    return true;
}

// Whether a step written after `node` would become part of the operand of a `!` in it.
static bool swallows_step(const jp_node *node, const jp_node *step) {
    if (node->kind != JP_NODE_NOT)
        return false;
    while (node->kind == JP_NODE_NOT)
        node = node->children[0];
    return not_takes_step(step, jp_node_projects(node) && not_takes_whole(node));
}

static void print_not(printer *p, const jp_node *operand, jp_precedence next) {
    put(p, "!");
    if (not_takes_whole(operand))
        print_operand(p, operand, JP_BINDS_PRODUCT, next);
    else
        print_maybe_grouped(p, operand, true, next);
}

static void print_path(printer *p, const jp_node *path, jp_precedence next) {
    const jp_node *head = path->children[0];
    if (path->count == 1)
        print_node(p, head, next);
    else if (jp_node_projects(head) || swallows_step(head, path->children[1]))
        print_maybe_grouped(p, head, true, next);
    else
        print_operand(p, head, JP_BINDS_PRODUCT, JP_BINDS_STEP);
    for (uint32_t i = 1; i < path->count; i++) {
        const jp_node *step = path->children[i];
        if (!is_bracket(step) && step->kind != JP_NODE_FLATTEN && step->kind != JP_NODE_FILTER)
            put(p, ".");
        if (step->kind == JP_NODE_LIST)
            print_items(p, step, "[", "]");
        else
            print_node(p, step, JP_BINDS_NOTHING);
    }
}

// Without a dot before it, `[*]` would be a wildcard.
static void print_list(printer *p, const jp_node *list) {
    const jp_node *first = list->children[0];
    bool is_lone_star = list->count == 1 && first->kind == JP_NODE_PATH && first->count == 1 &&
                        first->children[0]->kind == JP_NODE_VALUES;
    print_items(p, list, is_lone_star ? "[(" : "[", is_lone_star ? ")]" : "]");
}

static jp_operator operator_before(const jp_node *chain, uint32_t i) {
    return chain->kind == JP_NODE_PIPE  ? JP_OP_PIPE
           : chain->kind == JP_NODE_OR  ? JP_OP_OR
           : chain->kind == JP_NODE_AND ? JP_OP_AND
                                        : chain->as.operators[i];
}

static void print_chain(printer *p, const jp_node *chain, jp_precedence next) {
    jp_precedence own = jp_node_precedence(chain);
    jp_buffer_repeat(p->out, '(', p->all_parentheses ? chain->count - 2 : 0);
    print_operand(p, chain->children[0], own - 1, own);
    for (uint32_t i = 1; i < chain->count; i++) {
        bool is_last = i == chain->count - 1;
        put(p, " ");
        put(p, jp_operator_symbol(operator_before(chain, i)));
        put(p, " ");
        print_operand(p, chain->children[i], own, is_last ? next : own);
        put(p, p->all_parentheses && !is_last ? ")" : "");
    }
}

static void print_ternary(printer *p, const jp_node *chain, jp_precedence next) {
    for (uint32_t i = 0; i + 1 < chain->count; i += 2) {
        put(p, p->all_parentheses && i > 0 ? "(" : "");
        print_operand(p, chain->children[i], JP_BINDS_TERNARY, JP_BINDS_TERNARY);
        put(p, " ? ");
        print_operand(p, chain->children[i + 1], JP_BINDS_NOTHING, JP_BINDS_NOTHING);
        put(p, " : ");
    }
    print_operand(p, jp_node_last(chain), JP_BINDS_PIPE, next);
    jp_buffer_repeat(p->out, ')', p->all_parentheses ? chain->count / 2 - 1 : 0);
}

static void print_let(printer *p, const jp_node *let) {
    for (uint32_t i = 0; i + 1 < let->count; i++) {
        put(p, i == 0 ? "let $" : ", $");
        jp_buffer_add(p->out, jp_key_text(let->children[i]->name));
        put(p, " = ");
        print_operand(p, let->children[i]->children[0], JP_BINDS_NOTHING, JP_BINDS_NOTHING);
    }
    put(p, " in ");
    print_operand(p, jp_node_last(let), JP_BINDS_NOTHING, JP_BINDS_NOTHING);
}

static void print_node(printer *p, const jp_node *node, jp_precedence next) {
    static const char *const fixed[] = {
        [JP_NODE_CURRENT] = "@", [JP_NODE_ROOT] = "$",     [JP_NODE_WILDCARD] = "[*]",
        [JP_NODE_VALUES] = "*",  [JP_NODE_FLATTEN] = "[]",
    };
    switch (node->kind) {
    case JP_NODE_CURRENT:
    case JP_NODE_ROOT:
    case JP_NODE_WILDCARD:
    case JP_NODE_VALUES:
    case JP_NODE_FLATTEN:
        put(p, fixed[node->kind]);
        break;
    case JP_NODE_FIELD:
        print_name(p, node);
        break;
    case JP_NODE_VARIABLE:
        put(p, "$");
        jp_buffer_add(p->out, jp_key_text(node->name));
        break;
    case JP_NODE_LITERAL:
        print_literal(p, node);
        break;
    case JP_NODE_INDEX:
        put(p, "[");
        put_integer(p, node->as.index);
        put(p, "]");
        break;
    case JP_NODE_SLICE:
        print_slice(p, node->as.slice);
        break;
    case JP_NODE_FILTER:
        print_items(p, node, "[?", "]");
        break;
    case JP_NODE_LIST:
        print_list(p, node);
        break;
    case JP_NODE_HASH:
        print_items(p, node, "{", "}");
        break;
    case JP_NODE_ENTRY:
        print_name(p, node);
        print_items(p, node, ": ", "");
        break;
    case JP_NODE_CALL:
        jp_buffer_add(p->out, jp_key_text(node->name));
        print_items(p, node, "(", ")");
        break;
    case JP_NODE_REFERENCE:
        put(p, "&");
        print_operand(p, node->children[0], JP_BINDS_NOTHING, JP_BINDS_NOTHING);
        break;
    case JP_NODE_NOT:
        print_not(p, node->children[0], next);
        break;
    case JP_NODE_NEGATE:
    case JP_NODE_PLUS:
        jp_buffer_add(p->out, node->kind == JP_NODE_PLUS ? JP_TEXT("+")
                              : node->spelling.length    ? node->spelling
                                                         : JP_TEXT("-"));
        print_operand(p, node->children[0], JP_BINDS_PRODUCT, next);
        break;
    case JP_NODE_LET:
        print_let(p, node);
        break;
    case JP_NODE_TERNARY:
        print_ternary(p, node, next);
        break;
    case JP_NODE_PATH:
        print_path(p, node, next);
        break;
    default:
        print_chain(p, node, next);
    }
}

void jp_print(jp_buffer *out, const jp_node *node, jmespath_parentheses parentheses) {
    print_node(&(printer){out, parentheses == JMESPATH_ALL_PARENTHESES}, node, JP_BINDS_NOTHING);
}
