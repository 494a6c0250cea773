#include "fuzz/reduce/causes.h"

#include <inttypes.h>

// Rules about a single token, which the brackets around it have no part in.
static const jp_rule lexical_rules[] = {JP_RULE_SYNTAX_UNKNOWN_CHARACTER,
                                        JP_RULE_IDENTIFIER_QUOTED_MALFORMED,
                                        JP_RULE_LITERAL_STRICT_JSON, JP_RULE_LITERAL_UNTERMINATED};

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

static const jp_function *innermost_function(const jp_node *node) {
    for (size_t i = 0; i < node->count; i++) {
        const jp_function *function = innermost_function(node->children[i]);
        if (function)
            return function;
    }
    return is_call(node) ? node->as.function : NULL;
}

static bool meets(const fuzz_naming *it, jp_rule corner) {
    return jp_rule_set_has(&it->profile->corners, corner);
}

// The subject raises an error where one is due, and does not say of which kind.
static bool nameless_error(const fuzz_naming *it) {
    if (it->symptom.kind != FUZZ_GAVE_ERROR || it->symptom.error != JMESPATH_OK ||
        it->profile->answer.error.kind == JMESPATH_OK || meets(it, JP_RULE_FUNCTION_REFERENCE_TYPE))
        return false;
    it->cause->rule =
        fuzz_most_telling(it->profile->program.root ? &it->profile->rules : &it->profile->corners);
    it->cause->rules = (jp_rule_set){0};
    it->cause->oddities = 0;
    it->cause->error = it->profile->answer.error.kind;
    jp_buffer_format(it->key, "%s unnamed", jmespath_error_name(it->cause->error));
    return true;
}

// The subject accepts, or trips over, what is no expression.
static bool malformed_text(const fuzz_naming *it) {
    if (it->profile->program.root)
        return false;
    it->cause->rule = fuzz_next_rule(&it->profile->corners, 0);
    it->cause->rules = it->profile->corners;
    it->cause->bracket = it->profile->bracket;
    it->cause->stray = it->profile->stray;
    it->cause->error_position = it->profile->answer.error.position;
    it->cause->oddities = 0;
    if (it->cause->rule == JP_RULE_OPEN_LEGACY_LITERAL)
        it->cause->rule = JP_RULE_LITERAL_JSON;
    // A parser that loops inside brackets does so at anything that it does not expect there.
    bool loops = it->symptom.kind == FUZZ_HUNG && it->profile->bracket;
    it->cause->mistake = loops ? NULL : it->profile->mistake;
    if (loops) {
        it->cause->rules = (jp_rule_set){0};
        it->cause->error = JMESPATH_ERROR_SYNTAX;
        it->cause->stray = 0;
    }
    if (!loops && fuzz_first_met(&it->profile->corners, lexical_rules, FUZZ_COUNT(lexical_rules)) !=
                      JP_RULE_COUNT)
        it->cause->bracket = 0;
    // A lone `=` is no token, so it is the lexer that lets it through, wherever it stands.
    bool is_lexical = it->cause->stray == '=';
    jp_buffer_add_string(it->key, loops || is_lexical ? "syntax" : jp_rules[it->cause->rule].id);
    if (it->cause->bracket && !is_lexical)
        jp_buffer_format(it->key, " in %s",
                         it->profile->bracket == 'f'   ? "call"
                         : it->profile->bracket == '(' ? "parentheses"
                         : it->profile->bracket == '[' ? "brackets"
                                                       : "braces");
    if (it->cause->stray)
        jp_buffer_format(it->key, " at %c", it->cause->stray);
    if (it->symptom.kind == FUZZ_HUNG)
        jp_buffer_add_string(it->key, " hangs");
    return true;
}

// The name is the cause, however it is spelled and whatever it is looked up in.
static bool host_name(const fuzz_naming *it) {
    if (it->profile->program.root->kind != JP_NODE_FIELD ||
        !fuzz_is_host_name(jp_key_text(it->profile->program.root->name)))
        return false;
    it->cause->rule = JP_RULE_IDENTIFIER_MISSING;
    jp_buffer_format(it->key, "identifier.missing in field with host-name%s",
                     it->symptom.kind == FUZZ_GAVE_VALUE ? "" : " fails");
    return true;
}

