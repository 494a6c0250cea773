// What can be said of a query from its text: errors, likely mistakes with their mends, and what it
// needs (docs/queries.md). The program ends if memory runs out.
#ifndef HARNESS_ADVICE_H
#define HARNESS_ADVICE_H

#include "engine/src/library/compile.h"

// A query gets no more than this, but for its first error.
#define ADVICE_MOST 20

typedef enum {
    ADVICE_ERROR,
    ADVICE_WARNING,
    ADVICE_NOTE,
    ADVICE_LEVELS
} advice_level;

typedef struct advice {
    advice_level level;
    jmespath_error_kind kind; // of an error
    size_t position;          // bytes into the query
    const char *message;      // one line that is safe for a terminal, as is the next
    const char *hint;         // or NULL
    jp_text mended;           // the whole query as it was most likely meant, or empty
    struct advice *next;      // in the order of the text
} advice;

typedef struct {
    advice *first;
    size_t counts[ADVICE_LEVELS];
    bool calls_added_function;
    uint32_t features; // those that it needs beyond the classic edition's
} advice_list;

// A document that the queries are meant for. It settles what is a key and what is not.
typedef struct {
    jp_text json; // on one line
    jp_value root;
    jp_value keys; // an object with every key that it has at any depth
} advice_sample;

// `json` must be valid. The sample borrows from it and from the arena.
advice_sample advice_sample_of(jp_text json, jp_arena *arena);

typedef struct {
    jp_edition edition;
    const advice_sample *sample; // or NULL
    const char *functions;       // those that a library adds, between commas: ",a,b,"; or NULL
} advice_setting;

// The list lives in `arena`.
advice_list advise(jp_text query, advice_setting setting, jp_arena *arena);

// Adds a message to the list, unless that is full. NULL then, or if it repeats a warning's place.
advice *advice_add(advice_list *list, jp_arena *arena, advice_level level, size_t position,
                   const char *format, ...) __attribute__((format(printf, 5, 6)));

// "error", "warning" or "note".
const char *advice_level_name(advice_level level);
// Appends a line for the hint and one for the mend, where it has them.
void advice_add_remedy(jp_buffer *out, const advice *item);

// Appends a line for each projection, which says how far it reaches.
void advice_add_reaches(jp_buffer *out, const jp_program *program);

// Other ways to write the query, which may or may not mean the same: test them before use.
#define ADVICE_MOST_REWRITES 48
size_t advice_rewrites(jp_text query, jp_arena *arena, jp_text rewrites[ADVICE_MOST_REWRITES]);
// The query with a raw string for each legacy literal.
jp_text advice_without_legacy_literals(jp_text query, jp_arena *arena);

#endif
