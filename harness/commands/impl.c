// jpcheck impl list | install | new | check
#include "harness/commands/commands.h"
#include "harness/impl/bundle.h"
#include "harness/impl/install.h"
#include "harness/io/shell.h"
#include "harness/io/terminal.h"
#include "harness/subject/check.h"

#include <stdio.h>
#include <sys/stat.h>

static void print_state(const manifest *implementation) {
    const char *missing = manifest_missing_program(implementation);
    if (implementation->installed)
        printf("%sinstalled%s    ", style(STYLE_GREEN), style(STYLE_PLAIN));
    else if (missing)
        printf("%sneeds %-7s%s", style(STYLE_YELLOW), missing, style(STYLE_PLAIN));
    else
        printf("not installed");
}

static int run_list(void *settings, word_list operands) {
    (void)settings, (void)operands;
    manifest_list list = {0};
    jp_buffer problem = {0};
    if (!manifest_find("all", &list, &problem)) {
        manifest_list_free(&list);
        return cli_problem(&problem);
    }
    printf("%s%-16s  %-13s  %-9s  %-10s  %-7s  %s%s\n", style(STYLE_BOLD), "name", "state",
           "edition", "language", "version", "package", style(STYLE_PLAIN));
    for (const manifest *each = list.items; each < list.items + list.count; each++) {
        printf("%-16s  ", each->name);
        print_state(each);
        printf("  %-9s  %-10s  %-7s  %s\n", each->spec, each->language, each->version,
               each->package);
    }
    manifest_list_free(&list);
    return STATUS_OK;
}

static const cli_command list_command = {
    .name = "list",
    .summary = "show the bundled implementations, and what each still needs",
    .usage = "",
    .example = "jpcheck impl list",
    .run = run_list,
};

typedef enum {
    INSTALLED,
    LEFT_OUT,
    FAILED
} install_outcome;

static void print_progress(const manifest *implementation, const char *state) {
    printf("%s: %s in ", implementation->label, state);
    terminal_write_lines(stdout, jp_text_of(implementation->folder));
    putchar('\n');
    fflush(stdout);
}

static install_outcome install_one(const manifest *implementation, bool may_leave_out) {
    // A user's own sources may have changed, so their steps always run.
    if (implementation->installed && implementation->bundled && !implementation->build[0]) {
        print_progress(implementation, "already installed");
        return INSTALLED;
    }
    jp_buffer problem = {0};
    if (!has_toolchain(implementation, &problem)) {
        say_warning("%s%s", may_leave_out ? "left out: " : "", lasting_text(&problem));
        return may_leave_out ? LEFT_OUT : FAILED;
    }
    print_progress(implementation, "installing");
    if (!install(implementation, &problem) || !build(implementation, &problem)) {
        say_problem(&problem);
        return FAILED;
    }
    jp_buffer_free(&problem);
    return INSTALLED;
}

static bool is_repeated(const manifest_list *list, size_t position) {
    const manifest *last = &list->items[position];
    for (const manifest *each = list->items; each < last; each++)
        if (strcmp(each->name, last->name) == 0 && strcmp(each->folder, last->folder) == 0)
            return true;
    return false;
}

static int run_install(void *settings, word_list operands) {
    (void)settings;
    // Every name is looked up first, so that a misspelt one costs no time.
    manifest_list list = {0};
    size_t *ends = lasting_allocate(operands.count * sizeof *ends);
    for (size_t i = 0; i < operands.count; i++) {
        jp_buffer problem = {0};
        if (!manifest_find(operands.items[i], &list, &problem)) {
            manifest_list_free(&list);
            return cli_problem(&problem);
        }
        ends[i] = list.count;
    }
    size_t counts[FAILED + 1] = {0};
    for (size_t i = 0, next = 0; i < operands.count; i++) {
        bool is_all = strcmp(operands.items[i], "all") == 0;
        for (; next < ends[i]; next++)
            if (!is_repeated(&list, next))
                counts[install_one(&list.items[next], is_all)]++;
    }
    manifest_list_free(&list);
    printf("%zu installed, %zu left out, %zu failed\n", counts[INSTALLED], counts[LEFT_OUT],
           counts[FAILED]);
    return counts[FAILED] == 0 && counts[INSTALLED] > 0 ? STATUS_OK : STATUS_TROUBLE;
}

static const cli_command install_command = {
    .name = "install",
    .summary = "install implementations from their package registries",
    .usage = "NAME[@VERSION|@PATH]|DIR|all...",
    .description = "Bundled implementations go into $XDG_CACHE_HOME/jpcheck, or else "
                   "~/.cache/jpcheck, at their pinned versions. \"all\" leaves out those whose "
                   "toolchain is missing, and says so.\n"
                   "For a manifest of your own, named by its path or its folder's, the install "
                   "and build steps run where it lies.",
    .example = "jpcheck impl install python js-community\njpcheck impl install all",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .run = run_install,
};

