#include "harness/campaign/history.h"

#include "fuzz/reduce/edits.h"

#include <stdlib.h>
#include <uv.h>

#define MOST_FAILURES_TRIED 4
// Each replay starts a process. Reduction settles for what it has after this many, or this long.
#define MOST_REPLAYS 120
#define MOST_NANOSECONDS 20e9

void history_add(history_log *log, size_t process, subject_case asked) {
    if (log->is_full)
        return;
    subject_case *kept = &log->cases[log->count];
    *kept = (subject_case){jp_arena_copy(&log->arena, asked.expression),
                           jp_arena_copy(&log->arena, asked.given)};
    log->is_full = !kept->expression.bytes || !kept->given.bytes;
    if (!log->is_full)
        log->processes[log->count++] = (uint8_t)process;
    log->is_full |= log->count == HISTORY_MOST_REQUESTS || log->arena.reserved > HISTORY_MOST_BYTES;
}

typedef struct {
    subject *checker;
    fuzz_trial trial;
    subject_case *cases;
    size_t count;
    size_t replays_left;
    example *failed;
} replay;

// Whether the trial fails in a new process, after all cases but those from `start` to `end`.
static bool fails_without(replay *self, size_t start, size_t end) {
    subject_restart(self->checker);
    for (size_t i = 0; i < self->count; i++)
        if (i < start || i >= end)
            subject_submit(self->checker, self->cases[i]);
    subject_submit(self->checker,
                   (subject_case){self->trial.expressions[0], self->trial.profile.test.given});
    subject_reply reply;
    do {
        if (!subject_next(self->checker, &reply))
            return false;
    } while (subject_pending(self->checker) > 0);
    const subject_info *about = subject_about(self->checker);
    ruling ruled = by_reference.rule(about, &self->trial, &reply);
    return verdict_is_failure(ruled.verdict) &&
           example_set(self->failed, about, &by_reference, &self->trial, ruled, &reply);
}

static void reduce_history(replay *self) {
    uint64_t deadline = uv_hrtime() + (uint64_t)MOST_NANOSECONDS;
    fuzz_runs runs = {.count = self->count};
    while (fuzz_next_run(&runs) && self->replays_left-- > 0 && uv_hrtime() < deadline &&
           !subjects_interrupted()) {
        if (runs.end - runs.start < self->count && fails_without(self, runs.start, runs.end)) {
            memmove(&self->cases[runs.start], &self->cases[runs.end],
                    (self->count - runs.end) * sizeof *self->cases);
            self->count -= runs.end - runs.start;
            runs = (fuzz_runs){.count = self->count};
        }
    }
}

bool history_find(subject *checker, subject_case *before, size_t *count, subject_case last,
                  size_t most_replays, example *shown) {
    const subject_info *about = subject_about(checker);
    replay self = {checker, .cases = before, .count = *count, .replays_left = most_replays,
                   .failed = shown};
    jp_arena arena = {0};
    bool is_found = fuzz_answer_case((fuzz_case){last.expression, last.given}, about->edition,
                                     &arena, &self.trial.profile) &&
                    fuzz_pose_case(NULL, NULL, &self.trial) && fails_without(&self, 0, 0);
    if (is_found)
        reduce_history(&self);
    // Chance could have led the reduction, so both ends are tried once more.
    is_found = is_found && !fails_without(&self, 0, self.count) && fails_without(&self, 0, 0);
    shown->record.rule = NULL;
    *count = self.count;
    jp_arena_free(&arena);
    return is_found && example_set_history(shown, about, before, self.count);
}

static bool explain(const history_log *log, finding_list *list, subject *checker,
                    const finding *doubt, subject_case *before) {
    size_t last = (size_t)doubt->first_request;
    size_t count = 0;
    for (size_t i = 0; i < last; i++)
        if (log->processes[i] == log->processes[last])
            before[count++] = log->cases[i];
    example failed = {0};
    finding *item = history_find(checker, before, &count, log->cases[last], MOST_REPLAYS, &failed)
                        ? findings_with_key(list, HISTORY_KEY, false)
                        : NULL;
    list->problem.failed |= item && !example_copy(&item->confirmed, &failed.record);
    example_free(&failed);
    if (!item)
        return false;
    item->cause.error = JMESPATH_ERROR_LIMIT; // so that it fits no case
    item->count = list->unrepeatable;
    item->first_case = doubt->first_case;
    item->first_ms = doubt->first_ms;
    item->was_failing = doubt->was_failing;
    list->unrepeatable = 0;
    return true;
}

void history_explain(const history_log *log, finding_list *list, subject *checker) {
    subject_case *before = list->unrepeatable > 0 ? calloc(log->count + 1, sizeof *before) : NULL;
    for (size_t i = 0, tried = 0; before && i < list->count && tried < MOST_FAILURES_TRIED; i++) {
        const finding *item = list->items[i];
        if (finding_stands(item) || item->is_stored || item->cause.symptom.is_fatal ||
            item->first_request >= log->count)
            continue;
        if (explain(log, list, checker, item, before))
            break;
        tried++;
    }
    free(before);
}
