#include "harness/campaign/jobs.h"

static bool counts(const job *task) {
    return task->point == JP_RULE_COUNT && !task->is_second_look;
}

job *jobs_add(job_board *board, const failure *failed, jp_rule point, bool is_second_look) {
    jp_arena arena = {0};
    job *task = needed(jp_arena_allocate(&arena, sizeof *task));
    *task = (job){*failed, .point = point, .is_second_look = is_second_look};
    fuzz_case *test = &task->failed.test;
    needed((void *)(test->expression = jp_arena_copy(&arena, test->expression)).bytes);
    needed((void *)(test->given = jp_arena_copy(&arena, test->given)).bytes);
    task->arena = arena;
    *(board->waiting++ > 0 ? &board->last_waiting->next : &board->first_waiting) = task;
    board->last_waiting = task;
    board->open += counts(task);
    return task;
}

void jobs_drop(job_board *board, job *task) {
    jp_arena arena = task->arena;
    board->open -= counts(task);
    fuzz_reduction_free(task->reduction);
    jp_arena_free(&arena);
}

static job *take_waiting(job_board *board) {
    job *task = board->first_waiting;
    board->first_waiting = task->next;
    board->waiting--;
    return task;
}

void jobs_give_up(job_board *board) {
    while (board->waiting > 0) {
        board->given_up += counts(board->first_waiting);
        jobs_drop(board, take_waiting(board));
    }
}

static bool is_blamed(const finding_list *list, const failure *failed) {
    jp_arena arena = {0};
    fuzz_trial trial = {0};
    finding *suspect = NULL;
    if (fuzz_profile_case(failed->test, list->order.edition, failed->symptom, &arena,
                          &trial.profile) &&
        findings_pose(list, &trial.profile, &failed->frame, &arena, &trial)) {
        triage_suspects suspects = list->plan->source->add_topic
                                       ? triage_suspects_by_topic(list, &trial, failed->symptom)
                                       : triage_suspects_of(list, &trial.profile);
        suspect = triage_blame(&suspects, failed->symptom, failed->past == PAST_RIGHT);
    }
    if (suspect)
        finding_count(suspect, failed);
    jp_arena_free(&arena);
    return suspect != NULL;
}

job *jobs_start(job_board *board, bool must_not_be_fatal) {
    const finding_list *list = board->findings;
    while (board->waiting > 0 &&
           !(must_not_be_fatal && board->first_waiting->failed.symptom.is_fatal)) {
        job *task = take_waiting(board);
        const failure *failed = &task->failed;
        if (!failed->symptom.is_fatal || !is_blamed(list, failed)) {
            task->reduction = fuzz_reduction_new(failed->test, failed->symptom, list->order.edition,
                                                 list->order.unsupported);
            if (task->reduction && failed->frame.keeps_expression)
                fuzz_reduction_keep_expression(task->reduction);
            if (task->reduction)
                return task;
            board->given_up += counts(task);
        }
        jobs_drop(board, task);
    }
    return NULL;
}

static void finish(job_board *board, job *task) {
    if (task->point != JP_RULE_COUNT)
        return;
    reduced_failure reduced = {fuzz_reduction_best(task->reduction),
                               fuzz_reduction_shown(task->reduction), NULL};
    // Without an earlier subject to hold it back, reduction itself comes down to an old fault.
    if (task->failed.past == PAST_RIGHT && !board->findings->plan->earlier) {
        task->residue = traits_of(&reduced.best->profile);
        task->residue_size = 1;
    }
    reduced.residue = task->residue_size > 0 ? &task->residue : NULL;
    finding *end = findings_add(board->findings, &task->failed, reduced);
    if (end)
        triage_remember(&board->memory, &task->trail, end);
    board->has_hit_a_limit |= !fuzz_reduction_is_complete(task->reduction);
}

// True if the job has come to where others came before, and so is over.
static bool is_foregone(job_board *board, job *task) {
    const fuzz_candidate *best = fuzz_reduction_best(task->reduction);
    fuzz_cause cause = findings_cause_of(board->findings, best, &task->failed.frame);
    finding *end = triage_visit(&board->memory, &task->trail, &best->profile, cause.key,
                                task->failed.past == PAST_RIGHT);
    if (end) {
        finding_count(end, &task->failed);
        triage_remember(&board->memory, &task->trail, end);
    }
    return end != NULL;
}

// A case that is only partly reduced cannot be grouped, so it is a finding only if it is the first
// of its kind.
static void give_up(job_board *board, job *task) {
    const finding_list *list = board->findings;
    fuzz_symptom_kind kind = fuzz_reduction_best(task->reduction)->symptom.kind;
    for (size_t i = 0; i < list->count; i++) {
        const finding *item = list->items[i];
        if (finding_stands(item) && item->cause.symptom.kind == kind &&
            item->is_regression == (task->failed.past == PAST_RIGHT)) {
            board->given_up += counts(task);
            return;
        }
    }
    finish(board, task);
}

bool jobs_advance(job_board *board, job *task, bool gives_up) {
    bool has_moved = task->candidate_count == 0 || fuzz_reduction_learn(task->reduction);
    if (!has_moved || task->point != JP_RULE_COUNT || !is_foregone(board, task)) {
        task->candidate_count =
            gives_up ? 0 : fuzz_reduction_propose(task->reduction, &task->candidates);
        if (task->candidate_count > 0)
            return true;
        (gives_up ? give_up : finish)(board, task);
    }
    jobs_drop(board, task);
    return false;
}
