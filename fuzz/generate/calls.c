// Builds calls whose arguments have to do with one another.
#include "fuzz/generate/builder.h"

#define REFERENCES JP_TYPE_BIT(JP_REFERENCE)
// A larger width or count tests the subject's memory and speed, and not its conformance.
#define LARGEST_COUNT 10

typedef struct {
    const jp_function *function;
    jp_value current;
    jp_value subject; // the value of the first argument that is no reference
    unsigned depth;
} call_site;

static bool is_pad(const jp_function *function) {
    return function->rule == JP_RULE_PAD_LEFT_VALUE || function->rule == JP_RULE_PAD_RIGHT_VALUE;
}

static bool takes_reference(const jp_function *function) {
    return ((function->parameters[0].types | function->parameters[1].types) & REFERENCES) != 0;
}

static jp_value whole_number(tree_builder *builder, const jp_function *function) {
    int64_t number = fuzz_position(builder->generator);
    if (fuzz_is_mistake(builder->generator))
        return fuzz_chance(builder->random, 50) ? jp_real(1.5) : jp_integer(-1);
    bool may_be_negative =
        function->rule == JP_RULE_FIND_FIRST_VALUE || function->rule == JP_RULE_FIND_LAST_VALUE;
    if (number < 0 && !may_be_negative)
        number = -number;
    return jp_integer(!may_be_negative && number > LARGEST_COUNT ? LARGEST_COUNT : number);
}

// A value that suits this place better than any other of its type; JP_FAILED if there is none.
static jp_value suitable_value(tree_builder *builder, const call_site *site, size_t place) {
    fuzz_generator *generator = builder->generator;
    const jp_function *function = site->function;
    const jp_parameter *parameter = jp_function_parameter(function, place);
    if (parameter->is_whole)
        return whole_number(builder, function);
    if (is_pad(function) && place == 2)
        return fuzz_character(generator);
    if (function->rule == JP_RULE_FROM_ITEMS_VALUE)
        return fuzz_pairs(generator);
    if (!fuzz_chance(builder->random, 65))
        return jp_failed();
    if (function->rule == JP_RULE_TO_NUMBER_VALUE)
        return fuzz_numeral(generator);
    if (place != 1 && (parameter->types & STRINGS) && parameter->types != JP_ANY_JSON &&
        fuzz_is_awkward(generator))
        return fuzz_awkward_string(generator);
    if (function->rule == JP_RULE_NOT_NULL_VALUE)
        return fuzz_chance(builder->random, 50) ? jp_null() : fuzz_near_falsey(generator);
    if (place == 1 && function->rule == JP_RULE_CONTAINS_VALUE && site->subject.type == JP_ARRAY)
        return fuzz_lookalike(generator, fuzz_part_of(generator, site->subject));
    if (place == 1 && site->subject.type == JP_STRING && (parameter->types & STRINGS))
        return fuzz_part_of(generator, site->subject);
    return jp_failed();
}

static jp_node *reference(tree_builder *builder, const call_site *site, unsigned types) {
    jp_value element = fuzz_part_of(builder->generator, site->subject);
    tree_aim aim = AIM(types ? types : JP_ANY_JSON);
    return fuzz_wrap(builder, JP_NODE_REFERENCE,
                     fuzz_build_operand(builder, element, aim, site->depth));
}

static jp_node *argument(tree_builder *builder, const call_site *site, size_t place) {
    fuzz_generator *generator = builder->generator;
    if (place >= site->function->most_arguments)
        return fuzz_build_leaf(builder, site->current, AIM(JP_ANY_JSON));
    if (fuzz_is_mistake(generator)) {
        if (fuzz_chance(builder->random, 15))
            return reference(builder, site, 0);
        return fuzz_literal(generator, fuzz_value(generator, JP_ANY_JSON, 1));
    }
    const jp_parameter *parameter = jp_function_parameter(site->function, place);
    if (parameter->types & REFERENCES)
        return reference(builder, site, parameter->elements);
    jp_value suitable = suitable_value(builder, site, place);
    if (suitable.type != JP_FAILED && !fuzz_chance(builder->random, 6))
        return fuzz_literal(generator, suitable);

    tree_aim aim = {parameter->types, parameter->elements};
    if (!aim.elements && takes_reference(site->function) && fuzz_chance(builder->random, 60))
        aim.elements = OBJECTS;
    return fuzz_build_operand(builder, site->current, aim, site->depth);
}

static jp_node *modest_argument(tree_builder *builder, const call_site *site, size_t place) {
    jp_node *node = argument(builder, site, place);
    if (place >= site->function->most_arguments ||
        !jp_function_parameter(site->function, place)->is_count)
        return node;
    jp_value count = fuzz_value_of(builder, node, site->current);
    bool is_large = count.type == JP_NUMBER && jp_number_real(count) > LARGEST_COUNT;
    return is_large ? fuzz_literal(builder->generator, jp_integer(LARGEST_COUNT)) : node;
}

static size_t argument_count(tree_builder *builder, const jp_function *function) {
    size_t fewest = function->fewest_arguments;
    size_t most = function->most_arguments == JP_VARIADIC ? 3 : function->most_arguments;
    // Implementations differ on merge() and may, which would only blur the cases around it.
    if (function->rule == JP_RULE_MERGE_VALUE)
        return 1 + fuzz_below(builder->random, most);
    if (fuzz_is_mistake(builder->generator))
        return fewest > 0 && fuzz_chance(builder->random, 50) ? fewest - 1 : most + 1;
    return fewest + fuzz_below(builder->random, most - fewest + 1);
}

static jp_node *call_node(tree_builder *builder, const char *name) {
    jp_node *call = jp_node_new(builder->arena, JP_NODE_CALL);
    if (call)
        call->name = jp_key_of(jp_text_of(name));
    return call;
}

// No library has a function of its own under any of these names, so none is an extension.
static jp_node *unknown_call(tree_builder *builder, jp_value current) {
    static const char *const names[] = {"f",   "constructor", "toString", "__proto__",
                                        "Abs", "__class__",   "sortBy",   "abs_"};
    jp_node *call = call_node(builder, FUZZ_PICK(builder->random, names));
    for (size_t left = fuzz_below(builder->random, 3); left > 0; left--)
        call =
            jp_node_add(builder->arena, call, fuzz_build_leaf(builder, current, AIM(JP_ANY_JSON)));
    return call;
}

jp_node *fuzz_build_call(tree_builder *builder, jp_value current, fuzz_form form, unsigned depth) {
    if (form == FUZZ_FORM_UNKNOWN_CALL)
        return unknown_call(builder, current);
    const jp_function *function = &jp_functions[form - FUZZ_FORM_CALL];
    call_site site = {function, current, jp_null(), depth};
    size_t count = argument_count(builder, function);
    size_t first = count > 1 && (function->parameters[0].types & REFERENCES) ? 1 : 0;
    jp_node *leading = count > 0 ? argument(builder, &site, first) : NULL;
    if (leading && count > 1 && leading->kind != JP_NODE_REFERENCE)
        site.subject = fuzz_value_of(builder, leading, current);
    jp_node *call = call_node(builder, function->name);
    for (size_t i = 0; i < count; i++)
        call = jp_node_add(builder->arena, call,
                           i == first ? leading : modest_argument(builder, &site, i));
    return call;
}
