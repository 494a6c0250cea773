// Findings as text for a terminal. Each function appends to `out`.
#ifndef CAMPAIGN_SHOW_H
#define CAMPAIGN_SHOW_H

#include "reports/results.h"

// The expression and, unless it does not matter, the document; without a line end.
void show_reproducer(jp_buffer *out, const recorded_finding *item);
// The reproducer, both answers, the rule and the command. `number` is 0 for none.
void show_finding(jp_buffer *out, const recorded_finding *item, size_t number);
// The findings that are not `known`, then the open points, then a line of totals.
void show_campaign(jp_buffer *out, const recorded_campaign *campaign);

#endif
