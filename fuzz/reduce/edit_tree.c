// Edits of an expression that parses.
#include "engine/src/json.h"
#include "engine/src/printer.h"
#include "fuzz/reduce/edits.h"
#include "fuzz/reduce/reduce.h"

#include <math.h>

#define MOST_STEPS 256
#define MOST_STEPS_PER_NODE 4
#define LONGEST_FOLDED_VALUE 400
#define MOST_OPERANDS 4
#define MOST_PARTS_KEPT 1000

typedef struct {
    const jp_node *node;
    jp_value current;
    jp_value result;
} step;

typedef struct {
    fuzz_edits *edits;
    jp_node *root; // edited in place, and put back after each edit
    jp_value document;
    step steps[MOST_STEPS];
    size_t step_count;
} tree_editor;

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

// The result is kept; JP_FAILED for an error.
static jp_value run(tree_editor *editor, const jp_program *program, jp_trace *trace) {
    const fuzz_profile *from = editor->edits->from;
    jp_budget budget = fuzz_question(from->test, from->flags).budget;
    jp_arena arena = {.limit = budget.memory};
    jmespath_error error;
    jp_value result;
    bool has_result =
        jp_evaluate(program, editor->document, &arena, budget.steps, trace, &result, &error);
    result = has_result ? keep(editor, result) : jp_failed();
    jp_arena_free(&arena);
    return result;
}

static bool open_editor(tree_editor *editor, fuzz_edits *edits) {
    editor->edits = edits;
    editor->root = edits->from->program.root;
    editor->step_count = 0;
    jmespath_error error;
    if (!editor->root ||
        !jp_json_read(edits->arena, edits->from->test.given, NULL, &editor->document, &error))
        return false;
    run(editor, &edits->from->program, &(jp_trace){.on_step = record_step, .context = editor});
    return true;
}

// The value that the node first gave, or NULL.
static const jp_value *result_of(const tree_editor *editor, const jp_node *node) {
    for (size_t i = 0; i < editor->step_count; i++)
        if (editor->steps[i].node == node)
            return editor->steps[i].result.type < JP_REFERENCE ? &editor->steps[i].result : NULL;
    return NULL;
}

