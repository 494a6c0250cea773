// What the engine's tests share.
#ifndef JP_TESTS_SUPPORT_H
#define JP_TESTS_SUPPORT_H

#include "engine/src/conformance/permitted.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define COMMUNITY JP_COMMUNITY
#define CLASSIC JP_CLASSIC

// The result as compact JSON, or the error's kind. The caller frees it.
static inline char *outcome_of(jp_edition edition, const char *expression, const char *given) {
    jmespath_error error;
    unsigned flags = (edition & JP_COMMUNITY_TEXT ? 0 : JMESPATH_CLASSIC) |
                     (edition & JP_LEGACY_LITERALS ? JMESPATH_LEGACY_LITERALS : 0);
    jmespath_expression *compiled = jmespath_compile(expression, strlen(expression), flags, &error);
    char *result = compiled ? jmespath_search_json(compiled, given, strlen(given), &error) : NULL;
    jmespath_expression_free(compiled);
    return result ? result : strdup(jmespath_error_name(error.kind));
}

static inline void expect_outcome(jp_edition edition, const char *expression, const char *given,
                                  const char *expected) {
    char *outcome = outcome_of(edition, expression, given);
    if (strcmp(outcome, expected) != 0)
        fail_msg("%.200s on %.200s gave %.200s, not %.200s", expression, given, outcome, expected);
    free(outcome);
}

// `before`, `middle` and `after`, the outer two repeated. The caller frees it.
static inline char *repeated(const char *before, size_t times, const char *middle,
                             const char *after) {
    jp_buffer text = {0};
    for (size_t i = 0; i < times; i++)
        jp_buffer_add_string(&text, before);
    jp_buffer_add_string(&text, middle);
    for (size_t i = 0; i < times; i++)
        jp_buffer_add_string(&text, after);
    return jp_buffer_release(&text);
}

static inline jp_question question_of(jp_edition edition, const char *expression,
                                      const char *given) {
    return (jp_question){
        .expression = jp_text_of(expression), .given = jp_text_of(given), .edition = edition};
}

#endif
