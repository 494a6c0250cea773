#include "engine/src/library/answer.h"
#include "engine/src/syntax/printer.h"
#include "fuzz/enumerate/catalogue.h"
#include "fuzz/enumerate/enumerate.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include <cmocka.h>

static const jp_edition editions[] = {JP_CLASSIC, JP_COMMUNITY};

static void check_members(const char *file, const char *expected) {
    case_catalogue catalogue = {.edition = JP_CLASSIC};
    fuzz_read_classes(&catalogue, jp_text_of(file));
    assert_null(catalogue.problem);
    jp_buffer out = {0};
    for (uint64_t i = 0; i < catalogue.newest_class->count; i++) {
        fuzz_write_member(catalogue.newest_class, i, SIDE_EXPRESSION, &out);
        jp_buffer_add_byte(&out, '/');
        fuzz_write_member(catalogue.newest_class, i, SIDE_GIVEN, &out);
        jp_buffer_add_byte(&out, ';');
    }
    char *written = jp_buffer_release(&out);
    assert_string_equal(written, expected);
    free(written);
    jp_arena_free(&catalogue.arena);
}

static void the_notation_is_read_as_documented(void **state) {
    (void)state;
    check_members("class x\n a  b\nclass y\n <x><x2> ~ <x>", "aa/a;bb/b;ab/a;ba/b;");
    check_members("class x\n a ~ 1\nclass y\n <x><~x> < <> ~ <x><~x>", "a1 < /1a;");
    check_members("class x\n [<...>]\nclass y\n <x><x2>a<.>b ~ <#><#>", "[[a]]b/12;");
    check_members("class x\n <...3>\nclass y\n [<x><#>,<.>] ~ 0", "[1,2,3]/0;");
    check_members("class x\n U+0041..U+0042  U+1F600", "A/\\u0041;B/\\u0042;😀/\\ud83d\\ude00;");
    check_members("class x\n a\nclass x let\n b\n# c\nclass x pipe\n d", "a/a;d/d;");
    check_members("misses x\n !a ~ 1", " a/1;! !a/1;! /1;!a a/1;");
}

static void a_mistake_in_a_file_is_named(void **state) {
    (void)state;
    static const char *const mistakes[][3] = {
        {"every pipe\n a", "no such heading", "every pipe"},
        {"all pipes\n a", "no such feature", "pipes"},
        {"all\n <x>", "no such class", "x"},
        {"all calls text\n <function>(@)", "no such kind of argument", "text"},
        {"class x\n a\nall\n <x>\nclass x\n b", "this class can grow no more", "x"},
        {"class x\n a\nall\n <x><x1><x2><x3><x4><x5><x6><x7><x8>", "one hole too many", "x8"},
    };
    for (size_t i = 0; i < FUZZ_COUNT(mistakes); i++) {
        case_catalogue catalogue = {.edition = JP_CLASSIC};
        fuzz_read_classes(&catalogue, jp_text_of(mistakes[i][0]));
        assert_string_equal(catalogue.problem, mistakes[i][1]);
        assert_true(jp_text_equal(catalogue.culprit, jp_text_of(mistakes[i][2])));
        jp_arena_free(&catalogue.arena);
    }
}

static void check_fillings(const uint64_t sizes[4]) {
    case_class classes[4];
    case_pattern pattern = {.hole_count = 4, .count = 1};
    for (size_t i = 0; i < 4; i++) {
        classes[i].count = sizes[i];
        pattern.holes[i] = &classes[i];
        pattern.count *= sizes[i];
    }
    bool met[8][8][8][8] = {0};
    for (uint64_t i = 0; i < pattern.count; i++) {
        hole_filling made = fuzz_filling(&pattern, i * fuzz_stride(pattern.count) % pattern.count);
        bool *is_met = &met[made.members[0]][made.members[1]][made.members[2]][made.members[3]];
        assert_false(*is_met);
        *is_met = true;
    }
    for (size_t a = 0; a < 4; a++) {
        for (size_t b = 0; b < a; b++) {
            uint64_t pairs = 0;
            for (uint64_t i = 0; i < fuzz_pairwise_count(&pattern); i++) {
                hole_filling made = fuzz_pairwise_filling(&pattern, i);
                pairs |= (uint64_t)1 << (made.members[a] * 8 + made.members[b]);
            }
            assert_int_equal(__builtin_popcountll(pairs), sizes[a] * sizes[b]);
        }
    }
}

