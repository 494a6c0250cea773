// The Markdown summary of a report, and of a CI job.
#include "engine/support/safe_text.h"
#include "reports/formats.h"
#include "reports/markdown.h"
#include "reports/records.h"
#include "reports/stress.h"

#include <stdlib.h>

#define MAX_COMMON_FAULTS 15
#define MAX_JOB_FAILURES 50
#define MAX_JOB_SUMMARY 500000

static void add_count_cell(jp_buffer *out, bool applies, uint64_t count) {
    jp_buffer_add_string(out, applies ? " | " : " | -");
    if (applies)
        phrase_count(out, count);
}

// False if it was asked none.
static bool count_wrong_queries(const survey_entry *entry, uint64_t *count) {
    bool was_asked = false;
    *count = 0;
    for (size_t i = 0; i < entry->study_count; i++) {
        const recorded_campaign *study = &entry->studies[i];
        if (compare_strings(study->kind, "queries") == 0 &&
            study->finding_count + study->verdicts[VERDICT_PASS] > 0) {
            was_asked = true;
            *count += study->finding_count;
        }
    }
    return was_asked;
}

static void add_headline_row(jp_buffer *out, const survey_entry *entry, bool with_queries,
                             bool with_fuzzing) {
    bool was_run = entry->current.run_count > 0;
    jp_buffer_add_string(out, "| ");
    markdown_name(out, entry->label);
    jp_buffer_add_string(out, entry->subject.any_error ? " † | " : " | ");
    if (is_set(entry->subject.package)) // as code, or GitHub would take `@scope` for a person
        safe_markdown_code(out, jp_text_of(entry->subject.package), true);
    jp_buffer_add_string(out, " | ");
    markdown_name(out, entry->subject.version);
    jp_buffer_add_string(out, " | ");
    phrase_score(out, entry);
    add_count_cell(out, was_run, entry->total.passed);
    add_count_cell(out, was_run, entry->total.failed);
    add_count_cell(out, was_run, entry->total.skipped);

    uint64_t wrong_queries;
    bool was_asked = count_wrong_queries(entry, &wrong_queries);
    if (with_queries)
        add_count_cell(out, was_asked, wrong_queries);
    if (with_fuzzing)
        add_count_cell(out, entry->campaign_count > 0, entry->finding_count);
    bool is_incomplete = false;
    for (size_t i = 0; i < entry->campaign_count; i++)
        is_incomplete |= campaign_is_incomplete(&entry->campaigns[i]);
    jp_buffer_add_string(out, is_incomplete ? " (incomplete) |\n" : " |\n");
}

static void add_headline(jp_buffer *out, const survey *all) {
    bool with_queries = false;
    bool with_fuzzing = false;
    bool any_error = false;
    for (size_t i = 0; i < all->count; i++) {
        with_queries |= count_wrong_queries(&all->entries[i], &(uint64_t){0});
        with_fuzzing |= all->entries[i].campaign_count > 0;
        any_error |= all->entries[i].subject.any_error;
    }
    for (size_t at = 0; at < all->count;) {
        jp_buffer_format(out,
                         "| %s | Package | Version | Score | Passed | Failed | Skipped |%s%s\n"
                         "| --- | --- | --- | --: | --: | --: | --: |%s%s\n",
                         phrase_edition(all->entries[at].subject.edition),
                         with_queries ? " Queries wrong |" : "",
                         with_fuzzing ? " Fuzzing findings |" : "", with_queries ? " --: |" : "",
                         with_fuzzing ? " --: |" : "");
        for (size_t end = survey_edition_end(all, at); at < end; at++)
            add_headline_row(out, &all->entries[at], with_queries, with_fuzzing);
        jp_buffer_add_byte(out, '\n');
    }
    jp_buffer_add_string(out, "The score is the share of all cases that passed, so a case skipped "
                              "for a missing feature lowers it.");
    jp_buffer_add_string(out, any_error ? " † Any error was accepted where one was due.\n" : "\n");
}

