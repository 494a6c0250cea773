#include "fuzz/reduce/cause.h"

#include "fuzz/reduce/operations.h"
#include "fuzz/reduce/scan.h"

#include <inttypes.h>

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

// Rules about a single token, which the brackets around it have no part in.
static const jp_rule lexical_rules[] = {
    JP_RULE_SYNTAX_UNKNOWN_CHARACTER, JP_RULE_IDENTIFIER_QUOTED_MALFORMED,
    JP_RULE_IDENTIFIER_EMPTY_REFUSED, JP_RULE_LITERAL_STRICT_JSON, JP_RULE_LITERAL_UNTERMINATED};

// Rules that one piece of code enforces for all functions.
static const jp_rule shared_rules[] = {JP_RULE_FUNCTION_UNKNOWN, JP_RULE_ARITHMETIC_OVERFLOW};

static jp_rule first_met(const jp_rule_set *met, const jp_rule *rules, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (jp_rule_set_has(met, rules[i]))
            return rules[i];
    return JP_RULE_COUNT;
}

static bool reads_patterns(const jp_node *node) {
    const jp_function *function = node->kind == JP_NODE_CALL ? node->as.function : NULL;
    return fuzz_is_leaf(node) ||
           (function && (function->parameters[0].types & JP_TYPE_BIT(JP_STRING)) &&
            function->parameters[0].types != JP_ANY_JSON);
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
             (!is_corner || jp_rules[cause->rule].feature == JP_FEATURE_STRING_FUNCTIONS))
        jp_buffer_add_string(key, " with punctuation");
}

static const char *name_of_error(jmespath_error_kind kind) {
    return kind == JMESPATH_OK ? "unknown" : jmespath_error_name(kind);
}

// The subject accepts what is no expression.
static void name_acceptance(const fuzz_profile *profile, fuzz_cause *cause, jp_buffer *key) {
    cause->rule = fuzz_next_rule(&profile->corners, 0);
    cause->rules = profile->corners;
    cause->bracket = profile->bracket;
    cause->stray = profile->stray;
    cause->oddities = 0;
    if (cause->rule == JP_RULE_OPEN_LEGACY_LITERAL)
        cause->rule = JP_RULE_LITERAL_JSON;
    // A parser that loops inside brackets does so at anything that it does not expect there.
    bool loops = cause->symptom.kind == FUZZ_HUNG && profile->bracket;
    if (loops) {
        cause->rules = (jp_rule_set){0};
        cause->error = JMESPATH_ERROR_SYNTAX;
        cause->stray = 0;
    }
    if (!loops &&
        first_met(&profile->corners, lexical_rules, FUZZ_COUNT(lexical_rules)) != JP_RULE_COUNT)
        cause->bracket = 0;
    // A lone `=` is no token, so it is the lexer that lets it through, wherever it stands.
    bool is_lexical = cause->stray == '=';
    jp_buffer_add_string(key, loops || is_lexical ? "syntax" : jp_rules[cause->rule].id);
    if (cause->bracket && !is_lexical)
        jp_buffer_format(key, " in %s",
                         profile->bracket == 'f'   ? "call"
                         : profile->bracket == '(' ? "parentheses"
                         : profile->bracket == '[' ? "brackets"
                                                   : "braces");
    if (cause->stray)
        jp_buffer_format(key, " at %c", cause->stray);
    if (cause->symptom.kind == FUZZ_HUNG)
        jp_buffer_add_string(key, " hangs");
}

static jp_rule most_telling(const jp_rule_set *met) {
    jp_rule rule = jp_rule_set_most_telling(met);
    return rule == JP_RULE_COUNT ? JP_RULE_SYNTAX_GRAMMAR : rule;
}

static bool is_call(const jp_node *node) {
    return node->kind == JP_NODE_CALL;
}

