// A campaign's folder (docs/fuzzing.md). It may hold other campaigns too, which are kept as they
// are.
#ifndef CAMPAIGN_STORE_H
#define CAMPAIGN_STORE_H

#include "harness/campaign/search.h"

#define STORE_FINDINGS_FILE "findings.json"

typedef struct {
    const char *folder;
    int lock;
    results stored; // as it was when opened
} campaign_store;

// Makes the folder, takes it for this process and reads it. Each call that fails appends why to
// `problem`; store_close is due either way.
bool store_open(campaign_store *store, const char *folder, jp_buffer *problem);
void store_close(campaign_store *store);

// The stored campaign with the same subject, seed, shard and focus, or NULL.
const recorded_campaign *store_find(const campaign_store *store, const recorded_campaign *like);

// False if the stored state is not one that this release wrote.
bool store_read_progress(const recorded_campaign *stored, search_progress *progress);
// False if memory runs out.
bool store_put_progress(recorded_campaign *campaign, search_progress progress, jp_arena *arena);

// Replaces both files, each atomically.
bool store_save(const campaign_store *store, const recorded_campaign *campaigns, size_t count,
                jp_buffer *problem);

#endif
