// The bodies of the built-in functions. Each is called with arguments that fit its signature.
#ifndef JP_BUILTINS_H
#define JP_BUILTINS_H

#include "engine/src/evaluation/evaluator.h"

#define FUNCTION(name, ...) jp_value jp_fn_##name(jp_call *call);
#include "engine/src/functions/functions.def"
#undef FUNCTION

// Pays for one pass over that many bytes; the next check of the budget acts on it.
static inline void jp_call_scans(const jp_call *call, size_t bytes) {
    call->ev->steps -= (int64_t)(bytes / JP_BYTES_PER_STEP);
}

static inline jp_text jp_call_text(const jp_call *call, uint32_t argument) {
    return jp_string_text(call->arguments[argument]);
}

// The text with its code points in the opposite order.
jp_value jp_reverse_string(const jp_call *call, jp_text text);

#endif
