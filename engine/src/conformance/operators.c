// Arithmetic as each kind of implementation does it: in decimals of some precision, or in doubles
// with integers of 64 bits, of any length, or not at all.
#include "engine/src/conformance/numbers.h"
#include "engine/src/values/number.h"

// The sites of the decisions that hold for a whole evaluation. One for an operation comes after.
enum {
    FAMILY_SITE = 3,
    PRECISION_SITE,
    OPERAND_SITE,
    FIRST_OPERATION_SITE
};

#define FEWEST_DIGITS 20
#define MOST_DIGITS 100

bool jp_uses_decimals(jp_playout *playout, jp_rule point) {
    jp_rule departure = playout->departure;
    bool does = jp_playout_decide(&playout->trace, JP_RULE_OPEN_LAST_BITS, FAMILY_SITE, 2);
    if (does && departure == JP_RULE_COUNT)
        playout->departure = point;
    return does;
}

jp_rule jp_precision_point(jp_playout *playout, jp_value number) {
    double size = fabs(jp_double_of(playout, number));
    return isinf(size)      ? JP_RULE_OPEN_NUMBER_RANGE
           : size >= 0x1p53 ? JP_RULE_OPEN_BIG_NUMBERS
                            : JP_RULE_OPEN_LAST_BITS;
}

typedef struct {
    size_t digits;
    bool only_divides; // the other operations are exact
} precision;

// Those of decimal128, Python, .NET, decimal.js and SQL, and of exact arithmetic. With 16 digits
// the official suite's `2` / `3` would come out wrong.
static precision precision_of(jp_playout *playout) {
    static const precision known[] = {
        {34, false}, {35, false}, {28, false},        {29, false}, {FEWEST_DIGITS, false},
        {38, false}, {34, true},  {MOST_DIGITS, true}};
    return known[jp_playout_decide(&playout->trace, JP_RULE_OPEN_LAST_BITS, PRECISION_SITE,
                                   sizeof known / sizeof *known)];
}

static jp_decimal rounded(jp_playout *playout, jp_decimal number) {
    if (number.count <= FEWEST_DIGITS)
        return number;
    precision kept = precision_of(playout);
    return kept.only_divides ? number : jp_decimal_round(playout, number, kept.digits);
}

// Some round a number as they read it, and some only the results.
static jp_decimal as_operand(jp_playout *playout, jp_decimal number) {
    jp_decimal shorter = rounded(playout, number);
    return jp_decimal_compare(shorter, number) != 0 &&
                   jp_playout_decide(&playout->trace, JP_RULE_OPEN_LAST_BITS, OPERAND_SITE, 2)
               ? shorter
               : number;
}

// Which way `//` rounds. `%` is what is then left over.
typedef enum {
    DOWN,
    TOWARD_ZERO,
    TO_POSITIVE_REMAINDER,
    ROUNDINGS
} rounding;

// How a quotient that was cut toward zero, and left a remainder, has to change. The remainder
// changes the other way, by that many divisors.
static int correction(jp_playout *playout, jp_operator op, bool is_negative,
                      bool divisor_is_negative) {
    if (!is_negative && !divisor_is_negative)
        return 0;
    rounding way =
        jp_playout_decide(&playout->trace, JP_RULE_OPEN_NEGATIVE_DIVISION, op, ROUNDINGS);
    if (way == DOWN)
        return -(is_negative != divisor_is_negative);
    return way == TO_POSITIVE_REMAINDER && is_negative ? 2 * divisor_is_negative - 1 : 0;
}

// With every digit, but for `/`, which gives that many.
static jp_decimal calculate_exactly(jp_playout *playout, jp_operator op, jp_decimal a, jp_decimal b,
                                    size_t digits) {
    if (op == JP_OP_ADD || op == JP_OP_SUBTRACT)
        return jp_decimal_add(playout, a, op == JP_OP_ADD ? b : jp_decimal_negate(b));
    if (op == JP_OP_MULTIPLY)
        return jp_decimal_multiply(playout, a, b);
    if (op == JP_OP_DIVIDE)
        return jp_decimal_divide(playout, a, b, digits);
    jp_decimal remainder, quotient = jp_decimal_divide_whole(playout, a, b, &remainder);
    int change = remainder.count ? correction(playout, op, a.is_negative, b.is_negative) : 0;
    if (op == JP_OP_FLOOR_DIVIDE)
        return jp_decimal_add(playout, quotient, jp_decimal_of_integer(playout, change));
    return change ? jp_decimal_add(playout, remainder, change < 0 ? b : jp_decimal_negate(b))
                  : remainder;
}

