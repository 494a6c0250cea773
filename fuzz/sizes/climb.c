#include "fuzz/sizes/climb.h"

#define WIDEST_STEP 10
// A size first gets this long, and some times what the size before it suggests.
#define SHORT_TIMEOUT_MS 500
#define TIMES_EXPECTED 4
#define SHORTEST_MS 0.05

// Bisection settles for a tenth, and then for what it has, when a subject has spent this long.
#define COARSE_BUDGET_MS 4000
#define EXACT_BUDGET_MS 2500
#define RESTART_MS 50

// Growth is measured in rounds, at sizes whose last takes at least so long. Linear time doubles
// from each size to the next, and quadratic time quadruples.
#define GROWTH_ROUNDS 3
#define LEAST_GROWTH_MS 100
#define AIMED_GROWTH_MS 160
#define LEAST_TIMES_TRIVIAL 4
#define LEAST_EACH_DOUBLING 2.8
#define LEAST_BOTH_DOUBLINGS 10
#define HIGHEST_STEP 7
// Before its last round, a measurement goes on if it comes this near. So near is enough if keen.
#define NEARLY 0.8
#define KEEN_PATIENCE 4
// Sizes that leave the growth in doubt are moved by half a doubling, so many times at most.
#define MOST_MOVES 2
#define HALF_A_DOUBLING 1.4

typedef struct {
    climb_terms terms;
    climb_result result;
    double base_ms;   // the least that any answer took
    climb_point last; // the largest size that has passed
} climber;

static double least(double a, double b) {
    return a < b ? a : b;
}

static bool is_sound(size_answer answer) {
    return answer.outcome <= SIZE_REFUSED;
}

static double net(const climber *self, double ms) {
    return ms - self->base_ms > SHORTEST_MS ? ms - self->base_ms : SHORTEST_MS;
}

static double linear_ms(const climber *self, uint32_t size) {
    return self->last.size > 0 ? net(self, self->last.ms) * size / self->last.size : 0;
}

static size_answer ask(climber *self, size_question question, double timeout_ms) {
    const climb_terms *terms = &self->terms;
    question.timeout_ms = (unsigned)least(timeout_ms, terms->timeout_ms);
    question.is_fresh |= terms->is_fresh;
    size_answer answer = terms->ask(terms->context, question);
    if (is_sound(answer) && !question.is_trivial)
        self->base_ms = least(self->base_ms, answer.ms);
    if (answer.outcome != SIZE_TIMED_OUT)
        return answer;
    answer.ms = question.timeout_ms;
    // The next process is to be past its slow first case before it is timed.
    if (!terms->is_fresh && question.size > 1 && !terms->only)
        terms->ask(terms->context, (size_question){.size = 1, .timeout_ms = terms->timeout_ms});
    return answer;
}

static size_answer ask_patiently(climber *self, size_question question) {
    return ask(self, question, self->terms.timeout_ms);
}

static size_answer ask_briefly(climber *self, uint32_t size) {
    double allowed = SHORT_TIMEOUT_MS + 2 * self->base_ms;
    if (!self->result.is_steep)
        allowed += TIMES_EXPECTED * linear_ms(self, size);
    else if (self->terms.is_keen)
        allowed *= KEEN_PATIENCE;
    return ask(self, (size_question){.size = size}, allowed);
}

static void note_passed(climber *self, uint32_t size, size_answer answer) {
    climb_result *result = &self->result;
    self->last = (climb_point){size, answer.ms};
    result->passed = size;
    if (result->point_count < CLIMB_MOST_POINTS)
        result->points[result->point_count++] = self->last;
}

// Half-way by ratio while they are far apart.
static uint32_t middle_of(uint32_t low, uint32_t high) {
    uint32_t middle = low + (high - low) / 2;
    while (middle / 2 > low && (uint64_t)middle * middle > (uint64_t)2 * low * high)
        middle -= middle / 4;
    return middle;
}

typedef struct {
    uint32_t low, high;
    size_outcome worst_low; // any later outcome counts as `high` does
    size_answer answer;     // at `high`
} span;

