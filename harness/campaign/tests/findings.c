#include "harness/campaign/triage.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include <cmocka.h>

static void a_full_list_takes_no_new_cause(void **state) {
    (void)state;
    finding_list *list = calloc(1, sizeof *list);
    for (int i = 0; i < FINDINGS_MAX; i++) {
        char key[16];
        snprintf(key, sizeof key, "cause %d", i);
        assert_non_null(findings_with_key(list, key));
    }
    assert_null(findings_with_key(list, "one more"));
    assert_ptr_equal(findings_with_key(list, "cause 7"), list->items[7]);
    assert_int_equal(list->count, FINDINGS_MAX);
    findings_free(list);
    free(list);
}

static fuzz_candidate candidate_of(const char *expression, fuzz_symptom symptom, jp_arena *arena) {
    fuzz_candidate made = {.symptom = symptom};
    assert_true(fuzz_profile_case((fuzz_case){jp_text_of(expression), JP_TEXT("{}")}, 0, symptom,
                                  arena, &made.profile));
    return made;
}

static void a_known_wrong_value_does_not_hold_up_a_refusal(void **state) {
    (void)state;
    const fuzz_symptom wrong = {.kind = FUZZ_GAVE_VALUE};
    const fuzz_symptom refusal = {.kind = FUZZ_GAVE_ERROR, .error = JMESPATH_ERROR_SYNTAX};
    jp_arena arena = {0};
    finding_list *list = calloc(1, sizeof *list);
    fuzz_candidate ordering = candidate_of("@ < @", wrong, &arena);
    finding *known = findings_add(list, &ordering, 0, 0);
    known->fitted = known->failed = 100;

    fuzz_candidate best = candidate_of("[*].type(@ < @)", wrong, &arena);
    fuzz_candidate next = candidate_of("type(@ < @)", wrong, &arena);
    assert_true(triage_bars(list, &best, &next));
    best = candidate_of("[*].type(@ < @)", refusal, &arena);
    next = candidate_of("type(@ < @)", refusal, &arena);
    assert_false(triage_bars(list, &best, &next));
    findings_free(list);
    free(list);
    jp_arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_list_takes_no_new_cause),
        cmocka_unit_test(a_known_wrong_value_does_not_hold_up_a_refusal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
