// The points on which implementations disagree, and the reference's side of the open ones.
#include "engine/tests/support.h"

typedef struct {
    jp_edition edition;
    const char *expression;
    const char *given;
    const char *outcome;
} example;

static const example decided[] = {
    // The ternary
    {COMMUNITY, "a ? b : c | d", "{\"a\":1,\"b\":{\"d\":\"then.d\"},\"c\":{\"d\":\"else.d\"}}",
     "\"then.d\""},
    {COMMUNITY, "a | b ? c : d", "{\"a\":{\"b\":1,\"c\":\"inner\"},\"c\":\"outer\"}", "\"inner\""},
    {COMMUNITY, "a ? b | c : d", "{\"a\":1,\"b\":{\"c\":2}}", "2"},
    {COMMUNITY, "a ? b : c ? d : e ? f : g", "{\"a\":1,\"b\":\"b\",\"d\":\"d\",\"f\":\"f\"}",
     "\"b\""},
    {COMMUNITY, "a || b ? c : d", "{\"a\":\"a\",\"c\":\"c\"}", "\"c\""},
    {COMMUNITY, "a && b ? c : d", "{\"a\":false,\"d\":\"d\"}", "\"d\""},
    {COMMUNITY, "a ? b", "{}", "syntax"},
    {COMMUNITY, "a ? a : abs(a)", "{\"a\":\"x\"}", "\"x\""},
    {COMMUNITY, "map(&(@ ? 't' : 'f'), @)", "[false,null,\"\",[],{},0,\" \",[null]]",
     "[\"f\",\"f\",\"f\",\"f\",\"f\",\"t\",\"t\",\"t\"]"},
    {COMMUNITY, "[c ? x : y, c && x || y]", "{\"c\":true,\"x\":\"\",\"y\":\"y\"}", "[\"\",\"y\"]"},
    // Null
    {COMMUNITY, "[n.type(@), n | type(@), n | [@]]", "{}", "[null,\"null\",[null]]"},
    // Projections, order, syntax and equality
    {COMMUNITY, "o.*.q.r", "{\"o\":{\"k\":{\"q\":{\"r\":1}}}}", "[1]"},
    {COMMUNITY, "'a' < 'b'", "{}", "null"},
    {COMMUNITY, "not_null(a,)", "{}", "syntax"},
    {COMMUNITY, "{a: x b: y}", "{}", "syntax"},
    {COMMUNITY, "&a", "{}", "syntax"},
    {COMMUNITY, "[&a]", "{}", "syntax"},
    {COMMUNITY, "[`[0]` == `[false]`, contains(`[0]`, `false`), contains(`[[1]]`, `[1]`)]", "{}",
     "[false,false,true]"},
    // Keys that are nearly the same
    {COMMUNITY, "[ab, abb, aab, abcd, abdc, abcde, \"\\u0000\", \"\"]",
     "{\"ab\":1,\"abb\":2,\"aab\":3,\"abcd\":4,\"abcde\":5,\"\":6}", "[1,2,3,4,null,5,null,6]"},
    // Strings
    {COMMUNITY, "[length(@), reverse(@), @[1:], find_first(@, 'b')]", "\"𝌆\\u0000b\"",
     "[3,\"b\\u0000𝌆\",\"\\u0000b\",2]"},
    {COMMUNITY, "[pad_left(@, `3`, '𝌆'), split(@, '')]", "\"𝌆a\"", "[\"𝌆𝌆a\",[\"𝌆\",\"a\"]]"},
    {COMMUNITY, "sort(@)", "[\"𝌆\",\"ﬃ\"]", "[\"ﬃ\",\"𝌆\"]"},
    {COMMUNITY, "[upper('ß'), lower('ΟΔΟΣ Σ')]", "{}", "[\"SS\",\"οδος σ\"]"},
    {COMMUNITY, "map(&lower(@), @)", "[\"Α'Σ\",\"ΑΣ'Α\"]", "[\"α'ς\",\"ασ'α\"]"},
    // Arithmetic
    {COMMUNITY, "`1` / `0`", "{}", "not-a-number"},
    {COMMUNITY, "`1` // `0`", "{}", "not-a-number"},
    {COMMUNITY, "`1` % `0`", "{}", "not-a-number"},
    {COMMUNITY, "`1e308` * `10`", "{}", "not-a-number"},
    {COMMUNITY, "`3` − `1`", "{}", "2"},
    {COMMUNITY, "`3` – `1`", "{}", "syntax"},
    // Stability and variables
    {COMMUNITY, "sort_by(@, &[0])[*][1]", "[[1,\"a\"],[0,\"b\"],[1,\"c\"],[0,\"d\"]]",
     "[\"b\",\"d\",\"a\",\"c\"]"},
    {COMMUNITY, "let $in = let in [in, $in]", "{\"let\":1,\"in\":2}", "[2,1]"},
    {COMMUNITY, "a || $x", "{\"a\":1}", "1"},
    {COMMUNITY, "a && $x", "{\"a\":1}", "undefined-variable"},
    // Where classic differs
    {CLASSIC, "a ? b : c", "{}", "syntax"},
    {CLASSIC, "a + b", "{}", "syntax"},
    {CLASSIC, "a * b", "{}", "syntax"},
    {CLASSIC, "let $a = b in $a", "{}", "syntax"},
    {CLASSIC, "$", "{}", "syntax"},
    {CLASSIC, "\"\"", "{\"\":1}", "1"},
    {CLASSIC, "avg(@)", "[1e308,1e308]", "1e+308"},
    {CLASSIC, "@[:1]", "\"ab\"", "null"},
    {CLASSIC, "items(@)", "{}", "unknown-function"},
    {CLASSIC, "lower(@)", "\"a\"", "unknown-function"},
    {CLASSIC, "group_by(@, &a)", "[]", "unknown-function"},
    {CLASSIC, "length('\\\\')", "{}", "2"},
    {COMMUNITY, "length('\\\\')", "{}", "1"},
};

