#include "harness/display/github.h"

#include "engine/support/safe_text.h"
#include "harness/display/display.h"
#include "harness/io/terminal.h"

#include <errno.h>
#include <stdlib.h>

enum {
    SHOWN_CHARACTERS = 300,
    MOST_LISTED_CHANGES = 50
};

bool github_is_running(void) {
    const char *flag = getenv("GITHUB_ACTIONS");
    return flag && strcmp(flag, "true") == 0;
}

// GitHub finds a file by its path in the repository, and CTest, for one, runs elsewhere.
static void add_file_property(jp_buffer *out, const char *path) {
    const char *workspace = getenv("GITHUB_WORKSPACE");
    char *root = workspace ? realpath(workspace, NULL) : NULL;
    char *real = realpath(path, NULL);
    size_t length = root ? strlen(root) : 0;
    bool is_inside = root && real && strncmp(real, root, length) == 0 && real[length] == '/';
    jp_buffer_add_string(out, "file=");
    safe_workflow_text(out, jp_text_of(is_inside ? real + length + 1 : path), true);
    jp_buffer_add_byte(out, ',');
    free(root);
    free(real);
}

void github_add_annotation(jp_buffer *out, const char *level, const char *path, jp_place place,
                           jp_text title, jp_text message) {
    jp_buffer_format(out, "::%s ", level);
    if (path)
        add_file_property(out, path);
    if (path && place.line > 0)
        jp_buffer_format(out, "line=%zu,", place.line);
    if (path && place.column > 0)
        jp_buffer_format(out, "col=%zu,", place.column);
    jp_buffer_add_string(out, "title=");
    safe_workflow_text(out, title, true);
    jp_buffer_add_string(out, "::");
    safe_workflow_text(out, message, false);
    jp_buffer_add_byte(out, '\n');
}

static void annotate(const suite_run *current, const outcome *alarm, const char *baseline_path) {
    const suite_case *test = alarm->test;
    bool is_fixed = alarm->standing == STANDING_FIXED;
    jp_buffer out = {0};
    jp_buffer title = {0};
    jp_buffer message = {0};
    jp_buffer_format(&title, "%s: ", current->about->name);
    display_add_headline(&title, alarm);
    display_add_details(&message, current, alarm, SHOWN_CHARACTERS);
    github_add_annotation(&out, "error",
                          is_fixed             ? baseline_path
                          : test->file->source ? test->file->path
                                               : NULL,
                          (jp_place){is_fixed ? 0 : test->line, 0}, jp_buffer_text(&title),
                          jp_buffer_text(&message));
    terminal_write(jp_buffer_text(&out));
    jp_buffer_free(&title);
    jp_buffer_free(&message);
    jp_buffer_free(&out);
}

static void list_change(jp_buffer *out, const suite_run *current, const outcome *alarm) {
    jp_text expression = alarm->test->expression;
    jp_buffer_add_string(out, "- ");
    safe_markdown(out, jp_text_of(current->about->name));
    jp_buffer_add_string(out, ", ");
    display_add_headline(out, alarm);
    jp_buffer_add_string(out, ": ");
    safe_markdown_code(
        out, jp_text_part(expression, 0, jp_utf8_offset(expression, SHOWN_CHARACTERS)), false);
    jp_buffer_add_byte(out, '\n');
}

static void add_gate_section(jp_buffer *out, suite_runs runs) {
    jp_buffer_add_string(out, "\n**");
    display_add_gate_summary(out, gate_count(runs));
    jp_buffer_add_string(out, "**\n\n");
    size_t changes = 0;
    for (const suite_run *current = runs.items; current < runs.items + runs.count; current++) {
        for (const outcome *at = current->outcomes; at < current->outcomes + current->count; at++) {
            if (outcome_is_alarm(at) && changes++ < MOST_LISTED_CHANGES)
                list_change(out, current, at);
        }
    }
    if (changes > MOST_LISTED_CHANGES)
        jp_buffer_format(out, "- and %zu more\n", changes - MOST_LISTED_CHANGES);
    if (changes > 0) {
        jp_buffer command = {0};
        display_add_update_command(&command);
        jp_buffer_add_string(out, "\nTo record this as known:\n\n");
        safe_markdown_block(out, jp_buffer_text(&command), "sh");
        jp_buffer_free(&command);
    }
}

// Other commands of the step write to the same file, so this appends.
static void write_summary(const char *path, const jp_buffer *summary) {
    FILE *file = fopen(path, "ae");
    bool is_written = file && fwrite(summary->bytes, 1, summary->length, file) == summary->length;
    if ((file && fclose(file) != 0) || !is_written)
        say_warning("cannot write the job summary %s: %s", path, strerror(errno));
}

void github_publish(suite_runs runs, const results *recorded, const char *baseline_path) {
    size_t annotations = 0;
    for (const suite_run *current = runs.items; current < runs.items + runs.count; current++) {
        for (const outcome *at = current->outcomes; at < current->outcomes + current->count; at++) {
            if (outcome_is_alarm(at) && annotations++ < GITHUB_MOST_ANNOTATIONS)
                annotate(current, at, baseline_path);
        }
    }
    const char *path = getenv("GITHUB_STEP_SUMMARY");
    if (!path || !path[0])
        return;
    jp_buffer summary = {0};
    render_job_summary(&summary, recorded);
    if (baseline_path)
        add_gate_section(&summary, runs);
    jp_buffer_add_byte(&summary, '\n');
    write_summary(path, &summary);
    jp_buffer_free(&summary);
}
