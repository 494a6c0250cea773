// Reading a baseline. People edit these files, so each fault gets its line, and whatever they
// added is kept as they spelled it.
#include "harness/gate/baseline.h"
#include "harness/io/input.h"
#include "reports/results.h"

#include <errno.h>
#include <unistd.h>

typedef struct {
    baseline *known;
    const input *file;
    jp_buffer *problem;
    jp_arena scratch;
    jp_buffer extras;
} reader;

// `spelled` keeps its quotes.
typedef struct {
    jp_text spelled;
    jp_text name;
    jp_text value;
} member;

#define FAULT(self, text, ...) input_fault((self)->file, (text).bytes, (self)->problem, __VA_ARGS__)

static bool no_memory(reader *self) {
    jp_buffer_format(self->problem, "%s: out of memory", self->file->name);
    return false;
}

static bool next_member(jp_json_walk *walk, member *next) {
    if (!jp_json_walk_next(walk, &next->spelled, &next->value))
        return false;
    next->name = jp_text_part(next->spelled, 1, next->spelled.length - 1);
    return true;
}

static bool is(member candidate, const char *name) {
    return jp_text_equal(candidate.name, jp_text_of(name));
}

static bool read_text(reader *self, member field, jp_text *text) {
    if (field.value.bytes[0] != '"')
        return FAULT(self, field.value, "\"%.*s\" must be a string", (int)field.name.length,
                     field.name.bytes);
    if (text->bytes)
        return FAULT(self, field.spelled, "\"%.*s\" is given twice", (int)field.name.length,
                     field.name.bytes);
    jp_value value;
    jmespath_error error;
    if (jp_json_read(&self->scratch, field.value, NULL, &value, &error))
        *text = jp_arena_copy(&self->scratch, jp_string_text(value));
    return text->bytes || no_memory(self);
}

static bool read_string(reader *self, member field, const char **string) {
    jp_text text = {*string, 0};
    bool is_read = read_text(self, field, &text);
    *string = text.bytes;
    return is_read;
}

static bool read_truth(reader *self, member field, bool *truth) {
    *truth = jp_text_equal(field.value, JP_TEXT("true"));
    return *truth || jp_text_equal(field.value, JP_TEXT("false")) ||
           FAULT(self, field.value, "\"%.*s\" must be true or false", (int)field.name.length,
                 field.name.bytes);
}

static bool add_extra(reader *self, member field, const char *joint) {
    if (self->extras.length > 0)
        jp_buffer_add_string(&self->extras, joint);
    jp_buffer_add(&self->extras, field.spelled);
    jp_buffer_add_string(&self->extras, ": ");
    jp_json_minify(&self->extras, field.value);
    return !self->extras.failed || no_memory(self);
}

static bool read_entry_member(reader *self, member field, baseline_entry *entry) {
    const struct {
        const char *name;
        const char **string;
    } strings[] = {{"subject", &entry->subject}, {"key", &entry->key},
                   {"verdict", &entry->verdict}, {"answer", &entry->answer},
                   {"file", &entry->category},   {"rule", &entry->rule}};
    for (size_t i = 0; i < sizeof strings / sizeof *strings; i++) {
        if (is(field, strings[i].name))
            return read_string(self, field, strings[i].string);
    }
    if (is(field, "expression"))
        return read_text(self, field, &entry->expression);
    if (is(field, "note"))
        return read_text(self, field, &entry->note);
    if (is(field, "varies"))
        return read_truth(self, field, &entry->varies);
    if (!is(field, "key-scheme"))
        return add_extra(self, field, ", ");
    entry->key_scheme = field.value.length == 1 && jp_is_digit(field.value.bytes[0])
                            ? (unsigned)(field.value.bytes[0] - '0')
                            : 0;
    return entry->key_scheme > 0 || FAULT(self, field.value, "\"key-scheme\" must be from 1 to 9");
}

static bool read_entry(reader *self, jp_text text) {
    if (text.bytes[0] != '{')
        return FAULT(self, text, "an entry must be an object");
    jp_arena_reset(&self->scratch);
    self->extras.length = 0;
    baseline_entry entry = {0};
    jp_json_walk walk = jp_json_walk_into(text);
    for (member field; next_member(&walk, &field);) {
        if (!read_entry_member(self, field, &entry))
            return false;
    }
    if (!entry.key || !entry.verdict)
        return FAULT(self, text, "this entry has no \"%s\"", entry.key ? "verdict" : "key");
    verdict_kind verdict = verdict_named(jp_text_of(entry.verdict));
    if (verdict == VERDICT_COUNT || !verdict_is_failure(verdict))
        return FAULT(self, text, "the verdict \"%s\" is no kind of failure", entry.verdict);
    if (baseline_find(self->known, entry.subject, entry.key))
        return FAULT(self, text, "an earlier entry has the same key; delete one of them");
    entry.extras = jp_buffer_text(&self->extras);
    return baseline_add(self->known, &entry) || no_memory(self);
}

