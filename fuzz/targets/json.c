// Any bytes as JSON. What is read must survive being written, and cJSON must be of the same opinion
// wherever it is not known to be lax.
#include "engine/src/values/json.h"

#include "fuzz/targets/scarcity.h"

#include <cJSON.h>
#include <ctype.h>
#include <math.h>

// cJSON reads no more of a number.
#define CJSON_NUMBER_BYTES 63

static char byte_at(jp_text text, size_t offset) {
    return (char)(offset < text.length ? text.bytes[offset] : 0);
}

static bool is_digit_at(jp_text text, size_t offset) {
    return isdigit((unsigned char)byte_at(text, offset));
}

static bool is_in_number(char byte) {
    return byte != 0 && strchr("0123456789+-.eE", byte);
}

// Where cJSON's opinion is worth nothing.
typedef struct {
    bool is_forbidden; // RFC 8259 bars something that cJSON lets pass
    bool is_misread;   // cJSON cannot hold something
} laxities;

static void survey_number(laxities *met, jp_text number) {
    size_t first = number.bytes[0] == '-';
    const char *point = memchr(number.bytes, '.', number.length);
    met->is_forbidden |= !is_digit_at(number, first) ||
                         (number.bytes[first] == '0' && is_digit_at(number, first + 1)) ||
                         (point && !is_digit_at(number, (size_t)(point - number.bytes) + 1));
    char digits[CJSON_NUMBER_BYTES + 1] = {0};
    if (number.length <= CJSON_NUMBER_BYTES)
        memcpy(digits, number.bytes, number.length);
    met->is_misread |= number.length > CJSON_NUMBER_BYTES || isinf(strtod(digits, NULL));
}

// cJSON reads a bad digit as 0, and ends a string at U+0000.
static void survey_escape(laxities *met, jp_text text, size_t digits) {
    bool is_zero = true;
    for (size_t i = digits; i < digits + 4; i++) {
        met->is_forbidden |= !isxdigit((unsigned char)byte_at(text, i));
        is_zero = is_zero && byte_at(text, i) == '0';
    }
    met->is_misread |= is_zero;
}

static laxities survey(jp_text text) {
    laxities met = {jp_utf8_check(text) != JP_NOT_FOUND || byte_at(text, 0) == '\xEF', false};
    bool in_string = false;
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        bool is_space = byte == '\t' || byte == '\n' || byte == '\r';
        met.is_forbidden |= (unsigned char)byte < ' ' && (in_string || !is_space);
        if (byte == '"') {
            in_string = !in_string;
        } else if (in_string && byte == '\\') {
            if (byte_at(text, ++i) == 'u')
                survey_escape(&met, text, i + 1);
        } else if (!in_string && (byte == '-' || is_digit_at(text, i))) {
            size_t start = i;
            while (is_in_number(byte_at(text, i + 1)))
                i++;
            survey_number(&met, jp_text_part(text, start, i + 1));
        }
    }
    return met;
}

static size_t count_openings(jp_text text) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += text.bytes[i] == '[' || text.bytes[i] == '{';
    return count;
}

// `value` is NULL if the engine refused the text.
static void ask_cjson(jp_arena *arena, jp_text text, const jp_value *value) {
    laxities met = survey(text);
    REQUIRE(!value || !met.is_forbidden, "the reader is as lax as cJSON on %.*s", SHOWN(text));
    if (met.is_forbidden || met.is_misread || count_openings(text) >= CJSON_NESTING_LIMIT)
        return;
    cJSON *tree = cJSON_ParseWithOpts(jp_arena_copy(arena, text).bytes, NULL, true);
    REQUIRE(value || !tree, "only cJSON accepts %.*s", SHOWN(text));
    REQUIRE(tree || !value, "only cJSON refuses %.*s", SHOWN(text));
    REQUIRE(!tree || target_agrees_with_cjson(*value, tree), "cJSON reads another value from %.*s",
            SHOWN(text));
    cJSON_Delete(tree);
}

static void require_reads_as(jp_arena *arena, const jp_buffer *json, jp_value value,
                             const char *what) {
    jp_text text = jp_buffer_text(json);
    REQUIRE(jp_value_equal(target_read(arena, text, what), value), "%s is another value: %.*s",
            what, SHOWN(text));
}

