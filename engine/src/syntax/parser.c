// A Pratt parser. Each token has one row in the table at the end, which says what it starts, what
// it continues and how tightly it binds. Every function returns NULL once there is an error.
#include "engine/src/syntax/parser.h"

#include "engine/src/base/budget.h"
#include "engine/src/catalogue/choices.h"
#include "engine/src/syntax/observe_text.h"
#include "engine/src/syntax/signature.h"

typedef struct {
    jp_lexer lexer;
    jp_function_finder *find_function;
    jp_token token; // the next one
    unsigned depth;
    const jp_node *grouped; // what the last closing parenthesis closed, until it is built upon
} parser;

typedef struct {
    jp_node *(*start)(parser *p);
    jp_node *(*extend)(parser *p, jp_node *left);
    jp_precedence precedence;
} token_row;

static const token_row table[JP_TOKEN_COUNT];

static void advance(parser *p) {
    jp_lexer_next(&p->lexer, &p->token);
}

static bool accept(parser *p, jp_token_kind kind) {
    if (p->token.kind != kind)
        return false;
    advance(p);
    return true;
}

static jp_node *fail(parser *p, jp_rule rule, const char *expected) {
    if (p->token.kind == JP_TOKEN_ERROR || p->lexer.error->kind != JMESPATH_OK)
        return NULL; // the lexer has said why
    jp_note(p->lexer.trace, rule);
    jp_error_set(p->lexer.error, JMESPATH_ERROR_SYNTAX, p->token.start, "expected %s%s", expected,
                 p->token.kind == JP_TOKEN_END ? ", but the expression ends" : "");
    return NULL;
}

// Passes `node` through if the next token is the one that it needs.
static jp_node *expect(parser *p, jp_node *node, jp_token_kind kind, jp_rule rule,
                       const char *expected) {
    return !node || accept(p, kind) ? node : fail(p, rule, expected);
}

// A node that starts at the next token, which it takes.
static jp_node *take_node(parser *p, jp_node_kind kind) {
    jp_node *node = jp_node_new(p->lexer.arena, kind);
    if (!node)
        return NULL;
    node->position = p->token.start;
    jp_token_kind token = p->token.kind;
    if (token == JP_TOKEN_NAME || token == JP_TOKEN_QUOTED_NAME || token == JP_TOKEN_VARIABLE)
        node->name = jp_key_of(jp_string_text(p->token.value));
    if (token == JP_TOKEN_QUOTED_NAME || token == JP_TOKEN_LITERAL || token == JP_TOKEN_SIGN)
        node->spelling = jp_text_part(p->lexer.text, p->token.start, p->token.end);
    if (token == JP_TOKEN_LITERAL)
        node->as.literal = p->token.value;
    advance(p);
    return node;
}

static jp_node *add(parser *p, jp_node *node, jp_node *child) {
    return jp_node_add(p->lexer.arena, node, child);
}

static jp_precedence next_precedence(const parser *p) {
    if (p->token.kind == JP_TOKEN_STAR && !jp_edition_has(p->lexer.edition, JP_FEATURE_ARITHMETIC))
        return JP_BINDS_NOTHING;
    return table[p->token.kind].precedence;
}

// Builds on `left` with all that binds more tightly than `bound`.
static jp_node *extend(parser *p, jp_node *left, jp_precedence bound) {
    while (left && next_precedence(p) > bound)
        left = table[p->token.kind].extend(p, left);
    return left;
}

static jp_node *parse_expression(parser *p, jp_precedence bound) {
    if (p->depth == JP_MAX_EXPRESSION_DEPTH) {
        jp_error_set(p->lexer.error, JMESPATH_ERROR_LIMIT, p->token.start, JP_EXPRESSION_TOO_DEEP);
        return NULL;
    }
    if (!table[p->token.kind].start) {
        if (p->token.kind == JP_TOKEN_NUMBER)
            return fail(p, JP_RULE_SYNTAX_BARE_NUMBER,
                        "an expression; a number needs backticks, as in `1`");
        if (p->token.kind == JP_TOKEN_AMPERSAND)
            return fail(p, JP_RULE_SYNTAX_REFERENCE_ONLY_ARGUMENT,
                        "an expression; '&' starts only a function's argument");
        return fail(p, JP_RULE_SYNTAX_OPERAND_REQUIRED, "an expression");
    }
    p->depth++;
    jp_node *node = extend(p, table[p->token.kind].start(p), bound);
    p->depth--;
    return node;
}