jp_decimal jp_calculate_decimals(jp_playout *playout, jp_operator op, jp_decimal a, jp_decimal b) {
    a = as_operand(playout, a);
    b = as_operand(playout, b);
    jp_decimal result = calculate_exactly(playout, op, a, b, FEWEST_DIGITS + 1);
    if (op != JP_OP_DIVIDE)
        return rounded(playout, result);
    return result.count > FEWEST_DIGITS
               ? calculate_exactly(playout, op, a, b, precision_of(playout).digits)
               : result;
}

// Besides the true result, `//` may round the quotient twice, and `%` of fractions build on that.
static double divide_doubles(jp_playout *playout, const jp_node *node, jp_operator op, double x,
                             double y) {
    double rest = fmod(x, y);
    int change = rest != 0 ? correction(playout, op, x < 0, y < 0) : 0;
    double quotient = x / y;
    double whole = !change ? trunc(quotient) : change < 0 ? floor(quotient) : ceil(quotient);
    double ways[] = {round((x - rest) / y) + change, whole, 0};
    if (op == JP_OP_MODULO) {
        ways[0] = rest - change * y;
        ways[1] = x == floor(x) && y == floor(y) ? ways[0] : x - whole * y;
        ways[1] = fabs(ways[1]) <= fabs(y) ? ways[1] : ways[0];
        ways[2] = change < 0 ? fmod(rest + y, y) : ways[0];
    } else {
        ways[2] = fabs(quotient) < 0x1p50
                      ? ways[0]
                      : jp_decimal_to_double(
                            playout, calculate_exactly(playout, op, jp_decimal_of_bits(playout, x),
                                                       jp_decimal_of_bits(playout, y), 0));
    }
    return ways[0] == ways[1] && ways[0] == ways[2]
               ? ways[0]
               : ways[jp_playout_decide(&playout->trace, JP_RULE_OPEN_LAST_BITS,
                                        FIRST_OPERATION_SITE + node->position, 3)];
}

static jp_value overflow(jp_evaluator *ev, const jp_node *node) {
    return jp_fail(ev, node, JMESPATH_ERROR_NOT_A_NUMBER, "no number comes of it");
}

static jp_value calculate_doubles(jp_evaluator *ev, const jp_node *node, jp_operator op, double x,
                                  double y) {
    jp_playout *playout = jp_playout_of(ev->trace);
    if (isinf(x) || isinf(y) || (op >= JP_OP_DIVIDE && y == 0))
        return overflow(ev, node);
    double result = op == JP_OP_ADD        ? x + y
                    : op == JP_OP_SUBTRACT ? x - y
                    : op == JP_OP_MULTIPLY ? x * y
                    : op == JP_OP_DIVIDE   ? x / y
                                           : divide_doubles(playout, node, op, x, y);
    return isfinite(result) ? jp_made_of_double(playout, node, result) : overflow(ev, node);
}

// What becomes of whole numbers beside doubles. An implementation may have another way for each
// operator and function.
typedef enum {
    INTEGERS_OF_64_BITS,
    NO_INTEGERS,
    INTEGERS_OF_ANY_LENGTH,
    WHOLE_DOUBLES_TOO,
    INTEGER_WAYS
} integer_way;

static bool fits_64_bits(jp_decimal number) {
    int64_t ignored;
    return jp_decimal_to_integer(number, &ignored);
}

static jp_value calculate_in_binary(jp_evaluator *ev, const jp_node *node, jp_operator op,
                                    jp_value a, jp_value b) {
    jp_playout *playout = jp_playout_of(ev->trace);
    double x = jp_double_of(playout, a), y = jp_double_of(playout, b);
    if (x != floor(x) || y != floor(y) || (op >= JP_OP_DIVIDE && y == 0))
        return calculate_doubles(ev, node, op, x, y);
    bool are_integers = jp_counts_as_integer(playout, a) && jp_counts_as_integer(playout, b);
    jp_decimal p = jp_held_of(playout, a), q = jp_held_of(playout, b);
    jp_decimal exact = calculate_exactly(playout, op, p, q, MOST_DIGITS);
    double real = jp_decimal_to_double(playout, exact);
    bool is_big = fmax(fmax(fabs(x), fabs(y)), fabs(real)) >= 0x1p53;
    integer_way way = is_big
                          ? jp_playout_decide(ev->trace, JP_RULE_OPEN_BIG_NUMBERS,
                                              FIRST_OPERATION_SITE + node->position, INTEGER_WAYS)
                          : INTEGERS_OF_64_BITS;
    if (way == INTEGERS_OF_64_BITS)
        are_integers &= fits_64_bits(p) && fits_64_bits(q) && fits_64_bits(exact);
    if (way == WHOLE_DOUBLES_TOO)
        are_integers |= isfinite(x) && isfinite(y) && jp_decimal_is_whole(exact);
    if (way == NO_INTEGERS || !are_integers)
        return calculate_doubles(ev, node, op, x, y);
    if (op == JP_OP_DIVIDE && (way == INTEGERS_OF_ANY_LENGTH || !jp_decimal_is_whole(exact)))
        return isfinite(real) ? jp_made_of_double(playout, node, real) : overflow(ev, node);
    return jp_made_of_decimal(playout, node, exact, true);
}

