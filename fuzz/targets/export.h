// Writes a target's inputs to standard output as a suite, with the reference's answers.
#ifndef FUZZ_EXPORT_H
#define FUZZ_EXPORT_H

#include "engine/src/text.h"

typedef struct {
    unsigned flags; // as for jmespath_compile
    size_t count;
} suite_export;

// Leaves out an input that is no fair case: not UTF-8, vast, or with several right answers.
void export_add(suite_export *suite, jp_text input);
void export_finish(const suite_export *suite);

#endif
