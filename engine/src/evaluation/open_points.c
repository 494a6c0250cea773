#include "engine/src/evaluation/open_points.h"

#include "engine/src/values/json.h"
#include "engine/src/values/number.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <unictype.h>

// Key order

typedef struct {
    jp_text key;
    jp_value element;
} keyed_element;

static int by_key(const void *a, const void *b) {
    return jp_text_compare(((const keyed_element *)a)->key, ((const keyed_element *)b)->key);
}

static bool sort_by_keys(jp_arena *arena, jp_value object, jp_value *items) {
    keyed_element *keyed = jp_arena_array(arena, object.length, sizeof *keyed);
    if (!keyed)
        return false;
    for (uint32_t i = 0; i < object.length; i++)
        keyed[i] = (keyed_element){jp_object_key(object, i), items[i]};
    qsort(keyed, object.length, sizeof *keyed, by_key);
    for (uint32_t i = 0; i < object.length; i++)
        items[i] = keyed[i].element;
    return true;
}

jp_value jp_reorder(jp_evaluator *ev, const jp_node *node, jp_value object, jp_value array) {
    jp_rule_set_add(&ev->trace->rules, JP_RULE_OPEN_KEY_ORDER);
    if (!ev->trace->choices)
        return array;
    jp_value *items = jp_new_items(ev, node, array.length);
    if (!items)
        return jp_failed();
    memcpy(items, array.as.items, array.length * sizeof *items);
    jp_habit habit = ev->trace->choices->habit;
    if (habit == JP_SORTS_KEYS && !sort_by_keys(ev->arena, object, items))
        return jp_fail_memory(ev, node);
    for (uint32_t i = 0; habit == JP_TAKES_LAST && i < array.length; i++)
        items[i] = array.as.items[array.length - 1 - i];
    for (uint32_t i = 0; !habit && i + 1 < array.length; i++) {
        uint32_t other = i + jp_draw(ev->trace, JP_RULE_OPEN_KEY_ORDER, array.length - i);
        jp_value moved = items[other];
        items[other] = items[i];
        items[i] = moved;
    }
    return jp_array(items, array.length);
}

// Precision

// A number is tame if binary and decimal arithmetic both hold it exactly: an integer up to 2^53, or
// a binary fraction of at most 15 digits. Gives the power of two that makes it whole, or else 0.
static double tame_scale(jp_value number) {
    double size = fabs(jp_number_real(number));
    double scale = 1;
    for (double digits = size; size * scale != floor(size * scale); scale *= 2) {
        digits *= 10;
        if (digits >= 1e15 || scale > 1e7)
            return 0;
    }
    return jp_number_is_big(number) || size > (double)JP_EXACT_INTEGERS ? 0 : scale;
}

static bool is_tame(jp_value number) {
    return tame_scale(number) != 0;
}

// Samples of what lies within `error` of the result: both ends, and the shorter decimal.
static jp_value vary(jp_trace *trace, jp_value result, double error, bool is_big) {
    double real = jp_number_real(result);
    uint32_t way =
        jp_draw_sample(trace, is_big ? JP_RULE_OPEN_BIG_NUMBERS : JP_RULE_OPEN_LAST_BITS, 4);
    double varied = way == 1   ? jp_number_round(real, DBL_DIG)
                    : way == 2 ? real + error
                               : real - error;
    return way == 0 || !isfinite(varied) ? result : jp_real(varied);
}

static bool is_exact(jp_operator op, double a, double b, double result) {
    if (op == JP_OP_ADD || op == JP_OP_SUBTRACT) {
        double added = op == JP_OP_ADD ? b : -b;
        return result - a == added && result - added == a;
    }
    if (op == JP_OP_MODULO ||
        op == JP_OP_FLOOR_DIVIDE) // a / b must not be rounded to a whole number
        return fmod(a, b) == 0 || a / b != floor(a / b);
    return op == JP_OP_MULTIPLY ? fma(a, b, -result) == 0 : fma(result, b, -a) == 0;
}

