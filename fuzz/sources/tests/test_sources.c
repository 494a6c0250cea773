#include "engine/src/values/json.h"
#include "engine/support/digest.h"
#include "fuzz/reduce/reduce.h"
#include "fuzz/sources/source.h"
#include "fuzz/sources/twin.h"

#include <inttypes.h>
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

static uint64_t add_trials(uint64_t digest, const fuzz_source *source, fuzz_order order,
                           uint64_t count) {
    jp_arena arena = {0};
    for (uint64_t number = 0; number < count; number++) {
        fuzz_trial trial = {0};
        bool is_made = source->make(&order, number, &arena, &trial) == FUZZ_MADE;
        digest = text_digest(digest, is_made ? trial.profile.test.given : JP_TEXT("none"));
        for (size_t i = 0; is_made && i < trial.count; i++)
            digest = text_digest(digest, trial.expressions[i]);
        jp_arena_reset(&arena);
    }
    jp_arena_free(&arena);
    return digest;
}

// Baselines know cases by number. Whoever changes a case raises FUZZ_CASES_VERSION, unless no
// release has had its present value, and puts the new digest here. One that differs between
// compilers or machines is a fault of the generator.
static void the_cases_are_those_of_their_version(void **state) {
    (void)state;
    static const uint64_t digests[FUZZ_CASES_VERSION + 1] = {[1] = 0xf2c9ef2d4cf6b412U};
    uint64_t digest = 0;
    for (int is_classic = 0; is_classic <= 1; is_classic++) {
        fuzz_order order = community;
        order.edition = is_classic ? JP_CLASSIC : JP_COMMUNITY;
        digest = add_trials(digest, &fuzz_random_source, order, 50000);
        for (size_t i = 0; i < FUZZ_COUNT(sources); i++)
            digest = add_trials(digest, sources[i], order, 1000);
    }
    for (jp_feature focus = 0; focus < JP_FEATURE_COUNT; focus++) {
        fuzz_order order = {7, 2, 101, JP_COMMUNITY, .focus = focus};
        digest = add_trials(digest, &fuzz_random_source, order, 500);
    }
    if (digest != digests[FUZZ_CASES_VERSION])
        fail_msg("the cases are not those of FUZZ_CASES_VERSION %d: their digest is 0x%016" PRIx64,
                 FUZZ_CASES_VERSION, digest);
}

// The gate's usual bound, and the one that the measured figures have.
static void fifty_thousand_cases_hold_the_whole_enumeration(void **state) {
    (void)state;
    jp_arena arena = {0};
    for (uint64_t number = 50000; number < 50010; number++) {
        fuzz_trial trial;
        fuzz_random_source.make(&community, number, &arena, &trial);
        assert_false(trial.is_systematic);
    }
    jp_arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_only_the_parentheses_that_are_due),
        cmocka_unit_test(a_chain_of_ternaries_is_one_conditional_in_jq),
        cmocka_unit_test(cases_for_jq_have_a_result_and_no_open_point),
        cmocka_unit_test(simpler_trials_are_still_valid),
        cmocka_unit_test(an_exhausted_arena_only_leaves_candidates_out),
        cmocka_unit_test(the_cases_are_those_of_their_version),
        cmocka_unit_test(fifty_thousand_cases_hold_the_whole_enumeration),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
