// Arithmetic (JEP-16): on 64-bit integers while the result is one, and otherwise on doubles.
#include "engine/src/evaluation/observe.h"
#include "engine/src/evaluation/variants.h"
#include "engine/src/values/number.h"

#include <math.h>

// `//` rounds down, and `%` is what is then left over.
static jp_value divide_whole(bool wants_remainder, jp_value a, jp_value b) {
    if (jp_is_integer(a) && jp_is_integer(b) && (a.as.integer != INT64_MIN || b.as.integer != -1)) {
        int64_t divisor = b.as.integer, remainder = a.as.integer % divisor;
        bool steps_down = remainder != 0 && (remainder < 0) != (divisor < 0);
        return jp_integer(wants_remainder ? remainder + steps_down * divisor
                                          : a.as.integer / divisor - steps_down);
    }
    double dividend = jp_number_real(a), divisor = jp_number_real(b);
    double remainder = fmod(dividend, divisor);
    bool steps_down = remainder != 0 && (remainder < 0) != (divisor < 0);
    return jp_real(wants_remainder ? remainder + steps_down * divisor + 0.0
                                   : round((dividend - remainder) / divisor) - steps_down);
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
    if (jp_variants_of(ev->trace))
        return jp_variants_of(ev->trace)->calculate(ev, node, op, a, b);
    if (op >= JP_OP_DIVIDE && jp_number_real(b) == 0) {
        jp_note(ev->trace, JP_RULE_ARITHMETIC_DIVISION_BY_ZERO);
        return jp_fail(ev, node, JMESPATH_ERROR_NOT_A_NUMBER, "division by zero");
    }

    jp_value result = op == JP_OP_MODULO || op == JP_OP_FLOOR_DIVIDE
                          ? divide_whole(op == JP_OP_MODULO, a, b)
                          : calculate(op, a, b);
    if (!jp_is_integer(result) && !isfinite(result.as.real)) {
        jp_note(ev->trace, JP_RULE_ARITHMETIC_OVERFLOW);
        return jp_fail(ev, node, JMESPATH_ERROR_NOT_A_NUMBER,
                       "the result is too large for a double");
    }
    if (JP_RARELY(ev->trace))
        jp_observe_operation(ev->trace, op, a, b, result);
    return result;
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
    if (jp_variants_of(ev->trace))
        return jp_variants_of(ev->trace)->sign(ev, node, number);
    return node->kind == JP_NODE_PLUS ? number : jp_number_negate(number);
}
