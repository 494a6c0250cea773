#include "engine/src/base/budget.h"
#include "engine/src/catalogue/choices.h"
#include "engine/src/values/json.h"
#include "engine/src/values/json_scan.h"
#include "engine/src/values/number.h"
#include "engine/src/values/shape.h"

#define REMEMBERED_SHAPES 128

typedef struct {
    const char *start;
    const char *next;
    const char *end;
    jp_arena *arena;
    jp_trace *trace;
    jmespath_error *error;
    unsigned depth;
    // The elements, or the keys and values in turn, of every container that is still open.
    jp_buffer pending;
    // Records repeat their keys, so objects share the shapes last seen. NULL before any object.
    const jp_shape **shapes;
    const jp_shape **shape_storage;
} json_reader;

static jp_value read_value(json_reader *reader);

static jp_value fail_as(json_reader *reader, jmespath_error_kind kind, const char *at,
                        const char *message) {
    jp_error_set(reader->error, kind, (size_t)(at - reader->start), "%s", message);
    return jp_failed();
}

static jp_value fail(json_reader *reader, const char *at, const char *message) {
    return fail_as(reader, JMESPATH_ERROR_INVALID_JSON, at, message);
}

static jp_value no_memory(json_reader *reader) {
    jp_error_no_memory(reader->error, (size_t)(reader->next - reader->start));
    return jp_failed();
}

// Names the usual slips where they stand in the place of what was expected.
static jp_value unexpected(json_reader *reader, const char *expected) {
    jp_text rest = {reader->next, (size_t)(reader->end - reader->next)};
    uint32_t character;
    const char *found = "";
    if (rest.length == 0)
        found = ", but the text ends";
    else if (*rest.bytes == '/' || *rest.bytes == '#')
        found = ", but found a comment, which JSON does not allow";
    else if (*rest.bytes == '\'')
        found = ", but found a single quote; JSON uses double quotes";
    else if (!jp_utf8_decode(rest, &character))
        found = ", but found a byte that is not UTF-8";
    else if (character >= 0x80)
        found = ", but found a character outside ASCII";
    jp_error_set(reader->error, JMESPATH_ERROR_INVALID_JSON, (size_t)(reader->next - reader->start),
                 "expected %s%s", expected, found);
    return jp_failed();
}

// Skips white space and returns the next byte, or NUL at the end.
static inline char peek(json_reader *reader) {
    const char *next = reader->next;
    while (next < reader->end && *next <= ' ' && jp_is_space(*next))
        next++;
    reader->next = next;
    return (char)(next < reader->end ? *next : '\0');
}

// The UTF-16 unit of the \uXXXX at `next`, or -1 if there is none.
static int32_t escaped_unit(const char *next, const char *end) {
    if (end - next < 6 || next[0] != '\\' || next[1] != 'u')
        return -1;
    int32_t unit = 0;
    for (int i = 2; i < 6; i++) {
        int letter = next[i] | 0x20;
        if (!jp_is_digit(next[i]) && (letter < 'a' || letter > 'f'))
            return -1;
        unit = unit * 16 + (jp_is_digit(next[i]) ? next[i] - '0' : letter - 'a' + 10);
    }
    return unit;
}

// Returns the escape's length, or 0 if JSON has no such escape.
static size_t read_escape(const char *next, const char *end, jp_trace *trace, uint32_t *character) {
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = end - next >= 2 ? memchr(letters, next[1], sizeof letters - 1) : NULL;
    if (letter) {
        *character = (uint32_t)meanings[letter - letters];
        return 2;
    }
    int32_t unit = escaped_unit(next, end);
    if (unit < 0)
        return 0;
    *character = (uint32_t)unit;
    if (unit < 0xD800 || unit > 0xDFFF)
        return 6;
    int32_t low = escaped_unit(next + 6, end);
    if (unit <= 0xDBFF && low >= 0xDC00 && low <= 0xDFFF) {
        *character = (uint32_t)(0x10000 + (unit - 0xD800) * 0x400 + (low - 0xDC00));
        jp_note(trace, JP_RULE_UNICODE_SURROGATE_PAIR);
        return 12;
    }
    const uint32_t readings[] = {0xFFFD, JP_KEPT_SURROGATES + (uint32_t)unit - 0xD800, '?'};
    *character = readings[jp_decide(trace, JP_RULE_OPEN_LONE_SURROGATE, 0, 3)];
    jp_may_refuse(trace, JP_RULE_OPEN_LONE_SURROGATE, JP_ANY_REFUSAL);
    return 6;
}

