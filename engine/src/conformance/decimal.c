#include "engine/src/conformance/decimal.h"

#include "engine/src/values/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

#define LARGEST_EXPONENT 1000000000000
// Enough to write any double exactly.
#define ALL_DIGITS 820
#define SHORT_DIGITS 18

static uint8_t *new_digits(jp_playout *playout, uint64_t count) {
    if (count > JP_MAX_DECIMAL_DIGITS)
        jp_playout_end(playout, JP_EXHAUSTED);
    return memset(jp_playout_array(playout, count, 1), 0, (size_t)count);
}

static jp_decimal make(const uint8_t *digits, size_t count, int64_t exponent, bool is_negative) {
    while (count > 0 && digits[count - 1] == 0)
        count--;
    return (jp_decimal){digits, count, exponent, is_negative};
}

// The digit that counts 10^place.
static int digit_at(jp_decimal number, int64_t place) {
    int64_t at = place - number.exponent;
    return at >= 0 && at < (int64_t)number.count ? number.digits[at] : 0;
}

// The place above the most significant digit.
static int64_t top_of(jp_decimal number) {
    return number.exponent + (int64_t)number.count;
}

static int64_t least(int64_t a, int64_t b) {
    return a < b ? a : b;
}

jp_decimal jp_decimal_read(jp_playout *playout, jp_text text) {
    size_t end = 0, count = 0;
    while (end < text.length && (text.bytes[end] | 0x20) != 'e')
        end++;
    int64_t exponent = 0;
    for (size_t i = end; i < text.length; i++)
        if (jp_is_digit(text.bytes[i]))
            exponent = least(exponent * 10 + (text.bytes[i] - '0'), LARGEST_EXPONENT);
    if (end < text.length && text.bytes[end + 1] == '-')
        exponent = -exponent;
    uint8_t *digits = new_digits(playout, end);
    size_t places = 0;
    for (size_t i = end; i-- > 0;) {
        if (jp_is_digit(text.bytes[i]))
            digits[count++] = (uint8_t)(text.bytes[i] - '0');
        else if (i > 0) // the point, as any locale has it
            places = count;
    }
    return make(digits, count, exponent - (int64_t)places, text.bytes[0] == '-');
}

jp_decimal jp_decimal_of_integer(jp_playout *playout, int64_t integer) {
    uint8_t *digits = new_digits(playout, 19);
    uint64_t size = integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
    for (size_t i = 0; size > 0; size /= 10)
        digits[i++] = (uint8_t)(size % 10);
    return make(digits, 19, 0, integer < 0);
}

jp_decimal jp_decimal_printed(jp_playout *playout, double real, int digits) {
    char text[ALL_DIGITS + 32];
    snprintf(text, sizeof text, "%.*e", digits - 1, real);
    return jp_decimal_trim(jp_decimal_read(playout, jp_text_of(text)));
}

// Printing is slow, and most numbers are small and whole.
static bool is_whole_below(double real, double bound) {
    return fabs(real) < bound && real == floor(real);
}

static jp_decimal of_whole(jp_playout *playout, double real) {
    jp_decimal number = jp_decimal_trim(jp_decimal_of_integer(playout, (int64_t)real));
    number.is_negative = signbit(real);
    return number;
}

jp_decimal jp_decimal_shortest(jp_playout *playout, double real) {
    if (is_whole_below(real, 0x1p53))
        return of_whole(playout, real);
    for (int digits = fabs(real) < DBL_MIN ? 1 : DBL_DIG; digits < DBL_DECIMAL_DIG; digits++) {
        jp_decimal number = jp_decimal_printed(playout, real, digits);
        if (jp_decimal_to_double(playout, number) == real)
            return number;
    }
    return jp_decimal_printed(playout, real, DBL_DECIMAL_DIG);
}

jp_decimal jp_decimal_of_bits(jp_playout *playout, double real) {
    if (is_whole_below(real, 0x1p63))
        return of_whole(playout, real);
    // Each halving of a whole mantissa adds under 0.7 digits, and each doubling under a third.
    int power = ilogb(real) - DBL_MANT_DIG;
    return jp_decimal_printed(playout, real,
                              DBL_DECIMAL_DIG + 1 + (power < 0 ? power * -7 / 10 : power / 3));
}

