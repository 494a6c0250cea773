// One implementation's faults, ready to paste into its tracker: the smallest example of each.
#include "reports/formats.h"
#include "reports/markdown.h"
#include "reports/records.h"
#include "reports/safe_text.h"

#include <stdlib.h>

// Kept free for the names of the faults that do not fit, and for the last line.
#define ROOM_FOR_NAMES 8000
#define ROOM_FOR_ENDING 2000

// One example, or all those of one rule.
typedef struct {
    const char *title; // the rule or, for want of one, the file or the finding's key
    example smallest;
    size_t cases;
    size_t findings;
    bool is_grave;
} fault;

static int compare_by_title(const void *first, const void *second) {
    const fault *a = first;
    const fault *b = second;
    return FIRST_ORDER(compare_strings(a->title, b->title), ORDER_OF(b->is_grave, a->is_grave),
                       compare_reproducers(a->smallest.expression, a->smallest.given,
                                           b->smallest.expression, b->smallest.given),
                       compare_strings(a->smallest.command, b->smallest.command));
}

// Crashes and hangs first, then silently wrong answers, then by how many cases show it.
static int compare_by_weight(const void *first, const void *second) {
    const fault *a = first;
    const fault *b = second;
    return FIRST_ORDER(ORDER_OF(b->is_grave, a->is_grave),
                       ORDER_OF(b->smallest.verdict == VERDICT_WRONG_RESULT,
                                a->smallest.verdict == VERDICT_WRONG_RESULT),
                       ORDER_OF(b->cases, a->cases), compare_strings(a->title, b->title));
}

static fault fault_of(example shown, const char *fallback) {
    return (fault){is_set(shown.rule) ? shown.rule : fallback, shown, shown.test != NULL,
                   shown.test == NULL, shown.verdict >= VERDICT_CRASH};
}

static size_t gather(const survey_entry *entry, fault *faults) {
    const recorded_run *run = &entry->current.whole;
    size_t total = 0;
    for (size_t i = 0; i < run->count; i++)
        if (verdict_is_failure(run->verdicts[i].verdict))
            faults[total++] =
                fault_of(example_of_verdict(&run->verdicts[i]), run->verdicts[i].test->file);
    for (size_t i = 0; i < entry->finding_count; i++)
        faults[total++] = fault_of(example_of_finding(&entry->findings[i]), entry->findings[i].key);
    qsort(faults, total, sizeof *faults, compare_by_title);
    size_t count = 0;
    for (size_t i = 0; i < total; i++) {
        if (count > 0 && compare_strings(faults[count - 1].title, faults[i].title) == 0) {
            faults[count - 1].cases += faults[i].cases;
            faults[count - 1].findings += faults[i].findings;
        } else {
            faults[count++] = faults[i];
        }
    }
    qsort(faults, count, sizeof *faults, compare_by_weight);
    return count;
}

static void add_introduction(jp_buffer *out, const survey_entry *entry, size_t count) {
    jp_buffer_add_string(out, "# JMESPath conformance of ");
    markdown_subject(out, &entry->subject);
    jp_buffer_format(out, "\n\njpcheck judged it against the specification (%s) and found ",
                     phrase_edition(entry->subject.edition));
    if (count == 0) {
        jp_buffer_add_string(out, "nothing to report.\n\n");
    } else {
        jp_buffer_add_string(out, "departures under ");
        phrase_plural(out, count, "heading");
        jp_buffer_add_string(out, ", each shown with its smallest example. Differences that the "
                                  "specification permits are left out.\n\n");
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
    markdown_name(out, shown->title);
    jp_buffer_add_string(out, "\n\n");
    markdown_rule(out, shown->smallest.rule);
    jp_buffer_add_string(out, "Seen in ");
    if (shown->cases > 0)
        phrase_plural(out, shown->cases, "suite case");
    jp_buffer_add_string(out, shown->cases > 0 && shown->findings > 0 ? " and " : "");
    if (shown->findings > 0)
        phrase_plural(out, shown->findings, "fuzzing finding");
    jp_buffer_format(out, ". This one is **%s**:\n\n", verdict_name(shown->smallest.verdict));
    markdown_example(out, &shown->smallest);
}

static void add_rest(jp_buffer *out, const fault *faults, size_t count, size_t limit) {
    jp_buffer_format(out,
                     "## %zu more\n\nThese do not fit into one issue; the HTML report has "
                     "them all: ",
                     count);
    size_t named = 0;
    for (; named < count && out->length + ROOM_FOR_ENDING < limit; named++) {
        jp_buffer_add_string(out, named > 0 ? ", " : "");
        markdown_name(out, faults[named].title);
    }
    jp_buffer_add_string(out, named < count ? " and others.\n" : ".\n");
}

void format_bug_report(jp_buffer *out, const survey_entry *entry) {
    fault *faults = calloc(entry->total.failed + entry->finding_count + 1, sizeof *faults);
    out->failed |= !faults;
    if (!faults)
        return;
    size_t limit = out->length + MAX_BUG_REPORT;
    size_t count = gather(entry, faults);
    add_introduction(out, entry, count);
    for (size_t i = 0; i < count; i++) {
        size_t start = out->length;
        add_fault(out, &faults[i], i + 1);
        if (out->length + ROOM_FOR_NAMES > limit) {
            out->length = start;
            add_rest(out, &faults[i], count - i, limit);
            break;
        }
    }
    free(faults);
}
