#include "fuzz/oracle/oracle.h"

#include <stdlib.h>

fuzz_random oracle_random(const oracle_source *source, uint64_t number) {
    if (source->shards > 0)
        number = number * source->shards + source->shard - 1;
    return fuzz_random_seeded(source->seed, number);
}

bool oracle_offer(oracle_candidates *out, const oracle_trial *from, const oracle_trial *candidate) {
    if (candidate->size >= from->size || out->count == ORACLE_MAX_CANDIDATES)
        return false;
    out->items[out->count++] = *candidate;
    return true;
}

jp_text oracle_keep(jp_arena *arena, jp_buffer *text) {
    jp_text kept = text->failed ? (jp_text){0} : jp_arena_copy(arena, jp_buffer_text(text));
    jp_buffer_free(text);
    return kept;
}

size_t oracle_document_size(jp_text given) {
    return jp_text_equal(given, JP_TEXT("{}")) ? 0 : given.length;
}

static int compare_texts(jp_text a, jp_text b) {
    if (a.length != b.length)
        return a.length < b.length ? -1 : 1;
    return memcmp(a.bytes, b.bytes, a.length);
}

// Ties are broken by content, so that the order is the same with every C library.
static int compare_trials(const void *one, const void *other) {
    const oracle_trial *a = one;
    const oracle_trial *b = other;
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    int order = compare_texts(a->given, b->given);
    for (size_t i = 0; i < a->count && order == 0; i++)
        order = compare_texts(a->expressions[i], b->expressions[i]);
    return order;
}

void oracle_simplify(const oracle *kind, const oracle_source *source, const oracle_trial *from,
                     jp_arena *arena, oracle_candidates *out) {
    out->count = 0;
    kind->simplify(source, from, arena, out);
    qsort(out->items, out->count, sizeof out->items[0], compare_trials);
    size_t distinct = 0;
    for (size_t i = 0; i < out->count; i++)
        if (distinct == 0 || compare_trials(&out->items[distinct - 1], &out->items[i]) != 0)
            out->items[distinct++] = out->items[i];
    out->count = distinct;
}
