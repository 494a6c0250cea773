// What a running command can ask of the program: messages, its name and short-lived memory.
#include "engine/src/arena.h"
#include "harness/cli/program.h"
#include "harness/io/terminal.h"

#include <stdarg.h>
#include <stdlib.h>

static char *const *command_line;
static const char *running_command = "jpcheck";
static jp_arena memory;

void cli_set_context(char *const *argv, const char *path) {
    command_line = argv;
    running_command = path;
}

const char *cli_program_name(void) {
    return command_line ? command_line[0] : "jpcheck";
}

char *const *cli_command_line(void) {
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

int cli_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_list("jpcheck: ", format, arguments);
    va_end(arguments);
    return STATUS_TROUBLE;
}

int cli_usage_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_list("jpcheck: ", format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try '%s --help'.\n", running_command);
    return STATUS_TROUBLE;
}

int cli_problem(jp_buffer *problem) {
    say("jpcheck: ", problem->failed ? JP_TEXT("out of memory") : jp_buffer_text(problem));
    jp_buffer_free(problem);
    return STATUS_TROUBLE;
}

void cli_warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_list("jpcheck: warning: ", format, arguments);
    va_end(arguments);
}

void cli_note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_list("jpcheck: ", format, arguments);
    va_end(arguments);
}

void *cli_allocate(size_t size) {
    void *block = jp_arena_allocate(&memory, size > 0 ? size : 1);
    if (!block)
        exit(cli_error("out of memory"));
    return memset(block, 0, size);
}

void cli_release(void) {
    jp_arena_free(&memory);
}

void cli_words_add(cli_words *words, const char *word) {
    // The capacity is the count rounded up to a power of two.
    if ((words->count & (words->count - 1)) == 0) {
        const char **items = cli_allocate((words->count ? 2 * words->count : 1) * sizeof *items);
        for (size_t i = 0; i < words->count; i++)
            items[i] = words->items[i];
        words->items = items;
    }
    words->items[words->count++] = word;
}
