// A run: one subject against the selected cases.
#ifndef HARNESS_RUN_SUITE_RUN_H
#define HARNESS_RUN_SUITE_RUN_H

#include "harness/subject/subject.h"
#include "harness/suite/suite.h"
#include "reports/results.h"

// How an outcome stands to the baseline.
typedef enum {
    STANDING_PLAIN, // there is no baseline, or the case neither fails nor is in it
    STANDING_KNOWN,
    STANDING_NEW,
    STANDING_CHANGED,
    STANDING_FIXED
} standing;

typedef struct {
    const suite_case *test;
    verdict_kind verdict;
    bool is_asked;          // false for a case that was skipped beforehand
    const char *reason;     // why it was skipped, or the id of the open point
    jp_rule waived;         // for a skipped one: the rule whose waiver excuses it, or JP_RULE_COUNT
    recorded_answer actual; // empty for a pass

    // The gate's part.
    standing standing;
    const struct baseline_entry *entry;
    bool verdict_varies;
    bool answer_varies;
} outcome;

typedef struct {
    subject *subject;
    const subject_info *about;
    outcome *outcomes;
    size_t count;    // of those that were reached
    size_t planned;  // cases of the subject's edition
    size_t left_out; // cases of the other edition
    size_t submitted;
    bool has_stopped;
    jp_arena arena; // the answers' texts
    bool is_out_of_memory;
} suite_run;

typedef struct {
    suite_run *items;
    size_t count;
    subject_set *subjects;
} suite_runs;

// Plans a run for each subject. The list lasts until the command returns.
suite_runs suite_runs_plan(subject_set *subjects, const suite *selected);
void suite_runs_free(suite_runs runs);

// A run ends early, after a failure, if this says so.
typedef bool suite_run_stopper(void *context, const suite_run *current, const outcome *failure);

// Runs all runs side by side, until they are done or the program is interrupted. `stopper` may
// be NULL.
void suite_runs_perform(suite_runs runs, suite_run_stopper *stopper, void *context);

// `again` and its texts last for the call.
typedef void suite_run_observer(suite_run *current, outcome *first, const outcome *again);

// Puts the same cases again and again: `rounds` times each, or for `seconds` if that is shorter,
// but for no fewer than `rounds` answers in all.
// An adapter is restarted now and then, since a hash seed lasts as long as its process.
void suite_run_ask_again(suite_run *current, outcome *const *cases, size_t count, size_t rounds,
                         double seconds, suite_run_observer *observer);

// Replaces an outcome's verdict and answer with those of another asking.
void suite_run_adopt(suite_run *current, outcome *first, const outcome *again);

// What the reference met while it answered a case.
typedef struct {
    uint32_t features;
    jp_rule_set rules;
    jp_rule rule; // the case's own, else the most telling one, else JP_RULE_COUNT
    bool passes_open_point;
    bool is_disputed; // no conforming implementation gives what the suite expects
} case_profile;

case_profile suite_run_profile(const suite_run *current, const suite_case *test);

// Appends a command that runs this case alone.
void suite_run_add_rerun(jp_buffer *out, const suite_run *current, const suite_case *test);

recorded_answer suite_case_expected(const suite_case *test);

// Whether the outcome makes the run fail.
static inline bool outcome_is_alarm(const outcome *result) {
    return result->standing == STANDING_PLAIN ? verdict_is_failure(result->verdict)
                                              : result->standing != STANDING_KNOWN;
}

#endif
