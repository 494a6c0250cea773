#include "engine/src/conformance/numbers.h"

#include "engine/src/values/number.h"

#include <float.h>

// A number's form, from this one on, is the place of its facts.
#define FIRST_FORM (JP_ROUNDED + 1)

jp_number_facts *jp_facts_of(jp_trial *trial, jp_value number) {
    if (number.length < FIRST_FORM)
        return NULL;
    return (jp_number_facts *)(void *)trial->numbers.bytes + (number.length - FIRST_FORM);
}

// It never leaves the trial, since the JSON reader calls it.
static jp_value with_facts(jp_trial *trial, double real, jp_number_facts facts) {
    facts.is_wide = isinf(real);
    jp_value number = jp_real(facts.is_wide ? copysign(DBL_MAX, real) : real);
    size_t place = trial->numbers.length / sizeof facts;
    jp_buffer_add(&trial->numbers, (jp_text){(const char *)&facts, sizeof facts});
    if (trial->numbers.failed)
        trial->ending = JP_EXHAUSTED;
    else
        number.length = FIRST_FORM + (uint32_t)place;
    return number;
}

static jp_value made(jp_trial *trial, const jp_node *node, double real, jp_number_facts facts) {
    facts.site = node->position + 1;
    jp_value number = with_facts(trial, real, facts);
    if (trial->ending != JP_GOING_ON)
        jp_trial_end(trial, trial->ending);
    // Whichever kind of number kept it, its size is what sets it apart.
    if ((isinf(real) || (real == 0 && facts.exact.count > 0)) &&
        (trial->departure == JP_RULE_OPEN_BIG_NUMBERS ||
         trial->departure == JP_RULE_OPEN_LAST_BITS))
        trial->departure = JP_RULE_OPEN_NUMBER_RANGE;
    return number;
}

jp_value jp_trial_read_number(jp_trace *trace, jp_text written, jp_value nearest) {
    bool is_negative = written.bytes[0] == '-', is_integer = true;
    for (size_t i = is_negative; i < written.length; i++)
        is_integer &= jp_is_digit(written.bytes[i]);
    double real = !jp_is_failed(nearest) ? nearest.as.real : is_negative ? -INFINITY : INFINITY;
    return with_facts(jp_trial_of(trace), real,
                      (jp_number_facts){.written = written, .is_integer = is_integer});
}

jp_value jp_made_of_decimal(jp_trial *trial, const jp_node *node, jp_decimal exact,
                            bool is_integer) {
    int64_t integer;
    if (is_integer && jp_decimal_to_integer(exact, &integer) &&
        jp_number_is_big(jp_integer(integer)))
        return jp_integer(integer);
    return made(trial, node, jp_decimal_to_double(trial, exact),
                (jp_number_facts){.exact = exact, .is_integer = is_integer});
}

jp_value jp_made_of_double(jp_trial *trial, const jp_node *node, double real) {
    return made(trial, node, real, (jp_number_facts){0});
}

jp_value jp_remade(jp_trial *trial, const jp_node *node, jp_value number, bool negates) {
    number = jp_settle_number(trial, number);
    jp_decimal exact = jp_exact_of(trial, number);
    return jp_made_of_decimal(trial, node, negates ? jp_decimal_negate(exact) : exact,
                              jp_counts_as_integer(trial, number));
}

jp_value jp_settle_number(jp_trial *trial, jp_value number) {
    jp_number_facts *facts = jp_facts_of(trial, number);
    if (!facts || facts->other_count == 0)
        return number;
    if (facts->settled.type == JP_NULL) {
        uint32_t drawn = jp_draw(trial, JP_RULE_OPEN_LAST_BITS, facts->other_count + 1);
        jp_value settled = with_facts(trial, drawn ? facts->others[drawn - 1] : number.as.real,
                                      (jp_number_facts){.site = facts->site});
        jp_facts_of(trial, number)->settled = settled;
    }
    return jp_facts_of(trial, number)->settled;
}

bool jp_counts_as_integer(jp_trial *trial, jp_value number) {
    const jp_number_facts *facts = jp_facts_of(trial, number);
    return facts ? facts->is_integer : jp_is_integer(number);
}

double jp_double_of(jp_trial *trial, jp_value number) {
    const jp_number_facts *facts = jp_facts_of(trial, number);
    return facts && facts->is_wide ? copysign(INFINITY, number.as.real) : jp_number_real(number);
}

jp_decimal jp_exact_of(jp_trial *trial, jp_value number) {
    jp_number_facts *facts = jp_facts_of(trial, number);
    if (!facts)
        return jp_is_integer(number) ? jp_decimal_of_integer(trial, number.as.integer)
                                     : jp_decimal_shortest(trial, number.as.real);
    if (!facts->exact.digits)
        facts->exact = facts->written.length ? jp_decimal_read(trial, facts->written)
                                             : jp_decimal_shortest(trial, number.as.real);
    return facts->exact;
}

jp_decimal jp_held_of(jp_trial *trial, jp_value number) {
    return jp_counts_as_integer(trial, number) ? jp_exact_of(trial, number)
                                               : jp_decimal_of_bits(trial, number.as.real);
}

