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
static const jp_rule shared_rules[] = {JP_RULE_FUNCTION_UNKNOWN, JP_RULE_FUNCTION_REFERENCE_TYPE,
                                       JP_RULE_ARITHMETIC_OVERFLOW};

static jp_rule first_met(const jp_rule_set *met, const jp_rule *rules, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (jp_rule_set_has(met, rules[i]))
            return rules[i];
    return JP_RULE_COUNT;
}

static bool reads_patterns(const jp_node *node) {
    const jp_function *function = node->kind == JP_NODE_CALL ? node->as.function : NULL;
    return fuzz_is_leaf(node) ||
           (function && (function->parameters[0].types & JP_TYPE_BIT(JP_STRING)));
}

// An odd value sets a cause apart only where the rule does not already speak of such values.
static void add_oddity(jp_buffer *key, const fuzz_cause *cause, const jp_node *culprit) {
    bool is_corner = jp_rules[cause->rule].rank == JP_CORNER;
    bool is_about_numbers = jp_rules[cause->rule].feature == JP_FEATURE_NUMBERS;
    if (cause->oddities & FUZZ_ODD_HOST_NAME)
        jp_buffer_add_string(key, " with host-name");
    else if (cause->oddities & FUZZ_ODD_PADDING)
        jp_buffer_add_string(key, " with padding");
    else if ((cause->oddities & FUZZ_ODD_UNICODE) && !is_corner)
        jp_buffer_add_string(key, " with unicode");
    else if ((cause->oddities & FUZZ_ODD_HUGE_NUMBER) && !is_corner && !is_about_numbers)
        jp_buffer_add_string(key, " with huge-number");
    else if ((cause->oddities & FUZZ_ODD_PUNCTUATION) && reads_patterns(culprit) &&
             jp_rules[cause->rule].feature != JP_FEATURE_LITERALS)
        jp_buffer_add_string(key, " with punctuation");
}

