// How long one benchmark case takes, on the reference or on a subject.
#ifndef JPCHECK_TIMING_H
#define JPCHECK_TIMING_H

#include "harness/subject/subject.h"
#include "harness/suite/suite.h"

// Both spend about `seconds` and give nanoseconds for one run: the median of several rounds. They
// give 0 if the case cannot be timed.

// Times the stage that the case names: compiling, evaluating, or both. The document is read first.
double time_stage(const suite_case *test, jp_edition edition, double seconds);

// Times whole requests. Every reply must be of the kind `due`.
double time_requests(subject *timed, subject_case question, reply_kind due, double seconds);

#endif
