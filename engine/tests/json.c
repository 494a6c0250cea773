#include "engine/src/values/json.h"
#include "engine/src/values/number.h"
#include "engine/tests/support.h"

#include <stdio.h>

static const struct {
    const char *text;
    const char *written;
} accepted[] = {
    {" [ 1 , { \"a\" : null } , true , false , [ ] , { } ]", "[1,{\"a\":null},true,false,[],{}]"},
    {"\"a\\u0000b\\/\\ud834\\udf06\\u00E9\\t\\\"\\\\\"", "\"a\\u0000b/𝌆é\\t\\\"\\\\\""},
    {"[0.30000000000000004,1.0000000000000002,0.1,1.50,1E2,-0,-0.0]",
     "[0.30000000000000004,1.0000000000000002,0.1,1.5,100,-0,-0]"},
    {"[5e-324,1.7976931348623157e308,1e21,1e20,1e-6,1e-7,1e23,1e-400]",
     "[5e-324,1.7976931348623157e+308,1e+21,100000000000000000000,0.000001,1e-7,1e+23,0]"},
    {"[9223372036854775807,-9223372036854775808,9007199254740993.0]",
     "[9223372036854775807,-9223372036854775808,9007199254740992]"},
    {"[{\"a\":1,\"b\":2},{\"a\":3,\"bb\":4},{\"a\":5,\"a\":6},{\"a\":7}]",
     "[{\"a\":1,\"b\":2},{\"a\":3,\"bb\":4},{\"a\":6},{\"a\":7}]"},
};

static const struct {
    const char *text;
    size_t position;
    const char *cause;
} refused[] = {
    {"01", 0, "not a JSON number"},
    {"[1.]", 1, "not a JSON number"},
    {"-e", 0, "not a JSON number"},
    {"1e+", 0, "not a JSON number"},
    {"1e999", 0, "too large"},
    {"NaN", 0, "expected a value"},
    {"\"\\uZZZZ\"", 1, "escapes"},
    {"\"a\tb\"", 2, "control character"},
    {"[\"a", 1, "no closing quote"},
    {"[1,]", 2, "trailing comma"},
    {"{\"a\":1, }", 6, "trailing comma"},
    {"[1 // one", 3, "comment"},
    {"{'a':1}", 1, "single quote"},
    {"{\"a\" 1}", 5, "':'"},
    {"[1 2]", 3, "',' or ']'"},
    {"[", 1, "the text ends"},
    {"1 2", 2, "nothing more"},
    {"\"caf\xE9\"", 4, "not UTF-8"},
    {"\"\xED\xA0\x80\"", 1, "not UTF-8"},
    {"\"\xC0\x80\"", 1, "not UTF-8"},
};

static void values_survive(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(accepted); i++)
        expect_outcome(COMMUNITY, "@", accepted[i].text, accepted[i].written);
}

static void errors_name_the_place_and_cause(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        jmespath_error error;
        assert_null(jmespath_document_parse(refused[i].text, strlen(refused[i].text), &error));
        if (error.position != refused[i].position || !strstr(error.message, refused[i].cause))
            fail_msg("%s: at %zu, %s", refused[i].text, error.position, error.message);
    }
}

// 2^53 + 1 lies midway between two doubles, so its last digit, however far off, decides.
static void a_distant_digit_decides_the_rounding(void **state) {
    (void)state;
    char *zeros = repeated("0", 900, "", "");
    char text[1000];
    snprintf(text, sizeof text, "9007199254740993.%s", zeros);
    expect_outcome(COMMUNITY, "@", text, "9007199254740992");
    snprintf(text, sizeof text, "9007199254740993.%s1", zeros);
    expect_outcome(COMMUNITY, "@", text, "9007199254740994");
    free(zeros);
}

static void random_doubles_read_back_as_the_c_library_reads_them(void **state) {
    (void)state;
    uint64_t bits = 1;
    for (int i = 0; i < 20000; i++) {
        bits = bits * 6364136223846793005U + 1442695040888963407U;
        double real = (double)(bits >> 40) / 1000;
        if (i % 2)
            memcpy(&real, &bits, sizeof real);
        if (!isfinite(real))
            continue;
        char text[JP_NUMBER_TEXT_SIZE + 1] = {0};
        size_t length = jp_number_write(jp_real(real), text);
        jp_value read;
        assert_int_equal(jp_number_read((jp_text){text, length}, NULL, &read), length);
        assert_true(strtod(text, NULL) == real && jp_number_compare(read, jp_real(real)) == 0);
    }
}

static void keep_significant_digits(char *text) {
    size_t count = 0;
    for (const char *c = text; *c && *c != 'e'; c++)
        if (jp_is_digit(*c) && (count > 0 || *c != '0'))
            text[count++] = *c;
    while (count > 0 && text[count - 1] == '0')
        count--;
    text[count] = '\0';
}

// The C library's nearest decimal, at the fewest digits where that reads back, is the one to beat.
static void assert_written_shortest(double real) {
    char ours[JP_NUMBER_TEXT_SIZE + 1] = {0};
    char theirs[64];
    jp_number_write(jp_real(real), ours);
    assert_true(strtod(ours, NULL) == real);
    int places = 0;
    do
        snprintf(theirs, sizeof theirs, "%.*e", places++, real);
    while (strtod(theirs, NULL) != real);
    keep_significant_digits(ours);
    keep_significant_digits(theirs);
    if (strlen(ours) >= strlen(theirs))
        assert_string_equal(ours, theirs);
}

static void doubles_are_written_with_the_fewest_and_nearest_digits(void **state) {
    (void)state;
    uint64_t bits = 2;
    for (int power = -1074; power < 1024; power++) {
        if (power >= 50 && power < 64)
            continue; // whole numbers that fit an integer are written in full
        assert_written_shortest(ldexp(1, power));
        for (int i = 0; i < 4; i++) {
            bits = bits * 6364136223846793005U + 1442695040888963407U;
            double fraction = 1 + ldexp((double)(bits >> 12), -52);
            assert_written_shortest(ldexp(fraction, i % 2 ? power : power % 40));
        }
    }
}

static void a_walk_keeps_the_spelling(void **state) {
    (void)state;
    jp_json_walk walk = jp_json_walk_into(JP_TEXT(" { \"a\\\"\" : [ 1.0, \"] \" ] , \"b\":1E2}"));
    jp_text key, value;
    jp_buffer out = {0};
    while (jp_json_walk_next(&walk, &key, &value)) {
        jp_buffer_add(&out, key);
        jp_json_minify(&out, value);
    }
    assert_true(jp_text_equal(jp_buffer_text(&out), JP_TEXT("\"a\\\"\"[1.0,\"] \"]\"b\"1E2")));
    jp_buffer_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_survive),
        cmocka_unit_test(errors_name_the_place_and_cause),
        cmocka_unit_test(a_distant_digit_decides_the_rounding),
        cmocka_unit_test(random_doubles_read_back_as_the_c_library_reads_them),
        cmocka_unit_test(doubles_are_written_with_the_fewest_and_nearest_digits),
        cmocka_unit_test(a_walk_keeps_the_spelling),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
