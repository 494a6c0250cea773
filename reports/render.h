// Showing results. Each function appends to `out`; check `out->failed` at the end.
#ifndef JPCHECK_RENDER_H
#define JPCHECK_RENDER_H

#include "reports/results.h"

typedef struct {
    size_t passed; // `open` counts here too
    size_t failed;
    size_t skipped;
    size_t open;
} tally;

tally tally_run(const recorded_run *run);

// One safe line with no line end: `[1,2]`, `error invalid-type: message`, or the message alone.
// Each part is cut after `most` characters.
void render_answer(jp_buffer *out, const recorded_answer *answer, size_t most);

// Likewise. `\t` could be one character or two, so an expression with a hidden one is quoted.
void render_expression(jp_buffer *out, jp_text expression, size_t most);

// For a terminal `width` columns wide (0 for no limit): the runs by feature, editions apart.
void render_feature_table(jp_buffer *out, const results *all, size_t width, bool colour);

// A test suite for each run and campaign. A `known` failure is marked as skipped.
void render_junit(jp_buffer *out, const results *all);

// Markdown for a CI job's page: the tables, then the first failures that are not `known`. It stays
// well under GitHub's limit of 1 MiB.
void render_job_summary(jp_buffer *out, const results *all);

#endif
