// What holds of a result whatever is drawn: its type, and what its numbers and strings are made of.
#ifndef JP_BOUNDS_H
#define JP_BOUNDS_H

#include "engine/src/conformance/playout.h"

// False only if no draws at all can give `claimed`, with the case read as the playout reads it.
bool jp_is_within_bounds(jp_playout *playout, const jp_question *question, jp_value claimed);

#endif
