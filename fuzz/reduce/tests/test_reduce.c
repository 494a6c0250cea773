// The subjects here are functions that say from a case's profile whether it fails.
#include "fuzz/reduce/causes.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

typedef bool fault(const fuzz_profile *profile);

static const fuzz_symptom wrong_value = {.kind = FUZZ_GAVE_VALUE};
static size_t asked;

static fuzz_reduction *reduce_as(fuzz_case test, jp_edition edition, fault *fails,
                                 fuzz_symptom symptom, uint32_t unsupported) {
    fuzz_reduction *reduction = fuzz_reduction_new(test, symptom, edition, unsupported);
    assert_non_null(reduction);
    assert_true(fails(&fuzz_reduction_best(reduction)->profile));
    fuzz_candidate *candidates;
    asked = 0;
    for (size_t count; (count = fuzz_reduction_propose(reduction, &candidates)) > 0;
         asked += count) {
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(candidates[i].profile.features & unsupported, 0);
            if (fails(&candidates[i].profile))
                candidates[i].symptom = symptom;
        }
        fuzz_reduction_learn(reduction);
    }
    return reduction;
}

static fuzz_reduction *reduce(fuzz_case test, fault *fails, fuzz_symptom symptom,
                              uint32_t unsupported) {
    return reduce_as(test, JP_COMMUNITY, fails, symptom, unsupported);
}

static void assert_text(jp_text actual, const char *expected) {
    if (!jp_text_equal(actual, jp_text_of(expected)))
        fail_msg("got %.*s and not %s", (int)actual.length, actual.bytes, expected);
}

static void assert_reduces(const char *expression, const char *given, fault *fails,
                           const char *to_expression, const char *to_given) {
    fuzz_reduction *reduction =
        reduce((fuzz_case){jp_text_of(expression), jp_text_of(given)}, fails, wrong_value, 0);
    assert_true(fuzz_reduction_is_complete(reduction));
    assert_text(fuzz_reduction_best(reduction)->profile.test.expression, to_expression);
    assert_text(fuzz_reduction_best(reduction)->profile.test.given, to_given);
    fuzz_reduction_free(reduction);
}

static jp_rule broken_rule;

static bool breaks_the_rule(const fuzz_profile *profile) {
    return jp_rule_set_has(&profile->rules, broken_rule);
}

static void names_and_values_become_canonical(void **state) {
    (void)state;
    broken_rule = JP_RULE_INDEX_NEGATIVE;
    assert_reduces("people[?age > `20`].tags[-2] | length(@)",
                   "{\"people\":[{\"age\":31,\"tags\":[\"x\",\"y\",\"z\"]}]}", breaks_the_rule,
                   "[-1]", "[0]");
    broken_rule = JP_RULE_AVG_EMPTY;
    assert_reduces("let $list = cart.items in {mean: avg($list[*].price)}",
                   "{\"cart\":{\"items\":[]}}", breaks_the_rule, "avg(@)", "[]");
}

static bool has_two_faults(const fuzz_profile *profile) {
    return jp_rule_set_has(&profile->rules, JP_RULE_UNICODE_ORDER) ||
           jp_rule_set_has(&profile->rules, JP_RULE_MAX_EMPTY);
}

static void it_does_not_slip_to_a_smaller_fault(void **state) {
    (void)state;
    fuzz_reduction *reduction =
        reduce((fuzz_case){JP_TEXT("max(names)"), JP_TEXT("{\"names\":[\"zoë\",\"al\",\"bo\"]}")},
               has_two_faults, wrong_value, 0);
    assert_int_equal(fuzz_cause_of(fuzz_reduction_best(reduction)).rule, JP_RULE_UNICODE_ORDER);
    fuzz_reduction_free(reduction);
}

static bool pads_wrongly(const fuzz_profile *profile) {
    return profile->answer.error.kind == JMESPATH_OK &&
           (jp_rule_set_has(&profile->rules, JP_RULE_PAD_LEFT_VALUE) ||
            jp_rule_set_has(&profile->rules, JP_RULE_PAD_RIGHT_VALUE));
}

