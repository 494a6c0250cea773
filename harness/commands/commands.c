#include "harness/commands/commands.h"

extern const cli_command eval_command, run_command, compare_command, fuzz_command, stress_command,
    reduce_command, queries_command, report_command, impl_command, suite_command, bench_command,
    serve_command;

// In the order of a user's day.
const cli_command *const program_commands[] = {
    &eval_command, &run_command,    &compare_command, &queries_command,
    &fuzz_command, &stress_command, &reduce_command,  &report_command,
    &impl_command, &suite_command,  &bench_command,   &serve_command,
    NULL};
