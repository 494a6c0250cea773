#include "harness/impl/program.h"

#include "engine/support/safe_text.h"
#include "harness/io/shell.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static _Noreturn void become(char *const *words, const char *folder, int output, int errors) {
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    if (nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0 &&
        dup2(errors, STDERR_FILENO) >= 0 && chdir(folder) == 0)
        execvp(words[0], words);
    dprintf(errors, "%s: %s\n", words[0], strerror(errno));
    _exit(127);
}

static void add_content(jp_buffer *out, FILE *file) {
    char block[4096];
    rewind(file);
    for (size_t count = sizeof block; count == sizeof block;) {
        count = fread(block, 1, sizeof block, file);
        jp_buffer_add(out, (jp_text){block, count});
    }
}

static void describe_failure(char *const *words, int status, FILE *output, FILE *errors,
                             jp_buffer *said) {
    jp_buffer_add_string(said, "this step");
    if (WIFEXITED(status))
        jp_buffer_format(said, " ended with status %d:", WEXITSTATUS(status));
    else
        jp_buffer_format(said, " was ended by signal %d:", WTERMSIG(status));
    for (char *const *word = words; *word; word++)
        shell_add_word(said, *word);

    jp_buffer printed = {0};
    add_content(&printed, output);
    add_content(&printed, errors);
    if (printed.length > 0) {
        jp_buffer_add_byte(said, '\n');
        safe_lines(said, jp_buffer_text(&printed), "    ");
        while (said->length > 0 && said->bytes[said->length - 1] == '\n')
            said->length--;
    }
    jp_buffer_free(&printed);
}

bool program_run(char *const *words, const char *folder, jp_buffer *said) {
    // Files and not pipes, which a build tool's daemon could hold open for ever.
    FILE *output = tmpfile();
    FILE *errors = output ? tmpfile() : NULL;
    pid_t child = errors ? fork() : -1;
    if (child == 0)
        become(words, folder, fileno(output), fileno(errors));
    int status = -1;
    if (child < 0 || waitpid(child, &status, 0) < 0)
        jp_buffer_format(said, "cannot run %s: %s", words[0], strerror(errno));
    else if (status != 0)
        describe_failure(words, status, output, errors, said);
    else
        add_content(said, output);
    if (output)
        fclose(output);
    if (errors)
        fclose(errors);
    return status == 0;
}
