// From text to a tree that can be evaluated.
#ifndef JP_COMPILE_H
#define JP_COMPILE_H

#include "engine/src/base/error.h"
#include "engine/src/catalogue/trace.h"
#include "engine/src/syntax/tree.h"

// The only errors are syntax and limit; every other waits for evaluation. `trace` may be NULL.
bool jp_compile(jp_arena *arena, jp_text text, jp_edition edition, jp_trace *trace,
                jp_program *program, jmespath_error *error);

#endif
