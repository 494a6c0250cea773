// The built-in suite against the catalogue.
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

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_decided_rule_has_a_case),
                                       cmocka_unit_test(every_case_names_a_rule)};
    return cmocka_run_group_tests(tests, load, unload);
}
