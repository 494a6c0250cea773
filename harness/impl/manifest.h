// Manifests: what an implementation is, how to install it and how to start it. The bundled ones
// are built into the program from harness/adapters/; docs/implementations.md gives the format.
#ifndef JPCHECK_MANIFEST_H
#define JPCHECK_MANIFEST_H

#include "engine/src/base/arena.h"
#include "harness/impl/dialect.h"
#include "harness/io/input.h"

typedef enum {
    VARIANT_PINNED,  // NAME, or a user's own manifest
    VARIANT_RELEASE, // NAME@VERSION
    VARIANT_CHECKOUT // NAME@PATH
} manifest_variant;

// A manifest owns all its strings and lists. Lists end with NULL; no pointer is NULL itself.
typedef struct {
    const char *name;     // letters, digits, '.', '_' and '-', so it can name a file
    const char *label;    // what results call it: NAME, NAME@VERSION or NAME@local
    const char *version;  // "" where a user's manifest gives none; a greeting knows better
    const char *language; // this and the next three may be ""
    const char *package;  // "PyPI jmespath"
    const char *homepage;
    const char *hint;     // how to get its toolchain
    const char *spec;     // "community", "classic", or "" where the manifest does not say
    uint32_t unsupported; // JP_FEATURE_BIT of each feature whose cases are to be skipped
    dialect dialect;
    bool is_exe;    // `command` runs once per case; otherwise it is an adapter
    char **command; // the words that start it, from any working directory
    bool installed; // `command` is ready to start

    // For installing.
    bool bundled;
    const char *folder; // absolute: in the cache if bundled, else where the manifest lies
    char **programs;    // what must be on the PATH
    char **probe;       // a command that fails where the toolchain is incomplete, or no words
    char **shared;      // files that it takes from harness/adapters/protocol/
    char ***steps;      // commands to run in `folder`, once
    char ***build;      // and before every use
    manifest_variant variant;

    // For a working copy.
    const char *source; // absolute: the folder that has the file `holds`
    const char *holds;
    char **within;  // subfolders of PATH to try before PATH itself
    char **sources; // patterns for the names of the library's source files
    jp_arena memory;
} manifest;

// A zeroed list is empty. Appending moves `items`, but not the strings that they point to.
typedef struct {
    manifest *items;
    size_t count;
} manifest_list;

// Each function that can fail appends one message, without a final newline, to `error`.

// Appends what `--impl WHICH` means. Call make_ready (install.h) before starting one.
// - "all": every bundled implementation that is installed, by name. Fails if there is none.
// - a word with a '/' in it or ending in ".json": a user's manifest, or its folder.
// - NAME@VERSION or NAME@PATH: another release of a bundled one, or a working copy of it.
// - anything else: the bundled one of that name. Fails, saying what to run, if it is not installed.
bool manifest_resolve(const char *which, manifest_list *list, jp_buffer *error);

// The same, whether installed or not.
bool manifest_find(const char *which, manifest_list *list, jp_buffer *error);

// Where the first name in a list such as "./mine,js" ends. A path that exists may hold commas.
size_t manifest_first_in_list(const char *names);

// Reads a user's manifest. `{folder}` is left as it is, and `label`, `installed`, `folder` and
// `source` are not set. Whatever the outcome, free `result->memory`.
bool manifest_parse(const input *file, manifest *result, jp_buffer *error);
// The same for a built-in one. The keys of its "release" or "checkout" replace the others, and
// `result->variant` stays VARIANT_PINNED if it has none.
bool manifest_parse_built_in(const input *file, manifest_variant variant, manifest *result,
                             jp_buffer *error);

// The first of its `programs` that is not on the PATH, or NULL.
const char *manifest_missing_program(const manifest *implementation);

void manifest_list_free(manifest_list *list);
// Appends the folder that implementations are installed in. False, with `error`, if there is none.
bool manifest_add_cache_folder(jp_buffer *out, jp_buffer *error);

#endif
