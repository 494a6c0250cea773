// Checks that ask one process many things in an order that brings out what it remembers.
#include "harness/stress/checks.h"

#include "harness/campaign/history.h"

// More expressions than a cache is likely to hold.
#define TURNOVER 5000
#define MOST_SUSPECTS_TRIED 3
#define MOST_REPLAYS 48
#define MOST_SPELLED_REQUESTS 4

static void add(stress_round *round, const pool_case *item) {
    if (item->is_fatal)
        return;
    round->cases[round->count] = item->test;
    round->cases[round->count++].is_sound &= item->is_plain;
}

// Each case comes after its expression on another document, and is asked so many `times`.
static void add_after_others(stress_round *round, const case_pool *pool, size_t times) {
    for (size_t i = 0; i < pool->count; i++) {
        const pool_case *item = &pool->items[i];
        if (!item->test.is_sound || !item->is_plain)
            continue;
        if (item->is_own)
            add(round, &pool->items[i ^ 1]);
        else
            round->cases[round->count++] =
                (stress_case){.asked = {item->test.asked.expression, JP_TEXT("{}")}};
        for (size_t k = 0; k < times; k++)
            add(round, item);
    }
}

static void add_turnover(stress_round *round, stress_study *study) {
    for (size_t i = 0; i < TURNOVER; i++) {
        jp_buffer text = {0};
        jp_buffer_format(&text, "'%zu'\"%zu\"", i, i);
        jp_text both = tape_keep(&study->tape, &text);
        round->cases[round->count++] =
            (stress_case){{jp_text_part(both, 0, both.length / 2), JP_TEXT("{}")},
                          {0, jp_text_part(both, both.length / 2, both.length)},
                          .is_exact = true,
                          .is_sound = true};
    }
    for (size_t i = study->pool.count; i-- > 0;)
        add(round, &study->pool.items[i]);
}

// False unless the case passes alone, and fails again after those before it.
static bool explain(stress_study *study, const stress_check *check, stress_round round,
                    size_t failed, size_t failures) {
    subject_case *before = needed(jp_arena_array(&study->tape.scratch, failed + 1, sizeof *before));
    for (size_t i = 0; i < failed; i++)
        before[i] = round.cases[i].asked;
    example shown = {0};
    size_t count = failed;
    bool is_explained = history_find(study->target, before, &count, round.cases[failed].asked,
                                     MOST_REPLAYS, &shown);
    if (is_explained) {
        recorded_finding record = shown.record;
        record.count = failures;
        record.size = count;
        // `jpcheck run` cannot ask for an ability, and a long history makes no command.
        if (check->ability != ABILITY_NONE || count > MOST_SPELLED_REQUESTS) {
            record.command = NULL;
            record.history = (jp_text){0};
        }
        report_finding(study, check, record, "", text_digest(0, JP_TEXT(HISTORY_KEY)), check->name);
    }
    example_free(&shown);
    return is_explained;
}

static void judge_sequence(stress_study *study, const stress_check *check, stress_round round) {
    const stress_answer *answers = tape_ask(&study->tape, round);
    if (!answers || report_if_it_wears_out(study, check, round, answers) || study->tape.is_waiting)
        return;
    size_t suspects[MOST_SUSPECTS_TRIED];
    size_t failures = 0;
    for (size_t i = 0; i < round.count; i++)
        if (round.cases[i].is_sound && verdict_is_failure(answers[i].verdict) &&
            failures++ < MOST_SUSPECTS_TRIED)
            suspects[failures - 1] = i;
    bool is_explained = false;
    for (size_t i = 0; i < failures && i < MOST_SUSPECTS_TRIED && !is_explained; i++)
        is_explained = explain(study, check, round, suspects[i], failures);
    report_check(study, check, round.count, is_explained ? failures : 0,
                 failures > 0 && !is_explained
                     ? "some cases failed, but not because of earlier ones"
                     : NULL);
}

void check_documents(stress_study *study, const stress_check *check) {
    stress_round round = pool_round(study, check, 2 * study->pool.count);
    add_after_others(&round, &study->pool, 1);
    judge_sequence(study, check, round);
}

void check_again(stress_study *study, const stress_check *check) {
    stress_round round = pool_round(study, check, 3 * study->pool.count);
    for (size_t i = 0; i < 3 * study->pool.count; i++)
        add(&round, &study->pool.items[i / 3]);
    judge_sequence(study, check, round);
}

void check_turnover(stress_study *study, const stress_check *check) {
    stress_round round = pool_round(study, check, 2 * study->pool.count + TURNOVER);
    for (size_t i = 0; i < study->pool.count; i++)
        add(&round, &study->pool.items[i]);
    add_turnover(&round, study);
    judge_sequence(study, check, round);
}

void check_reuse(stress_study *study, const stress_check *check) {
    stress_round round = pool_round(study, check, 4 * study->pool.count + TURNOVER);
    add_after_others(&round, &study->pool, 2);
    add_turnover(&round, study);
    judge_sequence(study, check, round);
}
