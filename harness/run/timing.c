#include "harness/run/timing.h"

#include "engine/src/values/json.h"

#include <stdlib.h>
#include <uv.h>

#define ROUNDS 5

// Does the work `count` times, and is false if it could not.
typedef bool workload(void *context, uint64_t count);

static double time_round(workload *work, void *context, uint64_t count) {
    uint64_t start = uv_hrtime();
    if (!work(context, count) || subjects_interrupted())
        return 0;
    return (double)(uv_hrtime() - start + 1);
}

static int compare_times(const void *one, const void *other) {
    double a = *(const double *)one;
    double b = *(const double *)other;
    return (a > b) - (a < b);
}

// Finding how many runs fill a round also warms the subject up.
static double measure(workload *work, void *context, double seconds) {
    double round_ns = seconds * 1e9 / (2 * ROUNDS);
    uint64_t count = 1;
    for (double spent; (spent = time_round(work, context, count)) < round_ns; count *= 2)
        if (spent == 0)
            return 0;
    double times[ROUNDS];
    for (int i = 0; i < ROUNDS; i++) {
        times[i] = time_round(work, context, count);
        if (times[i] == 0)
            return 0;
    }
    qsort(times, ROUNDS, sizeof *times, compare_times);
    return times[ROUNDS / 2] / (double)count;
}

typedef struct {
    const suite_case *test;
    jp_edition edition;
    jp_value document;
    jp_program program;
    jp_arena arena;
} stage_work;

// An error is an answer too, and is timed like one; only a limit is not.
static bool run_stage(void *context, uint64_t count) {
    stage_work *work = context;
    suite_bench stage = work->test->bench;
    uint64_t steps = jp_budget_for(work->test->given.length).steps;
    jmespath_error error = {0};
    while (count-- > 0 && error.kind != JMESPATH_ERROR_LIMIT) {
        jp_program program = work->program;
        jp_value result;
        bool is_compiled =
            stage == SUITE_BENCH_INTERPRET ||
            jp_compile(&work->arena, work->test->expression, work->edition, NULL, &program, &error);
        if (is_compiled && stage != SUITE_BENCH_PARSE)
            jp_evaluate(&program, work->document, &work->arena, steps, NULL, &result, &error);
        jp_arena_reset(&work->arena);
    }
    return error.kind != JMESPATH_ERROR_LIMIT;
}

double time_stage(const suite_case *test, jp_edition edition, double seconds) {
    stage_work work = {test, edition, .arena = {.limit = jp_budget_for(test->given.length).memory}};
    jp_arena lasting = {0};
    jmespath_error error;
    bool is_ready = jp_json_read(&lasting, test->given, NULL, &work.document, &error) &&
                    (test->bench != SUITE_BENCH_INTERPRET ||
                     jp_compile(&lasting, test->expression, edition, NULL, &work.program, &error));
    double time = is_ready ? measure(run_stage, &work, seconds) : 0;
    jp_arena_free(&work.arena);
    jp_arena_free(&lasting);
    return time;
}

typedef struct {
    subject *timed;
    subject_case question;
    reply_kind due;
} request_work;

static bool run_requests(void *context, uint64_t count) {
    request_work *work = context;
    subject_reply reply;
    for (uint64_t unsent = count; count > 0; count--) {
        for (; unsent > 0 && subject_has_room(work->timed); unsent--)
            subject_submit(work->timed, work->question);
        if (!subject_next(work->timed, &reply) || reply.kind != work->due) {
            subject_cancel(work->timed);
            return false;
        }
    }
    return true;
}

double time_requests(subject *timed, subject_case question, reply_kind due, double seconds) {
    return measure(run_requests, &(request_work){timed, question, due}, seconds);
}
