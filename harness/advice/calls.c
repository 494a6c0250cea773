// Calls that are sure to fail: for their name, their number of arguments or an argument's type.
#include "engine/src/functions/functions.h"
#include "engine/src/values/number.h"
#include "harness/advice/adviser.h"

// What other languages call them.
static const struct {
    const char *own, *others;
} aliases[] = {
    {"length", "len size count "},
    {"contains", "includes has in "},
    {"not_null", "coalesce default ifnull "},
    {"to_string", "str string "},
    {"to_number", "int float num number to_int to_float "},
    {"avg", "mean average "},
    {"lower", "to_lower tolower downcase "},
    {"upper", "to_upper toupper upcase "},
    {"trim", "strip "},
    {"join", "concat "},
    {"type", "typeof "},
};

// `is_close` tells whether it is likely what was meant.
static const jp_function *nearest_function(jp_text name, bool *is_close) {
    *is_close = true;
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (is_among(name, aliases[i].others))
            return jp_function_named(jp_text_of(aliases[i].own), JP_COMMUNITY);
    const jp_function *nearest = jp_functions;
    size_t least = SIZE_MAX;
    for (const jp_function *each = jp_functions; each < jp_functions + JP_FUNCTION_COUNT; each++) {
        jp_text own = jp_text_of(each->name);
        size_t distance = name_distance(name, own);
        // `uppercase` and `to_str` are nearer to what they begin like than their edits say.
        size_t shared = name.length < own.length ? name.length : own.length;
        if (distance > 2 && shared >= 3 && memcmp(name.bytes, own.bytes, shared) == 0)
            distance = 2;
        if (distance < least) {
            least = distance;
            nearest = each;
        }
    }
    *is_close = least <= (name.length > 4 ? 2U : 1U);
    return nearest;
}

static void refuse_name(adviser *self, const jp_node *call) {
    jp_text name = jp_key_text(call->name);
    bool is_community = jp_function_named(name, JP_COMMUNITY) != NULL;
    advice *item =
        ADVISE(self, ADVICE_ERROR, call->position,
               is_community ? "%s() needs the Community edition" : "JMESPath has no function %s()",
               shown_text(self, name));
    if (item)
        item->kind = JMESPATH_ERROR_UNKNOWN_FUNCTION;
    if (!item || is_community)
        return;
    if (is_among(name, "not ")) {
        item->hint = "! negates";
        item->mended = with_text(self, call->position, call->position + name.length, JP_TEXT("!"));
        return;
    }
    bool is_close;
    jp_text nearest = jp_text_of(nearest_function(name, &is_close)->name);
    bool is_here = jp_function_named(nearest, self->edition) != NULL;
    jp_buffer hint = {0};
    jp_buffer_format(
        &hint, "the nearest name is %s()%s%s", nearest.bytes,
        is_here ? "" : ", in the Community edition",
        is_close ? "" : "; if your program adds it, `jpcheck queries --functions` takes its name");
    item->hint = keep_text(self, &hint).bytes;
    if (is_close && is_here)
        item->mended = with_text(self, call->position, call->position + name.length, nearest);
}

static bool is_added(adviser *self, jp_text name) {
    jp_buffer listed = {0};
    jp_buffer_format(&listed, ",%.*s,", (int)name.length, name.bytes);
    const char *wanted = keep_text(self, &listed).bytes;
    return self->functions && strstr(self->functions, wanted);
}

void check_call(adviser *self, jp_node *call) {
    const jp_function *function = call->as.function;
    if (!function && is_added(self, jp_key_text(call->name))) {
        self->list.calls_added_function = true;
    } else if (!function) {
        refuse_name(self, call);
    } else if (!jp_function_takes(function, call->count)) {
        bool is_short = call->count < function->fewest_arguments;
        uint32_t bound = is_short ? function->fewest_arguments : function->most_arguments;
        advice *item = ADVISE(self, ADVICE_ERROR, call->position,
                              "%s() takes %s%u argument%s, not %u", function->name,
                              function->fewest_arguments == function->most_arguments ? ""
                              : is_short                                             ? "at least "
                                                                                     : "at most ",
                              bound, bound == 1 ? "" : "s", call->count);
        if (item)
            item->kind = JMESPATH_ERROR_INVALID_ARITY;
    } else if (call->count == 0) {
        ADVISE(self, ADVICE_WARNING, call->position, "most libraries refuse %s() without arguments",
               function->name);
    }
}

static bool is_sound(const jp_node *call) {
    return call->as.function && jp_function_takes(call->as.function, call->count);
}

