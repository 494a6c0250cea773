// Which answers conform, beside the reference's own.
#ifndef JP_PERMITTED_H
#define JP_PERMITTED_H

#include "engine/src/library/answer.h"

// Somebody's answer: a result, or an error of one of the kinds in `errors`.
typedef struct {
    unsigned errors; // a set of JP_ERROR_BIT; 0 for a result
    jp_text json;
} jp_claim;

typedef enum {
    JP_SAME,      // it is the reference's answer
    JP_PERMITTED, // it differs, and open points account for the whole difference
    JP_FORBIDDEN, // no choice at the open points gives it; so too a result that is not JSON
    JP_UNDECIDED  // too many answers conform to try them all, or the reference hit a limit
} jp_permission;

// Judges a claim by evaluating the case again with other choices at each open point that it
// passes. For PERMITTED and UNDECIDED, `point` (which may be NULL) gets the open point
// responsible, or JP_RULE_COUNT for a limit. It costs one evaluation where the case passes no open
// point, and at most JP_MAX_EVALUATIONS. A result with a lone surrogate equals no expected string.
jp_permission jp_permits(const jp_question *question, jp_claim claim, jp_rule *point);

#define JP_MAX_EVALUATIONS 4096

// Whether more than one answer conforms, and by which open point. Passing one is not enough:
// `sort(keys(@))` has one answer.
bool jp_rests_on_open_point(const jp_question *question, jp_rule *point);

#endif
