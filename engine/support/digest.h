#ifndef JPCHECK_DIGEST_H
#define JPCHECK_DIGEST_H

#include "engine/src/base/text.h"

// A hash that is the same on every machine and in every release. Start from 0 and chain the calls;
// show it with "%016" PRIx64.
uint64_t text_digest(uint64_t digest, jp_text text);

#endif
