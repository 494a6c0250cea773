#include "harness/campaign/search.h"

#include "fuzz/generate/steering.h"
#include "harness/campaign/confirm.h"
#include "harness/campaign/crew.h"
#include "harness/campaign/history.h"
#include "harness/campaign/jobs.h"

#include <stdlib.h>
#include <uv.h>

#define WAVE_CASES 1024
#define SLOW_WAVE_CASES 32 // for a subject that starts a process for each
#define WAVE_REDUCTIONS 64
#define SLOW_WAVE_REDUCTIONS 4
#define WAVE_TRIALS (WAVE_REDUCTIONS * FUZZ_BATCH + WAVE_CASES)
// A hang that is only suspected should not cost a whole time-out; the checker waits in full.
#define FIRST_TIMEOUT_MS 500
// And less still once the subject is known to hang.
#define KNOWN_HANG_TIMEOUT_MS 125
// Reductions under way when the time is up get this long, or a fifth of the time if that is more.
#define LEAST_GRACE_MS 3000
// Failures that a known cause fits get at most one request in so many.
#define SECOND_LOOK_SHARE 3
// Should the subject support next to nothing, a wave is cut short rather than never made.
#define MOST_ATTEMPTS_PER_CASE 64

enum {
    SUBJECT,
    EARLIER,
    CREWS
};

typedef struct {
    fuzz_trial trial;
    uint64_t number, request;
    triage_suspects suspects;
} new_case;

// Its trials are the candidates of its jobs, in order, and then its new cases.
typedef struct {
    jp_arena arena;
    job *jobs[WAVE_REDUCTIONS];
    size_t job_count;
    new_case cases[WAVE_CASES];
    size_t case_count;
    fuzz_trial *trials[WAVE_TRIALS];
    size_t trial_count;
    crew_wave asked[CREWS];
    subject_reply replies[CREWS][WAVE_TRIALS * LAW_MAX_CASES];
} wave;

struct search {
    search_plan plan;
    const subject_info *about;
    crew crews[CREWS];
    search_progress progress;
    uint64_t started_ms;
    uint64_t next_number;
    uint64_t cases_sent;
    uint64_t requests_sent;
    uint64_t second_look_requests;
    bool is_barren; // the source has no more, or none that the subject supports
    bool is_over;

    wave waves[2];
    size_t turn;
    finding_list findings;
    job_board board;
    confirmation confirming;
    history_log log;
    fuzz_steering steering;
};

static uint64_t now_ms(void) {
    return uv_hrtime() / 1000000;
}

search *search_new(const search_plan *plan, search_progress start) {
    search *campaign = calloc(1, sizeof *campaign);
    if (!campaign)
        return NULL;
    const subject_info *about = campaign->about = subject_about(plan->target);
    campaign->plan = *plan;
    campaign->progress = start;
    campaign->started_ms = now_ms() - start.elapsed_ms;
    campaign->next_number = start.next_number;
    campaign->cases_sent = start.cases;
    fuzz_steering_start(&campaign->steering);
    bool is_steered = plan->source->can_be_steered && !plan->book;
    campaign->findings.plan = &campaign->plan;
    campaign->findings.about = about;
    campaign->findings.order = (fuzz_order){plan->seed,
                                            plan->shard,
                                            plan->shards,
                                            about->edition,
                                            about->unsupported,
                                            plan->focus,
                                            is_steered ? campaign->steering.bias : NULL,
                                            plan->context};
    campaign->board.findings = &campaign->findings;
    if (plan->study && plan->study->take_charge)
        plan->study->take_charge(plan->context, &campaign->findings);
    campaign->log.is_full = about->kind != SUBJECT_ADAPTER || plan->judge != &by_reference;
    for (size_t i = 0; i < FUZZ_COUNT(campaign->waves); i++)
        for (size_t who = 0; who < CREWS; who++)
            campaign->waves[i].asked[who].replies = campaign->waves[i].replies[who];

    campaign->confirming.checker = subject_clone(plan->target);
    if (campaign->confirming.checker &&
        crew_start(&campaign->crews[SUBJECT], plan->target, plan->processes) &&
        (!plan->earlier || crew_start(&campaign->crews[EARLIER], plan->earlier, 1)))
        return campaign;
    free(campaign);
    return NULL;
}

