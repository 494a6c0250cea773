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
    {"legacy-literals", 0, NULL, "Read a backtick literal that is not JSON as a string.",
     CLI_FLAG(edition_settings, legacy_literals)},
    {0},
};
