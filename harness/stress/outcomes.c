// From a check's end to its findings and its row in the details.
#include "harness/stress/checks.h"

#include "reports/records.h"
#include "reports/stress.h"

#include <inttypes.h>
#include <stdio.h>

recorded_finding finding_of(const stress_case *test, const stress_answer *answer) {
    recorded_finding record = {.verdict = answer->verdict,
                               .expression = test->asked.expression,
                               .given = test->asked.given,
                               .expected.json = test->expected.json,
                               .actual = example_answer(&answer->reply),
                               .count = 1,
                               .size = 1};
    if (test->expected.errors)
        record.expected =
            (recorded_answer){.error = jmespath_error_name(
                                  (jmespath_error_kind)__builtin_ctz(test->expected.errors))};
    if (answer->is_described)
        record.actual = (recorded_answer){.message = answer->reply.text};
    return record;
}

const char *command_for(const stress_study *study, const char *name, uint32_t size) {
    const char *rerun = study->about->rerun;
    jp_buffer command = {0};
    jp_buffer_format(&command, "jpcheck stress %s%s", rerun, rerun[0] ? " " : "");
    if (study->terms.memory_mib != STRESS_DEFAULT_MEMORY_MIB)
        jp_buffer_format(&command, "--memory %" PRIu64 " ", study->terms.memory_mib);
    jp_buffer_format(&command, "--only %s", name);
    if (size > 0)
        jp_buffer_format(&command, "=%" PRIu32, size);
    return lasting_text(&command);
}

void report_finding(stress_study *study, const stress_check *check, recorded_finding record,
                    const char *topic, uint64_t cause, const char *label) {
    // No size or time is part of a key, since those move with the machine.
    char key[FUZZ_KEY_SIZE];
    snprintf(key, sizeof key, STRESS_KIND " %s%s%s", check->name, topic[0] ? " " : "", topic);
    record.key = key;
    if (!record.command)
        record.command = command_for(study, check->name, 0);
    findings_take(study->findings, &record, cause, label);
}

bool report_if_it_wears_out(stress_study *study, const stress_check *check, stress_round round,
                            const stress_answer *answers) {
    if (round.count == 0 || answers[round.count - 1].trouble.length == 0)
        return false;
    const stress_answer *again = tape_ask(&study->tape, round);
    if (!again || again[round.count - 1].trouble.length == 0)
        return false;
    recorded_finding record = {
        .verdict = VERDICT_CRASH,
        .expression = JP_TEXT("(many requests)"),
        .given = JP_TEXT("{}"),
        .expected.message = JP_TEXT("an answer to each"),
        .actual.message = again[round.count - 1].trouble,
        .note = "It happened in both runs of this check, though no single request brings it about.",
        .size = round.count};
    report_finding(study, check, record, "", text_digest(0, JP_TEXT("wears out")), check->name);
    report_check(study, check, round.count, 1, NULL);
    return true;
}

void report_check(stress_study *study, const stress_check *check, size_t cases, size_t failed,
                  const char *remark) {
    jp_buffer *out = &study->check_rows;
    jp_buffer_format(out, ",{\"cases\":%zu,\"failed\":%zu", cases, failed);
    write_string_member(out, "name", check->name);
    write_string_member(out, "about", check->about);
    write_string_member(out, "remark", remark);
    jp_buffer_add_byte(out, '}');
}