// The version goes first, since a newer file may differ in anything else.
static bool check_version(reader *self) {
    jp_value whole;
    if (!input_parse(self->file, &self->scratch, &whole, self->problem))
        return false;
    const jp_value *version = jp_object_get(whole, JP_TEXT("jpcheck-baseline"));
    if (!version || version->type != JP_NUMBER || jp_number_real(*version) < 1)
        return FAULT(self, self->file->text,
                     "this is no baseline: it needs \"jpcheck-baseline\" with a version number");
    return jp_number_real(*version) <= BASELINE_VERSION ||
           FAULT(self, self->file->text,
                 "this baseline has format version %g, from a newer jpcheck; this one reads "
                 "version %d, so please upgrade it",
                 jp_number_real(*version), BASELINE_VERSION);
}

static bool read_records(reader *self, member field) {
    if (self->known->records || field.value.bytes[0] != '[')
        return FAULT(self, field.value, "\"fuzz-cases\" must be one array");
    case_record **last = &self->known->records;
    jp_json_walk walk = jp_json_walk_into(field.value);
    for (jp_text item; jp_json_walk_next(&walk, NULL, &item); last = &(*last)->next) {
        case_record *record = jp_arena_allocate(&self->known->arena, sizeof *record);
        const char *flaw =
            record ? case_record_read(record, item, &self->known->arena) : "out of memory";
        if (flaw)
            return FAULT(self, item, "%s", flaw);
        *last = record;
    }
    return true;
}

static bool read_top(reader *self, jp_text *entries) {
    bool has_text = true;
    jp_json_walk walk = jp_json_walk_into(self->file->text);
    for (member field; next_member(&walk, &field);) {
        if (is(field, "entries")) {
            if (entries->bytes || field.value.bytes[0] != '[')
                return FAULT(self, field.value, "\"entries\" must be one array");
            *entries = field.value;
        } else if (is(field, "fuzz-cases")) {
            if (!read_records(self, field))
                return false;
        } else if (is(field, "text")) {
            if (!read_truth(self, field, &has_text))
                return false;
        } else if (!is(field, "jpcheck-baseline") && !add_extra(self, field, ",\n  ")) {
            return false;
        }
    }
    if (!entries->bytes)
        return FAULT(self, self->file->text, "this baseline has no \"entries\"");
    self->known->omits_text = !has_text;
    self->known->extras = jp_arena_copy(&self->known->arena, jp_buffer_text(&self->extras));
    return self->known->extras.bytes || no_memory(self);
}

static bool read_baseline(reader *self) {
    jp_text entries = {0};
    if (!check_version(self) || !read_top(self, &entries))
        return false;
    jp_json_walk walk = jp_json_walk_into(entries);
    for (jp_text item; jp_json_walk_next(&walk, NULL, &item);) {
        if (!read_entry(self, item))
            return false;
    }
    return true;
}

// Frees the file.
static bool load(baseline *known, input *file, jp_buffer *problem) {
    reader self = {.known = known, .file = file, .problem = problem};
    bool is_read = read_baseline(&self);
    jp_arena_free(&self.scratch);
    jp_buffer_free(&self.extras);
    input_free(file);
    return is_read;
}

bool baseline_load_memory(baseline *known, const char *name, jp_text bytes, jp_buffer *problem) {
    input file;
    return input_from_memory(name, bytes, &file, problem) && load(known, &file, problem);
}

bool baseline_load(baseline *known, const char *path, bool may_be_missing, jp_buffer *problem) {
    if (access(path, F_OK) != 0 && errno == ENOENT) {
        if (!may_be_missing)
            jp_buffer_format(problem,
                             "%s: there is no such baseline; --update-baseline records one", path);
        return may_be_missing;
    }
    input file;
    if (!input_read(path, &file, problem))
        return false;
    if (may_be_missing && file.text.length == 0) { // as touch and mktemp leave it
        input_free(&file);
        return true;
    }
    return load(known, &file, problem);
}
