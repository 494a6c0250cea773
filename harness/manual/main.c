// A tool of the build: `jpcheck_manual FORMAT FILE`.
#include "harness/commands/commands.h"
#include "harness/manual/manual.h"

#include <stdio.h>

void visit_commands(const cli_command *command, const char *path, command_visitor *visit) {
    visit(command, path);
    for (const cli_command *const *sub = command->subcommands; sub && *sub; sub++)
        visit_commands(*sub, command_path(path, (*sub)->name), visit);
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*print)(const cli_command *program);
    } formats[] = {{"man", print_man_page},
                   {"bash", print_bash_completion},
                   {"zsh", print_zsh_completion},
                   {"fish", print_fish_completion}};
    const cli_command program = program_describe(program_commands);
    for (size_t i = 0; argc == 3 && i < sizeof formats / sizeof *formats; i++) {
        if (strcmp(argv[1], formats[i].name) != 0)
            continue;
        if (!freopen(argv[2], "w", stdout))
            return cli_error("cannot open %s", argv[2]);
        formats[i].print(&program);
        lasting_release();
        return fflush(stdout) == 0 && !ferror(stdout) ? STATUS_OK
                                                      : cli_error("cannot write %s", argv[2]);
    }
    return cli_error("usage: jpcheck_manual man|bash|zsh|fish FILE");
}