// The subject refuses an expression.
static void name_refusal(const fuzz_profile *profile, const fuzz_operations *left,
                         fuzz_cause *cause, jp_buffer *key) {
    cause->rule = first_met(&profile->corners, structural_rules, FUZZ_COUNT(structural_rules));
    if (cause->rule == JP_RULE_COUNT)
        cause->rule = jp_rule_set_most_telling(&profile->corners);
    if (cause->rule != JP_RULE_COUNT) {
        cause->rules = profile->corners;
        jp_buffer_format(key, "%s refused", jp_rules[cause->rule].id);
        return;
    }
    const jp_node *first = left->operations[0];
    const jp_node *last = left->operations[left->count - 1];
    cause->rule = first == last ? most_telling(&profile->rules) : JP_RULE_SYNTAX_GRAMMAR;
    if (first == last)
        jp_buffer_format(key, "%s refused", fuzz_operation_name(first));
    else
        jp_buffer_format(key, "%s refused in %s", fuzz_operation_class(first),
                         is_call(last) ? "call" : fuzz_operation_name(last));
    add_oddity(key, cause, first);
}

// The rule of the operations, and not of the steps that the left leaves out.
static jp_rule rule_of_operations(const fuzz_profile *profile, const fuzz_operations *left) {
    bool has_call = false;
    bool has_multiselect = false;
    for (size_t i = 0; i < left->count; i++) {
        has_call |= is_call(left->operations[i]);
        has_multiselect |=
            left->operations[i]->kind == JP_NODE_LIST || left->operations[i]->kind == JP_NODE_HASH;
    }
    jp_rule_set own = {0};
    FUZZ_EACH_RULE(rule, &profile->rules) {
        jp_feature feature = jp_rules[rule].feature;
        if ((has_call || feature != JP_FEATURE_FUNCTIONS) &&
            (has_multiselect || feature != JP_FEATURE_MULTISELECT))
            jp_rule_set_add(&own, rule);
    }
    // Where reduction had to keep one of these, it says more than a function's own corner.
    static const jp_rule foremost[] = {JP_RULE_TRIM_WHITE_SPACE, JP_RULE_CASE_FULL_MAPPING,
                                       JP_RULE_FUNCTION_WHOLE_NUMBER, JP_RULE_FUNCTION_NON_NEGATIVE,
                                       JP_RULE_UNICODE_CODE_POINTS};
    if (left->orders_strings)
        jp_rule_set_add(&own, JP_RULE_UNICODE_ORDER);
    jp_rule rule = first_met(&own, foremost, FUZZ_COUNT(foremost));
    if (rule != JP_RULE_COUNT)
        return rule;
    rule = most_telling(&own);
    // An order that ignores U+0000 is one more order that is not by code point.
    return left->orders_strings && rule == JP_RULE_UNICODE_NULL_CHARACTER ? JP_RULE_UNICODE_ORDER
                                                                          : rule;
}

// One operation goes wrong on plain values.
static void name_operation(const fuzz_profile *profile, const jp_node *culprit, fuzz_cause *cause,
                           jp_buffer *key) {
    // Siblings share their view of strings, though one string seldom shows that in both.
    const jp_function *function = is_call(culprit) ? culprit->as.function : NULL;
    bool is_shared = function && jp_rules[cause->rule].feature == JP_FEATURE_UNICODE;
    // The host's reader of numbers takes "1e400" for infinity just as it takes "Infinity".
    bool reads_too_much = cause->rule == JP_RULE_TO_NUMBER_VALUE &&
                          cause->symptom.kind == FUZZ_GAVE_VALUE &&
                          jp_rule_set_has(&profile->rules, JP_RULE_OPEN_NUMBER_RANGE) &&
                          jp_text_equal(profile->answer.json, JP_TEXT("null"));
    jp_buffer_format(
        key, "%s in %s", jp_rules[reads_too_much ? JP_RULE_TO_NUMBER_OTHERS : cause->rule].id,
        is_shared ? fuzz_eldest_sibling(function)->name : fuzz_operation_name(culprit));
    add_oddity(key, cause, culprit);
    // A check that is missing ends in any way at all, where a wrong value and a crash are two
    // faults.
    fuzz_symptom symptom = cause->symptom;
    if (symptom.kind == FUZZ_GAVE_ERROR && profile->answer.error.kind != JMESPATH_OK)
        jp_buffer_format(key, " gives %s", name_of_error(symptom.error));
    else if (symptom.kind != FUZZ_GAVE_VALUE && jp_rules[cause->rule].rank != JP_CORNER)
        jp_buffer_add_string(key, " fails");
    else if (symptom.kind == FUZZ_CRASHED && profile->answer.error.kind == JMESPATH_OK)
        jp_buffer_add_string(key, " crashes");
}

