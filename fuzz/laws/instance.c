// Making the cases of a law.
#include "engine/src/values/json.h"
#include "fuzz/laws/operands.h"

// The laws' own variable, which must not capture one of an operand's.
#define LAW_VARIABLE "$law"

static int64_t small_integer(fuzz_random *random, int reach) {
    return (int64_t)fuzz_below(random, 2 * (size_t)reach + 1) - reach;
}

static jp_slice any_slice(fuzz_random *random) {
    jp_slice slice;
    slice.has_start = fuzz_chance(random, 60);
    slice.start = small_integer(random, 6);
    slice.has_stop = fuzz_chance(random, 60);
    slice.stop = small_integer(random, 6);
    slice.step = small_integer(random, 3);
    slice.has_step = slice.step != 0;
    return slice;
}

static bool add_case(law_operands *operands, const char *pattern) {
    jp_buffer text = {0};
    bool made = true;
    for (; made && *pattern; pattern++) {
        if (*pattern == '#')
            made = law_add_operand(&text, operands, *++pattern);
        else
            jp_buffer_add_byte(&text, *pattern);
    }
    jp_text kept = jp_arena_copy(operands->generator->arena, jp_buffer_text(&text));
    made = made && !text.failed && kept.bytes;
    jp_buffer_free(&text);
    operands->instance->expressions[operands->instance->count++] = kept;
    return made;
}

static bool add_cases(law_operands *operands) {
    const law *which = operands->instance->law;
    if (which->guard && !add_case(operands, which->guard))
        return false;
    for (size_t i = 0; i < FUZZ_COUNT(which->cases) && which->cases[i]; i++)
        if (!add_case(operands, which->cases[i]))
            return false;
    memcpy(operands->instance->operands, operands->trees, sizeof operands->trees);
    return true;
}

bool law_make(const law *which, fuzz_generator *generator, jp_text given, jp_text expression,
              law_instance *instance) {
    *instance = (law_instance){.law = which, .edition = generator->edition, .given = given};
    instance->index = small_integer(generator->random, 4);
    instance->slice = any_slice(generator->random);

    law_operands operands = {.generator = generator, .instance = instance};
    jmespath_error error;
    if (!law_is_in_edition(which, generator->edition) ||
        !jp_json_read(generator->arena, given, NULL, &operands.document, &error))
        return false;
    if (expression.bytes && (jp_text_find(expression, JP_TEXT(LAW_VARIABLE)) != JP_NOT_FOUND ||
                             !jp_compile(generator->arena, expression, instance->edition, NULL,
                                         &operands.whole, &error)))
        return false;
    return add_cases(&operands);
}

bool law_remake(fuzz_generator *generator, law_instance *instance) {
    law_operands operands = {.generator = generator, .instance = instance};
    memcpy(operands.trees, instance->operands, sizeof operands.trees);
    instance->count = 0;
    jmespath_error error;
    return jp_json_read(generator->arena, instance->given, NULL, &operands.document, &error) &&
           add_cases(&operands);
}

bool law_make_any(fuzz_generator *generator, law_instance *instance) {
    const law *which = law_choose(generator);
    jp_value document = fuzz_document(generator);
    jp_buffer json = {0};
    bool written = document.type != JP_FAILED && jp_json_write(&json, document);
    jp_text given = jp_arena_copy(generator->arena, jp_buffer_text(&json));
    jp_buffer_free(&json);
    return written && given.bytes && law_make(which, generator, given, (jp_text){0}, instance);
}

jp_question law_question(const law_instance *instance, size_t index) {
    return (jp_question){.expression = instance->expressions[index],
                         .given = instance->given,
                         .edition = instance->edition};
}

uint32_t law_features(const law_instance *instance) {
    uint32_t features = 0;
    jp_arena arena = {0};
    for (size_t i = 0; i < instance->count; i++) {
        jp_question question = law_question(instance, i);
        jp_trace trace = {0};
        jp_answer answer;
        jp_ask(&question, &arena, &trace, &answer);
        jp_arena_reset(&arena);
        features |= trace.features;
    }
    jp_arena_free(&arena);
    return features;
}