// Adds a whole expression to `node`.
static jp_node *add_expression(parser *p, jp_node *node) {
    return node ? add(p, node, parse_expression(p, JP_BINDS_NOTHING)) : NULL;
}

// Reports which rule of precedence made `operand` an operand of that kind of node.
static void note_operand(parser *p, jp_node_kind outer, const jp_node *operand) {
    if (JP_RARELY(p->lexer.trace) && operand)
        jp_observe_operand(p->lexer.trace, outer, operand, operand == p->grouped);
}

// After an item of a list: whether a comma announces another. If not, takes the closer.
static bool has_more(parser *p, jp_node **list, jp_token_kind closer, const char *expected) {
    if (!*list || accept(p, closer))
        return false;
    if (accept(p, JP_TOKEN_COMMA)) {
        if (p->token.kind != closer && p->token.kind != JP_TOKEN_COMMA)
            return true;
        *list = fail(p, JP_RULE_SYNTAX_COMMAS, "another item after the comma");
        return false;
    }
    *list =
        fail(p, table[p->token.kind].start ? JP_RULE_SYNTAX_COMMAS : JP_RULE_SYNTAX_BRACKETS_CLOSE,
             expected);
    return false;
}

// function-expression = unquoted-string "(" [ function-arg *( "," function-arg ) ] ")"
// function-arg        = expression / "&" expression
static jp_node *parse_call(parser *p, jp_node *call) {
    if (call->spelling.length)
        return fail(p, JP_RULE_SYNTAX_FUNCTION_NAME,
                    "no '(' here, as a function's name has no quotes");
    call->kind = JP_NODE_CALL;
    call->as.function = p->find_function(jp_key_text(call->name), p->lexer.edition);
    advance(p);
    jp_node *node = call;
    uint32_t begun = 0;
    if (!accept(p, JP_TOKEN_CLOSE_PAREN)) {
        do {
            begun++;
            node = p->token.kind == JP_TOKEN_AMPERSAND
                       ? add(p, node, add_expression(p, take_node(p, JP_NODE_REFERENCE)))
                       : add_expression(p, node);

        } while (has_more(p, &node, JP_TOKEN_CLOSE_PAREN, "',' or ')'"));
    }
    if (JP_RARELY(p->lexer.trace))
        jp_observe_call_text(p->lexer.trace, call, begun, node != NULL);
    return node;
}

// identifier / function-expression
static jp_node *parse_field_or_call(parser *p) {
    jp_node *field = take_node(p, JP_NODE_FIELD);
    return field && p->token.kind == JP_TOKEN_OPEN_PAREN ? parse_call(p, field) : field;
}

static bool is_word(jp_text text, const char *word) {
    return jp_text_equal(text, jp_text_of(word));
}

// let-expression = "let" variable-ref "=" expression *( "," variable-ref "=" expression )
//                  "in" expression
static jp_node *parse_let(parser *p, jp_node *let) {
    *let = (jp_node){.kind = JP_NODE_LET, .position = let->position};
    do {
        if (p->token.kind != JP_TOKEN_VARIABLE)
            return fail(p, JP_RULE_LET_SYNTAX, "a variable");
        jp_node *entry =
            expect(p, take_node(p, JP_NODE_ENTRY), JP_TOKEN_ASSIGN, JP_RULE_LET_SYNTAX, "'='");
        if (!add(p, let, add_expression(p, entry)))
            return NULL;
    } while (accept(p, JP_TOKEN_COMMA));
    if (p->token.kind != JP_TOKEN_NAME || !is_word(jp_string_text(p->token.value), "in"))
        return fail(p, JP_RULE_LET_SYNTAX, "',' or 'in'");
    advance(p);
    return add_expression(p, let);
}

