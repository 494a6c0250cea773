// Who says whether a trial's answers are right: the reference, the laws or jq (docs/oracles.md).
#ifndef CAMPAIGN_JUDGE_H
#define CAMPAIGN_JUDGE_H

#include "fuzz/sources/source.h"
#include "harness/subject/verdict.h"

typedef struct {
    verdict_kind verdict;
    jp_rule point;         // the open point that has the case for an example, or JP_RULE_COUNT
    size_t shown;          // the expression that shows a failure best
    bool blames_reference; // a law is broken by answers that are the reference's too
    bool is_waived;
} ruling;

typedef struct {
    const char *name;
    // Optional: work that it does for many trials at once, before it can rule on any. It runs
    // beside the subject's processes. On failure it appends why to `problem`.
    void (*prepare)(subject *beside, fuzz_trial *const *trials, size_t count, jp_arena *arena,
                    jp_buffer *problem);
    // There is a reply for each expression.
    ruling (*rule)(const subject_info *about, const fuzz_trial *trial,
                   const subject_reply *replies);
    // Optional: puts its own grounds into a record that has the reference's, and appends a command
    // that shows them.
    void (*explain)(const subject_info *about, const fuzz_trial *trial, ruling ruled,
                    recorded_finding *record, jp_buffer *command);
} judge;

extern const judge by_reference, by_laws, by_jq;

// For the judges themselves.

// A crash, a time-out or output that is not JSON needs no oracle. True, with the ruling, for those.
bool judge_breakdown(const subject_info *about, const fuzz_trial *trial,
                     const subject_reply *replies, ruling *ruled);
// The reference's ruling on one of the expressions.
ruling judge_alone(const subject_info *about, const fuzz_trial *trial, const subject_reply *replies,
                   size_t index);

// Whether the subject failed to answer at all, as opposed to answering wrongly.
static inline bool is_breakdown(verdict_kind verdict) {
    return verdict == VERDICT_CRASH || verdict == VERDICT_TIMEOUT ||
           verdict == VERDICT_INVALID_OUTPUT;
}

#endif
