// Any bytes as an expression. What parses must print and parse again to the same tree, and what
// does not must give an error that lies inside the input.
#include "engine/src/conformance/explain.h"
#include "engine/src/syntax/lexer.h"
#include "engine/src/syntax/printer.h"
#include "fuzz/targets/scarcity.h"

static const jp_edition editions[] = {JP_COMMUNITY, JP_CLASSIC, JP_COMMUNITY | JP_LEGACY_LITERALS,
                                      JP_CLASSIC | JP_LEGACY_LITERALS};

typedef struct {
    jp_text text;
    jp_edition edition;
    jp_node *root; // NULL if it did not parse
    jmespath_error error;
} parse;

static parse parse_text(jp_arena *arena, jp_text text, jp_edition edition, jp_trace *trace) {
    parse outcome = {.text = text, .edition = edition};
    jp_program program;
    if (jp_compile(arena, text, edition, trace, &program, &outcome.error)) {
        outcome.root = program.root;
        return outcome;
    }
    target_require_sound_error(&outcome.error, text.length);
    REQUIRE(outcome.error.kind == JMESPATH_ERROR_SYNTAX ||
                outcome.error.kind == JMESPATH_ERROR_LIMIT,
            "the parser raised %s", jmespath_error_name(outcome.error.kind));
    return outcome;
}

static bool hit_limit(const parse *outcome) {
    return !outcome->root && outcome->error.kind == JMESPATH_ERROR_LIMIT;
}

static bool are_alike(const parse *a, const parse *b) {
    if (a->root && b->root)
        return jp_node_equal(a->root, b->root);
    return !a->root && !b->root && a->error.kind == b->error.kind &&
           a->error.position == b->error.position;
}

static void check_round_trip(jp_arena *arena, const parse *first, const jp_node *tree,
                             jmespath_parentheses parentheses) {
    jp_buffer printed = {0}, reprinted = {0};
    jp_print(&printed, tree, parentheses);
    parse second = parse_text(arena, jp_buffer_text(&printed), first->edition, NULL);
    // With all its parentheses, a long chain is nested as deep as it is long.
    if (parentheses == JMESPATH_FEWEST_PARENTHESES || !hit_limit(&second) ||
        first->text.length < TARGET_PROMISED_NESTING) {
        REQUIRE(are_alike(first, &second), "the printed text is another tree: %.*s from %.*s",
                SHOWN(second.text), SHOWN(first->text));
        jp_print(&reprinted, second.root, parentheses);
        REQUIRE(jp_text_equal(second.text, jp_buffer_text(&reprinted)),
                "printing does not settle: %.*s and then %.*s", SHOWN(second.text),
                SHOWN(jp_buffer_text(&reprinted)));
    }
    jp_buffer_free(&printed);
    jp_buffer_free(&reprinted);
}

static void check_nodes(const jp_node *node, size_t length, size_t depth) {
    REQUIRE(node->position <= length, "a node lies outside the input");
    REQUIRE(depth <= JP_MAX_EXPRESSION_DEPTH, "the parser accepted a tree past the limit");
    for (uint32_t i = 0; i < node->count; i++)
        check_nodes(node->children[i], length, depth + 1);
}

// Parentheses leave no mark in the tree, but the parser's stack pays for them.
static void check_parentheses(jp_arena *arena, const parse *first) {
    jmespath_error error;
    jp_lexer lexer = {
        .text = first->text, .edition = first->edition, .arena = arena, .error = &error};
    jp_token token;
    size_t depth = 0;
    do {
        jp_lexer_next(&lexer, &token);
        REQUIRE(token.kind != JP_TOKEN_ERROR, "the parser accepted what the lexer refuses");
        depth += token.kind == JP_TOKEN_OPEN_PAREN;
        depth -= token.kind == JP_TOKEN_CLOSE_PAREN;
        REQUIRE(depth <= JP_MAX_EXPRESSION_DEPTH, "the parser accepted parentheses past the limit");
    } while (token.kind != JP_TOKEN_END);
}

static void forget_spellings(jp_node *node) {
    node->spelling = (jp_text){0};
    for (uint32_t i = 0; i < node->count; i++)
        forget_spellings(node->children[i]);
}

// The round trip rests on jp_node_equal, so that must tell different trees apart. Literals are left
// out, since equal ones may be written differently.
static void check_equality(const jp_node *node) {
    if (node->count < 2 || node->kind < JP_NODE_TERNARY || node->kind >= JP_NODE_PATH)
        return;
    jp_buffer a = {0}, b = {0};
    jp_print(&a, node->children[0], JMESPATH_FEWEST_PARENTHESES);
    jp_print(&b, node->children[1], JMESPATH_FEWEST_PARENTHESES);
    jp_text first = jp_buffer_text(&a), second = jp_buffer_text(&b);
    bool is_equal = jp_node_equal(node->children[0], node->children[1]);
    REQUIRE(jp_text_equal(first, second) ? is_equal : !is_equal || memchr(a.bytes, '`', a.length),
            "trees compare otherwise than their texts: %.*s and %.*s", SHOWN(first), SHOWN(second));
    jp_buffer_free(&a);
    jp_buffer_free(&b);
}

