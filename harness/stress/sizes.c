// One family's climb on a real subject, and what it comes to.
#include "harness/stress/checks.h"

#include "fuzz/sizes/climb.h"
#include "reports/phrases.h"
#include "reports/records.h"

#include <inttypes.h>

// How much further a baseline looks. A stack's size varies more between machines than data's cost.
#define FURTHER_IN_DEPTH 4
#define FURTHER_IN_DATA 2
// A message goes on to details that differ between the families of one crash.
#define TELLING_BYTES 32
// From one size to twice that, cubic time rises eightfold.
#define MOST_QUADRATIC_RISE 6
#define MOST_POLYNOMIAL_RISE 24
// Nothing exponential gets so far. A rise like that is a step on top of a polynomial.
#define MOST_EXPONENTIAL_SIZE 1000
// Families differ by an element or two at one size, and by a little in their times.
#define ALIKE_SIZES 1.02
#define ALIKE_TIMES 3

static jp_text spell(stress_tape *tape, jp_text pattern, uint32_t size, bool is_sketch) {
    jp_buffer text = {0};
    family_spell(&text, pattern, size, is_sketch);
    return tape_keep(tape, &text);
}

static stress_case case_at(stress_tape *tape, const size_family *family, uint32_t size,
                           bool is_sketch) {
    stress_case test = {{spell(tape, family->expression, size, is_sketch),
                         spell(tape, family->given, size, is_sketch)},
                        .is_exact = true};
    if (family_wants_error(family))
        test.expected.errors = JP_ERROR_BIT(JMESPATH_ERROR_SYNTAX);
    else
        test.expected.json = spell(tape, family->answer, size, is_sketch);
    return test;
}

static size_outcome outcome_of(const stress_answer *answer) {
    switch (answer->verdict) {
    case VERDICT_PASS:
        return SIZE_RIGHT;
    case VERDICT_UNEXPECTED_ERROR:
        return SIZE_REFUSED;
    case VERDICT_SKIPPED:
        return SIZE_UNSENT;
    case VERDICT_TIMEOUT:
        return SIZE_TIMED_OUT;
    case VERDICT_CRASH:
        return answer->reply.detail == REPLY_OUT_OF_MEMORY ? SIZE_OUT_OF_MEMORY
               : answer->reply.detail == REPLY_DIED        ? SIZE_DIED
                                                           : SIZE_CRASHED;
    default:
        return SIZE_WRONG;
    }
}

// Past the tape's end every size passes at once, which brings the climb to an end that is ignored.
static size_answer ask(void *context, size_question question) {
    stress_study *study = context;
    stress_tape *tape = &study->tape;
    stress_round round = {0};
    if (tape_wants_round(tape)) {
        stress_case test = case_at(tape, study->checks[study->done].family, question.size, false);
        round = tape_new_round(tape, 1);
        round.cases[round.count++] = question.is_trivial ? tape_trivial_case(tape, &test) : test;
        round.is_fresh = question.is_fresh;
        round.timeout_ms = question.timeout_ms;
    }
    const stress_answer *answer = tape_ask(tape, round);
    study->has_met_trouble |= answer && answer->trouble.length > 0;
    return answer ? (size_answer){outcome_of(answer), answer->ms, answer}
                  : (size_answer){.outcome = SIZE_RIGHT};
}

// The same number for findings that most likely share a cause: the same part grows, the same thing
// happens, and their `scale`s are within that ratio.
static uint64_t cause_of(stress_study *study, const size_family *family, jp_text symptom,
                         double scale, double ratio) {
    uint64_t digest = text_digest(family->shape->part + 1U, symptom);
    for (size_t i = 0; i < study->cause_count; i++) {
        size_cause known = study->causes[i];
        if (known.symptom == digest && scale <= known.scale * ratio + 2 &&
            known.scale <= scale * ratio + 2)
            return digest + i;
    }
    if (study->cause_count < STRESS_MOST_CAUSES)
        study->causes[study->cause_count++] = (size_cause){digest, scale};
    return digest + study->cause_count - 1;
}

static void add_size(jp_buffer *out, const size_family *family, uint32_t size) {
    const char *unit = family->shape->unit;
    phrase_count(out, size);
    jp_buffer_format(out, " %.*s", (int)strlen(unit) - (size == 1), unit);
}

