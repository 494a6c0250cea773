// Makes allocations fail. The targets are linked with --wrap for malloc, calloc and realloc.
#ifndef FUZZ_SCARCITY_H
#define FUZZ_SCARCITY_H

#include "fuzz/targets/target.h"

// Calls `attempt` with nothing failing, and again with one allocation failing: each in turn in a
// replay, else one at random. `attempt` checks its own outcome.
void scarcity_fail_allocations(fuzz_random *random, void (*attempt)(const void *context),
                               const void *context);
// Whether the present attempt has been refused memory, and so has a right to fail.
bool scarcity_has_struck(void);

// Calls `attempt` with limits that are multiples of `unit`: in a replay, rising ones until it gives
// true, which says that the limit was enough; else one at random.
void scarcity_sweep_limit(fuzz_random *random, size_t unit,
                          bool (*attempt)(const void *context, size_t limit), const void *context);

#endif
