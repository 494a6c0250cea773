#include "harness/campaign/known.h"

void known_mark(const baseline *known, recorded_campaign *campaign) {
    for (size_t i = 0; i < campaign->finding_count; i++) {
        recorded_finding *item = &campaign->findings[i];
        item->known = baseline_find(known, campaign->subject.name, item->key) ||
                      baseline_find(known, NULL, item->key);
    }
}

bool known_add(baseline *known, const recorded_campaign *campaign, bool names_subject) {
    for (size_t i = 0; i < campaign->finding_count; i++) {
        const recorded_finding *item = &campaign->findings[i];
        baseline_entry entry = {.subject = names_subject ? campaign->subject.name : NULL,
                                .key = item->key,
                                .verdict = verdict_name(item->verdict),
                                .rule = item->rule,
                                .expression = item->expression};
        if (!item->known && !baseline_add(known, &entry))
            return false;
    }
    return true;
}
