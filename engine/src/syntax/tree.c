#include "engine/src/syntax/tree.h"

// Arrays of children start with room for this many and double, so the count tells the capacity.
#define FIRST_CAPACITY 4

static const struct {
    const char *symbol;
    jp_node_kind chain;
} operators[JP_OP_COUNT] = {
    [JP_OP_PIPE] = {"|", JP_NODE_PIPE},
    [JP_OP_OR] = {"||", JP_NODE_OR},
    [JP_OP_AND] = {"&&", JP_NODE_AND},
    [JP_OP_EQUAL] = {"==", JP_NODE_COMPARISON},
    [JP_OP_NOT_EQUAL] = {"!=", JP_NODE_COMPARISON},
    [JP_OP_LESS] = {"<", JP_NODE_COMPARISON},
    [JP_OP_LESS_EQUAL] = {"<=", JP_NODE_COMPARISON},
    [JP_OP_GREATER] = {">", JP_NODE_COMPARISON},
    [JP_OP_GREATER_EQUAL] = {">=", JP_NODE_COMPARISON},
    [JP_OP_ADD] = {"+", JP_NODE_SUM},
    [JP_OP_SUBTRACT] = {"-", JP_NODE_SUM},
    [JP_OP_MINUS_SIGN] = {"\xE2\x88\x92", JP_NODE_SUM},
    [JP_OP_MULTIPLY] = {"*", JP_NODE_PRODUCT},
    [JP_OP_TIMES_SIGN] = {"\xC3\x97", JP_NODE_PRODUCT},
    [JP_OP_DIVIDE] = {"/", JP_NODE_PRODUCT},
    [JP_OP_DIVISION_SIGN] = {"\xC3\xB7", JP_NODE_PRODUCT},
    [JP_OP_MODULO] = {"%", JP_NODE_PRODUCT},
    [JP_OP_FLOOR_DIVIDE] = {"//", JP_NODE_PRODUCT},
};

const char *jp_operator_symbol(jp_operator op) {
    return operators[op].symbol;
}

jp_node_kind jp_operator_chain(jp_operator op) {
    return operators[op].chain;
}

jp_precedence jp_node_precedence(const jp_node *node) {
    switch (node->kind) {
    case JP_NODE_PIPE:
        return JP_BINDS_PIPE;
    case JP_NODE_TERNARY:
        return JP_BINDS_TERNARY;
    case JP_NODE_OR:
        return JP_BINDS_OR;
    case JP_NODE_AND:
        return JP_BINDS_AND;
    case JP_NODE_COMPARISON:
        return JP_BINDS_COMPARISON;
    case JP_NODE_SUM:
        return JP_BINDS_SUM;
    case JP_NODE_PRODUCT:
        return JP_BINDS_PRODUCT;
    default:
        return JP_BINDS_STEP;
    }
}

bool jp_node_projects(const jp_node *node) {
    if (node->kind == JP_NODE_PATH)
        for (uint32_t i = node->count; i-- > 0;)
            if (jp_node_is_projection(node->children[i]))
                return true;
    return false;
}

static bool lists_operators(jp_node_kind kind) {
    return kind == JP_NODE_COMPARISON || kind == JP_NODE_SUM || kind == JP_NODE_PRODUCT;
}

jp_node *jp_node_new(jp_arena *arena, jp_node_kind kind) {
    jp_node *node = jp_arena_allocate(arena, sizeof *node);
    if (node)
        *node = (jp_node){.kind = kind};
    return node;
}

// The same array, or a larger copy if it is full.
static inline void *with_room(jp_arena *arena, void *array, uint32_t count, size_t size) {
    if (count == 0)
        return jp_arena_allocate(arena, FIRST_CAPACITY * size);
    if (count < FIRST_CAPACITY || (count & (count - 1)) != 0)
        return array;
    void *larger = jp_arena_array(arena, (uint64_t)count * 2, size);
    return larger ? memcpy(larger, array, count * size) : NULL;
}

jp_node *jp_node_add(jp_arena *arena, jp_node *node, jp_node *child) {
    jp_node **children =
        node && child ? with_room(arena, node->children, node->count, sizeof(jp_node *)) : NULL;
    if (!children)
        return NULL;
    node->children = children;
    children[node->count++] = child;
    return node;
}

