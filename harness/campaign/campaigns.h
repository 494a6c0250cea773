// Runs a campaign for each subject of a set, all at once, and saves them as they go.
#ifndef CAMPAIGN_CAMPAIGNS_H
#define CAMPAIGN_CAMPAIGNS_H

#include "harness/campaign/known.h"
#include "harness/campaign/search.h"

// `folder` may be NULL. Whatever happens, `found` gets what was found until then; release it with
// results_free. False, after saying why, if a campaign could not be run to its end or saved.
bool campaigns_run(subject_set *set, const search_plan *plan, const char *folder,
                   const baseline *known, results *found);

#endif
