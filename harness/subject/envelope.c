#include "harness/subject/envelope.h"

#include "engine/src/values/json.h"
#include "engine/src/values/number.h"

#define MAX_ID_DIGITS 18

static void advance(jp_text *text, size_t count) {
    *text = jp_text_part(*text, count, text->length);
}

static void skip_space(jp_text *text) {
    while (text->length > 0 && jp_is_space(text->bytes[0]))
        advance(text, 1);
}

jp_text envelope_trim(jp_text text) {
    skip_space(&text);
    while (text.length > 0 && jp_is_space(text.bytes[text.length - 1]))
        text.length--;
    return text;
}

jp_text envelope_trim_line(jp_text line) {
    jp_text mark = JP_TEXT("\xEF\xBB\xBF");
    if (line.length >= mark.length && memcmp(line.bytes, mark.bytes, mark.length) == 0)
        advance(&line, mark.length);
    return envelope_trim(line);
}

bool envelope_take(jp_text *rest, jp_text token) {
    skip_space(rest);
    if (rest->length < token.length || rest->bytes[0] != token.bytes[0] ||
        memcmp(rest->bytes, token.bytes, token.length) != 0)
        return false;
    advance(rest, token.length);
    return true;
}

bool envelope_take_id(jp_text *rest, uint64_t *id) {
    if (!envelope_take(rest, JP_TEXT("{")) || !envelope_take(rest, JP_TEXT("\"id\"")) ||
        !envelope_take(rest, JP_TEXT(":")))
        return false;
    skip_space(rest);
    size_t digits = 0;
    for (*id = 0; digits < rest->length && digits < MAX_ID_DIGITS; digits++) {
        char byte = rest->bytes[digits];
        if (byte < '0' || byte > '9')
            break;
        *id = *id * 10 + (uint64_t)(byte - '0');
    }
    if (digits == 0 || (digits > 1 && rest->bytes[0] == '0'))
        return false;
    advance(rest, digits);
    return true;
}

bool envelope_take_key(jp_text *rest, jp_text key) {
    return envelope_take(rest, JP_TEXT(",")) && envelope_take(rest, key) &&
           envelope_take(rest, JP_TEXT(":"));
}

bool envelope_take_string(jp_text *rest, jp_text *string) {
    skip_space(rest);
    if (rest->length == 0 || rest->bytes[0] != '"')
        return false;
    for (size_t at = 1; at < rest->length; at += rest->bytes[at] == '\\' ? 2 : 1) {
        if (rest->bytes[at] == '"') {
            *string = jp_text_part(*rest, 0, at + 1);
            advance(rest, at + 1);
            return true;
        }
    }
    return false;
}

bool envelope_take_last_value(jp_text *rest, jp_text *value) {
    jp_text text = envelope_trim(*rest);
    if (text.length == 0 || text.bytes[text.length - 1] != '}')
        return false;
    *value = envelope_trim(jp_text_part(text, 0, text.length - 1));
    advance(rest, rest->length);
    return true;
}

jp_text envelope_member(jp_text line, jp_text name, jp_arena *arena) {
    jp_text found = JP_TEXT("");
    jp_json_walk walk = jp_json_walk_into(line);
    for (jp_text key, value; jp_json_walk_next(&walk, &key, &value);) {
        jp_value read;
        jmespath_error error;
        if (jp_json_read(arena, key, NULL, &read, &error) &&
            jp_text_equal(jp_string_text(read), name))
            found = value;
    }
    return found;
}

void envelope_add_id(jp_buffer *out, uint64_t id) {
    char digits[JP_NUMBER_TEXT_SIZE];
    jp_buffer_add(out, JP_TEXT("{\"id\":"));
    jp_buffer_add(out, (jp_text){digits, jp_number_write(jp_integer((int64_t)id), digits)});
}

// Some languages' line readers also end a line at U+0085, U+2028 and U+2029. In JSON these stand
// only inside strings, where an escape means the same.
static void escape_line_separators(jp_buffer *out, size_t start) {
    static const struct {
        const char *raw, *escaped;
    } separators[] = {
        {"\xC2\x85", "\\u0085"}, {"\xE2\x80\xA8", "\\u2028"}, {"\xE2\x80\xA9", "\\u2029"}};
    const size_t count = sizeof separators / sizeof *separators;
    jp_text line = jp_text_part(jp_buffer_text(out), start, out->length);
    if (!memchr(line.bytes, '\xE2', line.length) && !memchr(line.bytes, '\xC2', line.length))
        return;
    jp_buffer escaped = {0};
    size_t copied = 0;
    for (size_t at = 0; at < line.length; at++) {
        for (size_t i = 0; i < count && (line.bytes[at] & 0x80); i++) {
            jp_text raw = jp_text_of(separators[i].raw);
            if (line.length - at < raw.length ||
                memcmp(line.bytes + at, raw.bytes, raw.length) != 0)
                continue;
            jp_buffer_add(&escaped, jp_text_part(line, copied, at));
            jp_buffer_add_string(&escaped, separators[i].escaped);
            copied = at + raw.length;
        }
    }
    if (copied > 0) {
        jp_buffer_add(&escaped, jp_text_part(line, copied, line.length));
        out->length = start;
        jp_buffer_add(out, jp_buffer_text(&escaped));
        out->failed |= escaped.failed;
    }
    jp_buffer_free(&escaped);
}

void envelope_add_request(jp_buffer *out, uint64_t id, jp_text expression, jp_text given) {
    size_t start = out->length;
    envelope_add_id(out, id);
    jp_buffer_add(out, JP_TEXT(",\"expression\":"));
    jp_json_write_string(out, expression);
    jp_buffer_add(out, JP_TEXT(",\"given\":"));
    jp_buffer_add(out, given);
    jp_buffer_add(out, JP_TEXT("}\n"));
    escape_line_separators(out, start);
}

void envelope_add_ability(jp_buffer *out, const char *name) {
    if (!out->failed)
        out->length -= strlen("}\n");
    jp_buffer_format(out, ",\"ability\":\"%s\"}\n", name);
}
