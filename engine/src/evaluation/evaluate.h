// The evaluator.
#ifndef JP_EVALUATE_H
#define JP_EVALUATE_H

#include "engine/src/base/budget.h"
#include "engine/src/base/error.h"
#include "engine/src/catalogue/trace.h"
#include "engine/src/syntax/tree.h"

// The result is made in `arena`, whose limit bounds the memory, and shares parts of the document
// and the program. Shared parts can make it vast as text, so write it to a buffer with a limit.
// Take `steps` and both limits from jp_budget_for. `trace` may be NULL.
bool jp_evaluate(const jp_program *program, jp_value document, jp_arena *arena, uint64_t steps,
                 jp_trace *trace, jp_value *result, jmespath_error *error);

// Appends the result as JSON, or fails with `limit`.
bool jp_write_result(jp_buffer *out, jp_value result, bool indented, jmespath_error *error);

#endif
