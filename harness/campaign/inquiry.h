// Puts a batch of trials to a subject, and to jq where they need it, and judges them in order.
#ifndef HARNESS_ORACLE_INQUIRY_H
#define HARNESS_ORACLE_INQUIRY_H

#include "harness/campaign/jq_run.h"
#include "harness/subject/verdict.h"

#define INQUIRY_MOST_TRIALS 1024

// What came of one trial. The texts last until the next inquiry_start.
typedef struct {
    verdict_kind verdict;
    size_t shown;        // for a failure, the expression that shows it best
    subject_reply reply; // to that expression
    jp_text jq_answer;
    bool blames_reference; // a law is broken by answers that are the reference's too
} trial_outcome;

// Set `target`, which nobody else uses, and `problem`, and zero the rest.
typedef struct {
    subject *target;
    jp_buffer *problem; // gets the reason if the inquiry cannot go on

    const oracle_trial *trials;
    size_t count, judged;
    subject_reply replies[LAW_MAX_CASES]; // to the next trial
    size_t reply_count;
    size_t stale_replies; // to an earlier batch
    jq_run jq;
    bool awaits_jq;
    jp_text jq_answers[INQUIRY_MOST_TRIALS];
    jp_arena arena;
} inquiry;

// Ignores what is left of the last batch, and starts on as many of the trials as make a good batch,
// which is at least one. It borrows them, and sets `count`.
void inquiry_start(inquiry *self, const oracle_trial *trials, size_t count);
// Judges trial number `judged` and counts it, if its answers have come. It hardly waits.
bool inquiry_next(inquiry *self, trial_outcome *outcome);
// Drops the batch, even if that takes ending the subject's process.
void inquiry_stop(inquiry *self);
void inquiry_free(inquiry *self);

// The most trials that inquiry_start takes.
size_t inquiry_batch_size(const inquiry *self);

static inline bool inquiry_is_over(const inquiry *self) {
    return self->judged == self->count;
}

#endif
