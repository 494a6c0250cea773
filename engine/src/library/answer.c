#include "engine/src/library/answer.h"

#include "engine/src/values/json.h"

static bool evaluate_and_write(const jp_question *question, const jp_program *program,
                               jp_value document, jp_arena *arena, jp_trace *trace,
                               jp_answer *answer) {
    jp_budget budget =
        question->budget.steps ? question->budget : jp_budget_for(question->given.length);
    size_t own_limit = arena->limit;
    if (!own_limit || arena->reserved + budget.memory < own_limit)
        arena->limit = arena->reserved + budget.memory;
    bool has_result =
        jp_evaluate(program, document, arena, budget.steps, trace, &answer->result, &answer->error);
    arena->limit = own_limit;

    jp_buffer json = {.limit = budget.memory};
    has_result = has_result && jp_write_result(&json, answer->result, false, &answer->error);
    if (has_result)
        answer->json = jp_arena_copy(arena, jp_buffer_text(&json));
    jp_buffer_free(&json);
    return has_result && (answer->json.bytes || jp_error_no_memory(&answer->error, 0));
}

void jp_ask(const jp_question *question, jp_arena *arena, jp_trace *trace, jp_answer *answer) {
    jp_program program;
    jp_value document;
    answer->error.kind = JMESPATH_OK;
    answer->error.position = 0;
    answer->error.message[0] = '\0';
    if (jp_json_read(arena, question->given, trace, &document, &answer->error) &&
        jp_compile(arena, question->expression, question->edition, trace, &program,
                   &answer->error) &&
        evaluate_and_write(question, &program, document, arena, trace, answer))
        return;
    answer->result = jp_failed();
    answer->json = JP_TEXT("");
    if (trace && answer->error.kind == JMESPATH_ERROR_SYNTAX) {
        jp_note(trace, JP_RULE_SYNTAX_GRAMMAR);
        // A parser may check calls and slices as it goes, but the official suite puts syntax
        // before types.
        trace->early_errors &= ~JP_ERROR_BIT(JMESPATH_ERROR_INVALID_TYPE);
    }
}
