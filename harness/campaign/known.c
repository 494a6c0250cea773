#include "harness/campaign/known.h"

#include "fuzz/reduce/cause.h"

#include <inttypes.h>
#include <stdio.h>

static const baseline_entry *entry_for(const search_plan *plan, const char *key) {
    const baseline_entry *entry =
        baseline_find(plan->known, subject_about(plan->target)->name, key);
    return entry ? entry : baseline_find(plan->known, NULL, key);
}

bool known_lists(const search_plan *plan, const char *key) {
    if (!plan->known)
        return false;
    char first[FUZZ_KEY_SIZE];
    snprintf(first, sizeof first, "%.*s", (int)fuzz_first_scheme_key(key).length, key);
    const baseline_entry *old = entry_for(plan, first);
    return entry_for(plan, key) || (old && old->key_scheme <= 1);
}

static const char *words_for(const search_plan *plan, bool with_shard) {
    const subject_info *about = subject_about(plan->target);
    jp_edition base = about->edition & JP_COMMUNITY_TEXT ? JP_COMMUNITY : JP_CLASSIC;
    jp_edition own = about->edition & ~about->unsupported;
    jp_buffer words = {0};
    jp_buffer_add_string(&words, jp_edition_name(own));
    for (jp_feature feature = 0; feature < JP_FEATURE_COUNT; feature++)
        if (jp_edition_has(base ^ own, feature))
            jp_buffer_format(&words, ", %s %s", jp_edition_has(own, feature) ? "with" : "without",
                             jp_feature_name(feature));
    jp_buffer_format(&words, "%s%s", own & JP_LEGACY_LITERALS ? ", legacy literals" : "",
                     about->any_error ? ", any error" : "");
    if (plan->judge != &by_reference)
        jp_buffer_format(&words, ", oracle %s", plan->judge->name);
    if (plan->focus != FUZZ_NO_FOCUS)
        jp_buffer_format(&words, ", focus %s", jp_feature_name(plan->focus));
    if (with_shard && plan->shards > 0)
        jp_buffer_format(&words, ", shard %" PRIu32 "/%" PRIu32, plan->shard, plan->shards);
    return lasting_text(&words);
}

static bool is_for(const case_record *record, const search_plan *plan, const char *words) {
    return strcmp(record->plan, words) == 0 &&
           (!record->subject || strcmp(record->subject, subject_about(plan->target)->name) == 0);
}

// A record of the whole campaign serves each of its shards.
const case_record *known_record(const search_plan *plan, bool any_seed) {
    const char *const words[] = {words_for(plan, true), words_for(plan, false)};
    for (size_t i = 0; i < FUZZ_COUNT(words) && plan->known; i++)
        for (const case_record *record = plan->known->records; record; record = record->next)
            if (is_for(record, plan, words[i]) && record->version == FUZZ_CASES_VERSION &&
                (any_seed || record->seed == plan->seed))
                return record;
    return NULL;
}

bool known_names_subjects(const baseline *known, size_t subject_count) {
    bool names_subjects = subject_count > 1;
    for (size_t i = 0; i < known->count; i++)
        names_subjects |= known->entries[i].subject != NULL;
    return names_subjects;
}

bool known_add(baseline *known, const recorded_campaign *campaign, bool names_subject) {
    for (size_t i = 0; i < campaign->finding_count + campaign->repeat_count; i++) {
        const recorded_finding *item = i < campaign->finding_count
                                           ? &campaign->findings[i]
                                           : &campaign->repeats[i - campaign->finding_count];
        baseline_entry entry = {.subject = names_subject ? campaign->subject.name : NULL,
                                .key = item->key,
                                .key_scheme = FUZZ_KEY_SCHEME,
                                .verdict = verdict_name(item->verdict),
                                .rule = item->rule,
                                .expression = item->expression};
        if (!item->known && !baseline_add(known, &entry))
            return false;
    }
    return true;
}

bool known_add_record(baseline *known, const search_plan *plan, uint64_t cases,
                      bool names_subject) {
    const char *words = words_for(plan, true);
    case_record **place = &known->records;
    while (*place && !(is_for(*place, plan, words) && (*place)->seed == plan->seed))
        place = &(*place)->next;
    case_record *record = lasting_allocate(sizeof *record);
    *record = (case_record){names_subject ? subject_about(plan->target)->name : NULL,
                            words,
                            plan->seed,
                            cases,
                            FUZZ_CASES_VERSION,
                            .next = *place ? (*place)->next : NULL};
    *place = record;
    return !plan->book->marks.failed &&
           case_record_set_marks(record, jp_buffer_text(&plan->book->marks), &known->arena);
}
