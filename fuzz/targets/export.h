// Writes a target's inputs to standard output as a suite, with the reference's answers.
#ifndef FUZZ_EXPORT_H
#define FUZZ_EXPORT_H

#include "engine/src/base/text.h"
#include "engine/src/catalogue/edition.h"

typedef struct {
    jp_edition edition;
    size_t count;
} suite_export;

// Leaves out an input that is no fair case: not UTF-8, vast, or with several right answers.
void export_add(suite_export *suite, jp_text input);
void export_finish(const suite_export *suite);

#endif
