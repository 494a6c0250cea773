// From a name on the command line to manifests, with their folders and whether they are installed.
#include "engine/support/digest.h"
#include "harness/impl/bundle.h"
#include "harness/io/lasting.h"
#include "harness/io/shell.h"

#include <errno.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define VERSION_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.+_-"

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

// If `*text` starts with the mark, it is passed over and its value is appended.
static bool fill_in(jp_buffer *out, const char **text, const char *mark, const char *value) {
    if (strncmp(*text, mark, strlen(mark)) != 0)
        return false;
    jp_buffer_add_string(out, value);
    *text += strlen(mark);
    return true;
}

// Fills in the marks, and makes a program such as ./adapter relative to the folder too.
static bool place_command(manifest *self, char **command) {
    for (char **word = command; *word; word++) {
        const char *rest = *word;
        jp_buffer text = {0};
        if (word == command && rest[0] != '/' && strchr(rest, '/') && !strstr(rest, "{folder}"))
            jp_buffer_format(&text, "%s/", self->folder);
        while (*rest)
            if (!fill_in(&text, &rest, "{folder}", self->folder) &&
                !(self->bundled && (fill_in(&text, &rest, "{version}", self->version) ||
                                    fill_in(&text, &rest, "{source}", self->source))))
                jp_buffer_add_byte(&text, *rest++);
        *word = keep(self, &text);
        if (!*word)
            return false;
    }
    return true;
}

static bool place_steps(manifest *self, char ***steps) {
    for (; *steps; steps++)
        if (!place_command(self, *steps))
            return false;
    return true;
}

