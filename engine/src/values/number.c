// The C library converts the hard cases. It never sees or supplies a decimal point, since that is
// the one part of a number that the locale changes.
#include "engine/src/values/number.h"

#include "engine/src/base/error.h"
#include "engine/src/catalogue/choices.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define TWO_TO_63 9223372036854775808.0
// No more digits than this can decide which double is nearest.
#define DECISIVE_DIGITS 770
#define HUGE_EXPONENT 100000000000

// Exactly the powers of ten that are doubles.
static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                       1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
#define EXACT_POWERS 22

// The value digits × 10^exponent.
typedef struct {
    uint64_t digits;
    int exponent;
} decimal;

static size_t write_digits(uint64_t value, char *text) {
    size_t length = 1;
    for (uint64_t power = 10; length < 20 && value >= power; power *= 10)
        length++;
    for (size_t i = length; i-- > 0; value /= 10)
        text[i] = (char)('0' + value % 10);
    return length;
}

// One rounding, and so the right one, where the digits and the power are both doubles.
static double scale_exactly(uint64_t digits, int64_t exponent) {
    return exponent < 0 ? (double)digits / powers_of_ten[-exponent]
                        : (double)digits * powers_of_ten[exponent];
}

static decimal to_decimal(double magnitude, int digits) {
    char text[64];
    snprintf(text, sizeof text, "%.*e", digits - 1, magnitude);
    const char *exponent = strrchr(text, 'e');
    decimal result = {0, (int)strtol(exponent + 1, NULL, 10) - (digits - 1)};
    for (const char *c = text; c < exponent; c++)
        if (jp_is_digit(*c))
            result.digits = result.digits * 10 + (uint64_t)(*c - '0');
    return result;
}

// The double nearest to the `count` digits in `text` times 10^exponent. It writes after them.
static double read_scientific(char *text, size_t count, int64_t exponent) {
    text[count++] = 'e';
    if (exponent < 0)
        text[count++] = '-';
    count += write_digits((uint64_t)llabs(exponent), text + count);
    text[count] = '\0';
    return strtod(text, NULL);
}

static double from_decimal(decimal number) {
    if (number.digits <= JP_EXACT_INTEGERS && abs(number.exponent) <= EXACT_POWERS)
        return scale_exactly(number.digits, number.exponent);
    char text[64];
    return read_scientific(text, write_digits(number.digits, text), number.exponent);
}

// to_decimal, but mostly from `full`, the same number with every digit, since printing is slow.
static decimal with_fewer_digits(double magnitude, decimal full, int digits) {
    int dropped = DBL_DECIMAL_DIG - digits;
    uint64_t unit = (uint64_t)powers_of_ten[dropped];
    uint64_t rest = full.digits % unit;
    if (rest == unit / 2) // `full` is itself rounded, so it cannot tell which way is nearer
        return to_decimal(magnitude, digits);
    return (decimal){full.digits / unit + (rest > unit / 2), full.exponent + dropped};
}

static decimal shortest_decimal(double magnitude) {
    // Most numbers were written with a few decimals, and one exact division proves it.
    for (int places = 0; places <= EXACT_POWERS; places++) {
        double scaled = magnitude * powers_of_ten[places];
        if (scaled >= 1e15)
            break;
        uint64_t digits = (uint64_t)llrint(scaled);
        if ((double)digits / powers_of_ten[places] == magnitude)
            return (decimal){digits, -places};
    }
    decimal full = to_decimal(magnitude, DBL_DECIMAL_DIG);
    for (int digits = magnitude < DBL_MIN ? 1 : DBL_DIG; digits < DBL_DECIMAL_DIG; digits++) {
        decimal nearest = with_fewer_digits(magnitude, full, digits);
        if (from_decimal(nearest) == magnitude)
            return nearest;
        // Above a power of two the doubles are farther apart, so the next decimal may do.
        nearest.digits++;
        if (from_decimal(nearest) == magnitude)
            return nearest;
    }
    return full;
}

static decimal without_trailing_zeros(decimal number) {
    while (number.digits && number.digits % 10 == 0)
        number = (decimal){number.digits / 10, number.exponent + 1};
    return number;
}

// Uses an exponent where JavaScript does: below 1e-6 and from 1e21.
static size_t write_decimal(decimal number, char *text) {
    char digits[20];
    int count = (int)write_digits(number.digits, digits);
    int point = count + number.exponent;
    bool has_exponent = point > 21 || point < -5;
    int shown_point = has_exponent ? 1 : point;
    size_t length = 0;
    for (int i = shown_point > 0 ? 0 : shown_point - 1; i < count || i < shown_point; i++) {
        if (i == shown_point)
            text[length++] = '.';
        text[length++] = (char)(i >= 0 && i < count ? digits[i] : '0');
    }
    if (has_exponent) {
        text[length++] = 'e';
        text[length++] = point > 0 ? '+' : '-';
        length += write_digits((uint64_t)abs(point - 1), text + length);
    }
    return length;
}

