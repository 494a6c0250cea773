#include "harness/run/suite_run.h"

#include "harness/io/shell.h"
#include "harness/io/terminal.h"
#include "harness/run/selection.h"
#include "harness/subject/verdict.h"

#include <uv.h>

enum {
    WAIT_MILLISECONDS = 100,
    ROUNDS_PER_PROCESS = 8
};

static const char *reason_to_skip(const suite_case *test, jp_edition edition) {
    if (!suite_case_is_judged(test))
        return "a benchmark with no expected answer";
    if (suite_case_applies(test, edition))
        return NULL;
    return edition & JP_LEGACY_LITERALS ? "holds only without --legacy-literals"
                                        : "holds only with --legacy-literals";
}

static suite_run plan(subject *tested, const suite *selected) {
    suite_run planned = {.subject = tested,
                         .about = subject_about(tested),
                         .outcomes = lasting_allocate(selected->count * sizeof(outcome))};
    jp_edition edition = planned.about->edition;
    for (size_t i = 0; i < selected->count; i++) {
        const suite_case *test = &selected->cases[i];
        if (!suite_case_belongs(test, edition)) {
            planned.left_out++;
            continue;
        }
        const char *reason = reason_to_skip(test, edition);
        planned.outcomes[planned.planned++] = (outcome){.test = test,
                                                        .verdict = VERDICT_SKIPPED,
                                                        .is_asked = !reason,
                                                        .reason = reason,
                                                        .waived = JP_RULE_COUNT};
    }
    return planned;
}

suite_runs suite_runs_plan(subject_set *subjects, const suite *selected) {
    size_t count = subjects_count(subjects);
    suite_runs runs = {lasting_allocate(count * sizeof(suite_run)), count, subjects};
    for (size_t i = 0; i < count; i++)
        runs.items[i] = plan(subjects_at(subjects, i), selected);
    return runs;
}

void suite_runs_free(suite_runs runs) {
    for (size_t i = 0; i < runs.count; i++)
        jp_arena_free(&runs.items[i].arena);
}

case_profile suite_run_profile(const suite_run *current, const suite_case *test) {
    jp_question question = suite_case_question(test, current->about->edition);
    jp_arena arena = {0};
    jp_trace trace = {0};
    jp_answer answer;
    jp_ask(&question, &arena, &trace, &answer);
    case_profile profile = {.features = trace.features, .rules = trace.rules, .rule = test->rule};
    if (test->rule == JP_RULE_COUNT)
        profile.rule = jp_rule_set_most_telling(&trace.rules);
    else
        profile.features |= JP_FEATURE_BIT(jp_rules[test->rule].feature);
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++)
        profile.passes_open_point |=
            jp_rule_set_has(&trace.rules, rule) && jp_rules[rule].rank == JP_OPEN;
    profile.is_disputed = suite_case_is_judged(test) &&
                          !suite_case_expects(test, &answer, &arena) &&
                          jp_permits(&question, suite_case_claim(test), NULL) == JP_FORBIDDEN;
    jp_arena_free(&arena);
    return profile;
}

static void skip_if_unsupported(const suite_run *current, outcome *next) {
#define UNSUPPORTED(symbol, name) "needs " name ", which the manifest lists as unsupported",
    static const char *const reasons[] = {JP_FEATURES(UNSUPPORTED)};
#undef UNSUPPORTED
    if (!next->is_asked || current->about->unsupported == 0)
        return;
    uint32_t missing =
        suite_run_profile(current, next->test).features & current->about->unsupported;
    if (missing != 0) {
        next->is_asked = false;
        next->reason = reasons[__builtin_ctz(missing)];
    }
}

static void submit(const suite_run *current, const suite_case *test) {
    subject_submit(current->subject, (subject_case){test->expression, test->given});
}

// Where no step of a case can be tied to the rule that it was written for, all of it is that
// rule's.
static bool is_waived_whole(const suite_run *current, const suite_case *test) {
    if (test->rule == JP_RULE_COUNT || !current->about->dialect.reasons[test->rule])
        return false;
    case_profile profile = suite_run_profile(current, test);
    return !jp_rule_set_has(&profile.rules, test->rule);
}

// The result borrows from the reply.
static outcome judge(const suite_run *current, const suite_case *test, const subject_reply *reply) {
    jp_question question = suite_case_question(test, current->about->edition);
    jp_claim expected = suite_case_claim(test);
    judgement judged = verdict_judge(&question, &expected, reply, current->about);
    if (verdict_is_failure(judged.verdict) && judged.verdict < VERDICT_INVALID_OUTPUT &&
        is_waived_whole(current, test))
        judged = (judgement){VERDICT_SKIPPED, JP_RULE_COUNT, NULL, test->rule};
    outcome result = {
        .test = test, .verdict = judged.verdict, .reason = judged.reason, .waived = judged.waived};
    if (judged.verdict == VERDICT_PASS)
        return result;
    if (judged.verdict == VERDICT_OPEN && judged.point != JP_RULE_COUNT)
        result.reason = jp_rules[judged.point].id;
    if (reply->kind == REPLY_RESULT)
        result.actual.json = reply->text;
    else
        result.actual.message = reply->text;
    if (reply->kind == REPLY_ERROR)
        result.actual.error =
            reply->error == JMESPATH_OK ? "unknown" : jmespath_error_name(reply->error);
    return result;
}

