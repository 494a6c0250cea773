// Each limit, on a small stack and with little memory.
#include "engine/tests/support.h"

#include <cJSON.h>
#include <pthread.h>
#include <sys/resource.h>

// The promise holds for optimised builds; sanitizers and -O0 make every frame several times larger.
#if defined(__OPTIMIZE__) && !defined(JP_ARENA_SEPARATE_BLOCKS)
#define STACK_SIZE ((size_t)1 << 20)
#else
#define STACK_SIZE ((size_t)16 << 20)
#endif
#define MEMORY_CAP ((rlim_t)1 << 30)
#define LINKS 100000

static void expect_repeated(const char *before, size_t times, const char *middle, const char *after,
                            const char *given, const char *expected) {
    char *expression = repeated(before, times, middle, after);
    expect_outcome(COMMUNITY, expression, given, expected);
    free(expression);
}

static void long_chains_parse_print_and_evaluate(void **state) {
    (void)state;
    static const struct {
        const char *link, *end, *result;
    } chains[] = {
        {"f ? f : ", "n", "1"}, {"@ | ", "n", "1"},     {"f || ", "n", "1"},
        {"n && ", "n", "1"},    {"a.", "a", "null"},    {"n + ", "n", "100001"},
        {"n * ", "n", "1"},     {"t == ", "t", "true"}, {"[n][].", "a", "[]"},
    };
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        char *text = repeated(chains[i].link, LINKS, chains[i].end, "");
        expect_outcome(COMMUNITY, text, "{\"n\":1,\"f\":false,\"t\":true,\"a\":{}}",
                       chains[i].result);
        jmespath_expression *chain = jmespath_compile(text, strlen(text), 0, NULL);
        char *fewest = jmespath_print(chain, JMESPATH_FEWEST_PARENTHESES, NULL);
        char *all = jmespath_print(chain, JMESPATH_ALL_PARENTHESES, NULL);
        assert_true(strcmp(fewest, text) == 0 && strlen(all) >= strlen(text));
        free(all);
        free(fewest);
        jmespath_expression_free(chain);
        free(text);
    }
}

static void ignore_rule(void *context, const char *rule, int is_open) {
    (void)context, (void)rule, (void)is_open;
}

// Whether it compiles; if it does, it must also print, and evaluate with and without a trace.
static bool survives(const char *before, size_t levels, const char *after) {
    char *text = repeated(before, levels, "@", after);
    jmespath_error error;
    jmespath_expression *nested = jmespath_compile(text, strlen(text), 0, &error);
    free(text);
    if (!nested) {
        assert_int_equal(error.kind, JMESPATH_ERROR_LIMIT);
        return false;
    }
    char *results[] = {jmespath_search_json(nested, "1", 1, &error),
                       jmespath_search_rules(nested, "1", 1, ignore_rule, NULL, &error),
                       jmespath_print(nested, JMESPATH_ALL_PARENTHESES, NULL)};
    for (size_t i = 0; i < COUNT_OF(results); i++) {
        assert_true(results[i] || (levels > 500 && error.kind == JMESPATH_ERROR_LIMIT));
        free(results[i]);
    }
    jmespath_expression_free(nested);
    return true;
}

static void nesting_works_up_to_the_limit(void **state) {
    (void)state;
    static const char *const forms[][2] = {
        {"(", ")"},
        {"[", "]"},
        {"{a: ", "}"},
        {"!", ""},
        {"-", ""},
        {"abs(", ")"},
        {"@ ? ", " : @"},
        {"(", " ? @ : @)"},
        {"[@][?", "]"},
        {"[@][?@ != ", "]"},
        {"map(&", ", [@])"},
        {"let $a = @ in ", ""},
        {"@ | (", ")"},
        {"(", " + @ || @)"},
        {"to_array(@)[*].[", "]"},
        {"max_by([@], &", ")"},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        size_t works = 500, fails = JP_MAX_EXPRESSION_DEPTH + 1;
        assert_true(survives(forms[i][0], works, forms[i][1]));
        assert_false(survives(forms[i][0], fails, forms[i][1]));
        assert_false(survives(forms[i][0], LINKS, forms[i][1]));
        while (works + 1 < fails) {
            size_t middle = (works + fails) / 2;
            *(survives(forms[i][0], middle, forms[i][1]) ? &works : &fails) = middle;
        }
    }
    expect_repeated("[", JP_MAX_EXPRESSION_DEPTH - 2, "@", "]", "1", "limit"); // as a result
    expect_repeated("(", JP_MAX_EXPRESSION_DEPTH - 1, "@", ")", "1", "1");
    expect_repeated("(", JP_MAX_EXPRESSION_DEPTH, "@", ")", "1", "limit");
    expect_repeated("[*]", LINKS, "", "", "[]", "limit");
}

