#include "harness/campaign/judge.h"

static ruling rule(const subject_info *about, const fuzz_trial *trial, const subject_reply *reply) {
    const fuzz_profile *profile = &trial->profile;
    jp_question question = fuzz_question(profile->test, profile->edition);
    judgement judged = verdict_judge_answer(&question, &profile->answer, reply, about);
    return (ruling){.verdict = judged.verdict,
                    .point = judged.point,
                    .is_waived = judged.waived != JP_RULE_COUNT};
}

const judge by_reference = {"reference", NULL, rule, NULL};

ruling judge_alone(const subject_info *about, const fuzz_trial *trial, const subject_reply *replies,
                   size_t index) {
    jp_question question = {trial->expressions[index], trial->profile.test.given,
                            .edition = about->edition};
    judgement judged = verdict_judge(&question, NULL, &replies[index], about);
    return (ruling){judged.verdict, JP_RULE_COUNT, index,
                    .is_waived = judged.waived != JP_RULE_COUNT};
}

bool judge_breakdown(const subject_info *about, const fuzz_trial *trial,
                     const subject_reply *replies, ruling *ruled) {
    for (size_t i = 0; i < trial->count; i++) {
        if (replies[i].kind != REPLY_RESULT && replies[i].kind != REPLY_ERROR) {
            *ruled = judge_alone(about, trial, replies, i);
            return true;
        }
    }
    return false;
}
