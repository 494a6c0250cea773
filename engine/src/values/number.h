// Numbers to and from JSON's spelling, whatever the locale.
#ifndef JP_NUMBER_H
#define JP_NUMBER_H

#include "engine/src/catalogue/trace.h"
#include "engine/src/values/value.h"

#include <math.h>

// Every integer up to this is a double.
#define JP_EXACT_INTEGERS 9007199254740992
#define JP_NUMBER_TEXT_SIZE 32

// Reads the JSON number at the start of `text` and returns its length, or 0 if there is none.
// `number` is JP_FAILED if it is too large for a double.
size_t jp_number_read(jp_text text, jp_trace *trace, jp_value *number);

// Writes the shortest text that reads back as the same number, without a NUL; returns its length.
size_t jp_number_write(jp_value number, char text[JP_NUMBER_TEXT_SIZE]);

// An integer where the real is whole and fits one.
jp_value jp_number_of(double real);

static inline jp_value jp_number_negate(jp_value number) {
    if (!jp_is_integer(number))
        number.as.real = -number.as.real;
    else if (number.as.integer == INT64_MIN)
        number = jp_real(-(double)INT64_MIN);
    else
        number.as.integer = -number.as.integer;
    return number;
}

static inline bool jp_number_is_whole(jp_value number) {
    return jp_is_integer(number) || number.as.real == floor(number.as.real);
}

// Whether other implementations may hold it as a slightly different number.
static inline bool jp_number_is_big(jp_value number) {
    if (jp_is_integer(number))
        return number.as.integer > JP_EXACT_INTEGERS || number.as.integer < -JP_EXACT_INTEGERS;
    return number.length == JP_ROUNDED;
}

// Whether binary and decimal arithmetic both hold it exactly: an integer up to 2^53, or a short
// binary fraction.
static inline bool jp_number_is_tame(jp_value number) {
    double size = fabs(jp_number_real(number));
    return !jp_number_is_big(number) &&
           (size == floor(size) ? size <= (double)JP_EXACT_INTEGERS
                                : size < 1e7 && size * 256 == floor(size * 256));
}

#endif
