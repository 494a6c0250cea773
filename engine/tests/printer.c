#include "engine/src/syntax/printer.h"
#include "engine/src/conformance/explain.h"
#include "engine/tests/support.h"

static const struct {
    const char *text;
    const char *fewest;
    const char *all;
} examples[] = {
    {"a?b:c|d", "a ? b : c | d", "(a ? b : c) | d"},
    {"a?b:(c|d)", "a ? b : (c | d)", "a ? b : (c | d)"},
    {"a|(b?c:d)", "a | b ? c : d", "a | (b ? c : d)"},
    {"a?(b|c):(d?e:f)", "a ? b | c : d ? e : f", "a ? (b | c) : (d ? e : f)"},
    {"(a?b:c)?d:e", "(a ? b : c) ? d : e", "(a ? b : c) ? d : e"},
    {"((a||b)||(c&&d))", "a || b || c && d", "(a || b) || (c && d)"},
    {"(a||b)&&(c&&d)", "(a || b) && (c && d)", "(a || b) && (c && d)"},
    {"a−(b-c)×-(d.e)<f", "a − (b - c) × -d.e < f", "(a − ((b - c) × (-(d.e)))) < f"},
    {"(-a).b", "(-a).b", "(-a).b"},
    {"(!a).b", "!a.b", "(!a).b"},
    {"!(a.b)", "!(a.b)", "!(a.b)"},
    {"!(a[0])", "!a[0]", "!(a[0])"},
    {"(!!a)[0]", "(!!a)[0]", "(!(!a))[0]"},
    {"(!a[*]).b", "(!a[*]).b", "(!(a[*])).b"},
    {"(a.b).c[*].d", "a.b.c[*].d", "a.b.c[*].d"},
    {"(a[*].b)[0]", "(a[*].b)[0]", "(a[*].b)[0]"},
    {"[(*)].[*]", "[(*)].[*]", "[(*)].[*]"},
    {"(let $a=b in $a)|(let $c=(d|e) in $c)", "(let $a = b in $a) | let $c = d | e in $c",
     "(let $a = b in $a) | (let $c = (d | e) in $c)"},
    {"f(&(a|b),{\"k k\":`1.0`,l:'x\\''}[?@][1::-1][])",
     "f(&a | b, {\"k k\": `1.0`, l: 'x\\''}[?@][1::-1][])",
     "f(&(a | b), {\"k k\": `1.0`, l: 'x\\''}[?@][1::-1][])"},
};

static const jp_node *tree_of(jp_arena *arena, const char *text) {
    jp_program program;
    assert_true(jp_compile(arena, jp_text_of(text), COMMUNITY, NULL, &program, NULL));
    return program.root;
}

static void expect_text(jp_buffer *out, const char *expected) {
    char *text = jp_buffer_release(out);
    assert_string_equal(text, expected);
    free(text);
}

static void parentheses_are_fewest_or_all(void **state) {
    (void)state;
    jp_arena arena = {0};
    jp_buffer out = {0};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        const jp_node *tree = tree_of(&arena, examples[i].text);
        jp_print(&out, tree, JMESPATH_FEWEST_PARENTHESES);
        expect_text(&out, examples[i].fewest);
        jp_print(&out, tree, JMESPATH_ALL_PARENTHESES);
        expect_text(&out, examples[i].all);
        assert_true(jp_node_equal(tree, tree_of(&arena, examples[i].fewest)));
        assert_true(jp_node_equal(jp_node_copy(&arena, tree), tree_of(&arena, examples[i].all)));
        assert_false(
            jp_node_equal(tree, tree_of(&arena, examples[(i + 1) % COUNT_OF(examples)].text)));
    }
    jp_arena_free(&arena);
}

static void the_outline_shows_what_a_projection_covers(void **state) {
    (void)state;
    jp_arena arena = {0};
    jp_buffer out = {0};
    jp_print_outline(&out, tree_of(&arena, "a[*].b[] ? 'x\033' : c < d"));
    expect_text(&out, "ternary\n"
                      "  if: path\n"
                      "    field a\n"
                      "    wildcard [*]\n"
                      "      each: field b\n"
                      "    flatten []\n"
                      "  then: literal 'x\\u001b'\n"
                      "  else: comparison <\n"
                      "    field c\n"
                      "    field d\n");
    jp_arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parentheses_are_fewest_or_all),
        cmocka_unit_test(the_outline_shows_what_a_projection_covers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
