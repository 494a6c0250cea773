// Decides which failures are worth reducing, and when a reduction need go no further.
#ifndef CAMPAIGN_TRIAGE_H
#define CAMPAIGN_TRIAGE_H

#include "harness/campaign/findings.h"

#define TRIAGE_MEMORY 16384 // a power of two
#define TRIAGE_TRAIL 12

// Where earlier reductions went from each state that they passed through.
typedef struct {
    struct {
        uint64_t state;
        finding *end; // NULL where they went to different findings
        uint32_t visits;
    } slots[TRIAGE_MEMORY];
} triage_memory;

// The latest states of one reduction.
typedef struct {
    uint64_t states[TRIAGE_TRAIL];
    size_t count;
    bool is_test; // it goes all the way, to test the memory
} triage_trail;

// Notes that a reduction has come to `best`. Gives the finding that it is bound for, or NULL if it
// should go on; now and then it should, if only to test the memory.
finding *triage_visit(triage_memory *memory, triage_trail *trail, const fuzz_profile *best,
                      const char *key, bool is_regression);
void triage_remember(triage_memory *memory, const triage_trail *trail, finding *end);

#define TRIAGE_SUSPECTS 6

// The findings whose causes fit a new case.
typedef struct {
    finding *items[TRIAGE_SUSPECTS];
    size_t count;
} triage_suspects;

triage_suspects triage_suspects_of(const finding_list *list, const fuzz_profile *profile);
// The same for a failed trial of a source that names its topics.
triage_suspects triage_suspects_by_topic(const finding_list *list, const fuzz_trial *trial,
                                         fuzz_symptom symptom);
// Whether to leave the case unsent, because it would most likely show a known fault again.
bool triage_avoids(const triage_suspects *suspects, fuzz_trial *trial);
// Whether a reduction should leave a candidate unasked, since it would likely fail for a known
// cause that `best` does not have.
bool triage_bars(const finding_list *list, const fuzz_candidate *best,
                 const fuzz_candidate *candidate);
// Learns from the case's outcome, and gives the suspect that best explains a failure, or NULL.
finding *triage_blame(const triage_suspects *suspects, fuzz_symptom symptom, bool is_regression);
// Whether to take the blame on trust. A failure that a known cause fits may yet have another.
bool triage_is_sure(finding *suspect);

#endif
