#include "engine/include/jmespath.h"
#include "harness/cli/command.h"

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

unsigned edition_flags(edition_settings edition) {
    return (edition.spec == EDITION_CLASSIC ? JMESPATH_CLASSIC : 0) |
           (edition.legacy_literals ? JMESPATH_LEGACY_LITERALS : 0);
}

const char *edition_name(unsigned flags) {
    return edition_names[flags & JMESPATH_CLASSIC ? 1 : 0];
}
