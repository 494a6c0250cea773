// The summary's section on `jpcheck queries`.
#include "engine/support/safe_text.h"
#include "reports/formats.h"
#include "reports/markdown.h"
#include "reports/records.h"

#include <cJSON.h>

#define MOST_NAMED_RULES 3

static bool is_of_queries(const recorded_campaign *study, const char *files) {
    return compare_strings(study->kind, "queries") == 0 &&
           compare_strings(study->focus, files) == 0;
}

static const recorded_campaign *study_of(const survey_entry *entry, const char *files) {
    for (size_t i = 0; i < entry->study_count; i++)
        if (is_of_queries(&entry->studies[i], files))
            return &entry->studies[i];
    return NULL;
}

// Details come from a file, so any member may be missing.
static void add_count(jp_buffer *out, const cJSON *details, const char *key) {
    const cJSON *count = cJSON_GetObjectItemCaseSensitive(details, key);
    if (cJSON_IsNumber(count) && count->valueint >= 0)
        phrase_count(out, (uint64_t)count->valueint);
    else
        jp_buffer_add_byte(out, '-');
}

static void add_rules(jp_buffer *out, const recorded_campaign *study) {
    size_t counts[JP_RULE_COUNT] = {0};
    for (size_t i = 0; i < study->finding_count; i++) {
        const jp_rule_entry *rule = rule_entry(study->findings[i].rule);
        if (rule)
            counts[rule - jp_rules]++;
    }
    for (size_t named = 0; named < MOST_NAMED_RULES; named++) {
        jp_rule most = 0;
        for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++)
            most = counts[rule] > counts[most] ? rule : most;
        if (counts[most] > 0)
            jp_buffer_format(out, "%s`%s` (%zu)", named > 0 ? ", " : "", jp_rules[most].id,
                             counts[most]);
        counts[most] = 0;
    }
}

static void add_row(jp_buffer *out, const survey_entry *entry, const recorded_campaign *study) {
    static const char *const keys[] = {"wrong", "cannot_run", "differ", "not_judged", "agree"};
    cJSON *details = cJSON_ParseWithLength(study->details.bytes, study->details.length);
    jp_buffer_add_string(out, "| ");
    markdown_name(out, entry->label);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        jp_buffer_add_string(out, " | ");
        add_count(out, details, keys[i]);
    }
    jp_buffer_add_string(out, " | ");
    add_rules(out, study);
    jp_buffer_add_string(out, " |\n");
    cJSON_Delete(details);
}

static void add_section(jp_buffer *out, const survey *all, const recorded_campaign *first) {
    cJSON *details = cJSON_ParseWithLength(first->details.bytes, first->details.length);
    jp_buffer_add_string(out, "## Queries from ");
    safe_markdown(out, text_or_empty(first->focus));
    jp_buffer_add_string(out, "\n\nQueries: ");
    add_count(out, details, "queries");
    jp_buffer_add_string(out, ". Errors in their text: ");
    add_count(out, details, "errors");
    jp_buffer_add_string(out, ". Warnings: ");
    add_count(out, details, "warnings");
    jp_buffer_add_string(out, ".\n\n");
    if (cJSON_HasObjectItem(details, "agree")) {
        jp_buffer_add_string(
            out,
            "Each was asked on documents made to fit it, and is wrong if any answer was. None "
            "of this counts toward the score.\n\n"
            "| Implementation | Wrong | Cannot run | Permitted difference | Not judged | Agree "
            "| Rules most often broken |\n| --- | --: | --: | --: | --: | --: | --- |\n");
        for (size_t i = 0; i < all->count; i++)
            if (study_of(&all->entries[i], first->focus))
                add_row(out, &all->entries[i], study_of(&all->entries[i], first->focus));
        jp_buffer_add_byte(out, '\n');
    }
    cJSON_Delete(details);
}

void format_queries_summary(jp_buffer *out, const survey *all) {
    for (size_t i = 0; i < all->count; i++) {
        for (size_t k = 0; k < all->entries[i].study_count; k++) {
            const recorded_campaign *study = &all->entries[i].studies[k];
            size_t first = 0;
            while (first < i && !study_of(&all->entries[first], study->focus))
                first++;
            if (first == i && study_of(&all->entries[i], study->focus) == study)
                add_section(out, all, study);
        }
    }
}
