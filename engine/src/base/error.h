// Making errors, and showing them.
#ifndef JP_ERROR_H
#define JP_ERROR_H

#include "engine/src/base/buffer.h"
#include "jmespath.h"

#include <stdarg.h>

// A set of error kinds.
#define JP_ERROR_BIT(kind) (1U << (kind))

// For an error that names no kind, where any clean error is to be accepted.
#define JP_ANY_ERROR (JP_ERROR_BIT(JMESPATH_ERROR_LIMIT) - JP_ERROR_BIT(JMESPATH_ERROR_SYNTAX))
// Outside that set: an error that names no kind, which conforms only where the text names none.
#define JP_NAMELESS_ERROR (1U << 30)
#define JP_ANY_REFUSAL (JP_ANY_ERROR | JP_NAMELESS_ERROR)

// Always false, so that a caller can fail in one statement.
bool jp_error_set(jmespath_error *error, jmespath_error_kind kind, size_t position,
                  const char *format, ...) __attribute__((format(printf, 4, 5)));
void jp_error_set_list(jmespath_error *error, jmespath_error_kind kind, size_t position,
                       const char *format, va_list arguments) __attribute__((format(printf, 4, 0)));
bool jp_error_no_memory(jmespath_error *error, size_t position);

// The kind that jmespath_error_name calls `name`, or JMESPATH_OK if there is none.
jmespath_error_kind jp_error_kind_named(jp_text name);

// Appends text with control characters, direction overrides and bad bytes made visible.
// Returns its width in columns.
size_t jp_add_visible(jp_buffer *out, jp_text text);

// Two lines: the part of `text` around `position`, safe for a terminal, and a caret under it.
void jp_error_add_caret(jp_buffer *out, jp_text text, size_t position);

#endif
