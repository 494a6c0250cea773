// Questions about one case.
#include "engine/src/values/json.h"
#include "harness/suite/suite.h"

const char *suite_file_name(const suite_file *file) {
    const char *slash = strrchr(file->category, '/');
    return slash ? slash + 1 : file->category;
}

bool suite_case_is_judged(const suite_case *test) {
    return test->result.length > 0 || test->error != JMESPATH_OK;
}

static bool holds_in(const suite_case *test, jp_edition edition, jp_trace *trace) {
    jp_question question = suite_case_question(test, edition);
    jp_arena arena = {0};
    jp_answer answer;
    jp_ask(&question, &arena, trace, &answer);
    bool holds = suite_case_expects(test, &answer, &arena);
    jp_arena_free(&arena);
    return holds;
}

bool suite_case_belongs(const suite_case *test, jp_edition edition) {
    bool is_of_base = (test->editions & jp_edition_base(edition)) != 0;
    uint32_t added = jp_edition_additions(edition);
    if (added == 0)
        return is_of_base;
    if (is_of_base)
        return holds_in(test, edition, NULL) || !holds_in(test, edition & ~added, NULL);
    jp_trace trace = {0};
    if (test->rule != JP_RULE_COUNT)
        jp_note(&trace, test->rule);
    return holds_in(test, JP_COMMUNITY, &trace) && (trace.features & added) &&
           !(trace.features & ~edition) && holds_in(test, edition, NULL);
}

bool suite_case_applies(const suite_case *test, jp_edition edition) {
    suite_literals excluded =
        edition & JP_LEGACY_LITERALS ? SUITE_STRICT_LITERALS : SUITE_LEGACY_LITERALS;
    return test->file->literals != excluded && suite_case_belongs(test, edition);
}

jp_question suite_case_question(const suite_case *test, jp_edition edition) {
    return (jp_question){.expression = test->expression, .given = test->given, .edition = edition};
}

jp_claim suite_case_claim(const suite_case *test) {
    return (jp_claim){test->error == JMESPATH_OK ? 0 : JP_ERROR_BIT(test->error), test->result};
}

bool suite_case_expects(const suite_case *test, const jp_answer *answer, jp_arena *arena) {
    if (test->error != JMESPATH_OK || answer->error.kind != JMESPATH_OK)
        return test->error == answer->error.kind;
    jp_value expected;
    jmespath_error error;
    return jp_json_read(arena, test->result, NULL, &expected, &error) &&
           jp_value_equal(expected, answer->result);
}
