#include "harness/campaign/search.h"

#include "fuzz/generate/steering.h"
#include "harness/campaign/triage.h"

#include <stdlib.h>
#include <uv.h>

#define WAVE_CASES 1024
#define SLOW_WAVE_CASES 32 // for a subject that starts a process for each
#define WAVE_REDUCTIONS 64
#define SLOW_WAVE_REDUCTIONS 4
#define WAVE_TRIALS (WAVE_REDUCTIONS * FUZZ_BATCH + WAVE_CASES)
#define REQUESTS_PER_TURN 16 // to one process, before the next gets any
// A hang that is only suspected should not cost a whole time-out; the checker waits in full.
#define FIRST_TIMEOUT_MS 500
// Reductions under way when the time is up get this long, or a fifth of the time if that is more.
#define LEAST_GRACE_MS 3000
// Failures that a known cause fits get at most one request in so many.
#define SECOND_LOOK_SHARE 3
// Should the subject support next to nothing, a wave is cut short rather than never made.
#define MOST_ATTEMPTS_PER_CASE 64

typedef struct {
    fuzz_trial trial;
    uint64_t number;
    triage_suspects suspects;
} new_case;

typedef struct {
    fuzz_reduction *reduction;
    fuzz_frame frame;
    triage_trail trail;
    jp_rule point; // the open point whose example it reduces, or JP_RULE_COUNT for a failure
    uint64_t cases, milliseconds; // when its case failed
    fuzz_candidate *candidates;
    size_t candidate_count;
    fuzz_trial *trials[FUZZ_BATCH]; // NULL for a candidate that is left unsent, and so passes
    bool is_second_look;
} job;

// Its trials are the candidates of its jobs, in order, and then its new cases.
typedef struct {
    jp_arena arena;
    job jobs[WAVE_REDUCTIONS];
    size_t job_count;
    new_case cases[WAVE_CASES];
    size_t case_count;
    fuzz_trial *trials[WAVE_TRIALS];
    size_t trial_count;
    size_t request_count, candidate_requests;
    subject_reply replies[WAVE_TRIALS * LAW_MAX_CASES];
    size_t due[SEARCH_MAX_PROCESSES]; // the request that each process answers next
} wave;

struct search {
    search_plan plan;
    const subject_info *about;
    subject *processes[SEARCH_MAX_PROCESSES];
    search_progress progress;
    uint64_t started_ms;
    uint64_t next_number;
    uint64_t cases_sent;
    uint64_t requests_sent;
    uint64_t second_look_requests;
    bool last_case_timed_out;
    size_t repeated_timeouts; // of new cases, straight after another
    bool is_barren;           // the subject supports none of the cases that are made
    bool is_over;

    wave waves[2];
    size_t turn;
    finding_list findings;
    fuzz_steering steering;
    triage_memory memory;
};

static uint64_t now_ms(void) {
    return uv_hrtime() / 1000000;
}

search *search_new(subject *target, const search_plan *plan, search_progress start) {
    search *campaign = calloc(1, sizeof *campaign);
    if (!campaign)
        return NULL;
    campaign->plan = *plan;
    campaign->about = subject_about(target);
    campaign->progress = start;
    campaign->started_ms = now_ms() - start.elapsed_ms;
    campaign->next_number = start.next_number;
    campaign->cases_sent = start.cases;
    fuzz_steering_start(&campaign->steering);

    bool is_adapter = campaign->about->kind == SUBJECT_ADAPTER;
    if (!is_adapter)
        campaign->plan.processes = 1;
    campaign->findings.checker = subject_clone(target);
    campaign->findings.source = plan->source;
    campaign->findings.judge = plan->judge;
    campaign->findings.order =
        (fuzz_order){plan->seed,
                     plan->shard,
                     plan->shards,
                     campaign->about->edition,
                     campaign->about->unsupported,
                     plan->focus,
                     plan->source->can_be_steered ? campaign->steering.bias : NULL};
    bool is_whole = campaign->findings.checker != NULL;
    for (size_t i = 0; i < campaign->plan.processes && is_whole; i++) {
        campaign->processes[i] = i == 0 ? target : subject_clone(target);
        is_whole = campaign->processes[i] != NULL;
    }
    if (is_whole)
        return campaign;
    free(campaign);
    return NULL;
}

