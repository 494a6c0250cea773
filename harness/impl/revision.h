// Which state of a working copy is being judged.
#ifndef JPCHECK_REVISION_H
#define JPCHECK_REVISION_H

#include "harness/impl/manifest.h"

// Appends "gCOMMIT" if the library's sources are those of a commit, "gCOMMIT.edited.DIGEST" if they
// differ from it, and "local.DIGEST" outside git. The digest changes with every edit.
void revision_add(jp_buffer *out, const manifest *working_copy);

#endif
