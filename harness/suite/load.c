// Finding suite files: in folders, in memory and inside the program.
#include "engine/support/embedded.h"
#include "harness/suite/parse.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

extern const jp_embedded_file builtin_suite[];

#define EXTENSION ".json"
#define EXTENSION_LENGTH (sizeof EXTENSION - 1)

// A folder that is being read, and those around it.
typedef struct folder {
    const struct folder *parent;
    struct stat status;
} folder;

typedef struct {
    suite *loaded;
    jp_buffer *problem;
    suite_file defaults; // the source, and what the name of its own folder says
    size_t prefix;       // bytes of a path that are not part of the category
} search;

static bool has_extension(const char *name) {
    size_t length = strlen(name);
    return length > EXTENSION_LENGTH &&
           strcasecmp(name + length - EXTENSION_LENGTH, EXTENSION) == 0;
}

static bool fail(jp_buffer *problem, const char *path, const char *cause) {
    jp_buffer_format(problem, "%s: %s", path, cause);
    return false;
}

static void heed_folder_name(suite_file *file, jp_text name) {
    if (jp_text_equal(name, JP_TEXT("legacy")))
        file->literals = SUITE_LEGACY_LITERALS;
    else if (jp_text_equal(name, JP_TEXT("jep-12")))
        file->literals = SUITE_STRICT_LITERALS;
    else if (jp_text_equal(name, JP_TEXT("community")))
        file->folder_edition = JP_IN_COMMUNITY;
    else if (jp_text_equal(name, JP_TEXT("classic")))
        file->folder_edition = JP_IN_CLASSIC;
}

// NULL if memory runs out.
static const suite_file *describe_file(const search *self, const char *path) {
    jp_arena *arena = &self->loaded->arena;
    jp_text category = jp_text_of(path + self->prefix);
    if (has_extension(category.bytes))
        category.length -= EXTENSION_LENGTH;
    suite_file *file = jp_arena_allocate(arena, sizeof *file);
    if (!file)
        return NULL;
    *file = self->defaults;
    file->path = jp_arena_copy(arena, jp_text_of(path)).bytes;
    file->category = jp_arena_copy(arena, category).bytes;
    if (!file->path || !file->category)
        return NULL;
    for (const char *part = file->category, *end; (end = strchr(part, '/')); part = end + 1)
        heed_folder_name(file, (jp_text){part, (size_t)(end - part)});
    return file;
}

// With `bytes`, nothing is read from `path`.
static bool load_file(const search *self, const char *path, const jp_text *bytes) {
    suite *loaded = self->loaded;
    const suite_file *file = describe_file(self, path);
    if (!file)
        return fail(self->problem, path, strerror(ENOMEM));
    loaded->file_count++;
    if (loaded->is_excluded && loaded->is_excluded(loaded->context, file))
        return true;
    input text;
    if (bytes ? !input_from_memory(path, *bytes, &text, self->problem)
              : !input_read(path, &text, self->problem))
        return false;
    bool is_loaded = suite_parse(loaded, file, &text, self->problem);
    input_free(&text);
    return is_loaded;
}

// Hidden entries are version control's, editors' and file managers' own.
static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

// By bytes, whatever the locale.
static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool load_folder(const search *self, const char *path, const folder *here);

static bool load_entry(const search *self, const char *path, const folder *parent) {
    folder entry = {.parent = parent};
    if (stat(path, &entry.status) != 0) {
        bool is_stray_link = errno == ENOENT && !has_extension(path);
        return is_stray_link || fail(self->problem, path, strerror(errno));
    }
    if (S_ISDIR(entry.status.st_mode))
        return load_folder(self, path, &entry);
    if (!has_extension(path))
        return true;
    return S_ISREG(entry.status.st_mode) ? load_file(self, path, NULL)
                                         : fail(self->problem, path, "not a regular file");
}

