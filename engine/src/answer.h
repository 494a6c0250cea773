// One case from text to text: what the reference answers, and what else would conform.
#ifndef JP_ANSWER_H
#define JP_ANSWER_H

#include "engine/src/evaluate.h"

typedef struct {
    jp_text expression;
    jp_text given;    // JSON
    unsigned flags;   // as for jmespath_compile
    jp_budget budget; // zero for jp_budget_for(given.length)
} jp_question;

typedef struct {
    jmespath_error error; // the kind is JMESPATH_OK where there is a result
    jp_value result;
    jp_text json; // the result as compact JSON, with a NUL after it
} jp_answer;

// The answer lives in `arena` and borrows from the question's texts. `trace` may be NULL.
void jp_ask(const jp_question *question, jp_arena *arena, jp_trace *trace, jp_answer *answer);

// Somebody's answer: a result, or an error of one of the kinds in `errors`.
typedef struct {
    unsigned errors; // a set of JP_ERROR_BIT; 0 for a result
    jp_text json;
} jp_claim;

// For an error that names no kind, where any clean error is to be accepted.
#define JP_ANY_ERROR (JP_ERROR_BIT(JMESPATH_ERROR_LIMIT) - JP_ERROR_BIT(JMESPATH_ERROR_SYNTAX))

typedef enum {
    JP_SAME,      // it is the reference's answer
    JP_PERMITTED, // it differs, and open points account for the whole difference
    JP_FORBIDDEN, // no choice at the open points gives it; so too a result that is not JSON
    JP_UNDECIDED  // too many answers conform to try them all, or the reference hit a limit
} jp_permission;

// Judges a claim by evaluating the case again with other choices at each open point that it
// passes. For PERMITTED and UNDECIDED, `point` (which may be NULL) gets the open point
// responsible, or JP_RULE_COUNT for a limit. It costs one evaluation where the case passes no open
// point, and at most JP_MAX_TRIALS. A result with a lone surrogate equals no expected string.
jp_permission jp_permits(const jp_question *question, jp_claim claim, jp_rule *point);

#define JP_MAX_TRIALS 4096

// Whether more than one answer conforms, and by which open point. Passing one is not enough:
// `sort(keys(@))` has one answer.
bool jp_rests_on_open_point(const jp_question *question, jp_rule *point);

// Answers as jp_ask does, and appends for a person to read: how the expression was grouped, each
// step's value, and the rules and open points that it met. Control characters are escaped.
void jp_explain(const jp_question *question, jp_arena *arena, jp_buffer *out, jp_answer *answer);

#endif
