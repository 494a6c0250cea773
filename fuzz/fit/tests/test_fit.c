#include "engine/src/values/json.h"
#include "fuzz/fit/fit.h"
#include "fuzz/generate/generate.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static jp_arena arena;

static int free_arena(void **state) {
    (void)state;
    jp_arena_free(&arena);
    return 0;
}

static fitting fitted_to(jp_text query, const char *sample) {
    fit_order order = {query, JP_COMMUNITY, .sample_json = jp_text_of(sample)};
    jmespath_error error;
    assert_true(!sample[0] || jp_json_read(&arena, order.sample_json, NULL, &order.sample, &error));
    fitting fitted;
    assert_true(fit_documents(&order, &arena, &fitted));
    return fitted;
}

static bool some_document_has(const fitting *fitted, const char *test) {
    for (size_t i = 0; i < fitted->count; i++) {
        jp_answer answer;
        jp_ask(&(jp_question){jp_text_of(test), fitted->documents[i], .edition = JP_COMMUNITY},
               &arena, NULL, &answer);
        if (answer.error.kind == JMESPATH_OK && jp_is_truthy(answer.result))
            return true;
    }
    return false;
}

static void every_condition_holds_and_fails(void **state) {
    (void)state;
    static const char *const queries[] = {
        "a.b[7].c",
        "a[?b == 'x' && c > `5` && c < `8` && !d && e != `null`].f",
        "a[?starts_with(n, 'x-') && ends_with(n, '.y') && contains(n, 'mid')]",
        "a[?contains(['p', 'q'], k) && contains(tags, `3`)]",
        "a[?length(b[?c == `1`]) > `2`].d",
        "a[?running == desired].b | [0]",
        "a[].b[].c[?k == 'Name'].v[]",
        "a[?to_number(n) >= `1000` && lower(s) == 'on']",
        "a[?type(v) == 'object'].v",
        "a[?contains(keys(@), 'k')]",
        "a[?split(path, '/')[1] == 'usr']",
        "a[?name[0:3] == 'abc']",
        "a[].{x: b, y: c} | [?x == 'p'] | [?y > `3`]",
        "sort_by(a, &b)[-1].c ? join(', ', d[*].e) : sum(f.*.g) > `50` ? h : i",
        "let $m = limit in a[?price * count > $m && $.on].id",
        "merge(a, {k: b}).c || from_items(d)",
        "group_by(a, &k).*[?n > `1`]",
        "map(&pad_left(s, n, '0'), a)",
        "max_by(values(o), &abs(n)).k",
    };
    for (size_t i = 0; i < FUZZ_COUNT(queries); i++) {
        fitting fitted = fitted_to(jp_text_of(queries[i]), "");
        if (!fitted.gives_content || fitted.conditions_met_both_ways < fitted.conditions ||
            !some_document_has(&fitted, queries[i]))
            fail_msg("%s", queries[i]);
    }
}

static void what_cannot_be_met_is_not_claimed(void **state) {
    (void)state;
    fitting fitted = fitted_to(JP_TEXT("a[?b == `1` && b == `2`] | [0]"), "");
    assert_int_equal(fitted.conditions, 1);
    assert_int_equal(fitted.conditions_met_both_ways, 0);
    assert_false(fitted.gives_value);
    assert_int_equal(fitted_to(JP_TEXT("a["), "").count, 0);
}

static void there_are_ties_nulls_and_missing_keys(void **state) {
    (void)state;
    fitting fitted = fitted_to(JP_TEXT("sort_by(a, &k)[].v"), "");
    assert_true(some_document_has(&fitted, "a[0].k && a[0].k == a[1].k && a[0] != a[1]"));
    assert_true(some_document_has(&fitted, "a[?contains(keys(@), 'v') && v == `null`]"));
    assert_true(some_document_has(&fitted, "a[?!contains(keys(@), 'v')]"));
    assert_true(some_document_has(&fitted, "a[?type(k) == 'string']"));
    assert_true(some_document_has(&fitted, "a[?type(k) == 'number']"));
    assert_false(some_document_has(&fitted, "contains(map(&type(@) == 'object', a), `false`)"));
}

static void a_sample_comes_first_and_lends_its_values(void **state) {
    (void)state;
    const char *sample = "{\"a\":[{\"k\":\"own\",\"v\":77}],\"unread\":1}";
    fitting fitted = fitted_to(JP_TEXT("a[?k == 'other'].v"), sample);
    assert_true(jp_text_equal(fitted.documents[0], jp_text_of(sample)));
    assert_true(some_document_has(&fitted, "a[?k == 'other' && v == `77`]"));
    assert_false(some_document_has(&fitted, "a[?type(v) == 'string']"));
}

static void an_open_point_counts_only_if_the_answer_rests_on_it(void **state) {
    (void)state;
    fitting listed = fitted_to(JP_TEXT("keys(a)"), ""),
            sorted = fitted_to(JP_TEXT("sort(keys(a))"), "");
    assert_true(jp_rule_set_has(&listed.open_points, JP_RULE_OPEN_KEY_ORDER));
    assert_false(jp_rule_set_has(&sorted.open_points, JP_RULE_OPEN_KEY_ORDER));
}

static void documents_stay_small_whatever_the_query(void **state) {
    (void)state;
    static const char *const links[] = {".a", "[*]", "[200]", " | [@, @]", " | (a || b)", "[?a]"};
    for (size_t i = 0; i < FUZZ_COUNT(links) + 100; i++) {
        jp_buffer query = {0};
        fuzz_random random = fuzz_random_seeded(3, i);
        fuzz_generator generator = fuzz_generator_for(&random, &arena, JP_COMMUNITY);
        fuzz_case test;
        assert_true(fuzz_make_case(&generator, &test));
        jp_buffer_add(&query, i < FUZZ_COUNT(links) ? JP_TEXT("a") : test.expression);
        for (size_t k = 0; i < FUZZ_COUNT(links) && k < 210; k++)
            jp_buffer_add_string(&query, links[i]);
        fitting fitted = fitted_to(jp_buffer_text(&query), "");
        assert_in_range(fitted.count, 0, FIT_MOST_DOCUMENTS);
        assert_in_range(fitted.conditions, 0, FIT_MOST_CONDITIONS);
        for (size_t k = 0; k < fitted.count; k++)
            assert_in_range(fitted.documents[k].length, 1, FIT_LARGEST_DOCUMENT);
        jp_buffer_free(&query);
        jp_arena_reset(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_condition_holds_and_fails),
        cmocka_unit_test(what_cannot_be_met_is_not_claimed),
        cmocka_unit_test(there_are_ties_nulls_and_missing_keys),
        cmocka_unit_test(a_sample_comes_first_and_lends_its_values),
        cmocka_unit_test(an_open_point_counts_only_if_the_answer_rests_on_it),
        cmocka_unit_test(documents_stay_small_whatever_the_query),
    };
    return cmocka_run_group_tests(tests, NULL, free_arena);
}
