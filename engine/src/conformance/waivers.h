// Whether a departure that a library owns up to explains its answer.
#ifndef JP_WAIVERS_H
#define JP_WAIVERS_H

#include "engine/src/conformance/permitted.h"

typedef struct {
    jp_rule_set rules;
    const char *functions; // the library's own, between commas: ",a,b,"; or NULL
} jp_waivers;

// For a claim that does not conform: the waived rule that can cause the whole difference, or
// JP_RULE_COUNT. A function of the library's own counts as a waiver of `function.unknown`.
jp_rule jp_waiver_for(const jp_question *question, jp_claim claim, const jp_waivers *waivers);

#endif
