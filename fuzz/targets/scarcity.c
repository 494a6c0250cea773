#include "fuzz/targets/scarcity.h"

// A sweep is quadratic, so past this many attempts its strides grow.
#define DENSE_ATTEMPTS 256
#define MAX_LIMIT ((size_t)1 << 20)

// The fuzzing engine has threads of its own.
static _Thread_local size_t allocations;
static _Thread_local size_t doomed; // counting from 1; 0 for none

static bool is_granted(void) {
    return ++allocations != doomed;
}

bool scarcity_has_struck(void) {
    return doomed > 0 && allocations >= doomed;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names.
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);

void *__wrap_malloc(size_t size) {
    return is_granted() ? __real_malloc(size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return is_granted() ? __real_calloc(count, size) : NULL;
}

void *__wrap_realloc(void *memory, size_t size) {
    return is_granted() ? __real_realloc(memory, size) : NULL;
}
// NOLINTEND(bugprone-reserved-identifier)

static size_t run_dooming(size_t allocation, void (*attempt)(const void *), const void *context) {
    allocations = 0;
    doomed = allocation;
    attempt(context);
    doomed = 0;
    return allocations;
}

void scarcity_fail_allocations(fuzz_random *random, void (*attempt)(const void *context),
                               const void *context) {
    size_t count = run_dooming(0, attempt, context);
    if (!target_is_thorough)
        run_dooming(1 + fuzz_below(random, count), attempt, context);
    size_t stride = 1 + count * count / ((size_t)DENSE_ATTEMPTS * DENSE_ATTEMPTS);
    for (size_t i = 1; target_is_thorough && i <= count; i += stride)
        run_dooming(i, attempt, context);
}

void scarcity_sweep_limit(fuzz_random *random, size_t unit,
                          bool (*attempt)(const void *context, size_t limit), const void *context) {
    if (!target_is_thorough) {
        size_t scale = (size_t)4 << fuzz_below(random, 9);
        attempt(context, unit * (1 + fuzz_below(random, scale)));
        return;
    }
    size_t units = 1;
    while (!attempt(context, unit * units) && unit * units < MAX_LIMIT)
        units += units < DENSE_ATTEMPTS ? 1 : units / 4;
}
