// The strict JSON reader and the writer (RFC 8259), which keep every string and number as it is.
#ifndef JP_JSON_H
#define JP_JSON_H

#include "engine/src/base/error.h"
#include "engine/src/catalogue/trace.h"
#include "engine/src/values/value.h"

// UTF-8 cannot hold a lone surrogate. Where the conformance layer has one kept, it is read as the
// private-use character that lies as far from this one as it does from U+D800.
#define JP_KEPT_SURROGATES 0xE800U

// Reads exactly one value, which borrows from `text`: keep that as long as the arena. On failure
// the error is invalid-json or limit, with a position in `text`; its message names a comment or a
// trailing comma as such. The last of two equal keys wins, and a lone surrogate escape reads as
// U+FFFD; `trace`, which may be NULL, hears of both.
bool jp_json_read(jp_arena *arena, jp_text text, jp_trace *trace, jp_value *value,
                  jmespath_error *error);

// Each appends to `out`, and is false if that failed or the value is nested past the limit.
bool jp_json_write(jp_buffer *out, jp_value value);
bool jp_json_write_indented(jp_buffer *out, jp_value value); // by two spaces
// A byte that is not UTF-8 is written as U+FFFD, so any text gives valid JSON.
bool jp_json_write_string(jp_buffer *out, jp_text text);

// The characters that encoders are known to escape, or to escape in different ways.
static inline bool jp_json_may_escape(uint32_t character) {
    return character < ' ' || character > '~' || strchr("\"\\/<>&'+=`", (int)character);
}

// Walking text that jp_json_read has accepted, to learn where each value stands and how it is
// spelled. `container` is the text of an array or object, and may have white space around it.
typedef struct {
    const char *next;
    const char *end;
    bool is_object;
} jp_json_walk;

jp_json_walk jp_json_walk_into(jp_text container);
// False after the last. `key` keeps its quotes and escapes, is empty in an array, and may be NULL.
bool jp_json_walk_next(jp_json_walk *walk, jp_text *key, jp_text *value);
// Appends accepted text without its white space: one line, with every token spelled as it was.
void jp_json_minify(jp_buffer *out, jp_text json);

#endif
