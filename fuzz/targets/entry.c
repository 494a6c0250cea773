// The entry points for libFuzzer. AFL++'s driver calls the first, and never the mutator.
#include "fuzz/targets/target.h"

// The tree edits keep to the grammar, so the engine's own byte edits get the other half.
#define TREE_EDIT_PERCENT 50

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    target_run((jp_text){(const char *)data, size});
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    // libFuzzer hands a mutator one input, so an earlier one is kept to take parts from.
    static jp_buffer donor, output;
    fuzz_random random = fuzz_random_seeded(seed, 1);
    jp_text input = {(const char *)data, size};
    bool made = target.format != MUTATE_OFF && fuzz_chance(&random, TREE_EDIT_PERCENT) &&
                mutate(mutate_format_chosen(target.format), input, jp_buffer_text(&donor), seed,
                       most, &output);
    if (fuzz_chance(&random, 10)) {
        donor.length = 0;
        jp_buffer_add(&donor, input);
    }
    if (!made)
        return LLVMFuzzerMutate(data, size, most);
    memcpy(data, output.bytes, output.length);
    return output.length;
}
