// The forms that decide what is evaluated, and on what. Paths, comparisons, arithmetic and calls
// have files of their own.
#include "engine/src/evaluation/evaluator.h"
#include "engine/src/evaluation/nulls.h"
#include "engine/src/evaluation/observe.h"
#include "engine/src/evaluation/variants.h"
#include "engine/src/values/json.h"

static jp_value evaluate_current(jp_evaluator *ev, const jp_node *node, jp_value current) {
    (void)ev, (void)node;
    return current;
}

static jp_value evaluate_root(jp_evaluator *ev, const jp_node *node, jp_value current) {
    (void)node, (void)current;
    return ev->root;
}

static jp_value evaluate_field(jp_evaluator *ev, const jp_node *node, jp_value current) {
    (void)ev;
    return jp_evaluate_field(node, current);
}

static jp_value evaluate_literal(jp_evaluator *ev, const jp_node *node, jp_value current) {
    (void)ev, (void)current;
    return node->as.literal;
}

static jp_value evaluate_reference(jp_evaluator *ev, const jp_node *node, jp_value current) {
    (void)ev, (void)current;
    return (jp_value){JP_REFERENCE, 1, {.reference = node->children[0]}};
}

static jp_value evaluate_index(jp_evaluator *ev, const jp_node *node, jp_value current) {
    (void)ev;
    int64_t index = node->as.index < 0 ? node->as.index + current.length : node->as.index;
    bool exists = current.type == JP_ARRAY && index >= 0 && index < current.length;
    return exists ? current.as.items[index] : jp_null();
}

static jp_value evaluate_variable(jp_evaluator *ev, const jp_node *node, jp_value current) {
    (void)current;
    for (const jp_scope *scope = ev->scope; scope; scope = scope->outer) {
        const jp_value *value = jp_object_find(scope->variables, &node->name);
        if (value)
            return *value;
        ev->steps -= jp_steps_of(node);
    }
    jp_note(ev->trace, JP_RULE_LET_UNDEFINED);
    return jp_fail(ev, node, JMESPATH_ERROR_UNDEFINED_VARIABLE, "$%.*s is not bound here",
                   (int)(node->name.length < 80 ? node->name.length : 80), node->name.bytes);
}

// JEP-19 has a multi-select evaluated on null. Classic does not say, and most give null.
static bool multiselect_gives_null(jp_evaluator *ev, const jp_node *node, jp_value current) {
    return current.type == JP_NULL && jp_lacks_null_pipe(ev) &&
           !jp_decide(ev->trace, JP_RULE_OPEN_MULTISELECT_ON_NULL, node->position, 2);
}

static jp_value evaluate_list(jp_evaluator *ev, const jp_node *node, jp_value current) {
    if (multiselect_gives_null(ev, node, current))
        return jp_null();
    jp_value *items = jp_new_items(ev, node, node->count);
    if (!items)
        return jp_failed();
    for (uint32_t i = 0; i < node->count; i++) {
        items[i] = jp_evaluate_node(ev, node->children[i], current);
        if (jp_is_failed(items[i]))
            return jp_fail_with_rivals(ev, node, i + 1, node->count, current);
    }
    return jp_array(items, node->count);
}

// The first `count` children, as an object.
static jp_value evaluate_entries(jp_evaluator *ev, const jp_node *node, uint32_t count,
                                 jp_value current) {
    jp_object *object = jp_object_new(ev->arena, node->as.shape, node->as.shape->count);
    if (!object)
        return jp_fail_memory(ev, node);
    for (uint32_t i = 0; i < count; i++) {
        const jp_node *entry = node->children[i];
        jp_value value = jp_evaluate_node(ev, entry->children[0], current);
        if (jp_is_failed(value))
            return jp_fail_with_rivals(ev, node, i + 1, count, current);
        object->values[entry->as.slot] = value;
    }
    return jp_object_value(object);
}

static jp_value evaluate_hash(jp_evaluator *ev, const jp_node *node, jp_value current) {
    return multiselect_gives_null(ev, node, current)
               ? jp_null()
               : evaluate_entries(ev, node, node->count, current);
}

static void note_scope(jp_evaluator *ev, const jp_node *let) {
    const jp_shape *names = let->as.shape;
    jp_note(ev->trace, JP_RULE_LET_BINDS);
    for (uint32_t i = 0; i < names->count; i++) {
        for (const jp_scope *scope = ev->scope; scope; scope = scope->outer, ev->steps--) {
            if (jp_object_find(scope->variables, &names->keys[i])) {
                jp_note(ev->trace, JP_RULE_LET_SHADOWS);
                jp_note_if(ev->trace, names->count > 1, JP_RULE_LET_BINDINGS_SEE_OUTER_SCOPE);
            }
        }
    }
}

static jp_value evaluate_let(jp_evaluator *ev, const jp_node *node, jp_value current) {
    if (JP_RARELY(ev->trace))
        note_scope(ev, node);
    jp_value variables = evaluate_entries(ev, node, node->count - 1, current);
    if (jp_is_failed(variables))
        return variables;
    jp_scope scope = {variables.as.object, ev->scope};
    ev->scope = &scope;
    jp_value result = jp_evaluate_node(ev, jp_node_last(node), current);
    ev->scope = scope.outer;
    return result;
}

static jp_value evaluate_not(jp_evaluator *ev, const jp_node *node, jp_value current) {
    jp_value operand = jp_evaluate_node(ev, node->children[0], current);
    jp_observe_truth(ev->trace, node, operand);
    return jp_is_failed(operand) ? operand : jp_boolean(!jp_is_truthy(operand));
}

