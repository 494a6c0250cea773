#include "harness/cli/program.h"

#include "harness/io/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

int cli_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_error_list(false, format, arguments);
    va_end(arguments);
    return STATUS_TROUBLE;
}

int cli_usage_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_error_list(true, format, arguments);
    va_end(arguments);
    return STATUS_TROUBLE;
}

int cli_problem(jp_buffer *problem) {
    say_problem(problem);
    return STATUS_TROUBLE;
}

const char *command_path(const char *parent, const char *name) {
    size_t size = strlen(parent) + 1 + strlen(name) + 1;
    char *text = lasting_allocate(size);
    snprintf(text, size, "%s %s", parent, name);
    return text;
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static const cli_command *subcommand_named(const cli_command *command, const char *name) {
    for (const cli_command *const *sub = command->subcommands; sub && *sub; sub++) {
        if (strcmp((*sub)->name, name) == 0)
            return *sub;
    }
    return NULL;
}

static int refuse_subcommand(const cli_command *command, const char *word) {
    const char *names = "";
    for (const cli_command *const *sub = command->subcommands; *sub; sub++)
        names = command_path(names, (*sub)->name);
    if (word && word[0] == '-')
        return cli_usage_error("a command must come before '%s'; the commands are:%s", word, names);
    if (word)
        return cli_usage_error("unknown command '%s'; the commands are:%s", word, names);
    return cli_usage_error("a command is missing; the commands are:%s", names);
}

static int dispatch(const cli_command *command, int argc, char **argv) {
    const char *path = command->name;
    bool wants_help = false;
    for (; command->subcommands && argc > 1; argc--, argv++) {
        if (asks_for_help(argv[1])) {
            wants_help = true;
            continue;
        }
        const cli_command *sub = subcommand_named(command, argv[1]);
        if (!sub)
            return refuse_subcommand(command, argv[1]);
        command = sub;
        path = command_path(path, sub->name);
        invocation_set(invocation_words(), path);
    }
    if (wants_help) {
        help_print(command, path);
        return STATUS_OK;
    }
    if (command->subcommands)
        return refuse_subcommand(command, NULL);
    return command_run(command, path, argc, argv);
}

// Output that was lost must not look like success, nor like a verdict.
static int finish_output(int status) {
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    int cause = errno ? errno : terminal_write_error();
    return cli_error("cannot write to standard output%s%s", cause ? ": " : "",
                     cause ? strerror(cause) : "");
}

// Otherwise the next file or pipe would take the place of a closed standard stream. Each is opened
// the wrong way round, so that using it still fails.
static void occupy_closed_streams(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0)
            (void)open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
}

cli_command program_describe(const cli_command *const *commands) {
    return (cli_command){
        .name = "jpcheck",
        .summary = "conformance harness and fuzzing toolkit for JMESPath",
        .usage = "COMMAND [OPTION]...",
        .description =
            "jpcheck finds the ways in which an implementation of JMESPath departs from the "
            "specification, shows each as a small case with the rule that it breaks, and keeps it "
            "that way in CI. --version prints the version.\n"
            "The exit status is 0 when all is well, 1 for a conformance failure, a new finding or "
            "(in eval) a JMESPath error, and 2 when the run itself could not be done.",
        .example = "jpcheck run\n"
                   "jpcheck run -e jp --spec classic\n"
                   "echo '{\"a\": [1, 2]}' | jpcheck eval 'a[0]'",
        .subcommands = commands,
    };
}

int program_main(const cli_command *program, int argc, char **argv) {
    // A closed pipe or a file size limit becomes a failed write, which is reported.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    occupy_closed_streams();
    invocation_set(argv, program->name);

    int status = STATUS_OK;
    if (argc == 2 && strcmp(argv[1], "--version") == 0)
        puts("jpcheck " JPCHECK_VERSION);
    else
        status = dispatch(program, argc, argv);
    progress_clear();
    status = finish_output(status);
    lasting_release();
    return status;
}
