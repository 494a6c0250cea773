// What becomes of a null on a path: the rules, and the open points that lie among them.
#ifndef JP_NULLS_H
#define JP_NULLS_H

#include "engine/src/evaluation/evaluator.h"

static inline bool jp_lacks_null_pipe(const jp_evaluator *ev) {
    return !jp_edition_has(ev->edition, JP_FEATURE_NULL_PIPE);
}

// Whether the projection at `at` leaves out a falsey result. The text drops the nulls that later
// steps give, and does not say so of a projection without any.
static inline bool jp_projection_drops(jp_evaluator *ev, const jp_node *step, uint32_t at,
                                       jp_value result) {
    bool is_null = result.type == JP_NULL;
    if (is_null && step->end == at + 1)
        return !jp_decide(ev->trace, JP_RULE_OPEN_BARE_PROJECTION, step->kind, 2);
    jp_note(ev->trace, is_null ? JP_RULE_PROJECTION_DROPS_NULL : JP_RULE_PROJECTION_KEEPS_FALSEY);
    return is_null;
}

// In classic, a call among the steps could make something of a null element that others skip.
static inline bool jp_skips_null_element(jp_evaluator *ev, uint32_t steps) {
    return jp_lacks_null_pipe(ev) && steps > 1 &&
           jp_decide(ev->trace, JP_RULE_OPEN_NULL_ELEMENT, 2, 2);
}

// Whether a step after a dot gives null, on null, without being evaluated. Only multi-selects and
// calls could give anything else.
static inline bool jp_stops_at_null(jp_evaluator *ev, const jp_node *step, bool is_element) {
    bool is_call = step->kind == JP_NODE_CALL;
    if (!is_call && !jp_node_is_multiselect(step))
        return false;
    if (is_element)
        return (jp_lacks_null_pipe(ev) && !is_call) !=
               jp_decide(ev->trace, JP_RULE_OPEN_NULL_ELEMENT, is_call, 2);
    if (is_call && jp_lacks_null_pipe(ev))
        return jp_decide(ev->trace, JP_RULE_OPEN_CALL_AFTER_NULL, 0, 2);
    jp_note(ev->trace, is_call ? JP_RULE_NULL_DOT_STOPS : JP_RULE_DOT_MULTISELECT_ON_NULL);
    return true;
}

#endif
