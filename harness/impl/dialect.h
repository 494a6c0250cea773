// How a library departs from its edition on purpose, as its manifest or the command line says.
#ifndef JPCHECK_DIALECT_H
#define JPCHECK_DIALECT_H

#include "engine/src/conformance/waivers.h"

// A zeroed one departs in nothing. Its strings last until the command returns.
typedef struct {
    uint32_t features; // those that it adds; a set of JP_FEATURE_BIT
    jp_waivers waivers;
    const char *reasons[JP_RULE_COUNT]; // why each rule is waived, or NULL
} dialect;

// Each of these three refuses a word by appending the cause to `problem`.
bool feature_set_add(uint32_t *features, jp_text name, jp_buffer *problem);
bool dialect_add_function(dialect *own, jp_text name, jp_buffer *problem);
bool dialect_waive(dialect *own, jp_text rule, jp_text reason, jp_buffer *problem);

void dialect_merge(dialect *own, const dialect *more);

// Appends the options that give it, each after a space and quoted for a shell.
void dialect_add_options(jp_buffer *out, const dialect *own);
// For people: "with ternary, let; waives sort.numbers". Nothing for a zeroed one.
void dialect_describe(jp_buffer *out, const dialect *own);

#endif