static jp_value unescape(json_reader *reader, const char *next, const char *end) {
    char *bytes = jp_arena_allocate(reader->arena, (size_t)(end - next)); // escapes only shrink
    if (!bytes)
        return no_memory(reader);
    size_t length = 0;
    while (next < end) {

        if (*next != '\\') {
            bytes[length++] = *next++;
            continue;
        }
        uint32_t character;
        size_t escape_length = read_escape(next, end, reader->trace, &character);
        if (escape_length == 0)
            return fail(reader, next, "this is not one of JSON's escapes");
        length += jp_utf8_encode(character, bytes + length);
        next += escape_length;
    }
    return jp_string((jp_text){bytes, length});
}

// Goes on from the first byte that is not plain ASCII.
static jp_value read_rest_of_string(json_reader *reader, const char *first, const char *next) {
    const char *end = reader->end;
    bool has_escapes = false;
    for (; next < end && *next != '"'; next = jp_json_skip_plain(next, end)) {
        uint32_t character;
        size_t length = jp_utf8_decode((jp_text){next, (size_t)(end - next)}, &character);
        if (length == 0)
            return fail(reader, next, "this byte is not UTF-8");
        if (character < ' ')
            return fail(reader, next,
                        "a line break or other control character in a string needs an escape");
        has_escapes |= *next == '\\';
        bool hides_mark = *next == '\\' && next + 1 < end && (next[1] == '"' || next[1] == '\\');
        next += length + hides_mark;
    }
    if (next == end)
        return fail(reader, first - 1, "this string has no closing quote");
    if ((uint64_t)(next - first) > JP_MAX_LENGTH)
        return fail_as(reader, JMESPATH_ERROR_LIMIT, first - 1, "this string is too long");
    reader->next = next + 1;
    return has_escapes ? unescape(reader, first, next)
                       : jp_string((jp_text){first, (size_t)(next - first)});
}

static inline jp_value read_string(json_reader *reader) {
    const char *first = reader->next + 1;
    const char *next = jp_json_skip_plain(first, reader->end);
    if (next == reader->end || *next != '"' || (uint64_t)(next - first) > JP_MAX_LENGTH)
        return read_rest_of_string(reader, first, next);
    reader->next = next + 1;
    return jp_string((jp_text){first, (size_t)(next - first)});
}

static jp_value read_number(json_reader *reader) {
    jp_value number;
    jp_text rest = {reader->next, (size_t)(reader->end - reader->next)};
    size_t length = jp_number_read(rest, reader->trace, &number);
    if (length == 0)
        return fail(reader, rest.bytes, "this is not a JSON number");
    if (jp_is_failed(number))
        return fail_as(reader, JMESPATH_ERROR_LIMIT, rest.bytes, JP_NUMBER_TOO_LARGE);
    reader->next += length;
    return number;
}

static inline jp_value read_word(json_reader *reader, jp_text word, jp_value value) {
    if ((size_t)(reader->end - reader->next) < word.length ||
        !jp_text_equal((jp_text){reader->next, word.length}, word))
        return unexpected(reader, "a value");
    reader->next += word.length;
    return value;
}

static inline bool push(json_reader *reader, jp_value value) {
    if (jp_is_failed(value))
        return false;
    if (!jp_buffer_reserve(&reader->pending, sizeof value)) {
        no_memory(reader);
        return false;
    }
    *(jp_value *)(void *)(reader->pending.bytes + reader->pending.length) = value;
    reader->pending.length += sizeof value;
    return true;
}

static inline bool read_key(json_reader *reader) {
    if (!push(reader, peek(reader) == '"' ? read_string(reader)
                                          : unexpected(reader, "a key in double quotes")))
        return false;
    if (peek(reader) != ':') {
        unexpected(reader, "':' after the key");
        return false;
    }
    reader->next++;
    return true;
}

static jp_value make_array(json_reader *reader, const jp_value *pending, size_t count) {
    jp_value *items = jp_arena_array(reader->arena, count, sizeof *items);
    if (!items)
        return no_memory(reader);
    for (size_t i = 0; i < count; i++)
        items[i] = pending[i];
    return jp_array(items, count);
}

