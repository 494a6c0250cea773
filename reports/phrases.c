#include "reports/phrases.h"

#include "engine/support/safe_text.h"
#include "reports/harm.h"
#include "reports/records.h"

#include <inttypes.h>
#include <time.h>

#define MAX_SHOWN_NAME 200

shown_case shown_verdict(const recorded_verdict *judged) {
    const recorded_case *test = judged->test;
    return (shown_case){test,        judged->verdict, test->expression,
                        test->given, test->expected,  judged->actual,
                        test->rule,  judged->command, harm_of_verdict(judged),
                        NULL};
}

shown_case shown_finding(const recorded_finding *finding) {
    return (shown_case){NULL,           finding->verdict,  finding->expression,
                        finding->given, finding->expected, finding->actual,
                        finding->rule,  finding->command,  harm_of_finding(finding),
                        finding};
}

void render_answer(jp_buffer *out, const recorded_answer *answer, size_t most) {
    if (answer->json.length > 0) {
        safe_excerpt(out, answer->json, most);
        return;
    }
    if (is_set(answer->error)) {
        jp_buffer_add_string(out, "error ");
        safe_excerpt(out, jp_text_of(answer->error), most);
        jp_buffer_add_string(out, answer->message.length > 0 ? ": " : "");
    } else if (answer->message.length == 0) {
        jp_buffer_add_string(out, "(no answer)");
    }
    safe_excerpt(out, answer->message, most);
}

void render_expression(jp_buffer *out, jp_text expression, size_t most) {
    if (expression.length > 0 && safe_as_it_is(expression) && expression.bytes[0] != ' ' &&
        expression.bytes[expression.length - 1] != ' ') {
        safe_excerpt(out, expression, most);
        return;
    }
    jp_buffer quoted = {0};
    safe_json_string(&quoted, expression);
    safe_excerpt(out, jp_buffer_text(&quoted), most);
    jp_buffer_add_string(out, "  (written as a JSON string)");
    out->failed |= quoted.failed;
    jp_buffer_free(&quoted);
}

void phrase_question(jp_buffer *out, const shown_case *shown) {
    jp_buffer_add_string(out, "expression  ");
    render_expression(out, shown->expression, MAX_SHOWN_VALUE);
    jp_buffer_add_string(out, "\ngiven       ");
    safe_excerpt(out, shown->given, MAX_SHOWN_VALUE);
    jp_buffer_add_string(out, "\nexpected    ");
    render_answer(out, &shown->expected, MAX_SHOWN_VALUE);
    jp_buffer_add_byte(out, '\n');
}

void phrase_remark(jp_buffer *out, const char *label, const char *remark) {
    if (is_set(remark)) {
        jp_buffer_add_string(out, label);
        safe_excerpt(out, jp_text_of(remark), MAX_SHOWN_VALUE);
        jp_buffer_add_byte(out, '\n');
    }
}

void phrase_case(jp_buffer *out, const shown_case *shown) {
    phrase_question(out, shown);
    jp_buffer_add_string(out, "actual      ");
    if (shown->verdict >= VERDICT_INVALID_OUTPUT)
        jp_buffer_format(out, "%s: ", verdict_name(shown->verdict));
    render_answer(out, &shown->actual, MAX_SHOWN_VALUE);
    jp_buffer_add_byte(out, '\n');
    if (shown->finding) {
        phrase_remark(out, "note        ", shown->finding->note);
        phrase_remark(out, "also as     ", shown->finding->seen_as);
    }
}

static void phrase_name(jp_buffer *out, const char *before, const char *name) {
    if (is_set(name)) {
        jp_buffer_add_string(out, before);
        safe_excerpt(out, jp_text_of(name), MAX_SHOWN_NAME);
    }
}

void phrase_place(jp_buffer *out, const recorded_case *test) {
    phrase_name(out, "", test->file);
    jp_buffer_format(out, ", group %" PRIu32 ", case %" PRIu32, test->group, test->index);
}

void phrase_count(jp_buffer *out, uint64_t count) {
    uint64_t unit = 1;
    while (count / unit >= 1000)
        unit *= 1000;
    write_number(out, count / unit);
    for (unit /= 1000; unit > 0; unit /= 1000)
        jp_buffer_format(out, ",%03" PRIu64, count / unit % 1000);
}

void phrase_plural(jp_buffer *out, uint64_t count, const char *noun) {
    phrase_count(out, count);
    jp_buffer_format(out, " %s%s", noun, count == 1 ? "" : "s");
}

void phrase_score(jp_buffer *out, const survey_entry *entry) {
    size_t passed = entry->total.passed;
    size_t cases = survey_case_count(entry);
    if (passed == cases)
        jp_buffer_add_string(out, cases > 0 ? "100%" : "-");
    else
        jp_buffer_format(out, "%zu.%zu%%", passed * 100 / cases, passed * 1000 / cases % 10);
}

void phrase_cell(jp_buffer *out, tally counts) {
    if (counts.passed + counts.failed == 0)
        jp_buffer_add_string(out, counts.skipped > 0 ? "skipped" : "-");
    else
        jp_buffer_format(out, "%zu/%zu%s", counts.passed, counts.passed + counts.failed,
                         counts.skipped > 0 ? "*" : "");
}

