// `sum` and `avg`, whose numbers may be added up in any order and by any of the usual methods.
#include "engine/src/conformance/numbers.h"
#include "engine/src/values/number.h"

#include <float.h>

#define MOST_RESULTS 128
// A few numbers are tried in this many orders, which all but surely holds every one of theirs.
#define MOST_ORDERS 400
#define MOST_ADDITIONS 20000
// Sites of decisions, clear of those in operators.c.
#define ORDER_SITE UINT32_MAX
#define DIVISION_SITE (UINT32_MAX - 1)

typedef struct {
    double real;
    int64_t integer;
    bool is_integer;
} term;

typedef struct {
    term *terms;
    uint32_t count;
    double divisor;
    double *results; // distinct and finite
    uint32_t result_count;
} summation;

static void add_result(summation *s, double result) {
    for (uint32_t i = 0; i < s->result_count; i++)
        if (s->results[i] == result)
            return;
    if (isfinite(result) && s->result_count < MOST_RESULTS)
        s->results[s->result_count++] = result;
}

static double add_pairwise(const term *terms, uint32_t count) {
    return count == 1 ? terms->real
                      : add_pairwise(terms, count / 2) +
                            add_pairwise(terms + count / 2, count - count / 2);
}

// Every method, on the terms in their present order. The first is the reference's.
static void try_methods(summation *s) {
    int64_t integer = 0, next;
    uint32_t i = 0;
    for (; i < s->count && s->terms[i].is_integer &&
           !__builtin_add_overflow(integer, s->terms[i].integer, &next);
         i++)
        integer = next;
    double mixed = (double)integer;
    for (; i < s->count; i++)
        mixed += s->terms[i].real;
    double plain = 0, divided = 0, kahan = 0, lost = 0, neumaier = 0;
    for (i = 0; i < s->count; i++) {
        double x = s->terms[i].real, sum = plain + x, corrected = x - lost;
        neumaier += fabs(plain) >= fabs(x) ? plain - sum + x : x - sum + plain;
        plain = sum;
        divided += x / s->divisor;
        lost = kahan + corrected - kahan - corrected;
        kahan += corrected;
    }
    const double totals[] = {mixed, plain, kahan, plain + neumaier,
                             add_pairwise(s->terms, s->count)};
    for (i = 0; i < sizeof totals / sizeof *totals; i++)
        add_result(s, totals[i] / s->divisor);
    add_result(s, divided);
}

static void try_running_mean(summation *s) {
    double mean = 0;
    for (uint32_t i = 0; i < s->count; i++)
        mean += (s->terms[i].real - mean) / (i + 1);
    add_result(s, mean);
}

static int by_value(const void *a, const void *b) {
    double x = ((const term *)a)->real, y = ((const term *)b)->real;
    return (x > y) - (x < y);
}

static void swap(term *a, term *b) {
    term moved = *a;
    *a = *b;
    *b = moved;
}

static void try_both_ways(summation *s) {
    try_methods(s);
    for (uint32_t i = 0; i < s->count / 2; i++)
        swap(&s->terms[i], &s->terms[s->count - 1 - i]);
    try_methods(s);
}

static void try_orders(jp_playout *playout, summation *s) {
    try_methods(s);
    if (s->divisor > 1)
        try_running_mean(s);
    try_both_ways(s);
    qsort(s->terms, s->count, sizeof *s->terms, by_value);
    try_both_ways(s);
    uint32_t orders = s->count < 3 ? 0 : s->count == 3 ? MOST_ORDERS / 8 : MOST_ORDERS;
    uint64_t random = 1;
    for (uint32_t done = 0; done < orders && (uint64_t)done * s->count < MOST_ADDITIONS; done++) {
        jp_playout_spend(playout, s->count, 0);
        for (uint32_t i = 1; i < s->count; i++) {
            random = random * 6364136223846793005U + 1442695040888963407U;
            swap(&s->terms[i], &s->terms[(random >> 32) * (i + 1) >> 32]);
        }
        try_methods(s);
    }
}

