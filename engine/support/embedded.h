// Files that the build puts inside a program (jpcheck_embed in .cmake/helpers.cmake).
#ifndef JP_EMBEDDED_H
#define JP_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *path;  // relative, with forward slashes; NULL ends a table
    const char *bytes; // followed by a NUL that `length` does not count
    size_t length;
} jp_embedded_file;

#endif