void search_free(search *campaign) {
    if (!campaign)
        return;
    for (size_t i = 0; i < FUZZ_COUNT(campaign->waves); i++) {
        for (size_t j = 0; j < campaign->waves[i].job_count; j++)
            jobs_drop(&campaign->board, campaign->waves[i].jobs[j]);
        jp_arena_free(&campaign->waves[i].arena);
    }
    jobs_give_up(&campaign->board);
    confirm_free(&campaign->confirming);
    jp_arena_free(&campaign->log.arena);
    findings_free(&campaign->findings);
    free(campaign);
}

void search_adopt(search *campaign, fuzz_case test, fuzz_symptom symptom) {
    jobs_add(&campaign->board, &(failure){test, .symptom = symptom, .request = UINT64_MAX},
             JP_RULE_COUNT, false);
}

static void send_trial(search *campaign, wave *next, fuzz_trial *trial) {
    next->trials[next->trial_count++] = trial;
    for (size_t i = 0; i < trial->count; i++) {
        subject_case asked = {trial->expressions[i], trial->profile.test.given};
        history_add(&campaign->log,
                    crew_send(&campaign->crews[SUBJECT], &next->asked[SUBJECT], asked), asked);
        if (campaign->plan.earlier)
            crew_send(&campaign->crews[EARLIER], &next->asked[EARLIER], asked);
    }
    campaign->requests_sent += trial->count;
}

static fuzz_making make_case(search *campaign, wave *next, new_case *made) {
    finding_list *list = &campaign->findings;
    const fuzz_source *source = campaign->plan.source;
    fuzz_trial *trial = &made->trial;
    made->number = campaign->next_number;
    made->request = campaign->requests_sent;
    fuzz_making making = source->make(&list->order, made->number, &next->arena, trial);
    list->problem.failed |= making == FUZZ_NO_MEMORY;
    campaign->next_number += making != FUZZ_NOT_YET;
    if (making != FUZZ_MADE || source->add_topic)
        return making;
    made->suspects = triage_suspects_of(list, &trial->profile);
    if (!list->order.bias || !triage_avoids(&made->suspects, trial))
        return FUZZ_MADE;
    fuzz_steering_note(&campaign->steering, &trial->forms, &trial->profile.rules, true);
    return FUZZ_PASSED_OVER;
}

static bool is_reducing_fatality(const search *campaign) {
    for (size_t i = 0; i < FUZZ_COUNT(campaign->waves); i++)
        for (size_t j = 0; j < campaign->waves[i].job_count; j++)
            if (fuzz_reduction_best(campaign->waves[i].jobs[j]->reduction)->symptom.is_fatal)
                return true;
    return false;
}

static bool wants_cases(const search *campaign) {
    return campaign->progress.elapsed_ms < campaign->plan.milliseconds &&
           campaign->cases_sent < campaign->plan.cases && !campaign->is_barren;
}

static size_t room_for_jobs(const search *campaign) {
    return campaign->about->kind == SUBJECT_EXE ? SLOW_WAVE_REDUCTIONS : WAVE_REDUCTIONS;
}

// Fewer when reductions pile up, so that few failures have to wait.
static size_t cases_wanted(const search *campaign, const wave *next) {
    // Until its cause is known, new cases cannot be kept from ending the process in the same way.
    if (!wants_cases(campaign) || campaign->board.waiting > 0 || is_reducing_fatality(campaign))
        return 0;
    uint64_t wanted = campaign->about->kind == SUBJECT_EXE ? SLOW_WAVE_CASES : WAVE_CASES;
    size_t room = room_for_jobs(campaign);
    size_t free_room = room - next->job_count;
    wanted = wanted * free_room / room * free_room / room;
    // At first nearly every failure is new.
    uint64_t gentle = SLOW_WAVE_CASES + campaign->requests_sent / 128;
    uint64_t left = campaign->plan.cases - campaign->cases_sent;
    wanted = wanted < gentle ? wanted : gentle;
    return (size_t)(wanted < left ? wanted : left);
}

static bool is_past_grace(const search *campaign) {
    uint64_t time = campaign->plan.milliseconds;
    uint64_t grace = time / 5 > LEAST_GRACE_MS ? time / 5 : LEAST_GRACE_MS;
    return campaign->progress.elapsed_ms > time && campaign->progress.elapsed_ms - time > grace;
}

