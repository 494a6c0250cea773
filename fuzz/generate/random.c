#include "fuzz/generate/random.h"

fuzz_random fuzz_random_seeded(uint64_t seed, uint64_t stream) {
    return (fuzz_random){.state = fuzz_mix(fuzz_mix(seed + FUZZ_GOLDEN_GAMMA) + stream)};
}
