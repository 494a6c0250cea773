// The grammar-aware mutator: changes an input as a tree, so that it mostly stays well formed.
#ifndef FUZZ_MUTATE_H
#define FUZZ_MUTATE_H

#include "engine/src/base/buffer.h"

typedef enum {
    MUTATE_OFF,
    MUTATE_EXPRESSION,
    MUTATE_CASE, // see mutate_case
    MUTATE_JSON,
    MUTATE_FORMAT_COUNT
} mutate_format;

// A case is these, with tabs between them. The last two may be left out.
typedef struct {
    jp_text expression;
    jp_text given; // JSON; `null` if left out
    jp_text claim; // somebody's result; `bytes` is NULL if left out
} mutate_case;

mutate_case mutate_case_split(jp_text input);

// The format named in $JPCHECK_MUTATOR (off, expression, case or json), or `usual` if that is not
// set. Any other name ends the process with a message.
mutate_format mutate_format_chosen(mutate_format usual);

// Replaces the content of `out` with a variation of `input`, which may take parts of `other`. Both
// may be any bytes, or empty. The same arguments give the same output. False if it has made nothing
// that fits in `most` bytes.
bool mutate(mutate_format format, jp_text input, jp_text other, uint64_t seed, size_t most,
            jp_buffer *out);

#endif
