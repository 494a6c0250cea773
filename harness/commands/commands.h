// The subcommands, and the options that several of them share.
#ifndef HARNESS_COMMANDS_H
#define HARNESS_COMMANDS_H

#include "harness/cli/command.h"
#include "harness/subject/options.h"

// It ends with NULL.
extern const cli_command *const program_commands[];

// --spec and --legacy-literals, for edition_settings.
extern const cli_option edition_options[];
extern const cli_option subject_option_table[];

// Two entries for a command's `groups`, whose settings `type` hold subject_options in `field`.
// They take the letters -e and -j.
#define SUBJECT_OPTION_GROUPS(type, field)                                                         \
    {"Subjects", subject_option_table, offsetof(type, field)}, {                                   \
        "Edition", edition_options, offsetof(type, field) + offsetof(subject_options, edition)     \
    }

#endif
