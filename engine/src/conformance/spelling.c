// The text that `to_string` and `join` may give. A result is matched by its meaning, so the styles
// here, which are those of known encoders, count only where an expression looks into the text.
#include "engine/src/conformance/loose.h"
#include "engine/src/conformance/numbers.h"
#include "engine/src/values/json.h"
#include "engine/src/values/number.h"

#include <float.h>
#include <inttypes.h>

// An encoder's habits. Each is a decision, whose site is the habit and what it is about.
typedef enum {
    AS_WRITTEN,
    SEVENTEEN_DIGITS,
    OWN_DIGITS,
    ALL_DIGITS,
    TWO_DIGITS,
    OTHER_NOTATION,
    POINT_IN_WHOLE,
    POINT_IN_MANTISSA,
    CAPITAL_E,
    NO_PLUS,
    PADDED_EXPONENT,
    OTHER_ZERO,
    ESCAPES,
    CAPITAL_HEX,
    HABITS
} habit;

typedef struct {
    jp_playout *playout;
    bool draws;       // or else it writes as the reference does
    bool keeps_order; // even so
    bool has_choice;  // it met one
} speller;

static bool has_habit(speller *s, habit which, uint32_t about) {
    s->has_choice = true;
    return s->draws &&
           jp_playout_decide(&s->playout->trace, JP_RULE_OPEN_SPELLING, about * HABITS + which, 2);
}

static bool is_bare(jp_value number) {
    return jp_is_integer(number) && !jp_number_is_big(number);
}

// Whether it was written as every encoder writes it: a short fraction, neither large nor small.
// Haskell takes to an exponent below 0.1, and Java from 1e7.
static bool is_plain_fraction(jp_playout *playout, jp_value number) {
    const jp_number_facts *facts = jp_facts_of(playout, number);
    char text[JP_NUMBER_TEXT_SIZE];
    double size = fabs(jp_number_real(number));
    return facts && size >= 0.1 && size < 1e7 && size != floor(size) &&
           jp_text_equal(facts->written, (jp_text){text, jp_number_write(number, text)});
}

bool jp_may_spell(jp_playout *playout, jp_value number, jp_value claimed) {
    if (is_bare(number))
        return jp_is_integer(claimed);
    if (!is_plain_fraction(playout, number))
        return true;
    jp_text text = jp_facts_of(playout, claimed)->written;
    jp_decimal digits = jp_exact_of(playout, claimed);
    return !memchr(text.bytes, 'e', text.length) && !memchr(text.bytes, 'E', text.length) &&
           digits.digits[0] != 0 &&
           (jp_decimal_compare(digits, jp_exact_of(playout, number)) == 0 ||
            jp_decimal_compare(digits,
                               jp_decimal_printed(playout, number.as.real, DBL_DECIMAL_DIG)) == 0);
}

static jp_decimal digits_of(speller *s, jp_value number) {
    jp_playout *playout = s->playout;
    double real = jp_double_of(playout, number);
    jp_decimal own = jp_exact_of(playout, number);
    if (isinf(real))
        return has_habit(s, OWN_DIGITS, 0) ? own : jp_decimal_trim(own);
    jp_decimal shortest = jp_decimal_shortest(playout, real);
    jp_decimal longer = jp_decimal_printed(playout, real, DBL_DECIMAL_DIG);
    bool differs = jp_decimal_compare(own, shortest) != 0 ||
                   (own.exponent != 0 && own.exponent != shortest.exponent);
    if (differs && has_habit(s, OWN_DIGITS, jp_counts_as_integer(playout, number)))
        return own;
    if (jp_decimal_compare(longer, shortest) != 0 && has_habit(s, SEVENTEEN_DIGITS, 0))
        return longer;
    if (fabs(real) > 0x1p53 && has_habit(s, ALL_DIGITS, 0))
        return jp_decimal_of_bits(playout, real);
    // Java writes at least two, and the nearest: 4.9E-324.
    if (shortest.count == 1 && fabs(real) < DBL_MIN && has_habit(s, TWO_DIGITS, 0))
        return jp_decimal_printed(playout, real, 2);
    return shortest;
}

// Writes the digits that count from 10^(top - 1) down to 10^bottom.
static void add_places(jp_playout *playout, jp_decimal number, int64_t top, int64_t bottom) {
    jp_playout_spend(playout, (uint64_t)(top - bottom), 0);
    for (int64_t at = top - 1 - number.exponent; at >= bottom - number.exponent; at--)
        jp_buffer_add_byte(
            &playout->text,
            (char)('0' + (at >= 0 && at < (int64_t)number.count ? number.digits[at] : 0)));
}

