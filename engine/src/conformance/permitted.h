// Which answers conform, beside the reference's own.
#ifndef JP_PERMITTED_H
#define JP_PERMITTED_H

#include "engine/src/library/answer.h"

// Somebody's answer: a result, or an error of one of the kinds in `errors`.
typedef struct {
    unsigned errors; // a set of JP_ERROR_BIT, or JP_NAMELESS_ERROR; 0 for a result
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
// responsible, or JP_RULE_COUNT for a limit. It costs one evaluation for the reference's own
// answer, and two where the case passes no open point. A result with a lone surrogate equals no
// expected string.
jp_permission jp_permits(const jp_question *question, jp_claim claim, jp_rule *point);
// The same with one evaluation less, for a claim that is known not to be the reference's answer.
jp_permission jp_permits_instead(const jp_question *question, jp_claim claim, jp_rule *point);

// One ruling stops after this many evaluations, or this much work (an element or digit handled).
#define JP_MAX_EVALUATIONS 16384
#define JP_MAX_WORK 50000000

// Whether more than one answer conforms, and by which open point. Passing one is not enough:
// `sort(keys(@))` has one answer.
bool jp_rests_on_open_point(const jp_question *question, jp_rule *point);

// jp_json_read for what a subject wrote, where a number beyond a double's range is JSON like any
// other. The largest double stands for it, so keep the text for judging and showing.
bool jp_json_read_any_size(jp_arena *arena, jp_text text, jp_value *value, jmespath_error *error);

#endif
