#include "engine/src/base/budget.h"
#include "engine/src/values/json.h"
#include "engine/src/values/json_scan.h"
#include "engine/src/values/number.h"

// Writes the character at `next`, which is not plain ASCII, and returns its length.
static size_t write_special(jp_buffer *out, const char *next, const char *end) {
    static const char meanings[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
    uint32_t character;
    size_t length = jp_utf8_decode((jp_text){next, (size_t)(end - next)}, &character);
    if (length > 1) {
        jp_buffer_add(out, (jp_text){next, length});
        return length;
    }
    const char *meaning = memchr(meanings, *next, sizeof meanings - 1);
    if (length == 0) {
        jp_buffer_add(out, JP_TEXT("\xEF\xBF\xBD"));
    } else if (meaning) {
        jp_buffer_add_byte(out, '\\');
        jp_buffer_add_byte(out, letters[meaning - meanings]);
    } else {
        jp_buffer_add(out, JP_TEXT("\\u00"));
        jp_buffer_add_byte(out, (char)('0' + character / 16));
        jp_buffer_add_byte(out, "0123456789abcdef"[character % 16]);
    }
    return 1;
}

bool jp_json_write_string(jp_buffer *out, jp_text text) {
    const char *next = text.length ? text.bytes : "";
    const char *end = next + text.length;
    if (jp_json_skip_plain(next, end) == end && jp_buffer_reserve(out, text.length + 2)) {
        char *to = out->bytes + out->length;
        to[0] = to[text.length + 1] = '"';
        memcpy(to + 1, next, text.length);
        out->length += text.length + 2;
        return !out->failed;
    }
    jp_buffer_add_byte(out, '"');
    while (next < end) {
        const char *special = jp_json_skip_plain(next, end);
        jp_buffer_add(out, (jp_text){next, (size_t)(special - next)});
        next = special < end ? special + write_special(out, special, end) : end;
    }
    jp_buffer_add_byte(out, '"');
    return !out->failed;
}

static void start_line(jp_buffer *out, size_t depth) {
    jp_buffer_add_byte(out, '\n');
    jp_buffer_repeat(out, ' ', depth * 2);
}

static bool write_value(jp_buffer *out, jp_value value, size_t depth, bool indented);

static bool write_container(jp_buffer *out, jp_value value, size_t depth, bool indented) {
    if (depth == JP_MAX_VALUE_DEPTH)
        return false;
    bool is_object = value.type == JP_OBJECT;
    const jp_value *values = is_object ? value.as.object->values : value.as.items;
    jp_buffer_add_byte(out, is_object ? '{' : '[');
    for (uint32_t i = 0; i < value.length; i++) {
        if (i > 0)
            jp_buffer_add_byte(out, ',');
        if (indented)
            start_line(out, depth + 1);
        if (is_object) {
            jp_json_write_string(out, jp_object_key(value, i));
            jp_buffer_add_byte(out, ':');
            if (indented)
                jp_buffer_add_byte(out, ' ');
        }
        if (!write_value(out, values[i], depth + 1, indented))
            return false;
    }
    if (indented && value.length > 0)
        start_line(out, depth);
    jp_buffer_add_byte(out, is_object ? '}' : ']');
    return !out->failed;
}

static bool write_value(jp_buffer *out, jp_value value, size_t depth, bool indented) {
    switch (value.type) {
    case JP_ARRAY:
    case JP_OBJECT:
        return write_container(out, value, depth, indented);
    case JP_STRING:
        return jp_json_write_string(out, jp_string_text(value));
    case JP_NUMBER: {
        char text[JP_NUMBER_TEXT_SIZE];
        jp_buffer_add(out, (jp_text){text, jp_number_write(value, text)});
        break;
    }
    case JP_BOOLEAN:
        jp_buffer_add(out, jp_is_truthy(value) ? JP_TEXT("true") : JP_TEXT("false"));
        break;
    default:
        jp_buffer_add(out, JP_TEXT("null"));
    }
    return !out->failed;
}

bool jp_json_write(jp_buffer *out, jp_value value) {
    return write_value(out, value, 0, false);
}

bool jp_json_write_indented(jp_buffer *out, jp_value value) {
    return write_value(out, value, 0, true);
}
