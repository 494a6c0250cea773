// `jpcheck run`: judge subjects against suites.
#include "harness/commands/commands.h"
#include "harness/commands/since.h"
#include "harness/display/display.h"
#include "harness/display/github.h"
#include "harness/io/atomic_file.h"
#include "harness/io/terminal.h"
#include "harness/run/record.h"

#include <time.h>

typedef struct {
    subject_options subjects;
    selection_settings selection;
    bool list;
    bool stop_at_failure;
    const char *baseline_path;
    bool update_baseline;
    const char *since;
    bool without_text;
    const char *out;
} run_settings;

typedef struct {
    const run_settings *settings;
    suite selected;
    gate gate;
    suite_runs runs;
    suite_run *earlier; // it stands after `runs`
    size_t mended;
    int64_t started;
} run;

static int64_t milliseconds_since_1970(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static int list_categories(const suite *selected) {
    for (size_t i = 0; i < selected->count; i++) {
        const suite_file *file = selected->cases[i].file;
        if (i == 0 || file != selected->cases[i - 1].file) {
            terminal_write_lines(stdout, jp_text_of(file->category));
            putchar('\n');
        }
    }
    return STATUS_OK;
}

static bool stop_at_any(void *context, const suite_run *current, const outcome *failure) {
    (void)context, (void)current, (void)failure;
    return true;
}

static suite_run_stopper *stopper_for(const run_settings *settings) {
    if (!settings->stop_at_failure || settings->update_baseline || settings->since)
        return NULL;
    return settings->baseline_path ? gate_is_unlisted : stop_at_any;
}

// A run that judges nothing must not look like one that found nothing.
static bool has_work(suite_runs runs) {
    const char *reason = NULL;
    for (const suite_run *current = runs.items; current < runs.items + runs.count; current++) {
        for (size_t i = 0; i < current->planned; i++) {
            if (current->outcomes[i].is_asked)
                return true;
            reason = reason ? reason : current->outcomes[i].reason;
        }
    }
    if (reason)
        say_error("no selected case can be judged (the first: %s)", reason);
    else
        say_error("no selected case belongs to the %s edition; see --spec",
                  jp_edition_name(runs.items[0].about->edition));
    return false;
}

// Says what is wrong with any run that cannot be trusted.
static bool are_sound(suite_runs runs) {
    bool is_sound = true;
    for (const suite_run *current = runs.items; current < runs.items + runs.count; current++) {
        const char *failure =
            current->is_out_of_memory ? "out of memory" : subject_failure(current->subject);
        if (failure) {
            say_error("the run of %s is incomplete: %s", current->about->name, failure);
            is_sound = false;
        }
    }
    return is_sound && !subjects_interrupted();
}

static bool has_alarm(suite_runs runs) {
    for (const suite_run *current = runs.items; current < runs.items + runs.count; current++) {
        for (size_t i = 0; i < current->count; i++) {
            if (outcome_is_alarm(&current->outcomes[i]))
                return true;
        }
    }
    return false;
}

// After an update, every failure is a known one.
static bool update_baseline(run *self) {
    if (!gate_update(&self->gate, self->runs, self->settings->selection.tests.count == 0))
        return false;
    for (size_t i = 0; i < self->runs.count; i++) {
        const suite_run *current = &self->runs.items[i];
        for (outcome *at = current->outcomes; at < current->outcomes + current->count; at++)
            at->standing = verdict_is_failure(at->verdict) ? STANDING_KNOWN : STANDING_PLAIN;
    }
    return true;
}

static int conclude(run *self) {
    const run_settings *settings = self->settings;
    suite_runs runs = self->runs;
    if (!settings->update_baseline)
        display_alarms(runs, settings->baseline_path || self->earlier);
    display_subjects(runs);
    if (self->earlier)
        display_since(runs, self->earlier->about, self->mended);
    if (settings->baseline_path)
        display_gate(&self->gate, runs, settings->update_baseline);
    if (settings->update_baseline && !update_baseline(self))
        return STATUS_TROUBLE;

    bool is_saved = true;
    if (runs.count > 1 || settings->out || github_is_running()) {
        results recorded =
            record_runs(runs, &self->selected, settings->selection.paths, self->started);
        if (runs.count > 1)
            display_table(&recorded);
        if (github_is_running())
            github_publish(runs, &recorded, settings->baseline_path);
        is_saved = !settings->out || record_save(&recorded, settings->out);
    }
    display_totals(runs);
    if (!is_saved)
        return STATUS_TROUBLE;
    return has_alarm(runs) ? STATUS_FAILED : STATUS_OK;
}

static int judge(run *self) {
    const run_settings *settings = self->settings;
    suite_runs runs = self->runs;
    if (!has_work(runs) ||
        (settings->baseline_path && !gate_meet_subjects(&self->gate, runs.count)))
        return STATUS_TROUBLE;
    suite_runs_perform(runs, stopper_for(settings), &self->gate);
    if (settings->since) {
        self->earlier = &runs.items[--self->runs.count];
        self->mended = gate_compare_since(self->runs, self->earlier);
    }
    if (settings->baseline_path)
        gate_compare(&self->gate, runs, settings->update_baseline);
    if (are_sound(runs))
        return conclude(self);

    // What was found is shown, but half a run replaces neither a baseline nor stored results.
    if (!settings->baseline_path && !settings->since)
        display_alarms(runs, false);
    display_subjects(runs);
    return STATUS_TROUBLE;
}

// Everything that can be refused is tried before a subject is started.
static int prepare_and_judge(run *self) {
    const run_settings *settings = self->settings;
    if (!selection_load(&settings->selection, &self->selected))
        return STATUS_TROUBLE;
    if (settings->list)
        return list_categories(&self->selected);
    if (settings->baseline_path &&
        !gate_open(&self->gate, settings->baseline_path, settings->update_baseline))
        return STATUS_TROUBLE;
    self->gate.known.omits_text |= settings->without_text;
    jp_buffer problem = {0};
    if (settings->out && !make_folders(settings->out, &problem))
        return cli_problem(&problem);

    subject_set *subjects = subjects_open_since(&settings->subjects, settings->since);
    if (!subjects)
        return STATUS_TROUBLE;
    suite_runs all = self->runs = suite_runs_plan(subjects, &self->selected);
    int status = judge(self);
    suite_runs_free(all);
    subjects_close(subjects);
    return status;
}

static int run_suites(void *data, word_list operands) {
    (void)operands;
    const run_settings *settings = data;
    if (settings->update_baseline && !settings->baseline_path)
        return cli_usage_error("--update-baseline needs --baseline FILE");
    if (settings->since && settings->baseline_path)
        return cli_usage_error("--since takes the place of --baseline; give one of them");
    if (settings->without_text && !settings->update_baseline)
        return cli_usage_error("--baseline-without-text needs --update-baseline");
    run self = {.settings = settings, .started = milliseconds_since_1970()};
    int status = prepare_and_judge(&self);
    baseline_free(&self.gate.known);
    suite_free(&self.selected);
    subjects_exit_if_interrupted();
    return status;
}

static const cli_option selection_options[] = {
    {"test-dir", 'd', "DIR|FILE",
     "Use this suite file, or every .json file under this folder, instead of the built-in suite. "
     "May be repeated.",
     CLI_LIST(selection_settings, paths)},
    {"tests", 't', "CATEGORY[,GROUP[,CASE]]...",
     "Run only these. A category is a file's name without .json, or a glob; groups and cases count "
     "from 0.",
     CLI_WORDS(selection_settings, tests)},
    {"exclude", 'x', "CATEGORY,...", "Leave out these categories, which may be globs.",
     CLI_LIST(selection_settings, excluded)},
    {0},
};

static const cli_option flow_options[] = {
    {"list", 'l', NULL, "List the categories, and run nothing.", CLI_FLAG(run_settings, list)},
    {"stop-first-fail", 's', NULL,
     "Stop each subject at its first failure; with a baseline, at its first new one.",
     CLI_FLAG(run_settings, stop_at_failure)},
    {0},
};

static const cli_option gate_options[] = {
    {"baseline", 0, "FILE",
     "Expect the failures that FILE records. Fail on a new one, a changed one and one that now "
     "passes.",
     CLI_STRING(run_settings, baseline_path)},
    {"update-baseline", 0, NULL, "Write the baseline from this run, and keep the notes in it.",
     CLI_FLAG(run_settings, update_baseline)},
    {"baseline-without-text", 0, NULL,
     "With --update-baseline: keep expressions and results out of the file from now on, for a "
     "suite that may not be copied.",
     CLI_FLAG(run_settings, without_text)},
    {"since", 0, "SUBJECT", SINCE_HELP, CLI_STRING(run_settings, since)},
    {"out", 0, "DIR",
     "Store results.json and junit.xml in DIR, beside other subjects' that are there.",
     CLI_STRING(run_settings, out)},
    {0},
};

const cli_command run_command = {
    .name = "run",
    .summary = "judge implementations against compliance suites",
    .usage = "[SUBJECT]... [-d DIR|FILE]... [OPTION]...",
    .description = "Puts each case to each subject, or to the reference if none is named, and "
                   "shows every failure with its rule and a command that reruns it. With several "
                   "subjects it prints a table by feature. The flags of jp-compliance have their "
                   "meaning here.",
    .example = "jpcheck run -e jp --spec classic -t 'functions*' pipe,0\n"
               "jpcheck run --adapter 'python3 adapter.py' --baseline known.json --out results\n"
               "jpcheck run --impl all",
    .groups = {SUBJECT_OPTION_GROUPS(run_settings, subjects),
               {"Cases", selection_options, offsetof(run_settings, selection)},
               {"Cases", flow_options, 0},
               {"Gate and results", gate_options, 0}},
    .settings_size = sizeof(run_settings),
    .run = run_suites,
};
