// Trees that can be written both as JMESPath and as jq.
//
// They know nothing of the engine's trees, parser or printer: a fault there cannot reach both
// spellings. No tree rests on an open point or raises an error, so each has one right answer.
#ifndef FUZZ_TWIN_H
#define FUZZ_TWIN_H

#include "engine/src/base/buffer.h"

typedef enum {
    TWIN_LITERAL, // `text` is ASCII JSON without a backtick
    TWIN_CURRENT,
    TWIN_FIELD, // `text` is a letter from a to c; of its one child
    TWIN_INDEX, // `text` is a whole number; of its one child
    TWIN_NOT,
    TWIN_EQUAL,
    TWIN_UNEQUAL,
    TWIN_AND,
    TWIN_OR,
    TWIN_PIPE,
    TWIN_TERNARY,
    TWIN_KIND_COUNT
} twin_kind;

typedef struct twin_tree {
    twin_kind kind;
    jp_text text;
    const struct twin_tree *children[3];
} twin_tree;

size_t twin_child_count(twin_kind kind);
const char *twin_kind_name(twin_kind kind);
// A bit for each kind in the tree.
unsigned twin_kinds_in(const twin_tree *tree);

// With only those parentheses that the specification demands or leaves in doubt.
void twin_write_jmespath(jp_buffer *out, const twin_tree *tree);
// A filter with exactly one output. It relies on the definitions below.
void twin_write_jq(jp_buffer *out, const twin_tree *tree);
// JMESPath's meaning in jq's words, on one line: as much as `tree` needs, or all for NULL.
void twin_write_jq_definitions(jp_buffer *out, const twin_tree *tree);

#endif
