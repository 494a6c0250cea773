// From trials to stored results.
#ifndef HARNESS_RUN_RECORD_H
#define HARNESS_RUN_RECORD_H

#include "harness/run/selection.h"
#include "harness/run/trial.h"

#define RECORD_JUNIT_FILE "junit.xml"

// The results borrow from the trials and the suite, and last until the command returns. `started`
// is in milliseconds since 1970.
results record_trials(trial_list trials, const suite *selected, cli_words paths, int64_t started);

// Writes the results and their JUnit form into the folder, or says why not.
bool record_save(const results *recorded, const char *folder);

#endif
