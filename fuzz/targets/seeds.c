// Prints the enumerated cases that are to seed the fuzzing engines, one [expression, document] a
// line: each that is the first to meet some pair of rules. All of them would take AFL++ minutes to
// start on.
#include "engine/src/library/answer.h"
#include "engine/src/values/json.h"
#include "fuzz/enumerate/enumerate.h"
#include "fuzz/generate/rule_sets.h"

#include <stdio.h>

// For each rule, those that a printed case has met beside it.
static jp_rule_set met_with[JP_RULE_COUNT];

static bool has_new_pair(const jp_rule_set *rules) {
    bool is_new = false;
    FUZZ_EACH_RULE(rule, rules) {
        if (jp_rules[rule].rank == JP_GENERAL || fuzz_rules_within(rules, &met_with[rule]))
            continue;
        is_new = true;
        FUZZ_EACH_RULE(other, rules)
        jp_rule_set_add(&met_with[rule], other);
    }
    return is_new;
}

static void add_case(jp_buffer *out, fuzz_case test, jp_edition edition, jp_arena *arena) {
    jp_trace trace = {0};
    jp_answer answer;
    jp_ask(&(jp_question){test.expression, test.given, .edition = edition}, arena, &trace, &answer);
    if (!has_new_pair(&trace.rules))
        return;
    jp_buffer_add_byte(out, '[');
    jp_json_write_string(out, test.expression);
    jp_buffer_add_byte(out, ',');
    jp_json_write_string(out, test.given);
    jp_buffer_add_string(out, "]\n");
}

static void add_edition(jp_buffer *out, jp_edition edition) {
    fuzz_enumeration *enumeration = fuzz_enumeration_new(edition, FUZZ_NO_FOCUS);
    jp_arena arena = {0};
    out->failed |= !enumeration;
    for (uint64_t number = 0; !out->failed && number < fuzz_enumeration_count(enumeration);
         number++) {
        fuzz_case test;
        if (fuzz_enumerate(enumeration, number, &arena, &test))
            add_case(out, test, edition, &arena);
        else
            out->failed = true;
        jp_arena_reset(&arena);
    }
    jp_arena_free(&arena);
    fuzz_enumeration_free(enumeration);
}

int main(void) {
    jp_buffer out = {0};
    add_edition(&out, JP_COMMUNITY);
    add_edition(&out, JP_CLASSIC);
    bool is_printed = !out.failed && fwrite(out.bytes, 1, out.length, stdout) == out.length &&
                      fflush(stdout) == 0;
    if (!is_printed)
        perror("enumerated_seeds");
    jp_buffer_free(&out);
    return is_printed ? 0 : 2;
}
