// The evaluator target's oracles. Each is given a case that has been answered plainly.
#ifndef FUZZ_EVALUATOR_CHECKS_H
#define FUZZ_EVALUATOR_CHECKS_H

#include "fuzz/targets/scarcity.h"

typedef struct {
    jp_question question;
    jp_answer answer;
    jp_text claim; // the input's third field; `bytes` may be NULL
    fuzz_random *random;
} answered;

static inline jmespath_error_kind answered_kind(const answered *known) {
    return known->answer.error.kind;
}

// The arguments for "%.*s on %.*s".
#define SHOWN_CASE(known) SHOWN((known)->question.expression), SHOWN((known)->question.given)

// jp_permits and jp_rests_on_open_point agree with the answer, and with each other.
void check_claims(const answered *known);
// Each way through the public header gives the answer, or else `limit` when memory is refused.
void check_library(const answered *known);

#endif
