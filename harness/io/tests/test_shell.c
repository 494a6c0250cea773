#include "harness/io/shell.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

static void words_are_quoted_only_where_needed(void **state) {
    (void)state;
    static const char *const pairs[][2] = {
        {"a/b-1.json,0", "a/b-1.json,0"},
        {"", "''"},
        {"~/a b", "'~/a b'"},
        {"x=`$y`*", "'x=`$y`*'"},
        {"it's é", "'it'\\''s é'"},
        {"a\n'\\", "$'a\\012\\'\\\\'"},
        {"\033[2J\xFF", "$'\\033[2J\\377'"},
    };
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        jp_buffer out = {0};
        shell_add_word(&out, pairs[i][0]);
        char *quoted = jp_buffer_release(&out);
        assert_string_equal(quoted, pairs[i][1]);
        free(quoted);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(words_are_quoted_only_where_needed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
