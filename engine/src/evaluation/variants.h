// Where the evaluator hands over to the conformance layer, which plays out the open points that
// take more than a line. Each member stands in for the reference's way of doing the same.
#ifndef JP_VARIANTS_H
#define JP_VARIANTS_H

#include "engine/src/evaluation/evaluator.h"

typedef struct {
    jp_chooser chooser;
    jp_node_evaluator *evaluate;
    // `a` and `b` are numbers, and `op` is in its ASCII form.
    jp_value (*calculate)(jp_evaluator *ev, const jp_node *node, jp_operator op, jp_value a,
                          jp_value b);
    jp_value (*sign)(jp_evaluator *ev, const jp_node *node, jp_value number);
    int (*order)(jp_trace *trace, jp_value a, jp_value b, bool for_equality); // of two numbers
    // May put other values in the place of the two. False if it has them differ.
    bool (*may_equal)(jp_evaluator *ev, jp_value *a, jp_value *b);
    jp_value (*index)(jp_evaluator *ev, const jp_node *node, jp_value current);
    jp_value (*project)(jp_evaluator *ev, const jp_node *path, uint32_t at, jp_value value);
    // The arguments are not checked yet. If `has_failed`, some may be JP_FAILED.
    jp_value (*call)(jp_call *call, bool has_failed);
} jp_variants;

// NULL for the reference.
static inline const jp_variants *jp_variants_of(const jp_trace *trace) {
    return JP_RARELY(trace) ? (const jp_variants *)trace->chooser : NULL;
}

// The reference's ways, for the variants to build on.

// Takes one step, and tells the trace of it.
jp_node_evaluator jp_evaluate_observed;
// The array that a projection runs over; null if it does not apply; a string for a sliced string.
jp_value jp_elements_of(jp_evaluator *ev, const jp_node *step, jp_value value);
// Applies the steps that the projection at `at` covers to each element, and drops the nulls.
jp_value jp_project(jp_evaluator *ev, const jp_node *path, uint32_t at, jp_value elements);
// Each is false, with the error recorded, if an argument breaks the signature.
bool jp_check_types(const jp_call *call);
bool jp_check_values(const jp_call *call);

#endif
