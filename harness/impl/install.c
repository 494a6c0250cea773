#include "harness/impl/install.h"

#include "harness/impl/bundle.h"
#include "harness/impl/program.h"
#include "harness/io/atomic_file.h"
#include "harness/io/messages.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

bool has_toolchain(const manifest *implementation, jp_buffer *error) {
    const char *missing = manifest_missing_program(implementation);
    jp_buffer said = {0};
    bool is_there =
        !missing && (!implementation->probe[0] || program_run(implementation->probe, "/", &said));
    if (missing)
        jp_buffer_format(error, "%s needs %s, which is not on the PATH", implementation->label,
                         missing);
    else if (!is_there)
        jp_buffer_format(error, "%s lacks a part of its toolchain; %.*s", implementation->label,
                         (int)said.length, jp_buffer_text(&said).bytes);
    if (!is_there && implementation->hint[0])
        jp_buffer_format(error, "\n  %s", implementation->hint);
    jp_buffer_free(&said);
    return is_there;
}

static bool run_steps(char ***steps, const char *folder, jp_buffer *error) {
    size_t length = error->length;
    for (; *steps; steps++) {
        if (!program_run(*steps, folder, error))
            return false;
        error->length = length;
    }
    return true;
}

static bool is_marked(int folder) {
    return faccessat(folder, INSTALLED_FILE, F_OK, 0) == 0;
}

// Where the file system has no locks, it goes on without one. Closing the folder unlocks it.
static void lock(int folder) {
    (void)flock(folder, LOCK_EX);
}

static bool run_install(const manifest *implementation, int folder, jp_buffer *error) {
    // A mark is there if its program has gone, as when Python is upgraded.
    bool was_marked = is_marked(folder);
    lock(folder);
    if (!implementation->bundled)
        return run_steps(implementation->steps, implementation->folder, error);
    if (!was_marked && is_marked(folder))
        return true;
    (void)unlinkat(folder, INSTALLED_FILE, 0);
    bundle_files files = {bundled_adapters, implementation->name, implementation->shared};
    return bundle_write(files, implementation->folder, error) &&
           run_steps(implementation->steps, implementation->folder, error) &&
           save_buffer(implementation->folder, INSTALLED_FILE, &(jp_buffer){0}, error);
}

static bool run_build(const manifest *implementation, int folder, jp_buffer *error) {
    lock(folder);
    return run_steps(implementation->build, implementation->folder, error);
}

static bool in_folder(const manifest *implementation, const char *verb,
                      bool (*work)(const manifest *, int, jp_buffer *), jp_buffer *error) {
    size_t length = error->length;
    jp_buffer_format(error, "cannot %s %s: ", verb, implementation->label);
    if (!make_folders(implementation->folder, error))
        return false;
    int folder = open(implementation->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) {
        jp_buffer_format(error, "%s: %s", implementation->folder, strerror(errno));
        return false;
    }
    bool is_done = work(implementation, folder, error);
    close(folder);
    if (is_done)
        error->length = length;
    return is_done;
}

bool install(const manifest *implementation, jp_buffer *error) {
    return in_folder(implementation, "install", run_install, error);
}

bool build(const manifest *implementation, jp_buffer *error) {
    return !implementation->build[0] || in_folder(implementation, "build", run_build, error);
}

bool make_ready(const manifest *implementation, jp_buffer *error) {
    bool is_new = implementation->variant != VARIANT_PINNED && !implementation->installed;
    if ((is_new || implementation->build[0]) && !has_toolchain(implementation, error))
        return false;
    if (is_new && (implementation->steps[0] || implementation->build[0]))
        say_note("installing %s, for this and later runs", implementation->label);
    return (!is_new || install(implementation, error)) && build(implementation, error);
}
