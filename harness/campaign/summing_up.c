#include "harness/campaign/summing_up.h"

#include "engine/support/safe_text.h"
#include "fuzz/reduce/repeats.h"
#include "harness/campaign/known.h"
#include "reports/harm.h"

#include <stdlib.h>

#define SHOWN_REPEAT_CHARACTERS 60
// Cases that pass by luck are far fewer than those that a fix mends.
#define MENDED_PER_LUCKY_CASE 2

// The record comes first, so that an array of these sorts as findings do.
typedef struct summed {
    recorded_finding record;
    const finding *item;
    jp_buffer seen_as;
    struct summed *head; // what it repeats, or NULL
} summed;

static bool is_uncovered(const finding_list *list, const finding *item) {
    const ledger *book = list->plan->book;
    // A subject whose keys come in any order passes such a case now and then.
    if (item->varies &&
        (list->plan->earlier ? item->has_residue : known_lists(list->plan, item->cause.key)))
        return true;
    bool is_luck = book && item->has_residue && item->count * MENDED_PER_LUCKY_CASE <= book->mended;
    for (size_t i = 0; i < item->count && i < FINDING_SAMPLES; i++)
        is_luck = is_luck && ledger_may_be_luck(book, &item->samples[i], &item->residue);
    return is_luck;
}

static void set_standing(const finding_list *list, const finding *item, recorded_finding *record) {
    bool is_gated = list->plan->book && list->plan->book->is_gate;
    record->known = known_lists(list->plan, item->cause.key);
    record->standing = NULL;
    if (item->is_regression) {
        record->known = is_uncovered(list, item);
        record->standing = record->known ? FINDING_UNCOVERED : FINDING_REGRESSION;
    } else if (is_gated && (record->history.length == 0 || item->was_failing)) {
        record->standing = record->known || item->was_failing ? NULL : FINDING_UNRECORDED;
        record->known = true;
    }
}

static const char *keep(jp_arena *arena, jp_buffer *text) {
    const char *kept = text->length > 0 ? jp_arena_copy(arena, jp_buffer_text(text)).bytes : NULL;
    jp_buffer_free(text);
    return kept;
}

static summed sum_up(const finding_list *list, const finding *item, jp_arena *arena) {
    recorded_finding record = item->confirmed.record;
    jp_buffer text = {0};
    // An old fault may have the same key.
    jp_buffer_format(&text, "%s%s", item->cause.key, item->is_regression ? "; newly failing" : "");
    record.key = keep(arena, &text);
    fuzz_add_also(&text, &item->also);
    record.also = keep(arena, &text);
    record.same_as = NULL;
    record.count = item->count;
    record.first_case = item->first_case;
    record.first_ms = item->first_ms;
    set_standing(list, item, &record);
    return (summed){record, item, .head = NULL};
}

typedef bool likeness(const fuzz_cause *, fuzz_case, const fuzz_cause *, fuzz_case);

// Makes `one` a repeat of the first finding before `end` that it is like, if there is any.
static void fold(summed *all, const summed *end, summed *one, likeness *is_like) {
    for (summed *head = all; head < end && !one->head; head++) {
        if (head == one || head->head || head->record.known != one->record.known ||
            head->item->is_regression != one->item->is_regression ||
            head->record.history.length + one->record.history.length > 0 ||
            !is_like(&one->item->cause, one->item->best.profile.test, &head->item->cause,
                     head->item->best.profile.test))
            continue;
        one->head = head;
    }
}

// The same where a study has named the causes.
static void fold_by_name(summed *all, summed *one) {
    for (summed *head = all; head < one && !one->head; head++)
        if (head->item->named_cause == one->item->named_cause &&
            head->record.known == one->record.known)
            one->head = head;
}

// A finding's own repeats go with it.
static void list_under_head(summed *one) {
    summed *head = one->head;
    while (head->head)
        head = head->head;
    one->record.same_as = head->record.key;
    jp_buffer_add_string(&head->seen_as, head->seen_as.length > 0 ? ";  " : "");
    if (one->item->named_cause) {
        jp_buffer_add_string(&head->seen_as, one->item->label);
        return;
    }
    safe_excerpt(&head->seen_as, one->record.expression, SHOWN_REPEAT_CHARACTERS);
    if (!jp_text_equal(one->record.given, JP_TEXT("{}"))) {
        jp_buffer_add_string(&head->seen_as, " on ");
        safe_excerpt(&head->seen_as, one->record.given, SHOWN_REPEAT_CHARACTERS);
    }
}

static void add_open_points(const finding_list *list, recorded_campaign *campaign) {
    for (size_t point = 0; point < JP_RULE_COUNT; point++) {
        const example *shown = &list->open_points[point];
        if (!example_is_set(shown) || findings_explain(list, shown))
            continue;
        recorded_finding *record = &campaign->open_points[campaign->open_point_count++];
        *record = shown->record;
        record->key = jp_rules[point].id;
        record->count = list->open_counts[point];
    }
}

bool findings_sum_up(const finding_list *list, jp_arena *arena, recorded_campaign *campaign) {
    summed *all = jp_arena_array(arena, list->count + 1, sizeof *all);
    campaign->findings = jp_arena_array(arena, list->count + 1, sizeof(recorded_finding));
    campaign->repeats = jp_arena_array(arena, list->count + 1, sizeof(recorded_finding));
    campaign->open_points = jp_arena_array(arena, JP_RULE_COUNT, sizeof(recorded_finding));
    campaign->finding_count = campaign->repeat_count = campaign->open_point_count = 0;
    if (!all || !campaign->findings || !campaign->repeats || !campaign->open_points)
        return false;
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        if (example_is_set(&list->items[i]->confirmed))
            all[count++] = sum_up(list, list->items[i], arena);
    qsort(all, count, sizeof *all, harm_compare_findings);
    bool has_names = count > 0 && all->item->named_cause != 0;
    for (size_t i = 0; i < count && has_names; i++)
        fold_by_name(all, &all[i]);
    for (size_t i = 0; i < count && !has_names; i++)
        fold(all, all + count, &all[i], fuzz_builds_on);
    for (size_t i = 0; i < count && !has_names; i++)
        fold(all, all + i, &all[i], fuzz_repeats);
    for (size_t i = 0; i < count; i++)
        if (all[i].head)
            list_under_head(&all[i]);
    for (size_t i = 0; i < count; i++) {
        all[i].record.seen_as = keep(arena, &all[i].seen_as);
        if (all[i].record.same_as)
            campaign->repeats[campaign->repeat_count++] = all[i].record;
        else
            campaign->findings[campaign->finding_count++] = all[i].record;
    }
    add_open_points(list, campaign);
    return true;
}
