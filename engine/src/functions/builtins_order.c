#include "engine/src/functions/builtins.h"
#include "engine/src/functions/sort.h"

// The element with the greatest key, or for a `direction` of -1 the least.
static jp_value extreme(jp_call *call, jp_value keys, int direction) {
    if (keys.length == 0)
        return jp_is_failed(keys) ? keys : jp_null();
    uint32_t best = 0, ties = 1;
    for (uint32_t i = 1; i < keys.length && call->ev->steps >= 0; i++) {
        int order = jp_order(call->ev, keys.as.items[i], keys.as.items[best]);
        ties += order == 0;
        if (order != 0 && (order > 0) == (direction > 0)) {
            best = i;
            ties = 1;
        }
    }
    jp_pass_if(call->ev->trace, ties > 1 && call->count == 2, JP_RULE_OPEN_TIES);
    return jp_spend(call->ev, call->node, 0) ? call->arguments[0].as.items[best] : jp_failed();
}

jp_value jp_fn_max(jp_call *call) {
    return extreme(call, call->arguments[0], 1);
}

jp_value jp_fn_min(jp_call *call) {
    return extreme(call, call->arguments[0], -1);
}

jp_value jp_fn_max_by(jp_call *call) {
    return extreme(call, jp_call_map(call, 1, 0), 1);
}

jp_value jp_fn_min_by(jp_call *call) {
    return extreme(call, jp_call_map(call, 1, 0), -1);
}

static jp_value sort(jp_call *call, jp_value keys) {
    if (jp_is_failed(keys))
        return keys;
    jp_note_if(call->ev->trace, keys.length > 1 && keys.as.items[0].type == JP_NUMBER,
               JP_RULE_SORT_NUMBERS);
    return jp_sort(call->ev, call->node, call->arguments[0], keys);
}

jp_value jp_fn_sort(jp_call *call) {
    return sort(call, call->arguments[0]);
}

static void note_ties(jp_call *call, jp_value keys) {
    jp_evaluator unobserved = *call->ev;
    jmespath_error ignored = {0};
    unobserved.trace = NULL;
    unobserved.error = &ignored;
    jp_arena mark = *unobserved.arena;
    jp_value sorted = jp_sort(&unobserved, call->node, keys, keys);
    for (uint32_t i = 1; i < sorted.length; i++)
        jp_note_if(call->ev->trace, jp_value_equal(sorted.as.items[i - 1], sorted.as.items[i]),
                   JP_RULE_SORT_BY_STABLE);
    jp_arena_rewind(unobserved.arena, &mark);
}

jp_value jp_fn_sort_by(jp_call *call) {
    jp_value keys = jp_call_map(call, 1, 0);
    if (call->ev->trace && keys.length > 1)
        note_ties(call, keys);
    return sort(call, keys);
}
