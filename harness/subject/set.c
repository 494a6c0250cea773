// From options to a set of running subjects, and back to none.
#include "harness/subject/driver.h"

#include "engine/support/safe_text.h"
#include "harness/impl/install.h"
#include "harness/impl/revision.h"
#include "harness/io/shell.h"
#include "harness/io/words.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

// How long adapters get to exit at the end of their input: they may have coverage data to write.
#define LEAVE_MS 2000
// After this long, a person is told what is being waited for.
#define SLOW_START_MS 5000

static subject *new_subject(subject_set *set) {
    subject *self = needed(calloc(1, sizeof *self));
    set->subjects = needed(realloc(set->subjects, (set->count + 1) * sizeof(subject *)));
    set->subjects[set->count++] = self;
    self->set = set;
    return self;
}

static subject *add_subject(subject_set *set, subject_kind kind, const subject_options *options) {
    static const subject_driver *const drivers[] = {[SUBJECT_REFERENCE] = &reference_driver,
                                                    [SUBJECT_ADAPTER] = &adapter_driver,
                                                    [SUBJECT_EXE] = &exe_driver};
    subject *self = new_subject(set);
    self->info = (subject_info){.kind = kind,
                                .version = "",
                                .rerun = "",
                                .home_page = "",
                                .package = "",
                                .language = "",
                                .any_error = options->any_error};
    self->driver = drivers[kind];
    self->own_edition = JP_IN_BOTH;
    double milliseconds = options->timeout > 0 ? options->timeout * 1000 : DEFAULT_TIMEOUT_MS;
    self->timeout_ms = milliseconds < 1          ? 1
                       : milliseconds < UINT_MAX ? (unsigned)milliseconds
                                                 : UINT_MAX;
    return self;
}

// `option` is NULL for the reference.
static void set_rerun(subject *self, const char *option, const char *argument,
                      const subject_options *options) {
    jp_buffer words = {0};
    if (option) {
        shell_add_word(&words, option);
        shell_add_word(&words, argument);
    }
    if (options->edition.spec != EDITION_UNSET) {
        shell_add_word(&words, "--spec");
        shell_add_word(&words, jp_edition_name(edition_chosen(options->edition)));
    }
    if (options->edition.legacy_literals)
        shell_add_word(&words, "--legacy-literals");
    dialect flagged = options->dialect;
    flagged.features = options->edition.features;
    dialect_add_options(&words, &flagged);
    if (options->any_error)
        shell_add_word(&words, "--any-error");
    if (option && options->timeout > 0)
        jp_buffer_format(&words, " --timeout %.10g", self->timeout_ms / 1000.0);
    self->info.rerun = set_keep(self->set, jp_buffer_text(&words));
    jp_buffer_free(&words);
}

static void add_reference(subject_set *set, const subject_options *options) {
    subject *self = add_subject(set, SUBJECT_REFERENCE, options);
    self->info.name = "reference";
    self->info.version = JPCHECK_VERSION;
    self->info.language = "C";
    set_rerun(self, NULL, NULL, options);
}

// So that `--impl all --impl python` judges each once.
static bool is_repeat(const manifest_list *list, size_t index) {
    const manifest *last = &list->items[index];
    for (size_t i = 0; i < index; i++)
        if (last->bundled && strcmp(list->items[i].folder, last->folder) == 0)
            return true;
    return false;
}

static bool add_implementations(subject_set *set, const char *which,
                                const subject_options *options) {
    size_t first = set->manifests.count;
    jp_buffer problem = {0};
    if (!manifest_resolve(which, &set->manifests, &problem)) {
        say_problem(&problem);
        return false;
    }
    for (size_t i = first; i < set->manifests.count; i++) {
        const manifest *found = &set->manifests.items[i];
        if (is_repeat(&set->manifests, i))
            continue;
        if (!make_ready(found, &problem)) {
            say_problem(&problem);
            return false;
        }
        jp_buffer_free(&problem);
        subject *self = add_subject(set, found->is_exe ? SUBJECT_EXE : SUBJECT_ADAPTER, options);
        self->words = found->command;
        self->info.name = found->label;
        self->info.version = found->version;
        self->info.home_page = found->homepage;
        self->info.package = found->package;
        self->info.language = found->language;
        self->info.unsupported = found->unsupported;
        self->info.dialect = found->dialect;
        if (found->spec[0])
            self->own_edition =
                strcmp(found->spec, "classic") == 0 ? JP_IN_CLASSIC : JP_IN_COMMUNITY;
        if (found->variant == VARIANT_CHECKOUT) {
            jp_buffer revision = {0};
            revision_add(&revision, found);
            self->revision = lasting_text(&revision);
        }
        set_rerun(self, "--impl", strcmp(which, "all") == 0 ? found->name : which, options);
    }
    return true;
}

