// Baselines: the failures that a subject is known to have (docs/ci.md).
//
// A call that fails returns false and appends the file, the place and the cause to `problem`; the
// baseline must still be freed.
#ifndef HARNESS_GATE_BASELINE_H
#define HARNESS_GATE_BASELINE_H

#include "engine/src/base/arena.h"
#include "engine/src/base/buffer.h"
#include "harness/gate/case_record.h"

// A baseline with nothing of a campaign's in it is still written as version 1.
#define BASELINE_VERSION 2

// Strings end in NUL. Those marked optional may be NULL, and so is `bytes` of an optional text.
typedef struct baseline_entry {
    const char *subject;  // optional: the name of the one subject that it holds for
    const char *key;      // names the case by its content (identity.h), or a campaign's fault
    const char *verdict;  // a verdict's name
    const char *answer;   // optional: what the subject gave; see harness/gate/identity.h
    bool varies;          // the verdict differs from run to run
    unsigned key_scheme;  // of a campaign's fault; 0 for that of release 1.0.0
                          // The rest is for people, and takes no part in matching.
    const char *category; // optional: the suite file
    const char *rule;     // optional
    jp_text expression;   // optional
    jp_text note;         // optional; written by people, and kept by updates
    jp_text extras;       // optional: members that people added, as JSON text with commas between
} baseline_entry;

// A zeroed baseline is empty.
typedef struct {
    baseline_entry *entries;
    size_t count;
    size_t capacity;
    case_record *records; // a list
    bool omits_text;      // `"text": false`: entries hold nothing from the cases or the answers
    jp_text extras;       // optional: members that people added at the top
    size_t *index;        // a hash table of positions plus one, with twice `capacity` slots
    jp_arena arena;
} baseline;

// A file that does not exist is a failure unless `may_be_missing`.
bool baseline_load(baseline *known, const char *path, bool may_be_missing, jp_buffer *problem);
// One file's bytes, which are not needed afterwards.
bool baseline_load_memory(baseline *known, const char *name, jp_text bytes, jp_buffer *problem);
void baseline_free(baseline *known);

// The entry, or NULL. `subject` is NULL for the entries that name none. Adding moves entries.
baseline_entry *baseline_find(const baseline *known, const char *subject, const char *key);
// Copies the entry, in place of any with the same subject and key. False if memory runs out.
bool baseline_add(baseline *known, const baseline_entry *entry);

// Appends the file's text: sorted, one entry a line.
void baseline_write(const baseline *known, jp_buffer *out);
// Writes the file atomically.
bool baseline_save(const baseline *known, const char *path, jp_buffer *problem);

#endif
