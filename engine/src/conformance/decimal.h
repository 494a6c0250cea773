// Decimal numbers of any length, for what an implementation without doubles would calculate. As in
// IEEE 754, trailing zeros are kept: 1.50 + 1 is 2.50.
#ifndef JP_DECIMAL_H
#define JP_DECIMAL_H

#include "engine/src/conformance/playout.h"

// A playout that needs more digits than this is exhausted.
#define JP_MAX_DECIMAL_DIGITS 4096

typedef struct {
    const uint8_t *digits; // the least significant first; the last is not 0
    size_t count;          // 0 for zero
    int64_t exponent;      // of the first digit
    bool is_negative;
} jp_decimal;

// `text` is a JSON number.
jp_decimal jp_decimal_read(jp_playout *playout, jp_text text);
jp_decimal jp_decimal_of_integer(jp_playout *playout, int64_t integer);
// A double to that many digits; with the fewest that read back; and with all of them.
jp_decimal jp_decimal_printed(jp_playout *playout, double real, int digits);
jp_decimal jp_decimal_shortest(jp_playout *playout, double real);
jp_decimal jp_decimal_of_bits(jp_playout *playout, double real);
// The nearest, which may be infinite.
double jp_decimal_to_double(jp_playout *playout, jp_decimal number);
bool jp_decimal_to_integer(jp_decimal number, int64_t *integer);

// Without trailing zeros.
jp_decimal jp_decimal_trim(jp_decimal number);
// Half to even.
jp_decimal jp_decimal_round(jp_playout *playout, jp_decimal number, size_t digits);
int jp_decimal_compare(jp_decimal a, jp_decimal b);

static inline bool jp_decimal_is_whole(jp_decimal number) {
    return number.count == 0 || jp_decimal_trim(number).exponent >= 0;
}

static inline jp_decimal jp_decimal_negate(jp_decimal number) {
    number.is_negative = !number.is_negative;
    return number;
}

jp_decimal jp_decimal_add(jp_playout *playout, jp_decimal a, jp_decimal b);
jp_decimal jp_decimal_multiply(jp_playout *playout, jp_decimal a, jp_decimal b);
// In these two `b` is not zero. The first rounds to that many digits; the second cuts toward zero.
jp_decimal jp_decimal_divide(jp_playout *playout, jp_decimal a, jp_decimal b, size_t digits);
jp_decimal jp_decimal_divide_whole(jp_playout *playout, jp_decimal a, jp_decimal b,
                                   jp_decimal *remainder);

#endif
