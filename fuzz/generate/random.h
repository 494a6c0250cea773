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

// SplitMix64. It is inline because every case draws hundreds of times.
#define FUZZ_GOLDEN_GAMMA 0x9E3779B97F4A7C15U

static inline uint64_t fuzz_mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

// From 0 up to but not including `bound`; 0 if that is 0.
static inline uint32_t fuzz_below(fuzz_random *random, size_t bound) {
    if (bound <= 1)
        return 0;
    uint32_t limit = bound < UINT32_MAX ? (uint32_t)bound : UINT32_MAX;
    random->state += FUZZ_GOLDEN_GAMMA;
    return (uint32_t)(((fuzz_mix(random->state) >> 32) * limit) >> 32);
}

static inline bool fuzz_chance(fuzz_random *random, unsigned percent) {
    return percent > 0 && fuzz_below(random, 100) + percent >= 100;
}

// An index, each as likely as its weight; 0 if all weights are 0.
// It counts, where a search would end at a branch that no processor can predict.
static inline size_t fuzz_weighted(fuzz_random *random, const uint16_t *weights, size_t count) {
    uint32_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += weights[i];
    uint32_t drawn = fuzz_below(random, total);
    size_t index = 0;
    uint32_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += weights[i];
        index += sum <= drawn;
    }
    return total > 0 ? index : 0;
}

#define FUZZ_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define FUZZ_PICK(random, array) ((array)[fuzz_below(random, FUZZ_COUNT(array))])

#endif
