// jpcheck bench: the suites' benchmark cases, timed on the reference or across subjects.
#include "engine/support/safe_text.h"
#include "harness/commands/commands.h"
#include "harness/io/terminal.h"
#include "harness/run/timing.h"
#include "harness/subject/verdict.h"

#include <math.h>
#include <stdlib.h>

#define SHOWN_TITLE_CHARACTERS 50
#define LEAST_COLUMN_WIDTH 10

typedef struct {
    subject_options subjects;
    word_list paths;
    double seconds;
} bench_settings;

typedef struct {
    const suite_case **items;
    size_t count;
} case_list;

// What a table shows for one case on one subject.
typedef struct {
    double nanoseconds;
    const char *instead; // why there is no time
} cell;

static void print_cell(cell value, int width) {
    static const char *const units[] = {"ns", "us", "ms", "s"};
    if (value.instead) {
        printf("%*s", width, value.instead);
        return;
    }
    size_t unit = 0;
    double time = value.nanoseconds;
    for (; time >= 999.5 && unit < 3; unit++)
        time /= 1000;
    printf("%*.*f %-2s", width - 3, time < 9.995 ? 2 : time < 99.95 ? 1 : 0, time, units[unit]);
}

static void print_title(const suite_case *test) {
    jp_buffer out = {0};
    safe_line(&out, jp_text_of(test->file->category));
    jp_buffer_format(&out, ",%zu,%zu  ", test->group, test->index);
    safe_excerpt(&out, test->comment.length > 0 ? test->comment : test->expression,
                 SHOWN_TITLE_CHARACTERS);
    jp_buffer_add_byte(&out, '\n');
    terminal_write(jp_buffer_text(&out));
    jp_buffer_free(&out);
}

// A fast wrong answer is not timed. Returns whether the reply may be, and says why not in `value`.
static bool judge_case(subject *timed, const suite_case *test, reply_kind *kind, cell *value,
                       int *status) {
    const subject_info *info = subject_about(timed);
    jp_question question = suite_case_question(test, info->edition);
    jp_arena arena = {0};
    jp_trace trace = {0};
    jp_answer reference;
    jp_ask(&question, &arena, &trace, &reference);
    subject_reply reply;
    verdict_kind verdict = VERDICT_SKIPPED;
    if (suite_case_applies(test, info->edition) && !(trace.features & info->unsupported) &&
        subject_ask(timed, &(subject_case){test->expression, test->given}, 1, &arena, &reply)) {
        jp_claim expected = suite_case_claim(test);
        verdict = suite_case_is_judged(test)
                      ? verdict_judge(&question, &expected, &reply, info).verdict
                      : verdict_judge_answer(&question, &reference, &reply, info).verdict;
        *kind = reply.kind;
    }
    jp_arena_free(&arena);
    if (verdict == VERDICT_PASS || verdict == VERDICT_OPEN)
        return true;
    value->instead = verdict_name(verdict);
    if (verdict_is_failure(verdict))
        *status = STATUS_FAILED;
    return false;
}

static cell cell_of(double nanoseconds) {
    return (cell){nanoseconds, nanoseconds > 0 ? NULL : "not timed"};
}

static int bench_reference(subject *reference, case_list cases, double seconds) {
    static const char *const stages[] = {[SUITE_BENCH_PARSE] = "parse",
                                         [SUITE_BENCH_INTERPRET] = "interpret",
                                         [SUITE_BENCH_FULL] = "full"};
    int status = STATUS_OK;
    printf("%s%12s  %-11scase%s\n", style(STYLE_BOLD), "time", "stage", style(STYLE_PLAIN));
    for (size_t i = 0; i < cases.count; i++) {
        const suite_case *test = cases.items[i];
        reply_kind kind;
        cell value = {0};
        if (judge_case(reference, test, &kind, &value, &status))
            value = cell_of(time_stage(test, subject_about(reference)->edition, seconds));
        if (subjects_interrupted())
            break;
        print_cell(value, 12);
        printf("  %-11s", stages[test->bench]);
        print_title(test);
        fflush(stdout);
    }
    return status;
}

static int column_width(const subject_set *set, size_t index) {
    size_t width = safe_width(jp_text_of(subject_about(subjects_at(set, index))->name));
    return (int)(width > LEAST_COLUMN_WIDTH ? width : LEAST_COLUMN_WIDTH) + 2;
}

// Over the cases that every subject was timed on. `cells` has a row for each case.
static void print_ratios(const subject_set *set, const cell *cells, size_t case_count) {
    size_t count = subjects_count(set);
    double *sums = lasting_allocate(count * sizeof *sums);
    size_t common = 0;
    for (const cell *line = cells; line < cells + case_count * count; line += count) {
        size_t timed = 0;
        while (timed < count && !line[timed].instead)
            timed++;
        common += timed == count;
        for (size_t i = 0; timed == count && i < count; i++)
            sums[i] += log(line[i].nanoseconds / line[0].nanoseconds);
    }
    if (common == 0) {
        puts("No case was timed on every subject.");
        return;
    }
    fputs(style(STYLE_BOLD), stdout);
    for (size_t i = 0; i < count; i++)
        printf("%*.1f x ", column_width(set, i) - 3, exp(sums[i] / (double)common));
    printf("  geometric mean of the %zu case%s timed on all%s\n", common, common == 1 ? "" : "s",
           style(STYLE_PLAIN));
}

