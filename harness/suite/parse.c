// The file is walked as text, because documents must reach subjects as they were spelled.
#include "harness/suite/parse.h"

#include <stdlib.h>

typedef enum {
    KEY_EXPRESSION,
    KEY_RESULT,
    KEY_ERROR,
    KEY_BENCH,
    KEY_COMMENT,
    KEY_RULE,
    KEY_SPEC,
    KEY_GIVEN,
    KEY_CASES,
    KEY_COUNT
} known_key;

static const char *const key_names[KEY_COUNT] = {
    "expression", "result", "error", "bench", "comment", "rule", "spec", "given", "cases"};

// A run of known_key, with both ends.
typedef struct {
    known_key first, last;
} key_range;

static const key_range case_keys = {KEY_EXPRESSION, KEY_SPEC};
static const key_range group_keys = {KEY_COMMENT, KEY_CASES};

// An object's members as they stand in the file. One that is absent is empty.
typedef struct {
    jp_text values[KEY_COUNT];
    jp_text stray_key;
} members;

typedef struct {
    suite *loaded;
    const input *file;
    jp_buffer *problem;
    jp_arena scratch;
    jp_buffer minified;
    const char *counted; // lines are counted as the walk goes, so that loading stays linear
    size_t line;
} reader;

#define FAULT(self, text, ...) input_fault((self)->file, (text).bytes, (self)->problem, __VA_ARGS__)

static bool no_memory(reader *self) {
    jp_buffer_format(self->problem, "%s: out of memory", self->file->name);
    return false;
}

static bool keep(reader *self, jp_text text, jp_text *kept) {
    *kept = jp_arena_copy(&self->loaded->arena, text);
    return kept->bytes || no_memory(self);
}

static bool keep_json(reader *self, jp_text json, jp_text *kept) {
    self->minified.length = 0;
    jp_json_minify(&self->minified, json);
    return self->minified.failed ? no_memory(self)
                                 : keep(self, jp_buffer_text(&self->minified), kept);
}

static size_t line_of(reader *self, const char *where) {
    while (self->counted < where) {
        const char *end = memchr(self->counted, '\n', (size_t)(where - self->counted));
        self->line += end != NULL;
        self->counted = end ? end + 1 : where;
    }
    return self->line;
}

// The result lasts until the next case.
static bool decode(reader *self, jp_text string, jp_trace *trace, jp_text *decoded) {
    *decoded = jp_text_part(string, 1, string.length - 1);
    if (!memchr(string.bytes, '\\', string.length))
        return true;
    jp_value value;
    jmespath_error error;
    if (!jp_json_read(&self->scratch, string, trace, &value, &error))
        return no_memory(self);
    *decoded = jp_string_text(value);
    return true;
}

static bool read_string(reader *self, const members *object, known_key key, jp_text *decoded) {
    jp_text value = object->values[key];
    if (value.bytes[0] != '"')
        return FAULT(self, value, "\"%s\" must be a string", key_names[key]);
    jp_trace trace = {0};
    if (!decode(self, value, &trace, decoded))
        return false;
    if (key == KEY_EXPRESSION && jp_rule_set_has(&trace.rules, JP_RULE_OPEN_LONE_SURROGATE))
        return FAULT(self, value,
                     "the expression holds half a surrogate pair, which no subject can be sent; "
                     "to test the escape itself, double its backslash");
    return true;
}

static bool keep_string(reader *self, const members *object, known_key key, jp_text *kept) {
    jp_text decoded = {0};
    return read_string(self, object, key, &decoded) && keep(self, decoded, kept);
}

static bool has(const members *object, known_key key) {
    return object->values[key].length > 0;
}

static bool read_members(reader *self, jp_text text, key_range keys, members *object) {
    *object = (members){0};
    jp_json_walk walk = jp_json_walk_into(text);
    for (jp_text spelled, value; jp_json_walk_next(&walk, &spelled, &value);) {
        jp_text name;
        if (!decode(self, spelled, NULL, &name))
            return false;
        known_key key = keys.first;
        while (key <= keys.last && !jp_text_equal(name, jp_text_of(key_names[key])))
            key++;
        if (key > keys.last) {
            if (object->stray_key.length == 0)
                object->stray_key = spelled;
        } else if (has(object, key)) {
            return FAULT(self, spelled, "\"%s\" is given twice", key_names[key]);
        } else {
            object->values[key] = value;
        }
    }
    return true;
}

static bool read_edition(reader *self, const members *object, suite_case *test) {
    jp_text name = {0};
    if (!read_string(self, object, KEY_SPEC, &name))
        return false;
    if (jp_text_equal(name, JP_TEXT("community")))
        test->editions = JP_IN_COMMUNITY;
    else if (jp_text_equal(name, JP_TEXT("classic")))
        test->editions = JP_IN_CLASSIC;
    else
        return FAULT(self, object->values[KEY_SPEC], "\"spec\" must be community or classic");
    return true;
}

// What a group and a case can both say.
static bool read_labels(reader *self, const members *object, suite_case *test, jp_text *comment) {
    if (has(object, KEY_COMMENT) && object->values[KEY_COMMENT].bytes[0] == '"' &&
        !keep_string(self, object, KEY_COMMENT, comment))
        return false;
    if (has(object, KEY_RULE)) {
        if (!keep_string(self, object, KEY_RULE, &test->rule_id))
            return false;
        test->rule = jp_rule_named(test->rule_id);
    }
    if (object->stray_key.length > 0 && !keep(self, object->stray_key, &test->stray_key))
        return false;
    return !has(object, KEY_SPEC) || read_edition(self, object, test);
}

