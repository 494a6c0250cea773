// One subject's campaign: makes cases, judges the answers, and reduces the failures to findings.
//
// Requests go out in waves, each with new cases and with the candidates of the reductions under
// way. Two waves are in flight, so the subject answers one while the other is judged and made anew.
// No decision depends on timing or on the number of processes: a seed and a count give one
// campaign.
#ifndef CAMPAIGN_SEARCH_H
#define CAMPAIGN_SEARCH_H

#include "harness/campaign/findings.h"

// All that a campaign needs to go on from where it was, beside its findings.
typedef struct {
    uint64_t cases;
    uint64_t verdicts[VERDICT_COUNT];
    uint64_t waived;
    uint64_t next_number; // of this shard's cases; some are made and not sent
    uint64_t requests;    // those of reductions included
    uint64_t elapsed_ms;
    uint64_t unreduced; // failures that are in no confirmed finding
} search_progress;

typedef struct search search;

// NULL if memory runs out.
search *search_new(const search_plan *plan, search_progress start);
void search_free(search *campaign);

// Has a case reduced that failed elsewhere.
void search_adopt(search *campaign, fuzz_case test, fuzz_symptom symptom);

typedef enum {
    SEARCH_OVER,
    SEARCH_WAITING, // for the subject
    SEARCH_BUSY
} search_state;

// Judges and renews at most one wave, and never waits.
search_state search_advance(search *campaign);

search_progress search_progress_of(const search *campaign);
bool search_is_finished(const search *campaign);
// Whether a reduction stopped at one of its limits.
bool search_hit_a_limit(const search *campaign);
finding_list *search_findings(search *campaign);
// NULL, or why the campaign could not go on.
const char *search_failure(search *campaign);

#endif
