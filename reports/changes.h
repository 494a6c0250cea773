// Comparing two runs of one implementation. Cases are matched by content, so they may have moved.
#ifndef JPCHECK_CHANGES_H
#define JPCHECK_CHANGES_H

#include "reports/survey.h"

typedef enum {
    CHANGE_BROKEN, // it fails, and did not before
    CHANGE_FIXED,  // it failed, and passes
    CHANGE_OTHER,  // it fails in another way, or went into or out of `skipped`
    CHANGE_ADDED,  // only the later run has it, and it fails
    CHANGE_KIND_COUNT
} change_kind;

typedef struct {
    change_kind kind;
    const recorded_verdict *before; // NULL for CHANGE_ADDED
    const recorded_verdict *after;
} change;

typedef struct {
    change *changes; // in the order of the later run; release with free
    size_t count;
    size_t counts[CHANGE_KIND_COUNT];
    size_t added; // cases that only one of the runs has
    size_t removed;
} comparison;

static inline bool has_comparison(const survey_entry *entry) {
    return entry->current.run_count > 0 && entry->previous.run_count > 0;
}

// Compares the entry's previous runs with its current ones. False if memory runs out.
bool compare_with_previous(const survey_entry *entry, comparison *found);

// "broken", "fixed", "changed" or "added".
const char *change_name(change_kind kind);

// "2 newly broken, 1 fixed, 0 changed", and the cases added and removed if there are any.
void phrase_comparison(jp_buffer *out, const comparison *found);

#endif