// False if none of them stands for a trial, so that there is nothing to wait for.
static bool send_candidates(search *campaign, wave *next, job *task) {
    finding_list *list = &campaign->findings;
    const fuzz_candidate *best = fuzz_reduction_best(task->reduction);
    bool is_any_posed = false;
    for (size_t i = 0; i < task->candidate_count; i++) {
        const fuzz_candidate *candidate = &task->candidates[i];
        fuzz_trial *trial = needed(jp_arena_allocate(&next->arena, sizeof *trial));
        bool is_posed =
            findings_pose(list, &candidate->profile, &task->failed.frame, &next->arena, trial);
        // A regression is followed wherever it leads, since that may be to an old fault.
        bool is_sent =
            is_posed && (campaign->plan.source->add_topic || task->failed.past == PAST_RIGHT ||
                         !triage_bars(list, best, candidate));
        is_any_posed |= is_posed;
        task->trials[i] = is_sent ? trial : NULL;
        if (is_sent)
            send_trial(campaign, next, trial);
    }
    campaign->second_look_requests += task->is_second_look ? task->candidate_count : 0;
    return is_any_posed;
}

static void continue_job(search *campaign, wave *next, job *task) {
    while (jobs_advance(&campaign->board, task, is_past_grace(campaign))) {
        if (send_candidates(campaign, next, task)) {
            next->jobs[next->job_count++] = task;
            return;
        }
    }
}

static void add_cases(search *campaign, wave *next) {
    size_t wanted = cases_wanted(campaign, next);
    fuzz_making making = FUZZ_MADE;
    for (size_t left = wanted * MOST_ATTEMPTS_PER_CASE;
         left > 0 && next->case_count < wanted && making <= FUZZ_PASSED_OVER; left--) {
        making = make_case(campaign, next, &next->cases[next->case_count]);
        if (making == FUZZ_MADE)
            send_trial(campaign, next, &next->cases[next->case_count++].trial);
    }
    campaign->cases_sent += next->case_count;
    campaign->is_barren |=
        making == FUZZ_NO_MORE ||
        (making == FUZZ_PASSED_OVER && wanted >= SLOW_WAVE_CASES && next->case_count == 0);
}

static void refill(search *campaign, wave *next) {
    size_t old_jobs = next->job_count;
    jp_arena_reset(&next->arena);
    next->job_count = next->trial_count = next->case_count = 0;
    for (size_t who = 0; who < CREWS; who++)
        crew_begin_wave(&campaign->crews[who], &next->asked[who]);
    for (size_t i = 0; i < old_jobs; i++)
        continue_job(campaign, next, next->jobs[i]);
    for (job *task; next->job_count < room_for_jobs(campaign) &&
                    (task = jobs_start(&campaign->board, is_reducing_fatality(campaign)));)
        continue_job(campaign, next, task);
    next->asked[SUBJECT].first_new = next->asked[SUBJECT].count;

    add_cases(campaign, next);
    if (campaign->plan.judge->prepare)
        campaign->plan.judge->prepare(campaign->plan.target, next->trials, next->trial_count,
                                      &next->arena, &campaign->findings.problem);
}

static fuzz_symptom symptom_in(const search *campaign, const fuzz_trial *trial,
                               const subject_reply *replies, ruling *ruled) {
    *ruled = campaign->plan.judge->rule(campaign->about, trial, replies);
    return example_symptom(ruled->verdict, &replies[ruled->shown]);
}

// The earlier subject's mark for a trial. One that it skipped was not right.
static char earlier_mark(const search *campaign, const wave *current, const fuzz_trial *trial,
                         size_t request) {
    ruling ruled;
    fuzz_symptom symptom = symptom_in(campaign, trial, &current->replies[EARLIER][request], &ruled);
    if (ruled.verdict == VERDICT_SKIPPED)
        return MARK_FAILED;
    return ledger_mark_of(symptom);
}

static void consult_ledger(search *campaign, wave *current, const new_case *made, size_t request,
                           failure *failed) {
    ledger *book = campaign->plan.book;
    char now = ledger_mark_of(failed->symptom);
    int before =
        campaign->plan.earlier
            ? earlier_mark(campaign, current, &made->trial, request)
            : ledger_enter(book, fuzz_number_among_shards(&campaign->findings.order, made->number),
                           now);
    if (before < 0 || (before == MARK_PASSED && now == MARK_PASSED))
        return;
    fuzz_profile profile = made->trial.profile;
    if (campaign->plan.source->add_topic)
        fuzz_answer_case(profile.test, profile.edition, &current->arena, &profile);
    failed->traits = traits_of(&profile);
    failed->past = ledger_compare(book, before, now, &failed->traits);
}

