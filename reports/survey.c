#include "reports/survey.h"

#include "engine/support/safe_text.h"
#include "reports/records.h"

#include <stdlib.h>
#include <strings.h>

static void count_verdict(tally *counts, verdict_kind verdict) {
    counts->passed += verdict == VERDICT_PASS || verdict == VERDICT_OPEN;
    counts->open += verdict == VERDICT_OPEN;
    counts->skipped += verdict == VERDICT_SKIPPED;
    counts->failed += verdict_is_failure(verdict);
}

tally tally_run(const recorded_run *run) {
    tally counts = {0};
    for (size_t i = 0; i < run->count; i++)
        count_verdict(&counts, run->verdicts[i].verdict);
    return counts;
}

static int compare_digests(const void *a, const void *b) {
    return ORDER_OF(*(const uint64_t *)a, *(const uint64_t *)b);
}

// Whether most cases of the smaller run are in the larger. If memory runs out, it says so anyway.
static bool judge_same_cases(const recorded_run *a, const recorded_run *b) {
    const recorded_run *smaller = a->count < b->count ? a : b;
    const recorded_run *larger = smaller == a ? b : a;
    uint64_t *digests = calloc(larger->count + 1, sizeof *digests);
    if (!digests)
        return true;
    for (size_t i = 0; i < larger->count; i++)
        digests[i] = case_digest(larger->verdicts[i].test);
    qsort(digests, larger->count, sizeof *digests, compare_digests);
    size_t shared = 0;
    for (size_t i = 0; i < smaller->count; i++) {
        uint64_t digest = case_digest(smaller->verdicts[i].test);
        shared += bsearch(&digest, digests, larger->count, sizeof digest, compare_digests) != NULL;
    }
    free(digests);
    return shared * 2 > smaller->count;
}

// `most` is how many runs there are in all.
static bool add_run(jp_arena *arena, snapshot *state, const recorded_run *run, size_t most) {
    if (state->run_count == 0) {
        state->runs = new_array(arena, most, sizeof(const recorded_run *));
        if (!state->runs)
            return false;
        state->whole = *run;
    } else {
        size_t count = state->whole.count;
        recorded_verdict *verdicts = new_array(arena, count + run->count, sizeof *verdicts);
        if (!verdicts)
            return false;
        for (size_t i = 0; i < count + run->count; i++)
            verdicts[i] = i < run->count ? run->verdicts[i] : state->whole.verdicts[i - run->count];
        state->whole.verdicts = verdicts;
        state->whole.count += run->count;
    }
    state->runs[state->run_count++] = run;
    return true;
}

static bool belongs_in(const snapshot *state, const recorded_run *run) {
    return state->run_count == 0 ||
           (compare_strings(state->whole.subject.version, run->subject.version) == 0 &&
            !judge_same_cases(&state->whole, run));
}

static bool is_probe_run(const recorded_run *run) {
    for (size_t i = 0; i < run->count; i++) {
        const jp_rule_entry *rule = rule_entry(run->verdicts[i].test->rule);
        if (!rule || rule->rank != JP_OPEN)
            return false;
    }
    return run->count > 0;
}

static bool are_namesakes(const recorded_subject *a, const recorded_subject *b) {
    return compare_strings(a->name, b->name) == 0 && compare_strings(a->edition, b->edition) == 0;
}

static bool are_one_version(const recorded_subject *a, const recorded_subject *b) {
    return are_namesakes(a, b) && compare_strings(a->version, b->version) == 0;
}

static survey_entry *entry_for(survey *made, const recorded_subject *subject,
                               bool (*match)(const recorded_subject *, const recorded_subject *)) {
    for (size_t i = 0; match && i < made->count; i++)
        if (match(&made->entries[i].subject, subject))
            return &made->entries[i];
    made->entries[made->count].subject = *subject;
    return &made->entries[made->count++];
}

static int compare_newest_first(const void *first, const void *second) {
    const recorded_run *a = *(const recorded_run *const *)first;
    const recorded_run *b = *(const recorded_run *const *)second;
    return FIRST_ORDER(ORDER_OF(b->started, a->started), ORDER_OF(b, a));
}

