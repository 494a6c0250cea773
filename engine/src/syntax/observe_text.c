#include "engine/src/syntax/observe_text.h"
#include "engine/src/base/error.h"
#include "engine/src/catalogue/choices.h"
#include "engine/src/values/number.h"

// How far into an expression its type is looked for.
#define DEEPEST_INFERENCE 4

static bool is_arithmetic(jp_node_kind kind) {
    return kind == JP_NODE_SUM || kind == JP_NODE_PRODUCT || kind == JP_NODE_NEGATE ||
           kind == JP_NODE_PLUS;
}

// The types other than null that a node could give on some document. Null is left out unless it
// is all that there is, since a checker need not count on it.
static unsigned possible_types(const jp_node *node, unsigned depth) {
    if (depth == DEEPEST_INFERENCE)
        return JP_ANY_JSON;
    if (is_arithmetic(node->kind))
        return JP_TYPE_BIT(JP_NUMBER);
    switch (node->kind) {
    case JP_NODE_LITERAL:
        return JP_TYPE_BIT(node->as.literal.type);
    case JP_NODE_REFERENCE:
        return JP_TYPE_BIT(JP_REFERENCE);
    case JP_NODE_LIST:
        return JP_TYPE_BIT(JP_ARRAY);
    case JP_NODE_HASH:
        return JP_TYPE_BIT(JP_OBJECT);
    case JP_NODE_NOT:
    case JP_NODE_COMPARISON:
        return JP_TYPE_BIT(JP_BOOLEAN);
    case JP_NODE_CALL:
        return node->as.function ? node->as.function->result_types : JP_ANY_JSON;
    case JP_NODE_PATH:
        if (jp_node_projects(node))
            return JP_TYPE_BIT(JP_ARRAY) | JP_TYPE_BIT(JP_STRING) |
                   possible_types(jp_node_last(node), depth + 1);
        return possible_types(jp_node_last(node), depth + 1);
    case JP_NODE_PIPE:
    case JP_NODE_LET:
        return possible_types(jp_node_last(node), depth + 1);
    case JP_NODE_OR:
    case JP_NODE_AND:
    case JP_NODE_TERNARY: {
        unsigned types = 0;
        for (uint32_t i = 0; i < node->count; i++)
            if (node->kind != JP_NODE_TERNARY || i % 2 == 1 || i == node->count - 1)
                types |= possible_types(node->children[i], depth + 1);
        return types;
    }
    default:
        return jp_node_is_projection(node) ? 0 : JP_ANY_JSON;
    }
}

unsigned jp_possible_types(const jp_node *node) {
    return possible_types(node, 0);
}

static unsigned certain_type(const jp_node *node) {
    unsigned types = possible_types(node, 0);
    return types & (types - 1) ? 0 : types;
}

// The types that are certain to be among an array's elements or a reference's results.
static unsigned certain_elements(const jp_node *node) {
    unsigned types = 0;
    if (node->kind == JP_NODE_LIST || node->kind == JP_NODE_REFERENCE)
        for (uint32_t i = 0; i < node->count; i++)
            types |= certain_type(node->children[i]);
    if (node->kind == JP_NODE_LITERAL && node->as.literal.type == JP_ARRAY)
        for (uint32_t i = 0; i < node->as.literal.length; i++)
            types |= JP_TYPE_BIT(node->as.literal.as.items[i].type);
    return types;
}

static bool is_invalid_literal(const jp_function *function, uint32_t i, jp_value value) {
    const jp_parameter *parameter = jp_function_parameter(function, i);
    if (value.type == JP_NUMBER && parameter->is_whole)
        return !jp_number_is_whole(value) || (parameter->is_count && jp_number_real(value) < 0);
    bool is_pad = i == 2 && (function->rule == JP_RULE_PAD_LEFT_VALUE ||
                             function->rule == JP_RULE_PAD_RIGHT_VALUE);
    return is_pad && value.type == JP_STRING && jp_utf8_count(jp_string_text(value)) != 1;
}

