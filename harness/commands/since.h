// --since SUBJECT, for `run` and `fuzz`.
#ifndef HARNESS_COMMANDS_SINCE_H
#define HARNESS_COMMANDS_SINCE_H

#include "harness/subject/subject.h"

#define SINCE_HELP                                                                                 \
    "Report only what SUBJECT, an earlier state, gets right, and count what was mended. It is "    \
    "named as for --impl, or is a command like the subject's own."

// As subjects_open, with the earlier subject last unless `since` is NULL.
subject_set *subjects_open_since(const subject_options *options, const char *since);

#endif
