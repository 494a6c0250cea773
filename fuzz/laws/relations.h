// How the answers of a law's cases must relate. Truth, equality, order and slicing are written anew
// here, so that a fault in the engine's cannot hide itself.
#ifndef FUZZ_LAW_RELATIONS_H
#define FUZZ_LAW_RELATIONS_H

#include "fuzz/laws/laws.h"

typedef struct {
    unsigned errors; // as in a jp_claim
    jp_value value;  // JP_FAILED for an error
} law_answer;

// The answers after the guard's, in the order of the law's cases.
typedef struct law_evidence {
    const law_instance *instance;
    const law_answer *answers;
    size_t count;
} law_evidence;

// An array of only numbers or only strings.
bool law_is_sortable(jp_value list);

extern const law_relation law_same_answer;
extern const law_relation law_same_result;
extern const law_relation law_ternary;
extern const law_relation law_or;
extern const law_relation law_and;
extern const law_relation law_not;
extern const law_relation law_equality;
extern const law_relation law_ordering;
extern const law_relation law_partition;
extern const law_relation law_index;
extern const law_relation law_slice;
extern const law_relation law_flatten;
extern const law_relation law_sorted;
extern const law_relation law_contains;

#endif
