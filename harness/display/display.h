// What a run prints for a person.
#ifndef HARNESS_RUN_DISPLAY_H
#define HARNESS_RUN_DISPLAY_H

#include "harness/gate/gate.h"
#include "reports/render.h"

// With several subjects and no baseline, this many failures of each are shown.
#define DISPLAY_FAILURES_PER_SUBJECT 3

// "new failure: wrong-result", "known failure now passes" and so on.
void display_add_headline(jp_buffer *out, const outcome *alarm);
// The lines below the headline.
void display_add_details(jp_buffer *out, const suite_run *current, const outcome *alarm,
                         size_t most);
// What changed against the baseline, on one line without its end.
void display_add_gate_summary(jp_buffer *out, gate_tally count);
// The user's own command, with --update-baseline.
void display_add_update_command(jp_buffer *out);

void display_alarms(suite_runs runs, bool is_gated);
// Who was judged and how, with the reasons for what was not.
void display_subjects(suite_runs runs);
void display_table(const results *recorded);
void display_gate(const gate *judge, suite_runs runs, bool is_update);
void display_since(suite_runs runs, const subject_info *earlier, size_t mended);
// The last line.
void display_totals(suite_runs runs);

#endif
