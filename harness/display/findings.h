// Findings as text for a terminal. Each function appends to `out`.
#ifndef HARNESS_DISPLAY_FINDINGS_H
#define HARNESS_DISPLAY_FINDINGS_H

#include "harness/campaign/plan.h"

// The reproducer, both answers, the rule and the command. `number` is 0 for none.
void show_finding(jp_buffer *out, const recorded_finding *item, size_t number);
// The findings that are not `known`, then the open points, then a summary.
void show_campaign(jp_buffer *out, const recorded_campaign *campaign, const search_plan *plan);

#endif
