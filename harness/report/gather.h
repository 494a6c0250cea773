// Finding and reading the results files that a user names.
#ifndef HARNESS_REPORT_GATHER_H
#define HARNESS_REPORT_GATHER_H

#include "harness/cli/command.h"
#include "reports/results.h"

// What `jpcheck report` calls its copy of all that it read.
#define MERGED_FILE "merged.json"

// Reads and merges the files, and the results files anywhere under the folders. A folder with none
// is a failure. On failure it appends one line to `problem`.
bool gather_results(cli_words paths, results *all, jp_buffer *problem);

#endif
