#include "reports/records.h"

#include <stdlib.h>

// A run or a campaign, with a digest of its stored form to tell repeats and to break ties.
typedef struct {
    const recorded_run *run;
    const recorded_campaign *campaign;
    uint64_t digest;
} item;

static int compare_subjects(const recorded_subject *a, const recorded_subject *b) {
    return FIRST_ORDER(compare_strings(a->edition, b->edition), compare_strings(a->name, b->name),
                       compare_strings(a->version, b->version),
                       ORDER_OF(a->any_error, b->any_error),
                       ORDER_OF(a->legacy_literals, b->legacy_literals));
}

static int compare_runs(const void *first, const void *second) {
    const item *a = first;
    const item *b = second;
    return FIRST_ORDER(compare_subjects(&a->run->subject, &b->run->subject),
                       ORDER_OF(a->run->started, b->run->started), ORDER_OF(a->digest, b->digest));
}

// 0 for two states of one campaign: both tried the same cases from the start.
static int compare_plans(const recorded_campaign *a, const recorded_campaign *b) {
    return FIRST_ORDER(compare_subjects(&a->subject, &b->subject),
                       compare_strings(a->kind, b->kind), compare_strings(a->jpcheck, b->jpcheck),
                       ORDER_OF(a->seed, b->seed), compare_strings(a->focus, b->focus),
                       ORDER_OF(a->shards, b->shards), ORDER_OF(a->shard, b->shard));
}

// The state that got furthest comes first.
static int compare_campaigns(const void *first, const void *second) {
    const item *a = first;
    const item *b = second;
    return FIRST_ORDER(compare_plans(a->campaign, b->campaign),
                       ORDER_OF(b->campaign->cases, a->campaign->cases),
                       ORDER_OF(b->campaign->finding_count, a->campaign->finding_count),
                       ORDER_OF(a->digest, b->digest));
}

static uint64_t digest_of(jp_buffer *scratch, results alone) {
    scratch->length = 0;
    results_write(scratch, &alone);
    return text_digest(0, jp_buffer_text(scratch));
}

static bool merge_runs(results *all, jp_buffer *scratch) {
    item *items = new_array(&all->arena, all->run_count, sizeof *items);
    recorded_run *kept = new_array(&all->arena, all->run_count, sizeof *kept);
    if (!items || !kept)
        return false;
    for (size_t i = 0; i < all->run_count; i++) {
        items[i].run = &all->runs[i];
        items[i].digest = digest_of(scratch, (results){.runs = &all->runs[i], .run_count = 1});
    }
    if (scratch->failed)
        return false;
    qsort(items, all->run_count, sizeof *items, compare_runs);
    size_t count = 0;
    for (size_t i = 0; i < all->run_count; i++)
        if (i == 0 || compare_runs(&items[i - 1], &items[i]) != 0)
            kept[count++] = *items[i].run;
    all->runs = kept;
    all->run_count = count;
    return true;
}

static bool merge_campaigns(results *all, jp_buffer *scratch) {
    item *items = new_array(&all->arena, all->campaign_count, sizeof *items);
    recorded_campaign *kept = new_array(&all->arena, all->campaign_count, sizeof *kept);
    if (!items || !kept)
        return false;
    for (size_t i = 0; i < all->campaign_count; i++) {
        items[i].campaign = &all->campaigns[i];
        items[i].digest =
            digest_of(scratch, (results){.campaigns = &all->campaigns[i], .campaign_count = 1});
    }
    if (scratch->failed)
        return false;
    qsort(items, all->campaign_count, sizeof *items, compare_campaigns);
    size_t count = 0;
    for (size_t i = 0; i < all->campaign_count; i++)
        if (i == 0 || compare_plans(items[i - 1].campaign, items[i].campaign) != 0)
            kept[count++] = *items[i].campaign;
    all->campaigns = kept;
    all->campaign_count = count;
    return true;
}

bool results_merge(results *all) {
    jp_buffer scratch = {0};
    bool merged = merge_runs(all, &scratch) && merge_campaigns(all, &scratch);
    jp_buffer_free(&scratch);
    return merged;
}
