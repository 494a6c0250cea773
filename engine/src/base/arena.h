// Memory that is handed out in order and freed all at once.
#ifndef JP_ARENA_H
#define JP_ARENA_H

#include "engine/src/base/text.h"

#include <stdlib.h>

// Under AddressSanitizer each allocation is a block of its own, so that overruns are seen.
#if defined(__SANITIZE_ADDRESS__)
#define JP_ARENA_SEPARATE_BLOCKS 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define JP_ARENA_SEPARATE_BLOCKS 1
#endif
#endif

#define JP_ARENA_ALIGNMENT 8

// A zeroed arena is empty and has no limit.
typedef struct {
    char *next;
    size_t room;
    struct jp_block *blocks;
    struct jp_block *spare; // given back, and kept so that a loop does not free and allocate it
    size_t reserved;
    size_t limit; // bytes, or 0. It is exact, so a test can make any one allocation fail.
} jp_arena;

// An arena that uses up the caller's aligned `storage` before it asks for more.
static inline jp_arena jp_arena_over(void *storage, size_t size, size_t limit) {
#ifdef JP_ARENA_SEPARATE_BLOCKS
    size = 0;
#endif
    if (limit && size > limit)
        size = limit;
    size -= size % JP_ARENA_ALIGNMENT;
    return (jp_arena){.next = storage, .room = size, .reserved = size, .limit = limit};
}

void jp_arena_drop_blocks(jp_arena *arena, const struct jp_block *until);

// Gives back what was allocated since `mark` was copied from the arena.
static inline void jp_arena_rewind(jp_arena *arena, const jp_arena *mark) {
    if (arena->blocks != mark->blocks)
        jp_arena_drop_blocks(arena, mark->blocks);
    arena->next = mark->next;
    arena->room = mark->room;
    arena->reserved = mark->reserved;
}

// Gives back everything, but keeps a block for the next use; jp_arena_free is still due in the end.
static inline void jp_arena_reset(jp_arena *arena) {
    jp_arena_rewind(arena, &(jp_arena){0});
}

// Frees everything. The arena keeps its limit and can be used again.
static inline void jp_arena_free(jp_arena *arena) {
    jp_arena_reset(arena);
    if (arena->spare)
        free(arena->spare);
    arena->spare = NULL;
}

void *jp_arena_grow(jp_arena *arena, size_t size);

static inline size_t jp_arena_aligned(size_t size) {
    return (size + JP_ARENA_ALIGNMENT - 1) & ~(size_t)(JP_ARENA_ALIGNMENT - 1);
}

// Uninitialised memory, or NULL past the limit or when the system has none.
static inline void *jp_arena_allocate(jp_arena *arena, size_t size) {
    if (size >= arena->room)
        return jp_arena_grow(arena, size);
    char *memory = arena->next;
    arena->next += jp_arena_aligned(size);
    arena->room -= jp_arena_aligned(size);
    return memory;
}

static inline void *jp_arena_array(jp_arena *arena, uint64_t count, size_t size) {
    return count > SIZE_MAX / size ? NULL : jp_arena_allocate(arena, (size_t)count * size);
}

// Gives back the end of an allocation, if it is still the newest.
static inline void jp_arena_shrink(jp_arena *arena, void *memory, size_t size, size_t new_size) {
#ifndef JP_ARENA_SEPARATE_BLOCKS
    if ((char *)memory + jp_arena_aligned(size) == arena->next) {
        size_t spare = jp_arena_aligned(size) - jp_arena_aligned(new_size);
        arena->next -= spare;
        arena->room += spare;
    }
#else
    (void)arena, (void)memory, (void)size, (void)new_size;
#endif
}

// A copy with a NUL after it. `bytes` is NULL on failure.
jp_text jp_arena_copy(jp_arena *arena, jp_text text);

#endif
