#include "harness/store/gather.h"

#include "engine/support/safe_text.h"
#include "harness/io/input.h"

#include <errno.h>
#include <fts.h>
#include <stdio.h>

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

static int compare_names(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

// Reads `path` if it is a file, and otherwise the files under it that have one of the names.
static bool walk(const char *path, const char *name, const char *other_name, results *all,
                 size_t *files, jp_buffer *problem) {
    char *const roots[] = {(char *)path, NULL};
    FTS *tree = fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, compare_names);
    if (!tree)
        return fail(problem, path, strerror(errno));
    bool is_well = true;
    for (FTSENT *entry; is_well && (entry = fts_read(tree)) != NULL;) {
        int kind = entry->fts_info;
        bool is_root = entry->fts_level == FTS_ROOTLEVEL;
        if (!is_root && entry->fts_name[0] == '.') {
            fts_set(tree, entry, FTS_SKIP);
        } else if (kind == FTS_DNR || kind == FTS_ERR || kind == FTS_NS) {
            is_well = fail(problem, entry->fts_path, strerror(entry->fts_errno));
        } else if (kind != FTS_D && kind != FTS_DP && kind != FTS_DC &&
                   (is_root || strcmp(entry->fts_name, name) == 0 ||
                    strcmp(entry->fts_name, other_name) == 0)) {
            is_well = read_results_file(entry->fts_path, all, problem);
            ++*files;
        }
    }
    fts_close(tree);
    return is_well;
}

static bool gather_path(const char *path, results *all, jp_buffer *problem) {
    size_t files = 0;
    if (!walk(path, RESULTS_RUN_FILE, RESULTS_CAMPAIGN_FILE, all, &files, problem))
        return false;
    // Only as a last resort, or `report . --out site` would bring back runs that were replaced.
    if (files == 0 && !walk(path, MERGED_FILE, MERGED_FILE, all, &files, problem))
        return false;
    return files > 0 || fail(problem, path,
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
