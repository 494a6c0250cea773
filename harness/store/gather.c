#include "harness/store/gather.h"

#include "engine/support/safe_text.h"
#include "harness/io/input.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

#define READ_SIZE 65536

// Returns 0 or an errno value.
static int read_file(const char *path, jp_buffer *content) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return errno;
    while (!feof(file) && !ferror(file) && jp_buffer_reserve(content, READ_SIZE))
        content->length += fread(content->bytes + content->length, 1, READ_SIZE, file);
    int cause = content->failed ? ENOMEM : ferror(file) ? errno : 0;
    fclose(file);
    return cause;
}

bool results_load(results *all, const char *path, jp_buffer *problem) {
    jp_buffer content = {0};
    int cause = read_file(path, &content);
    if (cause != 0) {
        jp_buffer_add_string(problem, "cannot read ");
        safe_line(problem, jp_text_of(path));
        jp_buffer_format(problem, ": %s", strerror(cause));
    }
    bool loaded = cause == 0 && results_read(all, jp_buffer_text(&content), path, problem);
    jp_buffer_free(&content);
    return loaded;
}

static bool read_results_file(const char *path, results *all, jp_buffer *problem) {
    input file;
    jp_buffer unused = {0};
    bool is_text = input_read(path, &file, &unused);
    jp_buffer_free(&unused);
    // A file cut inside a character is no text, and the plain reader knows to call it truncated.
    if (!is_text)
        return results_load(all, path, problem);
    bool was_read = results_read(all, file.text, path, problem);
    input_free(&file);
    return was_read;
}

static bool fail(jp_buffer *problem, const char *path, const char *cause) {
    safe_line(problem, jp_text_of(path));
    jp_buffer_format(problem, ": %s", cause);
    return false;
}

typedef struct {
    const char *names[2];
    results *all;
    size_t files; // read so far
    jp_buffer *problem;
} search;

// The folders that are being searched, innermost first. A link may lead back to one of them.
typedef struct open_folder {
    struct stat status;
    const struct open_folder *outer;
} open_folder;

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static int compare_names(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool walk(search *self, const char *path, bool is_wanted, const open_folder *outer);

static bool walk_folder(search *self, const char *path, const open_folder *folder) {
    struct dirent **entries;
    int count = scandir(path, &entries, is_visible, compare_names);
    if (count < 0)
        return fail(self->problem, path, strerror(errno));
    bool is_well = true;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        bool is_wanted = strcmp(name, self->names[0]) == 0 || strcmp(name, self->names[1]) == 0;
        jp_buffer joined = {0};
        jp_buffer_format(&joined, "%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/", name);
        char *inner = jp_buffer_release(&joined);
        is_well = is_well && (inner ? walk(self, inner, is_wanted, folder)
                                    : fail(self->problem, path, strerror(ENOMEM)));
        free(inner);
        free(entries[i]);
    }
    free(entries);
    return is_well;
}

// Reads `path` if it is a wanted file, and otherwise the files under it that have one of the names.
static bool walk(search *self, const char *path, bool is_wanted, const open_folder *outer) {
    open_folder here = {.outer = outer};
    if (stat(path, &here.status) != 0 && lstat(path, &here.status) != 0)
        return fail(self->problem, path, strerror(errno));
    if (!S_ISDIR(here.status.st_mode)) {
        self->files += is_wanted;
        return !is_wanted || read_results_file(path, self->all, self->problem);
    }
    for (; outer; outer = outer->outer)
        if (outer->status.st_dev == here.status.st_dev &&
            outer->status.st_ino == here.status.st_ino)
            return true;
    return walk_folder(self, path, &here);
}

static bool gather_path(const char *path, results *all, jp_buffer *problem) {
    search runs = {{RESULTS_RUN_FILE, RESULTS_CAMPAIGN_FILE}, all, 0, problem};
    search merged = {{MERGED_FILE, MERGED_FILE}, all, 0, problem};
    if (!walk(&runs, path, true, NULL))
        return false;
    // Only as a last resort, or `report . --out site` would bring back runs that were replaced.
    if (runs.files == 0 && !walk(&merged, path, true, NULL))
        return false;
    return runs.files + merged.files > 0 ||
           fail(problem, path,
                "holds no " RESULTS_RUN_FILE " or " RESULTS_CAMPAIGN_FILE
                "; `jpcheck run --out DIR` and `jpcheck fuzz --out DIR` write them");
}

bool gather_results(word_list paths, results *all, jp_buffer *problem) {
    for (size_t i = 0; i < paths.count; i++)
        if (!gather_path(paths.items[i], all, problem))
            return false;
    if (results_merge(all))
        return true;
    jp_buffer_add_string(problem, "out of memory");
    return false;
}

bool results_load_if_there(results *all, const char *folder, const char *name, jp_buffer *problem) {
    jp_buffer text = {0};
    jp_buffer_format(&text, "%s/%s", folder, name);
    const char *path = lasting_text(&text);
    struct stat status;
    return (stat(path, &status) != 0 && errno == ENOENT) || results_load(all, path, problem);
}
