// The readers of subjects' bytes, and the splitting of commands.
#include "harness/io/words.h"
#include "harness/subject/envelope.h"
#include "harness/subject/reply.h"

#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

static void assert_described(const subject_reply *reply, const char *start, const char *input) {
    jp_buffer out = {0};
    reply_describe(&out, reply);
    char *described = jp_buffer_release(&out);
    if (strncmp(described, start, strlen(start)) != 0)
        fail_msg("%s gave %s, not %s", input, described, start);
    free(described);
}

static void reads_lines(void **state) {
    (void)state;
    static const char *const table[][2] = {
        {"{\"id\":7,\"result\":[1.50,\"\\u0000\"]}", "[1.50,\"\\u0000\"]"},
        {"\xEF\xBB\xBF { \"id\" : 7 , \"result\" : null } \r", "null"},
        {"{\"result\":[1,\r2],\"id\":7.0,\"time\":3}", "[1,2]"},
        {"{\"id\":7,\"r\\u0065sult\":1,\"error\":null}", "1"},
        {"{\"id\":7,\"error\":\"syntax\",\"message\":\"a\\nb\"}", "error syntax: a\\nb"},
        {"{\"id\":7,\"error\":\"unknown\"}", "error unknown"},
        {"{\"id\":7,\"error\":\"ParseError\"}", "error unknown: ParseError"},
        {"{\"id\":7,\"crash\":\"oops\"}", "crash: oops"},
        {"{\"id\":7,\"invalid\":\"NaN\"}", "invalid output: NaN"},
        {"{\"id\":7,\"unrepresentable\":\"a key\"}", "skipped: a key"},
        {"{\"id\":7,\"unrepresentable\":null,\"result\":1}", "1"},
        {"{\"id\":7,\"unrepresentable\":true}", "invalid output: the reply's \"error\""},
        {"{\"id\":7,\"unrepresentable\":\"\",\"crash\":\"\"}",
         "invalid output: the reply has more"},
        {"{\"id\":7,\"result\":NaN}", "invalid output: the line is not JSON"},
        {" \xEF\xBB\xBF{\"id\":7,\"result\":1}", "invalid output: the line is not JSON"},
        {"\xEF\xBB\xBF\xEF\xBB\xBF{\"id\":7,\"result\":1}", "invalid output: the line is not JSON"},
        {"{\"id\":07,\"result\":1}", "invalid output: the line is not JSON"},
        {"{\"id\":7,\"result\":1}{}", "invalid output: the line is not JSON"},
        {"{\"id\":7,\"result\":\"\xFF\"}", "invalid output: the line is not UTF-8"},
        {"{\"id\":77,\"result\":1}", "invalid output: the reply's \"id\" is not that"},
        {"{\"id\":\"7\",\"result\":1}", "invalid output: the reply's \"id\" is not a number"},
        {"{\"result\":1}", "invalid output: the reply has no \"id\""},
        {"{\"id\":7}", "invalid output: the reply has none"},
        {"{\"id\":7,\"result\":1,\"error\":\"syntax\"}", "invalid output: the reply has more"},
        {"{\"id\":7,\"error\":true}", "invalid output: the reply's \"error\""},
        {"7", "invalid output: the line is not a JSON object"},
        {"", "invalid output: the line is not JSON"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        jp_arena arena = {0};
        subject_reply reply;
        reply_read_line(envelope_trim_line(jp_text_of(table[i][0])), 7, &arena, &reply);
        assert_described(&reply, table[i][1], table[i][0]);
        jp_arena_free(&arena);
    }
}

static void reads_a_result_as_deep_as_the_reference_gives(void **state) {
    (void)state;
    jp_buffer line = {0};
    jp_arena arena = {0};
    subject_reply reply;
    jp_buffer_add_string(&line, "{\"id\": 1, \"result\": ");
    jp_buffer_repeat(&line, '[', JP_MAX_VALUE_DEPTH);
    jp_buffer_repeat(&line, ']', JP_MAX_VALUE_DEPTH);
    jp_buffer_add_byte(&line, '}');
    assert_null(reply_read_line(jp_buffer_text(&line), 1, &arena, &reply));
    assert_int_equal(reply.text.length, 2 * JP_MAX_VALUE_DEPTH);
    jp_buffer_free(&line);
    jp_arena_free(&arena);
}

static void reads_greetings(void **state) {
    (void)state;
    jp_arena arena = {0};
    subject_greeting greeting;
    assert_null(reply_read_greeting(JP_TEXT("{\"protocol\":1,\"name\":\"n\",\"spec\":\"classic\"}"),
                                    &arena, &greeting));
    assert_true(jp_text_equal(greeting.name, JP_TEXT("n")));
    assert_int_equal(greeting.edition, JP_IN_CLASSIC);
    static const char *const bad[] = {"hello",
                                      "{}",
                                      "{\"protocol\":\"1\"}",
                                      "{\"protocol\":0}",
                                      "{\"protocol\":2}",
                                      "{\"protocol\":1,\"spec\":\"new\"}"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_non_null(reply_read_greeting(jp_text_of(bad[i]), &arena, &greeting));
    jp_arena_free(&arena);
}

#define TRACEBACK                                                                                  \
    "Traceback (most recent call last):\n  File \"jmespath/x.py\", line 1\n    raise "             \
    "exceptions.JMESPathTypeError()\n"

static void reads_failures(void **state) {
    (void)state;
    static const struct {
        int status;
        const char *expression, *errors, *described;
    } table[] = {
        {1, "a", "boom", "error unknown"},
        {1, "a", "", "error unknown: exit status 1"},
        {255, "a", "SyntaxError: Invalid token", "error syntax"},
        {1, "a", "InvalidArity", "error invalid-arity"},
        {1, "a", "the TYPE was\ninvalid", "error invalid-type"},
        {1, "a", "In function abs(), invalid type for value: a", "error invalid-type"},
        {1, "a", "value 3 has an invalid type", "error invalid-type"},
        {1, "a", "invalid_value: a width of this type", "error invalid-value"},
        {1, "a", "\"x\" is not a number: invalid type", "error invalid-type"},
        {1, "a", "not-a-number: invalid value", "error not-a-number"},
        {1, "a", "Not a number", "error not-a-number"},
        {1, "a", "cannot add a number", "error unknown"},
        {1, "a", "Variable $x is undefined", "error undefined-variable"},
        {1, "a", "invalid arity, type or value, or unknown function", "error unknown"},
        {1, "syntax(@)", "cannot evaluate syntax(@)", "error unknown"},
        {1, "syntax(@)", "unknown-function: syntax(@)", "error unknown-function"},
        {1, "type", "InvalidType in type", "error invalid-type"},
        {1, "invalid-type", "invalid-type: null\ninvalid-type\n^", "error invalid-type"},
        {1, "a", "failed on {\"syntax\":1}", "error unknown"},
        {1, "'Exception in thread \"'.", "syntax: 'Exception in thread \"'.", "error syntax"},
        {139, "a", "syntax", "crash: exit status 139"},
        {2, "a", "panic: invalid type\n\ngoroutine 1 [running]:", "crash"},
        {101, "a", "thread 'main' panicked at src/x.rs:1:\nsyntax", "crash"},
        {1, "a", "==1==ERROR: AddressSanitizer: SEGV\nSUMMARY: Address", "crash"},
        {1, "a", "/x/jmespath.js:1\nTypeError: invalid type\n    at f\n\nNode.js v20.1.0", "crash"},
        {1, "a", "Exception in thread \"main\" java.lang.Error\n\tat jmespath.Error.f", "crash"},
        {1, "a", "Exception in thread \"main\" io.jmespath.ParseException: syntax", "error syntax"},
        {1, "a", "jmespath/x.rb:1:in `f': invalid type (TypeError)\n\tfrom y:in `<main>'", "crash"},
        {1, "a", "x.rb:1: no (JMESPath::Errors::InvalidArityError)\n\tfrom y:in `<main>'",
         "error invalid-arity"},
        {1, "a", TRACEBACK "TypeError: invalid type", "crash"},
        {1, "a", TRACEBACK "jmespath.exceptions.Error: invalid value", "error invalid-value"},
        {1, "a", TRACEBACK "jmespath.exceptions.Error: syntax\n\n" TRACEBACK "KeyError", "crash"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        jp_arena arena = {0};
        subject_reply reply;
        program_outcome outcome = {table[i].status, 0, JP_TEXT("1"), jp_text_of(table[i].errors)};
        reply_read_outcome(&outcome, jp_text_of(table[i].expression), JP_TEXT("{\"syntax\":1}"),
                           &arena, &reply);
        assert_described(&reply, table[i].described, table[i].errors);
        jp_arena_free(&arena);
    }
}

static void reads_output(void **state) {
    (void)state;
    static const char *const table[][2] = {
        {"\xEF\xBB\xBF[\r\n  1.0,\r\n  \"a b\"\r\n]\r\n", "[1.0,\"a b\"]"},
        {"1\n2\n", "invalid output"},
        {"\n\xEF\xBB\xBF[]", "invalid output"},
        {"text", "invalid output"},
        {"Infinity", "invalid output"},
        {"\n", "invalid output: exit status 0 and no output"},
    };
    jp_arena arena = {0};
    subject_reply reply;
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        program_outcome outcome = {0, 0, jp_text_of(table[i][0]), JP_TEXT("a warning")};
        reply_read_outcome(&outcome, JP_TEXT("@"), JP_TEXT("1"), &arena, &reply);
        assert_described(&reply, table[i][1], table[i][0]);
    }
    jp_arena_free(&arena);
}

static void keeps_both_ends_of_a_long_message(void **state) {
    (void)state;
    jp_buffer errors = {0};
    jp_arena arena = {0};
    subject_reply reply;
    jp_buffer_add_string(&errors, "first");
    for (int i = 0; i < REPLY_MAX_MESSAGE; i++)
        jp_buffer_add_string(&errors, "\xE2\x9C\x93");
    jp_buffer_add_string(&errors, "last");
    program_outcome outcome = {0, SIGABRT, JP_TEXT("1"), jp_buffer_text(&errors)};
    reply_read_outcome(&outcome, JP_TEXT("@"), JP_TEXT("1"), &arena, &reply);
    assert_int_equal(reply.kind, REPLY_CRASH);
    assert_true(reply.text.length <= REPLY_MAX_MESSAGE);
    assert_true(jp_utf8_check(reply.text) == JP_NOT_FOUND);
    assert_non_null(strstr(reply.text.bytes, "first"));
    assert_non_null(strstr(reply.text.bytes, "last"));
    jp_buffer_free(&errors);
    jp_arena_free(&arena);
}

static void splits_commands(void **state) {
    (void)state;
    static const char *const table[][2] = {
        {"  a\tb  c ", "<a><b><c>"},
        {"a 'b \\ \"c' \"d 'e\"", "<a><b \\ \"c><d 'e>"},
        {"a\\ b \"\\\"\\n\\\\\" ''", "<a b><\"\\n\\><>"},
        {"a'b'\"c\" \\\n d", "<abc><d>"},
        {"a $HOME *.c; b | c", "<a><$HOME><*.c;><b><|><c>"},
        {"", "it is empty"},
        {"a 'b", "a quote is not closed"},
        {"a \\", "it ends with a backslash"},
        {"a \"\\", "it ends with a backslash"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        jp_arena arena = {0};
        jp_buffer out = {0};
        const char *problem = "";
        for (char **word = words_split(table[i][0], &arena, &problem); word && *word; word++)
            jp_buffer_format(&out, "<%s>", *word);
        jp_buffer_add_string(&out, problem);
        char *joined = jp_buffer_release(&out);
        assert_string_equal(joined, table[i][1]);
        free(joined);
        jp_arena_free(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_lines),
        cmocka_unit_test(reads_a_result_as_deep_as_the_reference_gives),
        cmocka_unit_test(reads_greetings),
        cmocka_unit_test(reads_failures),
        cmocka_unit_test(reads_output),
        cmocka_unit_test(keeps_both_ends_of_a_long_message),
        cmocka_unit_test(splits_commands),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
