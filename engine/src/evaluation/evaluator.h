// What the parts of the evaluator share. An error travels up as the value JP_FAILED.
#ifndef JP_EVALUATOR_H
#define JP_EVALUATOR_H

#include "engine/src/catalogue/choices.h"
#include "engine/src/evaluation/evaluate.h"
#include "engine/src/syntax/signature.h"
#include "engine/src/values/shape.h"

// Scanning this many bytes costs one step.
#define JP_BYTES_PER_STEP 8

typedef struct jp_scope {
    const jp_object *variables;
    const struct jp_scope *outer;
} jp_scope;

typedef struct {
    int64_t steps; // left; below 0 the evaluation stops
    jp_trace *trace;
    jp_arena *arena;
    const jp_scope *scope;
    jp_value root;
    jp_edition edition;
    jmespath_error *error;
    bool hit_limit;
    jp_rule_set *rules_at_error; // with a trace: what it held when the error was raised
} jp_evaluator;

// Each records an error at `node`, unless there is one already, and gives JP_FAILED.
jp_value jp_fail(jp_evaluator *ev, const jp_node *node, jmespath_error_kind kind,
                 const char *format, ...) __attribute__((format(printf, 4, 5), cold));
jp_value jp_fail_memory(jp_evaluator *ev, const jp_node *node) __attribute__((cold));
jp_value jp_fail_steps(jp_evaluator *ev, const jp_node *node) __attribute__((cold));

// After an error a traced evaluation goes on with the siblings of what failed, to learn which
// other errors an implementation that works in another order could raise.
static inline bool jp_seeks_rival_errors(const jp_evaluator *ev) {
    return ev->trace && !ev->hit_limit;
}

// Does that for the children of `node` from `first` up to `end`, and gives JP_FAILED.
jp_value jp_fail_with_rivals(jp_evaluator *ev, const jp_node *node, uint32_t first, uint32_t end,
                             jp_value current) __attribute__((cold));

// False, with the error recorded, if there are not that many steps left.
static inline bool jp_spend(jp_evaluator *ev, const jp_node *node, uint64_t steps) {
    ev->steps -= (int64_t)steps;
    if (JP_RARELY(ev->steps < 0))
        return !jp_is_failed(jp_fail_steps(ev, node));
    return true;
}

// What it costs to evaluate a node, apart from its children and any loop.
static inline int64_t jp_steps_of(const jp_node *node) {
    return 1 + node->name.length / JP_BYTES_PER_STEP;
}

// Room for the elements of a new array, or NULL with the error recorded.
static inline jp_value *jp_new_items(jp_evaluator *ev, const jp_node *node, uint64_t count) {
    jp_value *items =
        count > JP_MAX_LENGTH ? NULL : jp_arena_array(ev->arena, count, sizeof(jp_value));
    if (JP_RARELY(!items))
        jp_fail_memory(ev, node);
    return items;
}

// The same for the bytes of a new string, whose filling it pays for.
char *jp_new_bytes(jp_evaluator *ev, const jp_node *node, uint64_t length);
jp_value jp_copy_string(jp_evaluator *ev, const jp_node *node, jp_text text);

// In a loop over a long array most of the time is spent waiting for the elements' content.
static inline void jp_prefetch_after(jp_value array, uint32_t index) {
    enum {
        AHEAD = 12
    };
    if (array.length - index > AHEAD)
        __builtin_prefetch(array.as.items[index + AHEAD].as.bytes);
}

static inline jp_value jp_evaluate_field(const jp_node *field, jp_value current) {
    const jp_value *member =
        current.type == JP_OBJECT ? jp_object_find(current.as.object, &field->name) : NULL;
    return member ? *member : jp_null();
}

typedef jp_value jp_node_evaluator(jp_evaluator *ev, const jp_node *node, jp_value current);

// By the kind of node.
extern jp_node_evaluator *const jp_evaluators[];

jp_node_evaluator jp_evaluate_traced, jp_evaluate_path, jp_evaluate_comparison,
    jp_evaluate_arithmetic, jp_evaluate_sign, jp_evaluate_call;

// Evaluates one node. Most are fields and literals, which need no call.
__attribute__((always_inline)) static inline jp_value
jp_evaluate_node(jp_evaluator *ev, const jp_node *node, jp_value current) {
    ev->steps -= jp_steps_of(node);
    if (JP_RARELY(ev->trace))
        return jp_evaluate_traced(ev, node, current);
    if (node->kind == JP_NODE_FIELD)
        return jp_evaluate_field(node, current);
    if (node->kind == JP_NODE_LITERAL)
        return node->as.literal;
    return JP_RARELY(ev->steps < 0) ? jp_fail_steps(ev, node)
                                    : jp_evaluators[node->kind](ev, node, current);
}

// Tells the trace of a step that is done.
void jp_report_step(jp_evaluator *ev, const jp_node *node, jp_value current, jp_value result);

// The elements, or code points, that a SLICE node takes; null if `value` cannot be sliced.
jp_value jp_slice_value(jp_evaluator *ev, const jp_node *node, jp_value value);

// A boolean, or JP_FAILED past a limit.
jp_value jp_equal(jp_evaluator *ev, const jp_node *node, jp_value a, jp_value b);
// Orders two numbers, or two strings.
int jp_order(jp_evaluator *ev, jp_value a, jp_value b);

// A call whose arguments fit the signature.
typedef struct jp_call {
    jp_evaluator *ev;
    const jp_node *node;
    const jp_value *arguments;
    uint32_t count;
} jp_call;

// The value of a reference argument on each element of an array argument, in a new array.
jp_value jp_call_map(const jp_call *call, uint32_t reference, uint32_t array);

#endif
