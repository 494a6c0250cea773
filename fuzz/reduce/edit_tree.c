// Edits of an expression that parses.
#include "fuzz/reduce/editor.h"
#include "fuzz/reduce/operations.h"
#include "fuzz/reduce/reduce.h"

#include <math.h>

static void replace(tree_editor *editor, jp_node **slot, jp_node *with, const jp_value *document) {
    if (!fuzz_edit_is_due(editor->edits) || !with)
        return;
    jp_node *original = *slot;
    *slot = with;
    editor_offer(editor, editor->root, document);
    *slot = original;
}

// Where another function fails in the same way on the same arguments, the fault is in code that
// they share. That is likely between siblings, and in the checking of arguments.
static void swap_function(tree_editor *editor, jp_node **slot) {
    const jp_function *function = (*slot)->as.function;
    bool is_refused = editor->edits->from->answer.error.kind != JMESPATH_OK;
    for (const jp_function *other = jp_functions; function && other < function; other++) {
        if (!is_refused && fuzz_eldest_sibling(function) != fuzz_eldest_sibling(other))
            continue;
        if (jp_rule_set_has(&editor->edits->from->corners, JP_RULE_FUNCTION_REFERENCE_TYPE) &&
            fuzz_takes_anything(function) != fuzz_takes_anything(other))
            continue;
        jp_node call = **slot;
        call.name = jp_key_of(jp_text_of(other->name));
        fuzz_set_add(&editor->edits->renamed, (size_t)(function - jp_functions));
        replace(editor, slot, &call, NULL);
        editor->edits->renamed = (fuzz_set){0};
    }
}

static void swap_operators(tree_editor *editor, jp_node *node) {
    for (size_t i = 1; i < node->count; i++) {
        jp_operator original = node->as.operators[i];
        jp_operator first = original >= JP_OP_ADD    ? JP_OP_ADD
                            : original >= JP_OP_LESS ? JP_OP_LESS
                                                     : JP_OP_EQUAL;
        for (jp_operator other = first; other < original; other++) {
            if (!fuzz_edit_is_due(editor->edits))
                continue;
            node->as.operators[i] = other;
            fuzz_set_add(&editor->edits->renamed, JP_FUNCTION_COUNT + (size_t)original);
            editor_offer(editor, editor->root, NULL);
            editor->edits->renamed = (fuzz_set){0};
            node->as.operators[i] = original;
        }
    }
}

static void hoist_below(tree_editor *editor, jp_node **slot, const jp_node *node) {
    for (size_t i = 0; i < node->count && i < MOST_STEPS; i++) {
        if (is_expression(node->children[i]))
            replace(editor, slot, node->children[i], NULL);
        else
            hoist_below(editor, slot, node->children[i]);
    }
}

// False unless the value is a small whole number, or arrays that hold nothing else.
static bool spell_as_reals(jp_buffer *out, jp_value value) {
    if (value.type == JP_NUMBER) {
        double number = jp_number_real(value);
        if (fabs(number) > INT32_MAX || number != floor(number))
            return false;
        jp_buffer_format(out, "%d.0", (int)number);
        return true;
    }
    if (value.type != JP_ARRAY || value.length == 0 || value.length > MOST_OPERANDS)
        return false;
    for (size_t i = 0; i < value.length; i++) {
        jp_buffer_add_byte(out, i == 0 ? '[' : ',');
        if (!spell_as_reals(out, value.as.items[i]))
            return false;
    }
    jp_buffer_add_byte(out, ']');
    return true;
}

// A subject may hold a computed whole number as a real, and tell that from an integer.
static void fold_to_reals(tree_editor *editor, jp_node **slot, jp_value value) {
    jp_buffer spelling = {0};
    jp_buffer_add_byte(&spelling, '`');
    bool is_spelled = spell_as_reals(&spelling, value);
    jp_buffer_add_byte(&spelling, '`');
    if (is_spelled && !spelling.failed) {
        jp_node literal = {.kind = JP_NODE_LITERAL, .spelling = jp_buffer_text(&spelling)};
        editor->edits->is_own_work = true;
        replace(editor, slot, &literal, NULL);
        editor->edits->is_own_work = false;
    }
    jp_buffer_free(&spelling);
}

