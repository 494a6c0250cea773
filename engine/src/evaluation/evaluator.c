#include "engine/src/evaluation/evaluator.h"

#include "engine/src/evaluation/observe.h"

jp_value jp_fail(jp_evaluator *ev, const jp_node *node, jmespath_error_kind kind,
                 const char *format, ...) {
    ev->hit_limit |= kind == JMESPATH_ERROR_LIMIT;
    if (ev->error->kind != JMESPATH_OK) {
        // A limit cuts the search for rivals short, so any might have followed.
        if (ev->trace)
            ev->trace->rival_errors |= ev->hit_limit ? JP_ANY_ERROR : JP_ERROR_BIT(kind);
        return jp_failed();
    }
    va_list arguments;
    va_start(arguments, format);
    jp_error_set_list(ev->error, kind, node->position, format, arguments);
    va_end(arguments);
    if (ev->trace)
        *ev->rules_at_error = ev->trace->rules;
    return jp_failed();
}

jp_value jp_fail_memory(jp_evaluator *ev, const jp_node *node) {
    return jp_fail(ev, node, JMESPATH_ERROR_LIMIT, "out of memory, or past the limit on memory");
}

jp_value jp_fail_steps(jp_evaluator *ev, const jp_node *node) {
    return jp_fail(ev, node, JMESPATH_ERROR_LIMIT, "the evaluation takes too many steps");
}

jp_value jp_fail_with_rivals(jp_evaluator *ev, const jp_node *node, uint32_t first, uint32_t end,
                             jp_value current) {
    for (uint32_t i = first; i < end && jp_seeks_rival_errors(ev); i++) {
        const jp_node *child = node->children[i];
        jp_evaluate_node(ev, child->kind == JP_NODE_ENTRY ? child->children[0] : child, current);
    }
    return jp_failed();
}

char *jp_new_bytes(jp_evaluator *ev, const jp_node *node, uint64_t length) {
    char *bytes = length > JP_MAX_LENGTH ? NULL : jp_arena_allocate(ev->arena, (size_t)length);
    if (!bytes)
        jp_fail_memory(ev, node);
    return bytes && jp_spend(ev, node, length / JP_BYTES_PER_STEP) ? bytes : NULL;
}

jp_value jp_copy_string(jp_evaluator *ev, const jp_node *node, jp_text text) {
    char *bytes = jp_new_bytes(ev, node, text.length);
    return bytes ? jp_string((jp_text){memcpy(bytes, text.bytes, text.length), text.length})
                 : jp_failed();
}

void jp_report_step(jp_evaluator *ev, const jp_node *node, jp_value current, jp_value result) {
    jp_observe_result(ev->trace, node, current, result);
    bool is_after_error = ev->error->kind != JMESPATH_OK && !jp_is_failed(result);
    if (ev->trace->on_step && !is_after_error)
        ev->trace->on_step(ev->trace->context, node, current, result);
}