double jp_decimal_to_double(jp_playout *playout, jp_decimal number) {
    int64_t integer;
    if (jp_decimal_to_integer(number, &integer))
        return copysign((double)integer, number.is_negative ? -1 : 1);
    char *text = jp_playout_array(playout, number.count + 3 + JP_NUMBER_TEXT_SIZE, 1), *next = text;
    *next++ = number.is_negative ? '-' : '+';
    *next++ = '0';
    for (size_t i = number.count; i-- > 0;)
        *next++ = (char)('0' + number.digits[i]);
    *next++ = 'e';
    next[jp_number_write(jp_integer(number.exponent), next)] = '\0';
    return strtod(text, NULL);
}

bool jp_decimal_to_integer(jp_decimal number, int64_t *integer) {
    uint64_t size = 0;
    if (top_of(number) > 19 || !jp_decimal_is_whole(number))
        return false;
    for (int64_t place = top_of(number); place-- > 0;)
        size = size * 10 + (uint64_t)digit_at(number, place);
    *integer = (int64_t)(number.is_negative ? 0 - size : size);
    return size <= (uint64_t)INT64_MAX + number.is_negative;
}

jp_decimal jp_decimal_trim(jp_decimal number) {
    for (; number.count > 0 && number.digits[0] == 0; number.count--, number.exponent++)
        number.digits++;
    number.exponent = number.count > 0 ? number.exponent : 0;
    return number;
}

static int compare_sizes(jp_decimal a, jp_decimal b) {
    if (a.count == 0 || b.count == 0)
        return (a.count > 0) - (b.count > 0);
    if (top_of(a) != top_of(b))
        return top_of(a) > top_of(b) ? 1 : -1;
    for (int64_t place = top_of(a); place-- > least(a.exponent, b.exponent);)
        if (digit_at(a, place) != digit_at(b, place))
            return digit_at(a, place) > digit_at(b, place) ? 1 : -1;
    return 0;
}

int jp_decimal_compare(jp_decimal a, jp_decimal b) {
    int sign = a.count == 0 ? 0 : 1 - 2 * a.is_negative;
    int other = b.count == 0 ? 0 : 1 - 2 * b.is_negative;
    return sign == other ? sign * compare_sizes(a, b) : sign > other ? 1 : -1;
}

jp_decimal jp_decimal_add(jp_playout *playout, jp_decimal a, jp_decimal b) {
    if (compare_sizes(a, b) < 0)
        return jp_decimal_add(playout, b, a);
    int64_t exponent = least(a.exponent, b.exponent);
    uint64_t count = (uint64_t)(top_of(a) - exponent) + 1;
    uint8_t *digits = new_digits(playout, count);
    int sign = a.is_negative == b.is_negative ? 1 : -1, carry = 0;
    for (int64_t i = 0; i < (int64_t)count; i++) {
        int sum = 10 + carry + digit_at(a, exponent + i) + sign * digit_at(b, exponent + i);
        digits[i] = (uint8_t)(sum % 10);
        carry = sum / 10 - 1;
    }
    return make(digits, (size_t)count, exponent, a.is_negative);
}

jp_decimal jp_decimal_round(jp_playout *playout, jp_decimal number, size_t digits) {
    if (number.count <= digits)
        return number;
    size_t dropped = number.count - digits;
    jp_decimal kept =
        make(number.digits + dropped, digits, top_of(number) - (int64_t)digits, number.is_negative);
    int against_half = compare_sizes(make(number.digits, dropped, number.exponent, false),
                                     make((const uint8_t[]){5}, 1, kept.exponent - 1, false));
    if (against_half < 0 || (against_half == 0 && kept.digits[0] % 2 == 0))
        return kept;
    return jp_decimal_add(playout, kept,
                          make((const uint8_t[]){1}, 1, kept.exponent, number.is_negative));
}

