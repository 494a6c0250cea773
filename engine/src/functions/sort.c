// Each key gets a 64-bit rank that orders it as far as it can, so that most of the work never
// touches the keys. Long arrays are sorted by the ranks' bytes; the rest, and ties, by merging.
#include "engine/src/functions/sort.h"

#define SHORTEST_RADIX_SORT 256
#define LONGEST_INSERTION_SORT 8
// Strings that agree on more bytes than this are merged rather than ranked again.
#define DEEPEST_RANK 64

typedef struct {
    uint64_t rank;
    uint32_t place;
    bool is_exact; // keys with this same rank are equal, if they are exact too
} entry;

typedef struct {
    jp_evaluator *ev;
    const jp_value *keys;
} sorter;

// A string's rank is its 8 bytes from `depth` on.
static entry entry_for(const sorter *s, uint32_t place, size_t depth) {
    jp_value key = s->keys[place];
    uint64_t rank = 0;
    if (key.type == JP_STRING) {
        for (size_t i = depth; i < depth + 8; i++)
            rank = rank << 8 | (i < key.length ? (unsigned char)key.as.bytes[i] : 0);
        return (entry){rank, place,
                       key.length <= depth + 8 &&
                           (key.length == 0 || key.as.bytes[key.length - 1])};
    }
    double real = jp_number_real(key) + 0.0; // turns -0 into 0
    memcpy(&rank, &real, sizeof rank);
    return (entry){real < 0 ? ~rank : rank | (uint64_t)1 << 63, place, real > -1e15 && real < 1e15};
}

static inline bool is_after(const sorter *s, entry a, entry b) {
    if (!JP_RARELY(s->ev->trace) && (a.rank != b.rank || (a.is_exact && b.is_exact)))
        return a.rank > b.rank;
    return s->ev->steps-- > 0 && jp_order(s->ev, s->keys[a.place], s->keys[b.place]) > 0;
}

static void merge_sort(const sorter *s, entry *entries, entry *spare, size_t count) {
    if (count <= LONGEST_INSERTION_SORT) {
        for (size_t i = 1; i < count; i++) {
            entry moved = entries[i];
            size_t k = i;
            for (; k > 0 && is_after(s, entries[k - 1], moved); k--)
                entries[k] = entries[k - 1];
            entries[k] = moved;
        }
        return;
    }
    size_t half = count / 2;
    merge_sort(s, entries, spare, half);
    merge_sort(s, entries + half, spare, count - half);
    memcpy(spare, entries, half * sizeof *entries);
    for (size_t left = 0, right = half, next = 0; left < half; next++)
        entries[next] = right < count && is_after(s, spare[left], entries[right]) ? entries[right++]
                                                                                  : spare[left++];
}

static void sort_by_rank(entry *entries, entry *spare, size_t count) {
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= entries[i].rank ^ entries[0].rank;
    entry *from = entries, *to = spare;
    for (unsigned shift = 0; shift < 64; shift += 8) {
        if ((differing >> shift & 0xFF) == 0)
            continue;
        uint32_t starts[257] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(from[i].rank >> shift & 0xFF) + 1]++;
        for (size_t byte = 1; byte < 256; byte++)
            starts[byte] += starts[byte - 1];
        for (size_t i = 0; i < count; i++)
            to[starts[from[i].rank >> shift & 0xFF]++] = from[i];
        entry *emptied = from;
        from = to;
        to = emptied;
    }
    if (from != entries)
        memcpy(entries, from, count * sizeof *entries);
}

// The keys agree on their first `depth` bytes.
static void sort_entries(const sorter *s, entry *entries, entry *spare, size_t count,
                         size_t depth) {
    for (size_t i = 0; i < count; i++) {
        if (depth == 0) // the entries are still in the keys' order
            jp_prefetch_after(jp_array(s->keys, count), (uint32_t)i);
        entries[i] = entry_for(s, entries[i].place, depth);
    }
    if (count < SHORTEST_RADIX_SORT || s->ev->trace || depth >= DEEPEST_RANK) {
        merge_sort(s, entries, spare, count);
        return;
    }
    sort_by_rank(entries, spare, count);
    for (size_t start = 0, end; start < count; start = end) {
        bool are_equal = entries[start].is_exact;
        for (end = start + 1; end < count && entries[end].rank == entries[start].rank; end++)
            are_equal &= entries[end].is_exact;
        if (!are_equal && end - start > 1)
            sort_entries(s, entries + start, spare, end - start,
                         s->keys->type == JP_STRING ? depth + 8 : DEEPEST_RANK);
    }
}

jp_value jp_sort(jp_evaluator *ev, const jp_node *node, jp_value elements, jp_value keys) {
    size_t count = elements.length;
    jp_value *sorted =
        jp_spend(ev, node, (uint64_t)count * 4) ? jp_new_items(ev, node, count) : NULL;
    if (!sorted)
        return jp_failed();
    jp_arena mark = *ev->arena;
    entry *entries = jp_arena_array(ev->arena, count, sizeof *entries);
    if (!entries)
        return jp_fail_memory(ev, node);
    for (uint32_t i = 0; i < count; i++)
        entries[i].place = i;
    _Static_assert(sizeof(entry) <= sizeof(jp_value), "the result's memory is the sort's spare");
    sort_entries(&(sorter){ev, keys.as.items}, entries, (entry *)(void *)sorted, count, 0);
    for (size_t i = 0; i < count; i++)
        memcpy(&sorted[i], &elements.as.items[entries[i].place], sizeof *sorted);
    jp_arena_rewind(ev->arena, &mark);
    return jp_spend(ev, node, 0) ? jp_array(sorted, count) : jp_failed();
}