// Narrows the span to one of so many `parts` of its size, or with 0 to one step.
static void bisect(climber *self, span *within, uint32_t parts, double budget_ms) {
    while (within->high - within->low > 1 + (parts ? within->low / parts : 0) && budget_ms > 0) {
        uint32_t size = middle_of(within->low, within->high);
        size_answer answer = self->result.is_steep
                                 ? ask_briefly(self, size)
                                 : ask_patiently(self, (size_question){.size = size});
        budget_ms -=
            answer.ms + (answer.outcome >= SIZE_DIED || self->terms.is_fresh ? RESTART_MS : 0);
        if (answer.outcome <= within->worst_low ||
            (answer.outcome == SIZE_TIMED_OUT && self->result.is_steep))
            within->low = size;
        else
            *within = (span){within->low, size, within->worst_low, answer};
    }
}

static bool is_steep_enough(const climber *self, const climb_point *at, double strictness) {
    double small = net(self, at[0].ms);
    double middle = net(self, at[1].ms);
    double large = net(self, at[2].ms);
    return middle >= LEAST_EACH_DOUBLING * strictness * small &&
           large >= LEAST_EACH_DOUBLING * strictness * middle &&
           large >= LEAST_BOTH_DOUBLINGS * strictness * small;
}

static double least_growth_ms(const climber *self) {
    return self->terms.is_keen ? LEAST_GROWTH_MS / (double)KEEN_PATIENCE : LEAST_GROWTH_MS;
}

// How long to wait at twice the size: quadratic time, and half as much again.
static double time_to_double(climb_point from) {
    return SHORT_TIMEOUT_MS + 6 * from.ms;
}

// A step can spread over two doublings, as when a deep stack outgrows a cache, and then it fades.
// So a third must be steep too, if it is answered.
static bool stays_steep(climber *self, climb_point last) {
    for (size_t round = 0; round < GROWTH_ROUNDS; round++) {
        size_answer answer =
            ask(self, (size_question){.size = 2 * last.size}, time_to_double(last));
        if (!is_sound(answer))
            break;
        if (net(self, answer.ms) < LEAST_EACH_DOUBLING * net(self, last.ms))
            return false;
    }
    return true;
}

typedef struct {
    climb_point at[GROWTH_SIZES];
    bool has_timed_out; // at the last size, every time
} timings;

typedef enum {
    GROWTH_NOT_STEEP,
    GROWTH_STEEP,
    GROWTH_TRY_SMALLER,
    GROWTH_TRY_LARGER
} growth;

// Only the least time at each size counts, since noise can only add. False if the sizes cannot be
// timed, or need not be.
static bool time_each(climber *self, timings *times, bool is_first_round) {
    climb_point *at = times->at;
    for (size_t i = 0; i < GROWTH_SIZES; i++) {
        bool is_last = i == GROWTH_SIZES - 1;
        // A size that has outlasted the cap need not do so again. Any other is waited for, since a
        // time-out costs a new process, whose first answers are slow.
        bool is_brief = is_last && times->has_timed_out && !is_first_round;
        size_answer answer = ask(self, (size_question){.size = at[i].size > 0 ? at[i].size : 1},
                                 is_brief ? time_to_double(at[1]) : self->terms.timeout_ms);
        if (is_sound(answer)) {
            times->has_timed_out &= !is_last;
            at[i].ms = least(at[i].ms, answer.ms);
        } else if (!is_last || answer.outcome != SIZE_TIMED_OUT) {
            return false;
        }
        // Most families are linear, and are let off at the first and cheapest answer.
        if (i == 0 && at[2].size == self->last.size &&
            net(self, self->last.ms) < net(self, at[0].ms) * LEAST_BOTH_DOUBLINGS * NEARLY * NEARLY)
            return false;
    }
    return true;
}