// The subject is right once the spacing, the parentheses and the digits of an index are the usual
// ones.
static bool layout(const fuzz_naming *it) {
    // The printer cuts an index to 64 bits, which is no other layout.
    if (it->profile->layout == JP_RULE_COUNT || meets(it, JP_RULE_OPEN_BIG_INDEX))
        return false;
    bool is_rare_space = jp_rule_set_has(&it->profile->corners, JP_RULE_SYNTAX_WHITESPACE);
    it->cause->rule = is_rare_space ? JP_RULE_SYNTAX_WHITESPACE : it->profile->layout;
    jp_buffer_format(it->key, "%s%s", jp_rules[it->cause->rule].id,
                     is_rare_space ? " other than space" : "");
    return true;
}

// The subject refuses a corner of the grammar.
static bool refused_corner(const fuzz_naming *it) {
    jp_rule rule = fuzz_structural_rule(&it->profile->corners);
    if (rule == JP_RULE_COUNT)
        rule = jp_rule_set_most_telling(&it->profile->corners);
    if (!fuzz_is_refusal(it->symptom) || rule == JP_RULE_COUNT)
        return false;
    it->cause->rule = rule;
    it->cause->rules = it->profile->corners;
    jp_buffer_format(it->key, "%s refused", jp_rules[rule].id);
    return true;
}

// The rule that says what may stand in a form. Evaluation may never come to it.
static jp_rule rule_of_form(const jp_node *node) {
    static const jp_rule rules[] = {[JP_NODE_CURRENT] = JP_RULE_CURRENT_VALUE,
                                    [JP_NODE_ROOT] = JP_RULE_ROOT_DOCUMENT,
                                    [JP_NODE_FIELD] = JP_RULE_IDENTIFIER_UNQUOTED,
                                    [JP_NODE_VARIABLE] = JP_RULE_LET_BINDS,
                                    [JP_NODE_LITERAL] = JP_RULE_LITERAL_JSON,
                                    [JP_NODE_INDEX] = JP_RULE_INDEX_ELEMENT,
                                    [JP_NODE_LIST] = JP_RULE_MULTISELECT_LIST,
                                    [JP_NODE_HASH] = JP_RULE_MULTISELECT_HASH,
                                    [JP_NODE_CALL] = JP_RULE_FUNCTION_ARGUMENTS,
                                    [JP_NODE_NOT] = JP_RULE_NOT_VALUE,
                                    [JP_NODE_NEGATE] = JP_RULE_ARITHMETIC_SIGN,
                                    [JP_NODE_PLUS] = JP_RULE_ARITHMETIC_SIGN,
                                    [JP_NODE_LET] = JP_RULE_LET_BINDS,
                                    [JP_NODE_TERNARY] = JP_RULE_TERNARY_MIDDLE_IS_ANY_EXPRESSION,
                                    [JP_NODE_PIPE] = JP_RULE_PIPE_PASSES_VALUE,
                                    [JP_NODE_OR] = JP_RULE_OR_VALUE,
                                    [JP_NODE_AND] = JP_RULE_AND_VALUE,
                                    [JP_NODE_COMPARISON] = JP_RULE_COMPARISON_PRECEDENCE,
                                    [JP_NODE_SUM] = JP_RULE_ARITHMETIC_PRECEDENCE,
                                    [JP_NODE_PRODUCT] = JP_RULE_ARITHMETIC_PRECEDENCE,
                                    [JP_NODE_PATH] = JP_RULE_DOT_CHAINS,
                                    [JP_NODE_WILDCARD] = JP_RULE_WILDCARD_LIST,
                                    [JP_NODE_VALUES] = JP_RULE_WILDCARD_HASH,
                                    [JP_NODE_FLATTEN] = JP_RULE_FLATTEN_ONE_LEVEL,
                                    [JP_NODE_SLICE] = JP_RULE_SLICE_RANGE,
                                    [JP_NODE_FILTER] = JP_RULE_FILTER_KEEPS_TRUTHY,
                                    [JP_NODE_ENTRY] = JP_RULE_MULTISELECT_HASH,
                                    [JP_NODE_REFERENCE] = JP_RULE_FUNCTION_REFERENCE};
    bool is_quoted = node->spelling.length > 0;
    if (node->kind == JP_NODE_FIELD && is_quoted)
        return JP_RULE_IDENTIFIER_QUOTED;
    if (node->kind == JP_NODE_LITERAL && is_quoted && node->spelling.bytes[0] == '\'')
        return JP_RULE_RAW_STRING_VERBATIM;
    return rules[node->kind];
}

