// From runs to stored results.
#ifndef HARNESS_RUN_RECORD_H
#define HARNESS_RUN_RECORD_H

#include "harness/run/selection.h"
#include "harness/run/suite_run.h"

#define RECORD_JUNIT_FILE "junit.xml"

// The results borrow from the runs and the suite, and last until the command returns. `started`
// is in milliseconds since 1970.
results record_runs(suite_runs runs, const suite *selected, word_list paths, int64_t started);

// Writes the results and their JUnit form into the folder, or says why not. What the folder holds
// of other subjects stays.
bool record_save(const results *recorded, const char *folder);

#endif
