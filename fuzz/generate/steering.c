#include "fuzz/generate/steering.h"

// A pair counts as novel until it has been met this often.
#define ENOUGH_MEETINGS 3
#define CASES_PER_REVIEW 4096
#define MOST_RULES_PAIRED 24
// No form is ever given up, since a known fault may share its form with an unknown one.
#define LEAST_BIAS 4
#define MOST_BIAS 40

void fuzz_steering_start(fuzz_steering *steering) {
    memset(steering, 0, sizeof *steering);
    memset(steering->bias, FUZZ_USUAL_BIAS, sizeof steering->bias);
}

// In whole numbers, so that every machine steers alike.
static void review(fuzz_steering *steering) {
    const uint64_t prior = 8;
    uint64_t usual_share = ((uint64_t)steering->novel_cases << 16) / steering->cases + 64;
    for (size_t form = 0; form < FUZZ_FORM_COUNT; form++) {
        uint64_t used = steering->forms[form].used + prior;
        uint64_t share =
            (((uint64_t)steering->forms[form].novel << 16) + prior * usual_share) / used;
        // Half of the bias is fixed, and half follows the share of novel cases.
        uint64_t bias = FUZZ_USUAL_BIAS * (usual_share + share) / (2 * usual_share);
        bias = bias * (used - steering->forms[form].wasted) / used;
        steering->bias[form] = (uint8_t)(bias < LEAST_BIAS  ? LEAST_BIAS
                                         : bias > MOST_BIAS ? MOST_BIAS
                                                            : bias);
        steering->forms[form].used /= 2;
        steering->forms[form].novel /= 2;
        steering->forms[form].wasted /= 2;
    }
    steering->cases /= 2;
    steering->novel_cases /= 2;
}

static bool note_pairs(fuzz_steering *steering, const jp_rule_set *rules) {
    jp_rule met[MOST_RULES_PAIRED];
    size_t count = 0;
    FUZZ_EACH_RULE(rule, rules)
    if (jp_rules[rule].rank != JP_GENERAL && count < MOST_RULES_PAIRED)
        met[count++] = rule;
    size_t novel = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = i; j < count; j++) {
            uint8_t *meetings = &steering->meetings[met[i]][met[j]];
            if (*meetings < ENOUGH_MEETINGS) {
                ++*meetings;
                novel++;
            }
        }
    }
    return novel > 0;
}

void fuzz_steering_note(fuzz_steering *steering, const fuzz_set *forms, const jp_rule_set *rules,
                        bool is_wasted) {
    bool is_novel = !is_wasted && note_pairs(steering, rules);
    for (size_t word = 0; word < FUZZ_COUNT(forms->words); word++)
        for (uint64_t rest = forms->words[word]; rest != 0; rest &= rest - 1) {
            size_t form = word * 64 + (size_t)__builtin_ctzll(rest);
            steering->forms[form].used++;
            steering->forms[form].novel += is_novel;
            steering->forms[form].wasted += is_wasted;
        }
    steering->novel_cases += is_novel;
    if (++steering->cases == CASES_PER_REVIEW)
        review(steering);
}
