#include "harness/subject/verdict.h"

#include "engine/src/values/json.h"

#define LIMIT_BIT JP_ERROR_BIT(JMESPATH_ERROR_LIMIT)

// A case on its way to a verdict. Most are settled without the reference's answer.
typedef struct {
    const jp_question *question;
    const subject_reply *reply;
    jp_claim expected;
    bool from_suite;
    const subject_info *about;
    jp_arena arena;
} hearing;

static judgement plainly(verdict_kind verdict) {
    return (judgement){verdict, JP_RULE_COUNT, NULL, JP_RULE_COUNT};
}

static judgement skipped(const char *reason) {
    return (judgement){VERDICT_SKIPPED, JP_RULE_COUNT, reason, JP_RULE_COUNT};
}

bool verdict_same_json(jp_text one, jp_text other) {
    if (jp_text_equal(one, other))
        return true;
    uint64_t storage[512];
    jp_arena arena = jp_arena_over(storage, sizeof storage, 0);
    jp_trace trace = {0};
    jp_value a, b;
    jmespath_error error;
    // The reader turns a lone surrogate into U+FFFD and a tiny number into 0, and notes as much.
    bool same = jp_json_read(&arena, one, &trace, &a, &error) &&
                jp_json_read(&arena, other, &trace, &b, &error) && jp_value_equal(a, b) &&
                !trace.refusals;
    jp_arena_free(&arena);
    return same;
}

static jp_claim claim_of_reply(const hearing *t) {
    if (t->reply->kind == REPLY_RESULT)
        return (jp_claim){0, t->reply->text};
    bool names_kind = (JP_ERROR_BIT(t->reply->error) & JP_ANY_ERROR) != 0;
    return (jp_claim){names_kind && !t->about->any_error ? JP_ERROR_BIT(t->reply->error)
                                                         : JP_ANY_ERROR,
                      JP_TEXT("")};
}

static bool is_nameless_error(const hearing *t) {
    return !t->about->any_error && claim_of_reply(t).errors == JP_ANY_ERROR;
}

static bool meets_expectation(const hearing *t) {
    if (t->reply->kind == REPLY_RESULT)
        return !t->expected.errors && verdict_same_json(t->expected.json, t->reply->text);
    return t->reply->kind == REPLY_ERROR && !is_nameless_error(t) &&
           (claim_of_reply(t).errors & t->expected.errors) != 0;
}

static verdict_kind failure_of(const hearing *t) {
    bool error_is_due = t->expected.errors != 0;
    switch (t->reply->kind) {
    case REPLY_RESULT:
        return error_is_due ? VERDICT_MISSING_ERROR : VERDICT_WRONG_RESULT;
    case REPLY_ERROR:
        return error_is_due ? VERDICT_WRONG_ERROR : VERDICT_UNEXPECTED_ERROR;
    case REPLY_INVALID:
        return error_is_due && t->reply->detail == REPLY_SILENT ? VERDICT_MISSING_ERROR
                                                                : VERDICT_INVALID_OUTPUT;
    case REPLY_TIMEOUT:
        return VERDICT_TIMEOUT;
    default:
        return VERDICT_CRASH;
    }
}

static bool conforms(jp_permission permission) {
    return permission == JP_SAME || permission == JP_PERMITTED;
}

static jp_permission permission_of(const hearing *t, jp_claim claim, jp_rule *point) {
    return t->from_suite ? jp_permits(t->question, claim, point)
                         : jp_permits_instead(t->question, claim, point);
}

