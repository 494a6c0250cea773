#include "fuzz/reduce/regroup.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

// `expected` is "" where no grouping is to be blamed.
static void check(const char *expression, const char *given, jp_claim answer,
                  const char *expected) {
    jp_buffer out = {0};
    fuzz_case test = {jp_text_of(expression), jp_text_of(given)};
    assert_int_equal(fuzz_add_regrouping(&out, test, JP_COMMUNITY, answer), expected[0] != '\0');
    char *note = jp_buffer_release(&out);
    assert_string_equal(note, expected);
    free(note);
}

static jp_claim result(const char *json) {
    return (jp_claim){.json = jp_text_of(json)};
}

static jp_claim error(jmespath_error_kind kind) {
    return (jp_claim){.errors = JP_ERROR_BIT(kind)};
}

static void a_wrong_grouping_stands_beside_the_right_one(void **state) {
    (void)state;
    check("a ? b : c | d", "{\"a\":1,\"b\":{\"d\":2}}", result("{\"d\":2}"),
          "grouped as a ? b : (c | d), and not as (a ? b : c) | d");
    check("a?b:c?d:e", "{\"a\":1,\"b\":2,\"d\":3}", result("3"),
          "grouped as (a ? b : c) ? d : e, and not as a ? b : (c ? d : e)");
    check("a || b && c", "{\"a\":1,\"c\":2}", result("2"),
          "grouped as (a || b) && c, and not as a || (b && c)");
    check("*.a.b", "{\"x\":{\"a\":{\"b\":1}}}", result("null"),
          "grouped as (*).a.b or as (*.a).b, and not as *.a.b");
    check("let $v = a in b | $v", "{}", error(JMESPATH_ERROR_UNDEFINED_VARIABLE),
          "grouped as (let $v = a in b) | $v, and not as let $v = a in (b | $v)");
}

static void it_may_take_two_pairs_of_parentheses(void **state) {
    (void)state;
    check("a + b * c + a * b", "{\"a\":2,\"b\":3,\"c\":5}", result("105"),
          "grouped as ((a + b) * (c + a)) * b, and not as (a + (b * c)) + (a * b)");
}

static void other_faults_are_not_blamed_on_grouping(void **state) {
    (void)state;
    const char *given = "{\"a\":1,\"b\":2,\"c\":3}";
    check("a ? b : c | @", given, result("2"), ""); // it is right
    check("a ? b : c | d", given, result("7"), "");
    check("a ? b : c | d", given, error(JMESPATH_ERROR_SYNTAX), "");
    check("a ? b", given, result("2"), "");
    check("a - b", given, error(JMESPATH_ERROR_UNKNOWN_FUNCTION), "");
    check("[*]", "{}", result("[[]]"), "");
    check("!a.b", "{\"a\":{}}", result("true"), ""); // an open point
    check("*.a.a.a.a", "{\"x\":{}}", result("null"), "");
}

static void a_large_case_is_left_unexplained(void **state) {
    (void)state;
    const char *given = "{\"a\":1,\"c\":2}";
    jp_buffer text = {0};
    fuzz_case test = {.given = jp_text_of(given)};
    jp_buffer out = {0};
    jp_buffer_add_string(&text, "a || b && c");
    for (size_t tokens = 5; tokens <= FUZZ_REGROUP_TOKENS + 2; tokens += 2) {
        test.expression = jp_buffer_text(&text);
        if (tokens == 5 || tokens > FUZZ_REGROUP_TOKENS)
            assert_int_equal(fuzz_add_regrouping(&out, test, JP_CLASSIC, result("2")), tokens == 5);
        jp_buffer_add_string(&text, " | @");
    }
    text.length = strlen("a || b && c");
    jp_buffer_repeat(&text, ' ', FUZZ_REGROUP_BYTES);
    test.expression = jp_buffer_text(&text);
    assert_false(fuzz_add_regrouping(&out, test, JP_CLASSIC, result("2")));
    jp_buffer_free(&text);
    jp_buffer_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wrong_grouping_stands_beside_the_right_one),
        cmocka_unit_test(it_may_take_two_pairs_of_parentheses),
        cmocka_unit_test(other_faults_are_not_blamed_on_grouping),
        cmocka_unit_test(a_large_case_is_left_unexplained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
