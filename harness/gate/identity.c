#include "harness/gate/identity.h"

#include "engine/src/values/json.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t digest_string(uint64_t digest, jp_text spelled) {
    jp_arena arena = {0};
    jp_text content = jp_text_part(spelled, 1, spelled.length - 1);
    jp_value value;
    jmespath_error error;
    if (memchr(content.bytes, '\\', content.length) &&
        jp_json_read(&arena, spelled, NULL, &value, &error))
        content = jp_string_text(value);
    digest = text_digest(digest, content);
    jp_arena_free(&arena);
    return digest;
}

// Strings count by their content, since tools that rewrite a suite each escape differently.
// Numbers count as spelled: to many subjects 1 and 1.0 are different questions.
static uint64_t digest_json(uint64_t digest, jp_text minified) {
    size_t start = 0;
    for (size_t at = 0; at < minified.length; at++) {
        if (minified.bytes[at] != '"')
            continue;
        digest = text_digest(digest, jp_text_part(minified, start, at));
        start = at++;
        while (minified.bytes[at] != '"')
            at += minified.bytes[at] == '\\' ? 2 : 1;
        digest = digest_string(digest, jp_text_part(minified, start, at + 1));
        start = at + 1;
    }
    return text_digest(digest, jp_text_part(minified, start, minified.length));
}

case_key identity_of_case(const suite_case *test) {
    uint64_t digest = digest_json(text_digest(0, test->expression), test->given);
    const char *error = test->error == JMESPATH_OK ? "" : jmespath_error_name(test->error);
    digest = digest_json(text_digest(digest, jp_text_of(error)), test->result);
    case_key key;
    snprintf(key.digits, sizeof key.digits, "%016" PRIx64, digest);
    return key;
}

static uint64_t digest_word(uint64_t digest, uint64_t word) {
    char bytes[sizeof word];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (char)(word >> (8 * i));
    return text_digest(digest, (jp_text){bytes, sizeof bytes});
}

static uint64_t digest_number(jp_value number) {
    double real = jp_number_real(number) + 0.0; // which turns -0 into 0
    uint64_t bits = 0;
    memcpy(&bits, &real, sizeof bits);
    return digest_word(text_digest(0, JP_TEXT("number")), bits);
}

// The reader bounds the depth.
static uint64_t digest_value(jp_value value) {
    uint64_t kind = text_digest(0, jp_text_of(jp_type_name(value.type)));
    uint64_t sum = 0;
    switch (value.type) {
    case JP_NUMBER:
        return digest_number(value);
    case JP_STRING:
        return text_digest(kind, jp_string_text(value));
    case JP_ARRAY:
        for (size_t i = 0; i < value.length; i++)
            sum += digest_value(value.as.items[i]);
        return digest_word(kind, sum);
    case JP_OBJECT:
        for (size_t i = 0; i < value.length; i++)
            sum += text_digest(digest_value(value.as.object->values[i]), jp_object_key(value, i));
        return digest_word(kind, sum);
    default:
        return digest_word(kind, value.length);
    }
}

static uint64_t digest_answer(jp_text answer) {
    jp_arena arena = {0};
    jp_value value;
    jmespath_error error;
    uint64_t digest = jp_json_read(&arena, answer, NULL, &value, &error) ? digest_value(value)
                                                                         : text_digest(0, answer);
    jp_arena_free(&arena);
    return digest;
}

const char *identity_of_answer(const recorded_answer *answer, bool with_text, jp_arena *arena) {
    if (answer->json.length == 0)
        return answer->error;
    if (with_text && answer->json.length <= IDENTITY_LONGEST_ANSWER)
        return jp_arena_copy(arena, answer->json).bytes;
    char digest[18];
    snprintf(digest, sizeof digest, "#%016" PRIx64, digest_answer(answer->json));
    return jp_arena_copy(arena, jp_text_of(digest)).bytes;
}

static uint64_t digest_stored(const char *stored) {
    return stored[0] == '#' ? strtoull(stored + 1, NULL, 16) : digest_answer(jp_text_of(stored));
}

bool identity_same_answer(const char *a, const char *b) {
    if (!a || !b)
        return a == b;
    return strcmp(a, b) == 0 || digest_stored(a) == digest_stored(b);
}
