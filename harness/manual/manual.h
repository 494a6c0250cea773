// The man page and shell completion, written to standard output from the commands' tables.
#ifndef HARNESS_CLI_MANUAL_H
#define HARNESS_CLI_MANUAL_H

#include "harness/cli/program.h"

void print_man_page(const cli_command *program);
void print_bash_completion(const cli_command *program);
void print_zsh_completion(const cli_command *program);
void print_fish_completion(const cli_command *program);

typedef void command_visitor(const cli_command *command, const char *path);

// Visits a command, then its subcommands and theirs.
void visit_commands(const cli_command *command, const char *path, command_visitor *visit);

#endif
