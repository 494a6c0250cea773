#include "harness/campaign/inquiry.h"

// For a subject that starts a process for each case.
#define SLOW_BATCH 16
#define JQ_WAIT_MS 5

size_t inquiry_batch_size(const inquiry *self) {
    return subject_about(self->target)->kind == SUBJECT_EXE ? SLOW_BATCH : INQUIRY_MOST_TRIALS;
}

static size_t count_for_jq(const oracle_trial *trials, size_t count) {
    size_t filters = 1;
    for (size_t i = 1; i < count; i++) {
        filters += !jp_text_equal(trials[i].filter, trials[i - 1].filter);
        if (filters > JQ_MOST_FILTERS)
            return i;
    }
    return count;
}

void inquiry_start(inquiry *self, const oracle_trial *trials, size_t count) {
    jq_stop(&self->jq);
    self->stale_replies = subject_pending(self->target);
    self->judged = self->reply_count = 0;
    jp_arena_reset(&self->arena);
    self->trials = trials;
    self->count = count < inquiry_batch_size(self) ? count : inquiry_batch_size(self);
    self->awaits_jq = trials[0].tree != NULL;
    if (self->awaits_jq) {
        self->count = count_for_jq(trials, self->count);
        jq_start(&self->jq, self->target, trials, self->count, self->problem);
    }
    for (size_t i = 0; i < self->count; i++)
        for (size_t j = 0; j < trials[i].count; j++)
            subject_submit(self->target, (subject_case){trials[i].expressions[j], trials[i].given});
}

void inquiry_stop(inquiry *self) {
    subject_cancel(self->target);
    jq_stop(&self->jq);
    self->count = self->judged = 0;
}

void inquiry_free(inquiry *self) {
    jq_stop(&self->jq);
    jp_arena_free(&self->arena);
}

static bool is_answer(const subject_reply *reply) {
    return reply->kind == REPLY_RESULT || reply->kind == REPLY_ERROR;
}

static verdict_kind by_reference(const inquiry *self, const oracle_trial *trial, size_t index) {
    const subject_info *about = subject_about(self->target);
    jp_question question = {trial->expressions[index], trial->given, .edition = about->edition};
    return verdict_judge(&question, NULL, &self->replies[index], about->any_error).verdict;
}

static jp_claim claim_of(const subject_reply *reply, bool any_error) {
    if (reply->kind == REPLY_RESULT)
        return (jp_claim){0, reply->text};
    bool has_kind =
        reply->error == JMESPATH_ERROR_LIMIT || (reply->error != JMESPATH_OK && !any_error);
    return (jp_claim){has_kind ? JP_ERROR_BIT(reply->error) : JP_ANY_ERROR, JP_TEXT("")};
}

static trial_outcome judge_by_law(const inquiry *self, const oracle_trial *trial) {
    jp_claim claims[LAW_MAX_CASES];
    for (size_t i = 0; i < trial->count; i++)
        claims[i] = claim_of(&self->replies[i], subject_about(self->target)->any_error);
    law_judgement judged = law_judge(trial->law, claims);
    if (judged.outcome != LAW_BROKEN)
        return (trial_outcome){.verdict = judged.outcome == LAW_HOLDS  ? VERDICT_PASS
                                          : judged.outcome == LAW_OPEN ? VERDICT_OPEN
                                                                       : VERDICT_SKIPPED};
    if (judged.culprit < trial->count)
        return (trial_outcome){.verdict = by_reference(self, trial, judged.culprit),
                               .shown = judged.culprit};
    return (trial_outcome){
        .verdict = VERDICT_WRONG_RESULT, .shown = trial->count - 1, .blames_reference = true};
}

// No open point touches these trials, so the reference has no say in the verdict.
static verdict_kind judge_by_jq(const subject_reply *reply, jp_text answer) {
    if (reply->kind != REPLY_RESULT)
        return VERDICT_UNEXPECTED_ERROR;
    return verdict_same_json(answer, reply->text) ? VERDICT_PASS : VERDICT_WRONG_RESULT;
}

static trial_outcome judge(const inquiry *self, const oracle_trial *trial) {
    if (trial->count == 0)
        return (trial_outcome){.verdict = VERDICT_SKIPPED};
    // A crash, a time-out or output that is not JSON needs no oracle.
    for (size_t i = 0; i < trial->count; i++)
        if (!is_answer(&self->replies[i]))
            return (trial_outcome){.verdict = by_reference(self, trial, i), .shown = i};
    if (trial->law)
        return judge_by_law(self, trial);
    return (trial_outcome){.verdict = judge_by_jq(self->replies, self->jq_answers[self->judged])};
}

static bool has_jq_answered(inquiry *self) {
    if (!self->awaits_jq)
        return true;
    // The campaign waits only while a subject is at work, and would spin.
    process_loop_turn(subject_loop(self->target), JQ_WAIT_MS);
    self->awaits_jq =
        !jq_finish(&self->jq, self->jq_answers, self->count, &self->arena, self->problem);
    return !self->awaits_jq;
}

bool inquiry_next(inquiry *self, trial_outcome *outcome) {
    if (inquiry_is_over(self) || !has_jq_answered(self))
        return false;
    for (subject_reply stale; self->stale_replies > 0; self->stale_replies--)
        if (!subject_poll(self->target, &stale))
            return false;
    const oracle_trial *trial = &self->trials[self->judged];
    for (; self->reply_count < trial->count; self->reply_count++) {
        subject_reply *reply = &self->replies[self->reply_count];
        if (!subject_poll(self->target, reply))
            return false;
        reply->text = jp_arena_copy(&self->arena, reply->text);
        if (!reply->text.bytes) {
            self->problem->failed = true;
            return false;
        }
    }
    *outcome = judge(self, trial);
    outcome->reply = self->replies[outcome->shown];
    outcome->jq_answer = self->jq_answers[self->judged];
    self->reply_count = 0;
    self->judged++;
    return true;
}
