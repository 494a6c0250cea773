// The catalogue of rules and the features that they fall under. The data is in rules.def.
#ifndef JP_RULES_H
#define JP_RULES_H

#include "engine/src/base/text.h"

// Users write these names in manifests and after --focus, so they never change. Those from
// `ternary` on are what Community adds to classic.
#define JP_FEATURES(FEATURE)                                                                       \
    FEATURE(SYNTAX, "syntax")                                                                      \
    FEATURE(IDENTIFIERS, "identifiers")                                                            \
    FEATURE(LITERALS, "literals")                                                                  \
    FEATURE(PATHS, "paths")                                                                        \
    FEATURE(SLICES, "slices")                                                                      \
    FEATURE(PROJECTIONS, "projections")                                                            \
    FEATURE(FILTERS, "filters")                                                                    \
    FEATURE(COMPARISONS, "comparisons")                                                            \
    FEATURE(BOOLEANS, "booleans")                                                                  \
    FEATURE(MULTISELECT, "multiselect")                                                            \
    FEATURE(PIPE, "pipe")                                                                          \
    FEATURE(FUNCTIONS, "functions")                                                                \
    FEATURE(NUMBERS, "numbers")                                                                    \
    FEATURE(UNICODE, "unicode")                                                                    \
    FEATURE(TERNARY, "ternary")                                                                    \
    FEATURE(NULL_PIPE, "null-pipe")                                                                \
    FEATURE(ARITHMETIC, "arithmetic")                                                              \
    FEATURE(LET, "let")                                                                            \
    FEATURE(ROOT, "root")                                                                          \
    FEATURE(STRING_SLICES, "string-slices")                                                        \
    FEATURE(STRING_FUNCTIONS, "string-functions")                                                  \
    FEATURE(OBJECT_FUNCTIONS, "object-functions")                                                  \
    FEATURE(GROUP_BY, "group-by")

typedef enum {
#define JP_FEATURE_SYMBOL(symbol, name) JP_FEATURE_##symbol,
    JP_FEATURES(JP_FEATURE_SYMBOL)
#undef JP_FEATURE_SYMBOL
    JP_FEATURE_COUNT
} jp_feature;

// A set of features.
#define JP_FEATURE_BIT(feature) ((uint32_t)1 << (feature))

const char *jp_feature_name(jp_feature feature);
// JP_FEATURE_COUNT if there is none.
jp_feature jp_feature_named(jp_text name);

// The numbers change between releases; only the ids are stable.
typedef enum {
#define RULE(symbol, ...) JP_RULE_##symbol,
#include "engine/src/catalogue/rules.def"
#undef RULE
    JP_RULE_COUNT
} jp_rule;

// Which of the two specifications a rule, a case or a law belongs to.
typedef enum {
    JP_IN_COMMUNITY = 1,
    JP_IN_CLASSIC = 2,
    JP_IN_BOTH = 3
} jp_specs;

// Decided rules are ranked by how much meeting one says about the cause of a failure.
typedef enum {
    JP_OPEN,    // more than one answer conforms
    JP_GENERAL, // most expressions meet it
    JP_FORM,    // what one operator or function does
    JP_CORNER   // met only in particular circumstances
} jp_rule_rank;

typedef struct {
    const char *id;
    jp_feature feature;
    jp_specs editions;
    jp_rule_rank rank;
    const char *source;
    const char *sentence;
} jp_rule_entry;

extern const jp_rule_entry jp_rules[JP_RULE_COUNT];

// JP_RULE_COUNT if there is none.
jp_rule jp_rule_named(jp_text id);

typedef struct {
    uint64_t words[(JP_RULE_COUNT + 63) / 64];
} jp_rule_set;

static inline void jp_rule_set_add(jp_rule_set *set, jp_rule rule) {
    set->words[rule / 64] |= (uint64_t)1 << (rule % 64);
}

static inline bool jp_rule_set_has(const jp_rule_set *set, jp_rule rule) {
    return (set->words[rule / 64] >> (rule % 64)) & 1;
}

// The decided rule of the set that most likely explains a failure, or JP_RULE_COUNT.
jp_rule jp_rule_set_most_telling(const jp_rule_set *set);

#endif