void jp_observe_call_text(jp_trace *trace, const jp_node *call, uint32_t begun, bool is_complete) {
    const jp_function *function = call->as.function;
    if (!function) {
        trace->early_errors |= JP_ERROR_BIT(JMESPATH_ERROR_UNKNOWN_FUNCTION);
        return;
    }
    trace->features |= JP_FEATURE_BIT(jp_rules[function->rule].feature);
    bool merges_nothing = function->rule == JP_RULE_MERGE_VALUE && call->count == 0;
    bool wants_argument = merges_nothing && !jp_decide(trace, JP_RULE_OPEN_MERGE_NOTHING, 0, 2);
    if (is_complete ? wants_argument || !jp_function_takes(function, call->count)
                    : begun > function->most_arguments)
        trace->early_errors |= JP_ERROR_BIT(JMESPATH_ERROR_INVALID_ARITY);
    bool has_wrong_type = false, has_wrong_value = false;
    for (uint32_t i = 0; i < call->count && i < function->most_arguments; i++) {
        const jp_node *argument = call->children[i];
        const jp_parameter *parameter = jp_function_parameter(function, i);
        has_wrong_type |= !(possible_types(argument, 0) & parameter->types) ||
                          jp_parameter_refuses(parameter, certain_elements(argument));
        has_wrong_value |= argument->kind == JP_NODE_LITERAL &&
                           is_invalid_literal(function, i, argument->as.literal);
    }
    if (has_wrong_type)
        trace->early_errors |= JP_ERROR_BIT(JMESPATH_ERROR_INVALID_TYPE);
    if (has_wrong_value && !(has_wrong_type && jp_function_checks_types_first(function)))
        trace->early_errors |= JP_ERROR_BIT(JMESPATH_ERROR_INVALID_VALUE);
}

void jp_observe_index(jp_trace *trace, int64_t index) {
    if (index < -INT32_MAX || index > INT32_MAX)
        jp_may_refuse(trace, JP_RULE_OPEN_BIG_INDEX,
                      JP_NAMELESS_ERROR | JP_ERROR_BIT(JMESPATH_ERROR_SYNTAX) |
                          JP_ERROR_BIT(JMESPATH_ERROR_INVALID_VALUE) |
                          JP_ERROR_BIT(JMESPATH_ERROR_INVALID_TYPE));
}

// The rule that makes `inner` bind more tightly than `outer`.
static jp_rule precedence_rule(jp_node_kind outer, const jp_node *inner) {
    bool is_ternary = outer == JP_NODE_TERNARY;
    if (jp_node_projects(inner) && outer != JP_NODE_NOT)
        return outer == JP_NODE_PIPE ? JP_RULE_PIPE_STOPS_PROJECTION
               : is_ternary          ? JP_RULE_TERNARY_ENDS_PROJECTION
                                     : JP_RULE_PROJECTION_ENDS_AT_OPERATOR;
    if (inner->kind == outer)
        return outer == JP_NODE_SUM || outer == JP_NODE_PRODUCT
                   ? JP_RULE_ARITHMETIC_LEFT_ASSOCIATIVE
                   : JP_RULE_COUNT;
    if (inner->kind == JP_NODE_LET)
        return JP_RULE_LET_SCOPE;
    if (inner->kind == JP_NODE_PATH)
        return outer == JP_NODE_NOT      ? JP_RULE_NOT_PRECEDENCE
               : outer == JP_NODE_NEGATE ? JP_RULE_ARITHMETIC_PRECEDENCE
                                         : JP_RULE_COUNT;
    if (jp_node_precedence(inner) == JP_BINDS_STEP && inner->kind != JP_NODE_NOT)
        return JP_RULE_COUNT;
    if (outer == JP_NODE_PIPE)
        return inner->kind == JP_NODE_TERNARY ? JP_RULE_TERNARY_PIPE_BINDS_LOOSER
                                              : JP_RULE_PIPE_BINDS_LOOSEST;
    if (is_ternary)
        return JP_RULE_TERNARY_OPERATORS_BIND_TIGHTER;
    if (inner->kind == JP_NODE_NOT)
        return outer == JP_NODE_OR || outer == JP_NODE_AND ? JP_RULE_NOT_PRECEDENCE : JP_RULE_COUNT;
    return inner->kind == JP_NODE_AND          ? JP_RULE_AND_BINDS_TIGHTER
           : inner->kind == JP_NODE_COMPARISON ? JP_RULE_COMPARISON_PRECEDENCE
                                               : JP_RULE_ARITHMETIC_PRECEDENCE;
}

void jp_observe_operand(jp_trace *trace, jp_node_kind outer, const jp_node *operand,
                        bool is_grouped) {
    if (is_arithmetic(outer)) {
        trace->features |= JP_FEATURE_BIT(JP_FEATURE_ARITHMETIC);
        if (!(possible_types(operand, 0) & JP_TYPE_BIT(JP_NUMBER)))
            trace->early_errors |= JP_ERROR_BIT(JMESPATH_ERROR_INVALID_TYPE);
    }
    jp_rule rule = is_grouped ? JP_RULE_COUNT : precedence_rule(outer, operand);
    jp_note_if(trace, rule != JP_RULE_COUNT, rule);
}
