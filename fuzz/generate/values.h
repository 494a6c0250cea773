// What the files of the generator share about values and their spelling.
#ifndef FUZZ_VALUES_H
#define FUZZ_VALUES_H

#include "engine/src/base/buffer.h"
#include "fuzz/generate/generate.h"

#define NUMBERS JP_TYPE_BIT(JP_NUMBER)
#define STRINGS JP_TYPE_BIT(JP_STRING)
#define BOOLEANS JP_TYPE_BIT(JP_BOOLEAN)
#define ARRAYS JP_TYPE_BIT(JP_ARRAY)
#define OBJECTS JP_TYPE_BIT(JP_OBJECT)

static inline bool fuzz_is_awkward(fuzz_generator *generator) {
    return fuzz_chance(generator->random, generator->awkward);
}

static inline bool fuzz_is_mistake(fuzz_generator *generator) {
    return fuzz_chance(generator->random, generator->mistakes);
}

static inline bool fuzz_may_use(const fuzz_generator *generator, jp_feature feature) {
    return (generator->features & JP_FEATURE_BIT(feature)) != 0;
}

// An array whose elements all have one type out of `types`. Objects get like members.
jp_value fuzz_array_of(fuzz_generator *generator, unsigned types, unsigned depth);
// An argument for from_items.
jp_value fuzz_pairs(fuzz_generator *generator);
// A string that is a number, or nearly one.
jp_value fuzz_numeral(fuzz_generator *generator);
jp_value fuzz_awkward_string(fuzz_generator *generator);
jp_value fuzz_character(fuzz_generator *generator);
// A falsey value, or one that some host language takes for falsey.
jp_value fuzz_near_falsey(fuzz_generator *generator);
// A small index, count or width, or now and then a boundary.
int64_t fuzz_position(fuzz_generator *generator);

// A run of a string's characters, or an element or member; `whole` if it has no parts.
jp_value fuzz_part_of(fuzz_generator *generator, jp_value whole);
// A value that equals `model`, or that only a lax comparison takes for equal.
jp_value fuzz_lookalike(fuzz_generator *generator, jp_value model);

// Moves the buffer's content into the arena, and frees the buffer.
jp_text fuzz_keep(fuzz_generator *generator, jp_buffer *buffer);
// Appends the value as JSON, with some numbers and characters spelled in unusual ways.
void fuzz_spell_json(fuzz_generator *generator, jp_buffer *out, jp_value value);
// A LITERAL node for the value, in any of its spellings.
jp_node *fuzz_literal(fuzz_generator *generator, jp_value value);
// A FIELD or ENTRY node, now and then quoted without need.
jp_node *fuzz_named_node(fuzz_generator *generator, jp_node_kind kind, jp_text name);

#endif
