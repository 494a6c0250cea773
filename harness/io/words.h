// Splitting a command into words without a shell.
#ifndef JPCHECK_WORDS_H
#define JPCHECK_WORDS_H

#include "engine/src/base/arena.h"

// Quotes and backslashes work as in a POSIX shell, and nothing is expanded. Gives a list in `arena`
// that ends with NULL, or NULL and a static phrase in `problem`.
char **words_split(const char *command, jp_arena *arena, const char **problem);

#endif