static bool has_room_for_second_look(const search *campaign, const wave *current) {
    return current->job_count + campaign->board.waiting < WAVE_REDUCTIONS / 4 &&
           campaign->second_look_requests * SECOND_LOOK_SHARE < campaign->requests_sent;
}

// An open point's example is reduced too, anew each time that its count has grown fourfold.
static void take_open_point(search *campaign, const new_case *made, ruling ruled,
                            const subject_reply *reply) {
    uint64_t count = ++campaign->findings.open_counts[ruled.point];
    if (made->suspects.count == 0 || count == 1)
        findings_show_open_point(&campaign->findings, &made->trial, ruled, reply);
    if ((count & (count - 1)) == 0 && __builtin_ctzll(count) % 2 == 0)
        jobs_add(&campaign->board,
                 &(failure){made->trial.profile.test,
                            .symptom = example_symptom(VERDICT_WRONG_RESULT, reply)},
                 ruled.point, false);
}

static void judge_case(search *campaign, wave *current, new_case *made, size_t request) {
    const fuzz_trial *trial = &made->trial;
    const subject_reply *replies = &current->replies[SUBJECT][request];
    search_progress *progress = &campaign->progress;
    ruling ruled;
    failure failed = {trial->profile.test,
                      trial->frame,
                      symptom_in(campaign, trial, replies, &ruled),
                      .cases = ++progress->cases,
                      .milliseconds = progress->elapsed_ms,
                      .request = made->request};
    progress->next_number = made->number + 1;
    progress->verdicts[ruled.verdict]++;
    progress->waived += ruled.is_waived;
    const search_study *study = campaign->plan.study;
    if (study && study->observe &&
        !study->observe(campaign->plan.context, made->number, &made->trial, ruled, replies))
        return;
    failed.frame = trial->frame;
    if (campaign->plan.book && ruled.verdict != VERDICT_SKIPPED)
        consult_ledger(campaign, current, made, request, &failed);
    if (campaign->plan.earlier && failed.past != PAST_RIGHT)
        return;
    bool has_failed = failed.symptom.kind != FUZZ_NO_FAILURE;
    if (campaign->plan.source->add_topic)
        made->suspects = has_failed
                             ? triage_suspects_by_topic(&campaign->findings, trial, failed.symptom)
                             : (triage_suspects){0};
    finding *suspect = triage_blame(&made->suspects, failed.symptom, failed.past == PAST_RIGHT);
    if (campaign->findings.order.bias)
        fuzz_steering_note(&campaign->steering, &trial->forms, &trial->profile.rules,
                           suspect != NULL);
    if (ruled.verdict == VERDICT_OPEN && ruled.point != JP_RULE_COUNT)
        take_open_point(campaign, made, ruled, replies);
    else if (suspect && (failed.symptom.is_fatal || !has_room_for_second_look(campaign, current) ||
                         triage_is_sure(suspect)))
        finding_count(suspect, &failed);
    else if (has_failed)
        jobs_add(&campaign->board, &failed, JP_RULE_COUNT, suspect != NULL);
}

static void judge_candidate(search *campaign, const wave *current, job *task, size_t index,
                            size_t request) {
    const fuzz_trial *trial = task->trials[index];
    const subject_reply *replies = &current->replies[SUBJECT][request];
    ruling ruled;
    fuzz_symptom symptom = symptom_in(campaign, trial, replies, &ruled);
    if (task->point != JP_RULE_COUNT) {
        if (ruled.verdict == VERDICT_OPEN && ruled.point == task->point) {
            task->candidates[index].symptom = example_symptom(VERDICT_WRONG_RESULT, replies);
            findings_show_open_point(&campaign->findings, trial, ruled, replies);
        }
    } else if (!campaign->plan.earlier || symptom.kind == FUZZ_NO_FAILURE ||
               earlier_mark(campaign, current, trial, request) < ledger_mark_of(symptom)) {
        task->candidates[index].symptom = symptom;
    } else if (task->residue_size == 0 ||
               trial->profile.test.expression.length < task->residue_size) {
        task->residue_size = trial->profile.test.expression.length + 1;
        task->residue = traits_of(&trial->profile);
    }
}

