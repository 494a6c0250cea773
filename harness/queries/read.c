// Query files: one query on each line, or a JSON array of them.
#include "harness/io/input.h"
#include "harness/queries/queries.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

typedef struct {
    query_list *list;
    const char *path;
    input file;
    const char *counted; // `place` is that of this byte
    jp_place place;
} reader;

static bool is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

static void add_query(reader *self, jp_text written, jp_text text, bool is_json) {
    for (; self->counted < written.bytes; self->counted++) {
        if (strncmp(self->counted, BYTE_ORDER_MARK, 3) == 0 && self->place.column == 1)
            continue;
        if (!is_line_end(*self->counted))
            self->place.column += !jp_utf8_is_continuation(*self->counted);
        else if (*self->counted == '\n' || self->counted[1] != '\n')
            self->place = (jp_place){self->place.line + 1, 1};
    }
    size_t number = self->list->count;
    *queries_add(self->list) =
        (query){number, self->path, self->file.name, self->place, written, is_json, .text = text};
}

jp_place query_place(const query *item, size_t position) {
    const char *at = item->written.bytes;
    size_t end = item->is_json ? 0 : position;
    for (size_t read = 0; item->is_json && read < position && read < item->text.length;) {
        size_t width = jp_utf8_width(item->text.bytes[read]);
        end += at[end] != '\\' ? width : at[end + 1] != 'u' ? 2 : width == 4 ? 12 : 6;
        read += width;
    }
    return (jp_place){item->start.line, item->start.column + jp_utf8_count((jp_text){at, end})};
}

// Without the white space around it. Joined files have a byte-order mark at the start of each, and
// DOS ends a file with Ctrl-Z.
static jp_text take_trimmed_line(jp_text *rest) {
    size_t end = 0;
    while (end < rest->length && !is_line_end(rest->bytes[end]))
        end++;
    jp_text line = jp_text_part(*rest, 0, end);
    *rest = jp_text_part(*rest, end + (end < rest->length), rest->length);
    if (line.length >= 3 && memcmp(line.bytes, BYTE_ORDER_MARK, 3) == 0)
        line = jp_text_part(line, 3, line.length);
    while (line.length > 0 && (jp_is_space(line.bytes[0]) || line.bytes[0] == '\f'))
        line = jp_text_part(line, 1, line.length);
    while (line.length > 0 &&
           (jp_is_space(line.bytes[line.length - 1]) || line.bytes[line.length - 1] == '\x1A'))
        line.length--;
    return line;
}

static jp_text take_query_line(jp_text *rest) {
    while (rest->length > 0) {
        jp_text line = take_trimmed_line(rest);
        if (line.length > 0 && line.bytes[0] != '#')
            return line;
    }
    return JP_TEXT("");
}

static bool is_list_of_strings(jp_value value) {
    for (uint32_t i = 0; value.type == JP_ARRAY && i < value.length; i++)
        if (value.as.items[i].type != JP_STRING)
            return false;
    return value.type == JP_ARRAY && value.length > 0;
}

// `[0]`, `[]` and `["a", b]` are queries, so a file is JSON only where it cannot well be lines.
static bool is_meant_as_json(reader *self) {
    jp_arena *arena = &self->list->arena;
    size_t length = self->path ? strlen(self->path) : 0;
    jp_value value;
    jmespath_error error;
    bool is_json = jp_json_read(arena, self->file.text, NULL, &value, &error);
    if (is_json && is_list_of_strings(value))
        return true;
    jp_text rest = self->file.text;
    jp_text first = take_query_line(&rest);
    jp_program program;
    if (length > 5 && strcmp(self->path + length - 5, ".json") == 0)
        return true;
    if (first.length == 0 || jp_compile(arena, first, JP_COMMUNITY, NULL, &program, NULL))
        return false;
    if (is_json)
        return value.type == JP_ARRAY || value.type == JP_OBJECT;
    bool is_whole_line = first.bytes[first.length - 1] == ']' && take_query_line(&rest).length > 0;
    return first.bytes[0] == '[' &&
           (first.length == 1 || (first.bytes[1] == '"' && !is_whole_line));
}

static bool read_array(reader *self, jp_buffer *problem) {
    jp_value array;
    if (!input_parse(&self->file, &self->list->arena, &array, problem))
        return false;
    if (array.type != JP_ARRAY)
        return input_fault(&self->file, self->file.text.bytes, problem,
                           "expected an array of queries; a document goes after -f");
    jp_json_walk walk = jp_json_walk_into(self->file.text);
    jp_text written;
    for (const jp_value *item = array.as.items; jp_json_walk_next(&walk, NULL, &written); item++) {
        if (item->type != JP_STRING)
            return input_fault(&self->file, written.bytes, problem,
                               "expected a query, as a string; a document goes after -f");
        add_query(self, jp_text_part(written, 1, written.length - 1), jp_string_text(*item), true);
    }
    return true;
}

static bool read_queries(reader *self, jp_buffer *problem) {
    jp_text rest = self->file.text;
    const char *zero = memchr(rest.bytes, '\0', rest.length);
    if (zero)
        return input_fault(&self->file, zero, problem,
                           "a zero byte; this is no text, or files of two encodings were joined");
    if (is_meant_as_json(self))
        return read_array(self, problem);
    for (jp_text line; (line = take_query_line(&rest)).length > 0;)
        add_query(self, line, line, false);
    return true;
}

bool queries_read(query_list *list, const char *path, jp_buffer *problem) {
    input file;
    if (!input_read(path, &file, problem))
        return false;
    jp_text text = jp_arena_copy(&list->arena, file.text);
    input_free(&file);
    reader self = {list, path, {file.name, text, NULL}, needed((void *)text.bytes), {1, 1}};
    return read_queries(&self, problem);
}
