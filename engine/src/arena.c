#include "engine/src/arena.h"

#include <stdlib.h>

// Blocks double between these sizes: small jobs stay small and large ones waste little.
#define SMALLEST_BLOCK ((size_t)4000)
#define LARGEST_BLOCK ((size_t)1 << 20)

struct jp_block {
    struct jp_block *older;
    size_t size;
    char bytes[];
};

jp_arena jp_arena_over(void *storage, size_t size, size_t limit) {
#ifdef JP_ARENA_SEPARATE_BLOCKS
    size = 0;
#endif
    if (limit && size > limit)
        size = limit;
    size -= size % JP_ARENA_ALIGNMENT;
    return (jp_arena){.next = storage, .room = size, .reserved = size, .limit = limit};
}

static char *add_block(jp_arena *arena, size_t size) {
    struct jp_block *block = malloc(sizeof *block + size);
    if (!block)
        return NULL;
    block->older = arena->blocks;
    block->size = size;
    arena->blocks = block;
    arena->reserved += size;
    return block->bytes;
}

void *jp_arena_grow(jp_arena *arena, size_t size) {
    size_t limit = arena->limit && arena->limit < SIZE_MAX / 2 ? arena->limit : SIZE_MAX / 2;
    size_t left = limit > arena->reserved ? limit - arena->reserved : 0;
    if (size > left)
        return NULL;
#ifndef JP_ARENA_SEPARATE_BLOCKS
    size_t block_size = arena->reserved < SMALLEST_BLOCK  ? SMALLEST_BLOCK
                        : arena->reserved > LARGEST_BLOCK ? LARGEST_BLOCK
                                                          : arena->reserved;
    if (block_size > left)
        block_size = left;
    block_size -= block_size % JP_ARENA_ALIGNMENT;
    // A large request gets a block to itself, which leaves the current one in use.
    if (size < block_size / 4) {
        char *memory = add_block(arena, block_size);
        if (memory) {
            arena->next = memory + jp_arena_aligned(size);
            arena->room = block_size - jp_arena_aligned(size);
        }
        return memory;
    }
#endif
    return add_block(arena, size);
}

static void free_blocks(struct jp_block *block, const struct jp_block *until) {
    while (block != until) {
        struct jp_block *older = block->older;
        free(block);
        block = older;
    }
}

void jp_arena_rewind(jp_arena *arena, const jp_arena *mark) {
    free_blocks(arena->blocks, mark->blocks);
    *arena = *mark;
}

void jp_arena_free(jp_arena *arena) {
    jp_arena_rewind(arena, &(jp_arena){.limit = arena->limit});
}

void jp_arena_reset(jp_arena *arena) {
#ifndef JP_ARENA_SEPARATE_BLOCKS
    struct jp_block *kept = arena->blocks;
    if (kept && kept->size >= SMALLEST_BLOCK && kept->size <= LARGEST_BLOCK) {
        free_blocks(kept->older, NULL);
        kept->older = NULL;
        *arena = jp_arena_over(kept->bytes, kept->size, arena->limit);
        arena->blocks = kept;
        return;
    }
#endif
    jp_arena_free(arena);
}

jp_text jp_arena_copy(jp_arena *arena, jp_text text) {
    char *copy = jp_arena_allocate(arena, text.length + 1);
    if (!copy)
        return (jp_text){NULL, 0};
    if (text.length)
        memcpy(copy, text.bytes, text.length);
    copy[text.length] = '\0';
    return (jp_text){copy, text.length};
}
