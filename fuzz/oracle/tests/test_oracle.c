#include "engine/src/values/json.h"
#include "fuzz/oracle/oracle.h"
#include "fuzz/oracle/twin.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#define NODE(kind, ...) (&(twin_tree){TWIN_##kind, {0}, {__VA_ARGS__}})
#define STEP(kind, text, from) (&(twin_tree){TWIN_##kind, JP_TEXT(text), {from}})

static const twin_tree here = {.kind = TWIN_CURRENT};
static const oracle_source community = {.seed = 5, .edition = JP_COMMUNITY, .focus = FUZZ_NO_FOCUS};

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

// jq's answer is taken to be the only one, which holds only so.
static void cases_for_jq_have_a_result_and_no_open_point(void **state) {
    (void)state;
    jp_arena arena = {0};
    for (uint64_t number = 0; number < 8000; number++) {
        oracle_source source = community;
        source.edition = number < 6000 ? JP_COMMUNITY : JP_CLASSIC;
        oracle_trial trial;
        assert_true(jq_oracle.make(&source, number, &arena, &trial));
        jp_question question = {trial.expressions[0], trial.given, .edition = source.edition};
        jp_answer answer;
        jp_ask(&question, &arena, NULL, &answer);
        if (answer.error.kind != JMESPATH_OK || jp_rests_on_open_point(&question, NULL))
            fail_msg("%s on %s", trial.expressions[0].bytes, trial.given.bytes);
        jp_arena_reset(&arena);
    }
    jp_arena_free(&arena);
}

static void check_candidate(const oracle_trial *candidate, jp_arena *arena) {
    jp_value value;
    jmespath_error error;
    assert_true(jp_json_read(arena, candidate->given, NULL, &value, &error));
    if (candidate->law) {
        assert_int_not_equal(law_try_reference(candidate->law, (jp_budget){0}), LAW_BROKEN);
        return;
    }
    jp_question question = {candidate->expressions[0], candidate->given, .edition = JP_COMMUNITY};
    jp_answer answer;
    jp_ask(&question, arena, NULL, &answer);
    assert_int_equal(answer.error.kind, JMESPATH_OK);
}

// Or shrinking could turn a true finding into a false one.
static void simpler_trials_are_still_valid(void **state) {
    (void)state;
    const oracle *kinds[] = {&laws_oracle, &jq_oracle};
    oracle_candidates *candidates = malloc(sizeof *candidates);
    assert_non_null(candidates);
    for (size_t kind = 0; kind < FUZZ_COUNT(kinds); kind++) {
        size_t seen = 0;
        for (uint64_t number = 0; number < 400; number += 8) {
            jp_arena arena = {0};
            oracle_trial trial;
            assert_true(kinds[kind]->make(&community, number, &arena, &trial));
            oracle_simplify(kinds[kind], &community, &trial, &arena, candidates);
            for (size_t i = 0; i < candidates->count; i++, seen++) {
                assert_in_range(candidates->items[i].size, i ? candidates->items[i - 1].size : 0,
                                trial.size - 1);
                check_candidate(&candidates->items[i], &arena);
            }
            jp_arena_free(&arena);
        }
        assert_true(seen > 1000);
    }
    free(candidates);
}

static void an_exhausted_arena_only_leaves_candidates_out(void **state) {
    (void)state;
    const oracle *kinds[] = {&laws_oracle, &jq_oracle};
    oracle_candidates *candidates = malloc(sizeof *candidates);
    assert_non_null(candidates);
    jp_arena roomy = {0};
    for (size_t kind = 0; kind < FUZZ_COUNT(kinds); kind++) {
        oracle_trial trial;
        jp_arena full = {.limit = 1};
        assert_false(kinds[kind]->make(&community, 0, &full, &trial));
        jp_arena_free(&full);
        assert_true(kinds[kind]->make(&community, 0, &roomy, &trial));
        for (size_t limit = 1; limit < 20000; limit += 331) {
            jp_arena tight = {.limit = limit};
            oracle_simplify(kinds[kind], &community, &trial, &tight, candidates);
            for (size_t i = 0; i < candidates->count; i++)
                check_candidate(&candidates->items[i], &roomy);
            jp_arena_free(&tight);
        }
    }
    jp_arena_free(&roomy);
    free(candidates);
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