// The subject refuses one form, or one inside another.
static bool refused_form(const fuzz_naming *it) {
    if (!fuzz_is_refusal(it->symptom))
        return false;
    const jp_node *first = it->left.operations[0];
    const jp_node *last = it->left.operations[it->left.count - 1];
    it->cause->rule = rule_of_form(last);
    if (first == last)
        jp_buffer_format(it->key, "%s refused", fuzz_operation_name(first));
    else
        jp_buffer_format(it->key, "%s refused in %s", fuzz_operation_class(first),
                         is_call(last) ? "call" : fuzz_operation_name(last));
    add_oddity(it->key, it->cause, first);
    return true;
}

// The subject lacks a function.
static bool missing_function(const fuzz_naming *it) {
    const jp_function *function = innermost_function(it->profile->program.root);
    if (!function || !fuzz_is_missing_function(it->symptom))
        return false;
    *it->cause = (fuzz_cause){.rule = function->rule, .symptom = it->symptom};
    jp_rule_set_add(&it->cause->rules, function->rule);
    jp_buffer_format(it->key, "%s missing", function->name);
    return true;
}

// An operation swallows the error of one before it.
static bool lost_error(const fuzz_naming *it) {
    if (it->left.raiser >= it->left.count - 1 || it->symptom.kind != FUZZ_GAVE_VALUE)
        return false;
    jp_buffer_format(it->key, "error lost in %s",
                     fuzz_operation_name(it->left.operations[it->left.count - 1]));
    return true;
}

// Many pairs of operations can set up one crash, and its message is what they share.
static bool crash_of_several(const fuzz_naming *it) {
    if (it->left.count < 2 || it->symptom.wording == 0 || it->symptom.is_invalid)
        return false;
    if (it->sufficient != JP_RULE_COUNT)
        it->cause->rule = it->sufficient;
    jp_buffer_format(it->key, "crash %08" PRIx32 " of several operations", it->symptom.wording);
    return true;
}

// Where it takes an operation in an argument to show this, the parser has split or joined
// arguments.
static bool miscounted_arguments(const fuzz_naming *it) {
    bool disagrees = it->profile->answer.error.kind == JMESPATH_ERROR_INVALID_ARITY
                         ? it->symptom.kind == FUZZ_GAVE_VALUE
                         : it->symptom.error == JMESPATH_ERROR_INVALID_ARITY;
    if (it->left.count < 2 || !disagrees)
        return false;
    it->cause->rule = JP_RULE_FUNCTION_ARGUMENTS;
    jp_buffer_add_string(it->key, "arguments miscounted");
    return true;
}

// A rule of grouping, or one that all functions share, is broken whatever the operands are.
static bool sufficient_rule(const fuzz_naming *it) {
    if (it->sufficient == JP_RULE_COUNT)
        return false;
    it->cause->rule = it->sufficient;
    jp_buffer_add_string(it->key, jp_rules[it->sufficient].id);
    return true;
}

// A variable does not reach into a `let` or a reference.
static bool lost_variable(const fuzz_naming *it) {
    if (it->left.crossed == JP_NODE_CURRENT)
        return false;
    it->cause->rule = JP_RULE_LET_SCOPE;
    jp_buffer_format(it->key, "let.scope in %s", it->left.crossed == JP_NODE_LET ? "let" : "&");
    return true;
}

// An error comes from an operand that should not be evaluated.
static bool eager_operand(const fuzz_naming *it) {
    static const jp_rule lazy_rules[] = {JP_RULE_OR_SHORT_CIRCUIT, JP_RULE_AND_SHORT_CIRCUIT,
                                         JP_RULE_TERNARY_LAZY};
    jp_rule lazy = fuzz_first_met(&it->profile->rules, lazy_rules, FUZZ_COUNT(lazy_rules));
    if (it->left.count < 2 || lazy == JP_RULE_COUNT || it->symptom.kind != FUZZ_GAVE_ERROR ||
        it->profile->answer.error.kind != JMESPATH_OK)
        return false;
    it->cause->rule = lazy;
    jp_buffer_add_string(it->key, jp_rules[lazy].id);
    return true;
}

