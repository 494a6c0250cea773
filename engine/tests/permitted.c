// An open point excuses the difference that it can cause, and no other.
#include "engine/tests/support.h"

#define SEVEN "{\"a\":1,\"b\":2,\"c\":3,\"d\":4,\"e\":5,\"f\":6,\"g\":7}"
#define TWELVE                                                                                     \
    "{\"a\":1,\"b\":2,\"c\":3,\"d\":4,\"e\":5,\"f\":6,\"g\":7,\"h\":8,\"i\":9,\"j\":10,\"k\":11,"  \
    "\"l\":12}"
#define EIGHT "{\"a\":1,\"b\":2,\"c\":3,\"d\":4,\"e\":5,\"f\":6,\"g\":7,\"h\":8}"

static const struct {
    jp_edition edition;
    const char *expression;
    const char *given;
    const char *claim;  // JSON, or an error's kind
    const char *ruling; // or the open point that permits it
} examples[] = {
    // Key order permutes, and does nothing else.
    {COMMUNITY, "*.q", "{\"a\":{\"q\":1},\"b\":{\"q\":2}}", "[2,1]", "open.key-order"},
    {COMMUNITY, "*.q", "{\"a\":{\"q\":1},\"b\":{\"q\":2}}", "[1,2]", "same"},
    {COMMUNITY, "*.q", "{\"a\":{\"q\":1},\"b\":{\"q\":2}}", "null", "forbidden"},
    {COMMUNITY, "*.q", "{\"a\":{\"q\":1},\"b\":{\"q\":2}}", "[1,1]", "forbidden"},
    {COMMUNITY, "values(@)[0]", "{\"a\":1,\"b\":2}", "2", "open.key-order"},
    {COMMUNITY, "values(@)[0]", "{\"a\":1,\"b\":2}", "3", "forbidden"},
    {COMMUNITY, "sort(keys(@))", "{\"a\":1,\"b\":2}", "[\"b\",\"a\"]", "forbidden"},
    {COMMUNITY, "*", EIGHT, "[3,8,1,7,2,6,4,5]", "open.key-order"},
    {COMMUNITY, "*", EIGHT, "[3,8,1,7,2,6,4,4]", "forbidden"},
    {COMMUNITY, "*", EIGHT, "[3,8,1,7,2,6,4]", "forbidden"},
    {COMMUNITY, "{x: *, y: [a, b]}", EIGHT, "{\"y\":[1,2],\"x\":[3,8,1,7,2,6,4,5]}",
     "open.key-order"},
    {COMMUNITY, "{x: *, y: [a, b]}", EIGHT, "{\"x\":[3,8,1,7,2,6,4,5],\"y\":[2,1]}", "forbidden"},
    {COMMUNITY, "[values(@), [a, b]][]", EIGHT, "[3,8,1,7,2,6,4,5,2,1]", "forbidden"},
    {COMMUNITY, "length(keys(@))", EIGHT, "7", "forbidden"},
    {COMMUNITY, "join('', keys(@))", EIGHT, "\"chagbfde\"", "open.key-order"},
    // Also where the orders are too many to list.
    {COMMUNITY, "join('', keys(@))", EIGHT, "\"zzz\"", "forbidden"},
    {COMMUNITY, "join('', keys(@))", EIGHT, "\"chagbfdd\"", "forbidden"},
    {COMMUNITY, "values(@)[0]", SEVEN, "99", "forbidden"},
    {COMMUNITY, "values(@)[0]", SEVEN, "7", "open.key-order"},
    {COMMUNITY, "values(@)[-2]", TWELVE, "13", "forbidden"},
    {COMMUNITY, "values(@) | [[0], [1]]", TWELVE, "[5,5]", "forbidden"},
    {COMMUNITY, "values(@) | [[0], [1]]", TWELVE, "[5,11]", "open.key-order"},
    {COMMUNITY, "values(@)[:3]", TWELVE, "[12,1,7]", "open.key-order"},
    {COMMUNITY, "values(@)[:3]", TWELVE, "[12,1,12]", "forbidden"},
    {COMMUNITY, "values(@)[0] + values(@)[1]", TWELVE, "25", "forbidden"},
    {COMMUNITY, "items(@)[0]", TWELVE, "[\"a\",2]", "forbidden"},
    {COMMUNITY, "reverse(upper(join('-x', keys(@))))", EIGHT, "\"CX-HX-AX-GX-BX-FX-DX-E\"",
     "open.key-order"},
    {COMMUNITY, "reverse(upper(join('-x', keys(@))))", EIGHT, "\"C-XH-XA-XG-XB-XF-XD-XE\"",
     "forbidden"},
    {COMMUNITY, "lower(join('', keys(@)))", TWELVE, "\"zzz\"", "forbidden"},
    {COMMUNITY, "lower(join('', keys(@)))", "{\"Σ\":1,\"A\":2}", "\"aς\"", "open.key-order"},
    {COMMUNITY, "length(to_string(@))", TWELVE, "75", "forbidden"},
    {COMMUNITY, "to_string(*)", EIGHT, "\"[3,8,1,7,2,6,4,5]\"", "open.key-order"},
    {COMMUNITY, "to_string(*)", EIGHT, "\"[3,8,1,7,2,6,4,4]\"", "forbidden"},
    {COMMUNITY, "zip(keys(@), *)", "{\"a\":1,\"b\":2}", "[[\"b\",2],[\"a\",1]]", "open.key-order"},
    {COMMUNITY, "zip(keys(@), *)[0]", "{\"a\":1,\"b\":2}", "[\"b\",3]", "forbidden"},
    {COMMUNITY, "sort_by(*, &(@ % `2`))", EIGHT, "[8,2,6,4,7,1,3,5]", "open.key-order"},
    {COMMUNITY, "sort_by(*, &(@ % `2`))", EIGHT, "[8,2,6,7,4,1,3,5]", "forbidden"},
    {COMMUNITY, "join('', keys(@))", EIGHT, "null", "forbidden"},
    {COMMUNITY, "keys(@) == sort(keys(@))",
     "{\"h\":1,\"g\":1,\"f\":1,\"e\":1,\"d\":1,\"c\":1,\"b\":1,\"a\":1}", "true", "open.key-order"},
    {COMMUNITY, "*", TWELVE, "[12,1,11,2,10,3,9,4,8,5,7,6.0]", "open.key-order"},
    {COMMUNITY, "*", TWELVE, "[12,1,11,2,10,3,9,4,8,5,7,7]", "forbidden"},
    // Where even the draws are too many, a result keeps its type and what it is made of.
    {COMMUNITY, "join(',', keys(@))[:3]", TWELVE, "\"zzz\"", "forbidden"},
    {COMMUNITY, "join(',', keys(@))[:3]", TWELVE, "\"a,b\"", "same"},
    {COMMUNITY, "join(',', keys(@))[:3]", TWELVE, "\"l,k\"", "open.key-order"},
    {COMMUNITY, "join(',', keys(@))[:3]", TWELVE, "\"g,c\"", "undecided"},
    {COMMUNITY, "split(join(',', keys(@)), ',')", TWELVE, "null", "forbidden"},
    {COMMUNITY, "zip(keys(@), *)[*][0]", TWELVE, "null", "forbidden"},
    {COMMUNITY, "contains(to_string(@), 'a')", TWELVE, "1", "forbidden"},
    {COMMUNITY, "zip(keys(@), *)[0]", TWELVE, "[\"a\",13]", "forbidden"},
    {COMMUNITY, "from_items(zip(keys(@), *))", TWELVE, "{\"z\":1}", "forbidden"},
    {COMMUNITY, "{k: upper(trim(join('', keys(@))))}", TWELVE, "{\"k\":\"zzz\"}", "forbidden"},
    {COMMUNITY, "[pad_left(join('', keys(@)), `13`), type(@), `77`]", TWELVE,
     "[\" gcabdefhijkl\",\"object\",77]", "undecided"},
    {COMMUNITY, "[pad_left(join('', keys(@)), `13`), type(@), `77`]", TWELVE,
     "[\" gcabdefhijkl\",\"object\",78]", "forbidden"},
    // Spelling keeps the meaning.
    {COMMUNITY, "to_string(@)", "[100.0,\"é\"]", "\"[1e2,\\\"\\\\u00E9\\\"]\"", "open.spelling"},
    {COMMUNITY, "to_string(@)", "[100,\"é\"]", "\"[101,\\\"é\\\"]\"", "forbidden"},
    {COMMUNITY, "to_string(@)", "[100,\"é\"]", "\"[100, \\\"é\\\"]\"", "forbidden"},
    {COMMUNITY, "to_string(@)", "true", "\"True\"", "forbidden"},
    {COMMUNITY, "to_string(@)", "{\"b\":true,\"a\":null}", "\"{\\\"a\\\":null,\\\"b\\\":true}\"",
     "open.key-order"},
    {COMMUNITY, "length(to_string(@))", "1.0", "3", "open.spelling"},
    {COMMUNITY, "length(to_string(@))", "1", "3", "forbidden"},
    {COMMUNITY, "to_string(@ + @)", "1", "\"2.0\"", "open.spelling"},
    {CLASSIC, "[].to_string(@)", "[-1,3,4,5]", "[\"-1.0\",\"3.0\",\"4.0\",\"5.0\"]", "forbidden"},
    {CLASSIC, "to_string(@)", "1.2", "\"1.20\"", "forbidden"},
    {CLASSIC, "to_string(@)", "1.2", "\"12e-1\"", "forbidden"},
    {CLASSIC, "to_string(@)", "0.05", "\"5.0e-2\"", "open.spelling"},
    {CLASSIC, "reverse(to_string(@))", "0.001", "\"3-E1\"", "open.spelling"},
    {CLASSIC, "reverse(to_string(to_number(@)))", "\"0e2\"", "\"2+E0\"", "open.spelling"},
    {CLASSIC, "reverse(to_string(to_number(@)))", "\"10e2\"", "\"3+E0.1\"", "open.spelling"},
    {CLASSIC, "reverse(to_string(to_number(@)))", "\"0e2\"", "\"000\"", "forbidden"},
    // Precision
    {COMMUNITY, "@", "1234567890123456789", "1234567890123456800", "open.big-numbers"},
    {COMMUNITY, "@", "1234567890123456789", "1234567890000000000", "forbidden"},
    {COMMUNITY, "@", "0.30000000000000004", "0.3", "forbidden"},
    {COMMUNITY, "[0] == [1]", "[9007199254740993,9007199254740992]", "true", "open.big-numbers"},
    {COMMUNITY, "[0] == [1]", "[18446744073709551617,18446744073709551616]", "false",
     "open.big-numbers"},
    {COMMUNITY, "sum(@)", "[0.1,0.2,0.3]", "0.6", "open.last-bits"},
    {COMMUNITY, "sum(@)", "[0.1,0.2,0.3]", "0.6000000238418579", "forbidden"},
    {COMMUNITY, "sum(@)", "[1,2]", "3.0000000000000004", "forbidden"},
    {COMMUNITY, "`0.1` + `0.2`", "{}", "0.3", "open.last-bits"},
    {COMMUNITY, "to_number(@)", "\"1e400\"", "1e400", "open.number-range"},
    {COMMUNITY, "@[4294967296]", "[1]", "1", "forbidden"},
    {COMMUNITY, "[4294967297]", "[1,2,3]", "2", "forbidden"},
    {COMMUNITY, "[4294967297:]", "[1,2,3]", "[2,3]", "forbidden"},
    {COMMUNITY, "@[4294967296]", "[1]", "syntax", "open.big-index"},
    {COMMUNITY, "@[4294967296]", "[1]", "2", "forbidden"},
    {COMMUNITY, "`7` % `1e30`", "{}", "8", "forbidden"},
    {COMMUNITY, "find_first(to_string(@), '0')", "10000000000000000000", "null", "open.spelling"},
    {COMMUNITY, "find_first(@, @, `9007199254740993`)", "\"a\"", "0", "forbidden"},
    {CLASSIC, "*.{a: [@]}", "{\"k\":null}", "[{\"a\":null}]", "open.null-element"},
    {COMMUNITY, "avg(@) == `3002399751580416`", "[9007199254740993,255,2]", "true",
     "open.last-bits"},
    {COMMUNITY, "avg(@)", "[0,5e-324]", "2.5e-324", "open.last-bits"},
    {COMMUNITY, "@ % `7`", "1e17", "3.5", "forbidden"},
    {COMMUNITY, "@ % `7`", "1e17", "4", "forbidden"},
    {COMMUNITY, "@ // `7`", "1e17", "14285714285714285", "open.big-numbers"},
    {COMMUNITY, "@ - @", "9007199254740993", "1000", "forbidden"},
    {COMMUNITY, "@ + `1`", "9007199254740993", "9007199254740992", "open.big-numbers"},
    {COMMUNITY, "@ + `1`", "9223372036854775807", "-9223372036854775808", "forbidden"},
    {COMMUNITY, "`2` / `3`", "{}", "0.6666666666666667", "forbidden"},
    {CLASSIC, "reverse(to_string(@))", "5e-324", "\"423-E9.4\"", "open.spelling"},
    {CLASSIC, "reverse(to_string(@))", "5e-324", "\"423-E9.9\"", "forbidden"},
    {CLASSIC, "length(to_string(`[1e21,-2147483648E+0]`))", "{}", "38", "open.spelling"},
    {CLASSIC, "length(to_string(`[1e21,-2147483648E+0]`))", "{}", "60", "forbidden"},
    // Range
    {COMMUNITY, "@ + @", "5e-324", "not-a-number", "forbidden"},
    {COMMUNITY, "@ + @", "5e-324", "0", "forbidden"},
    {COMMUNITY, "@ * @", "1e-200", "1e-400", "open.number-range"},
    {COMMUNITY, "@ * @", "1e-200", "not-a-number", "forbidden"},
    {COMMUNITY, "@ * @", "1e200", "1e+400", "open.number-range"},
    {COMMUNITY, "@ * @", "1e200", "1e+401", "forbidden"},
    {COMMUNITY, "@ * @", "1e200", "1.7976931348623157e308", "forbidden"},
    {COMMUNITY, "@ * @", "1e200", "null", "forbidden"},
    {COMMUNITY, "@ * @", "1e200", "invalid-value", "forbidden"},
    {COMMUNITY, "@ * @ / @", "1e200", "1e200", "open.number-range"},
    {CLASSIC, "avg(@)", "[1e308,1e308]", "1e308", "same"},
    {CLASSIC, "avg(@)", "[1e308,1e308]", "invalid-type", "open.number-range"},
    {CLASSIC, "avg(@)", "[1e308,1e308]", "null", "forbidden"},
    {CLASSIC, "sum(@)", "[1e308,1e308]", "2e308", "open.number-range"},
    {CLASSIC, "sum(@)", "[1e308,1e308]", "1e308", "forbidden"},
    {COMMUNITY, "@ % (@ + `0.5`)", "1e21", "invalid-value", "open.big-numbers"},
    {COMMUNITY, "@ % `7`", "1e21", "invalid-value", "forbidden"},
    // Errors
    {COMMUNITY, "[abs(@), $x]", "\"a\"", "undefined-variable", "open.which-error"},
    {COMMUNITY, "[abs(@), $x]", "\"a\"", "invalid-value", "forbidden"},
    {COMMUNITY, "[abs(@), $x]", "\"a\"", "null", "forbidden"},
    {COMMUNITY, "[*].[`1` / abs(@)]", "[0,\"a\"]", "invalid-type", "open.which-error"},
    {COMMUNITY, "abs(@) | $x", "\"a\"", "undefined-variable", "forbidden"},
    {COMMUNITY, "@ ? @ : nope()", "1", "unknown-function", "open.early-error"},
    {COMMUNITY, "@ ? @ : abs()", "1", "invalid-arity", "open.early-error"},
    {COMMUNITY, "@ ? @ : abs('a')", "1", "invalid-type", "open.early-error"},
    {COMMUNITY, "@ ? @ : abs(@)", "\"a\"", "invalid-type", "forbidden"},
    {COMMUNITY, "@ ? @ : $x", "1", "undefined-variable", "forbidden"},
    {COMMUNITY, "@[8:2:0:1]", "[]", "invalid-value", "forbidden"},
    {COMMUNITY, "not_null(@, abs(@))", "\"a\"", "\"a\"", "open.not-null-lazy"},
    {COMMUNITY, "@ + @", "\"a\"", "null", "open.arithmetic-type"},
    {COMMUNITY, "@ + @", "\"a\"", "\"aa\"", "forbidden"},
    {COMMUNITY, "@ || merge()", "1", "invalid-arity", "open.early-error"},
    {COMMUNITY, "[*].abs(max_by(`[0,0,[]]`, &`0`) || `1`) == `[1,1,1,1,1,1]`", "[1,1,1,1,1,1]",
     "true", "open.ties"},
    {COMMUNITY, "find_first(@, @, `1e21`)", "\"aa\"", "invalid-value", "open.big-index"},
    {COMMUNITY, "@ // `1.5`", "9007199254740991", "6004799503160661", "open.last-bits"},
    // Grouping
    {COMMUNITY, "!a.b", "{\"a\":{\"b\":false}}", "true", "open.not-operand"},
    {COMMUNITY, "!a.b", "{\"a\":{\"b\":false}}", "false", "forbidden"},
    {COMMUNITY, "a == a == t", "{\"a\":1,\"t\":true}", "false", "open.comparison-chain"},
    {COMMUNITY, "a[?x].b[?y]", "{\"a\":[{\"x\":1,\"b\":[{\"y\":1}]}]}", "[[{\"y\":1}]]",
     "open.filter-after-filter"},
    {COMMUNITY, "[*].{k: @}.k", "[1]", "[1]", "open.past-multiselect"},
    {COMMUNITY, "o.*.q.r", "{\"o\":{\"a\":{\"q\":{\"r\":1}},\"b\":{\"q\":{\"r\":2}}}}", "null",
     "forbidden"},
    {COMMUNITY, "-`7` // `2`", "{}", "-3", "open.negative-division"},
    {CLASSIC, "![*].[@][0].[@]", "[0]", "[false]", "open.not-operand"},
    // The rest
    {CLASSIC, "[*].a.type(@)", "[0,null]", "[\"null\"]", "open.null-element"},
    {CLASSIC, "`true `", "{}", "\"true \"", "open.legacy-literal"},
    {COMMUNITY, "`true `", "{}", "\"true \"", "forbidden"},
    {COMMUNITY, "a", "{\"a\":1,\"a\":2}", "1", "open.duplicate-keys"},
    {COMMUNITY, "{k: a, k: b}", "{\"a\":1,\"b\":2}", "{\"k\":1}", "open.duplicate-keys"},
    {COMMUNITY, "[*].[a]", "[null]", "[]", "open.null-element"},
    {COMMUNITY, "[*]", "[null]", "[null]", "open.bare-projection"},
    {COMMUNITY, "[*].a", "[{}]", "[null]", "forbidden"},
    {CLASSIC, "n.type(@)", "{}", "null", "open.call-after-null"},
    {COMMUNITY, "n.type(@)", "{}", "\"null\"", "forbidden"},
    {CLASSIC, "n | [@]", "{}", "[null]", "open.multiselect-on-null"},
    {COMMUNITY, "n | [@]", "{}", "null", "forbidden"},
    {COMMUNITY, "`7.5` % `2`", "{}", "1", "open.fractional-division"},
    {COMMUNITY, "map(&to_number(@), @)", "[\" 1\",\"0x10\",\"+.5\",\"\",\"1_0\",\"٣\"]",
     "[1,16,0.5,0,10,3]", "open.near-number"},
    {COMMUNITY, "to_number(@)", "\" 1\"", "2", "forbidden"},
    {COMMUNITY, "to_number(@)", "\"7 apples\"", "7", "forbidden"},
    {COMMUNITY, "max_by(@, &[0])[1]", "[[1,\"a\"],[0,\"b\"],[1,\"c\"]]", "\"c\"", "open.ties"},
    {COMMUNITY, "max_by(@, &[0])[1]", "[[1,\"a\"],[0,\"b\"],[1,\"c\"]]", "\"b\"", "forbidden"},
    {COMMUNITY, "to_string(@)", "null", "null", "open.null-conversion"},
    {COMMUNITY, "merge()", "{}", "{}", "open.merge-nothing"},
    {COMMUNITY, "avg([@]) == @", "9007199254740993", "false", "open.big-numbers"},
    {COMMUNITY, "`0` / (@ % `1e19`)", "1e308", "not-a-number", "open.big-numbers"},
    {COMMUNITY, "@[::0]", "1", "invalid-value", "open.early-error"},
    {COMMUNITY, "replace(@, '', '-')", "\"ab\"", "\"ab\"", "open.replace-empty"},
    {COMMUNITY, "replace(@, '', '-')", "\"ab\"", "\"b\"", "forbidden"},
    {COMMUNITY, "split('', '', `0`)", "{}", "[]", "open.split-nothing"},
    {COMMUNITY, "from_items(@)", "[[1,2]]", "{\"1\":2}", "open.malformed-pair"},
    {COMMUNITY, "from_items(@)", "[[1,2]]", "{\"1\":3}", "forbidden"},
    {COMMUNITY, "from_items(@)", "[[],0]", "invalid-type", "same"},
    {COMMUNITY, "from_items(@)", "[[],0]", "invalid-value", "open.which-error"},
    {COMMUNITY, "from_items(@)", "[[],0]", "invalid-arity", "forbidden"},
    {COMMUNITY, "pad_left(@, `1.5`, `0`)", "\"a\"", "invalid-value", "open.which-error"},
    {COMMUNITY, "abs(@, @) ]", "1", "invalid-arity", "open.early-error"},
    {COMMUNITY, "abs(@, ]", "1", "invalid-arity", "open.early-error"},
    {COMMUNITY, "[abs(), ", "1", "invalid-arity", "open.early-error"},
    {COMMUNITY, "abs(@) ]", "1", "invalid-arity", "forbidden"},
    {COMMUNITY, "join(@[0], @)", "[\"a\"]", "invalid-arity", "forbidden"},
    {CLASSIC, "\"\"", "{\"\":1}", "1", "same"},
    {CLASSIC, "\"\"", "{\"\":1}", "syntax", "identifier.empty-refused"},
    {CLASSIC, "\"\"", "{\"\":1}", "null", "forbidden"},
    {COMMUNITY, "\"\"", "{\"\":1}", "syntax", "forbidden"},
    {COMMUNITY, "@ – `1`", "3", "2", "open.en-dash"},
    {COMMUNITY, "–@", "3", "-3", "open.en-dash"},
    {COMMUNITY, "@ – `1`", "3", "4", "forbidden"},
    {CLASSIC, "@ – `1`", "3", "2", "forbidden"},
    {COMMUNITY, "from_items(@)", "[[1,2]]", "invalid-type", "open.malformed-pair"},
    {COMMUNITY, "@ \"\\ud800\"", "1", "1", "forbidden"},
    {COMMUNITY, "@ * `10`", "5e-324", "\"junk\"", "forbidden"},
    {COMMUNITY, "@ % @", "0.5", "invalid-value", "open.fractional-division"},
    {COMMUNITY, "[::0]@", "[]", "invalid-value", "open.early-error"},
    {COMMUNITY, "avg(@)", "[2,9007199254740991,0]", "3002399751580330.5", "open.big-numbers"},
    {COMMUNITY, "@", "\"\\ud800\"", "\"\\ud800\"", "open.lone-surrogate"},
    {COMMUNITY, "@", "\"\\ufffd\"", "\"\\ud800\"", "forbidden"},
    {CLASSIC, "`foo`", "{}", "\"foo\"", "open.legacy-literal"},
    {COMMUNITY, "`foo`", "{}", "\"foo\"", "forbidden"},
    {CLASSIC, "'\t'", "{}", "syntax", "open.raw-control-character"},
    // Nothing excuses what is not JSON, and nothing is judged past a limit.
    {COMMUNITY, "from_items(@)", "[[1,2]]", "NaN", "forbidden"},
    {COMMUNITY, "pad_left(@, `1e12`)", "\"a\"", "\"a\"", "undecided"},
};

