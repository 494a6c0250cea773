#include "harness/io/words.h"

#define BLANKS " \t\r\n"

static bool is_escape(const char *in, char quote) {
    return *in == '\\' && (!quote || (quote == '"' && strchr("\"\\$`\n", in[1])));
}

// Copies one word to `*out` and returns what follows it, or NULL.
static const char *copy_word(const char *in, char **out, const char **problem) {
    char quote = 0;
    for (; *in && (quote || !strchr(BLANKS, *in)); in++) {
        if (*in == quote) {
            quote = 0;
        } else if (!quote && (*in == '\'' || *in == '"')) {
            quote = *in;
        } else if (is_escape(in, quote) && in[1] == '\0') {
            *problem = "it ends with a backslash";
            return NULL;
        } else if (is_escape(in, quote) && in[1] == '\n') {
            in++;
        } else {
            in += is_escape(in, quote);
            *(*out)++ = *in;
        }
    }
    if (quote) {
        *problem = "a quote is not closed";
        return NULL;
    }
    *(*out)++ = '\0';
    return in;
}

static const char *skip_blanks(const char *in) {
    in += strspn(in, BLANKS);
    while (in[0] == '\\' && in[1] == '\n')
        in += 2 + strspn(in + 2, BLANKS);
    return in;
}

char **words_split(const char *command, jp_arena *arena, const char **problem) {
    size_t length = strlen(command);
    char **words = jp_arena_array(arena, length / 2 + 2, sizeof *words);
    char *out = jp_arena_allocate(arena, length + 1);
    if (!words || !out) {
        *problem = "out of memory";
        return NULL;
    }
    size_t count = 0;
    for (const char *in = skip_blanks(command); *in; in = skip_blanks(in)) {
        words[count++] = out;
        in = copy_word(in, &out, problem);
        if (!in)
            return NULL;
    }
    if (count == 0) {
        *problem = "it is empty";
        return NULL;
    }
    words[count] = NULL;
    return words;
}
