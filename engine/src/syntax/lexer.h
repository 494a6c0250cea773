// Splits an expression into tokens.
#ifndef JP_LEXER_H
#define JP_LEXER_H

#include "engine/src/base/error.h"
#include "engine/src/catalogue/trace.h"
#include "engine/src/syntax/tree.h"

typedef enum {
    JP_TOKEN_END,
    JP_TOKEN_ERROR,
    JP_TOKEN_NAME,
    JP_TOKEN_QUOTED_NAME,
    JP_TOKEN_VARIABLE,
    JP_TOKEN_LITERAL, // in backticks or a raw string
    JP_TOKEN_NUMBER,
    JP_TOKEN_CURRENT,
    JP_TOKEN_ROOT,
    JP_TOKEN_DOT,
    JP_TOKEN_STAR,
    JP_TOKEN_FLATTEN,
    JP_TOKEN_FILTER,
    JP_TOKEN_OPEN_BRACKET,
    JP_TOKEN_CLOSE_BRACKET,
    JP_TOKEN_OPEN_BRACE,
    JP_TOKEN_CLOSE_BRACE,
    JP_TOKEN_OPEN_PAREN,
    JP_TOKEN_CLOSE_PAREN,
    JP_TOKEN_COMMA,
    JP_TOKEN_COLON,
    JP_TOKEN_QUESTION,
    JP_TOKEN_AMPERSAND,
    JP_TOKEN_ASSIGN,
    JP_TOKEN_NOT,
    JP_TOKEN_PIPE,
    JP_TOKEN_OR,
    JP_TOKEN_AND,
    JP_TOKEN_COMPARATOR,
    JP_TOKEN_SIGN,   // + - and U+2212
    JP_TOKEN_FACTOR, // / // % and U+00D7, U+00F7
    JP_TOKEN_COUNT
} jp_token_kind;

typedef struct {
    jp_token_kind kind;
    jp_operator op; // of a token that can stand between two operands
    uint32_t start, end;
    jp_value value; // a name as a string, a literal, or a number clamped to 64 bits
} jp_token;

// Fill in the fields and call jp_lexer_next until it gives END or ERROR.
typedef struct {
    jp_text text; // at most JP_MAX_LENGTH bytes
    jp_edition edition;
    jp_arena *arena;
    jp_trace *trace; // may be NULL
    jmespath_error *error;
    size_t offset;
} jp_lexer;

void jp_lexer_next(jp_lexer *lexer, jp_token *token);

// Whether the name can be written without quotes.
bool jp_is_bare_name(jp_text name);

#endif
