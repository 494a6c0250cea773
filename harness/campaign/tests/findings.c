#include "harness/campaign/triage.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include <cmocka.h>

static finding_list *new_list(void) {
    finding_list *list = calloc(1, sizeof *list);
    static const search_plan plan = {.source = &fuzz_random_source};
    list->plan = &plan;
    list->order.edition = JP_COMMUNITY;
    return list;
}

static void a_full_list_takes_no_new_cause(void **state) {
    (void)state;
    finding_list *list = new_list();
    for (int i = 0; i < FINDINGS_MAX; i++) {
        char key[16];
        snprintf(key, sizeof key, "cause %d", i);
        assert_non_null(findings_with_key(list, key, false));
    }
    assert_null(findings_with_key(list, "one more", false));
    assert_ptr_equal(findings_with_key(list, "cause 7", false), list->items[7]);
    assert_int_equal(list->count, FINDINGS_MAX);
    findings_free(list);
    free(list);
}

static fuzz_candidate candidate_of(const char *expression, fuzz_symptom symptom, jp_arena *arena) {
    fuzz_candidate made = {.symptom = symptom};
    assert_true(fuzz_profile_case((fuzz_case){jp_text_of(expression), JP_TEXT("{}")}, JP_COMMUNITY,
                                  symptom, arena, &made.profile));
    return made;
}

static finding *add(finding_list *list, const fuzz_candidate *reduced) {
    fuzz_case test = reduced->profile.test;
    return findings_add(list, &(failure){.test = test}, (reduced_failure){reduced, test, NULL});
}

// Its one finding has failed every case that it fitted.
static finding_list *list_knowing(const fuzz_candidate *reduced) {
    finding_list *list = new_list();
    list->order.edition = reduced->profile.edition;
    finding *known = add(list, reduced);
    known->fitted = known->failed = 100;
    return list;
}

static void a_known_wrong_value_does_not_hold_up_a_refusal(void **state) {
    (void)state;
    const fuzz_symptom wrong = {.kind = FUZZ_GAVE_VALUE};
    const fuzz_symptom refusal = {.kind = FUZZ_GAVE_ERROR, .error = JMESPATH_ERROR_SYNTAX};
    jp_arena arena = {0};
    fuzz_candidate ordering = candidate_of("@ < @", wrong, &arena);
    finding_list *list = list_knowing(&ordering);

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

static void a_known_refusal_takes_in_one_that_was_never_evaluated(void **state) {
    (void)state;
    const fuzz_symptom refusal = {.kind = FUZZ_GAVE_ERROR, .error = JMESPATH_ERROR_SYNTAX};
    jp_arena arena = {0};
    fuzz_candidate plain = candidate_of("{a: @ && @}", refusal, &arena);
    finding_list *list = list_knowing(&plain);

    fuzz_candidate best = candidate_of("{a: abs(@), b: @ && @}", refusal, &arena);
    assert_false(triage_bars(list, &best, &plain));
    findings_free(list);
    free(list);
    jp_arena_free(&arena);
}

static void a_known_rule_takes_in_its_special_case(void **state) {
    (void)state;
    jp_arena arena = {0};
    fuzz_candidate plain = {.symptom = {.kind = FUZZ_GAVE_VALUE}};
    fuzz_candidate special = plain;
    assert_true(fuzz_profile_case((fuzz_case){JP_TEXT("[:]"), JP_TEXT("{}")}, JP_CLASSIC,
                                  plain.symptom, &arena, &plain.profile));
    assert_true(fuzz_profile_case((fuzz_case){JP_TEXT("[:]"), JP_TEXT("\"\"")}, JP_CLASSIC,
                                  special.symptom, &arena, &special.profile));
    finding_list *list = list_knowing(&plain);
    assert_false(triage_bars(list, &special, &plain));
    findings_free(list);
    free(list);
    jp_arena_free(&arena);
}

static finding *add_crash(finding_list *list, const char *expression, const char *message,
                          reply_detail detail) {
    subject_reply reply = {.kind = REPLY_CRASH, .text = jp_text_of(message), .detail = detail};
    jp_arena arena = {0};
    fuzz_candidate reduced =
        candidate_of(expression, example_symptom(VERDICT_CRASH, &reply), &arena);
    finding *item = add(list, &reduced);
    jp_arena_free(&arena);
    return item;
}

static void crashes_of_several_operations_are_grouped_by_their_message(void **state) {
    (void)state;
    finding_list *list = new_list();
    finding *first = add_crash(list, "[@][?keys(@)]", "no element 3", REPLY_CAUGHT);
    // Baselines hold the key.
    assert_string_equal(first->cause.key, "crash 80a48c2f of several operations; crash 80a48c2f");
    assert_ptr_equal(add_crash(list, "{a: @}.keys(a)", "no element 'a'", REPLY_CAUGHT), first);
    assert_ptr_not_equal(add_crash(list, "{a: @}.keys(a)", "no member", REPLY_CAUGHT), first);
    // One operation names its own cause, and what a dying process prints may be about anything.
    assert_string_equal(add_crash(list, "keys(@)", "no element 3", REPLY_CAUGHT)->cause.key,
                        "keys.value in keys fails; crash 80a48c2f");
    assert_string_equal(add_crash(list, "{a: @}.keys(a)", "no element 3", REPLY_DIED)->cause.key,
                        "hash then call; crash 00000000");
    findings_free(list);
    free(list);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_list_takes_no_new_cause),
        cmocka_unit_test(a_known_wrong_value_does_not_hold_up_a_refusal),
        cmocka_unit_test(a_known_refusal_takes_in_one_that_was_never_evaluated),
        cmocka_unit_test(a_known_rule_takes_in_its_special_case),
        cmocka_unit_test(crashes_of_several_operations_are_grouped_by_their_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
