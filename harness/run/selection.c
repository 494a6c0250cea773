#include "harness/run/selection.h"

#include "harness/io/shell.h"

#include <fnmatch.h>
#include <stdlib.h>

typedef struct {
    const char *spelled;
    const char *category;
    size_t numbers[2]; // the group, then the case
    size_t number_count;
    bool names_this_file;
    bool has_matched;
} pattern;

typedef struct {
    pattern *items;
    size_t count;
} pattern_list;

static const char *category_of(const char *start, size_t length) {
    const size_t extension = strlen(".json");
    if (length > extension && memcmp(start + length - extension, ".json", extension) == 0)
        length -= extension;
    return memcpy(lasting_allocate(length + 1), start, length);
}

// The numbers are taken from the right, so that a category may hold a comma.
static pattern read_test(const char *word) {
    pattern test = {.spelled = word};
    size_t length = strlen(word);
    while (test.number_count < 2) {
        size_t start = length;
        while (start > 0 && word[start - 1] >= '0' && word[start - 1] <= '9')
            start--;
        if (start == length || start == 0 || word[start - 1] != ',')
            break;
        test.numbers[1] = test.numbers[0];
        test.numbers[0] = strtoull(word + start, NULL, 10);
        test.number_count++;
        length = start - 1;
    }
    test.category = category_of(word, length);
    return test;
}

static pattern_list read_exclusions(word_list words) {
    word_list names = {0};
    for (size_t i = 0; i < words.count; i++) {
        for (const char *at = words.items[i]; *at; at += *at == ',') {
            size_t length = strcspn(at, ",");
            if (length > 0)
                word_list_add(&names, category_of(at, length));
            at += length;
        }
    }
    pattern_list list = {lasting_allocate(names.count * sizeof(pattern)), names.count};
    for (size_t i = 0; i < names.count; i++)
        list.items[i] = (pattern){.spelled = names.items[i], .category = names.items[i]};
    return list;
}

static bool fits(const char *glob, const char *name) {
    return strcmp(glob, name) == 0 || fnmatch(glob, name, 0) == 0;
}

static bool names_file(const pattern *candidate, const suite_file *file) {
    return fits(candidate->category, file->category) ||
           fits(candidate->category, suite_file_name(file));
}

static bool is_excluded(void *context, const suite_file *file) {
    const pattern_list *exclusions = context;
    bool is_named = false;
    for (size_t i = 0; i < exclusions->count; i++) {
        if (names_file(&exclusions->items[i], file))
            is_named = exclusions->items[i].has_matched = true;
    }
    return is_named;
}

static bool is_selected(pattern_list tests, const suite_case *test) {
    bool is_named = false;
    for (pattern *at = tests.items; at < tests.items + tests.count; at++) {
        if (at->names_this_file && (at->number_count < 1 || at->numbers[0] == test->group) &&
            (at->number_count < 2 || at->numbers[1] == test->index))
            is_named = at->has_matched = true;
    }
    return is_named;
}

static bool keep_selected(suite *loaded, word_list words) {
    pattern_list tests = {lasting_allocate(words.count * sizeof(pattern)), words.count};
    for (size_t i = 0; i < tests.count; i++)
        tests.items[i] = read_test(words.items[i]);
    size_t kept = 0;
    const suite_file *file = NULL;
    for (size_t i = 0; i < loaded->count; i++) {
        const suite_case *test = &loaded->cases[i];
        for (size_t k = 0; test->file != file && k < tests.count; k++)
            tests.items[k].names_this_file = names_file(&tests.items[k], test->file);
        file = test->file;
        if (is_selected(tests, test))
            loaded->cases[kept++] = *test;
    }
    loaded->count = kept;
    for (size_t i = 0; i < tests.count; i++) {
        if (!tests.items[i].has_matched) {
            say_error("-t '%s' matches no case; it takes CATEGORY[,GROUP[,CASE]], counting from 0, "
                      "and -l lists the categories",
                      tests.items[i].spelled);
            return false;
        }
    }
    return true;
}

bool selection_load(const selection_settings *settings, suite *selected) {
    pattern_list exclusions = read_exclusions(settings->excluded);
    *selected = (suite){.is_excluded = is_excluded, .context = &exclusions};
    jp_buffer problem = {0};
    bool is_loaded = suite_load(selected, settings->paths.items, settings->paths.count, &problem);
    selected->is_excluded = NULL;
    selected->context = NULL;
    if (!is_loaded) {
        say_problem(&problem);
        return false;
    }
    for (size_t i = 0; i < exclusions.count; i++) {
        if (!exclusions.items[i].has_matched)
            say_warning("-x '%s' matches no category", exclusions.items[i].spelled);
    }
    if (settings->tests.count > 0 && !keep_selected(selected, settings->tests))
        return false;
    if (selected->count == 0)
        say_error(exclusions.count > 0 ? "-x leaves no case" : "the suite has no case");
    return selected->count > 0;
}

void selection_add_options(jp_buffer *command, const suite_case *test) {
    // The file is named, and not its folder, where another file may have the same category.
    const suite_file *file = test->file;
    if (file->source) {
        shell_add_word(command, "-d");
        shell_add_word(command, file->path);
    }
    shell_add_word(command, "-t");
    shell_add_word(command, file->source ? suite_file_name(file) : file->category);
    jp_buffer_format(command, ",%zu,%zu", test->group, test->index);
}