static void documents_nest_up_to_the_limit(void **state) {
    (void)state;
    char *deepest = repeated("[", JP_MAX_VALUE_DEPTH, "1", "]");
    char *too_deep = repeated("{\"a\":", JP_MAX_VALUE_DEPTH + 1, "1", "}");
    expect_outcome(COMMUNITY, "@", deepest, deepest);
    expect_repeated("[*]", JP_MAX_VALUE_DEPTH, "", "", deepest, deepest);
    expect_repeated("not_null(", JP_MAX_EXPRESSION_DEPTH - 4, "to_string(@) && @ == @", ")",
                    deepest, "true");
    expect_outcome(COMMUNITY, "@", too_deep, "limit");
    expect_outcome(COMMUNITY, "[@]", deepest, "limit");
    expect_outcome(COMMUNITY, "[@] == [@]", deepest, "limit");
    expect_outcome(COMMUNITY, "to_string([@])", deepest, "limit");
    free(too_deep);
    free(deepest);
}

// Sanitizers would take minutes over the full budget, so they get a small one.
static void expect_limit(const char *link, size_t links, const char *end) {
    char *expression = repeated(link, links, end, "");
    jp_question question = question_of(COMMUNITY, expression, "\"x\"");
#ifdef JP_ARENA_SEPARATE_BLOCKS
    question.budget = (jp_budget){1000000, 1000000};
#endif
    jp_arena arena = {0};
    jp_answer answer;
    jp_ask(&question, &arena, NULL, &answer);
    if (answer.error.kind != JMESPATH_ERROR_LIMIT)
        fail_msg("%s%s gave %s", link, end, jmespath_error_name(answer.error.kind));
    jp_arena_free(&arena);
    free(expression);
}

static void explosions_end_in_a_limit(void **state) {
    (void)state;
    expect_limit("[@, @] | ", 60, "to_string(@)");
    expect_limit("[@, @] | ", 60, "@ == @");
    expect_limit("[@, @] | ", 60, "@");
    expect_limit("[@, @][] | ", 60, "length(@)");
    expect_limit("join('', [@, @]) | ", 60, "length(@)");
    expect_limit("replace(@, 'x', 'xxxxxxxxxxxxxxxx') | ", 20, "length(@)");
    expect_limit("", 0, "pad_left(@, `1e12`)");
    expect_limit("", 0, "pad_right(@, `1e9`)");
    expect_limit("", 0, "let $a = split(pad_left(@, `5000`), '') in $a[?$a[?$a[?!@]]]");
    expect_limit("", 0, "let $s = pad_left(@, `200000`) in split($s, '')[?trim($s, reverse($s))]");
}

static void the_budget_grows_with_the_document(void **state) {
    (void)state;
    jp_budget small = jp_budget_for(0), large = jp_budget_for(100000000);
    assert_int_equal(large.steps - small.steps, 100000000ULL * JP_STEPS_PER_DOCUMENT_BYTE);
    assert_true(large.memory > small.memory && jp_budget_for(SIZE_MAX).memory >= large.memory);
}

// The length is checked before any of the text is read.
static void an_overlong_expression_is_refused(void **state) {
    (void)state;
    jp_arena arena = {0};
    jp_program program;
    jmespath_error error;
    assert_false(
        jp_compile(&arena, (jp_text){"@", JP_MAX_LENGTH}, COMMUNITY, NULL, &program, &error));
    assert_int_equal(error.kind, JMESPATH_ERROR_LIMIT);
}

static void a_cjson_result_is_bounded_too(void **state) {
    (void)state;
    static const char *const links[] = {"[@, @] | ", "[@] | "};
    cJSON *document = cJSON_CreateNumber(1);
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        char *text = repeated(links[i], i == 0 ? 60 : JP_MAX_VALUE_DEPTH + 1, "@", "");
        jmespath_expression *expression = jmespath_compile(text, strlen(text), 0, NULL);
        jmespath_error error;
        assert_null(jmespath_search_cjson(expression, document, &error));
        assert_int_equal(error.kind, JMESPATH_ERROR_LIMIT);
        jmespath_expression_free(expression);
        free(text);
    }
    cJSON_Delete(document);
}

static void *run_on_small_stack(void *status) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(long_chains_parse_print_and_evaluate),
        cmocka_unit_test(nesting_works_up_to_the_limit),
        cmocka_unit_test(documents_nest_up_to_the_limit),
        cmocka_unit_test(explosions_end_in_a_limit),
        cmocka_unit_test(the_budget_grows_with_the_document),
        cmocka_unit_test(an_overlong_expression_is_refused),
        cmocka_unit_test(a_cjson_result_is_bounded_too),
    };
    *(int *)status = cmocka_run_group_tests(tests, NULL, NULL);
    return NULL;
}

int main(void) {
    int status = 1;
    pthread_attr_t attributes;
    pthread_t thread;
#ifndef JP_ARENA_SEPARATE_BLOCKS // a sanitizer reserves terabytes of address space
    if (setrlimit(RLIMIT_AS, &(struct rlimit){MEMORY_CAP, MEMORY_CAP}))
        return 1;
#endif
    if (pthread_attr_init(&attributes) || pthread_attr_setstacksize(&attributes, STACK_SIZE) ||
        pthread_create(&thread, &attributes, run_on_small_stack, &status) ||
        pthread_join(thread, NULL))
        return 1;
    return status;
}
