// What one subject's campaign is to do.
#ifndef CAMPAIGN_PLAN_H
#define CAMPAIGN_PLAN_H

#include "harness/campaign/judge.h"
#include "harness/campaign/ledger.h"
#include "harness/gate/baseline.h"

// One thread judges for all of them, and could not keep more busy.
#define SEARCH_MAX_PROCESSES 16
#define SEARCH_NO_BOUND UINT64_MAX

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
} search_plan;

#endif
