// From a name on the command line to manifests, with their folders and whether they are installed.
#include "engine/support/digest.h"
#include "harness/impl/bundle.h"
#include "harness/io/shell.h"

#include <errno.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool out_of_memory(jp_buffer *error) {
    jp_buffer_add_string(error, "out of memory");
    return false;
}

// Moves the text into the manifest's memory. NULL if there is none.
static char *keep(manifest *implementation, jp_buffer *text) {
    const char *copy =
        text->failed ? NULL : jp_arena_copy(&implementation->memory, jp_buffer_text(text)).bytes;
    jp_buffer_free(text);
    return (char *)copy;
}

static bool has_mode(jp_text folder, const char *name, mode_t mode) {
    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%.*s%s%s", (int)folder.length, folder.bytes,
                          folder.length > 0 ? "/" : "", name);
    struct stat status;
    return length < PATH_MAX && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           (status.st_mode & mode) != 0;
}

static bool is_program(const char *name) {
    const mode_t executable = S_IXUSR | S_IXGRP | S_IXOTH;
    if (strchr(name, '/'))
        return has_mode(JP_TEXT(""), name, executable);
    const char *path = getenv("PATH");
    for (const char *next = path ? path : "/usr/bin:/bin";; next++) {
        jp_text folder = {next, strcspn(next, ":")};
        if (has_mode(folder, name, executable))
            return true;
        next += folder.length;
        if (*next == '\0')
            return false;
    }
}

const char *manifest_missing_program(const manifest *implementation) {
    for (char **program = implementation->programs; *program; program++)
        if (!is_program(*program))
            return *program;
    return NULL;
}

// Fills in {folder}, and makes a program such as ./adapter relative to the folder too.
static bool place_command(manifest *implementation, char **command) {
    static const char mark[] = "{folder}";
    for (char **word = command; *word; word++) {
        const char *rest = *word;
        jp_buffer text = {0};
        if (word == command && rest[0] != '/' && strchr(rest, '/') && !strstr(rest, mark))
            jp_buffer_format(&text, "%s/", implementation->folder);
        for (const char *found = strstr(rest, mark); found; found = strstr(rest, mark)) {
            jp_buffer_add(&text, (jp_text){rest, (size_t)(found - rest)});
            jp_buffer_add_string(&text, implementation->folder);
            rest = found + strlen(mark);
        }
        jp_buffer_add_string(&text, rest);
        *word = keep(implementation, &text);
        if (!*word)
            return false;
    }
    return true;
}

// Completes the manifest and appends it. It takes `folder`, and on success the manifest's memory.
static bool append(manifest_list *list, manifest *found, jp_buffer *folder, jp_buffer *error) {
    found->folder = keep(found, folder);
    bool is_placed = found->folder && place_command(found, found->command);
    for (char ***step = found->steps; is_placed && *step; step++)
        is_placed = place_command(found, *step);
    manifest *items = is_placed ? realloc(list->items, (list->count + 1) * sizeof *items) : NULL;
    if (!items)
        return out_of_memory(error);
    found->installed =
        is_program(found->command[0]) &&
        (!found->bundled || has_mode(jp_text_of(found->folder), INSTALLED_FILE, S_IRUSR));
    list->items = items;
    items[list->count++] = *found;
    found->memory = (jp_arena){0};
    return true;
}

static bool add_cache_folder(jp_buffer *out, jp_buffer *error) {
    const char *cache = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    if (cache && cache[0] == '/') {
        jp_buffer_format(out, "%s/jpcheck", cache);
    } else if (home && home[0] == '/') {
        jp_buffer_format(out, "%s/.cache/jpcheck", home);
    } else {
        jp_buffer_add_string(error,
                             "there is no cache folder: set XDG_CACHE_HOME to an absolute path");
        return false;
    }
    return true;
}

static uint64_t digest_of(uint64_t digest, const char *string) {
    return text_digest(digest, jp_text_of(string));
}

