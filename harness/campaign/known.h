// Findings in a baseline. An entry names a cause, so it holds for every seed and reproducer.
#ifndef CAMPAIGN_KNOWN_H
#define CAMPAIGN_KNOWN_H

#include "harness/gate/baseline.h"
#include "reports/results.h"

// Sets `known` in each finding that the baseline lists for its subject, or for no subject.
void known_mark(const baseline *known, recorded_campaign *campaign);

// Lists the findings that are not `known`. An entry is never taken out: that one campaign did not
// meet a fault does not show it to be gone. False if memory runs out.
bool known_add(baseline *known, const recorded_campaign *campaign, bool names_subject);

#endif