// `let` is a keyword only before a variable.
static jp_node *start_name(parser *p) {
    jp_node *node = parse_field_or_call(p);
    bool is_let = node && p->token.kind == JP_TOKEN_VARIABLE && node->kind == JP_NODE_FIELD &&
                  is_word(jp_key_text(node->name), "let");
    return is_let ? parse_let(p, node) : node;
}

// The rest of: multi-select-list = "[" expression *( "," expression ) "]"
static jp_node *parse_list(parser *p, jp_node *list) {
    do
        list = add_expression(p, list);
    while (has_more(p, &list, JP_TOKEN_CLOSE_BRACKET, "',' or ']'"));
    return list;
}

// multi-select-hash = "{" identifier ":" expression *( "," identifier ":" expression ) "}"
static jp_node *parse_hash(parser *p) {
    const jp_rule rule = JP_RULE_MULTISELECT_HASH_SYNTAX;
    jp_node *hash = take_node(p, JP_NODE_HASH);
    do {
        if (hash && p->token.kind != JP_TOKEN_NAME && p->token.kind != JP_TOKEN_QUOTED_NAME)
            return fail(p, rule, "an identifier as a key");
        jp_node *entry = hash ? take_node(p, JP_NODE_ENTRY) : NULL;
        hash = add(p, hash, add_expression(p, expect(p, entry, JP_TOKEN_COLON, rule, "':'")));
    } while (has_more(p, &hash, JP_TOKEN_CLOSE_BRACE, "',' or '}'"));
    return hash;
}

static bool accept_number(parser *p, int64_t *number) {
    if (p->token.kind != JP_TOKEN_NUMBER)
        return false;
    *number = p->token.value.as.integer;
    if (JP_RARELY(p->lexer.trace))
        jp_observe_index(p->lexer.trace, *number);
    advance(p);
    return true;
}

// The rest of: "[" ( number / "*" / [number] ":" [number] [ ":" [number] ] ) "]"
static jp_node *parse_index(parser *p, jp_node *node) {
    jp_slice slice = {0};
    if (!node)
        return NULL;
    slice.has_start = accept_number(p, &slice.start);
    if (accept(p, JP_TOKEN_COLON)) {
        slice.has_stop = accept_number(p, &slice.stop);
        slice.has_step = accept(p, JP_TOKEN_COLON) && accept_number(p, &slice.step);
        // The official suite has a fourth part refused first.
        if (p->lexer.trace && slice.has_step && slice.step == 0 && p->token.kind != JP_TOKEN_COLON)
            p->lexer.trace->early_errors |= JP_ERROR_BIT(JMESPATH_ERROR_INVALID_VALUE);
        jp_slice *kept = jp_arena_allocate(p->lexer.arena, sizeof slice);
        if (!kept)
            return NULL;
        *kept = slice;
        node->kind = JP_NODE_SLICE;
        node->as.slice = kept;
    } else if (slice.has_start) {
        node->kind = JP_NODE_INDEX;
        node->as.index = slice.start;
    } else if (accept(p, JP_TOKEN_STAR)) {
        node->kind = JP_NODE_WILDCARD;
    } else {
        return fail(p, JP_RULE_SYNTAX_BRACKET_CONTENT,
                    "a number, ':' or '*'; a multi-select here needs a dot before it");
    }
    return expect(p, node, JP_TOKEN_CLOSE_BRACKET, JP_RULE_SYNTAX_BRACKET_CONTENT, "']'");
}

