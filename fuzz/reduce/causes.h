// The kinds of cause that a reduced case can have. The first that claims a case names it.
#ifndef FUZZ_CAUSES_H
#define FUZZ_CAUSES_H

#include "fuzz/reduce/cause.h"

typedef struct {
    const fuzz_profile *profile;
    fuzz_symptom symptom;
    fuzz_operations left; // zeroed where the text does not parse
    // For an expression that parses: the rule that explains its failure whatever the operations
    // are, or JP_RULE_COUNT.
    jp_rule sufficient;
    fuzz_cause *cause; // it starts with the rule of the operations
    jp_buffer *key;
} fuzz_naming;

typedef struct {
    const char *name;
    bool (*claim)(const fuzz_naming *it);
} fuzz_cause_kind;

extern const fuzz_cause_kind fuzz_cause_kinds[];
extern const size_t fuzz_cause_kind_count;

// The first of `rules` that is in the set, or JP_RULE_COUNT.
jp_rule fuzz_first_met(const jp_rule_set *met, const jp_rule *rules, size_t count);
// The same for the rules about how the parts of an expression bear on one another.
jp_rule fuzz_structural_rule(const jp_rule_set *met);
// The most telling one, or else the grammar.
jp_rule fuzz_most_telling(const jp_rule_set *met);

static inline bool is_call(const jp_node *node) {
    return node->kind == JP_NODE_CALL;
}

#endif
