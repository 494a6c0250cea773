#include "fuzz/targets/export.h"

#include "engine/src/values/json.h"
#include "fuzz/targets/target.h"

#include <stdio.h>

// No implementation is bound to nest as deep as the reference, and short text cannot.
#define MAX_EXPORTED_BYTES 400

static void add_group(jp_buffer *out, const jp_question *question, const jp_answer *answer,
                      jp_rule rule) {
    jp_buffer_add_string(out, "{\"given\":");
    jp_json_minify(out, question->given);
    jp_buffer_format(
        out, ",\"spec\":\"%s\",\"cases\":[{\"expression\":", jp_edition_name(question->edition));
    jp_json_write_string(out, question->expression);
    if (answer->error.kind == JMESPATH_OK) {
        jp_buffer_add_string(out, ",\"result\":");
        jp_buffer_add(out, answer->json);
    } else {
        jp_buffer_format(out, ",\"error\":\"%s\"", jmespath_error_name(answer->error.kind));
    }
    if (rule != JP_RULE_COUNT)
        jp_buffer_format(out, ",\"rule\":\"%s\"", jp_rules[rule].id);
    jp_buffer_add_string(out, "}]}");
}

static void export_question(suite_export *suite, const jp_question *question, jp_arena *arena) {
    jp_value document;
    jp_answer answer;
    jp_trace trace = {0};
    jp_rule point;
    if (question->expression.length > MAX_EXPORTED_BYTES ||
        question->given.length > MAX_EXPORTED_BYTES ||
        jp_utf8_check(question->expression) != JP_NOT_FOUND ||
        !jp_json_read(arena, question->given, NULL, &document, &answer.error))
        return;
    jp_ask(question, arena, &trace, &answer);
    if (answer.error.kind >= JMESPATH_ERROR_LIMIT || jp_rests_on_open_point(question, &point))
        return;

    jp_buffer group = {0};
    jp_buffer_add_string(&group, suite->count++ > 0 ? ",\n" : "[\n");
    add_group(&group, question, &answer, jp_rule_set_most_telling(&trace.rules));
    REQUIRE(!group.failed, "no memory for a case");
    fwrite(group.bytes, 1, group.length, stdout);
    jp_buffer_free(&group);
}

void export_add(suite_export *suite, jp_text input) {
    jp_buffer expression = {0}, given = {0};
    jp_arena arena = {0};
    target.to_case(input, &expression, &given);
    jp_question question = {jp_buffer_text(&expression), jp_buffer_text(&given), suite->edition,
                            TARGET_BUDGET};
    export_question(suite, &question, &arena);
    jp_arena_free(&arena);
    jp_buffer_free(&expression);
    jp_buffer_free(&given);
}

void export_finish(const suite_export *suite) {
    fputs(suite->count > 0 ? "\n]\n" : "[]\n", stdout);
}
