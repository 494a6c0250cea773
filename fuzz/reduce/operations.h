// The operations that are left in a reduced expression. Reduction has put a plain value for every
// operand that it could, so each of them is needed to show the fault.
#ifndef FUZZ_OPERATIONS_H
#define FUZZ_OPERATIONS_H

#include "fuzz/reduce/profile.h"

#define FUZZ_MOST_OPERATIONS 8

typedef struct {
    // In the order of evaluation. Left out are leaves, and what merely makes a difference visible:
    // `type(@)`, and plain steps after the last projection.
    const jp_node *operations[FUZZ_MOST_OPERATIONS];
    size_t count;
    size_t raiser;        // the one that raises the reference's error, or SIZE_MAX
    bool orders_strings;  // it is `max`, `min` or `sort`, of two strings or more
    bool has_long_reach;  // a projection covers two steps or more
    jp_node_kind crossed; // LET or REFERENCE, if a variable is used inside one that did not bind it
} fuzz_operations;

// The profile has a program.
fuzz_operations fuzz_operations_of(const fuzz_profile *profile);

static inline bool fuzz_takes_anything(const jp_function *function) {
    return function && (function->parameters[0].types == JP_ANY_JSON ||
                        function->parameters[1].types == JP_ANY_JSON);
}

// Of the functions that libraries tend to write as one with this, the first by name.
const jp_function *fuzz_eldest_sibling(const jp_function *function);

// A function's name, an operator's symbol or a word.
const char *fuzz_operation_name(const jp_node *node);
// The same, but one word for all calls, one for all projections and one for all operators but `|`.
const char *fuzz_operation_class(const jp_node *node);

#endif
