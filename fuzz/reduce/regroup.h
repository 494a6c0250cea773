// Explains a wrong answer as the right answer to the same tokens, grouped in another way.
#ifndef FUZZ_REGROUP_H
#define FUZZ_REGROUP_H

#include "engine/src/base/buffer.h"
#include "engine/src/conformance/permitted.h"
#include "fuzz/generate/generate.h"

// A larger case is not explained. Reduction leaves a wrong grouping far smaller.
#define FUZZ_REGROUP_TOKENS 32
#define FUZZ_REGROUP_BYTES 4096

// Appends "grouped as WRONG, and not as RIGHT", with every grouping that the fewest added pairs of
// parentheses (at most two) give and that has this answer. False, with nothing appended, if there
// is none or the answer conforms.
bool fuzz_add_regrouping(jp_buffer *out, fuzz_case test, jp_edition edition, jp_claim answer);

#endif
