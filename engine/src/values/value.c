#include "engine/src/values/value.h"

#include "engine/src/values/number.h"

const char *jp_type_name(jp_type type) {
    static const char *const names[] = {"null",  "boolean", "number",     "string",
                                        "array", "object",  "expression", "error"};
    return names[type];
}

int jp_number_compare_mixed(int64_t integer, double real) {
    if ((double)integer != real)
        return (double)integer < real ? -1 : 1;
    // Converting the integer may have rounded it, so convert the real instead, unless it is 2^63.
    jp_value whole = jp_number_of(real);
    return jp_is_integer(whole) ? (integer > whole.as.integer) - (integer < whole.as.integer) : -1;
}
