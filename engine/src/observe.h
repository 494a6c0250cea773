// Works out which rules a piece of parsing or evaluation applied, so that the parser and the
// evaluator need not. All but the inline functions need a trace.
#ifndef JP_OBSERVE_H
#define JP_OBSERVE_H

#include "engine/src/functions.h"
#include "engine/src/trace.h"
#include "engine/src/tree.h"

// From the parser (observe_text.c). These also collect the errors that could be raised early.

// `operand` became an operand of that kind of node; `is_grouped` if it stood in parentheses.
void jp_observe_operand(jp_trace *trace, jp_node_kind outer, const jp_node *operand,
                        bool is_grouped);
// A call was parsed, or broke off with a syntax error.
void jp_observe_call_text(jp_trace *trace, const jp_node *call, bool is_complete);
// An index, bound, position or count. Returns it, or it cut to 32 bits where that is being tried.
int64_t jp_observe_index(jp_trace *trace, int64_t index);

// From the evaluator (observe.c).

void jp_observe_start(jp_trace *trace, const jp_node *node, jp_value current, bool is_classic);
void jp_observe_result(jp_trace *trace, const jp_node *node, jp_value current, jp_value result);
void jp_observe_projection(jp_trace *trace, const jp_node *path, uint32_t at, jp_value value,
                           bool is_classic);
void jp_observe_call(jp_trace *trace, const jp_function *function, const jp_value *arguments,
                     uint32_t count);
void jp_observe_equality(jp_trace *trace, jp_value a, jp_value b);
void jp_observe_order(jp_trace *trace, jp_value a, jp_value b);
void jp_observe_tested(jp_trace *trace, const jp_node *node, jp_value value);

// `node` asked whether `value` is truthy.
static inline void jp_observe_truth(jp_trace *trace, const jp_node *node, jp_value value) {
    if (JP_RARELY(trace) && !jp_is_failed(value))
        jp_observe_tested(trace, node, value);
}

#endif
