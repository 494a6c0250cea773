// Calling a function: its arguments are evaluated and checked against its signature.
#include "engine/src/evaluation/observe.h"
#include "engine/src/evaluation/variants.h"
#include "engine/src/values/number.h"

#include <stdio.h>

#define TYPE_LIST_SIZE 64

// "number or string"
static const char *list_types(unsigned types, char text[TYPE_LIST_SIZE]) {
    if (types == JP_ANY_JSON)
        return "a JSON value";
    size_t length = 0;
    for (jp_type type = JP_NULL; type <= JP_REFERENCE; type++)
        if (types & JP_TYPE_BIT(type))
            length += (size_t)snprintf(text + length, TYPE_LIST_SIZE - length, "%s%s",
                                       length ? " or " : "", jp_type_name(type));
    return text;
}

__attribute__((cold, noinline)) static bool refuse_type(const jp_call *call, uint32_t i) {
    const jp_function *function = call->node->as.function;
    unsigned wanted = jp_function_parameter(function, i)->types;
    jp_type type = call->arguments[i].type;
    char text[TYPE_LIST_SIZE];
    jp_note(call->ev->trace, type == JP_REFERENCE || wanted == JP_TYPE_BIT(JP_REFERENCE)
                                 ? JP_RULE_FUNCTION_REFERENCE_TYPE
                                 : JP_RULE_FUNCTION_ARGUMENT_TYPE);
    jp_fail(call->ev, call->node->children[i], JMESPATH_ERROR_INVALID_TYPE,
            "argument %u of %s() must be %s, not %s", i + 1, function->name,
            list_types(wanted, text), jp_type_name(type));
    return false;
}

// `elements` are those of the array at argument `i`, or the results of the reference there.
__attribute__((noinline)) static bool check_elements(const jp_call *call, uint32_t i,
                                                     jp_value elements) {
    const jp_function *function = call->node->as.function;
    const jp_parameter *parameter = jp_function_parameter(function, i);
    unsigned types = 0;
    for (uint32_t k = 0; k < elements.length; k++)
        types |= JP_TYPE_BIT(elements.as.items[k].type);
    types &= JP_ANY_JSON;
    if (!jp_parameter_refuses(parameter, types))
        return jp_spend(call->ev, call->node, elements.length);

    bool is_reference = call->arguments[i].type == JP_REFERENCE;
    unsigned stray = types & ~(unsigned)parameter->elements;
    char text[TYPE_LIST_SIZE];
    jp_note(call->ev->trace, !is_reference ? JP_RULE_FUNCTION_ELEMENT_TYPE
                             : function->rule == JP_RULE_GROUP_BY_VALUE
                                 ? JP_RULE_GROUP_BY_KEY_TYPE
                                 : JP_RULE_FUNCTION_KEY_TYPE);
    jp_fail(call->ev, call->node->children[i], JMESPATH_ERROR_INVALID_TYPE,
            "the %s of argument %u of %s() must be %s, not %s",
            is_reference ? "results" : "elements", i + 1, function->name,
            list_types(parameter->elements, text),
            stray ? jp_type_name((jp_type)__builtin_ctz(stray)) : "a mix of the two");
    return false;
}

bool jp_check_types(const jp_call *call) {
    const jp_function *function = call->node->as.function;
    for (uint32_t i = 0; i < call->count && i < function->most_arguments; i++) {
        const jp_parameter *parameter = jp_function_parameter(function, i);
        jp_value argument = call->arguments[i];
        if (!(parameter->types & JP_TYPE_BIT(argument.type)) && !jp_is_failed(argument))
            return refuse_type(call, i);
        if (parameter->elements && argument.type == JP_ARRAY && !check_elements(call, i, argument))
            return false;
    }
    return true;
}

bool jp_check_values(const jp_call *call) {
    const jp_function *function = call->node->as.function;
    for (uint32_t i = 0; i < call->count && i < function->most_arguments; i++) {
        const jp_parameter *parameter = jp_function_parameter(function, i);
        jp_value argument = call->arguments[i];
        if (!parameter->is_whole || argument.type != JP_NUMBER)
            continue;
        bool is_whole = jp_number_is_whole(argument);
        jp_note_if(call->ev->trace, !jp_is_integer(argument), JP_RULE_FUNCTION_WHOLE_NUMBER);
        if (!is_whole || (parameter->is_count && jp_number_real(argument) < 0)) {
            jp_note_if(call->ev->trace, is_whole, JP_RULE_FUNCTION_NON_NEGATIVE);
            jp_fail(call->ev, call->node->children[i], JMESPATH_ERROR_INVALID_VALUE,
                    "argument %u of %s() must %s", i + 1, function->name,
                    is_whole ? "not be negative" : "be a whole number");
            return false;
        }
    }
    return true;
}

