#include "engine/src/library/compile.h"
#include "engine/src/values/json.h"
#include "fuzz/mutate/afl.h"
#include "fuzz/mutate/mutate.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#define ROUNDS 2000
#define MOST 300

static bool is_well_formed(mutate_format format, jp_text text) {
    mutate_case fields = format == MUTATE_CASE   ? mutate_case_split(text)
                         : format == MUTATE_JSON ? (mutate_case){JP_TEXT("@"), text, {0}}
                                                 : (mutate_case){text, JP_TEXT("0"), {0}};
    jp_arena arena = {0};
    jp_program program;
    jp_value value;
    jmespath_error error;
    bool is_sound = jp_compile(&arena, fields.expression, JP_COMMUNITY, NULL, &program, &error) &&
                    jp_json_read(&arena, fields.given, NULL, &value, &error);
    jp_arena_free(&arena);
    return is_sound;
}

static void mutants_are_new_short_and_mostly_well_formed(void **state) {
    (void)state;
    for (mutate_format format = MUTATE_EXPRESSION; format < MUTATE_FORMAT_COUNT; format++) {
        jp_buffer input = {0}, output = {0}, again = {0};
        size_t well_formed = 0;
        for (uint64_t seed = 0; seed < ROUNDS; seed++) {
            jp_text before = jp_buffer_text(&input);
            if (!mutate(format, before, before, seed, MOST, &output))
                continue;
            jp_text after = jp_buffer_text(&output);
            assert_in_range(after.length, 1, MOST);
            assert_false(jp_text_equal(after, before));
            assert_true(mutate(format, before, before, seed, MOST, &again));
            assert_true(jp_text_equal(after, jp_buffer_text(&again)));
            well_formed += is_well_formed(format, after);
            input.length = 0;
            jp_buffer_add(&input, after);
        }
        assert_in_range(well_formed, ROUNDS * 8 / 10, ROUNDS);
        jp_buffer_free(&input);
        jp_buffer_free(&output);
        jp_buffer_free(&again);
    }
}

static void mutants_keep_parts_of_both_inputs(void **state) {
    (void)state;
    jp_buffer output = {0};
    size_t spliced = 0;
    for (uint64_t seed = 0; seed < 200; seed++)
        if (mutate(MUTATE_EXPRESSION, JP_TEXT("mine ? a : b"), JP_TEXT("theirs"), seed, MOST,
                   &output))
            spliced += jp_text_find(jp_buffer_text(&output), JP_TEXT("mine")) != JP_NOT_FOUND &&
                       jp_text_find(jp_buffer_text(&output), JP_TEXT("theirs")) != JP_NOT_FOUND;
    assert_in_range(spliced, 20, 200);
    jp_buffer_free(&output);
}

// The value that the end of this chain sees is small in memory, and 2^20 nulls as text.
static void a_vast_value_is_never_written_out(void **state) {
    (void)state;
    jp_buffer input = {0}, output = {0};
    for (int i = 0; i < 20; i++)
        jp_buffer_add_string(&input, "[@,@]|");
    jp_buffer_add_string(&input, "[@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@,@]");
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        mutate(MUTATE_CASE, jp_buffer_text(&input), JP_TEXT(""), seed, MOST, &output);
        assert_in_range(output.capacity, 0, 1 << 18);
    }
    jp_buffer_free(&input);
    jp_buffer_free(&output);
}

// A filter frees what its condition made, which the sanitizers see if the mutator holds on to it.
static void a_freed_value_is_never_used(void **state) {
    (void)state;
    jp_buffer output = {0};
    size_t made = 0;
    for (uint64_t seed = 0; seed < ROUNDS / 4; seed++)
        made += mutate(MUTATE_CASE, JP_TEXT("[?{a: [@]} | [@, @]]\t[1]"), JP_TEXT(""), seed, MOST,
                       &output);
    assert_in_range(made, ROUNDS / 5, ROUNDS);
    jp_buffer_free(&output);
}

static void a_case_splits_at_its_first_two_tabs(void **state) {
    (void)state;
    mutate_case fields = mutate_case_split(JP_TEXT("a\t{}\t[\t]"));
    assert_true(jp_text_equal(fields.expression, JP_TEXT("a")));
    assert_true(jp_text_equal(fields.given, JP_TEXT("{}")));
    assert_true(jp_text_equal(fields.claim, JP_TEXT("[\t]")));
    fields = mutate_case_split(JP_TEXT("a"));
    assert_true(jp_text_equal(fields.given, JP_TEXT("null")));
    assert_null(fields.claim.bytes);
}

static void afl_never_gets_a_null_buffer(void **state) {
    (void)state;
    unsetenv("JPCHECK_MUTATOR");
    void *mutator = afl_custom_init(NULL, 1);
    const unsigned char input[] = "a";
    unsigned char *output = NULL;
    assert_int_equal(afl_custom_fuzz(mutator, input, 1, &output, NULL, 0, 0), 0);
    assert_non_null(output);
    assert_in_range(afl_custom_fuzz(mutator, input, 1, &output, NULL, 99, MOST), 1, MOST);
    assert_non_null(output);
    afl_custom_deinit(mutator);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mutants_are_new_short_and_mostly_well_formed),
        cmocka_unit_test(mutants_keep_parts_of_both_inputs),
        cmocka_unit_test(a_vast_value_is_never_written_out),
        cmocka_unit_test(a_freed_value_is_never_used),
        cmocka_unit_test(a_case_splits_at_its_first_two_tabs),
        cmocka_unit_test(afl_never_gets_a_null_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