static void siblings_that_fail_alike_are_one_cause(void **state) {
    (void)state;
    fuzz_reduction *reduction =
        reduce((fuzz_case){JP_TEXT("pad_right(a, `3`)"), JP_TEXT("{\"a\":\"x\"}")}, pads_wrongly,
               wrong_value, 0);
    assert_string_equal(fuzz_cause_of(fuzz_reduction_best(reduction)).key,
                        "pad_left.value in pad_left");
    fuzz_set expected = fuzz_read_also(JP_TEXT("pad_right"));
    assert_memory_equal(&fuzz_reduction_best(reduction)->also, &expected, sizeof expected);
    fuzz_reduction_free(reduction);
}

static bool accepts_bad_commas(const fuzz_profile *profile) {
    return jp_rule_set_has(&profile->corners, JP_RULE_SYNTAX_COMMAS);
}

static void text_that_does_not_parse_keeps_its_brackets(void **state) {
    (void)state;
    fuzz_reduction *reduction =
        reduce((fuzz_case){JP_TEXT("keys({one: x.y two: z})[0]"), JP_TEXT("{\"z\":1}")},
               accepts_bad_commas, wrong_value, 0);
    assert_string_equal(fuzz_cause_of(fuzz_reduction_best(reduction)).key,
                        "syntax.commas in braces; a comma too few");
    assert_true(fuzz_reduction_best(reduction)->profile.test.expression.length <= 8);
    fuzz_reduction_free(reduction);
}

static bool trips_on_exponent(const fuzz_profile *profile) {
    return jp_text_find(profile->test.given, JP_TEXT("1E+0")) != JP_NOT_FOUND;
}

static void a_spelling_that_matters_is_kept(void **state) {
    (void)state;
    assert_reduces("a.b", "{\"a\":{\"b\":[2,1E+0]},\"c\":null}", trips_on_exponent, "@", "1E+0");
}

static bool unescapes_one_backtick(const fuzz_profile *profile) {
    return profile->program.root &&
           jp_text_find(profile->test.expression, JP_TEXT("\\`\\`")) != JP_NOT_FOUND &&
           jp_text_find(profile->test.expression, JP_TEXT("`[")) != JP_NOT_FOUND;
}

static void a_literal_with_backticks_is_edited_as_json(void **state) {
    (void)state;
    assert_reduces("`[{\"key\":[]},false,\"\\`\\`\",null]`", "{}", unescapes_one_backtick,
                   "`[\"\\`\\`\"]`", "{}");
}

static bool finds_itself_from_the_end(const fuzz_profile *profile) {
    jp_text text = profile->test.expression;
    return jp_text_equal(text, JP_TEXT("find_first('\\`', '\\`', @)")) ||
           jp_text_equal(text, JP_TEXT("find_first('aa', 'aa', @)"));
}

static void equal_strings_become_plain_at_their_length(void **state) {
    (void)state;
    fuzz_reduction *reduction =
        reduce((fuzz_case){JP_TEXT("find_first('\\`', '\\`', @)"), JP_TEXT("-1")},
               finds_itself_from_the_end, wrong_value, 0);
    assert_text(fuzz_reduction_best(reduction)->profile.test.expression,
                "find_first('aa', 'aa', @)");
    fuzz_reduction_free(reduction);
}

static bool overflows_in_two_steps(const fuzz_profile *profile) {
    return jp_rule_set_has(&profile->rules, JP_RULE_ARITHMETIC_OVERFLOW) &&
           jp_text_find(profile->test.expression, JP_TEXT("@ // @")) != JP_NOT_FOUND &&
           jp_text_equal(profile->test.given, JP_TEXT("5e-324"));
}

// Without them the case meets a rule of grouping, which is no reason to keep and blame them.
static void parentheses_that_play_no_part_go(void **state) {
    (void)state;
    assert_reduces("(@ // @) / @", "5e-324", overflows_in_two_steps, "@ // @ / @", "5e-324");
}

// As in a library whose `abs` gives a real, which its `contains` tells from an integer.
static bool misses_reals(const fuzz_profile *profile) {
    jp_text text = profile->test.expression;
    return jp_rule_set_has(&profile->rules, JP_RULE_CONTAINS_VALUE) &&
           jp_text_equal(profile->answer.json, JP_TEXT("true")) &&
           (jp_text_find(text, JP_TEXT("abs(")) != JP_NOT_FOUND ||
            jp_text_find(text, JP_TEXT(".0")) != JP_NOT_FOUND);
}

static void computed_numbers_fold_to_reals(void **state) {
    (void)state;
    assert_reduces("contains([*].abs(@), `0`)", "[0]", misses_reals, "contains(`[0.0]`, @)", "0");
}

