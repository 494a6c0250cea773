// The mutator as a library for AFL_CUSTOM_MUTATOR_LIBRARY. $JPCHECK_MUTATOR names the format.
#include "fuzz/mutate/afl.h"

#include "fuzz/mutate/mutate.h"

#include <stdlib.h>

typedef struct {
    mutate_format format;
    uint64_t seed;
    jp_buffer output;
    unsigned char nothing;
} afl_mutator;

void *afl_custom_init(void *afl, unsigned seed) {
    (void)afl;
    mutate_format format = mutate_format_chosen(MUTATE_EXPRESSION);
    afl_mutator *mutator = malloc(sizeof *mutator);
    if (!mutator)
        abort();
    *mutator = (afl_mutator){.format = format, .seed = (uint64_t)seed << 32};
    return mutator;
}

size_t afl_custom_fuzz(void *state, const unsigned char *input, size_t length,
                       unsigned char **output, const unsigned char *other, size_t other_length,
                       size_t most) {
    afl_mutator *mutator = state;
    bool made = mutate(mutator->format, (jp_text){(const char *)input, length},
                       (jp_text){(const char *)other, other ? other_length : 0}, mutator->seed++,
                       most, &mutator->output);
    *output = made ? (unsigned char *)mutator->output.bytes : &mutator->nothing;
    return made ? mutator->output.length : 0;
}

void afl_custom_deinit(void *state) {
    afl_mutator *mutator = state;
    jp_buffer_free(&mutator->output);
    free(mutator);
}
