// The first half of compiling: from tokens to a tree.
#ifndef JP_PARSER_H
#define JP_PARSER_H

#include "engine/src/lexer.h"

// NULL after an error, which is in `lexer.error`.
jp_node *jp_parse(const jp_lexer *lexer);

#endif
