// Climbs on imagined subjects, whose times are formulas with seeded noise.
#include "fuzz/generate/random.h"
#include "fuzz/sizes/climb.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define TOP 1000000
#define TIMEOUT_MS 5000
#define SEEDS 200
#define COLD_ANSWERS 3

typedef struct {
    double (*ms)(double size);      // the library's
    double (*read_ms)(double size); // the adapter's
    uint32_t refuses_from, fails_from, adapter_dies_from;
    size_outcome failure;
    bool is_stale; // only a process's first answer is right
    bool is_noisy;
    double pace;    // how many times as long the machine takes, or 0
    double cold_ms; // what a new process adds to its first answers
    int answers;    // by this process
    fuzz_random random;
} imagined;

static double linear(double size) {
    return size / 2000;
}

static double crawling(double size) {
    return size / 20;
}

static double stepped(double size) {
    return size / 2000 * (size > 400000 ? 8 : 1);
}

static double stepped_twice(double size) {
    return size / 2000 * (size > 500000 ? 4 : size > 250000 ? 2.5 : 1);
}

static double sorting(double size) {
    return size / 20000 * (32 - __builtin_clz((uint32_t)size));
}

static double quadratic(double size) {
    return size * size / 1e7;
}

// Like js-metrichor's `[]`, whose copies cost twelve times as much once they are large.
static double quadratic_with_slope(double size) {
    double along = size < 10000 ? 0 : size > 20000 ? 1 : size / 10000 - 1;
    return size / 700 + size * size / 2.5e6 * (1 + 12 * along);
}

static double exponential(double size) {
    return size < 60 ? (double)(UINT64_C(1) << (unsigned)size) / 1e4 : 1e9;
}

static bool has_reached(uint32_t size, uint32_t limit) {
    return limit > 0 && size >= limit;
}

static size_answer ask(void *context, size_question question) {
    imagined *self = context;
    double ms = 0.1 + (self->read_ms ? self->read_ms(question.size) : question.size / 20000.0);
    ms += self->ms && !question.is_trivial ? self->ms(question.size) : 0;
    if (question.size > 1 && self->answers++ < COLD_ANSWERS)
        ms += self->cold_ms;
    ms *= self->pace > 0 ? self->pace : 1;
    // Up to half as long again and, one time in ten, three times as long.
    if (self->is_noisy)
        ms *= (1 + (double)fuzz_below(&self->random, 50) / 100) *
              (fuzz_below(&self->random, 10) == 0 ? 3 : 1);
    size_answer answer = {SIZE_RIGHT, ms, NULL};
    if (ms > question.timeout_ms)
        answer.outcome = SIZE_TIMED_OUT;
    else if (has_reached(question.size, self->adapter_dies_from))
        answer.outcome = SIZE_DIED;
    else if (self->is_stale && !question.is_fresh && question.size > 1)
        answer.outcome = SIZE_WRONG;
    else if (!question.is_trivial && has_reached(question.size, self->fails_from))
        answer.outcome = self->failure;
    else if (!question.is_trivial && has_reached(question.size, self->refuses_from))
        answer.outcome = SIZE_REFUSED;
    if (answer.outcome == SIZE_TIMED_OUT)
        self->answers = 0;
    return answer;
}

static climb_result climb_on(imagined subject) {
    return climb(&(climb_terms){ask, &subject, TOP, .timeout_ms = TIMEOUT_MS});
}

static void it_bisects_to_the_very_size(void **state) {
    (void)state;
    static const uint32_t sizes[] = {1, 2, 10, 11, 497, 65537, 999999, TOP};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        for (size_outcome failure = SIZE_WRONG; failure <= SIZE_DIED; failure++) {
            climb_result found = climb_on((imagined){.fails_from = sizes[i], .failure = failure});
            assert_int_equal(found.end, CLIMB_BROKE);
            assert_int_equal(found.failed, sizes[i]);
            assert_int_equal(found.passed, sizes[i] - 1);
            assert_in_range(found.shown, sizes[i], TOP);
        }
        climb_result found = climb_on((imagined){.refuses_from = sizes[i]});
        assert_int_equal(found.end, CLIMB_AT_TOP);
        assert_int_equal(found.refused, sizes[i]);
    }
}

