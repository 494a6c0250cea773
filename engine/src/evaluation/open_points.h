// The other side of those open points that take more than a line to play out. Each function gives
// the reference's own answer unless permitted.c is trying the alternatives.
#ifndef JP_OPEN_POINTS_H
#define JP_OPEN_POINTS_H

#include "engine/src/evaluation/evaluator.h"

jp_value jp_reorder(jp_evaluator *ev, const jp_node *node, jp_value object, jp_value array);

// `array` has an element for each member of `object`; gives it in an order that may be met.
static inline jp_value jp_in_any_order(jp_evaluator *ev, const jp_node *node, jp_value object,
                                       jp_value array) {
    return JP_RARELY(ev->trace) && array.length > 1 ? jp_reorder(ev, node, object, array) : array;
}

// The rest need a trace.

// `result` as arithmetic of another precision could give it.
jp_value jp_vary_operation(jp_trace *trace, jp_operator op, jp_value a, jp_value b,
                           jp_value result);
// The same for the sum of `numbers` divided by `divisor`, which may be added up in any order.
jp_value jp_vary_sum(jp_trace *trace, jp_value numbers, double divisor, jp_value result);

// What `to_number` may give for a string that is not a JSON number.
jp_value jp_read_near_number(jp_trace *trace, jp_text text);

// jp_json_write as `to_string` may do it. False as for that, or with an error recorded.
bool jp_write_any_spelling(jp_evaluator *ev, const jp_node *node, jp_buffer *out, jp_value value);

#endif
