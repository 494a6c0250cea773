// Subcommands and their options, as tables. Parsing, --help, the man page and shell completion
// all come from them.
//
//     typedef struct { edition_settings edition; const char *out; uint64_t seed; } demo_settings;
//
//     static const cli_option demo_options[] = {
//         {"out", 0, "DIR", "Store the results in DIR.", CLI_STRING(demo_settings, out)},
//         {"seed", 's', "N", "Start from seed N.", CLI_COUNT(demo_settings, seed)},
//         {0},
//     };
//     static const demo_settings demo_defaults = {.seed = 1};
//
//     const cli_command demo_command = {
//         .name = "demo",
//         .summary = "show how a command is made",
//         .usage = "[OPTION]... EXPR",
//         .example = "jpcheck demo --seed 7 'a.b'",
//         .groups = {{"Options", demo_options},
//                    {"Edition", edition_options, offsetof(demo_settings, edition)}},
//         CLI_DEFAULTS(demo_defaults),
//         .least_operands = 1,
//         .most_operands = 1,
//         .run = run_demo,
//     };
//
// in harness/commands/demo.c, with a line in commands.c beside it.
#ifndef HARNESS_CLI_COMMAND_H
#define HARNESS_CLI_COMMAND_H

#include "harness/io/lasting.h"
#include "harness/io/messages.h"

enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1, // a conformance failure, a new finding or a JMESPath error
    STATUS_TROUBLE = 2 // the run itself could not be done
};

typedef enum {
    CLI_KIND_FLAG,
    CLI_KIND_STRING,
    CLI_KIND_LIST,
    CLI_KIND_WORDS,
    CLI_KIND_COUNT,
    CLI_KIND_SECONDS,
    CLI_KIND_CHOICE,
    CLI_KIND_CALL
} cli_option_kind;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is that of a table's row.
typedef struct {
    const char *name;     // without its dashes; NULL ends a table
    char letter;          // or 0
    const char *argument; // NULL for none. One that holds FILE, DIR or CMD completes as such.
    const char *help;     // whole sentences
    cli_option_kind kind;
    size_t offset;
    const char *const *choices;
    bool (*call)(void *settings, const char *argument);
} cli_option;

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses.
#define CLI_FIELD(option_kind, field_type, type, field)                                            \
    .kind = (option_kind), .offset = _Generic(((type *)0)->field, field_type                       \
                                              : offsetof(type, field))
// NOLINTEND(bugprone-macro-parentheses)

// Where an option's value goes: each names a field of the group's settings.
#define CLI_FLAG(type, field) CLI_FIELD(CLI_KIND_FLAG, bool, type, field)
// It is a usage error to give it twice with different values.
#define CLI_STRING(type, field) CLI_FIELD(CLI_KIND_STRING, const char *, type, field)
// One word each time that it is given.
#define CLI_LIST(type, field) CLI_FIELD(CLI_KIND_LIST, word_list, type, field)
// Its argument and every word after it, up to the next option.
#define CLI_WORDS(type, field) CLI_FIELD(CLI_KIND_WORDS, word_list, type, field)
// A whole number, 0 or more.
#define CLI_COUNT(type, field) CLI_FIELD(CLI_KIND_COUNT, uint64_t, type, field)
// A number above 0 and at most CLI_MAX_SECONDS, perhaps with a fraction.
#define CLI_SECONDS(type, field) CLI_FIELD(CLI_KIND_SECONDS, double, type, field)
// One of `names`, which ends with NULL. The field gets its position plus one.
#define CLI_CHOICE(type, field, names)                                                             \
    CLI_FIELD(CLI_KIND_CHOICE, int, type, field), .choices = (names)
// Calls `function` with the group's settings, in the order of the command line. If the argument
// is bad it says why with cli_usage_error and returns false.
#define CLI_CALL(function) .kind = CLI_KIND_CALL, .call = (function)

#define CLI_MAX_SECONDS 1e9

// A table of options in a command. Several commands can share one table.
typedef struct {
    const char *title;
    const cli_option *options;
    size_t offset; // of the table's own settings within the command's
} cli_group;

#define CLI_MAX_GROUPS 6
#define CLI_ANY_NUMBER SIZE_MAX
#define CLI_DEFAULTS(object) .defaults = &(object), .settings_size = sizeof(object)

typedef struct cli_command cli_command;

struct cli_command {
    const char *name;
    const char *summary;     // one line, in lower case, without a full stop
    const char *usage;       // what follows the name
    const char *description; // optional; paragraphs with "\n" between them, wrapped when shown
    const char *example;     // one command a line
    cli_group groups[CLI_MAX_GROUPS];
    const void *defaults; // NULL for zeroes
    size_t settings_size;
    size_t least_operands;
    size_t most_operands;
    // Returns the exit status. Write with stdio: afterwards the program flushes standard output,
    // and reports a failed write and exits 2.
    int (*run)(void *settings, word_list operands);
    // In place of `run` and `groups`, as for `impl list`. It ends with NULL.
    const cli_command *const *subcommands;
};

// Each says what is wrong, as in messages.h, and returns STATUS_TROUBLE.
int cli_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
int cli_usage_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
int cli_problem(jp_buffer *problem);

#endif