static bool slices_anything(const fuzz_profile *profile) {
    return jp_rule_set_has(&profile->rules, JP_RULE_SLICE_STRING_IS_NULL) ||
           jp_rule_set_has(&profile->rules, JP_RULE_SLICE_NON_ARRAY);
}

static void a_special_case_gives_way_to_its_rule(void **state) {
    (void)state;
    fuzz_reduction *reduction = reduce_as((fuzz_case){JP_TEXT("[1:]"), JP_TEXT("\"text\"")},
                                          JP_CLASSIC, slices_anything, wrong_value, 0);
    assert_int_equal(fuzz_cause_of(fuzz_reduction_best(reduction)).rule, JP_RULE_SLICE_NON_ARRAY);
    fuzz_reduction_free(reduction);
}

static bool overflows_in_a_step(const fuzz_profile *profile) {
    return jp_text_find(profile->test.expression, JP_TEXT("[1::9]")) != JP_NOT_FOUND &&
           jp_text_equal(profile->test.given, JP_TEXT("[0,null]"));
}

static void a_crash_sheds_the_steps_after_it(void **state) {
    (void)state;
    fuzz_reduction *reduction =
        reduce((fuzz_case){JP_TEXT("[1::9].a"), JP_TEXT("[0,null]")}, overflows_in_a_step,
               (fuzz_symptom){.kind = FUZZ_CRASHED}, 0);
    assert_text(fuzz_reduction_best(reduction)->profile.test.expression, "[1::9]");
    fuzz_reduction_free(reduction);
}

static bool meets_the_needle(const fuzz_profile *profile) {
    return jp_text_find(profile->answer.json, JP_TEXT("é")) != JP_NOT_FOUND;
}

static void a_large_document_takes_few_questions(void **state) {
    (void)state;
    jp_buffer given = {0};
    jp_buffer_add_string(&given, "{\"items\":[");
    for (int i = 0; i < 20000; i++)
        jp_buffer_format(&given, "%s{\"id\":%d,\"name\":\"%s\"}", i ? "," : "", i,
                         i == 13579 ? "café" : "tea");
    jp_buffer_format(&given, "]}%c", '\0');
    assert_reduces("items[?id > `5`].name", given.bytes, meets_the_needle, "@", "\"é\"");
    assert_true(asked < 600);
    jp_buffer_free(&given);
}

static void a_hang_is_reduced_within_its_ration(void **state) {
    (void)state;
    jp_buffer chain = {0};
    for (int i = 0; i < 40; i++)
        jp_buffer_add_string(&chain, i ? " | [@]" : "avg(`[]`)");
    broken_rule = JP_RULE_AVG_EMPTY;
    fuzz_reduction *reduction =
        reduce((fuzz_case){jp_buffer_text(&chain), JP_TEXT("{}")}, breaks_the_rule,
               (fuzz_symptom){.kind = FUZZ_HUNG, .is_fatal = true}, 0);
    assert_text(fuzz_reduction_best(reduction)->profile.test.expression, "avg(@)");
    fuzz_reduction_free(reduction);
    jp_buffer_free(&chain);
}

static bool needs_many_steps(const fuzz_profile *profile) {
    return profile->test.given.length == 42 && profile->test.given.bytes[0] == '"';
}

static void limits_end_a_reduction_and_say_so(void **state) {
    (void)state;

    fuzz_case test = {JP_TEXT("@"), JP_TEXT("\"defghijklmnopqrstuvwxyzDEFGHIJKLMNOPQRST\"")};
    fuzz_reduction *reduction =
        reduce(test, needs_many_steps, (fuzz_symptom){.kind = FUZZ_HUNG, .is_fatal = true}, 0);
    assert_false(fuzz_reduction_is_complete(reduction));
    fuzz_reduction_free(reduction);
    reduction = reduce(test, needs_many_steps, wrong_value, 0);
    assert_true(fuzz_reduction_is_complete(reduction));
    fuzz_reduction_free(reduction);
}

typedef struct {
    size_t candidates;
    uint64_t bytes;
    bool is_complete;
} effort;