bool jp_is_tame(jp_trial *trial, jp_value number) {
    if (!jp_number_is_tame(number) || jp_is_integer(number))
        return jp_number_is_tame(number);
    // A tame double has no more digits than this, and no other number so short rounds to it.
    jp_decimal exact = jp_decimal_trim(jp_exact_of(trial, number));
    return number.as.real == 0
               ? exact.count == 0
               : exact.count <= DBL_DIG || (exact.exponent >= 0 && fabs(number.as.real) < 0x1p53);
}

// The settled value, or else the number itself.
static jp_value as_known(jp_trial *trial, jp_value number) {
    const jp_number_facts *facts = jp_facts_of(trial, number);
    return facts && facts->settled.type != JP_NULL ? facts->settled : number;
}

// The farthest that a loose number may lie in that direction.
static double bound_of(jp_trial *trial, jp_value number, int direction) {
    const jp_number_facts *facts = jp_facts_of(trial, number);
    double bound = jp_number_real(number);
    for (uint32_t i = 0; facts && i < facts->other_count; i++)
        bound = direction > 0 ? fmax(bound, facts->others[i]) : fmin(bound, facts->others[i]);
    return bound;
}

int jp_trial_order(jp_trace *trace, jp_value a, jp_value b, bool for_equality) {
    jp_trial *trial = jp_trial_of(trace);
    if (a.length == b.length && a.as.integer == b.as.integer)
        return 0;
    a = as_known(trial, a);
    b = as_known(trial, b);
    if (bound_of(trial, a, 1) >= bound_of(trial, b, -1) &&
        bound_of(trial, b, 1) >= bound_of(trial, a, -1)) {
        a = jp_settle_number(trial, a);
        b = jp_settle_number(trial, b);
    }
    double x = jp_double_of(trial, a), y = jp_double_of(trial, b);
    if (x != y)
        return x < y ? -1 : 1;
    // Numbers that are one double may be told apart by an implementation with other numbers.
    int exactly = jp_decimal_compare(jp_exact_of(trial, a), jp_exact_of(trial, b));
    if (isinf(x))
        return exactly;
    int as_held =
        fabs(x) < 0x1p53 ? 0 : jp_decimal_compare(jp_held_of(trial, a), jp_held_of(trial, b));
    if (exactly == 0 && as_held == 0)
        return 0;
    const int orders[] = {as_held, 0, exactly};
    return orders[jp_trial_decide(trace, JP_RULE_OPEN_BIG_NUMBERS, 1 + for_equality, 3)];
}

static bool excused(jp_trial *trial, bool matches, jp_rule point) {
    if (matches && trial->excuse == JP_RULE_COUNT)
        trial->excuse = point;
    return matches;
}

// Whether these are the digits that a printer of doubles gives. Every digit of a 64-bit integer
// counts, so it is not enough that they read back.
static bool prints_double(jp_trial *trial, double real, jp_value claimed) {
    if (real != jp_double_of(trial, claimed) || !jp_is_integer(claimed) || fabs(real) < 0x1p53)
        return real == jp_double_of(trial, claimed);
    jp_decimal digits = jp_exact_of(trial, claimed);
    return jp_decimal_compare(digits, jp_decimal_of_bits(trial, real)) == 0 ||
           jp_decimal_compare(digits, jp_decimal_shortest(trial, real)) == 0 ||
           jp_decimal_compare(digits, jp_decimal_printed(trial, real, DBL_DECIMAL_DIG)) == 0;
}

bool jp_number_matches(jp_trial *trial, jp_value number, jp_value claimed) {
    number = as_known(trial, number);
    double real = jp_double_of(trial, number);
    if (real != jp_double_of(trial, claimed)) {
        const jp_number_facts *facts = jp_facts_of(trial, number);
        for (uint32_t i = 0; facts && i < facts->other_count; i++)
            if (prints_double(trial, facts->others[i], claimed))
                return excused(trial, true, JP_RULE_OPEN_LAST_BITS);
        return false;
    }
    if (real != 0 && fabs(real) < 0x1p53)
        return true;
    jp_decimal exact = jp_exact_of(trial, number), digits = jp_exact_of(trial, claimed);
    if (isinf(real) || (real == 0 && digits.count > 0))
        return excused(trial,
                       jp_decimal_compare(jp_decimal_round(trial, exact, DBL_DIG),
                                          jp_decimal_round(trial, digits, DBL_DIG)) == 0,
                       JP_RULE_OPEN_NUMBER_RANGE);
    return jp_decimal_compare(exact, digits) == 0 ||
           excused(trial, prints_double(trial, real, claimed), JP_RULE_OPEN_BIG_NUMBERS);
}

jp_rule jp_number_leeway(jp_trial *trial, jp_value number) {
    number = as_known(trial, number);
    const jp_number_facts *facts = jp_facts_of(trial, number);
    if (facts && facts->other_count > 0)
        return JP_RULE_OPEN_LAST_BITS;
    double real = jp_double_of(trial, number);
    if (isinf(real) || (real == 0 && jp_exact_of(trial, number).count > 0))
        return JP_RULE_OPEN_NUMBER_RANGE;
    if (fabs(real) < 0x1p53)
        return JP_RULE_COUNT;
    jp_decimal exact = jp_exact_of(trial, number);
    bool has_other_digits =
        jp_decimal_compare(exact, jp_decimal_shortest(trial, real)) != 0 ||
        (fabs(real) <= 0x1p63 && jp_decimal_compare(exact, jp_decimal_of_bits(trial, real)) != 0);
    return has_other_digits ? JP_RULE_OPEN_BIG_NUMBERS : JP_RULE_COUNT;
}
