#include "harness/commands/commands.h"
#include "harness/impl/manifest.h"

static bool add_subject(subject_options *options, subject_source source, const char *argument) {
    if (options->count == SUBJECT_MAX_COUNT) {
        say_usage_error("at most %d subjects can be named", SUBJECT_MAX_COUNT);
        return false;
    }
    options->named[options->count].source = source;
    options->named[options->count++].argument = argument;
    return true;
}

static bool take_impl(void *options, const char *argument) {
    for (;;) {
        size_t length = manifest_first_in_list(argument);
        const char *name = memcpy(lasting_allocate(length + 1), argument, length);
        if (!add_subject(options, SUBJECT_BY_IMPL, name))
            return false;
        if (argument[length] == '\0')
            return true;
        argument += length + 1;
    }
}

static bool take_adapter(void *options, const char *argument) {
    return add_subject(options, SUBJECT_BY_ADAPTER, argument);
}

static bool take_exe(void *options, const char *argument) {
    return add_subject(options, SUBJECT_BY_EXE, argument);
}

// Takes the first word off a list with commas. False after the last.
static bool next_word(const char **list, jp_text *word) {
    if (!*list)
        return false;
    *word = (jp_text){*list, strcspn(*list, ",")};
    *list = word->bytes[word->length] ? *list + word->length + 1 : NULL;
    return true;
}

static bool refuse(jp_buffer *cause) {
    say_usage_error("%s", lasting_text(cause));
    return false;
}

static bool take_features(void *settings, const char *list) {
    jp_buffer cause = {0};
    for (jp_text name; next_word(&list, &name);)
        if (!feature_set_add(&((edition_settings *)settings)->features, name, &cause))
            return refuse(&cause);
    return true;
}

static bool take_functions(void *options, const char *list) {
    jp_buffer cause = {0};
    for (jp_text name; next_word(&list, &name);)
        if (!dialect_add_function(&((subject_options *)options)->dialect, name, &cause))
            return refuse(&cause);
    return true;
}

static bool take_waiver(void *options, const char *argument) {
    jp_text rule = {argument, strcspn(argument, "=")};
    jp_text reason = jp_text_of(argument + rule.length + (argument[rule.length] == '='));
    jp_buffer cause = {0};
    return dialect_waive(&((subject_options *)options)->dialect, rule, reason, &cause) ||
           refuse(&cause);
}

const cli_option subject_option_table[] = {
    {"impl", 0, "NAME",
     "Use a bundled implementation (see `jpcheck impl list`), `all` that are installed, or the "
     "manifest at a path. NAME@VERSION is another release of that library, and NAME@PATH a "
     "working copy of it, as in python@. for this folder. Several may be joined by commas.",
     CLI_CALL(take_impl)},
    {"adapter", 0, "CMD",
     "Start CMD once and talk to it in the adapter protocol. CMD is split into words as a shell "
     "would split it, but is not given to one.",
     CLI_CALL(take_adapter)},
    {"exe", 'e', "CMD",
     "Start CMD for each case, with the expression as its last argument and the document on its "
     "standard input.",
     CLI_CALL(take_exe)},
    {"any-error", 0, NULL, "Where an error is due, accept any clean error, whatever its kind.",
     CLI_FLAG(subject_options, any_error)},
    {"functions", 0, "NAME,...",
     "The subject has these functions of its own, so a call of one may give anything.",
     CLI_CALL(take_functions)},
    {"waive", 0, "RULE=REASON",
     "The subject departs from this rule on purpose. What that alone explains is skipped, and "
     "counted apart. May be repeated.",
     CLI_CALL(take_waiver)},
    {"timeout", 0, "SECONDS", "Give each case this long. The default is 5.",
     CLI_SECONDS(subject_options, timeout)},
    {"jobs", 'j', "N", "Run up to N --exe programs at once. The default is one for each core.",
     CLI_COUNT(subject_options, jobs)},
    {0},
};

static const char *const edition_names[] = {"community", "classic", NULL};

const cli_option edition_options[] = {
    {"spec", 0, "EDITION",
     "The edition of JMESPath: community or classic. The default is a subject's own edition, "
     "where it names one, and otherwise community.",
     CLI_CHOICE(edition_settings, spec, edition_names)},
    {"features", 0, "NAME,...",
     "Judge by these features too, such as let or ternary: in the classic edition, or where a "
     "manifest lists them as unsupported.",
     CLI_CALL(take_features)},
    {"legacy-literals", 0, NULL, "Read a backtick literal that is not JSON as a string.",
     CLI_FLAG(edition_settings, legacy_literals)},
    {0},
};
