#include "harness/campaign/show.h"

#include "engine/support/safe_text.h"
#include "fuzz/laws/laws.h"
#include "harness/io/terminal.h"
#include "reports/render.h"

#include <inttypes.h>

#define SHOWN_CASE_CHARACTERS 2000
#define SHOWN_ANSWER_CHARACTERS 120
#define INDENT "     "

static const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

static void add_word(jp_buffer *out, const char *word) {
    safe_line(out, jp_text_of(word ? word : ""));
}

void show_reproducer(jp_buffer *out, const recorded_finding *item) {
    if (item->expression.length == 0)
        jp_buffer_add_string(out, "(the empty expression)");
    safe_excerpt(out, item->expression, SHOWN_CASE_CHARACTERS);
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
        jp_buffer_format(out, " (%" PRIu64 " case%s)", item->count, plural(item->count));
    jp_buffer_add_byte(out, '\n');
    if (item->law && item->law[0])
        add_law(out, item->law);
    else
        add_rule(out, item);
    if (item->also && item->also[0]) {
        jp_buffer_add_string(out, INDENT "likewise with ");
        add_word(out, item->also);
        jp_buffer_add_byte(out, '\n');
    }
    if (item->note && item->note[0]) {
        jp_buffer_add_string(out, INDENT);
        add_word(out, item->note);
        jp_buffer_add_byte(out, '\n');
    }
    jp_buffer_format(out, INDENT "%s", style(STYLE_DIM));
    add_word(out, item->command);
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

void show_campaign(jp_buffer *out, const recorded_campaign *campaign) {
    size_t shown = 0;
    for (size_t i = 0; i < campaign->finding_count; i++) {
        if (!campaign->findings[i].known) {
            show_finding(out, &campaign->findings[i], ++shown);
            jp_buffer_add_byte(out, '\n');
        }
    }
    add_open_points(out, campaign);

    const recorded_subject *about = &campaign->subject;
    add_word(out, about->name);
    jp_buffer_add_string(out, about->version && about->version[0] ? " " : "");
    add_word(out, about->version);
    jp_buffer_format(out, " (%s): %s%zu finding%s%s", about->edition,
                     style(shown > 0 ? STYLE_RED : STYLE_GREEN), shown, plural(shown),
                     style(STYLE_PLAIN));
    if (shown < campaign->finding_count)
        jp_buffer_format(out, " and %zu known", campaign->finding_count - shown);
    jp_buffer_format(out, " in %" PRIu64 " case%s", campaign->cases, plural(campaign->cases));
    if (campaign->verdicts[VERDICT_SKIPPED] > 0)
        jp_buffer_format(out, " (%" PRIu64 " skipped)", campaign->verdicts[VERDICT_SKIPPED]);
    jp_buffer_format(out, ", seed %" PRIu64, campaign->seed);
    if (campaign->shards > 0)
        jp_buffer_format(out, ", shard %" PRIu32 "/%" PRIu32, campaign->shard, campaign->shards);
    jp_buffer_format(out, ", %.1f s\n", (double)campaign->elapsed_ms / 1000);
}
