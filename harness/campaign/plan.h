// What one subject's campaign is to do.
#ifndef CAMPAIGN_PLAN_H
#define CAMPAIGN_PLAN_H

#include "harness/campaign/judge.h"
#include "harness/campaign/ledger.h"
#include "harness/gate/baseline.h"

// One thread judges for all of them, and could not keep more busy.
#define SEARCH_MAX_PROCESSES 16
#define SEARCH_NO_BOUND UINT64_MAX

struct finding_list;

// What a command other than `fuzz` adds to the loop. Each function gets the plan's `context`, and
// may be NULL.
typedef struct {
    const char *kind; // keeps the campaign apart in reports
    // Hears of each new trial's ruling, in order. Its failure is reduced only if this is true, and
    // in the frame that the trial has then.
    bool (*observe)(void *context, uint64_t number, fuzz_trial *trial, ruling ruled,
                    const subject_reply *replies);
    // Completes the record before each save. False if memory runs out.
    bool (*describe)(void *context, recorded_campaign *record, jp_arena *arena);
    bool waits_in_full;  // each case gets the whole time-out, and not a short one first
    size_t fresh_checks; // unless it is 0, only so many reproducers get a new process each
    // Hands over the list, to a study that confirms its findings itself (findings_take).
    void (*take_charge)(void *context, struct finding_list *list);
    void (*show_progress)(void *context); // in place of a count of cases
} search_study;

typedef struct {
    subject *target;
    subject *earlier; // NULL, or one whose failures are not to be reported
    const fuzz_source *source;
    const judge *judge;
    uint64_t seed;
    uint32_t shard, shards; // from 1; both 0 for the whole campaign
    jp_feature focus;
    uint64_t cases; // this shard's
    uint64_t milliseconds;
    size_t processes;
    const baseline *known; // may be NULL
    // NULL for a campaign that is steered by its answers. With a ledger it asks every case.
    ledger *book;
    const search_study *study; // NULL for `fuzz`
    void *context;             // for the study and the source
} search_plan;

#endif