static bool is_clear(bundle_files files, const char *folder, jp_buffer *problem) {
    for (const jp_embedded_file *file = bundle_next(&files); file; file = bundle_next(&files)) {
        size_t size = strlen(folder) + strlen(file->path) + 1;
        char *path = lasting_allocate(size);
        snprintf(path, size, "%s/%s", folder, bundle_file_name(file));
        struct stat status;
        if (lstat(path, &status) == 0) {
            jp_buffer_format(problem, "%s is in the way; nothing was written", path);
            return false;
        }
    }
    return true;
}

static void print_next_steps(const char *folder) {
    // Without a slash, a folder would be taken for a bundled implementation's name.
    size_t size = strlen(folder) + sizeof "./";
    char *path = lasting_allocate(size);
    snprintf(path, size, "%s%s", strchr(folder, '/') && folder[0] != '-' ? "" : "./", folder);
    jp_buffer word = {0};
    shell_quote(&word, jp_text_of(path));
    int length = (int)word.length;
    const char *quoted = jp_buffer_text(&word).bytes;
    const char *program = invocation_name();
    printf("Wrote a starter in %.*s. Call your library in its `search`, and then:\n", length,
           quoted);
    printf("  %s impl check %.*s\n", program, length, quoted);
    printf("  %s run --impl %.*s\n", program, length, quoted);
    jp_buffer_free(&word);
}

static int run_new(void *settings, word_list operands) {
    (void)settings;
    const char *language = operands.items[0];
    const char *folder = operands.count > 1 ? operands.items[1] : "jpcheck-adapter";
    if (folder[0] == '\0')
        return cli_usage_error("the folder's name is empty");
    jp_buffer problem = {0};
    const jp_embedded_file *file = bundle_find(bundled_starters, language);
    if (!file) {
        jp_buffer_format(&problem, "there is no starter for \"%s\"; there are ", language);
        bundle_add_names(&problem, bundled_starters);
        return cli_problem(&problem);
    }
    manifest starter;
    bool is_written = bundle_parse(file, VARIANT_PINNED, &starter, &problem);
    bundle_files files = {bundled_starters, language, starter.shared};
    is_written =
        is_written && is_clear(files, folder, &problem) && bundle_write(files, folder, &problem);
    if (is_written)
        print_next_steps(folder);
    jp_arena_free(&starter.memory);
    return is_written ? STATUS_OK : cli_problem(&problem);
}

static const cli_command new_command = {
    .name = "new",
    .summary = "write a starter adapter, with its manifest",
    .usage = "LANG [DIR]",
    .description =
        "LANG is go, java, javascript, php, python, ruby or rust. DIR is jpcheck-adapter "
        "unless you name another. No file is overwritten.",
    .example = "jpcheck impl new python",
    .least_operands = 1,
    .most_operands = 2,
    .run = run_new,
};

typedef struct {
    subject_options subjects;
} check_settings;

static int run_check(void *settings, word_list operands) {
    subject_options *options = &((check_settings *)settings)->subjects;
    for (size_t i = 0; i < operands.count; i++) {
        if (options->count == SUBJECT_MAX_COUNT)
            return cli_usage_error("there are more than %d subjects", SUBJECT_MAX_COUNT);
        options->named[options->count].source = SUBJECT_BY_IMPL;
        options->named[options->count++].argument = operands.items[i];
    }
    if (options->count == 0)
        return cli_usage_error("name what to check: a manifest's folder, or --adapter CMD");
    int mistakes = subjects_check(options);
    return mistakes < 0 ? STATUS_TROUBLE : mistakes > 0 ? STATUS_FAILED : STATUS_OK;
}

static const cli_command check_command = {
    .name = "check",
    .summary = "try an adapter, and explain each protocol mistake",
    .usage = "[OPTION]... [NAME|DIR]...",
    .example = "jpcheck impl check ./jpcheck-adapter\n"
               "jpcheck impl check --adapter 'python3 adapter.py'",
    .groups = {SUBJECT_OPTION_GROUPS(check_settings, subjects)},
    .settings_size = sizeof(check_settings),
    .most_operands = CLI_ANY_NUMBER,
    .run = run_check,
};

static const cli_command *const subcommands[] = {&list_command, &install_command, &check_command,
                                                 &new_command, NULL};

const cli_command impl_command = {
    .name = "impl",
    .summary = "list and install implementations; write and check adapters",
    .usage = "list|install|check|new ...",
    .example = "jpcheck impl install all\njpcheck impl new python",
    .subcommands = subcommands,
};
