// JUnit XML, in the dialect that Jenkins, GitLab and junitparser share.
#include "engine/support/safe_text.h"
#include "reports/formats.h"
#include "reports/phrases.h"
#include "reports/records.h"

#define MAX_TEST_NAME 120

typedef struct {
    size_t tests, failures, skipped;
} junit_counts;

typedef struct {
    jp_buffer *out;
    jp_buffer scratch;
    const survey_entry *entry;
} junit;

static void count_test(junit_counts *counts, verdict_kind verdict, bool known) {
    counts->tests++;
    counts->failures += verdict_is_failure(verdict) && !known;
    counts->skipped += verdict == VERDICT_SKIPPED || (verdict_is_failure(verdict) && known);
}

static junit_counts count_run(junit_counts counts, const survey_entry *entry) {
    const recorded_run *run = &entry->current.whole;
    for (size_t i = 0; i < run->count; i++)
        count_test(&counts, run->verdicts[i].verdict, run->verdicts[i].known);
    return counts;
}

// A campaign that found nothing is one test that passed.
static junit_counts count_campaign(junit_counts counts, const survey_entry *entry) {
    for (size_t i = 0; i < entry->finding_count; i++)
        count_test(&counts, entry->findings[i].verdict, entry->findings[i].known);
    counts.tests += entry->campaign_count > 0 && entry->finding_count == 0;
    return counts;
}

static void add_counts(jp_buffer *out, junit_counts counts) {
    jp_buffer_format(out, " tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"%zu\">\n",
                     counts.tests, counts.failures, counts.skipped);
}

static void add_property(jp_buffer *out, const char *name, jp_text value) {
    if (value.length > 0) {
        jp_buffer_format(out, "      <property name=\"%s\" value=\"", name);
        safe_xml(out, value);
        jp_buffer_add_string(out, "\"/>\n");
    }
}

static void open_suite(junit *xml, const char *suffix, junit_counts counts) {
    const recorded_subject *subject = &xml->entry->subject;
    jp_buffer_add_string(xml->out, "  <testsuite name=\"");
    safe_xml(xml->out, jp_text_of(xml->entry->label));
    jp_buffer_format(xml->out, "%s\"", suffix);
    add_counts(xml->out, counts);
    jp_buffer_add_string(xml->out, "    <properties>\n");
    add_property(xml->out, "subject", text_or_empty(subject->name));
    add_property(xml->out, "version", text_or_empty(subject->version));
    add_property(xml->out, "edition", text_or_empty(subject->edition));
    phrase_sources(&xml->scratch, xml->entry);
    for (jp_text rest = jp_buffer_text(&xml->scratch), line; take_line(&rest, &line);)
        add_property(xml->out, "source", line);
    xml->scratch.length = 0;
    jp_buffer_add_string(xml->out, "    </properties>\n");
}

static void add_lines(jp_buffer *out, jp_text text) {
    for (jp_text line; take_line(&text, &line);) {
        safe_xml(out, line);
        jp_buffer_add_byte(out, '\n');
    }
}

// Ends a test case whose start tag is still open.
static void add_failure(junit *xml, shown_case shown, bool known) {
    jp_buffer *text = &xml->scratch;
    const char *verdict = verdict_name(shown.verdict);
    if (known)
        jp_buffer_format(xml->out, "><skipped message=\"known failure: %s", verdict);
    else
        jp_buffer_format(xml->out, "><failure type=\"%s\" message=\"%s", verdict, verdict);
    jp_buffer_add_string(text, ": expected ");
    render_answer(text, &shown.expected, MAX_TEST_NAME);
    jp_buffer_add_string(text, ", got ");
    render_answer(text, &shown.actual, MAX_TEST_NAME);
    flush_phrase(xml->out, text, safe_xml);
    jp_buffer_add_string(xml->out, "\">");

    phrase_case(text, &shown);
    const jp_rule_entry *rule = rule_entry(shown.rule);
    if (rule)
        jp_buffer_format(text, "rule        %s: %s (%s)\n", rule->id, rule->sentence, rule->source);
    if (is_set(shown.command) && strlen(shown.command) <= MAX_SHOWN_COMMAND) {
        jp_buffer_add_string(text, "rerun       ");
        safe_line(text, jp_text_of(shown.command));
    }
    flush_phrase(xml->out, text, add_lines);
    jp_buffer_format(xml->out, "</%s></testcase>\n", known ? "skipped" : "failure");
}