// For a result or a clean error that is not the expected one.
static judgement judge_difference(const hearing *t) {
    jp_rule point = JP_RULE_COUNT;
    bool is_nameless = is_nameless_error(t);
    jp_permission permission = is_nameless && t->expected.errors
                                   ? JP_PERMITTED
                                   : permission_of(t, claim_of_reply(t), &point);
    if (is_nameless && conforms(permission) &&
        permission_of(t, (jp_claim){.errors = JP_NAMELESS_ERROR}, &point) != JP_PERMITTED)
        return plainly(VERDICT_WRONG_ERROR);
    if (permission == JP_UNDECIDED && !t->from_suite)
        return (judgement){VERDICT_SKIPPED, point, "too many answers conform to try them all",
                           JP_RULE_COUNT};
    if (!conforms(permission))
        return plainly(failure_of(t));

    jp_rule suite_point = JP_RULE_COUNT;
    jp_permission of_suite =
        t->from_suite ? jp_permits(t->question, t->expected, &suite_point) : JP_SAME;
    if (!conforms(of_suite))
        return plainly(failure_of(t));
    if (permission == JP_SAME && of_suite == JP_SAME)
        return plainly(VERDICT_PASS);
    return (judgement){VERDICT_OPEN, permission == JP_PERMITTED ? point : suite_point, NULL,
                       JP_RULE_COUNT};
}

static judgement unless_waived(const hearing *t, judgement judged) {
    const jp_waivers *waivers = &t->about->dialect.waivers;
    if (verdict_is_failure(judged.verdict))
        judged.waived = jp_waiver_for(t->question, claim_of_reply(t), waivers);
    return judged.waived == JP_RULE_COUNT
               ? judged
               : (judgement){VERDICT_SKIPPED, JP_RULE_COUNT, "a waiver excuses it", judged.waived};
}

static bool is_past_limit(hearing *t) {
    if (!t->from_suite || (t->expected.errors & LIMIT_BIT))
        return t->expected.errors & LIMIT_BIT;
    jp_answer reference;
    jp_ask(t->question, &t->arena, NULL, &reference);
    return reference.error.kind == JMESPATH_ERROR_LIMIT;
}

// Where the reference gives up, a subject may refuse too, and only a suite knows the result. It
// may not crash, hang or write what is not JSON.
static judgement judge_past_limit(const hearing *t) {
    bool is_unknown = t->reply->kind == REPLY_RESULT && (t->expected.errors & LIMIT_BIT);
    return is_unknown || t->reply->kind == REPLY_ERROR || t->reply->detail == REPLY_OVERFLOW
               ? skipped("the case is past a limit of the reference")
               : plainly(failure_of(t));
}

static judgement judge(hearing *t) {
    if (t->reply->kind == REPLY_SKIPPED)
        return skipped(reply_skip_reason(t->reply->detail));
    if (meets_expectation(t))
        return plainly(VERDICT_PASS);
    if (is_past_limit(t))
        return judge_past_limit(t);
    if (t->reply->kind == REPLY_RESULT || t->reply->kind == REPLY_ERROR)
        return unless_waived(t, judge_difference(t));
    if (t->reply->detail == REPLY_OVERFLOW && !t->expected.errors &&
        t->expected.json.length >
            reply_output_limit(t->question->given.length) / REPLY_OUTPUT_PER_BYTE)
        return skipped("the right answer may be longer than a subject's output is allowed to be");
    return plainly(failure_of(t));
}

judgement verdict_judge_answer(const jp_question *question, const jp_answer *reference,
                               const subject_reply *reply, const subject_info *about) {
    if (reference->error.kind == JMESPATH_ERROR_INVALID_JSON)
        return skipped("the document is not JSON");
    hearing t = {question, reply, verdict_claim_of(reference), .about = about};
    return judge(&t);
}

judgement verdict_judge(const jp_question *question, const jp_claim *expected,
                        const subject_reply *reply, const subject_info *about) {
    hearing t = {question, reply, .from_suite = true, .about = about};
    judgement judged;
    if (expected) {
        t.expected = *expected;
        judged = judge(&t);
    } else {
        jp_answer reference;
        jp_ask(question, &t.arena, NULL, &reference);
        judged = verdict_judge_answer(question, &reference, reply, about);
    }
    jp_arena_free(&t.arena);
    return judged;
}

verdict_kind verdict_judge_exactly(jp_claim expected, const subject_reply *reply) {
    static const subject_info lenient = {.any_error = true};
    hearing t = {.reply = reply, .expected = expected, .about = &lenient};
    return reply->kind == REPLY_SKIPPED ? VERDICT_SKIPPED
           : meets_expectation(&t)      ? VERDICT_PASS
                                        : failure_of(&t);
}
