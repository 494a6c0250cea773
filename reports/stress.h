// Showing what `jpcheck stress` found. Each function appends to `out`.
//
// A study's details are {"timeout_ms", "memory_mib", "families", "checks"}. A check has "name",
// "about", "cases", "failed" and perhaps a "remark". A family has "name", "unit", "sketch",
// "fault", "times" as [size, ms] pairs, perhaps "growth" in the same form with "trivial_ms", and an
// "end" with its "size". The words for ends are in stress.c and page/stress.js.
#ifndef JPCHECK_STRESS_H
#define JPCHECK_STRESS_H

#include "reports/survey.h"

#define STRESS_KIND "stress"

// For a terminal: the limits, the other checks and the caps.
void render_stress_table(jp_buffer *out, const recorded_campaign *study);
// A section of the Markdown summary; nothing if no entry has such a study.
void format_stress_summary(jp_buffer *out, const survey *all);
// The entry's findings, as a section of its bug report that ends before `limit`.
void format_stress_findings(jp_buffer *out, const survey_entry *entry, size_t limit);

// The one that is shown: that with the most cases. NULL if there is none.
const recorded_campaign *stress_study_of(const survey_entry *entry);

#endif