static const example chosen[] = {
    {COMMUNITY, "[*, keys(@), to_string(@)]", "{\"b\":1,\"a\":2}",
     "[[1,2],[\"b\",\"a\"],\"{\\\"b\\\":1,\\\"a\\\":2}\"]"},
    {COMMUNITY, "to_string(@)", "[1.0,0.30000000000000004,\"é\"]",
     "\"[1,0.30000000000000004,\\\"é\\\"]\""},
    {COMMUNITY, "[a, a == b, a > b, a + `2`]", "{\"a\":9007199254740993,\"b\":9007199254740992.0}",
     "[9007199254740993,false,true,9007199254740995]"},
    {COMMUNITY, "[@ + `1`, -@ - `2`, @ * `2`]", "9223372036854775807",
     "[9223372036854775808,-9223372036854775808,18446744073709552000]"},
    {COMMUNITY, "[abs(@), @ // `-1`, @ / `-1`, @ % `-1`]", "-9223372036854775808",
     "[9223372036854775808,9223372036854775808,9223372036854775808,0]"},
    {COMMUNITY, "[@[4294967296], @[:99999999999999999999], @[::-99999999999999999999]]", "[1,2]",
     "[null,[1,2],[2]]"},
    {COMMUNITY, "[a, {k: a, k: b}, let $v = a, $v = b in $v]", "{\"a\":1,\"b\":2,\"a\":3}",
     "[3,{\"k\":2},2]"},
    {COMMUNITY, "[abs(@), nope()]", "\"x\"", "invalid-type"},
    {COMMUNITY, "@ || nope() || abs() || abs('x')", "1", "1"},
    {COMMUNITY, "!a.b", "{\"a\":{\"b\":false}}", "null"},
    {COMMUNITY, "a[?x].b[?y]", "{\"a\":[{\"x\":1,\"b\":{\"y\":1}}]}", "[{\"y\":1}]"},
    {COMMUNITY, "[a[*].{k: x}.k, a[*].[x][0]]", "{\"a\":[{\"x\":1},{\"x\":2}]}", "[null,[1]]"},
    {COMMUNITY, "[*].[a]", "[null]", "[[null]]"},
    {CLASSIC, "[*].[a]", "[null]", "[]"},
    {CLASSIC, "[n.type(@), n | [@]]", "{}", "[\"null\",null]"},
    {COMMUNITY, "[`-7` // `2`, `-7` % `2`, `7` % `-2`, `-7.5` // `2`, -`7` // `2`]", "{}",
     "[-4,1,-1,-4,-4]"},
    {COMMUNITY, "map(&to_number(@), @)", "[\" 1\",\"0x10\",\"+.5\",\"\",\"1e999\"]",
     "[null,null,null,null,null]"},
    {COMMUNITY, "[max_by(@, &[0]), min_by(@, &[0])]", "[[1,\"a\"],[1,\"b\"]]",
     "[[1,\"a\"],[1,\"a\"]]"},
    {COMMUNITY, "[@[::0], [*]]", "1", "[null,null]"},
    {COMMUNITY, "merge()", "1", "invalid-arity"},
    {COMMUNITY, "[replace(@, '', '-'), replace(@, '', '-', `2`), replace('', '', '-')]", "\"a𝌆\"",
     "[\"-a-𝌆-\",\"-a-𝌆\",\"-\"]"},
    {COMMUNITY, "@", "\"\\ud800\"", "\"�\""},
    {COMMUNITY, "'a' + 'b'", "{}", "invalid-type"},
    {COMMUNITY, "sum(@)", "[1e308,1e308]", "not-a-number"},
    {CLASSIC, "sum(@)", "[1e308,1e308]", "invalid-value"},
    {CLASSIC, "`foo`", "{}", "syntax"},
    {COMMUNITY | JP_LEGACY_LITERALS, "`0\f`", "{}", "syntax"},
    {CLASSIC | JP_LEGACY_LITERALS, "[`foo`, ` a\\\"b`, `1`]", "{}", "[\"foo\",\"a\\\"b\",1]"},
};

