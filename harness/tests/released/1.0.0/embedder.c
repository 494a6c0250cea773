// A program written against release 1.0.0 of jmespath.h. It calls every function, and pins every
// number that a compiled program would hold.
#include <jmespath.h>

#include <cjson/cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(JMESPATH_CLASSIC == 1 && JMESPATH_LEGACY_LITERALS == 2, "flags");
_Static_assert(JMESPATH_FEWEST_PARENTHESES == 0 && JMESPATH_ALL_PARENTHESES == 1, "printing");
_Static_assert(offsetof(jmespath_error, position) == sizeof(size_t) &&
                   sizeof(jmespath_error) == 2 * sizeof(size_t) + 160,
               "the layout of an error");

static int failures;

static void require(int holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "broken: %s\n", what);
        failures++;
    }
}

static void require_text(char *actual, const char *expected) {
    require(actual && strcmp(actual, expected) == 0, expected);
    free(actual);
}

static jmespath_expression *compile(const char *text, unsigned flags, jmespath_error *error) {
    return jmespath_compile(text, strlen(text), flags, error);
}

static void count_rule(void *count, const char *rule, int is_open) {
    *(int *)count += strcmp(rule, "ternary.pipe-binds-looser") == 0 && !is_open;
}

static void use_errors(void) {
    static const char *const names[] = {
        "syntax",           "invalid-arity",      "invalid-type", "invalid-value",
        "unknown-function", "undefined-variable", "not-a-number", "limit",
        "invalid-json"};
    for (int kind = 1; kind <= 9; kind++)
        require(strcmp(jmespath_error_name((jmespath_error_kind)kind), names[kind - 1]) == 0,
                names[kind - 1]);
    jmespath_error error;
    require(!compile("a ? b : c", JMESPATH_CLASSIC, &error) &&
                error.kind == JMESPATH_ERROR_SYNTAX && error.position == 2,
            "classic has no ternary");
    char *description = jmespath_error_describe(&error, "a ? b : c", 9);
    require(description && strncmp(description, "syntax: ", 8) == 0, "an error's description");
    free(description);
    jmespath_expression *legacy = compile("`a`", JMESPATH_LEGACY_LITERALS, NULL);
    require_text(legacy ? jmespath_search_json(legacy, "0", 1, NULL) : NULL, "\"a\"");
    jmespath_expression_free(legacy);
}

int main(void) {
    const char *json = "{\"a\":0,\"b\":{\"d\":1},\"c\":{\"d\":2}}";
    jmespath_error error;
    jmespath_expression *expression = compile("(a ? b : c) | d", 0, &error);
    jmespath_document *document = jmespath_document_parse(json, strlen(json), &error);
    if (!expression || !document || error.kind != JMESPATH_OK)
        abort();
    require_text(jmespath_search(expression, document, &error), "1");
    require_text(jmespath_search_json(expression, json, strlen(json), &error), "1");
    jmespath_document_free(document);
    size_t length = 0;
    require_text(jmespath_print(expression, JMESPATH_FEWEST_PARENTHESES, &length), "a ? b : c | d");
    require(length == 13, "the length of what is printed");
    jmespath_expression_free(expression);

    expression = compile("a ? b : c | d", 0, &error);
    int met = 0;
    require_text(jmespath_search_rules(expression, json, strlen(json), count_rule, &met, &error),
                 "1");
    require(met == 1, "the rules that a search meets");
    cJSON *tree = cJSON_Parse(json);
    cJSON *result = jmespath_search_cjson(expression, tree, &error);
    require(cJSON_IsNumber(result) && result->valuedouble == 1, "a search of a cJSON tree");
    cJSON_Delete(result);
    cJSON_Delete(tree);
    jmespath_expression_free(expression);
    use_errors();
    return failures != 0;
}
