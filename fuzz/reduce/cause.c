#include "fuzz/reduce/cause.h"

#include "fuzz/reduce/scan.h"

// Rules about how the parts of an expression bear on one another. A subject that breaks one does
// so whatever the parts are, so the rule alone names the cause. Those first say the most.
static const jp_rule structural_rules[] = {
    JP_RULE_SYNTAX_WHITESPACE,
    JP_RULE_LET_KEYWORDS_ARE_IDENTIFIERS,
    JP_RULE_TERNARY_MIDDLE_IS_ANY_EXPRESSION,
    JP_RULE_TERNARY_PIPE_BINDS_LOOSER,
    JP_RULE_TERNARY_RIGHT_ASSOCIATIVE,
    JP_RULE_TERNARY_OPERATORS_BIND_TIGHTER,
    JP_RULE_TERNARY_ENDS_PROJECTION,
    JP_RULE_TERNARY_STANDS_ANYWHERE,
    JP_RULE_LET_SHADOWS,
    JP_RULE_LET_BINDINGS_SEE_OUTER_SCOPE,
    JP_RULE_LET_STOPS_PROJECTION,
    JP_RULE_LET_SCOPE,
    JP_RULE_ARITHMETIC_PRECEDENCE,
    JP_RULE_ARITHMETIC_LEFT_ASSOCIATIVE,
    JP_RULE_AND_BINDS_TIGHTER,
    JP_RULE_NOT_PRECEDENCE,
    JP_RULE_COMPARISON_PRECEDENCE,
    JP_RULE_PIPE_BINDS_LOOSEST,
    JP_RULE_PROJECTION_ENDS_AT_PARENTHESIS,
    JP_RULE_PIPE_STOPS_PROJECTION,
    JP_RULE_STRING_SLICE_NO_PROJECTION,
    JP_RULE_FLATTEN_ENDS_PROJECTION,
    JP_RULE_PROJECTION_COVERS_CHAIN,
    JP_RULE_PROJECTION_NESTS,
    JP_RULE_NULL_DOT_STOPS,
    JP_RULE_DOT_MULTISELECT_ON_NULL,
    JP_RULE_NULL_MULTISELECT,
    JP_RULE_PIPE_PASSES_NULL,
};

// Rules that one piece of code enforces for all functions.
static const jp_rule shared_rules[] = {JP_RULE_FUNCTION_UNKNOWN, JP_RULE_FUNCTION_REFERENCE_TYPE};

static jp_rule first_met(const jp_rule_set *met, const jp_rule *rules, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (jp_rule_set_has(met, rules[i]))
            return rules[i];
    return JP_RULE_COUNT;
}

static void add_oddities(jp_buffer *key, unsigned oddities) {
    if (oddities & FUZZ_ODD_HOST_NAME)
        jp_buffer_add_string(key, " host-name");
    else if (oddities & FUZZ_ODD_UNICODE)
        jp_buffer_add_string(key, " unicode");
    else if (oddities & FUZZ_ODD_HUGE_NUMBER)
        jp_buffer_add_string(key, " huge-number");
    else if (oddities & FUZZ_ODD_PUNCTUATION)
        jp_buffer_add_string(key, " punctuation");
}

static void add_symptom(jp_buffer *key, fuzz_symptom symptom) {
    if (symptom.kind == FUZZ_GAVE_ERROR)
        jp_buffer_format(key, " gives %s",
                         symptom.error ? jmespath_error_name(symptom.error) : "error");
    else if (symptom.kind != FUZZ_GAVE_VALUE)
        jp_buffer_add_string(key, symptom.kind == FUZZ_HUNG ? " hangs" : " crashes");
}

static const char *name_of(const jp_node *node) {
    static const char *const names[] = {
        [JP_NODE_CURRENT] = "@",       [JP_NODE_ROOT] = "$",
        [JP_NODE_FIELD] = "field",     [JP_NODE_VARIABLE] = "variable",
        [JP_NODE_LITERAL] = "literal", [JP_NODE_INDEX] = "index",
        [JP_NODE_LIST] = "list",       [JP_NODE_HASH] = "hash",
        [JP_NODE_CALL] = "call",       [JP_NODE_NOT] = "!",
        [JP_NODE_NEGATE] = "sign",     [JP_NODE_PLUS] = "sign",
        [JP_NODE_LET] = "let",         [JP_NODE_TERNARY] = "?:",
        [JP_NODE_PIPE] = "|",          [JP_NODE_OR] = "||",
        [JP_NODE_AND] = "&&",          [JP_NODE_PATH] = ".",
        [JP_NODE_WILDCARD] = "[*]",    [JP_NODE_VALUES] = "*",
        [JP_NODE_FLATTEN] = "[]",      [JP_NODE_SLICE] = "slice",
        [JP_NODE_FILTER] = "filter",   [JP_NODE_ENTRY] = "entry",
        [JP_NODE_REFERENCE] = "&"};
    if (node->kind == JP_NODE_CALL && node->as.function)
        return node->as.function->name;
    return fuzz_has_operators(node) ? jp_operator_symbol(node->as.operators[1]) : names[node->kind];
}

