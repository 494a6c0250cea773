#include "harness/impl/install.h"

#include "engine/support/safe_text.h"
#include "harness/impl/bundle.h"
#include "harness/io/atomic_file.h"
#include "harness/io/shell.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

static _Noreturn void become_step(char **step, int folder, int log) {
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    if (nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 && dup2(log, STDOUT_FILENO) >= 0 &&
        dup2(log, STDERR_FILENO) >= 0 && fchdir(folder) == 0)
        execvp(step[0], step);
    dprintf(log, "%s: %s\n", step[0], strerror(errno));
    _exit(127);
}

static void describe_failure(char **step, int status, FILE *log, jp_buffer *error) {
    jp_buffer_add_string(error, "this step");
    if (WIFEXITED(status))
        jp_buffer_format(error, " ended with status %d:", WEXITSTATUS(status));
    else
        jp_buffer_format(error, " was ended by signal %d:", WTERMSIG(status));
    for (char **word = step; *word; word++)
        shell_add_word(error, *word);

    jp_buffer output = {0};
    char block[4096];
    rewind(log);
    for (size_t count = sizeof block; count == sizeof block;) {
        count = fread(block, 1, sizeof block, log);
        jp_buffer_add(&output, (jp_text){block, count});
    }
    if (output.length > 0) {
        jp_buffer_add_byte(error, '\n');
        safe_lines(error, jp_buffer_text(&output), "    ");
        while (error->length > 0 && error->bytes[error->length - 1] == '\n')
            error->length--;
    }
    jp_buffer_free(&output);
}

static bool run_step(char **step, int folder, jp_buffer *error) {
    // A file and not a pipe, which a build tool's daemon could hold open for ever.
    FILE *log = tmpfile();
    pid_t child = log ? fork() : -1;
    if (child == 0)
        become_step(step, folder, fileno(log));
    int status = -1;
    if (child < 0 || waitpid(child, &status, 0) < 0)
        jp_buffer_format(error, "cannot run %s: %s", step[0], strerror(errno));
    else if (status != 0)
        describe_failure(step, status, log, error);
    if (log)
        fclose(log);
    return status == 0;
}

static bool run_steps(const manifest *implementation, int folder, jp_buffer *error) {
    for (char ***step = implementation->steps; *step; step++)
        if (!run_step(*step, folder, error))
            return false;
    return true;
}

static bool is_marked(int folder) {
    return faccessat(folder, INSTALLED_FILE, F_OK, 0) == 0;
}

static bool install_bundled(const manifest *implementation, int folder, jp_buffer *error) {
    // A mark is there if its program has gone, as when Python is upgraded.
    bool was_marked = is_marked(folder);
    // Where the file system has no locks, go on without one.
    (void)flock(folder, LOCK_EX);
    if (!was_marked && is_marked(folder))
        return true;
    (void)unlinkat(folder, INSTALLED_FILE, 0);
    bundle_files files = {bundled_adapters, implementation->name, implementation->shared};
    return bundle_write(files, implementation->folder, error) &&
           run_steps(implementation, folder, error) &&
           save_buffer(implementation->folder, INSTALLED_FILE, &(jp_buffer){0}, error);
}

bool install(const manifest *implementation, jp_buffer *error) {
    if (!make_folders(implementation->folder, error))
        return false;
    int folder = open(implementation->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) {
        jp_buffer_format(error, "%s: %s", implementation->folder, strerror(errno));
        return false;
    }
    bool is_installed = implementation->bundled ? install_bundled(implementation, folder, error)
                                                : run_steps(implementation, folder, error);
    close(folder);
    return is_installed;
}
