#include "harness/campaign/example.h"

#include "engine/support/safe_text.h"
#include "fuzz/reduce/regroup.h"
#include "harness/io/shell.h"

#define MOST_NAMED_REQUESTS 4

// A message goes on to values, addresses and line numbers, which differ between cases of one crash.
static uint32_t wording_of(jp_text message) {
    size_t end = 0;
    while (end < message.length && !strchr("0123456789'\"`([{\n", message.bytes[end]))
        end++;
    return end == 0 ? 0 : (uint32_t)text_digest(0, jp_text_part(message, 0, end)) | 1;
}

fuzz_symptom example_symptom(verdict_kind verdict, const subject_reply *reply) {
    if (!verdict_is_failure(verdict))
        return (fuzz_symptom){.kind = FUZZ_NO_FAILURE};
    switch (reply->kind) {
    case REPLY_ERROR:
        return (fuzz_symptom){.kind = FUZZ_GAVE_ERROR, .error = reply->error};
    case REPLY_CRASH:
        return (fuzz_symptom){.kind = FUZZ_CRASHED,
                              .is_fatal = reply->detail == REPLY_DIED,
                              .wording =
                                  reply->detail == REPLY_CAUGHT ? wording_of(reply->text) : 0};
    case REPLY_TIMEOUT:
        return (fuzz_symptom){.kind = FUZZ_HUNG, .is_fatal = true};
    default:
        return (fuzz_symptom){.kind = FUZZ_GAVE_VALUE,
                              .is_invalid = verdict == VERDICT_INVALID_OUTPUT,
                              .wording =
                                  verdict == VERDICT_INVALID_OUTPUT ? wording_of(reply->text) : 0};
    }
}

static recorded_answer expected_of(const jp_answer *answer) {
    if (answer->error.kind != JMESPATH_OK)
        return (recorded_answer){.error = jmespath_error_name(answer->error.kind)};
    return (recorded_answer){.json = answer->json};
}

recorded_answer example_answer(const subject_reply *reply) {
    if (reply->kind == REPLY_RESULT)
        return (recorded_answer){.json = reply->text};
    if (reply->kind != REPLY_ERROR)
        return (recorded_answer){.message = reply->text};
    bool is_named = reply->error != JMESPATH_OK;
    return (recorded_answer){.error = is_named ? jmespath_error_name(reply->error) : "unknown",
                             .message = reply->text};
}

void example_add_pipe(jp_buffer *out, jp_text given) {
    // Some shells' echo reads the backslashes in its argument.
    jp_buffer_add_string(out, memchr(given.bytes, '\\', given.length) ? "printf %s " : "echo ");
    shell_quote(out, given);
    jp_buffer_add_string(out, " | ");
}

void example_add_compare(jp_buffer *out, const subject_info *subject, jp_text given) {
    example_add_pipe(out, given);
    jp_buffer_format(out, "jpcheck compare %s%s", subject->rerun, subject->rerun[0] ? " " : "");
}

static void add_group(jp_buffer *out, const subject_info *subject, subject_case asked) {
    jp_question question = {asked.expression, asked.given, .edition = subject->edition};
    jp_arena arena = {0};
    jp_answer answer;
    jp_ask(&question, &arena, NULL, &answer);
    jp_buffer_add_string(out, "{\"given\":");
    jp_buffer_add(out, asked.given);
    jp_buffer_add_string(out, ",\"cases\":[{\"expression\":");
    safe_json_string(out, asked.expression);
    if (answer.error.kind == JMESPATH_OK)
        jp_buffer_format(out, ",\"result\":%s}]}", answer.json.bytes);
    else
        jp_buffer_format(out, ",\"error\":\"%s\"}]}", jmespath_error_name(answer.error.kind));
    jp_arena_free(&arena);
}

static void add_suite(jp_buffer *out, const subject_info *subject, const subject_case *cases,
                      size_t count, const recorded_finding *last) {
    jp_buffer_add_byte(out, '[');
    for (size_t i = 0; i < count + (last != NULL); i++) {
        jp_buffer_add_string(out, i > 0 ? "," : "");
        add_group(out, subject,
                  i < count ? cases[i] : (subject_case){last->expression, last->given});
    }
    jp_buffer_add_byte(out, ']');
}

// For what `compare` cannot do: several cases in one process, or one that no argument can hold.
static void add_run_command(jp_buffer *out, const subject_info *subject, const subject_case *cases,
                            size_t count, const recorded_finding *last) {
    jp_buffer suite = {0};
    add_suite(&suite, subject, cases, count, last);
    example_add_pipe(out, jp_buffer_text(&suite));
    jp_buffer_format(out, "jpcheck run %s%s-d /dev/stdin", subject->rerun,
                     subject->rerun[0] ? " " : "");
    out->failed |= suite.failed;
    jp_buffer_free(&suite);
}

