// What the files that build a tree share.
#ifndef FUZZ_BUILDER_H
#define FUZZ_BUILDER_H

#include "fuzz/generate/values.h"

#define MOST_VARIABLES 8

typedef struct {
    fuzz_generator *generator;
    fuzz_random *random;
    jp_arena *arena;
    jp_value root;
    uint16_t weights[FUZZ_FORM_COUNT];
    struct {
        jp_text name;
        jp_value value;
    } variables[MOST_VARIABLES]; // those in scope, innermost last
    size_t variable_count;
} tree_builder;

// What an expression should give. It is an aim, and not a promise.
typedef struct {
    unsigned types;
    unsigned elements; // for an array; 0 for anything
} tree_aim;

#define AIM(types) ((tree_aim){(types), 0})

jp_node *fuzz_build(tree_builder *builder, jp_value current, tree_aim aim, unsigned depth);
// The same for an operand, which is often shallower and, by way of a mistake, of any type.
jp_node *fuzz_build_operand(tree_builder *builder, jp_value current, tree_aim aim, unsigned depth);
jp_node *fuzz_build_leaf(tree_builder *builder, jp_value current, tree_aim aim);
jp_node *fuzz_build_list(tree_builder *builder, jp_value current, tree_aim aim, unsigned depth);
jp_node *fuzz_build_hash(tree_builder *builder, jp_value current, unsigned depth);
// `form` is PATH, PROJECTION, SLICE or FILTER.
jp_node *fuzz_build_path(tree_builder *builder, jp_value current, fuzz_form form, unsigned depth);
// `form` is UNKNOWN_CALL or a function.
jp_node *fuzz_build_call(tree_builder *builder, jp_value current, fuzz_form form, unsigned depth);

// A form from `first` on that can give one of `types`, or FUZZ_FORM_LEAF if there is none.
fuzz_form fuzz_choose_form(tree_builder *builder, fuzz_form first, unsigned types);
// What the node gives on `current`; null if that is an error.
jp_value fuzz_value_of(tree_builder *builder, const jp_node *node, jp_value current);

static inline jp_node *fuzz_wrap(tree_builder *builder, jp_node_kind kind, jp_node *child) {
    return jp_node_add(builder->arena, jp_node_new(builder->arena, kind), child);
}

#endif
