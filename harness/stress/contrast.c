// Checks that ask the same cases under one other condition: an ability, or a locale.
#include "harness/stress/checks.h"

#include "engine/src/functions/functions.h"
#include "fuzz/reduce/scan.h"

// A suspect must fail this often under the condition, and pass as often without it.
#define TRIES 8
#define MOST_SUSPECTS 64
#define SUSPECTS_PER_FUNCTION 3

_Static_assert(JP_FUNCTION_COUNT <= 64, "a set of functions is one word");

typedef struct {
    const pool_case *item;
    uint64_t calls; // a bit for each function
} suspect;

static uint64_t calls_in(jp_text expression) {
    uint64_t calls = 0;
    for (text_piece piece = {0}; fuzz_scan_next(expression, &piece);) {
        const jp_function *called =
            jp_function_named(jp_text_part(expression, piece.start, piece.end), JP_COMMUNITY);
        calls |= called ? UINT64_C(1) << (called - jp_functions) : 0;
    }
    return calls;
}

static size_t first_call(uint64_t calls) {
    return calls ? (size_t)__builtin_ctzll(calls) : JP_FUNCTION_COUNT;
}

// Those with the fewest functions come first, since they say best where the cause lies.
static int compare_suspects(const void *first, const void *second) {
    const suspect *a = first;
    const suspect *b = second;
    int calls = __builtin_popcountll(a->calls) - __builtin_popcountll(b->calls);
    return calls ? calls : (a->item > b->item) - (a->item < b->item);
}

static size_t choose(suspect *suspects, size_t count) {
    qsort(suspects, count, sizeof *suspects, compare_suspects);
    size_t taken[JP_FUNCTION_COUNT + 1] = {0};
    size_t chosen = 0;
    for (size_t i = 0; i < count && chosen < MOST_SUSPECTS; i++)
        if (taken[first_call(suspects[i].calls)]++ < SUSPECTS_PER_FUNCTION)
            suspects[chosen++] = suspects[i];
    return chosen;
}

static bool is_fit_for(const stress_check *check, const pool_case *item) {
    return item->test.is_sound && !item->is_fatal &&
           (check->locale || (item->is_plain && !item->test.expected.errors));
}

static stress_case case_under(const stress_check *condition, const pool_case *item) {
    if (condition && condition->ability == ABILITY_INSPECT)
        return (stress_case){item->test.asked, {0, item->test.asked.given}, .is_exact = true};
    return item->test;
}

static stress_case trivial_under(stress_study *study, const stress_check *condition,
                                 const pool_case *item) {
    pool_case trivial = {.test = tape_trivial_case(&study->tape, &item->test)};
    return case_under(condition, &trivial);
}

// For each suspect, its tries and then a trivial expression on the same input.
static const stress_answer *try_suspects(stress_study *study, const stress_check *condition,
                                         const suspect *suspects, size_t count) {
    stress_round round = pool_round(study, condition, count * (TRIES + 1));
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < TRIES; k++)
            round.cases[round.count++] = case_under(condition, suspects[i].item);
        round.cases[round.count++] = trivial_under(study, condition, suspects[i].item);
    }
    return tape_ask(&study->tape, round);
}

static bool is_confirmed(const stress_answer *with, const stress_answer *without) {
    for (size_t k = 0; k < TRIES; k++)
        if (!verdict_is_failure(with[k].verdict) || without[k].verdict > VERDICT_OPEN)
            return false;
    return true;
}

static const char *note_for(const stress_check *check) {
    if (check->ability == ABILITY_INSPECT)
        return "The search changes the caller's document, which is shown in place of the result.";
    if (!check->locale)
        return "The caller changed the result of one search, and the change shows in the next.";
    jp_buffer note = {0};
    jp_buffer_format(&note, "It fails only under the locale %s.", check->locale->name);
    return lasting_text(&note);
}

static void report(stress_study *study, const stress_check *check, suspect guilty,
                   const stress_answer *answer, size_t count) {
    stress_case test = case_under(check, guilty.item);
    recorded_finding record = finding_of(&test, answer);
    const char *function = guilty.calls ? jp_functions[first_call(guilty.calls)].name : "";
    jp_buffer label = {0};
    jp_buffer_format(&label, "%s%s%s", check->name, guilty.calls ? " with " : "", function);
    record.note = note_for(check);
    record.count = count;
    // A function that fails under two locales has one fault.
    report_finding(study, check, record, function,
                   text_digest(check->ability + 1U, jp_text_of(function)), lasting_text(&label));
}

void check_contrast(stress_study *study, const stress_check *check) {
    const case_pool *pool = &study->pool;
    stress_round round = pool_round(study, check, pool->count);
    for (size_t i = 0; i < pool->count; i++)
        if (is_fit_for(check, &pool->items[i]))
            round.cases[round.count++] = case_under(check, &pool->items[i]);
    const stress_answer *answer = tape_ask(&study->tape, round);
    if (!answer)
        return;
    suspect *all = needed(jp_arena_array(&study->tape.scratch, 2 * round.count + 1, sizeof *all));
    size_t failures = 0;
    for (const pool_case *item = pool->items; item < pool->items + pool->count; item++)
        if (is_fit_for(check, item) && verdict_is_failure((answer++)->verdict))
            all[failures++] = (suspect){item, calls_in(item->test.asked.expression)};
    suspect *suspects = memcpy(all + failures, all, failures * sizeof *all);
    size_t count = choose(suspects, failures);
    const stress_answer *with = try_suspects(study, check, suspects, count);
    const stress_answer *without = try_suspects(study, NULL, suspects, count);
    if (!without)
        return;

    const char *remark = check->locale ? locale_prepare(check->locale)->trouble : NULL;
    uint64_t blamed = 0;
    size_t explained = 0;
    for (size_t i = 0; i < count; i++, with += TRIES + 1, without += TRIES + 1) {
        uint64_t calls = suspects[i].calls;
        if ((calls & blamed) || !is_confirmed(with, without))
            continue;
        if (verdict_is_failure(with[TRIES].verdict) && without[TRIES].verdict == VERDICT_PASS) {
            // Under `inspect` that is only a number that the host language has rounded.
            if (check->locale)
                remark =
                    "some cases fail, but so does a trivial expression: the adapter is to blame";
            continue;
        }
        size_t own = 0;
        for (size_t k = 0; k < failures; k++)
            own += !calls || ((all[k].calls & calls) && !(all[k].calls & blamed));
        report(study, check, suspects[i], with, own);
        explained += own;
        blamed |= calls;
        // What fails without any function may be behind every other failure.
        if (!calls)
            break;
    }
    report_check(study, check, round.count, explained, remark);
}
