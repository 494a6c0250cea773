#include "fuzz/reduce/operations.h"

#include "engine/src/values/json.h"

typedef struct {
    fuzz_operations left;
    const jp_node *root;
    const jp_node *raiser;
} walk;

static bool orders(const jp_node *node) {
    jp_rule rule =
        node->kind == JP_NODE_CALL && node->as.function ? node->as.function->rule : JP_RULE_COUNT;
    return node->count == 1 &&
           (rule == JP_RULE_MAX_VALUE || rule == JP_RULE_MIN_VALUE || rule == JP_RULE_SORT_VALUE);
}

static void note_step(void *context, const jp_node *node, jp_value current, jp_value result) {
    (void)current;
    walk *state = context;
    if (!state->raiser && result.type == JP_FAILED)
        state->raiser = node;
    if (orders(state->root) && node == state->root->children[0])
        state->left.orders_strings =
            result.type == JP_ARRAY && result.length > 1 && result.as.items[0].type == JP_STRING;
}

static void watch_evaluation(walk *state, const fuzz_profile *profile) {
    jp_budget budget = fuzz_question(profile->test, profile->edition).budget;
    jp_arena arena = {.limit = budget.memory};
    jp_trace trace = {.on_step = note_step, .context = state};
    jmespath_error error;
    jp_value value;
    if (jp_json_read(&arena, profile->test.given, NULL, &value, &error))
        jp_evaluate(&profile->program, value, &arena, budget.steps, &trace, &value, &error);
    jp_arena_free(&arena);
    state->left.orders_strings &= !state->raiser;
}

static bool is_plain_step(const jp_node *step) {
    if (step->kind == JP_NODE_CALL || jp_node_is_projection(step))
        return false;
    for (size_t i = 0; i < step->count; i++)
        if (!is_plain_step(step->children[i]))
            return false;
    return step->kind <= JP_NODE_HASH || step->kind == JP_NODE_ENTRY;
}

static void visit(walk *state, const jp_node *node, jp_node_kind crossed) {
    fuzz_operations *left = &state->left;
    if (node->kind == JP_NODE_VARIABLE && state->root->kind == JP_NODE_LET && node != state->raiser)
        left->crossed = crossed;
    if (node != state->root && (node->kind == JP_NODE_LET || node->kind == JP_NODE_REFERENCE))
        crossed = node->kind;
    bool is_projected = false;
    for (size_t i = 0; i < node->count; i++) {
        const jp_node *child = node->children[i];
        if (!is_projected || !is_plain_step(child) || (state->raiser && child == state->raiser))
            visit(state, child, crossed);
        is_projected |= jp_node_is_projection(child);
        left->has_long_reach |= jp_node_is_projection(child) && child->end > i + 2;
    }
    bool only_holds = node->kind == JP_NODE_PATH || node->kind >= JP_NODE_ENTRY;
    bool only_shows = fuzz_is_leaf(node) || (fuzz_is_probe(node) && node != state->root);
    if (only_holds || (only_shows && node != state->raiser) || left->count == FUZZ_MOST_OPERATIONS)
        return;
    if (node == state->raiser)
        left->raiser = left->count;
    left->operations[left->count++] = node;
}

fuzz_operations fuzz_operations_of(const fuzz_profile *profile) {
    walk state = {{.raiser = SIZE_MAX}, profile->program.root, NULL};
    watch_evaluation(&state, profile);
    visit(&state, state.root, JP_NODE_CURRENT);
    if (state.left.count == 0)
        state.left.operations[state.left.count++] = state.root;
    return state.left;
}

static bool has_ordering(const jp_node *comparison) {
    for (size_t i = 1; i < comparison->count; i++)
        if (comparison->as.operators[i] >= JP_OP_LESS)
            return true;
    return false;
}

const char *fuzz_operation_name(const jp_node *node) {
    static const char *const names[] = {
        [JP_NODE_CURRENT] = "@",       [JP_NODE_ROOT] = "$",
        [JP_NODE_FIELD] = "field",     [JP_NODE_VARIABLE] = "variable",
        [JP_NODE_LITERAL] = "literal", [JP_NODE_INDEX] = "index",
        [JP_NODE_LIST] = "list",       [JP_NODE_HASH] = "hash",
        [JP_NODE_CALL] = "call",       [JP_NODE_NOT] = "!",
        [JP_NODE_NEGATE] = "sign",     [JP_NODE_PLUS] = "sign",
        [JP_NODE_LET] = "let",         [JP_NODE_TERNARY] = "?:",
        [JP_NODE_PIPE] = "|",          [JP_NODE_OR] = "||",
        [JP_NODE_AND] = "&&",          [JP_NODE_PATH] = "dot",
        [JP_NODE_WILDCARD] = "[*]",    [JP_NODE_VALUES] = "*",
        [JP_NODE_FLATTEN] = "[]",      [JP_NODE_SLICE] = "slice",
        [JP_NODE_FILTER] = "filter",   [JP_NODE_ENTRY] = "entry",
        [JP_NODE_REFERENCE] = "&"};
    if (node->kind == JP_NODE_CALL && node->as.function)
        return node->as.function->name;
    if (node->kind == JP_NODE_COMPARISON)
        return has_ordering(node) ? "ordering" : "equality";
    if (node->kind == JP_NODE_SUM || node->kind == JP_NODE_PRODUCT)
        return node->kind == JP_NODE_SUM ? "addition" : "multiplication";
    return names[node->kind];
}

const char *fuzz_operation_class(const jp_node *node) {
    if (node->kind == JP_NODE_CALL)
        return "call";
    if (jp_node_is_projection(node))
        return "projection";
    bool is_operator = node->kind >= JP_NODE_OR && node->kind <= JP_NODE_PRODUCT;
    return is_operator ? "operator" : fuzz_operation_name(node);
}

const jp_function *fuzz_eldest_sibling(const jp_function *function) {
    static const char *const pairs[][2] = {{"sum", "avg"},
                                           {"floor", "ceil"},
                                           {"starts_with", "ends_with"},
                                           {"find_last", "find_first"},
                                           {"upper", "lower"},
                                           {"min", "max"},
                                           {"min_by", "max_by"},
                                           {"sort_by", "max_by"},
                                           {"pad_right", "pad_left"},
                                           {"trim_left", "trim"},
                                           {"trim_right", "trim"}};
    for (size_t i = 0; i < FUZZ_COUNT(pairs); i++)
        if (strcmp(function->name, pairs[i][0]) == 0)
            return jp_function_named(jp_text_of(pairs[i][1]), JP_COMMUNITY);
    return function;
}