static void spell_with_exponent(speller *s, jp_decimal number, int64_t top) {
    jp_buffer *out = &s->playout->text;
    add_places(s->playout, number, top, top - 1);
    if (number.count > 1 || has_habit(s, POINT_IN_MANTISSA, 0)) {
        jp_buffer_add_byte(out, '.');
        add_places(s->playout, number, top - 1, number.count > 1 ? number.exponent : top - 2);
    }
    jp_buffer_add_byte(out, has_habit(s, CAPITAL_E, 0) ? 'E' : 'e');
    jp_buffer_add_string(out, top < 1 ? "-" : has_habit(s, NO_PLUS, 0) ? "" : "+");
    int64_t size = llabs(top - 1);
    jp_buffer_format(out, "%s%" PRId64, size < 10 && has_habit(s, PADDED_EXPONENT, 0) ? "0" : "",
                     size);
}

static void spell_number(speller *s, jp_value number) {
    jp_playout *playout = s->playout;
    number = s->draws ? jp_settle_number(playout, number) : number;
    jp_number_facts facts = {.is_integer = true};
    if (jp_facts_of(playout, number))
        facts = *jp_facts_of(playout, number);
    s->has_choice |= facts.other_count > 0;
    if (is_bare(number) || (!s->draws && !is_plain_fraction(playout, number))) {
        s->has_choice |= !is_bare(number);
        jp_json_write(&playout->text, number);
        return;
    }
    if (facts.written.length && !is_plain_fraction(playout, number) &&
        has_habit(s, AS_WRITTEN, 0)) {
        jp_buffer_add(&playout->text, facts.written);
        return;
    }
    jp_decimal digits = digits_of(s, number);
    if (digits.count == 0 && (digits.is_negative || facts.site) &&
        has_habit(s, OTHER_ZERO, facts.site))
        digits.is_negative = !digits.is_negative;
    jp_buffer_add_string(&playout->text, digits.is_negative ? "-" : "");
    int64_t top = digits.exponent + (digits.count ? (int64_t)digits.count : 1);
    bool has_exponent = top > 21 || top < -5;
    bool may_differ = top > 7 || top < 0 || jp_exact_of(playout, number).exponent > 0;
    if ((digits.count > 0 || digits.exponent != 0) && may_differ &&
        has_habit(s, OTHER_NOTATION, (uint32_t)top * 2 + facts.is_integer))
        has_exponent = !has_exponent;
    if (has_exponent) {
        spell_with_exponent(s, digits, top);
        return;
    }
    add_places(playout, digits, top > 0 && digits.count ? top : 1, 0);
    // An encoder that writes out an exponent form has no point there, though it has in `2.0`.
    uint32_t kind = facts.site * 2 + facts.is_integer + (top > 7 ? (uint32_t)top << 16 : 0);
    if (digits.exponent < 0 || has_habit(s, POINT_IN_WHOLE, kind)) {
        jp_buffer_add_byte(&playout->text, '.');
        add_places(playout, digits, 0, digits.exponent < 0 ? digits.exponent : -1);
    }
}

// The characters that an encoder treats alike share a number.
static uint32_t class_of(uint32_t character) {
    if (character < 0x80)
        return character == '>'    ? '<'
               : character == '\f' ? '\b'
               : character == '\r' ? '\n'
                                   : character;
    return character < 0xA0                                                ? 0x80
           : character == 0x2028 || character == 0x2029                    ? 0x2028
           : character - JP_KEPT_SURROGATES < 0x800 || character == 0xFFFD ? 0xFFFD
           : character > 0xFFFF                                            ? 0x10000
                                                                           : 0xA0;
}

static void spell_unit(speller *s, uint32_t unit) {
    bool has_letters = false;
    for (uint32_t rest = unit; rest > 0; rest /= 16)
        has_letters |= rest % 16 > 9;
    jp_buffer_format(&s->playout->text,
                     has_letters && has_habit(s, CAPITAL_HEX, 0) ? "\\u%04X" : "\\u%04x", unit);
}

