#include "harness/campaign/confirm.h"

// A fault that depends on the order of a hash table may not show every time, or pass every time.
#define TRIES 8
#define TRIES_OF_A_REGRESSION 64
#define MOST_PROCESSES 8

void confirm_free(confirmation *self) {
    example_free(&self->failed);
    jp_arena_free(&self->arena);
}

static void ask(confirmation *self, bool is_fresh) {
    const fuzz_trial *trial = &self->trial;
    if (is_fresh)
        subject_restart(self->checker);
    self->processes++;
    self->tried = self->failures = 0;
    for (size_t sent = 0; sent < self->tries * trial->count; sent++)
        subject_submit(self->checker, (subject_case){trial->expressions[sent % trial->count],
                                                     trial->profile.test.given});
}

static void start(confirmation *self, finding_list *list, finding *item) {
    fuzz_symptom symptom = item->best.symptom;
    fuzz_profile profile;
    jp_arena_reset(&self->arena);
    example_free(&self->failed);
    item->check = CHECK_REFUTED;
    if (!fuzz_profile_case(item->shown, list->order.edition, symptom, &self->arena, &profile) ||
        !findings_pose(list, &profile, &item->frame, &self->arena, &self->trial))
        return;
    item->check = CHECK_RUNNING;
    self->item = item;
    self->processes = 0;
    self->is_regular = true;
    bool may_vary = item->is_regression && list->about->kind == SUBJECT_ADAPTER;
    self->tries = symptom.is_fatal ? 1 : may_vary ? TRIES_OF_A_REGRESSION : TRIES;
    const search_study *study = list->plan->study;
    bool is_spared = study && study->fresh_checks > 0 && self->checks++ >= study->fresh_checks;
    // A gate does not show what it knows, and so need not start a process for it.
    ask(self, !item->was_failing && !is_spared);
    if (list->plan->judge->prepare)
        list->plan->judge->prepare(self->checker, (fuzz_trial *[]){&self->trial}, 1, &self->arena,
                                   &list->problem);
}

static void refute(finding_list *list, finding *item) {
    if (!example_is_set(&item->confirmed))
        ++*(item->cause.symptom.kind == FUZZ_HUNG ? &list->false_hangs : &list->unrepeatable);
    if (item->is_stored) {
        example_free(&item->confirmed);
        list->fixed++;
    }
}

static void conclude(confirmation *self, finding_list *list) {
    finding *item = self->item;
    bool has_failed = example_is_set(&self->failed);
    bool is_first = self->failures > 0 && self->first_failure == 0;
    // It fails by chance, or only when it is asked again. More processes tell which.
    if (has_failed && !is_first) {
        self->is_regular &=
            self->failures > 0 &&
            (self->processes == 1 || self->first_failure == self->earlier_first_failure);
        self->earlier_first_failure = self->first_failure;
        if (self->processes < MOST_PROCESSES) {
            ask(self, true);
            return;
        }
    }
    self->item = NULL;
    list->has_news = true;
    if (item->check == CHECK_RUNNING)
        item->check = has_failed ? CHECK_PASSED : CHECK_REFUTED;
    if (!has_failed) {
        if (item->check == CHECK_REFUTED && !subject_failure(self->checker))
            refute(list, item);
        return;
    }
    // A stored trial with a topic was made anew, and is not the reduced one that is shown.
    if (item->is_stored && list->plan->source->add_topic)
        return;
    bool needs_history = !is_first && self->is_regular && self->trial.count == 1;
    item->varies = !needs_history && (self->processes > 1 || self->failures < self->tries);
    subject_case history[TRIES_OF_A_REGRESSION];
    for (size_t i = 0; i < self->first_failure; i++)
        history[i] = (subject_case){self->trial.expressions[0], self->trial.profile.test.given};
    if (item->varies)
        self->failed.record.note = "It fails only some of the time.";
    list->problem.failed |= !example_copy(&item->confirmed, &self->failed.record) ||
                            (needs_history && !example_set_history(&item->confirmed, list->about,
                                                                   history, self->first_failure));
}

static void take_try(confirmation *self, finding_list *list) {
    const judge *by = list->plan->judge;
    ruling ruled = by->rule(list->about, &self->trial, self->replies);
    if (verdict_is_failure(ruled.verdict) && self->failures++ == 0) {
        self->first_failure = self->tried;
        list->problem.failed |=
            !example_set(&self->failed, list->about, by, &self->trial, ruled, self->replies);
    }
    if (++self->tried == self->tries)
        conclude(self, list);
}

bool confirm_advance(confirmation *self, finding_list *list, uint64_t now_ms, bool hurry) {
    for (subject_reply reply; self->item && subject_poll(self->checker, &reply);) {
        reply.text = jp_arena_copy(&self->arena, reply.text);
        list->problem.failed |= !reply.text.bytes;
        if (list->problem.failed)
            return false;
        self->replies[self->reply_count++] = reply;
        self->reply_count %= self->trial.count;
        if (self->reply_count == 0)
            take_try(self, list);
        self->next_ms = now_ms + (now_ms - self->started_ms);
    }
    for (size_t i = 0; i < list->count && !self->item && (hurry || now_ms >= self->next_ms); i++) {
        finding *item = list->items[i];
        if (item->check == CHECK_DUE &&
            (hurry || item->is_stored || !example_is_set(&item->confirmed))) {
            self->started_ms = now_ms;
            start(self, list, item);
        }
    }
    return self->item != NULL;
}
