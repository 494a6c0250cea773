#include "fuzz/generate/random.h"

fuzz_random fuzz_random_seeded(uint64_t seed, uint64_t stream) {
    return (fuzz_random){.state = fuzz_mix(fuzz_mix(seed + FUZZ_GOLDEN_GAMMA) + stream)};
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
