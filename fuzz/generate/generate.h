// Makes documents, and expressions that fit them.
//
// Everything is made in the generator's arena and may share parts of the values passed in. When
// the arena is exhausted a value is JP_FAILED, a node is NULL and a text has NULL bytes.
#ifndef FUZZ_GENERATE_H
#define FUZZ_GENERATE_H

#include "engine/src/functions/functions.h"
#include "engine/src/library/compile.h"
#include "engine/src/syntax/tree.h"
#include "fuzz/generate/random.h"
#include "jmespath.h"

#define FUZZ_NO_FOCUS JP_FEATURE_COUNT
#define FUZZ_USUAL_BIAS 16

// The forms that an expression is built from. Function i is the form FUZZ_FORM_CALL + i.
typedef enum {
    FUZZ_FORM_LEAF,
    FUZZ_FORM_PATH,
    FUZZ_FORM_PROJECTION,
    FUZZ_FORM_SLICE,
    FUZZ_FORM_FILTER,
    FUZZ_FORM_LIST,
    FUZZ_FORM_HASH,
    FUZZ_FORM_PIPE,
    FUZZ_FORM_OR,
    FUZZ_FORM_AND,
    FUZZ_FORM_NOT,
    FUZZ_FORM_EQUALITY,
    FUZZ_FORM_ORDERING,
    FUZZ_FORM_TERNARY,
    FUZZ_FORM_ARITHMETIC,
    FUZZ_FORM_SIGN,
    FUZZ_FORM_LET,
    FUZZ_FORM_UNKNOWN_CALL,
    FUZZ_FORM_CALL,
    FUZZ_FORM_COUNT = FUZZ_FORM_CALL + JP_FUNCTION_COUNT
} fuzz_form;

// A set of forms, or of functions and operators. It grows with the language.
typedef struct {
    uint64_t words[((int)FUZZ_FORM_COUNT + JP_OP_COUNT + 63) / 64];
} fuzz_set;

static inline void fuzz_set_add(fuzz_set *set, size_t member) {
    set->words[member / 64] |= (uint64_t)1 << (member % 64);
}

static inline bool fuzz_set_has(const fuzz_set *set, size_t member) {
    return (set->words[member / 64] >> (member % 64)) & 1;
}

static inline void fuzz_set_join(fuzz_set *set, const fuzz_set *other) {
    for (size_t i = 0; i < FUZZ_COUNT(set->words); i++)
        set->words[i] |= other->words[i];
}

static inline bool fuzz_set_is_empty(const fuzz_set *set) {
    return memcmp(set, &(fuzz_set){0}, sizeof *set) == 0;
}

typedef struct {
    const jp_value *values;
    size_t count;
} fuzz_shelf;

// Values to draw from, beside those that the generator makes up. No shelf is empty.
typedef struct {
    fuzz_shelf numbers, strings, numerals, number_arrays, string_arrays;
} fuzz_stock;

// Start from fuzz_generator_for, then change what you like.
typedef struct {
    fuzz_random *random;
    jp_arena *arena;
    jp_edition edition;
    uint32_t features; // the syntax and functions that may be used; a set of JP_FEATURE_BIT
    jp_feature focus;  // what to stress, or FUZZ_NO_FOCUS
    unsigned awkward;  // percent of names and values that are boundaries, astral, and the like
    unsigned mistakes; // percent of operands and calls with a wrong type, arity or name

    const fuzz_stock *stock; // or NULL
    const uint8_t *bias;     // NULL, or for each form its likelihood in sixteenths of the usual
    fuzz_set forms_used;     // gains each form that is used
    unsigned family;         // which kind of characters awkward strings share; 0 to have one chosen
} fuzz_generator;

// All the features of the edition, no focus, and a moderate share of awkwardness and mistakes.
fuzz_generator fuzz_generator_for(fuzz_random *random, jp_arena *arena, jp_edition edition);

// Mostly an object of a few members with short names, nested up to three deep.
jp_value fuzz_document(fuzz_generator *generator);
// A value of one of `types` (a set of JP_TYPE_BIT), with containers nested at most `depth` deep.
jp_value fuzz_value(fuzz_generator *generator, unsigned types, unsigned depth);
// A key or identifier; it may need quotes.
jp_text fuzz_name(fuzz_generator *generator);

// A tree with operators nested at most `depth` deep that mostly reaches real values when it is
// evaluated on `current`. It always prints (jp_print) to text that parses. It uses no variable
// that it does not bind, unless by way of a mistake.
jp_node *fuzz_tree(fuzz_generator *generator, jp_value current, unsigned depth);

// The expression with a token dropped, doubled, swapped, replaced or damaged. It may still parse.
jp_text fuzz_near_miss(fuzz_generator *generator, jp_text expression);

typedef struct {
    jp_text expression;
    jp_text given; // JSON on one line
} fuzz_case;

// A whole case as a campaign sends it: of any size, now and then with odd spacing, and, unless
// `mistakes` is 0, now and then a near miss. False if the arena is exhausted.
bool fuzz_make_case(fuzz_generator *generator, fuzz_case *made);

#endif
