// The families' answers are written from the specification. Here the reference must agree.
#include "engine/src/functions/functions.h"
#include "engine/src/values/json.h"
#include "fuzz/sizes/families.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include <cmocka.h>

static jp_text spelled(jp_arena *arena, jp_text pattern, uint32_t size, bool is_sketch) {
    jp_buffer text = {0};
    family_spell(&text, pattern, size, is_sketch);
    jp_text kept = jp_arena_copy(arena, jp_buffer_text(&text));
    jp_buffer_free(&text);
    return kept;
}

static void expect_one_answer(const size_family *family, jp_edition edition, uint32_t size) {
    jp_arena arena = {0};
    jp_question question = {spelled(&arena, family->expression, size, false),
                            spelled(&arena, family->given, size, false), .edition = edition};
    jp_claim claim = {0, spelled(&arena, family->answer, size, false)};
    if (family_wants_error(family))
        claim.errors = JP_ERROR_BIT(JMESPATH_ERROR_SYNTAX);
    jp_rule point = JP_RULE_COUNT;
    if (jp_permits(&question, claim, NULL) != JP_SAME)
        fail_msg("%s=%u has another answer in %s", family->name, size, jp_edition_name(edition));
    if (size < 4 && !claim.errors && jp_rests_on_open_point(&question, &point))
        fail_msg("%s=%u rests on %s", family->name, size,
                 point < JP_RULE_COUNT ? jp_rules[point].id : "?");
    jp_arena_free(&arena);
}

static void each_family_has_its_one_answer(void **state) {
    (void)state;
    static const uint32_t sizes[] = {1, 2, 3, 10, 101};
    size_t classic = 0, community = 0;
    size_family family;
    for (jp_text rest = {0}; family_next(&rest, &family); community++) {
        assert_true(family_applies(&family, JP_COMMUNITY, 0));
        bool is_classic = family_applies(&family, JP_CLASSIC, 0);
        classic += is_classic;
        for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
            expect_one_answer(&family, JP_COMMUNITY, sizes[i]);
            if (is_classic)
                expect_one_answer(&family, JP_CLASSIC, sizes[i]);
        }
    }
    assert_in_range(classic, 80, community - 20);
}

static bool is_in_a_family(const char *text) {
    size_family family;
    for (jp_text rest = {0}; family_next(&rest, &family);)
        for (jp_text part = family.expression;
             jp_text_find(part, jp_text_of(text)) != JP_NOT_FOUND;) {
            size_t at = jp_text_find(part, jp_text_of(text));
            if (at == 0 || part.bytes[at - 1] != '_')
                return true;
            part = jp_text_part(part, at + 1, part.length);
        }
    return false;
}

static void every_function_and_operator_has_a_family(void **state) {
    (void)state;
    static const char *const operators[] = {" ? ", " || ", " && ", " | ",  "!",   " == ", " != ",
                                            " < ", " <= ", " > ",  " >= ", " + ", " - ",  " * ",
                                            " / ", " // ", " % ",  "[*]",  "[]",  "[?",   ".*",
                                            "[:",  "$.",   "let ", "&"};
    for (size_t i = 0; i < sizeof operators / sizeof *operators; i++)
        if (!is_in_a_family(operators[i]))
            fail_msg("%s has none", operators[i]);
    for (size_t i = 0; i < JP_FUNCTION_COUNT; i++) {
        char call[64];
        snprintf(call, sizeof call, "%s(", jp_functions[i].name);
        if (!is_in_a_family(call))
            fail_msg("%s has none", jp_functions[i].name);
    }
    assert_false(is_in_a_family("nothing("));
}

static void patterns_are_spelled_and_sketched(void **state) {
    (void)state;
    jp_arena arena = {0};
    assert_string_equal(spelled(&arena, JP_TEXT("[«#r¦, »]#n«»«)»"), 3, false).bytes,
                        "[2, 1, 0]3)))");
    assert_string_equal(spelled(&arena, JP_TEXT("«#e#q »#T"), 5, false).bytes,
                        "00 20 40 11 31 1000010");
    assert_string_equal(spelled(&arena, JP_TEXT("[«#i¦,»]"), 500, true).bytes, "[0,1,…,499]");
    jp_arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_family_has_its_one_answer),
                                       cmocka_unit_test(every_function_and_operator_has_a_family),
                                       cmocka_unit_test(patterns_are_spelled_and_sketched)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
