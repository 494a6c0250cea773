
#include "reports/render.h"

#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

#define TEXT(literal)                                                                              \
    { literal, sizeof(literal) - 1 }

static const recorded_case pipe_case = {"pipe.json",
                                        1,
                                        2,
                                        TEXT("'\0é'"),
                                        TEXT("{\"a\":0.30000000000000004}"),
                                        {.json = TEXT("1.0")},
                                        "ternary.pipe-binds-looser",
                                        JP_FEATURE_TERNARY};
static const recorded_case bare_case = {.expected.error = "syntax", .feature = JP_FEATURE_COUNT};

static recorded_verdict verdicts[] = {
    {.test = &pipe_case, .verdict = VERDICT_INVALID_OUTPUT, .actual.message = TEXT("\xFF\033[2J")},
    {.test = &pipe_case},
    {.test = &bare_case, .verdict = VERDICT_SKIPPED, .reason = "why"},
    {.test = &pipe_case, .verdict = VERDICT_CRASH, .command = "again", .known = true},
};
static recorded_run runs[] = {
    {{"first", "1", "classic", "C", "home", true, true, "package", "with let"},
     "1.0.0",
     "s",
     "v",
     12,
     verdicts,
     4,
     0},
    {.subject = {.name = "second", .edition = "classic"}, .verdicts = verdicts + 1, .count = 2},
};
static recorded_finding finding = {.key = "k", .verdict = VERDICT_TIMEOUT, .count = 3};
static recorded_campaign campaign = {.seed = UINT64_MAX,
                                     .verdicts[VERDICT_OPEN] = 5,
                                     .findings = &finding,
                                     .finding_count = 1,
                                     .state = TEXT("{}")};
static const results sample = {runs, 2, &campaign, 1, {0}};

static bool holds(const jp_buffer *buffer, const char *part) {
    return jp_text_find(jp_buffer_text(buffer), jp_text_of(part)) != JP_NOT_FOUND;
}

static void what_is_written_reads_back(void **state) {
    (void)state;
    jp_buffer first = {0};
    jp_buffer second = {0};
    results back = {0};
    results_write(&first, &sample);
    assert_true(results_read(&back, jp_buffer_text(&first), "f", &second));
    results_write(&second, &back);
    assert_true(jp_text_equal(jp_buffer_text(&first), jp_buffer_text(&second)));
    jp_buffer_free(&first);
    jp_buffer_free(&second);

    const recorded_verdict *judged = back.runs[0].verdicts;
    assert_true(jp_text_equal(judged[0].test->expression, pipe_case.expression));
    assert_true(jp_text_equal(judged[0].test->given, pipe_case.given));
    assert_true(jp_text_equal(judged[0].actual.message, JP_TEXT("\\xff\033[2J")));
    assert_ptr_equal(judged[0].test, back.runs[1].verdicts[0].test);
    assert_int_equal(judged[2].test->feature, JP_FEATURE_COUNT);
    assert_true(judged[3].known && back.runs[0].subject.any_error);
    assert_true(back.campaigns[0].seed == UINT64_MAX);
    assert_int_equal(back.campaigns[0].verdicts[VERDICT_OPEN], 5);
    assert_true(jp_text_equal(back.campaigns[0].state, campaign.state));
    results_free(&back);
}

static void a_cut_anywhere_is_called_truncated(void **state) {
    (void)state;
    jp_buffer whole = {0};
    jp_buffer problem = {0};
    results back = {0};
    results_write(&whole, &sample);
    for (size_t length = 0; length < whole.length - 1; length++) {
        problem.length = 0;
        assert_false(results_read(&back, (jp_text){whole.bytes, length}, "f", &problem));
        assert_true(holds(&problem, "truncated"));
        assert_int_equal(back.run_count, 0);
    }
    results_free(&back);
    jp_buffer_free(&whole);
    jp_buffer_free(&problem);
}

static void running_out_of_memory_is_an_error(void **state) {
    (void)state;
    jp_buffer whole = {0};
    jp_buffer problem = {0};
    results_write(&whole, &sample);
    size_t limit = 1;
    for (bool done = false; !done; limit += JP_ARENA_ALIGNMENT) {
        results back = {.arena.limit = limit};
        problem.length = 0;
        if (results_read(&back, jp_buffer_text(&whole), "f", &problem))
            done = results_merge(&back);
        else
            assert_true(holds(&problem, "out of memory"));
        results_free(&back);
    }
    assert_true(limit > 1000);
    jp_buffer_free(&whole);
    jp_buffer_free(&problem);
}

static void the_digest_never_changes(void **state) {
    (void)state;
    assert_true(text_digest(0, JP_TEXT("a")) == UINT64_C(0x089BE307BDDF1090));
    assert_true(text_digest(text_digest(0, JP_TEXT("ab")), JP_TEXT("c")) !=
                text_digest(text_digest(0, JP_TEXT("a")), JP_TEXT("bc")));
}

static void the_table_wraps_to_the_terminal(void **state) {
    (void)state;
    jp_buffer out = {0};
    results all = {.runs = runs, .run_count = 2};
    render_feature_table(&out, &all, 0, false);
    assert_true(holds(&out, "Classic edition     second    first\n"));
    assert_true(holds(&out, "ternary                1/1      1/3\n"
                            "other              skipped  skipped\n"));
    assert_false(holds(&out, "\033"));
    out.length = 0;
    render_feature_table(&out, &all, 30, true);
    assert_true(holds(&out, "second\033[0m\n"));
    assert_true(holds(&out, "\033[31m1/3\033[0m\n"));
    jp_buffer_free(&out);
}

static void a_job_summary_is_bounded_and_leaves_out_known_failures(void **state) {
    (void)state;
    enum {
        MANY = 5000
    };
    static recorded_verdict many[MANY];
    for (size_t i = 0; i < MANY; i++)
        many[i] = verdicts[i % 2 ? 0 : 3];
    recorded_run run = {.verdicts = many, .count = MANY};
    jp_buffer out = {0};
    render_job_summary(&out, &(results){.runs = &run, .run_count = 1});
    assert_true(holds(&out, "actual      invalid-output: \\xff\\u001b[2J\n"));
    assert_true(holds(&out, "expects 2,500 failures"));
    assert_true(holds(&out, "And 2450 more."));
    assert_false(holds(&out, "crash"));
    jp_buffer_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_written_reads_back),
        cmocka_unit_test(a_cut_anywhere_is_called_truncated),
        cmocka_unit_test(running_out_of_memory_is_an_error),
        cmocka_unit_test(the_digest_never_changes),
        cmocka_unit_test(the_table_wraps_to_the_terminal),
        cmocka_unit_test(a_job_summary_is_bounded_and_leaves_out_known_failures),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