static void fillings_are_all_distinct_and_pairwise_ones_have_every_pair(void **state) {
    (void)state;
    for (uint64_t i = 0; i < 4096; i += 13)
        check_fillings((uint64_t[]){1 + i % 8, 1 + i / 8 % 8, 1 + i / 64 % 8, 1 + i / 512});
}

static void merged_rows_keep_their_order(void **state) {
    (void)state;
    for (uint64_t share = 0; share <= 12; share++) {
        uint64_t due[2] = {0, 0};
        for (uint64_t i = 0; i < 24; i++) {
            uint64_t place = i;
            bool falls = fuzz_falls_to_share(&place, share, 12);
            assert_int_equal(place, due[falls]++);
        }
        assert_int_equal(due[1], 2 * share);
    }
}

static jp_answer answer_to(fuzz_case test, jp_edition edition, jp_arena *arena, jp_trace *trace) {
    jp_answer answer;
    jp_ask(&(jp_question){test.expression, test.given, .edition = edition}, arena, trace, &answer);
    return answer;
}

static fuzz_case case_at(const fuzz_enumeration *enumeration, uint64_t number, jp_arena *arena) {
    fuzz_case test;
    jp_arena_reset(arena);
    assert_true(fuzz_enumerate(enumeration, number, arena, &test));
    return test;
}

static void every_case_can_be_judged_and_together_they_meet_every_rule(void **state) {
    (void)state;
    jp_arena arena = {0};
    for (size_t i = 0; i < FUZZ_COUNT(editions); i++) {
        fuzz_enumeration *enumeration = fuzz_enumeration_new(editions[i], FUZZ_NO_FOCUS);
        jp_trace trace = {0};
        for (uint64_t number = 0; number < fuzz_enumeration_count(enumeration); number++) {
            fuzz_case test = case_at(enumeration, number, &arena);
            jmespath_error_kind error = answer_to(test, editions[i], &arena, &trace).error.kind;
            if (error == JMESPATH_ERROR_LIMIT || error == JMESPATH_ERROR_INVALID_JSON ||
                jp_utf8_check(test.expression) != JP_NOT_FOUND ||
                memchr(test.given.bytes, '\n', test.given.length))
                fail_msg("%.200s on %.200s", test.expression.bytes, test.given.bytes);
        }
        for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++)
            if (jp_rules[rule].rank != JP_OPEN && !jp_rule_set_has(&trace.rules, rule) &&
                (jp_rules[rule].editions & jp_edition_base(editions[i])))
                fail_msg("no case in %s meets %s", jp_edition_name(editions[i]), jp_rules[rule].id);
        fuzz_enumeration_free(enumeration);
    }
    jp_arena_free(&arena);
}

static void the_first_cases_touch_every_function_and_feature(void **state) {
    (void)state;
    fuzz_enumeration *enumeration = fuzz_enumeration_new(JP_COMMUNITY, FUZZ_NO_FOCUS);
    jp_arena arena = {0};
    jp_trace trace = {0};
    for (uint64_t number = 0; number < 1450; number++)
        answer_to(case_at(enumeration, number, &arena), JP_COMMUNITY, &arena, &trace);
    for (size_t i = 0; i < JP_FUNCTION_COUNT; i++)
        assert_true(jp_rule_set_has(&trace.rules, jp_functions[i].rule));
    uint32_t features = 0;
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++)
        features |=
            jp_rule_set_has(&trace.rules, rule) ? JP_FEATURE_BIT(jp_rules[rule].feature) : 0;
    assert_int_equal(features, JP_ALL_FEATURES);
    jp_arena_free(&arena);
    fuzz_enumeration_free(enumeration);
}