void search_free(search *campaign) {
    if (!campaign)
        return;
    for (size_t i = 0; i < FUZZ_COUNT(campaign->waves); i++) {
        for (size_t j = 0; j < campaign->waves[i].job_count; j++)
            fuzz_reduction_free(campaign->waves[i].jobs[j].reduction);
        jp_arena_free(&campaign->waves[i].arena);
    }
    findings_free(&campaign->findings);
    free(campaign);
}

static subject *process_for(const search *campaign, size_t request) {
    return campaign->processes[request / REQUESTS_PER_TURN % campaign->plan.processes];
}

static void send_trial(search *campaign, wave *next, fuzz_trial *trial) {
    next->trials[next->trial_count++] = trial;
    for (size_t i = 0; i < trial->count; i++)
        subject_submit(process_for(campaign, next->request_count++),
                       (subject_case){trial->expressions[i], trial->profile.test.given});
    campaign->requests_sent += trial->count;
}

static bool make_case(search *campaign, wave *next, new_case *made) {
    finding_list *list = &campaign->findings;
    fuzz_trial *trial = &made->trial;
    made->number = campaign->next_number++;
    fuzz_making making = list->source->make(&list->order, made->number, &next->arena, trial);
    list->problem.failed |= making == FUZZ_NO_MEMORY;
    if (making != FUZZ_MADE || list->source->add_topic)
        return making == FUZZ_MADE;
    made->suspects = triage_suspects_of(list, &trial->profile);
    if (!list->order.bias || trial->is_systematic ||
        !triage_avoids(&made->suspects, &trial->random))
        return true;
    fuzz_steering_note(&campaign->steering, &trial->forms, &trial->profile.rules, true);
    return false;
}

static bool is_reducing_fatality(const search *campaign) {
    for (size_t i = 0; i < FUZZ_COUNT(campaign->waves); i++)
        for (size_t j = 0; j < campaign->waves[i].job_count; j++)
            if (fuzz_reduction_best(campaign->waves[i].jobs[j].reduction)->symptom.is_fatal)
                return true;
    return false;
}

static bool wants_cases(const search *campaign) {
    return campaign->progress.elapsed_ms < campaign->plan.milliseconds &&
           campaign->cases_sent < campaign->plan.cases && !campaign->is_barren;
}

// Fewer when reductions pile up, so that no failure of a new kind has to be turned away.
static size_t cases_wanted(const search *campaign, const wave *next) {
    // Until its cause is known, new cases cannot be kept from ending the process in the same way.
    if (!wants_cases(campaign) || is_reducing_fatality(campaign))
        return 0;
    bool is_slow = campaign->about->kind == SUBJECT_EXE;
    uint64_t wanted = is_slow ? SLOW_WAVE_CASES : WAVE_CASES;
    size_t room = is_slow ? SLOW_WAVE_REDUCTIONS : WAVE_REDUCTIONS;
    size_t free_room = next->job_count < room ? room - next->job_count : 0;
    wanted = wanted * free_room / room * free_room / room;
    // At first nearly every failure is new.
    uint64_t gentle = SLOW_WAVE_CASES + campaign->requests_sent / 128;
    uint64_t left = campaign->plan.cases - campaign->cases_sent;
    wanted = wanted < gentle ? wanted : gentle;
    return (size_t)(wanted < left ? wanted : left);
}

static void finish_job(search *campaign, job *task) {
    if (task->point != JP_RULE_COUNT)
        return;
    finding *end = findings_add(&campaign->findings, fuzz_reduction_best(task->reduction),
                                &task->frame, task->cases, task->milliseconds);
    if (end)
        triage_remember(&campaign->memory, &task->trail, end);
}

// True if the job has come to where others came before, and so is over.
static bool is_foregone(search *campaign, job *task) {
    const fuzz_candidate *best = fuzz_reduction_best(task->reduction);
    fuzz_cause cause = findings_cause_of(&campaign->findings, best, &task->frame);
    finding *end = triage_visit(&campaign->memory, &task->trail, &best->profile, cause.key);
    if (end) {
        end->count++;
        triage_remember(&campaign->memory, &task->trail, end);
    }
    return end != NULL;
}

