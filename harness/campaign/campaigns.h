// Runs campaigns, all at once, and saves them as they go.
#ifndef CAMPAIGN_CAMPAIGNS_H
#define CAMPAIGN_CAMPAIGNS_H

#include "harness/campaign/search.h"

// Their subjects are of `set`, and no two share one. `folder` may be NULL. Whatever happens,
// `found` gets what was found until then, a campaign for each plan; release it with results_free.
// False, after saying why, if a campaign could not be run to its end or saved.
bool campaigns_run(subject_set *set, const search_plan *plans, size_t count, const char *folder,
                   results *found);

// A campaign that has no cases of its own, and reduces this one.
bool campaigns_reduce(subject_set *set, fuzz_case test, fuzz_symptom symptom, results *found);

#endif
