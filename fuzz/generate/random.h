// Where the generator's choices come from.
//
// A seed gives the same choices on every machine. C leaves the order of a call's arguments open,
// so never draw twice within one expression.
#ifndef FUZZ_RANDOM_H
#define FUZZ_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} fuzz_random;

// The streams of one seed are independent, so a case can be made from its number alone.
fuzz_random fuzz_random_seeded(uint64_t seed, uint64_t stream);

// From 0 up to but not including `bound`; 0 if that is 0.
uint32_t fuzz_below(fuzz_random *random, size_t bound);
bool fuzz_chance(fuzz_random *random, unsigned percent);
// An index, each as likely as its weight; 0 if all weights are 0.
size_t fuzz_weighted(fuzz_random *random, const uint16_t *weights, size_t count);

#define FUZZ_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define FUZZ_PICK(random, array) ((array)[fuzz_below(random, FUZZ_COUNT(array))])

#endif