static bool is_past_grace(const search *campaign) {
    uint64_t time = campaign->plan.milliseconds;
    uint64_t grace = time / 5 > LEAST_GRACE_MS ? time / 5 : LEAST_GRACE_MS;
    return campaign->progress.elapsed_ms > time && campaign->progress.elapsed_ms - time > grace;
}

// A case that is only partly reduced cannot be grouped, so it counts only if it is the first of its
// kind.
static void give_up_job(search *campaign, job *task) {
    finding_list *list = &campaign->findings;
    fuzz_symptom_kind kind = fuzz_reduction_best(task->reduction)->symptom.kind;
    for (size_t i = 0; i < list->count; i++) {
        if (finding_stands(list->items[i]) && list->items[i]->cause.symptom.kind == kind) {
            list->unreduced += task->point == JP_RULE_COUNT && !task->is_second_look;
            return;
        }
    }
    finish_job(campaign, task);
}

// False when the job is over.
static bool advance_job(search *campaign, job *task) {
    bool has_moved = task->candidate_count == 0 || fuzz_reduction_learn(task->reduction);
    if (has_moved && task->point == JP_RULE_COUNT && is_foregone(campaign, task))
        return false;
    if (is_past_grace(campaign)) {
        give_up_job(campaign, task);
        return false;
    }
    task->candidate_count = fuzz_reduction_propose(task->reduction, &task->candidates);
    if (task->candidate_count == 0)
        finish_job(campaign, task);
    return task->candidate_count > 0;
}

// False if none of them stands for a trial, so that there is nothing to wait for.
static bool send_candidates(search *campaign, wave *next, job *task) {
    finding_list *list = &campaign->findings;
    const fuzz_candidate *best = fuzz_reduction_best(task->reduction);
    bool is_any_posed = false;
    for (size_t i = 0; i < task->candidate_count; i++) {
        const fuzz_candidate *candidate = &task->candidates[i];
        fuzz_trial *trial = jp_arena_allocate(&next->arena, sizeof *trial);
        bool is_posed =
            trial && findings_pose(list, &candidate->profile, &task->frame, &next->arena, trial);
        bool is_sent = is_posed && (list->source->add_topic || !triage_bars(list, best, candidate));
        list->problem.failed |= !trial;
        is_any_posed |= is_posed;
        task->trials[i] = is_sent ? trial : NULL;
        if (is_sent)
            send_trial(campaign, next, trial);
    }
    return is_any_posed;
}

static void refill(search *campaign, wave *next) {
    size_t kept = 0;
    jp_arena_reset(&next->arena);
    next->trial_count = next->request_count = next->case_count = 0;
    for (size_t process = 0; process < campaign->plan.processes; process++)
        next->due[process] = process * REQUESTS_PER_TURN;
    for (size_t i = 0; i < next->job_count; i++) {
        job *task = &next->jobs[i];
        bool goes_on;
        do
            goes_on = advance_job(campaign, task);
        while (goes_on && !send_candidates(campaign, next, task));
        if (!goes_on) {
            fuzz_reduction_free(task->reduction);
            continue;
        }
        campaign->second_look_requests += task->is_second_look ? task->candidate_count : 0;
        next->jobs[kept++] = *task;
    }
    next->job_count = kept;
    next->candidate_requests = next->request_count;

    size_t wanted = cases_wanted(campaign, next);
    for (size_t left = wanted * MOST_ATTEMPTS_PER_CASE; left > 0 && next->case_count < wanted;
         left--)
        if (make_case(campaign, next, &next->cases[next->case_count]))
            send_trial(campaign, next, &next->cases[next->case_count++].trial);
    campaign->cases_sent += next->case_count;
    campaign->is_barren |= wanted >= SLOW_WAVE_CASES && next->case_count == 0;
    if (campaign->plan.judge->prepare)
        campaign->plan.judge->prepare(campaign->findings.checker, next->trials, next->trial_count,
                                      &next->arena, &campaign->findings.problem);
}

