#include "engine/src/conformance/numbers.h"

#include "engine/src/values/number.h"

#include <float.h>

// A number's form, from this one on, is the place of its facts.
#define FIRST_FORM (JP_ROUNDED + 1)

jp_number_facts *jp_facts_of(jp_playout *playout, jp_value number) {
    if (number.length < FIRST_FORM)
        return NULL;
    return (jp_number_facts *)(void *)playout->numbers.bytes + (number.length - FIRST_FORM);
}

// It never leaves the playout, since the JSON reader calls it.
static jp_value with_facts(jp_playout *playout, double real, jp_number_facts facts) {
    facts.is_wide = isinf(real);
    jp_value number = jp_real(facts.is_wide ? copysign(DBL_MAX, real) : real);
    size_t place = playout->numbers.length / sizeof facts;
    jp_buffer_add(&playout->numbers, (jp_text){(const char *)&facts, sizeof facts});
    if (playout->numbers.failed)
        playout->ending = JP_EXHAUSTED;
    else
        number.length = FIRST_FORM + (uint32_t)place;
    return number;
}

static jp_value made(jp_playout *playout, const jp_node *node, double real, jp_number_facts facts) {
    facts.site = node->position + 1;
    jp_value number = with_facts(playout, real, facts);
    if (playout->ending != JP_GOING_ON)
        jp_playout_end(playout, playout->ending);
    // Whichever kind of number kept it, its size is what sets it apart.
    if ((isinf(real) || (real == 0 && facts.exact.count > 0)) &&
        (playout->departure == JP_RULE_OPEN_BIG_NUMBERS ||
         playout->departure == JP_RULE_OPEN_LAST_BITS))
        playout->departure = JP_RULE_OPEN_NUMBER_RANGE;
    return number;
}

jp_value jp_playout_read_number(jp_trace *trace, jp_text written, jp_value nearest) {
    bool is_negative = written.bytes[0] == '-', is_integer = true;
    for (size_t i = is_negative; i < written.length; i++)
        is_integer &= jp_is_digit(written.bytes[i]);
    double real = !jp_is_failed(nearest) ? nearest.as.real : is_negative ? -INFINITY : INFINITY;
    return with_facts(jp_playout_of(trace), real,
                      (jp_number_facts){.written = written, .is_integer = is_integer});
}

jp_value jp_made_of_decimal(jp_playout *playout, const jp_node *node, jp_decimal exact,
                            bool is_integer) {
    int64_t integer;
    if (is_integer && jp_decimal_to_integer(exact, &integer) &&
        jp_number_is_big(jp_integer(integer)))
        return jp_integer(integer);
    return made(playout, node, jp_decimal_to_double(playout, exact),
                (jp_number_facts){.exact = exact, .is_integer = is_integer});
}

jp_value jp_made_of_double(jp_playout *playout, const jp_node *node, double real) {
    return made(playout, node, real, (jp_number_facts){0});
}

jp_value jp_remade(jp_playout *playout, const jp_node *node, jp_value number, bool negates) {
    number = jp_settle_number(playout, number);
    jp_decimal exact = jp_exact_of(playout, number);
    return jp_made_of_decimal(playout, node, negates ? jp_decimal_negate(exact) : exact,
                              jp_counts_as_integer(playout, number));
}

jp_value jp_settle_number(jp_playout *playout, jp_value number) {
    jp_number_facts *facts = jp_facts_of(playout, number);
    if (!facts || facts->other_count == 0)
        return number;
    if (facts->settled.type == JP_NULL) {
        uint32_t drawn = jp_draw(playout, JP_RULE_OPEN_LAST_BITS, facts->other_count + 1);
        jp_value settled = with_facts(playout, drawn ? facts->others[drawn - 1] : number.as.real,
                                      (jp_number_facts){.site = facts->site});
        jp_facts_of(playout, number)->settled = settled;
    }
    return jp_facts_of(playout, number)->settled;
}

bool jp_counts_as_integer(jp_playout *playout, jp_value number) {
    const jp_number_facts *facts = jp_facts_of(playout, number);
    return facts ? facts->is_integer : jp_is_integer(number);
}

double jp_double_of(jp_playout *playout, jp_value number) {
    const jp_number_facts *facts = jp_facts_of(playout, number);
    return facts && facts->is_wide ? copysign(INFINITY, number.as.real) : jp_number_real(number);
}

jp_decimal jp_exact_of(jp_playout *playout, jp_value number) {
    jp_number_facts *facts = jp_facts_of(playout, number);
    if (!facts)
        return jp_is_integer(number) ? jp_decimal_of_integer(playout, number.as.integer)
                                     : jp_decimal_shortest(playout, number.as.real);
    if (!facts->exact.digits)
        facts->exact = facts->written.length ? jp_decimal_read(playout, facts->written)
                                             : jp_decimal_shortest(playout, number.as.real);
    return facts->exact;
}

jp_decimal jp_held_of(jp_playout *playout, jp_value number) {
    return jp_counts_as_integer(playout, number) ? jp_exact_of(playout, number)
                                                 : jp_decimal_of_bits(playout, number.as.real);
}

bool jp_is_tame(jp_playout *playout, jp_value number) {
    if (!jp_number_is_tame(number) || jp_is_integer(number))
        return jp_number_is_tame(number);
    // A tame double has no more digits than this, and no other number so short rounds to it.
    jp_decimal exact = jp_decimal_trim(jp_exact_of(playout, number));
    return number.as.real == 0
               ? exact.count == 0
               : exact.count <= DBL_DIG || (exact.exponent >= 0 && fabs(number.as.real) < 0x1p53);
}

