#include "engine/src/evaluation/open_points.h"
#include "engine/src/functions/builtins.h"
#include "engine/src/values/number.h"

jp_value jp_fn_abs(jp_call *call) {
    jp_value number = call->arguments[0];
    return signbit(jp_number_real(number)) ? jp_number_negate(number) : number;
}

static jp_value to_whole(jp_call *call, double (*way)(double)) {
    jp_value number = call->arguments[0];
    if (jp_is_integer(number))
        return number;
    jp_value whole = jp_number_of(way(number.as.real));
    // Digits that the double has lost may lie on either side of it.
    if (number.length == JP_ROUNDED && call->ev->trace && jp_number_is_whole(number))
        return jp_vary_operation(call->ev->trace, JP_OP_FLOOR_DIVIDE, number, jp_integer(1), whole);
    return whole;
}

jp_value jp_fn_ceil(jp_call *call) {
    return to_whole(call, ceil);
}

jp_value jp_fn_floor(jp_call *call) {
    return to_whole(call, floor);
}

// Exact for as long as the numbers and their sum are 64-bit integers. It may be infinite.
static jp_value add_up(jp_value numbers) {
    int64_t exact = 0, next;
    uint32_t i = 0;
    for (; i < numbers.length && jp_is_integer(numbers.as.items[i]) &&
           !__builtin_add_overflow(exact, numbers.as.items[i].as.integer, &next);
         i++)
        exact = next;
    if (i == numbers.length)
        return jp_integer(exact);
    double total = (double)exact;
    for (; i < numbers.length; i++)
        total += jp_number_real(numbers.as.items[i]);
    return jp_real(total);
}

static jp_value finish_sum(jp_call *call, jp_value result, double divisor) {
    jp_evaluator *ev = call->ev;
    if (isfinite(jp_number_real(result)))
        return ev->trace ? jp_vary_sum(ev->trace, call->arguments[0], divisor, result) : result;
    jp_leave_unspecified(ev->trace, JP_RULE_OPEN_NUMBER_RANGE);
    return jp_fail(ev, call->node,
                   jp_edition_has(ev->edition, JP_FEATURE_ARITHMETIC)
                       ? JMESPATH_ERROR_NOT_A_NUMBER
                       : JMESPATH_ERROR_INVALID_VALUE,
                   "the sum is too large for a double");
}

jp_value jp_fn_sum(jp_call *call) {
    return finish_sum(call, add_up(call->arguments[0]), 1);
}

jp_value jp_fn_avg(jp_call *call) {
    uint32_t count = call->arguments[0].length;
    if (count == 0)
        return jp_null();
    jp_value sum = add_up(call->arguments[0]);
    bool divides = jp_is_integer(sum) && sum.as.integer % count == 0;
    return finish_sum(
        call, divides ? jp_integer(sum.as.integer / count) : jp_real(jp_number_real(sum) / count),
        count);
}
