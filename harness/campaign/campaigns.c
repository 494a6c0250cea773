#include "harness/campaign/campaigns.h"

#include "harness/campaign/store.h"
#include "harness/campaign/summing_up.h"
#include "harness/io/terminal.h"

#include <inttypes.h>
#include <unistd.h>
#include <uv.h>

#define FOCUS_SIZE 64
#define SAVE_INTERVAL_MS 2000
// New findings wait this long for others, so that a burst of them costs one save.
#define NEWS_INTERVAL_MS 200

typedef struct {
    subject_set *set;
    const search_plan *plans;
    const failure *adopted; // may be NULL
    size_t count;
    search **searches;
    recorded_campaign *records;
    jp_arena arena; // for what the records hold
    campaign_store store;
    uint64_t saved_ms;
    size_t announced;
} campaign_group;

static uint64_t now_ms(void) {
    return uv_hrtime() / 1000000;
}

// A campaign that has run its course starts again, since the subject may have been changed since.
// So does one with a ledger or a study.
static bool resume(const recorded_campaign *stored, const recorded_campaign *own,
                   const search_plan *plan, search_progress *progress) {
    const char *version = stored->subject.version ? stored->subject.version : "";
    const char *departures = stored->subject.dialect ? stored->subject.dialect : "";
    if (plan->book || plan->study || strcmp(version, own->subject.version) != 0 ||
        strcmp(departures, own->subject.dialect) != 0 || stored->cases >= plan->cases ||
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
    const search_plan *plan = &group->plans[index];
    recorded_campaign *record = &group->records[index];
    *record = (recorded_campaign){
        .subject = verdict_subject(subject_about(plan->target)),
        .jpcheck = JPCHECK_VERSION,
        .seed = plan->seed,
        .shard = plan->shard,
        .shards = plan->shards,
        .focus = plan->study ? NULL : focus_of(plan),
        .kind = plan->study ? plan->study->kind : NULL,
    };
    const recorded_campaign *stored = store_find(&group->store, record);
    search_progress progress = {0};
    bool resumes = stored && resume(stored, record, plan, &progress);
    search *own = group->searches[index] = search_new(plan, progress);
    if (own && group->adopted)
        search_adopt(own, group->adopted->test, group->adopted->symptom);
    if (own && stored && !plan->earlier && !plan->study)
        findings_restore(search_findings(own), stored, resumes);
    return own != NULL;
}

static bool update_records(campaign_group *group) {
    jp_arena_reset(&group->arena);
    for (size_t i = 0; i < group->count; i++) {
        if (!findings_sum_up(search_findings(group->searches[i]), &group->arena,
                             &group->records[i]) ||
            !store_put_progress(&group->records[i], search_progress_of(group->searches[i]),
                                &group->arena))
            return false;
        group->records[i].is_unfinished = !search_is_finished(group->searches[i]);
        const search_plan *plan = &group->plans[i];
        if (plan->study && plan->study->describe &&
            !plan->study->describe(plan->context, &group->records[i], &group->arena))
            return false;
    }
    return true;
}

// For a log. A terminal has the count beside its progress bar.
static void announce(campaign_group *group) {
    size_t count = 0;
    for (size_t i = 0; i < group->count; i++) {
        count += group->records[i].finding_count;
        search_findings(group->searches[i])->has_news = false;
    }
    if (count > group->announced && group->saved_ms > 0 && group->store.folder &&
        !isatty(STDERR_FILENO))
        say_note("found %zu so far, saved in %s", count, group->store.folder);
    group->announced = count;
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
    announce(group);
    group->saved_ms = now_ms();
    return true;
}

static void show_status(const campaign_group *group) {
    if (group->plans->study && group->plans->study->show_progress) {
        group->plans->study->show_progress(group->plans->context);
        return;
    }
    uint64_t cases = 0;
    uint64_t planned = 0;
    uint64_t elapsed_ms = 0;
    size_t findings = 0;
    for (size_t i = 0; i < group->count; i++) {
        search_progress progress = search_progress_of(group->searches[i]);
        cases += progress.cases;
        planned += group->plans[i].cases;
        elapsed_ms = progress.elapsed_ms > elapsed_ms ? progress.elapsed_ms : elapsed_ms;
        findings += group->records[i].finding_count;
    }
    const search_plan *plan = group->plans;
    bool counts_cases = plan->cases != SEARCH_NO_BOUND;
    char label[96];
    snprintf(label, sizeof label, "%s, %zu found, %" PRIu64 " cases/s",
             counts_cases ? "cases" : "s", findings, cases * 1000 / (elapsed_ms + 1));
    uint64_t spent = elapsed_ms < plan->milliseconds ? elapsed_ms : plan->milliseconds;
    if (counts_cases)
        progress_show(label, cases, planned);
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
    if (search_failure(campaign) && !subjects_interrupted()) {
        say_error("%s: %s", name, search_failure(campaign));
        return false;
    }
    if (list->fixed > 0)
        say_note("%s: %zu of the stored findings no longer fail, and are dropped", name,
                 list->fixed);
    if (list->count == FINDINGS_MAX)
        say_warning("%s: only the first %d findings are kept", name, FINDINGS_MAX);
    if (!wants_any && search_hit_a_limit(campaign))
        say_warning("reduction stopped at its limit; the case may reduce further");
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

static bool run(campaign_group group, const char *folder, results *found) {
    size_t count = group.count;
    group.searches = lasting_allocate(count * sizeof(search *));
    group.records = lasting_allocate(count * sizeof(recorded_campaign));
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
            is_well &= add_remarks(&group.records[i], group.searches[i], !group.adopted);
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

bool campaigns_run(subject_set *set, const search_plan *plans, size_t count, const char *folder,
                   results *found) {
    return run((campaign_group){set, plans, .count = count}, folder, found);
}

bool campaigns_reduce(subject_set *set, fuzz_case test, fuzz_symptom symptom, results *found) {
    search_plan plan = {subjects_at(set, 0), .source = &fuzz_random_source, .judge = &by_reference,
                        .milliseconds = SEARCH_NO_BOUND, .processes = 1};
    return run((campaign_group){set, &plan, &(failure){test, .symptom = symptom}, .count = 1}, NULL,
               found);
}
