#include "harness/impl/bundle.h"

#include "harness/io/atomic_file.h"

const char *bundle_file_name(const jp_embedded_file *file) {
    return strrchr(file->path, '/') + 1;
}

static jp_text folder_of(const jp_embedded_file *file) {
    return (jp_text){file->path, strcspn(file->path, "/")};
}

jp_text bundle_name(const jp_embedded_file *file) {
    return strcmp(bundle_file_name(file), MANIFEST_FILE) == 0 ? folder_of(file) : JP_TEXT("");
}

void bundle_add_names(jp_buffer *out, const jp_embedded_file *table) {
    const char *separator = "";
    for (const jp_embedded_file *file = table; file->path; file++) {
        if (bundle_name(file).length > 0) {
            jp_buffer_add_string(out, separator);
            jp_buffer_add(out, bundle_name(file));
            separator = ", ";
        }
    }
}

static const jp_embedded_file *find_file(const jp_embedded_file *table, const char *folder,
                                         const char *name) {
    for (const jp_embedded_file *file = table; file->path; file++)
        if (jp_text_equal(folder_of(file), jp_text_of(folder)) &&
            strcmp(bundle_file_name(file), name) == 0)
            return file;
    return NULL;
}

const jp_embedded_file *bundle_find(const jp_embedded_file *table, const char *name) {
    return find_file(table, name, MANIFEST_FILE);
}

bool bundle_parse(const jp_embedded_file *file, manifest_variant variant, manifest *result,
                  jp_buffer *error) {
    input text = {.name = file->path, .text = {file->bytes, file->length}};
    return manifest_parse_built_in(&text, variant, result, error);
}

const jp_embedded_file *bundle_next(bundle_files *files) {
    while (files->next->path) {
        const jp_embedded_file *file = files->next++;
        if (jp_text_equal(folder_of(file), jp_text_of(files->name)))
            return file;
    }
    return *files->shared ? find_file(bundled_adapters, "protocol", *files->shared++) : NULL;
}

bool bundle_write(bundle_files files, const char *folder, jp_buffer *error) {
    for (const jp_embedded_file *file = bundle_next(&files); file; file = bundle_next(&files)) {
        jp_buffer content = {0};
        jp_buffer_add(&content, (jp_text){file->bytes, file->length});
        bool is_saved = save_buffer(folder, bundle_file_name(file), &content, error);
        jp_buffer_free(&content);
        if (!is_saved)
            return false;
    }
    return true;
}
