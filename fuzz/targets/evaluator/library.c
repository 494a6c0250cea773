#include "engine/src/values/json.h"
#include "fuzz/targets/evaluator/checks.h"

#include <cJSON.h>
#include <math.h>

#define FIRST_INEXACT_INTEGER 9007199254740992.0

// Takes over `json`, which is what a search returned.
static void require_answer(const answered *known, char *json, const jmespath_error *error) {
    bool is_same = json ? answered_kind(known) == JMESPATH_OK &&
                              jp_text_equal(jp_text_of(json), known->answer.json)
                        : error->kind == answered_kind(known) && error->kind != JMESPATH_OK;
    REQUIRE(is_same || (!json && error->kind == JMESPATH_ERROR_LIMIT && scarcity_has_struck()),
            "the public header gives another answer (%s) to %.*s on %.*s",
            json ? json : error->message, SHOWN_CASE(known));
    free(json);
}

static void check_rule(void *context, const char *id, int is_open) {
    jp_rule_set *seen = context;
    jp_rule rule = jp_rule_named(jp_text_of(id));
    REQUIRE(rule != JP_RULE_COUNT && !jp_rule_set_has(seen, rule) &&
                (jp_rules[rule].rank == JP_OPEN) == (is_open != 0),
            "the rule %s is unknown, reported twice, or of the wrong rank", id);
    jp_rule_set_add(seen, rule);
}

static void search_text(const answered *known, const jmespath_expression *expression) {
    jp_text given = known->question.given;
    jmespath_error error;
    require_answer(known, jmespath_search_json(expression, given.bytes, given.length, &error),
                   &error);

    jp_rule_set seen = {0};
    require_answer(
        known,
        jmespath_search_rules(expression, given.bytes, given.length, check_rule, &seen, &error),
        &error);

    jmespath_document *document = jmespath_document_parse(given.bytes, given.length, &error);
    require_answer(known, document ? jmespath_search(expression, document, &error) : NULL, &error);
    jmespath_document_free(document);
}

static void print_and_describe(const answered *known, const jmespath_expression *expression) {
    jp_text text = known->question.expression;
    if (expression) {
        size_t length;
        char *printed = jmespath_print(expression, JMESPATH_FEWEST_PARENTHESES, &length);
        REQUIRE(printed ? printed[length] == '\0' : scarcity_has_struck(), "printing failed");
        free(printed);
        free(jmespath_print(expression, JMESPATH_ALL_PARENTHESES, NULL));
    }
    if (answered_kind(known) == JMESPATH_ERROR_INVALID_JSON)
        text = known->question.given;
    if (answered_kind(known) != JMESPATH_OK) {
        char *described = jmespath_error_describe(&known->answer.error, text.bytes, text.length);
        REQUIRE(described || scarcity_has_struck(), "an error has no description");
        free(described);
    }
}

static jmespath_expression *compile(const answered *known, jmespath_error *error) {
    jp_text text = known->question.expression;
    jp_edition edition = known->question.edition;
    unsigned flags = (edition & JP_COMMUNITY_TEXT ? 0 : JMESPATH_CLASSIC) |
                     (edition & JP_LEGACY_LITERALS ? JMESPATH_LEGACY_LITERALS : 0);
    return jmespath_compile(text.bytes, text.length, flags, error);
}

static void use_text_calls(const void *context) {
    const answered *known = context;
    jmespath_error error;
    jmespath_expression *expression = compile(known, &error);
    if (expression)
        search_text(known, expression);
    else if (answered_kind(known) < JMESPATH_ERROR_LIMIT) // else the document may be at fault too
        require_answer(known, NULL, &error);
    print_and_describe(known, expression);
    jmespath_expression_free(expression);
}

static void use_without_errors(const answered *known) {
    jp_text given = known->question.given;
    jmespath_expression *expression = compile(known, NULL);
    jmespath_document *document = jmespath_document_parse(given.bytes, given.length, NULL);
    char *json = expression && document ? jmespath_search(expression, document, NULL) : NULL;
    REQUIRE((json != NULL) == (answered_kind(known) == JMESPATH_OK),
            "leaving out `error` changed the answer to %.*s on %.*s", SHOWN_CASE(known));
    free(json);
    jmespath_document_free(document);
    jmespath_expression_free(expression);
}

// Whether cJSON can hold the value without changing it.
static bool fits_cjson(jp_value value) {
    if (value.type == JP_STRING)
        return value.length == 0 || !memchr(value.as.bytes, '\0', value.length);
    // From a tree -0 is read as 0: the same number, which `to_string` spells otherwise.
    if (value.type == JP_NUMBER && jp_number_real(value) == 0)
        return !signbit(jp_number_real(value));
    if (value.type == JP_NUMBER)
        return fabs(jp_number_real(value)) < FIRST_INEXACT_INTEGER;
    for (uint32_t i = 0; value.type == JP_ARRAY && i < value.length; i++)
        if (!fits_cjson(value.as.items[i]))
            return false;
    for (uint32_t i = 0; value.type == JP_OBJECT && i < value.length; i++)
        if (!fits_cjson(jp_string(jp_object_key(value, i))) ||
            !fits_cjson(value.as.object->values[i]))
            return false;
    return true;
}

typedef struct {
    const answered *known;
    const jmespath_expression *expression;
    const cJSON *document;
    bool is_faithful; // cJSON holds both the document and the result as they are
} tree_search;

static void search_tree(const void *context) {
    const tree_search *search = context;
    const answered *known = search->known;
    jmespath_error error;
    cJSON *result = jmespath_search_cjson(search->expression, search->document, &error);
    bool is_same = result ? answered_kind(known) == JMESPATH_OK &&
                                target_agrees_with_cjson(known->answer.result, result)
                          : error.kind == answered_kind(known);
    REQUIRE(is_same || !search->is_faithful ||
                (!result && error.kind == JMESPATH_ERROR_LIMIT && scarcity_has_struck()),
            "a cJSON tree gives another answer to %.*s on %.*s", SHOWN_CASE(known));
    cJSON_Delete(result);
}

// The linker's wrapping does not reach into a shared library, but this call is outside it.
static void *allocate_for_cjson(size_t size) {
    return malloc(size);
}

static void use_tree_call(const answered *known) {
    jp_text given = known->question.given;
    cJSON_InitHooks(&(cJSON_Hooks){allocate_for_cjson, free});
    cJSON *document = cJSON_ParseWithLength(given.bytes, given.length);
    jmespath_expression *expression = compile(known, NULL);
    jp_arena arena = {0};
    jp_value value;
    jmespath_error error;
    bool is_json = jp_json_read(&arena, given, NULL, &value, &error);
    bool is_same_document =
        is_json && document && fits_cjson(value) && target_agrees_with_cjson(value, document);
    // On another document the expression might explode, and these calls have the full budget.
    bool is_cheap = known->question.expression.length <= 1;
    if (expression && document && (is_same_document || is_cheap)) {
        bool is_faithful = is_same_document && (answered_kind(known) != JMESPATH_OK ||
                                                fits_cjson(known->answer.result));
        scarcity_fail_allocations(known->random, search_tree,
                                  &(tree_search){known, expression, document, is_faithful});
    }
    jp_arena_free(&arena);
    jmespath_expression_free(expression);
    cJSON_Delete(document);
}

void check_library(const answered *known) {
    // These calls have the full budget, which would take seconds to run out.
    if (answered_kind(known) == JMESPATH_ERROR_LIMIT &&
        !strstr(known->answer.error.message, "nest"))
        return;
    scarcity_fail_allocations(known->random, use_text_calls, known);
    use_without_errors(known);
    use_tree_call(known);
}
