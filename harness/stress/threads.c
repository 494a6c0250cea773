// Searching from several threads at once.
#include "harness/stress/checks.h"

#include "engine/src/values/json.h"

#define THREADS 4
#define SEARCHES_PER_THREAD 128
// One search in so many has an expression of its own, which keeps the parser and its cache busy.
#define OTHER_EXPRESSION_SHARE 4
// A race seldom shows every time. It must show again in this many tries.
#define TRIES 24
#define MOST_SUSPECTS_TRIED 3

static bool has_sure_result(const pool_case *item) {
    return item->test.is_sound && item->is_plain && !item->is_fatal && !item->test.expected.errors;
}

static void add_search(jp_buffer *given, jp_buffer *results, const pool_case *item) {
    jp_buffer_add_byte(given, '[');
    jp_json_write_string(given, item->test.asked.expression);
    jp_buffer_add_byte(given, ',');
    jp_buffer_add(given, item->test.asked.given);
    jp_buffer_add_byte(given, ']');
    jp_buffer_add(results, item->test.expected.json);
}

// All threads share the expression of the pair of cases at `first`, each on both documents in turn.
// In one thread, it is the same searches one after the other.
static stress_case work_for(stress_study *study, size_t first, bool in_one_thread) {
    const case_pool *pool = &study->pool;
    jp_buffer given = {0};
    jp_buffer results = {0};
    size_t other = first * SEARCHES_PER_THREAD / 2;
    for (size_t i = 0; i < (size_t)THREADS * SEARCHES_PER_THREAD; i++) {
        const char *before = i == 0                                           ? "[["
                             : i % SEARCHES_PER_THREAD == 0 && !in_one_thread ? "],["
                                                                              : ",";
        jp_buffer_add_string(&given, before);
        jp_buffer_add_string(&results, before);
        bool is_other = i % OTHER_EXPRESSION_SHARE == OTHER_EXPRESSION_SHARE - 1;
        while (is_other && !has_sure_result(&pool->items[++other % pool->count]))
            continue;
        add_search(&given, &results,
                   &pool->items[is_other ? other % pool->count
                                         : first + (i + i / SEARCHES_PER_THREAD) % 2]);
    }
    jp_buffer_add_string(&given, "]]");
    jp_buffer_add_string(&results, "]]");
    return (stress_case){
        {pool->items[first].test.asked.expression, tape_keep(&study->tape, &given)},
        {0, tape_keep(&study->tape, &results)},
        .is_exact = true};
}

static const stress_answer *ask_often(stress_study *study, const stress_check *check,
                                      stress_case work, size_t times) {
    stress_round round = pool_round(study, check, times);
    round.timeout_ms = study->timeout_ms;
    while (round.count < times)
        round.cases[round.count++] = work;
    return tape_ask(&study->tape, round);
}

// Whether it fails again, and never in one thread. False too while the tape waits.
static bool is_race(stress_study *study, const stress_check *check, size_t first,
                    const stress_answer *failure) {
    size_t tries = failure->verdict == VERDICT_TIMEOUT ? 2 : TRIES;
    const stress_answer *alone = ask_often(study, check, work_for(study, first, true), TRIES);
    for (size_t i = 0; i < TRIES; i++)
        if (!alone || alone[i].verdict != VERDICT_PASS)
            return false;
    const stress_answer *again = ask_often(study, check, work_for(study, first, false), tries);
    for (size_t i = 0; again && i < tries; i++)
        if (verdict_is_failure(again[i].verdict) || again[i].trouble.length > 0)
            return true;
    return false;
}

static void report(stress_study *study, const stress_check *check, const pool_case *shared,
                   const stress_answer *answer, size_t failures) {
    recorded_finding record = finding_of(&shared->test, answer);
    record.expected = (recorded_answer){.message = JP_TEXT("the results that one thread gets")};
    record.note =
        "It was shared by several threads, which searched other expressions too. It fails "
        "only some of the time, and never in one thread.";
    record.count = failures;
    report_finding(study, check, record, "", text_digest(0, jp_text_of(check->name)), check->name);
}

void check_threads(stress_study *study, const stress_check *check) {
    const case_pool *pool = &study->pool;
    stress_round round = pool_round(study, check, pool->count);
    round.timeout_ms = study->timeout_ms;
    size_t *firsts = needed(jp_arena_array(&study->tape.scratch, pool->count, sizeof *firsts));
    for (size_t i = 0; i < pool->count && pool->items[i].is_own; i += 2) {
        if (has_sure_result(&pool->items[i]) && has_sure_result(&pool->items[i + 1])) {
            firsts[round.count] = i;
            round.cases[round.count++] = work_for(study, i, false);
        }
    }
    const stress_answer *answers = tape_ask(&study->tape, round);
    if (!answers || report_if_it_wears_out(study, check, round, answers))
        return;
    size_t failures = 0;
    for (size_t i = 0; i < round.count; i++)
        failures += verdict_is_failure(answers[i].verdict);
    bool is_found = false;
    for (size_t i = 0, tried = 0; i < round.count && tried < MOST_SUSPECTS_TRIED && !is_found;
         i++) {
        if (!verdict_is_failure(answers[i].verdict))
            continue;
        tried++;
        is_found = is_race(study, check, firsts[i], &answers[i]);
        if (is_found)
            report(study, check, &pool->items[firsts[i]], &answers[i], failures);
    }
    if (!study->tape.is_waiting)
        report_check(study, check, round.count, is_found ? failures : 0,
                     round.count == 0 ? "it gets none of the cases right"
                     : failures > 0 && !is_found
                         ? "some cases failed, but not again or not because of threads"
                         : NULL);
}
