// What a subject answered to one case, and the readers that make it from the subject's bytes.
// The readers are pure functions: they accept any bytes and touch no process.
#ifndef JPCHECK_REPLY_H
#define JPCHECK_REPLY_H

#include "engine/src/conformance/permitted.h"

typedef enum {
    REPLY_RESULT,  // `text` is valid JSON on one line, each token spelled as the subject did
    REPLY_ERROR,   // a clean error; `text` is its message
    REPLY_CRASH,   // in these four, `text` says what happened
    REPLY_INVALID, // output that is not JSON or breaks the protocol
    REPLY_TIMEOUT,
    REPLY_SKIPPED // the case could not be put to this subject
} reply_kind;

typedef enum {
    REPLY_PLAIN,
    REPLY_UNHEARD_KIND,  // an error whose kind is none of the protocol's
    REPLY_SILENT,        // invalid: a program succeeded and printed nothing
    REPLY_OVERFLOW,      // invalid: more output than reply_output_limit
    REPLY_DIED,          // a crash that ended an adapter
    REPLY_CAUGHT,        // a crash that an adapter caught and reported
    REPLY_OUT_OF_MEMORY, // a crash: the subject was ended at its cap
    // Why a case was skipped.
    REPLY_NOT_UTF8,
    REPLY_HOLDS_NUL,
    REPLY_ARGUMENT_TOO_LONG,
    REPLY_GIVEN_UP,
    REPLY_UNREPRESENTABLE // the adapter says that its host cannot hold the document
} reply_detail;

// Except in a result, `text` is any bytes that the subject chose: make it safe before showing it.
typedef struct {
    reply_kind kind;
    jmespath_error_kind error; // for REPLY_ERROR; JMESPATH_OK where it names no one kind
    jp_text text;
    reply_detail detail;
} subject_reply;

// Messages are cut to this many bytes.
#define REPLY_MAX_MESSAGE 2000

// The most that a subject may write for one case. It grows with the case, by enough for a result
// that is indented or escaped.
#define REPLY_BASE_OUTPUT ((size_t)16 << 20)
#define REPLY_OUTPUT_PER_BYTE 8

static inline size_t reply_output_limit(size_t case_bytes) {
    return REPLY_BASE_OUTPUT + REPLY_OUTPUT_PER_BYTE * case_bytes;
}

// A static sentence.
const char *reply_skip_reason(reply_detail detail);

// Appends one line that is safe for a terminal: the result, `error KIND`, `crash: …` and so on.
void reply_describe(jp_buffer *out, const subject_reply *reply);

// What an adapter may offer beside a plain search (docs/protocol.md).
typedef enum {
    ABILITY_NONE,
    ABILITY_REUSE,
    ABILITY_INSPECT,
    ABILITY_OVERWRITE,
    ABILITY_THREADS,
    ABILITY_COUNT
} subject_ability;

#define ABILITY_BIT(ability) (1U << (ability))

// As on the wire; NULL for none.
const char *ability_name(subject_ability ability);

// The first line of an adapter. The texts are empty where the greeting leaves them out.
typedef struct {
    jp_text name;
    jp_text version;
    jp_specs edition;   // JP_IN_BOTH where it names none
    unsigned abilities; // a set of ABILITY_BIT
} subject_greeting;

// The readers take a line from envelope_trim_line; what they give borrows from it and from `arena`.
// These two return NULL, or a static sentence that says how the line breaks the protocol.
const char *reply_read_greeting(jp_text line, jp_arena *arena, subject_greeting *greeting);
// `reply` is always filled in: a line that breaks the protocol gives REPLY_INVALID.
const char *reply_read_line(jp_text line, uint64_t id, jp_arena *arena, subject_reply *reply);

// Whether the line starts as a reply to `id` does, whatever follows.
bool reply_is_addressed_to(jp_text line, uint64_t id);

// How a program that was started for one case ended.
typedef struct {
    int status;
    int signal; // 0 if it exited
    jp_text output;
    jp_text errors; // its standard error
} program_outcome;

void reply_read_outcome(const program_outcome *outcome, jp_text expression, jp_text given,
                        jp_arena *arena, subject_reply *reply);

// The one kind of error that a program's words name, or JMESPATH_OK.
jmespath_error_kind reply_kind_in_words(jp_text message);

// Makes a reply whose text is a copy of the buffer's, and frees the buffer.
void reply_set(subject_reply *reply, reply_kind kind, jp_buffer *text, jp_arena *arena);
// Appends how a process ended: "exit status 3" or "signal 11 (Segmentation fault)".
void reply_add_ending(jp_buffer *out, int status, int signal);
// Appends text without the white space around it, and without its middle if it is too long.
void reply_add_message(jp_buffer *out, jp_text message);

#endif