static void spell_string(speller *s, jp_text text) {
    static const char meanings[] = "\"\\/\b\f\n\r\t", letters[] = "\"\\/bfnrt";
    jp_buffer *out = &s->playout->text;
    jp_playout_spend(s->playout, text.length, 0);
    jp_buffer_add_byte(out, '"');
    while (text.length > 0) {
        uint32_t character = 0;
        size_t width = jp_utf8_decode(text, &character);
        const char *meaning =
            character && character < 0x80 ? strchr(meanings, (int)character) : NULL;
        bool is_other = (meaning || character >= ' ') && jp_json_may_escape(character) &&
                        has_habit(s, ESCAPES, class_of(character));
        if (meaning && is_other == (character == '/')) {
            jp_buffer_format(out, "\\%c", letters[meaning - meanings]);
        } else if (character >= ' ' && (!is_other || character == '/')) {
            jp_buffer_add(out, jp_text_part(text, 0, width));
        } else if (character > 0xFFFF) {
            spell_unit(s, 0xD800 + (character - 0x10000) / 0x400);
            spell_unit(s, 0xDC00 + character % 0x400);
        } else {
            spell_unit(s, character);
        }
        text = jp_text_part(text, width, text.length);
    }
    jp_buffer_add_byte(out, '"');
}

// Settling a string writes too, so what is written so far is put aside meanwhile.
static jp_value settled(speller *s, jp_value value) {
    const jp_loose *loose = jp_loose_of(s->playout, &value);
    s->has_choice |= loose != NULL;
    if (!loose || !s->draws || (s->keeps_order && loose->kind != JP_SPELLED))
        return value;
    jp_value so_far = jp_playout_take_text(s->playout);
    value = jp_settle(s->playout, value);
    jp_buffer_add(&s->playout->text, jp_string_text(so_far));
    return value;
}

static void spell(speller *s, jp_value value, unsigned depth);

static void spell_container(speller *s, jp_value value, unsigned depth) {
    jp_playout *playout = s->playout;
    bool is_object = value.type == JP_OBJECT;
    const jp_value *places = NULL;
    s->has_choice |= is_object && value.length > 1;
    if (is_object && s->draws && !s->keeps_order) {
        jp_value *numbers = jp_playout_array(playout, value.length, sizeof *numbers);
        for (uint32_t i = 0; i < value.length; i++)
            numbers[i] = jp_integer(i);
        places =
            jp_settle(playout, jp_in_any_order(playout, value, jp_array(numbers, value.length)))
                .as.items;
    }
    jp_buffer_add_byte(&playout->text, is_object ? '{' : '[');
    for (uint32_t i = 0; i < value.length; i++) {
        size_t place = places ? (size_t)places[i].as.integer : i;
        if (i > 0)
            jp_buffer_add_byte(&playout->text, ',');
        if (is_object) {
            spell_string(s, jp_object_key(value, place));
            jp_buffer_add_byte(&playout->text, ':');
        }
        spell(s, jp_parts_of(value)[place], depth + 1);
    }
    jp_buffer_add_byte(&playout->text, is_object ? '}' : ']');
}

static void spell(speller *s, jp_value value, unsigned depth) {
    jp_playout_spend(s->playout, 1, depth);
    value = settled(s, value);
    if (value.type == JP_ARRAY || value.type == JP_OBJECT)
        spell_container(s, value, depth);
    else if (value.type == JP_STRING)
        spell_string(s, jp_string_text(value));
    else if (value.type == JP_NUMBER)
        spell_number(s, value);
    else
        jp_json_write(&s->playout->text, value);
}

jp_value jp_spell(jp_playout *playout, jp_value value, bool keeps_order) {
    spell(&(speller){playout, true, keeps_order, false}, value, 0);
    return jp_playout_take_text(playout);
}

jp_value jp_playout_to_string(jp_playout *playout, jp_value value) {
    speller s = {.playout = playout};
    spell(&s, value, 0);
    jp_value shown = jp_playout_take_text(playout);
    return s.has_choice ? jp_loosen(playout, (jp_loose){JP_SPELLED, shown, .source = value})
                        : shown;
}

jp_value jp_join(jp_playout *playout, jp_text glue, jp_value strings) {
    for (uint32_t i = 0; i < strings.length; i++) {
        jp_playout_spend(playout, glue.length + strings.as.items[i].length, 0);
        jp_buffer_add(&playout->text, i > 0 ? glue : JP_TEXT(""));
        jp_buffer_add(&playout->text, jp_string_text(strings.as.items[i]));
    }
    return jp_playout_take_text(playout);
}
