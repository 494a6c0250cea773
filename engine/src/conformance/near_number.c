// `to_number` of a string, with the liberties that programming languages take in reading one.
#include "engine/src/conformance/numbers.h"
#include "engine/src/values/number.h"

#include <stdio.h>
#include <unictype.h>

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

static jp_value in_base(jp_playout *playout, const jp_node *node, const char *digits, int base) {
    char *end;
    double value = (double)strtoull(digits, &end, base);
    return end > digits && *end == '\0' ? jp_made_of_double(playout, node, value) : jp_null();
}

// Reads what JSON would if it allowed leading zeros, a bare point and Java's type suffixes.
static jp_value lenient_decimal(jp_playout *playout, const char *plain) {
    static const char digits[] = "0123456789";
    size_t whole = strspn(plain, digits);
    const char *fraction = plain + whole + (plain[whole] == '.');
    size_t places = strspn(fraction, digits);
    const char *rest = fraction + places;
    size_t rest_length = strlen(rest);
    rest_length -= rest_length > 0 && strchr("fdl", rest[rest_length - 1]);
    size_t zeros = strspn(plain, "0");
    size_t size = LONGEST_NEAR_NUMBER + 4;
    char *json = jp_playout_array(playout, size, 1);
    int length =
        snprintf(json, size, "%s%.*s%s%.*s%.*s", zeros == whole ? "0" : "", (int)(whole - zeros),
                 plain + zeros, places ? "." : "", (int)places, fraction, (int)rest_length, rest);
    jp_value number = jp_null();
    bool is_number = whole + places > 0 &&
                     jp_number_read(jp_text_of(json), &playout->trace, &number) == (size_t)length;
    return is_number ? number : jp_null();
}

static jp_value read_near_number(jp_playout *playout, const jp_node *node, jp_text text) {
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
                      : base == 10 ? lenient_decimal(playout, digits)
                                   : in_base(playout, node, digits + 2, base);
    if (number.type == JP_NULL)
        return number;
    // Besides reading it well, some stop at the letter of `0x`, or take a leading 0 for octal.
    uint32_t way = jp_playout_decide(&playout->trace, JP_RULE_OPEN_NEAR_NUMBER,
                                     (uint32_t)jp_text_hash(text, 0), digits[0] == '0' ? 3 : 2);
    if (way == 2)
        number = base == 10 ? in_base(playout, node, digits, 8) : jp_integer(0);
    return way == 0 || number.type == JP_NULL ? jp_null()
                                              : jp_remade(playout, node, number, *plain == '-');
}

jp_value jp_playout_to_number(jp_call *call, jp_text text) {
    jp_playout *playout = jp_playout_of(call->ev->trace);
    jp_value number;
    if (text.length == 0 || jp_number_read(text, NULL, &number) != text.length) {
        number = read_near_number(playout, call->node, text);
    } else {
        jp_number_read(text, &playout->trace, &number);
        number = jp_remade(playout, call->node, number, false);
    }
    if (number.type == JP_NULL || jp_number_leeway(playout, number) != JP_RULE_OPEN_NUMBER_RANGE)
        return number;
    bool is_large = number.as.real != 0;
    return jp_playout_decide(&playout->trace, JP_RULE_OPEN_NUMBER_RANGE, is_large, 2) == is_large
               ? number
               : jp_null();
}
