// From text to a tree that can be evaluated.
#ifndef JP_COMPILE_H
#define JP_COMPILE_H

#include "engine/src/error.h"
#include "engine/src/trace.h"
#include "engine/src/tree.h"

// Lives in the arena it was compiled into, and borrows from `text`.
typedef struct {
    jp_node *root;
    jp_text text;
    unsigned flags; // as for jmespath_compile
} jp_program;

// The only errors are syntax and limit; every other waits for evaluation. `trace` may be NULL.
bool jp_compile(jp_arena *arena, jp_text text, unsigned flags, jp_trace *trace, jp_program *program,
                jmespath_error *error);

#endif
