#include "harness/io/input.h"

#include <cJSON.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    READ_CHUNK = 64 * 1024
};

typedef struct {
    const char *name;
    size_t unit; // bytes
    bool is_big_endian;
    size_t mark; // bytes of byte-order mark
} encoding;

bool input_fault(const input *file, const char *where, jp_buffer *problem, const char *format,
                 ...) {
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    jp_place place = jp_text_place(file->text, (size_t)(where - file->text.bytes));
    jp_buffer_format(problem, "%s:%zu:%zu: %s", file->name, place.line, place.column, cause);
    return false;
}

static bool cannot_read(const char *name, int cause, jp_buffer *problem) {
    jp_buffer_format(problem, "%s: %s", name, strerror(cause));
    return false;
}

static bool starts_with(jp_text text, jp_text start) {
    return text.length >= start.length && memcmp(text.bytes, start.bytes, start.length) == 0;
}

// JSON and JMESPath start with an ASCII character, so without a mark the zero bytes tell.
static encoding encoding_of(jp_text bytes) {
    if (starts_with(bytes, JP_TEXT("\xEF\xBB\xBF")))
        return (encoding){"UTF-8", 1, false, 3};
    if (starts_with(bytes, JP_TEXT("\xFF\xFE\0\0")))
        return (encoding){"UTF-32", 4, false, 4};
    if (starts_with(bytes, JP_TEXT("\0\0\xFE\xFF")))
        return (encoding){"UTF-32", 4, true, 4};
    if (starts_with(bytes, JP_TEXT("\xFF\xFE")))
        return (encoding){"UTF-16", 2, false, 2};
    if (starts_with(bytes, JP_TEXT("\xFE\xFF")))
        return (encoding){"UTF-16", 2, true, 2};
    const char *at = bytes.bytes;
    if (bytes.length >= 4 && !at[1] && !at[2] && !at[0] != !at[3])
        return (encoding){"UTF-32", 4, !at[0], 0};
    if (bytes.length >= 2 && !at[0] != !at[1])
        return (encoding){"UTF-16", 2, !at[0], 0};
    return (encoding){"UTF-8", 1, false, 0};
}

static bool take_unit(jp_text *bytes, encoding from, uint32_t *unit) {
    if (bytes->length < from.unit)
        return false;
    *unit = 0;
    for (size_t i = 0; i < from.unit; i++)
        *unit = *unit << 8 | (uint8_t)bytes->bytes[from.is_big_endian ? i : from.unit - 1 - i];
    *bytes = jp_text_part(*bytes, from.unit, bytes->length);
    return true;
}

static bool take_character(jp_text *bytes, encoding from, uint32_t *character) {
    if (!take_unit(bytes, from, character))
        return false;
    if (from.unit == 2 && *character >= 0xD800 && *character < 0xDC00) {
        uint32_t low = 0;
        if (!take_unit(bytes, from, &low) || low < 0xDC00 || low > 0xDFFF)
            return false;
        *character = 0x10000 + ((*character - 0xD800) << 10) + (low - 0xDC00);
    }
    return *character < 0xD800 || (*character > 0xDFFF && *character <= 0x10FFFF);
}

static bool transcode(input *file, encoding from, jp_buffer *problem) {
    jp_buffer out = {0};
    jp_text rest = file->text;
    bool is_sound = true;
    while (is_sound && rest.length > 0) {
        uint32_t character = 0;
        char bytes[4];
        is_sound = take_character(&rest, from, &character);
        if (is_sound)
            jp_buffer_add(&out, (jp_text){bytes, jp_utf8_encode(character, bytes)});
    }
    free(file->storage);
    file->storage = out.bytes;
    file->text = jp_buffer_text(&out);
    if (out.failed)
        return cannot_read(file->name, ENOMEM, problem);
    return is_sound ||
           input_fault(file, file->text.bytes + file->text.length, problem,
                       "the file starts as %s, but this character is broken or cut off", from.name);
}

static bool check_utf8(const input *file, jp_buffer *problem) {
    size_t bad = jp_utf8_check(file->text);
    if (bad == JP_NOT_FOUND)
        return true;
    if (starts_with(file->text, JP_TEXT("\x1F\x8B")))
        return input_fault(file, file->text.bytes, problem,
                           "this is compressed with gzip; unpack it first");
    return input_fault(file, file->text.bytes + bad, problem,
                       "byte 0x%02X is not UTF-8; if the file is in a legacy code page such as "
                       "Windows-1252, save it as UTF-8",
                       (uint8_t)file->text.bytes[bad]);
}