static void add_feature_table(jp_buffer *out, const survey_entry *entries, size_t count) {
    jp_buffer cell = {0};
    jp_buffer_format(out, "| %s |", phrase_edition(entries[0].subject.edition));
    for (size_t i = 0; i < count; i++) {
        jp_buffer_add_byte(out, ' ');
        markdown_name(out, entries[i].label);
        jp_buffer_add_string(out, " |");
    }
    jp_buffer_add_string(out, "\n| --- |");
    for (size_t i = 0; i < count; i++)
        jp_buffer_add_string(out, " --: |");
    for (jp_feature feature = 0; feature <= JP_FEATURE_COUNT; feature++) {
        if (!survey_has_feature(entries, count, feature))
            continue;
        jp_buffer_format(out, "\n| %s |", phrase_feature(feature));
        for (size_t i = 0; i < count; i++) {
            const char *emphasis = entries[i].features[feature].failed > 0 ? "**" : "";
            jp_buffer_format(out, " %s", emphasis);
            phrase_cell(&cell, entries[i].features[feature]);
            flush_phrase(out, &cell, safe_markdown);
            jp_buffer_format(out, "%s |", emphasis);
        }
    }
    jp_buffer_add_string(out, "\n\n");
    jp_buffer_free(&cell);
}

static void add_feature_tables(jp_buffer *out, const survey *all) {
    bool has_heading = false;
    for (size_t first = 0, end = 0; first < all->count; first = end) {
        end = survey_edition_end(all, first);
        bool was_run = false;
        for (size_t i = first; i < end; i++)
            was_run |= all->entries[i].current.whole.count > 0;
        if (was_run && !has_heading)
            jp_buffer_add_string(out, "## By feature\n\nCells are passed/judged, in bold where a "
                                      "case failed. \\* marks that others were skipped.\n\n");
        has_heading |= was_run;
        if (was_run)
            add_feature_table(out, &all->entries[first], end - first);
    }
}

static void note_rule(jp_rule_set *set, const char *id) {
    const jp_rule_entry *rule = rule_entry(id);
    if (rule)
        jp_rule_set_add(set, (jp_rule)(rule - jp_rules));
}

// The rules that an entry breaks, and the open points where it differs from the reference.
static jp_rule_set departures(const survey_entry *entry) {
    jp_rule_set set = {0};
    const recorded_run *runs[] = {&entry->current.whole, &entry->probes.whole};
    for (size_t r = 0; r < sizeof runs / sizeof runs[0]; r++) {
        for (size_t i = 0; i < runs[r]->count; i++) {
            const recorded_verdict *judged = &runs[r]->verdicts[i];
            if (judged->verdict == VERDICT_OPEN)
                note_rule(&set, judged->reason);
            else if (r == 0 && verdict_is_failure(judged->verdict))
                note_rule(&set, judged->test->rule);
        }
    }
    for (size_t i = 0; i < entry->finding_count; i++)
        note_rule(&set, entry->findings[i].rule);
    for (size_t i = 0; i < entry->open_point_count; i++)
        note_rule(&set, entry->open_points[i].rule);
    return set;
}

static void add_rule_cells(jp_buffer *out, jp_rule rule) {
    jp_buffer_format(out, "| `%s` | ", jp_rules[rule].id);
    markdown_sentence(out, jp_rules[rule].sentence, true);
    jp_buffer_add_string(out, " | ");
}

static void add_common_faults(jp_buffer *out, const survey *all, const jp_rule_set *sets) {
    size_t breakers[JP_RULE_COUNT] = {0};
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++)
        for (size_t i = 0; i < all->count && jp_rules[rule].rank != JP_OPEN; i++)
            breakers[rule] += jp_rule_set_has(&sets[i], rule);
    size_t shown = 0;
    for (size_t count = all->count; count >= 2; count--) {
        for (jp_rule rule = 0; rule < JP_RULE_COUNT && shown < MAX_COMMON_FAULTS; rule++) {
            if (breakers[rule] != count)
                continue;
            if (shown++ == 0)
                jp_buffer_add_string(out, "## The most widely broken rules\n\n"
                                          "| Rule | What it says | Implementations that break it "
                                          "|\n| --- | --- | --: |\n");
            add_rule_cells(out, rule);
            jp_buffer_format(out, "%zu |\n", count);
        }
    }
    jp_buffer_add_string(out, shown > 0 ? "\n" : "");
}

