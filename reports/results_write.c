// Writes the stored form. It goes straight to a buffer, with no tree, as a run may be vast.
#include "engine/src/values/number.h"

#include "engine/support/safe_text.h"
#include "engine/support/text_index.h"
#include "reports/records.h"

#include <inttypes.h>

// Each distinct document and case is stored once, and referred to by its number.
typedef struct {
    text_index documents;
    text_index cases;
    jp_text last_given;
    size_t last_document;
} tables;

void write_number(jp_buffer *out, uint64_t number) {
    char digits[JP_NUMBER_TEXT_SIZE];
    jp_value value = jp_integer(number < INT64_MAX ? (int64_t)number : INT64_MAX);
    jp_buffer_add(out, (jp_text){digits, jp_number_write(value, digits)});
}

static inline void write_key(jp_buffer *out, const char *key) {
    // Only an object's opening ends in a brace that is not quoted.
    if (out->length > 0 && out->bytes[out->length - 1] != '{')
        jp_buffer_add_byte(out, ',');
    jp_buffer_add_byte(out, '"');
    jp_buffer_add_string(out, key);
    jp_buffer_add(out, JP_TEXT("\":"));
}

void write_text_member(jp_buffer *out, const char *key, jp_text text) {
    if (text.length > 0) {
        write_key(out, key);
        safe_json_string(out, text);
    }
}

void write_string_member(jp_buffer *out, const char *key, const char *string) {
    write_text_member(out, key, text_or_empty(string));
}

static void write_number_member(jp_buffer *out, const char *key, uint64_t number) {
    write_key(out, key);
    write_number(out, number);
}

static void write_flag_member(jp_buffer *out, const char *key, bool flag) {
    if (flag) {
        write_key(out, key);
        jp_buffer_add_string(out, "true");
    }
}

void write_answer_member(jp_buffer *out, const char *key, const recorded_answer *answer) {
    write_key(out, key);
    jp_buffer_add_byte(out, '{');
    write_text_member(out, "result", answer->json);
    write_string_member(out, "error", answer->error);
    write_text_member(out, "message", answer->message);
    jp_buffer_add_byte(out, '}');
}

void write_subject(jp_buffer *out, const recorded_subject *subject) {
    write_key(out, "subject");
    jp_buffer_add_byte(out, '{');
    write_string_member(out, "name", subject->name);
    write_string_member(out, "version", subject->version);
    write_string_member(out, "edition", subject->edition);
    write_string_member(out, "language", subject->language);
    write_string_member(out, "package", subject->package);
    write_string_member(out, "homepage", subject->homepage);
    write_flag_member(out, "any_error", subject->any_error);
    write_flag_member(out, "legacy_literals", subject->legacy_literals);
    write_string_member(out, "dialect", subject->dialect);
    jp_buffer_add_byte(out, '}');
}

static size_t number_document(tables *shared, jp_text given) {
    if (shared->documents.count == 0 || given.bytes != shared->last_given.bytes ||
        given.length != shared->last_given.length) {
        jp_buffer_add(&shared->documents.texts, JP_TEXT(",\n"));
        safe_json_string(&shared->documents.texts, given);
        shared->last_document = text_index_finish(&shared->documents);
        shared->last_given = given;
    }
    return shared->last_document;
}

static size_t number_case(tables *shared, const recorded_case *test) {
    jp_buffer *out = &shared->cases.texts;
    jp_buffer_add(out, JP_TEXT(",\n{"));
    write_string_member(out, "file", test->file);
    write_number_member(out, "group", test->group);
    write_number_member(out, "index", test->index);
    write_text_member(out, "expression", test->expression);
    write_number_member(out, "document", number_document(shared, test->given));
    write_answer_member(out, "expected", &test->expected);
    write_string_member(out, "rule", test->rule);
    if (test->feature < JP_FEATURE_COUNT)
        write_string_member(out, "feature", jp_feature_name(test->feature));
    jp_buffer_add_byte(out, '}');
    return text_index_finish(&shared->cases);
}

static void write_verdict(jp_buffer *out, tables *shared, const recorded_verdict *judged) {
    size_t number = number_case(shared, judged->test);
    if (judged->verdict == VERDICT_PASS) {
        write_number(out, number);
        return;
    }
    jp_buffer_add(out, JP_TEXT("\n{"));
    write_number_member(out, "case", number);
    write_string_member(out, "verdict", verdict_name(judged->verdict));
    if (judged->verdict != VERDICT_SKIPPED)
        write_answer_member(out, "actual", &judged->actual);
    write_string_member(out, "reason", judged->reason);
    write_string_member(out, "command", judged->command);
    write_flag_member(out, "known", judged->known);
    jp_buffer_add_byte(out, '}');
}

static void write_run(jp_buffer *out, tables *shared, const recorded_run *run) {
    jp_buffer_add_byte(out, '{');
    write_subject(out, &run->subject);
    write_string_member(out, "jpcheck", run->jpcheck);
    write_string_member(out, "suite", run->suite);
    write_string_member(out, "suite_version", run->suite_version);
    write_number_member(out, "started", run->started > 0 ? (uint64_t)run->started : 0);
    if (run->not_run > 0)
        write_number_member(out, "not_run", run->not_run);
    jp_buffer_add_string(out, ",\"verdicts\":[");
    for (size_t i = 0; i < run->count; i++) {
        if (i > 0)
            jp_buffer_add_byte(out, ',');
        write_verdict(out, shared, &run->verdicts[i]);
    }
    jp_buffer_add_string(out, "]}");
}