__attribute__((cold, noinline)) static void refuse_call(jp_evaluator *ev, const jp_node *node) {
    const jp_function *function = node->as.function;
    if (!function) {
        jp_note(ev->trace, JP_RULE_FUNCTION_UNKNOWN);
        jp_fail(ev, node, JMESPATH_ERROR_UNKNOWN_FUNCTION, "%s has no function %.*s()",
                ev->edition & JP_COMMUNITY_TEXT ? "JMESPath" : "the classic edition",
                (int)(node->name.length < 80 ? node->name.length : 80), node->name.bytes);
        return;
    }
    bool is_short = node->count < function->fewest_arguments;
    uint32_t bound = is_short ? function->fewest_arguments : function->most_arguments;
    jp_note(ev->trace, JP_RULE_FUNCTION_ARITY);
    jp_fail(ev, node, JMESPATH_ERROR_INVALID_ARITY, "%s() takes %s%u argument%s, not %u",
            function->name,
            function->fewest_arguments == function->most_arguments ? ""
            : is_short                                             ? "at least "
                                                                   : "at most ",
            bound, bound == 1 ? "" : "s", node->count);
}

// The text has `not_null` stop at its first such argument, and also has all arguments evaluated.
static bool ends_call_early(const jp_call *call, jp_value argument) {
    return call->node->as.function->rule == JP_RULE_NOT_NULL_VALUE &&
           call->count < call->node->count && argument.type != JP_NULL &&
           argument.type != JP_REFERENCE &&
           jp_decide(call->ev->trace, JP_RULE_OPEN_NOT_NULL_LAZY, 0, 2);
}

jp_value jp_evaluate_call(jp_evaluator *ev, const jp_node *node, jp_value current) {
    const jp_function *function = node->as.function;
    bool has_failed = !function || !jp_function_takes(function, node->count);
    if (has_failed)
        refuse_call(ev, node);
    jp_value few[JP_MAX_PARAMETERS];
    jp_value *arguments =
        node->count <= JP_MAX_PARAMETERS ? few : jp_new_items(ev, node, node->count);
    if (!arguments)
        return jp_failed();

    jp_call call = {ev, node, arguments, 0};
    while (call.count < node->count && (!has_failed || jp_seeks_rival_errors(ev))) {
        jp_value argument = jp_evaluate_node(ev, node->children[call.count], current);
        arguments[call.count++] = argument;
        has_failed |= jp_is_failed(argument);
        if (JP_RARELY(ev->trace) && !has_failed && ends_call_early(&call, argument))
            break;
    }
    if (has_failed && !(function && jp_seeks_rival_errors(ev)))
        return jp_failed();
    if (jp_variants_of(ev->trace))
        return jp_variants_of(ev->trace)->call(&call, has_failed);
    if (!jp_check_types(&call) || !jp_check_values(&call) || has_failed)
        return jp_failed();
    if (JP_RARELY(ev->trace))
        jp_observe_call(ev->trace, function, arguments, call.count);
    return function->body(&call);
}

jp_value jp_call_map(const jp_call *call, uint32_t reference, uint32_t array) {
    jp_evaluator *ev = call->ev;
    const jp_node *expression = call->arguments[reference].as.reference;
    jp_value elements = call->arguments[array];
    jp_value *results = jp_spend(ev, call->node, elements.length)
                            ? jp_new_items(ev, call->node, elements.length)
                            : NULL;
    if (!results)
        return jp_failed();
    bool has_failed = false;
    for (uint32_t i = 0; i < elements.length; i++) {
        jp_prefetch_after(elements, i);
        results[i] = jp_evaluate_node(ev, expression, elements.as.items[i]);
        has_failed |= jp_is_failed(results[i]);
        if (has_failed && !jp_seeks_rival_errors(ev))
            return jp_failed();
    }
    jp_value mapped = jp_array(results, elements.length);
    bool is_typed = call->node->as.function->parameters[reference].elements != 0;
    return (is_typed && !check_elements(call, reference, mapped)) || has_failed ? jp_failed()
                                                                                : mapped;
}
