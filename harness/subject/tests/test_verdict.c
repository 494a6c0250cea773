#include "harness/subject/verdict.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define GIVEN "{\"o\":{\"a\":1,\"b\":2},\"s\":\"\\ufffd\",\"n\":1,\"t\":true}"
#define HUGE_RESULT "pad_left('', `1000000000000`)"

#define RESULT(json)                                                                               \
    { REPLY_RESULT, JMESPATH_OK, {json, sizeof(json) - 1}, REPLY_PLAIN }
#define ERROR(kind)                                                                                \
    { REPLY_ERROR, JMESPATH_##kind, {"", 0}, REPLY_PLAIN }
#define OTHER(kind, detail)                                                                        \
    { REPLY_##kind, JMESPATH_OK, {"", 0}, REPLY_##detail }

typedef struct {
    const char *expression;
    const char *expected; // JSON, or an error's kind
    subject_reply reply;
    const char *verdict;
    bool any_error;
} example;

static void check(const example *each, bool against_suite) {
    jp_question question = {jp_text_of(each->expression), JP_TEXT(GIVEN), .edition = JP_COMMUNITY};
    jmespath_error_kind kind = jp_error_kind_named(jp_text_of(each->expected));
    jp_claim claim = {kind ? JP_ERROR_BIT(kind) : 0, jp_text_of(each->expected)};
    judgement judged = verdict_judge(&question, against_suite ? &claim : NULL, &each->reply,
                                     &(subject_info){.any_error = each->any_error});
    if (strcmp(verdict_name(judged.verdict), each->verdict) != 0)
        fail_msg("%s against the %s: %s, not %s", each->expression,
                 against_suite ? "suite" : "reference", verdict_name(judged.verdict),
                 each->verdict);
    assert_true((judged.verdict == VERDICT_SKIPPED) == (judged.reason != NULL));
    if (judged.verdict == VERDICT_OPEN)
        assert_int_equal(jp_rules[judged.point].rank, JP_OPEN);
}

static void a_right_suite_and_the_reference_agree(void **state) {
    (void)state;
    static const example examples[] = {
        {"o", "{ \"a\": 1, \"b\": 2 }", RESULT("{\"b\":2e0,\"\\u0061\":1.0}"), "pass", false},
        {"t", "true", RESULT("1"), "wrong-result", false},
        {"n", "1", RESULT("true"), "wrong-result", false},
        {"n", "1", RESULT("\"1\""), "wrong-result", false},
        {"n", "1", RESULT("1.0000000000000002"), "wrong-result", false},
        {"o", "{\"a\":1,\"b\":2}", RESULT("{\"a\":1,\"b\":2,\"c\":null}"), "wrong-result", false},
        {"'a'", "\"a\"", RESULT("\"a\\u0000\""), "wrong-result", false},
        {"s", "\"\\ufffd\"", RESULT("\"\\ud83d\""), "wrong-result", false},
        {"n", "1", ERROR(ERROR_SYNTAX), "unexpected-error", true},
        {"n", "1", ERROR(OK), "unexpected-error", false},
        {"n", "1", ERROR(ERROR_LIMIT), "unexpected-error", false},
        {"n", "1", OTHER(INVALID, SILENT), "invalid-output", false},
        {"n", "1", OTHER(INVALID, OVERFLOW), "invalid-output", false},
        {"n", "1", OTHER(SKIPPED, HOLDS_NUL), "skipped", false},
        {"abs(t)", "invalid-type", OTHER(SKIPPED, UNREPRESENTABLE), "skipped", true},

        {"abs(t)", "invalid-type", ERROR(ERROR_INVALID_TYPE), "pass", false},
        {"abs(t)", "invalid-type", ERROR(ERROR_SYNTAX), "wrong-error", false},
        {"abs(t)", "invalid-type", ERROR(OK), "wrong-error", false},
        {"abs(t)", "invalid-type", ERROR(ERROR_SYNTAX), "pass", true},
        {"abs(t)", "invalid-type", ERROR(OK), "pass", true},
        {"abs(t)", "invalid-type", RESULT("null"), "missing-error", true},
        {"abs(t)", "invalid-type", OTHER(INVALID, SILENT), "missing-error", true},
        {"abs(t)", "invalid-type", OTHER(INVALID, PLAIN), "invalid-output", true},
        {"abs(t)", "invalid-type", OTHER(CRASH, PLAIN), "crash", true},
        {"abs(t)", "invalid-type", OTHER(TIMEOUT, PLAIN), "timeout", true},

        {"o.*", "[1,2]", RESULT("[2,1]"), "open", false},
        {"o.*", "[1,2]", RESULT("[2,2]"), "wrong-result", false},
        {"o.*", "[1,2]", RESULT("null"), "wrong-result", false},
        {"o.*", "[1,2]", OTHER(CRASH, PLAIN), "crash", false},
        {"t || nope()", "true", ERROR(ERROR_UNKNOWN_FUNCTION), "open", false},
        {"t || nope()", "true", ERROR(ERROR_SYNTAX), "unexpected-error", false},
        {"t || nope()", "true", ERROR(OK), "wrong-error", false},
        {"t || nope()", "true", ERROR(OK), "open", true},

        {"avg(`[1e308,1e308]`)", "1e308", RESULT("1e308"), "pass", false},
        {"avg(`[1e308,1e308]`)", "1e308", ERROR(OK), "open", false},
        {"avg(`[1e308,1e308]`)", "1e308", OTHER(INVALID, PLAIN), "invalid-output", false},
        {"sum(`[1e308,1e308]`)", "not-a-number", ERROR(OK), "open", false},
        {"`1e200` * `1e200`", "not-a-number", RESULT("1e+400"), "open", false},
        {"`1e200` * `1e200`", "not-a-number", ERROR(OK), "wrong-error", false},
        {"n", "1", RESULT("1e+400"), "wrong-result", false},
        {"`0`", "0", RESULT("1e-400"), "wrong-result", false},

        {HUGE_RESULT, "\"\"", OTHER(CRASH, DIED), "crash", false},
        {HUGE_RESULT, "\"\"", OTHER(CRASH, CAUGHT), "crash", true},
        {HUGE_RESULT, "\"\"", OTHER(TIMEOUT, PLAIN), "timeout", false},
        {HUGE_RESULT, "\"\"", OTHER(INVALID, PLAIN), "invalid-output", false},
        {HUGE_RESULT, "\"\"", OTHER(INVALID, OVERFLOW), "skipped", false},
        {HUGE_RESULT, "\"\"", ERROR(ERROR_INVALID_VALUE), "skipped", false},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        check(&examples[i], true);
        check(&examples[i], false);
    }
}

static void a_suite_has_the_last_word(void **state) {
    (void)state;
    static const example examples[] = {
        {"n", "2", RESULT("2"), "pass", false},
        {"n", "2", RESULT("1"), "wrong-result", false},
        {"o.*", "[2,1]", RESULT("[1,2]"), "open", false},
        {"o.*", "[3,1]", RESULT("[2,1]"), "wrong-result", false},
        {HUGE_RESULT, "\"\"", RESULT("1"), "wrong-result", false},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++)
        check(&examples[i], true);
}

static void past_a_limit_only_a_suite_knows_the_answer(void **state) {
    (void)state;
    char brackets[8001] = {0};
    memset(brackets, '[', sizeof brackets - 1);
    check(&(example){brackets, "syntax", OTHER(CRASH, DIED), "crash", false}, true);
    check(&(example){brackets, "syntax", ERROR(ERROR_SYNTAX), "pass", false}, true);
    check(&(example){brackets, "syntax", ERROR(ERROR_LIMIT), "skipped", false}, true);
    check(&(example){brackets, "syntax", RESULT("1"), "missing-error", false}, true);
    check(&(example){HUGE_RESULT, "", RESULT("1"), "skipped", false}, false);
}

static void a_vast_right_answer_is_no_flood(void **state) {
    (void)state;
    check(&(example){"pad_left('', `20000000`)", "", OTHER(INVALID, OVERFLOW), "skipped", false},
          false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_right_suite_and_the_reference_agree),
        cmocka_unit_test(a_suite_has_the_last_word),
        cmocka_unit_test(past_a_limit_only_a_suite_knows_the_answer),
        cmocka_unit_test(a_vast_right_answer_is_no_flood),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
