// The mutator's two kinds of edit. Each appends the changed text, and is false if it made none.
#ifndef FUZZ_MUTATE_EDITS_H
#define FUZZ_MUTATE_EDITS_H

#include "engine/src/base/buffer.h"
#include "fuzz/generate/generate.h"

// New parts are made to fit `document`. Text that does not parse is replaced.
bool edit_expression(jp_buffer *out, fuzz_generator *generator, jp_text expression, jp_text other,
                     jp_value document);
bool edit_json(jp_buffer *out, fuzz_generator *generator, jp_text json, jp_text other);

// A count of repeats that is often close to `limit`.
static inline size_t edit_repeats(fuzz_random *random, size_t limit) {
    if (fuzz_chance(random, 25))
        return limit - 2 + fuzz_below(random, 8);
    return 2 + fuzz_below(random, 40);
}

#endif
