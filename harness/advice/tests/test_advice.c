// Advice on generated queries, held against what evaluating them gives.
#include "engine/src/library/answer.h"
#include "fuzz/generate/generate.h"
#include "harness/advice/adviser.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#define CASES 6000

typedef struct {
    jp_arena arena;
    jp_edition edition;
    fuzz_case test;
    jp_answer answer;
    advice_list advice;
} specimen;

static void make_specimen(specimen *made, uint64_t number) {
    jp_arena_reset(&made->arena);
    made->edition = number % 3 ? JP_COMMUNITY : JP_CLASSIC;
    fuzz_random random = fuzz_random_seeded(7, number);
    fuzz_generator generator = fuzz_generator_for(&random, &made->arena, made->edition);
    assert_true(fuzz_make_case(&generator, &made->test));
    jp_ask(&(jp_question){made->test.expression, made->test.given, .edition = made->edition},
           &made->arena, NULL, &made->answer);
    made->advice =
        advise(made->test.expression, (advice_setting){.edition = made->edition}, &made->arena);
}

static void expect(bool holds, const specimen *made, const char *what) {
    if (!holds)
        fail_msg("%s: %.*s on %.*s", what, (int)made->test.expression.length,
                 made->test.expression.bytes, (int)made->test.given.length, made->test.given.bytes);
}

// Errors and warnings about types are only as right as this.
static void a_result_has_one_of_the_types_foreseen(void **state) {
    (void)state;
    specimen made = {0};
    size_t narrowed = 0;
    for (uint64_t number = 0; number < CASES; number++) {
        make_specimen(&made, number);
        jp_program program;
        if (made.answer.error.kind != JMESPATH_OK)
            continue;
        assert_true(
            jp_compile(&made.arena, made.test.expression, made.edition, NULL, &program, NULL));
        adviser self = {made.test.expression, made.edition, &made.arena, .root = program.root};
        prospect foreseen = check_tree(&self);
        jp_value result = made.answer.result;
        expect(foreseen.types & JP_TYPE_BIT(result.type), &made, "the type");
        for (uint32_t i = 0; result.type == JP_ARRAY && i < result.length; i++)
            expect(foreseen.elements & JP_TYPE_BIT(result.as.items[i].type), &made, "an element");
        narrowed += foreseen.types != JP_ANY_JSON;
    }
    assert_true(narrowed > CASES / 5);
    jp_arena_free(&made.arena);
}

static void an_error_that_needs_no_document_is_foreseen(void **state) {
    (void)state;
    const unsigned plain = JP_ERROR_BIT(JMESPATH_ERROR_SYNTAX) |
                           JP_ERROR_BIT(JMESPATH_ERROR_INVALID_ARITY) |
                           JP_ERROR_BIT(JMESPATH_ERROR_UNKNOWN_FUNCTION) |
                           JP_ERROR_BIT(JMESPATH_ERROR_UNDEFINED_VARIABLE);
    specimen made = {0};
    size_t errors = 0;
    for (uint64_t number = 0; number < CASES; number++) {
        make_specimen(&made, number);
        jp_text text = made.test.expression;
        bool is_legacy = !jp_text_equal(text, advice_without_legacy_literals(text, &made.arena));
        if ((JP_ERROR_BIT(made.answer.error.kind) & plain) && !is_legacy &&
            !strstr(made.answer.error.message, "merge()")) { // both are open points
            expect(made.advice.counts[ADVICE_ERROR] > 0, &made, "no error");
            errors++;
        }
    }
    assert_true(errors > CASES / 100);
    jp_arena_free(&made.arena);
}

static void mends_and_rewrites_parse(void **state) {
    (void)state;
    specimen made = {0};
    size_t mends = 0, rewritten = 0;
    for (uint64_t number = 0; number < CASES; number++) {
        make_specimen(&made, number);
        jp_program program;
        for (const advice *each = made.advice.first; each; each = each->next) {
            expect(each->position <= made.test.expression.length, &made, "the place");
            mends += each->mended.length > 0;
            expect(each->mended.length == 0 ||
                       jp_compile(&made.arena, each->mended, made.edition | JP_LEGACY_LITERALS,
                                  NULL, &program, NULL),
                   &made, each->message);
        }
        jp_text texts[ADVICE_MOST_REWRITES];
        size_t count = number % 8 ? 0 : advice_rewrites(made.test.expression, &made.arena, texts);
        for (size_t i = 0; i < count; i++)
            expect(jp_compile(&made.arena, texts[i], JP_COMMUNITY, NULL, &program, NULL), &made,
                   texts[i].bytes);
        rewritten += count;
    }
    assert_true(mends > CASES / 100 && rewritten > CASES / 100);
    jp_arena_free(&made.arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_result_has_one_of_the_types_foreseen),
        cmocka_unit_test(an_error_that_needs_no_document_is_foreseen),
        cmocka_unit_test(mends_and_rewrites_parse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
