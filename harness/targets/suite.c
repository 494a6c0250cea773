// Any bytes as a suite file. A refusal must name the file; what loads must be the cases that the
// file holds, and the same however it was saved.
#include "harness/suite/suite.h"

#include "engine/src/values/json.h"
#include "fuzz/targets/scarcity.h"

#define NAME "fuzzed.json"

static bool load(suite *loaded, jp_text bytes) {
    jp_buffer problem = {0};
    bool is_loaded = suite_load_memory(loaded, NAME, bytes, &problem);
    if (!is_loaded && !scarcity_has_struck())
        target_require_names_file(&problem, NAME);
    jp_buffer_free(&problem);
    return is_loaded;
}

static bool are_same(const suite *a, const suite *b) {
    for (size_t i = 0; a->count == b->count && i < a->count; i++) {
        const suite_case *x = &a->cases[i], *y = &b->cases[i];
        if (!jp_text_equal(x->expression, y->expression) || !jp_text_equal(x->given, y->given) ||
            !jp_text_equal(x->result, y->result) || !jp_text_equal(x->comment, y->comment) ||
            x->error != y->error || x->line != y->line || x->rule != y->rule ||
            x->editions != y->editions)
            return false;
    }
    return a->count == b->count;
}

static void require_member(jp_arena *arena, jp_value object, const char *key, jp_text json) {
    const jp_value *member = jp_object_get(object, jp_text_of(key));
    REQUIRE(member && jp_value_equal(*member, target_read(arena, json, key)),
            "a case has another %s than its file", key);
    REQUIRE(json.bytes[json.length] == '\0' && !memchr(json.bytes, '\n', json.length),
            "a case's %s is not one line with a NUL after it", key);
}

static void check_case(jp_arena *arena, const suite_case *test, jp_value group, jp_value written) {
    const jp_value *expression = jp_object_get(written, JP_TEXT("expression"));
    REQUIRE(expression && expression->type == JP_STRING &&
                jp_text_equal(jp_string_text(*expression), test->expression),
            "a case has another expression than its file");
    require_member(arena, group, "given", test->given);
    if (test->result.length > 0)
        require_member(arena, written, "result", test->result);
    REQUIRE(test->result.length == 0 || test->error == JMESPATH_OK,
            "a case expects both a result and an error");
    bool expects =
        jp_object_get(written, JP_TEXT("result")) || jp_object_get(written, JP_TEXT("error"));
    REQUIRE(suite_case_is_judged(test) == expects, "a case's expectation was lost or made up");
}

static void check_against_file(jp_arena *arena, const suite *loaded, jp_value groups) {
    REQUIRE(groups.type == JP_ARRAY, "a file that is no array was loaded");
    size_t next = 0;
    for (uint32_t i = 0; i < groups.length; i++) {
        const jp_value *cases = jp_object_get(groups.as.items[i], JP_TEXT("cases"));
        REQUIRE(cases && cases->type == JP_ARRAY, "a group without cases was loaded");
        for (uint32_t j = 0; j < cases->length; j++, next++) {
            REQUIRE(next < loaded->count && loaded->cases[next].group == i &&
                        loaded->cases[next].index == j,
                    "a case was skipped in silence");
            check_case(arena, &loaded->cases[next], groups.as.items[i], cases->as.items[j]);
        }
    }
    REQUIRE(next == loaded->count, "there are more cases than the file holds");
}

static void add_unit(jp_buffer *out, uint32_t unit) {
    jp_buffer_add_byte(out, (char)(unit & 0xFF));
    jp_buffer_add_byte(out, (char)(unit >> 8));
}

static void check_as_utf16(const suite *loaded, jp_text text) {
    jp_buffer saved = {0};
    add_unit(&saved, 0xFEFF);
    while (text.length > 0) {
        uint32_t point;
        text = jp_text_part(text, jp_utf8_decode(text, &point), text.length);
        if (point > 0xFFFF)
            add_unit(&saved, 0xD800 + ((point - 0x10000) >> 10));
        add_unit(&saved, point > 0xFFFF ? 0xDC00 + (point & 0x3FF) : point);
    }
    suite again = {0};
    REQUIRE(load(&again, jp_buffer_text(&saved)) && are_same(loaded, &again),
            "the file loads differently as UTF-16");
    suite_free(&again);
    jp_buffer_free(&saved);
}

typedef struct {
    jp_text bytes;
    const suite *loaded;
} loading;

static void load_again(const void *context) {
    const loading *first = context;
    suite again = {0};
    REQUIRE(load(&again, first->bytes) ? are_same(first->loaded, &again) : scarcity_has_struck(),
            "a lack of memory changed the cases");
    suite_free(&again);
}

static void check(jp_text input) {
    suite loaded = {0};
    jp_arena arena = {0};
    if (load(&loaded, input)) {
        jp_value groups;
        jmespath_error error;
        if (jp_json_read(&arena, input, NULL, &groups, &error)) {
            check_against_file(&arena, &loaded, groups);
            check_as_utf16(&loaded, input);
        }
        fuzz_random random = target_random(input);
        scarcity_fail_allocations(&random, load_again, &(loading){input, &loaded});
    }
    jp_arena_free(&arena);
    suite_free(&loaded);
}

const fuzz_target target = {check, MUTATE_JSON, NULL};
