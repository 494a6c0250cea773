// Judging the answers to the cases of a law.
#include "engine/src/values/json.h"
#include "fuzz/laws/relations.h"

static law_outcome relate_in(jp_arena *arena, const law_instance *instance,
                             const jp_claim *claims) {
    law_answer answers[LAW_MAX_CASES] = {0};
    for (size_t i = 0; i < instance->count; i++) {
        jmespath_error error;
        answers[i] = (law_answer){claims[i].errors, jp_failed()};
        if (claims[i].errors & JP_ERROR_BIT(JMESPATH_ERROR_LIMIT))
            return LAW_UNDECIDED;
        if (!claims[i].errors &&
            !jp_json_read(arena, claims[i].json, NULL, &answers[i].value, &error))
            return LAW_UNDECIDED;
    }
    size_t first = instance->law->guard ? 1 : 0;
    if (first == 1 && (answers[0].value.type != JP_BOOLEAN || answers[0].value.length == 0))
        return LAW_VACUOUS;
    return instance->law->relation->check(
        &(law_evidence){instance, answers + first, instance->count - first});
}

static law_outcome relate(const law_instance *instance, const jp_claim *claims) {
    jp_arena arena = {0};
    law_outcome outcome = relate_in(&arena, instance, claims);
    jp_arena_free(&arena);
    return outcome;
}

law_judgement law_judge(const law_instance *instance, const jp_claim *answers) {
    law_judgement judgement = {relate(instance, answers), instance->count, JP_RULE_COUNT};
    if (judgement.outcome != LAW_BROKEN)
        return judgement;
    for (size_t i = 0; i < instance->count; i++) {
        jp_question question = law_question(instance, i);
        jp_rule point = JP_RULE_COUNT;
        jp_permission permission = jp_permits(&question, answers[i], &point);
        if (permission == JP_FORBIDDEN)
            return (law_judgement){LAW_BROKEN, i, JP_RULE_COUNT};
        if (permission == JP_UNDECIDED)
            judgement = (law_judgement){LAW_UNDECIDED, instance->count, JP_RULE_COUNT};
        else if (permission == JP_PERMITTED && judgement.outcome == LAW_BROKEN)
            judgement = (law_judgement){LAW_OPEN, instance->count, point};
    }
    return judgement;
}

law_outcome law_try_reference(const law_instance *instance, jp_budget budget) {
    jp_claim claims[LAW_MAX_CASES] = {0};
    jp_arena arenas[LAW_MAX_CASES] = {0};
    for (size_t i = 0; i < instance->count; i++) {
        jp_question question = law_question(instance, i);
        question.budget = budget;
        jp_answer answer;
        jp_ask(&question, &arenas[i], NULL, &answer);
        if (answer.error.kind == JMESPATH_OK)
            claims[i].json = answer.json;
        else
            claims[i].errors = JP_ERROR_BIT(answer.error.kind);
    }
    law_outcome outcome = relate(instance, claims);
    for (size_t i = 0; i < instance->count; i++)
        jp_arena_free(&arenas[i]);
    return outcome;
}

static void describe_answer(jp_buffer *out, jp_claim answer) {
    if (!answer.errors) {
        jp_buffer_add(out, answer.json);
        return;
    }
    jp_buffer_add_string(out, "error");
    for (int kind = JMESPATH_ERROR_SYNTAX; kind <= JMESPATH_ERROR_INVALID_JSON; kind++)
        if (answer.errors == JP_ERROR_BIT(kind))
            jp_buffer_format(out, " %s", jmespath_error_name((jmespath_error_kind)kind));
}

void law_describe(jp_buffer *out, const law_instance *instance, const jp_claim *answers) {
    jp_buffer_format(out, "law %s: %s\n  given ", instance->law->name,
                     instance->law->relation->sentence);
    jp_buffer_add(out, instance->given);
    for (size_t i = 0; i < instance->count; i++) {
        jp_buffer_add_string(out, i == 0 && instance->law->guard ? "\n  when  " : "\n  case  ");
        jp_buffer_add(out, instance->expressions[i]);
        if (answers) {
            jp_buffer_add_string(out, "  gives ");
            describe_answer(out, answers[i]);
        }
    }
    jp_buffer_add_byte(out, '\n');
}
