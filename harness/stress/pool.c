// The small cases that state and locale are checked with, and which of them a subject gets right.
#include "harness/stress/checks.h"

#define MOST_PLAIN_BYTES 1000
#define MOST_PLAIN_BRACKETS 40
#define SMALL_CASE_TIMEOUT_MS 2000

// Expressions that hand out a literal, or that are apt to work in place, each with two documents.
static const char *const own_cases[][3] = {
    {"a || `{}`", "{}", "{\"a\":1}"},
    {"a || `[1]`", "{}", "{\"a\":1}"},
    {"a.b", "{\"a\":{\"b\":[1]}}", "{\"a\":{\"b\":2}}"},
    {"[-1]", "[1,2,3]", "[4]"},
    {"[-2:]", "[1,2,3,4]", "[5,6,7]"},
    {"[::-1]", "[1,2,3]", "[4,5]"},
    {"[*].a", "[{\"a\":1},{}]", "[]"},
    {"[]", "[[1],[2,[3]]]", "[]"},
    {"*.a", "{\"k\":{\"a\":1}}", "{}"},
    {"[?a > `1`].a", "[{\"a\":1},{\"a\":2}]", "[{\"a\":0}]"},
    {"[a, b]", "{\"a\":1,\"b\":2}", "{\"a\":3}"},
    {"{k: a}", "{\"a\":1}", "{\"a\":2}"},
    {"a == b && !c", "{\"a\":[1],\"b\":[1]}", "{\"a\":1}"},
    {"a ? `[1]` : b", "{\"a\":true}", "{\"b\":2}"},
    {"a + b * a", "{\"a\":1.5,\"b\":2}", "{\"a\":3,\"b\":4}"},
    {"let $v = a in b[*].[@, $v]", "{\"a\":1,\"b\":[2,3]}", "{\"a\":4,\"b\":[5,6]}"},
    {"b[*].[$.a]", "{\"a\":1,\"b\":[2,3]}", "{\"a\":4,\"b\":[5,6]}"},
    {"sort(@)", "[3,1,2]", "[\"a\",\"B\"]"},
    {"sort(`[2,1]`)", "{}", "[]"},
    {"sort_by(@, &a)", "[{\"a\":2},{\"a\":1}]", "[{\"a\":\"y\"},{\"a\":\"x\"}]"},
    {"reverse(@)", "[1,2]", "\"ab\""},
    {"reverse(`[1,2]`)", "{}", "[]"},
    {"merge(a, b)", "{\"a\":{\"x\":1},\"b\":{\"y\":2}}", "{\"a\":{},\"b\":{\"z\":3}}"},
    {"merge(`{}`, @)", "{\"x\":1}", "{\"y\":2}"},
    {"map(&a, @)", "[{\"a\":1},{}]", "[]"},
    {"max(@)", "[1,3,2]", "[\"a\",\"B\"]"},
    {"max_by(@, &a)", "[{\"a\":2},{\"a\":1}]", "[{\"a\":4},{\"a\":3}]"},
    {"min_by(@, &a)", "[{\"a\":2},{\"a\":1}]", "[{\"a\":4},{\"a\":3}]"},
    {"sum(@)", "[1,2.5]", "[]"},
    {"join(',', @)", "[\"a\",\"b\"]", "[\"c\"]"},
    {"keys(@)", "{\"a\":1}", "{}"},
    {"to_array(@)", "1", "[2]"},
    {"to_number(@)", "\"1.5\"", "\"1000\""},
    {"to_string(@)", "[true]", "\"a\""},
    {"type('x')", "{}", "[]"},
    {"lower(@)", "\"I\"", "\"É\""},
    {"upper(@)", "\"i\"", "\"é\""},
    {"group_by(@, &a)", "[{\"a\":\"x\"},{\"a\":\"x\"}]", "[{\"a\":\"y\"}]"},
    {"zip(a, b)", "{\"a\":[1,2],\"b\":[3]}", "{\"a\":[4],\"b\":[5,6]}"},
};

