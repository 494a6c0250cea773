// How a baseline names cases and answers. Users store these digests, so they never change.
#ifndef HARNESS_GATE_IDENTITY_H
#define HARNESS_GATE_IDENTITY_H

#include "harness/suite/suite.h"
#include "reports/results.h"

typedef struct {
    char digits[17];
} case_key;

// From the expression, the document and the expectation, whatever their layout and escapes.
case_key identity_of_case(const suite_case *test);

// Results up to this many bytes are stored as they are.
#define IDENTITY_LONGEST_ANSWER 120

// An answer as a baseline stores it, in `arena`: an error's kind, a short result as JSON, or '#'
// and a result's digest. NULL for a crash and the like, whose words are not stable.
const char *identity_of_answer(const recorded_answer *answer, bool with_text, jp_arena *arena);

// Compares two stored answers. Order within arrays and objects is ignored: it is what most often
// varies between runs.
bool identity_same_answer(const char *a, const char *b);

#endif
