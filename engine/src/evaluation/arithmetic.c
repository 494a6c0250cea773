// Arithmetic (JEP-16): on 64-bit integers while the result is one, and otherwise on doubles.
#include "engine/src/evaluation/evaluator.h"
#include "engine/src/evaluation/open_points.h"
#include "engine/src/values/number.h"

#include <math.h>

// Which way `//` rounds. `%` is what is then left over.
typedef enum {
    DOWN,
    TOWARD_ZERO,
    TO_POSITIVE_REMAINDER,
    ROUNDINGS
} rounding;

// How a quotient that was cut toward zero has to change, given the signs of its remainder and the
// divisor. The remainder changes the other way, by that many divisors.
static int correction(rounding way, int remainder_sign, int divisor_sign) {
    if (way == DOWN)
        return remainder_sign == -divisor_sign ? -1 : 0;
    return way == TO_POSITIVE_REMAINDER && remainder_sign < 0 ? -divisor_sign : 0;
}

static jp_value divide_whole(bool wants_remainder, rounding way, jp_value a, jp_value b) {
    if (jp_is_integer(a) && jp_is_integer(b) && (a.as.integer != INT64_MIN || b.as.integer != -1)) {
        int64_t divisor = b.as.integer, remainder = a.as.integer % divisor;
        int change = correction(way, (remainder > 0) - (remainder < 0), divisor < 0 ? -1 : 1);
        if (!wants_remainder)
            return jp_integer(a.as.integer / divisor + change);
        return jp_integer(change == 0  ? remainder
                          : change < 0 ? remainder + divisor
                                       : remainder - divisor);
    }
    double dividend = jp_number_real(a), divisor = jp_number_real(b);
    double remainder = fmod(dividend, divisor);
    int change = correction(way, (remainder > 0) - (remainder < 0), divisor < 0 ? -1 : 1);
    return jp_real(wants_remainder ? remainder - change * divisor + 0.0
                                   : round((dividend - remainder) / divisor) + change);
}

// Implementations that take `//` and `%` to be about integers round the operands, or refuse them.
enum {
    KEPT,
    CUT,
    ROUNDED_DOWN,
    REFUSED,
    FRACTION_WAYS
};

static jp_value as_divided(jp_evaluator *ev, const jp_node *node, jp_value number) {
    if (!ev->trace)
        return number;
    // A large result of inexact arithmetic is whole as a double, but may not be with more digits.
    bool may_have_fraction = ev->trace->choices && ev->trace->choices->has_rounded &&
                             fabs(jp_number_real(number)) >= 0x1p52;
    if (jp_number_is_whole(number) && !may_have_fraction)
        return number;
    uint32_t way = jp_decide(ev->trace, JP_RULE_OPEN_FRACTIONAL_DIVISION, 0, FRACTION_WAYS);
    if (way == REFUSED)
        return jp_fail(ev, node, JMESPATH_ERROR_INVALID_VALUE, "the operands must be whole");
    return way == KEPT || may_have_fraction
               ? number
               : jp_number_of(way == CUT ? trunc(number.as.real) : floor(number.as.real));
}

static jp_value calculate(jp_operator op, jp_value a, jp_value b) {
    bool are_integers = jp_is_integer(a) && jp_is_integer(b);
    int64_t exact;
    if (op == JP_OP_ADD)
        return are_integers && !__builtin_add_overflow(a.as.integer, b.as.integer, &exact)
                   ? jp_integer(exact)
                   : jp_real(jp_number_real(a) + jp_number_real(b));
    if (op == JP_OP_SUBTRACT)
        return are_integers && !__builtin_sub_overflow(a.as.integer, b.as.integer, &exact)
                   ? jp_integer(exact)
                   : jp_real(jp_number_real(a) - jp_number_real(b));
    if (op == JP_OP_MULTIPLY)
        return are_integers && !__builtin_mul_overflow(a.as.integer, b.as.integer, &exact)
                   ? jp_integer(exact)
                   : jp_real(jp_number_real(a) * jp_number_real(b));
    if (are_integers && b.as.integer != -1 && a.as.integer % b.as.integer == 0)
        return jp_integer(a.as.integer / b.as.integer);
    if (are_integers && b.as.integer == -1 && a.as.integer != INT64_MIN)
        return jp_integer(-a.as.integer);
    return jp_real(jp_number_real(a) / jp_number_real(b));
}

static jp_value not_a_number_operand(jp_evaluator *ev, const jp_node *node, const char *symbol,
                                     jp_type type) {
    uint32_t way = jp_decide(ev->trace, JP_RULE_OPEN_ARITHMETIC_TYPE, 0, 3);
    return way == 2
               ? jp_null()
               : jp_fail(ev, node, way ? JMESPATH_ERROR_NOT_A_NUMBER : JMESPATH_ERROR_INVALID_TYPE,
                         "'%s' takes numbers, not %s", symbol, jp_type_name(type));
}

