// Installing and building an implementation by its manifest.
#ifndef JPCHECK_INSTALL_H
#define JPCHECK_INSTALL_H

#include "harness/impl/manifest.h"

// Each waits for any other jpcheck that is at work in the same folder, and on failure appends a
// message that names the implementation.

// Whether its programs are on the PATH and its probe succeeds. Only this message has its hint.
bool has_toolchain(const manifest *implementation, jp_buffer *error);

// Runs its install steps, after laying out a bundled one's files. After a failure, which is shown
// with all that the step printed, it does not count as installed.
bool install(const manifest *implementation, jp_buffer *error);

// Runs its build steps.
bool build(const manifest *implementation, jp_buffer *error);

// What is due before every use: builds it, and first installs a release or working copy that is
// new.
bool make_ready(const manifest *implementation, jp_buffer *error);

#endif
