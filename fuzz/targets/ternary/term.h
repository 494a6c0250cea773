// The ternary target's own idea of an expression. Choosing, printing and evaluating a term share
// nothing with the engine but its arenas and buffers, so that they can contradict it.
#ifndef FUZZ_TERM_H
#define FUZZ_TERM_H

#include "engine/src/base/buffer.h"
#include "engine/src/syntax/tree.h"
#include "jmespath.h"

typedef enum {
    // No parts.
    TERM_FIELD,    // `name`
    TERM_NUMBER,   // `number`, which tells one branch from another
    TERM_CURRENT,  // @
    TERM_VARIABLE, // `name`
    TERM_ABS,      // abs(@), an error on most values, which shows what was evaluated
    // One part.
    TERM_NOT,
    TERM_MEMBER, // 0.name
    TERM_INDEX,  // 0[number]
    TERM_SLICE,  // 0[slice]
    // Two parts.
    TERM_FILTER,  // 0[?1]
    TERM_LIST,    // [0, 1]
    TERM_HASH,    // {t: 0, f: 1}
    TERM_LET,     // let $name = 0 in 1
    TERM_COMPARE, // 0 name 1
    TERM_AND,
    TERM_OR,
    TERM_PIPE,
    // Three parts.
    TERM_TERNARY
} term_form;

// A part may be shared by many terms.
typedef struct term {
    term_form form;
    const struct term *parts[3];
    const char *name;
    int number;
    jp_slice slice;
    size_t nesting; // levels inside one another, where a chain is one level
    size_t height;  // the same, where each link of a chain is one
} term;

static inline size_t term_part_count(term_form form) {
    return form == TERM_TERNARY ? 3 : form >= TERM_FILTER ? 2 : form >= TERM_NOT ? 1 : 0;
}

static inline bool term_is_step(term_form form) {
    return form >= TERM_MEMBER && form <= TERM_FILTER;
}

static inline bool term_projects(term_form form) {
    return form == TERM_SLICE || form == TERM_FILTER;
}

// Any bytes give a term.
const term *term_choose(jp_arena *arena, jp_text bytes);

typedef enum {
    TERM_TIGHT,        // the fewest parentheses, and no space that can be left out
    TERM_SPACED,       // the fewest parentheses
    TERM_PARENTHESISED // around every operand that has parts
} term_style;

void term_print(jp_buffer *out, const term *root, term_style style);

// Whether the parser's tree is this very term.
bool term_matches(const term *expected, const jp_node *node);

// Appends the one document that terms are evaluated on.
void term_add_document(jp_buffer *out);

// Appends the result as compact JSON, or gives the error. `limit` means that the model gave up.
jmespath_error_kind term_evaluate(jp_arena *arena, const term *root, jp_buffer *out);

#endif
