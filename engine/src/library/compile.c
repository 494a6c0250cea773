#include "engine/src/library/compile.h"

#include "engine/src/base/budget.h"
#include "engine/src/functions/functions.h"
#include "engine/src/syntax/parser.h"

bool jp_compile(jp_arena *arena, jp_text text, jp_edition edition, jp_trace *trace,
                jp_program *program, jmespath_error *error) {
    jmespath_error ignored;
    jp_lexer source = {text, edition, arena, trace, error ? error : &ignored, 0};
    if ((uint64_t)text.length >= JP_MAX_LENGTH)
        return jp_error_set(error, JMESPATH_ERROR_LIMIT, 0, "the expression is too long");
    *program = (jp_program){jp_parse(&source, jp_function_named), text, edition};
    return program->root && jp_resolve(&source, program->root);
}