static bool add_command(subject_set *set, subject_kind kind, const char *command,
                        const subject_options *options) {
    const char *option = kind == SUBJECT_EXE ? "--exe" : "--adapter";
    const char *problem;
    char **words = words_split(command, &set->arena, &problem);
    if (!words) {
        say_usage_error("cannot split the command of %s (%s): %s", option, problem, command);
        return false;
    }
    subject *self = add_subject(set, kind, options);
    self->words = words;
    set_rerun(self, option, command, options);
    return true;
}

subject_set *set_prepare(const subject_options *options) {
    if (options->jobs > SUBJECT_MAX_JOBS) {
        say_usage_error("--jobs can be at most %d", SUBJECT_MAX_JOBS);
        return NULL;
    }
    subject_set *set = needed(calloc(1, sizeof *set));
    int failure = process_loop_open(&set->loop);
    if (failure) {
        say_error("cannot start an event loop: %s", strerror(failure));
        free(set);
        return NULL;
    }
    set->jobs = options->jobs ? options->jobs : process_core_count();
    if (set->jobs > SUBJECT_MAX_JOBS)
        set->jobs = SUBJECT_MAX_JOBS;
    if (options->with_reference || options->count == 0)
        add_reference(set, options);
    for (size_t i = 0; i < options->count; i++) {
        subject_source source = options->named[i].source;
        const char *argument = options->named[i].argument;
        subject_kind kind = source == SUBJECT_BY_EXE ? SUBJECT_EXE : SUBJECT_ADAPTER;
        if (!(source == SUBJECT_BY_IMPL ? add_implementations(set, argument, options)
                                        : add_command(set, kind, argument, options))) {
            subjects_close(set);
            subjects_exit_if_interrupted();
            return NULL;
        }
    }
    return set;
}

static bool is_launcher(const char *word) {
    static const char *const launchers[] = {"env",  "sh",   "bash", "python", "node",
                                            "ruby", "perl", "php",  "java",   "lua",
                                            "deno", "bun",  "npx",  "dotnet"};
    size_t stem = strcspn(word, "0123456789");
    for (size_t i = 0; i < sizeof launchers / sizeof *launchers; i++)
        if (jp_text_equal((jp_text){word, stem}, jp_text_of(launchers[i])))
            return true;
    return false;
}

// "jp" for `/usr/bin/jp -c`, and "query.py" for `python3 -u tools/query.py`. It leaves out folders
// so that a baseline still finds its subject on another machine.
static const char *name_from_command(subject *self) {
    const char *name = NULL;
    for (char *const *word = self->words; *word; word++) {
        const char *slash = strrchr(*word, '/');
        const char *base = slash && slash[1] ? slash + 1 : *word;
        bool is_program = base[0] && **word != '-' && !strpbrk(base, "=\n;(") && !is_launcher(base);
        if (!name || is_program)
            name = base;
        if (is_program)
            break;
    }
    jp_buffer safe = {0};
    safe_excerpt(&safe, jp_text_of(name ? name : ""), 60);
    name = set_keep(self->set, jp_buffer_text(&safe));
    jp_buffer_free(&safe);
    return name;
}

const char *subject_label(subject *self) {
    return self->info.name ? self->info.name : name_from_command(self);
}

static bool is_name_taken(const subject_set *set, size_t before, const char *name) {
    for (size_t i = 0; i < before; i++)
        if (strcmp(set->subjects[i]->info.name, name) == 0)
            return true;
    return false;
}

static void settle_identity(subject_set *set, size_t index, const subject_options *options) {
    subject *self = set->subjects[index];
    const char *name = subject_label(self);
    self->info.name = name;
    for (int copy = 2; is_name_taken(set, index, self->info.name); copy++) {
        jp_buffer numbered = {0};
        jp_buffer_format(&numbered, "%s-%d", name, copy);
        self->info.name = set_keep(set, jp_buffer_text(&numbered));
        jp_buffer_free(&numbered);
    }
    if (self->revision) {
        jp_buffer version = {0};
        jp_buffer_format(&version, "%s+%s", self->info.version, self->revision);
        self->info.version = lasting_text(&version);
    }
    edition_settings edition = options->edition;
    if (edition.spec == EDITION_UNSET && self->own_edition == JP_IN_CLASSIC)
        edition.spec = EDITION_CLASSIC;
    // A working copy may have gained what the pinned release lacks.
    self->info.unsupported &= ~edition.features;
    edition.features |= self->info.dialect.features;
    self->info.edition = edition_chosen(edition);
    self->info.claims_community = self->own_edition == JP_IN_COMMUNITY;
    dialect_merge(&self->info.dialect, &options->dialect);
    self->info.dialect.features = jp_edition_additions(self->info.edition);
    jp_buffer words = {0};
    dialect_describe(&words, &self->info.dialect);
    self->info.dialect_words = lasting_text(&words);
}

