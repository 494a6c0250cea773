// What a campaign has found in one subject: a finding for each cause, and an example of each open
// point. A reproducer is shown only after it has failed again in a fresh process.
#ifndef CAMPAIGN_FINDINGS_H
#define CAMPAIGN_FINDINGS_H

#include "harness/campaign/example.h"

// Causes past this many are not recorded. A subject that has more is no JMESPath implementation.
#define FINDINGS_MAX 1000

typedef struct {
    fuzz_cause cause;

    uint64_t count, first_case, first_ms;
    fuzz_set also;
    uint64_t fitted, failed; // new cases that the cause fitted, and those of them that failed

    uint64_t second_looks; // of those that failed, the ones that were reduced all the same

    example confirmed;
    bool is_announced;

    // The simplest case so far.
    fuzz_candidate best;
    fuzz_trial trial; // the one that it stands for
    jp_arena best_arena;
    enum {
        CHECK_DUE,
        CHECK_RUNNING,
        CHECK_PASSED,
        CHECK_REFUTED // it did not fail again
    } check;
    size_t tries_due;
    bool is_stored; // it comes from an earlier run, and has yet to be checked in this one
} finding;

// Set the first four and zero the rest.
typedef struct {
    subject *checker; // nobody else uses it
    const fuzz_source *source;
    const judge *judge;
    fuzz_order order;

    finding *items[FINDINGS_MAX];
    size_t count;
    example open_points[JP_RULE_COUNT];
    uint64_t open_counts[JP_RULE_COUNT];

    finding *queue[FINDINGS_MAX]; // those that the checker was last given
    size_t queued, answered;
    subject_reply replies[LAW_MAX_CASES]; // to the try in hand
    size_t reply_count;
    size_t asked[FINDINGS_MAX]; // how many expressions each had
    jp_arena reply_arena;
    uint64_t check_started_ms, next_check_ms;
    size_t fixed;        // stored findings that no longer fail
    size_t unrepeatable; // failures that a fresh process did not repeat
    size_t false_hangs;  // cases that only outlasted the search's shorter time-out
    size_t unreduced;    // failures that there was no time left for
    bool has_news;       // a confirmed reproducer has changed; for the caller to clear
    jp_buffer problem;   // why the campaign cannot go on; it has `failed` if memory ran out
} finding_list;

void findings_free(finding_list *list);

// The finding with this key, which is added if need be, with nothing shown yet. NULL if there is no
// room.
finding *findings_with_key(finding_list *list, const char *key);

// For a source that names its trials' topics: the judge's name, then words for what the trial is
// about, or for how the subject broke down.
void findings_topic_key(const finding_list *list, const fuzz_trial *trial, fuzz_symptom symptom,
                        char key[FUZZ_KEY_SIZE]);

// Counts a reduced case. NULL if there is no room for a new cause.
finding *findings_add(finding_list *list, const fuzz_candidate *reduced, const fuzz_frame *frame,
                      uint64_t cases, uint64_t milliseconds);
// Makes the case the point's example if it is shorter than the one there is.
void findings_show_open_point(finding_list *list, const fuzz_trial *trial, ruling ruled,
                              const subject_reply *reply);

// What a case of a reduction stands for. False if nothing.
bool findings_pose(const finding_list *list, const fuzz_profile *profile, const fuzz_frame *frame,
                   jp_arena *arena, fuzz_trial *trial);
// The cause of a reduced case, under its topic if the source names one.
fuzz_cause findings_cause_of(const finding_list *list, const fuzz_candidate *reduced,
                             const fuzz_frame *frame);

// Moves the checking of reproducers on, without waiting. True while a check is running. Unless it
// is to `hurry`, it lets reproducers gather, since each round of checks starts a process.
bool findings_check(finding_list *list, uint64_t now_ms, bool hurry);

static inline bool finding_stands(const finding *item) {
    return item->check != CHECK_REFUTED || example_is_set(&item->confirmed);
}

void findings_restore(finding_list *list, const recorded_campaign *stored, bool with_counts);
// Fills in the campaign's findings, sorted by key, and its open points. They borrow from the list
// and from `arena`. False if memory runs out.
bool findings_record(const finding_list *list, jp_arena *arena, recorded_campaign *campaign);

#endif