// No candidate fails, so only a limit can end the reduction before its edits run out.
static effort effort_within(size_t candidates, uint64_t bytes) {
    fuzz_case test = {JP_TEXT("@"), JP_TEXT("\"defghijklmnopqrstuvwxyzDEFGHIJKLMNOPQRST\"")};
    fuzz_reduction *reduction = fuzz_reduction_new(test, wrong_value, JP_COMMUNITY, 0);
    assert_non_null(reduction);
    fuzz_reduction_limit(reduction, candidates, bytes);
    effort spent = {0};
    fuzz_candidate *batch;
    for (size_t count; (count = fuzz_reduction_propose(reduction, &batch)) > 0;) {
        spent.candidates += count;
        for (size_t i = 0; i < count; i++)
            spent.bytes += batch[i].profile.test.given.length;
        assert_false(fuzz_reduction_learn(reduction));
    }
    spent.is_complete = fuzz_reduction_is_complete(reduction);
    assert_text(fuzz_reduction_best(reduction)->profile.test.given, test.given.bytes);
    fuzz_reduction_free(reduction);
    return spent;
}

static void candidates_are_limited_in_number_and_in_bytes(void **state) {
    (void)state;
    effort whole = effort_within(SIZE_MAX, UINT64_MAX);
    assert_true(whole.is_complete && whole.candidates > 60 && whole.bytes > 1000);
    effort few = effort_within(20, UINT64_MAX);
    assert_false(few.is_complete);
    assert_in_range(few.candidates, 20, 20 + FUZZ_BATCH - 1);
    effort small = effort_within(SIZE_MAX, 300);
    assert_false(small.is_complete);
    assert_in_range(small.bytes, 1, 300 + 42);
}

// Whatever generated case shows a fault, the end is small, still shows it, and cannot be reduced
// again.
static void generated_cases_reach_a_fixpoint(void **state) {
    (void)state;
    jp_arena arena = {0};
    size_t reduced = 0;
    size_t short_ones = 0;
    for (uint64_t number = 0; reduced < 300; number++) {
        jp_arena_reset(&arena);
        fuzz_random random = fuzz_random_seeded(5, number);
        fuzz_generator generator = fuzz_generator_for(&random, &arena, JP_COMMUNITY);
        fuzz_case test;
        fuzz_profile start;
        assert_true(fuzz_make_case(&generator, &test));
        if (!fuzz_profile_case(test, JP_COMMUNITY, wrong_value, &arena, &start) ||
            start.cost.corners == 0)
            continue;
        broken_rule = fuzz_next_rule(&start.corners, 0);
        if (!breaks_the_rule(&start))
            continue;
        uint32_t unsupported = JP_FEATURE_BIT(JP_FEATURE_STRING_SLICES) & ~start.features;
        fuzz_reduction *first = reduce(test, breaks_the_rule, wrong_value, unsupported);
        const fuzz_profile *end = &fuzz_reduction_best(first)->profile;
        assert_true(fuzz_reduction_is_complete(first));
        assert_true(breaks_the_rule(end));
        fuzz_reduction *again = reduce(end->test, breaks_the_rule, wrong_value, unsupported);
        assert_false(fuzz_is_simpler(&fuzz_reduction_best(again)->profile, end));
        short_ones += end->test.expression.length < 25;
        reduced++;
        fuzz_reduction_free(first);
        fuzz_reduction_free(again);
    }
    assert_true(short_ones > 270);
    jp_arena_free(&arena);
}

static fuzz_cause cause_of(const char *expression, const char *given, fuzz_symptom symptom) {
    jp_arena arena = {0};
    fuzz_candidate reduced = {.symptom = symptom};
    assert_true(fuzz_profile_case((fuzz_case){jp_text_of(expression), jp_text_of(given)},
                                  JP_COMMUNITY, symptom, &arena, &reduced.profile));
    fuzz_cause cause = fuzz_cause_of(&reduced);
    jp_arena_free(&arena);
    return cause;
}

