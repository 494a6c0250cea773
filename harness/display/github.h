// Annotations and a job summary under GitHub Actions.
#ifndef HARNESS_RUN_GITHUB_H
#define HARNESS_RUN_GITHUB_H

#include "harness/gate/gate.h"

// GitHub shows no more than this for one step.
#define GITHUB_MOST_ANNOTATIONS 10

bool github_is_running(void);

// Appends an "error", "warning" or "notice". `path` may be NULL, and either part of `place` 0.
void github_add_annotation(jp_buffer *out, const char *level, const char *path, jp_place place,
                           jp_text title, jp_text message);

// `baseline_path` is NULL without a gate. A summary that cannot be written is only a warning.
void github_publish(suite_runs runs, const results *recorded, const char *baseline_path);

#endif
