#include "harness/campaign/oracle_search.h"

#include "harness/campaign/record.h"
#include "harness/campaign/shrink.h"

#include <stdlib.h>

// How long past its time a campaign may go on with what it has begun.
#define GRACE_MS 3000

struct oracle_search {
    search_plan plan;
    oracle_source source;
    search_progress progress;
    uint64_t started_ms;
    finding_list findings;
    jp_buffer problem;

    size_t unchecked; // the first so many findings were stored, and have yet to be tried again
    oracle_trial batch[INQUIRY_MOST_TRIALS];
    jp_arena arena;
    inquiry asking;

    // A failed trial counts only once it is shrunk, so that a resumed campaign meets it again.
    bool is_shrinking;
    shrinker shrinking;
};

static uint64_t now_ms(void) {
    return uv_hrtime() / NANOSECONDS_PER_MS;
}

static void restore(oracle_search *campaign, const recorded_campaign *stored) {
    finding_list *list = &campaign->findings;
    bool resumes = campaign->progress.cases > 0;
    for (size_t i = 0; i < stored->finding_count; i++) {
        const recorded_finding *record = &stored->findings[i];
        finding *item = findings_with_key(list, record->key ? record->key : "");
        if (!item)
            break;
        list->is_out_of_memory |= !example_copy(&item->confirmed, record);
        item->is_announced = true;
        item->count = resumes ? record->count : 0;
        item->first_case = record->first_case;
        item->first_ms = record->first_ms;
    }
    campaign->unchecked = list->count;
}

oracle_search *oracle_search_new(subject *target, const search_plan *plan, search_progress start,
                                 const recorded_campaign *stored) {
    oracle_search *campaign = calloc(1, sizeof *campaign);
    subject *checker = subject_clone(target);
    if (!campaign || !checker) {
        free(campaign);
        return NULL;
    }
    const subject_info *about = subject_about(target);
    campaign->plan = *plan;
    campaign->source = (oracle_source){plan->seed,     plan->shard,        plan->shards,
                                       about->edition, about->unsupported, plan->focus};
    campaign->progress = start;
    campaign->started_ms = now_ms() - start.elapsed_ms;
    campaign->asking.target = target;
    campaign->shrinking.asking.target = campaign->findings.checker = checker;
    campaign->asking.problem = campaign->shrinking.asking.problem = &campaign->problem;
    campaign->shrinking.kind = plan->oracle;
    campaign->shrinking.source = &campaign->source;
    if (stored)
        restore(campaign, stored);
    return campaign;
}

void oracle_search_free(oracle_search *campaign) {
    if (!campaign)
        return;
    inquiry_free(&campaign->asking);
    shrink_free(&campaign->shrinking);
    findings_free(&campaign->findings);
    jp_arena_free(&campaign->arena);
    jp_buffer_free(&campaign->problem);
    free(campaign);
}

static void ask(oracle_search *campaign, uint64_t first, uint64_t wanted) {
    size_t most = inquiry_batch_size(&campaign->asking);
    size_t count = wanted < most ? (size_t)wanted : most;
    jp_arena_reset(&campaign->arena);
    for (size_t i = 0; i < count; i++)
        campaign->problem.failed |= !campaign->plan.oracle->make(
            &campaign->source, first + i, &campaign->arena, &campaign->batch[i]);
    if (!campaign->problem.failed)
        inquiry_start(&campaign->asking, campaign->batch, count);
}

// False if there is nothing left to ask.
static bool ask_next(oracle_search *campaign) {
    const search_progress *progress = &campaign->progress;
    if (campaign->unchecked > 0)
        ask(campaign, campaign->findings.items[campaign->unchecked - 1]->first_case - 1, 1);
    else if (progress->cases < campaign->plan.cases &&
             progress->elapsed_ms < campaign->plan.milliseconds)
        ask(campaign, progress->cases, campaign->plan.cases - progress->cases);
    else
        return false;
    return true;
}

static void count_case(oracle_search *campaign, verdict_kind verdict) {
    search_progress *progress = &campaign->progress;
    progress->next_number = ++progress->cases;
    progress->verdicts[verdict]++;
    progress->requests += campaign->batch[campaign->asking.judged - 1].count;
}