void write_findings_member(jp_buffer *out, const char *key, const recorded_finding *findings,
                           size_t count) {
    write_key(out, key);
    jp_buffer_add_byte(out, '[');
    for (size_t i = 0; i < count; i++) {
        const recorded_finding *finding = &findings[i];
        jp_buffer_add_string(out, i > 0 ? ",\n{" : "\n{");
        write_string_member(out, "key", finding->key);
        write_string_member(out, "verdict", verdict_name(finding->verdict));
        write_text_member(out, "expression", finding->expression);
        write_text_member(out, "given", finding->given);
        write_answer_member(out, "expected", &finding->expected);
        write_answer_member(out, "actual", &finding->actual);
        write_string_member(out, "rule", finding->rule);
        write_string_member(out, "law", finding->law);
        write_string_member(out, "also", finding->also);
        write_string_member(out, "note", finding->note);
        write_string_member(out, "command", finding->command);
        write_string_member(out, "standing", finding->standing);
        write_string_member(out, "seen_as", finding->seen_as);
        write_string_member(out, "same_as", finding->same_as);
        write_text_member(out, "history", finding->history);
        write_number_member(out, "count", finding->count);
        if (finding->size > 0)
            write_number_member(out, "size", finding->size);
        write_number_member(out, "first_case", finding->first_case);
        write_number_member(out, "first_ms", finding->first_ms);
        write_flag_member(out, "known", finding->known);
        jp_buffer_add_byte(out, '}');
    }
    jp_buffer_add_byte(out, ']');
}

void write_campaign(jp_buffer *out, const recorded_campaign *campaign) {
    jp_buffer_add_byte(out, '{');
    write_subject(out, &campaign->subject);
    write_string_member(out, "jpcheck", campaign->jpcheck);
    // As a string, since most readers of JSON round a number of 64 bits.
    jp_buffer_format(out, ",\"seed\":\"%" PRIu64 "\"", campaign->seed);
    write_number_member(out, "shard", campaign->shard);
    write_number_member(out, "shards", campaign->shards);
    write_string_member(out, "focus", campaign->focus);
    write_number_member(out, "cases", campaign->cases);
    write_number_member(out, "elapsed_ms", campaign->elapsed_ms);
    jp_buffer_add_string(out, ",\"verdicts\":{");
    for (verdict_kind verdict = 0; verdict < VERDICT_COUNT; verdict++)
        if (campaign->verdicts[verdict] > 0)
            write_number_member(out, verdict_name(verdict), campaign->verdicts[verdict]);
    jp_buffer_add_byte(out, '}');
    write_findings_member(out, "findings", campaign->findings, campaign->finding_count);
    write_findings_member(out, "open_points", campaign->open_points, campaign->open_point_count);
    if (campaign->repeat_count > 0)
        write_findings_member(out, "repeats", campaign->repeats, campaign->repeat_count);
    write_string_member(out, "kind", campaign->kind);
    write_text_member(out, "details", campaign->details);
    write_flag_member(out, "unfinished", campaign->is_unfinished);
    if (campaign->waived > 0)
        write_number_member(out, "waived", campaign->waived);
    if (campaign->unreduced > 0)
        write_number_member(out, "unreduced", campaign->unreduced);
    write_text_member(out, "state", campaign->state);
    jp_buffer_add_byte(out, '}');
}

// Each of the table's texts starts with a comma, and the first must not.
static void write_table(jp_buffer *out, const char *key, text_index *table) {
    jp_buffer_format(out, ",\n\"%s\":[", key);
    if (table->texts.length > 0)
        jp_buffer_add(out, jp_text_part(jp_buffer_text(&table->texts), 1, table->texts.length));
    jp_buffer_add_byte(out, ']');
    out->failed |= table->texts.failed;
    text_index_free(table);
}

void results_write(jp_buffer *out, const results *all) {
    tables shared = {0};
    jp_buffer_format(out, "{\"format\":\"%s\",\"version\":%d,\n\"runs\":[", RESULTS_FORMAT_NAME,
                     RESULTS_FORMAT_VERSION);
    for (size_t i = 0; i < all->run_count; i++) {
        jp_buffer_add_string(out, i > 0 ? ",\n" : "\n");
        write_run(out, &shared, &all->runs[i]);
    }
    jp_buffer_add_string(out, "],\n\"campaigns\":[");
    for (size_t i = 0; i < all->campaign_count; i++) {
        jp_buffer_add_string(out, i > 0 ? ",\n" : "\n");
        write_campaign(out, &all->campaigns[i]);
    }
    jp_buffer_add_byte(out, ']');
    write_table(out, "cases", &shared.cases);
    write_table(out, "documents", &shared.documents);
    jp_buffer_add_string(out, "}\n");
}
