// The calls that campaigns rely on, for each kind of subject.
#include "harness/subject/subject.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include <cmocka.h>

#define STREAMED 70 // more than the queue first has room for

static subject_set *open_kind(subject_kind kind) {
    subject_options options = {.count = kind != SUBJECT_REFERENCE, .timeout = 60};
    options.named[0].source = kind == SUBJECT_EXE ? SUBJECT_BY_EXE : SUBJECT_BY_ADAPTER;
    options.named[0].argument = kind == SUBJECT_EXE ? "sh -c cat" : "'" JPCHECK_PROGRAM "' serve";
    subject_set *set = subjects_open(&options);
    assert_non_null(set);
    return set;
}

static void submit_numbers(subject *asked, int first, int end) {
    for (int number = first; number < end; number++) {
        char given[16];
        snprintf(given, sizeof given, "%d", number);
        subject_submit(asked, (subject_case){JP_TEXT("@"), jp_text_of(given)});
    }
}

static void assert_number(const subject_reply *reply, int number) {
    char expected[16];
    snprintf(expected, sizeof expected, "%d", number);
    assert_int_equal(reply->kind, REPLY_RESULT);
    assert_true(jp_text_equal(reply->text, jp_text_of(expected)));
}

static void expect_numbers(subject *asked, int first, int end) {
    subject_reply reply;
    for (int number = first; number < end; number++) {
        assert_true(subject_next(asked, &reply));
        assert_number(&reply, number);
    }
}

static void replies_keep_their_order(void **state) {
    (void)state;
    for (subject_kind kind = SUBJECT_REFERENCE; kind <= SUBJECT_EXE; kind++) {
        subject_set *set = open_kind(kind);
        subject *asked = subjects_at(set, 0);
        subject_reply reply;
        submit_numbers(asked, 0, 10);
        expect_numbers(asked, 0, 4);
        assert_true(subject_next(asked, &reply));
        submit_numbers(asked, 10, STREAMED);
        assert_number(&reply, 4); // its text outlasts the use of its slot

        subjects_wait(set, 0);
        subject_restart(asked);
        jp_arena arena = {0};
        assert_true(
            subject_ask(asked, &(subject_case){JP_TEXT("@"), JP_TEXT("-1")}, 1, &arena, &reply));
        submit_numbers(asked, STREAMED, STREAMED + 1);
        expect_numbers(asked, 5, STREAMED + 1);
        assert_number(&reply, -1);
        jp_arena_free(&arena);

        submit_numbers(asked, 100, 110);
        subjects_wait(set, 0);
        subject_cancel(asked);
        assert_int_equal(subject_pending(asked), 0);
        submit_numbers(asked, 200, 203);
        expect_numbers(asked, 200, 203);
        assert_false(subject_next(asked, &reply));
        assert_null(subject_failure(asked));
        subjects_close(set);
    }
}

static void a_clone_has_its_own_queue(void **state) {
    (void)state;
    for (subject_kind kind = SUBJECT_REFERENCE; kind <= SUBJECT_EXE; kind++) {
        subject_set *set = open_kind(kind);
        subject *original = subjects_at(set, 0);
        subject *clone = subject_clone(original);
        submit_numbers(original, 0, 3);
        submit_numbers(clone, 10, 13);
        expect_numbers(clone, 10, 13);
        expect_numbers(original, 0, 3);
        assert_int_equal(subjects_count(set), 1);
        subjects_close(set);
    }
}

static void an_expression_that_is_not_utf8_is_skipped_in_its_place(void **state) {
    (void)state;
    for (subject_kind kind = SUBJECT_ADAPTER; kind <= SUBJECT_EXE; kind++) {
        subject_set *set = open_kind(kind);
        subject *asked = subjects_at(set, 0);
        subject_reply reply;
        submit_numbers(asked, 0, 1);
        subject_submit(asked, (subject_case){JP_TEXT("\xFF"), JP_TEXT("1")});
        submit_numbers(asked, 1, 2);
        expect_numbers(asked, 0, 1);
        assert_true(subject_next(asked, &reply));
        assert_int_equal(reply.detail, REPLY_NOT_UTF8);
        expect_numbers(asked, 1, 2);
        subjects_close(set);
    }
}

// The document is larger than a pipe, so the program cannot finish while the caller is away.
static void the_callers_time_is_not_the_subjects(void **state) {
    (void)state;
    subject_set *set = open_kind(SUBJECT_EXE);
    subject *asked = subjects_at(set, 0);
    jp_buffer given = {0};
    jp_buffer_add_byte(&given, '"');
    jp_buffer_repeat(&given, 'x', 1000000);
    jp_buffer_add_byte(&given, '"');
    subject_set_timeout_ms(asked, 2000);
    subject_submit(asked, (subject_case){JP_TEXT("@"), jp_buffer_text(&given)});
    subjects_wait(set, 0);
    usleep(2200000);
    subject_reply reply;
    assert_true(subject_next(asked, &reply));
    assert_true(jp_text_equal(reply.text, jp_buffer_text(&given)));
    jp_buffer_free(&given);
    subjects_close(set);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(replies_keep_their_order),
        cmocka_unit_test(a_clone_has_its_own_queue),
        cmocka_unit_test(an_expression_that_is_not_utf8_is_skipped_in_its_place),
        cmocka_unit_test(the_callers_time_is_not_the_subjects),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
