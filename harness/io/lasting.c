#include "harness/io/lasting.h"

#include "engine/src/base/arena.h"
#include "harness/io/messages.h"

static jp_arena memory;

void *needed(void *pointer) {
    if (pointer)
        return pointer;
    say_error("out of memory");
    exit(2);
}

void *lasting_allocate(size_t size) {
    return memset(needed(jp_arena_allocate(&memory, size > 0 ? size : 1)), 0, size);
}

const char *lasting_text(jp_buffer *text) {
    needed(text->failed ? NULL : text);
    char *kept =
        memcpy(lasting_allocate(text->length + 1), jp_buffer_text(text).bytes, text->length);
    jp_buffer_free(text);
    return kept;
}

void lasting_release(void) {
    jp_arena_free(&memory);
}

void word_list_add(word_list *words, const char *word) {
    // The capacity is the count rounded up to a power of two.
    if ((words->count & (words->count - 1)) == 0) {
        const char **items =
            lasting_allocate((words->count ? 2 * words->count : 1) * sizeof *items);
        for (size_t i = 0; i < words->count; i++)
            items[i] = words->items[i];
        words->items = items;
    }
    words->items[words->count++] = word;
}