static void mend_argument(adviser *self, jp_node *call, uint32_t index, unsigned types,
                          advice *item) {
    const jp_function *function = call->as.function;
    jp_node *argument = call->children[index];
    unsigned wanted = jp_function_parameter(function, index)->types;
    jp_node *mended = needed(jp_node_copy(self->arena, call));
    jp_node *other = call->count == 2 ? call->children[1 - index] : NULL;
    unsigned wanted_there = other ? jp_function_parameter(function, 1 - index)->types : 0;
    if (other && wanted_there != JP_ANY_JSON && (types & wanted_there) &&
        other->kind != JP_NODE_LITERAL &&
        (other->kind == JP_NODE_REFERENCE) == (wanted == REFERENCES)) {
        item->hint = "the arguments go the other way round";
        mended->children[index] = other;
        mended->children[1 - index] = argument;
    } else if (wanted == REFERENCES) {
        item->hint = "& passes an expression, to be applied to each element";
        if (argument->kind == JP_NODE_LITERAL && types == STRINGS) {
            jp_node *field = node_over(self, JP_NODE_FIELD, NULL);
            field->name = jp_key_of(jp_string_text(argument->as.literal));
            argument = field;
        }
        mended->children[index] = node_over(self, JP_NODE_REFERENCE, argument);
    } else if (types == REFERENCES) {
        mended->children[index] = argument->children[0];
    } else {
        return;
    }
    item->mended = with_node(self, call, mended);
}

static void check_elements(adviser *self, const jp_node *call, uint32_t index, prospect argument) {
    const jp_parameter *parameter = jp_function_parameter(call->as.function, index);
    const jp_node *node = call->children[index];
    bool is_exact = node->kind == JP_NODE_LITERAL && argument.is_filled;
    if (!parameter->elements || (is_exact ? !jp_parameter_refuses(parameter, argument.elements)
                                          : (argument.elements & parameter->elements) != 0))
        return;
    unsigned stray = argument.elements & ~(unsigned)parameter->elements;
    advice *item = ADVISE(self, ADVICE_ERROR, node->position,
                          "the %s of argument %u of %s() must be %s, not %s",
                          argument.types == REFERENCES ? "result" : "elements", index + 1,
                          call->as.function->name, types_in_words(self, parameter->elements),
                          stray ? types_in_words(self, stray) : "a mix of the two");
    if (item)
        item->kind = JMESPATH_ERROR_INVALID_TYPE;
}

void check_argument(adviser *self, jp_node *call, uint32_t index, prospect argument) {
    if (!is_sound(call))
        return;
    const char *name = call->as.function->name;
    const jp_parameter *parameter = jp_function_parameter(call->as.function, index);
    const jp_node *node = call->children[index];
    if (!(argument.types & parameter->types)) {
        advice *item = ADVISE(
            self, ADVICE_ERROR, node->position, "argument %u of %s() must be %s, not %s", index + 1,
            name, types_in_words(self, parameter->types), types_in_words(self, argument.types));
        if (item) {
            item->kind = JMESPATH_ERROR_INVALID_TYPE;
            mend_argument(self, call, index, argument.types, item);
        }
    } else if (parameter->is_whole && node->kind == JP_NODE_LITERAL &&
               (!jp_number_is_whole(node->as.literal) ||
                (parameter->is_count && jp_number_real(node->as.literal) < 0))) {
        advice *item = ADVISE(self, ADVICE_ERROR, node->position,
                              "argument %u of %s() must be a whole number%s", index + 1, name,
                              parameter->is_count ? ", 0 or more" : "");
        if (item)
            item->kind = JMESPATH_ERROR_INVALID_VALUE;
    } else {
        check_elements(self, call, index, argument);
    }
}

prospect result_of_call(const jp_node *call, const prospect *arguments) {
    if (!is_sound(call))
        return ANY_PROSPECT;
    prospect result = {call->as.function->result_types, JP_ANY_JSON, false};
    switch (call->as.function - jp_functions) {
    case JP_FUNCTION_KEYS:
    case JP_FUNCTION_SPLIT:
        result.elements = STRINGS;
        break;
    case JP_FUNCTION_ITEMS:
    case JP_FUNCTION_ZIP:
        result.elements = ARRAYS;
        break;
    case JP_FUNCTION_REVERSE:
        result.types &= arguments->types & result.types ? arguments->types : JP_ANY_JSON;
        result.elements = arguments->elements;
        break;
    case JP_FUNCTION_MAP:
    case JP_FUNCTION_SORT:
    case JP_FUNCTION_SORT_BY:
        result.elements = arguments->elements;
        break;
    default:
        break;
    }
    return result;
}
