#include "engine/src/base/error.h"

#include <stdio.h>
#include <unictype.h>
#include <uniwidth.h>

// Bytes shown on each side of the caret.
#define CONTEXT 40

const char *jmespath_error_name(jmespath_error_kind kind) {
    static const char *const names[] = {
        [JMESPATH_OK] = "ok",
        [JMESPATH_ERROR_SYNTAX] = "syntax",
        [JMESPATH_ERROR_INVALID_ARITY] = "invalid-arity",
        [JMESPATH_ERROR_INVALID_TYPE] = "invalid-type",
        [JMESPATH_ERROR_INVALID_VALUE] = "invalid-value",
        [JMESPATH_ERROR_UNKNOWN_FUNCTION] = "unknown-function",
        [JMESPATH_ERROR_UNDEFINED_VARIABLE] = "undefined-variable",
        [JMESPATH_ERROR_NOT_A_NUMBER] = "not-a-number",
        [JMESPATH_ERROR_LIMIT] = "limit",
        [JMESPATH_ERROR_INVALID_JSON] = "invalid-json",
    };
    return (size_t)kind < sizeof names / sizeof *names ? names[kind] : "unknown";
}

jmespath_error_kind jp_error_kind_named(jp_text name) {
    for (jmespath_error_kind kind = JMESPATH_OK; kind <= JMESPATH_ERROR_INVALID_JSON; kind++)
        if (jp_text_equal(name, jp_text_of(jmespath_error_name(kind))))
            return kind;
    return JMESPATH_OK;
}

void jp_error_set_list(jmespath_error *error, jmespath_error_kind kind, size_t position,
                       const char *format, va_list arguments) {
    if (error) {
        error->kind = kind;
        error->position = position;
        vsnprintf(error->message, sizeof error->message, format, arguments);
    }
}

bool jp_error_set(jmespath_error *error, jmespath_error_kind kind, size_t position,
                  const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    jp_error_set_list(error, kind, position, format, arguments);
    va_end(arguments);
    return false;
}

bool jp_error_no_memory(jmespath_error *error, size_t position) {
    return jp_error_set(error, JMESPATH_ERROR_LIMIT, position,
                        "out of memory, or past the limit on memory");
}

size_t jp_add_visible(jp_buffer *out, jp_text text) {
    const uint32_t unseen =
        UC_CATEGORY_MASK_Cc | UC_CATEGORY_MASK_Cf | UC_CATEGORY_MASK_Zl | UC_CATEGORY_MASK_Zp;
    size_t columns = 0;
    while (text.length > 0) {
        uint32_t character;
        size_t length = jp_utf8_decode(text, &character);
        size_t before = out->length;
        if (length == 0) {
            jp_buffer_format(out, "\\x%02x", (unsigned char)text.bytes[0]);
            columns += out->length - before;
            length = 1;
        } else if (uc_is_general_category_withtable(character, unseen)) {
            jp_buffer_format(out, character > 0xFFFF ? "\\U%08x" : "\\u%04x", character);
            columns += out->length - before;
        } else {
            jp_buffer_add(out, jp_text_part(text, 0, length));
            columns += (size_t)uc_width(character, "UTF-8");
        }
        text = jp_text_part(text, length, text.length);
    }
    return columns;
}

static bool ends_line(char byte) {
    return byte == '\n' || byte == '\r';
}

void jp_error_add_caret(jp_buffer *out, jp_text text, size_t position) {
    if (position > text.length)
        position = text.length;
    size_t start = position, end = position;
    while (start > 0 && !ends_line(text.bytes[start - 1]) && position - start < CONTEXT)
        start--;
    while (start < position && jp_utf8_is_continuation(text.bytes[start]))
        start++;
    while (end < text.length && !ends_line(text.bytes[end]) && end - position < CONTEXT)
        end++;
    while (end > position && end < text.length && jp_utf8_is_continuation(text.bytes[end]))
        end--;

    const char *lead = start > 0 && !ends_line(text.bytes[start - 1]) ? "  ..." : "  ";
    jp_buffer_add_string(out, lead);
    size_t columns = strlen(lead) + jp_add_visible(out, jp_text_part(text, start, position));
    jp_add_visible(out, jp_text_part(text, position, end));
    jp_buffer_add_string(out, end < text.length && !ends_line(text.bytes[end]) ? "...\n" : "\n");
    jp_buffer_repeat(out, ' ', columns);
    jp_buffer_add_string(out, "^\n");
}

char *jmespath_error_describe(const jmespath_error *error, const char *text, size_t length) {
    jp_text source = {length ? text : "", length};
    jp_place place = jp_text_place(source, error->position);
    jp_buffer out = {0};
    jp_buffer_format(&out, "%s: %s (line %zu, column %zu)\n", jmespath_error_name(error->kind),
                     error->message, place.line, place.column);
    jp_error_add_caret(&out, source, error->position);
    return jp_buffer_release(&out);
}
