// What stands for `#` and a letter in a law. One letter is one operand throughout an instance.
//
//   A B E      any expression; A is the whole of a given one
//   C D        any expression, and often a falsey one
//   F, G       any expression, meant for the value of A, and of `A | F`
//   L          an array; P and Q are meant for its elements, and Y is like one of them
//   H          an array of numbers or of strings
//   O, M N     an object, numbers
//   S T U      strings; T is often a part of S
//   Z          a value like A's
//   I, J       the inside of a slice whose step is not 0, and of an index
//   w f p s    A as written, with the fewest parentheses, with all, and with more white space
//
// The types are only what is likely: the reference helps to pick operands that fit, but no law
// depends on its being right about that.
#ifndef FUZZ_LAW_OPERANDS_H
#define FUZZ_LAW_OPERANDS_H

#include "fuzz/laws/laws.h"

typedef struct {
    fuzz_generator *generator;
    law_instance *instance;
    jp_value document;
    jp_program whole; // the given expression; its root is NULL if there is none
    const jp_node *trees['Z' - 'A' + 1];
} law_operands;

// False if the arena is exhausted.
bool law_add_operand(jp_buffer *out, law_operands *operands, char letter);

#endif