static void simplify_expression(tree_editor *editor, jp_node **slot) {
    jp_node *node = *slot;
    jp_node current = {.kind = JP_NODE_CURRENT};
    jp_node field = {.kind = JP_NODE_FIELD, .name = jp_key_of(JP_TEXT("a"))};
    hoist_below(editor, slot, node);
    if (node->kind == JP_NODE_CURRENT)
        return;
    const jp_value *value = editor_result(editor, node);
    if (value) {
        replace(editor, slot, &current, value);
        replace(editor, slot, editor_literal(editor, *value), NULL);
    }
    jp_value whole = node->kind == JP_NODE_LITERAL ? node->as.literal : jp_null();
    for (size_t i = 0; whole.type >= JP_ARRAY && i < whole.length && i < MOST_OPERANDS; i++)
        replace(editor, slot,
                editor_literal(editor, whole.type == JP_ARRAY ? whole.as.items[i]
                                                              : whole.as.object->values[i]),
                NULL);
    replace(editor, slot, &current, NULL);
    replace(editor, slot, &field, NULL);
    const jp_value plain[] = {jp_integer(0), jp_integer(1), jp_string(JP_TEXT("")),
                              jp_array(NULL, 0)};
    for (size_t i = 0; i < FUZZ_COUNT(plain); i++)
        replace(editor, slot, &(jp_node){.kind = JP_NODE_LITERAL, .as.literal = plain[i]}, NULL);
    if (value && !fuzz_is_leaf(node))
        fold_to_reals(editor, slot, *value);
}

static void simplify_step(tree_editor *editor, jp_node **slot) {
    jp_node simpler[] = {{.kind = JP_NODE_FIELD, .name = jp_key_of(JP_TEXT("a"))},
                         {.kind = JP_NODE_INDEX},
                         {.kind = JP_NODE_WILDCARD}};
    for (size_t i = 0; i < FUZZ_COUNT(simpler); i++)
        replace(editor, slot, &simpler[i], NULL);
}

static void edit_node(tree_editor *editor, jp_node **slot, bool is_step) {
    fuzz_edits *edits = editor->edits;
    jp_node *node = *slot;
    if (is_step || jp_node_is_projection(node))
        simplify_step(editor, slot);
    else if (is_expression(node))
        simplify_expression(editor, slot);
    else if (node->kind == JP_NODE_REFERENCE)
        hoist_below(editor, slot, node);

    for (fuzz_runs runs = {.count = node->count}; fuzz_next_run(&runs) && !edits->is_full;) {
        bool is_due = edits->place >= edits->first_due;
        replace(editor, slot,
                is_due ? editor_without(edits->arena, node, runs.start, runs.end) : NULL, NULL);
    }
    if (node->spelling.length > 0) {
        jp_node plain = *node;
        plain.spelling = (jp_text){0};
        replace(editor, slot, &plain, NULL);
    }
    for (size_t i = 0; i < node->count && !edits->is_full; i++)
        edit_node(editor, &node->children[i], node->kind == JP_NODE_PATH && i > 0);
    if (node->kind == JP_NODE_CALL && node != editor->root) {
        jp_node probe = probe_of((jp_node *[]){&(jp_node){.kind = JP_NODE_CURRENT}});
        replace(editor, slot, &probe, NULL);
    }
    if (node->kind == JP_NODE_CALL)
        swap_function(editor, slot);
    if (fuzz_has_operators(node))
        swap_operators(editor, node);
}

void fuzz_edit_tree(fuzz_edits *edits) {
    tree_editor editor;
    if (!editor_open(&editor, edits))
        return;
    // Always tried, since a layout that is left gets the blame.
    edits->is_own_work = true;
    if (fuzz_edit_is_due(edits))
        editor_offer(&editor, editor.root, NULL);
    edits->is_own_work = false;
    edit_node(&editor, &editor.root, false);
    for (size_t i = 0; has_plain_operands(editor.root) && i < editor.root->count; i++)
        editor_offer_folded(&editor, editor.root, i);
}
