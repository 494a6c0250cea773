// Puts the steps of an evaluation, and the work that they rest on, each on its own.
#include "engine/src/syntax/printer.h"
#include "fuzz/reduce/editor.h"

#include <math.h>

static jp_value value_of(tree_editor *editor, const jp_node *node) {
    jp_buffer text = {0};
    jp_print(&text, node, JMESPATH_FEWEST_PARENTHESES);
    jp_text kept = jp_arena_copy(editor->edits->arena, jp_buffer_text(&text));
    jp_buffer_free(&text);
    jp_program program;
    jmespath_error error;
    bool is_compiled =
        kept.bytes && jp_compile(editor->edits->arena, kept, editor->edits->from->edition, NULL,
                                 &program, &error);
    return is_compiled ? editor_run(editor, &program, NULL) : jp_failed();
}

// Cuts a path or pipe in two: the start on its own, and the rest on what the start gives.
static void offer_cut(tree_editor *editor, size_t cut) {
    enum {
        START,
        REST,
        REST_AFTER_CURRENT,
        REST_ON_ELEMENT
    };
    jp_arena *arena = editor->edits->arena;
    for (size_t part = START; part < REST_ON_ELEMENT + MOST_STEPS_PER_NODE; part++) {
        if (!fuzz_edit_is_due(editor->edits))
            continue;
        jp_node *start = editor_without(arena, editor->root, cut, editor->root->count);
        jp_node *rest =
            editor_without(arena, editor->root, 0, part == REST_AFTER_CURRENT ? cut - 1 : cut);
        if (!start || !rest)
            return;
        jp_node current = {.kind = JP_NODE_CURRENT};
        if (part == REST_AFTER_CURRENT)
            rest->children[0] = &current;
        jp_value value = part == START ? jp_failed() : value_of(editor, start);
        if (part == START)
            editor_offer(editor, start, NULL);
        else if (part < REST_ON_ELEMENT && value.type != JP_FAILED)
            editor_offer(editor, rest, &value);
        else if (value.type == JP_ARRAY && part - REST_ON_ELEMENT < value.length)
            editor_offer(editor, rest, &value.as.items[part - REST_ON_ELEMENT]);
    }
}

static void offer_beneath(tree_editor *editor, const jp_node *root, const jp_value *document) {
    editor->edits->looks_beneath = true;
    editor_offer(editor, root, document);
    editor->edits->looks_beneath = false;
}

// One that failed may have done so only in the search for rival errors, which is not traced.
static bool was_reached(const tree_editor *editor, const jp_node *node) {
    for (size_t i = 0; i < editor->step_count; i++)
        if (editor->steps[i].node == node && editor->steps[i].result.type != JP_FAILED)
            return true;
    return editor->step_count == MOST_STEPS;
}

// Where the reference stops at an error or takes one side of an open point, a subject may go on
// into parts that the reference never came to, and fail there.
static void offer_unreached(tree_editor *editor, const jp_node *node, const jp_value *current) {
    for (size_t i = 0; i < editor->step_count; i++)
        if (editor->steps[i].node == node && editor->steps[i].current.type != JP_FAILED)
            current = &editor->steps[i].current;
    if (node != editor->root && is_expression(node) && !fuzz_is_leaf(node) &&
        !was_reached(editor, node) && fuzz_edit_is_due(editor->edits)) {
        editor->edits->is_own_work = true;
        editor_offer(editor, node, current);
        editor->edits->is_own_work = false;
    }
    for (size_t i = 0; i < node->count && !editor->edits->is_full; i++)
        offer_unreached(editor, node->children[i], current);
}

// Whatever tests a value's truth shares the code for that with `!`.
static void offer_tests(tree_editor *editor, const jp_node *node) {
    bool tests = node->kind == JP_NODE_OR || node->kind == JP_NODE_AND ||
                 node->kind == JP_NODE_TERNARY || node->kind == JP_NODE_FILTER;
    jp_node current = {.kind = JP_NODE_CURRENT};
    jp_node *operand = &current;
    const jp_value *tested = tests ? editor_result(editor, node->children[0]) : NULL;
    if (tested && fuzz_edit_is_due(editor->edits))
        offer_beneath(editor, &(jp_node){.kind = JP_NODE_NOT, .count = 1, .children = &operand},
                      tested);
    for (size_t i = 0; i < node->count && !editor->edits->is_full; i++)
        offer_tests(editor, node->children[i]);
}

