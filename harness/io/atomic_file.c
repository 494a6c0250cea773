#include "harness/io/atomic_file.h"

#include "engine/support/safe_text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_TEMPORARY_NAMES 1000

// The static functions return 0 or an errno value.

static bool check(int cause, const char *action, const char *path, jp_buffer *problem) {
    if (cause != 0) {
        jp_buffer_format(problem, "cannot %s ", action);
        safe_line(problem, jp_text_of(path));
        jp_buffer_format(problem, ": %s", strerror(cause));
    }
    return cause == 0;
}

static int make_folder(const char *path) {
    if (mkdir(path, 0777) == 0)
        return 0;
    int cause = errno;
    struct stat status;
    if (stat(path, &status) != 0)
        return cause;
    return S_ISDIR(status.st_mode) ? 0 : ENOTDIR;
}

static int make_parents(const char *path) {
    char *copy = strdup(path);
    if (!copy)
        return ENOMEM;
    int cause = 0;
    for (char *slash = strchr(copy, '/'); slash && cause == 0; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        cause = slash == copy ? 0 : make_folder(copy);
        *slash = '/';
    }
    free(copy);
    return cause;
}

bool make_folders(const char *path, jp_buffer *problem) {
    int cause = make_parents(path);
    return check(cause != 0 ? cause : make_folder(path), "make the folder", path, problem);
}

static int write_all(int file, jp_text content) {
    for (size_t done = 0; done < content.length;) {
        ssize_t written = write(file, content.bytes + done, content.length - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

static int close_after(int file, int cause) {
    return close(file) != 0 && cause == 0 ? errno : cause;
}

static int write_in_place(const char *path, jp_text content) {
    int file = open(path, O_WRONLY | O_CLOEXEC);
    return file < 0 ? errno : close_after(file, write_all(file, content));
}

// Not mkstemp, whose files ignore the umask.
static int open_temporary(const char *path, char *name, size_t size) {
    const char *slash = strrchr(path, '/');
    int folder_length = slash ? (int)(slash - path) + 1 : 0;
    for (int attempt = 0; attempt < MAX_TEMPORARY_NAMES; attempt++) {
        snprintf(name, size, "%.*s.jpcheck-%ld-%d.tmp", folder_length, path, (long)getpid(),
                 attempt);
        int file = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file >= 0 || errno != EEXIST)
            return file;
    }
    return -1;
}

static int replace_file(const char *path, jp_text content, const struct stat *existing) {
    size_t size = strlen(path) + sizeof ".jpcheck-9223372036854775807-1000.tmp";
    char *temporary = malloc(size);
    if (!temporary)
        return ENOMEM;
    int file = open_temporary(path, temporary, size);
    int cause = file < 0 ? errno : write_all(file, content);
    if (file >= 0) {
        if (existing) // Some file systems have no permissions, which is no reason to fail.
            (void)fchmod(file, existing->st_mode & 0777);
        if (cause == 0 && fsync(file) != 0 && errno != EINVAL)
            cause = errno;
        cause = close_after(file, cause);
        if (cause == 0 && rename(temporary, path) != 0)
            cause = errno;
        if (cause != 0)
            unlink(temporary);
    }
    free(temporary);
    return cause;
}

static int write_file(const char *path, jp_text content) {
    struct stat status;
    if (stat(path, &status) != 0) {
        int cause = make_parents(path);
        return cause != 0 ? cause : replace_file(path, content, NULL);
    }
    if (!S_ISREG(status.st_mode))
        return write_in_place(path, content);
    char *target = realpath(path, NULL);
    int cause = target ? replace_file(target, content, &status) : errno;
    free(target);
    return cause;
}

bool write_file_atomically(const char *path, jp_text content, jp_buffer *problem) {
    return check(write_file(path, content), "write", path, problem);
}

bool save_buffer(const char *folder, const char *name, const jp_buffer *content,
                 jp_buffer *problem) {
    jp_buffer joined = {0};
    size_t length = strlen(folder);
    jp_buffer_format(&joined, "%s%s%s", folder, length == 0 || folder[length - 1] == '/' ? "" : "/",
                     name);
    char *path = jp_buffer_release(&joined);
    bool saved = path && !content->failed
                     ? write_file_atomically(path, jp_buffer_text(content), problem)
                     : check(ENOMEM, "write", path ? path : name, problem);
    free(path);
    return saved;
}