// Consumers tell tests apart by class and name alone, so the class holds the subject too.
static void open_test(junit *xml, const char *class_name) {
    jp_buffer_add(xml->out, JP_TEXT("    <testcase classname=\""));
    jp_buffer_add_string(xml->out, xml->entry->slug);
    jp_buffer_add_byte(xml->out, '.');
    jp_text name = text_or_empty(class_name);
    const jp_text extension = JP_TEXT(".json");
    if (name.length > extension.length &&
        jp_text_equal(jp_text_part(name, name.length - extension.length, name.length), extension))
        name.length -= extension.length;
    safe_xml(xml->out, name);
    jp_buffer_add(xml->out, JP_TEXT("\" name=\""));
}

static void add_expression(junit *xml, jp_text expression) {
    jp_buffer_add_byte(xml->out, ' ');
    if (expression.length <= MAX_TEST_NAME) {
        safe_xml(xml->out, expression);
    } else {
        safe_excerpt(&xml->scratch, expression, MAX_TEST_NAME);
        flush_phrase(xml->out, &xml->scratch, safe_xml);
    }
    jp_buffer_add_byte(xml->out, '"');
}

static void add_case(junit *xml, const recorded_verdict *judged) {
    open_test(xml, judged->test->file);
    write_number(xml->out, judged->test->group);
    jp_buffer_add_byte(xml->out, ',');
    write_number(xml->out, judged->test->index);
    add_expression(xml, judged->test->expression);
    if (verdict_is_failure(judged->verdict)) {
        add_failure(xml, shown_verdict(judged), judged->known);
    } else if (judged->verdict == VERDICT_SKIPPED) {
        jp_buffer_add_string(xml->out, "><skipped message=\"");
        safe_xml(xml->out, text_or_empty(judged->reason));
        jp_buffer_add_string(xml->out, "\"/></testcase>\n");
    } else {
        jp_buffer_add(xml->out, JP_TEXT("/>\n"));
    }
}

static void add_run(junit *xml) {
    const recorded_run *run = &xml->entry->current.whole;
    open_suite(xml, "", count_run((junit_counts){0}, xml->entry));
    for (size_t i = 0; i < run->count; i++)
        add_case(xml, &run->verdicts[i]);
    jp_buffer_add_string(xml->out, "  </testsuite>\n");
}

static void add_campaign(junit *xml) {
    open_suite(xml, " (fuzzing)", count_campaign((junit_counts){0}, xml->entry));
    for (size_t i = 0; i < xml->entry->finding_count; i++) {
        const recorded_finding *finding = &xml->entry->findings[i];
        open_test(xml, "fuzzing");
        safe_xml(xml->out, text_or_empty(finding->key));
        add_expression(xml, finding->expression);
        if (verdict_is_failure(finding->verdict))
            add_failure(xml, shown_finding(finding), finding->known);
        else
            jp_buffer_add_string(xml->out, "/>\n");
    }
    if (xml->entry->finding_count == 0) {
        open_test(xml, "fuzzing");
        jp_buffer_add_string(xml->out, "no findings\"/>\n");
    }
    jp_buffer_add_string(xml->out, "  </testsuite>\n");
}

void format_junit(jp_buffer *out, const survey *all) {
    junit xml = {.out = out};
    junit_counts counts = {0};
    for (size_t i = 0; i < all->count; i++)
        counts = count_campaign(count_run(counts, &all->entries[i]), &all->entries[i]);
    jp_buffer_add_string(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                              "<testsuites name=\"jpcheck\"");
    add_counts(out, counts);
    for (size_t i = 0; i < all->count; i++) {
        xml.entry = &all->entries[i];
        if (xml.entry->current.run_count > 0)
            add_run(&xml);
        if (xml.entry->campaign_count > 0)
            add_campaign(&xml);
    }
    jp_buffer_add_string(out, "</testsuites>\n");
    out->failed |= xml.scratch.failed;
    jp_buffer_free(&xml.scratch);
}

void render_junit(jp_buffer *out, const results *all) {
    survey runs;
    if (survey_each_run(&runs, all))
        format_junit(out, &runs);
    else
        out->failed = true;
    survey_free(&runs);
}
