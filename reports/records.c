#include "reports/records.h"

#include "reports/harm.h"

#include <stdlib.h>

void *new_array(jp_arena *arena, size_t count, size_t size) {
    void *array = jp_arena_array(arena, count > 0 ? count : 1, size);
    return array ? memset(array, 0, count * size) : NULL;
}

uint64_t case_digest(const recorded_case *test) {
    uint64_t digest = text_digest(text_digest(0, test->expression), test->given);
    digest = text_digest(digest, test->expected.json);
    return text_digest(digest, text_or_empty(test->expected.error));
}

int compare_reproducers(jp_text expression_a, jp_text given_a, jp_text expression_b,
                        jp_text given_b) {
    size_t size_a = expression_a.length + given_a.length;
    size_t size_b = expression_b.length + given_b.length;
    if (size_a != size_b)
        return ORDER_OF(size_a, size_b);
    return FIRST_ORDER(jp_text_compare(expression_a, expression_b),
                       jp_text_compare(given_a, given_b));
}

const jp_rule_entry *rule_entry(const char *id) {
    jp_rule rule = is_set(id) ? jp_rule_named(jp_text_of(id)) : JP_RULE_COUNT;
    return rule == JP_RULE_COUNT ? NULL : &jp_rules[rule];
}

static int compare_findings(const void *first, const void *second) {
    const recorded_finding *a = first;
    const recorded_finding *b = second;
    return FIRST_ORDER(compare_strings(a->key, b->key),
                       compare_reproducers(a->expression, a->given, b->expression, b->given),
                       compare_strings(a->command, b->command),
                       jp_text_compare(a->actual.json, b->actual.json),
                       jp_text_compare(a->actual.message, b->actual.message));
}

static void absorb(recorded_finding *kept, const recorded_finding *repeat) {
    kept->count += repeat->count;
    kept->known &= repeat->known;
    if (repeat->first_case < kept->first_case)
        kept->first_case = repeat->first_case;
    if (repeat->first_ms < kept->first_ms)
        kept->first_ms = repeat->first_ms;
}

static recorded_finding *with_key(recorded_finding *findings, size_t count, const char *key) {
    for (size_t i = 0; i < count && is_set(key); i++)
        if (compare_strings(findings[i].key, key) == 0)
            return &findings[i];
    return NULL;
}

// A shard may have met only the repeat of what another has found.
static void drop_repeats(const recorded_campaign *campaign, recorded_finding *united,
                         size_t *count) {
    for (size_t i = 0; i < campaign->repeat_count; i++) {
        recorded_finding *repeat = with_key(united, *count, campaign->repeats[i].key);
        recorded_finding *head = with_key(united, *count, campaign->repeats[i].same_as);
        if (repeat && head && repeat != head) {
            absorb(head, repeat);
            *repeat = united[--*count];
        }
    }
}

recorded_finding *unite_findings(jp_arena *arena, const recorded_campaign *campaigns,
                                 size_t campaign_count, bool open_points, size_t *count) {
    size_t total = 0;
    for (size_t i = 0; i < campaign_count; i++)
        total += open_points ? campaigns[i].open_point_count : campaigns[i].finding_count;
    recorded_finding *united = new_array(arena, total, sizeof *united);
    *count = 0;
    if (!united)
        return NULL;
    for (size_t i = 0, at = 0; i < campaign_count; i++) {
        const recorded_campaign *campaign = &campaigns[i];
        size_t own = open_points ? campaign->open_point_count : campaign->finding_count;
        for (size_t k = 0; k < own; k++)
            united[at++] = open_points ? campaign->open_points[k] : campaign->findings[k];
    }
    qsort(united, total, sizeof *united, compare_findings);
    for (size_t i = 0; i < total; i++) {
        if (*count > 0 && is_set(united[i].key) &&
            compare_strings(united[*count - 1].key, united[i].key) == 0)
            absorb(&united[*count - 1], &united[i]);
        else
            united[(*count)++] = united[i];
    }
    for (size_t i = 0; i < campaign_count && !open_points; i++)
        drop_repeats(&campaigns[i], united, count);
    if (!open_points)
        qsort(united, *count, sizeof *united, harm_compare_findings);
    return united;
}
