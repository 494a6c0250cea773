// The real jq as a judge.
#include "engine/src/values/json.h"
#include "fuzz/sources/twin.h"
#include "harness/campaign/example.h"
#include "harness/io/shell.h"
#include "harness/subject/process.h"

#include <errno.h>

// jq's compiler slows down on longer programs, and refuses much longer ones. The program is an
// argument, of which Linux allows 128 KiB.
#define MOST_FILTERS 128
// A batch gets this long, and so many times the time-out of one case.
#define BASE_TIMEOUT_MS 3000
#define TIMEOUT_FACTOR 20
#define WAIT_MS 20

// Returns how many trials the program has room for. Neighbours with one expression share a filter,
// and the documents come on standard input, where they cost no compiling.
static size_t write_program(jp_buffer *out, fuzz_trial *const *trials, size_t count) {
    twin_write_jq_definitions(out, NULL);
    jp_buffer_add_string(out, "def on($n; filter): range($n) | input | filter; empty");
    size_t end = 0;
    for (size_t first = 0, filters = 0; first < count && filters < MOST_FILTERS;
         first = end, filters++) {
        while (end < count &&
               jp_text_equal(trials[end]->expressions[0], trials[first]->expressions[0]))
            end++;
        jp_buffer_format(out, ", on(%zu; ", end - first);
        twin_write_jq(out, trials[first]->twin);
        jp_buffer_add_byte(out, ')');
    }
    jp_buffer_add_byte(out, '\0');
    return end;
}

static bool read_answers(jp_text output, fuzz_trial *const *trials, size_t count, jp_arena *arena) {
    for (size_t i = 0; i < count; i++) {
        size_t end = jp_text_find(output, JP_TEXT("\n"));
        if (end == JP_NOT_FOUND)
            return false;
        trials[i]->jq_answer = jp_arena_copy(arena, jp_text_part(output, 0, end));
        jp_value value;
        jmespath_error error;
        if (!trials[i]->jq_answer.bytes ||
            !jp_json_read(arena, trials[i]->jq_answer, NULL, &value, &error))
            return false;
        output = jp_text_part(output, end + 1, output.length);
    }
    return output.length == 0;
}

// False, after saying why, unless it ended well.
static bool await(process_loop *loop, const process *child, uint64_t timeout_ms,
                  jp_buffer *problem) {
    uint64_t started = loop->clock;
    while (!child->has_exited && loop->clock - started <= timeout_ms * NANOSECONDS_PER_MS &&
           !subjects_interrupted())
        process_loop_turn(loop, WAIT_MS);
    if (subjects_interrupted()) {
        jp_buffer_add_string(problem, "jq was interrupted");
    } else if (!child->has_exited) {
        jp_buffer_format(problem, "jq did not finish within %.0f s", (double)timeout_ms / 1000);
    } else if (child->status != 0 || child->signal != 0) {
        jp_buffer_add_string(problem, "jq ended with ");
        reply_add_ending(problem, child->status, child->signal);
        jp_buffer_add_string(problem, child->errors.length > 0 ? ": " : "");
        reply_add_message(problem, jp_buffer_text(&child->errors));
    }
    return problem->length == 0;
}

static void prepare(subject *beside, fuzz_trial *const *trials, size_t count, jp_arena *arena,
                    jp_buffer *problem) {
    process_loop *loop = subject_loop(beside);
    uint64_t timeout_ms = BASE_TIMEOUT_MS + (uint64_t)subject_timeout_ms(beside) * TIMEOUT_FACTOR;
    for (size_t taken; count > 0 && problem->length == 0; trials += taken, count -= taken) {
        jp_buffer text = {0};
        taken = write_program(&text, trials, count);
        errno = ENOMEM;
        process *child =
            text.failed ? NULL
                        : process_start(loop, (char *[]){"jq", "-n", "-c", text.bytes, NULL}, true);
        if (!child)
            jp_buffer_format(problem, "cannot start jq, which --oracle jq needs: %s",
                             strerror(errno));
        jp_buffer_free(&text);
        if (!child)
            return;
        child->output_limit = REPLY_BASE_OUTPUT;
        for (size_t i = 0; i < taken; i++) {
            jp_buffer_add(&child->input, trials[i]->profile.test.given);
            jp_buffer_add_byte(&child->input, '\n');
        }
        process_send_last(child);
        if (await(loop, child, timeout_ms, problem) &&
            !read_answers(jp_buffer_text(&child->output), trials, taken, arena))
            jp_buffer_add_string(problem, "jq did not print one line of JSON for each case");
        process_end(child);
    }
}

// No open point touches these trials, so the reference has no say in the verdict.
static ruling rule(const subject_info *about, const fuzz_trial *trial, const subject_reply *reply) {
    ruling ruled = {VERDICT_UNEXPECTED_ERROR, .point = JP_RULE_COUNT};
    if (!judge_breakdown(about, trial, reply, &ruled) && reply->kind == REPLY_RESULT)
        ruled.verdict =
            verdict_same_json(trial->jq_answer, reply->text) ? VERDICT_PASS : VERDICT_WRONG_RESULT;
    return ruled;
}

static void explain(const subject_info *about, const fuzz_trial *trial, ruling ruled,
                    recorded_finding *record, jp_buffer *command) {
    (void)ruled;
    record->expected = (recorded_answer){.json = trial->jq_answer};
    jp_buffer program = {0};
    twin_write_jq_definitions(&program, trial->twin);
    // A filter that starts with a minus sign would be taken for an option.
    if (program.length == 0)
        jp_buffer_add_byte(&program, ' ');
    twin_write_jq(&program, trial->twin);
    example_add_pipe(command, record->given);
    jp_buffer_add_string(command, "jq -c ");
    shell_quote(command, jp_buffer_text(&program));
    jp_buffer_add_string(command, "; ");
    example_add_compare(command, about, record->given);
    shell_quote(command, record->expression);
    command->failed |= program.failed;
    jp_buffer_free(&program);
}

const judge by_jq = {"jq", prepare, rule, explain};
