// The gate: a run's outcomes against a baseline.
#ifndef HARNESS_GATE_GATE_H
#define HARNESS_GATE_GATE_H

#include "harness/gate/baseline.h"
#include "harness/run/suite_run.h"

// A case is asked again this often, at most, to learn whether its answer varies. Go starts a map
// of two keys at the second one time in eight, which 64 rounds miss twice in 10,000.
#define GATE_ROUNDS 64
// The time for that, per subject: before a change is believed, and twice over in an update.
#define GATE_CHECK_SECONDS 10.0
#define GATE_UPDATE_SECONDS 3.0

typedef struct {
    const char *path;
    baseline known;
    bool names_subjects; // entries say whose they are
} gate;

typedef struct {
    size_t known, added, changed, fixed;
    size_t varying; // outcomes that differ between askings, where the baseline does not say so
} gate_tally;

// Those that return bool say why on standard error if they fail. Free `known` in the end.
bool gate_open(gate *self, const char *path, bool is_update);
bool gate_meet_subjects(gate *self, size_t subject_count);

// A suite_run_stopper: true for a failure that has no entry.
bool gate_is_unlisted(void *self, const suite_run *current, const outcome *failure);

// Sets each outcome's standing. A difference from an entry counts only if it holds when the case is
// asked again. Before an update, all cases are asked again.
void gate_compare(const gate *self, suite_runs runs, bool is_update);
// The same, against the run of an earlier subject in place of a baseline. Gives how many of that
// one's failures are mended.
size_t gate_compare_since(suite_runs runs, suite_run *earlier);
gate_tally gate_count(suite_runs runs);
// The entries whose case was not in the run.
size_t gate_count_unmet(const gate *self, suite_runs runs);

// Rewrites the file from compared runs. Entries for cases that were not in the run stay, unless
// `has_whole_files` and their file was.
bool gate_update(const gate *self, suite_runs runs, bool has_whole_files);

#endif
