#include "engine/support/safe_text.h"

#include "engine/support/digest.h"

#include <inttypes.h>
#include <uniwidth.h>

#define MAX_FILE_NAME 80

// page/text.js has the same list.
static bool is_hidden(uint32_t c) {
    if (c < 0x80)
        return c < 0x20 || c == 0x7F;
    return c <= 0xA0 || c == 0xAD || c == 0x61C || c == 0x1680 || c == 0x180E ||
           (c >= 0x2000 && c <= 0x200F) || (c >= 0x2028 && c <= 0x202F) ||
           (c >= 0x205F && c <= 0x206F) || c == 0x3000 || c == 0xFEFF ||
           (c >= 0xFFF9 && c <= 0xFFFB) || c == 0xFFFE || c == 0xFFFF ||
           (c >= 0xE0000 && c <= 0xE007F);
}

static bool is_printable_ascii(char byte) {
    return byte >= ' ' && byte <= '~';
}

static bool is_alphanumeric(char byte) {
    return (byte >= '0' && byte <= '9') || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

static bool is_one_of(char byte, const char *set) {
    return byte != '\0' && strchr(set, byte) != NULL;
}

static jp_text rest_of(jp_text text, size_t offset) {
    return jp_text_part(text, offset, text.length);
}

static void add_escape(jp_buffer *out, uint32_t c) {
    if (c == '\n' || c == '\t' || c == '\r')
        jp_buffer_add_string(out, c == '\n' ? "\\n" : c == '\t' ? "\\t" : "\\r");
    else if (c < 0x10000)
        jp_buffer_format(out, "\\u%04" PRIx32, c);
    else
        jp_buffer_format(out, "\\u%04" PRIx32 "\\u%04" PRIx32, 0xD7C0 + (c >> 10),
                         0xDC00 + (c & 0x3FF));
}

// Appends the first character of `text`, or its spelling, and returns the bytes that it took.
static size_t add_character(jp_buffer *out, jp_text text) {
    uint32_t c = 0;
    size_t width = jp_utf8_decode(text, &c);
    if (width == 0) {
        jp_buffer_format(out, "\\x%02x", (unsigned char)text.bytes[0]);
        return 1;
    }
    if (is_hidden(c))
        add_escape(out, c);
    else
        jp_buffer_add(out, jp_text_part(text, 0, width));
    return width;
}

// Gives what stands for an ASCII byte in some format, or NULL where the usual treatment will do.
typedef const char *replacer(char byte);

static inline void add_replacing(jp_buffer *out, jp_text text, replacer *replace) {
    size_t start = 0;
    for (size_t at = 0; at < text.length;) {
        const char *replacement = replace(text.bytes[at]);
        if (!replacement && is_printable_ascii(text.bytes[at])) {
            at++;
            continue;
        }
        jp_buffer_add(out, jp_text_part(text, start, at));
        if (replacement)
            jp_buffer_add_string(out, replacement);
        at += replacement ? 1 : add_character(out, rest_of(text, at));
        start = at;
    }
    if (start < text.length)
        jp_buffer_add(out, rest_of(text, start));
}

static const char *replace_nothing(char byte) {
    (void)byte;
    return NULL;
}

void safe_line(jp_buffer *out, jp_text text) {
    add_replacing(out, text, replace_nothing);
}

void safe_excerpt(jp_buffer *out, jp_text text, size_t most) {
    size_t at = 0;
    for (size_t shown = 0; at < text.length && shown < most; shown++)
        at += add_character(out, rest_of(text, at));
    if (at < text.length)
        jp_buffer_format(out, "… (%zu more byte%s)", text.length - at,
                         text.length - at == 1 ? "" : "s");
}

void safe_lines(jp_buffer *out, jp_text text, const char *indent) {
    for (size_t at = 0; at < text.length;) {
        char byte = text.bytes[at];
        if (at == 0 || text.bytes[at - 1] == '\n')
            jp_buffer_add_string(out, indent);
        if (byte == '\r' && at + 1 < text.length && text.bytes[at + 1] == '\n')
            at++;
        else if (byte == '\n' || byte == '\t')
            jp_buffer_add_byte(out, text.bytes[at++]);
        else
            at += add_character(out, rest_of(text, at));
    }
}

size_t safe_width(jp_text text) {
    if (text.length == 0)
        return 0;
    return (size_t)u8_width((const uint8_t *)text.bytes, text.length, "UTF-8");
}

bool safe_as_it_is(jp_text text) {
    for (size_t at = 0, width; at < text.length; at += width) {
        uint32_t c = 0;
        width = jp_utf8_decode(rest_of(text, at), &c);
        if (width == 0 || is_hidden(c))
            return false;
    }
    return true;
}

static const char *replace_for_xml(char byte) {
    switch (byte) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\'':
        return "&#39;";
    default:
        return NULL;
    }
}

void safe_xml(jp_buffer *out, jp_text text) {
    add_replacing(out, text, replace_for_xml);
}