// What a function gives only looks right, or it has changed what it was given.
static bool result_of_call(const fuzz_naming *it) {
    if (it->left.count < 2 || !is_call(it->left.operations[0]))
        return false;
    if (jp_rule_set_has(&it->profile->rules, JP_RULE_FUNCTION_NO_SIDE_EFFECTS) &&
        !is_call(it->left.operations[1]))
        it->cause->rule = JP_RULE_FUNCTION_NO_SIDE_EFFECTS;
    jp_buffer_format(it->key, "result of %s", fuzz_operation_name(it->left.operations[0]));
    return true;
}

// Each operation is right on its own, and they go wrong together.
static bool combination(const fuzz_naming *it) {
    if (it->left.count < 2)
        return false;
    jp_buffer_format(it->key, "%s then %s", fuzz_operation_class(it->left.operations[0]),
                     fuzz_operation_class(it->left.operations[it->left.count - 1]));
    return true;
}

// All operators share the check that their operands are numbers.
static bool arithmetic_types(const fuzz_naming *it) {
    if (!meets(it, JP_RULE_OPEN_ARITHMETIC_TYPE))
        return false;
    jp_buffer_format(it->key, "arithmetic on other types%s",
                     it->symptom.kind != FUZZ_GAVE_VALUE ? " fails" : "");
    return true;
}

// A position does not fit the subject's integers.
static bool big_index(const fuzz_naming *it) {
    if (!meets(it, JP_RULE_OPEN_BIG_INDEX))
        return false;
    jp_buffer_format(it->key, "%s beyond 32 bits", fuzz_operation_name(it->left.operations[0]));
    return true;
}

// One operation goes wrong on plain values. It claims every case that is left.
static bool one_operation(const fuzz_naming *it) {
    const jp_node *culprit = it->left.operations[0];
    if (it->cause->rule == JP_RULE_FUNCTION_REFERENCE_TYPE)
        it->cause->rule = JP_RULE_FUNCTION_ARGUMENT_TYPE;
    // Siblings share their view of strings, though one string seldom shows that in both.
    const jp_function *function = is_call(culprit) ? culprit->as.function : NULL;
    bool is_shared = function && jp_rules[it->cause->rule].feature == JP_FEATURE_UNICODE;
    // The host's reader of numbers takes "1e400" for infinity just as it takes "Infinity".
    bool reads_too_much = it->cause->rule == JP_RULE_TO_NUMBER_VALUE &&
                          it->symptom.kind == FUZZ_GAVE_VALUE &&
                          jp_rule_set_has(&it->profile->rules, JP_RULE_OPEN_NUMBER_RANGE) &&
                          jp_text_equal(it->profile->answer.json, JP_TEXT("null"));
    jp_buffer_format(it->key, "%s in %s",
                     jp_rules[reads_too_much ? JP_RULE_TO_NUMBER_OTHERS : it->cause->rule].id,
                     is_shared ? fuzz_eldest_sibling(function)->name
                               : fuzz_operation_name(culprit));
    add_oddity(it->key, it->cause, culprit);
    // A check that is missing ends in any way at all, where a wrong value and a crash are two
    // faults.
    fuzz_symptom symptom = it->symptom;
    if (symptom.kind == FUZZ_GAVE_ERROR && it->profile->answer.error.kind != JMESPATH_OK)
        jp_buffer_format(it->key, " gives %s", name_of_error(symptom.error));
    else if (symptom.kind != FUZZ_GAVE_VALUE && jp_rules[it->cause->rule].rank != JP_CORNER)
        jp_buffer_add_string(it->key, " fails");
    else if (symptom.kind == FUZZ_CRASHED && it->profile->answer.error.kind == JMESPATH_OK)
        jp_buffer_add_string(it->key, " crashes");
    return true;
}

#define KIND(claim)                                                                                \
    { #claim, claim }

const fuzz_cause_kind fuzz_cause_kinds[] = {
    KIND(nameless_error),   KIND(malformed_text),
    KIND(host_name),        KIND(layout),
    KIND(refused_corner),   KIND(refused_form),
    KIND(missing_function), KIND(lost_error),
    KIND(crash_of_several), KIND(miscounted_arguments),
    KIND(sufficient_rule),  KIND(lost_variable),
    KIND(eager_operand),    KIND(result_of_call),
    KIND(combination),      KIND(arithmetic_types),
    KIND(big_index),        KIND(one_operation),
};
const size_t fuzz_cause_kind_count = FUZZ_COUNT(fuzz_cause_kinds);
