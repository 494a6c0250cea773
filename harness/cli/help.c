// --help, from a command's tables.
#include "harness/cli/program.h"

#include <stdio.h>

enum {
    PAGE_WIDTH = 80,
    HELP_COLUMN = 28
};

// Prints words from `column` on, and starts each further line at `indent`.
static void print_wrapped(const char *text, int column, int indent) {
    bool line_is_empty = true;
    while (*text) {
        int length = (int)strcspn(text, " \n");
        if (!line_is_empty && column + 1 + length > PAGE_WIDTH) {
            column = printf("\n%*s", indent, "") - 1;
            line_is_empty = true;
        }
        column += printf("%s%.*s", line_is_empty ? "" : " ", length, text);
        line_is_empty = false;
        text += length;
        if (*text == '\n') {
            column = printf("\n\n%*s", indent, "") - 2;
            line_is_empty = true;
        }
        text += strspn(text, " \n");
    }
    putchar('\n');
}

static void print_option(const cli_option *option) {
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    column += printf("--%s", option->name);
    if (option->argument)
        column += printf(" %s", option->argument);
    if (column + 2 > HELP_COLUMN) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
    print_wrapped(option->help, HELP_COLUMN, HELP_COLUMN);
}

static void print_example(const char *lines) {
    while (lines && *lines) {
        int length = (int)strcspn(lines, "\n");
        printf("  %.*s\n", length, lines);
        lines += length + (lines[length] == '\n');
    }
}

void help_print(const cli_command *command, const char *path) {
    printf("%s: %s\n\nUsage: %s %s\n", path, command->summary, path,
           command->usage ? command->usage : "");
    if (command->description) {
        putchar('\n');
        print_wrapped(command->description, 0, 0);
    }
    if (command->subcommands) {
        puts("\nCommands:");
        for (const cli_command *const *sub = command->subcommands; *sub; sub++) {
            int column = printf("  %-11s ", (*sub)->name);
            print_wrapped((*sub)->summary, column, column);
        }
    }
    const char *title = "";
    for (option_cursor at = {0}; option_next(command, &at);) {
        if (strcmp(title, command->groups[at.group].title) != 0) {
            title = command->groups[at.group].title;
            printf("\n%s:\n", title);
        }
        print_option(at.option);
    }
    puts("\nExamples:");
    if (command->example) {
        print_example(command->example);
    } else {
        for (const cli_command *const *sub = command->subcommands; sub && *sub; sub++)
            print_example((*sub)->example);
    }
    if (command->subcommands)
        printf("\n'%s COMMAND --help' describes a command.\n", path);
}
