#include "harness/gate/gate.h"

#include "harness/gate/identity.h"

bool gate_open(gate *self, const char *path, bool is_update) {
    *self = (gate){.path = path};
    jp_buffer problem = {0};
    if (baseline_load(&self->known, path, is_update, &problem))
        return true;
    say_problem(&problem);
    return false;
}

bool gate_meet_subjects(gate *self, size_t subject_count) {
    bool has_unnamed = false;
    for (size_t i = 0; i < self->known.count; i++) {
        const baseline_entry *entry = &self->known.entries[i];
        if (entry->category) { // the others are a campaign's
            self->names_subjects |= entry->subject != NULL;
            has_unnamed |= entry->subject == NULL;
        }
    }
    self->names_subjects |= subject_count > 1;
    if (self->names_subjects && has_unnamed) {
        say_error("%s has entries that name no subject, so it cannot serve several; give each "
                  "subject a run and a baseline of its own, or record a new one for all",
                  self->path);
        return false;
    }
    return true;
}

static const baseline_entry *entry_for(const gate *self, const suite_run *current,
                                       const suite_case *test) {
    if (self->known.count == 0)
        return NULL;
    return baseline_find(&self->known, self->names_subjects ? current->about->name : NULL,
                         identity_of_case(test).digits);
}

bool gate_is_unlisted(void *self, const suite_run *current, const outcome *failure) {
    return !entry_for(self, current, failure->test);
}

static bool has_verdict(const baseline_entry *entry, verdict_kind verdict) {
    return strcmp(entry->verdict, verdict_name(verdict)) == 0;
}

static bool gives_answer(const outcome *result, const char *stored) {
    jp_arena arena = {0};
    bool is_same = identity_same_answer(identity_of_answer(&result->actual, true, &arena), stored);
    jp_arena_free(&arena);
    return is_same;
}

static bool fits(const baseline_entry *entry, const outcome *result) {
    // A varying answer explains neither a crash nor a hang nor broken output.
    if (entry->varies)
        return result->verdict < VERDICT_INVALID_OUTPUT || has_verdict(entry, result->verdict);
    return has_verdict(entry, result->verdict) &&
           (!entry->answer || result->answer_varies || gives_answer(result, entry->answer));
}

static standing standing_of(const outcome *result) {
    bool fails = verdict_is_failure(result->verdict);
    if (!result->entry)
        return fails ? STANDING_NEW : STANDING_PLAIN;
    if (fits(result->entry, result))
        return fails ? STANDING_KNOWN : STANDING_PLAIN;
    return fails || result->verdict == VERDICT_SKIPPED ? STANDING_CHANGED : STANDING_FIXED;
}

static void note_variation(outcome *first, const outcome *again) {
    if (!verdict_is_failure(first->verdict) && !verdict_is_failure(again->verdict))
        return;
    if (first->verdict != again->verdict) {
        first->verdict_varies = true;
    } else if (!first->answer_varies) {
        jp_arena arena = {0};
        first->answer_varies =
            !gives_answer(again, identity_of_answer(&first->actual, true, &arena));
        jp_arena_free(&arena);
    }
}

// If the known failure shows again, nothing has changed.
static void observe_for_check(suite_run *current, outcome *first, const outcome *again) {
    note_variation(first, again);
    if (!fits(first->entry, first) && fits(first->entry, again))
        suite_run_adopt(current, first, again);
}

// The gravest verdict is the one to record.
static void observe_for_update(suite_run *current, outcome *first, const outcome *again) {
    note_variation(first, again);
    if (verdict_is_failure(again->verdict) && again->verdict > first->verdict)
        suite_run_adopt(current, first, again);
}

typedef bool outcome_filter(const suite_run *current, const outcome *result);

static bool differs_from_entry(const suite_run *current, const outcome *result) {
    (void)current;
    return result->entry && !fits(result->entry, result);
}

static bool is_likely_to_vary(const suite_run *current, const outcome *result) {
    return result->verdict != VERDICT_PASS || result->entry ||
           suite_run_profile(current, result->test).passes_open_point;
}

static bool is_unlikely_to_vary(const suite_run *current, const outcome *result) {
    return !is_likely_to_vary(current, result);
}

