// What the passes over a tree share: the tree, and the values that each of its nodes met and gave.
#ifndef FUZZ_EDITOR_H
#define FUZZ_EDITOR_H

#include "fuzz/reduce/edits.h"

#define MOST_STEPS 256
#define MOST_STEPS_PER_NODE 4
#define MOST_OPERANDS 4

typedef struct {
    const jp_node *node;
    jp_value current;
    jp_value result;
} step;

typedef struct {
    fuzz_edits *edits;
    jp_node *root; // edited in place, and put back after each edit
    jp_value document;
    step steps[MOST_STEPS];
    size_t step_count;
} tree_editor;

// The result is kept; JP_FAILED for an error.
jp_value editor_run(tree_editor *editor, const jp_program *program, jp_trace *trace);
bool editor_open(tree_editor *editor, fuzz_edits *edits);
// The value that the node first gave, or NULL.
const jp_value *editor_result(const tree_editor *editor, const jp_node *node);
// With no `document`, the case keeps its own as it is spelled.
void editor_offer(tree_editor *editor, const jp_node *root, const jp_value *document);
// The node less its children from `start` to `end`, or NULL if that is no node.
jp_node *editor_without(jp_arena *arena, const jp_node *node, size_t start, size_t end);
jp_node *editor_literal(tree_editor *editor, jp_value value);
// The node with its operands' values in their place. Operand `kept` becomes the document.
void editor_offer_folded(tree_editor *editor, const jp_node *node, size_t kept);

static inline bool is_expression(const jp_node *node) {
    return node->kind <= JP_NODE_PATH;
}

static inline bool has_plain_operands(const jp_node *node) {
    return node->count <= MOST_OPERANDS && (node->kind == JP_NODE_CALL || fuzz_has_operators(node));
}

static inline jp_node probe_of(jp_node **current) {
    return (jp_node){JP_NODE_CALL, 1, current, .name = jp_key_of(JP_TEXT("type"))};
}

#endif
