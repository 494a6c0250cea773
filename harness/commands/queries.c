// jpcheck queries: will these queries work, and alike on every library?
#include "harness/queries/queries.h"
#include "harness/commands/commands.h"
#include "harness/io/input.h"

#include <stdio.h>
#include <unistd.h>

typedef struct {
    subject_options subjects;
    const char *sample;
    const char *out;
} queries_settings;

static bool is_standard_input(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static bool read_files(query_list *list, word_list files, jp_buffer *problem) {
    for (size_t i = 0; i < files.count; i++) {
        const char *path = is_standard_input(files.items[i]) ? NULL : files.items[i];
        if (!path && isatty(STDIN_FILENO))
            fputs("Type a query on each line, then Ctrl-D.\n", stderr);
        if (!queries_read(list, path, problem)) {
            if (path && access(path, F_OK) != 0 && strpbrk(path, "[(|{"))
                jp_buffer_add_string(problem,
                                     "; to check one query, pipe it to `jpcheck queries -`");
            return false;
        }
    }
    if (list->count == 0)
        jp_buffer_format(problem, "there is no query in %s",
                         files.count > 1                     ? "these files"
                         : is_standard_input(files.items[0]) ? "standard input"
                                                             : files.items[0]);
    return list->count > 0;
}

// The queries are read with all the features and functions that any subject has.
static bool open_subjects(query_list *list, const subject_options *options) {
    advice_setting *setting = &list->setting;
    setting->edition = edition_chosen(options->edition);
    setting->functions = options->dialect.waivers.functions;
    if (options->count == 0)
        return true;
    list->subjects = subjects_open(options);
    setting->edition = 0;
    jp_buffer functions = {0};
    for (size_t i = 0; i < queries_subject_count(list); i++) {
        const subject_info *about = subject_about(subjects_at(list->subjects, i));
        setting->edition |= about->edition;
        if (about->dialect.waivers.functions)
            jp_buffer_add_string(&functions, about->dialect.waivers.functions);
    }
    setting->functions = lasting_text(&functions);
    return list->subjects != NULL;
}

static int check_queries(query_list *list, const queries_settings *settings,
                         const campaign_store *store) {
    if (!open_subjects(list, &settings->subjects))
        return STATUS_TROUBLE;
    queries_examine(list);
    if (list->subjects && !queries_ask(list))
        return STATUS_TROUBLE;
    queries_show(list);
    jp_buffer problem = {0};
    if (settings->out && !queries_save(list, store, &problem))
        return cli_problem(&problem);
    query_totals totals = queries_totals(list);
    return totals.messages[ADVICE_ERROR] + totals.not_portable > 0 ? STATUS_FAILED : STATUS_OK;
}

static int run_queries(void *untyped, word_list files) {
    const queries_settings *settings = untyped;
    size_t readers = is_standard_input(settings->sample);
    for (size_t i = 0; i < files.count; i++)
        readers += is_standard_input(files.items[i]);
    if (readers > 1)
        return cli_usage_error("only one file can be standard input");

    query_list list = {0};
    campaign_store store = {0};
    advice_sample sample;
    jp_buffer json = {0};
    jp_buffer problem = {0};
    bool is_ready = read_files(&list, files, &problem) &&
                    (!settings->sample ||
                     input_read_given(is_standard_input(settings->sample) ? NULL : settings->sample,
                                      &json, &problem)) &&
                    (!settings->out || store_open(&store, settings->out, &problem));
    if (is_ready && settings->sample) {
        sample = advice_sample_of(jp_buffer_text(&json), &list.arena);
        list.setting.sample = &sample;
    }
    int status = is_ready ? check_queries(&list, settings, &store) : cli_problem(&problem);
    queries_free(&list);
    subjects_close(list.subjects);
    store_close(&store);
    jp_buffer_free(&json);
    subjects_exit_if_interrupted();
    return status;
}

static const cli_option queries_options[] = {
    {"filename", 'f', "FILE",
     "Try the queries on the sample document in FILE, and make others from it.",
     CLI_STRING(queries_settings, sample)},
    {"out", 0, "DIR", "Store the results in DIR, for `jpcheck report`.",
     CLI_STRING(queries_settings, out)},
    {0},
};

const cli_command queries_command = {
    .name = "queries",
    .summary = "check your own queries, and whether libraries agree on them",
    .usage = "[SUBJECT]... [OPTION]... FILE...",
    .description =
        "Each FILE has a query on each line, or is a JSON array of queries; - is standard input. "
        "Reports errors, likely mistakes with their mends, and what each query needs.\n"
        "With subjects, it makes documents that fit each query and says which subjects agree on "
        "them. The exit status is 1 for an error, an answer that does not conform or a query that "
        "a subject cannot run, and 0 for warnings alone.",
    .example = "jpcheck queries queries.txt\n"
               "jpcheck queries --impl python,js,go -f sample.json queries.txt",
    .groups = {{"Options", queries_options, 0}, SUBJECT_OPTION_GROUPS(queries_settings, subjects)},
    .settings_size = sizeof(queries_settings),
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .run = run_queries,
};
