#include "harness/display/findings.h"

#include "engine/support/safe_text.h"
#include "fuzz/laws/laws.h"
#include "harness/io/terminal.h"
#include "reports/harm.h"
#include "reports/phrases.h"
#include "reports/render.h"

#include <inttypes.h>

#define SHOWN_CASE_CHARACTERS 2000
#define SHOWN_ANSWER_CHARACTERS 120
#define INDENT "     "

static void add_word(jp_buffer *out, const char *word) {
    safe_line(out, jp_text_of(word ? word : ""));
}

static void show_reproducer(jp_buffer *out, const recorded_finding *item) {
    if (item->expression.length == 0)
        jp_buffer_add_string(out, "(the empty expression)");
    else
        render_expression(out, item->expression, SHOWN_CASE_CHARACTERS);
    if (!jp_text_equal(item->given, JP_TEXT("{}"))) {
        jp_buffer_add_string(out, "   on ");
        safe_excerpt(out, item->given, SHOWN_CASE_CHARACTERS);
    }
}

static void add_rule(jp_buffer *out, const recorded_finding *item) {
    jp_rule rule = item->rule ? jp_rule_named(jp_text_of(item->rule)) : JP_RULE_COUNT;
    jp_buffer_add_string(out, INDENT);
    add_word(out, item->rule);
    jp_buffer_format(out, ": %s\n", rule != JP_RULE_COUNT ? jp_rules[rule].sentence : "");
}

static void add_law(jp_buffer *out, const char *name) {
    const law *broken = law_named(jp_text_of(name));
    jp_buffer_add_string(out, INDENT "law ");
    add_word(out, name);
    jp_buffer_format(out, ": %s\n", broken ? broken->relation->sentence : "");
}

static const char *sentence_for(const char *standing) {
    if (!standing)
        return NULL;
    if (strcmp(standing, FINDING_REGRESSION) == 0)
        return "A regression: its cases were answered rightly before.";
    if (strcmp(standing, FINDING_UNCOVERED) == 0)
        return "No regression: an old fault, in cases that had passed by luck.";
    return "It may be old: the baseline has no record of its cases.";
}

void show_finding(jp_buffer *out, const recorded_finding *item, size_t number) {
    if (number > 0)
        jp_buffer_format(out, "%3zu. ", number);
    jp_buffer_add_string(out, style(STYLE_BOLD));
    show_reproducer(out, item);
    jp_buffer_format(out, "%s\n" INDENT "%s%s%s: expected ", style(STYLE_PLAIN), style(STYLE_RED),
                     verdict_name(item->verdict), style(STYLE_PLAIN));
    render_answer(out, &item->expected, SHOWN_ANSWER_CHARACTERS);
    jp_buffer_add_string(out, ", got ");
    render_answer(out, &item->actual, SHOWN_ANSWER_CHARACTERS);
    if (item->count > 0)
        jp_buffer_format(out, " (%" PRIu64 " case%s)", item->count, noun_ending(item->count));
    jp_buffer_add_byte(out, '\n');
    if (item->law && item->law[0])
        add_law(out, item->law);
    else if (item->rule)
        add_rule(out, item);
    phrase_remark(out, INDENT "likewise with ", item->also);
    phrase_remark(out, INDENT "most likely the same fault:  ", item->seen_as);
    phrase_remark(out, INDENT, item->note);
    phrase_remark(out, INDENT, sentence_for(item->standing));
    jp_buffer_format(out, INDENT "%s", style(STYLE_DIM));
    add_word(out, item->command && strlen(item->command) > MAX_SHOWN_COMMAND
                      ? "(the command is too long to show; --out stores it)"
                      : item->command);
    jp_buffer_format(out, "%s\n", style(STYLE_PLAIN));
}

static void add_open_points(jp_buffer *out, const recorded_campaign *campaign) {
    if (campaign->open_point_count == 0)
        return;
    jp_buffer_add_string(out, "Open points, where it differs from the reference and conforms:\n");
    for (size_t i = 0; i < campaign->open_point_count; i++) {
        const recorded_finding *item = &campaign->open_points[i];
        jp_buffer_format(out, "  %-26s ", item->key);
        show_reproducer(out, item);
        jp_buffer_add_string(out, "   gives ");
        recorded_answer brief = {item->actual.json, item->actual.error, {0}};
        render_answer(out, &brief, SHOWN_ANSWER_CHARACTERS);
        jp_buffer_add_byte(out, '\n');
    }
    jp_buffer_add_byte(out, '\n');
}

