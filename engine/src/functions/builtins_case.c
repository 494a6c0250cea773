// Unicode's full default case mapping. No language is passed to libunistring, so no locale counts.
#include "engine/src/functions/builtins.h"

#include <stdlib.h>
#include <unicase.h>
#include <unictype.h>

#define CAPITAL_SIGMA "\xCE\xA3"

static bool is_ascii(jp_text text) {
    return jp_utf8_count(text) == text.length;
}

static jp_value change_ascii(const jp_call *call, jp_text text, char first_letter) {
    char *bytes = jp_new_bytes(call->ev, call->node, text.length);
    if (!bytes)
        return jp_failed();
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        bytes[i] = (char)(byte >= first_letter && byte < first_letter + 26 ? byte ^ 0x20 : byte);
    }
    return jp_string((jp_text){bytes, text.length});
}

// Whether the text starts, or ends, with a cased letter once case-ignorable ones are passed over.
static bool meets_cased_letter(jp_text text, bool from_end) {
    while (text.length > 0) {
        uint32_t character = 0;
        size_t start = from_end ? jp_utf8_offset(text, -1) : 0;
        size_t width = jp_utf8_decode(jp_text_part(text, start, text.length), &character);
        if (!uc_is_property_case_ignorable(character))
            return uc_is_property_cased(character);
        text = from_end ? jp_text_part(text, 0, start) : jp_text_part(text, width, text.length);
    }
    return false;
}

// libunistring departs from Unicode for a sigma next to an apostrophe, so sigmas are lowered here.
static jp_value lower_sigmas(const jp_call *call, jp_text text) {
    char *bytes = jp_new_bytes(call->ev, call->node, text.length);
    if (!bytes)
        return jp_failed();
    memcpy(bytes, text.bytes, text.length);
    for (size_t i = 0; i + 2 <= text.length; i++) {
        if (jp_text_equal(jp_text_part(text, i, i + 2), JP_TEXT(CAPITAL_SIGMA))) {
            bool is_final = meets_cased_letter(jp_text_part(text, 0, i), true) &&
                            !meets_cased_letter(jp_text_part(text, i + 2, text.length), false);
            bytes[i] = '\xCF';
            bytes[i + 1] = is_final ? '\x82' : '\x83';
        }
    }
    return jp_string((jp_text){bytes, text.length});
}

static jp_value change_case(const jp_call *call, bool to_lower) {
    jp_value string = call->arguments[0];
    if (is_ascii(jp_string_text(string)))
        return change_ascii(call, jp_string_text(string), to_lower ? 'A' : 'a');
    jp_note(call->ev->trace, JP_RULE_CASE_FULL_MAPPING);
    if (!jp_spend(call->ev, call->node, (uint64_t)string.length * 2))
        return jp_failed();
    if (to_lower)
        string = lower_sigmas(call, jp_string_text(string));
    if (jp_is_failed(string))
        return string;
    size_t length = 0;
    uint8_t *changed = (to_lower ? u8_tolower : u8_toupper)(
        (const uint8_t *)string.as.bytes, string.length, NULL, NULL, NULL, &length);
    jp_value result = changed
                          ? jp_copy_string(call->ev, call->node, (jp_text){(char *)changed, length})
                          : jp_fail_memory(call->ev, call->node);
    free(changed);
    return result;
}

jp_value jp_fn_lower(jp_call *call) {
    return change_case(call, true);
}

jp_value jp_fn_upper(jp_call *call) {
    return change_case(call, false);
}
