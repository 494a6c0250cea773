// One mistake in a subject can give reduced cases with several keys. This tells which most likely
// belong together. It changes no key, so it is free to change between releases.
#ifndef FUZZ_REPEATS_H
#define FUZZ_REPEATS_H

#include "fuzz/reduce/cause.h"

// Whether `one` is `head` again. A crash or a hang repeats only its like, and output that is no
// JSON nothing milder.
bool fuzz_repeats(const fuzz_cause *one, fuzz_case one_case, const fuzz_cause *head,
                  fuzz_case head_case);

// Whether `one` is the crash, hang or output of `head`, reached by way of another fault.
bool fuzz_builds_on(const fuzz_cause *one, fuzz_case one_case, const fuzz_cause *head,
                    fuzz_case head_case);

#endif
