#include "engine/src/conformance/permitted.h"
#include "engine/src/syntax/printer.h"
#include "fuzz/generate/steering.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

typedef struct {
    size_t cases, values, nulls, syntax_errors, other_errors;
    size_t with_rule[JP_RULE_COUNT];
} survey;

static survey survey_of(size_t count, jp_edition edition, jp_feature focus) {
    survey seen = {.cases = count};
    jp_arena arena = {0};
    for (size_t i = 0; i < count; i++) {
        fuzz_random random = fuzz_random_seeded(1, i);
        fuzz_generator generator = fuzz_generator_for(&random, &arena, edition);
        generator.focus = focus;
        fuzz_case made;
        assert_true(fuzz_make_case(&generator, &made));
        assert_int_equal(jp_utf8_check(made.expression), JP_NOT_FOUND);
        assert_null(memchr(made.given.bytes, '\n', made.given.length));
        jp_trace trace = {0};
        jp_answer answer;
        jp_ask(&(jp_question){made.expression, made.given, .edition = edition}, &arena, &trace,
               &answer);
        assert_int_not_equal(answer.error.kind, JMESPATH_ERROR_INVALID_JSON);
        if (answer.error.kind == JMESPATH_OK)
            ++*(answer.result.type == JP_NULL ? &seen.nulls : &seen.values);
        else
            ++*(answer.error.kind == JMESPATH_ERROR_SYNTAX ? &seen.syntax_errors
                                                           : &seen.other_errors);
        FUZZ_EACH_RULE(rule, &trace.rules)
        seen.with_rule[rule]++;
        jp_arena_reset(&arena);
    }
    jp_arena_free(&arena);
    return seen;
}

static void check_edition(jp_edition edition) {
    survey seen = survey_of(60000, edition, FUZZ_NO_FOCUS);
    print_message("values %zu, nulls %zu, syntax errors %zu, other errors %zu\n", seen.values,
                  seen.nulls, seen.syntax_errors, seen.other_errors);
    assert_true(seen.values > seen.cases / 2);
    assert_true(seen.nulls < seen.cases / 6);
    assert_true(seen.syntax_errors > seen.cases / 20);
    assert_true(seen.other_errors > seen.cases / 20);
    size_t missed = 0;
    for (size_t rule = 0; rule < JP_RULE_COUNT; rule++) {
        if (jp_rules[rule].rank == JP_OPEN ||
            !(jp_rules[rule].editions & jp_edition_base(edition)) || seen.with_rule[rule] > 0)
            continue;
        print_message("never met: %s\n", jp_rules[rule].id);
        missed++;
    }
    assert_int_equal(missed, 0);
}

static void cases_reach_values_and_meet_every_decided_rule(void **state) {
    (void)state;
    check_edition(JP_COMMUNITY);
    check_edition(JP_CLASSIC);
}

static void a_seed_and_a_number_give_one_case(void **state) {
    (void)state;
    jp_arena arena = {0};
    size_t repeats = 0;
    for (uint64_t number = 0; number < 500; number++) {
        fuzz_case made[3];
        for (size_t i = 0; i < 3; i++) {
            fuzz_random random = fuzz_random_seeded(i == 2 ? 8 : 7, number);
            fuzz_generator generator = fuzz_generator_for(&random, &arena, JP_COMMUNITY);
            assert_true(fuzz_make_case(&generator, &made[i]));
        }
        assert_true(jp_text_equal(made[0].expression, made[1].expression));
        assert_true(jp_text_equal(made[0].given, made[1].given));
        repeats += jp_text_equal(made[0].given, made[2].given);
    }
    assert_true(repeats < 10);
    jp_arena_free(&arena);
}

static void trees_parse_and_use_only_the_features_allowed(void **state) {
    (void)state;
    uint32_t barred = JP_FEATURE_BIT(JP_FEATURE_TERNARY) | JP_FEATURE_BIT(JP_FEATURE_LET) |
                      JP_FEATURE_BIT(JP_FEATURE_STRING_FUNCTIONS) | JP_FEATURE_BIT(JP_FEATURE_ROOT);
    jp_arena arena = {0};
    jp_buffer text = {0};
    for (uint64_t number = 0; number < 9000; number++) {
        fuzz_random random = fuzz_random_seeded(2, number);
        jp_edition edition = number % 3 == 0 ? JP_CLASSIC : JP_COMMUNITY;
        fuzz_generator generator = fuzz_generator_for(&random, &arena, edition);
        generator.features &= number % 3 == 1 ? ~barred : JP_ALL_FEATURES;
        generator.awkward = 50;
        jp_value document = fuzz_document(&generator);
        text.length = 0;
        jp_print(&text, fuzz_tree(&generator, document, 4), JMESPATH_FEWEST_PARENTHESES);
        jp_trace trace = {0};
        jp_program program;
        jmespath_error error;
        if (!jp_compile(&arena, jp_buffer_text(&text), edition, &trace, &program, &error))
            fail_msg("%.*s: %s", (int)text.length, text.bytes, error.message);
        assert_int_equal(trace.features & ~generator.features, 0);
        jp_arena_reset(&arena);
    }
    jp_buffer_free(&text);
    jp_arena_free(&arena);
}