// Baselines hold these keys, so a change here makes users' known findings new again.
static void keys_name_causes(void **state) {
    (void)state;
    static const char *const rows[][3] = {
        {"sort(@)", "[9,10]", "sort.numbers in sort"},
        {"sort(@)", "[1e-20,1]", "sort.numbers in sort"},
        {"@ ? @ : @ | a", "true", "ternary.pipe-binds-looser"},
        {"@ ? @ : @ | !@", "1", "ternary.pipe-binds-looser"},
        {"@.*.a.a", "{}", "projection.covers-chain"},
        {"@.*.a.type(@)", "0", "projection.covers-chain"},
        {"contains(@, `[]`)", "[[]]", "contains.deep-equality in contains"},
        {"contains('', @)", "{}", "contains.non-string in contains"},
        {"valueOf", "{}", "identifier.missing in field with host-name"},
        {"abs(@)[]", "{}", "error lost in []"},
        {"$a[]", "{}", "error lost in []"},
        {"*.type(@)", "{\"\":0}", "wildcard.hash in *"},
        {"type(&@)", "{}", "function.reference-type"},
        {"[0 ]", "{}", "syntax.whitespace"},
        {"(@[0])", "[0]", "syntax.parentheses"},
        {"abs(@,)", "0", "syntax.commas in call; a comma at the end"},
        {"abs(@ @)", "0", "syntax.commas in call; a comma too few"},
        {"[@ @]", "0", "syntax.commas in brackets; a comma too few"},
        {"[0-1]", "0", "syntax.bracket-content in brackets"},
        {"*[@]", "0", "syntax.bracket-content in brackets at ["},
        {"split(@, '')", "\"😀\"", "unicode.code-points in split"},
        {"split('a', '', @)", "1", "split.empty-separator in split"},
        {"join('', @[1].*)", "[0,{}]", "index then call"},
        {"contains(@[0])", "[[]]", "arguments miscounted"},
        {"(\"\\u0076alueOf\" )", "{}", "identifier.missing in field with host-name"},
        {"min(@)", "[\"é\",\"z\"]", "unicode.order in max"},
        {"min(@)", "[\"A\",\"a\"]", "unicode.order in max"},
        {"max(@)", "[\"5\",\"\\u0000a\"]", "unicode.order in max"},
        {"max(@)", "[\"a\"]", "max.value in max"},
        {"to_number(@)", "\"Infinity\"", "to_number.others in to_number"},
        {"to_number(@)", "\"1e400\"", "to_number.others in to_number"},
        {"to_number(@)", "\"12\"", "to_number.value in to_number"},
        {"merge(&@)", "{}", "function.argument-type in merge"},
        {"[-0]", "{}", "index.element"},
        {"avg([::0])[]", "[]", "error lost in []"},
        {"[0][:][*]", "[[[0],0]]", "index then projection"},
        {"[*].*", "[{}]", "projection.nests"},
        {"!sort(@) || @", "[1,0]", "result of sort"},
        {"@ == @ < @", "0", "ordering.non-numbers in ordering"},
        {"[?`a`]", "{}", "literal.strict-json"},
        {"@[=*]", "{}", "syntax at ="},
    };
    for (size_t i = 0; i < FUZZ_COUNT(rows); i++)
        assert_string_equal(cause_of(rows[i][0], rows[i][1], wrong_value).key, rows[i][2]);
    fuzz_symptom refusal = {.kind = FUZZ_GAVE_ERROR, .error = JMESPATH_ERROR_SYNTAX};
    assert_string_equal(cause_of("@ ? * : @", "{}", refusal).key, "projection refused in ?:");
    fuzz_symptom missing = {.kind = FUZZ_GAVE_ERROR, .error = JMESPATH_ERROR_UNKNOWN_FUNCTION};
    assert_string_equal(cause_of("contains(type(@))", "{}", missing).key, "type missing");
    fuzz_symptom crash = {.kind = FUZZ_CRASHED};
    assert_string_equal(cause_of("find_first(@, @, `2`)", "\"a\"", crash).key,
                        "find.range in find_first crashes; crash 00000000");
    assert_string_equal(cause_of("zip(@, a)", "[]", crash).key,
                        "function.argument-type in zip; crash 00000000");
    fuzz_symptom miscount = {.kind = FUZZ_GAVE_ERROR, .error = JMESPATH_ERROR_INVALID_ARITY};
    assert_string_equal(cause_of("avg(@[*])", "[0]", miscount).key, "arguments miscounted");
    assert_string_equal(cause_of("ends_with(@[*] | '', '')", "[]", miscount).key,
                        "arguments miscounted");
    assert_string_equal(cause_of("merge(@)", "{}", miscount).key, "merge.value in merge fails");
    fuzz_symptom mistyped = {.kind = FUZZ_GAVE_ERROR, .error = JMESPATH_ERROR_INVALID_TYPE};
    assert_string_equal(cause_of("keys(abs())", "{}", mistyped).key, "result of abs");
    fuzz_symptom nameless = {.kind = FUZZ_GAVE_ERROR};
    assert_string_equal(cause_of("abs(@)", "{}", nameless).key, "invalid-type unnamed");
}

