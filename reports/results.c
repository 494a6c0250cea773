#include "reports/results.h"

#include "reports/records.h"

static const char *const verdict_names[VERDICT_COUNT] = {
    [VERDICT_PASS] = "pass",
    [VERDICT_OPEN] = "open",
    [VERDICT_SKIPPED] = "skipped",
    [VERDICT_WRONG_RESULT] = "wrong-result",
    [VERDICT_MISSING_ERROR] = "missing-error",
    [VERDICT_UNEXPECTED_ERROR] = "unexpected-error",
    [VERDICT_WRONG_ERROR] = "wrong-error",
    [VERDICT_INVALID_OUTPUT] = "invalid-output",
    [VERDICT_CRASH] = "crash",
    [VERDICT_TIMEOUT] = "timeout",
};

const char *verdict_name(verdict_kind verdict) {
    return verdict_names[verdict];
}

verdict_kind verdict_named(jp_text name) {
    verdict_kind verdict = 0;
    while (verdict < VERDICT_COUNT && !jp_text_equal(name, jp_text_of(verdict_names[verdict])))
        verdict++;
    return verdict;
}

void results_free(results *all) {
    jp_arena_free(&all->arena);
    *all = (results){0};
}
bool results_same_subject(const recorded_subject *a, const recorded_subject *b) {
    return compare_strings(a->name, b->name) == 0 && compare_strings(a->edition, b->edition) == 0 &&
           a->any_error == b->any_error && a->legacy_literals == b->legacy_literals;
}
