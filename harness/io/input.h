// The one place that reads users' files and standard input, as people save them: UTF-8 with or
// without a byte-order mark, UTF-16 or UTF-32, with any line ends.
//
// A call that fails returns false and appends "file:line:column: cause" to `problem`, without a
// line feed. cli_problem prints it.
#ifndef HARNESS_IO_INPUT_H
#define HARNESS_IO_INPUT_H

#include "engine/src/values/json.h"

typedef struct {
    const char *name; // for messages; borrowed
    jp_text text;     // well-formed UTF-8 without a byte-order mark; line ends are as they were
    char *storage;
} input;

// A NULL path reads standard input. After a failure there is nothing to free.
bool input_read(const char *path, input *file, jp_buffer *problem);
// The same for bytes in memory, which the text may borrow.
bool input_from_memory(const char *name, jp_text bytes, input *file, jp_buffer *problem);
void input_free(input *file);

// Reads the text as one strict JSON value, which borrows from the file.
bool input_parse(const input *file, jp_arena *arena, jp_value *value, jp_buffer *problem);
// The same for one of the harness's own documents. NULL on failure; release with cJSON_Delete.
struct cJSON *input_parse_cjson(const input *file, jp_buffer *problem);

// Reads a file, or standard input, as one JSON value and appends it on one line, as it is spelled.
bool input_read_given(const char *path, jp_buffer *given, jp_buffer *problem);

// Reports a fault at `where`, which points into the file's text. Always false.
bool input_fault(const input *file, const char *where, jp_buffer *problem, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
// The same for an error of jp_json_read on the whole text.
bool input_json_fault(const input *file, const jmespath_error *error, jp_buffer *problem);

#endif