// `||` stops at the first truthy operand and `&&` at the first falsey one.
static jp_value evaluate_or_and(jp_evaluator *ev, const jp_node *node, jp_value current) {
    bool stops_at = node->kind == JP_NODE_OR;
    for (uint32_t i = 0; i + 1 < node->count; i++) {
        jp_value operand = jp_evaluate_node(ev, node->children[i], current);
        jp_observe_truth(ev->trace, node, operand);
        if (jp_is_failed(operand) || jp_is_truthy(operand) == stops_at)
            return operand;
    }
    return jp_evaluate_node(ev, jp_node_last(node), current);
}

static jp_value evaluate_ternary(jp_evaluator *ev, const jp_node *node, jp_value current) {
    for (uint32_t i = 0; i + 1 < node->count; i += 2) {
        jp_value condition = jp_evaluate_node(ev, node->children[i], current);
        jp_observe_truth(ev->trace, node, condition);
        if (jp_is_failed(condition))
            return condition;
        if (jp_is_truthy(condition))
            return jp_evaluate_node(ev, node->children[i + 1], current);
    }
    return jp_evaluate_node(ev, jp_node_last(node), current);
}

static jp_value evaluate_pipe(jp_evaluator *ev, const jp_node *node, jp_value current) {
    for (uint32_t i = 0; i < node->count && !jp_is_failed(current); i++) {
        jp_note_if(ev->trace, i > 0 && current.type == JP_NULL, JP_RULE_PIPE_PASSES_NULL);
        current = jp_evaluate_node(ev, node->children[i], current);
    }
    return current;
}

// Projections are evaluated by their path, and entries by their hash or let.
jp_node_evaluator *const jp_evaluators[] = {
    [JP_NODE_CURRENT] = evaluate_current,   [JP_NODE_ROOT] = evaluate_root,
    [JP_NODE_FIELD] = evaluate_field,       [JP_NODE_VARIABLE] = evaluate_variable,
    [JP_NODE_LITERAL] = evaluate_literal,   [JP_NODE_INDEX] = evaluate_index,
    [JP_NODE_LIST] = evaluate_list,         [JP_NODE_HASH] = evaluate_hash,
    [JP_NODE_CALL] = jp_evaluate_call,      [JP_NODE_NOT] = evaluate_not,
    [JP_NODE_NEGATE] = jp_evaluate_sign,    [JP_NODE_PLUS] = jp_evaluate_sign,
    [JP_NODE_LET] = evaluate_let,           [JP_NODE_TERNARY] = evaluate_ternary,
    [JP_NODE_PIPE] = evaluate_pipe,         [JP_NODE_OR] = evaluate_or_and,
    [JP_NODE_AND] = evaluate_or_and,        [JP_NODE_COMPARISON] = jp_evaluate_comparison,
    [JP_NODE_SUM] = jp_evaluate_arithmetic, [JP_NODE_PRODUCT] = jp_evaluate_arithmetic,
    [JP_NODE_PATH] = jp_evaluate_path,      [JP_NODE_REFERENCE] = evaluate_reference,
};

jp_value jp_evaluate_observed(jp_evaluator *ev, const jp_node *node, jp_value current) {
    if (ev->steps < 0)
        return jp_fail_steps(ev, node);
    jp_observe_start(ev->trace, node, current, ev->edition);
    const jp_variants *variants = jp_variants_of(ev->trace);
    jp_value result = variants && node->kind == JP_NODE_INDEX
                          ? variants->index(ev, node, current)
                          : jp_evaluators[node->kind](ev, node, current);
    jp_report_step(ev, node, current, result);
    return result;
}

jp_value jp_evaluate_traced(jp_evaluator *ev, const jp_node *node, jp_value current) {
    const jp_variants *variants = jp_variants_of(ev->trace);
    return variants ? variants->evaluate(ev, node, current)
                    : jp_evaluate_observed(ev, node, current);
}

// Keeps out of the trace what was met only in the search for rival errors.
__attribute__((noinline)) static void settle_trace(const jp_evaluator *ev) {
    jp_trace *trace = ev->trace;
    unsigned own = 0;
    if (ev->error->kind != JMESPATH_OK) {
        own = JP_ERROR_BIT(ev->error->kind);
        trace->rules = *ev->rules_at_error;
    }
    if (trace->rival_errors & ~own)
        jp_rule_set_add(&trace->rules, JP_RULE_OPEN_WHICH_ERROR);
    if (trace->early_errors & ~own)
        jp_rule_set_add(&trace->rules, JP_RULE_OPEN_EARLY_ERROR);
}

bool jp_evaluate(const jp_program *program, jp_value document, jp_arena *arena, uint64_t steps,
                 jp_trace *trace, jp_value *result, jmespath_error *error) {
    jmespath_error ignored;
    jp_rule_set rules_at_error;
    jp_evaluator ev = {
        .steps = (int64_t)(steps < INT64_MAX ? steps : INT64_MAX),
        .trace = trace,
        .arena = arena,
        .root = document,
        .edition = program->edition,
        .error = error ? error : &ignored,
        .rules_at_error = &rules_at_error,
    };
    ev.error->kind = JMESPATH_OK;
    *result = jp_evaluate_node(&ev, program->root, document);
    if (trace)
        settle_trace(&ev);
    return !jp_is_failed(*result);
}

bool jp_write_result(jp_buffer *out, jp_value result, bool indented, jmespath_error *error) {
    if (indented ? jp_json_write_indented(out, result) : jp_json_write(out, result))
        return true;
    return jp_error_set(error, JMESPATH_ERROR_LIMIT, 0, "the result cannot be written: %s",
                        out->failed ? "it is too large" : JP_VALUE_TOO_DEEP);
}