// Each operation is right on its own, and they go wrong together.
static void name_combination(const fuzz_profile *profile, const fuzz_operations *left,
                             fuzz_cause *cause, jp_buffer *key) {
    static const jp_rule lazy_rules[] = {JP_RULE_OR_SHORT_CIRCUIT, JP_RULE_AND_SHORT_CIRCUIT,
                                         JP_RULE_TERNARY_LAZY};
    const jp_node *first = left->operations[0];
    jp_rule lazy = first_met(&profile->rules, lazy_rules, FUZZ_COUNT(lazy_rules));
    if (lazy != JP_RULE_COUNT && cause->symptom.kind == FUZZ_GAVE_ERROR &&
        profile->answer.error.kind == JMESPATH_OK) {
        cause->rule = lazy;
        jp_buffer_add_string(key, jp_rules[lazy].id);
    } else if (is_call(first)) {
        // What it gives only looks right, or it has changed what it was given.
        if (jp_rule_set_has(&profile->rules, JP_RULE_FUNCTION_NO_SIDE_EFFECTS) &&
            !is_call(left->operations[1]))
            cause->rule = JP_RULE_FUNCTION_NO_SIDE_EFFECTS;
        jp_buffer_format(key, "result of %s", fuzz_operation_name(first));
    } else {
        jp_buffer_format(key, "%s then %s", fuzz_operation_class(first),
                         fuzz_operation_class(left->operations[left->count - 1]));
    }
}

// Reduction puts a plain value for the first operation wherever it can. Where it could not, that
// operation matters more than the rule by which the rest are grouped.
static bool first_operation_matters(const fuzz_profile *profile, const fuzz_operations *left,
                                    jp_rule structural) {
    const jp_node *first = left->operations[0];
    if (left->count < 2)
        return false;
    if (first->kind == JP_NODE_INDEX)
        return structural == JP_RULE_PROJECTION_NESTS;
    return is_call(first) && left->raiser != 0 &&
           jp_rule_set_has(&profile->rules, JP_RULE_FUNCTION_NO_SIDE_EFFECTS);
}

static jp_rule rule_that_suffices(const fuzz_profile *profile, const fuzz_operations *left) {
    // To take a reference for a value of any type is one mistake; any other is the function's own.
    if (jp_rule_set_has(&profile->corners, JP_RULE_FUNCTION_REFERENCE_TYPE) &&
        left->raiser < left->count && is_call(left->operations[left->raiser]) &&
        fuzz_takes_anything(left->operations[left->raiser]->as.function))
        return JP_RULE_FUNCTION_REFERENCE_TYPE;
    jp_rule rule = first_met(&profile->corners, shared_rules, FUZZ_COUNT(shared_rules));
    if (rule != JP_RULE_COUNT)
        return rule;
    rule = first_met(&profile->corners, structural_rules, FUZZ_COUNT(structural_rules));
    if (first_operation_matters(profile, left, rule))
        return JP_RULE_COUNT;
    return rule == JP_RULE_COUNT && left->has_long_reach ? JP_RULE_PROJECTION_COVERS_CHAIN : rule;
}

static const jp_function *innermost_function(const jp_node *node) {
    for (size_t i = 0; i < node->count; i++) {
        const jp_function *function = innermost_function(node->children[i]);
        if (function)
            return function;
    }
    return is_call(node) ? node->as.function : NULL;
}

