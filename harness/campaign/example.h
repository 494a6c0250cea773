// One case with what a subject made of it, in the form that is stored and shown.
#ifndef CAMPAIGN_EXAMPLE_H
#define CAMPAIGN_EXAMPLE_H

#include "fuzz/reduce/cause.h"
#include "harness/campaign/judge.h"

// A zeroed one is empty. The texts of `record` live in `arena`.
typedef struct {
    recorded_finding record;
    jp_arena arena;
} example;

fuzz_symptom example_symptom(verdict_kind verdict, const subject_reply *reply);
// It borrows from the reply.
recorded_answer example_answer(const subject_reply *reply);

// Replaces what the example held, and leaves its key and figures zero. False if memory runs out.
bool example_set(example *target, const subject_info *subject, const judge *by,
                 const fuzz_trial *trial, ruling ruled, const subject_reply *replies);
// Says that it fails only after these cases, and gives it a command that asks them first.
bool example_set_history(example *target, const subject_info *subject, const subject_case *cases,
                         size_t count);
bool example_copy(example *target, const recorded_finding *record);
void example_free(example *target);

static inline bool example_is_set(const example *target) {
    return target->record.given.bytes != NULL;
}

// The start of a shell command: the document and a `|`; then `jpcheck compare` and the subject.
void example_add_pipe(jp_buffer *out, jp_text given);
void example_add_compare(jp_buffer *out, const subject_info *subject, jp_text given);

#endif