jp_decimal jp_decimal_multiply(jp_playout *playout, jp_decimal a, jp_decimal b) {
    if (llabs(a.exponent + b.exponent) > LARGEST_EXPONENT)
        jp_playout_end(playout, JP_EXHAUSTED);
    uint8_t *digits = new_digits(playout, a.count + b.count);
    jp_playout_spend(playout, a.count * b.count / 8, 0);
    for (size_t i = 0; i < a.count; i++) {
        int carry = 0;
        for (size_t k = 0; k < b.count; k++) {
            int sum = digits[i + k] + a.digits[i] * b.digits[k] + carry;
            digits[i + k] = (uint8_t)(sum % 10);
            carry = sum / 10;
        }
        digits[i + b.count] = (uint8_t)carry;
    }
    return make(digits, a.count + b.count, a.exponent + b.exponent, a.is_negative != b.is_negative);
}

// Long division by a divisor that is so short that each step fits 64 bits.
static void divide_by_short(uint8_t *rest, size_t count, jp_decimal b, uint8_t *quotient) {
    uint64_t divisor = 0, left = 0;
    for (size_t i = b.count; i-- > 0;)
        divisor = divisor * 10 + b.digits[i];
    for (size_t i = count; i-- > 0; left %= divisor) {
        left = left * 10 + rest[i];
        // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): every caller refuses a zero first.
        quotient[i] = (uint8_t)(left / divisor);
    }
    for (size_t i = 0; i < count; i++, left /= 10)
        rest[i] = (uint8_t)(left % 10);
}

// Takes `b` from the b.count + 1 digits at `rest`, if they are no less.
static bool take_away(uint8_t *rest, jp_decimal b) {
    b.exponent = 0;
    if (compare_sizes(make(rest, b.count + 1, 0, false), b) < 0)
        return false;
    int borrow = 0;
    for (size_t i = 0; i <= b.count; i++) {
        int difference = rest[i] - digit_at(b, (int64_t)i) - borrow;
        borrow = difference < 0;
        rest[i] = (uint8_t)(difference + 10 * borrow);
    }
    return true;
}

jp_decimal jp_decimal_divide_whole(jp_playout *playout, jp_decimal a, jp_decimal b,
                                   jp_decimal *remainder) {
    bool is_negative = a.is_negative != b.is_negative;
    *remainder = a;
    if (compare_sizes(a, b) < 0)
        return make(a.digits, 0, 0, is_negative);
    int64_t exponent = least(a.exponent, b.exponent);
    uint64_t count = (uint64_t)(top_of(a) - exponent) + 1;
    uint8_t *rest = new_digits(playout, count), *quotient = new_digits(playout, count);
    memcpy(rest + (a.exponent - exponent), a.digits, a.count);
    jp_playout_spend(playout, count * b.count, 0);
    size_t below = (size_t)(b.exponent - exponent); // digits that the divisor does not reach
    if (b.count <= SHORT_DIGITS)
        divide_by_short(rest + below, (size_t)count - below, b, quotient);
    for (int64_t place = top_of(a) - top_of(b); b.count > SHORT_DIGITS && place >= 0; place--)
        while (take_away(rest + below + place, b))
            quotient[place]++;
    *remainder = make(rest, (size_t)count, exponent, a.is_negative);
    return make(quotient, (size_t)count, 0, is_negative);
}

jp_decimal jp_decimal_divide(jp_playout *playout, jp_decimal a, jp_decimal b, size_t digits) {
    int64_t ideal = a.exponent - b.exponent;
    if (llabs(ideal) > LARGEST_EXPONENT)
        jp_playout_end(playout, JP_EXHAUSTED);
    int64_t shift = top_of(b) - top_of(a) + (int64_t)digits + 1;
    a.exponent += shift;
    jp_decimal rest, quotient = jp_decimal_divide_whole(playout, a, b, &rest);
    quotient.exponent = quotient.count > 0 ? -shift : ideal;
    if (rest.count > 0) // keeps it off the midpoint
        quotient = jp_decimal_add(playout, quotient,
                                  make((const uint8_t[]){1}, 1, -shift - 1, quotient.is_negative));
    for (; quotient.exponent < ideal && quotient.digits[0] == 0; quotient.count--) {
        quotient.digits++;
        quotient.exponent++;
    }
    return jp_decimal_round(playout, quotient, digits);
}