// For times of which a doubling is not steep: whether that is the fault of the sizes chosen.
static growth doubt(const climber *self, const timings *times) {
    const climb_point *at = times->at;
    if (net(self, at[2].ms) < LEAST_BOTH_DOUBLINGS * net(self, at[0].ms))
        return GROWTH_NOT_STEEP;
    // Costs that do not grow, such as a cold start, can flatten the first doubling.
    if (net(self, at[2].ms) >= LEAST_EACH_DOUBLING * net(self, at[1].ms))
        return GROWTH_TRY_LARGER;
    // And the cap can cut the second short.
    return times->has_timed_out ? GROWTH_TRY_SMALLER : GROWTH_NOT_STEEP;
}

// Whether the cap hides a third doubling, before the time for each element has risen by more than
// a step explains.
static bool is_cramped(const climber *self, const timings *times) {
    double cap = self->terms.timeout_ms;
    double linear_rise = times->has_timed_out ? 4 : 8;
    return cap < LEAST_EACH_DOUBLING * times->at[2].ms &&
           cap < HIGHEST_STEP * linear_rise * net(self, times->at[0].ms);
}

// Both doublings must be steep, since one alone may be a step: a cache that is outgrown, or another
// algorithm that takes over.
static growth measure_up_to(climber *self, uint32_t size) {
    double cap = self->terms.timeout_ms;
    bool is_keen = self->terms.is_keen;
    timings times = {{{size / 4, cap}, {size / 2, cap}, {size, cap}}, .has_timed_out = true};
    const climb_point *at = times.at;
    for (size_t round = 1; round <= GROWTH_ROUNDS; round++) {
        if (!time_each(self, &times, round == 1))
            return GROWTH_NOT_STEEP;
        double strictness = round == 1 ? NEARLY * NEARLY : round < GROWTH_ROUNDS ? NEARLY : 1;
        if (!is_steep_enough(self, at, is_keen ? strictness * NEARLY : strictness))
            return doubt(self, &times);
    }
    // Beyond a time-out, a hang looks the same. So the size below it must be slow already.
    double proven = times.has_timed_out ? 2 * net(self, at[1].ms) : 1.25 * net(self, at[2].ms);
    if (proven < least_growth_ms(self) / (times.has_timed_out ? 2 : 1))
        return GROWTH_NOT_STEEP;
    if (!is_keen && is_cramped(self, &times))
        return GROWTH_TRY_SMALLER;
    double trivial_ms = cap;
    for (size_t round = 0; round < GROWTH_ROUNDS; round++) {
        size_answer answer = ask_patiently(self, (size_question){size, .is_trivial = true});
        trivial_ms = is_sound(answer) ? least(trivial_ms, answer.ms) : trivial_ms;
    }
    if (at[2].ms < LEAST_TIMES_TRIVIAL * (is_keen ? NEARLY : 1) * trivial_ms ||
        (!times.has_timed_out && !is_keen && !stays_steep(self, at[2])))
        return GROWTH_NOT_STEEP;
    climb_result *result = &self->result;
    result->is_steep = true;
    result->growth_timed_out = times.has_timed_out;
    result->trivial_ms = trivial_ms;
    for (size_t i = 0; i < GROWTH_SIZES; i++)
        result->growth[i] = at[i];
    return GROWTH_STEEP;
}

static void measure_growth(climber *self, uint32_t size) {
    for (size_t moves = 0; moves <= MOST_MOVES && size <= self->terms.top; moves++) {
        growth seen = measure_up_to(self, size);
        if (seen == GROWTH_STEEP || seen == GROWTH_NOT_STEEP)
            return;
        size =
            (uint32_t)(size * (seen == GROWTH_TRY_LARGER ? HALF_A_DOUBLING : 1 / HALF_A_DOUBLING));
    }
}

// Whether even linear time may have run out there.
static bool is_out_of_reach(const climber *self, uint32_t size) {
    return linear_ms(self, size) > self->terms.timeout_ms / 2.0;
}

