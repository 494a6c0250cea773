#include "harness/cli/program.h"
#include "harness/commands/commands.h"

int main(int argc, char **argv) {
    const cli_command program = program_describe(program_commands);
    return program_main(&program, argc, argv);
}
