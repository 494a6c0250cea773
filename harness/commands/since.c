#include "harness/commands/since.h"

#include "harness/impl/manifest.h"

static bool names_implementation(const char *word) {
    manifest_list found = {0};
    jp_buffer ignored = {0};
    bool is_found = manifest_find(word, &found, &ignored);
    manifest_list_free(&found);
    jp_buffer_free(&ignored);
    return is_found;
}

subject_set *subjects_open_since(const subject_options *options, const char *since) {
    if (!since)
        return subjects_open(options);
    if (options->count == 0 || options->count == SUBJECT_MAX_COUNT || strcmp(since, "all") == 0) {
        say_usage_error("--since takes one subject, beside from 1 to %d that it is compared with",
                        SUBJECT_MAX_COUNT - 1);
        return NULL;
    }
    subject_options all = *options;
    subject_source source = options->named[0].source;
    all.named[all.count].source =
        source != SUBJECT_BY_IMPL && names_implementation(since) ? SUBJECT_BY_IMPL : source;
    all.named[all.count++].argument = since;
    return subjects_open(&all);
}