// "." ( identifier / function-expression / multi-select-list / multi-select-hash / "*" )
static jp_node *parse_after_dot(parser *p) {
    switch (p->token.kind) {
    case JP_TOKEN_NAME:
    case JP_TOKEN_QUOTED_NAME:
        return parse_field_or_call(p);
    case JP_TOKEN_OPEN_BRACKET:
        return parse_list(p, take_node(p, JP_NODE_LIST));
    case JP_TOKEN_OPEN_BRACE:
        return parse_hash(p);
    case JP_TOKEN_STAR:
        return take_node(p, JP_NODE_VALUES);
    default:
        return fail(p, JP_RULE_SYNTAX_AFTER_DOT,
                    "an identifier, a multi-select or '*' after the dot");
    }
}

// A dot and what follows it, "[]", "[?" expression "]", or an index, slice or wildcard.
static jp_node *parse_step(parser *p) {
    if (accept(p, JP_TOKEN_DOT))
        return parse_after_dot(p);
    if (p->token.kind == JP_TOKEN_FLATTEN)
        return take_node(p, JP_NODE_FLATTEN);
    if (p->token.kind == JP_TOKEN_FILTER)
        return expect(p, add_expression(p, take_node(p, JP_NODE_FILTER)), JP_TOKEN_CLOSE_BRACKET,
                      JP_RULE_SYNTAX_BRACKETS_CLOSE, "']' to close the filter");
    return parse_index(p, take_node(p, JP_NODE_INDEX));
}

static jp_node *extend_path(parser *p, jp_node *left) {
    bool is_grouped = left == p->grouped;
    p->grouped = NULL;
    jp_node *step = parse_step(p);
    return is_grouped ? jp_node_step_after(p->lexer.arena, left, step)
                      : jp_node_step(p->lexer.arena, left, step);
}

// A step with nothing before it applies to the current value.
static jp_node *start_path(parser *p, jp_node *step) {
    if (!step || !jp_node_is_projection(step))
        return step;
    jp_node *path = add(p, jp_node_new(p->lexer.arena, JP_NODE_PATH), step);
    if (path)
        path->position = step->position;
    return path;
}

static jp_node *start_step(parser *p) {
    return start_path(p, parse_step(p));
}

static jp_node *start_star(parser *p) {
    return start_path(p, take_node(p, JP_NODE_VALUES));
}

// `[*]` is a wildcard, but `[*.a]` and `[*, a]` are lists.
static bool star_stands_alone(const parser *p) {
    size_t next = p->lexer.offset;
    while (next < p->lexer.text.length && jp_is_space(p->lexer.text.bytes[next]))
        next++;
    return next < p->lexer.text.length && p->lexer.text.bytes[next] == ']';
}

static jp_node *start_bracket(parser *p) {
    jp_node *node = take_node(p, JP_NODE_LIST);
    bool is_index = p->token.kind == JP_TOKEN_NUMBER || p->token.kind == JP_TOKEN_COLON ||
                    (p->token.kind == JP_TOKEN_STAR && star_stands_alone(p));
    return is_index ? start_path(p, parse_index(p, node)) : parse_list(p, node);
}

// literal / raw-string / variable-ref / "@" / "$"
static jp_node *start_leaf(parser *p) {
    jp_token_kind token = p->token.kind;
    return take_node(p, token == JP_TOKEN_LITERAL    ? JP_NODE_LITERAL
                        : token == JP_TOKEN_VARIABLE ? JP_NODE_VARIABLE
                        : token == JP_TOKEN_ROOT     ? JP_NODE_ROOT
                                                     : JP_NODE_CURRENT);
}

// paren-expression = "(" expression ")"
static jp_node *start_group(parser *p) {
    jp_note(p->lexer.trace, JP_RULE_SYNTAX_PARENTHESES);
    advance(p);
    jp_node *node = expect(p, parse_expression(p, JP_BINDS_NOTHING), JP_TOKEN_CLOSE_PAREN,
                           JP_RULE_SYNTAX_BRACKETS_CLOSE, "')'");
    p->grouped = node;
    return node;
}