// With no `document`, the case keeps its own as it is spelled.
static void offer(tree_editor *editor, const jp_node *root, const jp_value *document) {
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

static void replace(tree_editor *editor, jp_node **slot, jp_node *with, const jp_value *document) {
    if (!fuzz_edit_is_due(editor->edits) || !with)
        return;
    jp_node *original = *slot;
    *slot = with;
    offer(editor, editor->root, document);
    *slot = original;
}

static bool is_expression(const jp_node *node) {
    return node->kind <= JP_NODE_PATH;
}

static bool is_chain(const jp_node *node) {
    return node->kind >= JP_NODE_TERNARY && node->kind <= JP_NODE_PATH;
}

// The node less its children from `start` to `end`, or NULL if that is no node.
static jp_node *without(jp_arena *arena, const jp_node *node, size_t start, size_t end) {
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

static jp_node *literal(tree_editor *editor, jp_value value) {
    jp_buffer json = {.limit = LONGEST_FOLDED_VALUE};
    bool is_short = jp_json_write(&json, value);
    jp_buffer_free(&json);
    jp_node *node = is_short ? jp_node_new(editor->edits->arena, JP_NODE_LITERAL) : NULL;
    if (node)
        node->as.literal = value;
    return node;
}

// The node with its operands' values in their place. Operand `kept` becomes the document.
static void offer_folded(tree_editor *editor, const jp_node *node, size_t kept) {
    if (!fuzz_edit_is_due(editor->edits) || !result_of(editor, node->children[kept]))
        return;
    jp_node current = {.kind = JP_NODE_CURRENT};
    jp_node *children[MOST_OPERANDS];
    for (size_t i = 0; i < node->count; i++) {
        const jp_value *value = result_of(editor, node->children[i]);
        jp_node *folded = i == kept ? &current : value ? literal(editor, *value) : NULL;
        children[i] = folded ? folded : node->children[i];
    }
    jp_node copy = *node;
    copy.children = children;
    offer(editor, &copy, result_of(editor, node->children[kept]));
}

static bool has_plain_operands(const jp_node *node) {
    return node->count <= MOST_OPERANDS && (node->kind == JP_NODE_CALL || fuzz_has_operators(node));
}

static jp_value value_of(tree_editor *editor, const jp_node *node) {
    jp_buffer text = {0};
    jp_print(&text, node, JMESPATH_FEWEST_PARENTHESES);
    jp_text kept = jp_arena_copy(editor->edits->arena, jp_buffer_text(&text));
    jp_buffer_free(&text);
    jp_program program;
    jmespath_error error;
    bool is_compiled = kept.bytes && jp_compile(editor->edits->arena, kept,
                                                editor->edits->from->flags, NULL, &program, &error);
    return is_compiled ? run(editor, &program, NULL) : jp_failed();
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
        jp_node *start = without(arena, editor->root, cut, editor->root->count);
        jp_node *rest = without(arena, editor->root, 0, part == REST_AFTER_CURRENT ? cut - 1 : cut);
        if (!start || !rest)
            return;
        jp_node current = {.kind = JP_NODE_CURRENT};
        if (part == REST_AFTER_CURRENT)
            rest->children[0] = &current;
        jp_value value = part == START ? jp_failed() : value_of(editor, start);
        if (part == START)
            offer(editor, start, NULL);
        else if (part < REST_ON_ELEMENT && value.type != JP_FAILED)
            offer(editor, rest, &value);
        else if (value.type == JP_ARRAY && part - REST_ON_ELEMENT < value.length)
            offer(editor, rest, &value.as.items[part - REST_ON_ELEMENT]);
    }
}

static bool was_reached(const tree_editor *editor, const jp_node *node) {
    for (size_t i = 0; i < editor->step_count; i++)
        if (editor->steps[i].node == node)
            return true;
    return editor->step_count == MOST_STEPS;
}

// Where the reference stops at an error or takes one side of an open point, a subject may go on
// into parts that the reference never came to, and fail there.
static void offer_unreached(tree_editor *editor, const jp_node *node, const jp_value *current) {
    for (size_t i = 0; i < editor->step_count; i++)
        if (editor->steps[i].node == node && editor->steps[i].current.type != JP_FAILED)
            current = &editor->steps[i].current;
    if (is_expression(node) && !fuzz_is_leaf(node) && !was_reached(editor, node) &&
        fuzz_edit_is_due(editor->edits)) {
        editor->edits->is_unreached = true;
        offer(editor, node, current);
        editor->edits->is_unreached = false;
    }
    for (size_t i = 0; i < node->count && !editor->edits->is_full; i++)
        offer_unreached(editor, node->children[i], current);
}

static bool may_go_further(const fuzz_profile *profile) {
    FUZZ_EACH_RULE(rule, &profile->corners)
    if (jp_rules[rule].rank == JP_OPEN)
        return true;
    return profile->answer.error.kind != JMESPATH_OK;
}

// Whatever tests a value's truth shares the code for that with `!`.
static void offer_tests(tree_editor *editor, const jp_node *node) {
    bool tests = node->kind == JP_NODE_OR || node->kind == JP_NODE_AND ||
                 node->kind == JP_NODE_TERNARY || node->kind == JP_NODE_FILTER;
    jp_node current = {.kind = JP_NODE_CURRENT};
    jp_node *operand = &current;
    const jp_value *tested = tests ? result_of(editor, node->children[0]) : NULL;
    if (tested && fuzz_edit_is_due(editor->edits))
        offer(editor, &(jp_node){.kind = JP_NODE_NOT, .count = 1, .children = &operand}, tested);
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
    offer(editor, &plain, &document);
}

static jp_node probe_of(jp_node **current) {
    return (jp_node){JP_NODE_CALL, 1, current, .name = jp_key_of(JP_TEXT("type"))};
}

// A subject that cannot hold a number fails in every function that it is given to.
static void offer_number(tree_editor *editor, jp_value value) {
    for (size_t i = 0; value.type == JP_ARRAY && i < value.length; i++)
        offer_number(editor, value.as.items[i]);
    if (value.type != JP_NUMBER || fabs(jp_number_real(value)) <= INT32_MAX ||
        !fuzz_edit_is_due(editor->edits))
        return;
    jp_node probe = probe_of((jp_node *[]){&(jp_node){.kind = JP_NODE_CURRENT}});
    offer(editor, &probe, &value);
}

void fuzz_isolate_steps(fuzz_edits *edits) {
    tree_editor editor;
    if (!open_editor(&editor, edits))
        return;
    for (size_t i = 0; i < editor.step_count; i++) {
        const jp_node *node = editor.steps[i].node;
        if (fuzz_is_leaf(node))
            offer_number(&editor, editor.steps[i].result);
        if (!is_expression(node) || node->kind == JP_NODE_CURRENT)
            continue;
        offer_keys(&editor, node);
        if (node->count > 0 && has_plain_operands(node))
            offer_folded(&editor, node,
                         node->children[0]->kind == JP_NODE_REFERENCE ? node->count - 1 : 0);
        if (editor.steps[i].current.type != JP_FAILED && fuzz_edit_is_due(edits))
            offer(&editor, node, &editor.steps[i].current);
    }
    const jp_node *root = editor.root;
    if (root->kind == JP_NODE_PATH || root->kind == JP_NODE_PIPE)
        for (size_t cut = 1; cut < root->count && cut < MOST_STEPS; cut++)
            offer_cut(&editor, cut);
    offer_tests(&editor, root);
    if (may_go_further(edits->from))
        offer_unreached(&editor, root, NULL);
}

// Functions that libraries tend to write as one, with a switch.
static bool are_siblings(const jp_function *a, const jp_function *b) {
    static const jp_rule families[][3] = {
        {JP_RULE_AVG_VALUE, JP_RULE_SUM_VALUE},
        {JP_RULE_CEIL_VALUE, JP_RULE_FLOOR_VALUE},
        {JP_RULE_ENDS_WITH_VALUE, JP_RULE_STARTS_WITH_VALUE},
        {JP_RULE_FIND_FIRST_VALUE, JP_RULE_FIND_LAST_VALUE},
        {JP_RULE_LOWER_VALUE, JP_RULE_UPPER_VALUE},
        {JP_RULE_MAX_VALUE, JP_RULE_MIN_VALUE},
        {JP_RULE_MAX_BY_VALUE, JP_RULE_MIN_BY_VALUE, JP_RULE_SORT_BY_VALUE},
        {JP_RULE_PAD_LEFT_VALUE, JP_RULE_PAD_RIGHT_VALUE},
        {JP_RULE_TRIM_VALUE, JP_RULE_TRIM_LEFT_VALUE, JP_RULE_TRIM_RIGHT_VALUE},
    };
    for (size_t i = 0; i < FUZZ_COUNT(families); i++) {
        size_t members = 0;
        for (size_t j = 0; j < FUZZ_COUNT(families[i]); j++)
            members += families[i][j] == a->rule || families[i][j] == b->rule;
        if (members == 2)
            return true;
    }
    return false;
}

// Where another function fails in the same way on the same arguments, the fault is in code that
// they share. That is likely between siblings, and in the checking of arguments.
static void swap_function(tree_editor *editor, jp_node **slot) {
    const jp_function *function = (*slot)->as.function;
    bool is_refused = editor->edits->from->answer.error.kind != JMESPATH_OK;
    for (const jp_function *other = jp_functions; function && other < function; other++) {
        if (!is_refused && !are_siblings(function, other))
            continue;
        jp_node call = **slot;
        call.name = jp_key_of(jp_text_of(other->name));
        editor->edits->renamed = FUZZ_FUNCTION_BIT(function - jp_functions);
        replace(editor, slot, &call, NULL);
        editor->edits->renamed = 0;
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
            editor->edits->renamed = FUZZ_OPERATOR_BIT(original);
            offer(editor, editor->root, NULL);
            editor->edits->renamed = 0;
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

static void simplify_expression(tree_editor *editor, jp_node **slot) {
    jp_node *node = *slot;
    jp_node current = {.kind = JP_NODE_CURRENT};
    jp_node field = {.kind = JP_NODE_FIELD, .name = jp_key_of(JP_TEXT("a"))};
    hoist_below(editor, slot, node);
    if (node->kind == JP_NODE_CURRENT)
        return;
    const jp_value *value = result_of(editor, node);
    if (value) {
        replace(editor, slot, &current, value);
        replace(editor, slot, literal(editor, *value), NULL);
    }
    jp_value whole = node->kind == JP_NODE_LITERAL ? node->as.literal : jp_null();
    for (size_t i = 0; whole.type >= JP_ARRAY && i < whole.length && i < MOST_OPERANDS; i++)
        replace(editor, slot,
                literal(editor,
                        whole.type == JP_ARRAY ? whole.as.items[i] : whole.as.object->values[i]),
                NULL);
    replace(editor, slot, &current, NULL);
    replace(editor, slot, &field, NULL);
    for (int64_t number = 0; number <= 1; number++)
        replace(editor, slot, &(jp_node){.kind = JP_NODE_LITERAL, .as.literal = jp_integer(number)},
                NULL);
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
        replace(editor, slot, is_due ? without(edits->arena, node, runs.start, runs.end) : NULL,
                NULL);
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
    if (!open_editor(&editor, edits))
        return;
    if (fuzz_edit_is_due(edits))
        offer(&editor, editor.root, NULL);
    edit_node(&editor, &editor.root, false);
    for (size_t i = 0; has_plain_operands(editor.root) && i < editor.root->count; i++)
        offer_folded(&editor, editor.root, i);
}
