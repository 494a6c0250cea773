// Colour and a progress bar on a terminal, and neither in a pipe.
#ifndef HARNESS_IO_TERMINAL_H
#define HARNESS_IO_TERMINAL_H

#include "engine/src/base/buffer.h"

#include <stdio.h>

typedef enum {
    STYLE_PLAIN, // ends any other
    STYLE_BOLD,
    STYLE_DIM,
    STYLE_RED,
    STYLE_GREEN,
    STYLE_YELLOW
} terminal_style;

// The escape sequence for standard output: "" in a pipe, under NO_COLOR or if TERM is dumb.
const char *style(terminal_style which);

// Writes text that came from outside, made safe as by safe_lines.
void terminal_write_lines(FILE *stream, jp_text text);

// Writes to standard output, and keeps the cause of a failure for the program's last message.
void terminal_write(jp_text text);
// That cause as an errno, or 0.
int terminal_write_error(void);

// The width of standard output, or 0 if it is no terminal.
size_t terminal_columns(void);

// The ending of an English noun after `count`.
static inline const char *noun_ending(uint64_t count) {
    return count == 1 ? "" : "s";
}

// One line on standard error, if that is a terminal. It is redrawn at most ten times a second, so
// call it as often as you like. `total` is 0 where it is unknown.
void progress_show(const char *label, uint64_t done, uint64_t total);
// Call it before printing anything else.
void progress_clear(void);

#endif