static const recorded_run *without_benchmarks(jp_arena *arena, const recorded_run *run,
                                              recorded_run *copy) {
    *copy = *run;
    copy->verdicts = new_array(arena, run->count, sizeof *copy->verdicts);
    copy->count = 0;
    for (size_t i = 0; copy->verdicts && i < run->count; i++)
        if (!is_benchmark(&run->verdicts[i]))
            copy->verdicts[copy->count++] = run->verdicts[i];
    return copy->verdicts ? copy : NULL;
}

static bool add_history(survey *made, const results *all) {
    const recorded_run **order =
        new_array(&made->arena, all->run_count, sizeof(const recorded_run *));
    recorded_run *copies = new_array(&made->arena, all->run_count, sizeof *copies);
    if (!order || !copies)
        return false;
    for (size_t i = 0; i < all->run_count; i++) {
        order[i] = without_benchmarks(&made->arena, &all->runs[i], &copies[i]);
        if (!order[i])
            return false;
    }
    qsort(order, all->run_count, sizeof(const recorded_run *), compare_newest_first);
    for (size_t i = 0; i < all->run_count; i++) {
        const recorded_run *run = order[i];
        survey_entry *entry = entry_for(made, &run->subject, results_same_subject);
        bool is_current_version = are_one_version(&entry->subject, &run->subject);
        snapshot *state = NULL;
        if (is_probe_run(run))
            state = is_current_version && belongs_in(&entry->probes, run) ? &entry->probes : NULL;
        else if (is_current_version && belongs_in(&entry->current, run))
            state = &entry->current;
        else if (belongs_in(&entry->previous, run))
            state = &entry->previous;
        entry->older_runs += !state;
        if (state && !add_run(&made->arena, state, run, all->run_count))
            return false;
    }
    return true;
}

static bool add_campaigns(survey *made, const results *all) {
    for (size_t i = 0; i < all->campaign_count; i++) {
        survey_entry *entry = entry_for(made, &all->campaigns[i].subject, are_one_version);
        bool is_study = is_set(all->campaigns[i].kind);
        recorded_campaign **list = is_study ? &entry->studies : &entry->campaigns;
        if (!*list)
            *list = new_array(&made->arena, all->campaign_count - i, sizeof **list);
        if (!*list)
            return false;
        (*list)[is_study ? entry->study_count++ : entry->campaign_count++] = all->campaigns[i];
    }
    return true;
}

static bool add_up(jp_arena *arena, survey_entry *entry) {
    const recorded_run *run = &entry->current.whole;
    entry->total = tally_run(run);
    for (size_t i = 0; i < run->count; i++)
        if (!is_benchmark(&run->verdicts[i]))
            count_verdict(&entry->features[run->verdicts[i].test->feature],
                          run->verdicts[i].verdict);
    entry->findings = unite_findings(arena, entry->campaigns, entry->campaign_count, false,
                                     &entry->finding_count);
    entry->open_points = unite_findings(arena, entry->campaigns, entry->campaign_count, true,
                                        &entry->open_point_count);
    return entry->findings && entry->open_points;
}

static const char *keep(jp_arena *arena, jp_buffer *text) {
    const char *copy = text->failed ? NULL : jp_arena_copy(arena, jp_buffer_text(text)).bytes;
    jp_buffer_free(text);
    return copy;
}

static const char *make_label(survey *made, const survey_entry *entry) {
    const recorded_subject *own = &entry->subject;
    bool version = false;
    bool edition = false;
    bool any_error = false;
    bool legacy = false;
    for (size_t i = 0; i < made->count; i++) {
        const recorded_subject *other = &made->entries[i].subject;
        if (compare_strings(own->name, other->name) != 0)
            continue;
        version |= compare_strings(own->version, other->version) != 0;
        edition |= compare_strings(own->edition, other->edition) != 0;
        any_error |= own->any_error && !other->any_error;
        legacy |= own->legacy_literals && !other->legacy_literals;
    }
    jp_buffer label = {0};
    jp_buffer_add_string(&label, is_set(own->name) ? own->name : "unnamed");
    if (version && is_set(own->version))
        jp_buffer_format(&label, "-%s", own->version);
    if (edition && is_set(own->edition))
        jp_buffer_format(&label, "-%s", own->edition);
    jp_buffer_add_string(&label, any_error ? "-any-error" : "");
    jp_buffer_add_string(&label, legacy ? "-legacy" : "");
    return keep(&made->arena, &label);
}