// Where it takes an operation in an argument to show this, the parser has split or joined
// arguments.
static bool disagrees_on_arity(const fuzz_profile *profile, fuzz_symptom symptom) {
    if (profile->answer.error.kind == JMESPATH_ERROR_INVALID_ARITY)
        return symptom.kind == FUZZ_GAVE_VALUE;
    return symptom.error == JMESPATH_ERROR_INVALID_ARITY;
}

static void name_evaluation(const fuzz_profile *profile, const fuzz_operations *left,
                            fuzz_cause *cause, jp_buffer *key) {
    jp_rule sufficient = rule_that_suffices(profile, left);
    const jp_function *function = innermost_function(profile->program.root);
    bool fails = cause->symptom.kind != FUZZ_GAVE_VALUE;
    cause->rule = rule_of_operations(profile, left);
    if (function && fuzz_is_missing_function(cause->symptom)) {
        *cause = (fuzz_cause){.rule = function->rule, .symptom = cause->symptom};
        jp_rule_set_add(&cause->rules, function->rule);
        jp_buffer_format(key, "%s missing", function->name);
    } else if (left->raiser < left->count - 1 && !fails) {
        jp_buffer_format(key, "error lost in %s",
                         fuzz_operation_name(left->operations[left->count - 1]));
    } else if (left->count > 1 && cause->symptom.wording != 0) {
        // Many pairs of operations can set up one crash, and its message is what they share.
        cause->rule = sufficient != JP_RULE_COUNT ? sufficient : cause->rule;
        jp_buffer_format(key, "crash %08" PRIx32 " of several operations", cause->symptom.wording);
    } else if (left->count > 1 && disagrees_on_arity(profile, cause->symptom)) {
        cause->rule = JP_RULE_FUNCTION_ARITY;
        jp_buffer_add_string(key, "arguments miscounted");
    } else if (sufficient != JP_RULE_COUNT) {
        cause->rule = sufficient;
        jp_buffer_add_string(key, jp_rules[sufficient].id);
    } else if (left->crossed != JP_NODE_CURRENT) {
        cause->rule = JP_RULE_LET_SCOPE;
        jp_buffer_format(key, "let.scope in %s", left->crossed == JP_NODE_LET ? "let" : "&");
    } else if (left->count > 1) {
        name_combination(profile, left, cause, key);
    } else if (jp_rule_set_has(&profile->corners, JP_RULE_OPEN_ARITHMETIC_TYPE)) {
        jp_buffer_format(key, "arithmetic on other types%s", fails ? " fails" : "");
    } else if (jp_rule_set_has(&profile->corners, JP_RULE_OPEN_BIG_INDEX)) {
        jp_buffer_format(key, "%s beyond 32 bits", fuzz_operation_name(left->operations[0]));
    } else {
        if (cause->rule == JP_RULE_FUNCTION_REFERENCE_TYPE)
            cause->rule = JP_RULE_FUNCTION_ARGUMENT_TYPE;
        name_operation(profile, left->operations[0], cause, key);
    }
}

static void list_operations(const fuzz_profile *profile, const fuzz_operations *left,
                            fuzz_cause *cause) {
    const jp_node *root = profile->program.root;
    for (size_t i = 0; i < left->count; i++)
        cause->operations[i] = fuzz_operation_name(left->operations[i]);
    cause->is_indirect = fuzz_passes_open_point(profile) &&
                         (left->count > 1 || (root->kind == JP_NODE_PATH && root->count > 1));
}

static bool looks_up_host_name(const jp_node *root) {
    return root->kind == JP_NODE_FIELD && fuzz_is_host_name(jp_key_text(root->name));
}

// The name is the cause, however it is spelled and whatever it is looked up in.
static void name_host_lookup(fuzz_cause *cause, jp_buffer *key) {
    cause->rule = JP_RULE_IDENTIFIER_MISSING;
    jp_buffer_format(key, "identifier.missing in field with host-name%s",
                     cause->symptom.kind == FUZZ_GAVE_VALUE ? "" : " fails");
}