static void each_kind_of_cause_claims_its_example(void **state) {
    (void)state;
    const fuzz_symptom refusal = {.kind = FUZZ_GAVE_ERROR, .error = JMESPATH_ERROR_SYNTAX};
    const struct {
        const char *kind, *expression, *given;
        fuzz_symptom symptom;
    } examples[] = {
        {"nameless_error", "abs(@)", "{}", {.kind = FUZZ_GAVE_ERROR}},
        {"malformed_text", "abs(@,)", "0", wrong_value},
        {"host_name", "valueOf", "{}", wrong_value},
        {"layout", "[0 ]", "{}", wrong_value},
        {"refused_corner", "@ ? @ | @ : @", "{}", refusal},
        {"refused_form", "@ ? * : @", "{}", refusal},
        {"missing_function",
         "type(@)",
         "{}",
         {.kind = FUZZ_GAVE_ERROR, .error = JMESPATH_ERROR_UNKNOWN_FUNCTION}},
        {"lost_error", "abs(@)[]", "{}", wrong_value},
        {"crash_of_several", "{a: @}.keys(a)", "{}", {.kind = FUZZ_CRASHED, .wording = 1}},
        {"miscounted_arguments", "contains(@[0])", "[[]]", wrong_value},
        {"sufficient_rule", "@ ? @ : @ | a", "true", wrong_value},
        {"lost_variable", "let $a = @ in map(&$a, @)", "[0]", wrong_value},
        {"eager_operand",
         "@ || abs(@)",
         "true",
         {.kind = FUZZ_GAVE_ERROR, .error = JMESPATH_ERROR_INVALID_TYPE}},
        {"result_of_call", "!sort(@) || @", "[1,0]", wrong_value},
        {"combination", "join('', @[1].*)", "[0,{}]", wrong_value},
        {"arithmetic_types", "@ + @", "\"a\"", wrong_value},
        {"big_index", "[4294967296]", "[0]", wrong_value},
        {"one_operation", "sort(@)", "[9,10]", wrong_value},
    };
    assert_int_equal(FUZZ_COUNT(examples), fuzz_cause_kind_count);
    for (size_t i = 0; i < FUZZ_COUNT(examples); i++) {
        assert_string_equal(fuzz_cause_kinds[i].name, examples[i].kind);
        assert_string_equal(
            cause_of(examples[i].expression, examples[i].given, examples[i].symptom).kind,
            examples[i].kind);
    }
    assert_string_equal(cause_of("[18446744073709551617]", "[0]", wrong_value).kind, "big_index");
}

static void the_list_of_likewise_reads_back(void **state) {
    (void)state;
    fuzz_set all = {0};
    for (size_t i = 0; i < JP_FUNCTION_COUNT + JP_OP_COUNT; i++)
        fuzz_set_add(&all, i);
    jp_buffer names = {0};
    fuzz_add_also(&names, &all);
    fuzz_set read = fuzz_read_also(jp_buffer_text(&names));
    assert_memory_equal(&read, &all, sizeof all);
    jp_buffer_free(&names);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_and_values_become_canonical),
        cmocka_unit_test(it_does_not_slip_to_a_smaller_fault),
        cmocka_unit_test(text_that_does_not_parse_keeps_its_brackets),
        cmocka_unit_test(siblings_that_fail_alike_are_one_cause),
        cmocka_unit_test(a_spelling_that_matters_is_kept),
        cmocka_unit_test(a_crash_sheds_the_steps_after_it),
        cmocka_unit_test(a_literal_with_backticks_is_edited_as_json),
        cmocka_unit_test(equal_strings_become_plain_at_their_length),
        cmocka_unit_test(parentheses_that_play_no_part_go),
        cmocka_unit_test(computed_numbers_fold_to_reals),
        cmocka_unit_test(a_special_case_gives_way_to_its_rule),
        cmocka_unit_test(a_large_document_takes_few_questions),
        cmocka_unit_test(a_hang_is_reduced_within_its_ration),
        cmocka_unit_test(limits_end_a_reduction_and_say_so),
        cmocka_unit_test(candidates_are_limited_in_number_and_in_bytes),
        cmocka_unit_test(generated_cases_reach_a_fixpoint),
        cmocka_unit_test(keys_name_causes),
        cmocka_unit_test(each_kind_of_cause_claims_its_example),
        cmocka_unit_test(the_list_of_likewise_reads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
