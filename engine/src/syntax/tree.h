// The syntax tree. A chain such as `a | b | c` is one node, so its length costs no stack.
//
// Trees can also be built and edited by hand, to be printed; only one from jp_compile can be
// evaluated. Each function here returns NULL if memory runs out or an argument is NULL.
#ifndef JP_TREE_H
#define JP_TREE_H

#include "engine/src/catalogue/edition.h"
#include "engine/src/values/value.h"

typedef enum {
    JP_NODE_CURRENT,  // @
    JP_NODE_ROOT,     // $
    JP_NODE_FIELD,    // `name`
    JP_NODE_VARIABLE, // `name`, without its $
    JP_NODE_LITERAL,  // `as.literal`
    JP_NODE_INDEX,    // [`as.index`], of the current value
    JP_NODE_LIST,     // children: one or more elements
    JP_NODE_HASH,     // children: one or more entries
    JP_NODE_CALL,     // `name`; children: the arguments
    JP_NODE_NOT,      // one child
    JP_NODE_NEGATE,   // one child
    JP_NODE_PLUS,     // one child
    JP_NODE_LET,      // children: one or more entries, then the body
    JP_NODE_TERNARY,  // children: condition, branch, condition, branch, …, the last else-branch

    // Children: two or more operands, grouped to the left.
    JP_NODE_PIPE,
    JP_NODE_OR,
    JP_NODE_AND,
    JP_NODE_COMPARISON, // in these three, `as.operators[i]` stands before child i, from 1 on
    JP_NODE_SUM,
    JP_NODE_PRODUCT,

    // Children: any expression or a projection, then steps. A step is a FIELD, LIST, HASH or CALL
    // (each after a dot), an INDEX or a projection. A PATH as the first child is in parentheses.
    JP_NODE_PATH,

    // The projections, which stand only in a PATH, if need be alone.
    JP_NODE_WILDCARD, // [*]
    JP_NODE_VALUES,   // *
    JP_NODE_FLATTEN,  // []
    JP_NODE_SLICE,    // `as.slice`
    JP_NODE_FILTER,   // one child

    JP_NODE_ENTRY,    // `name` and one child; only in a HASH or LET
    JP_NODE_REFERENCE // & and one child; only in a CALL
} jp_node_kind;

typedef enum {
    JP_OP_PIPE,
    JP_OP_OR,
    JP_OP_AND,
    JP_OP_EQUAL,
    JP_OP_NOT_EQUAL,
    JP_OP_LESS,
    JP_OP_LESS_EQUAL,
    JP_OP_GREATER,
    JP_OP_GREATER_EQUAL,
    JP_OP_ADD,
    JP_OP_SUBTRACT,
    JP_OP_MINUS_SIGN, // U+2212
    JP_OP_MULTIPLY,
    JP_OP_TIMES_SIGN, // U+00D7
    JP_OP_DIVIDE,
    JP_OP_DIVISION_SIGN, // U+00F7
    JP_OP_MODULO,
    JP_OP_FLOOR_DIVIDE,
    JP_OP_COUNT
} jp_operator;

typedef struct {
    int64_t start, stop, step;
    bool has_start, has_stop, has_step;
} jp_slice;

typedef struct jp_node jp_node;

struct jp_node {
    jp_node_kind kind;
    uint32_t count;
    jp_node **children;
    jp_key name; // make one with jp_key_of
    union {
        jp_value literal;
        int64_t index;
        const jp_slice *slice;
        jp_operator *operators;
        // Set by jp_compile:
        const struct jp_function *function; // CALL; NULL if the edition has none of that name
        const jp_shape *shape;              // HASH and LET
        uint32_t slot;                      // ENTRY: its place in the shape
    } as;
    // How a LITERAL, a quoted FIELD or ENTRY, or the sign of a NEGATE was written. The printer
    // uses it unless it is empty, so clear it when you change the node.
    jp_text spelling;
    uint32_t position; // bytes into the expression
    uint32_t end;      // a projection: the first step of its PATH that it does not cover
};

// A compiled expression. It lives in the arena it was compiled into, and borrows from `text`.
typedef struct {
    jp_node *root;
    jp_text text;
    jp_edition edition;
} jp_program;

static inline bool jp_node_is_projection(const jp_node *node) {
    return node->kind >= JP_NODE_WILDCARD && node->kind <= JP_NODE_FILTER;
}

// A node with no children and every other field zero.
jp_node *jp_node_new(jp_arena *arena, jp_node_kind kind);
// Adds a last child and returns `node`. Use it only on children that it allocated itself; taking
// children away is fine.
jp_node *jp_node_add(jp_arena *arena, jp_node *node, jp_node *child);

// These three build what the parser builds: they lengthen a chain, in place, rather than nest it.
jp_node *jp_node_binary(jp_arena *arena, jp_node *left, jp_operator op, jp_node *right);
jp_node *jp_node_ternary(jp_arena *arena, jp_node *condition, jp_node *then, jp_node *otherwise);
// `left` and then `step`, inside any projection that `left` has open.
jp_node *jp_node_step(jp_arena *arena, jp_node *left, jp_node *step);
// `(left)` and then `step`: the projections of `left` end first.
jp_node *jp_node_step_after(jp_arena *arena, jp_node *left, jp_node *step);

// A deep copy of the nodes, which shares names and literals.
jp_node *jp_node_copy(jp_arena *arena, const jp_node *node);
// The same structure, names and values, whatever the spelling and positions.
bool jp_node_equal(const jp_node *a, const jp_node *b);

// How tightly each form holds its operands, from loosest to tightest.
typedef enum {
    JP_BINDS_NOTHING,
    JP_BINDS_PIPE,
    JP_BINDS_TERNARY,
    JP_BINDS_OR,
    JP_BINDS_AND,
    JP_BINDS_COMPARISON,
    JP_BINDS_SUM,
    JP_BINDS_PRODUCT,
    JP_BINDS_STEP // also every form that needs nothing on its left
} jp_precedence;

jp_precedence jp_node_precedence(const jp_node *node);
// Whether it is a PATH with a projection among its own steps.
bool jp_node_projects(const jp_node *node);

static inline bool jp_node_is_multiselect(const jp_node *node) {
    return node->kind == JP_NODE_LIST || node->kind == JP_NODE_HASH;
}

static inline jp_node *jp_node_last(const jp_node *node) {
    return node->children[node->count - 1];
}

const char *jp_operator_symbol(jp_operator op);
// The kind of chain that the operator forms.
jp_node_kind jp_operator_chain(jp_operator op);

#endif
