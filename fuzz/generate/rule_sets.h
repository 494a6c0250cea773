// Going through sets of rules.
#ifndef FUZZ_RULE_SETS_H
#define FUZZ_RULE_SETS_H

#include "engine/src/catalogue/rules.h"

static inline bool fuzz_rules_within(const jp_rule_set *part, const jp_rule_set *whole) {
    for (size_t i = 0; i < sizeof part->words / sizeof part->words[0]; i++)
        if (part->words[i] & ~whole->words[i])
            return false;
    return true;
}

// The first rule of the set from `rule` on, or JP_RULE_COUNT.
static inline jp_rule fuzz_next_rule(const jp_rule_set *set, size_t rule) {
    for (; rule < JP_RULE_COUNT; rule = (rule / 64 + 1) * 64) {
        uint64_t rest = set->words[rule / 64] >> (rule % 64);
        if (rest)
            return (jp_rule)(rule + (size_t)__builtin_ctzll(rest));
    }
    return JP_RULE_COUNT;
}

#define FUZZ_EACH_RULE(rule, set)                                                                  \
    for (jp_rule rule = fuzz_next_rule(set, 0); (rule) < JP_RULE_COUNT;                            \
         (rule) = fuzz_next_rule(set, (size_t)(rule) + 1))

#endif
