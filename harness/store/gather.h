// Finding and reading the results files that a user names.
#ifndef HARNESS_REPORT_GATHER_H
#define HARNESS_REPORT_GATHER_H

#include "harness/io/lasting.h"
#include "harness/io/messages.h"
#include "reports/results.h"

// What `jpcheck report` calls its copy of all that it read.
#define MERGED_FILE "merged.json"

// As results_read, from a file.
bool results_load(results *all, const char *path, jp_buffer *problem);

// The same for a file that need not exist.
bool results_load_if_there(results *all, const char *folder, const char *name, jp_buffer *problem);

// Reads and merges the files, and the results files anywhere under the folders. A folder with none
// is a failure. On failure it appends one line to `problem`.
bool gather_results(word_list paths, results *all, jp_buffer *problem);

#endif
