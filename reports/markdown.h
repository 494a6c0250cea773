// Pieces of Markdown that the summary, the bug reports and the comparison share.
#ifndef JPCHECK_MARKDOWN_H
#define JPCHECK_MARKDOWN_H

#include "reports/phrases.h"

// A name or version, as prose, cut if it is absurdly long.
void markdown_name(jp_buffer *out, const char *name);
void markdown_subject(jp_buffer *out, const recorded_subject *subject);
// The catalogue's sentence, whose backticks mark code.
void markdown_sentence(jp_buffer *out, const char *sentence, bool in_table);
// A paragraph with the rule's sentence and source; nothing if the catalogue lacks it.
void markdown_rule(jp_buffer *out, const char *id);
// A block with the reproducer, and one with the command.
void markdown_example(jp_buffer *out, const shown_case *shown);
// The same after a line with its place, verdict and rule.
void markdown_failure(jp_buffer *out, const recorded_verdict *judged);
// Makes a list item of each line that `lines` holds, and frees it.
void markdown_list(jp_buffer *out, jp_buffer *lines);

#endif
