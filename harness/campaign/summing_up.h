// From a campaign's findings to their stored form.
#ifndef CAMPAIGN_SUMMING_UP_H
#define CAMPAIGN_SUMMING_UP_H

#include "harness/campaign/findings.h"

// Fills in the campaign's findings, the most harmful first and with their standing, its repeats and
// its open points. They borrow from the list and from `arena`. False if memory runs out.
bool findings_sum_up(const finding_list *list, jp_arena *arena, recorded_campaign *campaign);

#endif
