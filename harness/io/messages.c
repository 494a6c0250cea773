#include "harness/io/messages.h"

#include "harness/io/terminal.h"

#include <stdlib.h>

static char *const *command_line;
static const char *running_command = "jpcheck";

void invocation_set(char *const *argv, const char *path) {
    command_line = argv;
    running_command = path;
}

const char *invocation_name(void) {
    return command_line ? command_line[0] : "jpcheck";
}

char *const *invocation_words(void) {
    return command_line;
}

static void say(const char *prefix, jp_text message) {
    progress_clear();
    fputs(prefix, stderr);
    terminal_write_lines(stderr, message);
    fputc('\n', stderr);
}

__attribute__((format(printf, 2, 0))) static void say_list(const char *prefix, const char *format,
                                                           va_list arguments) {
    char *message = NULL;
    if (vasprintf(&message, format, arguments) < 0) {
        say(prefix, JP_TEXT("out of memory"));
        return;
    }
    say(prefix, jp_text_of(message));
    free(message);
}

void say_error_list(bool is_usage, const char *format, va_list arguments) {
    say_list("jpcheck: ", format, arguments);
    if (is_usage)
        fprintf(stderr, "Try '%s --help'.\n", running_command);
}

void say_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_error_list(false, format, arguments);
    va_end(arguments);
}

void say_usage_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_error_list(true, format, arguments);
    va_end(arguments);
}

void say_problem(jp_buffer *problem) {
    say("jpcheck: ", problem->failed ? JP_TEXT("out of memory") : jp_buffer_text(problem));
    jp_buffer_free(problem);
}

void say_warning(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_list("jpcheck: warning: ", format, arguments);
    va_end(arguments);
}

void say_note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_list("jpcheck: ", format, arguments);
    va_end(arguments);
}
