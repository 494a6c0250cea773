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

bool suite_case_applies(const suite_case *test, jp_edition edition) {
    suite_literals excluded =
        edition & JP_LEGACY_LITERALS ? SUITE_STRICT_LITERALS : SUITE_LEGACY_LITERALS;
    return (test->editions & jp_edition_base(edition)) != 0 && test->file->literals != excluded;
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