static const char *label_for(const size_family *family, uint32_t size) {
    jp_buffer label = {0};
    jp_buffer_format(&label, "%s at ", family->name);
    phrase_count(&label, size);
    return lasting_text(&label);
}

static recorded_finding sketch_of(stress_study *study, const size_family *family, uint32_t size,
                                  const stress_answer *answer) {
    stress_case sketch = case_at(&study->tape, family, size, true);
    recorded_finding record = finding_of(&sketch, answer);
    record.expected =
        (recorded_answer){.error = record.expected.error, .message = record.expected.json};
    record.count = 0;
    record.size = size;
    return record;
}

static void report_failure(stress_study *study, const stress_check *check,
                           const climb_result *found) {
    const size_family *family = check->family;
    const stress_answer *answer = found->failure.whole;
    recorded_finding record = sketch_of(study, family, found->shown, answer);
    record.size = found->failed;
    record.command = command_for(study, family->name, found->shown);
    jp_buffer note = {0};
    jp_buffer_format(&note, "%s fails at ", family->name);
    add_size(&note, family, found->failed);
    if (found->passed > 0) {
        jp_buffer_add_string(&note, ", and not at ");
        phrase_count(&note, found->passed);
    }
    jp_buffer_add_string(&note, ". A trivial expression on the same input works.");
    record.note = lasting_text(&note);

    size_outcome outcome = found->failure.outcome;
    bool is_wrong = outcome == SIZE_WRONG;
    bool is_crash = outcome == SIZE_CRASHED || outcome == SIZE_DIED;
    jp_text words = answer->reply.text;
    jp_text symptom =
        is_crash
            ? jp_text_part(words, 0, words.length < TELLING_BYTES ? words.length : TELLING_BYTES)
            : jp_text_of(verdict_name(answer->verdict));
    // What is wrong even when small has a cause of its own, which size has no part in.
    if (is_wrong && found->failed < 10)
        symptom = jp_text_of(family->name);
    report_finding(study, check, record,
                   is_wrong   ? "wrong"
                   : is_crash ? "crash"
                              : "cost",
                   cause_of(study, family, symptom, is_wrong ? found->failed : 0, ALIKE_SIZES),
                   label_for(family, found->failed));
}

static void report_refusal(stress_study *study, const stress_check *check,
                           const climb_result *found) {
    const size_family *family = check->family;
    recorded_finding record = sketch_of(study, family, found->refused, found->refusal.whole);
    record.command = command_for(study, family->name, found->refused);
    jp_buffer note = {0};
    jp_buffer_format(&note, "%s is refused at ", family->name);
    add_size(&note, family, found->refused);
    jp_buffer_add_string(&note, ", and real queries reach ");
    phrase_count(&note, family->shape->floor);
    jp_buffer_add_byte(&note, '.');
    record.note = lasting_text(&note);
    report_finding(study, check, record, "refusal",
                   cause_of(study, family, jp_text_of(record.actual.error), 0, 1),
                   label_for(family, found->refused));
}

static void report_growth(stress_study *study, const stress_check *check,
                          const climb_result *found) {
    const size_family *family = check->family;
    const climb_point *at = found->growth;
    double rise = found->growth_timed_out ? at[1].ms / at[0].ms : at[2].ms / at[1].ms;
    climb_point slow = at[found->growth_timed_out ? 1 : 2];
    bool is_exponential = rise >= MOST_POLYNOMIAL_RISE && slow.size <= MOST_EXPONENTIAL_SIZE;
    const char *manner = is_exponential               ? "exponential time"
                         : rise < MOST_QUADRATIC_RISE ? "quadratic time"
                                                      : "worse than quadratic time";
    recorded_finding record =
        sketch_of(study, family, slow.size, &(stress_answer){.verdict = VERDICT_TIMEOUT});
    record.expected = (recorded_answer){.message = JP_TEXT("time in step with the size")};
    record.actual = (recorded_answer){.message = jp_text_of(manner)};
    jp_buffer note = {0};
    jp_buffer_format(&note, "%s takes ", family->name);
    for (size_t i = 0; i < GROWTH_SIZES; i++) {
        bool is_last = i == GROWTH_SIZES - 1;
        jp_buffer_format(&note, "%s%s%.1f ms at ",
                         is_last ? " and "
                         : i > 0 ? ", "
                                 : "",
                         is_last && found->growth_timed_out ? "over " : "", at[i].ms);
        if (is_last)
            add_size(&note, family, at[i].size);
        else
            phrase_count(&note, at[i].size);
    }
    jp_buffer_format(&note, ", where a trivial expression takes %.1f ms.", found->trivial_ms);
    record.note = lasting_text(&note);
    // Any long expression meets the same lexer and parser, but each function has its own code.
    double cost = family->shape->part == GROWS_DATA ? 1e15 * slow.ms / slow.size / slow.size : 0;
    report_finding(study, check, record, "cost",
                   cause_of(study, family, jp_text_of(manner), cost, ALIKE_TIMES),
                   label_for(family, slow.size));
}

