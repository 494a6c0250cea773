// What follows from a function's signature, so that a new function is enumerated like the others.
#include "fuzz/enumerate/catalogue.h"

#define TYPE(name) JP_TYPE_BIT(JP_##name)
#define MOST_VARIADIC_ARGUMENTS 3

// Each kind has the classes `few-NAME` and `one-NAME`, in functions.txt.
typedef struct {
    const char *name;
    jp_parameter parameter;
} argument_kind;

static const argument_kind argument_kinds[] = {
    {"any", {JP_ANY_JSON, 0, false, false}},
    {"boolean", {TYPE(BOOLEAN), 0, false, false}},
    {"number", {TYPE(NUMBER), 0, false, false}},
    {"position", {TYPE(NUMBER), 0, true, false}},
    {"count", {TYPE(NUMBER), 0, true, true}},
    {"string", {TYPE(STRING), 0, false, false}},
    {"array", {TYPE(ARRAY), 0, false, false}},
    {"numbers", {TYPE(ARRAY), TYPE(NUMBER), false, false}},
    {"strings", {TYPE(ARRAY), TYPE(STRING), false, false}},
    {"arrays", {TYPE(ARRAY), TYPE(ARRAY), false, false}},
    {"objects", {TYPE(ARRAY), TYPE(OBJECT), false, false}},
    {"object", {TYPE(OBJECT), 0, false, false}},
    {"reference", {TYPE(REFERENCE), 0, false, false}},
    {"key", {TYPE(REFERENCE), TYPE(NUMBER) | TYPE(STRING), false, false}},
};

static bool is_of_kind(const jp_parameter *parameter, const argument_kind *kind) {
    const jp_parameter *model = &kind->parameter;
    if (parameter->types == JP_ANY_JSON || model->types == JP_ANY_JSON)
        return parameter->types == model->types;
    if (!(parameter->types & model->types))
        return false;
    if (model->types == TYPE(NUMBER))
        return parameter->is_whole == model->is_whole && parameter->is_count == model->is_count;
    if (model->types != TYPE(ARRAY) && model->types != TYPE(REFERENCE))
        return true;
    return model->elements ? (parameter->elements & model->elements) != 0 : !parameter->elements;
}

static const argument_kind *kind_named(case_catalogue *catalogue, jp_text name) {
    for (size_t i = 0; i < FUZZ_COUNT(argument_kinds); i++)
        if (jp_text_equal(name, jp_text_of(argument_kinds[i].name)))
            return &argument_kinds[i];
    fuzz_catalogue_fail(catalogue, "no such kind of argument", name);
    return argument_kinds;
}

// An argument may be of several kinds: "array/objects".
bool fuzz_function_takes(case_catalogue *catalogue, const jp_function *function, jp_text kinds) {
    uint32_t count = 0;
    for (; kinds.length > 0; count++) {
        if (count >= function->most_arguments)
            return false;
        bool fits = false;
        for (jp_text names = fuzz_take_until(&kinds, " "); names.length > 0;)
            fits |= is_of_kind(jp_function_parameter(function, count),
                               kind_named(catalogue, fuzz_take_until(&names, "/")));
        if (!fits)
            return false;
    }
    return jp_function_takes(function, count);
}

// The class that has the `few` or the `one` of every kind that the parameter takes.
static jp_text class_for(case_catalogue *catalogue, const jp_parameter *parameter,
                         const char *amount) {
    jp_buffer text = {0};
    jp_buffer_format(&text, "%s-of", amount);
    for (size_t i = 0; i < FUZZ_COUNT(argument_kinds); i++)
        if (is_of_kind(parameter, &argument_kinds[i]))
            jp_buffer_format(&text, "-%s", argument_kinds[i].name);
    case_class *class = fuzz_open_class(catalogue, fuzz_catalogue_keep(catalogue, &text));
    bool is_new = class && class->count == 0;
    for (size_t i = 0; is_new && i < FUZZ_COUNT(argument_kinds); i++) {
        if (is_of_kind(parameter, &argument_kinds[i])) {
            jp_buffer_format(&text, "<%s-%s>", amount, argument_kinds[i].name);
            fuzz_add_pattern(catalogue, class, fuzz_catalogue_keep(catalogue, &text));
        }
    }
    jp_buffer_free(&text);
    return class ? class->name : JP_TEXT("");
}

// Its arguments come from the document, each from the class for its parameter, but for the one at
// `odd_place`, which is of any type.
static void add_call(case_catalogue *catalogue, const jp_function *function, uint32_t count,
                     const char *amount, uint32_t odd_place) {
    jp_buffer call = {0};
    jp_buffer given = {0};
    jp_buffer_format(&call, "%s(", function->name);
    for (uint32_t i = 0; i < count; i++) {
        const jp_parameter *parameter =
            jp_function_parameter(function, i < function->most_arguments ? i : 0);
        jp_text class = class_for(catalogue, parameter, amount);
        bool is_written = (parameter->types & TYPE(REFERENCE)) || i == odd_place;
        class = i == odd_place ? JP_TEXT("odd-argument") : class;
        jp_buffer_add_string(&call, i > 0 ? ", " : "");
        if (is_written) {
            jp_buffer_format(&call, "<%.*s%u>", (int)class.length, class.bytes, i);
            continue;
        }
        jp_buffer_add_byte(&call, (char)('a' + i));
        jp_buffer_format(&given, "%s\"%c\":<%.*s%u>", given.length > 0 ? "," : "", (char)('a' + i),
                         (int)class.length, class.bytes, i);
    }
    jp_buffer_add_string(&call, ") ~ {");
    jp_buffer_add(&call, jp_buffer_text(&given));
    jp_buffer_add_byte(&call, '}');
    call.failed |= given.failed;
    fuzz_add_family(
        catalogue, fuzz_catalogue_keep(catalogue, &call), (family_cover){COVER_PAIRS, 0},
        JP_FEATURE_BIT(JP_FEATURE_FUNCTIONS) | JP_FEATURE_BIT(jp_rules[function->rule].feature));
    jp_buffer_free(&call);
    jp_buffer_free(&given);
}

void fuzz_add_signature_families(case_catalogue *catalogue) {
    for (const jp_function *function = jp_functions; function < jp_functions + JP_FUNCTION_COUNT;
         function++) {
        uint32_t most = function->most_arguments == JP_VARIADIC ? MOST_VARIADIC_ARGUMENTS
                                                                : function->most_arguments;
        for (uint32_t count = 0; count <= most + 1; count++) {
            bool is_usual = count <= most && jp_function_takes(function, count);
            add_call(catalogue, function, count, is_usual ? "few" : "one", UINT32_MAX);
        }
        for (uint32_t place = 0; place < most; place++) {
            uint32_t fewest = function->fewest_arguments;
            add_call(catalogue, function, place < fewest ? fewest : place + 1, "one", place);
        }
    }
}
