// A subject for the `beside` target that conforms: the library, through its public header.
#include "fuzz/targets/beside.h"
#include "jmespath.h"

#include <string.h>

char *jpcheck_subject_search(const char *expression, const char *given, const char **error) {
    jmespath_error failure;
    jmespath_expression *compiled = jmespath_compile(expression, strlen(expression), 0, &failure);
    char *result = compiled ? jmespath_search_json(compiled, given, strlen(given), &failure) : NULL;
    jmespath_expression_free(compiled);
    if (!result)
        *error = jmespath_error_name(failure.kind);
    return result;
}
