#include "engine/src/values/json.h"
#include "fuzz/laws/laws.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

#define TRIALS_PER_LAW 150
#define BUDGET ((jp_budget){100000, (size_t)1 << 22})

static const unsigned editions[] = {JP_COMMUNITY, JP_CLASSIC};

typedef struct {
    fuzz_random random;
    jp_arena arena;
    law_instance instance;
    jp_claim answers[LAW_MAX_CASES];
} bench;

static void answer_as_the_reference(bench *work) {
    for (size_t i = 0; i < work->instance.count; i++) {
        jp_question question = law_question(&work->instance, i);
        question.budget = BUDGET;
        jp_arena arena = {0};
        jp_answer answer;
        jp_ask(&question, &arena, NULL, &answer);
        work->answers[i] = answer.error.kind == JMESPATH_OK
                               ? (jp_claim){0, jp_arena_copy(&work->arena, answer.json)}
                               : (jp_claim){.errors = JP_ERROR_BIT(answer.error.kind)};
        jp_arena_free(&arena);
    }
}

static void make_trial(bench *work, const law *which, jp_edition edition, uint64_t number) {
    jp_arena_free(&work->arena);
    work->random = fuzz_random_seeded((uint64_t)(which - laws), number);
    fuzz_generator generator = fuzz_generator_for(&work->random, &work->arena, edition);
    jp_buffer json = {0};
    assert_true(jp_json_write(&json, fuzz_document(&generator)));
    jp_text given = jp_arena_copy(&work->arena, jp_buffer_text(&json));
    jp_buffer_free(&json);
    assert_true(law_make(which, &generator, given, (jp_text){0}, &work->instance));
    answer_as_the_reference(work);
}

static void fail_with_trial(const bench *work, const char *what) {
    jp_buffer words = {0};
    law_describe(&words, &work->instance, work->answers);
    fail_msg("%s: %s", what, jp_buffer_release(&words));
}

// A law that is nearly always vacuous, or holds only between errors, would check nothing. Nor would
// one that goes on holding when its last answer is wrong.
static void check_law(const law *which, jp_edition edition) {
    bench work = {0};
    size_t telling = 0, caught = 0;
    for (uint64_t number = 0; number < TRIALS_PER_LAW; number++) {
        make_trial(&work, which, edition, number);
        law_outcome outcome = law_try_reference(&work.instance, BUDGET);
        if (outcome == LAW_BROKEN)
            fail_with_trial(&work, "the reference breaks it");
        assert_int_equal(law_judge(&work.instance, work.answers).outcome, outcome);
        size_t last = work.instance.count - 1;
        if (work.answers[last].errors == JP_ERROR_BIT(JMESPATH_ERROR_SYNTAX))
            fail_with_trial(&work, "a case does not parse");
        if (outcome != LAW_HOLDS || work.answers[last].errors)
            continue;
        telling++;
        work.answers[last].json = JP_TEXT("[\"no such answer\"]");
        law_judgement judgement = law_judge(&work.instance, work.answers);
        if (judgement.outcome == LAW_HOLDS || judgement.outcome == LAW_VACUOUS)
            fail_with_trial(&work, "a wrong answer passes");
        caught += judgement.outcome == LAW_BROKEN && judgement.culprit == last;
    }
    if (telling < TRIALS_PER_LAW / 5 || caught < telling / 2)
        fail_msg("%s: %zu telling instances, %zu caught", which->name, telling, caught);
    jp_arena_free(&work.arena);
}

static void every_law_holds_and_can_fail(void **state) {
    (void)state;
    for (size_t i = 0; i < law_count; i++) {
        assert_ptr_equal(law_named(jp_text_of(laws[i].name)), &laws[i]);
        for (size_t j = 0; j < FUZZ_COUNT(editions); j++)
            if (law_is_in_edition(&laws[i], editions[j]))
                check_law(&laws[i], editions[j]);
    }
    assert_null(law_named(JP_TEXT("gravity")));
}

