// Commands for the user to paste into a shell.
#ifndef HARNESS_IO_SHELL_H
#define HARNESS_IO_SHELL_H

#include "engine/src/base/buffer.h"

// Appends text as one word on one line, quoted only if it has to be. A word with control
// characters comes out as $'…', which bash, zsh and POSIX.1-2024 shells read; U+0000 cannot be
// part of any argument.
void shell_quote(jp_buffer *out, jp_text word);
// The same, after a space unless `out` is empty.
void shell_add_word(jp_buffer *out, const char *word);

#endif