// Whether the operand of `!` takes the next step. A bracket binds more tightly than `!`, and a
// projection brings with it the steps that it covers. Where it may have ended is an open point.
static bool not_takes_step(parser *p, bool projects, bool may_have_ended) {
    jp_token_kind next = p->token.kind;
    if (!projects || next == JP_TOKEN_FLATTEN || next_precedence(p) != JP_BINDS_STEP)
        return next == JP_TOKEN_OPEN_BRACKET;
    return !(may_have_ended || next == JP_TOKEN_FILTER) ||
           !jp_decide(p->lexer.trace, JP_RULE_OPEN_NOT_OPERAND, p->token.start + 1, 2);
}

// not-expression = "!" expression
static jp_node *start_not(parser *p) {
    static const jp_precedence reaches[] = {JP_BINDS_STEP, JP_BINDS_PRODUCT, JP_BINDS_COMPARISON,
                                            JP_BINDS_AND};
    jp_node *node = take_node(p, JP_NODE_NOT);
    jp_node *operand = node ? parse_expression(p, JP_BINDS_STEP) : NULL;
    bool projects = operand && operand != p->grouped && jp_node_projects(operand);
    p->depth++;
    for (bool past_multiselect = false; operand && not_takes_step(p, projects, past_multiselect);) {
        operand = extend_path(p, operand);
        past_multiselect |= operand && jp_node_is_multiselect(jp_node_last(operand));
        projects = operand && (projects || jp_node_is_projection(jp_node_last(operand)));
    }
    if (operand && next_precedence(p) > JP_BINDS_AND)
        operand =
            extend(p, operand, reaches[jp_decide(p->lexer.trace, JP_RULE_OPEN_NOT_OPERAND, 0, 4)]);
    p->depth--;
    note_operand(p, JP_NODE_NOT, operand);
    return add(p, node, operand);
}

// ( "+" / "-" ) expression
static jp_node *start_sign(parser *p) {
    jp_node *node = take_node(p, p->token.op == JP_OP_ADD ? JP_NODE_PLUS : JP_NODE_NEGATE);
    jp_node *operand = node ? parse_expression(p, JP_BINDS_PRODUCT) : NULL;
    p->depth++;
    if (next_precedence(p) == JP_BINDS_PRODUCT &&
        jp_decide(p->lexer.trace, JP_RULE_OPEN_SIGN_OPERAND, 0, 2))
        operand = extend(p, operand, JP_BINDS_SUM);
    p->depth--;
    note_operand(p, JP_NODE_NEGATE, operand);
    return add(p, node, operand);
}

// expression operator expression, grouped to the left
static jp_node *extend_chain(parser *p, jp_node *left) {
    jp_operator op = p->token.op;
    jp_precedence precedence = next_precedence(p);
    note_operand(p, jp_operator_chain(op), left);
    p->grouped = NULL;
    advance(p);
    jp_node *right = parse_expression(p, precedence);
    if (right && precedence == JP_BINDS_COMPARISON && p->token.kind == JP_TOKEN_COMPARATOR &&
        jp_decide(p->lexer.trace, JP_RULE_OPEN_COMPARISON_CHAIN, p->token.start, 2)) {
        p->depth++;
        right = extend_chain(p, right);
        p->depth--;
    }
    note_operand(p, jp_operator_chain(op), right);
    return jp_node_binary(p->lexer.arena, left, op, right);
}

