// Installing an implementation by its manifest.
#ifndef JPCHECK_INSTALL_H
#define JPCHECK_INSTALL_H

#include "harness/impl/manifest.h"

// Runs its steps, after laying out a bundled one's files. Waits for any other jpcheck that is
// installing the same one. On failure `error` gets the step and all that it printed, and the
// implementation does not count as installed.
bool install(const manifest *implementation, jp_buffer *error);

#endif