static void a_focus_stresses_its_feature(void **state) {
    (void)state;
    static const jp_rule stressed[] = {JP_RULE_TERNARY_RIGHT_ASSOCIATIVE,
                                       JP_RULE_TERNARY_MIDDLE_IS_ANY_EXPRESSION,
                                       JP_RULE_TERNARY_PIPE_BINDS_LOOSER,
                                       JP_RULE_PIPE_BINDS_LOOSEST,
                                       JP_RULE_NULL_DOT_STOPS,
                                       JP_RULE_STRING_SLICE_SUBSTRING,
                                       JP_RULE_LET_SHADOWS,
                                       JP_RULE_ROOT_DOCUMENT,
                                       JP_RULE_UNICODE_CODE_POINTS,
                                       JP_RULE_SYNTAX_COMMAS,
                                       JP_RULE_GROUP_BY_VALUE};
    survey usual = survey_of(4000, JP_COMMUNITY, FUZZ_NO_FOCUS);
    for (size_t i = 0; i < FUZZ_COUNT(stressed); i++) {
        jp_rule rule = stressed[i];
        survey focused = survey_of(4000, JP_COMMUNITY, jp_rules[rule].feature);
        if (focused.with_rule[rule] <= 3 * usual.with_rule[rule])
            fail_msg("%s: %zu against %zu", jp_rules[rule].id, focused.with_rule[rule],
                     usual.with_rule[rule]);
    }
}

static void any_arena_ends_generation(void **state) {
    (void)state;
    size_t refused = 0;
    for (size_t round = 0; round < 3000; round++) {
        fuzz_random random = fuzz_random_seeded(3, round);
        jp_arena arena = {.limit = round % 2 ? round : 0};
        fuzz_generator generator = fuzz_generator_for(&random, &arena, JP_COMMUNITY);
        fuzz_case made;
        bool is_made = fuzz_make_case(&generator, &made);
        assert_true(is_made || arena.limit > 0);
        refused += !is_made;
        jp_arena_free(&arena);
    }
    assert_true(refused > 0);
}

static void steering_turns_to_novelty_and_from_known_faults(void **state) {
    (void)state;
    fuzz_steering *steering = malloc(sizeof *steering);
    assert_non_null(steering);
    fuzz_steering_start(steering);
    fuzz_random random = fuzz_random_seeded(4, 0);
    for (size_t i = 0; i < 12000; i++) {
        static const fuzz_form forms[] = {FUZZ_FORM_PIPE, FUZZ_FORM_OR, FUZZ_FORM_LET};
        fuzz_form form = forms[i % 3];
        jp_rule_set rules = {0};
        for (size_t j = 0; j < 3; j++)
            jp_rule_set_add(&rules, form == FUZZ_FORM_PIPE
                                        ? (jp_rule)fuzz_below(&random, JP_RULE_COUNT)
                                        : JP_RULE_OR_VALUE);
        fuzz_set used = {0};
        fuzz_set_add(&used, form);
        fuzz_steering_note(steering, &used, &rules, form == FUZZ_FORM_LET);
    }
    assert_true(steering->bias[FUZZ_FORM_PIPE] > FUZZ_USUAL_BIAS);
    assert_true(steering->bias[FUZZ_FORM_OR] < FUZZ_USUAL_BIAS);
    assert_true(steering->bias[FUZZ_FORM_LET] < steering->bias[FUZZ_FORM_OR]);
    assert_true(steering->bias[FUZZ_FORM_LET] > 0);
    free(steering);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cases_reach_values_and_meet_every_decided_rule),
        cmocka_unit_test(a_seed_and_a_number_give_one_case),
        cmocka_unit_test(trees_parse_and_use_only_the_features_allowed),
        cmocka_unit_test(a_focus_stresses_its_feature),
        cmocka_unit_test(any_arena_ends_generation),
        cmocka_unit_test(steering_turns_to_novelty_and_from_known_faults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
