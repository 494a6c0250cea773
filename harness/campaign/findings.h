// What a campaign has found in one subject: a finding for each cause, and an example of each open
// point. A finding is shown only once its reproducer has been confirmed (confirm.h).
#ifndef CAMPAIGN_FINDINGS_H
#define CAMPAIGN_FINDINGS_H

#include "harness/campaign/example.h"
#include "harness/campaign/plan.h"

// Causes past this many are not recorded. A subject that has more is no JMESPath implementation.
#define FINDINGS_MAX 1000
// Whether a finding's cases passed by luck is judged from this many of them.
#define FINDING_SAMPLES 16

// A trial that failed, before it is reduced.
typedef struct {
    fuzz_case test;
    fuzz_frame frame;
    fuzz_symptom symptom;
    uint64_t cases, milliseconds; // how far the campaign had come
    uint64_t request;             // its number among all that were sent
    past_answer past;
    trait_set traits; // for PAST_RIGHT
} failure;

// What a reduction made of one.
typedef struct {
    const fuzz_candidate *best;
    fuzz_case shown;
    const trait_set *residue; // of a smaller case that may have failed all along; or NULL
} reduced_failure;

typedef struct {
    fuzz_cause cause;
    uint64_t count, first_case, first_ms, first_request;
    fuzz_set also;
    uint64_t fitted, failed; // new cases that the cause fitted, and those of them that failed
    uint64_t second_looks;   // of those that failed, the ones that were reduced all the same

    // Cases that were answered rightly before make findings of their own.
    bool is_regression;
    bool was_failing; // the ledger knows one of its cases as failing
    bool has_residue;
    trait_set residue, samples[FINDING_SAMPLES];

    // The simplest case so far, and how it is to be shown.
    fuzz_candidate best;
    fuzz_case shown;
    fuzz_frame frame;
    jp_arena best_arena;

    enum {
        CHECK_DUE,
        CHECK_RUNNING,
        CHECK_PASSED,
        CHECK_REFUTED // it did not fail again
    } check;
    example confirmed;
    bool varies;    // its reproducer fails only some of the time
    bool is_stored; // it comes from an earlier run, and has yet to be checked in this one

    // From findings_take; else 0 and NULL.
    uint64_t named_cause;
    const char *label;
} finding;

// Set the first three and zero the rest.
typedef struct finding_list {
    const search_plan *plan;
    const subject_info *about;
    fuzz_order order;

    finding *items[FINDINGS_MAX];
    size_t count;
    example open_points[JP_RULE_COUNT];
    uint64_t open_counts[JP_RULE_COUNT];

    size_t fixed;        // stored findings that no longer fail
    size_t unrepeatable; // failures that a fresh process did not repeat
    size_t false_hangs;  // cases that only outlasted the search's shorter time-out
    bool has_news;       // a confirmed reproducer has changed; for the caller to clear
    jp_buffer problem;   // why the campaign cannot go on; it has `failed` if memory ran out
} finding_list;

void findings_free(finding_list *list);

// The finding with this key, which is added if need be, with nothing shown yet. NULL if there is no
// room.
finding *findings_with_key(finding_list *list, const char *key, bool is_regression);

// What a case of a reduction stands for. False if nothing.
bool findings_pose(const finding_list *list, const fuzz_profile *profile, const fuzz_frame *frame,
                   jp_arena *arena, fuzz_trial *trial);
// For a source that names its trials' topics: the judge's name, then words for what the trial is
// about or, outside a study, for how the subject broke down.
void findings_topic_key(const finding_list *list, const fuzz_trial *trial, fuzz_symptom symptom,
                        char key[FUZZ_KEY_SIZE]);
// The cause of a reduced case, under its topic if the source names one.
fuzz_cause findings_cause_of(const finding_list *list, const fuzz_candidate *reduced,
                             const fuzz_frame *frame);

// Counts a failure by what it was reduced to. NULL if there is no room for a new cause.
finding *findings_add(finding_list *list, const failure *failed, reduced_failure reduced);
// Adds one that needs neither reduction nor a check, by the record's key. Those with one `cause`,
// which is not 0, are shown as one, and the others of them by their `label`, which is borrowed.
void findings_take(finding_list *list, const recorded_finding *record, uint64_t cause,
                   const char *label);
// Counts one that is blamed on the finding.
void finding_count(finding *item, const failure *failed);

// Whether a finding's cause fits the case, and so may be behind whatever the subject answers.
// `oddities` keeps the case's from one call to the next, and starts as ODDITIES_UNKNOWN.
#define ODDITIES_UNKNOWN (~0U)
bool finding_fits(const finding *item, const fuzz_profile *profile, unsigned *oddities);
// Makes the case the point's example if it is shorter than the one there is, or if a finding
// explains that one.
void findings_show_open_point(finding_list *list, const fuzz_trial *trial, ruling ruled,
                              const subject_reply *reply);
bool findings_explain(const finding_list *list, const example *open_point);

static inline bool finding_stands(const finding *item) {
    return item->check != CHECK_REFUTED || example_is_set(&item->confirmed);
}

fuzz_symptom findings_symptom_of(const recorded_finding *record);
void findings_restore(finding_list *list, const recorded_campaign *stored, bool with_counts);

#endif