static bool has_room_for_second_look(const search *campaign, const wave *current) {
    return current->job_count < WAVE_REDUCTIONS / 4 &&
           campaign->second_look_requests * SECOND_LOOK_SHARE < campaign->requests_sent;
}

static job *start_job(search *campaign, wave *current, const fuzz_trial *trial,
                      fuzz_symptom symptom) {
    if (current->job_count == WAVE_REDUCTIONS)
        return NULL;
    fuzz_reduction *reduction = fuzz_reduction_new(
        trial->profile.test, symptom, campaign->about->edition, campaign->about->unsupported);
    campaign->findings.unreduced += !reduction;
    if (!reduction)
        return NULL;
    job *task = &current->jobs[current->job_count++];
    *task = (job){.reduction = reduction,
                  .frame = trial->frame,
                  .point = JP_RULE_COUNT,
                  .cases = campaign->progress.cases,
                  .milliseconds = campaign->progress.elapsed_ms};
    return task;
}

static void take_failure(search *campaign, wave *current, const new_case *made,
                         fuzz_symptom symptom, finding *suspect) {
    if (suspect && (symptom.is_fatal || !has_room_for_second_look(campaign, current) ||
                    triage_is_sure(suspect))) {
        suspect->count++;
        return;
    }
    // Those that come together mostly have one cause, and each costs many restarts to reduce.
    if (symptom.is_fatal && is_reducing_fatality(campaign))
        return;
    job *task = start_job(campaign, current, &made->trial, symptom);
    if (task)
        task->is_second_look = suspect != NULL;
}

// An open point's example is reduced too, anew each time that its count has grown fourfold.
static void take_open_point(search *campaign, wave *current, const new_case *made, ruling ruled,
                            const subject_reply *reply) {
    jp_rule point = ruled.point;
    uint64_t count = ++campaign->findings.open_counts[point];
    findings_show_open_point(&campaign->findings, &made->trial, ruled, reply);
    if ((count & (count - 1)) != 0 || __builtin_ctzll(count) % 2 != 0)
        return;
    job *task =
        start_job(campaign, current, &made->trial, example_symptom(VERDICT_WRONG_RESULT, reply));
    if (task)
        task->point = point;
}

static void judge_case(search *campaign, wave *current, new_case *made,
                       const subject_reply *replies) {
    const fuzz_trial *trial = &made->trial;
    ruling ruled = campaign->plan.judge->rule(campaign->about, trial, replies);
    fuzz_symptom symptom = example_symptom(ruled.verdict, &replies[ruled.shown]);
    if (campaign->plan.source->add_topic)
        made->suspects = symptom.kind == FUZZ_NO_FAILURE
                             ? (triage_suspects){0}
                             : triage_suspects_by_topic(&campaign->findings, trial, symptom);
    finding *suspect = triage_blame(&made->suspects, symptom);
    campaign->progress.cases++;
    campaign->progress.next_number = made->number + 1;
    campaign->progress.verdicts[ruled.verdict]++;
    if (campaign->findings.order.bias)
        fuzz_steering_note(&campaign->steering, &trial->forms, &trial->profile.rules,
                           suspect != NULL);
    if (ruled.verdict == VERDICT_OPEN && ruled.point != JP_RULE_COUNT)
        take_open_point(campaign, current, made, ruled, replies);
    else if (symptom.kind != FUZZ_NO_FAILURE)
        take_failure(campaign, current, made, symptom, suspect);
}

static void judge_candidate(search *campaign, const job *task, size_t index,
                            const subject_reply *replies) {
    ruling ruled = campaign->plan.judge->rule(campaign->about, task->trials[index], replies);
    if (task->point == JP_RULE_COUNT) {
        task->candidates[index].symptom = example_symptom(ruled.verdict, &replies[ruled.shown]);
    } else if (ruled.verdict == VERDICT_OPEN && ruled.point == task->point) {
        task->candidates[index].symptom = example_symptom(VERDICT_WRONG_RESULT, replies);
        findings_show_open_point(&campaign->findings, task->trials[index], ruled, replies);
    }
}