// Covers all that an installation is made from, so that no release starts another's adapter.
static uint64_t installation_digest(const manifest *implementation) {
    uint64_t digest = 0;
    bundle_files files = {bundled_adapters, implementation->name, implementation->shared};
    for (const jp_embedded_file *file = bundle_next(&files); file; file = bundle_next(&files))
        if (bundle_name(file).length == 0)
            digest = digest_of(digest_of(digest, file->path), file->bytes);
    for (char ***step = implementation->steps; *step; step++)
        for (char **word = *step; *word; word++)
            digest = digest_of(digest, *word);
    return digest;
}

static bool add_bundled(const jp_embedded_file *file, manifest_list *list, jp_buffer *error) {
    manifest found;
    jp_buffer folder = {0};
    bool is_added = bundle_parse(file, &found, error) && add_cache_folder(&folder, error);
    if (is_added) {
        found.bundled = true;
        jp_buffer_format(&folder, "/%s-%08" PRIx64, found.name, installation_digest(&found) >> 32);
        is_added = append(list, &found, &folder, error);
    }
    jp_arena_free(&found.memory);
    return is_added;
}

static bool add_file(const char *path, manifest_list *list, jp_buffer *error) {
    input file;
    if (!input_read(path, &file, error))
        return false;
    manifest found;
    char absolute[PATH_MAX];
    bool is_added = manifest_parse(&file, &found, error);
    if (is_added && !realpath(path, absolute)) {
        jp_buffer_format(error, "%s: %s", path, strerror(errno));
        is_added = false;
    }
    if (is_added) {
        jp_buffer folder = {0};
        jp_buffer_add_string(&folder, dirname(absolute));
        is_added = append(list, &found, &folder, error);
    }
    jp_arena_free(&found.memory);
    input_free(&file);
    return is_added;
}

static bool add_users_own(const char *path, manifest_list *list, jp_buffer *error) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        return add_file(path, list, error);
    jp_buffer inner = {0};
    jp_buffer_format(&inner, "%s%s" MANIFEST_FILE, path, path[strlen(path) - 1] == '/' ? "" : "/");
    char *file = jp_buffer_release(&inner);
    bool is_added = file ? add_file(file, list, error) : out_of_memory(error);
    free(file);
    return is_added;
}

static bool is_path(const char *which) {
    const char *extension = strrchr(which, '.');
    return strchr(which, '/') || which[0] == '.' || (extension && strcmp(extension, ".json") == 0);
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const manifest *)a)->name, ((const manifest *)b)->name);
}

bool manifest_find(const char *which, manifest_list *list, jp_buffer *error) {
    if (is_path(which))
        return add_users_own(which, list, error);
    if (strcmp(which, "all") == 0) {
        size_t first = list->count;
        for (const jp_embedded_file *file = bundled_adapters; file->path; file++)
            if (bundle_name(file).length > 0 && !add_bundled(file, list, error))
                return false;
        if (list->count > first)
            qsort(list->items + first, list->count - first, sizeof *list->items, by_name);
        return true;
    }
    const jp_embedded_file *file = bundle_find(bundled_adapters, which);
    if (file)
        return add_bundled(file, list, error);
    jp_buffer_format(error, "no implementation is named \"%s\"; there are ", which);
    bundle_add_names(error, bundled_adapters);
    jp_buffer_format(error, ". For a folder of your own, write ./%s", which);
    return false;
}

bool manifest_resolve(const char *which, manifest_list *list, jp_buffer *error) {
    size_t first = list->count;
    if (!manifest_find(which, list, error))
        return false;
    size_t kept = first;
    for (size_t i = first; i < list->count; i++) {
        manifest *each = &list->items[i];
        // With nothing to install, starting it will show what is wrong.
        if (each->installed || !each->steps[0])
            list->items[kept++] = *each;
        else
            jp_arena_free(&each->memory);
    }
    list->count = kept;
    if (kept > first)
        return true;
    if (strcmp(which, "all") == 0)
        jp_buffer_add_string(error, "no implementation is installed");
    else
        jp_buffer_format(error, "%s is not installed", which);
    jp_buffer_add_string(error, "; run: jpcheck impl install");
    shell_add_word(error, which);
    return false;
}

void manifest_list_free(manifest_list *list) {
    for (size_t i = 0; i < list->count; i++)
        jp_arena_free(&list->items[i].memory);
    free(list->items);
    *list = (manifest_list){0};
}