static void claims_are_judged(void **state) {
    (void)state;
    int wrong = 0;
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        jp_question question =
            question_of(examples[i].edition, examples[i].expression, examples[i].given);
        jp_claim claim = {.json = jp_text_of(examples[i].claim)};
        jmespath_error_kind kind = jp_error_kind_named(claim.json);
        claim.errors = kind == JMESPATH_OK ? 0 : JP_ERROR_BIT(kind);
        jp_rule point;
        jp_permission permission = jp_permits(&question, claim, &point);
        const char *ruling = permission == JP_SAME        ? "same"
                             : permission == JP_FORBIDDEN ? "forbidden"
                             : permission == JP_UNDECIDED ? "undecided"
                                                          : jp_rules[point].id;
        if (strcmp(ruling, examples[i].ruling) != 0 ||
            (permission == JP_PERMITTED && !jp_rests_on_open_point(&question, NULL))) {
            print_error("%s claimed for %s is %s, not %s\n", examples[i].claim,
                        examples[i].expression, ruling, examples[i].ruling);
            wrong++;
        }
    }
    assert_int_equal(wrong, 0);
}

static void passing_an_open_point_is_not_resting_on_it(void **state) {
    (void)state;
    static const char *const settled[] = {
        "sort(keys(@))",  "length(*)", "sum(*)",   "to_number(to_string(a))",
        "not_null(a, b)", "`-4` // b", "abs('x')", "`0.1` * a"};
    for (size_t i = 0; i < COUNT_OF(settled); i++) {
        jp_question question = question_of(COMMUNITY, settled[i], EIGHT);
        if (jp_rests_on_open_point(&question, NULL))
            fail_msg("%s has one answer", settled[i]);
    }
}

