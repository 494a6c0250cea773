#include "fuzz/mutate/mutate.h"

#include "engine/src/conformance/permitted.h"
#include "engine/src/values/json.h"
#include "fuzz/mutate/edits.h"

#include <stdio.h>
#include <stdlib.h>

#define MAX_MEMORY ((size_t)8 << 20)
#define MAX_ATTEMPTS 4
#define CLAIM_BUDGET ((jp_budget){2000, (size_t)1 << 16})

// Takes what stands before the first tab off `rest`, whose bytes are NULL once it is used up.
static jp_text take_field(jp_text *rest) {
    jp_text field = *rest;
    const char *tab = field.length > 0 ? memchr(field.bytes, '\t', field.length) : NULL;
    *rest = (jp_text){0};
    if (tab) {
        *rest = jp_text_part(field, (size_t)(tab - field.bytes) + 1, field.length);
        field.length = (size_t)(tab - field.bytes);
    }
    return field;
}

mutate_case mutate_case_split(jp_text input) {
    mutate_case fields;
    fields.expression = take_field(&input);
    fields.given = input.bytes ? take_field(&input) : JP_TEXT("null");
    fields.claim = input;
    return fields;
}

mutate_format mutate_format_chosen(mutate_format usual) {
    static const char *const names[MUTATE_FORMAT_COUNT] = {"off", "expression", "case", "json"};
    const char *name = getenv("JPCHECK_MUTATOR");
    if (!name)
        return usual;
    for (size_t i = 0; i < MUTATE_FORMAT_COUNT; i++)
        if (strcmp(name, names[i]) == 0)
            return (mutate_format)i;
    fprintf(stderr, "JPCHECK_MUTATOR is '%s', and must be off, expression, case or json\n", name);
    exit(2);
}

static bool add_new_case(jp_buffer *out, fuzz_generator *generator, bool with_document) {
    fuzz_case made;
    if (!fuzz_make_case(generator, &made))
        return false;
    for (size_t i = 0; i < made.expression.length; i++) {
        char byte = made.expression.bytes[i];
        jp_buffer_add_byte(out, (char)(with_document && byte == '\t' ? ' ' : byte));
    }
    if (with_document) {
        jp_buffer_add_byte(out, '\t');
        jp_buffer_add(out, made.given);
    }
    return true;
}

// A claim that is close to the reference's answer, as one that takes another side would be.
static bool add_claim(jp_buffer *out, fuzz_generator *generator, mutate_case old) {
    jp_question question = {old.expression, old.given, generator->edition, CLAIM_BUDGET};
    jp_arena arena = {0};
    jp_answer answer;
    jp_ask(&question, &arena, NULL, &answer);
    jp_buffer_add_byte(out, '\t');
    bool made =
        answer.error.kind == JMESPATH_OK && edit_json(out, generator, answer.json, old.given);
    jp_arena_free(&arena);
    return made;
}

static bool edit_case(jp_buffer *out, fuzz_generator *generator, jp_text input, jp_text other) {
    mutate_case old = mutate_case_split(input), donor = mutate_case_split(other);
    jp_value document;
    jmespath_error error;
    uint32_t choice = fuzz_below(generator->random, 100);
    if (choice < 20 || !jp_json_read(generator->arena, old.given, NULL, &document, &error))
        return add_new_case(out, generator, true);

    if (choice >= 75)
        jp_buffer_add(out, old.expression);
    else if (!edit_expression(out, generator, old.expression, donor.expression, document))
        return false;
    jp_buffer_add_byte(out, '\t');
    if (choice >= 75 && choice < 95)
        return edit_json(out, generator, old.given, donor.given);
    jp_buffer_add(out, old.given);
    return choice < 95 || add_claim(out, generator, old);
}

static bool edit(jp_buffer *out, fuzz_generator *generator, mutate_format format, jp_text input,
                 jp_text other) {
    if (format == MUTATE_JSON)
        return edit_json(out, generator, input, other);
    if (format == MUTATE_CASE)
        return edit_case(out, generator, input, other);
    if (fuzz_chance(generator->random, 10))
        return add_new_case(out, generator, false);
    jp_value document = fuzz_document(generator);
    return document.type != JP_FAILED && edit_expression(out, generator, input, other, document);
}

bool mutate(mutate_format format, jp_text input, jp_text other, uint64_t seed, size_t most,
            jp_buffer *out) {
    input = input.length > 0 ? input : JP_TEXT("");
    other = other.length > 0 ? other : JP_TEXT("");
    fuzz_random random = fuzz_random_seeded(seed, 0);
    jp_arena arena = {.limit = MAX_MEMORY};
    bool made = false;
    for (int attempt = 0; format != MUTATE_OFF && !made && attempt < MAX_ATTEMPTS; attempt++) {
        jp_edition edition = fuzz_chance(&random, 15) ? JP_CLASSIC : JP_COMMUNITY;
        fuzz_generator generator = fuzz_generator_for(&random, &arena, edition);
        if (edition == 0 && fuzz_chance(&random, 30))
            generator.focus = JP_FEATURE_TERNARY;
        out->length = 0;
        out->failed = false;
        made = edit(out, &generator, format, input, other) && !out->failed && out->length > 0 &&
               out->length <= most && !jp_text_equal(jp_buffer_text(out), input);
        jp_arena_free(&arena);
    }
    return made;
}
