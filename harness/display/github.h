// Annotations and a job summary under GitHub Actions.
#ifndef HARNESS_RUN_GITHUB_H
#define HARNESS_RUN_GITHUB_H

#include "harness/gate/gate.h"

// GitHub shows no more than this for one step.
#define GITHUB_MOST_ANNOTATIONS 10

bool github_is_running(void);

// `baseline_path` is NULL without a gate. A summary that cannot be written is only a warning.
void github_publish(suite_runs runs, const results *recorded, const char *baseline_path);

#endif