static const char *name_of_error(jmespath_error_kind kind) {
    return kind == JMESPATH_OK ? "unknown" : jmespath_error_name(kind);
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

// The subject accepts what is no expression.
static void name_acceptance(const fuzz_profile *profile, fuzz_cause *cause, jp_buffer *key) {
    cause->rule = fuzz_next_rule(&profile->corners, 0);
    cause->rules = profile->corners;
    if (cause->rule == JP_RULE_OPEN_LEGACY_LITERAL)
        cause->rule = JP_RULE_LITERAL_JSON;
    cause->bracket = profile->bracket;
    cause->stray = profile->stray;
    cause->oddities = 0;
    jp_buffer_add_string(key, jp_rules[cause->rule].id);
    if (profile->bracket)
        jp_buffer_format(key, " in %s",
                         profile->bracket == 'f'   ? "call"
                         : profile->bracket == '(' ? "parentheses"
                         : profile->bracket == '[' ? "brackets"
                                                   : "braces");
    if (profile->stray)
        jp_buffer_format(key, " at %c", profile->stray);
    if (cause->symptom.kind == FUZZ_HUNG)
        jp_buffer_add_string(key, " hangs");
}

static jp_rule most_telling(const jp_rule_set *met) {
    jp_rule rule = jp_rule_set_most_telling(met);
    return rule == JP_RULE_COUNT ? JP_RULE_SYNTAX_GRAMMAR : rule;
}

// The subject refuses an expression.
static void name_refusal(const fuzz_profile *profile, fuzz_cause *cause, jp_buffer *key) {
    const jp_node *root = profile->program.root;
    const jp_node *inner = culprit_in(root);
    cause->rule = first_met(&profile->corners, structural_rules, FUZZ_COUNT(structural_rules));
    if (cause->rule == JP_RULE_COUNT)
        cause->rule = jp_rule_set_most_telling(&profile->corners);
    if (cause->rule != JP_RULE_COUNT) {
        cause->rules = profile->corners;
        jp_buffer_format(key, "%s refused", jp_rules[cause->rule].id);
        return;
    }
    bool is_one_token = fuzz_is_leaf(root) || (inner == root && root->kind == JP_NODE_CALL);
    cause->rule = is_one_token ? most_telling(&profile->rules) : JP_RULE_SYNTAX_GRAMMAR;
    if (inner != root && jp_node_is_projection(inner))
        jp_buffer_add_string(key, "projection refused");
    else
        jp_buffer_format(key, "%s refused", name_of(inner));
    if (inner != root)
        jp_buffer_format(key, " in %s", name_of(root));
    add_oddity(key, cause, inner);
}

// The kind of node, REFERENCE or LET, across which a variable is used; CURRENT if there is none.
static jp_node_kind scope_crossed(const jp_node *node, jp_node_kind crossed) {
    if (node->kind == JP_NODE_VARIABLE)
        return crossed;
    if (node->kind == JP_NODE_REFERENCE || node->kind == JP_NODE_LET)
        crossed = node->kind;
    for (size_t i = 0; i < node->count; i++) {
        jp_node_kind found = scope_crossed(node->children[i], crossed);
        if (found != JP_NODE_CURRENT)
            return found;
    }
    return JP_NODE_CURRENT;
}

static const jp_node *innermost_call(const jp_node *node) {
    for (size_t i = 0; i < node->count; i++) {
        const jp_node *call = innermost_call(node->children[i]);
        if (call)
            return call;
    }
    return node->kind == JP_NODE_CALL ? node : NULL;
}

static void name_evaluation(const fuzz_profile *profile, fuzz_cause *cause, jp_buffer *key) {
    const jp_node *root = profile->program.root;
    cause->rule = first_met(&profile->corners, shared_rules, FUZZ_COUNT(shared_rules));
    if (cause->rule == JP_RULE_COUNT)
        cause->rule = first_met(&profile->corners, structural_rules, FUZZ_COUNT(structural_rules));
    if (cause->rule != JP_RULE_COUNT) {
        jp_buffer_add_string(key, jp_rules[cause->rule].id);
        return;
    }
    jp_node_kind crossed = root->kind == JP_NODE_LET
                               ? scope_crossed(root->children[root->count - 1], JP_NODE_CURRENT)
                               : JP_NODE_CURRENT;
    if (crossed != JP_NODE_CURRENT) {
        cause->rule = JP_RULE_LET_SCOPE;
        jp_buffer_format(key, "%s in %s", jp_rules[cause->rule].id,
                         crossed == JP_NODE_LET ? "let" : "&");
        return;
    }
    cause->rule = most_telling(&profile->rules);
    const jp_node *culprit =
        cause->rule >= JP_RULE_FUNCTION_ARGUMENTS ? innermost_call(root) : NULL;
    if (!culprit)
        culprit = culprit_in(root);
    jp_buffer_format(key, "%s in %s", jp_rules[cause->rule].id, name_of(culprit));
    add_oddity(key, cause, culprit);
    // A corner that is not handled ends in any way at all; a function's main rule covers more.
    fuzz_symptom symptom = cause->symptom;
    bool is_error_due = profile->answer.error.kind != JMESPATH_OK;
    bool is_corner = jp_rules[cause->rule].rank == JP_CORNER;
    if (symptom.kind == FUZZ_GAVE_ERROR && is_error_due)
        jp_buffer_format(key, " gives %s", name_of_error(symptom.error));
    else if (symptom.kind != FUZZ_GAVE_VALUE && !is_corner)
        jp_buffer_add_string(key, " fails");
}

// The subject raises an error where one is due, and does not say of which kind.
static void name_namelessness(const fuzz_profile *profile, fuzz_cause *cause, jp_buffer *key) {
    cause->rule = most_telling(profile->program.root ? &profile->rules : &profile->corners);
    cause->rules = (jp_rule_set){0};
    cause->oddities = 0;
    cause->error = profile->answer.error.kind;
    jp_buffer_format(key, "%s unnamed", jmespath_error_name(cause->error));
}

fuzz_cause fuzz_cause_of(const fuzz_candidate *reduced) {
    const fuzz_profile *profile = &reduced->profile;
    fuzz_cause cause = {.oddities = fuzz_oddities_of(profile->test), .symptom = reduced->symptom};
    FUZZ_EACH_RULE(rule, &profile->rules)
    if (jp_rules[rule].rank != JP_GENERAL)
        jp_rule_set_add(&cause.rules, rule);
    bool is_nameless = cause.symptom.kind == FUZZ_GAVE_ERROR && cause.symptom.error == JMESPATH_OK;
    jp_buffer key = {0};
    if (is_nameless && profile->answer.error.kind != JMESPATH_OK)
        name_namelessness(profile, &cause, &key);
    else if (!profile->program.root)
        name_acceptance(profile, &cause, &key);
    else if (fuzz_is_refusal(cause.symptom))
        name_refusal(profile, &cause, &key);
    else
        name_evaluation(profile, &cause, &key);
    jp_text text = jp_buffer_text(&key);
    memcpy(cause.key, text.bytes, text.length < FUZZ_KEY_SIZE ? text.length : FUZZ_KEY_SIZE - 1);
    jp_buffer_free(&key);
    return cause;
}

bool fuzz_cause_fits(const fuzz_cause *cause, const fuzz_profile *profile) {
    jmespath_error_kind error = profile->answer.error.kind;
    if (cause->error != JMESPATH_OK)
        return cause->error == error;
    return fuzz_rules_within(&cause->rules, error == JMESPATH_ERROR_SYNTAX ? &profile->corners
                                                                           : &profile->rules) &&
           (cause->bracket == 0 || cause->bracket == profile->bracket) &&
           (cause->stray == 0 || cause->stray == profile->stray);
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
