// Which subjects the user asked for, and how they are to be judged.
#ifndef JPCHECK_SUBJECT_OPTIONS_H
#define JPCHECK_SUBJECT_OPTIONS_H

#include "harness/impl/dialect.h"
#include "harness/io/lasting.h"
#include "harness/io/messages.h"

#define SUBJECT_MAX_COUNT 64
#define SUBJECT_MAX_JOBS 256

typedef enum {
    SUBJECT_BY_IMPL,    // --impl NAME, NAME@VERSION, NAME@PATH, a path or all
    SUBJECT_BY_ADAPTER, // --adapter CMD
    SUBJECT_BY_EXE      // --exe CMD
} subject_source;

enum {
    EDITION_UNSET,
    EDITION_COMMUNITY,
    EDITION_CLASSIC
};

typedef struct {
    int spec;
    bool legacy_literals;
    uint32_t features; // those added
} edition_settings;

// One that is not set is Community.
static inline jp_edition edition_chosen(edition_settings settings) {
    return (settings.spec == EDITION_CLASSIC ? JP_CLASSIC : JP_COMMUNITY) | settings.features |
           (settings.legacy_literals ? JP_LEGACY_LITERALS : 0);
}

// Zeroed options mean the reference, with every default. The strings are borrowed.
typedef struct {
    struct {
        subject_source source;
        const char *argument;
    } named[SUBJECT_MAX_COUNT];
    size_t count;
    edition_settings edition; // unset for each subject's own
    dialect dialect;          // --functions and --waive
    bool any_error;           // --any-error
    double timeout;           // --timeout, in seconds; 0 for the default
    uint64_t jobs;            // --jobs: programs at once, over all subjects; 0 for one per core
    bool with_reference;      // no option sets it: puts the reference first, beside those named
} subject_options;

#endif
