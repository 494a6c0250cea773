// Instances of laws. The case that stands for one is its operand, or a list of its operands, so
// whatever reduction makes of that is an instance of the same law.
#include "engine/src/syntax/printer.h"
#include "fuzz/generate/values.h"
#include "fuzz/sources/source.h"

static bool take_instance(const fuzz_order *order, const law_instance *instance,
                          fuzz_trial *trial) {
    bool is_supported = order->unsupported == 0 || !(law_features(instance) & order->unsupported);
    trial->instance = instance;
    trial->count = is_supported ? instance->count : 0;
    memcpy(trial->expressions, instance->expressions, sizeof trial->expressions);
    return is_supported;
}

static fuzz_making make(const fuzz_order *order, uint64_t number, jp_arena *arena,
                        fuzz_trial *trial) {
    fuzz_random random = fuzz_choices_for(order, number);
    fuzz_generator generator = fuzz_generator_of(order, &random, arena);
    law_instance *instance = jp_arena_allocate(arena, sizeof *instance);
    if (!instance || !law_make_any(&generator, instance))
        return FUZZ_NO_MEMORY;
    *trial = (fuzz_trial){.frame = {instance->law, 0, instance->index, instance->slice, false}};
    jp_node *list = jp_node_new(arena, JP_NODE_LIST);
    for (size_t letter = 0; letter < FUZZ_COUNT(instance->operands); letter++) {
        if (instance->operands[letter]) {
            trial->frame.letters |= 1U << letter;
            list = jp_node_add(arena, list, (jp_node *)instance->operands[letter]);
        }
    }
    if (!list)
        return FUZZ_NO_MEMORY;
    jp_buffer text = {0};
    jp_print(&text, list->count == 1 ? list->children[0] : list, JMESPATH_FEWEST_PARENTHESES);
    trial->profile.test = (fuzz_case){fuzz_keep(&generator, &text), instance->given};
    trial->profile.edition = order->edition;
    take_instance(order, instance, trial);
    return trial->profile.test.expression.bytes ? FUZZ_MADE : FUZZ_NO_MEMORY;
}

static bool pose(const fuzz_order *order, jp_arena *arena, fuzz_trial *trial) {
    const fuzz_frame *frame = &trial->frame;
    jp_node *root = trial->profile.program.root;
    uint32_t count = (uint32_t)__builtin_popcount(frame->letters);
    law_instance *instance = jp_arena_allocate(arena, sizeof *instance);
    if (!instance || !root || (count > 1 && (root->kind != JP_NODE_LIST || root->count != count)))
        return false;
    *instance = (law_instance){frame->law, order->edition, trial->profile.test.given,
                               .index = frame->index, .slice = frame->slice};
    jp_node *const *operand = count > 1 ? root->children : &root;
    for (size_t letter = 0; letter < FUZZ_COUNT(instance->operands); letter++)
        if (frame->letters & (1U << letter))
            instance->operands[letter] = *operand++;
    // Only the white space between tokens is still left to chance.
    fuzz_random random = fuzz_choices_for(order, 0);
    fuzz_generator generator = fuzz_generator_of(order, &random, arena);
    return law_remake(&generator, instance) && take_instance(order, instance, trial);
}

static void add_topic(jp_buffer *out, const fuzz_trial *trial) {
    jp_buffer_format(out, " %s", trial->frame.law->name);
}

const fuzz_source fuzz_laws_source = {JP_ALL_FEATURES, false, make, pose, add_topic};
