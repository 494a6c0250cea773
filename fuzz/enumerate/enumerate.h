// The systematic cases of an edition, each of which can be made from its number alone.
// docs/generation.md says what they are, and how the files in classes/ are written.
#ifndef FUZZ_ENUMERATE_H
#define FUZZ_ENUMERATE_H

#include "fuzz/generate/generate.h"

typedef struct fuzz_enumeration fuzz_enumeration;

// With no focus it holds a covering part of every family of cases; with one, the whole of the
// families about that feature. It takes a few milliseconds. NULL if memory runs out.
fuzz_enumeration *fuzz_enumeration_new(jp_edition edition, jp_feature focus);
void fuzz_enumeration_free(fuzz_enumeration *enumeration);

uint64_t fuzz_enumeration_count(const fuzz_enumeration *enumeration);
// The classes of values, for a generator to draw from. They last as long as the enumeration.
const fuzz_stock *fuzz_enumeration_stock(const fuzz_enumeration *enumeration);

// Makes the case in the arena; false if that is exhausted. `number` is below the count.
bool fuzz_enumerate(const fuzz_enumeration *enumeration, uint64_t number, jp_arena *arena,
                    fuzz_case *made);
// Any case of a family of which only a part is enumerated. False too if there is no such family.
bool fuzz_sample(const fuzz_enumeration *enumeration, fuzz_random *random, jp_arena *arena,
                 fuzz_case *made);

// Two rows are merged evenly, so that `share` places in every `whole` go to the first. Returns
// whether this place does, and turns it into the place within its own row.
static inline bool fuzz_falls_to_share(uint64_t *place, uint64_t share, uint64_t whole) {
    uint64_t before = (*place * share + whole - 1) / whole;
    bool falls = before * whole < (*place + 1) * share;
    *place = falls ? before : *place - before;
    return falls;
}

#endif
