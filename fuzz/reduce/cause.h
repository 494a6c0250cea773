// Names the cause of a reduced case, so that cases with one cause make one finding.
#ifndef FUZZ_CAUSE_H
#define FUZZ_CAUSE_H

#include "fuzz/reduce/operations.h"
#include "fuzz/reduce/reduce.h"

#define FUZZ_KEY_SIZE 200

// Baselines hold keys, so no release changes one. A later scheme may only add parts, each after
// "; ". What stands before the first is the key in scheme 1, that of release 1.0.0.
#define FUZZ_KEY_SCHEME 2

static inline jp_text fuzz_first_scheme_key(const char *key) {
    return (jp_text){key, strcspn(key, ";")};
}

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): its members are grouped by meaning.
typedef struct {
    // It depends on the reduced case and its symptom alone, so every seed and shard agrees on it.
    char key[FUZZ_KEY_SIZE];
    const char *kind; // its row in causes.c
    jp_rule rule;     // the decided rule that the subject breaks

    const char *operations[FUZZ_MOST_OPERATIONS]; // their names, and NULL after the last
    const char *first_class;                      // of the first of them
    // It takes several operations and an open point. So the subject may just have taken the other
    // side, and met a fault on values that the reference never saw.
    bool is_indirect;
    bool is_error_due;
    size_t error_position; // in malformed text; otherwise 0

    // What a case must have if this is to explain its failure.
    jp_rule_set rules;
    unsigned oddities;
    char bracket, stray;
    const char *mistake;
    jmespath_error_kind error; // or JMESPATH_OK for any answer
    fuzz_symptom symptom;
} fuzz_cause;

fuzz_cause fuzz_cause_of(const fuzz_candidate *reduced);

// Whether the case has all that the cause needs, oddities aside, which take longer to look for.
bool fuzz_cause_fits(const fuzz_cause *cause, const fuzz_profile *profile);

// Whether `indirect` is most likely `direct` again.
bool fuzz_cause_underlies(const fuzz_cause *direct, const fuzz_cause *indirect);

// Appends the names of the functions and operators in a candidate's `also`, with commas between.
void fuzz_add_also(jp_buffer *out, const fuzz_set *also);
// The reverse.
fuzz_set fuzz_read_also(jp_text names);

#endif