// Reduction has put a plain value for every operand that it could. An operation that is still
// inside another gives something that only looks right on its own, so the innermost is to blame.
static const jp_node *culprit_in(const jp_node *node) {
    for (size_t i = 0; i < node->count; i++) {
        const jp_node *inner = culprit_in(node->children[i]);
        if (!fuzz_is_leaf(inner))
            return inner;
    }
    bool only_holds = node->kind == JP_NODE_ENTRY || node->kind == JP_NODE_REFERENCE;
    return only_holds ? node->children[0] : node;
}

static void name_refusal(const fuzz_candidate *reduced, fuzz_cause *cause, jp_buffer *key) {
    const fuzz_profile *profile = &reduced->profile;
    cause->rule = fuzz_next_rule(&profile->corners, 0);
    cause->rules = profile->corners;
    cause->bracket = profile->bracket;
    jp_buffer_add_string(key, jp_rules[cause->rule].id);
    if (profile->bracket)
        jp_buffer_format(key, " in %s",
                         profile->bracket == 'f'   ? "call"
                         : profile->bracket == '(' ? "parentheses"
                         : profile->bracket == '[' ? "brackets"
                                                   : "braces");
    if (reduced->symptom.kind == FUZZ_HUNG)
        add_symptom(key, reduced->symptom);
}

static void name_evaluation(const fuzz_candidate *reduced, fuzz_cause *cause, jp_buffer *key) {
    const fuzz_profile *profile = &reduced->profile;
    cause->rule = first_met(&profile->corners, structural_rules, FUZZ_COUNT(structural_rules));
    if (cause->rule == JP_RULE_COUNT)
        cause->rule = first_met(&profile->corners, shared_rules, FUZZ_COUNT(shared_rules));
    if (cause->rule != JP_RULE_COUNT) {
        jp_buffer_add_string(key, jp_rules[cause->rule].id);
        return;
    }
    const jp_node *culprit = culprit_in(profile->program.root);
    cause->rule = jp_rule_set_most_telling(&profile->rules);
    if (cause->rule == JP_RULE_COUNT)
        cause->rule = JP_RULE_SYNTAX_GRAMMAR;
    jp_buffer_format(key, "%s in %s", jp_rules[cause->rule].id, name_of(culprit));
    add_oddities(key, cause->oddities);
    add_symptom(key, reduced->symptom);
}

fuzz_cause fuzz_cause_of(const fuzz_candidate *reduced) {
    const fuzz_profile *profile = &reduced->profile;
    fuzz_cause cause = {.oddities = fuzz_oddities_of(profile->test)};
    jp_buffer key = {0};
    if (profile->program.root) {
        FUZZ_EACH_RULE(rule, &profile->rules)
        if (jp_rules[rule].rank != JP_GENERAL)
            jp_rule_set_add(&cause.rules, rule);
        name_evaluation(reduced, &cause, &key);
    } else {
        name_refusal(reduced, &cause, &key);
    }
    jp_text text = jp_buffer_text(&key);
    memcpy(cause.key, text.bytes, text.length < FUZZ_KEY_SIZE ? text.length : FUZZ_KEY_SIZE - 1);
    jp_buffer_free(&key);
    return cause;
}

bool fuzz_cause_fits(const fuzz_cause *cause, const fuzz_profile *profile) {
    bool is_refused = profile->answer.error.kind == JMESPATH_ERROR_SYNTAX;
    return fuzz_rules_within(&cause->rules, is_refused ? &profile->corners : &profile->rules) &&
           (cause->bracket == 0 || cause->bracket == profile->bracket) &&
           (cause->oddities == 0 || (cause->oddities & ~fuzz_oddities_of(profile->test)) == 0);
}

#define NAME_COUNT (JP_FUNCTION_COUNT + JP_OP_COUNT)

static const char *name_of_bit(size_t bit) {
    return bit < JP_FUNCTION_COUNT ? jp_functions[bit].name
                                   : jp_operator_symbol((jp_operator)(bit - JP_FUNCTION_COUNT));
}

void fuzz_add_also(jp_buffer *out, uint64_t also) {
    const char *separator = "";
    for (size_t bit = 0; bit < NAME_COUNT; bit++) {
        if (also & FUZZ_FUNCTION_BIT(bit)) {
            jp_buffer_format(out, "%s%s", separator, name_of_bit(bit));
            separator = ", ";
        }
    }
}

uint64_t fuzz_read_also(jp_text names) {
    uint64_t also = 0;
    for (text_piece piece = {0}; fuzz_scan_next(names, &piece);)
        for (size_t bit = 0; bit < NAME_COUNT; bit++)
            if (jp_text_equal(jp_text_part(names, piece.start, piece.end),
                              jp_text_of(name_of_bit(bit))))
                also |= FUZZ_FUNCTION_BIT(bit);
    return also;
}