static bool decode(input *file, jp_buffer *problem) {
    encoding from = encoding_of(file->text);
    file->text = jp_text_part(file->text, from.mark, file->text.length);
    if (from.unit == 1 ? check_utf8(file, problem) : transcode(file, from, problem))
        return true;
    input_free(file);
    return false;
}

// Returns 0 or an errno. A regular file is read into one block of its own size.
static int read_all(int descriptor, jp_buffer *out) {
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
        !jp_buffer_reserve(out, (size_t)status.st_size + READ_CHUNK))
        return ENOMEM;
    for (;;) {
        if (!jp_buffer_reserve(out, READ_CHUNK))
            return ENOMEM;
        ssize_t count = read(descriptor, out->bytes + out->length, out->capacity - out->length - 1);
        if (count == 0)
            return 0;
        if (count > 0)
            out->length += (size_t)count;
        else if (errno == EAGAIN) // some parents leave a pipe non-blocking
            poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, -1);
        else if (errno != EINTR)
            return errno;
    }
}

bool input_read(const char *path, input *file, jp_buffer *problem) {
    *file = (input){.name = path ? path : "standard input", .text = JP_TEXT("")};
    int descriptor = path ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (descriptor < 0)
        return cannot_read(file->name, errno, problem);
    jp_buffer bytes = {0};
    int cause = read_all(descriptor, &bytes);
    if (path)
        close(descriptor);
    if (cause != 0) {
        jp_buffer_free(&bytes);
        return cannot_read(file->name, cause, problem);
    }
    file->storage = bytes.bytes;
    file->text = jp_buffer_text(&bytes);
    return decode(file, problem);
}

bool input_from_memory(const char *name, jp_text bytes, input *file, jp_buffer *problem) {
    *file = (input){.name = name, .text = bytes.length > 0 ? bytes : JP_TEXT("")};
    return decode(file, problem);
}

void input_free(input *file) {
    free(file->storage);
    file->storage = NULL;
    file->text = JP_TEXT("");
}

// What stands where people most often have something that is nearly JSON.
static const char *likely_cause(jp_text rest) {
    static const struct {
        const char *start, *cause;
    } causes[] = {
        {"```", "a Markdown fence"},
        {"NaN", "NaN, which JSON does not have"},
        {"Infinity", "Infinity, which JSON does not have"},
        {"-Infinity", "-Infinity, which JSON does not have"},
        {"'", "a single quote, where JSON has double ones"},
        {"\u201C", "a typographic quote"},
        {"\u00A0", "a no-break space"},
        {"\uFEFF", "a second byte-order mark, as when files are joined"},
        {"<<<<<<<", "the mark of a merge conflict"},
        {"version https://git-lfs", "a Git LFS pointer, and not the file itself"},
    };
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++) {
        if (starts_with(rest, jp_text_of(causes[i].start)))
            return causes[i].cause;
    }
    return NULL;
}

bool input_json_fault(const input *file, const jmespath_error *error, jp_buffer *problem) {
    jp_text rest = jp_text_part(file->text, error->position, file->text.length);
    const char *cause = likely_cause(rest);
    return input_fault(file, rest.bytes, problem, "%s%s%s", error->message,
                       cause ? "; this is " : "", cause ? cause : "");
}

bool input_parse(const input *file, jp_arena *arena, jp_value *value, jp_buffer *problem) {
    jmespath_error error;
    if (jp_json_read(arena, file->text, NULL, value, &error))
        return true;
    return input_json_fault(file, &error, problem);
}

cJSON *input_parse_cjson(const input *file, jp_buffer *problem) {
    // The strict reader goes first: it says what is wrong, and refuses what cJSON would bend.
    jp_arena arena = {0};
    jp_value value;
    bool is_json = input_parse(file, &arena, &value, problem);
    jp_arena_free(&arena);
    if (!is_json)
        return NULL;
    cJSON *tree = cJSON_ParseWithLength(file->text.bytes, file->text.length);
    if (!tree)
        jp_buffer_format(problem, "%s: nested too deeply, or a string holds half a surrogate pair",
                         file->name);
    return tree;
}

bool input_read_given(const char *path, jp_buffer *given, jp_buffer *problem) {
    if (!path && isatty(STDIN_FILENO))
        fputs("Type the JSON document, then Ctrl-D.\n", stderr);
    input file;
    if (!input_read(path, &file, problem))
        return false;
    jp_arena arena = {0};
    jp_value value;
    bool is_json = input_parse(&file, &arena, &value, problem);
    if (is_json)
        jp_json_minify(given, file.text);
    jp_arena_free(&arena);
    input_free(&file);
    problem->failed |= given->failed;
    return is_json && !given->failed;
}
