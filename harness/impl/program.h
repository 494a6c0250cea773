// Running the programs that a manifest names, and others that answer at once.
#ifndef JPCHECK_IMPL_PROGRAM_H
#define JPCHECK_IMPL_PROGRAM_H

#include "engine/src/base/buffer.h"

// Runs `words` in `folder` with no input, and waits. On success `said` gets its standard output. On
// failure it gets a message: the command, how it ended and all that it printed.
bool program_run(char *const *words, const char *folder, jp_buffer *said);

#endif
