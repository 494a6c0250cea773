// The inside of a subject: its queue of cases, and the driver that answers them.
#ifndef JPCHECK_DRIVER_H
#define JPCHECK_DRIVER_H

#include "harness/impl/manifest.h"
#include "harness/subject/process.h"
#include "harness/subject/subject.h"

#include <limits.h>

#define DEFAULT_TIMEOUT_MS 5000
// Start-up gets this many time-outs, and at least this long.
#define START_TIMEOUTS 6
#define LEAST_START_MS 10000

// One case, from submission until its reply is taken.
typedef struct {
    jp_buffer bytes; // the case as its driver needs it, and later the reply's text
    size_t size;     // of the case
    size_t expression_length;
    uint64_t id; // in an adapter's request
    bool is_answered;
    subject_reply reply;
} slot;

typedef struct {
    // Starts the subject. It is ready when `is_ready` or `failure` is set, perhaps some turns
    // later.
    void (*open)(subject *self);
    // Stores a case in its slot, or answers it at once.
    void (*take)(subject *self, uint64_t number, subject_case question);
    // Acts on what its processes have done since the last turn of the loop.
    void (*advance)(subject *self);
    // Ends its processes. Cases that they had not answered are asked again.
    void (*stop)(subject *self);
} subject_driver;

extern const subject_driver reference_driver, adapter_driver, exe_driver;

typedef struct {
    process *process;
    bool has_greeted;
    uint64_t last_id;
    size_t scanned;         // bytes of its output that hold no line end
    uint64_t since;         // the clock at its start, or at its last sign of progress
    uint64_t metered_since; // `since`, when the meter was last restarted
    uint64_t replies;       // from this process
    uint64_t suspects_end;  // cases before this one are sent singly
    bool is_seeking_blame;  // none of those suspects has repeated the trouble yet
    size_t window;          // the most cases in flight
    unsigned failed_starts; // in a row
    unsigned mute_timeouts; // before its first reply ever
    bool has_ever_replied;
    uint64_t unexplained; // deaths and stray lines that no case repeated
    jp_buffer trouble;    // the last death or stray line
    jp_buffer unexplained_trouble;
} adapter_state;

typedef struct {
    process *process;
    uint64_t number;
    uint64_t started;
    uint64_t quiet_since; // once it has exited: the clock when `said` last changed
    size_t said;
} exe_job;

typedef struct {
    exe_job jobs[SUBJECT_MAX_JOBS];
    size_t job_count;
    char **arguments; // the command, with room for "--" and an expression
    size_t word_count;
    bool wants_dashes;
} exe_state;

struct subject {
    subject_info info;
    const subject_driver *driver;
    subject_set *set;
    char *const *words;
    const char *revision; // of a working copy, to follow the version in its greeting; else NULL
    char *const *environment;
    unsigned timeout_ms;
    size_t memory_cap; // 0 for none
    uint64_t last_spent;
    subject_ability ability;
    jp_specs own_edition; // JP_IN_BOTH where it names none
    bool is_ready;
    const char *failure;

    // Cases are numbered from 0, and lie in a ring whose size is a power of two.
    slot *slots;
    size_t capacity;
    uint64_t taken;     // the oldest whose reply has not been taken
    uint64_t answered;  // the oldest that has no reply
    uint64_t sent;      // the oldest that no process has been given
    uint64_t submitted; // the next
    size_t pending_bytes;
    size_t depth;   // how many pending cases keep it busy
    jp_buffer lent; // the text of the reply that was taken last

    adapter_state adapter;
    exe_state exe;
};

struct subject_set {
    process_loop loop;
    subject **subjects;
    size_t count;
    size_t clone_count;  // they stand last
    size_t first_served; // subjects take turns at the free jobs
    size_t jobs;
    size_t running_jobs;
    manifest_list manifests;
    jp_arena arena;   // lasts as long as the set
    jp_arena scratch; // for one reply
};

static inline slot *slot_of(const subject *self, uint64_t number) {
    return &self->slots[number & (self->capacity - 1)];
}

// Copies the reply into the case's slot. It may borrow from the set's scratch, which is then reset.
void subject_answer(subject *self, uint64_t number, const subject_reply *reply);
// Answers with a reply made of `text`, which is freed.
void subject_answer_with(subject *self, uint64_t number, reply_kind kind, reply_detail detail,
                         jp_buffer *text);
void subject_skip(subject *self, uint64_t number, reply_detail why);
// Stops the subject for good and skips its cases. `why` is freed.
void subject_give_up(subject *self, jp_buffer *why);

// Turns the loop once and lets every subject act.
void set_turn(subject_set *set, unsigned milliseconds);
// A copy that lasts as long as the set.
const char *set_keep(subject_set *set, jp_text text);

// Makes the subjects without starting them. NULL after saying why.
subject_set *set_prepare(const subject_options *options);

// Its name, or before it has one, a word of its command.
const char *subject_label(subject *self);

static inline bool has_waited(const subject *self, uint64_t since, uint64_t milliseconds) {
    return self->set->loop.clock - since > milliseconds * NANOSECONDS_PER_MS;
}

// For a process that has been at work on a case since then: whether it has had its time and
// `extra_ms` more. This also reads its meter.
bool is_overdue(const subject *self, process *child, uint64_t since, uint64_t extra_ms);
// Sets `last_spent` at the end of a case.
void note_time_spent(subject *self, process *child);

static inline bool is_over_cap(const subject *self, const process *child) {
    return self->memory_cap > 0 && child->use.resident > self->memory_cap;
}

static inline uint64_t start_allowance_ms(const subject *self) {
    uint64_t scaled = (uint64_t)self->timeout_ms * START_TIMEOUTS;
    return scaled > LEAST_START_MS ? scaled : LEAST_START_MS;
}

// Each appends words for a reply or a failure.
void describe_start_failure(jp_buffer *out, char *const *words, int error_number);
void describe_timeout(jp_buffer *out, const subject *self);
void describe_cap(jp_buffer *out, const subject *self);
void describe_overflow(jp_buffer *out, const process *flooder);

// Lets an idle adapter see the end of its input; true once there is nothing to wait for.
bool adapter_take_leave(subject *self);
// Warns of trouble that no case could be blamed for.
void adapter_report_unexplained(const subject *self);

#endif
