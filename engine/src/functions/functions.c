#include "engine/src/functions/functions.h"

#include "engine/src/functions/builtins.h"

enum {
    NUL = JP_TYPE_BIT(JP_NULL),
    BOOLEAN = JP_TYPE_BIT(JP_BOOLEAN),
    NUMBER = JP_TYPE_BIT(JP_NUMBER),
    STRING = JP_TYPE_BIT(JP_STRING),
    ARRAY = JP_TYPE_BIT(JP_ARRAY),
    OBJECT = JP_TYPE_BIT(JP_OBJECT),
    REFERENCE = JP_TYPE_BIT(JP_REFERENCE),
    ORDERED = NUMBER | STRING,
    ANY = JP_ANY_JSON
};

// clang-format off
#define FUNCTION(name, symbol, fewest, most, result, ...) \
    {#name, jp_fn_##name, JP_RULE_##symbol##_VALUE, fewest, most, result, {__VA_ARGS__}},
#define MANY JP_VARIADIC
#define IS(type) {.types = (type)}
#define OF(type, element) {.types = (type), .elements = (element)}
#define POSITION {.types = NUMBER, .is_whole = true}
#define COUNT {.types = NUMBER, .is_whole = true, .is_count = true}

const jp_function jp_functions[JP_FUNCTION_COUNT] = {
#include "engine/src/functions/functions.def"
};
// clang-format on

// Like strcmp, for a name that has no NUL after it or in it.
static int compare_names(jp_text name, const char *other) {
    for (size_t i = 0; i < name.length; i++)
        if (name.bytes[i] != other[i] || other[i] == '\0')
            return (unsigned char)name.bytes[i] < (unsigned char)other[i] ? -1 : 1;
    return other[name.length] == '\0' ? 0 : -1;
}

const jp_function *jp_function_named(jp_text name, jp_edition edition) {

    for (size_t low = 0, high = JP_FUNCTION_COUNT; low < high;) {
        size_t middle = (low + high) / 2;
        const jp_function *function = &jp_functions[middle];
        int order = compare_names(name, function->name);
        if (order == 0)
            return jp_edition_has(edition, jp_rules[function->rule].feature) ? function : NULL;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
