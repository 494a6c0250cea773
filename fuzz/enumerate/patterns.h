// A class is a list of patterns, and a pattern is text with holes for members of earlier classes.
// So a class is a sum of products, whose members can be counted and written from their numbers.
#ifndef FUZZ_PATTERNS_H
#define FUZZ_PATTERNS_H

#include "engine/src/base/buffer.h"
#include "fuzz/generate/generate.h"

#define MOST_HOLES 8

// A member has a text for the expression, and one for the document that suits it.
typedef enum {
    SIDE_EXPRESSION,
    SIDE_GIVEN,
    SIDE_COUNT
} case_side;

typedef enum {
    PIECE_TEXT,
    PIECE_HOLE,       // <name>
    PIECE_OTHER_SIDE, // <~name>
    PIECE_REST,       // <...> or <...17>: what follows the hole that this pattern fills
    PIECE_REST_ENDS,  // <.>
    PIECE_RISING,     // <#>
    PIECE_FALLING,    // <#falling>
    PIECE_MIXED,      // <#mixed>
    PIECE_TIED        // <#tied>
} pattern_piece_kind;

typedef struct {
    pattern_piece_kind kind;
    uint32_t number; // which hole, or how many times the rest is written
    jp_text text;
} pattern_piece;

typedef struct {
    const pattern_piece *first, *end;
    bool takes_rest;
} pattern_side;

typedef struct case_class case_class;

typedef struct {
    pattern_side sides[SIDE_COUNT];
    const case_class *holes[MOST_HOLES];
    size_t hole_count;
    uint64_t count;
    uint64_t start; // the number of its first member, in its class
} case_pattern;

struct case_class {
    jp_text name;
    uint64_t count;
    case_pattern *patterns;
    size_t pattern_count;
    // In place of patterns, for a class that is made by code.
    void (*write)(const void *about, uint64_t number, case_side side, jp_buffer *out);
    const void *about;
    bool is_used; // so its count may not change any more
    case_class *earlier;
};

// A member of each hole's class.
typedef struct {
    uint64_t members[MOST_HOLES];
} hole_filling;

// Every filling has one number. All holes change from each to the next, so the first few already
// hold every member of the first class and many of the others.
hole_filling fuzz_filling(const case_pattern *pattern, uint64_t number);
// Fewer fillings, among which any two holes have every pair of members.
uint64_t fuzz_pairwise_count(const case_pattern *pattern);
hole_filling fuzz_pairwise_filling(const case_pattern *pattern, uint64_t number);

// A step by which to go round `count` numbers, meeting each once and any first few far apart.
uint64_t fuzz_stride(uint64_t count);

void fuzz_write_pattern(const case_pattern *pattern, const hole_filling *filling, case_side side,
                        jp_buffer *out);
void fuzz_write_member(const case_class *class, uint64_t number, case_side side, jp_buffer *out);
void fuzz_write_number(jp_buffer *out, int64_t number);

#endif