// Such as x - x and x * 1, which come out the same at any precision.
static bool is_trivial(jp_operator op, double a, double b) {
    if (op == JP_OP_ADD || op == JP_OP_SUBTRACT)
        return a == 0 || b == 0 || a == (op == JP_OP_ADD ? -b : b);
    if (op == JP_OP_MULTIPLY)
        return a == 0 || b == 0 || fabs(a) == 1 || fabs(b) == 1;
    return a == 0 || a == b || (op == JP_OP_DIVIDE && fabs(b) == 1);
}

jp_value jp_vary_operation(jp_trace *trace, jp_operator op, jp_value a, jp_value b,
                           jp_value result) {
    double x = jp_number_real(a), y = jp_number_real(b), real = jp_number_real(result);
    if (is_tame(a) && is_tame(b) && is_tame(result) && is_exact(op, x, y, real))
        return result;
    bool is_big = jp_number_is_big(a) || jp_number_is_big(b) || jp_number_is_big(result);
    if (!is_big && is_trivial(op, x, y))
        return result;
    double relative = 2 * DBL_EPSILON;
    double error = relative * fabs(real);
    if (op == JP_OP_ADD || op == JP_OP_SUBTRACT || op == JP_OP_MODULO)
        error = relative * fabs(x) + relative * fabs(op == JP_OP_MODULO ? real : y);
    // Below the normal range a double is far from the digits that were written.
    bool underflows =
        (op == JP_OP_MULTIPLY || op == JP_OP_DIVIDE) && x != 0 && y != 0 && fabs(real) < DBL_MIN;
    if (underflows || fpclassify(x) == FP_SUBNORMAL || fpclassify(y) == FP_SUBNORMAL)
        jp_leave_unspecified(trace, JP_RULE_OPEN_NUMBER_RANGE);
    // Next to a whole quotient, the last bits decide on which side of it the division falls.
    double quotient = fabs(x / y);
    if ((op == JP_OP_MODULO || op == JP_OP_FLOOR_DIVIDE) && x != 0 &&
        !(fabs(quotient - round(quotient)) > relative * quotient)) {
        if (op == JP_OP_MODULO &&
            jp_draw_sample(trace, is_big ? JP_RULE_OPEN_BIG_NUMBERS : JP_RULE_OPEN_LAST_BITS, 2))
            return jp_integer(0);
        error += op == JP_OP_MODULO ? fabs(y) : 1;
    }
    return vary(trace, result, error, is_big);
}

jp_value jp_vary_sum(jp_trace *trace, jp_value numbers, double divisor, jp_value result) {
    double magnitude = 0, scale = 1;
    bool is_rounded = false, are_tame = true, is_big = jp_number_is_big(result);
    for (uint32_t i = 0; i < numbers.length; i++) {
        double size = fabs(jp_number_real(numbers.as.items[i]));
        is_rounded |= magnitude + size - magnitude != size || magnitude + size - size != magnitude;
        magnitude += size;
        are_tame &= is_tame(numbers.as.items[i]);
        scale = fmax(scale, tame_scale(numbers.as.items[i]));
        is_big |= jp_number_is_big(numbers.as.items[i]);
    }
    // In some order it may overflow; and below the normal range, digits are lost.
    if (isinf(magnitude) ||
        (magnitude > 0 && magnitude / divisor < DBL_MIN && numbers.length > 1)) {
        jp_leave_unspecified(trace, JP_RULE_OPEN_NUMBER_RANGE);
        return result;
    }
    bool adds_exactly = are_tame && !is_rounded && magnitude * scale <= (double)JP_EXACT_INTEGERS;
    if ((numbers.length == 1 && !is_big) || (adds_exactly && is_tame(result)))
        return result;
    double error = adds_exactly ? fabs(jp_number_real(result)) : magnitude / divisor;
    return vary(trace, result, error * DBL_EPSILON * (adds_exactly ? 2 : numbers.length + 1),
                is_big);
}

