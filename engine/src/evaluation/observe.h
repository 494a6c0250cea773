// Works out which rules a piece of evaluation applied, so that the evaluator need not.
// All but the inline functions need a trace.
#ifndef JP_OBSERVE_H
#define JP_OBSERVE_H

#include "engine/src/catalogue/trace.h"
#include "engine/src/syntax/observe_text.h"
#include "engine/src/syntax/signature.h"

void jp_observe_start(jp_trace *trace, const jp_node *node, jp_value current, jp_edition edition);
void jp_observe_result(jp_trace *trace, const jp_node *node, jp_value current, jp_value result);
void jp_observe_projection(jp_trace *trace, const jp_node *path, uint32_t at, jp_value value,
                           jp_edition edition);
void jp_observe_call(jp_trace *trace, const jp_function *function, const jp_value *arguments,
                     uint32_t count);
void jp_observe_equality(jp_trace *trace, jp_value a, jp_value b);
void jp_observe_order(jp_trace *trace, jp_value a, jp_value b);
void jp_observe_operation(jp_trace *trace, jp_operator op, jp_value a, jp_value b, jp_value result);
void jp_observe_tested(jp_trace *trace, const jp_node *node, jp_value value);

// `node` asked whether `value` is truthy.
static inline void jp_observe_truth(jp_trace *trace, const jp_node *node, jp_value value) {
    if (JP_RARELY(trace) && !jp_is_failed(value))
        jp_observe_tested(trace, node, value);
}

#endif
