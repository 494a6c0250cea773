// The two halves of compiling. An error is left in `lexer.error`.
#ifndef JP_PARSER_H
#define JP_PARSER_H

#include "engine/src/syntax/lexer.h"
#include "engine/src/syntax/signature.h"

// From tokens to a tree, or NULL.
jp_node *jp_parse(const jp_lexer *lexer, jp_function_finder *find_function);
// Works out, once, what every evaluation would need to know.
bool jp_resolve(const jp_lexer *source, jp_node *root);

#endif
