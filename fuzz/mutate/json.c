// Edits JSON as text, so that everything but the edited value keeps its spelling.
#include "engine/src/values/json.h"
#include "engine/src/base/budget.h"
#include "fuzz/mutate/edits.h"

#define LONG_CONTAINER 260

// The generator makes values, and these are ways to spell them that no writer would choose.
static const char *const spellings[] = {
    "-0",
    "1.0",
    "1E+2",
    "1e-400",
    "1e308",
    "5e-324",
    "0.30000000000000004",
    "9007199254740993",
    "-9223372036854775808",
    "18446744073709551616",
    "1.00000000000000000001",
    "4294967296",
    "\"\\ud83d\\ude00\"",
    "\"\\ud800\"",
    "\"\\u0000\"",
    "\"\\/\\b\\f\\u00E9\"",
    "{\"a\":1,\"a\":2}",
};

// A value, and its key if it is a member.
typedef struct {
    jp_text key;
    jp_text value;
} span;

static bool is_json(jp_arena *arena, jp_text text) {
    jp_value value;
    jmespath_error error;
    return jp_json_read(arena, text, NULL, &value, &error);
}

static bool is_container(jp_text json) {
    size_t start = 0;
    while (json.bytes[start] <= ' ')
        start++;
    return json.bytes[start] == '[' || json.bytes[start] == '{';
}

// An element or member, or NULL bytes if there is none.
static span any_child(fuzz_random *random, jp_text json) {
    span chosen = {0}, next;
    if (!is_container(json))
        return chosen;
    jp_json_walk walk = jp_json_walk_into(json);
    for (size_t seen = 1; jp_json_walk_next(&walk, &next.key, &next.value); seen++)
        if (fuzz_below(random, seen) == 0)
            chosen = next;
    return chosen;
}

static span any_span(fuzz_random *random, jp_text json) {
    span chosen = {.value = json};
    while (fuzz_chance(random, 88)) {
        span child = any_child(random, chosen.value);
        if (!child.value.bytes)
            break;
        chosen = child;
    }
    return chosen;
}

static void add_new_value(jp_buffer *out, fuzz_generator *generator, jp_text donor) {
    uint32_t choice = fuzz_below(generator->random, 10);
    if (choice < 1) {
        jp_buffer_add_string(out, FUZZ_PICK(generator->random, spellings));
    } else if (choice < 5 && donor.length > 0) {
        jp_buffer_add(out, any_span(generator->random, donor).value);
    } else {
        jp_value value = fuzz_value(generator, JP_ANY_JSON, fuzz_below(generator->random, 3));
        out->failed |= value.type == JP_FAILED || !jp_json_write(out, value);
    }
}

static void add_child(jp_buffer *out, size_t *count, span child) {
    jp_buffer_add_string(out, (*count)++ > 0 ? "," : "");
    jp_buffer_add(out, child.key);
    jp_buffer_add_string(out, child.key.length > 0 ? ":" : "");
    jp_buffer_add(out, child.value);
}

// A part of the donor's as one more child beside `model`, under a key of the donor's or a new one.
static void add_new_child(jp_buffer *out, size_t *count, fuzz_generator *generator, span model,
                          jp_text donor) {
    span child = any_span(generator->random, donor);
    if (model.key.length == 0 || child.key.length > 0) {
        add_child(out, count, (span){model.key.length > 0 ? child.key : model.key, child.value});
        return;
    }
    jp_text name = fuzz_name(generator);
    jp_buffer_add_string(out, (*count)++ > 0 ? "," : "");
    out->failed |= !name.bytes || !jp_json_write_string(out, name);
    jp_buffer_add_byte(out, ':');
    jp_buffer_add(out, model.value);
}

// Long arrays and wide objects take other paths through a sort or a look-up than short ones.
static void add_many_like(jp_buffer *out, size_t count, fuzz_generator *generator, span model) {
    jp_type type = model.value.bytes[0] == '"' ? JP_STRING : JP_NUMBER;
    size_t end = count + edit_repeats(generator->random, LONG_CONTAINER);
    for (; count < end; count++) {
        jp_buffer_add_byte(out, ',');
        if (model.key.length > 0)
            jp_buffer_format(out, "\"k%zu\":", count);
        jp_value value = fuzz_value(generator, JP_TYPE_BIT(type), 0);
        out->failed |= value.type == JP_FAILED || !jp_json_write(out, value);
    }
}

// Drops a child, moves it to the end, repeats it, or adds others.
static void add_rearranged(jp_buffer *out, fuzz_generator *generator, jp_text container,
                           span chosen, jp_text donor) {
    enum {
        DROP,
        MOVE,
        REPEAT,
        EXTEND,
        GROW
    } how = fuzz_below(generator->random, GROW);
    how = fuzz_chance(generator->random, 5) ? GROW : how;
    jp_json_walk walk = jp_json_walk_into(container);
    jp_buffer_add_byte(out, walk.is_object ? '{' : '[');
    size_t count = 0;
    for (span next; jp_json_walk_next(&walk, &next.key, &next.value);)
        if (next.value.bytes != chosen.value.bytes || how >= REPEAT)
            add_child(out, &count, next);
    if (how == MOVE || how == REPEAT)
        add_child(out, &count, chosen);
    if (how == EXTEND)
        add_new_child(out, &count, generator, chosen, donor);
    if (how == GROW)
        add_many_like(out, count, generator, chosen);
    jp_buffer_add_byte(out, walk.is_object ? '}' : ']');
}

static void add_edited(jp_buffer *out, fuzz_generator *generator, jp_text value, jp_text donor) {
    fuzz_random *random = generator->random;
    span child = any_child(random, value);
    if (child.value.bytes && fuzz_chance(random, 70)) {
        add_rearranged(out, generator, value, child, donor);
    } else if (fuzz_chance(random, 8)) {
        size_t depth = fuzz_chance(random, 80) ? 1 : edit_repeats(random, JP_MAX_VALUE_DEPTH);
        jp_buffer_repeat(out, '[', depth);
        jp_buffer_add(out, value);
        jp_buffer_repeat(out, ']', depth);
    } else {
        add_new_value(out, generator, donor);
    }
}

bool edit_json(jp_buffer *out, fuzz_generator *generator, jp_text json, jp_text other) {
    if (!is_json(generator->arena, json)) {
        jp_value document = fuzz_document(generator);
        return document.type != JP_FAILED && jp_json_write(out, document);
    }
    jp_text old = any_span(generator->random, json).value;
    size_t start = (size_t)(old.bytes - json.bytes);
    jp_buffer_add(out, jp_text_part(json, 0, start));
    add_edited(out, generator, old, is_json(generator->arena, other) ? other : json);
    jp_buffer_add(out, jp_text_part(json, start + old.length, json.length));
    return true;
}
