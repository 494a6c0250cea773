// Runs a target on files without a fuzzing engine, or turns the files into compliance cases.
#include "fuzz/targets/export.h"
#include "fuzz/targets/target.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#define USAGE                                                                                      \
    "usage: %s [--export community|classic] FILE...\n"                                             \
    "A file is one input. One named *.seeds has an input a line, with %%XX for a byte.\n"

static char place[4096];
static size_t place_length;

static void say_place(int signal_number) {
    (void)signal_number;
    if (write(STDERR_FILENO, place, place_length) < 0)
        _exit(1);
}

static void set_place(const char *path, size_t line) {
    snprintf(place, sizeof place, "The input was %s:%zu\n", path, line);
    place_length = strlen(place);
}

static _Noreturn void refuse(const char *path, const char *cause) {
    fprintf(stderr, "%s: %s\n", path, cause);
    exit(2);
}

static void read_file(const char *path, jp_buffer *content) {
    FILE *file = fopen(path, "rb");
    if (!file)
        refuse(path, strerror(errno));
    char block[4096];
    for (size_t length; (length = fread(block, 1, sizeof block, file)) > 0;)
        jp_buffer_add(content, (jp_text){block, length});
    if (ferror(file) || content->failed)
        refuse(path, strerror(errno));
    fclose(file);
}

static int hex_digit(jp_text text, size_t offset) {
    static const char digits[] = "0123456789ABCDEF";
    bool is_there = offset < text.length && text.bytes[offset] != '\0';
    const char *digit = is_there ? strchr(digits, text.bytes[offset]) : NULL;
    return digit ? (int)(digit - digits) : -1;
}

static bool unescape(jp_buffer *out, jp_text line) {
    for (size_t i = 0; i < line.length; i++) {
        if (line.bytes[i] != '%') {
            jp_buffer_add_byte(out, line.bytes[i]);
            continue;
        }
        int high = hex_digit(line, ++i);
        int low = hex_digit(line, ++i);
        if (high < 0 || low < 0)
            return false;
        jp_buffer_add_byte(out, (char)(high * 16 + low));
    }
    return !out->failed;
}

// `suite` is NULL unless the inputs are exported.
static void use_input(jp_text input, suite_export *suite) {
    if (suite) {
        export_add(suite, input);
        return;
    }
    // First as the fuzzer ran it, so that a find repeats even where a sweep has gaps.
    target_is_thorough = false;
    target_run(input);
    target_is_thorough = true;
    target_run(input);
}

static size_t use_seeds(const char *path, jp_text rest, suite_export *suite) {
    jp_buffer input = {0};
    size_t count = 0;
    while (rest.length > 0) {
        const char *end = memchr(rest.bytes, '\n', rest.length);
        size_t length = end ? (size_t)(end - rest.bytes) : rest.length;
        set_place(path, ++count);
        input.length = 0;
        if (!unescape(&input, jp_text_part(rest, 0, length))) {
            fprintf(stderr, "%s:%zu: %% needs two upper-case hexadecimal digits\n", path, count);
            exit(2);
        }
        use_input(jp_buffer_text(&input), suite);
        rest = jp_text_part(rest, length + (end != NULL), rest.length);
    }
    jp_buffer_free(&input);
    return count;
}

static size_t use_file(const char *path, suite_export *suite) {
    jp_buffer content = {0};
    read_file(path, &content);
    const char *extension = strrchr(path, '.');
    size_t count = 1;
    if (extension && strcmp(extension, ".seeds") == 0) {
        count = use_seeds(path, jp_buffer_text(&content), suite);
    } else {
        set_place(path, 1);
        use_input(jp_buffer_text(&content), suite);
    }
    jp_buffer_free(&content);
    return count;
}

int main(int argc, char **argv) {
    bool exports = argc > 2 && strcmp(argv[1], "--export") == 0;
    bool classic = exports && strcmp(argv[2], "classic") == 0;
    int first = exports ? 3 : 1;
    if (first >= argc || argv[first][0] == '-' ||
        (exports && !classic && strcmp(argv[2], "community") != 0)) {
        fprintf(stderr, USAGE, argv[0]);
        return 2;
    }
    if (exports && !target.to_case)
        refuse(argv[0], "this target's inputs are not compliance cases");

    signal(SIGABRT, say_place);
    suite_export suite = {.edition = classic ? JP_CLASSIC : JP_COMMUNITY};
    size_t count = 0;
    for (int i = first; i < argc; i++)
        count += use_file(argv[i], exports ? &suite : NULL);
    if (count == 0)
        refuse(argv[first], "there is no input");
    if (exports)
        export_finish(&suite);
    else
        printf("%zu inputs replayed\n", count);
    if (fflush(stdout) != 0 || ferror(stdout))
        refuse("standard output", strerror(errno));
    return 0;
}
