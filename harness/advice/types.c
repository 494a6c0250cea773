// Works out what each part of a query could give, and has each part checked in that light.
#include "engine/src/syntax/signature.h"
#include "harness/advice/adviser.h"

typedef struct scope {
    const jp_node *let;
    const prospect *values; // of its variables
    const struct scope *outer;
} scope;

typedef struct {
    prospect current;
    const scope *variables;
    bool is_condition; // only the truth of the value matters
} setting;

static prospect check(adviser *self, jp_node *node, setting here);

static prospect of_types(unsigned types) {
    return (prospect){types ? types : JP_ANY_JSON, JP_ANY_JSON, false};
}

static prospect array_of(unsigned elements, bool is_filled) {
    return (prospect){ARRAYS, elements ? elements : JP_ANY_JSON, is_filled};
}

static prospect either_of(prospect a, prospect b) {
    return (prospect){a.types | b.types, a.elements | b.elements, a.is_filled && b.is_filled};
}

static prospect or_null(prospect value, bool may_be_null) {
    value.types |= may_be_null ? NULLS : 0;
    return value;
}

static prospect check_value(adviser *self, jp_node *node, setting here, prospect current) {
    return check(self, node, (setting){current, here.variables, false});
}

const char *types_in_words(adviser *self, unsigned types) {
    static const char *const words[] = {"null",     "a boolean", "a number",      "a string",
                                        "an array", "an object", "an &expression"};
    if (types == JP_ANY_JSON)
        return "a value";
    jp_buffer out = {0};
    for (jp_type type = types == NULLS ? JP_NULL : JP_BOOLEAN; type <= JP_REFERENCE; type++)
        if (types & JP_TYPE_BIT(type))
            jp_buffer_format(&out, "%s%s", out.length > 0 ? " or " : "", words[type]);
    return keep_text(self, &out).bytes;
}

static prospect of_literal(jp_value value) {
    if (value.type != JP_ARRAY)
        return of_types(JP_TYPE_BIT(value.type));
    unsigned elements = 0;
    for (uint32_t i = 0; i < value.length; i++)
        elements |= JP_TYPE_BIT(value.as.items[i].type);
    return array_of(elements, value.length > 0);
}

static prospect check_variable(adviser *self, const jp_node *node, const scope *variables) {
    for (; variables; variables = variables->outer)
        for (uint32_t i = variables->let->count - 1; i-- > 0;)
            if (jp_key_equal(&variables->let->children[i]->name, &node->name))
                return variables->values[i];
    advice *item =
        ADVISE(self, ADVICE_ERROR, node->position, "no let binds %s here", shown_node(self, node));
    if (item)
        item->kind = JMESPATH_ERROR_UNDEFINED_VARIABLE;
    return ANY_PROSPECT;
}

static prospect check_let(adviser *self, jp_node *let, setting here) {
    prospect *values = needed(jp_arena_array(self->arena, let->count, sizeof *values));
    for (uint32_t i = 0; i + 1 < let->count; i++)
        values[i] = check_value(self, let->children[i]->children[0], here, here.current);
    scope inner = {let, values, here.variables};
    here.variables = &inner;
    return check(self, jp_node_last(let), here);
}

static void check_applies(adviser *self, const jp_node *step, prospect value, unsigned wanted) {
    // A bare `null` is a key that nobody has, and so does what it seems to.
    if ((value.types & wanted) || value.types == NULLS ||
        (step->kind == JP_NODE_FIELD && jp_text_equal(jp_key_text(step->name), JP_TEXT("null"))))
        return;
    advice *item = ADVISE(
        self, ADVICE_WARNING, step->position, "%s is always null here: it needs %s, and gets %s",
        shown_node(self, step), types_in_words(self, wanted), types_in_words(self, value.types));
    if (item && wanted == OBJECTS && (value.types & ARRAYS))
        item->hint = "put [*]. before it to take it from each element, or [0]. for the first";
}

static prospect check_steps(adviser *self, jp_node *path, uint32_t from, uint32_t to, setting here);

