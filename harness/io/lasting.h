// Memory that lasts until the command returns. Where there is none, the program ends with status 2.
#ifndef HARNESS_IO_LASTING_H
#define HARNESS_IO_LASTING_H

#include "engine/src/base/buffer.h"

// For memory of any kind that there is no going on without. Returns `pointer` unless it is NULL.
void *needed(void *pointer);

// It is zeroed.
void *lasting_allocate(size_t size);
// The buffer's text with a NUL after it. Frees the buffer.
const char *lasting_text(jp_buffer *text);
void lasting_release(void);

typedef struct {
    const char **items;
    size_t count;
} word_list;

void word_list_add(word_list *words, const char *word);

#endif
