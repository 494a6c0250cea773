// The classes and the families of cases of one edition, and what adds to them.
#ifndef FUZZ_CATALOGUE_H
#define FUZZ_CATALOGUE_H

#include "fuzz/enumerate/patterns.h"

// Which cases of a family a campaign with no focus asks.
typedef struct {
    enum {
        COVER_ALL,
        COVER_PAIRS,
        COVER_SOME, // `most` of them, far apart
        COVER_FIRST // the first `most`
    } kind;
    uint64_t most;
} family_cover;

typedef struct {
    case_pattern pattern;
    family_cover cover;
    uint32_t features; // those that it is about; a set of JP_FEATURE_BIT
} case_family;

// Start from zeros and an edition. Everything lives in the arena. A failure sticks.
typedef struct {
    jp_edition edition;
    jp_arena arena;
    case_class *newest_class;
    case_family *families;
    size_t family_count;
    const char *problem; // the first, or NULL
    jp_text culprit;
} case_catalogue;

void fuzz_catalogue_fail(case_catalogue *catalogue, const char *problem, jp_text culprit);
// Memory in the catalogue's arena, or NULL.
void *fuzz_catalogue_allocate(case_catalogue *catalogue, size_t size);
// Moves the buffer's content into the catalogue's arena, and empties the buffer.
jp_text fuzz_catalogue_keep(case_catalogue *catalogue, jp_buffer *buffer);

// NULL if there is none.
case_class *fuzz_find_class(const case_catalogue *catalogue, jp_text name);
// The class of that name, which is made if need be. It borrows the name.
case_class *fuzz_open_class(case_catalogue *catalogue, jp_text name);

// These borrow their texts. `written` is a pattern as the files in classes/ have it.
void fuzz_add_pattern(case_catalogue *catalogue, case_class *class, jp_text written);
void fuzz_add_member(case_catalogue *catalogue, case_class *class, fuzz_case member);
// A family with no case, or about a feature that the edition lacks, is left out.
void fuzz_add_family(case_catalogue *catalogue, jp_text written, family_cover cover,
                     uint32_t features);

// read.c: adds what a file of classes/ says.
void fuzz_read_classes(case_catalogue *catalogue, jp_text file);

// signatures.c: adds the families that follow from each function's signature alone.
void fuzz_add_signature_families(case_catalogue *catalogue);
// Whether the function takes arguments of these kinds, such as "string count".
bool fuzz_function_takes(case_catalogue *catalogue, const jp_function *function, jp_text kinds);

// ternary.c: adds the families of trees, and the class `small-ternary`.
void fuzz_add_ternary_families(case_catalogue *catalogue);

// Takes what stands before the first `separator`, or else everything, off the front of `text`.
jp_text fuzz_take_until(jp_text *text, const char *separator);

#endif
