// What stands behind the public header's types.
#ifndef JP_API_H
#define JP_API_H

#include "engine/src/evaluation/evaluate.h"
#include "engine/src/library/compile.h"

// Each lives in its own arena, with its copy of the text.
struct jmespath_expression {
    jp_arena arena;
    jp_program program;
};

struct jmespath_document {
    jp_arena arena;
    jp_value root;
    size_t size;
};

// Enough for most searches to make no call to malloc but for their result.
typedef struct {
    uint64_t words[256];
} jp_search_storage;

#endif