static const jp_shape **remembered_shape(json_reader *reader, const jp_value *pairs, size_t count) {
    if (!reader->shapes)
        reader->shapes = memset(reader->shape_storage, 0, REMEMBERED_SHAPES * sizeof(void *));
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++) {
        jp_value key = pairs[2 * i];
        hash = hash * 31 + (key.length ? key.length * 256U + (unsigned char)key.as.bytes[0] : 0);
    }
    return &reader->shapes[(hash * 0x9E3779B97F4A7C15U >> 32) % REMEMBERED_SHAPES];
}

static bool has_keys(const jp_shape *shape, const jp_value *pairs, size_t count) {
    if (!shape || shape->count != count)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!jp_text_equal(jp_key_text(shape->keys[i]), jp_string_text(pairs[2 * i])))
            return false;
    return true;
}

static jp_value make_object(json_reader *reader, const jp_value *pairs, size_t count) {
    const jp_shape **remembered = remembered_shape(reader, pairs, count);
    jp_object *object = jp_object_new(reader->arena, *remembered, count);
    if (!object)
        return no_memory(reader);
    if (has_keys(*remembered, pairs, count)) {
        for (size_t i = 0; i < count; i++)
            object->values[i] = pairs[2 * i + 1];
        return jp_object_value(object);
    }

    jp_shape_builder builder;
    if (!jp_shape_begin(&builder, reader->arena, count))
        return no_memory(reader);
    for (size_t i = 0; i < count; i++) {
        uint32_t fresh = builder.shape->count;
        uint32_t slot = jp_shape_add(&builder, jp_key_of(jp_string_text(pairs[2 * i])));
        if (slot == fresh || !jp_decide(reader->trace, JP_RULE_OPEN_DUPLICATE_KEYS, 0, 2))
            object->values[slot] = pairs[2 * i + 1];
    }
    *remembered = object->shape = builder.shape;
    return jp_object_value(object);
}

static jp_value read_container(json_reader *reader, bool is_object) {
    if (++reader->depth > JP_MAX_VALUE_DEPTH)
        return fail_as(reader, JMESPATH_ERROR_LIMIT, reader->next, JP_VALUE_TOO_DEEP);
    char closer = is_object ? '}' : ']';
    size_t base = reader->pending.length;
    size_t count = 0;
    reader->next++;
    for (char next = peek(reader); next != closer; next = peek(reader)) {
        if (count++ > 0) {
            const char *comma = reader->next;
            if (next != ',')
                return unexpected(reader, is_object ? "',' or '}'" : "',' or ']'");
            reader->next++;
            if (peek(reader) == closer)
                return fail(reader, comma, "JSON does not allow a trailing comma");
        }
        if ((is_object && !read_key(reader)) || !push(reader, read_value(reader)))
            return jp_failed();
    }
    if ((uint64_t)count > JP_MAX_LENGTH)
        return no_memory(reader);
    reader->next++;
    reader->depth--;
    reader->pending.length = base;
    const jp_value *pending = count ? (const void *)(reader->pending.bytes + base) : NULL;
    return is_object ? make_object(reader, pending, count) : make_array(reader, pending, count);
}

static inline jp_value read_value(json_reader *reader) {
    char first = peek(reader);
    if (first == '"')
        return read_string(reader);
    if (first == '-' || jp_is_digit(first))
        return read_number(reader);
    if (first == '{' || first == '[')
        return read_container(reader, first == '{');
    if (first == 't')
        return read_word(reader, JP_TEXT("true"), jp_boolean(true));
    if (first == 'f')
        return read_word(reader, JP_TEXT("false"), jp_boolean(false));
    return read_word(reader, JP_TEXT("null"), jp_null());
}

bool jp_json_read(jp_arena *arena, jp_text text, jp_trace *trace, jp_value *value,
                  jmespath_error *error) {
    const jp_shape *shapes[REMEMBERED_SHAPES];
    const char *start = text.length ? text.bytes : "";
    json_reader reader = {.start = start,
                          .next = start,
                          .end = start + text.length,
                          .arena = arena,
                          .trace = trace,
                          .error = error,
                          .shape_storage = shapes};
    *value = read_value(&reader);
    if (!jp_is_failed(*value) && (peek(&reader) || reader.next < reader.end))
        *value = unexpected(&reader, "nothing more after the value");
    jp_buffer_free(&reader.pending);
    return !jp_is_failed(*value);
}