// The subject is right once the spacing, the parentheses and the digits of an index are the usual
// ones.
static void name_layout(const fuzz_profile *profile, fuzz_cause *cause, jp_buffer *key) {
    bool is_rare_space = jp_rule_set_has(&profile->corners, JP_RULE_SYNTAX_WHITESPACE);
    cause->rule = is_rare_space ? JP_RULE_SYNTAX_WHITESPACE : profile->layout;
    jp_buffer_format(key, "%s%s", jp_rules[cause->rule].id,
                     is_rare_space ? " other than space" : "");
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
    fuzz_operations left = {0};
    if (profile->program.root) {
        left = fuzz_operations_of(profile);
        list_operations(profile, &left, &cause);
    }
    jp_buffer key = {0};
    if (is_nameless && profile->answer.error.kind != JMESPATH_OK &&
        !jp_rule_set_has(&profile->corners, JP_RULE_FUNCTION_REFERENCE_TYPE))
        name_namelessness(profile, &cause, &key);
    else if (!profile->program.root)
        name_acceptance(profile, &cause, &key);
    else if (looks_up_host_name(profile->program.root))
        name_host_lookup(&cause, &key);
    else if (profile->layout != JP_RULE_COUNT)
        name_layout(profile, &cause, &key);
    else if (fuzz_is_refusal(cause.symptom))
        name_refusal(profile, &left, &cause, &key);
    else
        name_evaluation(profile, &left, &cause, &key);
    jp_text text = jp_buffer_text(&key);
    memcpy(cause.key, text.bytes, text.length < FUZZ_KEY_SIZE ? text.length : FUZZ_KEY_SIZE - 1);
    jp_buffer_free(&key);
    return cause;
}

bool fuzz_cause_fits(const fuzz_cause *cause, const fuzz_profile *profile) {
    jmespath_error_kind error = profile->answer.error.kind;
    return (cause->error == JMESPATH_OK || cause->error == error) &&
           fuzz_rules_within(&cause->rules, error == JMESPATH_ERROR_SYNTAX ? &profile->corners
                                                                           : &profile->rules) &&
           (cause->bracket == 0 || cause->bracket == profile->bracket) &&
           (cause->stray == 0 || cause->stray == profile->stray);
}

bool fuzz_cause_underlies(const fuzz_cause *direct, const fuzz_cause *indirect) {
    if (!indirect->is_indirect || direct->is_indirect || !direct->operations[0])
        return false;
    size_t last = 0;
    while (last + 1 < FUZZ_MOST_OPERATIONS && direct->operations[last + 1])
        last++;
    for (size_t i = 0; i < FUZZ_MOST_OPERATIONS && indirect->operations[i]; i++)
        if (strcmp(indirect->operations[i], direct->operations[last]) == 0)
            return true;
    return false;
}

#define NAME_COUNT (JP_FUNCTION_COUNT + JP_OP_COUNT)

static const char *name_of_bit(size_t bit) {
    return bit < JP_FUNCTION_COUNT ? jp_functions[bit].name
                                   : jp_operator_symbol((jp_operator)(bit - JP_FUNCTION_COUNT));
}

void fuzz_add_also(jp_buffer *out, const fuzz_set *also) {
    const char *separator = "";
    for (size_t bit = 0; bit < NAME_COUNT; bit++) {
        if (fuzz_set_has(also, bit)) {
            jp_buffer_format(out, "%s%s", separator, name_of_bit(bit));
            separator = ", ";
        }
    }
}

fuzz_set fuzz_read_also(jp_text names) {
    fuzz_set also = {0};
    for (text_piece piece = {0}; fuzz_scan_next(names, &piece);)
        for (size_t bit = 0; bit < NAME_COUNT; bit++)
            if (jp_text_equal(jp_text_part(names, piece.start, piece.end),
                              jp_text_of(name_of_bit(bit))))
                fuzz_set_add(&also, bit);
    return also;
}
