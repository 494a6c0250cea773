#include "harness/manual/manual.h"

#include <stdio.h>

static bool takes_path(const char *argument) {
    return argument &&
           (strstr(argument, "FILE") || strstr(argument, "DIR") || strstr(argument, "CMD"));
}

// Operands are what the usage line shows after its last option.
static bool has_path_operands(const cli_command *command) {
    return command->most_operands > 0 && !strstr(command->usage, "EXPR") &&
           takes_path(command->usage);
}

static void print_choices(const cli_option *option) {
    for (const char *const *choice = option->choices; *choice; choice++)
        printf("%s%s", choice == option->choices ? "" : " ", *choice);
}

// The first sentence, less the characters that mean something inside these shells' quotes.
static void print_description(const char *text) {
    const char *end = strstr(text, ". ");
    size_t length = end ? (size_t)(end - text) : strlen(text);
    length -= text[length - 1] == '.';
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\'')
            fputs("'\\''", stdout);
        else if (!strchr("\"`\\[]$\n", text[i]))
            putchar(text[i]);
    }
}

static void print_bash_command(const cli_command *command, const char *path) {
    printf("    '%s')\n        words='--help", path);
    for (const cli_command *const *sub = command->subcommands; sub && *sub; sub++)
        printf(" %s", (*sub)->name);
    for (option_cursor at = {0}; option_next(command, &at);)
        printf(" --%s", at.option->name);
    puts("'");
    if (has_path_operands(command))
        puts("        [[ $current == -* ]] || files=yes");
    if (command->groups[0].options) {
        puts("        case $previous in");
        for (option_cursor at = {0}; option_next(command, &at);) {
            if (!at.option->argument)
                continue;
            printf("        --%s", at.option->name);
            if (at.option->letter)
                printf(" | -%c", at.option->letter);
            printf(") files='%s' words='", takes_path(at.option->argument) ? "yes" : "");
            if (at.option->choices)
                print_choices(at.option);
            puts("' ;;");
        }
        puts("        esac");
    }
    puts("        ;;");
}

static void print_group_pattern(const cli_command *command, const char *path) {
    if (command->subcommands && strchr(path, ' '))
        printf(" | '%s'", path);
}

void print_bash_completion(const cli_command *program) {
    fputs("# shellcheck shell=bash\n"
          "_jpcheck() {\n"
          "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
          "    local path=jpcheck words='' files='' i\n"
          "    # Bash splits --spec=classic into three words.\n"
          "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
          "    [[ $current == = ]] && current=\n"
          "    for ((i = 1; i < COMP_CWORD; i++)); do\n"
          "        case $path in\n"
          "        jpcheck",
          stdout);
    visit_commands(program, program->name, print_group_pattern);
    puts(") path+=\" ${COMP_WORDS[i]}\" ;;\n"
         "        esac\n"
         "    done\n"
         "    case $path in");
    visit_commands(program, program->name, print_bash_command);
    puts("    esac\n"
         "    if [[ $files ]]; then\n"
         "        compopt -o filenames 2>/dev/null\n"
         "        mapfile -t COMPREPLY < <(compgen -f -- \"$current\")\n"
         "    else\n"
         "        mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
         "    fi\n"
         "}\n"
         "complete -F _jpcheck jpcheck");
}

static void print_zsh_name(const char *path) {
    putchar('_');
    for (; *path; path++)
        putchar(*path == ' ' ? '_' : *path);
}

static void print_zsh_option(const cli_option *option, bool as_letter) {
    if (as_letter)
        printf(" \\\n        '*-%c%s[", option->letter, option->argument ? "+" : "");
    else
        printf(" \\\n        '*--%s%s[", option->name, option->argument ? "=" : "");
    print_description(option->help);
    putchar(']');
    if (option->choices) {
        printf(":%s:(", option->name);
        print_choices(option);
        putchar(')');
    } else if (option->argument) {
        printf(":%s:%s", option->name, takes_path(option->argument) ? "_files" : " ");
    }
    putchar('\'');
}

static void print_zsh_subcommands(const cli_command *command, const char *path) {
    puts("    local -a names=(");
    for (const cli_command *const *sub = command->subcommands; *sub; sub++) {
        printf("        '%s:", (*sub)->name);
        print_description((*sub)->summary);
        puts("'");
    }
    fputs("    )\n"
          "    if ((CURRENT == 2)); then\n"
          "        _describe command names\n"
          "        return\n"
          "    fi\n"
          "    shift words\n"
          "    ((CURRENT--))\n"
          "    local next=",
          stdout);
    print_zsh_name(path);
    puts("_$words[1]\n    (($+functions[$next])) && $next");
}

static void print_zsh_command(const cli_command *command, const char *path) {
    print_zsh_name(path);
    puts("() {");
    if (command->subcommands) {
        print_zsh_subcommands(command, path);
    } else {
        fputs("    _arguments -s -S '--help[Describe this command]'", stdout);
        for (option_cursor at = {0}; option_next(command, &at);) {
            print_zsh_option(at.option, false);
            if (at.option->letter)
                print_zsh_option(at.option, true);
        }
        printf(" \\\n        '*:argument:%s'\n", has_path_operands(command) ? "_files" : " ");
    }
    puts("}\n");
}

void print_zsh_completion(const cli_command *program) {
    puts("#compdef jpcheck\n");
    visit_commands(program, program->name, print_zsh_command);
    puts("_jpcheck \"$@\"");
}

static void print_fish_command(const cli_command *command, const char *path) {
    for (const cli_command *const *sub = command->subcommands; sub && *sub; sub++) {
        printf("complete -c jpcheck -n '__jpcheck_is \"^%s\\$\"' -a %s -d '", path, (*sub)->name);
        print_description((*sub)->summary);
        puts("'");
    }
    if (has_path_operands(command))
        printf("complete -c jpcheck -n '__jpcheck_is \"^%s\\b\"' -F\n", path);
    for (option_cursor at = {0}; option_next(command, &at);) {
        printf("complete -c jpcheck -n '__jpcheck_is \"^%s\\b\"' -l %s", path, at.option->name);
        if (at.option->letter)
            printf(" -s %c", at.option->letter);
        if (at.option->argument)
            fputs(takes_path(at.option->argument) ? " -r -F" : " -x", stdout);
        if (at.option->choices) {
            fputs(" -a '", stdout);
            print_choices(at.option);
            putchar('\'');
        }
        fputs(" -d '", stdout);
        print_description(at.option->help);
        puts("'");
    }
}

void print_fish_completion(const cli_command *program) {
    puts("function __jpcheck_is\n"
         "    set -l words (commandline -opc)\n"
         "    set words[1] jpcheck\n"
         "    string match -qr -- $argv[1] \"$words\"\n"
         "end\n\n"
         "complete -c jpcheck -f -s h -l help -d 'Describe this command'\n"
         "complete -c jpcheck -f");
    visit_commands(program, program->name, print_fish_command);
}
