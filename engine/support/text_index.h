// Numbers distinct texts 0, 1, 2, … in the order in which they are first met.
#ifndef JPCHECK_TEXT_INDEX_H
#define JPCHECK_TEXT_INDEX_H

#include "engine/src/base/buffer.h"

// A zeroed index is empty. A failure sticks, in `texts.failed`.
typedef struct {
    jp_buffer texts; // the distinct texts, one after another
    size_t *ends;
    struct text_slot *slots;
    size_t slot_count;
    size_t count;
} text_index;

// The number of the text that the caller has appended to `texts` since the last call. If the text
// is not new, it is taken off again. After a failure the number is 0.
size_t text_index_finish(text_index *index);

void text_index_free(text_index *index);

#endif