// Case does not tell slugs apart, as it does not on every file system.
static const char *make_slug(survey *made, size_t position) {
    for (size_t repeat = 1;; repeat++) {
        jp_buffer text = {0};
        safe_file_name(&text, jp_text_of(made->entries[position].label));
        if (repeat > 1)
            jp_buffer_format(&text, "-%zu", repeat);
        const char *slug = keep(&made->arena, &text);
        size_t other = 0;
        while (slug && other < position && strcasecmp(slug, made->entries[other].slug) != 0)
            other++;
        if (!slug || other == position)
            return slug;
    }
}

static int compare_entries(const void *first, const void *second) {
    const survey_entry *a = first;
    const survey_entry *b = second;
    return FIRST_ORDER(compare_strings(b->subject.edition, a->subject.edition), // Community first
                       ORDER_OF(b->total.passed, a->total.passed),
                       ORDER_OF(a->total.failed, b->total.failed),
                       ORDER_OF(a->finding_count, b->finding_count), strcmp(a->slug, b->slug));
}

static bool start(survey *made, const results *all) {
    *made = (survey){0};
    made->entries =
        new_array(&made->arena, all->run_count + all->campaign_count, sizeof *made->entries);
    return made->entries != NULL;
}

static bool finish(survey *made, const results *all) {
    if (!add_campaigns(made, all))
        return false;
    for (size_t i = 0; i < made->count; i++) {
        survey_entry *entry = &made->entries[i];
        entry->label = make_label(made, entry);
        entry->slug = entry->label ? make_slug(made, i) : NULL;
        if (!entry->slug || !add_up(&made->arena, entry))
            return false;
    }
    qsort(made->entries, made->count, sizeof *made->entries, compare_entries);
    return true;
}

bool survey_each_run(survey *made, const results *all) {
    if (!start(made, all))
        return false;
    for (size_t i = 0; i < all->run_count; i++) {
        survey_entry *entry = entry_for(made, &all->runs[i].subject, NULL);
        if (!add_run(&made->arena, &entry->current, &all->runs[i], 1))
            return false;
    }
    return finish(made, all);
}

bool survey_history(survey *made, const results *all) {
    return start(made, all) && add_history(made, all) && finish(made, all);
}

size_t survey_set_previous(survey *made, const survey *before) {
    size_t matched = 0;
    for (size_t i = 0; i < made->count; i++) {
        survey_entry *entry = &made->entries[i];
        const survey_entry *best = NULL;
        for (size_t k = 0; k < before->count; k++) {
            const survey_entry *other = &before->entries[k];
            bool will_do = are_namesakes(&entry->subject, &other->subject) ||
                           (made->count == 1 && before->count == 1);
            if (will_do && other->current.run_count > 0 &&
                (!best || results_same_subject(&entry->subject, &other->subject)))
                best = other;
        }
        if (best && entry->current.run_count > 0) {
            entry->previous = best->current;
            matched++;
        }
    }
    return matched;
}

void survey_free(survey *made) {
    jp_arena_free(&made->arena);
    *made = (survey){0};
}

size_t survey_case_count(const survey_entry *entry) {
    size_t count = entry->total.passed + entry->total.failed;
    for (jp_feature feature = 0; feature <= JP_FEATURE_COUNT; feature++)
        count += entry->features[feature].skipped;
    return count;
}

size_t survey_edition_end(const survey *all, size_t first) {
    size_t end = first;
    while (end < all->count && compare_strings(all->entries[end].subject.edition,
                                               all->entries[first].subject.edition) == 0)
        end++;
    return end;
}

bool survey_has_feature(const survey_entry *entries, size_t count, jp_feature feature) {
    for (size_t i = 0; i < count; i++) {
        tally counts = entries[i].features[feature];
        if (counts.passed + counts.failed + counts.skipped > 0)
            return true;
    }
    return false;
}