// Too many numbers have too many orders to try, and those left out give results close to the rest.
static void add_neighbours(summation *s) {
    for (uint32_t i = 0, found = s->result_count; s->count > 5 && found > 1 && i < found; i++) {
        double below = s->results[i], above = below;
        for (int step = 0; step < 2; step++) {
            add_result(s, below = nextafter(below, -INFINITY));
            add_result(s, above = nextafter(above, INFINITY));
        }
    }
}

static jp_value sum_in_doubles(jp_call *call, const jp_value *numbers, uint32_t divisor,
                               double nearest) {
    jp_playout *playout = jp_playout_of(call->ev->trace);
    uint32_t count = call->arguments[0].length;
    summation s = {jp_playout_array(playout, count, sizeof(term)), count, divisor,
                   jp_playout_array(playout, MOST_RESULTS, sizeof(double)), 0};
    for (uint32_t i = 0; i < count; i++) {
        s.terms[i] = (term){jp_double_of(playout, numbers[i]), 0, false};
        s.terms[i].is_integer =
            jp_counts_as_integer(playout, numbers[i]) &&
            jp_decimal_to_integer(jp_exact_of(playout, numbers[i]), &s.terms[i].integer);
    }
    try_orders(playout, &s);
    add_result(&s, nearest);
    add_neighbours(&s);
    if (s.result_count == 0)
        return jp_fail(call->ev, call->node, JMESPATH_ERROR_NOT_A_NUMBER, "the sum overflows");
    jp_value result = jp_made_of_double(playout, call->node, s.results[0]);
    jp_facts_of(playout, result)->others = s.results + 1;
    jp_facts_of(playout, result)->other_count = s.result_count - 1;
    return result;
}

static jp_value sum_in_binary(jp_call *call, const jp_value *numbers, uint32_t divisor) {
    jp_playout *playout = jp_playout_of(call->ev->trace);
    jp_decimal held = jp_decimal_of_integer(playout, 0), bits = held;
    jp_decimal count = jp_decimal_of_integer(playout, divisor);
    bool are_whole = true;
    for (uint32_t i = 0; i < call->arguments[0].length; i++) {
        held = jp_decimal_add(playout, held, jp_held_of(playout, numbers[i]));
        bits =
            jp_decimal_add(playout, bits, jp_decimal_of_bits(playout, jp_number_real(numbers[i])));
        are_whole &= jp_number_is_whole(numbers[i]);
    }
    // The total may be exact: of the doubles, or of integers that keep all their digits.
    bool keeps_digits = jp_decimal_compare(held, bits) != 0 ||
                        (are_whole && fabs(jp_decimal_to_double(playout, held)) >= 0x1p53);
    uint32_t way = keeps_digits ? jp_playout_decide(&playout->trace, JP_RULE_OPEN_BIG_NUMBERS,
                                                    UINT32_MAX - call->node->position, 3)
                                : 0;
    jp_decimal total = way ? held : bits;
    jp_decimal quotient =
        divisor > 1 ? jp_decimal_divide(playout, total, count, total.count + 40) : total;
    if (way == 1 && jp_decimal_is_whole(quotient))
        return jp_made_of_decimal(playout, call->node, quotient, true);
    return sum_in_doubles(call, numbers, divisor,
                          way == 1 ? jp_decimal_to_double(playout, total) / divisor
                                   : jp_decimal_to_double(playout, quotient));
}

