// From a tree back to text.
#ifndef JP_PRINTER_H
#define JP_PRINTER_H

#include "engine/src/base/error.h"
#include "engine/src/syntax/tree.h"

// Appends an expression that the reference parses to the same tree (or, for a chain that was
// nested by hand, to the flat chain). A literal with no `spelling` is written so that both editions
// read it alike. With all parentheses, a long chain comes out nested as deep as it is long.
void jp_print(jp_buffer *out, const jp_node *node, jmespath_parentheses parentheses);

#endif
