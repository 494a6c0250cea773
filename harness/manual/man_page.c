#include "harness/manual/manual.h"

#include <stdio.h>

// Roff would take a leading dot for a request, and turn quotes and dashes into characters that
// cannot be pasted into a shell.
static void print_text(const char *string, const char *line_break) {
    fputs("\\&", stdout);
    for (jp_text text = jp_text_of(string); text.length > 0;) {
        uint32_t character = '?';
        size_t width = jp_utf8_decode(text, &character);
        text = jp_text_part(text, width > 0 ? width : 1, text.length);
        if (character == '\n')
            printf("%s\\&", line_break);
        else if (character == '\\')
            fputs("\\e", stdout);
        else if (character == '-')
            fputs("\\-", stdout);
        else if (character == '\'')
            fputs("\\(aq", stdout);
        else if (character == '`')
            fputs("\\(ga", stdout);
        else if (character > '~')
            printf("\\[u%04X]", (unsigned)character);
        else
            putchar((int)character);
    }
}

static void print_paragraphs(const char *text) {
    print_text(text, "\n.PP\n");
    putchar('\n');
}

static void print_option(const cli_option *option) {
    puts(".TP");
    if (option->letter)
        printf("\\fB\\-%c\\fR, ", option->letter);
    fputs("\\fB\\-\\-", stdout);
    print_text(option->name, "");
    if (option->argument) {
        fputs(" \\fI", stdout);
        print_text(option->argument, "");
    }
    puts("\\fR");
    print_text(option->help, "\n.IP\n");
    putchar('\n');
}

static void print_example(const char *example) {
    puts(".PP\n.RS 4\n.nf");
    print_text(example, "\n");
    puts("\n.fi\n.RE");
}

static void print_command(const cli_command *command, const char *path) {
    if (command->subcommands)
        return;
    printf(".SS %s\n\\fB%s\\fR ", path, path);
    print_text(command->usage ? command->usage : "", "");
    printf("\n.PP\n%c", command->summary[0] & ~0x20); // as a capital
    print_text(command->summary + 1, "");
    puts(".");
    if (command->description) {
        puts(".PP");
        print_paragraphs(command->description);
    }
    for (option_cursor at = {0}; option_next(command, &at);)
        print_option(at.option);
    if (command->example)
        print_example(command->example);
}

void print_man_page(const cli_command *program) {
    printf(".TH JPCHECK 1 " MANUAL_DATE " \"jpcheck " JPCHECK_VERSION
           "\" \"User Commands\"\n.nh\n.ad l\n"
           ".SH NAME\n%s \\- %s\n.SH SYNOPSIS\n.B %s\n%s\n.SH DESCRIPTION\n",
           program->name, program->summary, program->name, program->usage);
    print_paragraphs(program->description);
    print_example(program->example);
    puts(".SH COMMANDS");
    visit_commands(program, program->name, print_command);
    puts(".SH ENVIRONMENT\n"
         ".TP\n.B NO_COLOR\nTurns colour off, unless it is empty.\n"
         ".TP\n.B GITHUB_ACTIONS\nIf it is true, run prints its failures as annotations,\nand "
         "appends a summary to the file that GITHUB_STEP_SUMMARY names.\n"
         ".SH SEE ALSO\n.BR jp (1),\n.BR jq (1)");
}
