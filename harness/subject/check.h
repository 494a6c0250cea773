// The work behind `jpcheck impl check`.
#ifndef JPCHECK_SUBJECT_CHECK_H
#define JPCHECK_SUBJECT_CHECK_H

#include "harness/subject/options.h"

// Tries each subject that the options name and explains its protocol mistakes on standard output.
// Returns how many there are, or -1 if the check cannot be made.
int subjects_check(const subject_options *options);

#endif