static bool load_folder(const search *self, const char *path, const folder *here) {
    for (const folder *outer = here->parent; outer; outer = outer->parent) {
        if (outer->status.st_dev == here->status.st_dev &&
            outer->status.st_ino == here->status.st_ino)
            return true; // a link back to a folder that is being read
    }
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, is_visible, by_name);
    if (count < 0)
        return fail(self->problem, path, strerror(errno));
    const char *slash = path[strlen(path) - 1] == '/' ? "" : "/";
    bool is_loaded = true;
    for (int i = 0; i < count; i++) {
        jp_buffer joined = {0};
        jp_buffer_format(&joined, "%s%s%s", path, slash, entries[i]->d_name);
        char *entry = jp_buffer_release(&joined);
        is_loaded = is_loaded && (entry ? load_entry(self, entry, here)
                                        : fail(self->problem, path, strerror(ENOMEM)));
        free(entry);
        free(entries[i]);
    }
    free(entries);
    return is_loaded;
}

// Of the folders above what was asked for, only the nearest counts: a project that happens to lie
// in ~/legacy is no suite of legacy literals.
static void heed_own_folder(suite_file *defaults, jp_text folder_path) {
    char *spelled =
        folder_path.length ? strndup(folder_path.bytes, folder_path.length) : strdup(".");
    char *real = spelled ? realpath(spelled, NULL) : NULL;
    if (real)
        heed_folder_name(defaults, jp_text_of(strrchr(real, '/') + 1));
    free(real);
    free(spelled);
}

bool suite_load_path(suite *loaded, const char *path, jp_buffer *problem) {
    folder top = {0};
    if (stat(path, &top.status) != 0)
        return fail(problem, path, strerror(errno));
    jp_text source = jp_arena_copy(&loaded->arena, jp_text_of(path));
    if (!source.bytes)
        return fail(problem, path, strerror(ENOMEM));
    search self = {loaded, problem, {.source = source.bytes, .folder_edition = JP_IN_BOTH}, 0};

    if (!S_ISDIR(top.status.st_mode)) {
        const char *slash = strrchr(path, '/');
        self.prefix = slash ? (size_t)(slash + 1 - path) : 0;
        heed_own_folder(&self.defaults, jp_text_part(source, 0, self.prefix));
        return load_file(&self, path, NULL);
    }
    self.prefix = source.length + (path[source.length - 1] != '/');
    heed_own_folder(&self.defaults, source);
    size_t files_before = loaded->file_count;
    return load_folder(&self, path, &top) &&
           (loaded->file_count > files_before ||
            fail(problem, path, "there is no .json file in this folder or below it"));
}

bool suite_load_memory(suite *loaded, const char *name, jp_text bytes, jp_buffer *problem) {
    search self = {loaded, problem, {.folder_edition = JP_IN_BOTH}, 0};
    return load_file(&self, name, &bytes);
}

bool suite_load_builtin(suite *loaded, jp_buffer *problem) {
    for (const jp_embedded_file *file = builtin_suite; file->path; file++) {
        if (!suite_load_memory(loaded, file->path, (jp_text){file->bytes, file->length}, problem))
            return false;
    }
    return true;
}

static void part_editions_by_folder(suite *loaded) {
    unsigned named = 0;
    for (size_t i = 0; i < loaded->count; i++) {
        if (loaded->cases[i].file->folder_edition != JP_IN_BOTH)
            named |= loaded->cases[i].file->folder_edition;
    }
    for (size_t i = 0; named == JP_IN_BOTH && i < loaded->count; i++) {
        if (loaded->cases[i].editions == JP_IN_BOTH)
            loaded->cases[i].editions = loaded->cases[i].file->folder_edition;
    }
}

bool suite_load(suite *loaded, const char *const *paths, size_t count, jp_buffer *problem) {
    if (count == 0)
        return suite_load_builtin(loaded, problem);
    for (size_t i = 0; i < count; i++) {
        if (!suite_load_path(loaded, paths[i], problem))
            return false;
    }
    part_editions_by_folder(loaded);
    return true;
}

void suite_free(suite *loaded) {
    free(loaded->cases);
    jp_arena_free(&loaded->arena);
    *loaded = (suite){0};
}
