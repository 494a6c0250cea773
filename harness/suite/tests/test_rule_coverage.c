// The built-in suite against the catalogue.
#include "engine/src/conformance/waivers.h"
#include "harness/suite/suite.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static int load(void **state) {
    static suite builtin;
    jp_buffer problem = {0};
    *state = &builtin;
    if (suite_load_builtin(&builtin, &problem))
        return 0;
    print_error("%.*s\n", (int)problem.length, problem.bytes);
    jp_buffer_free(&problem);
    return 1;
}

static int unload(void **state) {
    suite_free(*state);
    return 0;
}

static void every_decided_rule_has_a_case(void **state) {
    const suite *builtin = *state;
    jp_rule_set named = {0};
    for (const suite_case *test = builtin->cases; test < builtin->cases + builtin->count; test++) {
        if (test->rule != JP_RULE_COUNT && suite_case_is_judged(test))
            jp_rule_set_add(&named, test->rule);
    }
    size_t missing = 0;
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++) {
        if (jp_rules[rule].rank != JP_OPEN && !jp_rule_set_has(&named, rule)) {
            print_error("no case names %s\n", jp_rules[rule].id);
            missing++;
        }
    }
    assert_int_equal(missing, 0);
}

static void every_case_names_a_rule(void **state) {
    const suite *builtin = *state;
    for (const suite_case *test = builtin->cases; test < builtin->cases + builtin->count; test++) {
        if (suite_case_is_judged(test) && test->rule == JP_RULE_COUNT)
            fail_msg("%s:%zu names no rule of the catalogue", test->file->path, test->line);
    }
}

// A user waives the rule that a failure names, so that waiver must reach the case.
static void a_waiver_of_its_rule_reaches_every_case_that_meets_it(void **state) {
    const suite *builtin = *state;
    size_t missed = 0;
    for (const suite_case *test = builtin->cases; test < builtin->cases + builtin->count; test++) {
        if (!suite_case_is_judged(test))
            continue;
        jp_question question =
            suite_case_question(test, test->editions & JP_IN_COMMUNITY ? JP_COMMUNITY : JP_CLASSIC);
        jp_arena arena = {0};
        jp_trace trace = {0};
        jp_answer answer;
        jp_ask(&question, &arena, &trace, &answer);
        jp_arena_free(&arena);
        jp_waivers waivers = {0};
        jp_rule_set_add(&waivers.rules, test->rule);
        jp_claim odd = {.errors = JP_ERROR_BIT(test->error == JMESPATH_ERROR_NOT_A_NUMBER
                                                   ? JMESPATH_ERROR_INVALID_ARITY
                                                   : JMESPATH_ERROR_NOT_A_NUMBER)};
        bool is_met = jp_rule_set_has(&trace.rules, test->rule);
        if (is_met && jp_waiver_for(&question, odd, &waivers) != test->rule) {
            print_error("%s:%zu %s\n", test->file->path, test->line, test->rule_id.bytes);
            missed++;
        }
    }
    assert_int_equal(missed, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_decided_rule_has_a_case), cmocka_unit_test(every_case_names_a_rule),
        cmocka_unit_test(a_waiver_of_its_rule_reaches_every_case_that_meets_it)};
    return cmocka_run_group_tests(tests, load, unload);
}
