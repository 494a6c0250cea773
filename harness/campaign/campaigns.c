#include "harness/campaign/campaigns.h"

#include "harness/campaign/show.h"
#include "harness/campaign/store.h"
#include "harness/io/terminal.h"

#include <inttypes.h>
#include <uv.h>

#define FOCUS_SIZE 64
#define SAVE_INTERVAL_MS 2000
// New findings wait this long for others, so that a burst of them costs one save.
#define NEWS_INTERVAL_MS 200

typedef struct {
    subject_set *set;
    const search_plan *plan;
    const baseline *known;
    size_t count;
    search **searches;
    recorded_campaign *records;
    jp_arena arena; // for what the records hold
    campaign_store store;
    uint64_t saved_ms;
} campaign_group;

static uint64_t now_ms(void) {
    return uv_hrtime() / 1000000;
}

// A campaign that has run its course starts again, since the subject may have been changed since.
static bool resume(const recorded_campaign *stored, const recorded_campaign *own,
                   const search_plan *plan, search_progress *progress) {
    const char *version = stored->subject.version ? stored->subject.version : "";
    if (strcmp(version, own->subject.version) != 0 || stored->cases >= plan->cases ||
        stored->elapsed_ms >= plan->milliseconds || !store_read_progress(stored, progress))
        return false;
    say_note("%s: resuming after %" PRIu64 " cases", own->subject.name, stored->cases);
    return true;
}

// What sets this campaign apart from others with its seed.
static const char *focus_of(const search_plan *plan) {
    const char *feature = plan->focus == FUZZ_NO_FOCUS ? NULL : jp_feature_name(plan->focus);
    if (plan->judge == &by_reference)
        return feature;
    char *words = lasting_allocate(FOCUS_SIZE);
    snprintf(words, FOCUS_SIZE, "oracle %s%s%s", plan->judge->name, feature ? ", " : "",
             feature ? feature : "");
    return words;
}

static bool start(campaign_group *group, size_t index) {
    subject *target = subjects_at(group->set, index);
    const search_plan *plan = group->plan;
    recorded_campaign *record = &group->records[index];
    *record = (recorded_campaign){
        .subject = example_subject(subject_about(target)),
        .jpcheck = JPCHECK_VERSION,
        .seed = plan->seed,
        .shard = plan->shard,
        .shards = plan->shards,
        .focus = focus_of(plan),
    };
    const recorded_campaign *stored = store_find(&group->store, record);
    search_progress progress = {0};
    bool resumes = stored && resume(stored, record, plan, &progress);
    search *own = group->searches[index] = search_new(target, plan, progress);
    if (own && stored)
        findings_restore(search_findings(own), stored, resumes);
    return own != NULL;
}

static bool update_records(campaign_group *group) {
    jp_arena_reset(&group->arena);
    for (size_t i = 0; i < group->count; i++) {
        if (!findings_record(search_findings(group->searches[i]), &group->arena,
                             &group->records[i]) ||
            !store_put_progress(&group->records[i], search_progress_of(group->searches[i]),
                                &group->arena))
            return false;
        known_mark(group->known, &group->records[i]);
    }
    return true;
}

static void announce(const char *name, finding_list *list) {
    jp_buffer lines = {0};
    for (size_t i = 0; i < list->count; i++) {
        finding *item = list->items[i];
        if (item->is_announced || !example_is_set(&item->confirmed))
            continue;
        item->is_announced = true;
        jp_buffer_format(&lines, "%s: found %s: ", name, jp_rules[item->cause.rule].id);
        show_reproducer(&lines, &item->confirmed.record);
        jp_buffer_add_byte(&lines, '\n');
    }
    list->has_news = false;
    if (lines.length > 0) {
        progress_clear();
        terminal_write_lines(stderr, jp_buffer_text(&lines));
    }
    jp_buffer_free(&lines);
}

// A finding is on the disk before anyone hears of it.
static bool save_and_announce(campaign_group *group) {
    jp_buffer problem = {0};
    if (!update_records(group))
        jp_buffer_add_string(&problem, "out of memory");
    else if (group->store.folder)
        store_save(&group->store, group->records, group->count, &problem);
    if (problem.length > 0 || problem.failed) {
        progress_clear();
        say_problem(&problem);
        return false;
    }
    for (size_t i = 0; i < group->count; i++)
        announce(group->records[i].subject.name, search_findings(group->searches[i]));
    group->saved_ms = now_ms();
    return true;
}

