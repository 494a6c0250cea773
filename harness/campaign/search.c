#include "harness/campaign/search.h"

#include "fuzz/generate/steering.h"
#include "harness/campaign/triage.h"

#include <stdlib.h>
#include <uv.h>

#define WAVE_CASES 1024
#define SLOW_WAVE_CASES 32 // for a subject that starts a process for each
#define WAVE_REDUCTIONS 64
#define SLOW_WAVE_REDUCTIONS 4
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
    fuzz_profile profile;
    fuzz_set forms;
    triage_suspects suspects;
} new_case;

typedef struct {
    fuzz_reduction *reduction;
    triage_trail trail;
    jp_rule point; // the open point whose example it reduces, or JP_RULE_COUNT for a failure
    uint64_t cases, milliseconds; // when its case failed
    fuzz_candidate *candidates;
    size_t candidate_count;
    bool is_sent[FUZZ_BATCH];
    bool is_second_look;
} job;

// Its requests are the candidates of its jobs, in order, and then its new cases.
typedef struct {
    jp_arena arena;
    job jobs[WAVE_REDUCTIONS];
    size_t job_count;
    size_t candidate_count;
    new_case cases[WAVE_CASES];
    size_t case_count;
    subject_reply replies[WAVE_REDUCTIONS * FUZZ_BATCH + WAVE_CASES];
    size_t due[SEARCH_MAX_PROCESSES]; // the request that each process answers next
} wave;

struct search {
    search_plan plan;
    const subject_info *about;
    subject *processes[SEARCH_MAX_PROCESSES];
    search_progress progress;
    uint64_t started_ms;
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
    campaign->cases_sent = start.cases;
    fuzz_steering_start(&campaign->steering);

    bool is_adapter = campaign->about->kind == SUBJECT_ADAPTER;
    if (!is_adapter)
        campaign->plan.processes = 1;
    campaign->findings.checker = subject_clone(target);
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

static void send_case(search *campaign, size_t request, fuzz_case test) {
    subject_submit(process_for(campaign, request), (subject_case){test.expression, test.given});
    campaign->requests_sent++;
}

// Classic lets a subject read a literal in its own way unless it is JSON with no white space around
// it. Beside such a literal there is no telling which fault a failure is.
static bool is_obscure(const fuzz_profile *profile) {
    jp_text text = profile->test.expression;
    if ((profile->edition & JP_COMMUNITY_TEXT) || !memchr(text.bytes, '`', text.length))
        return false;
    bool is_alone = text.bytes[0] == '`' &&
                    memchr(text.bytes + 1, '`', text.length - 1) == text.bytes + text.length - 1;
    return (!is_alone && jp_rule_set_has(&profile->corners, JP_RULE_OPEN_LEGACY_LITERAL)) ||
           fuzz_has_padded_literal(text);
}

static bool make_case(search *campaign, wave *next, new_case *made) {
    const search_plan *plan = &campaign->plan;
    uint64_t number = campaign->progress.next_number++;
    if (plan->shards > 0)
        number = number * plan->shards + plan->shard - 1;
    fuzz_random random = fuzz_random_seeded(plan->seed, number);
    fuzz_generator generator = fuzz_generator_for(&random, &next->arena, campaign->about->edition);
    generator.features &= ~campaign->about->unsupported;
    generator.focus = plan->focus;
    generator.bias = campaign->steering.bias;
    fuzz_case test;
    if (!fuzz_make_case(&generator, &test)) {
        campaign->findings.is_out_of_memory = true;
        return false;
    }
    if (!fuzz_answer_case(test, generator.edition, &next->arena, &made->profile) ||
        (made->profile.features & campaign->about->unsupported) || is_obscure(&made->profile))
        return false;
    made->forms = generator.forms_used;
    made->suspects = triage_suspects_of(&campaign->findings, &made->profile);
    if (!triage_avoids(&made->suspects, &random))
        return true;
    fuzz_steering_note(&campaign->steering, &made->forms, &made->profile.rules, true);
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
                                task->cases, task->milliseconds);
    if (end)
        triage_remember(&campaign->memory, &task->trail, end);
}

