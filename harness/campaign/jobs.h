// A campaign's failures on their way to findings: those that wait, and the reductions under way.
#ifndef CAMPAIGN_JOBS_H
#define CAMPAIGN_JOBS_H

#include "harness/campaign/triage.h"

typedef struct job {
    failure failed;
    jp_arena arena; // holds the job itself
    jp_rule point;  // the open point whose example it reduces, or JP_RULE_COUNT for a failure
    bool is_second_look;
    struct job *next; // while it waits

    fuzz_reduction *reduction;
    triage_trail trail;
    fuzz_candidate *candidates;
    size_t candidate_count;
    fuzz_trial *trials[FUZZ_BATCH]; // NULL for a candidate that is left unsent, and so passes

    // The smallest candidate that an earlier subject fails too.
    size_t residue_size;
    trait_set residue;
} job;

// Set `findings` and zero the rest.
typedef struct {
    finding_list *findings;
    job *first_waiting, *last_waiting;
    size_t waiting;
    uint64_t open;     // failures whose jobs are not over, second looks aside
    uint64_t given_up; // those that there was no time left for
    bool has_hit_a_limit;
    triage_memory memory;
} job_board;

// Copies the failure, and has it wait.
job *jobs_add(job_board *board, const failure *failed, jp_rule point, bool is_second_look);
// Starts the job that has waited longest, or gives NULL. Failures that end the process mostly have
// one cause and are costly to reduce, so one that `must_not_be_fatal` holds up the rest, and each
// is first held against what was found while it waited.
job *jobs_start(job_board *board, bool must_not_be_fatal);
// Learns from the last candidates and proposes more. False when the job is over and freed.
bool jobs_advance(job_board *board, job *task, bool gives_up);
void jobs_drop(job_board *board, job *task);
// Drops those that wait.
void jobs_give_up(job_board *board);

#endif
