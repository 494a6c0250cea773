#include "fuzz/reduce/causes.h"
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

// Rules that one piece of code enforces for all functions.
static const jp_rule shared_rules[] = {JP_RULE_FUNCTION_UNKNOWN, JP_RULE_ARITHMETIC_OVERFLOW};

jp_rule fuzz_first_met(const jp_rule_set *met, const jp_rule *rules, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (jp_rule_set_has(met, rules[i]))
            return rules[i];
    return JP_RULE_COUNT;
}

jp_rule fuzz_most_telling(const jp_rule_set *met) {
    jp_rule rule = jp_rule_set_most_telling(met);
    return rule == JP_RULE_COUNT ? JP_RULE_SYNTAX_GRAMMAR : rule;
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
    jp_rule rule = fuzz_first_met(&own, foremost, FUZZ_COUNT(foremost));
    if (rule != JP_RULE_COUNT)
        return rule;
    rule = fuzz_most_telling(&own);
    // An order that ignores U+0000 is one more order that is not by code point.
    return left->orders_strings && rule == JP_RULE_UNICODE_NULL_CHARACTER ? JP_RULE_UNICODE_ORDER
                                                                          : rule;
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
    jp_rule rule = fuzz_first_met(&profile->corners, shared_rules, FUZZ_COUNT(shared_rules));
    if (rule != JP_RULE_COUNT)
        return rule;
    rule = fuzz_structural_rule(&profile->corners);
    if (first_operation_matters(profile, left, rule))
        return JP_RULE_COUNT;
    return rule == JP_RULE_COUNT && left->has_long_reach ? JP_RULE_PROJECTION_COVERS_CHAIN : rule;
}

jp_rule fuzz_structural_rule(const jp_rule_set *met) {
    return fuzz_first_met(met, structural_rules, FUZZ_COUNT(structural_rules));
}

static void list_operations(const fuzz_profile *profile, const fuzz_operations *left,
                            fuzz_cause *cause) {
    const jp_node *root = profile->program.root;
    for (size_t i = 0; i < left->count; i++)
        cause->operations[i] = fuzz_operation_name(left->operations[i]);
    cause->first_class = fuzz_operation_class(left->operations[0]);
    cause->is_indirect = fuzz_passes_open_point(profile) &&
                         (left->count > 1 || (root->kind == JP_NODE_PATH && root->count > 1));
}

static void add_second_scheme(jp_buffer *key, const fuzz_cause *cause) {
    if (cause->mistake)
        jp_buffer_format(key, "; %s", cause->mistake);
    if (cause->symptom.kind == FUZZ_CRASHED)
        jp_buffer_format(key, "; crash %08" PRIx32, cause->symptom.wording);
    else if (fuzz_is_grave(cause->symptom))
        jp_buffer_add_string(key, cause->symptom.is_invalid ? "; no JSON" : "; hang");
}

fuzz_cause fuzz_cause_of(const fuzz_candidate *reduced) {
    const fuzz_profile *profile = &reduced->profile;
    fuzz_cause cause = {.oddities = fuzz_oddities_of(profile->test), .symptom = reduced->symptom};
    FUZZ_EACH_RULE(rule, &profile->rules)
    if (jp_rules[rule].rank != JP_GENERAL)
        jp_rule_set_add(&cause.rules, rule);
    jp_buffer key = {0};
    fuzz_naming it = {profile, reduced->symptom, .cause = &cause, .key = &key};
    if (profile->program.root) {
        it.left = fuzz_operations_of(profile);
        it.sufficient = rule_that_suffices(profile, &it.left);
        cause.rule = rule_of_operations(profile, &it.left);
        list_operations(profile, &it.left, &cause);
    }
    const fuzz_cause_kind *kind = fuzz_cause_kinds;
    while (!kind->claim(&it))
        kind++;
    cause.kind = kind->name;
    cause.is_error_due = profile->answer.error.kind != JMESPATH_OK;
    add_second_scheme(&key, &cause);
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
           (!cause->mistake || cause->mistake == profile->mistake) &&
           (cause->stray == 0 || cause->stray == profile->stray);
}

bool fuzz_cause_underlies(const fuzz_cause *direct, const fuzz_cause *indirect) {
    if (!indirect->is_indirect || direct->is_indirect || !direct->operations[0] ||
        (fuzz_is_grave(indirect->symptom) &&
         !fuzz_is_same_symptom(direct->symptom, indirect->symptom)))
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
