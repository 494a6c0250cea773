#include "engine/src/catalogue/rules.h"

const jp_rule_entry jp_rules[JP_RULE_COUNT] = {
#define RULE(symbol, id, feature, editions, rank, source, sentence)                                \
    {id, JP_FEATURE_##feature, JP_IN_##editions, JP_##rank, source, sentence},
#include "engine/src/catalogue/rules.def"
#undef RULE
};

const char *jp_feature_name(jp_feature feature) {
    static const char *const names[] = {
#define FEATURE_NAME(symbol, name) name,
        JP_FEATURES(FEATURE_NAME)
#undef FEATURE_NAME
    };
    return names[feature];
}

jp_feature jp_feature_named(jp_text name) {
    jp_feature feature = 0;
    while (feature < JP_FEATURE_COUNT && !jp_text_equal(name, jp_text_of(jp_feature_name(feature))))
        feature++;
    return feature;
}

jp_rule jp_rule_named(jp_text id) {
    jp_rule rule = 0;
    while (rule < JP_RULE_COUNT && !jp_text_equal(id, jp_text_of(jp_rules[rule].id)))
        rule++;
    return rule;
}

// Among equals the later one wins: the catalogue runs from the basics to the rarer forms.
jp_rule jp_rule_set_most_telling(const jp_rule_set *set) {
    jp_rule best = JP_RULE_COUNT;
    jp_rule_rank best_rank = JP_GENERAL;
    for (size_t i = 0; i < sizeof set->words / sizeof *set->words; i++) {
        for (uint64_t word = set->words[i]; word; word &= word - 1) {
            jp_rule rule = (jp_rule)(i * 64 + (size_t)__builtin_ctzll(word));
            if (jp_rules[rule].rank >= best_rank) {
                best = rule;
                best_rank = jp_rules[rule].rank;
            }
        }
    }
    return best;
}
