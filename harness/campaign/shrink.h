// Shrinks a failed trial, and has it fail once more in a fresh process.
#ifndef HARNESS_ORACLE_SHRINK_H
#define HARNESS_ORACLE_SHRINK_H

#include "harness/campaign/inquiry.h"

// Shrinking settles for what it has when its candidates have taken this much memory.
#define SHRINK_MOST_BYTES ((size_t)64 << 20)

// Set `kind`, `source` and those of `asking`, and zero the rest.
typedef struct {
    const oracle *kind;
    const oracle_source *source;
    inquiry asking;

    oracle_trial best;
    verdict_kind first_verdict;
    bool is_confirming;
    oracle_candidates candidates;
    size_t offered; // how many of them have been put to the subject
    jp_arena arena;
} shrinker;

// Borrows from the trial until it is done.
void shrink_start(shrinker *self, const oracle_trial *failed, verdict_kind verdict);
// True when it is done. `outcome` is then that of `best` in a fresh process, and may be a pass.
bool shrink_advance(shrinker *self, bool is_hurried, trial_outcome *outcome);
void shrink_free(shrinker *self);

// Whether the subject failed to answer at all, as opposed to answering wrongly.
static inline bool is_breakdown(verdict_kind verdict) {
    return verdict == VERDICT_CRASH || verdict == VERDICT_TIMEOUT ||
           verdict == VERDICT_INVALID_OUTPUT;
}

#endif
