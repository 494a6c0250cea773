// Judging a value by samples of those that conform, where there are too many to try them all.
#ifndef JP_SAMPLES_H
#define JP_SAMPLES_H

#include "engine/src/conformance/permitted.h"

// Equal, but for integers beyond 2^53 that are the same double.
bool jp_equal_as_doubles(jp_value a, jp_value b);

// A value has to keep whatever all the samples have in common: the parts that never vary, the
// elements of an array whose order varies, the meaning of JSON text whose spelling varies, and, if
// `is_inexact`, the range of a number. UNDECIDED where the samples show no such pattern.
jp_permission jp_judge_by_samples(jp_arena *scratch, jp_value value, const jp_value *samples,
                                  size_t count, bool is_inexact);

#endif