static jp_text keep(suite_run *current, jp_text text) {
    if (text.length == 0)
        return JP_TEXT("");
    jp_text kept = jp_arena_copy(&current->arena, text);
    current->is_out_of_memory |= !kept.bytes;
    return kept.bytes ? kept : JP_TEXT("");
}

static const char *reason_for_waiver(suite_run *current, jp_rule rule) {
    const char *why = current->about->dialect.reasons[rule];
    jp_buffer reason = {0};
    jp_buffer_format(&reason, REASON_WAIVED "%s (%s)", jp_rules[rule].id,
                     why ? why : "a function of its own");
    const char *kept = keep(current, jp_buffer_text(&reason)).bytes;
    jp_buffer_free(&reason);
    return kept;
}

void suite_run_adopt(suite_run *current, outcome *first, const outcome *again) {
    first->verdict = again->verdict;
    first->reason = again->reason;
    first->waived = again->waived;
    first->actual = (recorded_answer){keep(current, again->actual.json), again->actual.error,
                                      keep(current, again->actual.message)};
    if (again->waived != JP_RULE_COUNT)
        first->reason = reason_for_waiver(current, again->waived);
    else if (again->verdict == VERDICT_SKIPPED && first->actual.message.length > 0 &&
             !again->actual.error)
        first->reason = first->actual.message.bytes; // the subject's own reason says more
}

static void feed(suite_run *current) {
    while (current->submitted < current->planned && subject_has_room(current->subject)) {
        outcome *next = &current->outcomes[current->submitted++];
        skip_if_unsupported(current, next);
        if (next->is_asked)
            submit(current, next->test);
    }
}

static void collect(suite_run *current, suite_run_stopper *stopper, void *context) {
    while (current->count < current->submitted && !current->has_stopped) {
        outcome *next = &current->outcomes[current->count];
        if (next->is_asked) {
            subject_reply reply;
            if (!subject_poll(current->subject, &reply))
                return;
            outcome judged = judge(current, next->test, &reply);
            suite_run_adopt(current, next, &judged);
        }
        current->count++;
        if (stopper && verdict_is_failure(next->verdict) && stopper(context, current, next)) {
            current->has_stopped = true;
            subject_cancel(current->subject);
        }
    }
}

void suite_runs_perform(suite_runs runs, suite_run_stopper *stopper, void *context) {
    while (!subjects_interrupted()) {
        size_t done = 0;
        size_t total = 0;
        for (suite_run *current = runs.items; current < runs.items + runs.count; current++) {
            collect(current, stopper, context);
            if (!current->has_stopped)
                feed(current);
            done += current->has_stopped ? current->planned : current->count;
            total += current->planned;
        }
        if (done == total)
            break;
        progress_show("cases", done, total);
        subjects_wait(runs.subjects, WAIT_MILLISECONDS);
    }
    progress_clear();
}

void suite_run_ask_again(suite_run *current, outcome *const *cases, size_t count, size_t rounds,
                         double seconds, suite_run_observer *observer) {
    uint64_t deadline = uv_hrtime() + (uint64_t)(seconds * 1e9);
    size_t total = count * rounds;
    size_t life = count * ROUNDS_PER_PROCESS;
    size_t asked = 0;
    for (size_t answered = 0; answered < total; answered++) {
        if (answered >= rounds && uv_hrtime() > deadline)
            break;
        size_t life_end = (answered / life + 1) * life;
        if (answered % life == 0)
            subject_restart(current->subject);
        while (asked < total && asked < life_end &&
               (asked == answered || subject_has_room(current->subject)))
            submit(current, cases[asked++ % count]->test);
        subject_reply reply;
        if (!subject_next(current->subject, &reply) || subject_failure(current->subject))
            break;
        outcome *first = cases[answered % count];
        outcome again = judge(current, first->test, &reply);
        observer(current, first, &again);
        progress_show("asking again, in case answers vary", answered, total);
    }
    if (subject_pending(current->subject) > 0)
        subject_cancel(current->subject);
    progress_clear();
}

void suite_run_add_rerun(jp_buffer *out, const suite_run *current, const suite_case *test) {
    shell_quote(out, jp_text_of(invocation_name()));
    jp_buffer_format(out, " run%s%s", current->about->rerun[0] ? " " : "", current->about->rerun);
    selection_add_options(out, test);
}

recorded_answer suite_case_expected(const suite_case *test) {
    return (recorded_answer){
        .json = test->result,
        .error = test->error == JMESPATH_OK ? NULL : jmespath_error_name(test->error)};
}
