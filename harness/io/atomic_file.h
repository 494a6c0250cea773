// Writing a file so that a reader, a crash or a full disk never meets half of it.
#ifndef JPCHECK_ATOMIC_FILE_H
#define JPCHECK_ATOMIC_FILE_H

#include "engine/src/base/buffer.h"

// Each is false on failure, and appends to `problem` one line, with no line end, that names the
// path and the cause.

// Like `mkdir -p`.
bool make_folders(const char *path, jp_buffer *problem);

// Replaces the file, or leaves it as it was. Makes the folders on the way, follows a symbolic link
// and keeps an existing file's permissions. What is no regular file (/dev/stdout) is written to.
bool write_file_atomically(const char *path, jp_text content, jp_buffer *problem);

// The same for the file `name` in `folder`. A buffer that has failed is refused, not written.
bool save_buffer(const char *folder, const char *name, const jp_buffer *content,
                 jp_buffer *problem);

#endif
