// Open points. Where more than one behaviour conforms, the engine asks which to take. Choice 0 is
// the reference's, and is all that it ever gets unless the conformance layer is trying the others.
#ifndef JP_CHOICES_H
#define JP_CHOICES_H

#include "engine/src/catalogue/trace.h"

// What takes other sides while text is read. jp_variants adds those of an evaluation.
typedef struct jp_chooser {
    uint32_t (*decide)(jp_trace *trace, jp_rule point, uint32_t site, uint32_t count);
    // Gets each number that is no 64-bit integer, and gives the value to stand for it.
    struct jp_value (*read_number)(jp_trace *trace, jp_text written, struct jp_value nearest);
} jp_chooser;

// Records an open point that is passed without a choice at this place.
static inline void jp_pass_if(jp_trace *trace, bool condition, jp_rule point) {
    if (JP_RARELY(trace) && condition)
        jp_rule_set_add(&trace->rules, point);
}

// One of a few behaviours, which holds for a whole evaluation at that `site` of the point.
static inline uint32_t jp_decide(jp_trace *trace, jp_rule point, uint32_t site, uint32_t count) {
    if (!JP_RARELY(trace))
        return 0;
    jp_rule_set_add(&trace->rules, point);
    return trace->chooser ? trace->chooser->decide(trace, point, site, count) : 0;
}

// By this point, an implementation may stop here with an error of one of these kinds.
static inline void jp_may_refuse(jp_trace *trace, jp_rule point, unsigned kinds) {
    if (JP_RARELY(trace)) {
        jp_rule_set_add(&trace->rules, point);
        if (kinds & ~trace->refusals)
            trace->refused_by = point;
        trace->refusals |= kinds;
    }
}

#endif