stress_round pool_round(stress_study *study, const stress_check *check, size_t room) {
    stress_round round = tape_new_round(&study->tape, room);
    round.is_fresh = true;
    // A program's start counts toward its time.
    bool is_quick =
        study->about->kind == SUBJECT_ADAPTER && study->timeout_ms > SMALL_CASE_TIMEOUT_MS;
    round.timeout_ms = is_quick ? SMALL_CASE_TIMEOUT_MS : study->timeout_ms;
    round.ability = check ? check->ability : ABILITY_NONE;
    round.environment =
        locale_prepare(check && check->locale ? check->locale : &neutral_locale)->environment;
    return round;
}

static size_t count_brackets(jp_text text) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += text.bytes[i] == '[' || text.bytes[i] == '{';
    return count;
}

static void add_case(stress_study *study, subject_case asked, jp_claim expected, bool is_own) {
    jp_question question = {asked.expression, asked.given, .edition = study->about->edition};
    jp_rule point;
    bool is_plain =
        asked.expression.length + asked.given.length <= MOST_PLAIN_BYTES &&
        count_brackets(asked.expression) + count_brackets(asked.given) <= MOST_PLAIN_BRACKETS &&
        !jp_rests_on_open_point(&question, &point);
    study->pool.items[study->pool.count++] =
        (pool_case){{asked, .expected = expected}, is_own, .is_plain = is_plain};
}

static void fill(stress_study *study) {
    case_pool *pool = &study->pool;
    jp_edition edition = study->about->edition;
    suite_load_builtin(&pool->cases, &study->findings->problem);
    pool->items =
        lasting_allocate((2 * FUZZ_COUNT(own_cases) + pool->cases.count) * sizeof *pool->items);
    for (size_t i = 0; i < FUZZ_COUNT(own_cases); i++) {
        for (size_t side = 1; side <= 2; side++) {
            subject_case asked = {jp_text_of(own_cases[i][0]), jp_text_of(own_cases[i][side])};
            jp_answer answer;
            jp_ask(&(jp_question){asked.expression, asked.given, .edition = edition},
                   &pool->cases.arena, NULL, &answer);
            add_case(study, asked, verdict_claim_of(&answer), true);
        }
    }
    for (size_t i = 0; i < pool->cases.count; i++) {
        const suite_case *test = &pool->cases.cases[i];
        if (suite_case_is_judged(test) && suite_case_applies(test, edition))
            add_case(study, (subject_case){test->expression, test->given}, suite_case_claim(test),
                     false);
    }
}

static bool is_fatal(const stress_answer *answer) {
    return answer->verdict == VERDICT_TIMEOUT || answer->reply.detail == REPLY_DIED ||
           answer->reply.detail == REPLY_OUT_OF_MEMORY || answer->reply.detail == REPLY_OVERFLOW;
}

// A case that an earlier one spoils is answered rightly when the order is turned round.
void check_pool(stress_study *study, const stress_check *check) {
    (void)check;
    case_pool *pool = &study->pool;
    if (!pool->items)
        fill(study);
    stress_round forwards = pool_round(study, NULL, pool->count);
    for (size_t i = 0; i < pool->count; i++)
        forwards.cases[forwards.count++] = pool->items[i].test;
    const stress_answer *first = tape_ask(&study->tape, forwards);
    if (!first)
        return;
    bool has_state = study->about->kind == SUBJECT_ADAPTER;
    stress_round backwards = pool_round(study, NULL, pool->count);
    for (size_t i = pool->count; has_state && i-- > 0;)
        if (!is_fatal(&first[i]))
            backwards.cases[backwards.count++] = pool->items[i].test;
    const stress_answer *second = tape_ask(&study->tape, backwards);
    for (size_t i = pool->count; second && i-- > 0;) {
        pool_case *item = &pool->items[i];
        item->is_fatal = is_fatal(&first[i]);
        item->test.is_sound = first[i].verdict <= VERDICT_OPEN;
        if (has_state && !item->is_fatal)
            item->test.is_sound |= (second++)->verdict <= VERDICT_OPEN;
    }
}
