// What a subject answered to one case, and the readers that make it from the subject's bytes.
// The readers are pure functions: they accept any bytes and touch no process.
#ifndef JPCHECK_REPLY_H
#define JPCHECK_REPLY_H

#include "engine/src/answer.h"

typedef enum {
    REPLY_RESULT,  // `text` is valid JSON on one line, each token spelled as the subject did
    REPLY_ERROR,   // a clean error; `text` is its message
    REPLY_CRASH,   // in these four, `text` says what happened
    REPLY_INVALID, // output that is not JSON or breaks the protocol
    REPLY_TIMEOUT,
    REPLY_SKIPPED // the case could not be put to this subject
} reply_kind;

// Except in a result, `text` is any bytes that the subject chose: make it safe before showing it.
typedef struct {
    reply_kind kind;
    jmespath_error_kind error; // for REPLY_ERROR; JMESPATH_OK where it names no one kind
    jp_text text;
} subject_reply;

// Messages are cut to this many bytes.
#define REPLY_MAX_MESSAGE 2000

// Appends one line that is safe for a terminal: the result, `error KIND`, `crash: …` and so on.
void reply_describe(jp_buffer *out, const subject_reply *reply);

// The first line of an adapter. The texts are empty where the greeting leaves them out.
typedef struct {
    jp_text name;
    jp_text version;
    jp_editions edition; // JP_IN_BOTH where it names none
} subject_greeting;

// The readers take a line without its LF, and what they give borrows from it and from `arena`.
// These two return NULL, or a static sentence that says how the line breaks the protocol.
const char *reply_read_greeting(jp_text line, jp_arena *arena, subject_greeting *greeting);
// `reply` is always filled in: a line that breaks the protocol gives REPLY_INVALID.
const char *reply_read_line(jp_text line, uint64_t id, jp_arena *arena, subject_reply *reply);

// How a program that was started for one case ended.
typedef struct {
    int status;
    int signal; // 0 if it exited
    jp_text output;
    jp_text errors; // its standard error
} program_outcome;

void reply_read_outcome(const program_outcome *outcome, jp_text expression, jp_text given,
                        jp_arena *arena, subject_reply *reply);

#endif
