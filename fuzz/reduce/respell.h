// Reduction ends in cases like `@ / @ * @`. This spells them for a reader: `a / b * c`, with a
// plain value of its own for each name.
#ifndef FUZZ_RESPELL_H
#define FUZZ_RESPELL_H

#include "fuzz/reduce/reduce.h"

#define FUZZ_MOST_SPELLINGS 8

// Gives cases that would have the key of `reduced` if they failed as it does, the best to show
// first. None has an error due where `reduced` has none. They live in the arena.
size_t fuzz_respell(const fuzz_candidate *reduced, jp_arena *arena,
                    fuzz_profile spellings[FUZZ_MOST_SPELLINGS]);

#endif
