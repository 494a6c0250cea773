#include "engine/src/base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define FIRST_CAPACITY 256

bool jp_buffer_grow(jp_buffer *buffer, size_t extra) {
    size_t limit = buffer->limit && buffer->limit < SIZE_MAX / 4 ? buffer->limit : SIZE_MAX / 4;
    if (buffer->failed || buffer->length > limit || extra > limit - buffer->length) {
        buffer->failed = true;
        return false;
    }
    size_t capacity = buffer->capacity ? buffer->capacity * 2 : FIRST_CAPACITY;
    if (capacity <= buffer->length + extra)
        capacity = buffer->length + extra + 1;
    if (capacity > limit)
        capacity = limit + 1;
    char *bytes = buffer->bytes ? realloc(buffer->bytes, capacity) : malloc(capacity);
    if (!bytes) {
        buffer->failed = true;
        return false;
    }
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

void jp_buffer_repeat(jp_buffer *buffer, char byte, size_t count) {
    if (count > 0 && jp_buffer_reserve(buffer, count)) {
        memset(buffer->bytes + buffer->length, byte, count);
        buffer->length += count;
    }
}

void jp_buffer_format(jp_buffer *buffer, const char *format, ...) {
    va_list arguments;
    size_t room = buffer->capacity - buffer->length;
    va_start(arguments, format);
    int length = vsnprintf(room ? buffer->bytes + buffer->length : NULL, room, format, arguments);
    va_end(arguments);
    if (length < 0 || !jp_buffer_reserve(buffer, (size_t)length)) {
        buffer->failed = true;
        return;
    }
    if ((size_t)length >= room) {
        va_start(arguments, format);
        vsnprintf(buffer->bytes + buffer->length, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    buffer->length += (size_t)length;
}

void jp_buffer_free(jp_buffer *buffer) {
    free(buffer->bytes);
    *buffer = (jp_buffer){.limit = buffer->limit};
}
