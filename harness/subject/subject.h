// Subjects: the implementations under test, and how to put cases to them.
//
// One set may be open at a time, and everything happens on the caller's thread. Subjects work while
// the caller does, and every call below lets all of them make progress. Time that the caller spends
// elsewhere is never held against a subject. To stream:
//
//     while (work is left && !subjects_interrupted()) {
//         for (each subject) {
//             while (cases are left && subject_has_room(subject))
//                 subject_submit(subject, next case);
//             while (subject_poll(subject, &reply))
//                 judge the oldest case that was submitted to it;
//         }
//         subjects_wait(set, 100);
//     }
#ifndef JPCHECK_SUBJECT_H
#define JPCHECK_SUBJECT_H

#include "harness/subject/options.h"
#include "harness/subject/reply.h"

typedef struct subject subject;
typedef struct subject_set subject_set;

typedef enum {
    SUBJECT_REFERENCE,
    SUBJECT_ADAPTER,
    SUBJECT_EXE
} subject_kind;

// It lasts as long as the set. No string is NULL.
typedef struct {
    subject_kind kind;
    const char *name; // "reference", a manifest's, a greeting's or a program's; unique in the set
    const char *version;   // "" if unknown
    const char *rerun;     // quoted for a shell: "--impl NAME --spec classic"; "" for the reference
    const char *home_page; // "" if unknown
    const char *package;   // "" if unknown
    const char *language;  // "" if unknown
    jp_edition edition;    // the edition that it is judged by
    uint32_t unsupported;  // a set of JP_FEATURE_BIT
    bool any_error;        // any clean error is accepted where an error is due
    bool claims_community; // its manifest or greeting names that edition
    dialect dialect;
    const char *dialect_words; // from dialect_describe
    unsigned abilities;        // a set of ABILITY_BIT
} subject_info;

// Starts the subjects that the options name, or the reference if they name none, and waits for
// their greetings. On failure it says why on standard error and returns NULL: exit with 2.
subject_set *subjects_open(const subject_options *options);
// Ends every process. Accepts NULL.
void subjects_close(subject_set *set);

size_t subjects_count(const subject_set *set);
subject *subjects_at(const subject_set *set, size_t index);
const subject_info *subject_about(const subject *subject);
// --jobs, or the number of cores.
size_t subjects_jobs(const subject_set *set);

// Another instance of the subject, with its own queue, time-out and process, which starts with its
// first case. It is closed with the set, and subjects_count leaves it out.
subject *subject_clone(subject *original);

// The expression is UTF-8, and `given` is valid JSON on one line (see jp_json_minify).
typedef struct {
    jp_text expression;
    jp_text given;
} subject_case;

// Copies the case and never waits. Each case gets exactly one reply, in order: if a subject can no
// longer be started, its cases get REPLY_SKIPPED and subject_failure says why.
void subject_submit(subject *subject, subject_case question);
// Whether more cases would help to keep it busy. This is advice: subject_submit takes any number.
bool subject_has_room(const subject *subject);
// Cases submitted whose replies have not been taken.
size_t subject_pending(const subject *subject);

// Takes the oldest reply if it has come. Its text lasts until the next subject_poll or
// subject_next on this subject.
bool subject_poll(subject *subject, subject_reply *reply);
// The same, but waits for it. False if nothing is pending, or after an interruption.
bool subject_next(subject *subject, subject_reply *reply);
// Returns when some subject has a reply to take, when nothing is pending, on an interruption, or
// after `milliseconds`. With 0 it sends what was submitted, which is due before a long computation.
void subjects_wait(subject_set *set, unsigned milliseconds);

// Asks a batch and waits; the replies' texts are copied into `arena`. Cases that were submitted
// earlier stay pending, undisturbed. False after an interruption, with `replies` unset.
bool subject_ask(subject *subject, const subject_case *cases, size_t count, jp_arena *arena,
                 subject_reply *replies);

// The time that each case gets. A change holds at once, for pending cases too.
unsigned subject_timeout_ms(const subject *subject);
void subject_set_timeout_ms(subject *subject, unsigned milliseconds);

// Ends a process that holds more memory than this, and from now on counts only a case's own time
// (meter.h) against the time-out. The reference is bound by its own limits.
void subject_set_memory_cap(subject *subject, size_t bytes);
// False on a system that tells neither a process's memory nor its own time.
bool subject_can_be_capped(void);
// The own time of the last case, in nanoseconds. That case must have been the only one pending, and
// the subject must have a cap.
uint64_t subject_last_spent(const subject *subject);

// Asks for one of an adapter's abilities in the cases that are submitted from now on.
void subject_set_ability(subject *subject, subject_ability ability);
// For the processes that start from now on; NULL for ours. It is borrowed.
void subject_set_environment(subject *subject, char *const *environment);

// Ends an adapter's process, so that the next case meets a fresh one. Pending cases are asked
// again.
void subject_restart(subject *subject);

// Drops every pending case, as after a first failure. Their replies are never delivered.
void subject_cancel(subject *subject);

// Whether an adapter has died or written a stray line that no single case repeats, since the last
// call. If so it appends the last such trouble, and the warning at the end leaves it out.
bool subject_take_trouble(subject *subject, jp_buffer *out);

// NULL, or why the subject had to be given up. The run is then incomplete: say so and exit with 2.
const char *subject_failure(const subject *subject);

// The loop that the subject's processes run on, for a helper that is to be guarded like them
// (process.h). End the helper before closing the set.
struct process_loop *subject_loop(subject *subject);

// While a set is open, SIGINT, SIGTERM and SIGHUP are caught: calls stop waiting, and this gives
// the signal's number (else 0). Save your state, close the set, then call the function below. A
// second signal ends the program at once. Either way no subject's process is left.
int subjects_interrupted(void);
// Flushes standard output and dies by the caught signal, as a shell expects. Returns if none came.
void subjects_exit_if_interrupted(void);

#endif