// Near-numbers

#define LONGEST_NEAR_NUMBER 400

// The text in ASCII and lower case, without the white space around it or `_` between digits.
// False if it is too long or too odd to be read as a number by anyone.
static bool simplify(jp_text text, char *plain, size_t size) {
    size_t length = 0;
    bool has_ended = false;
    while (text.length > 0) {
        uint32_t character = 0;
        text = jp_text_part(text, jp_utf8_decode(text, &character), text.length);
        int digit = uc_decimal_value(character);
        if (uc_is_property_white_space(character) || character == 0xFEFF)
            has_ended = length > 0;
        else if (has_ended || length + 1 == size || character == 0 ||
                 (digit < 0 && character > 'z'))
            return false;
        else if (character != '_' || length == 0)
            plain[length++] = (char)(digit >= 0                             ? '0' + (uint32_t)digit
                                     : character >= 'A' && character <= 'Z' ? character | 0x20
                                                                            : character);
    }
    plain[length] = '\0';
    return true;
}

static jp_value in_base(const char *digits, int base) {
    char *end;
    double value = (double)strtoull(digits, &end, base);
    return end > digits && *end == '\0' ? jp_number_of(value) : jp_null();
}

// Reads what JSON would if it allowed leading zeros, a bare point and Java's type suffixes.
static jp_value lenient_decimal(jp_trace *trace, const char *plain) {
    static const char digits[] = "0123456789";
    size_t whole = strspn(plain, digits);
    const char *fraction = plain + whole + (plain[whole] == '.');
    size_t places = strspn(fraction, digits);
    const char *rest = fraction + places;
    size_t rest_length = strlen(rest);
    rest_length -= rest_length > 0 && strchr("fdl", rest[rest_length - 1]);
    size_t zeros = strspn(plain, "0");
    char json[LONGEST_NEAR_NUMBER + 4];
    int length = snprintf(json, sizeof json, "%s%.*s.%.*s0%.*s", zeros == whole ? "0" : "",
                          (int)(whole - zeros), plain + zeros, (int)places, fraction,
                          (int)rest_length, rest);
    jp_value number = jp_null();
    bool is_number =
        whole + places > 0 && jp_number_read(jp_text_of(json), trace, &number) == (size_t)length;
    return is_number && !jp_is_failed(number) ? number : jp_null();
}

jp_value jp_read_near_number(jp_trace *trace, jp_text text) {
    char plain[LONGEST_NEAR_NUMBER];
    if (!simplify(text, plain, sizeof plain))
        return jp_null();
    const char *digits = plain + (*plain == '-' || *plain == '+');
    int base = digits[0] != '0'   ? 10
               : digits[1] == 'x' ? 16
               : digits[1] == 'o' ? 8
               : digits[1] == 'b' ? 2
                                  : 10;
    jp_value number = !*plain      ? jp_integer(0)
                      : base == 10 ? lenient_decimal(trace, digits)
                                   : in_base(digits + 2, base);
    if (number.type == JP_NULL)
        return number;
    // Besides reading it well, some stop at the letter of `0x`, or take a leading 0 for octal.
    uint32_t way = jp_decide(trace, JP_RULE_OPEN_NEAR_NUMBER, (uint32_t)jp_text_hash(text, 0), 3);
    if (way == 2 && digits[0] == '0')
        number = base == 10 ? in_base(digits, 8) : jp_integer(0);
    if (way == 0 || number.type == JP_NULL)
        return jp_null();
    return *plain == '-' ? jp_number_negate(number) : number;
}

// Spelling

typedef enum {
    SHORTEST,
    WITH_FRACTION,
    WITH_EXPONENT,
    SPELLINGS,
    NOT_YET_CHOSEN
} spelling;

typedef struct {
    jp_evaluator *ev;
    const jp_node *node;
    jp_buffer *out;
    spelling way;
} speller;

