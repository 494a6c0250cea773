// Campaigns' findings as a suite in the official format.
#include "engine/src/conformance/permitted.h"
#include "engine/src/values/json.h"
#include "engine/support/safe_text.h"
#include "engine/support/text_index.h"
#include "reports/phrases.h"
#include "reports/records.h"

static jp_text given_of(const recorded_finding *finding) {
    return finding->given.length > 0 ? finding->given : JP_TEXT("null");
}

static jp_question question_of(const recorded_finding *finding, bool is_classic) {
    return (jp_question){.expression = finding->expression,
                         .given = given_of(finding),
                         .edition = is_classic ? JP_CLASSIC : JP_COMMUNITY};
}

// Whether the edition that the finding did not come from demands the same answer.
static bool holds_in_both(const recorded_finding *finding, bool is_classic) {
    const jp_rule_entry *rule = rule_entry(finding->rule);
    if (rule && rule->editions != JP_IN_BOTH)
        return false;
    jp_question question = question_of(finding, !is_classic);
    jp_claim claim = {.json = finding->expected.json};
    if (is_set(finding->expected.error))
        claim.errors = JP_ERROR_BIT(jp_error_kind_named(jp_text_of(finding->expected.error)));
    jp_rule point = JP_RULE_COUNT;
    return jp_permits(&question, claim, NULL) == JP_SAME &&
           !jp_rests_on_open_point(&question, &point);
}

static void write_group(jp_buffer *out, const recorded_finding *finding,
                        const recorded_subject *subject) {
    jp_json_walk walk = finding->history.length > 0 ? jp_json_walk_into(finding->history)
                                                    : jp_json_walk_into(JP_TEXT("[]"));
    for (jp_text group; jp_json_walk_next(&walk, NULL, &group);) {
        jp_buffer_add_string(out, ",\n  ");
        jp_json_minify(out, group);
    }
    jp_buffer_add_string(out, ",\n  {\n    \"given\": ");
    jp_json_minify(out, given_of(finding));
    jp_buffer_add_string(out, ",\n    \"cases\": [\n      {\n        \"expression\": ");
    safe_json_string(out, finding->expression);
    if (is_set(finding->expected.error)) {
        jp_buffer_add_string(out, ",\n        \"error\": ");
        safe_json_string(out, jp_text_of(finding->expected.error));
    } else {
        jp_buffer_add_string(out, ",\n        \"result\": ");
        jp_json_minify(out, finding->expected.json);
    }
    if (rule_entry(finding->rule))
        jp_buffer_format(out, ",\n        \"rule\": \"%s\"", finding->rule);
    bool is_classic = compare_strings(subject->edition, "classic") == 0;
    jp_question question = question_of(finding, is_classic);
    jp_rule point = JP_RULE_COUNT;
    // A crash is a finding even there, but a runner that wants one exact answer would be unfair.
    if (jp_rests_on_open_point(&question, &point) && point != JP_RULE_COUNT)
        jp_buffer_format(out, ",\n        \"comment\": \"Other answers conform too (%s).\"",
                         jp_rules[point].id);
    if (is_set(subject->edition) && !holds_in_both(finding, is_classic)) {
        jp_buffer_add_string(out, ",\n        \"spec\": ");
        safe_json_string(out, jp_text_of(subject->edition));
    }
    jp_buffer_add_string(out, "\n      }\n    ]\n  }");
}

static bool is_same_subject(const recorded_subject *a, const recorded_subject *b) {
    return compare_strings(a->name, b->name) == 0 && compare_strings(a->edition, b->edition) == 0;
}

// The format has no place for a remark but a group's comment.
static void write_remark(text_index *groups, jp_text remark) {
    jp_buffer_add_string(&groups->texts, ",\n  {\"comment\": ");
    safe_json_string(&groups->texts, remark);
    jp_buffer_add_string(&groups->texts, ", \"given\": null, \"cases\": []}");
    text_index_finish(groups);
}

static void write_incompleteness(text_index *groups, const recorded_campaign *campaigns,
                                 size_t count) {
    jp_buffer remark = {0};
    if (phrase_incompleteness(&remark, campaigns, count))
        write_remark(groups, jp_buffer_text(&remark));
    jp_buffer_free(&remark);
}

void results_write_findings(jp_buffer *out, const results *all) {
    jp_arena arena = {0};
    text_index groups = {0}; // Two subjects may share a reproducer, and a suite wants it once.
    for (size_t first = 0, end = 0; first < all->campaign_count; first = end) {
        const recorded_subject *subject = &all->campaigns[first].subject;
        while (end < all->campaign_count && is_same_subject(subject, &all->campaigns[end].subject))
            end++;
        size_t count = 0;
        const recorded_finding *findings =
            unite_findings(&arena, &all->campaigns[first], end - first, false, &count);
        out->failed |= !findings;
        for (size_t i = 0; findings && i < count; i++) {
            if (finding_is_sketch(&findings[i])) {
                write_remark(&groups, text_or_empty(findings[i].command));
                continue;
            }
            if (findings[i].expected.json.length == 0 && !is_set(findings[i].expected.error))
                continue; // A broken law may have no one right answer to put in a suite.
            write_group(&groups.texts, &findings[i], subject);
            text_index_finish(&groups);
        }
        write_incompleteness(&groups, &all->campaigns[first], end - first);
    }
    jp_buffer_add_byte(out, '[');
    if (groups.texts.length > 0) {
        jp_buffer_add(out, jp_text_part(jp_buffer_text(&groups.texts), 1, groups.texts.length));
        jp_buffer_add_byte(out, '\n');
    }
    jp_buffer_add_string(out, "]\n");
    out->failed |= groups.texts.failed;
    text_index_free(&groups);
    jp_arena_free(&arena);
}
