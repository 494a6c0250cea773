#include "harness/display/result_output.h"

#include "engine/src/values/json.h"
#include "harness/io/terminal.h"

// The outer containers are taken apart, until their members are likely to be small.
enum {
    DEEPEST_SPLIT = 8,
    MANY_MEMBERS = 64
};

typedef struct {
    bool indented;
    size_t room; // bytes that may still be printed
    jp_buffer chunk;
    jp_buffer piece;
    jmespath_error *error;
} printer;

static bool flush(printer *self) {
    if (self->chunk.failed || self->chunk.length >= self->room)
        return jp_error_set(self->error, JMESPATH_ERROR_LIMIT, 0, "the result is too large");
    terminal_write(jp_buffer_text(&self->chunk));
    self->room -= self->chunk.length;
    self->chunk.length = 0;
    return true;
}

static void start_line(printer *self, size_t depth) {
    if (self->indented) {
        jp_buffer_add_byte(&self->chunk, '\n');
        jp_buffer_repeat(&self->chunk, ' ', 2 * depth);
    }
}

static bool print_whole(printer *self, jp_value value, size_t depth) {
    self->piece.length = 0;
    if (!jp_write_result(&self->piece, value, self->indented, self->error))
        return false;
    jp_text rest = jp_buffer_text(&self->piece);
    for (const char *end; (end = memchr(rest.bytes, '\n', rest.length));) {
        size_t length = (size_t)(end - rest.bytes);
        jp_buffer_add(&self->chunk, jp_text_part(rest, 0, length));
        start_line(self, depth);
        rest = jp_text_part(rest, length + 1, rest.length);
    }
    jp_buffer_add(&self->chunk, rest);
    return self->chunk.length < RESULT_CHUNK_BYTES || flush(self);
}

static bool print_in_parts(printer *self, jp_value value, size_t depth) {
    bool is_object = value.type == JP_OBJECT;
    if ((!is_object && value.type != JP_ARRAY) || value.length == 0 || depth == DEEPEST_SPLIT)
        return print_whole(self, value, depth);
    jp_buffer_add_byte(&self->chunk, is_object ? '{' : '[');
    for (size_t i = 0; i < value.length; i++) {
        if (i > 0)
            jp_buffer_add_byte(&self->chunk, ',');
        start_line(self, depth + 1);
        if (is_object) {
            jp_json_write_string(&self->chunk, jp_object_key(value, i));
            jp_buffer_add_string(&self->chunk, self->indented ? ": " : ":");
        }
        jp_value member = is_object ? value.as.object->values[i] : value.as.items[i];
        if (value.length >= MANY_MEMBERS ? !print_whole(self, member, depth + 1)
                                         : !print_in_parts(self, member, depth + 1))
            return false;
    }
    start_line(self, depth);
    jp_buffer_add_byte(&self->chunk, is_object ? '}' : ']');
    return true;
}

bool result_print(jp_value result, bool indented, size_t limit, jmespath_error *error) {
    printer self = {.indented = indented, .room = limit, .error = error};
    self.piece.limit = RESULT_CHUNK_BYTES;
    bool is_printed = print_whole(&self, result, 0);
    if (!is_printed && self.piece.failed) {
        jp_buffer_free(&self.piece);
        self.piece = (jp_buffer){.limit = limit};
        is_printed = print_in_parts(&self, result, 0);
    }
    is_printed = is_printed && flush(&self);
    jp_buffer_free(&self.chunk);
    jp_buffer_free(&self.piece);
    return is_printed;
}
