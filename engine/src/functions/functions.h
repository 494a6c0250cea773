// The table of built-in functions. The data is in functions.def.
#ifndef JP_FUNCTIONS_H
#define JP_FUNCTIONS_H

#include "engine/src/syntax/signature.h"

enum {
#define FUNCTION(name, symbol, ...) JP_FUNCTION_##symbol,
#include "engine/src/functions/functions.def"
#undef FUNCTION
    JP_FUNCTION_COUNT
};

extern const jp_function jp_functions[JP_FUNCTION_COUNT];

jp_function_finder jp_function_named;

#endif