static void expect_all(const example *examples, size_t count) {
    for (const example *e = examples; e < examples + count; e++)
        expect_outcome(e->edition, e->expression, e->given, e->outcome);
}

static void decided_points(void **state) {
    (void)state;
    expect_all(decided, COUNT_OF(decided));
}

static void open_points(void **state) {
    (void)state;
    expect_all(chosen, COUNT_OF(chosen));
}

// Long arrays take another path through the sort than the suite's short ones. Each element is
// [key, place], and the keys are made so that their order is that of `rank`.
static void long_sorts_are_ordered_and_stable(void **state) {
    (void)state;
    enum {
        LENGTH = 3000,
        RANKS = 7,
        KINDS = 4
    };
    static const char *const keys[KINDS][RANKS] = {
        {"-1e300", "-2.5", "-0.0", "1e-300", "2", "10", "1e300"},
        {"-9007199254740993", "-9007199254740992", "0", "9007199254740992", "9007199254740993",
         "9007199254740994", "1e19"},
        {"\"\"", "\"\\u0000\"", "\"a\"", "\"a\\u0000\"", "\"abcdefgh\"", "\"abcdefgh\\u0000\"",
         "\"\\u00e9\""},
        {"\"%s\"", "\"%sa\"", "\"%saa\"", "\"%sab\"", "\"%sb\"", "\"%s\\uffff\"",
         "\"%s\\ud834\\udf06\""},
    };
    char *prefix = repeated("0123456789", 7, "", "");
    for (size_t kind = 0; kind < KINDS; kind++) {
        jp_buffer given = {0}, expected = {0};
        for (int place = 0; place < LENGTH; place++) {
            jp_buffer_add_string(&given, place ? ",[" : "[[");
            jp_buffer_format(&given, keys[kind][place * 5 % RANKS], prefix);
            jp_buffer_format(&given, ",%d]%s", place, place == LENGTH - 1 ? "]" : "");
        }
        for (int rank = 0; rank < RANKS; rank++)
            for (int place = 0; place < LENGTH; place++)
                if (place * 5 % RANKS == rank)
                    jp_buffer_format(&expected, "%c%d", expected.length ? ',' : '[', place);
        jp_buffer_add_byte(&expected, ']');
        char *document = jp_buffer_release(&given), *places = jp_buffer_release(&expected);
        expect_outcome(COMMUNITY, "sort_by(@, &[0])[*][1]", document, places);
        free(document);
        free(places);
    }
    free(prefix);
}

static void large_objects_keep_every_key(void **state) {
    (void)state;
    jp_buffer given = {0};
    for (int i = 0; i < 100000; i++)
        jp_buffer_format(&given, "%c\"k%d\":%d", i ? ',' : '{', i, i);
    jp_buffer_add_string(&given, ",\"k7\":-7}");
    char *document = jp_buffer_release(&given);
    expect_outcome(COMMUNITY,
                   "[length(@), k7, k99999, k100000, from_items(reverse(items(@))) == @, "
                   "length(merge(@, @)), length(group_by(keys(@)[*].{k: @}, &k))]",
                   document, "[100000,-7,99999,null,true,100000,100000]");
    free(document);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decided_points),
        cmocka_unit_test(open_points),
        cmocka_unit_test(long_sorts_are_ordered_and_stable),
        cmocka_unit_test(large_objects_keep_every_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
