// The subcommands of `jpcheck suite`.
#ifndef HARNESS_SUITE_COMMANDS_H
#define HARNESS_SUITE_COMMANDS_H

#include "harness/cli/command.h"

extern const cli_command suite_export_command;
extern const cli_command suite_lint_command;

#endif
