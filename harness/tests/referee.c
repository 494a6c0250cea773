// A campaign's cases and its judge, without the rest of a campaign, for test_both_ways.py.
//
//     referee cases EDITION SEED COUNT    prints those of COUNT cases that rest on an open point
//     referee judge EDITION               reads cases, each with a reply, and prints the verdicts
//
// A case is a line with the expression as a JSON string, a tab and the document. `cases` adds a tab
// and the point; `judge` takes a tab and an adapter's reply to request 1.
#include "engine/src/values/json.h"
#include "fuzz/sources/source.h"
#include "harness/subject/verdict.h"

#include <stdio.h>

static bool print_cases(fuzz_order order, uint64_t count) {
    jp_arena arena = {0};
    jp_buffer out = {0};
    for (uint64_t number = 0; number < count; number++) {
        fuzz_trial trial = {0};
        jp_arena_reset(&arena);
        if (fuzz_random_source.make(&order, number, &arena, &trial) != FUZZ_MADE)
            continue;
        jp_question question = fuzz_question(trial.profile.test, order.edition);
        jp_rule point;
        if (!jp_rests_on_open_point(&question, &point))
            continue;
        jp_json_write_string(&out, question.expression);
        jp_buffer_add_byte(&out, '\t');
        jp_json_minify(&out, question.given);
        jp_buffer_format(&out, "\t%s\n", jp_rules[point].id);
    }
    bool is_printed = out.length > 0 && !out.failed && fwrite(out.bytes, out.length, 1, stdout);
    jp_buffer_free(&out);
    jp_arena_free(&arena);
    return is_printed;
}

static bool print_verdict(char *line, jp_edition edition, jp_arena *arena) {
    const char *quoted = strsep(&line, "\t"), *given = strsep(&line, "\t");
    jp_value expression;
    jmespath_error error;
    subject_reply reply;
    if (!line || !jp_json_read(arena, jp_text_of(quoted), NULL, &expression, &error))
        return false;
    reply_read_line(jp_text_of(strsep(&line, "\n")), 1, arena, &reply);
    jp_question question = {jp_string_text(expression), jp_text_of(given), .edition = edition};
    return puts(verdict_name(verdict_judge(&question, NULL, &reply, &(subject_info){0}).verdict)) >=
           0;
}

static bool print_verdicts(jp_edition edition) {
    jp_arena arena = {0};
    char *line = NULL;
    size_t room = 0;
    bool is_well = true;
    while (is_well && getline(&line, &room, stdin) > 0) {
        jp_arena_reset(&arena);
        is_well = print_verdict(line, edition, &arena);
    }
    free(line);
    jp_arena_free(&arena);
    return is_well;
}

int main(int count, char **words) {
    if (count != 3 && count != 5)
        return 2;
    jp_edition edition = strcmp(words[2], "classic") == 0 ? JP_CLASSIC : JP_COMMUNITY;
    if (count == 3)
        return !print_verdicts(edition);
    fuzz_order order = {strtoull(words[3], NULL, 10), .edition = edition,
                        .focus = JP_FEATURE_COUNT};
    return !print_cases(order, strtoull(words[4], NULL, 10));
}