// Cases and answers alternate, up to a NULL. An answer is JSON, or the kind of an error.
static law_judgement judge(const char *name, const char *given, ...) {
    law_instance instance = {
        .law = law_named(jp_text_of(name)), .edition = JP_COMMUNITY, .given = jp_text_of(given)};
    jp_claim answers[LAW_MAX_CASES];
    va_list arguments;
    va_start(arguments, given);
    for (const char *expression; (expression = va_arg(arguments, const char *)); instance.count++) {
        jp_text answer = jp_text_of(va_arg(arguments, const char *));
        jmespath_error_kind kind = jp_error_kind_named(answer);
        instance.expressions[instance.count] = jp_text_of(expression);
        answers[instance.count] = (jp_claim){kind == JMESPATH_OK ? 0 : JP_ERROR_BIT(kind), answer};
    }
    va_end(arguments);
    return law_judge(&instance, answers);
}

static void known_faults_break_laws(void **state) {
    (void)state;
    law_judgement swallowed = judge("ternary-before-pipe", "{\"a\":1}", "a ? a : b | [@]", "1",
                                    "(a ? a : b) | [@]", "[1]", NULL);
    assert_int_equal(swallowed.outcome, LAW_BROKEN);
    assert_int_equal(swallowed.culprit, 0);
    assert_int_equal(judge("not-negates", "0", "@", "0", "!@", "true", NULL).outcome, LAW_BROKEN);
    assert_int_equal(judge("sort", "[10,9]", "@", "[10,9]", "sort(@)", "[10,9]", NULL).outcome,
                     LAW_BROKEN);
    law_judgement kept_twice = judge("filter-partitions", "[0,null]", "@", "[0,null]", "@[?@]",
                                     "[0]", "@[?!@]", "[0]", NULL);
    assert_int_equal(kept_twice.outcome, LAW_BROKEN);
}

static void open_points_break_none_and_hide_nothing(void **state) {
    (void)state;
    const char *given = "{\"a\":1,\"b\":2}";
    law_judgement reordered = judge("pipe-identity", given, "*", "[1,2]", "@ | *", "[2,1]", NULL);
    assert_int_equal(reordered.outcome, LAW_OPEN);
    assert_int_equal(reordered.point, JP_RULE_OPEN_KEY_ORDER);
    assert_int_equal(judge("pipe-identity", given, "*", "[2,1]", "@ | *", "null", NULL).culprit, 1);
    law_judgement eager = judge("ternary-ignores-else", given, "!!a", "true", "b", "2",
                                "a ? b : nope()", "unknown-function", NULL);
    assert_int_equal(eager.outcome, LAW_OPEN);
}

static void agreeing_with_the_reference_is_no_excuse(void **state) {
    (void)state;
    law_judgement judgement = judge("pipe-identity", "{\"a\":1}", "a", "1", "b", "null", NULL);
    assert_int_equal(judgement.outcome, LAW_BROKEN);
    assert_int_equal(judgement.culprit, 2);
}

static void guards_and_limits_leave_nothing_to_judge(void **state) {
    (void)state;
    assert_int_equal(
        judge("ternary-ignores-else", "{}", "!!a", "false", "b", "1", "c", "2", NULL).outcome,
        LAW_VACUOUS);
    assert_int_equal(judge("pipe-identity", "{}", "a", "limit", "a", "1", NULL).outcome,
                     LAW_UNDECIDED);
}

