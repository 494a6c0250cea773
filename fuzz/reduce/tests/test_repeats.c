#include "fuzz/reduce/repeats.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define VALUE ((fuzz_symptom){.kind = FUZZ_GAVE_VALUE})
#define REFUSAL ((fuzz_symptom){.kind = FUZZ_GAVE_ERROR, .error = JMESPATH_ERROR_SYNTAX})
#define CRASH(words) ((fuzz_symptom){.kind = FUZZ_CRASHED, .wording = (words)})

#define NO_JSON(words)                                                                             \
    ((fuzz_symptom){.kind = FUZZ_GAVE_VALUE, .is_invalid = true, .wording = (words)})

static bool repeats(const char *one, fuzz_symptom its, const char *head, fuzz_symptom heads) {
    jp_arena arena = {0};
    fuzz_candidate reduced[] = {{.symptom = its}, {.symptom = heads}};
    fuzz_case cases[2];
    fuzz_cause causes[2];
    for (size_t i = 0; i < 2; i++) {
        cases[i] = (fuzz_case){jp_text_of(i == 0 ? one : head), JP_TEXT("{\"a\":8,\"b\":2}")};
        assert_true(fuzz_profile_case(cases[i], JP_COMMUNITY, reduced[i].symptom, &arena,
                                      &reduced[i].profile));
        causes[i] = fuzz_cause_of(&reduced[i]);
    }
    bool is_repeat = fuzz_builds_on(&causes[0], cases[0], &causes[1], cases[1]) ||
                     fuzz_repeats(&causes[0], cases[0], &causes[1], cases[1]);
    jp_arena_free(&arena);
    return is_repeat;
}

static void an_inherited_member_is_one_fault_in_any_function(void **state) {
    (void)state;
    assert_true(repeats("sum(valueOf)", CRASH(1), "trim(toString)", CRASH(2)));
    assert_false(repeats("sum(z)", CRASH(1), "trim(toString)", CRASH(2)));
    assert_false(repeats("sum(valueOf)", CRASH(1), "valueOf", VALUE));
    assert_false(repeats("{__proto__: @}", VALUE, "valueOf", VALUE));
}

static void a_wrong_grouping_is_one_fault_in_any_crash(void **state) {
    (void)state;
    assert_true(repeats("a / b * `0`", CRASH(1), "a // b * `0`", CRASH(2)));
    assert_false(repeats("a / b * `0`", CRASH(1), "a / b * a", VALUE));
    assert_false(repeats("a / b", CRASH(1), "a // b", CRASH(2)));
}

static void what_follows_an_unended_token_is_no_other_fault(void **state) {
    (void)state;
    assert_true(repeats("'\\\\'@'", VALUE, "'\\\\'", REFUSAL));
    assert_false(repeats("'a'@'", VALUE, "'\\\\'", REFUSAL));
    assert_false(repeats("a b", VALUE, "a", REFUSAL));
}

static void a_crash_is_reached_through_siblings_too(void **state) {
    (void)state;
    assert_true(repeats("min(a b)", CRASH(1), "max(a)", CRASH(1)));
    assert_false(repeats("min(a b)", CRASH(2), "max(a)", CRASH(1)));
    assert_false(repeats("sum(a b)", CRASH(1), "max(a)", CRASH(1)));
    assert_true(repeats("[a a % `0`]", NO_JSON(1), "a / `0`", NO_JSON(2)));
    assert_true(repeats("a / b * `0`", NO_JSON(1), "a / `0`", NO_JSON(2)));
    assert_false(repeats("a#", CRASH(1), "let $a in @", CRASH(1)));
    assert_false(repeats("[a a < `0`]", NO_JSON(1), "a / `0`", NO_JSON(2)));
}

static void output_that_is_no_json_repeats_nothing_milder(void **state) {
    (void)state;
    assert_true(repeats("merge(@, a)", NO_JSON(1), "merge(@, z)", CRASH(2)));
    assert_false(repeats("merge(@, a)", NO_JSON(1), "merge(@, z)", VALUE));
    assert_false(repeats("merge(@, a)", CRASH(2), "merge(@, z)", NO_JSON(1)));
}

static void a_corner_crashes_in_words_of_its_arguments(void **state) {
    (void)state;
    assert_true(repeats("contains('', a)", CRASH(1), "contains('', @)", CRASH(2)));
    assert_false(repeats("abs(a)", CRASH(1), "abs(b)", CRASH(2)));
}

static void a_function_is_as_faulty_after_other_steps(void **state) {
    (void)state;
    assert_true(repeats("*.abs(@)", VALUE, "abs(a)", VALUE));
    assert_false(repeats("*.ceil(@)", VALUE, "abs(a)", VALUE));
}

static void a_misread_variable_is_one_fault_in_any_brackets(void **state) {
    (void)state;
    assert_true(repeats("{a: $0}", VALUE, "[$0]", VALUE));
    assert_true(repeats("[a.let $a = b in c]", VALUE, "a.let $a = b in c", VALUE));
    assert_false(repeats("{a: b a: c}", VALUE, "[b a]", VALUE));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_inherited_member_is_one_fault_in_any_function),
        cmocka_unit_test(a_wrong_grouping_is_one_fault_in_any_crash),
        cmocka_unit_test(what_follows_an_unended_token_is_no_other_fault),
        cmocka_unit_test(a_crash_is_reached_through_siblings_too),
        cmocka_unit_test(output_that_is_no_json_repeats_nothing_milder),
        cmocka_unit_test(a_corner_crashes_in_words_of_its_arguments),
        cmocka_unit_test(a_function_is_as_faulty_after_other_steps),
        cmocka_unit_test(a_misread_variable_is_one_fault_in_any_brackets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
