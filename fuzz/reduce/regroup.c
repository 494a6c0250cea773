#include "fuzz/reduce/regroup.h"

#include "engine/src/syntax/lexer.h"
#include "engine/src/syntax/printer.h"
#include "fuzz/reduce/profile.h"

#define MOST_GROUPS (FUZZ_REGROUP_TOKENS * FUZZ_REGROUP_TOKENS / 2)
// An answer that more groupings give, such as null, says little about any of them.
#define MOST_EXPLANATIONS 3

// The bytes that a pair of parentheses goes around.
typedef struct {
    size_t start, end;
} group;

typedef struct {
    fuzz_case test;
    jp_edition edition;
    jp_claim answer;
    jp_arena arena;
    const jp_node *right;
    const jp_node *explanations[MOST_EXPLANATIONS + 1];
    size_t explanation_count;
} inquiry;

static const jp_node *tree_of(inquiry *asked, jp_text text) {
    jp_program program;
    jmespath_error unused;
    return text.bytes && jp_compile(&asked->arena, text, asked->edition, NULL, &program, &unused)
               ? program.root
               : NULL;
}

static jp_text with_groups(inquiry *asked, const group *groups, size_t count) {
    jp_text text = asked->test.expression;
    char *bytes = jp_arena_allocate(&asked->arena, text.length + 2 * count);
    size_t length = 0;
    for (size_t at = 0; bytes && at <= text.length; at++) {
        for (size_t i = 0; i < count; i++)
            if (groups[i].end == at)
                bytes[length++] = ')';
        for (size_t i = 0; i < count; i++)
            if (groups[i].start == at)
                bytes[length++] = '(';
        if (at < text.length)
            bytes[length++] = text.bytes[at];
    }
    return (jp_text){bytes, length};
}

static bool is_new(const inquiry *asked, const jp_node *tree) {
    for (size_t i = 0; i < asked->explanation_count; i++)
        if (jp_node_equal(tree, asked->explanations[i]))
            return false;
    return !jp_node_equal(tree, asked->right);
}

static jp_permission permission_for(const inquiry *asked, jp_text expression) {
    jp_question question =
        fuzz_question((fuzz_case){expression, asked->test.given}, asked->edition);
    return jp_permits(&question, asked->answer, NULL);
}

// Returns whether the text parses with these groups.
static bool try_groups(inquiry *asked, const group *groups, size_t count) {
    jp_arena mark = asked->arena;
    jp_text text = with_groups(asked, groups, count);
    const jp_node *tree = tree_of(asked, text);
    if (tree && asked->explanation_count <= MOST_EXPLANATIONS && is_new(asked, tree) &&
        permission_for(asked, text) <= JP_PERMITTED)
        asked->explanations[asked->explanation_count++] = tree;
    else
        jp_arena_rewind(&asked->arena, &mark);
    return tree != NULL;
}

// 0 if there are too many.
static size_t read_tokens(inquiry *asked, jp_token *tokens) {
    jmespath_error unused;
    jp_lexer lexer = {.text = asked->test.expression,
                      .edition = asked->edition,
                      .arena = &asked->arena,
                      .error = &unused};
    for (size_t count = 0; count <= FUZZ_REGROUP_TOKENS; count++) {
        jp_lexer_next(&lexer, &tokens[count]);
        if (tokens[count].kind == JP_TOKEN_END || tokens[count].kind == JP_TOKEN_ERROR)
            return count;
    }
    return 0;
}

// After any other name a parenthesis would make a call.
static bool may_open_after(const jp_token *token) {
    return token->kind != JP_TOKEN_NAME ||
           jp_text_equal(jp_string_text(token->value), JP_TEXT("in"));
}

static void find_explanations(inquiry *asked) {
    jp_token tokens[FUZZ_REGROUP_TOKENS + 1];
    size_t token_count = read_tokens(asked, tokens);
    group groups[MOST_GROUPS + FUZZ_REGROUP_TOKENS];
    size_t count = 0;
    for (size_t first = 0; first < token_count; first++) {
        // `[(*)]` would be a list.
        bool is_star = first > 0 && tokens[first - 1].kind == JP_TOKEN_OPEN_BRACKET &&
                       tokens[first + 1].kind == JP_TOKEN_CLOSE_BRACKET;
        if (is_star || (first > 0 && !may_open_after(&tokens[first - 1])))
            continue;
        for (size_t last = first; last < token_count; last++) {
            groups[count] = (group){tokens[first].start, tokens[last].end};
            count += try_groups(asked, &groups[count], 1);
        }
    }
    if (asked->explanation_count > 0)
        return;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            try_groups(asked, (group[]){groups[i], groups[j]}, 2);
}

bool fuzz_add_regrouping(jp_buffer *out, fuzz_case test, jp_edition edition, jp_claim answer) {
    if (test.expression.length + test.given.length > FUZZ_REGROUP_BYTES)
        return false;
    inquiry asked = {.test = test, .edition = edition, .answer = answer};
    asked.right = tree_of(&asked, test.expression);
    if (asked.right && permission_for(&asked, test.expression) == JP_FORBIDDEN)
        find_explanations(&asked);
    bool is_explained = asked.explanation_count > 0 && asked.explanation_count <= MOST_EXPLANATIONS;
    for (size_t i = 0; is_explained && i < asked.explanation_count; i++) {
        jp_buffer_add_string(out, i == 0 ? "grouped as " : " or as ");
        jp_print(out, asked.explanations[i], JMESPATH_ALL_PARENTHESES);
    }
    if (is_explained) {
        jp_buffer_add_string(out, ", and not as ");
        jp_print(out, asked.right, JMESPATH_ALL_PARENTHESES);
    }
    jp_arena_free(&asked.arena);
    return is_explained;
}