static void a_crash_behind_a_refusal_is_found(void **state) {
    (void)state;
    climb_result found =
        climb_on((imagined){.refuses_from = 200, .fails_from = 40000, .failure = SIZE_DIED});
    assert_int_equal(found.refused, 200);
    assert_int_equal(found.failed, 40000);
}

static void the_adapter_is_blamed_for_its_own_limit_alone(void **state) {
    (void)state;
    assert_int_equal(climb_on((imagined){.adapter_dies_from = 9990}).end, CLIMB_ADAPTER);
    climb_result found = climb_on(
        (imagined){.adapter_dies_from = 9990, .fails_from = 3000, .failure = SIZE_CRASHED});
    assert_int_equal(found.end, CLIMB_BROKE);
    assert_int_equal(found.failed, 3000);
    assert_false(climb_on((imagined){.read_ms = quadratic}).is_steep);
    assert_int_not_equal(climb_on((imagined){.read_ms = quadratic}).end, CLIMB_BROKE);
}

static void a_hang_is_no_growth_and_slowness_is_no_hang(void **state) {
    (void)state;
    climb_result found =
        climb_on((imagined){linear, .fails_from = 5000, .failure = SIZE_TIMED_OUT});
    assert_int_equal(found.end, CLIMB_BROKE);
    assert_in_range(found.failed, 5000, 5500);
    assert_false(found.is_steep);
    found = climb_on((imagined){.ms = crawling});
    assert_int_equal(found.end, CLIMB_TOO_SLOW);
    assert_false(found.is_steep);
}

static void stale_answers_are_no_fault_of_size_and_hide_none(void **state) {
    (void)state;
    climb_result found = climb_on((imagined){.is_stale = true});
    assert_int_equal(found.end, CLIMB_AT_TOP);
    assert_true(found.needs_fresh);
    assert_int_equal(
        climb_on((imagined){.is_stale = true, .fails_from = 700, .failure = SIZE_WRONG}).failed,
        700);
}

static size_t count_alarms(double (*ms)(double), bool is_noisy) {
    size_t alarms = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        climb_result found =
            climb_on((imagined){ms, .is_noisy = is_noisy, .random = fuzz_random_seeded(seed, 0)});
        alarms +=
            found.is_steep || (found.end == CLIMB_BROKE && ms != quadratic && ms != exponential);
    }
    return alarms;
}

static void only_steep_growth_is_reported(void **state) {
    (void)state;
    assert_int_equal(count_alarms(quadratic, false), SEEDS);
    assert_int_equal(count_alarms(exponential, false), SEEDS);
    assert_int_equal(count_alarms(stepped_twice, false), 0);
    assert_in_range(count_alarms(quadratic, true), SEEDS * 95 / 100, SEEDS);
    assert_in_range(count_alarms(exponential, true), SEEDS * 90 / 100, SEEDS);
    assert_int_equal(count_alarms(stepped, false), 0);
    assert_int_equal(count_alarms(linear, true), 0);
    assert_int_equal(count_alarms(sorting, true), 0);
    assert_int_equal(count_alarms(crawling, true), 0);
}

static void the_verdict_on_growth_is_the_same_on_a_slower_or_faster_machine(void **state) {
    (void)state;
    for (int percent = 25; percent <= 500; percent++) {
        for (int cold_ms = 0; cold_ms <= 30; cold_ms += 5) {
            imagined subject = {quadratic_with_slope, .pace = percent / 100.0, .cold_ms = cold_ms};
            assert_true(climb_on(subject).is_steep);
            subject.ms = linear;
            assert_false(climb_on(subject).is_steep);
            subject.ms = stepped;
            assert_false(climb_on(subject).is_steep);
            subject.ms = stepped_twice;
            assert_false(climb_on(subject).is_steep);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_bisects_to_the_very_size),
        cmocka_unit_test(a_crash_behind_a_refusal_is_found),
        cmocka_unit_test(the_adapter_is_blamed_for_its_own_limit_alone),
        cmocka_unit_test(a_hang_is_no_growth_and_slowness_is_no_hang),
        cmocka_unit_test(stale_answers_are_no_fault_of_size_and_hide_none),
        cmocka_unit_test(only_steep_growth_is_reported),
        cmocka_unit_test(the_verdict_on_growth_is_the_same_on_a_slower_or_faster_machine)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
