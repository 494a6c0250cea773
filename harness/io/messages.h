// What the program tells its user on standard error: "jpcheck: message", with control characters
// other than line feed escaped.
#ifndef HARNESS_IO_MESSAGES_H
#define HARNESS_IO_MESSAGES_H

#include "engine/src/base/buffer.h"

#include <stdarg.h>

void say_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
// Also points to the running command's --help.
void say_usage_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
void say_error_list(bool is_usage, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
// Prints the message that a reader left in `problem`, and frees it.
void say_problem(jp_buffer *problem);
void say_warning(const char *format, ...) __attribute__((format(printf, 1, 2)));
// For news that is nothing to worry about.
void say_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

// How the program was started, for commands that the user is to paste. `path` is the running
// command as typed, such as "jpcheck impl list".
void invocation_set(char *const *argv, const char *path);
const char *invocation_name(void);
// From the program's name on. It ends with NULL.
char *const *invocation_words(void);

#endif