static void ask_again(suite_run *current, outcome_filter *is_wanted, double seconds,
                      suite_run_observer *observer) {
    outcome **cases = lasting_allocate(current->count * sizeof(outcome *));
    size_t count = 0;
    for (outcome *at = current->outcomes; at < current->outcomes + current->count; at++) {
        // One hang would use up all the time.
        if (at->is_asked && at->verdict != VERDICT_TIMEOUT && is_wanted(current, at))
            cases[count++] = at;
    }
    suite_run_ask_again(current, cases, count, GATE_ROUNDS, seconds, observer);
}

static void compare(const gate *self, suite_run *current, bool is_update) {
    for (outcome *at = current->outcomes; at < current->outcomes + current->count; at++) {
        if (suite_case_applies(at->test, current->about->edition))
            at->entry = entry_for(self, current, at->test);
    }
    bool can_vary = current->about->kind != SUBJECT_REFERENCE;
    if (can_vary && is_update) {
        ask_again(current, is_likely_to_vary, GATE_UPDATE_SECONDS, observe_for_update);
        ask_again(current, is_unlikely_to_vary, GATE_UPDATE_SECONDS, observe_for_update);
    } else if (can_vary) {
        ask_again(current, differs_from_entry, GATE_CHECK_SECONDS, observe_for_check);
    }
    for (outcome *at = current->outcomes; at < current->outcomes + current->count; at++)
        at->standing = standing_of(at);
}

void gate_compare(const gate *self, suite_runs runs, bool is_update) {
    for (size_t i = 0; i < runs.count; i++)
        compare(self, &runs.items[i], is_update);
}

// A case that the earlier subject fails only now and then was not right before.
static void observe_earlier(suite_run *earlier, outcome *first, const outcome *again) {
    if (verdict_is_failure(again->verdict))
        suite_run_adopt(earlier, first, again);
}

// Both runs have their cases in the suite's order, but may be of different editions.
static outcome *outcome_in(const suite_run *run, const suite_case *test, size_t *from) {
    while (*from < run->count && run->outcomes[*from].test < test)
        ++*from;
    return *from < run->count && run->outcomes[*from].test == test ? &run->outcomes[*from] : NULL;
}

static bool is_right(const outcome *result) {
    return result && (result->verdict == VERDICT_PASS || result->verdict == VERDICT_OPEN);
}

size_t gate_compare_since(suite_runs runs, suite_run *earlier) {
    size_t mended = 0;
    for (suite_run *current = runs.items; current < runs.items + runs.count; current++) {
        outcome **doubtful = lasting_allocate(current->count * sizeof(outcome *));
        size_t count = 0;
        for (size_t i = 0, from = 0; i < current->count; i++) {
            outcome *before = outcome_in(earlier, current->outcomes[i].test, &from);
            if (verdict_is_failure(current->outcomes[i].verdict) && is_right(before) &&
                suite_run_profile(earlier, before->test).passes_open_point)
                doubtful[count++] = before;
        }
        suite_run_ask_again(earlier, doubtful, count, GATE_ROUNDS, GATE_CHECK_SECONDS,
                            observe_earlier);
        for (size_t i = 0, from = 0; i < current->count; i++) {
            outcome *now = &current->outcomes[i];
            const outcome *before = outcome_in(earlier, now->test, &from);
            if (verdict_is_failure(now->verdict))
                now->standing = is_right(before) ? STANDING_NEW : STANDING_KNOWN;
            mended += is_right(now) && before && verdict_is_failure(before->verdict);
        }
    }
    return mended;
}

gate_tally gate_count(suite_runs runs) {
    gate_tally count = {0};
    for (const suite_run *current = runs.items; current < runs.items + runs.count; current++) {
        for (const outcome *at = current->outcomes; at < current->outcomes + current->count; at++) {
            count.known += at->standing == STANDING_KNOWN;
            count.added += at->standing == STANDING_NEW;
            count.changed += at->standing == STANDING_CHANGED;
            count.fixed += at->standing == STANDING_FIXED;
            count.varying += at->verdict_varies || at->answer_varies;
        }
    }
    return count;
}

size_t gate_count_unmet(const gate *self, suite_runs runs) {
    bool *is_met = lasting_allocate(self->known.count * sizeof *is_met);
    for (const suite_run *current = runs.items; current < runs.items + runs.count; current++) {
        for (const outcome *at = current->outcomes; at < current->outcomes + current->count; at++) {
            if (at->entry)
                is_met[at->entry - self->known.entries] = true;
        }
    }
    size_t unmet = 0;
    for (size_t i = 0; i < self->known.count; i++)
        unmet += !is_met[i] && self->known.entries[i].category;
    return unmet;
}
