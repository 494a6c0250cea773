// `jpcheck report`: from stored runs and campaigns to a folder of reports.
#include "engine/support/safe_text.h"
#include "harness/commands/commands.h"
#include "harness/io/atomic_file.h"
#include "harness/io/terminal.h"
#include "harness/store/gather.h"
#include "reports/changes.h"
#include "reports/formats.h"
#include "reports/phrases.h"

#include <stdlib.h>
#include <unistd.h>

#define CHANGES_FILE "changes.md"

typedef struct {
    const char *out;
    word_list before;
} report_settings;

// The first failure sticks.
typedef struct {
    const char *path;
    jp_buffer content;
    jp_buffer problem;
    bool failed;
} report_folder;

static void save(report_folder *folder, const char *name) {
    if (!folder->failed)
        folder->failed = !save_buffer(folder->path, name, &folder->content, &folder->problem);
    folder->content.length = 0;
}

static void save_for(report_folder *folder, const char *subfolder, const survey_entry *entry,
                     const char *extension) {
    size_t size = strlen(subfolder) + strlen(entry->slug) + strlen(extension) + sizeof "/.";
    char *name = lasting_allocate(size);
    snprintf(name, size, "%s/%s.%s", subfolder, entry->slug, extension);
    save(folder, name);
}

// An earlier report's comparison must not pass for this one's.
static void remove_changes(const report_folder *folder) {
    size_t size = strlen(folder->path) + sizeof "/" CHANGES_FILE;
    char *path = lasting_allocate(size);
    snprintf(path, size, "%s/" CHANGES_FILE, folder->path);
    char start[sizeof CHANGES_TITLE] = "";
    FILE *file = fopen(path, "r");
    bool is_ours = file && fgets(start, sizeof start, file) && strcmp(start, CHANGES_TITLE) == 0;
    if (file)
        fclose(file);
    if (is_ours)
        unlink(path);
}

static bool has_any_comparison(const survey *view) {
    for (size_t i = 0; i < view->count; i++)
        if (has_comparison(&view->entries[i]))
            return true;
    return false;
}

static void write_files(report_folder *folder, const results *all, const survey *view) {
    jp_buffer *content = &folder->content;
    format_page(content, view);
    save(folder, "index.html");
    format_summary(content, view);
    save(folder, "summary.md");
    format_junit(content, view);
    save(folder, "junit.xml");
    results_write(content, all);
    save(folder, MERGED_FILE);
    if (all->campaign_count > 0) {
        results_write_findings(content, all);
        save(folder, "findings.json");
    }
    if (has_any_comparison(view)) {
        format_changes(content, view);
        save(folder, CHANGES_FILE);
    } else if (!folder->failed) {
        remove_changes(folder);
    }
    for (size_t i = 0; i < view->count; i++) {
        const survey_entry *entry = &view->entries[i];
        format_bug_report(content, entry);
        save_for(folder, "bugs", entry, "md");
        format_badge_svg(content, entry);
        save_for(folder, "badges", entry, "svg");
        format_badge_json(content, entry);
        save_for(folder, "badges", entry, "json");
    }
}

static void describe_entry(jp_buffer *out, const survey_entry *entry) {
    phrase_subject(out, &entry->subject);
    jp_buffer_add_string(out, ": ");
    if (entry->current.run_count > 0)
        jp_buffer_format(out, "%zu passed, %zu failed, %zu skipped%s", entry->total.passed,
                         entry->total.failed, entry->total.skipped,
                         entry->campaign_count > 0 ? "; " : "");
    if (entry->campaign_count > 0)
        phrase_plural(out, entry->finding_count, "finding");
    else if (entry->current.run_count == 0)
        jp_buffer_add_string(out, entry->study_count > 0 ? "no suite was run" : "open points only");
    jp_buffer_add_byte(out, '\n');
    jp_buffer sources = {0};
    phrase_sources(&sources, entry);
    for (jp_text rest = jp_buffer_text(&sources), line; take_line(&rest, &line);)
        if (jp_text_find(line, JP_TEXT("INCOMPLETE")) != JP_NOT_FOUND)
            jp_buffer_format(out, "  %.*s\n", (int)line.length, line.bytes);
    jp_buffer_free(&sources);
    if (has_comparison(entry)) {
        comparison found;
        out->failed |= !compare_with_previous(entry, &found);
        jp_buffer_add_string(out, "  since the earlier run: ");
        phrase_comparison(out, &found);
        jp_buffer_add_byte(out, '\n');
        free(found.changes);
    }
    if (entry->older_runs > 0) {
        jp_buffer_add_string(out, "  left out: ");
        phrase_plural(out, entry->older_runs, "older run");
        jp_buffer_add_byte(out, '\n');
    }
}

static int publish(const char *path, const results *all, const survey *view) {
    report_folder folder = {.path = path};
    write_files(&folder, all, view);
    jp_buffer *text = &folder.content;
    for (size_t i = 0; i < view->count; i++)
        describe_entry(text, &view->entries[i]);
    jp_buffer_add_string(text, "Open ");
    safe_line(text, jp_text_of(path));
    jp_buffer_add_string(text, path[strlen(path) - 1] == '/' ? "index.html\n" : "/index.html\n");
    if (!folder.failed)
        terminal_write(jp_buffer_text(text));
    jp_buffer_free(text);
    return folder.failed ? cli_problem(&folder.problem) : STATUS_OK;
}

static int report_on(const report_settings *settings, const results *all, const results *earlier) {
    survey view = {0};
    survey before = {0};
    int status;
    if (!survey_history(&view, all) || !survey_history(&before, earlier))
        status = cli_error("out of memory");
    else if (view.count == 0)
        status = cli_error("the results hold no run and no campaign");
    else if (settings->before.count > 0 && survey_set_previous(&view, &before) == 0)
        status = cli_error("--before holds no run of any implementation in the report");
    else
        status = publish(settings->out, all, &view);
    survey_free(&view);
    survey_free(&before);
    return status;
}

static int run_report(void *untyped, word_list operands) {
    const report_settings *settings = untyped;
    if (!settings->out || !*settings->out)
        return cli_usage_error("say where the report is to go, with --out DIR");
    results all = {0};
    results earlier = {0};
    jp_buffer problem = {0};
    bool was_read = gather_results(operands, &all, &problem) &&
                    gather_results(settings->before, &earlier, &problem);
    int status = was_read ? report_on(settings, &all, &earlier) : cli_problem(&problem);
    results_free(&all);
    results_free(&earlier);
    return status;
}

static const cli_option report_options[] = {
    {"out", 0, "DIR", "Write the report into DIR.", CLI_STRING(report_settings, out)},
    {"before", 0, "DIR", "Compare with the runs stored in DIR, whatever their dates.",
     CLI_LIST(report_settings, before)},
    {0},
};

const cli_command report_command = {
    .name = "report",
    .summary = "merge stored runs and campaigns, and render them",
    .usage = "DIR... --out DIR [--before DIR]",
    .description =
        "Reads what `run --out` and `fuzz --out` stored anywhere under each DIR. Writes one HTML "
        "page, a Markdown summary, JUnit XML, the merged findings, and for each implementation a "
        "bug report and badges.\n"
        "Two runs of one implementation on the same cases are compared: fixed, newly broken, "
        "changed. The exit status is 0 whenever the report was written.",
    .example = "jpcheck run --impl all --out results\n"
               "jpcheck report results --out site\n"
               "jpcheck report new --before old --out site",
    .groups = {{"Options", report_options, 0}},
    .settings_size = sizeof(report_settings),
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .run = run_report,
};
