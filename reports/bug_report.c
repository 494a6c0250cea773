// One implementation's faults, ready to paste into its tracker: under each rule, every
// finding, and the suite's smallest case for each verdict that no finding has.
#include "engine/support/safe_text.h"
#include "reports/formats.h"
#include "reports/markdown.h"
#include "reports/records.h"
#include "reports/stress.h"

#include <stdlib.h>

// Kept free for the names of the faults that do not fit, and for the last line.
#define ROOM_FOR_NAMES 8000
#define ROOM_FOR_ENDING 2000

typedef struct {
    const char *title; // the rule or, for want of one, the file or the finding's key
    shown_case shown;
} evidence;

// All the evidence under one title, the gravest first.
typedef struct {
    const evidence *items;
    size_t cases;
    size_t findings;
    uint64_t spoiled; // cases of the suite and of the campaigns
} fault;

static int compare_evidence(const void *first, const void *second) {
    const evidence *a = first;
    const evidence *b = second;
    return FIRST_ORDER(compare_strings(a->title, b->title), ORDER_OF(a->shown.harm, b->shown.harm),
                       ORDER_OF(a->shown.verdict, b->shown.verdict),
                       ORDER_OF(a->shown.test != NULL, b->shown.test != NULL),
                       compare_reproducers(a->shown.expression, a->shown.given, b->shown.expression,
                                           b->shown.given),
                       compare_strings(a->shown.command, b->shown.command));
}

static int compare_faults(const void *first, const void *second) {
    const fault *a = first;
    const fault *b = second;
    return FIRST_ORDER(ORDER_OF(a->items->shown.harm, b->items->shown.harm),
                       ORDER_OF(b->spoiled, a->spoiled), ORDER_OF(a->items, b->items));
}

static evidence evidence_of(shown_case shown, const char *fallback) {
    return (evidence){is_set(shown.rule) ? shown.rule : fallback, shown};
}

// Both arrays have room for every failure and finding. Returns the number of faults.
static size_t gather(const survey_entry *entry, evidence *items, fault *faults) {
    const recorded_run *run = &entry->current.whole;
    size_t total = 0;
    for (size_t i = 0; i < run->count; i++)
        if (verdict_is_failure(run->verdicts[i].verdict))
            items[total++] =
                evidence_of(shown_verdict(&run->verdicts[i]), run->verdicts[i].test->file);
    for (size_t i = 0; i < entry->finding_count; i++)
        items[total++] = evidence_of(shown_finding(&entry->findings[i]), entry->findings[i].key);
    qsort(items, total, sizeof *items, compare_evidence);
    size_t count = 0;
    for (size_t i = 0; i < total; i++) {
        if (i == 0 || compare_strings(items[i - 1].title, items[i].title) != 0)
            faults[count++].items = &items[i];
        faults[count - 1].cases += items[i].shown.test != NULL;
        faults[count - 1].spoiled += items[i].shown.finding ? items[i].shown.finding->count : 1;
        faults[count - 1].findings += items[i].shown.test == NULL;
    }
    qsort(faults, count, sizeof *faults, compare_faults);
    return count;
}

static void add_introduction(jp_buffer *out, const survey_entry *entry, size_t count) {
    jp_buffer_add_string(out, "# JMESPath conformance of ");
    markdown_subject(out, &entry->subject);
    jp_buffer_format(out, "\n\njpcheck judged it against the specification (%s) and found ",
                     phrase_edition(entry->subject.edition));
    if (count == 0) {
        const recorded_campaign *study = stress_study_of(entry);
        jp_buffer_format(out, "nothing to report%s.\n\n",
                         study && study->finding_count > 0 ? " but what shows under stress" : "");
    } else {
        jp_buffer_add_string(out, "the departures below, grouped by rule, the gravest first. "
                                  "Differences that the specification permits are left out.\n\n");
    }
    jp_buffer lines = {0};
    if (entry->current.run_count > 0)
        jp_buffer_format(&lines, "%zu passed, %zu failed, %zu skipped\n", entry->total.passed,
                         entry->total.failed, entry->total.skipped);
    phrase_sources(&lines, entry);
    markdown_list(out, &lines);
}

static void add_fault(jp_buffer *out, const fault *shown, size_t number) {
    jp_buffer_format(out, "## %zu. ", number);
    markdown_name(out, shown->items->title);
    jp_buffer_add_string(out, "\n\n");
    markdown_rule(out, shown->items->shown.rule);
    jp_buffer_add_string(out, "Seen in ");
    if (shown->cases > 0)
        phrase_plural(out, shown->cases, "suite case");
    jp_buffer_add_string(out, shown->cases > 0 && shown->findings > 0 ? " and " : "");
    if (shown->findings > 0)
        phrase_plural(out, shown->findings, "fuzzing finding");
    jp_buffer_add_string(out, ".\n\n");
    unsigned seen = 0;
    for (size_t i = 0; i < shown->cases + shown->findings; i++) {
        const shown_case *item = &shown->items[i].shown;
        if (!item->test || !(seen & 1U << item->verdict))
            markdown_example(out, item);
        seen |= 1U << item->verdict;
    }
}

static void add_rest(jp_buffer *out, const fault *faults, size_t count, size_t limit) {
    jp_buffer_format(out,
                     "## %zu more\n\nThese do not fit into one issue; the HTML report has "
                     "them all: ",
                     count);
    size_t named = 0;
    for (; named < count && out->length + ROOM_FOR_ENDING < limit; named++) {
        jp_buffer_add_string(out, named > 0 ? ", " : "");
        markdown_name(out, faults[named].items->title);
    }
    jp_buffer_add_string(out, named < count ? " and others.\n" : ".\n");
}

static void add_faults(jp_buffer *out, const fault *faults, size_t count, size_t limit) {
    for (size_t i = 0; i < count; i++) {
        size_t start = out->length;
        add_fault(out, &faults[i], i + 1);
        if (out->length + ROOM_FOR_NAMES > limit) {
            out->length = start;
            add_rest(out, &faults[i], count - i, limit);
            return;
        }
    }
}

void format_bug_report(jp_buffer *out, const survey_entry *entry) {
    size_t most = entry->total.failed + entry->finding_count + 1;
    evidence *items = calloc(most, sizeof *items);
    fault *faults = calloc(most, sizeof *faults);
    if (items && faults) {
        size_t limit = out->length + MAX_BUG_REPORT;
        size_t count = gather(entry, items, faults);
        add_introduction(out, entry, count);
        add_faults(out, faults, count, limit);
        format_stress_findings(out, entry, limit);
    } else {
        out->failed = true;
    }
    free(items);
    free(faults);
}
