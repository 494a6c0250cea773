// The options that name subjects, shared by every command that takes a SUBJECT.
#ifndef JPCHECK_SUBJECT_OPTIONS_H
#define JPCHECK_SUBJECT_OPTIONS_H

#include "engine/src/rules.h"

#define SUBJECT_MAX_COUNT 64
#define SUBJECT_MAX_JOBS 256

typedef enum {
    SUBJECT_BY_IMPL,    // --impl NAME, NAME,NAME or all
    SUBJECT_BY_ADAPTER, // --adapter CMD
    SUBJECT_BY_EXE      // --exe CMD
} subject_source;

// Zeroed options mean the reference, with every default. The strings are borrowed.
typedef struct {
    struct {
        subject_source source;
        const char *argument;
    } named[SUBJECT_MAX_COUNT];
    size_t count;
    jp_editions edition;  // --spec; 0 for each subject's own
    bool legacy_literals; // --legacy-literals
    bool any_error;       // --any-error
    unsigned timeout_ms;  // --timeout; 0 for the default
    unsigned jobs;        // --jobs: programs at once, over all --exe subjects; 0 for one per core
    bool with_reference;  // no option sets it: puts the reference first, beside those named
} subject_options;

#endif
