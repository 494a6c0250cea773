// The public header, as a program that embeds the library uses it.
#include "engine/tests/support.h"

#include <cJSON.h>
#include <locale.h>
#include <pthread.h>
#include <stdio.h>

// The linker sends the library's allocations through these. The nth from now fails; 0 is never.
static size_t allocations_until_failure;

// NOLINTBEGIN(bugprone-reserved-identifier)
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);

static bool fails_now(void) {
    return allocations_until_failure && --allocations_until_failure == 0;
}

void *__wrap_malloc(size_t size) {
    return fails_now() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return fails_now() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size) {
    return fails_now() ? NULL : __real_realloc(memory, size);
}
// NOLINTEND(bugprone-reserved-identifier)

static jmespath_expression *compiled(const char *text) {
    jmespath_expression *expression = jmespath_compile(text, strlen(text), 0, NULL);
    assert_non_null(expression);
    return expression;
}

static void expect_description(const char *text, const char *expected) {
    jmespath_error error;
    jmespath_expression *expression = jmespath_compile(text, strlen(text), 0, &error);
    assert_null(expression ? jmespath_search_json(expression, "{}", 2, &error) : NULL);
    char *description = jmespath_error_describe(&error, text, strlen(text));
    assert_string_equal(description, expected);
    free(description);
    jmespath_expression_free(expression);
}

static void errors_point_at_their_place(void **state) {
    (void)state;
    expect_description(
        "a ? b",
        "syntax: expected ':' and an else-branch, but the expression ends (line 1, column 6)\n"
        "  a ? b\n"
        "       ^\n");
    expect_description(
        "a |\n'日\033' | abs(@)",
        "invalid-type: argument 1 of abs() must be number, not string (line 2, column 12)\n"
        "  '日\\u001b' | abs(@)\n"
        "                   ^\n");
}

static void unknown_flags_are_refused(void **state) {
    (void)state;
    assert_null(jmespath_compile("a", 1, 4, NULL));
}

static void expect_cjson(const char *text, cJSON *document, const char *expected) {
    jmespath_expression *expression = compiled(text);
    jmespath_error error;
    cJSON *result = jmespath_search_cjson(expression, document, &error);
    jmespath_expression_free(expression);
    cJSON_Delete(document); // the result owes nothing to either
    char *printed = cJSON_PrintUnformatted(result);
    assert_string_equal(result ? printed : jmespath_error_name(error.kind), expected);
    free(printed);
    cJSON_Delete(result);
}

static void cjson_goes_in_and_comes_out(void **state) {
    (void)state;
    expect_cjson("{x: a[?n > `1`], y: [z, 'k']}",
                 cJSON_Parse("{\"a\":[{\"n\":1},{\"n\":2.5,\"t\":true,\"s\":\"é\"}]}"),
                 "{\"x\":[{\"n\":2.5,\"t\":true,\"s\":\"é\"}],\"y\":[null,\"k\"]}");
    expect_cjson("`\"a\\u0000b\"`", cJSON_CreateNull(), "invalid-value");
    expect_cjson("{\"\\u0000\": @}", cJSON_CreateNull(), "invalid-value");
    expect_cjson("abs(@)", cJSON_CreateNull(), "invalid-type");
    expect_cjson("@", cJSON_CreateString("\xFF"), "invalid-json");
    expect_cjson("@", cJSON_Parse("[1e999]"), "invalid-json");
    expect_cjson("@", cJSON_CreateRaw("1"), "invalid-json");
    expect_cjson("@", NULL, "invalid-json");
}

static void add_rule(void *list, const char *rule, int is_open) {
    jp_buffer_format(list, "%s%s ", rule, is_open ? "?" : "");
}

static void a_search_tells_its_rules(void **state) {
    (void)state;
    jmespath_expression *expression = compiled("a ? * : c | length(@)");
    jp_buffer list = {0};
    const char *given = "{\"a\":0,\"b\":1}";
    char *result = jmespath_search_rules(expression, given, strlen(given), add_rule, &list, NULL);
    char *rules = jp_buffer_release(&list);
    assert_string_equal(result, "2");
    assert_non_null(strstr(rules, "ternary.pipe-binds-looser "));
    assert_non_null(strstr(rules, "truth.zero "));
    assert_non_null(strstr(rules, "open.key-order? "));
    assert_null(strstr(rules, "identifier.missing"));
    free(rules);
    free(result);
    jmespath_expression_free(expression);
}

typedef struct {
    const jmespath_expression *expression;
    const jmespath_document *document;
} shared_search;

