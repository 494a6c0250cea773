// The adapters and starters that are built into the program.
#ifndef JPCHECK_BUNDLE_H
#define JPCHECK_BUNDLE_H

#include "engine/support/embedded.h"
#include "harness/impl/manifest.h"

#define MANIFEST_FILE "manifest.json"
// Written into a bundled implementation's folder when its last step has succeeded.
#define INSTALLED_FILE "installed"

// Each holds NAME/manifest.json, and beside it the files that go with it.
extern const jp_embedded_file bundled_adapters[];
extern const jp_embedded_file bundled_starters[];

// The NAME of NAME/manifest.json. It is empty for any other file.
jp_text bundle_name(const jp_embedded_file *file);
// Appends every NAME in the table, with commas between them.
void bundle_add_names(jp_buffer *out, const jp_embedded_file *table);
// NAME/manifest.json, or NULL.
const jp_embedded_file *bundle_find(const jp_embedded_file *table, const char *name);
// As manifest_parse_built_in.
bool bundle_parse(const jp_embedded_file *file, manifest_variant variant, manifest *result,
                  jp_buffer *error);

// The files that belong in NAME's folder, each under the last part of its path.
typedef struct {
    const jp_embedded_file *next;
    const char *name;
    char **shared;
} bundle_files;

// NULL after the last.
const jp_embedded_file *bundle_next(bundle_files *files);
const char *bundle_file_name(const jp_embedded_file *file);
bool bundle_write(bundle_files files, const char *folder, jp_buffer *error);

#endif