static prospect check_projection(adviser *self, jp_node *path, uint32_t at, setting here) {
    jp_node *step = path->children[at];
    prospect value = here.current;
    unsigned wanted = step->kind == JP_NODE_VALUES ? OBJECTS : ARRAYS;
    if (step->kind == JP_NODE_SLICE && jp_edition_has(self->edition, JP_FEATURE_STRING_SLICES))
        wanted |= STRINGS;
    check_applies(self, step, value, wanted);
    if (step->kind == JP_NODE_SLICE && step->as.slice->has_step && step->as.slice->step == 0) {
        advice *item = ADVISE(self, ADVICE_ERROR, step->position, "a slice's step cannot be 0");
        if (item)
            item->kind = JMESPATH_ERROR_INVALID_VALUE;
    }
    bool is_string = (value.types & wanted & STRINGS) != 0;
    bool is_opaque = step->kind == JP_NODE_VALUES ||
                     (step->kind == JP_NODE_FLATTEN && (value.elements & ARRAYS));
    here.current = of_types(is_opaque ? JP_ANY_JSON : value.elements | (is_string ? STRINGS : 0));
    if (step->kind == JP_NODE_FILTER)
        check(self, step->children[0], (setting){here.current, here.variables, true});
    check_index(self, path, at);
    prospect each = check_steps(self, path, at + 1, step->end, here);
    prospect result = or_null(array_of(each.types & ~NULLS, false), value.types & ~wanted);
    // The steps after a sliced string apply to that string.
    if (is_string)
        result = step->end == at + 1 ? (prospect){result.types | STRINGS, result.elements, false}
                                     : ANY_PROSPECT;
    return result;
}

static prospect check_steps(adviser *self, jp_node *path, uint32_t from, uint32_t to,
                            setting here) {
    for (uint32_t i = from; i < to;) {
        jp_node *step = path->children[i];
        if (jp_node_is_projection(step)) {
            here.current = check_projection(self, path, i, here);
            i = step->end;
            continue;
        }
        // A dot may stop at null, so nothing after it is sure to fail on that.
        bool may_stop = i++ > 0 && (here.current.types & NULLS);
        if (may_stop && here.current.types == NULLS)
            here.current = ANY_PROSPECT;
        if (step->kind == JP_NODE_FIELD) {
            check_applies(self, step, here.current, OBJECTS);
            here.current = ANY_PROSPECT;
        } else {
            here.current = or_null(check_value(self, step, here, here.current), may_stop);
        }
    }
    return here.current;
}

static prospect check_path(adviser *self, jp_node *path, setting here) {
    jp_node *head = path->children[0];
    if (head->kind == JP_NODE_NOT && path->children[1]->kind != JP_NODE_CALL) {
        jp_node *operand = part_of_path(self, head->children[0], path, 1, path->count);
        advice *item = ADVISE(self, ADVICE_WARNING, path->children[1]->position,
                              "! takes only %s, so what follows is applied to true or false",
                              shown_node(self, head->children[0]));
        if (item)
            item->mended = with_node(self, path, node_over(self, JP_NODE_NOT, operand));
    }
    return check_steps(self, path, 0, path->count, here);
}

static prospect check_arguments(adviser *self, jp_node *call, setting here) {
    prospect arguments[JP_MAX_PARAMETERS] = {ANY_PROSPECT, ANY_PROSPECT, ANY_PROSPECT,
                                             ANY_PROSPECT};
    unsigned elements = JP_ANY_JSON;
    check_call(self, call);
    check_text_argument(self, call);
    // References go last, since they are applied to the elements of another argument.
    for (int references = 0; references < 2; references++) {
        for (uint32_t i = 0; i < call->count; i++) {
            jp_node *node = call->children[i];
            if ((node->kind == JP_NODE_REFERENCE) != references)
                continue;
            prospect value = references
                                 ? check_value(self, node->children[0], here, of_types(elements))
                                 : check_value(self, node, here, here.current);
            if (references)
                value = (prospect){REFERENCES, value.types, true};
            else if (call->count == 2)
                elements = value.elements;
            check_argument(self, call, i, value);
            if (i < JP_MAX_PARAMETERS)
                arguments[i] = value;
        }
    }
    return result_of_call(call, arguments);
}

static prospect check_arithmetic(adviser *self, jp_node *node, setting here) {
    if (node->count > 1)
        check_hyphens(self, node);
    for (uint32_t i = 0; i < node->count; i++) {
        jp_node *operand = node->children[i];
        unsigned types = check_value(self, operand, here, here.current).types;
        jp_operator op = i > 0 ? node->as.operators[i] : JP_OP_ADD;
        bool divides_by_zero = op >= JP_OP_DIVIDE && operand->kind == JP_NODE_LITERAL &&
                               types == NUMBERS && jp_number_real(operand->as.literal) == 0;
        advice *item =
            divides_by_zero ? ADVISE(self, ADVICE_ERROR, operand->position, "this divides by zero")
            : !(types & NUMBERS)
                ? ADVISE(self, ADVICE_ERROR, operand->position, "arithmetic needs a number, not %s",
                         types_in_words(self, types))
                : NULL;
        if (item)
            item->kind =
                divides_by_zero ? JMESPATH_ERROR_NOT_A_NUMBER : JMESPATH_ERROR_INVALID_TYPE;
        if (item && types == STRINGS && op == JP_OP_ADD && node->kind == JP_NODE_SUM)
            item->hint = "join('', [a, b]) puts strings together";
    }
    return of_types(NUMBERS);
}