// The settled value, or else the number itself.
static jp_value as_known(jp_playout *playout, jp_value number) {
    const jp_number_facts *facts = jp_facts_of(playout, number);
    return facts && facts->settled.type != JP_NULL ? facts->settled : number;
}

// The farthest that a loose number may lie in that direction.
static double bound_of(jp_playout *playout, jp_value number, int direction) {
    const jp_number_facts *facts = jp_facts_of(playout, number);
    double bound = jp_number_real(number);
    for (uint32_t i = 0; facts && i < facts->other_count; i++)
        bound = direction > 0 ? fmax(bound, facts->others[i]) : fmin(bound, facts->others[i]);
    return bound;
}

int jp_playout_order(jp_trace *trace, jp_value a, jp_value b, bool for_equality) {
    jp_playout *playout = jp_playout_of(trace);
    if (a.length == b.length && a.as.integer == b.as.integer)
        return 0;
    a = as_known(playout, a);
    b = as_known(playout, b);
    if (bound_of(playout, a, 1) >= bound_of(playout, b, -1) &&
        bound_of(playout, b, 1) >= bound_of(playout, a, -1)) {
        a = jp_settle_number(playout, a);
        b = jp_settle_number(playout, b);
    }
    double x = jp_double_of(playout, a), y = jp_double_of(playout, b);
    if (x != y)
        return x < y ? -1 : 1;
    // Numbers that are one double may be told apart by an implementation with other numbers.
    int exactly = jp_decimal_compare(jp_exact_of(playout, a), jp_exact_of(playout, b));
    if (isinf(x))
        return exactly;
    int as_held =
        fabs(x) < 0x1p53 ? 0 : jp_decimal_compare(jp_held_of(playout, a), jp_held_of(playout, b));
    if (exactly == 0 && as_held == 0)
        return 0;
    const int orders[] = {as_held, 0, exactly};
    return orders[jp_playout_decide(trace, JP_RULE_OPEN_BIG_NUMBERS, 1 + for_equality, 3)];
}

static bool excused(jp_playout *playout, bool matches, jp_rule point) {
    if (matches && playout->excuse == JP_RULE_COUNT)
        playout->excuse = point;
    return matches;
}

// Whether these are the digits that a printer of doubles gives. Every digit of a 64-bit integer
// counts, so it is not enough that they read back.
static bool prints_double(jp_playout *playout, double real, jp_value claimed) {
    if (real != jp_double_of(playout, claimed) || !jp_is_integer(claimed) || fabs(real) < 0x1p53)
        return real == jp_double_of(playout, claimed);
    jp_decimal digits = jp_exact_of(playout, claimed);
    return jp_decimal_compare(digits, jp_decimal_of_bits(playout, real)) == 0 ||
           jp_decimal_compare(digits, jp_decimal_shortest(playout, real)) == 0 ||
           jp_decimal_compare(digits, jp_decimal_printed(playout, real, DBL_DECIMAL_DIG)) == 0;
}

bool jp_number_matches(jp_playout *playout, jp_value number, jp_value claimed) {
    number = as_known(playout, number);
    double real = jp_double_of(playout, number);
    if (real != jp_double_of(playout, claimed)) {
        const jp_number_facts *facts = jp_facts_of(playout, number);
        for (uint32_t i = 0; facts && i < facts->other_count; i++)
            if (prints_double(playout, facts->others[i], claimed))
                return excused(playout, true, JP_RULE_OPEN_LAST_BITS);
        return false;
    }
    if (real != 0 && fabs(real) < 0x1p53)
        return true;
    jp_decimal exact = jp_exact_of(playout, number), digits = jp_exact_of(playout, claimed);
    if (isinf(real) || (real == 0 && digits.count > 0))
        return excused(playout,
                       jp_decimal_compare(jp_decimal_round(playout, exact, DBL_DIG),
                                          jp_decimal_round(playout, digits, DBL_DIG)) == 0,
                       JP_RULE_OPEN_NUMBER_RANGE);
    return jp_decimal_compare(exact, digits) == 0 ||
           excused(playout, prints_double(playout, real, claimed), JP_RULE_OPEN_BIG_NUMBERS);
}

jp_rule jp_number_leeway(jp_playout *playout, jp_value number) {
    number = as_known(playout, number);
    const jp_number_facts *facts = jp_facts_of(playout, number);
    if (facts && facts->other_count > 0)
        return JP_RULE_OPEN_LAST_BITS;
    double real = jp_double_of(playout, number);
    if (isinf(real) || (real == 0 && jp_exact_of(playout, number).count > 0))
        return JP_RULE_OPEN_NUMBER_RANGE;
    if (fabs(real) < 0x1p53)
        return JP_RULE_COUNT;
    jp_decimal exact = jp_exact_of(playout, number);
    bool has_other_digits =
        jp_decimal_compare(exact, jp_decimal_shortest(playout, real)) != 0 ||
        (fabs(real) <= 0x1p63 && jp_decimal_compare(exact, jp_decimal_of_bits(playout, real)) != 0);
    return has_other_digits ? JP_RULE_OPEN_BIG_NUMBERS : JP_RULE_COUNT;
}
