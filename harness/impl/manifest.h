// Manifests: what an implementation is, how to install it and how to start it. The bundled ones
// are built into the program from harness/adapters/; docs/implementations.md gives the format.
#ifndef JPCHECK_MANIFEST_H
#define JPCHECK_MANIFEST_H

#include "engine/src/base/arena.h"
#include "harness/io/input.h"

// A manifest owns all its strings and lists. Lists end with NULL; no pointer is NULL itself.
typedef struct {
    const char *name;     // letters, digits, '.', '_' and '-', so it can name a file
    const char *version;  // "" where a user's manifest gives none; a greeting knows better
    const char *language; // this and the next three may be ""
    const char *package;  // "PyPI jmespath"
    const char *homepage;
    const char *hint;     // how to get what installing needs
    const char *spec;     // "community", "classic", or "" where the manifest does not say
    uint32_t unsupported; // JP_FEATURE_BIT of each feature whose cases are to be skipped
    bool is_exe;          // `command` runs once per case; otherwise it is an adapter
    char **command;       // the words that start it, from any working directory
    bool installed;       // `command` is ready to start

    // For installing.
    bool bundled;
    const char *folder; // absolute: in the cache if bundled, else where the manifest lies
    char **programs;    // what must be on the PATH
    char **shared;      // files that it takes from harness/adapters/protocol/
    char ***steps;      // commands to run in `folder`
    jp_arena memory;
} manifest;

// A zeroed list is empty. Appending moves `items`, but not the strings that they point to.
typedef struct {
    manifest *items;
    size_t count;
} manifest_list;

// Each function that can fail appends one message, without a final newline, to `error`.

// Appends what `--impl WHICH` means, all ready to start:
// - "all": every bundled implementation that is installed, by name. Fails if there is none.
// - a word with a '/' in it or ending in ".json": a user's manifest, or its folder.
// - anything else: the bundled one of that name. Fails, saying what to run, if it is not installed.
bool manifest_resolve(const char *which, manifest_list *list, jp_buffer *error);

// The same, whether installed or not.
bool manifest_find(const char *which, manifest_list *list, jp_buffer *error);

// Reads one manifest's text. `{folder}` is left as it is, and the fields `installed`, `bundled` and
// `folder` are not set. Whatever the outcome, free `result->memory`.
bool manifest_parse(const input *file, manifest *result, jp_buffer *error);

// The first of its `programs` that is not on the PATH, or NULL.
const char *manifest_missing_program(const manifest *implementation);

void manifest_list_free(manifest_list *list);

#endif
