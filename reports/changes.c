#include "reports/changes.h"

#include "engine/src/values/json.h"
#include "engine/support/safe_text.h"
#include "reports/formats.h"
#include "reports/markdown.h"
#include "reports/records.h"

#include <stdlib.h>

#define MAX_CHANGES_SHOWN 100

typedef struct {
    uint64_t digest;
    const recorded_verdict *judged;
} keyed_verdict;

static int compare_keyed(const void *first, const void *second) {
    const keyed_verdict *a = first;
    const keyed_verdict *b = second;
    return FIRST_ORDER(ORDER_OF(a->digest, b->digest), ORDER_OF(a->judged, b->judged));
}

static keyed_verdict *sort_by_content(const recorded_run *run) {
    keyed_verdict *keyed = calloc(run->count + 1, sizeof *keyed);
    if (!keyed)
        return NULL;
    for (size_t i = 0; i < run->count; i++)
        keyed[i] = (keyed_verdict){case_digest(run->verdicts[i].test), &run->verdicts[i]};
    qsort(keyed, run->count, sizeof *keyed, compare_keyed);
    return keyed;
}

// By value, so that another order of keys is no change. Messages are not compared: they may hold
// addresses and line numbers.
static bool is_same_answer(const recorded_answer *a, const recorded_answer *b) {
    if (compare_strings(a->error, b->error) != 0)
        return false;
    if (jp_text_equal(a->json, b->json))
        return true;
    jp_arena arena = {0};
    jp_value first;
    jp_value second;
    jmespath_error error;
    bool same = a->json.length > 0 && b->json.length > 0 &&
                jp_json_read(&arena, a->json, NULL, &first, &error) &&
                jp_json_read(&arena, b->json, NULL, &second, &error) &&
                jp_value_equal(first, second);
    jp_arena_free(&arena);
    return same;
}

// CHANGE_KIND_COUNT for no change.
static change_kind classify(const recorded_verdict *before, const recorded_verdict *after) {
    bool fails = verdict_is_failure(after->verdict);
    if (!before)
        return fails ? CHANGE_ADDED : CHANGE_KIND_COUNT;
    if ((before->verdict == VERDICT_SKIPPED) != (after->verdict == VERDICT_SKIPPED))
        return fails ? CHANGE_BROKEN : CHANGE_OTHER;
    if (fails != verdict_is_failure(before->verdict))
        return fails ? CHANGE_BROKEN : CHANGE_FIXED;
    if (fails &&
        (before->verdict != after->verdict || !is_same_answer(&before->actual, &after->actual)))
        return CHANGE_OTHER;
    return CHANGE_KIND_COUNT;
}

static int compare_changes(const void *a, const void *b) {
    return ORDER_OF(((const change *)a)->after, ((const change *)b)->after);
}

static void match(const survey_entry *entry, const keyed_verdict *old, const keyed_verdict *new,
                  comparison *found) {
    size_t old_count = entry->previous.whole.count;
    size_t new_count = entry->current.whole.count;
    for (size_t i = 0, at = 0; i < new_count; i++) {
        while (at < old_count && old[at].digest < new[i].digest)
            at++;
        bool is_old = at < old_count && old[at].digest == new[i].digest;
        const recorded_verdict *before = is_old ? old[at++].judged : NULL;
        found->added += !is_old;
        change_kind kind = classify(before, new[i].judged);
        if (kind != CHANGE_KIND_COUNT) {
            found->changes[found->count++] = (change){kind, before, new[i].judged};
            found->counts[kind]++;
        }
    }
    found->removed = old_count - (new_count - found->added);
    qsort(found->changes, found->count, sizeof *found->changes, compare_changes);
}

bool compare_with_previous(const survey_entry *entry, comparison *found) {
    *found = (comparison){.changes = calloc(entry->current.whole.count + 1, sizeof(change))};
    keyed_verdict *old = sort_by_content(&entry->previous.whole);
    keyed_verdict *new = sort_by_content(&entry->current.whole);
    bool has_memory = found->changes && old && new;
    if (has_memory)
        match(entry, old, new, found);
    free(old);
    free(new);
    return has_memory;
}

