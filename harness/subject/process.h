// Child processes on three pipes, and the event loop that serves them.
//
// The loop only moves bytes and notes exits. Whoever owns a process looks at its fields after each
// turn, so there are no callbacks to reason about.
#ifndef JPCHECK_PROCESS_H
#define JPCHECK_PROCESS_H

#include "engine/src/base/buffer.h"
#include "harness/subject/guard.h"
#include "harness/subject/meter.h"

#include <uv.h>

// Of a process's standard error, at least this much of the start and of the end is kept.
#define PROCESS_KEPT_ERRORS ((size_t)16 << 10)

typedef struct process process;

typedef struct process_loop {
    uv_loop_t loop;
    uv_timer_t alarm;
    uv_signal_t child_signal;
    bool child_signalled;
    guard guard;
    process *processes;
    // For time-outs, in nanoseconds. It nearly stands still while the loop is not turning, since a
    // process may then be waiting for us.
    uint64_t clock;
    uint64_t last_turn; // by uv_hrtime
} process_loop;

typedef struct {
    uv_poll_t poll;
    int fd; // -1 once closed
    bool has_poll;
} process_pipe;

struct process {
    jp_buffer input;  // add to it, then call process_send
    jp_buffer output; // take from it with process_consume
    jp_buffer errors;
    size_t output_limit; // reading pauses while `output` is longer
    bool has_exited;     // and what it wrote before has been read
    int status;
    int signal;   // 0 if it exited by itself
    meter use;    // as of its owner's last meter_read
    size_t moved; // bytes that have passed through its standard input and output

    // The rest is private.
    process_loop *loop;
    process *next;
    pid_t pid;
    process_pipe pipes[3];
    size_t input_sent;
    bool input_is_complete;
    bool output_is_paused;
    int open_handles;
};

// Only one loop may be open. Until it is closed, SIGINT, SIGTERM and SIGHUP are caught. Returns 0
// or an errno.
int process_loop_open(process_loop *loop);
// End every process first.
void process_loop_close(process_loop *loop);
// Serves the pipes once, waiting for something to happen for at most about `milliseconds`.
void process_loop_turn(process_loop *loop, unsigned milliseconds);
// The signal that was caught, or 0.
int process_interruption(void);

// The cores that this process may use.
unsigned process_core_count(void);

// Starts `words` in a process group of its own. `is_long_lived` asks for roomy pipes. On failure it
// gives NULL and sets errno.
process *process_start(process_loop *loop, char *const *words, bool is_long_lived);
// The same in another environment than ours, unless that is NULL.
process *process_start_in(process_loop *loop, char *const *words, char *const *environment,
                          bool is_long_lived);
// Writes as much of `input` as the pipe takes now, and the rest as the loop turns.
void process_send(process *self);
// The same, and closes the pipe afterwards.
void process_send_last(process *self);
void process_consume(process *self, size_t bytes);
// Whether its standard output and standard error have both ended.
bool process_has_hung_up(const process *self);
// Kills its whole group and frees it. Accepts NULL.
void process_end(process *self);

#define NANOSECONDS_PER_MS UINT64_C(1000000)

#endif