static void *search_often(void *argument) {
    const shared_search *search = argument;
    bool is_right = true;
    for (int i = 0; i < 2000; i++) {
        char *result = jmespath_search(search->expression, search->document, NULL);
        is_right &= strcmp(result, "[{\"n\":1},{\"n\":3}]") == 0;
        free(result);
    }
    return is_right ? argument : NULL;
}

static void threads_share_an_expression_and_a_document(void **state) {
    (void)state;
    jmespath_expression *expression = compiled("let $k = `2` in sort(@)[?@ != $k].{n: @}");
    jmespath_document *document = jmespath_document_parse("[3,2,1]", 7, NULL);
    shared_search search = {expression, document};
    pthread_t threads[8];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, search_often, &search), 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *outcome = NULL;
        pthread_join(threads[i], &outcome);
        assert_non_null(outcome);
    }
    jmespath_document_free(document);
    jmespath_expression_free(expression);
}

// Turkish has both a decimal comma and its own idea of `i`. The build compiles the locale.
static void the_locale_changes_nothing(void **state) {
    (void)state;
    char sample[8];
    assert_non_null(setlocale(LC_ALL, "tr_TR.UTF-8"));
    snprintf(sample, sizeof sample, "%.1f", 0.5);
    assert_string_equal(sample, "0,5");
    expect_outcome(COMMUNITY, "[@, to_number('1.5e300'), upper('ié'), lower('IÉ')]",
                   "0.30000000000000004", "[0.30000000000000004,1.5e+300,\"IÉ\",\"ié\"]");
    setlocale(LC_ALL, "C");
}

static const char busy_expression[] =
    "let $s = 'a\\'b' in [sort_by(a, &n)[?n > `1`].{\"\\u00e9\": n}, merge(o, {k: $s}), "
    "items(o)[][::-1], "
    "group_by(a, &to_string(n)), lower('ÉΣ'), split(join('-', keys(o)), '-'), find_last($s, 'a'), "
    "zip(a, a, a, a, a)[0][0], n ? n : pad_left(replace($s, 'a', 'cc'), `6`)[::2]]";
static const char busy_document[] = "{\"a\":[{\"n\":2},{\"n\":1}],\"o\":{\"\\n\":1}}";
static const char busy_result[] = "[[{\"é\":2}],{\"\\n\":1,\"k\":\"a'b\"},[\"\\n\"],{\"2\":[{\"n\":"
                                  "2}],\"1\":[{\"n\":1}]},\"éς\",[\"\\n\"],0,{\"n\":2},\" c'\"]";

static void any_malloc_may_fail(void **state) {
    (void)state;
    size_t failures = 0;
    for (size_t nth = 1; failures == nth - 1; nth++) {
        jmespath_error error = {0};
        allocations_until_failure = nth;
        jmespath_expression *expression =
            jmespath_compile(busy_expression, strlen(busy_expression), 0, &error);
        jmespath_document *document =
            expression ? jmespath_document_parse(busy_document, strlen(busy_document), &error)
                       : NULL;
        char *result = document ? jmespath_search(expression, document, &error) : NULL;
        failures += allocations_until_failure == 0;
        allocations_until_failure = 0;
        assert_string_equal(result ? result : jmespath_error_name(error.kind),
                            failures == nth ? "limit" : busy_result);
        free(result);
        jmespath_document_free(document);
        jmespath_expression_free(expression);
    }
    assert_true(failures > 5);
}

static void any_allocation_in_an_arena_may_fail(void **state) {
    (void)state;
    jp_question question = question_of(COMMUNITY, busy_expression, busy_document);
    for (size_t limit = 8;; limit += 8) {
        jp_arena arena = {.limit = limit};
        jp_trace trace = {0};
        jp_answer answer;
        jp_ask(&question, &arena, limit % 16 ? &trace : NULL, &answer);
        if (answer.error.kind != JMESPATH_ERROR_LIMIT)
            assert_string_equal(answer.json.bytes, busy_result);
        jp_arena_free(&arena);
        if (answer.error.kind != JMESPATH_ERROR_LIMIT)
            break;
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_point_at_their_place),
        cmocka_unit_test(unknown_flags_are_refused),
        cmocka_unit_test(cjson_goes_in_and_comes_out),
        cmocka_unit_test(a_search_tells_its_rules),
        cmocka_unit_test(threads_share_an_expression_and_a_document),
        cmocka_unit_test(the_locale_changes_nothing),
        cmocka_unit_test(any_malloc_may_fail),
        cmocka_unit_test(any_allocation_in_an_arena_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