static void take_recheck(oracle_search *campaign, verdict_kind verdict) {
    campaign->unchecked--;
    if (!verdict_is_failure(verdict)) {
        oracle_drop_finding(&campaign->findings, campaign->unchecked);
        campaign->findings.fixed++;
    }
}

// A failure that looks like a known one may yet be another, or shrink further. Looking again each
// time that the count grows eightfold costs little, however common the fault.
static bool deserves_second_look(const finding *suspect, verdict_kind verdict) {
    uint64_t due = 1;
    while (due < suspect->count)
        due *= 8;
    return suspect->count == 0 || (suspect->count == due && verdict != VERDICT_TIMEOUT);
}

static void take_outcome(oracle_search *campaign, verdict_kind verdict) {
    if (!verdict_is_failure(verdict)) {
        count_case(campaign, verdict);
        return;
    }
    const oracle_trial *trial = &campaign->batch[campaign->asking.judged - 1];
    oracle_key key = oracle_key_of(campaign->plan.oracle, trial, verdict);
    finding *suspect = oracle_suspect(&campaign->findings, &key);
    if (suspect && !deserves_second_look(suspect, verdict)) {
        suspect->count++;
        count_case(campaign, verdict);
        return;
    }
    campaign->is_shrinking = true;
    shrink_start(&campaign->shrinking, trial, verdict);
}

static void take_shrunk(oracle_search *campaign, const trial_outcome *outcome) {
    finding_list *list = &campaign->findings;
    campaign->is_shrinking = false;
    count_case(campaign, campaign->shrinking.first_verdict);
    if (!verdict_is_failure(outcome->verdict)) {
        list->unrepeatable++;
        return;
    }
    const oracle_trial *trial = &campaign->shrinking.best;
    oracle_key key = oracle_key_of(campaign->plan.oracle, trial, outcome->verdict);
    finding *item = findings_with_key(list, key.text);
    if (!item)
        return;
    if (item->count++ == 0) {
        item->first_case = campaign->progress.cases;
        item->first_ms = campaign->progress.elapsed_ms;
    }
    list->is_out_of_memory |= !oracle_record(list, item, trial, outcome);
}

search_state oracle_search_advance(oracle_search *campaign) {
    uint64_t elapsed_ms = now_ms() - campaign->started_ms;
    bool is_late = elapsed_ms > GRACE_MS && elapsed_ms - GRACE_MS > campaign->plan.milliseconds;
    trial_outcome outcome;
    if (oracle_search_failure(campaign))
        return SEARCH_OVER;
    if (campaign->is_shrinking) {
        campaign->progress.elapsed_ms = elapsed_ms;
        if (!shrink_advance(&campaign->shrinking, is_late, &outcome))
            return SEARCH_WAITING;
        take_shrunk(campaign, &outcome);
        return SEARCH_BUSY;
    }
    if (is_late && campaign->progress.cases > 0) {
        inquiry_stop(&campaign->asking);
        return SEARCH_OVER;
    }
    if (inquiry_is_over(&campaign->asking))
        return ask_next(campaign) ? SEARCH_BUSY : SEARCH_OVER;

    campaign->progress.elapsed_ms = elapsed_ms;
    search_state state = SEARCH_WAITING;
    while (!campaign->is_shrinking && inquiry_next(&campaign->asking, &outcome)) {
        state = SEARCH_BUSY;
        if (campaign->unchecked > 0)
            take_recheck(campaign, outcome.verdict);
        else
            take_outcome(campaign, outcome.verdict);
    }
    return state;
}

search_progress oracle_search_progress(const oracle_search *campaign) {
    return campaign->progress;
}

finding_list *oracle_search_findings(oracle_search *campaign) {
    return &campaign->findings;
}

const char *oracle_search_failure(oracle_search *campaign) {
    jp_buffer *problem = &campaign->problem;
    if (problem->length > 0 && jp_buffer_reserve(problem, 0)) {
        problem->bytes[problem->length] = '\0';
        return problem->bytes;
    }
    if (problem->failed || campaign->findings.is_out_of_memory)
        return "out of memory";
    const char *failure = subject_failure(campaign->asking.target);
    return failure ? failure : subject_failure(campaign->findings.checker);
}