static void add_harms(jp_buffer *out, const recorded_campaign *campaign) {
    size_t counts[HARM_KIND_COUNT] = {0};
    size_t exotic = 0;
    for (size_t i = 0; i < campaign->finding_count; i++) {
        unsigned harm = harm_of_finding(&campaign->findings[i]);
        counts[harm % HARM_KIND_COUNT] += !campaign->findings[i].known;
        exotic += !campaign->findings[i].known && harm >= HARM_KIND_COUNT;
    }
    for (harm_kind kind = 0; kind < HARM_KIND_COUNT; kind++)
        if (counts[kind] > 0)
            jp_buffer_format(out, "%4zu %s\n", counts[kind], harm_name(kind, counts[kind]));
    if (exotic > 0)
        jp_buffer_format(out, "     (%zu of them only on exotic input, and listed last)\n", exotic);
}

static void add_past(jp_buffer *out, const search_plan *plan, size_t unknown) {
    const ledger *book = plan->book;
    if (book && book->is_gate && (plan->earlier || book->before.length > 0)) {
        jp_buffer_add_string(out, plan->earlier ? "Since " : "Against the baseline");
        if (plan->earlier)
            phrase_subject(out,
                           &(recorded_subject){.name = subject_about(plan->earlier)->name,
                                               .version = subject_about(plan->earlier)->version});
        jp_buffer_format(out,
                         ": %" PRIu64 " newly failing, %" PRIu64 " mended, %" PRIu64
                         " failing as before.\n",
                         book->newly_failing, book->mended, book->still_failing);
    } else if (plan->known && !plan->study && !book && unknown > 0) {
        jp_buffer_add_string(out, "What the baseline does not list may be an old fault that no "
                                  "campaign had met. A gate for regressions\nneeds --cases N, and "
                                  "a baseline that was updated with the same options.\n");
    }
}

void show_campaign(jp_buffer *out, const recorded_campaign *campaign, const search_plan *plan) {
    size_t shown = 0;
    for (size_t i = 0; i < campaign->finding_count; i++) {
        if (!campaign->findings[i].known) {
            show_finding(out, &campaign->findings[i], ++shown);
            jp_buffer_add_byte(out, '\n');
        }
    }
    for (size_t i = 0; i < campaign->finding_count; i++) {
        if (campaign->findings[i].known && campaign->findings[i].standing) {
            jp_buffer_add_string(out, "  -  ");
            show_finding(out, &campaign->findings[i], 0);
            jp_buffer_add_byte(out, '\n');
        }
    }
    if (!plan->book || !plan->book->is_gate)
        add_open_points(out, campaign);
    add_harms(out, campaign);
    add_past(out, plan, shown);
    if (phrase_incompleteness(out, campaign, 1))
        jp_buffer_add_string(out, ".\n");

    const recorded_subject *about = &campaign->subject;
    add_word(out, about->name);
    jp_buffer_add_string(out, about->version && about->version[0] ? " " : "");
    add_word(out, about->version);
    jp_buffer_format(out, " (%s): %s%zu finding%s%s", about->edition,
                     style(shown > 0 || campaign_is_incomplete(campaign) ? STYLE_RED : STYLE_GREEN),
                     shown, noun_ending(shown), style(STYLE_PLAIN));
    jp_buffer_add_string(out, campaign_is_incomplete(campaign) ? " so far" : "");
    if (shown < campaign->finding_count)
        jp_buffer_format(out, " and %zu known", campaign->finding_count - shown);
    jp_buffer_format(out, " in %" PRIu64 " case%s", campaign->cases, noun_ending(campaign->cases));
    if (campaign->waived > 0)
        jp_buffer_format(out, " (%" PRIu64 " waived)", campaign->waived);
    if (campaign->verdicts[VERDICT_SKIPPED] > campaign->waived)
        jp_buffer_format(out, " (%" PRIu64 " skipped)",
                         campaign->verdicts[VERDICT_SKIPPED] - campaign->waived);
    if (!plan->study || !plan->study->take_charge)
        jp_buffer_format(out, ", seed %" PRIu64, campaign->seed);
    if (campaign->shards > 0)
        jp_buffer_format(out, ", shard %" PRIu32 "/%" PRIu32, campaign->shard, campaign->shards);
    jp_buffer_format(out, ", %.1f s\n", (double)campaign->elapsed_ms / 1000);
}