bool example_set_history(example *target, const subject_info *subject, const subject_case *cases,
                         size_t count) {
    jp_buffer history = {0};
    jp_buffer command = {0};
    jp_buffer note = {0};
    add_suite(&history, subject, cases, count, NULL);
    add_run_command(&command, subject, cases, count, &target->record);
    jp_buffer_format(&note,
                     "It passes alone, and fails after %zu earlier request%s to the same process",
                     count, count == 1 ? "" : "s");
    for (size_t i = 0; i < count && count <= MOST_NAMED_REQUESTS; i++) {
        jp_buffer_add_string(&note, i == 0 ? ":  " : ";  ");
        safe_line(&note, cases[i].expression);
        jp_buffer_add_string(&note, " on ");
        safe_line(&note, cases[i].given);
    }
    recorded_finding record = target->record;
    record.history = jp_buffer_text(&history);
    char *words[] = {jp_buffer_release(&command), jp_buffer_release(&note)};
    record.command = words[0];
    record.note = words[1];
    bool is_set = !history.failed && words[0] && words[1] && example_copy(target, &record);
    free(words[0]);
    free(words[1]);
    jp_buffer_free(&history);
    return is_set;
}

// NULL unless a wrong grouping explains the reply. The caller frees it.
static char *regrouping_of(fuzz_case test, jp_edition edition, const subject_reply *reply) {
    jp_claim answer = {.json = reply->text};
    if (reply->kind == REPLY_ERROR && reply->error != JMESPATH_OK)
        answer = (jp_claim){.errors = JP_ERROR_BIT(reply->error)};
    else if (reply->kind != REPLY_RESULT)
        return NULL;
    jp_buffer note = {0};
    return fuzz_add_regrouping(&note, test, edition, answer) ? jp_buffer_release(&note) : NULL;
}

bool example_set(example *target, const subject_info *subject, const judge *by,
                 const fuzz_trial *trial, ruling ruled, const subject_reply *replies) {
    const subject_reply *reply = &replies[ruled.shown];
    fuzz_case test = {trial->expressions[ruled.shown], trial->profile.test.given};
    jp_arena arena = {0};
    fuzz_candidate shown = {.symptom = example_symptom(ruled.verdict, reply)};
    bool is_profiled =
        fuzz_profile_case(test, subject->edition, shown.symptom, &arena, &shown.profile);
    jp_rule rule = ruled.verdict == VERDICT_OPEN ? ruled.point
                   : is_profiled                 ? fuzz_cause_of(&shown).rule
                                                 : JP_RULE_COUNT;
    recorded_finding record = {
        .verdict = ruled.verdict,
        .expression = test.expression,
        .given = test.given,
        .expected = expected_of(&shown.profile.answer),
        .actual = example_answer(reply),
        .rule = rule == JP_RULE_COUNT ? NULL : jp_rules[rule].id,
    };
    char *note =
        verdict_is_failure(ruled.verdict) ? regrouping_of(test, subject->edition, reply) : NULL;
    record.note = note;
    jp_buffer command = {0};
    if (by->explain) {
        by->explain(subject, trial, ruled, &record, &command);
    } else if (memchr(test.expression.bytes, '\0', test.expression.length)) {
        add_run_command(&command, subject, NULL, 0, &record);
    } else {
        example_add_compare(&command, subject, test.given);
        if (test.expression.length > 0 && test.expression.bytes[0] == '-')
            jp_buffer_add_string(&command, "-- ");
        shell_quote(&command, test.expression);
    }
    jp_buffer_add_byte(&command, '\0');
    record.command = command.bytes;
    bool is_set = !command.failed && example_copy(target, &record);
    jp_buffer_free(&command);
    free(note);
    jp_arena_free(&arena);
    return is_set;
}

static bool keep_text(jp_arena *arena, jp_text *text) {
    if (!text->bytes)
        return true;
    *text = jp_arena_copy(arena, *text);
    return text->bytes != NULL;
}

static bool keep_string(jp_arena *arena, const char **string) {
    if (!*string)
        return true;
    *string = jp_arena_copy(arena, jp_text_of(*string)).bytes;
    return *string != NULL;
}

static bool keep_answer(jp_arena *arena, recorded_answer *answer) {
    return keep_text(arena, &answer->json) && keep_string(arena, &answer->error) &&
           keep_text(arena, &answer->message);
}

bool example_copy(example *target, const recorded_finding *record) {
    example copy = {.record = *record};
    recorded_finding *own = &copy.record;
    jp_arena *arena = &copy.arena;
    if (!keep_string(arena, &own->key) || !keep_text(arena, &own->expression) ||
        !keep_text(arena, &own->given) || !keep_answer(arena, &own->expected) ||
        !keep_answer(arena, &own->actual) || !keep_string(arena, &own->rule) ||
        !keep_string(arena, &own->law) || !keep_string(arena, &own->command) ||
        !keep_string(arena, &own->also) || !keep_text(arena, &own->history) ||
        !keep_string(arena, &own->note)) {
        example_free(&copy);
        return false;
    }
    example_free(target);
    *target = copy;
    return true;
}

void example_free(example *target) {
    jp_arena_free(&target->arena);
    *target = (example){0};
}