// A subject that has failed, else one that is not ready yet, else NULL.
static subject *first_unready(const subject_set *set) {
    subject *unready = NULL;
    for (size_t i = set->count; i-- > 0;)
        if (set->subjects[i]->failure ||
            (!set->subjects[i]->is_ready && !(unready && unready->failure)))
            unready = set->subjects[i];
    return unready;
}

subject_set *subjects_open(const subject_options *options) {
    subject_set *set = set_prepare(options);
    if (!set)
        return NULL;
    for (size_t i = 0; i < set->count; i++)
        set->subjects[i]->driver->open(set->subjects[i]);
    uint64_t started = set->loop.clock;
    bool has_told = !isatty(STDERR_FILENO);
    subject *unready;
    while ((unready = first_unready(set)) && !unready->failure && !subjects_interrupted()) {
        if (!has_told && has_waited(unready, started, SLOW_START_MS)) {
            say_warning("waiting for the greeting of %s", subject_label(unready));
            has_told = true;
        }
        set_turn(set, UINT_MAX);
    }
    if (unready || subjects_interrupted()) {
        if (unready && unready->failure)
            say_error("%s: %s", subject_label(unready), unready->failure);
        subjects_close(set);
        subjects_exit_if_interrupted();
        return NULL;
    }
    for (size_t i = 0; i < set->count; i++)
        settle_identity(set, i, options);
    return set;
}

static void let_adapters_leave(subject_set *set) {
    uint64_t started = set->loop.clock;
    for (;;) {
        bool have_left = true;
        for (size_t i = 0; i < set->count; i++)
            have_left &= adapter_take_leave(set->subjects[i]);
        if (have_left || subjects_interrupted() || has_waited(set->subjects[0], started, LEAVE_MS))
            return;
        process_loop_turn(&set->loop, UINT_MAX);
    }
}

static void free_subject(subject *self) {
    self->driver->stop(self);
    adapter_report_unexplained(self);
    for (size_t i = 0; i < self->capacity; i++)
        jp_buffer_free(&self->slots[i].bytes);
    free(self->slots);
    jp_buffer_free(&self->lent);
    jp_buffer_free(&self->adapter.trouble);
    jp_buffer_free(&self->adapter.unexplained_trouble);
    free(self);
}

void subjects_close(subject_set *set) {
    if (!set)
        return;
    let_adapters_leave(set);
    for (size_t i = 0; i < set->count; i++)
        free_subject(set->subjects[i]);
    process_loop_close(&set->loop);
    manifest_list_free(&set->manifests);
    jp_arena_free(&set->arena);
    jp_arena_free(&set->scratch);
    free(set->subjects);
    free(set);
}

size_t subjects_count(const subject_set *set) {
    return set->count - set->clone_count;
}

size_t subjects_jobs(const subject_set *set) {
    return set->jobs;
}

subject *subject_clone(subject *original) {
    subject *clone = new_subject(original->set);
    clone->set->clone_count++;
    clone->info = original->info;
    clone->driver = original->driver;
    clone->words = original->words;
    clone->timeout_ms = original->timeout_ms;
    clone->memory_cap = original->memory_cap;
    clone->depth = clone->adapter.window = original->depth;
    clone->is_ready = clone->adapter.has_ever_replied = true;
    clone->exe.arguments = original->exe.arguments;
    clone->exe.word_count = original->exe.word_count;
    clone->exe.wants_dashes = original->exe.wants_dashes;
    return clone;
}

subject *subjects_at(const subject_set *set, size_t index) {
    return set->subjects[index];
}

int subjects_interrupted(void) {
    return process_interruption();
}

void subjects_exit_if_interrupted(void) {
    int number = subjects_interrupted();
    if (!number)
        return;
    fflush(NULL);
    signal(number, SIG_DFL);
    raise(number);
    _Exit(128 + number); // the first process of a container ignores its own signals
}