static void add_open_points(jp_buffer *out, const survey *all, const jp_rule_set *sets) {
    size_t shown = 0;
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++) {
        size_t differing = 0;
        for (size_t i = 0; i < all->count && jp_rules[rule].rank == JP_OPEN; i++) {
            if (!jp_rule_set_has(&sets[i], rule))
                continue;
            if (differing == 0 && shown++ == 0)
                jp_buffer_add_string(out, "## Where the specification is silent\n\n"
                                          "None of these differences is a fault.\n\n"
                                          "| Open point | What is open | Seen to differ from the "
                                          "reference |\n| --- | --- | --- |\n");
            if (differing++ == 0)
                add_rule_cells(out, rule);
            else
                jp_buffer_add_string(out, ", ");
            markdown_name(out, all->entries[i].label);
        }
        jp_buffer_add_string(out, differing > 0 ? " |\n" : "");
    }
    jp_buffer_add_string(out, shown > 0 ? "\n" : "");
}

// Implementations that were judged in the same way are named together.
static void add_sources(jp_buffer *out, const survey *all) {
    jp_buffer *sources = calloc(all->count + 1, sizeof *sources);
    out->failed |= !sources;
    if (!sources)
        return;
    jp_buffer_add_string(out, "## What was run\n\n");
    for (size_t i = 0; i < all->count; i++)
        phrase_sources(&sources[i], &all->entries[i]);
    for (size_t i = 0; i < all->count; i++) {
        out->failed |= sources[i].failed;
        if (sources[i].length == 0)
            continue;
        jp_buffer_add_string(out, "For ");
        markdown_subject(out, &all->entries[i].subject);
        for (size_t k = i + 1; k < all->count; k++) {
            if (jp_text_equal(jp_buffer_text(&sources[i]), jp_buffer_text(&sources[k]))) {
                jp_buffer_add_string(out, ", ");
                markdown_subject(out, &all->entries[k].subject);
                jp_buffer_free(&sources[k]);
            }
        }
        jp_buffer_add_string(out, ":\n\n");
        markdown_list(out, &sources[i]);
    }
    free(sources);
}

void format_summary(jp_buffer *out, const survey *all) {
    jp_buffer_add_string(out, "# JMESPath conformance\n\n<!-- headline -->\n");
    add_headline(out, all);
    jp_buffer_add_string(out, "<!-- /headline -->\n\n");
    format_queries_summary(out, all);
    add_feature_tables(out, all);
    jp_rule_set *sets = calloc(all->count + 1, sizeof *sets);
    out->failed |= !sets;
    if (sets) {
        for (size_t i = 0; i < all->count; i++)
            sets[i] = departures(&all->entries[i]);
        add_common_faults(out, all, sets);
        add_open_points(out, all, sets);
    }
    free(sets);
    format_stress_summary(out, all);
    add_sources(out, all);
    jp_buffer_add_string(out, "Written by `jpcheck report` " JPCHECK_VERSION ".\n");
}

static void add_job_failures(jp_buffer *out, const survey_entry *entry, size_t most, size_t limit) {
    const recorded_run *run = &entry->current.whole;
    size_t unknown = 0;
    for (size_t i = 0; i < run->count; i++)
        unknown += verdict_is_failure(run->verdicts[i].verdict) && !run->verdicts[i].known;
    if (entry->total.failed == 0)
        return;
    jp_buffer_add_string(out, "## Failures of ");
    markdown_name(out, entry->label);
    jp_buffer_add_string(out, "\n\n");
    if (unknown < entry->total.failed) {
        jp_buffer_add_string(out, "The baseline expects ");
        phrase_plural(out, entry->total.failed - unknown, "failure");
        jp_buffer_add_string(out, ", left out here.\n\n");
    }
    size_t shown = 0;
    for (size_t i = 0; i < run->count && shown < most && out->length < limit; i++) {
        if (verdict_is_failure(run->verdicts[i].verdict) && !run->verdicts[i].known) {
            markdown_failure(out, &run->verdicts[i]);
            shown++;
        }
    }
    if (shown < unknown)
        jp_buffer_format(out, "And %zu more.\n\n", unknown - shown);
}

void render_job_summary(jp_buffer *out, const results *all) {
    survey runs;
    size_t limit = out->length + MAX_JOB_SUMMARY;
    if (survey_each_run(&runs, all)) {
        jp_buffer_add_string(out, "# JMESPath conformance\n\n");
        add_headline(out, &runs);
        jp_buffer_add_byte(out, '\n');
        for (size_t i = 0; i < runs.count; i++)
            add_job_failures(out, &runs.entries[i], (MAX_JOB_FAILURES - 1) / runs.count + 1, limit);
        add_feature_tables(out, &runs);
        add_sources(out, &runs);
    } else {
        out->failed = true;
    }
    survey_free(&runs);
}