// Completes the manifest and appends it. It takes `folder`, and on success the manifest's memory.
static bool append(manifest_list *list, manifest *found, jp_buffer *folder, jp_buffer *error) {
    jp_buffer label = {0};
    jp_buffer_add_string(&label, found->name);
    // No path and no commit, so that a baseline finds its subject again and on another machine.
    if (found->variant != VARIANT_PINNED)
        jp_buffer_format(&label, "@%s",
                         found->variant == VARIANT_RELEASE ? found->version : "local");
    found->label = keep(found, &label);
    found->folder = keep(found, folder);
    bool is_placed = found->label && found->folder && place_command(found, found->command) &&
                     place_command(found, found->probe) && place_steps(found, found->steps) &&
                     place_steps(found, found->build);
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

bool manifest_add_cache_folder(jp_buffer *out, jp_buffer *error) {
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
    return implementation->variant == VARIANT_PINNED
               ? digest
               : digest_of(digest_of(digest, implementation->version), implementation->source);
}

static bool is_folder_name(const char *word) {
    return strchr(word, '/') || word[0] == '.';
}

// A shell leaves a tilde alone in the middle of a word.
static const char *with_home(const char *path) {
    const char *home = getenv("HOME");
    if (!home || strncmp(path, "~/", 2) != 0)
        return path;
    jp_buffer whole = {0};
    jp_buffer_format(&whole, "%s%s", home, path + 1);
    return lasting_text(&whole);
}

static bool choose_source(manifest *found, const char *path, jp_buffer *error) {
    char absolute[PATH_MAX];
    if (!realpath(with_home(path), absolute)) {
        jp_buffer_format(error, "%s: %s", path, strerror(errno));
        return false;
    }
    found->version = "";
    for (char **inner = found->within;; inner++) {
        jp_buffer source = {0};
        jp_buffer_format(&source, "%s%s%s", absolute, *inner ? "/" : "", *inner ? *inner : "");
        found->source = lasting_text(&source);
        if (has_mode(jp_text_of(found->source), found->holds, S_IRUSR))
            return true;
        if (!*inner)
            break;
    }
    jp_buffer_format(error, "%s is no working copy of %s: it has no %s", path, found->package,
                     found->holds);
    return false;
}

static bool choose_version(manifest *found, const char *word, jp_buffer *error) {
    const char *version = word + (word[0] == 'v');
    if (version[0] < '0' || version[0] > '9' || version[strspn(version, VERSION_CHARACTERS)]) {
        jp_buffer_format(error,
                         "after \"%s@\" comes a version, such as %s, or a path with a '/' in it or "
                         "a '.' before it, not \"%s\"",
                         found->name, found->version, word);
        return false;
    }
    found->version = jp_arena_copy(&found->memory, jp_text_of(version)).bytes;
    return found->version || out_of_memory(error);
}

static bool choose_variant(manifest *found, const char *choice, jp_buffer *error) {
    if (found->variant == VARIANT_RELEASE)
        return choose_version(found, choice, error);
    if (found->variant == VARIANT_CHECKOUT)
        return choose_source(found, choice, error);
    jp_buffer_format(error, "%s is the system's package (%s), so \"@%s\" cannot choose another",
                     found->name, found->package, choice);
    return false;
}

// `choice` is what follows NAME@, or NULL.
static bool add_bundled(const jp_embedded_file *file, const char *choice, manifest_list *list,
                        jp_buffer *error) {
    manifest_variant variant = !choice                  ? VARIANT_PINNED
                               : is_folder_name(choice) ? VARIANT_CHECKOUT
                                                        : VARIANT_RELEASE;
    manifest found;
    jp_buffer folder = {0};
    bool is_added = bundle_parse(file, variant, &found, error) &&
                    (!choice || choose_variant(&found, choice, error)) &&
                    manifest_add_cache_folder(&folder, error);
    if (is_added) {
        found.bundled = true;
        jp_buffer_format(&folder, "/%s-", found.name);
        if (choice)
            jp_buffer_format(&folder, "%s-", variant == VARIANT_RELEASE ? found.version : "local");
        jp_buffer_format(&folder, "%08" PRIx64, installation_digest(&found) >> 32);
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
    return is_folder_name(which) || (extension && strcmp(extension, ".json") == 0);
}

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

// What follows NAME@, or NULL. A path of the user's may have an '@' in it too.
static const char *choice_in(const char *which) {
    size_t name = strcspn(which, "@/");
    bool is_own = which[0] == '.' || (is_path(which) && exists(which));
    return which[name] == '@' && !is_own ? which + name + 1 : NULL;
}

static const char *first_bytes(const char *text, size_t length) {
    return memcpy(lasting_allocate(length + 1), text, length);
}

size_t manifest_first_in_list(const char *names) {
    size_t shortest = strcspn(names, ",");
    for (size_t length = strlen(names); length > shortest; length--) {
        if (names[length] != ',' && names[length] != '\0')
            continue;
        const char *first = first_bytes(names, length);
        const char *choice = choice_in(first);
        if (choice ? is_folder_name(choice) && exists(with_home(choice))
                   : is_path(first) && exists(first))
            return length;
    }
    return shortest;
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const manifest *)a)->name, ((const manifest *)b)->name);
}

bool manifest_find(const char *which, manifest_list *list, jp_buffer *error) {
    const char *choice = choice_in(which);
    if (!choice && is_path(which))
        return add_users_own(which, list, error);
    if (strcmp(which, "all") == 0) {
        size_t first = list->count;
        for (const jp_embedded_file *file = bundled_adapters; file->path; file++)
            if (bundle_name(file).length > 0 && !add_bundled(file, NULL, list, error))
                return false;
        if (list->count > first)
            qsort(list->items + first, list->count - first, sizeof *list->items, by_name);
        return true;
    }
    const char *name = choice ? first_bytes(which, (size_t)(choice - 1 - which)) : which;
    const jp_embedded_file *file = bundle_find(bundled_adapters, name);
    if (file)
        return add_bundled(file, choice, list, error);
    jp_buffer_format(error, "no implementation is named \"%s\"; there are ", name);
    bundle_add_names(error, bundled_adapters);
    if (exists(which))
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
        if (each->installed || !each->steps[0] || each->variant != VARIANT_PINNED)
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
