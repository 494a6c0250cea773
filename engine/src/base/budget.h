// Every limit of the engine. Input past one gets the error `limit`; docs/library.md lists them.
#ifndef JP_BUDGET_H
#define JP_BUDGET_H

#include <stddef.h>
#include <stdint.h>

// Arrays and objects inside one another, in a document, a literal or a result.
#define JP_MAX_VALUE_DEPTH 1024
#define JP_VALUE_TOO_DEEP "arrays and objects are nested more than 1024 deep"
// Operators, brackets and projections inside one another. A chain is one level however long.
#define JP_MAX_EXPRESSION_DEPTH 2048
#define JP_EXPRESSION_TOO_DEEP "the expression is nested more than 2048 deep"
#define JP_NUMBER_TOO_LARGE "this number is too large for a double"
// Bytes in an expression or a string; elements in an array; members in an object.
#define JP_MAX_LENGTH UINT32_MAX

// What one search may spend. Memory bounds the values it makes and, apart, its result as text.
typedef struct {
    uint64_t steps; // a step is a node evaluated, an element visited or a few bytes scanned
    size_t memory;
} jp_budget;

#define JP_BASE_STEPS 100000000
#define JP_STEPS_PER_DOCUMENT_BYTE 64
#define JP_BASE_MEMORY ((size_t)256 << 20)
#define JP_MEMORY_PER_DOCUMENT_BYTE 16

// The budget grows with the document, so that only an explosion exhausts it.
static inline jp_budget jp_budget_for(size_t document_bytes) {
    size_t most = (SIZE_MAX / 4 - JP_BASE_MEMORY) / JP_MEMORY_PER_DOCUMENT_BYTE;
    size_t bytes = document_bytes < most ? document_bytes : most;
    return (jp_budget){JP_BASE_STEPS + (uint64_t)bytes * JP_STEPS_PER_DOCUMENT_BYTE,
                       JP_BASE_MEMORY + bytes * JP_MEMORY_PER_DOCUMENT_BYTE};
}

#endif
