// Wording that the formats share. Each function appends plain text that is safe for a terminal;
// the caller escapes it for any other format.
#ifndef JPCHECK_PHRASES_H
#define JPCHECK_PHRASES_H

#include "reports/survey.h"

// The most characters of one expression, document or answer in JUnit and Markdown.
#define MAX_SHOWN_VALUE 1000
// A longer command is left out, since half of one is of no use.
#define MAX_SHOWN_COMMAND 4000

// A failure or a finding, as far as the two are shown alike.
typedef struct {
    const recorded_case *test; // NULL for a finding
    verdict_kind verdict;
    jp_text expression;
    jp_text given;
    recorded_answer expected;
    recorded_answer actual;
    const char *rule;
    const char *command;
    unsigned harm;
    const recorded_finding *finding; // NULL for a case of a suite
} shown_case;

shown_case shown_verdict(const recorded_verdict *judged);
shown_case shown_finding(const recorded_finding *finding);

// Lines for expression, given and expected.
void phrase_question(jp_buffer *out, const shown_case *shown);
// The same, and one for actual.
void phrase_case(jp_buffer *out, const shown_case *shown);
// A line, if there is a remark.
void phrase_remark(jp_buffer *out, const char *label, const char *remark);
// "INCOMPLETE: " and what is missing from these campaigns of one subject. False, with nothing
// appended, if nothing is.
bool phrase_incompleteness(jp_buffer *out, const recorded_campaign *campaigns, size_t count);
// "ternary.json, group 2, case 5"
void phrase_place(jp_buffer *out, const recorded_case *test);
// "12,345"
void phrase_count(jp_buffer *out, uint64_t count);
// "1 case", "12,345 cases"
void phrase_plural(jp_buffer *out, uint64_t count, const char *noun);
// The share of all cases that passed, rounded down so that only a clean run gets "100%".
void phrase_score(jp_buffer *out, const survey_entry *entry);
// "12/14", "12/14*" where others were skipped, "skipped" or "-".
void phrase_cell(jp_buffer *out, tally counts);
// "jp 0.2.1"
void phrase_subject(jp_buffer *out, const recorded_subject *subject);
// "Community edition"
const char *phrase_edition(const char *edition);
// "other" for JP_FEATURE_COUNT.
const char *phrase_feature(jp_feature feature);
// One line for each run, with the versions of the suite and jpcheck.
void phrase_runs(jp_buffer *out, const snapshot *state);
// The same for the current runs, then one line for each seed.
void phrase_sources(jp_buffer *out, const survey_entry *entry);

// Takes the first line off `text`. False when there is none left.
bool take_line(jp_text *text, jp_text *line);

// Escapes what `scratch` holds into `out`, and empties it for the next phrase.
void flush_phrase(jp_buffer *out, jp_buffer *scratch, void (*escape)(jp_buffer *, jp_text));

#endif
