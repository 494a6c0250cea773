#include "harness/campaign/example.h"
#include "harness/io/shell.h"

static jp_claim claim_of(const subject_reply *reply, bool any_error) {
    if (reply->kind == REPLY_RESULT)
        return (jp_claim){0, reply->text};
    bool has_kind =
        reply->error == JMESPATH_ERROR_LIMIT || (reply->error != JMESPATH_OK && !any_error);
    return (jp_claim){has_kind ? JP_ERROR_BIT(reply->error) : JP_ANY_ERROR, JP_TEXT("")};
}

static ruling rule(const subject_info *about, const fuzz_trial *trial,
                   const subject_reply *replies) {
    ruling ruled = {VERDICT_SKIPPED, .point = JP_RULE_COUNT};
    if (trial->count == 0 || judge_breakdown(about, trial, replies, &ruled))
        return ruled;
    jp_claim claims[LAW_MAX_CASES];
    for (size_t i = 0; i < trial->count; i++)
        claims[i] = claim_of(&replies[i], about->any_error);
    law_judgement judged = law_judge(trial->instance, claims);
    if (judged.outcome == LAW_BROKEN)
        return judged.culprit < trial->count ? judge_alone(about, trial, replies, judged.culprit)
                                             : (ruling){VERDICT_WRONG_RESULT, JP_RULE_COUNT,
                                                        trial->count - 1, .blames_reference = true};
    if (judged.outcome == LAW_HOLDS || judged.outcome == LAW_OPEN)
        ruled.verdict = judged.outcome == LAW_HOLDS ? VERDICT_PASS : VERDICT_OPEN;
    return ruled;
}

static void explain(const subject_info *about, const fuzz_trial *trial, ruling ruled,
                    recorded_finding *record, jp_buffer *command) {
    if (ruled.blames_reference)
        record->expected = (recorded_answer){.message = JP_TEXT("answers that obey the law")};
    record->law = is_breakdown(ruled.verdict) ? NULL : trial->frame.law->name;
    jp_buffer_add_string(command, "for e in");
    for (size_t i = 0; i < trial->count; i++) {
        jp_buffer_add_byte(command, ' ');
        shell_quote(command, trial->expressions[i]);
    }
    jp_buffer_add_string(command, "; do ");
    example_add_compare(command, about, record->given);
    jp_buffer_add_string(command, "-- \"$e\"; done");
}

const judge by_laws = {"laws", NULL, rule, explain};
