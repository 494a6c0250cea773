// What compiling and evaluating tell a caller who asks. Everyone else passes NULL.
#ifndef JP_TRACE_H
#define JP_TRACE_H

#include "engine/src/catalogue/edition.h"

struct jp_node;
struct jp_value;

// Start from a zeroed trace.
typedef struct jp_trace {
    jp_rule_set rules; // decided rules applied and open points passed
    uint32_t features; // all that the case needs, in code that was never evaluated too

    // Optional: called after each node is evaluated, with JP_FAILED if it raised an error. The
    // values may not outlast the call.
    void (*on_step)(void *context, const struct jp_node *node, struct jp_value current,
                    struct jp_value result);
    void *context;

    // The rest serves the conformance layer.
    const struct jp_chooser *chooser; // NULL takes the reference's side of every open point
    unsigned rival_errors;            // kinds that could be raised in place of the error that was
    unsigned early_errors;            // kinds that could be raised before evaluation
    unsigned refusals;                // kinds that another open point allows, and which
    jp_rule refused_by;
} jp_trace;

#define JP_RARELY(condition) __builtin_expect(!!(condition), 0)

static inline void jp_note(jp_trace *trace, jp_rule rule) {
    if (JP_RARELY(trace)) {
        jp_rule_set_add(&trace->rules, rule);
        trace->features |= JP_FEATURE_BIT(jp_rules[rule].feature);
    }
}

static inline void jp_note_if(jp_trace *trace, bool condition, jp_rule rule) {
    if (JP_RARELY(trace) && condition)
        jp_note(trace, rule);
}

#endif
