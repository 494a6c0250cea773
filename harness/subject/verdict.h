// The one judge that turns a reply into a verdict, for run, compare, fuzz and reduce alike.
#ifndef JPCHECK_VERDICT_H
#define JPCHECK_VERDICT_H

#include "harness/subject/subject.h"
#include "reports/results.h"

typedef struct {
    verdict_kind verdict;
    jp_rule point;      // the open point behind `open` or an undecided `skipped`, or JP_RULE_COUNT
    const char *reason; // static; why it is `skipped`, and otherwise NULL
    jp_rule waived;     // the rule for whose waiver it is `skipped`, or JP_RULE_COUNT
} judgement;

// Judges a reply to `question`, whose edition is the subject's. `expected` is a suite's
// expectation: one error kind, or JSON in any layout. With NULL, the reply is judged against the
// reference.
judgement verdict_judge(const jp_question *question, const jp_claim *expected,
                        const subject_reply *reply, const subject_info *about);

// The same as with NULL, for a caller that has the reference's answer already: an equal reply then
// costs no evaluation.
judgement verdict_judge_answer(const jp_question *question, const jp_answer *reference,
                               const subject_reply *reply, const subject_info *about);

// For a case that is built to have one answer, at any size. Where that is an error, any will do.
verdict_kind verdict_judge_exactly(jp_claim expected, const subject_reply *reply);

// Exact equality of two JSON texts: numbers by value, strings by code points, keys in any order.
bool verdict_same_json(jp_text one, jp_text other);

// Who is judged and how, as results record it. It borrows from `about`.
static inline recorded_subject verdict_subject(const subject_info *about) {
    return (recorded_subject){
        .name = about->name,
        .version = about->version,
        .edition = jp_edition_name(about->edition),
        .language = about->language,
        .homepage = about->home_page,
        .package = about->package,
        .any_error = about->any_error,
        .legacy_literals = (about->edition & JP_LEGACY_LITERALS) != 0,
        .dialect = about->dialect_words,
    };
}

static inline jp_claim verdict_claim_of(const jp_answer *answer) {
    if (answer->error.kind != JMESPATH_OK)
        return (jp_claim){JP_ERROR_BIT(answer->error.kind), JP_TEXT("")};
    return (jp_claim){0, answer->json};
}

#endif