// A call with a reference, on the values that the reference gave: `sort_by(@, &@)`.
static void offer_keys(tree_editor *editor, const jp_node *call) {
    if (call->kind != JP_NODE_CALL || call->count != 2 ||
        call->children[1]->kind != JP_NODE_REFERENCE || !fuzz_edit_is_due(editor->edits))
        return;
    jp_value keys[MOST_STEPS_PER_NODE];
    size_t count = 0;
    for (const step *at = editor->steps; at < editor->steps + editor->step_count; at++)
        if (at->node == call->children[1]->children[0] && at->result.type < JP_REFERENCE &&
            count < MOST_STEPS_PER_NODE)
            keys[count++] = at->result;
    jp_node current = {.kind = JP_NODE_CURRENT};
    jp_node reference = {
        .kind = JP_NODE_REFERENCE, .count = 1, .children = (jp_node *[]){&current}};
    jp_node plain = *call;
    plain.children = (jp_node *[]){&current, &reference};
    jp_value document = jp_array(keys, count);
    editor_offer(editor, &plain, &document);
}

// A subject that cannot hold a number fails in every function that it is given to.
static void offer_number(tree_editor *editor, jp_value value) {
    for (size_t i = 0; value.type == JP_ARRAY && i < value.length; i++)
        offer_number(editor, value.as.items[i]);
    if (value.type != JP_NUMBER || fabs(jp_number_real(value)) <= INT32_MAX ||
        !fuzz_edit_is_due(editor->edits))
        return;
    jp_node probe = probe_of((jp_node *[]){&(jp_node){.kind = JP_NODE_CURRENT}});
    offer_beneath(editor, &probe, &value);
}

static void offer_equality(tree_editor *editor, jp_value left, jp_value right) {
    if (!fuzz_edit_is_due(editor->edits) || left.type == JP_FAILED || right.type == JP_FAILED)
        return;
    jp_node *operands[] = {&(jp_node){.kind = JP_NODE_CURRENT},
                           &(jp_node){.kind = JP_NODE_LITERAL, .as.literal = right}};
    jp_node equality = {JP_NODE_COMPARISON, 2, operands,
                        .as.operators = (jp_operator[]){JP_OP_EQUAL, JP_OP_EQUAL}};
    offer_beneath(editor, &equality, &left);
}

// `contains`, and `==` on arrays and objects, compare parts: each pair alone, and boxed.
static void offer_equalities(tree_editor *editor, const jp_node *node) {
    bool is_contains = node->kind == JP_NODE_CALL && node->as.function &&
                       node->as.function->rule == JP_RULE_CONTAINS_VALUE;
    if (node->count != 2 || (!is_contains && node->kind != JP_NODE_COMPARISON))
        return;
    const jp_value *left = editor_result(editor, node->children[0]);
    const jp_value *right = editor_result(editor, node->children[1]);
    for (size_t i = 0;
         left && right && left->type >= JP_ARRAY && i < left->length && i < MOST_OPERANDS; i++) {
        bool is_object = left->type == JP_OBJECT;
        jp_text key = is_object ? jp_object_key(*left, i) : JP_TEXT("");
        const jp_value *part = is_object ? &left->as.object->values[i] : &left->as.items[i];
        const jp_value *other = is_contains ? right
                                : is_object ? jp_object_get(*right, key)
                                : right->type == JP_ARRAY && i < right->length ? &right->as.items[i]
                                                                               : NULL;
        if (!other)
            continue;
        offer_equality(editor, *part, *other);
        if (!is_contains)
            offer_equality(editor, jp_array(part, 1), jp_array(other, 1));
        if (!is_contains && is_object)
            offer_equality(editor, jp_object_make(editor->edits->arena, &key, part, 1),
                           jp_object_make(editor->edits->arena, &key, other, 1));
    }
}

void fuzz_isolate_steps(fuzz_edits *edits) {
    tree_editor editor;
    if (!editor_open(&editor, edits))
        return;
    for (size_t i = 0; i < editor.step_count; i++) {
        const jp_node *node = editor.steps[i].node;
        if (fuzz_is_leaf(node))
            offer_number(&editor, editor.steps[i].result);
        if (!is_expression(node) || node->kind == JP_NODE_CURRENT)
            continue;
        offer_keys(&editor, node);
        offer_equalities(&editor, node);
        if (node->count > 0 && has_plain_operands(node))
            editor_offer_folded(&editor, node,
                                node->children[0]->kind == JP_NODE_REFERENCE ? node->count - 1 : 0);
        if (editor.steps[i].current.type != JP_FAILED && fuzz_edit_is_due(edits))
            editor_offer(&editor, node, &editor.steps[i].current);
    }
    const jp_node *root = editor.root;
    if (root->kind == JP_NODE_PATH || root->kind == JP_NODE_PIPE)
        for (size_t cut = 1; cut < root->count && cut < MOST_STEPS; cut++)
            offer_cut(&editor, cut);
    offer_tests(&editor, root);
    if (edits->from->answer.error.kind != JMESPATH_OK || fuzz_passes_open_point(edits->from))
        offer_unreached(&editor, root, NULL);
}