static void every_focus_has_cases(void **state) {
    (void)state;
    jp_arena arena = {0};
    for (jp_feature focus = 0; focus < JP_FEATURE_COUNT; focus++) {
        fuzz_enumeration *enumeration = fuzz_enumeration_new(JP_COMMUNITY, focus);
        uint64_t count = fuzz_enumeration_count(enumeration);
        assert_true(count >= 40);
        for (uint64_t number = 0; number < count; number += 1 + count / 200) {
            fuzz_case test = case_at(enumeration, count - 1 - number, &arena);
            assert_int_not_equal(answer_to(test, JP_COMMUNITY, &arena, NULL).error.kind,
                                 JMESPATH_ERROR_INVALID_JSON);
        }
        fuzz_enumeration_free(enumeration);
    }
    jp_arena_free(&arena);
}

static bool same_answer(const char *first, const char *second, jp_text given, jp_arena *arena) {
    jp_answer a = answer_to((fuzz_case){jp_text_of(first), given}, JP_COMMUNITY, arena, NULL);
    jp_answer b = answer_to((fuzz_case){jp_text_of(second), given}, JP_COMMUNITY, arena, NULL);
    return a.error.kind == b.error.kind &&
           (a.error.kind != JMESPATH_OK || jp_text_equal(a.json, b.json));
}

// The pairs for which no document could tell: both groupings are one function, but for rounding.
static bool is_associative(jp_operator first, jp_operator second) {
    bool are_orderings = first >= JP_OP_LESS && first <= JP_OP_GREATER_EQUAL &&
                         second >= JP_OP_LESS && second <= JP_OP_GREATER_EQUAL;
    return are_orderings || (first == second && first <= JP_OP_AND) ||
           (first == JP_OP_ADD && (second == JP_OP_ADD || second == JP_OP_SUBTRACT)) ||
           (first == JP_OP_MULTIPLY && (second == JP_OP_MULTIPLY || second == JP_OP_DIVIDE));
}

static bool is_ascii(jp_operator op) {
    return (unsigned char)jp_operator_symbol(op)[0] < 0x80;
}

static jp_operator operator_written(const char *symbol) {
    jp_operator op = 0;
    while (op < JP_OP_COUNT && strcmp(symbol, jp_operator_symbol(op)) != 0)
        op++;
    return op;
}

static void some_case_tells_apart_the_groupings_of_any_two_operators(void **state) {
    (void)state;
    fuzz_enumeration *enumeration = fuzz_enumeration_new(JP_COMMUNITY, FUZZ_NO_FOCUS);
    jp_arena arena = {0};
    bool is_told[JP_OP_COUNT + 1][JP_OP_COUNT + 1] = {0};
    for (uint64_t number = 0; number < fuzz_enumeration_count(enumeration); number++) {
        fuzz_case test = case_at(enumeration, number, &arena);
        char first[3], second[3], left[32], right[32];
        int end = 0;
        if (sscanf(test.expression.bytes, "a %2s b %2s c%n", first, second, &end) != 2 ||
            (size_t)end != test.expression.length)
            continue;
        snprintf(left, sizeof left, "(a %s b) %s c", first, second);
        snprintf(right, sizeof right, "a %s (b %s c)", first, second);
        is_told[operator_written(first)][operator_written(second)] |=
            !same_answer(left, right, test.given, &arena);
    }
    for (jp_operator first = 0; first < JP_OP_COUNT; first++)
        for (jp_operator second = 0; second < JP_OP_COUNT; second++)
            if (is_ascii(first) && is_ascii(second) && !is_associative(first, second) &&
                !is_told[first][second])
                fail_msg("a %s b %s c", jp_operator_symbol(first), jp_operator_symbol(second));
    jp_arena_free(&arena);
    fuzz_enumeration_free(enumeration);
}

static fuzz_case member_of(const case_pattern *pattern, uint64_t number, jp_arena *arena) {
    jp_text sides[SIDE_COUNT];
    for (case_side side = 0; side < SIDE_COUNT; side++) {
        jp_buffer out = {0};
        fuzz_write_member(pattern->holes[0], number, side, &out);
        sides[side] = jp_arena_copy(arena, jp_buffer_text(&out));
        jp_buffer_free(&out);
    }
    return (fuzz_case){sides[SIDE_EXPRESSION], sides[SIDE_GIVEN]};
}

static const jp_node *tree_of(fuzz_case test, jp_arena *arena) {
    jp_program program;
    jmespath_error error;
    if (!jp_compile(arena, test.expression, JP_COMMUNITY, NULL, &program, &error))
        fail_msg("%s: %s", test.expression.bytes, error.message);
    return program.root;
}

