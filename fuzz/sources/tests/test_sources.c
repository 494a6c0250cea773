#include "engine/src/values/json.h"
#include "fuzz/reduce/reduce.h"
#include "fuzz/sources/source.h"
#include "fuzz/sources/twin.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#define NODE(kind, ...) (&(twin_tree){TWIN_##kind, {0}, {__VA_ARGS__}})
#define STEP(kind, text, from) (&(twin_tree){TWIN_##kind, JP_TEXT(text), {from}})

static const twin_tree here = {.kind = TWIN_CURRENT};
static const fuzz_order community = {.seed = 5, .edition = JP_COMMUNITY, .focus = FUZZ_NO_FOCUS};

static void check_text(void (*write)(jp_buffer *, const twin_tree *), const twin_tree *tree,
                       const char *expected) {
    jp_buffer text = {0};
    write(&text, tree);
    char *written = jp_buffer_release(&text);
    assert_string_equal(written, expected);
    free(written);
}

static void writes_only_the_parentheses_that_are_due(void **state) {
    (void)state;
    const twin_tree *a = STEP(FIELD, "a", &here);
    const twin_tree *pipe = NODE(PIPE, a, a);
    const twin_tree *ternary = NODE(TERNARY, a, a, a);
    const struct {
        const twin_tree *tree;
        const char *text;
    } cases[] = {
        {NODE(PIPE, ternary, ternary), "a ? a : a | a ? a : a"},
        {NODE(TERNARY, pipe, pipe, pipe), "(a | a) ? a | a : (a | a)"},
        {NODE(TERNARY, ternary, ternary, ternary), "(a ? a : a) ? a ? a : a : a ? a : a"},
        {NODE(OR, NODE(AND, a, a), NODE(AND, a, NODE(OR, a, a))), "a && a || a && (a || a)"},
        {NODE(NOT, NODE(NOT, STEP(INDEX, "0", a))), "!!a[0]"},
        // The rest would be open points without their parentheses.
        {NODE(NOT, STEP(FIELD, "b", a)), "!(a.b)"},
        {NODE(EQUAL, NODE(NOT, a), NODE(NOT, a)), "(!a) == !a"},
        {NODE(EQUAL, NODE(UNEQUAL, a, a), a), "(a != a) == a"},
    };
    for (size_t i = 0; i < FUZZ_COUNT(cases); i++)
        check_text(twin_write_jmespath, cases[i].tree, cases[i].text);
}

static void a_chain_of_ternaries_is_one_conditional_in_jq(void **state) {
    (void)state;
    const twin_tree *a = STEP(FIELD, "a", &here);
    const twin_tree *b = STEP(FIELD, "b", &here);
    check_text(twin_write_jq, NODE(TERNARY, a, b, NODE(TERNARY, b, a, &here)),
               "(if a | truthy then b elif b | truthy then a else . end)");
}

// jq's answer is taken to be the only one, and a law must hold of the reference.
static void check_trial(const fuzz_trial *trial) {
    if (trial->frame.law) {
        assert_int_not_equal(law_try_reference(trial->instance, (jp_budget){0}), LAW_BROKEN);
        return;
    }
    jp_question question = {trial->expressions[0], trial->profile.test.given,
                            .edition = trial->profile.edition};
    jp_arena arena = {0};
    jp_answer answer;
    jp_ask(&question, &arena, NULL, &answer);
    if (answer.error.kind != JMESPATH_OK || jp_rests_on_open_point(&question, NULL))
        fail_msg("%s on %s", question.expression.bytes, question.given.bytes);
    jp_arena_free(&arena);
}

static void cases_for_jq_have_a_result_and_no_open_point(void **state) {
    (void)state;
    jp_arena arena = {0};
    for (uint64_t number = 0; number < 8000; number++) {
        fuzz_order order = community;
        order.edition = number < 6000 ? JP_COMMUNITY : JP_CLASSIC;
        fuzz_trial trial;
        assert_int_equal(fuzz_jq_source.make(&order, number, &arena, &trial), FUZZ_MADE);
        check_trial(&trial);
        jp_arena_reset(&arena);
    }
    jp_arena_free(&arena);
}

// Returns how many of the first reduction's candidates stand for a trial.
static size_t check_candidates(const fuzz_source *source, uint64_t number, size_t limit) {
    jp_arena roomy = {0};
    fuzz_trial trial;
    assert_int_equal(source->make(&community, number, &roomy, &trial), FUZZ_MADE);
    fuzz_reduction *reduction = fuzz_reduction_new(
        trial.profile.test, (fuzz_symptom){.kind = FUZZ_GAVE_VALUE}, JP_COMMUNITY, 0);
    size_t posed = 0;
    fuzz_candidate *candidates;
    for (size_t count; (count = fuzz_reduction_propose(reduction, &candidates)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            jp_arena arena = {.limit = limit};
            fuzz_trial simpler = {candidates[i].profile, .frame = trial.frame};
            if (source->pose(&community, &arena, &simpler)) {
                check_trial(&simpler);
                posed++;
            }
            jp_arena_free(&arena);
        }
    }
    fuzz_reduction_free(reduction);
    jp_arena_free(&roomy);
    return posed;
}

static const fuzz_source *const sources[] = {&fuzz_laws_source, &fuzz_jq_source};

// Or reduction could turn a true finding into a false one.
static void simpler_trials_are_still_valid(void **state) {
    (void)state;
    for (size_t i = 0; i < FUZZ_COUNT(sources); i++) {
        size_t seen = 0;
        for (uint64_t number = 0; number < 400; number += 8)
            seen += check_candidates(sources[i], number, 0);
        assert_true(seen > 1000);
    }
}

static void an_exhausted_arena_only_leaves_candidates_out(void **state) {
    (void)state;
    for (size_t i = 0; i < FUZZ_COUNT(sources); i++) {
        fuzz_trial trial;
        jp_arena full = {.limit = 1};
        assert_int_equal(sources[i]->make(&community, 0, &full, &trial), FUZZ_NO_MEMORY);
        jp_arena_free(&full);
        for (size_t limit = 1; limit < 4000; limit += 131)
            check_candidates(sources[i], 0, limit);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_only_the_parentheses_that_are_due),
        cmocka_unit_test(a_chain_of_ternaries_is_one_conditional_in_jq),
        cmocka_unit_test(cases_for_jq_have_a_result_and_no_open_point),
        cmocka_unit_test(simpler_trials_are_still_valid),
        cmocka_unit_test(an_exhausted_arena_only_leaves_candidates_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
