// The reference's work, for a person to read.
#ifndef JP_EXPLAIN_H
#define JP_EXPLAIN_H

#include "engine/src/library/answer.h"

// Answers as jp_ask does, and appends for a person to read: how the expression was grouped, each
// step's value, and the rules and open points that it met. Control characters are escaped.
void jp_explain(const jp_question *question, jp_arena *arena, jp_buffer *out, jp_answer *answer);

// Appends the tree as an outline, one node a line.
void jp_print_outline(jp_buffer *out, const jp_node *node);

#endif
