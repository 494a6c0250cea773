// An example subject for `./dev fuzz beside`: the start of an implementation on cJSON, which knows
// only paths such as `a.b.c`. It is left with the faults that anyone would write, for the fuzzer to
// find: cJSON_GetObjectItem ignores case, and cJSON prints some numbers wrongly.
#include "fuzz/targets/beside.h"

#include <cJSON.h>
#include <stdbool.h>
#include <string.h>

#define MAX_NAME 63

static size_t name_length(const char *text) {
    return strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_");
}

// False if the expression is not a path.
static bool follow(const char *path, const cJSON **value) {
    for (;; path++) {
        char name[MAX_NAME + 1] = {0};
        size_t length = name_length(path);
        if (length == 0 || length > MAX_NAME)
            return false;
        memcpy(name, path, length);
        *value = cJSON_IsObject(*value) ? cJSON_GetObjectItem(*value, name) : NULL;
        path += length;
        if (*path != '.')
            return *path == '\0';
    }
}

char *jpcheck_subject_search(const char *expression, const char *given, const char **error) {
    (void)error; // a path raises none, and every other case is passed over
    cJSON *document = cJSON_Parse(given);
    const cJSON *value = document;
    char *result = NULL;
    if (document && follow(expression, &value))
        result = value ? cJSON_PrintUnformatted(value) : strdup("null");
    cJSON_Delete(document);
    return result;
}
