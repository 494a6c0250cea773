#include "harness/commands/commands.h"

extern const cli_command suite_export_command, suite_lint_command;

static const cli_command *const subcommands[] = {&suite_export_command, &suite_lint_command, NULL};

const cli_command suite_command = {
    .name = "suite",
    .summary = "export the built-in suite, or check a suite for mistakes",
    .usage = "COMMAND [OPTION]...",
    .subcommands = subcommands,
};
