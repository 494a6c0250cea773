// Learns which forms lead to rules, and pairs of rules, that have seldom been exercised, and which
// lead to faults that are already known. Its `bias` is for a fuzz_generator.
#ifndef FUZZ_STEERING_H
#define FUZZ_STEERING_H

#include "fuzz/generate/generate.h"
#include "fuzz/generate/rule_sets.h"

typedef struct {
    uint8_t bias[FUZZ_FORM_COUNT];

    uint8_t meetings[JP_RULE_COUNT][JP_RULE_COUNT];
    struct {
        uint32_t used, novel, wasted;
    } forms[FUZZ_FORM_COUNT];
    uint32_t cases, novel_cases;
} fuzz_steering;

void fuzz_steering_start(fuzz_steering *steering);
// Tells of a case: the forms that made it, the rules it met, and whether it met a known fault.
void fuzz_steering_note(fuzz_steering *steering, const fuzz_set *forms, const jp_rule_set *rules,
                        bool is_wasted);

#endif
