#include "engine/src/base/arena.h"

#include <sys/mman.h>

// Blocks double between these sizes: small jobs stay small and large ones waste little.
#define SMALLEST_BLOCK ((size_t)4000)
#define LARGEST_BLOCK ((size_t)16 << 20)
#define HUGE_PAGE ((size_t)2 << 20)

struct jp_block {
    struct jp_block *older;
    size_t size;
    char bytes[];
};

// Faulting in small pages can take as long as the work that fills them. This is only advice.
static void prefer_huge_pages(char *bytes, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t skipped = -(uintptr_t)bytes % HUGE_PAGE;
    if (size >= skipped + HUGE_PAGE)
        madvise(bytes + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)bytes, (void)size;
#endif
}

static struct jp_block *new_block(size_t size) {
    struct jp_block *block = malloc(sizeof *block + size);
    if (block) {
        block->size = size;
        prefer_huge_pages(block->bytes, size);
    }
    return block;
}

static char *add_block(jp_arena *arena, struct jp_block *block) {
    if (!block)
        return NULL;
    block->older = arena->blocks;
    arena->blocks = block;
    arena->reserved += block->size;
    return block->bytes;
}

// Makes the block the one that is being handed out, starting with `size` bytes.
static char *start_block(jp_arena *arena, struct jp_block *block, size_t size) {
    if (block) {
        arena->next = block->bytes + jp_arena_aligned(size);
        arena->room =
            block->size / JP_ARENA_ALIGNMENT * JP_ARENA_ALIGNMENT - jp_arena_aligned(size);
    }
    return add_block(arena, block);
}

void *jp_arena_grow(jp_arena *arena, size_t size) {
    size_t limit = arena->limit && arena->limit < SIZE_MAX / 2 ? arena->limit : SIZE_MAX / 2;
    size_t left = limit > arena->reserved ? limit - arena->reserved : 0;
    if (size > left)
        return NULL;
    size_t block_size = arena->reserved < SMALLEST_BLOCK  ? SMALLEST_BLOCK
                        : arena->reserved > LARGEST_BLOCK ? LARGEST_BLOCK
                                                          : arena->reserved;
    if (block_size > left)
        block_size = left;
#ifdef JP_ARENA_SEPARATE_BLOCKS
    block_size = 0;
#endif
    // A large request gets a block to itself, which leaves the current one in use.
    if (size >= block_size / 8)
        return add_block(arena, new_block(size));
    struct jp_block *spare = arena->spare;
    if (!spare || spare->size < block_size / 2 || spare->size > left)
        return start_block(arena, new_block(block_size), size);
    arena->spare = NULL;
    return start_block(arena, spare, size);
}

// The largest block of an ordinary size becomes the spare.
void jp_arena_drop_blocks(jp_arena *arena, const struct jp_block *until) {
    while (arena->blocks != until) {
        struct jp_block *dropped = arena->blocks;
        arena->blocks = dropped->older;
#ifndef JP_ARENA_SEPARATE_BLOCKS
        if (dropped->size <= LARGEST_BLOCK &&
            (!arena->spare || dropped->size > arena->spare->size)) {
            struct jp_block *smaller = arena->spare;
            arena->spare = dropped;
            dropped = smaller;
        }
#endif
        free(dropped);
    }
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
