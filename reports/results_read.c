// Reads the stored form, with the engine's reader: cJSON would cut texts at U+0000.
#include "engine/src/conformance/permitted.h"
#include "engine/src/values/json.h"
#include "engine/support/safe_text.h"
#include "reports/records.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

// The first failure sticks, and every later step then yields something empty.
typedef struct {
    jp_arena *arena;  // for what is kept
    jp_arena scratch; // for the parsed file
    const char *name;
    jp_buffer *problem;
    bool failed;
    struct {
        const char *key;
        size_t index;
    } place[2];
    size_t depth;
    jp_text *documents;
    size_t document_count;
    recorded_case *cases;
    size_t case_count;
} reader;

// Starts the message, unless there is one already.
static bool start_failure(reader *in) {
    if (in->failed)
        return false;
    in->failed = true;
    safe_line(in->problem, jp_text_of(in->name));
    return true;
}

static void fail(reader *in, const char *key, const char *complaint) {
    if (!start_failure(in))
        return;
    jp_buffer_add_string(in->problem, ": damaged results file: ");
    for (size_t i = 0; i < in->depth; i++)
        jp_buffer_format(in->problem, "%s%s[%zu]", i > 0 ? "." : "", in->place[i].key,
                         in->place[i].index);
    jp_buffer_format(in->problem, "%s%s %s", in->depth > 0 && *key ? "." : "", key, complaint);
}

static void fail_whole(reader *in, const char *complaint) {
    if (start_failure(in))
        jp_buffer_format(in->problem, ": %s", complaint);
}

// Null where the member is absent.
static jp_value member(reader *in, jp_value object, const char *key, jp_type type) {
    const jp_value *value = jp_object_get(object, jp_text_of(key));
    if (value && value->type != type) {
        char complaint[32];
        snprintf(complaint, sizeof complaint, "is no %s", jp_type_name(type));
        fail(in, key, complaint);
    }
    return value && value->type == type ? *value : jp_null();
}

static jp_value required(reader *in, jp_value object, const char *key, jp_type type) {
    jp_value value = member(in, object, key, type);
    if (value.type != type)
        fail(in, key, "is missing");
    return value;
}

static jp_text borrowed(jp_value string) {
    return string.length > 0 ? jp_string_text(string) : JP_TEXT("");
}

static jp_text keep(reader *in, jp_value string) {
    jp_text copy = string.length > 0 ? jp_arena_copy(in->arena, borrowed(string)) : JP_TEXT("");
    if (copy.bytes)
        return copy;
    fail_whole(in, "out of memory");
    return JP_TEXT("");
}

static jp_text read_text(reader *in, jp_value object, const char *key) {
    return keep(in, member(in, object, key, JP_STRING));
}

static const char *read_string(reader *in, jp_value object, const char *key) {
    jp_text text = read_text(in, object, key);
    return text.length > 0 ? text.bytes : NULL;
}

static uint64_t whole_number(reader *in, jp_value number, const char *key, uint64_t most) {
    if (number.type == JP_NULL)
        return 0;
    if (jp_is_integer(number) && number.as.integer >= 0 && (uint64_t)number.as.integer <= most)
        return (uint64_t)number.as.integer;
    fail(in, key, "is out of range");
    return 0;
}

static uint64_t read_count(reader *in, jp_value object, const char *key) {
    return whole_number(in, member(in, object, key, JP_NUMBER), key, INT64_MAX);
}

static uint32_t read_small(reader *in, jp_value object, const char *key) {
    return (uint32_t)whole_number(in, member(in, object, key, JP_NUMBER), key, UINT32_MAX);
}

// Whether `number` is a place in a table of `count` entries.
static bool read_place(reader *in, jp_value number, const char *key, size_t count, size_t *place) {
    *place = (size_t)whole_number(in, number, key, UINT32_MAX);
    if (*place >= count)
        fail(in, key, "refers to something that the file does not hold");
    return !in->failed;
}

