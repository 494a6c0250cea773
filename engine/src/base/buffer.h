// Bytes that grow at the end. A failure sticks, so a writer checks `failed` once, when done.
#ifndef JP_BUFFER_H
#define JP_BUFFER_H

#include "engine/src/base/text.h"

// A zeroed buffer is empty and has no limit. Set `length` to 0 to use it again.
typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
    size_t limit; // bytes, or 0
    bool failed;  // past the limit or out of memory; the content is then incomplete
} jp_buffer;

bool jp_buffer_grow(jp_buffer *buffer, size_t extra);

// Makes room for `extra` bytes after `length`, and one more for a NUL.
static inline bool jp_buffer_reserve(jp_buffer *buffer, size_t extra) {
    return extra < buffer->capacity - buffer->length || jp_buffer_grow(buffer, extra);
}

static inline void jp_buffer_add(jp_buffer *buffer, jp_text text) {
    if (text.length > 0 && jp_buffer_reserve(buffer, text.length)) {
        memcpy(buffer->bytes + buffer->length, text.bytes, text.length);
        buffer->length += text.length;
    }
}

static inline void jp_buffer_add_byte(jp_buffer *buffer, char byte) {
    if (jp_buffer_reserve(buffer, 1))
        buffer->bytes[buffer->length++] = byte;
}

static inline void jp_buffer_add_string(jp_buffer *buffer, const char *string) {
    jp_buffer_add(buffer, jp_text_of(string));
}

static inline jp_text jp_buffer_text(const jp_buffer *buffer) {
    return (jp_text){buffer->bytes ? buffer->bytes : "", buffer->length};
}

void jp_buffer_repeat(jp_buffer *buffer, char byte, size_t count);
void jp_buffer_format(jp_buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void jp_buffer_free(jp_buffer *buffer);

// The content with a NUL after it, for the caller to free, or NULL if it failed. Empties the
// buffer.
static inline char *jp_buffer_release(jp_buffer *buffer) {
    if (buffer->failed || !jp_buffer_reserve(buffer, 0)) {
        jp_buffer_free(buffer);
        return NULL;
    }
    char *bytes = buffer->bytes;
    bytes[buffer->length] = '\0';
    *buffer = (jp_buffer){.limit = buffer->limit};
    return bytes;
}

#endif
