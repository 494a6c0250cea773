// The HTML page: page/index.html with its style, scripts and data put inline.
#include "engine/support/embedded.h"
#include "reports/changes.h"
#include "reports/formats.h"
#include "reports/harm.h"
#include "reports/phrases.h"
#include "reports/records.h"

#include <inttypes.h>
#include <stdlib.h>

#define RUNS_PER_ENTRY 3

extern const jp_embedded_file report_page_files[];

// page/model.js describes what the functions down to write_data write.

static void write_catalogue(jp_buffer *out) {
    jp_buffer_add_string(out, ",\"features\":[");
    for (jp_feature feature = 0; feature < JP_FEATURE_COUNT; feature++)
        jp_buffer_format(out, "%s\"%s\"", feature > 0 ? "," : "", jp_feature_name(feature));
    jp_buffer_add_string(out, "],\"rules\":[");
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++) {
        const jp_rule_entry *entry = &jp_rules[rule];
        jp_buffer_format(out, "%s\n{\"open\":%s", rule > 0 ? "," : "",
                         entry->rank == JP_OPEN ? "true" : "false");
        write_string_member(out, "id", entry->id);
        write_string_member(out, "feature", jp_feature_name(entry->feature));
        write_string_member(out, "source", entry->source);
        write_string_member(out, "sentence", entry->sentence);
        jp_buffer_add_byte(out, '}');
    }
    jp_buffer_add_byte(out, ']');
}

static void write_phrase_member(jp_buffer *out, const char *key, jp_buffer *phrase) {
    write_text_member(out, key, jp_buffer_text(phrase));
    out->failed |= phrase->failed;
    jp_buffer_free(phrase);
}

static void write_comparison(jp_buffer *out, const survey_entry *entry) {
    comparison found;
    jp_buffer phrase = {0};
    out->failed |= !compare_with_previous(entry, &found);
    jp_buffer_add_string(out, ",\"comparison\":{\"changes\":[");
    for (size_t i = 0; i < found.count; i++) {
        const change *shown = &found.changes[i];
        jp_buffer_format(out, "%s[\"%s\",%td,%td]", i > 0 ? "," : "", change_name(shown->kind),
                         shown->before ? shown->before - entry->previous.whole.verdicts : -1,
                         shown->after - entry->current.whole.verdicts);
    }
    jp_buffer_add_byte(out, ']');
    phrase_comparison(&phrase, &found);
    write_phrase_member(out, "summary", &phrase);
    phrase_runs(&phrase, &entry->previous);
    write_phrase_member(out, "sources", &phrase);
    jp_buffer_add_byte(out, '}');
    free(found.changes);
}

static void write_fuzzing(jp_buffer *out, const survey_entry *entry) {
    uint64_t cases = 0;
    uint64_t most_cases = 0;
    uint64_t most_ms = 0;
    for (size_t i = 0; i < entry->campaign_count; i++) {
        const recorded_campaign *campaign = &entry->campaigns[i];
        cases += campaign->cases;
        most_cases = campaign->cases > most_cases ? campaign->cases : most_cases;
        most_ms = campaign->elapsed_ms > most_ms ? campaign->elapsed_ms : most_ms;
    }
    jp_buffer_format(
        out, ",\"fuzzing\":{\"cases\":%" PRIu64 ",\"most_cases\":%" PRIu64 ",\"most_ms\":%" PRIu64,
        cases, most_cases, most_ms);
    write_findings_member(out, "findings", entry->findings, entry->finding_count);
    write_findings_member(out, "open_points", entry->open_points, entry->open_point_count);
    jp_buffer_add_byte(out, '}');
}

// A digit for each verdict of the current run, and then for each finding.
static void write_harms(jp_buffer *out, const survey_entry *entry) {
    const recorded_run *run = &entry->current.whole;
    jp_buffer_add_string(out, ",\"harms\":\"");
    for (size_t i = 0; i < run->count; i++)
        write_number(out, verdict_is_failure(run->verdicts[i].verdict)
                              ? harm_of_verdict(&run->verdicts[i])
                              : 0);
    for (size_t i = 0; i < entry->finding_count; i++)
        write_number(out, harm_of_finding(&entry->findings[i]));
    jp_buffer_add_byte(out, '"');
}

