// Results arranged by implementation: what every report is drawn from.
#ifndef JPCHECK_SURVEY_H
#define JPCHECK_SURVEY_H

#include "reports/render.h"

// Runs of one version of a subject on different cases, taken as one.
typedef struct {
    const recorded_run **runs;
    size_t run_count;
    recorded_run whole; // the newest run's particulars, with every run's verdicts
} snapshot;

typedef struct {
    recorded_subject subject;
    const char *label; // the name, and whatever tells it from its namesakes
    const char *slug;  // for files and links; no two entries share one
    snapshot current;  // any of the snapshots may have no runs
    snapshot previous;
    // Cases that each ask about an open point. They show who does what, and count for nothing.
    snapshot probes;
    size_t older_runs; // superseded twice over, and not shown
    recorded_campaign *campaigns;
    size_t campaign_count;
    recorded_campaign *studies; // campaigns with a `kind`, which count toward nothing here
    size_t study_count;
    recorded_finding *findings; // of all the campaigns, one for each key
    size_t finding_count;
    recorded_finding *open_points;
    size_t open_point_count;
    tally total;
    tally features[JP_FEATURE_COUNT + 1]; // the last is for cases with none

} survey_entry;

// It borrows from the results. Release it with survey_free, whether or not it was made.
typedef struct {
    survey_entry *entries; // by edition, and within one the most cases passed first
    size_t count;
    jp_arena arena;
} survey;

// An entry for each run as it stands, for the output of `run`. False if memory runs out.
bool survey_each_run(survey *made, const results *all);
// An entry for each implementation in merged results. Of two runs on much the same cases, the older
// is the previous one. Benchmarks are left out. False if memory runs out.
bool survey_history(survey *made, const results *all);
// Takes each entry's previous runs from its namesake in `before`, whatever their dates; if both
// have one entry, names do not matter. It borrows from `before`. Returns how many it matched.
size_t survey_set_previous(survey *made, const survey *before);
void survey_free(survey *made);

// The current cases, skipped ones included but not benchmarks.
size_t survey_case_count(const survey_entry *entry);
// The end of the entries that share the edition of entry `first`.
size_t survey_edition_end(const survey *all, size_t first);
// Whether any of these entries has a case of the feature, which may be JP_FEATURE_COUNT.
bool survey_has_feature(const survey_entry *entries, size_t count, jp_feature feature);

#endif