// True if the job has come to where others came before, and so is over.
static bool is_foregone(search *campaign, job *task) {
    const fuzz_candidate *best = fuzz_reduction_best(task->reduction);
    finding *end = triage_visit(&campaign->memory, &task->trail, best);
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

// One that is left unsent counts as passed.
static void send_candidates(search *campaign, wave *next, job *task) {
    const fuzz_candidate *best = fuzz_reduction_best(task->reduction);
    for (size_t i = 0; i < task->candidate_count; i++) {
        const fuzz_profile *profile = &task->candidates[i].profile;
        task->is_sent[i] = !triage_bars(&campaign->findings, best, &task->candidates[i]);
        if (task->is_sent[i])
            send_case(campaign, next->candidate_count++, profile->test);
    }
}

static void refill(search *campaign, wave *next) {
    size_t kept = 0;
    next->candidate_count = next->case_count = 0;
    for (size_t process = 0; process < campaign->plan.processes; process++)
        next->due[process] = process * REQUESTS_PER_TURN;
    for (size_t i = 0; i < next->job_count; i++) {
        job *task = &next->jobs[i];
        if (!advance_job(campaign, task)) {
            fuzz_reduction_free(task->reduction);
            continue;
        }
        send_candidates(campaign, next, task);
        campaign->second_look_requests += task->is_second_look ? task->candidate_count : 0;
        next->jobs[kept++] = *task;
    }
    next->job_count = kept;

    jp_arena_reset(&next->arena);
    size_t wanted = cases_wanted(campaign, next);
    for (size_t left = wanted * MOST_ATTEMPTS_PER_CASE; left > 0 && next->case_count < wanted;
         left--) {
        new_case *made = &next->cases[next->case_count];
        if (make_case(campaign, next, made))
            send_case(campaign, next->candidate_count + next->case_count++, made->profile.test);
    }
    campaign->cases_sent += next->case_count;
    campaign->is_barren |= wanted >= SLOW_WAVE_CASES && next->case_count == 0;
}

static bool has_room_for_second_look(const search *campaign, const wave *current) {
    return current->job_count < WAVE_REDUCTIONS / 4 &&
           campaign->second_look_requests * SECOND_LOOK_SHARE < campaign->requests_sent;
}

static job *start_job(search *campaign, wave *current, const fuzz_profile *profile,
                      fuzz_symptom symptom) {
    if (current->job_count == WAVE_REDUCTIONS)
        return NULL;
    fuzz_reduction *reduction =
        fuzz_reduction_new(profile->test, symptom, profile->edition, campaign->about->unsupported);
    campaign->findings.is_out_of_memory |= !reduction;
    if (!reduction)
        return NULL;
    job *task = &current->jobs[current->job_count++];
    *task = (job){.reduction = reduction,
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
    job *task = start_job(campaign, current, &made->profile, symptom);
    if (task)
        task->is_second_look = suspect != NULL;
}

// An open point's example is reduced too, anew each time that its count has grown fourfold.
static void take_open_point(search *campaign, wave *current, const new_case *made, jp_rule point,
                            const subject_reply *reply) {
    uint64_t count = ++campaign->findings.open_counts[point];
    findings_show_open_point(&campaign->findings, &made->profile, point, reply);
    if ((count & (count - 1)) != 0 || __builtin_ctzll(count) % 2 != 0)
        return;
    job *task =
        start_job(campaign, current, &made->profile, example_symptom(VERDICT_WRONG_RESULT, reply));
    if (task)
        task->point = point;
}

static void judge_case(search *campaign, wave *current, const new_case *made,
                       const subject_reply *reply) {
    judgement judged = example_judge(campaign->about, &made->profile, reply);
    fuzz_symptom symptom = example_symptom(judged.verdict, reply);
    finding *suspect = triage_blame(&made->suspects, symptom);
    campaign->progress.cases++;
    campaign->progress.verdicts[judged.verdict]++;
    fuzz_steering_note(&campaign->steering, &made->forms, &made->profile.rules, suspect != NULL);
    if (judged.verdict == VERDICT_OPEN && judged.point != JP_RULE_COUNT)
        take_open_point(campaign, current, made, judged.point, reply);
    else if (symptom.kind != FUZZ_NO_FAILURE)
        take_failure(campaign, current, made, symptom, suspect);
}

static void judge_candidate(search *campaign, const job *task, fuzz_candidate *candidate,
                            const subject_reply *reply) {
    judgement judged = example_judge(campaign->about, &candidate->profile, reply);
    if (task->point == JP_RULE_COUNT) {
        candidate->symptom = example_symptom(judged.verdict, reply);
    } else if (judged.verdict == VERDICT_OPEN && judged.point == task->point) {
        candidate->symptom = example_symptom(VERDICT_WRONG_RESULT, reply);
        findings_show_open_point(&campaign->findings, &candidate->profile, task->point, reply);
    }
}

static size_t size_of(const wave *current) {
    return current->candidate_count + current->case_count;
}

// Takes what one process has answered of a wave. True once that is all it was asked.
static bool collect(search *campaign, wave *current, size_t process) {
    for (size_t *due = &current->due[process]; *due < size_of(current);) {
        subject_reply *reply = &current->replies[*due];
        if (!subject_poll(campaign->processes[process], reply)) {
            if (!is_past_grace(campaign))
                return false;
            subject_cancel(campaign->processes[process]);
            *reply = (subject_reply){REPLY_SKIPPED, JMESPATH_OK, JP_TEXT(""), REPLY_GIVEN_UP};
        }
        reply->text = jp_arena_copy(&current->arena, reply->text);
        if (!reply->text.bytes) {
            campaign->findings.is_out_of_memory = true;
            return false;
        }
        if (*due >= current->candidate_count) {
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
    const subject_reply *reply = current->replies;
    for (const job *task = current->jobs; task < current->jobs + current->job_count; task++)
        for (size_t i = 0; i < task->candidate_count; i++)
            if (task->is_sent[i])
                judge_candidate(campaign, task, &task->candidates[i], reply++);
    for (size_t i = 0; i < current->case_count; i++)
        judge_case(campaign, current, &current->cases[i], reply++);
    campaign->progress.requests += size_of(current);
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
    bool is_checking = findings_check(&campaign->findings, now_ms(), is_drained);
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

const char *search_failure(const search *campaign) {
    for (size_t i = 0; i < campaign->plan.processes; i++)
        if (subject_failure(campaign->processes[i]))
            return subject_failure(campaign->processes[i]);
    return campaign->findings.is_out_of_memory ? "out of memory"
                                               : subject_failure(campaign->findings.checker);
}
