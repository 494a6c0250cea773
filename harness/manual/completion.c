#include "harness/impl/bundle.h"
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

static bool takes_implementation(const cli_option *option) {
    return strcmp(option->name, "impl") == 0 ||
           (option->argument && strcmp(option->argument, "SUBJECT") == 0);
}

// Each shell has a function for these operands, named as this says. NULL for any others.
static const char *operand_completer(const cli_command *command) {
    if (command->most_operands == 0)
        return NULL;
    return strstr(command->usage, "LANG")   ? "_jpcheck_languages"
           : strstr(command->usage, "NAME") ? "_jpcheck_implementations"
                                            : NULL;
}

static void print_names(const char *before, const jp_embedded_file *table, const char *after) {
    fputs(before, stdout);
    for (const jp_embedded_file *file = table; file->path; file++) {
        jp_text name = bundle_name(file);
        if (name.length > 0)
            printf(" %.*s", (int)name.length, name.bytes);
    }
    puts(after);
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
    if (operand_completer(command))
        printf("        [[ $current == -* ]] || completer=%s\n", operand_completer(command));
    else if (has_path_operands(command))
        puts("        [[ $current == -* ]] || completer=_jpcheck_files");
    if (command->groups[0].options) {
        puts("        case $previous in");
        for (option_cursor at = {0}; option_next(command, &at);) {
            if (!at.option->argument)
                continue;
            printf("        --%s", at.option->name);
            if (at.option->letter)
                printf(" | -%c", at.option->letter);
            printf(") completer='%s' words='", takes_implementation(at.option)
                                                   ? "_jpcheck_implementations"
                                               : takes_path(at.option->argument) ? "_jpcheck_files"
                                                                                 : "");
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
    puts("# shellcheck shell=bash\n"
         "_jpcheck_files() {\n"
         "    compopt -o filenames 2>/dev/null\n"
         "    mapfile -t COMPREPLY < <(compgen -f -- \"$current\")\n"
         "}\n"
         "_jpcheck_implementations() {\n"
         "    local last=${current##*[,@]}\n"
         "    local before=${current%\"$last\"}\n"
         "    if [[ $before == *@ || $last == .* || $last == */* ]]; then\n"
         "        compopt -o nospace 2>/dev/null\n"
         "        mapfile -t COMPREPLY < <(compgen -P \"$before\" -S / -d -- \"$last\"\n"
         "            compgen -P \"$before\" -f -X '!*.json' -- \"$last\")\n"
         "        return\n"
         "    fi");
    print_names("    mapfile -t COMPREPLY < <(compgen -P \"$before\" -W 'all", bundled_adapters,
                "' -- \"$last\")\n}");
    print_names("_jpcheck_languages() {\n"
                "    [[ $previous == new ]] || { _jpcheck_files; return; }\n"
                "    mapfile -t COMPREPLY < <(compgen -W '",
                bundled_starters, "' -- \"$current\")\n}");
    fputs(
        "_jpcheck() {\n"
        "    local current=${2-${COMP_WORDS[COMP_CWORD]}} path=jpcheck words='' completer='' i\n"
        "    # Bash splits --impl=python@. into five words.\n"
        "    i=$COMP_CWORD\n"
        "    while [[ ${COMP_WORDS[i]} == [=@] || ${COMP_WORDS[i - 1]} == @ ]]; do ((i--)); done\n"
        "    [[ ${COMP_WORDS[i - 1]} == = ]] && ((i--))\n"
        "    local previous=${COMP_WORDS[i - 1]}\n"
        "    [[ ${COMP_WORDS[COMP_CWORD]} == = ]] && current='' previous=${COMP_WORDS[i]}\n"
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
         "    if [[ $completer ]]; then\n"
         "        $completer\n"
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
    } else if (takes_implementation(option)) {
        printf(":%s:_jpcheck_implementations", option->name);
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
        const char *completer = operand_completer(command);
        printf(" \\\n        '*:argument:%s'\n", completer                    ? completer
                                                 : has_path_operands(command) ? "_files"
                                                                              : " ");
    }
    puts("}\n");
}

void print_zsh_completion(const cli_command *program) {
    print_names("#compdef jpcheck\n\n"
                "_jpcheck_implementations() {\n"
                "    compset -P '*,'\n"
                "    if compset -P '*@' || [[ $PREFIX == (.*|*/*) ]]; then\n"
                "        _files -g '*.json'\n"
                "    else\n"
                "        compadd all",
                bundled_adapters, "\n    fi\n}\n");
    print_names("_jpcheck_languages() {\n"
                "    [[ $words[CURRENT-1] == new ]] || { _files; return }\n"
                "    compadd",
                bundled_starters, "\n}\n");
    visit_commands(program, program->name, print_zsh_command);
    puts("_jpcheck \"$@\"");
}

static void print_fish_command(const cli_command *command, const char *path) {
    for (const cli_command *const *sub = command->subcommands; sub && *sub; sub++) {
        printf("complete -c jpcheck -n '__jpcheck_is \"^%s\\$\"' -a %s -d '", path, (*sub)->name);
        print_description((*sub)->summary);
        puts("'");
    }
    if (operand_completer(command))
        printf("complete -c jpcheck -n '__jpcheck_is \"^%s\\b\"' -a '(%s)'\n", path,
               operand_completer(command));
    else if (has_path_operands(command))
        printf("complete -c jpcheck -n '__jpcheck_is \"^%s\\b\"' -F\n", path);
    for (option_cursor at = {0}; option_next(command, &at);) {
        printf("complete -c jpcheck -n '__jpcheck_is \"^%s\\b\"' -l %s", path, at.option->name);
        if (at.option->letter)
            printf(" -s %c", at.option->letter);
        if (at.option->argument)
            fputs(takes_path(at.option->argument) ? " -r -F" : " -x", stdout);
        if (takes_implementation(at.option))
            fputs(" -a '(_jpcheck_implementations)'", stdout);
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
    print_names("function _jpcheck_implementations\n"
                "    set -l word (commandline -ct | string replace -r -- '^--[^=]*=' '')\n"
                "    set -l parts (string match -r -- '^(.*[,@]|)(.*)' \"$word\")\n"
                "    if string match -qr -- '@[^,]*$|(^|,)\\.[^,]*$|/[^,]*$' \"$word\"\n"
                "        set -l paths $parts[3]*/ $parts[3]*.json\n"
                "        string join \\n -- $parts[2]$paths\n"
                "        return\n"
                "    end\n"
                "    set -l names all",
                bundled_adapters, "\n    string join \\n -- $parts[2]$names\nend\n");
    print_names("function _jpcheck_languages\n"
                "    __jpcheck_is ' new$'; or begin; __fish_complete_directories; return; end\n"
                "    string join \\n",
                bundled_starters, "\nend\n");
    puts("function __jpcheck_is\n"
         "    set -l words (commandline -opc)\n"
         "    set words[1] jpcheck\n"
         "    string match -qr -- $argv[1] \"$words\"\n"
         "end\n\n"
         "complete -c jpcheck -f -s h -l help -d 'Describe this command'\n"
         "complete -c jpcheck -f");
    visit_commands(program, program->name, print_fish_command);
}
