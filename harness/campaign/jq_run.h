// One run of the real jq over a batch of trials.
#ifndef HARNESS_ORACLE_JQ_RUN_H
#define HARNESS_ORACLE_JQ_RUN_H

#include "fuzz/oracle/oracle.h"
#include "harness/subject/process.h"
#include "harness/subject/subject.h"

// jq's compiler slows down on longer programs, and refuses much longer ones.
#define JQ_MOST_FILTERS 128
// A batch gets this long, and so many times the time-out of one case.
#define JQ_BASE_TIMEOUT_MS 3000
#define JQ_TIMEOUT_FACTOR 20

// A zeroed one is idle.
typedef struct {
    process *child;
    process_loop *loop;
    uint64_t started;
    uint64_t timeout_ms;
} jq_run;

// Each of these appends to `problem` if jq cannot do its part.

// It runs beside the subject's processes. Neighbours with one filter count once toward
// JQ_MOST_FILTERS.
void jq_start(jq_run *run, subject *target, const oracle_trial *trials, size_t count,
              jp_buffer *problem);
// Once jq has ended well, copies an answer for each trial into the arena and gives true.
bool jq_finish(jq_run *run, jp_text *answers, size_t count, jp_arena *arena, jp_buffer *problem);
void jq_stop(jq_run *run);

// Appends a shell command that gives jq's answer to one trial on standard input.
void jq_add_command(jp_buffer *out, const oracle_trial *trial);

#endif
