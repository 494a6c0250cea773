// What a function takes and gives.
#ifndef JP_SIGNATURE_H
#define JP_SIGNATURE_H

#include "engine/src/catalogue/edition.h"
#include "engine/src/values/value.h"

#define JP_MAX_PARAMETERS 4
#define JP_VARIADIC UINT32_MAX

typedef struct {
    uint8_t types; // a set of JP_TYPE_BIT
    // What an array's elements, or a reference's results, may be; 0 for anything. Where it is
    // numbers or strings, they must be all the one or all the other.
    uint8_t elements;
    bool is_whole; // a number with a fraction is invalid-value
    bool is_count; // and so is a negative one
} jp_parameter;

struct jp_call;

typedef struct jp_function {
    const char *name;
    jp_value (*body)(struct jp_call *call);
    jp_rule rule; // gives its feature and editions too
    uint32_t fewest_arguments;
    uint32_t most_arguments; // if JP_VARIADIC, the first parameter describes them all
    uint8_t result_types;
    jp_parameter parameters[JP_MAX_PARAMETERS];
} jp_function;

// NULL if the edition has none of that name.
typedef const jp_function *jp_function_finder(jp_text name, jp_edition edition);

static inline const jp_parameter *jp_function_parameter(const jp_function *function, size_t index) {
    return &function->parameters[function->most_arguments == JP_VARIADIC ? 0 : index];
}

static inline bool jp_function_takes(const jp_function *function, uint32_t count) {
    return count >= function->fewest_arguments && count <= function->most_arguments;
}

// Of a wrong type and a wrong value either may be raised, unless the official suite says which.
static inline bool jp_function_checks_types_first(const jp_function *function) {
    return function->rule == JP_RULE_FIND_FIRST_VALUE;
}

// Whether a set of types, taken from an array's elements or a reference's results, breaks the rule.
static inline bool jp_parameter_refuses(const jp_parameter *parameter, unsigned element_types) {
    const unsigned both = JP_TYPE_BIT(JP_NUMBER) | JP_TYPE_BIT(JP_STRING);
    return parameter->elements &&
           ((element_types & ~(unsigned)parameter->elements) || (element_types & both) == both);
}

#endif