// Subjects take turns on each case, so that a change in the machine's load falls on all alike.
static int bench_subjects(subject_set *set, case_list cases, double seconds) {
    size_t count = subjects_count(set);
    cell *cells = lasting_allocate(cases.count * count * sizeof *cells);
    int status = STATUS_OK;
    puts("Time for one whole request: reading the document, compiling, evaluating and replying.");
    fputs(style(STYLE_BOLD), stdout);
    for (size_t i = 0; i < count; i++) {
        const char *name = subject_about(subjects_at(set, i))->name;
        printf("%*s%s", column_width(set, i) - (int)safe_width(jp_text_of(name)), "", name);
    }
    printf("  case%s\n", style(STYLE_PLAIN));
    for (size_t row = 0; row < cases.count; row++) {
        const suite_case *test = cases.items[row];
        cell *line = &cells[row * count];
        for (size_t i = 0; i < count; i++) {
            subject *timed = subjects_at(set, i);
            subject_case question = {test->expression, test->given};
            reply_kind kind;
            if (judge_case(timed, test, &kind, &line[i], &status))
                line[i] = cell_of(time_requests(timed, question, kind, seconds));
        }
        if (subjects_interrupted())
            return status;
        for (size_t i = 0; i < count; i++) {
            putchar(' ');
            print_cell(line[i], column_width(set, i) - 1);
        }
        fputs("  ", stdout);
        print_title(test);
        fflush(stdout);
    }
    print_ratios(set, cells, cases.count);
    return status;
}

static case_list select_cases(const suite *loaded, jp_edition edition) {
    case_list cases = {lasting_allocate(loaded->count * sizeof(const suite_case *)), 0};
    for (size_t i = 0; i < loaded->count; i++)
        if (loaded->cases[i].bench != SUITE_NO_BENCH &&
            suite_case_applies(&loaded->cases[i], edition))
            cases.items[cases.count++] = &loaded->cases[i];
    return cases;
}

static int bench_suite(const suite *loaded, bench_settings *settings) {
    case_list cases = select_cases(loaded, edition_chosen(settings->subjects.edition));
    if (cases.count == 0)
        return cli_error("no case has a \"bench\" key");
    settings->subjects.with_reference = true;
    subject_set *set = subjects_open(&settings->subjects);
    if (!set)
        return STATUS_TROUBLE;
    int status = subjects_count(set) == 1
                     ? bench_reference(subjects_at(set, 0), cases, settings->seconds)
                     : bench_subjects(set, cases, settings->seconds);
    for (size_t i = 0; i < subjects_count(set); i++) {
        const subject *each = subjects_at(set, i);
        if (subject_failure(each))
            status = cli_error("%s: %s", subject_about(each)->name, subject_failure(each));
    }
    subjects_close(set);
    return status;
}

static int run_bench(void *untyped, word_list operands) {
    (void)operands;
    bench_settings *settings = untyped;
    suite loaded = {0};
    jp_buffer problem = {0};
    int status = suite_load(&loaded, settings->paths.items, settings->paths.count, &problem)
                     ? bench_suite(&loaded, settings)
                     : cli_problem(&problem);
    suite_free(&loaded);
    subjects_exit_if_interrupted();
    return status;
}

static const cli_option bench_options[] = {
    {"test-dir", 'd', "DIR|FILE",
     "Take the cases from this suite and not from the built-in one. It can be repeated.",
     CLI_LIST(bench_settings, paths)},
    {"time", 0, "SECONDS", "Spend about this long on each case and subject. The default is 0.2.",
     CLI_SECONDS(bench_settings, seconds)},
    {0},
};

// Programs run one at a time, so that their times compare with an adapter's.
static const bench_settings bench_defaults = {.subjects = {.jobs = 1}, .seconds = 0.2};

const cli_command bench_command = {
    .name = "bench",
    .summary = "time the benchmark cases on the reference, or compare subjects' speed",
    .usage = "[SUBJECT]... [OPTION]...",
    .description =
        "With no subject, times the stage that each \"bench\" case names (parse, interpret or "
        "full) on the reference, in this process.\n"
        "With subjects, times whole requests on each and on the reference, one at a time. An "
        "answer that does not conform is not timed, and makes the exit status 1.",
    .example = "jpcheck bench\njpcheck bench --impl python --impl js",
    .groups = {{"Options", bench_options, 0}, SUBJECT_OPTION_GROUPS(bench_settings, subjects)},
    CLI_DEFAULTS(bench_defaults),
    .run = run_bench,
};
