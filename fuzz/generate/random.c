#include "fuzz/generate/random.h"

// SplitMix64.
#define GOLDEN_GAMMA 0x9E3779B97F4A7C15U

static uint64_t mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

fuzz_random fuzz_random_seeded(uint64_t seed, uint64_t stream) {
    return (fuzz_random){.state = mix(mix(seed + GOLDEN_GAMMA) + stream)};
}

uint32_t fuzz_below(fuzz_random *random, size_t bound) {
    if (bound <= 1)
        return 0;
    uint32_t limit = bound < UINT32_MAX ? (uint32_t)bound : UINT32_MAX;
    random->state += GOLDEN_GAMMA;
    return (uint32_t)(((mix(random->state) >> 32) * limit) >> 32);
}

bool fuzz_chance(fuzz_random *random, unsigned percent) {
    return percent > 0 && fuzz_below(random, 100) + percent >= 100;
}

size_t fuzz_weighted(fuzz_random *random, const uint16_t *weights, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += weights[i];
    size_t drawn = fuzz_below(random, total);
    for (size_t i = 0; i < count; i++) {
        if (drawn < weights[i])
            return i;
        drawn -= weights[i];
    }
    return 0;
}