static void check_walk(jp_arena *arena, jp_text text, jp_value container) {
    jp_json_walk walk = jp_json_walk_into(text);
    size_t count = 0;
    for (jp_text key, item; jp_json_walk_next(&walk, &key, &item); count++) {
        jp_value value = target_read(arena, item, "a value that the walk found");
        if (container.type == JP_ARRAY)
            REQUIRE(count < container.length && jp_value_equal(value, container.as.items[count]),
                    "the walk found another element");
        else
            REQUIRE(jp_object_get(container, jp_string_text(target_read(arena, key, "a key"))),
                    "the walk found another key");
    }
    REQUIRE(count >= container.length, "the walk ended early");
}

static void check_value(jp_arena *arena, jp_text input, jp_value value) {
    jp_buffer compact = {0}, minified = {0}, indented = {.limit = TARGET_BUDGET.memory / 16};
    REQUIRE(jp_json_write(&compact, value), "what was read cannot be written");
    require_reads_as(arena, &compact, value, "what was written");
    ask_cjson(arena, jp_buffer_text(&compact), &value);
    if (jp_json_write_indented(&indented, value))
        require_reads_as(arena, &indented, value, "what was indented");
    jp_json_minify(&minified, input);
    require_reads_as(arena, &minified, value, "what was minified");
    REQUIRE(!memchr(minified.bytes, '\n', minified.length), "what was minified has two lines");
    if (value.type == JP_ARRAY || value.type == JP_OBJECT)
        check_walk(arena, input, value);
    jp_buffer_free(&compact);
    jp_buffer_free(&minified);
    jp_buffer_free(&indented);
}

static void check_as_string(jp_arena *arena, jp_text input) {
    jp_buffer quoted = {0};
    jp_json_write_string(&quoted, input);
    jp_value string = target_read(arena, jp_buffer_text(&quoted), "a quoted string");
    REQUIRE(jp_text_equal(jp_string_text(string), input) == (jp_utf8_check(input) == JP_NOT_FOUND),
            "quoting changed a string, or kept bytes that are not UTF-8");
    jp_buffer_free(&quoted);
}

typedef struct {
    jp_text text;
    jp_value value;
} reading;

static bool copy_within(const void *context, size_t limit) {
    const reading *first = context;
    jp_arena arena = {.limit = limit};
    jp_buffer written = {.limit = limit};
    jp_value value;
    jmespath_error error;
    bool was_read = jp_json_read(&arena, first->text, NULL, &value, &error);
    REQUIRE(was_read ? jp_value_equal(value, first->value) : error.kind == JMESPATH_ERROR_LIMIT,
            "a lack of memory changed what was read");
    bool was_written = jp_json_write(&written, first->value);
    REQUIRE(was_written != written.failed, "the writer hid a lack of memory");
    jp_buffer_free(&written);
    jp_arena_free(&arena);
    return was_read && was_written;
}

static void copy_without_limit(const void *context) {
    REQUIRE(copy_within(context, 0) || scarcity_has_struck(), "a second reading failed");
}

static void check(jp_text input) {
    fuzz_random random = target_random(input);
    jp_arena arena = {0};
    jp_trace trace = {0};
    jp_value value;
    jmespath_error error;
    if (jp_json_read(&arena, input, &trace, &value, &error)) {
        REQUIRE(jp_utf8_check(input) == JP_NOT_FOUND, "the reader accepted text that is not UTF-8");
        if (!jp_rule_set_has(&trace.rules, JP_RULE_OPEN_LONE_SURROGATE))
            ask_cjson(&arena, input, &value);
        check_value(&arena, input, value);
        scarcity_sweep_limit(&random, JP_ARENA_ALIGNMENT, copy_within, &(reading){input, value});
        scarcity_fail_allocations(&random, copy_without_limit, &(reading){input, value});
    } else {
        target_require_sound_error(&error, input.length);
        REQUIRE(error.kind >= JMESPATH_ERROR_LIMIT, "the reader raised an expression's error");
        ask_cjson(&arena, input, NULL);
    }
    check_as_string(&arena, input);
    jp_arena_free(&arena);
}

static void to_case(jp_text input, jp_buffer *expression, jp_buffer *given) {
    jp_buffer_add_byte(expression, '@');
    jp_buffer_add(given, input);
}

const fuzz_target target = {check, MUTATE_JSON, to_case};
