#include "fuzz/reduce/editor.h"

#include "engine/src/syntax/printer.h"
#include "engine/src/values/json.h"

#define LONGEST_FOLDED_VALUE 400
#define MOST_PARTS_KEPT 1000

// JP_FAILED if it has more parts than are left.
static jp_value copy_of(jp_arena *arena, jp_value value, size_t *parts_left) {
    if (value.type == JP_STRING) {
        jp_text text = jp_arena_copy(arena, jp_string_text(value));
        return text.bytes ? jp_string(text) : jp_failed();
    }
    if (value.type != JP_ARRAY && value.type != JP_OBJECT)
        return value;
    if (value.length > *parts_left)
        return jp_failed();
    *parts_left -= value.length;
    bool is_object = value.type == JP_OBJECT;
    jp_value *parts = jp_arena_array(arena, value.length + 1, sizeof *parts);
    jp_text *keys = jp_arena_array(arena, is_object ? value.length + 1 : 1, sizeof *keys);
    if (!parts || !keys)
        return jp_failed();
    for (size_t i = 0; i < value.length; i++) {
        parts[i] =
            copy_of(arena, is_object ? value.as.object->values[i] : value.as.items[i], parts_left);
        if (is_object)
            keys[i] = jp_arena_copy(arena, jp_object_key(value, i));
        if (parts[i].type == JP_FAILED || (is_object && !keys[i].bytes))
            return jp_failed();
    }
    return is_object ? jp_object_make(arena, keys, parts, value.length)
                     : jp_array(parts, value.length);
}

// The evaluator may free a step's values as soon as it is done with them.
static jp_value keep(tree_editor *editor, jp_value value) {
    jp_value document = editor->document;
    size_t parts_left = MOST_PARTS_KEPT;
    bool is_document = value.type == JP_OBJECT && document.type == JP_OBJECT &&
                       value.as.object == document.as.object;
    return is_document ? value : copy_of(editor->edits->arena, value, &parts_left);
}

static void record_step(void *context, const jp_node *node, jp_value current, jp_value result) {
    tree_editor *editor = context;
    size_t seen = 0;
    for (size_t i = 0; i < editor->step_count; i++)
        seen += editor->steps[i].node == node;
    // A long projection must not crowd out the step at which it failed.
    bool is_wanted = seen < MOST_STEPS_PER_NODE || result.type == JP_FAILED;
    if (!is_wanted || editor->step_count == MOST_STEPS)
        return;
    step *kept = &editor->steps[editor->step_count++];
    kept->node = node;
    kept->current = keep(editor, current);
    kept->result = keep(editor, result);
}

jp_value editor_run(tree_editor *editor, const jp_program *program, jp_trace *trace) {
    const fuzz_profile *from = editor->edits->from;
    jp_budget budget = fuzz_question(from->test, from->edition).budget;
    jp_arena arena = {.limit = budget.memory};
    jmespath_error error;
    jp_value result;
    bool has_result =
        jp_evaluate(program, editor->document, &arena, budget.steps, trace, &result, &error);
    result = has_result ? keep(editor, result) : jp_failed();
    jp_arena_free(&arena);
    return result;
}

bool editor_open(tree_editor *editor, fuzz_edits *edits) {
    editor->edits = edits;
    editor->root = edits->from->program.root;
    editor->step_count = 0;
    jmespath_error error;
    if (!editor->root ||
        !jp_json_read(edits->arena, edits->from->test.given, NULL, &editor->document, &error))
        return false;
    editor_run(editor, &edits->from->program,
               &(jp_trace){.on_step = record_step, .context = editor});
    return true;
}

const jp_value *editor_result(const tree_editor *editor, const jp_node *node) {
    for (size_t i = 0; i < editor->step_count; i++)
        if (editor->steps[i].node == node)
            return editor->steps[i].result.type < JP_REFERENCE ? &editor->steps[i].result : NULL;
    return NULL;
}

void editor_offer(tree_editor *editor, const jp_node *root, const jp_value *document) {
    const fuzz_profile *from = editor->edits->from;
    size_t most = from->test.given.length + from->test.expression.length + 65536;
    jp_buffer expression = {.limit = 2 * most};
    jp_buffer given = {.limit = 2 * most};
    jp_print(&expression, root, JMESPATH_FEWEST_PARENTHESES);
    if (!expression.failed && (!document || jp_json_write(&given, *document)))
        fuzz_edit_offer(editor->edits, jp_buffer_text(&expression),
                        document ? jp_buffer_text(&given) : from->test.given);
    jp_buffer_free(&expression);
    jp_buffer_free(&given);
}

static bool is_chain(const jp_node *node) {
    return node->kind >= JP_NODE_TERNARY && node->kind <= JP_NODE_PATH;
}

jp_node *editor_without(jp_arena *arena, const jp_node *node, size_t start, size_t end) {
    size_t count = node->count - (end - start);
    bool loses_body = node->kind == JP_NODE_LET && (end == node->count || count < 2);
    if ((count == 0 && node->kind != JP_NODE_CALL) || loses_body ||
        (node->kind == JP_NODE_TERNARY && count % 2 == 0))
        return NULL;
    jp_node *copy = jp_node_new(arena, node->kind);
    jp_node **children = jp_arena_array(arena, count + 1, sizeof(jp_node *));
    jp_operator *operators = jp_arena_array(arena, count + 1, sizeof *operators);
    if (!copy || !children || !operators)
        return NULL;
    *copy = *node;
    copy->count = (uint32_t)count;
    copy->children = children;
    if (fuzz_has_operators(node))
        copy->as.operators = operators;
    for (size_t i = 0; i < count; i++) {
        size_t from = i < start ? i : i + (end - start);
        children[i] = node->children[from];
        if (i > 0 && fuzz_has_operators(node))
            operators[i] = node->as.operators[from];
    }
    return count == 1 && is_chain(node) && is_expression(children[0]) ? children[0] : copy;
}

jp_node *editor_literal(tree_editor *editor, jp_value value) {
    jp_buffer json = {.limit = LONGEST_FOLDED_VALUE};
    bool is_short = jp_json_write(&json, value);
    jp_buffer_free(&json);
    jp_node *node = is_short ? jp_node_new(editor->edits->arena, JP_NODE_LITERAL) : NULL;
    if (node)
        node->as.literal = value;
    return node;
}

void editor_offer_folded(tree_editor *editor, const jp_node *node, size_t kept) {
    if (!fuzz_edit_is_due(editor->edits) || !editor_result(editor, node->children[kept]))
        return;
    jp_node current = {.kind = JP_NODE_CURRENT};
    jp_node *children[MOST_OPERANDS];
    for (size_t i = 0; i < node->count; i++) {
        const jp_value *value = editor_result(editor, node->children[i]);
        jp_node *folded = i == kept ? &current : value ? editor_literal(editor, *value) : NULL;
        children[i] = folded ? folded : node->children[i];
    }
    jp_node copy = *node;
    copy.children = children;
    editor_offer(editor, &copy, editor_result(editor, node->children[kept]));
}
