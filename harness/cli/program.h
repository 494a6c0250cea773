// The program as a whole: choosing a subcommand, and describing them all.
#ifndef HARNESS_CLI_PROGRAM_H
#define HARNESS_CLI_PROGRAM_H

#include "harness/cli/command.h"

cli_command program_describe(const cli_command *const *commands);
int program_main(const cli_command *program, int argc, char **argv);

// "jpcheck impl" and "list" give "jpcheck impl list", in memory from lasting_allocate.
const char *command_path(const char *parent, const char *name);

// Parses the words after a command's name (argv[0]), and runs it or prints its help. `path` is
// the command as typed, such as "jpcheck impl list".
int command_run(const cli_command *command, const char *path, int argc, char **argv);

void help_print(const cli_command *command, const char *path);

// Steps through all options of a command. Start from a zeroed cursor.
typedef struct {
    size_t group;
    const cli_option *option;
} option_cursor;

bool option_next(const cli_command *command, option_cursor *cursor);

#endif