size_t jp_number_write(jp_value number, char text[JP_NUMBER_TEXT_SIZE]) {
    size_t sign = jp_is_integer(number) ? number.as.integer < 0 : signbit(number.as.real) != 0;
    text[0] = '-';
    if (jp_is_integer(number)) {
        uint64_t bits = (uint64_t)number.as.integer;
        return sign + write_digits(sign ? 0 - bits : bits, text + sign);
    }
    double magnitude = fabs(number.as.real);
    // This reads back as an integer, so every digit has to be right.
    if (magnitude <= TWO_TO_63 && (double)(uint64_t)magnitude == magnitude)
        return sign + write_digits((uint64_t)magnitude, text + sign);
    return sign + write_decimal(without_trailing_zeros(shortest_decimal(magnitude)), text + sign);
}

jp_value jp_number_of(double real) {
    bool fits = real >= -TWO_TO_63 && real < TWO_TO_63 && (double)(int64_t)real == real;
    return fits ? jp_integer((int64_t)real) : jp_real(real);
}

// Whether `magnitude`, which was read from these significant digits, is written with them again.
static bool keeps_digits(double magnitude, jp_text digits) {
    if (digits.length <= DBL_DIG && magnitude >= DBL_MIN)
        return true;
    char shortest[20];
    decimal kept = without_trailing_zeros(shortest_decimal(magnitude));
    return jp_text_equal((jp_text){shortest, write_digits(kept.digits, shortest)}, digits);
}

// `mantissa` is digits with perhaps a point among them, and `exponent` belongs to its last digit.
static jp_value read_long_real(jp_text mantissa, int64_t exponent, bool is_integer,
                               jp_trace *trace) {
    char text[DECISIVE_DIGITS + 32];
    size_t count = 0;
    for (size_t i = 0; i < mantissa.length; i++) {
        char digit = mantissa.bytes[i];
        if (digit == '.' || (digit == '0' && count == 0))
            continue;
        if (count < DECISIVE_DIGITS) {
            text[count++] = digit;
        } else {
            exponent++;
            if (digit != '0')
                text[count - 1] = '1'; // keeps it off the midpoint between two doubles
        }
    }
    if (count == 0)
        return jp_real(0);
    for (; text[count - 1] == '0'; count--)
        exponent++;
    jp_value number = jp_real(read_scientific(text, count, exponent));
    if (number.as.real == 0 || isinf(number.as.real)) {
        jp_may_refuse(trace, JP_RULE_OPEN_NUMBER_RANGE, JP_ANY_REFUSAL);
        return number.as.real == 0 ? number : jp_failed();
    }
    if (trace && (is_integer || !keeps_digits(number.as.real, (jp_text){text, count})))
        number.length = JP_ROUNDED;
    return number;
}

// `value` wraps around if there are more than 19 digits.
static const char *read_digits(const char *next, const char *end, uint64_t *value) {
    for (; next < end && jp_is_digit(*next); next++)
        *value = *value * 10 + (uint64_t)(*next - '0');
    return next;
}

// Returns NULL if there are no digits after the `e` and its sign.
static const char *read_exponent(const char *next, const char *end, int64_t *exponent) {
    bool is_negative = next < end && *next == '-';
    next += next < end && (*next == '-' || *next == '+');
    const char *first = next;
    int64_t value = 0;
    for (; next < end && jp_is_digit(*next); next++)
        if (value < HUGE_EXPONENT)
            value = value * 10 + (*next - '0');
    *exponent += is_negative ? -value : value;
    return next == first ? NULL : next;
}

size_t jp_number_read(jp_text text, jp_trace *trace, jp_value *number) {
    const char *end = text.bytes + text.length;
    bool is_negative = text.length > 0 && text.bytes[0] == '-';
    const char *first = text.bytes + is_negative;
    uint64_t digits = 0;
    const char *next = read_digits(first, end, &digits);
    const char *whole_end = next;
    if (next == first || (*first == '0' && next > first + 1))
        return 0;

    int64_t exponent = 0;
    if (next < end && *next == '.') {
        next = read_digits(next + 1, end, &digits);
        exponent = whole_end + 1 - next;
        if (exponent == 0)
            return 0;
    }
    jp_text mantissa = {first, (size_t)(next - first)};
    if (next < end && (*next == 'e' || *next == 'E')) {
        next = read_exponent(next + 1, end, &exponent);
        if (!next)
            return 0;
    }

    bool is_short = mantissa.length <= 19;
    bool is_integer = next == whole_end;
    if (is_integer && is_short && digits - is_negative <= INT64_MAX) { // -0 is left for a real
        *number = jp_integer(is_negative ? -(int64_t)(digits - 1) - 1 : (int64_t)digits);
    } else {
        if (is_short && digits < 1000000000000000 && llabs(exponent) <= EXACT_POWERS)
            *number = jp_real(scale_exactly(digits, exponent));
        else
            *number = read_long_real(mantissa, exponent, is_integer, trace);
        if (is_negative)
            number->as.real = -number->as.real;
        if (JP_RARELY(trace) && trace->chooser)
            *number = trace->chooser->read_number(
                trace, jp_text_part(text, 0, (size_t)(next - text.bytes)), *number);
    }
    return (size_t)(next - text.bytes);
}