static void check_tree(jp_arena *arena, const parse *first) {
    REQUIRE(jp_utf8_check(first->text) == JP_NOT_FOUND,
            "the parser accepted text that is not UTF-8");
    check_nodes(first->root, first->text.length, 0);
    if (first->text.length > JP_MAX_EXPRESSION_DEPTH)
        check_parentheses(arena, first);
    check_round_trip(arena, first, first->root, JMESPATH_FEWEST_PARENTHESES);

    jp_node *copy = jp_node_copy(arena, first->root);
    REQUIRE(copy && jp_node_equal(copy, first->root), "a copy differs from its tree");
    forget_spellings(copy);
    check_equality(copy);
    check_round_trip(arena, first, copy, JMESPATH_ALL_PARENTHESES);

    jp_buffer outline = {.limit = TARGET_BUDGET.memory / 16};
    jp_print_outline(&outline, first->root);
    if (!outline.failed)
        target_require_printable(jp_buffer_text(&outline), "an outline");
    jp_buffer_free(&outline);
}

static void check_description(const parse *first) {
    char *description =
        jmespath_error_describe(&first->error, first->text.bytes, first->text.length);
    REQUIRE(description && strchr(description, '^'), "an error's description has no caret");
    target_require_printable(jp_text_of(description), "an error's description");
    free(description);
}

// Community adds to classic's grammar, and legacy literals add to both.
static void check_wider_grammar(jp_arena *arena, const parse *first) {
    if (jp_edition_base(first->edition) == JP_IN_CLASSIC) {
        parse wider = parse_text(arena, first->text, first->edition | JP_COMMUNITY, NULL);
        REQUIRE(wider.root, "only classic parses %.*s", SHOWN(first->text));
    }
    if (!(first->edition & JP_LEGACY_LITERALS)) {
        parse wider = parse_text(arena, first->text, first->edition | JP_LEGACY_LITERALS, NULL);
        REQUIRE(are_alike(first, &wider), "legacy literals change %.*s", SHOWN(first->text));
    }
}

static bool parse_within(const void *context, size_t limit) {
    const parse *first = context;
    jp_arena arena = {.limit = limit};
    parse again = parse_text(&arena, first->text, first->edition, NULL);
    bool is_same = are_alike(first, &again);
    REQUIRE(is_same || (hit_limit(&again) && (limit > 0 || scarcity_has_struck())),
            "a lack of memory changed the parse of %.*s", SHOWN(first->text));
    jp_node *copy = jp_node_copy(&arena, again.root);
    REQUIRE(!copy || jp_node_equal(copy, again.root), "a lack of memory changed a copy");
    jp_arena_free(&arena);
    return is_same && (copy || !again.root);
}

static void parse_without_limit(const void *context) {
    parse_within(context, 0);
}

static void check_with(jp_text input, jp_edition edition, fuzz_random *random) {
    jp_arena arena = {0};
    jp_trace trace = {0};
    parse first = parse_text(&arena, input, edition, NULL);
    parse traced = parse_text(&arena, input, edition, &trace);
    REQUIRE(are_alike(&first, &traced), "tracing changed the parse of %.*s", SHOWN(input));
    if (first.root) {
        check_tree(&arena, &first);
        check_wider_grammar(&arena, &first);
    } else {
        check_description(&first);
    }
    if (target_is_thorough || fuzz_chance(random, 20)) {
        scarcity_sweep_limit(random, JP_ARENA_ALIGNMENT, parse_within, &first);
        scarcity_fail_allocations(random, parse_without_limit, &first);
    }
    jp_arena_free(&arena);
}

static void check(jp_text input) {
    fuzz_random random = target_random(input);
    unsigned sampled = fuzz_chance(&random, 50) ? 0 : fuzz_below(&random, FUZZ_COUNT(editions));
    for (size_t i = 0; i < FUZZ_COUNT(editions); i++)
        if (target_is_thorough || i == sampled)
            check_with(input, editions[i], &random);
}

static void to_case(jp_text input, jp_buffer *expression, jp_buffer *given) {
    jp_buffer_add(expression, input);
    jp_buffer_add_string(given,
                         "{\"a\":[{\"a\":1,\"b\":[2]},\"x\",null],\"b\":{\"a\":0},\"c\":\"\"}");
}

const fuzz_target target = {check, MUTATE_EXPRESSION, to_case};