static spelling way_of(speller *s) {
    if (s->way == NOT_YET_CHOSEN)
        s->way = jp_draw_sample(s->ev->trace, JP_RULE_OPEN_SPELLING, SPELLINGS);
    return s->way;
}

static void spell_number(speller *s, jp_value number) {
    char text[JP_NUMBER_TEXT_SIZE + 1] = {0};
    jp_number_write(number, text);
    size_t mantissa = strcspn(text, "e");
    const char *zero = strchr(text, '.') ? "0" : ".0";
    jp_buffer_format(s->out, "%.*s%s%s", (int)mantissa, text, zero,
                     text[mantissa] || s->way != WITH_EXPONENT ? text + mantissa : "E+00");
}

// The characters that encoders are known to escape, or to escape in different ways.
static bool may_be_escaped(uint32_t character) {
    return character < ' ' || character > '~' || strchr("\"\\/<>&'+=`", (int)character);
}

static void spell_string(speller *s, jp_text text) {
    bool has_choice = false;
    for (size_t i = 0; i < text.length && !has_choice; i++)
        has_choice = may_be_escaped((unsigned char)text.bytes[i]);
    if (!has_choice || way_of(s) == SHORTEST) {
        jp_json_write_string(s->out, text);
        return;
    }
    const char *format = s->way == WITH_FRACTION ? "\\u%04x" : "\\u%04X";
    jp_buffer_add_byte(s->out, '"');
    while (text.length > 0 && !s->out->failed) {
        uint32_t character = 0;
        text = jp_text_part(text, jp_utf8_decode(text, &character), text.length);
        if (character > 0xFFFF)
            jp_buffer_format(s->out, format, 0xD800 + (character - 0x10000) / 0x400);
        if (may_be_escaped(character))
            jp_buffer_format(s->out, format,
                             character > 0xFFFF ? 0xDC00 + character % 0x400 : character);
        else
            jp_buffer_add_byte(s->out, (char)character);
    }
    jp_buffer_add_byte(s->out, '"');
}

static bool spell(speller *s, jp_value value, unsigned depth);

static bool spell_container(speller *s, jp_value value, unsigned depth) {
    bool is_object = value.type == JP_OBJECT;
    jp_value order = jp_null();
    if (is_object && value.length > 1) {
        jp_value *places = jp_new_items(s->ev, s->node, value.length);
        for (uint32_t i = 0; places && i < value.length; i++)
            places[i] = jp_integer(i);
        order = places ? jp_reorder(s->ev, s->node, value, jp_array(places, value.length))
                       : jp_failed();
    }
    if (depth == JP_MAX_VALUE_DEPTH || jp_is_failed(order))
        return false;
    jp_buffer_add_byte(s->out, is_object ? '{' : '[');
    for (uint32_t i = 0; i < value.length; i++) {
        size_t place = order.type == JP_ARRAY ? (size_t)order.as.items[i].as.integer : i;
        if (i > 0)
            jp_buffer_add_byte(s->out, ',');
        if (is_object) {
            spell_string(s, jp_object_key(value, place));
            jp_buffer_add_byte(s->out, ':');
        }
        if (!spell(s, is_object ? value.as.object->values[place] : value.as.items[place],
                   depth + 1))
            return false;
    }
    jp_buffer_add_byte(s->out, is_object ? '}' : ']');
    return !s->out->failed;
}

static bool spell(speller *s, jp_value value, unsigned depth) {
    if (value.type == JP_ARRAY || value.type == JP_OBJECT)
        return spell_container(s, value, depth);
    if (value.type == JP_STRING)
        spell_string(s, jp_string_text(value));
    else if (value.type == JP_NUMBER && way_of(s) != SHORTEST)
        spell_number(s, value);
    else
        jp_json_write(s->out, value);
    return !s->out->failed;
}

bool jp_write_any_spelling(jp_evaluator *ev, const jp_node *node, jp_buffer *out, jp_value value) {
    return spell(&(speller){ev, node, out, NOT_YET_CHOSEN}, value, 0);
}