static jp_operator in_ascii(jp_operator op) {
    return op == JP_OP_MINUS_SIGN      ? JP_OP_SUBTRACT
           : op == JP_OP_TIMES_SIGN    ? JP_OP_MULTIPLY
           : op == JP_OP_DIVISION_SIGN ? JP_OP_DIVIDE
                                       : op;
}

// `node` is the right operand, where errors point.
static jp_value operate(jp_evaluator *ev, const jp_node *node, jp_operator op, jp_value a,
                        jp_value b) {
    static const jp_rule rules[JP_OP_COUNT] = {
        [JP_OP_ADD] = JP_RULE_ARITHMETIC_ADD,
        [JP_OP_SUBTRACT] = JP_RULE_ARITHMETIC_SUBTRACT,
        [JP_OP_MULTIPLY] = JP_RULE_ARITHMETIC_MULTIPLY,
        [JP_OP_DIVIDE] = JP_RULE_ARITHMETIC_DIVIDE,
        [JP_OP_MODULO] = JP_RULE_ARITHMETIC_MODULO,
        [JP_OP_FLOOR_DIVIDE] = JP_RULE_ARITHMETIC_INTEGER_DIVIDE,
    };
    jp_note(ev->trace, rules[op]);
    if (a.type != JP_NUMBER || b.type != JP_NUMBER) {
        if (ev->trace && op >= JP_OP_DIVIDE && b.type == JP_NUMBER && jp_number_real(b) == 0)
            ev->trace->rival_errors |= JP_ERROR_BIT(JMESPATH_ERROR_NOT_A_NUMBER);
        return not_a_number_operand(ev, node, jp_operator_symbol(op),
                                    a.type == JP_NUMBER ? b.type : a.type);
    }
    bool is_whole_division = op == JP_OP_MODULO || op == JP_OP_FLOOR_DIVIDE;
    if (is_whole_division) {
        a = as_divided(ev, node, a);
        b = as_divided(ev, node, b);
        if (jp_is_failed(a) || jp_is_failed(b))
            return jp_failed();
    }
    if (op >= JP_OP_DIVIDE && jp_number_real(b) == 0) {
        jp_note(ev->trace, JP_RULE_ARITHMETIC_DIVISION_BY_ZERO);
        return jp_fail(ev, node, JMESPATH_ERROR_NOT_A_NUMBER, "division by zero");
    }

    jp_value result;
    if (is_whole_division) {
        bool has_negative = jp_number_real(a) < 0 || jp_number_real(b) < 0;
        rounding way = has_negative
                           ? jp_decide(ev->trace, JP_RULE_OPEN_NEGATIVE_DIVISION, op, ROUNDINGS)
                           : DOWN;
        result = divide_whole(op == JP_OP_MODULO, way, a, b);
    } else {
        result = calculate(op, a, b);
    }
    if (!jp_is_integer(result) && !isfinite(result.as.real)) {
        jp_note(ev->trace, JP_RULE_ARITHMETIC_OVERFLOW);
        return jp_fail(ev, node, JMESPATH_ERROR_NOT_A_NUMBER,
                       "the result is too large for a double");
    }
    return JP_RARELY(ev->trace) ? jp_vary_operation(ev->trace, op, a, b, result) : result;
}

jp_value jp_evaluate_arithmetic(jp_evaluator *ev, const jp_node *node, jp_value current) {
    jp_value left = jp_evaluate_node(ev, node->children[0], current);
    for (uint32_t i = 1; i < node->count && (!jp_is_failed(left) || jp_seeks_rival_errors(ev));
         i++) {
        const jp_node *operand = node->children[i];
        jp_operator op = in_ascii(node->as.operators[i]);
        jp_value right = jp_evaluate_node(ev, operand, current);
        if (!jp_is_failed(left) && !jp_is_failed(right)) {
            left = operate(ev, operand, op, left, right);
            continue;
        }
        jp_value other = jp_is_failed(left) ? right : left;
        if (jp_seeks_rival_errors(ev) && !jp_is_failed(other) && other.type != JP_NUMBER)
            not_a_number_operand(ev, operand, jp_operator_symbol(op), other.type);
        left = jp_failed();
    }
    return left;
}

jp_value jp_evaluate_sign(jp_evaluator *ev, const jp_node *node, jp_value current) {
    jp_value number = jp_evaluate_node(ev, node->children[0], current);
    if (jp_is_failed(number))
        return number;
    if (number.type != JP_NUMBER)
        return not_a_number_operand(ev, node, node->kind == JP_NODE_PLUS ? "+" : "-", number.type);
    return node->kind == JP_NODE_PLUS ? number : jp_number_negate(number);
}
