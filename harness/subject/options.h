// The options that name subjects, shared by every command that takes a SUBJECT.
#ifndef JPCHECK_SUBJECT_OPTIONS_H
#define JPCHECK_SUBJECT_OPTIONS_H

#include "harness/cli/command.h"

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
    edition_settings edition; // --spec and --legacy-literals; unset for each subject's own
    bool any_error;           // --any-error
    double timeout;           // --timeout, in seconds; 0 for the default
    uint64_t jobs;            // --jobs: programs at once, over all subjects; 0 for one per core
    bool with_reference;      // no option sets it: puts the reference first, beside those named
} subject_options;

extern const cli_option subject_option_table[];

// Two entries for a command's `groups`, whose settings `type` hold subject_options in `field`.
// They take the letters -e and -j.
#define SUBJECT_OPTION_GROUPS(type, field)                                                         \
    {"Subjects", subject_option_table, offsetof(type, field)}, {                                   \
        "Edition", edition_options, offsetof(type, field) + offsetof(subject_options, edition)     \
    }

#endif
