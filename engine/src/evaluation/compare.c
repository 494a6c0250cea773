// Equality and order.
#include "engine/src/evaluation/observe.h"
#include "engine/src/evaluation/variants.h"

static inline int order_numbers(jp_trace *trace, jp_value a, jp_value b, bool for_equality) {
    return jp_variants_of(trace) ? jp_variants_of(trace)->order(trace, a, b, for_equality)
                                 : jp_number_compare(a, b);
}

int jp_order(jp_evaluator *ev, jp_value a, jp_value b) {
    if (JP_RARELY(ev->trace))
        jp_observe_order(ev->trace, a, b);
    if (a.type == JP_NUMBER)
        return order_numbers(ev->trace, a, b, false);
    ev->steps -= (a.length < b.length ? a.length : b.length) / JP_BYTES_PER_STEP;
    return jp_text_compare(jp_string_text(a), jp_string_text(b));
}

typedef enum {
    DIFFERENT,
    EQUAL,
    TOO_DEEP,
    TOO_LONG
} likeness;

static likeness compare_deeply(jp_evaluator *ev, jp_value a, jp_value b, unsigned depth);

static likeness compare_contents(jp_evaluator *ev, jp_value a, jp_value b, unsigned depth) {
    if (depth == JP_MAX_VALUE_DEPTH)
        return TOO_DEEP;
    likeness outcome = EQUAL;
    for (uint32_t i = 0; i < a.length && outcome == EQUAL; i++) {
        if (a.type == JP_ARRAY) {
            outcome = compare_deeply(ev, a.as.items[i], b.as.items[i], depth + 1);
            continue;
        }
        const jp_object *x = a.as.object, *y = b.as.object;
        const jp_key *key = &x->shape->keys[i];
        const jp_value *other = x->shape == y->shape ? &y->values[i] : jp_object_find(y, key);
        ev->steps -= key->length / JP_BYTES_PER_STEP;
        outcome = other ? compare_deeply(ev, x->values[i], *other, depth + 1) : DIFFERENT;
    }
    return outcome;
}

static inline likeness compare_deeply(jp_evaluator *ev, jp_value a, jp_value b, unsigned depth) {
    if (--ev->steps < 0)
        return TOO_LONG;
    if (JP_RARELY(ev->trace))
        jp_observe_equality(ev->trace, a, b);
    if (a.type != b.type)
        return DIFFERENT;
    if (a.type == JP_NUMBER)
        return order_numbers(ev->trace, a, b, true) == 0 ? EQUAL : DIFFERENT;
    if (a.length != b.length)
        return DIFFERENT;
    if (a.type == JP_STRING) {
        ev->steps -= a.length / JP_BYTES_PER_STEP;
        return jp_text_equal(jp_string_text(a), jp_string_text(b)) ? EQUAL : DIFFERENT;
    }
    return a.type == JP_ARRAY || a.type == JP_OBJECT ? compare_contents(ev, a, b, depth) : EQUAL;
}

bool jp_value_equal(jp_value a, jp_value b) {
    return compare_deeply(&(jp_evaluator){.steps = INT64_MAX}, a, b, 0) == EQUAL;
}

// Apart, so that the usual path need not keep its operands in memory.
__attribute__((cold, noinline)) static likeness compare_traced(jp_evaluator *ev, jp_value a,
                                                               jp_value b) {
    const jp_variants *variants = jp_variants_of(ev->trace);
    return !variants || variants->may_equal(ev, &a, &b) ? compare_deeply(ev, a, b, 0) : DIFFERENT;
}

jp_value jp_equal(jp_evaluator *ev, const jp_node *node, jp_value a, jp_value b) {
    likeness outcome =
        JP_RARELY(ev->trace) ? compare_traced(ev, a, b) : compare_deeply(ev, a, b, 0);
    if (outcome == TOO_DEEP)
        return jp_fail(ev, node, JMESPATH_ERROR_LIMIT, JP_VALUE_TOO_DEEP);
    return outcome == TOO_LONG ? jp_fail_steps(ev, node) : jp_boolean(outcome == EQUAL);
}

static jp_value compare(jp_evaluator *ev, const jp_node *node, jp_operator op, jp_value a,
                        jp_value b) {
    if (op == JP_OP_EQUAL || op == JP_OP_NOT_EQUAL) {
        jp_value equal = jp_equal(ev, node, a, b);
        return op == JP_OP_EQUAL || jp_is_failed(equal) ? equal : jp_boolean(!jp_is_truthy(equal));
    }
    bool are_numbers = a.type == JP_NUMBER && b.type == JP_NUMBER;
    jp_note(ev->trace, are_numbers ? JP_RULE_ORDERING_NUMBERS : JP_RULE_ORDERING_NON_NUMBERS);
    if (!are_numbers)
        return jp_null();
    int order = order_numbers(ev->trace, a, b, false);
    return jp_boolean(op == JP_OP_LESS         ? order < 0
                      : op == JP_OP_LESS_EQUAL ? order <= 0
                      : op == JP_OP_GREATER    ? order > 0
                                               : order >= 0);
}

jp_value jp_evaluate_comparison(jp_evaluator *ev, const jp_node *node, jp_value current) {
    jp_value left = jp_evaluate_node(ev, node->children[0], current);
    for (uint32_t i = 1; i < node->count; i++) {
        if (jp_is_failed(left))
            return jp_fail_with_rivals(ev, node, i, node->count, current);
        jp_value right = jp_evaluate_node(ev, node->children[i], current);
        left = jp_is_failed(right) ? right : compare(ev, node, node->as.operators[i], left, right);
    }
    return left;
}
