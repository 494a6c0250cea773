// One case from text to text: what the reference answers.
#ifndef JP_ANSWER_H
#define JP_ANSWER_H

#include "engine/src/evaluation/evaluate.h"
#include "engine/src/library/compile.h"

typedef struct {
    jp_text expression;
    jp_text given; // JSON
    jp_edition edition;
    jp_budget budget; // zero for jp_budget_for(given.length)
} jp_question;

typedef struct {
    jmespath_error error; // the kind is JMESPATH_OK where there is a result
    jp_value result;
    jp_text json; // the result as compact JSON, with a NUL after it
} jp_answer;

// The answer lives in `arena` and borrows from the question's texts. `trace` may be NULL.
void jp_ask(const jp_question *question, jp_arena *arena, jp_trace *trace, jp_answer *answer);

#endif
