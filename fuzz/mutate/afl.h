// The part of AFL++'s custom mutator interface that the library offers. AFL++ installs no header.
#ifndef FUZZ_MUTATE_AFL_H
#define FUZZ_MUTATE_AFL_H

#include <stddef.h>

void *afl_custom_init(void *afl, unsigned seed);
// `*output` is never NULL, which AFL++ takes as fatal; it lasts until the next call. A length of 0
// has AFL++ skip the execution. `other` may be NULL.
size_t afl_custom_fuzz(void *state, const unsigned char *input, size_t length,
                       unsigned char **output, const unsigned char *other, size_t other_length,
                       size_t most);
void afl_custom_deinit(void *state);

#endif