// reports/stress.h describes these words.
static const char *end_word(const climb_result *found) {
    static const char *const failures[] = {[SIZE_WRONG] = "wrong",
                                           [SIZE_CRASHED] = "crash",
                                           [SIZE_DIED] = "crash",
                                           [SIZE_OUT_OF_MEMORY] = "memory",
                                           [SIZE_TIMED_OUT] = "hang"};
    if (found->end == CLIMB_BROKE)
        return failures[found->failure.outcome];
    const stress_answer *last = found->failure.whole;
    if (last && last->verdict == VERDICT_SKIPPED && last->reply.kind != REPLY_SKIPPED)
        return "waived";
    return found->is_steep                ? "steep"
           : found->end == CLIMB_UNSTEADY ? "unsteady"
           : found->refused               ? "refused"
           : found->end == CLIMB_ADAPTER  ? "adapter"
           : found->end == CLIMB_TOO_SLOW ? "time"
                                          : "full";
}

static void add_row(stress_study *study, const size_family *family, const climb_result *found,
                    bool is_fault) {
    jp_buffer *out = &study->family_rows;
    const char *end = end_word(found);
    uint32_t size = strcmp(end, "steep") == 0 ? found->growth[found->growth_timed_out ? 1 : 2].size
                    : strcmp(end, "refused") == 0 ? found->refused
                    : found->failed               ? found->failed
                                                  : found->passed;
    jp_buffer_format(out, ",{\"size\":%" PRIu32 ",\"fault\":%s", size, is_fault ? "true" : "false");
    write_string_member(out, "name", family->name);
    write_string_member(out, "unit", family->shape->unit);
    write_string_member(out, "end", end);
    write_text_member(out, "sketch", spell(&study->tape, family->expression, 9, true));
    jp_buffer_add_string(out, ",\"times\":[");
    for (size_t i = 0; i < found->point_count; i++)
        jp_buffer_format(out, "%s[%" PRIu32 ",%.2f]", i > 0 ? "," : "", found->points[i].size,
                         found->points[i].ms);
    jp_buffer_add_byte(out, ']');
    for (size_t i = 0; i < GROWTH_SIZES && found->is_steep; i++)
        jp_buffer_format(out, "%s[%" PRIu32 ",%.2f]", i > 0 ? "," : ",\"growth\":[",
                         found->growth[i].size, found->growth[i].ms);
    if (found->is_steep)
        jp_buffer_format(out, "],\"trivial_ms\":%.2f", found->trivial_ms);
    jp_buffer_add_byte(out, '}');
}

void check_family(stress_study *study, const stress_check *check) {
    const family_shape *shape = check->family->shape;
    bool looks_further = study->terms.looks_further;
    uint32_t further = !looks_further              ? 1
                       : shape->part == GROWS_DATA ? FURTHER_IN_DATA
                                                   : FURTHER_IN_DEPTH;
    climb_result found =
        climb(&(climb_terms){ask, study, shape->top * further, check->only, study->timeout_ms,
                             study->needs_fresh, looks_further});
    if (study->tape.is_waiting)
        return;
    study->needs_fresh |= found.needs_fresh;
    // Right at the size where a stack runs out, it does so only now and then.
    study->findings->unrepeatable += found.needs_fresh || found.end == CLIMB_UNSTEADY ||
                                     (study->has_met_trouble && !found.failed);
    bool is_refused_early = found.refused > 0 && found.refused <= shape->floor;
    if (is_refused_early)
        report_refusal(study, check, &found);
    if (found.is_steep)
        report_growth(study, check, &found);
    if (found.end == CLIMB_BROKE)
        report_failure(study, check, &found);
    add_row(study, check->family, &found,
            is_refused_early || found.is_steep || found.end == CLIMB_BROKE);
}
