// The files of `jpcheck report`. Each function appends to `out`; check `out->failed` at the end.
#ifndef JPCHECK_FORMATS_H
#define JPCHECK_FORMATS_H

#include "reports/survey.h"

// GitHub refuses an issue of more than 65,536 characters.
#define MAX_BUG_REPORT 60000
#define CHANGES_TITLE "# Changes in JMESPath conformance\n"

void format_page(jp_buffer *out, const survey *all);
void format_junit(jp_buffer *out, const survey *all);
void format_summary(jp_buffer *out, const survey *all);
// Its section on queries, if there are any.
void format_queries_summary(jp_buffer *out, const survey *all);
// For each entry that has previous runs.
void format_changes(jp_buffer *out, const survey *all);

void format_bug_report(jp_buffer *out, const survey_entry *entry);
void format_badge_svg(jp_buffer *out, const survey_entry *entry);
// For shields.io's endpoint badge.
void format_badge_json(jp_buffer *out, const survey_entry *entry);

#endif