static void show_status(const campaign_group *group) {
    uint64_t cases = 0;
    uint64_t elapsed_ms = 0;
    size_t findings = 0;
    for (size_t i = 0; i < group->count; i++) {
        search_progress progress = search_progress_of(group->searches[i]);
        cases += progress.cases;
        elapsed_ms = progress.elapsed_ms > elapsed_ms ? progress.elapsed_ms : elapsed_ms;
        findings += group->records[i].finding_count;
    }
    const search_plan *plan = group->plan;
    bool counts_cases = plan->cases != UINT64_MAX;
    char label[96];
    snprintf(label, sizeof label, "%s, %zu found, %" PRIu64 " cases/s",
             counts_cases ? "cases" : "s", findings, cases * 1000 / (elapsed_ms + 1));
    uint64_t spent = elapsed_ms < plan->milliseconds ? elapsed_ms : plan->milliseconds;
    if (counts_cases)
        progress_show(label, cases, plan->cases * group->count);
    else
        progress_show(label, spent / 1000, (plan->milliseconds + 999) / 1000);
}

static bool drive(campaign_group *group) {
    while (!subjects_interrupted()) {
        search_state busiest = SEARCH_OVER;
        bool has_news = false;
        for (size_t i = 0; i < group->count; i++) {
            search_state state = search_advance(group->searches[i]);
            busiest = state > busiest ? state : busiest;
            has_news |= search_findings(group->searches[i])->has_news;
        }
        if (busiest == SEARCH_OVER)
            break;
        subjects_wait(group->set, busiest == SEARCH_BUSY ? 0 : NEWS_INTERVAL_MS / 2);
        if (now_ms() - group->saved_ms >= (has_news ? NEWS_INTERVAL_MS : SAVE_INTERVAL_MS) &&
            !save_and_announce(group))
            return false;
        show_status(group);
    }
    return save_and_announce(group);
}

// False if the campaign's result cannot be trusted.
static bool add_remarks(const recorded_campaign *record, search *campaign, bool wants_any) {
    const char *name = record->subject.name;
    const finding_list *list = search_findings(campaign);
    if (search_failure(campaign)) {
        say_error("%s: %s", name, search_failure(campaign));
        return false;
    }
    if (list->fixed > 0)
        say_note("%s: %zu of the stored findings no longer fail, and are dropped", name,
                 list->fixed);
    if (list->count == FINDINGS_MAX)
        say_warning("%s: only the first %d findings are kept", name, FINDINGS_MAX);
    if (list->unreduced > 0)
        say_warning(
            "%s: the time ran out with %zu failures still to reduce; a longer campaign will "
            "find more",
            name, list->unreduced);
    if (list->unrepeatable > 0)
        say_warning(
            "%s: %zu failure%s did not repeat in a fresh process: its answers depend on chance, "
            "on load or on the cases before",
            name, list->unrepeatable, list->unrepeatable == 1 ? "" : "s");
    if (record->verdicts[VERDICT_SKIPPED] == record->cases && wants_any &&
        !subjects_interrupted()) {
        say_error("%s: no case could be judged", name);
        return false;
    }
    return true;
}

// The records borrow from the searches, so the caller gets a copy by way of the stored form.
static bool copy_records(campaign_group *group, results *found) {
    jp_buffer text = {0};
    jp_buffer problem = {0};
    text.failed = !update_records(group);
    if (!text.failed)
        results_write(&text,
                      &(results){.campaigns = group->records, .campaign_count = group->count});
    problem.failed = text.failed;
    bool is_copied =
        !text.failed && results_read(found, jp_buffer_text(&text), "findings", &problem);
    if (!is_copied)
        say_problem(&problem);
    jp_buffer_free(&text);
    return is_copied;
}

bool campaigns_run(subject_set *set, const search_plan *plan, const char *folder,
                   const baseline *known, results *found) {
    size_t count = subjects_count(set);
    campaign_group group = {.set = set,
                            .plan = plan,
                            .known = known,
                            .count = count,
                            .searches = lasting_allocate(count * sizeof(search *)),
                            .records = lasting_allocate(count * sizeof(recorded_campaign))};
    jp_buffer problem = {0};
    bool is_well = !folder || store_open(&group.store, folder, &problem);
    for (size_t i = 0; i < count && is_well; i++) {
        is_well = start(&group, i);
        problem.failed |= !is_well;
    }
    if (!is_well) {
        say_problem(&problem);
    } else if (save_and_announce(&group)) {
        is_well = drive(&group);
        progress_clear();
        for (size_t i = 0; i < count; i++)
            is_well &= add_remarks(&group.records[i], group.searches[i], plan->cases > 0);
        is_well &= copy_records(&group, found);
    } else {
        is_well = false;
    }
    for (size_t i = 0; i < count; i++)
        search_free(group.searches[i]);
    jp_arena_free(&group.arena);
    store_close(&group.store);
    return is_well;
}