static void too_many_decisions_stay_undecided(void **state) {
    (void)state;
    char *expression = repeated("[*].[@][0] | ", 20, "`1`", "");
    jp_question question = question_of(COMMUNITY, expression, "[1]");
    assert_int_equal(jp_permits(&question, (jp_claim){.json = JP_TEXT("2")}, NULL), JP_UNDECIDED);
    assert_int_equal(jp_permits(&question, (jp_claim){.json = JP_TEXT("1")}, NULL), JP_SAME);
    free(expression);
}

static void a_long_array_is_matched_in_any_order(void **state) {
    (void)state;
    enum {
        COUNT = 30000,
        STRIDE = 7919
    };
    for (int wrong = 0; wrong < 2; wrong++) {
        jp_buffer given = {0}, claim = {0};
        for (int i = 0; i < COUNT; i++) {
            jp_buffer_format(&given, "%c\"k%d\":[%d]", i ? ',' : '{', i, i / 3);
            jp_buffer_format(&claim, "%c[%d]", i ? ',' : '[', i ? i * STRIDE % COUNT / 3 : wrong);
        }
        jp_buffer_add_byte(&given, '}');
        jp_buffer_add_byte(&claim, ']');
        jp_question question = {JP_TEXT("*"), jp_buffer_text(&given), .edition = COMMUNITY};
        assert_int_equal(jp_permits(&question, (jp_claim){0, jp_buffer_text(&claim)}, NULL),
                         wrong ? JP_FORBIDDEN : JP_PERMITTED);
        jp_buffer_free(&given);
        jp_buffer_free(&claim);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(claims_are_judged),
        cmocka_unit_test(passing_an_open_point_is_not_resting_on_it),
        cmocka_unit_test(a_long_array_is_matched_in_any_order),
        cmocka_unit_test(too_many_decisions_stay_undecided),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
