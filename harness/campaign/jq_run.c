#include "harness/campaign/jq_run.h"

#include "engine/src/values/json.h"
#include "fuzz/oracle/twin.h"
#include "harness/io/shell.h"
#include "harness/subject/reply.h"

#include <errno.h>

// The program is an argument, of which Linux allows 128 KiB: enough for JQ_MOST_FILTERS filters.
// The documents come on standard input, where they cost no compiling.
static void write_program(jp_buffer *out, const oracle_trial *trials, size_t count) {
    twin_write_jq_definitions(out, NULL);
    jp_buffer_add_string(out, "def on($n; filter): range($n) | input | filter; empty");
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && jp_text_equal(trials[end].filter, trials[first].filter))
            end++;
        jp_buffer_format(out, ", on(%zu; %s)", end - first, trials[first].filter.bytes);
    }
}

void jq_start(jq_run *run, subject *target, const oracle_trial *trials, size_t count,
              jp_buffer *problem) {
    jp_buffer text = {0};
    write_program(&text, trials, count);
    jp_buffer_add_byte(&text, '\0');
    char *words[] = {"jq", "-n", "-c", text.bytes, NULL};
    process_loop *loop = subject_loop(target);
    uint64_t timeout_ms =
        JQ_BASE_TIMEOUT_MS + (uint64_t)subject_timeout_ms(target) * JQ_TIMEOUT_FACTOR;
    errno = ENOMEM;
    *run = (jq_run){text.failed ? NULL : process_start(loop, words, true), loop, loop->clock,
                    timeout_ms};
    if (!run->child)
        jp_buffer_format(problem, "cannot start jq, which --oracle jq needs: %s", strerror(errno));
    jp_buffer_free(&text);
    if (!run->child)
        return;
    run->child->output_limit = REPLY_BASE_OUTPUT;
    for (size_t i = 0; i < count; i++) {
        jp_buffer_add(&run->child->input, trials[i].given);
        jp_buffer_add_byte(&run->child->input, '\n');
    }
    process_send_last(run->child);
}

static bool read_answers(jp_text output, jp_text *answers, size_t count, jp_arena *arena) {
    for (size_t i = 0; i < count; i++) {
        size_t end = jp_text_find(output, JP_TEXT("\n"));
        if (end == JP_NOT_FOUND)
            return false;
        answers[i] = jp_arena_copy(arena, jp_text_part(output, 0, end));
        jp_value value;
        jmespath_error error;
        if (!answers[i].bytes || !jp_json_read(arena, answers[i], NULL, &value, &error))
            return false;
        output = jp_text_part(output, end + 1, output.length);
    }
    return output.length == 0;
}

bool jq_finish(jq_run *run, jp_text *answers, size_t count, jp_arena *arena, jp_buffer *problem) {
    const process *child = run->child;
    if (!child)
        return false;
    bool is_late = run->loop->clock - run->started > run->timeout_ms * NANOSECONDS_PER_MS;
    if (!child->has_exited && !is_late)
        return false;
    bool is_well = false;
    if (!child->has_exited) {
        jp_buffer_format(problem, "jq did not finish within %.0f s",
                         (double)run->timeout_ms / 1000);
    } else if (child->status != 0 || child->signal != 0) {
        jp_buffer_add_string(problem, "jq ended with ");
        reply_add_ending(problem, child->status, child->signal);
        jp_buffer_add_string(problem, child->errors.length > 0 ? ": " : "");
        reply_add_message(problem, jp_buffer_text(&child->errors));
    } else {
        is_well = read_answers(jp_buffer_text(&child->output), answers, count, arena);
        if (!is_well)
            jp_buffer_add_string(problem, "jq did not print one line of JSON for each case");
    }
    jq_stop(run);
    return is_well;
}

void jq_stop(jq_run *run) {
    process_end(run->child);
    run->child = NULL;
}

void jq_add_command(jp_buffer *out, const oracle_trial *trial) {
    jp_buffer program = {0};
    twin_write_jq_definitions(&program, trial->tree);
    // A filter that starts with a minus sign would be taken for an option.
    jp_buffer_format(&program, "%s%s", trial->filter.bytes[0] == '-' ? " " : "",
                     trial->filter.bytes);
    jp_buffer_add_string(out, "jq -c ");
    shell_quote(out, jp_buffer_text(&program));
    out->failed |= program.failed;
    jp_buffer_free(&program);
}