static bool read_flag(reader *in, jp_value object, const char *key) {
    return jp_is_truthy(member(in, object, key, JP_BOOLEAN));
}

static verdict_kind read_verdict_name(reader *in, jp_value object) {
    verdict_kind verdict = verdict_named(borrowed(required(in, object, "verdict", JP_STRING)));
    if (verdict == VERDICT_COUNT)
        fail(in, "verdict", "is unknown");
    return verdict;
}

typedef void element_reader(reader *in, jp_value value, void *element);

static void *read_list(reader *in, jp_value object, const char *key, size_t size,
                       element_reader *read_element, size_t *count) {
    jp_value list = required(in, object, key, JP_ARRAY);
    char *elements = new_array(in->arena, list.length, size);
    if (!elements)
        fail_whole(in, "out of memory");
    *count = !elements || in->failed ? 0 : list.length;
    in->place[in->depth++].key = key;
    for (size_t i = 0; i < *count && !in->failed; i++) {
        in->place[in->depth - 1].index = i;
        read_element(in, list.as.items[i], elements + i * size);
    }
    in->depth--;
    return elements;
}

static recorded_answer read_answer(reader *in, jp_value object, const char *key) {
    jp_value value = member(in, object, key, JP_OBJECT);
    recorded_answer answer = {.json = read_text(in, value, "result")};
    answer.error = read_string(in, value, "error");
    answer.message = read_text(in, value, "message");
    return answer;
}

static void read_subject(reader *in, jp_value object, recorded_subject *subject) {
    jp_value value = required(in, object, "subject", JP_OBJECT);
    subject->name = read_string(in, value, "name");
    subject->version = read_string(in, value, "version");
    subject->edition = read_string(in, value, "edition");
    subject->language = read_string(in, value, "language");
    subject->package = read_string(in, value, "package");
    subject->homepage = read_string(in, value, "homepage");
    subject->any_error = read_flag(in, value, "any_error");
    subject->legacy_literals = read_flag(in, value, "legacy_literals");
    subject->dialect = read_string(in, value, "dialect");
}

static void read_document(reader *in, jp_value value, void *element) {
    if (value.type == JP_STRING)
        *(jp_text *)element = keep(in, value);
    else
        fail(in, "", "is no string");
}

static void read_case(reader *in, jp_value value, void *element) {
    recorded_case *test = element;
    size_t place = 0;
    if (read_place(in, required(in, value, "document", JP_NUMBER), "document", in->document_count,
                   &place))
        test->given = in->documents[place];
    test->file = read_string(in, value, "file");
    test->group = read_small(in, value, "group");
    test->index = read_small(in, value, "index");
    test->expression = read_text(in, value, "expression");
    test->expected = read_answer(in, value, "expected");
    test->rule = read_string(in, value, "rule");
    test->feature = jp_feature_named(borrowed(member(in, value, "feature", JP_STRING)));
}

static void read_verdict(reader *in, jp_value value, void *element) {
    recorded_verdict *judged = element;
    bool is_pass = value.type == JP_NUMBER;
    size_t place = 0;
    if (read_place(in, is_pass ? value : required(in, value, "case", JP_NUMBER),
                   is_pass ? "" : "case", in->case_count, &place))
        judged->test = &in->cases[place];
    if (is_pass)
        return;
    judged->verdict = read_verdict_name(in, value);
    judged->actual = read_answer(in, value, "actual");
    judged->reason = read_string(in, value, "reason");
    judged->command = read_string(in, value, "command");
    judged->known = read_flag(in, value, "known");
}

static void read_run(reader *in, jp_value value, void *element) {
    recorded_run *run = element;
    read_subject(in, value, &run->subject);
    run->jpcheck = read_string(in, value, "jpcheck");
    run->suite = read_string(in, value, "suite");
    run->suite_version = read_string(in, value, "suite_version");
    run->started = (int64_t)read_count(in, value, "started");
    run->not_run = read_count(in, value, "not_run");
    run->verdicts =
        read_list(in, value, "verdicts", sizeof *run->verdicts, read_verdict, &run->count);
}

