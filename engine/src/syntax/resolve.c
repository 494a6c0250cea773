// The second half of compiling: works out, once, what every evaluation would need to know.

#include "engine/src/base/budget.h"
#include "engine/src/catalogue/choices.h"
#include "engine/src/syntax/parser.h"
#include "engine/src/values/shape.h"

#define NO_PROJECTION UINT32_MAX

// The projections of a path that cover the step in hand. While one is open, its `end` holds the
// one around it.
typedef struct {
    jp_node *path;
    uint32_t innermost;
    unsigned count;
} open_projections;

static void close_innermost(open_projections *open, uint32_t end) {
    jp_node *projection = open->path->children[open->innermost];
    open->innermost = projection->end;
    open->count--;
    projection->end = end;
}

static void close_all(open_projections *open, uint32_t end) {
    while (open->count > 0)
        close_innermost(open, end);
}

// A projection covers the rest of its path up to the next `[]`, but for two open points, at which
// the reference does what most implementations do.
static void close_before_step(open_projections *open, uint32_t i, jp_trace *trace) {
    jp_node *const *steps = open->path->children;
    if (steps[i]->kind == JP_NODE_FLATTEN) {
        jp_note(trace, JP_RULE_FLATTEN_ENDS_PROJECTION);
        close_all(open, i);
        return;
    }
    if (jp_node_is_multiselect(steps[i - 1])) {
        uint32_t other = jp_decide(trace, JP_RULE_OPEN_PAST_MULTISELECT, steps[i]->position, 3);
        if (other == 2)
            close_all(open, i);
        else if ((open->innermost == i - 2) != other)
            close_innermost(open, i);
    }
    while (steps[i]->kind == JP_NODE_FILTER && open->count > 0 &&
           steps[open->innermost]->kind == JP_NODE_FILTER) {
        uint32_t other = jp_decide(trace, JP_RULE_OPEN_FILTER_AFTER_FILTER, steps[i]->position, 2);
        if ((open->innermost == i - 1) != other)
            break;
        close_innermost(open, i);
    }
}

static bool resolve(const jp_lexer *source, jp_node *node, unsigned depth);

// Evaluation goes one level deeper for each projection that is open.
static bool resolve_path(const jp_lexer *source, jp_node *path, unsigned depth) {
    open_projections open = {path, NO_PROJECTION, 0};
    for (uint32_t i = 0; i < path->count; i++) {
        jp_node *step = path->children[i];
        if (open.count > 0)
            close_before_step(&open, i, source->trace);
        if (!resolve(source, step, depth + open.count))
            return false;
        if (jp_node_is_projection(step)) {
            step->end = open.innermost;
            open.innermost = i;
            open.count++;
        }
    }
    close_all(&open, path->count);
    return true;
}

// Where a key is given twice, an implementation may keep either expression alone.
static void choose_duplicate(jp_node *node, uint32_t later, jp_trace *trace) {
    uint32_t kept = jp_decide(trace, JP_RULE_OPEN_DUPLICATE_KEYS, 1, 3);
    jp_node *entry = node->children[later];
    for (uint32_t i = 0; kept && i < later; i++) {
        jp_node *earlier = node->children[i];
        if (earlier->as.slot == entry->as.slot && kept == 1)
            entry->children[0] = earlier->children[0];
        else if (earlier->as.slot == entry->as.slot)
            earlier->children[0] = entry->children[0];
    }
}

// A hash's keys, and a let's variables, are the same on every evaluation.
static bool resolve_entries(const jp_lexer *source, jp_node *node, uint32_t count) {
    jp_shape_builder builder;
    if (!jp_shape_begin(&builder, source->arena, count))
        return jp_error_no_memory(source->error, node->position);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t fresh = builder.shape->count;
        node->children[i]->as.slot = jp_shape_add(&builder, node->children[i]->name);
        if (node->children[i]->as.slot != fresh)
            choose_duplicate(node, i, source->trace);
    }
    node->as.shape = builder.shape;
    return true;
}

static bool resolve(const jp_lexer *source, jp_node *node, unsigned depth) {
    if (depth >= JP_MAX_EXPRESSION_DEPTH)
        return jp_error_set(source->error, JMESPATH_ERROR_LIMIT, node->position,
                            JP_EXPRESSION_TOO_DEEP);
    if (node->kind == JP_NODE_PATH)
        return resolve_path(source, node, depth + 1);
    for (uint32_t i = 0; i < node->count; i++)
        if (!resolve(source, node->children[i], depth + 1))
            return false;
    if (node->kind == JP_NODE_HASH || node->kind == JP_NODE_LET)
        return resolve_entries(source, node, node->count - (node->kind == JP_NODE_LET));
    return true;
}

bool jp_resolve(const jp_lexer *source, jp_node *root) {
    return resolve(source, root, 0);
}
