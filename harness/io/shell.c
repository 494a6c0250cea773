#include "harness/io/shell.h"

#include "engine/support/safe_text.h"

static bool is_plain(jp_text word) {
    for (size_t i = 0; i < word.length; i++) {
        char byte = word.bytes[i];
        bool is_alphanumeric = (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
                               (byte >= '0' && byte <= '9');
        if (!is_alphanumeric && (byte == '\0' || !strchr("_-+./,:@", byte)))
            return false;
    }
    return word.length > 0;
}

// The width of the character at `offset`, or 0 if a terminal would not show it as it is.
static size_t printable_width(jp_text word, size_t offset) {
    uint32_t character = 0;
    size_t width = jp_utf8_decode(jp_text_part(word, offset, word.length), &character);
    return safe_as_it_is(jp_text_part(word, offset, offset + width)) ? width : 0;
}

static void add_with_escapes(jp_buffer *out, jp_text word) {
    jp_buffer_add_string(out, "$'");
    for (size_t i = 0; i < word.length;) {
        size_t width = printable_width(word, i);
        if (width == 0) {
            jp_buffer_format(out, "\\%03o", (uint8_t)word.bytes[i++]);
            continue;
        }
        if (word.bytes[i] == '\'' || word.bytes[i] == '\\')
            jp_buffer_add_byte(out, '\\');
        jp_buffer_add(out, jp_text_part(word, i, i + width));
        i += width;
    }
    jp_buffer_add_byte(out, '\'');
}

void shell_quote(jp_buffer *out, jp_text word) {
    if (is_plain(word)) {
        jp_buffer_add(out, word);
    } else if (safe_as_it_is(word)) {
        jp_buffer_add_byte(out, '\'');
        for (size_t i = 0; i < word.length; i++) {
            if (word.bytes[i] == '\'')
                jp_buffer_add_string(out, "'\\'");
            jp_buffer_add_byte(out, word.bytes[i]);
        }
        jp_buffer_add_byte(out, '\'');
    } else {
        add_with_escapes(out, word);
    }
}

void shell_add_word(jp_buffer *out, const char *word) {
    if (out->length > 0)
        jp_buffer_add_byte(out, ' ');
    shell_quote(out, jp_text_of(word));
}