// A finding's values go into findings.json as they are.
static void check_json(reader *in, jp_text text, const char *key) {
    jp_value value;
    jmespath_error error;
    if (text.length > 0 && !jp_json_read_any_size(&in->scratch, text, &value, &error))
        fail(in, key, "does not hold JSON");
}

static void read_finding(reader *in, jp_value value, void *element) {
    recorded_finding *finding = element;
    finding->key = read_string(in, value, "key");
    finding->verdict = read_verdict_name(in, value);
    finding->expression = read_text(in, value, "expression");
    finding->given = read_text(in, value, "given");
    finding->expected = read_answer(in, value, "expected");
    finding->actual = read_answer(in, value, "actual");
    finding->rule = read_string(in, value, "rule");
    finding->law = read_string(in, value, "law");
    finding->also = read_string(in, value, "also");
    finding->note = read_string(in, value, "note");
    finding->command = read_string(in, value, "command");
    finding->standing = read_string(in, value, "standing");
    finding->seen_as = read_string(in, value, "seen_as");
    finding->same_as = read_string(in, value, "same_as");
    finding->history = read_text(in, value, "history");
    finding->count = read_count(in, value, "count");
    finding->size = read_count(in, value, "size");
    finding->first_case = read_count(in, value, "first_case");
    finding->first_ms = read_count(in, value, "first_ms");
    finding->known = read_flag(in, value, "known");
    check_json(in, finding->history, "history");
    if (finding->history.length > 0 && finding->history.bytes[0] != '[')
        fail(in, "history", "does not hold an array");
    if (!finding_is_sketch(finding))
        check_json(in, finding->given, "given");
    check_json(in, finding->expected.json, "expected.result");
}

static uint64_t read_seed(reader *in, jp_value object) {
    const char *digits = keep(in, required(in, object, "seed", JP_STRING)).bytes;
    char *end = NULL;
    errno = 0;
    uint64_t seed = strtoull(digits, &end, 10);
    if (digits[0] < '0' || digits[0] > '9' || *end != '\0' || errno != 0)
        fail(in, "seed", "is no whole number of 64 bits");
    return seed;
}

static void read_campaign(reader *in, jp_value value, void *element) {
    recorded_campaign *campaign = element;
    read_subject(in, value, &campaign->subject);
    campaign->jpcheck = read_string(in, value, "jpcheck");
    campaign->seed = read_seed(in, value);
    campaign->shard = read_small(in, value, "shard");
    campaign->shards = read_small(in, value, "shards");
    campaign->focus = read_string(in, value, "focus");
    campaign->cases = read_count(in, value, "cases");
    campaign->elapsed_ms = read_count(in, value, "elapsed_ms");
    jp_value verdicts = member(in, value, "verdicts", JP_OBJECT);
    for (verdict_kind verdict = 0; verdict < VERDICT_COUNT; verdict++)
        campaign->verdicts[verdict] = read_count(in, verdicts, verdict_name(verdict));
    campaign->findings = read_list(in, value, "findings", sizeof *campaign->findings, read_finding,
                                   &campaign->finding_count);
    campaign->open_points = read_list(in, value, "open_points", sizeof *campaign->open_points,
                                      read_finding, &campaign->open_point_count);
    if (jp_object_get(value, JP_TEXT("repeats")))
        campaign->repeats = read_list(in, value, "repeats", sizeof *campaign->repeats, read_finding,
                                      &campaign->repeat_count);
    campaign->kind = read_string(in, value, "kind");
    campaign->details = read_text(in, value, "details");
    check_json(in, campaign->details, "details");
    campaign->is_unfinished = read_flag(in, value, "unfinished");
    campaign->waived = read_count(in, value, "waived");
    campaign->unreduced = read_count(in, value, "unreduced");
    campaign->state = read_text(in, value, "state");
}