void phrase_subject(jp_buffer *out, const recorded_subject *subject) {
    phrase_name(out, "", is_set(subject->name) ? subject->name : "unnamed");
    phrase_name(out, " ", subject->version);
}

const char *phrase_edition(const char *edition) {
    if (compare_strings(edition, "community") == 0)
        return "Community edition";
    return compare_strings(edition, "classic") == 0 ? "Classic edition" : "Unknown edition";
}

const char *phrase_feature(jp_feature feature) {
    return feature < JP_FEATURE_COUNT ? jp_feature_name(feature) : "other";
}

static void phrase_judging(jp_buffer *out, const recorded_subject *subject, const char *jpcheck) {
    phrase_name(out, ", jpcheck ", jpcheck);
    jp_buffer_add_string(out, subject->any_error ? ", any error accepted" : "");
    jp_buffer_add_string(out, subject->legacy_literals ? ", legacy literals on" : "");
    phrase_name(out, ", ", subject->dialect);
    jp_buffer_add_byte(out, '\n');
}

void phrase_runs(jp_buffer *out, const snapshot *state) {
    for (size_t i = state->run_count; i-- > 0;) {
        const recorded_run *run = state->runs[i];
        if (compare_strings(run->suite, "jpcheck") == 0)
            jp_buffer_add_string(out, "built-in suite");
        else
            phrase_name(out, "suite ", is_set(run->suite) ? run->suite : "unnamed");
        phrase_name(out, " version ", run->suite_version);
        jp_buffer_add_string(out, ", ");
        phrase_plural(out, run->count, "case");
        if (run->not_run > 0) {
            jp_buffer_add_string(out, ", INCOMPLETE: stopped short of ");
            phrase_plural(out, run->not_run, "case");
        }
        time_t seconds = (time_t)(run->started / 1000);
        struct tm parts;
        char date[64];
        if (seconds > 0 && gmtime_r(&seconds, &parts) &&
            strftime(date, sizeof date, ", run on %Y-%m-%d", &parts) > 0)
            jp_buffer_add_string(out, date);
        phrase_judging(out, &run->subject, run->jpcheck);
    }
}

static bool are_shards_of_one(const recorded_campaign *a, const recorded_campaign *b) {
    return a->seed == b->seed && a->shards == b->shards &&
           compare_strings(a->focus, b->focus) == 0 &&
           compare_strings(a->jpcheck, b->jpcheck) == 0 &&
           a->subject.any_error == b->subject.any_error &&
           a->subject.legacy_literals == b->subject.legacy_literals;
}

bool phrase_incompleteness(jp_buffer *out, const recorded_campaign *campaigns, size_t count) {
    uint64_t unfinished = 0;
    uint64_t unreduced = 0;
    for (size_t i = 0; i < count; i++) {
        unfinished += campaigns[i].is_unfinished;
        unreduced += campaigns[i].unreduced;
    }
    if (unfinished + unreduced == 0)
        return false;
    jp_buffer_add_string(out, "INCOMPLETE: ");
    if (unfinished > 0) {
        if (count > 1)
            phrase_plural(out, unfinished, campaigns->shards > 1 ? "shard" : "campaign");
        else
            jp_buffer_add_string(out, campaigns->shards > 1 ? "the shard" : "the campaign");
        jp_buffer_format(out, " did not finish%s", unreduced > 0 ? ", and " : "");
    }
    if (unreduced > 0) {
        phrase_plural(out, unreduced, "failure");
        jp_buffer_format(out, " %s not reduced to findings", unreduced == 1 ? "was" : "were");
    }
    return true;
}

void phrase_sources(jp_buffer *out, const survey_entry *entry) {
    phrase_runs(out, &entry->current);
    for (size_t first = 0, end = 0; first < entry->campaign_count; first = end) {
        const recorded_campaign *campaign = &entry->campaigns[first];
        uint64_t cases = 0;
        while (end < entry->campaign_count && are_shards_of_one(campaign, &entry->campaigns[end]))
            cases += entry->campaigns[end++].cases;
        jp_buffer_format(out, "campaign with seed %" PRIu64, campaign->seed);
        phrase_name(out, ", focus ", campaign->focus);
        if (campaign->shards > 1)
            jp_buffer_format(out, ", %zu of %" PRIu32 " shards", end - first, campaign->shards);
        jp_buffer_add_string(out, ", ");
        phrase_plural(out, cases, "case");
        jp_buffer_add_string(out, ", ");
        if (!phrase_incompleteness(out, campaign, end - first)) {
            if (end - first < campaign->shards)
                jp_buffer_add_string(out, "INCOMPLETE: shards are missing");
            else if (!out->failed)
                out->length -= strlen(", ");
        }
        phrase_judging(out, &campaign->subject, campaign->jpcheck);
    }
}

bool take_line(jp_text *text, jp_text *line) {
    if (text->length == 0)
        return false;
    const char *end = memchr(text->bytes, '\n', text->length);
    *line = jp_text_part(*text, 0, end ? (size_t)(end - text->bytes) : text->length);
    *text = jp_text_part(*text, line->length + (end != NULL), text->length);
    return true;
}

void flush_phrase(jp_buffer *out, jp_buffer *scratch, void (*escape)(jp_buffer *, jp_text)) {
    escape(out, jp_buffer_text(scratch));
    out->failed |= scratch->failed;
    scratch->length = 0;
}
