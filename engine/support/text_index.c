#include "engine/support/text_index.h"

#include <stdlib.h>

#define FIRST_SLOT_COUNT 256

struct text_slot {
    uint32_t hash;
    uint32_t place; // the number plus one, or 0 in a free slot
};

static size_t start_of(const text_index *index, size_t number) {
    return number == 0 ? 0 : index->ends[number - 1];
}

static bool grow(text_index *index) {
    size_t slot_count = index->slot_count ? index->slot_count * 4 : FIRST_SLOT_COUNT;
    size_t *ends =
        slot_count <= INT32_MAX ? realloc(index->ends, slot_count / 2 * sizeof *ends) : NULL;
    if (!ends)
        return false;
    index->ends = ends;
    struct text_slot *slots = calloc(slot_count, sizeof *slots);
    if (!slots)
        return false;
    for (size_t i = 0; i < index->slot_count; i++) {
        if (index->slots[i].place == 0)
            continue;
        size_t at = index->slots[i].hash & (slot_count - 1);
        while (slots[at].place != 0)
            at = (at + 1) & (slot_count - 1);
        slots[at] = index->slots[i];
    }
    free(index->slots);
    index->slots = slots;
    index->slot_count = slot_count;
    return true;
}

size_t text_index_finish(text_index *index) {
    if (index->texts.failed || (index->count == index->slot_count / 2 && !grow(index))) {
        index->texts.failed = true;
        return 0;
    }
    jp_text texts = jp_buffer_text(&index->texts);
    jp_text text = jp_text_part(texts, start_of(index, index->count), texts.length);
    uint32_t hash = (uint32_t)jp_text_hash(text, 0);
    size_t at = hash & (index->slot_count - 1);
    for (; index->slots[at].place != 0; at = (at + 1) & (index->slot_count - 1)) {
        size_t number = index->slots[at].place - 1;
        if (index->slots[at].hash == hash &&
            jp_text_equal(text,
                          jp_text_part(texts, start_of(index, number), index->ends[number]))) {
            index->texts.length -= text.length;
            return number;
        }
    }
    index->ends[index->count++] = texts.length;
    index->slots[at] = (struct text_slot){hash, (uint32_t)index->count};
    return index->count - 1;
}

void text_index_free(text_index *index) {
    jp_buffer_free(&index->texts);
    free(index->ends);
    free(index->slots);
    *index = (text_index){0};
}
