// One case with what a subject made of it, in the form that is stored and shown.
#ifndef CAMPAIGN_EXAMPLE_H
#define CAMPAIGN_EXAMPLE_H

#include "fuzz/reduce/cause.h"
#include "harness/subject/verdict.h"

// A zeroed one is empty. The texts of `record` live in `arena`.
typedef struct {
    recorded_finding record;
    jp_arena arena;
} example;

judgement example_judge(const subject_info *subject, const fuzz_profile *profile,
                        const subject_reply *reply);
fuzz_symptom example_symptom(verdict_kind verdict, const subject_reply *reply);

// Replaces what the example held, and leaves its key and figures zero. False if memory runs out.
bool example_set(example *target, const subject_info *subject, const fuzz_profile *profile,
                 jp_rule rule, verdict_kind verdict, const subject_reply *reply);
bool example_copy(example *target, const recorded_finding *record);
void example_free(example *target);

static inline bool example_is_set(const example *target) {
    return target->record.given.bytes != NULL;
}

recorded_subject example_subject(const subject_info *subject);

#endif
