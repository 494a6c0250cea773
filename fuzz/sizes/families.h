// Cases with a size, whose answers are known by construction. The data is in families.txt.
#ifndef FUZZ_FAMILIES_H
#define FUZZ_FAMILIES_H

#include "engine/src/conformance/permitted.h"

#define FAMILY_NAME_SIZE 32

// What grows. Families that break alike in the same part most likely share a cause.
typedef enum {
    GROWS_EXPRESSION,
    GROWS_DEPTH,
    GROWS_DATA
} growing_part;

// The first word of a family's name.
typedef struct {
    const char *name;
    const char *unit;
    growing_part part;
    uint32_t top;   // the size that it is grown to
    uint32_t floor; // real queries reach this size, so that refusing it is a fault
} family_shape;

typedef struct {
    char name[FAMILY_NAME_SIZE];
    const family_shape *shape;
    jp_text expression, given, answer; // patterns
} size_family;

// Reads the next family. `rest` starts zeroed. False after the last.
bool family_next(jp_text *rest, size_family *family);

// Whether an implementation of the edition that lacks those features can be asked it.
bool family_applies(const size_family *family, jp_edition edition, uint32_t unsupported);
bool family_wants_error(const size_family *family);

// Appends one of a family's patterns at a size. A sketch has an ellipsis for most of the copies.
void family_spell(jp_buffer *out, jp_text pattern, uint32_t size, bool is_sketch);

#endif
