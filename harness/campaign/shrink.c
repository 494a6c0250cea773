#include "harness/campaign/shrink.h"

// Whatever was asked after the first candidate that fails is wasted, so few are asked at once.
#define CANDIDATES_AT_ONCE 128

static void confirm(shrinker *self) {
    inquiry_stop(&self->asking);
    subject_restart(self->asking.target);
    inquiry_start(&self->asking, &self->best, 1);
    self->is_confirming = true;
}

static void ask_more(shrinker *self) {
    size_t left = self->candidates.count - self->offered;
    if (left == 0) {
        confirm(self);
        return;
    }
    inquiry_start(&self->asking, self->candidates.items + self->offered,
                  left < CANDIDATES_AT_ONCE ? left : CANDIDATES_AT_ONCE);
    self->offered += self->asking.count;
}

static void adopt(shrinker *self, const oracle_trial *trial) {
    self->best = *trial;
    // Each further candidate that fails would cost a new process, or a whole time-out.
    if (is_breakdown(self->first_verdict))
        inquiry_stop(&self->asking);
    oracle_simplify(self->kind, self->source, &self->best, &self->arena, &self->candidates);
    self->offered = 0;
    ask_more(self);
}

void shrink_start(shrinker *self, const oracle_trial *failed, verdict_kind verdict) {
    jp_arena_free(&self->arena);
    self->arena.limit = SHRINK_MOST_BYTES;
    self->first_verdict = verdict;
    self->is_confirming = false;
    adopt(self, failed);
}

static bool fails_alike(verdict_kind one, verdict_kind other) {
    return is_breakdown(one) || is_breakdown(other) ? one == other : verdict_is_failure(other);
}

bool shrink_advance(shrinker *self, bool is_hurried, trial_outcome *outcome) {
    if (is_hurried && !self->is_confirming)
        confirm(self);
    while (inquiry_next(&self->asking, outcome)) {
        if (self->is_confirming)
            return true;
        if (fails_alike(self->first_verdict, outcome->verdict))
            adopt(self, &self->asking.trials[self->asking.judged - 1]);
        else if (inquiry_is_over(&self->asking))
            ask_more(self);
    }
    return false;
}

void shrink_free(shrinker *self) {
    inquiry_free(&self->asking);
    jp_arena_free(&self->arena);
}
