// Works out which rules a piece of parsing applied, and which errors could be raised early, so that
// the parser need not. Each function needs a trace.
#ifndef JP_OBSERVE_TEXT_H
#define JP_OBSERVE_TEXT_H

#include "engine/src/catalogue/trace.h"
#include "engine/src/syntax/signature.h"
#include "engine/src/syntax/tree.h"

// `operand` became an operand of that kind of node; `is_grouped` if it stood in parentheses.
void jp_observe_operand(jp_trace *trace, jp_node_kind outer, const jp_node *operand,
                        bool is_grouped);
// A call was parsed, or broke off with a syntax error after `begun` arguments had begun.
void jp_observe_call_text(jp_trace *trace, const jp_node *call, uint32_t begun, bool is_complete);
// An index, bound, position or count.
void jp_observe_index(jp_trace *trace, int64_t index);

// The types that a node could give on some document, which need not count null. It needs no trace.
unsigned jp_possible_types(const jp_node *node);

#endif