// What the evaluation's arithmetic takes the number for.
static jp_decimal as_calculated(jp_playout *playout, jp_value number) {
    if (jp_is_tame(playout, number))
        return jp_exact_of(playout, number);
    return jp_uses_decimals(playout, jp_precision_point(playout, number))
               ? as_operand(playout, jp_exact_of(playout, number))
               : jp_held_of(playout, number);
}

static jp_value to_whole(jp_playout *playout, const jp_node *node, jp_decimal number,
                         int direction) {
    jp_decimal rest, whole = number;
    if (!jp_decimal_is_whole(number)) {
        whole = jp_decimal_divide_whole(playout, number, jp_decimal_of_integer(playout, 1), &rest);
        if (direction == (number.is_negative ? -1 : 1))
            whole = jp_decimal_add(playout, whole, jp_decimal_of_integer(playout, direction));
    }
    return jp_made_of_decimal(playout, node, whole, true);
}

jp_value jp_playout_to_whole(jp_call *call, int direction) {
    jp_playout *playout = jp_playout_of(call->ev->trace);
    jp_value number = jp_settle_number(playout, call->arguments[0]);
    double real = jp_double_of(playout, number);
    // Both kinds of arithmetic agree unless the double is whole.
    return to_whole(playout, call->node,
                    real == floor(real) && isfinite(real) ? as_calculated(playout, number)
                                                          : jp_exact_of(playout, number),
                    direction);
}

// Implementations that take `//` and `%` to be about integers round the operands, or refuse them.
static jp_value as_divided(jp_evaluator *ev, const jp_node *node, jp_value number) {
    enum {
        KEPT,
        CUT,
        ROUNDED_DOWN,
        REFUSED,
        FRACTION_WAYS
    };
    jp_playout *playout = jp_playout_of(ev->trace);
    jp_decimal value = as_calculated(playout, number);
    uint32_t way =
        jp_decimal_is_whole(value)
            ? KEPT
            : jp_playout_decide(ev->trace, JP_RULE_OPEN_FRACTIONAL_DIVISION, 0, FRACTION_WAYS);
    if (way == REFUSED)
        return jp_fail(ev, node, JMESPATH_ERROR_INVALID_VALUE, "the operands must be whole");
    return way == KEPT ? number : to_whole(playout, node, value, way == CUT ? 0 : -1);
}

jp_value jp_playout_calculate(jp_evaluator *ev, const jp_node *node, jp_operator op, jp_value a,
                              jp_value b) {
    jp_playout *playout = jp_playout_of(ev->trace);
    a = jp_settle_number(playout, a);
    b = jp_settle_number(playout, b);
    if (op == JP_OP_MODULO || op == JP_OP_FLOOR_DIVIDE) {
        a = as_divided(ev, node, a);
        b = as_divided(ev, node, b);
        if (jp_is_failed(a) || jp_is_failed(b))
            return jp_failed();
    }
    jp_decimal x = jp_exact_of(playout, a), y = jp_exact_of(playout, b);
    if (op >= JP_OP_DIVIDE && y.count == 0)
        return overflow(ev, node);
    jp_rule point =
        jp_precision_point(playout, fabs(jp_number_real(a)) > fabs(jp_number_real(b)) ? a : b);
    // A large quotient of fractions may be rounded up to a whole number before it is cut.
    bool may_round_up = op == JP_OP_FLOOR_DIVIDE && fabs(jp_number_real(a)) >= 0x1p44 &&
                        !(jp_number_is_whole(a) && jp_number_is_whole(b));
    if (jp_is_tame(playout, a) && jp_is_tame(playout, b) && !may_round_up) {
        jp_decimal exact = calculate_exactly(playout, op, x, y, 40);
        bool is_integer = jp_counts_as_integer(playout, a) && jp_counts_as_integer(playout, b) &&
                          jp_decimal_is_whole(exact);
        jp_value result = jp_made_of_decimal(playout, node, exact, is_integer);
        if (jp_is_tame(playout, result))
            return result;
        point = jp_precision_point(playout, result);
    }
    jp_value result =
        jp_uses_decimals(playout, point)
            ? jp_made_of_decimal(playout, node, jp_calculate_decimals(playout, op, x, y), false)
            : calculate_in_binary(ev, node, op, a, b);
    // Other numbers too may have a double's range.
    if (result.type == JP_NUMBER && isinf(jp_double_of(playout, result)))
        jp_may_refuse(ev->trace, JP_RULE_OPEN_NUMBER_RANGE,
                      JP_ERROR_BIT(JMESPATH_ERROR_NOT_A_NUMBER));
    return result;
}
