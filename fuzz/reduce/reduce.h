// Shrinks a case on which a subject fails, expression and document together, and keeps it about the
// same fault. It talks to no subject itself, so that many reductions can share one pipe:
//
//     while ((count = fuzz_reduction_propose(reduction, &candidates)) > 0) {
//         ask the subject each candidate, and fill in its symptom;
//         fuzz_reduction_learn(reduction);
//     }
#ifndef FUZZ_REDUCE_H
#define FUZZ_REDUCE_H

#include "fuzz/reduce/profile.h"

typedef struct {
    fuzz_profile profile;
    fuzz_symptom symptom;
    // What failed in the same way as the one that is left: functions by their place in the table,
    // and after them operators.
    fuzz_set also;
    bool is_own_work; // the subject does this very work in the case that it comes from
} fuzz_candidate;

// The most candidates that are proposed at once.
#define FUZZ_BATCH 16
// A reduction stops short of its fixpoint after this many candidates, or this many bytes of them.
#define FUZZ_MOST_CANDIDATES 50000
#define FUZZ_MOST_CANDIDATE_BYTES ((uint64_t)4 << 30)

// Or after this many that hang, each of which costs a whole time-out.
#define FUZZ_MOST_HANGS 12

typedef struct fuzz_reduction fuzz_reduction;

// Copies the case, whose document is on one line without white space around it. No candidate will
// need any of the `unsupported` features. NULL if memory runs out or the case cannot be judged.
fuzz_reduction *fuzz_reduction_new(fuzz_case test, fuzz_symptom symptom, jp_edition edition,
                                   uint32_t unsupported);
void fuzz_reduction_free(fuzz_reduction *reduction);
// Takes the place of FUZZ_MOST_CANDIDATES and FUZZ_MOST_CANDIDATE_BYTES.
void fuzz_reduction_limit(fuzz_reduction *reduction, size_t candidates, uint64_t bytes);

// From now on only the document is edited.
void fuzz_reduction_keep_expression(fuzz_reduction *reduction);

// The next candidates, which last until the next call; 0 when the reduction is over.
size_t fuzz_reduction_propose(fuzz_reduction *reduction, fuzz_candidate **candidates);
// Takes the simplest candidate that still shows the fault, and tells whether there was one.
bool fuzz_reduction_learn(fuzz_reduction *reduction);

// The simplest case so far. It lasts until the next fuzz_reduction_learn.
const fuzz_candidate *fuzz_reduction_best(const fuzz_reduction *reduction);
// The same as a reader should see it (respell.h), once the reduction is over.
fuzz_case fuzz_reduction_shown(const fuzz_reduction *reduction);
// Whether it is over because no edit is left to try, and not because of a limit.
bool fuzz_reduction_is_complete(const fuzz_reduction *reduction);

#endif
