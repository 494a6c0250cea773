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
    bool has_operand;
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
        .bound = lasting_allocate(count * sizeof *parser.bound),
        .long_options = lasting_allocate((count + 2) * sizeof *parser.long_options),
        .letters = lasting_allocate(2 * count + sizeof "-:h"),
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
    say_usage_error("--%s takes %s, not '%s'", option->name, wanted, argument);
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
    // Most likely a variable of the shell's that is not set.
    if (!argument[0])
        return refuse(bound->option, bound->option->argument, argument);
    if (bound->seen && strcmp(*string, argument) != 0) {
        say_usage_error("--%s is given twice, as '%s' and as '%s'", bound->option->name, *string,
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
        word_list_add(field, argument);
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

static bool takes_expression(const cli_command *command) {
    return command->most_operands > 0 && strstr(command->usage, "EXPR");
}

static const char *dash_hint(const cli_command *command, bool could_be_the_expression) {
    return takes_expression(command) && could_be_the_expression
               ? " (put -- before an expression that starts with a dash)"
               : "";
}

// Whether they are equal but for one letter changed, added or dropped, or two that changed places.
static bool is_near(const char *typed, const char *name) {
    for (; *typed && *typed == *name; typed++)
        name++;
    if (!*typed || !*name)
        return strlen(typed) + strlen(name) <= 1;
    return strcmp(typed + 1, name + 1) == 0 || strcmp(typed + 1, name) == 0 ||
           strcmp(typed, name + 1) == 0 ||
           (typed[0] == name[1] && typed[1] == name[0] && strcmp(typed + 2, name + 2) == 0);
}

// "spec" for "--spec=classic".
static const char *name_in(const char *word) {
    word += strspn(word, "-");
    size_t length = strcspn(word, "=");
    return memcpy(lasting_allocate(length + 1), word, length);
}

static int refuse_option(const option_parser *parser, const cli_command *command,
                         const char *word) {
    const char *typed = name_in(word);
    jp_buffer meant = {0};
    for (const struct option *known = parser->long_options; *typed && known->name; known++) {
        bool is_cut_short = word[1] == '-' && strncmp(typed, known->name, strlen(typed)) == 0;
        if (is_cut_short || is_near(typed, known->name))
            jp_buffer_format(&meant, "%s--%s", meant.length ? " or " : "; did you mean ",
                             known->name);
    }
    jp_buffer_add_string(&meant, meant.length ? "?" : "");
    char *guess = jp_buffer_release(&meant);
    int status = cli_usage_error(
        "unknown option in '%s'%s%s", word, guess ? guess : "",
        dash_hint(command, !parser->has_operand && !(word[1] == '-' && guess && *guess)));
    free(guess);
    return status;
}

// getopt would read `-exe` as `-e xe`, and the expression `-height` as a call for help.
static bool is_misread(const option_parser *parser, int code, const char *word) {
    if (code == CODE_OPERAND || word[1] == '-')
        return false;
    for (size_t i = 0; i < parser->count; i++) {
        if (strcmp(name_in(word), parser->bound[i].option->name) == 0)
            return true;
    }
    return code == CODE_HELP && strcmp(word, "-h") != 0 && strcmp(word, "-help") != 0;
}

static int explain_mistake(const option_parser *parser, const cli_command *command, int code,
                           const char *word) {
    const bound_option *known = option_with_code(parser, optopt);
    if (known && code == ':')
        return cli_usage_error("%s needs an argument: %s", word, known->option->argument);
    if (known)
        return cli_usage_error("--%s takes no argument", known->option->name);
    return refuse_option(parser, command, word);
}

static int refuse_operand(const cli_command *command, const char *path, const char *operand) {
    const char *subject_hint = strstr(command->usage, "SUBJECT")
                                   ? "\nA SUBJECT is --impl NAME[,NAME]..., --adapter 'CMD' or -e "
                                     "'CMD', with the whole command in quotes."
                                   : "";
    const char *expression_hint =
        takes_expression(command)
            ? "\nPut EXPR in quotes, and give the document on standard input or with -f FILE."
            : "";
    return cli_usage_error("unexpected argument '%s'; usage: %s %s%s%s", operand, path,
                           command->usage, subject_hint, expression_hint);
}

int command_run(const cli_command *command, const char *path, int argc, char **argv) {
    char *settings = lasting_allocate(command->settings_size);
    if (command->defaults)
        memcpy(settings, command->defaults, command->settings_size);
    option_parser parser = parser_for(command, settings);
    word_list operands = {0};
    const bound_option *collecting = NULL;
    bool has_joined_letters = false; // as the expression `-foo` is read: -f oo

    optind = 0; // starts getopt afresh
    for (;;) {
        const char *word = argv[optind > 0 ? optind : 1];
        int code = getopt_long(argc, argv, parser.letters, parser.long_options, NULL);
        if (code == -1)
            break;
        if (is_misread(&parser, code, word))
            return refuse_option(&parser, command, word);
        if (code == CODE_HELP) {
            help_print(command, path);
            return STATUS_OK;
        }
        if (code == CODE_OPERAND) {
            if (collecting)
                store(collecting, optarg);
            else
                word_list_add(&operands, optarg);
            parser.has_operand = operands.count > 0;
            continue;
        }
        has_joined_letters |= word[1] != '-' && word[2] != '\0';
        bound_option *bound = option_with_code(&parser, code);
        if (!bound)
            return explain_mistake(&parser, command, code, word);
        if (!store(bound, optarg))
            return STATUS_TROUBLE;
        bound->seen = true;
        collecting = bound->option->kind == CLI_KIND_WORDS ? bound : NULL;
    }
    for (; optind < argc; optind++)
        word_list_add(&operands, argv[optind]);

    if (operands.count < command->least_operands)
        return cli_usage_error("an argument is missing%s; usage: %s %s",
                               dash_hint(command, has_joined_letters), path, command->usage);
    if (operands.count > command->most_operands)
        return refuse_operand(command, path, operands.items[command->most_operands]);
    return command->run(settings, operands);
}