// Where no addition rounds, the order does not matter. Otherwise it is drawn.
static jp_decimal sum_in_decimals(jp_playout *playout, const jp_value *numbers, uint32_t count) {
    jp_decimal exact = jp_decimal_of_integer(playout, 0);
    int64_t lowest = 0, highest = 0;
    for (uint32_t i = 0; i < count; i++) {
        jp_decimal number = jp_exact_of(playout, numbers[i]);
        int64_t top = number.exponent + (int64_t)number.count;
        lowest = number.exponent < lowest ? number.exponent : lowest;
        highest = top > highest ? top : highest;
        exact = jp_decimal_add(playout, exact, number);
    }
    if (highest - lowest < 20)
        return exact;
    enum {
        FORWARD,
        BACKWARD,
        ASCENDING,
        EXACTLY,
        ORDERS
    } order = jp_playout_decide(&playout->trace, JP_RULE_OPEN_LAST_BITS, ORDER_SITE, ORDERS);
    term *terms = jp_playout_array(playout, count, sizeof *terms);
    for (uint32_t i = 0; i < count; i++)
        terms[i] = (term){jp_number_real(numbers[i]), order == BACKWARD ? count - 1 - i : i, true};
    if (order == ASCENDING)
        qsort(terms, count, sizeof *terms, by_value);
    jp_decimal total = jp_decimal_of_integer(playout, 0);
    for (uint32_t i = 0; i < count; i++)
        total = jp_calculate_decimals(playout, JP_OP_ADD, total,
                                      jp_exact_of(playout, numbers[terms[i].integer]));
    return order == EXACTLY ? exact : total;
}

jp_value jp_playout_sum(jp_call *call, uint32_t divisor) {
    jp_playout *playout = jp_playout_of(call->ev->trace);
    uint32_t count = call->arguments[0].length;
    jp_value *numbers = jp_playout_array(playout, count, sizeof *numbers);
    jp_decimal total = jp_decimal_of_integer(playout, 0),
               by = jp_decimal_of_integer(playout, divisor);
    double sizes[2] = {0, 0}; // of the positive numbers together, and of the negative
    bool are_tame = true, are_integers = true;
    for (uint32_t i = 0; i < count; i++) {
        numbers[i] = jp_settle_number(playout, call->arguments[0].as.items[i]);
        double real = jp_double_of(playout, numbers[i]);
        sizes[real < 0] += fabs(real);
        are_tame &= jp_is_tame(playout, numbers[i]);
        are_integers &= jp_counts_as_integer(playout, numbers[i]);
        total = jp_decimal_add(playout, total, jp_exact_of(playout, numbers[i]));
    }
    double size = fmax(sizes[0], sizes[1]);
    jp_rule point = isinf(size)     ? JP_RULE_OPEN_NUMBER_RANGE
                    : size > 0x1p53 ? JP_RULE_OPEN_BIG_NUMBERS
                                    : JP_RULE_OPEN_LAST_BITS;
    if (isinf(size))
        jp_may_refuse(&playout->trace, point, JP_ANY_REFUSAL);
    // Tame fractions count in 256ths, so below this size every order adds them exactly.
    if (are_tame && size < (total.exponent < 0 ? 0x1p45 : 0x1p53)) {
        jp_decimal exact = divisor > 1 ? jp_decimal_divide(playout, total, by, 40) : total;
        jp_value result = jp_made_of_decimal(playout, call->node, exact,
                                             are_integers && jp_decimal_is_whole(exact));
        if (jp_is_tame(playout, result))
            return result;
    }
    if (!jp_uses_decimals(playout, point))
        return sum_in_binary(call, numbers, divisor);
    bool divides_first =
        divisor > 1 && jp_playout_decide(&playout->trace, JP_RULE_OPEN_LAST_BITS, DIVISION_SITE, 2);
    for (uint32_t i = 0; divides_first && i < count; i++)
        numbers[i] = jp_made_of_decimal(
            playout, call->node,
            jp_calculate_decimals(playout, JP_OP_DIVIDE, jp_exact_of(playout, numbers[i]), by),
            false);
    total = sum_in_decimals(playout, numbers, count);
    if (divisor > 1 && !divides_first)
        total = jp_calculate_decimals(playout, JP_OP_DIVIDE, total, by);
    return jp_made_of_decimal(playout, call->node, total, false);
}
