// From a command's tables and the command line to its settings.
#include "harness/cli/program.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>

enum {
    CODE_OPERAND = 1, // what getopt_long returns for an operand when it keeps the order
    CODE_HELP = 'h',
    CODE_FIRST_OPTION = 256
};

typedef struct {
    const cli_option *option;
    char *settings; // of its group
    bool seen;
} bound_option;

typedef struct {
    bound_option *bound;
    size_t count;
    struct option *long_options;
    char *letters;
} option_parser;

bool option_next(const cli_command *command, option_cursor *cursor) {
    for (; cursor->group < CLI_MAX_GROUPS; cursor->group++, cursor->option = NULL) {
        const cli_option *first = command->groups[cursor->group].options;
        cursor->option = cursor->option ? cursor->option + 1 : first;
        if (cursor->option && cursor->option->name)
            return true;
    }
    return false;
}

static option_parser parser_for(const cli_command *command, char *settings) {
    size_t count = 0;
    for (option_cursor at = {0}; option_next(command, &at);)
        count++;
    option_parser parser = {
        .bound = cli_allocate(count * sizeof *parser.bound),
        .long_options = cli_allocate((count + 2) * sizeof *parser.long_options),
        .letters = cli_allocate(2 * count + sizeof "-:h"),
    };
    char *letter = stpcpy(parser.letters, "-:h");
    for (option_cursor at = {0}; option_next(command, &at); parser.count++) {
        const cli_option *option = at.option;
        parser.bound[parser.count] =
            (bound_option){option, settings + command->groups[at.group].offset, false};
        parser.long_options[parser.count] =
            (struct option){option->name, option->argument ? required_argument : no_argument, NULL,
                            CODE_FIRST_OPTION + (int)parser.count};
        if (option->letter)
            *letter++ = option->letter;
        if (option->letter && option->argument)
            *letter++ = ':';
    }
    parser.long_options[count] = (struct option){"help", no_argument, NULL, CODE_HELP};
    return parser;
}

static bound_option *option_with_code(const option_parser *parser, int code) {
    for (size_t i = 0; i < parser->count; i++) {
        if (code == CODE_FIRST_OPTION + (int)i || (code && code == parser->bound[i].option->letter))
            return &parser->bound[i];
    }
    return NULL;
}

static bool refuse(const cli_option *option, const char *wanted, const char *argument) {
    cli_usage_error("--%s takes %s, not '%s'", option->name, wanted, argument);
    return false;
}

static bool read_count(const cli_option *option, const char *argument, uint64_t *count) {
    errno = 0;
    *count = strtoull(argument, NULL, 10);
    bool is_digits = argument[0] && argument[strspn(argument, "0123456789")] == '\0';
    return (is_digits && errno == 0) || refuse(option, "a whole number below 2^64", argument);
}

static bool read_seconds(const cli_option *option, const char *argument, double *seconds) {
    char *end = NULL;
    *seconds = strtod(argument, &end);
    return (*end == '\0' && *seconds > 0 && *seconds <= CLI_MAX_SECONDS) ||
           refuse(option, "a number of seconds above 0 and at most 1e9", argument);
}

static bool read_choice(const cli_option *option, const char *argument, int *choice) {
    for (int i = 0; option->choices[i]; i++) {
        if (strcmp(option->choices[i], argument) == 0) {
            *choice = i + 1;
            return true;
        }
    }
    jp_buffer wanted = {0};
    for (size_t i = 0; option->choices[i]; i++) {
        const char *joint = i == 0 ? "" : option->choices[i + 1] ? ", " : " or ";
        jp_buffer_format(&wanted, "%s%s", joint, option->choices[i]);
    }
    char *text = jp_buffer_release(&wanted);
    refuse(option, text ? text : "another value", argument);
    free(text);
    return false;
}

static bool read_string(const bound_option *bound, const char *argument, const char **string) {
    if (bound->seen && strcmp(*string, argument) != 0) {
        cli_usage_error("--%s is given twice, as '%s' and as '%s'", bound->option->name, *string,
                        argument);
        return false;
    }
    *string = argument;
    return true;
}

static bool store(const bound_option *bound, const char *argument) {
    const cli_option *option = bound->option;
    void *field = bound->settings + option->offset;
    switch (option->kind) {
    case CLI_KIND_FLAG:
        *(bool *)field = true;
        return true;
    case CLI_KIND_STRING:
        return read_string(bound, argument, field);
    case CLI_KIND_LIST:
    case CLI_KIND_WORDS:
        cli_words_add(field, argument);
        return true;
    case CLI_KIND_COUNT:
        return read_count(option, argument, field);
    case CLI_KIND_SECONDS:
        return read_seconds(option, argument, field);
    case CLI_KIND_CHOICE:
        return read_choice(option, argument, field);
    case CLI_KIND_CALL:
        return option->call(bound->settings, argument);
    }
    return false;
}

static int explain_mistake(const option_parser *parser, const cli_command *command, int code,
                           const char *word) {
    const bound_option *known = option_with_code(parser, optopt);
    if (known && code == ':')
        return cli_usage_error("%s needs an argument: %s", word, known->option->argument);
    if (known)
        return cli_usage_error("--%s takes no argument", known->option->name);
    const char *hint = command->most_operands > 0 && strstr(command->usage, "EXPR")
                           ? " (put -- before an expression that starts with a dash)"
                           : "";
    return cli_usage_error("unknown or ambiguous option in '%s'%s", word, hint);
}

int command_run(const cli_command *command, const char *path, int argc, char **argv) {
    char *settings = cli_allocate(command->settings_size);
    if (command->defaults)
        memcpy(settings, command->defaults, command->settings_size);
    option_parser parser = parser_for(command, settings);
    cli_words operands = {0};
    const bound_option *collecting = NULL;

    optind = 0; // starts getopt afresh
    for (;;) {
        const char *word = argv[optind > 0 ? optind : 1];
        int code = getopt_long(argc, argv, parser.letters, parser.long_options, NULL);
        if (code == -1)
            break;
        if (code == CODE_HELP) {
            help_print(command, path);
            return STATUS_OK;
        }
        if (code == CODE_OPERAND) {
            if (collecting)
                store(collecting, optarg);
            else
                cli_words_add(&operands, optarg);
            continue;
        }
        bound_option *bound = option_with_code(&parser, code);
        if (!bound)
            return explain_mistake(&parser, command, code, word);
        if (!store(bound, optarg))
            return STATUS_TROUBLE;
        bound->seen = true;
        collecting = bound->option->kind == CLI_KIND_WORDS ? bound : NULL;
    }
    for (; optind < argc; optind++)
        cli_words_add(&operands, argv[optind]);

    if (operands.count < command->least_operands)
        return cli_usage_error("an argument is missing; usage: %s %s", path, command->usage);
    if (operands.count > command->most_operands)
        return cli_usage_error("unexpected argument '%s'; usage: %s %s",
                               operands.items[command->most_operands], path, command->usage);
    return command->run(settings, operands);
}
