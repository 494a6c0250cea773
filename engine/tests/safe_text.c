#include "engine/support/safe_text.h"
#include "engine/src/values/json.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

static jp_buffer out;

#define assert_gives(call, expected)                                                               \
    do {                                                                                           \
        call;                                                                                      \
        char *given = jp_buffer_release(&out);                                                     \
        assert_string_equal(given, expected);                                                      \
        free(given);                                                                               \
    } while (0)

static void terminals_get_no_controls(void **state) {
    (void)state;
    assert_gives(safe_line(&out, JP_TEXT("a\0\033[1m\n\xC2\x9B\x7F")),
                 "a\\u0000\\u001b[1m\\n\\u009b\\u007f");
    assert_gives(safe_line(&out, JP_TEXT("é\xFF\xED\xA0\x80\xC3")), "é\\xff\\xed\\xa0\\x80\\xc3");
    assert_gives(safe_line(&out, JP_TEXT("\xC2\xA0\xF3\xA0\x80\x81😀")), "\\u00a0\\udb40\\udc01😀");
    assert_gives(safe_line(&out, (jp_text){0}), "");
    assert_gives(safe_lines(&out, JP_TEXT("a\tb\r\nc\rd\n"), "> "), "> a\tb\n> c\\rd\n");
    assert_gives(safe_excerpt(&out, JP_TEXT("ééé"), 2), "éé… (2 more bytes)");
    assert_gives(safe_excerpt(&out, JP_TEXT("éé"), 2), "éé");
    assert_int_equal(safe_width(JP_TEXT("a日e\xCC\x81")), 4);
}

static void markup_is_escaped(void **state) {
    (void)state;
    assert_gives(safe_xml(&out, JP_TEXT("]]><&\"'\1\xEF\xBF\xBF\x80")),
                 "]]&gt;&lt;&amp;&quot;&#39;\\u0001\\uffff\\x80");
    assert_gives(safe_markdown(&out, JP_TEXT("-a|`b`<")), "\\-a&#124;\\`b\\`\\<");
    assert_gives(safe_markdown_code(&out, JP_TEXT("`a``|"), true), "``` `a``\\| ```");
    assert_gives(safe_markdown_code(&out, JP_TEXT("a|b"), false), "`a|b`");
    assert_gives(safe_markdown_code(&out, JP_TEXT("\\|"), true), "<code>&#92;&#124;</code>");
    assert_gives(safe_markdown_block(&out, JP_TEXT("```\n\xFF"), "sh"),
                 "````sh\n```\n\\xff\n````\n");
    assert_gives(safe_workflow_text(&out, JP_TEXT("%\n::a,\r"), false), "%25%0A::a,\\r");
    assert_gives(safe_workflow_text(&out, JP_TEXT("a:b,"), true), "a%3Ab%2C");
    assert_gives(safe_json_string(&out, JP_TEXT("\"\\\xFF\n")), "\"\\\"\\\\\\\\xff\\n\"");
}

static void file_names_stay_in_their_folder(void **state) {
    (void)state;
    assert_gives(safe_file_name(&out, JP_TEXT("js-1.0_a")), "js-1.0_a");
    safe_file_name(&out, JP_TEXT("../a"));
    assert_memory_equal(out.bytes, "_._a_", 5);
    assert_int_equal(out.length, 5 + 8);
    jp_buffer_free(&out);
}

static void every_character_reads_back_from_json(void **state) {
    (void)state;
    jp_buffer all = {0};
    for (uint32_t c = 0; c <= 0x10FFFF; c = c == 0xD7FF ? 0xE000 : c + 1) {
        char bytes[4];
        jp_buffer_add(&all, (jp_text){bytes, jp_utf8_encode(c, bytes)});
    }
    safe_json_string(&out, jp_buffer_text(&all));
    assert_true(safe_as_it_is(jp_buffer_text(&out)));
    assert_false(safe_as_it_is(jp_buffer_text(&all)));
    jp_arena arena = {0};
    jp_value value;
    jmespath_error error;
    assert_true(jp_json_read(&arena, jp_buffer_text(&out), NULL, &value, &error));
    assert_true(jp_text_equal(jp_string_text(value), jp_buffer_text(&all)));
    jp_arena_free(&arena);
    jp_buffer_free(&all);
    jp_buffer_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(terminals_get_no_controls),
        cmocka_unit_test(markup_is_escaped),
        cmocka_unit_test(file_names_stay_in_their_folder),
        cmocka_unit_test(every_character_reads_back_from_json),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