// A family has 20 passes, of which the last 10 have all the parentheses.
static void a_ternary_is_the_same_tree_in_every_spelling(void **state) {
    (void)state;
    case_catalogue catalogue = {.edition = JP_COMMUNITY};
    fuzz_add_ternary_families(&catalogue);
    assert_int_equal(catalogue.family_count, 4 + 3);
    jp_arena arena = {0};
    for (size_t i = 0; i < catalogue.family_count; i++) {
        const case_pattern *pattern = &catalogue.families[i].pattern;
        uint64_t pass = pattern->count / 20;
        for (uint64_t number = 0; number < pass && number < 3000; number++) {
            jp_arena_reset(&arena);
            fuzz_case bare = member_of(pattern, number, &arena);
            fuzz_case enclosed = member_of(pattern, number + 11 * pass, &arena);
            if (!jp_node_equal(tree_of(bare, &arena), tree_of(enclosed, &arena)))
                fail_msg("%s is not %s", bare.expression.bytes, enclosed.expression.bytes);
        }
    }
    jp_arena_free(&arena);
    jp_arena_free(&catalogue.arena);
}

static int branch_count(const jp_node *node) {
    if (node->kind != JP_NODE_TERNARY)
        return 1;
    int count = branch_count(jp_node_last(node));
    for (uint32_t i = 1; i < node->count; i += 2)
        count += branch_count(node->children[i]);
    return count;
}

// Every leaf that is no condition is the result under some assignment, in each of the ternary trees
// of each size: there are 1, 3, 12 and 55.
static void every_tree_of_ternaries_takes_every_way(void **state) {
    (void)state;
    static const size_t tree_counts[] = {1, 3, 12, 55};
    case_catalogue catalogue = {.edition = JP_COMMUNITY};
    fuzz_add_ternary_families(&catalogue);
    jp_arena *arena = &catalogue.arena;
    for (size_t size = 0; size < FUZZ_COUNT(tree_counts); size++) {
        const case_pattern *pattern = &catalogue.families[size].pattern;
        const jp_node *trees[56] = {0};
        uint32_t results[56] = {0}; // a bit for each leaf's number
        size_t count = 0;
        for (uint64_t number = 0; number < pattern->count / 20; number++) {
            fuzz_case test = member_of(pattern, number, arena);
            size_t which = 0;
            for (trees[count] = tree_of(test, arena); !jp_node_equal(trees[which], trees[count]);)
                which++;
            count += which == count;
            assert_in_range(count, 1, tree_counts[size]);
            jp_value result = answer_to(test, JP_COMMUNITY, arena, NULL).result;
            results[which] |= result.type == JP_NUMBER ? 1U << result.as.integer : 0;
        }
        assert_int_equal(count, tree_counts[size]);
        for (size_t i = 0; i < count; i++)
            assert_int_equal(__builtin_popcount(results[i]), branch_count(trees[i]));
    }
    jp_arena_free(arena);
}

static void an_exhausted_arena_makes_no_case(void **state) {
    (void)state;
    fuzz_enumeration *enumeration = fuzz_enumeration_new(JP_CLASSIC, FUZZ_NO_FOCUS);
    jp_arena full = {.limit = 1};
    fuzz_case test;
    assert_false(fuzz_enumerate(enumeration, 0, &full, &test));
    jp_arena_free(&full);
    fuzz_enumeration_free(enumeration);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_notation_is_read_as_documented),
        cmocka_unit_test(a_mistake_in_a_file_is_named),
        cmocka_unit_test(fillings_are_all_distinct_and_pairwise_ones_have_every_pair),
        cmocka_unit_test(merged_rows_keep_their_order),
        cmocka_unit_test(every_case_can_be_judged_and_together_they_meet_every_rule),
        cmocka_unit_test(the_first_cases_touch_every_function_and_feature),
        cmocka_unit_test(every_focus_has_cases),
        cmocka_unit_test(some_case_tells_apart_the_groupings_of_any_two_operators),
        cmocka_unit_test(a_ternary_is_the_same_tree_in_every_spelling),
        cmocka_unit_test(every_tree_of_ternaries_takes_every_way),
        cmocka_unit_test(an_exhausted_arena_makes_no_case),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
