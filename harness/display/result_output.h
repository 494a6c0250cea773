// Printing a result without holding all of its text, which can be twice the size of the document.
#ifndef HARNESS_RUN_RESULT_OUTPUT_H
#define HARNESS_RUN_RESULT_OUTPUT_H

#include "engine/src/evaluation/evaluate.h"

// Up to this size a result is printed whole or not at all.
#define RESULT_CHUNK_BYTES ((size_t)1 << 20)

// Writes to standard output what jp_write_result gives, and fails as it does past `limit` bytes.
bool result_print(jp_value result, bool indented, size_t limit, jmespath_error *error);

#endif
