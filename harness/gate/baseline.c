// A baseline in memory, and writing it.
#include "harness/gate/baseline.h"

#include "engine/support/safe_text.h"
#include "harness/io/atomic_file.h"

#include <stdlib.h>

static jp_text text_or_empty(const char *string) {
    return jp_text_of(string ? string : "");
}

// The slot that holds the entry, or the free one where it belongs.
static size_t *slot_for(const baseline *known, const char *subject, const char *key) {
    size_t mask = 2 * known->capacity - 1;
    size_t at = (size_t)jp_text_hash(jp_text_of(key), jp_text_hash(text_or_empty(subject), 0));
    for (;; at++) {
        size_t *slot = &known->index[at & mask];
        if (*slot == 0)
            return slot;
        const baseline_entry *entry = &known->entries[*slot - 1];
        if (strcmp(entry->key, key) == 0 &&
            jp_text_equal(text_or_empty(entry->subject), text_or_empty(subject)))
            return slot;
    }
}

baseline_entry *baseline_find(const baseline *known, const char *subject, const char *key) {
    size_t position = known->count > 0 ? *slot_for(known, subject, key) : 0;
    return position > 0 ? &known->entries[position - 1] : NULL;
}

static bool grow(baseline *known) {
    size_t capacity = known->capacity > 0 ? 2 * known->capacity : 64;
    size_t *index = calloc(2 * capacity, sizeof *index);
    baseline_entry *entries = index ? realloc(known->entries, capacity * sizeof *entries) : NULL;
    if (!entries) {
        free(index);
        return false;
    }
    free(known->index);
    known->index = index;
    known->entries = entries;
    known->capacity = capacity;
    for (size_t i = 0; i < known->count; i++)
        *slot_for(known, entries[i].subject, entries[i].key) = i + 1;
    return true;
}

static bool own_text(jp_arena *arena, jp_text *text) {
    if (!text->bytes)
        return true;
    *text = jp_arena_copy(arena, *text);
    return text->bytes != NULL;
}

static bool own_string(jp_arena *arena, const char **string) {
    if (!*string)
        return true;
    *string = jp_arena_copy(arena, jp_text_of(*string)).bytes;
    return *string != NULL;
}

bool baseline_add(baseline *known, const baseline_entry *entry) {
    baseline_entry copy = *entry;
    jp_arena *arena = &known->arena;
    bool is_copied = own_string(arena, &copy.subject) && own_string(arena, &copy.key) &&
                     own_string(arena, &copy.verdict) && own_string(arena, &copy.answer) &&
                     own_string(arena, &copy.category) && own_string(arena, &copy.rule) &&
                     own_text(arena, &copy.expression) && own_text(arena, &copy.note) &&
                     own_text(arena, &copy.extras);
    if (!is_copied || (known->count == known->capacity && !grow(known)))
        return false;
    size_t *slot = slot_for(known, copy.subject, copy.key);
    if (*slot == 0)
        *slot = ++known->count;
    known->entries[*slot - 1] = copy;
    return true;
}

void baseline_free(baseline *known) {
    free(known->entries);
    free(known->index);
    jp_arena_free(&known->arena);
    *known = (baseline){0};
}

static int in_reading_order(const void *left, const void *right) {
    const baseline_entry *a = left;
    const baseline_entry *b = right;
    int order = jp_text_compare(text_or_empty(a->subject), text_or_empty(b->subject));
    if (order == 0)
        order = jp_text_compare(text_or_empty(a->category), text_or_empty(b->category));
    if (order == 0)
        order = jp_text_compare(a->expression.bytes ? a->expression : JP_TEXT(""),
                                b->expression.bytes ? b->expression : JP_TEXT(""));
    return order != 0 ? order : strcmp(a->key, b->key);
}

static void add_text(jp_buffer *out, const char *name, jp_text text) {
    if (text.bytes) {
        jp_buffer_format(out, "\"%s\": ", name);
        safe_json_string(out, text);
        jp_buffer_add_string(out, ", ");
    }
}

static void add_string(jp_buffer *out, const char *name, const char *string) {
    if (string)
        add_text(out, name, jp_text_of(string));
}

static void add_entry(jp_buffer *out, const baseline_entry *entry) {
    jp_buffer_add_string(out, "    {");
    add_string(out, "subject", entry->subject);
    add_string(out, "file", entry->category);
    add_text(out, "expression", entry->expression);
    add_string(out, "verdict", entry->verdict);
    add_string(out, "answer", entry->answer);
    if (entry->varies)
        jp_buffer_add_string(out, "\"varies\": true, ");
    add_string(out, "rule", entry->rule);
    jp_buffer_add_string(out, "\"key\": ");
    safe_json_string(out, jp_text_of(entry->key));
    if (entry->key_scheme > 0)
        jp_buffer_format(out, ", \"key-scheme\": %u", entry->key_scheme);
    if (entry->note.bytes) {
        jp_buffer_add_string(out, ", \"note\": ");
        safe_json_string(out, entry->note);
    }
    if (entry->extras.length > 0) {
        jp_buffer_add_string(out, ", ");
        jp_buffer_add(out, entry->extras);
    }
    jp_buffer_add_byte(out, '}');
}

void baseline_write(const baseline *known, jp_buffer *out) {
    baseline_entry *sorted = calloc(known->count + 1, sizeof *sorted);
    if (!sorted) {
        out->failed = true;
        return;
    }
    bool is_plain = !known->records;
    for (size_t i = 0; i < known->count; i++) {
        sorted[i] = known->entries[i];
        is_plain &= sorted[i].key_scheme == 0;
        if (known->omits_text)
            sorted[i].expression = (jp_text){0};
    }
    qsort(sorted, known->count, sizeof *sorted, in_reading_order);

    jp_buffer_format(out, "{\n  \"jpcheck-baseline\": %d,\n", is_plain ? 1 : BASELINE_VERSION);
    if (known->omits_text)
        jp_buffer_add_string(out, "  \"text\": false,\n");
    if (known->extras.length > 0) {
        jp_buffer_add_string(out, "  ");
        jp_buffer_add(out, known->extras);
        jp_buffer_add_string(out, ",\n");
    }
    jp_buffer_add_string(out, "  \"entries\": [\n");
    for (size_t i = 0; i < known->count; i++) {
        add_entry(out, &sorted[i]);
        jp_buffer_add_string(out, i + 1 < known->count ? ",\n" : "\n");
    }
    jp_buffer_add_string(out, known->records ? "  ],\n  \"fuzz-cases\": [\n" : "");
    for (const case_record *record = known->records; record; record = record->next) {
        case_record_write(record, out);
        jp_buffer_add_string(out, record->next ? ",\n" : "\n");
    }
    jp_buffer_add_string(out, "  ]\n}\n");
    free(sorted);
}

bool baseline_save(const baseline *known, const char *path, jp_buffer *problem) {
    jp_buffer out = {0};
    baseline_write(known, &out);
    if (out.failed)
        jp_buffer_format(problem, "%s: out of memory", path);
    bool is_saved = !out.failed && write_file_atomically(path, jp_buffer_text(&out), problem);
    jp_buffer_free(&out);
    return is_saved;
}
