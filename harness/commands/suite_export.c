// `jpcheck suite export`: the built-in suite in the plain official format.
#include "harness/commands/commands.h"
#include "harness/io/atomic_file.h"
#include "harness/io/input.h"
#include "harness/suite/suite.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

// Every exported file starts so. The official suites use some of the same file names, and only a
// file with this mark may be replaced.
#define MARK "Exported by jpcheck."
#define FILE_START "[\n  {\n    \"comment\": \"" MARK

// The cases of one file.
typedef struct {
    const suite_case *first, *end;
    const char *path; // where it goes
} export_file;

static void add_comment(jp_buffer *out, const char *before, jp_text comment, jp_text rule_id) {
    jp_buffer text = {0};
    jp_buffer_add_string(&text, before);
    if (text.length > 0 && comment.length > 0)
        jp_buffer_add_byte(&text, ' ');
    jp_buffer_add(&text, comment);
    if (rule_id.length > 0)
        jp_buffer_format(&text, "%s[%s]", text.length > 0 ? " " : "", rule_id.bytes);
    jp_buffer_add_string(out, "\"comment\": ");
    jp_json_write_string(out, jp_buffer_text(&text));
    out->failed |= text.failed;
    jp_buffer_free(&text);
}

static void open_group(jp_buffer *out, const suite_case *test, bool is_first) {
    jp_buffer_add_string(out, is_first ? "[\n  {\n    " : "\n    ]\n  },\n  {\n    ");
    if (is_first || test->group_comment.length > 0) {
        add_comment(out, is_first ? MARK : "", test->group_comment, JP_TEXT(""));
        jp_buffer_add_string(out, ",\n    ");
    }
    jp_buffer_format(out, "\"given\": %s,\n    \"cases\": [\n", test->given.bytes);
}

static void add_case(jp_buffer *out, const suite_case *test) {

    jp_buffer_add_string(out, "      {\"expression\": ");
    jp_json_write_string(out, test->expression);
    if (test->result.length > 0)
        jp_buffer_format(out, ", \"result\": %s", test->result.bytes);
    else
        jp_buffer_format(out, ", \"error\": \"%s\"", jmespath_error_name(test->error));

    if (test->comment.length > 0 || test->rule_id.length > 0) {
        jp_buffer_add_string(out, ", ");
        add_comment(out, "", test->comment, test->rule_id);
    }
    jp_buffer_add_byte(out, '}');
}

// Many runners stop at a benchmark, which has no answer, and none knows that a case may be refused.
static bool suits_any_runner(const suite_case *test, jp_edition edition) {
    jp_question question = suite_case_question(test, edition);
    jp_rule point;
    return suite_case_is_judged(test) && !jp_rests_on_open_point(&question, &point);
}

// Returns how many it wrote.
static size_t add_cases(jp_buffer *out, export_file file, jp_edition edition) {
    size_t count = 0;
    const suite_case *previous = NULL;
    for (const suite_case *test = file.first; test < file.end; test++) {
        if (!suite_case_applies(test, edition) || !suits_any_runner(test, edition))
            continue;
        if (previous && previous->group == test->group)
            jp_buffer_add_string(out, ",\n");
        else
            open_group(out, test, !previous);
        add_case(out, test);
        previous = test;
        count++;
    }
    jp_buffer_add_string(out, "\n    ]\n  }\n]\n");
    return count;
}

static bool may_replace(const char *path, jp_buffer *problem) {
    if (access(path, F_OK) != 0)
        return true;
    input old;
    if (!input_read(path, &old, problem))
        return false;
    // Git or a formatter may have changed its white space since.
    size_t reach = 2 * sizeof FILE_START;
    jp_text start = {old.text.bytes, old.text.length < reach ? old.text.length : reach};
    bool is_ours = jp_text_find(start, JP_TEXT("\"" MARK)) != JP_NOT_FOUND;
    input_free(&old);
    if (!is_ours)
        jp_buffer_format(problem,
                         "%s exists and is not from an earlier export, so nothing was written; "
                         "export to a folder of its own",
                         path);
    return is_ours;
}

// An earlier export's file goes if none of its cases applies now.
static bool write_file(export_file file, jp_edition edition, size_t *count, jp_buffer *problem) {
    jp_buffer out = {0};
    *count = add_cases(&out, file, edition);
    int cause = out.failed ? ENOMEM : 0;
    if (*count == 0 && unlink(file.path) != 0 && errno != ENOENT)
        cause = errno;
    if (cause != 0)
        jp_buffer_format(problem, "%s: %s", file.path, strerror(cause));
    bool is_written =
        cause == 0 &&
        (*count == 0 || write_file_atomically(file.path, jp_buffer_text(&out), problem));
    jp_buffer_free(&out);
    return is_written;
}

static size_t list_files(const suite *loaded, const char *folder, export_file *files) {
    size_t count = 0;
    for (const suite_case *test = loaded->cases; test < loaded->cases + loaded->count; test++) {
        if (count == 0 || files[count - 1].first->file != test->file) {
            size_t size = strlen(folder) + 1 + strlen(test->file->path) + 1;
            char *path = lasting_allocate(size);
            snprintf(path, size, "%s/%s", folder, test->file->path);
            files[count++] = (export_file){.first = test, .path = path};
        }
        files[count - 1].end = test + 1;
    }
    return count;
}

static bool export_suite(const suite *loaded, const char *folder, jp_edition edition,
                         jp_buffer *problem) {
    export_file *files = lasting_allocate(loaded->file_count * sizeof *files);
    size_t file_count = list_files(loaded, folder, files);
    for (size_t i = 0; i < file_count; i++) {
        if (!may_replace(files[i].path, problem))
            return false;
    }
    size_t cases = 0;
    size_t files_written = 0;
    for (size_t i = 0; i < file_count; i++) {
        size_t count = 0;
        if (!write_file(files[i], edition, &count, problem))
            return false;
        cases += count;
        files_written += count > 0;
    }
    printf("Wrote %zu cases of the %s edition in %zu files.\n", cases, jp_edition_name(edition),
           files_written);
    return true;
}

static int run_export(void *settings, word_list operands) {
    const char *folder = operands.items[0];
    if (folder[0] == '\0')
        return cli_usage_error("the folder's name is empty");
    suite loaded = {0};
    jp_buffer problem = {0};
    bool is_done =
        suite_load_builtin(&loaded, &problem) &&
        export_suite(&loaded, folder, edition_chosen(*(edition_settings *)settings), &problem);
    suite_free(&loaded);
    return is_done ? STATUS_OK : cli_problem(&problem);
}

const cli_command suite_export_command = {
    .name = "export",
    .summary = "write the built-in suite in the plain official format",
    .usage = "[OPTION]... DIR",
    .description = "Writes the cases that apply to one edition, so that an implementation's own "
                   "test runner can use them. Each case's rule goes into its comment. It replaces "
                   "the files of an earlier export, and no others.",
    .example = "jpcheck suite export --spec classic tests/jpcheck",
    .groups = {{"Options", edition_options, 0}},
    .settings_size = sizeof(edition_settings),
    .least_operands = 1,
    .most_operands = 1,
    .run = run_export,
};
