// What a query asks of each place in its document, and making a document from that.
#ifndef FUZZ_NEEDS_H
#define FUZZ_NEEDS_H

#include "engine/src/syntax/tree.h"
#include "fuzz/generate/values.h"

typedef enum {
    CLUE_TRUTHY,
    CLUE_EQUAL,
    CLUE_BELOW,
    CLUE_ABOVE,
    CLUE_PREFIX,
    CLUE_INFIX,
    CLUE_SUFFIX
} clue_kind;

// A test that the query puts to a value.
typedef struct clue {
    clue_kind kind;
    jp_value value;
    bool is_wanted; // passing it helps the condition around it to hold
    bool of_length;
    struct clue *next;
} clue;

typedef struct need need;

typedef struct member {
    jp_text name;
    need *value;
    struct member *next;
} member;

// How a value that the query makes stands to the need `of`.
typedef enum {
    IN_DOCUMENT,
    BUILT, // an array whose length follows that one's, an object or a literal
    LENGTH_OF,
    TYPE_OF,
    KEY_OF,
    PIECE_OF,
    DERIVED_FROM,
    ONE_OF // `parts`
} need_origin;

// NULL stands for a value of which nothing is asked or known.
struct need {
    need_origin origin;
    need *of;
    need **parts;
    size_t part_count;
    const jp_value *literal;

    unsigned types;        // those that meet every demand
    unsigned rival_types;  // demanded too, by another branch
    unsigned likely_types; // going by what it is compared with
    member *members;
    size_t member_count;
    need *any_member, *element;
    need *counterpart; // it is compared with that
    clue *clues;
    size_t clue_count;
    uint32_t least_length;
    bool is_count, is_numeral, is_pair;

    // While a document is made.
    uint32_t round;
    jp_type type;
    jp_value last;
};

// If memory runs out, it knows less.
need *needs_of(const jp_node *root, jp_arena *arena);

// Document `round`, from 1. Early ones are small and whole. `sample` is JP_FAILED if there is none,
// and so is the result if memory runs out.
jp_value document_for(need *root, jp_value sample, uint32_t round, jp_arena *arena);

#endif
