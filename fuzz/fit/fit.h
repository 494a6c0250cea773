// Documents that fit a query: they have the keys that it reads and the types that its functions
// take, and make each of its conditions both hold and fail. Their values are everyday ones, with
// ties, nulls and missing keys.
#ifndef FUZZ_FIT_H
#define FUZZ_FIT_H

#include "engine/src/library/answer.h"

#define FIT_MOST_DOCUMENTS 48
#define FIT_LARGEST_DOCUMENT 65536 // bytes, but for the sample
// Those of a query past this many are not counted, and so not aimed at.
#define FIT_MOST_CONDITIONS 64

typedef struct {
    jp_text query;
    jp_edition edition;
    jp_text sample_json; // empty, or a document to start from, on one line
    jp_value sample;
    bool is_hasty; // only `open_points` is wanted
} fit_order;

// It is the same on every machine and in every run.
typedef struct {
    jp_text *documents; // JSON, the sample first
    size_t count;
    bool gives_value;   // some document gives a result that is not null
    bool gives_content; // and one that is not empty either
    size_t conditions;  // of filters and ternaries
    size_t conditions_met_both_ways;
    jp_rule_set open_points; // by which some document has more than one right result
    bool slices_string;
} fitting;

// The documents live in `arena`. A query that does not parse gets none. False if memory runs out.
bool fit_documents(const fit_order *order, jp_arena *arena, fitting *fitted);

#endif