void safe_markdown(jp_buffer *out, jp_text text) {
    for (size_t at = 0; at < text.length;) {
        char byte = text.bytes[at];
        // A pipe and a backslash become entities, as renderers disagree on `\\|` in a table.
        if (is_one_of(byte, "|\\")) {
            jp_buffer_format(out, "&#%d;", text.bytes[at++]);
            continue;
        }
        bool starts_address = (byte == ':' && at + 1 < text.length && text.bytes[at + 1] == '/') ||
                              (byte == '.' && at > 0 && (text.bytes[at - 1] | 0x20) == 'w');
        if (starts_address || is_one_of(byte, "`*_[]<>&~#$!") ||
            (at == 0 && is_one_of(byte, "-+=")))
            jp_buffer_add_byte(out, '\\');
        at += add_character(out, rest_of(text, at));
    }
}

static size_t longest_backtick_run(jp_text text) {
    size_t longest = 0;
    for (size_t at = 0, run = 0; at < text.length; at++) {
        run = text.bytes[at] == '`' ? run + 1 : 0;
        longest = run > longest ? run : longest;
    }
    return longest;
}

static const char *replace_for_table(char byte) {
    return byte == '|' ? "\\|" : NULL;
}

void safe_markdown_code(jp_buffer *out, jp_text text, bool in_table) {
    if (text.length == 0 || (in_table && jp_text_find(text, JP_TEXT("\\|")) != JP_NOT_FOUND)) {
        jp_buffer_add_string(out, "<code>");
        safe_markdown(out, text);
        jp_buffer_add_string(out, "</code>");
        return;
    }
    size_t spaces = 0;
    while (spaces < text.length && text.bytes[spaces] == ' ')
        spaces++;
    // A renderer strips one space from each end, unless there is nothing else.
    bool padded = spaces < text.length &&
                  (is_one_of(text.bytes[0], "` ") || is_one_of(text.bytes[text.length - 1], "` "));
    size_t fence = longest_backtick_run(text) + 1;
    jp_buffer_repeat(out, '`', fence);
    jp_buffer_add_string(out, padded ? " " : "");
    add_replacing(out, text, in_table ? replace_for_table : replace_nothing);
    jp_buffer_add_string(out, padded ? " " : "");
    jp_buffer_repeat(out, '`', fence);
}

void safe_markdown_block(jp_buffer *out, jp_text text, const char *language) {
    size_t longest = longest_backtick_run(text);
    size_t fence = longest < 3 ? 3 : longest + 1;
    jp_buffer_repeat(out, '`', fence);
    jp_buffer_format(out, "%s\n", language ? language : "");
    safe_lines(out, text, "");
    if (text.length > 0 && text.bytes[text.length - 1] != '\n')
        jp_buffer_add_byte(out, '\n');
    jp_buffer_repeat(out, '`', fence);
    jp_buffer_add_byte(out, '\n');
}

void safe_json_string(jp_buffer *out, jp_text text) {
    jp_buffer_add_byte(out, '"');
    size_t start = 0;
    for (size_t at = 0; at < text.length;) {
        char byte = text.bytes[at];
        if (is_printable_ascii(byte) && byte != '"' && byte != '\\') {
            at++;
            continue;
        }
        jp_buffer_add(out, jp_text_part(text, start, at));
        uint32_t c = 0;
        if (is_printable_ascii(byte) || jp_utf8_decode(rest_of(text, at), &c) == 0)
            jp_buffer_add_byte(out, '\\');
        start = at;
        if (is_printable_ascii(byte))
            at++;
        else
            start = at += add_character(out, rest_of(text, at));
    }
    if (start < text.length)
        jp_buffer_add(out, rest_of(text, start));
    jp_buffer_add_byte(out, '"');
}

static const char *replace_for_workflow(char byte) {
    return byte == '%' ? "%25" : byte == '\n' ? "%0A" : NULL;
}

static const char *replace_for_workflow_property(char byte) {
    return byte == ':' ? "%3A" : byte == ',' ? "%2C" : replace_for_workflow(byte);
}

void safe_workflow_text(jp_buffer *out, jp_text text, bool is_property) {
    add_replacing(out, text, is_property ? replace_for_workflow_property : replace_for_workflow);
}

void safe_file_name(jp_buffer *out, jp_text text) {
    bool lost = text.length == 0 || text.length > MAX_FILE_NAME;
    for (size_t at = 0; at < text.length && at < MAX_FILE_NAME; at++) {
        char byte = text.bytes[at];
        bool kept = is_alphanumeric(byte) || byte == '_' || (at > 0 && is_one_of(byte, "-."));
        if (kept)
            jp_buffer_add_byte(out, byte);
        else
            jp_buffer_add_byte(out, '_');
        lost |= !kept;
    }
    if (lost)
        jp_buffer_format(out, "_%08" PRIx32, (uint32_t)text_digest(0, text));
}