// Takes what one process has answered of a wave. True once that is all it was asked.
static bool collect(search *campaign, wave *current, size_t process) {
    for (size_t *due = &current->due[process]; *due < current->request_count;) {
        subject_reply *reply = &current->replies[*due];
        if (!subject_poll(campaign->processes[process], reply)) {
            if (!is_past_grace(campaign))
                return false;
            subject_cancel(campaign->processes[process]);
            *reply = (subject_reply){REPLY_SKIPPED, JMESPATH_OK, JP_TEXT(""), REPLY_GIVEN_UP};
        }
        reply->text = jp_arena_copy(&current->arena, reply->text);
        if (!reply->text.bytes) {
            campaign->findings.problem.failed = true;
            return false;
        }
        if (*due >= current->candidate_requests) {
            bool timed_out = reply->kind == REPLY_TIMEOUT;
            campaign->repeated_timeouts += timed_out && campaign->last_case_timed_out;
            campaign->last_case_timed_out = timed_out;
        }
        if (++*due % REQUESTS_PER_TURN == 0)
            *due += (campaign->plan.processes - 1) * REQUESTS_PER_TURN;
    }
    return true;
}

static void judge_wave(search *campaign, wave *current) {
    const subject_reply *replies = current->replies;
    for (const job *task = current->jobs; task < current->jobs + current->job_count; task++) {
        for (size_t i = 0; i < task->candidate_count; i++) {
            if (task->trials[i]) {
                judge_candidate(campaign, task, i, replies);
                replies += task->trials[i]->count;
            }
        }
    }
    for (size_t i = 0; i < current->case_count; replies += current->cases[i++].trial.count)
        judge_case(campaign, current, &current->cases[i], replies);
    campaign->progress.requests += current->request_count;
}

// The time-out doubles at each sign that the subject is only slow, as a new process may be.
static void adjust_timeouts(search *campaign) {
    if (campaign->about->kind != SUBJECT_ADAPTER)
        return;
    size_t doublings = campaign->findings.false_hangs + campaign->repeated_timeouts;
    uint64_t timeout = (uint64_t)FIRST_TIMEOUT_MS << (doublings < 24 ? doublings : 24);
    unsigned full = subject_timeout_ms(campaign->findings.checker);
    for (size_t i = 0; i < campaign->plan.processes; i++)
        subject_set_timeout_ms(campaign->processes[i], timeout < full ? (unsigned)timeout : full);
}

static bool is_idle(const wave *current) {
    return current->job_count + current->case_count == 0;
}

search_state search_advance(search *campaign) {
    if (campaign->is_over || search_failure(campaign))
        return SEARCH_OVER;
    campaign->progress.elapsed_ms = now_ms() - campaign->started_ms;
    wave *current = &campaign->waves[campaign->turn];
    bool is_answered = true;
    for (size_t process = 0; process < campaign->plan.processes; process++) {
        if (collect(campaign, current, process))
            collect(campaign, &campaign->waves[1 - campaign->turn], process);
        else
            is_answered = false;
    }
    adjust_timeouts(campaign);
    if (is_answered) {
        judge_wave(campaign, current);
        refill(campaign, current);
        campaign->turn = 1 - campaign->turn;
    }

    bool is_drained =
        is_idle(&campaign->waves[0]) && is_idle(&campaign->waves[1]) && !wants_cases(campaign);
    bool is_checking =
        !search_failure(campaign) && findings_check(&campaign->findings, now_ms(), is_drained);
    campaign->is_over = is_drained && !is_checking;
    return is_answered && !is_drained ? SEARCH_BUSY
           : campaign->is_over        ? SEARCH_OVER
                                      : SEARCH_WAITING;
}

search_progress search_progress_of(const search *campaign) {
    return campaign->progress;
}

finding_list *search_findings(search *campaign) {
    return &campaign->findings;
}

const char *search_failure(search *campaign) {
    for (size_t i = 0; i < campaign->plan.processes; i++)
        if (subject_failure(campaign->processes[i]))
            return subject_failure(campaign->processes[i]);
    jp_buffer *problem = &campaign->findings.problem;
    if (problem->length > 0 && jp_buffer_reserve(problem, 0)) {
        problem->bytes[problem->length] = '\0';
        return problem->bytes;
    }
    return problem->failed ? "out of memory" : subject_failure(campaign->findings.checker);
}
