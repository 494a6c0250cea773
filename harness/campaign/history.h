// Failures that need earlier requests. The first requests of a campaign are logged, and where a
// failure among them does not repeat alone, what came before it is replayed and reduced.
#ifndef CAMPAIGN_HISTORY_H
#define CAMPAIGN_HISTORY_H

#include "harness/campaign/findings.h"

#define HISTORY_MOST_REQUESTS 16384
#define HISTORY_MOST_BYTES ((size_t)4 << 20)
#define HISTORY_KEY "depends on earlier requests"

// A zeroed log is empty. Free `arena` in the end.
typedef struct {
    subject_case cases[HISTORY_MOST_REQUESTS];
    uint8_t processes[HISTORY_MOST_REQUESTS];
    size_t count;
    bool is_full;
    jp_arena arena;
} history_log;

void history_add(history_log *log, size_t process, subject_case asked);
// Whether `last` passes alone, and fails after the cases `before` it. If so, those are cut down to
// the ones that it takes, and `shown` gets the failure. Free that either way. It waits.
bool history_find(subject *checker, subject_case *before, size_t *count, subject_case last,
                  size_t most_replays, example *shown);
// Adds one finding, if any failure that did not repeat does so after its history. It waits.
void history_explain(const history_log *log, finding_list *list, subject *checker);

#endif
