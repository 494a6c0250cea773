// Which of a campaign's cases failed, as a baseline keeps it (docs/fuzzing.md).
#ifndef HARNESS_GATE_CASE_RECORD_H
#define HARNESS_GATE_CASE_RECORD_H

#include "engine/src/values/json.h"

// Cases with later numbers are not recorded.
#define CASE_RECORD_MOST ((uint64_t)1 << 24)

// A byte for each number.
enum {
    MARK_PASSED,
    MARK_FAILED,
    MARK_BROKE_DOWN
};

typedef struct case_record {
    const char *subject; // optional, as in an entry
    const char *plan;    // in words: all but the seed that decides which case has which number
    uint64_t seed;
    uint64_t cases;   // as --cases gave it
    uint64_t version; // of the generator
    uint64_t numbers; // it speaks of the cases with numbers below this
    uint64_t failed;
    jp_value lines; // strings, each for a fixed range of numbers so that a change stays in its line
    struct case_record *next;
} case_record;

// Sets `numbers`, `failed` and `lines`. False if memory runs out.
bool case_record_set_marks(case_record *record, jp_text marks, jp_arena *arena);
// `marks` is zeroed and has a byte for each number, or is NULL. False if the lines are damaged.
bool case_record_get_marks(const case_record *record, char *marks);

// Copies what it keeps into the arena. Gives NULL, or a static phrase for what is wrong.
const char *case_record_read(case_record *record, jp_text json, jp_arena *arena);
void case_record_write(const case_record *record, jp_buffer *out);

#endif