// Whether the text ends inside a string, an array or an object.
static bool is_cut_short(jp_text text) {
    ptrdiff_t depth = 0;
    bool in_string = false;
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if (byte == '"')
            in_string = !in_string;
        else if (in_string && byte == '\\')
            i++;
        else if (in_string && byte == '\n')
            return false; // a quote is missing, which is other damage
        else if (!in_string)
            depth += (byte == '[' || byte == '{') - (byte == ']' || byte == '}');
    }
    return in_string || depth > 0;
}

static jp_value parse(reader *in, jp_text text) {
    jp_value root = jp_null();
    jmespath_error error;
    if (text.length == 0) {
        fail_whole(in, "the results file is empty: it was truncated, or never written");
    } else if (!jp_json_read(&in->scratch, text, NULL, &root, &error) && start_failure(in)) {
        // An error within the last line of an unfinished text comes from the cut.
        size_t position = error.position < text.length ? error.position : text.length;
        bool truncated =
            is_cut_short(text) && !memchr(text.bytes + position, '\n', text.length - position);
        jp_place place = jp_text_place(text, position);
        jp_buffer_format(in->problem, ":%zu:%zu: ", place.line, place.column);
        if (truncated) {
            jp_buffer_format(in->problem, "the results file is truncated: it stops after %zu bytes",
                             text.length);
        } else {
            jp_buffer_add_string(in->problem, "damaged results file: ");
            safe_line(in->problem, jp_text_of(error.message));
        }
    }
    return in->failed ? jp_null() : root;
}

static void check_format(reader *in, jp_value root) {
    const jp_value *format = jp_object_get(root, JP_TEXT("format"));
    if (!format || format->type != JP_STRING ||
        !jp_text_equal(borrowed(*format), JP_TEXT(RESULTS_FORMAT_NAME)))
        fail_whole(in, "not a jpcheck results file");
    uint64_t version = read_count(in, root, "version");
    if (version == 0)
        fail(in, "version", "is missing");
    if (version > RESULTS_FORMAT_VERSION && start_failure(in))
        jp_buffer_format(in->problem,
                         ": the results file has a newer format (version %" PRIu64
                         ") than jpcheck %s reads (version %d); upgrade jpcheck",
                         version, JPCHECK_VERSION, RESULTS_FORMAT_VERSION);
}

static void *joined(reader *in, const void *first, size_t first_count, const void *second,
                    size_t second_count, size_t size) {
    char *both = new_array(in->arena, first_count + second_count, size);
    if (!both)
        fail_whole(in, "out of memory");
    if (both && first_count > 0)
        memcpy(both, first, first_count * size);
    if (both && second_count > 0)
        memcpy(both + first_count * size, second, second_count * size);
    return both;
}

bool results_read(results *all, jp_text text, const char *name, jp_buffer *problem) {
    reader in = {.arena = &all->arena, .name = name, .problem = problem};
    jp_value root = parse(&in, text);
    check_format(&in, root);
    in.documents =
        read_list(&in, root, "documents", sizeof *in.documents, read_document, &in.document_count);
    in.cases = read_list(&in, root, "cases", sizeof *in.cases, read_case, &in.case_count);
    size_t run_count = 0;
    size_t campaign_count = 0;
    recorded_run *runs = read_list(&in, root, "runs", sizeof *runs, read_run, &run_count);
    recorded_campaign *campaigns =
        read_list(&in, root, "campaigns", sizeof *campaigns, read_campaign, &campaign_count);
    jp_arena_free(&in.scratch);

    runs = joined(&in, all->runs, all->run_count, runs, run_count, sizeof *runs);
    campaigns = joined(&in, all->campaigns, all->campaign_count, campaigns, campaign_count,
                       sizeof *campaigns);
    if (in.failed)
        return false;
    all->runs = runs;
    all->run_count += run_count;
    all->campaigns = campaigns;
    all->campaign_count += campaign_count;
    return true;
}