static jp_node *add_operand(jp_arena *arena, jp_node *chain, jp_operator op, jp_node *operand) {
    if (chain && lists_operators(chain->kind)) {
        jp_operator *ops = with_room(arena, chain->as.operators, chain->count, sizeof op);
        if (!ops)
            return NULL;
        chain->as.operators = ops;
        ops[chain->count] = op;
    }
    return jp_node_add(arena, chain, operand);
}

// A node that starts where its first child does.
static jp_node *around(jp_arena *arena, jp_node_kind kind, jp_operator op, jp_node *first) {
    jp_node *node = add_operand(arena, jp_node_new(arena, kind), op, first);
    if (node)
        node->position = first->position;
    return node;
}

jp_node *jp_node_binary(jp_arena *arena, jp_node *left, jp_operator op, jp_node *right) {
    if (left && left->kind != operators[op].chain)
        left = around(arena, operators[op].chain, op, left);
    return add_operand(arena, left, op, right);
}

jp_node *jp_node_ternary(jp_arena *arena, jp_node *condition, jp_node *then, jp_node *otherwise) {
    jp_node *node = jp_node_add(arena, around(arena, JP_NODE_TERNARY, 0, condition), then);
    if (!otherwise || otherwise->kind != JP_NODE_TERNARY)
        return jp_node_add(arena, node, otherwise);
    for (uint32_t i = 0; i < otherwise->count; i++)
        node = jp_node_add(arena, node, otherwise->children[i]);
    return node;
}

jp_node *jp_node_step(jp_arena *arena, jp_node *left, jp_node *step) {
    if (left && left->kind != JP_NODE_PATH)
        left = around(arena, JP_NODE_PATH, 0, left);
    return jp_node_add(arena, left, step);
}

jp_node *jp_node_step_after(jp_arena *arena, jp_node *left, jp_node *step) {
    if (left && jp_node_projects(left))
        left = around(arena, JP_NODE_PATH, 0, left);
    return jp_node_step(arena, left, step);
}

jp_node *jp_node_copy(jp_arena *arena, const jp_node *node) {
    jp_node *copy = node ? jp_arena_allocate(arena, sizeof *copy) : NULL;
    if (!copy)
        return NULL;
    *copy = *node;
    copy->count = 0;
    for (uint32_t i = 0; copy && i < node->count; i++) {
        jp_operator op = lists_operators(node->kind) ? node->as.operators[i] : JP_OP_PIPE;
        copy = add_operand(arena, copy, op, jp_node_copy(arena, node->children[i]));
    }
    return copy;
}

static bool same_bound(bool has_a, int64_t a, bool has_b, int64_t b) {
    return has_a == has_b && (!has_a || a == b);
}

static bool same_content(const jp_node *a, const jp_node *b) {
    switch (a->kind) {
    case JP_NODE_LITERAL:
        return jp_value_equal(a->as.literal, b->as.literal);
    case JP_NODE_INDEX:
        return a->as.index == b->as.index;
    case JP_NODE_SLICE: {
        const jp_slice *x = a->as.slice, *y = b->as.slice;
        return same_bound(x->has_start, x->start, y->has_start, y->start) &&
               same_bound(x->has_stop, x->stop, y->has_stop, y->stop) &&
               same_bound(x->has_step, x->step, y->has_step, y->step);
    }
    case JP_NODE_FIELD:
    case JP_NODE_VARIABLE:
    case JP_NODE_CALL:
    case JP_NODE_ENTRY:
        return jp_text_equal(jp_key_text(a->name), jp_key_text(b->name));
    default:
        return true;
    }
}

bool jp_node_equal(const jp_node *a, const jp_node *b) {
    if (a->kind != b->kind || a->count != b->count || !same_content(a, b))
        return false;
    for (uint32_t i = 0; i < a->count; i++) {
        if (i > 0 && lists_operators(a->kind) && a->as.operators[i] != b->as.operators[i])
            return false;
        if (!jp_node_equal(a->children[i], b->children[i]))
            return false;
    }
    return true;
}