static bool read_error(reader *self, const members *object, suite_case *test) {
    jp_text name = {0};
    if (!read_string(self, object, KEY_ERROR, &name))
        return false;
    test->error = jp_error_kind_named(name);
    return (JP_ERROR_BIT(test->error) & JP_ANY_ERROR) != 0 ||
           FAULT(self, object->values[KEY_ERROR],
                 "\"error\" must be one of syntax, invalid-arity, invalid-type, invalid-value, "
                 "unknown-function, undefined-variable and not-a-number");
}

static bool read_bench(reader *self, const members *object, suite_case *test) {
    jp_text name = {0};
    if (!read_string(self, object, KEY_BENCH, &name))
        return false;
    test->bench = jp_text_equal(name, JP_TEXT("parse"))       ? SUITE_BENCH_PARSE
                  : jp_text_equal(name, JP_TEXT("interpret")) ? SUITE_BENCH_INTERPRET
                  : jp_text_equal(name, JP_TEXT("full"))      ? SUITE_BENCH_FULL
                                                              : SUITE_NO_BENCH;
    return test->bench != SUITE_NO_BENCH ||
           FAULT(self, object->values[KEY_BENCH], "\"bench\" must be parse, interpret or full");
}

static bool add_case(reader *self, const suite_case *test) {
    suite *loaded = self->loaded;
    if (loaded->count == loaded->capacity) {
        size_t capacity = loaded->capacity > 0 ? 2 * loaded->capacity : 256;
        suite_case *cases = realloc(loaded->cases, capacity * sizeof *cases);
        if (!cases)
            return no_memory(self);
        loaded->cases = cases;
        loaded->capacity = capacity;
    }
    loaded->cases[loaded->count++] = *test;
    return true;
}

// `test` comes with what its group says.
static bool read_case(reader *self, jp_text text, suite_case test) {
    members object;
    jp_arena_reset(&self->scratch);
    if (text.bytes[0] != '{')
        return FAULT(self, text, "a case must be an object");
    if (!read_members(self, text, case_keys, &object))
        return false;
    if (!has(&object, KEY_EXPRESSION))
        return FAULT(self, text, "this case has no \"expression\"");
    if (has(&object, KEY_RESULT) && has(&object, KEY_ERROR))
        return FAULT(self, text, "this case has both \"result\" and \"error\"");
    if (!has(&object, KEY_RESULT) && !has(&object, KEY_ERROR) && !has(&object, KEY_BENCH))
        return FAULT(self, text, "this case has no \"result\", \"error\" or \"bench\"");
    test.line = line_of(self, object.values[KEY_EXPRESSION].bytes);
    return keep_string(self, &object, KEY_EXPRESSION, &test.expression) &&
           (!has(&object, KEY_RESULT) ||
            keep_json(self, object.values[KEY_RESULT], &test.result)) &&
           (!has(&object, KEY_ERROR) || read_error(self, &object, &test)) &&
           (!has(&object, KEY_BENCH) || read_bench(self, &object, &test)) &&
           read_labels(self, &object, &test, &test.comment) && add_case(self, &test);
}

static bool read_group(reader *self, jp_text text, suite_case test) {
    members object;
    if (text.bytes[0] != '{')
        return FAULT(self, text, "a group must be an object with \"given\" and \"cases\"");
    if (!read_members(self, text, group_keys, &object))
        return false;
    if (!has(&object, KEY_GIVEN) || !has(&object, KEY_CASES))
        return FAULT(self, text, "this group has no \"%s\"",
                     has(&object, KEY_GIVEN) ? "cases" : "given");
    if (object.values[KEY_CASES].bytes[0] != '[')
        return FAULT(self, object.values[KEY_CASES], "\"cases\" must be an array");
    if (!keep_json(self, object.values[KEY_GIVEN], &test.given) ||
        !read_labels(self, &object, &test, &test.group_comment))
        return false;
    jp_json_walk walk = jp_json_walk_into(object.values[KEY_CASES]);
    for (jp_text item; jp_json_walk_next(&walk, NULL, &item); test.index++) {
        if (!read_case(self, item, test))
            return false;
    }
    return true;
}

static bool read_groups(reader *self, const suite_file *file) {
    jp_value whole;
    if (!input_parse(self->file, &self->scratch, &whole, self->problem))
        return false;
    if (whole.type != JP_ARRAY)
        return FAULT(self, self->file->text,
                     "a suite file is an array of groups, but this is a JSON %s",
                     jp_type_name(whole.type));
    jp_arena_free(&self->scratch);

    const jp_text none = JP_TEXT("");
    suite_case test = {.file = file,
                       .result = none,
                       .comment = none,
                       .group_comment = none,
                       .rule_id = none,
                       .rule = JP_RULE_COUNT,
                       .editions = JP_IN_BOTH,
                       .stray_key = none};
    jp_json_walk walk = jp_json_walk_into(self->file->text);
    for (jp_text item; jp_json_walk_next(&walk, NULL, &item); test.group++) {
        if (!read_group(self, item, test))
            return false;
    }
    return true;
}

bool suite_parse(suite *loaded, const suite_file *file, const input *text, jp_buffer *problem) {
    reader self = {
        .loaded = loaded, .file = text, .problem = problem, .counted = text->text.bytes, .line = 1};
    bool is_read = read_groups(&self, file);
    jp_arena_free(&self.scratch);
    jp_buffer_free(&self.minified);
    return is_read;
}
