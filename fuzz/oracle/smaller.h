// Variants of a text that are one edit smaller.
#ifndef FUZZ_ORACLE_SMALLER_H
#define FUZZ_ORACLE_SMALLER_H

#include "engine/src/base/buffer.h"

// `take` gets each variant, which lasts until it returns.
typedef struct {
    void (*take)(void *context, jp_text variant);
    void *context;
} variant_taker;

// Each variant is JSON, with no key that the original lacks. `json` has no white space.
void smaller_json(jp_text json, variant_taker taker);
// The variants need not parse.
void smaller_expression(jp_text expression, variant_taker taker);

#endif