// After a time-out at `late`: looks below it for a size that is slow and yet answered, which tells
// growth from a hang. Returns the smallest size that was not answered.
static uint32_t approach(climber *self, uint32_t late) {
    bool is_measured = false;
    uint32_t first = late;
    for (double budget_ms = COARSE_BUDGET_MS;
         late - self->last.size > 1 && !self->result.is_steep;) {
        // Time-outs alone can spend the budget, while the gap still has room for such a size.
        if (budget_ms <= 0 && (is_measured || late - self->last.size <= self->last.size / 2))
            break;
        uint32_t size = middle_of(self->last.size, late);
        size_answer answer = ask_briefly(self, size);
        budget_ms -= answer.ms;
        if (answer.outcome == SIZE_TIMED_OUT) {
            late = size;
        } else if (answer.outcome != SIZE_RIGHT) {
            return size;
        } else {
            note_passed(self, size, answer);
            if (!is_measured && net(self, answer.ms) >= LEAST_GROWTH_MS / 2.0) {
                measure_growth(self, size < self->terms.top / 2 ? 2 * size : self->terms.top);
                is_measured = true;
            }
            // So near a lone time-out, and so quick: that was more likely a hiccup.
            if (late == first && late - size < late / 8)
                break;
        }
    }
    return late;
}

// A size with room to spare, since the depth that a stack allows is not the same from run to run.
static uint32_t well_past(const climber *self, uint32_t size) {
    uint32_t past = size + size / 2;
    uint32_t unit = 1;
    while (past / unit >= 100)
        unit *= 10;
    past -= past % unit;
    return past < self->terms.top ? past : self->terms.top;
}

static bool is_crash(size_answer answer) {
    return answer.outcome == SIZE_CRASHED || answer.outcome == SIZE_DIED;
}

static bool is_adapters_doing(climber *self, const span *failing) {
    if (failing->answer.outcome == SIZE_UNSENT)
        return true;
    if (is_crash(failing->answer)) {
        size_answer roomy = ask_patiently(
            self, (size_question){well_past(self, failing->high), .is_trivial = true});
        if (roomy.outcome == SIZE_RIGHT || roomy.outcome == failing->answer.outcome)
            return roomy.outcome != SIZE_RIGHT;
    }
    return ask_patiently(self, (size_question){failing->high, .is_fresh = true, .is_trivial = true})
               .outcome != SIZE_RIGHT;
}

static bool fails_afresh(climber *self, uint32_t size) {
    self->result.shown = size;
    self->result.failure = ask_patiently(self, (size_question){size, .is_fresh = true});
    return !is_sound(self->result.failure) && self->result.failure.outcome != SIZE_UNSENT;
}

static climb_end examine_failure(climber *self, uint32_t size, size_answer answer) {
    span failing = {self->last.size, size, SIZE_REFUSED, answer};
    bool is_hang = answer.outcome == SIZE_TIMED_OUT; // and so approached already
    if (!is_hang)
        bisect(self, &failing, 10, COARSE_BUDGET_MS);
    bool is_adapters = is_adapters_doing(self, &failing);
    if (!is_hang && !is_adapters && answer.outcome != SIZE_OUT_OF_MEMORY)
        bisect(self, &failing, 0, EXACT_BUDGET_MS);
    self->result.passed = failing.low;
    self->result.failed = self->result.shown = failing.high;
    self->result.failure = failing.answer;
    if (is_adapters)
        return CLIMB_ADAPTER;
    uint32_t shown = is_crash(failing.answer) ? well_past(self, failing.high) : failing.high;
    bool is_repeated =
        is_hang || fails_afresh(self, shown) || (shown != size && fails_afresh(self, size));
    // A larger case may meet another fault first.
    if (is_repeated && !is_hang && self->result.failure.outcome != failing.answer.outcome &&
        self->result.shown != failing.high)
        is_repeated = fails_afresh(self, failing.high) || fails_afresh(self, size);
    return is_repeated ? CLIMB_BROKE : CLIMB_UNSTEADY;
}

// False if a new process does not refuse it.
static bool find_limit(climber *self, uint32_t size, size_answer answer) {
    span refused = {self->last.size, size, SIZE_RIGHT, answer};
    bisect(self, &refused, 0, COARSE_BUDGET_MS);
    size_answer again = ask_patiently(self, (size_question){refused.high, .is_fresh = true});
    if (again.outcome != SIZE_REFUSED) {
        refused.high = refused.answer.outcome == SIZE_REFUSED ? refused.high : size;
        again = ask_patiently(self, (size_question){size, .is_fresh = true});
    }
    self->result.refused = again.outcome == SIZE_REFUSED ? refused.high : 0;
    self->result.refusal = again;
    return again.outcome == SIZE_REFUSED;
}

