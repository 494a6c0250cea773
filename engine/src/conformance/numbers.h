// Numbers as a playout has them. Any but a 64-bit integer is the nearest double, with facts beside
// it that another kind of number would know. Each operation then takes what its arithmetic would
// hold.
#ifndef JP_NUMBERS_H
#define JP_NUMBERS_H

#include "engine/src/conformance/decimal.h"

typedef struct {
    jp_text written;  // empty for one that was calculated
    jp_decimal exact; // its `digits` are NULL until they are asked for
    bool is_integer;  // in a language that tells integers from reals
    bool is_wide;     // too large for a double, so the largest stands in
    uint32_t site;    // 0, or just after the place in the expression that gave it
    // A sum is loose: until it is looked into, it may as well be any of these.
    const double *others;
    uint32_t other_count;
    jp_value settled; // null until then
} jp_number_facts;

// NULL for a 64-bit integer. It is good until the next number is made.
jp_number_facts *jp_facts_of(jp_playout *playout, jp_value number);

// As jp_chooser has it.
jp_value jp_playout_read_number(jp_trace *trace, jp_text written, jp_value nearest);
// What `node` calculated.
jp_value jp_made_of_decimal(jp_playout *playout, const jp_node *node, jp_decimal exact,
                            bool is_integer);
jp_value jp_made_of_double(jp_playout *playout, const jp_node *node, double real);
// The same number, or its opposite, as one that `node` calculated and so may spell anew.
jp_value jp_remade(jp_playout *playout, const jp_node *node, jp_value number, bool negates);

jp_value jp_settle_number(jp_playout *playout, jp_value number);
bool jp_counts_as_integer(jp_playout *playout, jp_value number);
// What doubles make of it (perhaps infinity), what decimals do, and what a language does that has
// both integers of any length and doubles.
double jp_double_of(jp_playout *playout, jp_value number);
jp_decimal jp_exact_of(jp_playout *playout, jp_value number);
jp_decimal jp_held_of(jp_playout *playout, jp_value number);
// Whether every arithmetic holds it, and as the same number.
bool jp_is_tame(jp_playout *playout, jp_value number);

// As jp_variants has it.
int jp_playout_order(jp_trace *trace, jp_value a, jp_value b, bool for_equality);
// Whether an implementation that holds `number` could write it as `claimed`.
bool jp_number_matches(jp_playout *playout, jp_value number, jp_value claimed);
// The open point by which it could be written as another value, or JP_RULE_COUNT.
jp_rule jp_number_leeway(jp_playout *playout, jp_value number);

// operators.c

// Whether this evaluation calculates in decimals; `point` is what makes that matter.
bool jp_uses_decimals(jp_playout *playout, jp_rule point);
// One operation in decimals, at the precision that the evaluation has. `b` is no divisor of 0.
jp_decimal jp_calculate_decimals(jp_playout *playout, jp_operator op, jp_decimal a, jp_decimal b);
jp_rule jp_precision_point(jp_playout *playout, jp_value number);
jp_value jp_playout_calculate(jp_evaluator *ev, const jp_node *node, jp_operator op, jp_value a,
                              jp_value b);
// `ceil` for a `direction` of 1, and `floor` for -1.
jp_value jp_playout_to_whole(jp_call *call, int direction);

// sums.c

// The sum of the first argument's elements, divided by `divisor`.
jp_value jp_playout_sum(jp_call *call, uint32_t divisor);

// near_number.c

jp_value jp_playout_to_number(jp_call *call, jp_text text);

#endif
