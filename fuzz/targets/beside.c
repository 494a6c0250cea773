// A case, put to somebody's C implementation. The answer must be one that the reference permits.
#include "fuzz/targets/beside.h"

#include "engine/src/values/json.h"
#include "fuzz/targets/target.h"

static jp_edition edition(void) {
    const char *name = getenv("JPCHECK_SPEC");
    bool is_classic = name && strcmp(name, "classic") == 0;
    REQUIRE(!name || is_classic || strcmp(name, "community") == 0,
            "JPCHECK_SPEC is '%s', and must be community or classic", name);
    return is_classic ? JP_CLASSIC : JP_COMMUNITY;
}

static bool fits_a_string(jp_text text) {
    return jp_utf8_check(text) == JP_NOT_FOUND && !memchr(text.bytes, '\0', text.length);
}

static jp_claim claim_of(const char *result, const char *error) {
    if (result)
        return (jp_claim){0, jp_text_of(result)};
    if (strcmp(error, "unknown") == 0)
        return (jp_claim){.errors = JP_ANY_ERROR};
    jmespath_error_kind kind = jp_error_kind_named(jp_text_of(error));
    REQUIRE(kind != JMESPATH_OK, "the subject named an error kind that does not exist: %s", error);
    return (jp_claim){.errors = JP_ERROR_BIT(kind)};
}

static void put_to_subject(jp_arena *arena, const jp_question *question) {
    jp_value document;
    jp_answer due;
    if (!jp_json_read(arena, question->given, NULL, &document, &due.error))
        return;
    jp_ask(question, arena, NULL, &due);
    if (due.error.kind == JMESPATH_ERROR_LIMIT)
        return;

    const char *error = NULL;
    char *result = jpcheck_subject_search(jp_arena_copy(arena, question->expression).bytes,
                                          jp_arena_copy(arena, question->given).bytes, &error);
    jp_text expected =
        due.error.kind == JMESPATH_OK ? due.json : jp_text_of(jmespath_error_name(due.error.kind));
    if (result || error)
        REQUIRE(jp_permits(question, claim_of(result, error), NULL) != JP_FORBIDDEN,
                "the subject's answer is wrong\n  expression %.*s\n  given      %.*s\n"
                "  expected   %.*s\n  actual     %s",
                SHOWN(question->expression), SHOWN(question->given), SHOWN(expected),
                result ? result : error);
    free(result);
}

static void check(jp_text input) {
    mutate_case fields = mutate_case_split(input);
    if (!fits_a_string(fields.expression) || !fits_a_string(fields.given))
        return;
    jp_arena arena = {0};
    put_to_subject(&arena,
                   &(jp_question){fields.expression, fields.given, edition(), TARGET_BUDGET});
    jp_arena_free(&arena);
}

const fuzz_target target = {check, MUTATE_CASE, NULL};