// Whether time rose by more than the size to the power of 1.5.
static bool looks_steep(const climber *self, climb_point before) {
    double sizes = before.size > 0 ? (double)self->last.size / before.size : 1;
    double times = net(self, self->last.ms) / net(self, before.ms);
    return before.size > 0 && times * times > sizes * sizes * sizes;
}

// 0 if even the smallest step would take too long.
static uint32_t next_size(const climber *self, bool may_be_steep) {
    uint32_t size = self->last.size;
    uint32_t step = 2;
    while (step < WIDEST_STEP &&
           !(may_be_steep && net(self, self->last.ms) * step * step > AIMED_GROWTH_MS))
        step++;
    for (; step >= 2; step--) {
        uint32_t next = size < self->terms.top / step ? size * step : self->terms.top;
        if (self->result.is_steep || linear_ms(self, next) < self->terms.timeout_ms * NEARLY)
            return next;
    }
    return 0;
}

static climb_end ascend(climber *self) {
    climb_result *result = &self->result;
    for (uint32_t size = 1; size > 0;) {
        size_answer answer =
            size > 1 ? ask_briefly(self, size) : ask_patiently(self, (size_question){.size = 1});
        if (answer.outcome == SIZE_TIMED_OUT && size > 1) {
            // A time-out there is no hang, but growth may still show on the way to it.
            bool was_out_of_reach = is_out_of_reach(self, size);
            if (!result->is_steep)
                size = approach(self, size);
            if (result->is_steep)
                return CLIMB_TOO_SLOW;
            answer = ask_patiently(self, (size_question){.size = size});
            if (answer.outcome == SIZE_TIMED_OUT &&
                (was_out_of_reach || is_out_of_reach(self, size)))
                return CLIMB_TOO_SLOW;
        }
        if (!is_sound(answer))
            return examine_failure(self, size, answer);
        if (answer.outcome == SIZE_REFUSED && !result->refused && !find_limit(self, size, answer))
            return CLIMB_UNSTEADY;
        climb_point before = self->last;
        note_passed(self, size, answer);
        bool may_be_steep = looks_steep(self, before);
        if (!result->is_steep && size >= WIDEST_STEP &&
            net(self, answer.ms) >= least_growth_ms(self) &&
            (may_be_steep || size < self->terms.top))
            measure_growth(self, size);
        if (size == self->terms.top)
            return CLIMB_AT_TOP;
        size = next_size(self, may_be_steep && !result->is_steep);
    }
    return CLIMB_TOO_SLOW;
}

static climb_end ask_only(climber *self, uint32_t size) {
    climb_result *result = &self->result;
    bool fails = fails_afresh(self, size);
    if (is_sound(result->failure)) {
        note_passed(self, size, result->failure);
        result->refused = result->failure.outcome == SIZE_REFUSED ? size : 0;
        result->refusal = result->failure;
        return CLIMB_AT_TOP;
    }
    result->failed = size;
    return fails && ask_patiently(self, (size_question){size, .is_fresh = true, .is_trivial = true})
                            .outcome == SIZE_RIGHT
               ? CLIMB_BROKE
               : CLIMB_ADAPTER;
}

climb_result climb(const climb_terms *terms) {
    climber self = {*terms, .base_ms = terms->timeout_ms};
    self.result.end = terms->only ? ask_only(&self, terms->only) : ascend(&self);
    // The failure came of earlier requests, and may hide one that comes of size.
    if (self.result.end == CLIMB_UNSTEADY && !terms->is_fresh) {
        self = (climber){*terms, .result.needs_fresh = true, .base_ms = terms->timeout_ms};
        self.terms.is_fresh = true;
        self.result.end = ascend(&self);
    }
    return self.result;
}