static void write_entry(jp_buffer *out, const survey_entry *entry) {
    jp_buffer phrase = {0};
    jp_buffer_add_byte(out, '{');
    write_string_member(out, "slug", entry->slug);
    write_string_member(out, "label", entry->label);
    write_subject(out, &entry->subject);
    phrase_sources(&phrase, entry);
    write_phrase_member(out, "sources", &phrase);
    write_harms(out, entry);
    jp_buffer_add_string(out, ",\"studies\":[");
    for (size_t i = 0; i < entry->study_count; i++) {
        jp_buffer_add_string(out, i > 0 ? "," : "");
        write_campaign(out, &entry->studies[i]);
    }
    jp_buffer_add_byte(out, ']');
    if (entry->campaign_count > 0)
        write_fuzzing(out, entry);
    if (has_comparison(entry))
        write_comparison(out, entry);
    jp_buffer_add_byte(out, '}');
}

static void write_data(jp_buffer *out, const survey *all) {
    results shown = {.runs = calloc(all->count + 1, RUNS_PER_ENTRY * sizeof(recorded_run))};
    out->failed |= !shown.runs;
    if (!shown.runs)
        return;
    jp_buffer_add_string(out, "{\"jpcheck\":\"" JPCHECK_VERSION "\"");
    write_catalogue(out);
    jp_buffer_add_string(out, ",\"implementations\":[");
    for (size_t i = 0; i < all->count; i++) {
        const survey_entry *entry = &all->entries[i];
        jp_buffer_add_string(out, i > 0 ? ",\n" : "\n");
        write_entry(out, entry);
        shown.runs[shown.run_count++] = entry->current.whole;
        shown.runs[shown.run_count++] = entry->previous.whole;
        shown.runs[shown.run_count++] = entry->probes.whole;
    }
    jp_buffer_add_string(out, "],\n\"results\":");
    results_write(out, &shown);
    jp_buffer_add_byte(out, '}');
    free(shown.runs);
}

// In JSON a `<` can only be in a string. Without any, nothing can end the script or open a comment.
static void add_data(jp_buffer *out, const survey *all) {
    jp_buffer data = {0};
    write_data(&data, all);
    for (size_t i = 0; i < data.length; i++) {
        if (data.bytes[i] == '<')
            jp_buffer_add_string(out, "\\u003c");
        else
            jp_buffer_add_byte(out, data.bytes[i]);
    }
    out->failed |= data.failed;
    jp_buffer_free(&data);
}

static jp_text page_file(jp_text path) {
    const jp_embedded_file *file = report_page_files;
    while (file->path && !jp_text_equal(path, jp_text_of(file->path)))
        file++;
    return file->path ? (jp_text){file->bytes, file->length} : JP_TEXT("");
}

static bool skip_prefix(jp_text *text, jp_text prefix) {
    if (text->length < prefix.length || memcmp(text->bytes, prefix.bytes, prefix.length) != 0)
        return false;
    *text = jp_text_part(*text, prefix.length, text->length);
    return true;
}

// Inline modules cannot import one another. So the scripts go in as plain ones that share a scope,
// in the order of index.html, without their imports and exports.
static void add_script(jp_buffer *out, jp_text source) {
    jp_buffer_add_string(out, "<script>\n\"use strict\";\n");
    bool in_import = false;
    for (jp_text line; take_line(&source, &line);) {
        if (in_import || skip_prefix(&line, JP_TEXT("import "))) {
            in_import = jp_text_find(line, JP_TEXT(";")) == JP_NOT_FOUND;
            continue;
        }
        skip_prefix(&line, JP_TEXT("export "));
        jp_buffer_add(out, line);
        jp_buffer_add_byte(out, '\n');
    }
    jp_buffer_add_string(out, "</script>");
}

// The file whose name ends at the first quote.
static jp_text quoted_file(jp_text text) {
    return page_file(jp_text_part(text, 0, jp_text_find(text, JP_TEXT("\""))));
}

void format_page(jp_buffer *out, const survey *all) {
    for (jp_text rest = page_file(JP_TEXT("index.html")), line; take_line(&rest, &line);) {
        while (skip_prefix(&line, JP_TEXT(" ")))
            continue;
        if (skip_prefix(&line, JP_TEXT("<!-- data -->"))) {
            jp_buffer_add_string(out, "<script id=\"data\" type=\"application/json\">");
            add_data(out, all);
            jp_buffer_add_string(out, "</script>");
        } else if (skip_prefix(&line, JP_TEXT("<script type=\"module\" src=\""))) {
            add_script(out, quoted_file(line));
        } else if (skip_prefix(&line, JP_TEXT("<link rel=\"stylesheet\" href=\""))) {
            jp_buffer_add_string(out, "<style>\n");
            jp_buffer_add(out, quoted_file(line));
            jp_buffer_add_string(out, "</style>");
        } else {
            jp_buffer_add(out, line);
        }
        jp_buffer_add_byte(out, '\n');
    }
}