static void a_given_expression_is_an_operand(void **state) {
    (void)state;
    bench work = {.random = fuzz_random_seeded(1, 0)};
    fuzz_generator generator = fuzz_generator_for(&work.random, &work.arena, JP_COMMUNITY);
    const law *identity = law_named(JP_TEXT("pipe-identity"));
    assert_true(law_make(identity, &generator, JP_TEXT("{}"), JP_TEXT("a?b:c"), &work.instance));
    assert_string_equal(work.instance.expressions[1].bytes, "@ | (a ? b : c)");
    assert_true(law_features(&work.instance) & JP_FEATURE_BIT(JP_FEATURE_TERNARY));

    assert_false(law_make(identity, &generator, JP_TEXT("{}"), JP_TEXT("a?b"), &work.instance));
    assert_false(law_make(identity, &generator, JP_TEXT("{"), JP_TEXT("a"), &work.instance));
    generator.edition = JP_CLASSIC;
    assert_false(law_make(law_named(JP_TEXT("let-binds")), &generator, JP_TEXT("{}"), JP_TEXT("a"),
                          &work.instance));
    jp_arena_free(&work.arena);
}

static void an_exhausted_arena_is_a_refusal(void **state) {
    (void)state;
    size_t made = 0, tries = 3000;
    for (size_t i = 1; i <= tries; i++) {
        bench work = {.random = fuzz_random_seeded(2, i), .arena = {.limit = 8 * i}};
        fuzz_generator generator = fuzz_generator_for(&work.random, &work.arena, JP_COMMUNITY);
        if (law_make_any(&generator, &work.instance)) {
            made++;
            assert_int_not_equal(law_try_reference(&work.instance, BUDGET), LAW_BROKEN);
        }
        jp_arena_free(&work.arena);
    }
    assert_in_range(made, 1, tries - 1);
}

// In a table's cell an operand loses its mark, and a bar is escaped.
static void add_code(jp_buffer *row, const char *pattern) {
    bool has_backtick = strchr(pattern, '`') != NULL;
    jp_buffer_add_string(row, has_backtick ? "`` " : "`");
    for (; *pattern; pattern++) {
        jp_buffer_add_string(row, *pattern == '|' ? "\\" : "");
        if (*pattern != '#')
            jp_buffer_add_byte(row, *pattern);
    }
    jp_buffer_add_string(row, has_backtick ? " ``" : "`");
}

static void add_row(jp_buffer *row, const law *which) {
    jp_buffer_format(row, "| `%s`%s | ", which->name, which->editions == JP_IN_BOTH ? "" : " †");
    for (size_t i = 0; i < FUZZ_COUNT(which->cases) && which->cases[i]; i++) {
        jp_buffer_add_string(row, i > 0 ? "<br>" : "");
        add_code(row, which->cases[i]);
    }
    jp_buffer_add_string(row, " | ");
    if (which->guard) {
        jp_buffer_add_string(row, "When ");
        add_code(row, which->guard);
        jp_buffer_add_string(row, " is true. ");
    }
    jp_buffer_format(row, "%s |\n", which->relation->sentence);
}

static void the_page_lists_every_law(void **state) {
    (void)state;
    static char page[1 << 16];
    FILE *file = fopen(LAWS_PAGE, "rb");
    assert_non_null(file);
    jp_text text = {page, fread(page, 1, sizeof page, file)};
    fclose(file);
    jp_buffer rows = {0};
    for (size_t i = 0; i < law_count; i++)
        add_row(&rows, &laws[i]);
    if (jp_text_find(text, jp_buffer_text(&rows)) == JP_NOT_FOUND) {
        fwrite(rows.bytes, 1, rows.length, stdout);
        fail_msg("%s needs the rows above", LAWS_PAGE);
    }
    jp_buffer_free(&rows);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_law_holds_and_can_fail),
        cmocka_unit_test(known_faults_break_laws),
        cmocka_unit_test(open_points_break_none_and_hide_nothing),
        cmocka_unit_test(agreeing_with_the_reference_is_no_excuse),
        cmocka_unit_test(guards_and_limits_leave_nothing_to_judge),
        cmocka_unit_test(a_given_expression_is_an_operand),
        cmocka_unit_test(an_exhausted_arena_is_a_refusal),
        cmocka_unit_test(the_page_lists_every_law),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
