#include "engine/src/builtins.h"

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
#define NAMED(name, symbol) #name, jp_fn_##name, JP_RULE_##symbol##_VALUE
#define MANY JP_VARIADIC
#define IS(type) {.types = (type)}
#define OF(type, element) {.types = (type), .elements = (element)}
#define POSITION {.types = NUMBER, .is_whole = true}
#define COUNT {.types = NUMBER, .is_whole = true, .is_count = true}

// The name, the fewest and most arguments, the result, and the parameters.
const jp_function jp_functions[JP_FUNCTION_COUNT] = {
    {NAMED(abs, ABS), 1, 1, NUMBER, {IS(NUMBER)}},
    {NAMED(avg, AVG), 1, 1, NUMBER | NUL, {OF(ARRAY, NUMBER)}},
    {NAMED(ceil, CEIL), 1, 1, NUMBER, {IS(NUMBER)}},
    {NAMED(contains, CONTAINS), 2, 2, BOOLEAN, {IS(ARRAY | STRING), IS(ANY)}},
    {NAMED(ends_with, ENDS_WITH), 2, 2, BOOLEAN, {IS(STRING), IS(STRING)}},
    {NAMED(find_first, FIND_FIRST), 2, 4, NUMBER | NUL, {IS(STRING), IS(STRING), POSITION, POSITION}},
    {NAMED(find_last, FIND_LAST), 2, 4, NUMBER | NUL, {IS(STRING), IS(STRING), POSITION, POSITION}},
    {NAMED(floor, FLOOR), 1, 1, NUMBER, {IS(NUMBER)}},
    {NAMED(from_items, FROM_ITEMS), 1, 1, OBJECT, {OF(ARRAY, ARRAY)}},
    {NAMED(group_by, GROUP_BY), 2, 2, OBJECT, {OF(ARRAY, OBJECT), OF(REFERENCE, STRING | NUL)}},
    {NAMED(items, ITEMS), 1, 1, ARRAY, {IS(OBJECT)}},
    {NAMED(join, JOIN), 2, 2, STRING, {IS(STRING), OF(ARRAY, STRING)}},
    {NAMED(keys, KEYS), 1, 1, ARRAY, {IS(OBJECT)}},
    {NAMED(length, LENGTH), 1, 1, NUMBER, {IS(STRING | ARRAY | OBJECT)}},
    {NAMED(lower, LOWER), 1, 1, STRING, {IS(STRING)}},
    {NAMED(map, MAP), 2, 2, ARRAY, {IS(REFERENCE), IS(ARRAY)}},
    {NAMED(max, MAX), 1, 1, ORDERED | NUL, {OF(ARRAY, ORDERED)}},
    {NAMED(max_by, MAX_BY), 2, 2, ANY, {IS(ARRAY), OF(REFERENCE, ORDERED)}},
    {NAMED(merge, MERGE), 0, MANY, OBJECT, {IS(OBJECT)}},
    {NAMED(min, MIN), 1, 1, ORDERED | NUL, {OF(ARRAY, ORDERED)}},
    {NAMED(min_by, MIN_BY), 2, 2, ANY, {IS(ARRAY), OF(REFERENCE, ORDERED)}},
    {NAMED(not_null, NOT_NULL), 1, MANY, ANY, {IS(ANY)}},
    {NAMED(pad_left, PAD_LEFT), 2, 3, STRING, {IS(STRING), COUNT, IS(STRING)}},
    {NAMED(pad_right, PAD_RIGHT), 2, 3, STRING, {IS(STRING), COUNT, IS(STRING)}},
    {NAMED(replace, REPLACE), 3, 4, STRING, {IS(STRING), IS(STRING), IS(STRING), COUNT}},
    {NAMED(reverse, REVERSE), 1, 1, STRING | ARRAY, {IS(STRING | ARRAY)}},
    {NAMED(sort, SORT), 1, 1, ARRAY, {OF(ARRAY, ORDERED)}},
    {NAMED(sort_by, SORT_BY), 2, 2, ARRAY, {IS(ARRAY), OF(REFERENCE, ORDERED)}},
    {NAMED(split, SPLIT), 2, 3, ARRAY, {IS(STRING), IS(STRING), COUNT}},
    {NAMED(starts_with, STARTS_WITH), 2, 2, BOOLEAN, {IS(STRING), IS(STRING)}},
    {NAMED(sum, SUM), 1, 1, NUMBER, {OF(ARRAY, NUMBER)}},
    {NAMED(to_array, TO_ARRAY), 1, 1, ARRAY, {IS(ANY)}},
    {NAMED(to_number, TO_NUMBER), 1, 1, NUMBER | NUL, {IS(ANY)}},
    {NAMED(to_string, TO_STRING), 1, 1, STRING, {IS(ANY)}},
    {NAMED(trim, TRIM), 1, 2, STRING, {IS(STRING), IS(STRING)}},
    {NAMED(trim_left, TRIM_LEFT), 1, 2, STRING, {IS(STRING), IS(STRING)}},
    {NAMED(trim_right, TRIM_RIGHT), 1, 2, STRING, {IS(STRING), IS(STRING)}},
    {NAMED(type, TYPE), 1, 1, STRING, {IS(ANY)}},
    {NAMED(upper, UPPER), 1, 1, STRING, {IS(STRING)}},
    {NAMED(values, VALUES), 1, 1, ARRAY, {IS(OBJECT)}},
    {NAMED(zip, ZIP), 1, MANY, ARRAY, {IS(ARRAY)}},
};
// clang-format on

// Like strcmp, for a name that has no NUL after it or in it.
static int compare_names(jp_text name, const char *other) {
    for (size_t i = 0; i < name.length; i++)
        if (name.bytes[i] != other[i] || other[i] == '\0')
            return (unsigned char)name.bytes[i] < (unsigned char)other[i] ? -1 : 1;
    return other[name.length] == '\0' ? 0 : -1;
}

const jp_function *jp_function_named(jp_text name, unsigned flags) {
    jp_editions edition = flags & JMESPATH_CLASSIC ? JP_IN_CLASSIC : JP_IN_COMMUNITY;
    for (size_t low = 0, high = JP_FUNCTION_COUNT; low < high;) {
        size_t middle = (low + high) / 2;
        const jp_function *function = &jp_functions[middle];
        int order = compare_names(name, function->name);
        if (order == 0)
            return jp_rules[function->rule].editions & edition ? function : NULL;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
