// The built-in functions on loose values, and with the other sides of their open points.
#ifndef JP_CALLS_H
#define JP_CALLS_H

#include "engine/src/conformance/playout.h"

// As jp_variants has it.
jp_value jp_playout_call(jp_call *call, bool has_failed);

#endif