static void judge_wave(search *campaign, wave *current) {
    size_t request = 0;
    for (size_t j = 0; j < current->job_count; j++) {
        job *task = current->jobs[j];
        for (size_t i = 0; i < task->candidate_count; i++) {
            if (task->trials[i]) {
                judge_candidate(campaign, current, task, i, request);
                request += task->trials[i]->count;
            }
        }
    }
    for (size_t i = 0; i < current->case_count; request += current->cases[i++].trial.count)
        judge_case(campaign, current, &current->cases[i], request);
    campaign->progress.requests += request;
}

static bool is_known_to_hang(const finding_list *list) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i]->confirmed.record.verdict == VERDICT_TIMEOUT)
            return true;
    return false;
}

// The time-out doubles at each sign that the subject is only slow, as a new process may be.
static void adjust_timeouts(search *campaign) {
    if (campaign->plan.study && campaign->plan.study->waits_in_full)
        return;
    bool hangs = is_known_to_hang(&campaign->findings);
    size_t doublings =
        campaign->findings.false_hangs + (hangs ? 0 : campaign->crews[SUBJECT].repeated_timeouts);
    uint64_t timeout = (uint64_t)(hangs ? KNOWN_HANG_TIMEOUT_MS : FIRST_TIMEOUT_MS)
                       << (doublings < 24 ? doublings : 24);
    unsigned full = subject_timeout_ms(campaign->confirming.checker);
    for (size_t who = 0; who < CREWS && campaign->plan.cases > 0; who++)
        crew_set_timeout_ms(&campaign->crews[who], timeout < full ? (unsigned)timeout : full);
}

static bool is_idle(const wave *current) {
    return current->job_count + current->case_count == 0;
}

search_state search_advance(search *campaign) {
    if (campaign->is_over || search_failure(campaign))
        return SEARCH_OVER;
    campaign->progress.elapsed_ms = now_ms() - campaign->started_ms;
    wave *current = &campaign->waves[campaign->turn];
    wave *other = &campaign->waves[1 - campaign->turn];
    bool is_answered = true;
    for (size_t who = 0; who < CREWS; who++)
        is_answered &= crew_collect(
            &campaign->crews[who], (crew_wave *[]){&current->asked[who], &other->asked[who]},
            (jp_arena *[]){&current->arena, &other->arena}, is_past_grace(campaign));
    adjust_timeouts(campaign);
    if (is_answered) {
        judge_wave(campaign, current);
        refill(campaign, current);
        campaign->turn = 1 - campaign->turn;
    }

    bool is_drained = is_idle(current) && is_idle(other) && campaign->board.waiting == 0 &&
                      !wants_cases(campaign);
    bool is_checking =
        !search_failure(campaign) &&
        confirm_advance(&campaign->confirming, &campaign->findings, now_ms(), is_drained);
    campaign->is_over = is_drained && !is_checking;
    if (campaign->is_over && !search_failure(campaign))
        history_explain(&campaign->log, &campaign->findings, campaign->confirming.checker);
    return is_answered && !is_drained ? SEARCH_BUSY
           : campaign->is_over        ? SEARCH_OVER
                                      : SEARCH_WAITING;
}

search_progress search_progress_of(const search *campaign) {
    search_progress progress = campaign->progress;
    progress.unreduced += campaign->board.open + campaign->board.given_up;
    for (size_t i = 0; i < campaign->findings.count; i++) {
        const finding *item = campaign->findings.items[i];
        progress.unreduced +=
            finding_stands(item) && !example_is_set(&item->confirmed) ? item->count : 0;
    }
    return progress;
}

bool search_is_finished(const search *campaign) {
    return campaign->is_over;
}

bool search_hit_a_limit(const search *campaign) {
    return campaign->board.has_hit_a_limit;
}

finding_list *search_findings(search *campaign) {
    return &campaign->findings;
}

const char *search_failure(search *campaign) {
    for (size_t who = 0; who < CREWS; who++)
        if (crew_failure(&campaign->crews[who]))
            return crew_failure(&campaign->crews[who]);
    jp_buffer *problem = &campaign->findings.problem;
    if (problem->length > 0 && jp_buffer_reserve(problem, 0)) {
        problem->bytes[problem->length] = '\0';
        return problem->bytes;
    }
    return problem->failed ? "out of memory" : subject_failure(campaign->confirming.checker);
}