static prospect check_comparisons(adviser *self, jp_node *chain, setting here) {
    prospect left = check_value(self, chain->children[0], here, here.current);
    for (uint32_t i = 1; i < chain->count; i++) {
        check_comparison(self, chain, i, left,
                         check_value(self, chain->children[i], here, here.current));
        left = or_null(of_types(BOOLEANS), chain->as.operators[i] >= JP_OP_LESS);
    }
    return left;
}

// `last` gets what the last operand could be.
static prospect check_and(adviser *self, jp_node *chain, setting here, prospect *last) {
    prospect result = {0, 0, true};
    for (uint32_t i = 0; i < chain->count; i++) {
        setting own = here;
        own.is_condition |= i + 1 < chain->count;
        *last = check(self, chain->children[i], own);
        result = either_of(result, *last);
    }
    return result;
}

static prospect check_or(adviser *self, jp_node *chain, setting here) {
    prospect result = {0, 0, true};
    for (uint32_t i = 0; i < chain->count; i++) {
        jp_node *operand = chain->children[i];
        prospect then = {0};
        result =
            either_of(result, operand->kind == JP_NODE_AND ? check_and(self, operand, here, &then)
                                                           : check(self, operand, here));
        if (here.is_condition)
            check_alternative(self, chain, i);
        else if (i == 0 && operand->kind == JP_NODE_AND)
            check_and_or(self, chain, then);
    }
    check_fallback(self, jp_node_last(chain));
    return result;
}

static prospect check_ternary(adviser *self, jp_node *chain, setting here) {
    prospect result = {0, 0, true};
    for (uint32_t i = 0; i < chain->count; i++) {
        if (i % 2 == 0 && i + 1 < chain->count) {
            check(self, chain->children[i], (setting){here.current, here.variables, true});
        } else {
            check_fallback(self, chain->children[i]);
            result = either_of(result, check(self, chain->children[i], here));
        }
    }
    return result;
}

static prospect check_multiselect(adviser *self, jp_node *node, setting here) {
    bool is_list = node->kind == JP_NODE_LIST;
    unsigned elements = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        jp_node *item = is_list ? node->children[i] : node->children[i]->children[0];
        elements |= check_value(self, item, here, here.current).types;
    }
    return or_null(is_list ? array_of(elements, true) : of_types(OBJECTS),
                   here.current.types & NULLS);
}

static prospect check(adviser *self, jp_node *node, setting here) {
    switch (node->kind) {
    case JP_NODE_CURRENT:
        return here.current;
    case JP_NODE_FIELD:
        check_lone_field(self, node);
        check_applies(self, node, here.current, OBJECTS);
        return ANY_PROSPECT;
    case JP_NODE_VARIABLE:
        return check_variable(self, node, here.variables);
    case JP_NODE_LITERAL:
        return of_literal(node->as.literal);
    case JP_NODE_INDEX:
        check_applies(self, node, here.current, ARRAYS);
        return of_types(here.current.elements | NULLS);
    case JP_NODE_LIST:
    case JP_NODE_HASH:
        return check_multiselect(self, node, here);
    case JP_NODE_CALL:
        return check_arguments(self, node, here);
    case JP_NODE_NOT:
        check(self, node->children[0], (setting){here.current, here.variables, true});
        return of_types(BOOLEANS);
    case JP_NODE_NEGATE:
    case JP_NODE_PLUS:
    case JP_NODE_SUM:
    case JP_NODE_PRODUCT:
        return check_arithmetic(self, node, here);
    case JP_NODE_LET:
        return check_let(self, node, here);
    case JP_NODE_TERNARY:
        return check_ternary(self, node, here);
    case JP_NODE_PIPE:
        for (uint32_t i = 0; i + 1 < node->count; i++)
            here.current = check_value(self, node->children[i], here, here.current);
        return check(self, jp_node_last(node), here);
    case JP_NODE_OR:
        return check_or(self, node, here);
    case JP_NODE_AND:
        return check_and(self, node, here, &(prospect){0});
    case JP_NODE_COMPARISON:
        return check_comparisons(self, node, here);
    case JP_NODE_PATH:
        return check_path(self, node, here);
    default:
        return ANY_PROSPECT;
    }
}

prospect check_tree(adviser *self) {
    return check(self, self->root, (setting){ANY_PROSPECT, NULL, false});
}
