// The many ways to write one value or name.
#include "engine/src/syntax/lexer.h"
#include "engine/src/values/json.h"
#include "fuzz/generate/values.h"

jp_text fuzz_keep(fuzz_generator *generator, jp_buffer *buffer) {
    jp_text text = {0};
    if (!buffer->failed)
        text = jp_arena_copy(generator->arena, jp_buffer_text(buffer));
    jp_buffer_free(buffer);
    return text;
}

static bool is_unusual(fuzz_generator *generator) {
    return fuzz_chance(generator->random, generator->awkward / 4);
}

static void add_unit(jp_buffer *out, const char *digits, uint32_t unit) {
    const char escape[] = {'\\',
                           'u',
                           digits[unit >> 12],
                           digits[unit >> 8 & 15],
                           digits[unit >> 4 & 15],
                           digits[unit & 15]};
    jp_buffer_add(out, (jp_text){escape, sizeof escape});
}

static void add_escaped(fuzz_generator *generator, jp_buffer *out, jp_text text) {
    const char *digits =
        fuzz_chance(generator->random, 50) ? "0123456789ABCDEF" : "0123456789abcdef";
    jp_buffer_add_byte(out, '"');
    for (size_t at = 0; at < text.length;) {
        uint32_t point = 0;
        at += jp_utf8_decode(jp_text_part(text, at, text.length), &point);
        if (point > 0xFFFF) {
            add_unit(out, digits, 0xD800 + ((point - 0x10000) >> 10));
            point = 0xDC00 + (point & 0x3FF);
        }
        if (point == '/')
            jp_buffer_add_string(out, "\\/");
        else
            add_unit(out, digits, point);
    }
    jp_buffer_add_byte(out, '"');
}

void fuzz_spell_json(fuzz_generator *generator, jp_buffer *out, jp_value value) {
    static const char *const endings[] = {".0", ".0", "e0", "E+0", ".00e-0"};
    bool is_object = value.type == JP_OBJECT;
    if (is_object || value.type == JP_ARRAY) {
        jp_buffer_add_byte(out, is_object ? '{' : '[');
        for (size_t i = 0; i < value.length; i++) {
            if (i > 0)
                jp_buffer_add_byte(out, ',');
            if (is_object) {
                jp_json_write_string(out, jp_object_key(value, i));
                jp_buffer_add_byte(out, ':');
            }
            fuzz_spell_json(generator, out,
                            is_object ? value.as.object->values[i] : value.as.items[i]);
        }
        jp_buffer_add_byte(out, is_object ? '}' : ']');
    } else if (value.type == JP_STRING && is_unusual(generator)) {
        add_escaped(generator, out, jp_string_text(value));
    } else {
        jp_json_write(out, value);
        if (value.type == JP_NUMBER && jp_is_integer(value) && value.as.integer <= INT32_MAX &&
            value.as.integer >= INT32_MIN && is_unusual(generator))
            jp_buffer_add_string(out, FUZZ_PICK(generator->random, endings));
    }
}

static void add_between(jp_buffer *out, jp_text text, char mark) {
    jp_buffer_add_byte(out, mark);
    for (size_t i = 0; i < text.length; i++) {
        if (text.bytes[i] == mark)
            jp_buffer_add_byte(out, '\\');
        jp_buffer_add_byte(out, text.bytes[i]);
    }
    jp_buffer_add_byte(out, mark);
}

static void add_in_backticks(fuzz_generator *generator, jp_buffer *out, jp_value value) {
    jp_buffer json = {0};
    bool is_padded = (generator->edition & JP_COMMUNITY_TEXT) && is_unusual(generator);
    jp_buffer_add_string(&json, is_padded ? " " : "");
    fuzz_spell_json(generator, &json, value);
    jp_buffer_add_string(&json, is_padded ? "\n" : "");
    add_between(out, jp_buffer_text(&json), '`');
    out->failed |= json.failed;
    jp_buffer_free(&json);
}

// Backslashes in a raw string may change its value or leave it unclosed, so the lexer decides.
static void adopt_spelling(fuzz_generator *generator, jp_node *node, jp_text spelling) {
    jmespath_error error;
    jp_lexer lexer = {.text = spelling,
                      .edition = generator->edition,
                      .arena = generator->arena,
                      .error = &error};
    jp_token token;
    jp_lexer_next(&lexer, &token);
    if (token.kind == JP_TOKEN_LITERAL && token.end == spelling.length) {
        node->as.literal = token.value;
        node->spelling = spelling;
    }
}

jp_node *fuzz_literal(fuzz_generator *generator, jp_value value) {
    jp_node *node = jp_node_new(generator->arena, JP_NODE_LITERAL);
    if (!node || value.type == JP_FAILED)
        return NULL;
    node->as.literal = value;
    jp_buffer out = {0};
    if (value.type == JP_STRING && fuzz_chance(generator->random, 70))
        add_between(&out, jp_string_text(value), '\'');
    else if (fuzz_is_awkward(generator))
        add_in_backticks(generator, &out, value);
    else
        return node;
    jp_text spelling = fuzz_keep(generator, &out);
    if (spelling.bytes)
        adopt_spelling(generator, node, spelling);
    return node;
}

jp_node *fuzz_named_node(fuzz_generator *generator, jp_node_kind kind, jp_text name) {
    jp_node *node = jp_node_new(generator->arena, kind);
    if (!node)
        return NULL;
    if (name.length == 0 && (jp_edition_base(generator->edition) == JP_IN_CLASSIC))
        name = JP_TEXT("a");
    node->name = jp_key_of(name);
    if (!is_unusual(generator))
        return node;
    jp_buffer out = {0};
    if (fuzz_chance(generator->random, 40))
        add_escaped(generator, &out, name);
    else
        jp_json_write_string(&out, name);
    node->spelling = fuzz_keep(generator, &out);
    return node;
}