const char *change_name(change_kind kind) {
    static const char *const names[] = {"broken", "fixed", "changed", "added"};
    return names[kind];
}

void phrase_comparison(jp_buffer *out, const comparison *found) {
    jp_buffer_format(out, "%zu newly broken, %zu fixed, %zu changed", found->counts[CHANGE_BROKEN],
                     found->counts[CHANGE_FIXED], found->counts[CHANGE_OTHER]);
    if (found->added > 0) {
        jp_buffer_add_string(out, "; ");
        phrase_plural(out, found->added, "new case");
        jp_buffer_format(out, " (%zu failing)", found->counts[CHANGE_ADDED]);
    }
    if (found->removed > 0) {
        jp_buffer_add_string(out, "; ");
        phrase_plural(out, found->removed, "case");
        jp_buffer_add_string(out, " no longer run");
    }
}

static void phrase_outcome(jp_buffer *out, const char *when, const recorded_verdict *judged) {
    jp_buffer_format(out, "%-12s%s", when, verdict_name(judged->verdict));
    if (verdict_is_failure(judged->verdict)) {
        jp_buffer_add_string(out, ": ");
        render_answer(out, &judged->actual, MAX_SHOWN_VALUE);
    }
    jp_buffer_add_byte(out, '\n');
}

static void add_change(jp_buffer *out, const change *shown) {
    jp_buffer text = {0};
    phrase_place(&text, shown->after->test);
    jp_buffer_add_string(out, "In ");
    flush_phrase(out, &text, safe_markdown);
    if (rule_entry(shown->after->test->rule))
        jp_buffer_format(out, " (`%s`)", shown->after->test->rule);
    jp_buffer_add_string(out, ":\n\n");
    shown_case question = shown_verdict(shown->after);
    phrase_question(&text, &question);
    if (shown->before)
        phrase_outcome(&text, "before", shown->before);
    phrase_outcome(&text, "now", shown->after);
    safe_markdown_block(out, jp_buffer_text(&text), "text");
    jp_buffer_add_byte(out, '\n');
    out->failed |= text.failed;
    jp_buffer_free(&text);
}

static void add_side(jp_buffer *out, const char *when, const snapshot *state) {
    jp_buffer lines = {0};
    jp_buffer_format(out, "%s: ", when);
    markdown_subject(out, &state->whole.subject);
    jp_buffer_add_string(out, "\n\n");
    phrase_runs(&lines, state);
    markdown_list(out, &lines);
}

static void add_comparison(jp_buffer *out, const survey_entry *entry, const comparison *found) {
    static const char *const titles[] = {"Newly broken", "Fixed", "Changed", "New cases that fail"};
    jp_buffer_add_string(out, "\n## ");
    markdown_name(out, entry->label);
    jp_buffer_add_string(out, "\n\n**");
    phrase_comparison(out, found);
    jp_buffer_add_string(out, "**\n\n");
    add_side(out, "Before", &entry->previous);
    add_side(out, "Now", &entry->current);
    for (change_kind kind = 0; kind < CHANGE_KIND_COUNT; kind++) {
        if (found->counts[kind] > 0)
            jp_buffer_format(out, "### %s (%zu)\n\n", titles[kind], found->counts[kind]);
        size_t seen = 0;
        for (size_t i = 0; i < found->count; i++)
            if (found->changes[i].kind == kind && seen++ < MAX_CHANGES_SHOWN)
                add_change(out, &found->changes[i]);
        if (seen > MAX_CHANGES_SHOWN)
            jp_buffer_format(out, "And %zu more, in the HTML report.\n\n",
                             seen - MAX_CHANGES_SHOWN);
    }
}

void format_changes(jp_buffer *out, const survey *all) {
    jp_buffer_add_string(out, CHANGES_TITLE);
    for (size_t i = 0; i < all->count; i++) {
        if (!has_comparison(&all->entries[i]))
            continue;
        comparison found;
        if (compare_with_previous(&all->entries[i], &found))
            add_comparison(out, &all->entries[i], &found);
        else
            out->failed = true;
        free(found.changes);
    }
}