// ternary-expression = expression "?" expression ":" expression
// An else-branch that a "?" follows is the next condition, which groups the chain to the right.
static jp_node *extend_ternary(parser *p, jp_node *last) {
    jp_node *chain = jp_node_new(p->lexer.arena, JP_NODE_TERNARY);
    if (chain)
        chain->position = last->position;
    note_operand(p, JP_NODE_TERNARY, last);
    while (chain && last && accept(p, JP_TOKEN_QUESTION)) {
        jp_note_if(p->lexer.trace, chain->count > 0, JP_RULE_TERNARY_RIGHT_ASSOCIATIVE);
        chain = add_expression(p, add(p, chain, last));
        if (chain && jp_node_last(chain) != p->grouped &&
            jp_node_precedence(jp_node_last(chain)) <= JP_BINDS_TERNARY)
            jp_note(p->lexer.trace, JP_RULE_TERNARY_MIDDLE_IS_ANY_EXPRESSION);
        chain = expect(p, chain, JP_TOKEN_COLON, JP_RULE_TERNARY_SYNTAX, "':' and an else-branch");
        last = chain ? parse_expression(p, JP_BINDS_TERNARY) : NULL;
        note_operand(p, JP_NODE_TERNARY, last);
    }
    if (!last || last->kind != JP_NODE_TERNARY)
        return add(p, chain, last);
    for (uint32_t i = 0; i < last->count; i++) // its parentheses changed nothing
        chain = add(p, chain, last->children[i]);
    return chain;
}

// clang-format off
static const token_row table[JP_TOKEN_COUNT] = {
    [JP_TOKEN_NAME]         = {start_name,          NULL,           JP_BINDS_NOTHING},
    [JP_TOKEN_QUOTED_NAME]  = {parse_field_or_call, NULL,           JP_BINDS_NOTHING},
    [JP_TOKEN_LITERAL]      = {start_leaf,          NULL,           JP_BINDS_NOTHING},
    [JP_TOKEN_VARIABLE]     = {start_leaf,          NULL,           JP_BINDS_NOTHING},
    [JP_TOKEN_CURRENT]      = {start_leaf,          NULL,           JP_BINDS_NOTHING},
    [JP_TOKEN_ROOT]         = {start_leaf,          NULL,           JP_BINDS_NOTHING},
    [JP_TOKEN_OPEN_PAREN]   = {start_group,         NULL,           JP_BINDS_NOTHING},
    [JP_TOKEN_OPEN_BRACE]   = {parse_hash,          NULL,           JP_BINDS_NOTHING},
    [JP_TOKEN_NOT]          = {start_not,           NULL,           JP_BINDS_NOTHING},
    [JP_TOKEN_PIPE]         = {NULL,                extend_chain,   JP_BINDS_PIPE},
    [JP_TOKEN_QUESTION]     = {NULL,                extend_ternary, JP_BINDS_TERNARY},
    [JP_TOKEN_OR]           = {NULL,                extend_chain,   JP_BINDS_OR},
    [JP_TOKEN_AND]          = {NULL,                extend_chain,   JP_BINDS_AND},
    [JP_TOKEN_COMPARATOR]   = {NULL,                extend_chain,   JP_BINDS_COMPARISON},
    [JP_TOKEN_SIGN]         = {start_sign,          extend_chain,   JP_BINDS_SUM},
    [JP_TOKEN_STAR]         = {start_star,          extend_chain,   JP_BINDS_PRODUCT},
    [JP_TOKEN_FACTOR]       = {NULL,                extend_chain,   JP_BINDS_PRODUCT},
    [JP_TOKEN_DOT]          = {NULL,                extend_path,    JP_BINDS_STEP},
    [JP_TOKEN_OPEN_BRACKET] = {start_bracket,       extend_path,    JP_BINDS_STEP},
    [JP_TOKEN_FLATTEN]      = {start_step,          extend_path,    JP_BINDS_STEP},
    [JP_TOKEN_FILTER]       = {start_step,          extend_path,    JP_BINDS_STEP},
};
// clang-format on

jp_node *jp_parse(const jp_lexer *lexer, jp_function_finder *find_function) {
    parser p = {.lexer = *lexer, .find_function = find_function};
    lexer->error->kind = JMESPATH_OK;
    advance(&p);
    jp_node *root = parse_expression(&p, JP_BINDS_NOTHING);
    if (root && p.token.kind != JP_TOKEN_END)
        return fail(&p, JP_RULE_SYNTAX_WHOLE_INPUT, "an operator or the end of the expression");
    if (!root && lexer->error->kind == JMESPATH_OK)
        jp_error_no_memory(lexer->error, p.token.start);
    return root;
}
