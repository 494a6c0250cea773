#include "engine/src/functions/builtins.h"
#include "engine/src/values/number.h"

// An array has fewer than 2^32 elements, so with this much to spare no total overflows.
#define HEADROOM_BITS 32

jp_value jp_fn_abs(jp_call *call) {
    jp_value number = call->arguments[0];
    return signbit(jp_number_real(number)) ? jp_number_negate(number) : number;
}

static jp_value to_whole(jp_call *call, double (*way)(double)) {
    jp_value number = call->arguments[0];
    return jp_is_integer(number) ? number : jp_number_of(way(number.as.real));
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

// For a total that overflowed on the way: the true result may still be a double.
static jp_value add_up_scaled(jp_call *call, double divisor) {
    jp_evaluator *ev = call->ev;
    jp_value numbers = call->arguments[0];
    double total = 0;
    for (uint32_t i = 0; i < numbers.length; i++)
        total += ldexp(jp_number_real(numbers.as.items[i]), -HEADROOM_BITS);
    total = ldexp(total / divisor, HEADROOM_BITS);
    jp_pass_if(ev->trace, true, JP_RULE_OPEN_NUMBER_RANGE);
    if (isfinite(total))
        return jp_real(total);
    return jp_fail(ev, call->node,
                   jp_edition_has(ev->edition, JP_FEATURE_ARITHMETIC)
                       ? JMESPATH_ERROR_NOT_A_NUMBER
                       : JMESPATH_ERROR_INVALID_VALUE,
                   "the sum is too large for a double");
}

jp_value jp_fn_sum(jp_call *call) {
    jp_value sum = add_up(call->arguments[0]);
    return isfinite(jp_number_real(sum)) ? sum : add_up_scaled(call, 1);
}

jp_value jp_fn_avg(jp_call *call) {
    uint32_t count = call->arguments[0].length;
    if (count == 0)
        return jp_null();
    jp_value sum = add_up(call->arguments[0]);
    if (!isfinite(jp_number_real(sum)))
        return add_up_scaled(call, count);
    bool divides = jp_is_integer(sum) && sum.as.integer % count == 0;
    return divides ? jp_integer(sum.as.integer / count) : jp_real(jp_number_real(sum) / count);
}
