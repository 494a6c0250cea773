// Cuts any text into pieces that are tokens wherever it is an expression. Unlike the lexer it goes
// on after an error, since most of what is reduced is not an expression.
#ifndef FUZZ_SCAN_H
#define FUZZ_SCAN_H

#include "engine/src/base/text.h"

typedef enum {
    PIECE_NAME,
    PIECE_VARIABLE,
    PIECE_NUMBER,
    PIECE_QUOTED, // from ", ' or ` to its partner, or else to the end
    PIECE_SYMBOL
} piece_kind;

typedef struct {
    piece_kind kind;
    size_t start, end;
} text_piece;

// Moves on from `piece`, which starts zeroed. False after the last.
bool fuzz_scan_next(jp_text text, text_piece *piece);

// Where the character or escape sequence at `start` ends.
size_t fuzz_scan_character(jp_text text, size_t start);

#endif
