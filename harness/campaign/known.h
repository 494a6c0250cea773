// A campaign in a baseline: the keys of its findings, and which of its cases failed.
#ifndef CAMPAIGN_KNOWN_H
#define CAMPAIGN_KNOWN_H

#include "harness/campaign/plan.h"

// Whether the baseline lists the key, in any released scheme, for the plan's subject or for none.
bool known_lists(const search_plan *plan, const char *key);

// The record of the plan's cases or, with `any_seed`, of those of another seed. NULL if there is
// none, or if it was made with other cases than this release makes.
const case_record *known_record(const search_plan *plan, bool any_seed);

// Whether new entries are to name their subject: if there are several, or an old entry does.
bool known_names_subjects(const baseline *known, size_t subject_count);

// Each of these is false if memory runs out.

// Lists the findings that are not `known`. An entry is never taken out: that one campaign did not
// meet a fault does not show it to be gone.
bool known_add(baseline *known, const recorded_campaign *campaign, bool names_subject);
// Records the ledger's marks, in place of any for the same cases. `cases` is that of all shards.
bool known_add_record(baseline *known, const search_plan *plan, uint64_t cases, bool names_subject);

#endif
