// Every small tree of `? :`, alone and with one other operator, under every truth assignment.
#include "fuzz/enumerate/catalogue.h"

#define MOST_TERNARIES 4
#define MOST_WITH_OPERATOR 3
#define MOST_TREES 55 // of one size
#define MOST_NODES (3 * MOST_TERNARIES + 1)

static const char *const falsey_values[] = {"false", "null", "\"\"", "[]", "{}"};

// With and without spaces and needless parentheses, and each falsey value at each leaf.
#define LAYOUTS 4
#define VARIANTS (LAYOUTS * FUZZ_COUNT(falsey_values))

// An operator, with a subtree as one of its operands and `x` as any other. In its texts a space
// may be left out, but not one written `~`. In its values `#` is a leaf's own number, `=` that of
// the subtree's first leaf, `!` a falsey value, and `*` all the leaves again with other numbers.
typedef struct {
    const char *before, *after;
    jp_precedence binds, operand_binds; // how tightly it binds, and the subtree must
    const char *leaf;                   // a truthy one
    const char *x[2];
    uint32_t features; // beside classic's
} other_operator;

#define INFIX(symbol, binds, x0, x1, features)                                                     \
    {"", " " symbol " x", binds, binds, "#", {x0, x1}, features}, {                                \
        "x " symbol " ", "", binds, (binds) + 1, "#", {x0, x1}, features                           \
    }
#define COMPARATOR(symbol) INFIX(symbol, JP_BINDS_COMPARISON, "=", "4", 0)
#define ARITHMETIC(symbol, binds) INFIX(symbol, binds, "60", "4", WITH(ARITHMETIC))
#define STEP(after, leaf)                                                                          \
    { "", after, JP_BINDS_STEP, JP_BINDS_STEP, leaf, {"1", "!"}, 0 }
#define AROUND(before, after, x0, x1, features)                                                    \
    { before, after, JP_BINDS_STEP, JP_BINDS_NOTHING, "#", {x0, x1}, features }
#define WITH(feature) JP_FEATURE_BIT(JP_FEATURE_##feature)

static const other_operator operators[] = {
    {"", " | x", JP_BINDS_PIPE, JP_BINDS_PIPE, "{\"x\":#}", {"1", "!"}, 0},
    {"x | ", "", JP_BINDS_PIPE, JP_BINDS_TERNARY, "#", {"*", "!"}, 0},
    INFIX("||", JP_BINDS_OR, "60", "!", 0),
    INFIX("&&", JP_BINDS_AND, "60", "!", 0),
    COMPARATOR("=="),
    COMPARATOR("!="),
    COMPARATOR("<"),
    COMPARATOR("<="),
    COMPARATOR(">"),
    COMPARATOR(">="),
    ARITHMETIC("+", JP_BINDS_SUM),
    ARITHMETIC("-", JP_BINDS_SUM),
    ARITHMETIC("*", JP_BINDS_PRODUCT),
    ARITHMETIC("/", JP_BINDS_PRODUCT),
    ARITHMETIC("%", JP_BINDS_PRODUCT),
    ARITHMETIC("//", JP_BINDS_PRODUCT),
    {"!", "", JP_BINDS_STEP, JP_BINDS_STEP, "#", {"1", "!"}, 0},
    {"-", "", JP_BINDS_STEP, JP_BINDS_STEP, "#", {"1", "!"}, WITH(ARITHMETIC)},
    STEP(".x", "{\"x\":#}"),
    STEP("[0]", "[#]"),
    STEP("[*]", "[#,0]"),
    STEP("[*].x", "[{\"x\":#}]"),
    STEP(".*", "{\"x\":#}"),
    STEP("[]", "[[#]]"),
    STEP("[1:]", "[0,#]"),
    STEP("[?x]", "[{\"x\":#},0]"),
    AROUND("[", ", x]", "1", "!", 0),
    AROUND("{x: ", ", y: x}", "1", "!", 0),
    AROUND("x.[", "]", "*", "!", 0),
    AROUND("x[?", "]", "[*]", "[*,{}]", 0),
    AROUND("not_null(", ", x)", "1", "!", 0),
    AROUND("map(&", ", x)", "[*]", "[*,{}]", 0),
    {"let~$v = x~in~", "", JP_BINDS_NOTHING, JP_BINDS_NOTHING, "#", {"1", "!"}, WITH(LET)},
    {"let~$v = ", "~in~[$v, x]", JP_BINDS_NOTHING, JP_BINDS_NOTHING, "#", {"1", "!"}, WITH(LET)},
};

// A tree, as its nodes in prefix order: `?` for a ternary, and for a leaf `t` if its value may be
// tested as a condition, else `v`.
typedef struct {
    char nodes[MOST_NODES + 1];
    unsigned tested;
    uint64_t start; // the number of its first case
} tree_shape;

// The trees of one size, alone or with each operator at each node.
typedef struct {
    tree_shape shapes[MOST_TREES];
    size_t shape_count, node_count;
    const other_operator *operators[FUZZ_COUNT(operators)];
    size_t operator_count;
    uint64_t count, stride; // of the cases in one variant
} tree_family;

typedef struct {
    const char *nodes;
    const other_operator *other; // or NULL
    size_t place;                // the node that is its operand
    uint64_t truths; // a bit for each tested leaf, then one for the other leaves, then one for x
    unsigned tested;
    size_t first_falsey;
    bool is_tight, has_all_parentheses;
    jp_buffer *out;
    size_t next_node, next_leaf;
} tree_case;

static void add_spaced(const tree_case *tree, const char *text) {
    for (; *text; text++)
        if (*text != ' ' || !tree->is_tight)
            jp_buffer_add_byte(tree->out, (char)(*text == '~' ? ' ' : *text));
}

static void write_operand(tree_case *tree, jp_precedence needed, bool is_whole);

static void write_node(tree_case *tree, jp_precedence needed, bool is_whole) {
    if (tree->nodes[tree->next_node++] != '?') {
        jp_buffer_add_byte(tree->out, (char)('a' + tree->next_leaf++));
        return;
    }
    bool is_enclosed = needed > JP_BINDS_TERNARY || (tree->has_all_parentheses && !is_whole);
    add_spaced(tree, is_enclosed ? "(" : "");
    write_operand(tree, JP_BINDS_OR, false);
    add_spaced(tree, " ? ");
    write_operand(tree, JP_BINDS_NOTHING, false);
    add_spaced(tree, " : ");
    write_operand(tree, JP_BINDS_TERNARY, false);
    add_spaced(tree, is_enclosed ? ")" : "");
}

static void write_operand(tree_case *tree, jp_precedence needed, bool is_whole) {
    const other_operator *other = tree->other;
    if (!other || tree->next_node != tree->place) {
        write_node(tree, needed, is_whole);
        return;
    }
    bool is_enclosed = needed > other->binds || (tree->has_all_parentheses && !is_whole);
    add_spaced(tree, is_enclosed ? "(" : "");
    add_spaced(tree, other->before);
    write_node(tree, other->operand_binds, false);
    add_spaced(tree, other->after);
    add_spaced(tree, is_enclosed ? ")" : "");
}

// Primes, so that no sum or product of two is likely to be a third.
static const int leaf_numbers[] = {2, 3, 5, 7, 11, 13, 17, 19, 23};
#define INNER_OFFSET 100

static void write_leaves(const tree_case *tree, int offset);

static void write_value(const tree_case *tree, const char *value, size_t leaf, int offset) {
    for (; *value; value++) {
        if (*value == '#' || *value == '=') {
            fuzz_write_number(tree->out, leaf_numbers[leaf] + offset);
        } else if (*value == '!') {
            size_t which = (tree->first_falsey + leaf) % FUZZ_COUNT(falsey_values);
            jp_buffer_add_string(tree->out, falsey_values[which]);
        } else if (*value == '*') {
            write_leaves(tree, INNER_OFFSET);
            jp_buffer_add_byte(tree->out, '}');
        } else {
            jp_buffer_add_byte(tree->out, *value);
        }
    }
}

// Leaves the object open.
static void write_leaves(const tree_case *tree, int offset) {
    size_t leaf = 0;
    unsigned tested = 0;
    for (const char *node = tree->nodes; *node; node++) {
        if (*node == '?')
            continue;
        bool is_falsey = (tree->truths >> (*node == 't' ? tested++ : tree->tested)) & 1;
        const char key[] = {leaf == 0 ? '{' : ',', '"', (char)('a' + leaf), '"', ':'};
        jp_buffer_add(tree->out, (jp_text){key, sizeof key});
        write_value(tree, is_falsey ? "!" : tree->other ? tree->other->leaf : "#", leaf++, offset);
    }
}

static void write_document(const tree_case *tree) {
    write_leaves(tree, 0);
    if (tree->other) {
        size_t first_leaf = 0;
        for (size_t i = 0; i < tree->place; i++)
            first_leaf += tree->nodes[i] != '?';
        jp_buffer_add_string(tree->out, ",\"x\":");
        write_value(tree, tree->other->x[(tree->truths >> (tree->tested + 1)) & 1], first_leaf, 0);
    }
    jp_buffer_add_byte(tree->out, '}');
}

static void write_tree(tree_case *tree, case_side side) {
    if (side == SIDE_EXPRESSION)
        write_operand(tree, JP_BINDS_NOTHING, true);
    else
        write_document(tree);
}

// The first pass over a family has every tree and assignment, and no needless parenthesis to hide a
// wrong grouping. Each later pass gives each of them another variant.
static void write_case(const void *about, uint64_t number, case_side side, jp_buffer *out) {
    const tree_family *family = about;
    uint64_t pass = number / family->count;
    number = number % family->count * family->stride % family->count;
    uint64_t variant = (pass + fuzz_mix(number) % (VARIANTS / 2)) % (VARIANTS / 2);
    const tree_shape *shape = &family->shapes[family->shape_count - 1];
    while (shape->start > number)
        shape--;
    number -= shape->start;
    tree_case tree = {shape->nodes,
                      .tested = shape->tested,
                      .first_falsey = (size_t)variant / 2,
                      .is_tight = variant % 2 != 0,
                      .has_all_parentheses = pass >= VARIANTS / 2,
                      .out = out};
    if (family->operator_count > 0) {
        tree.other = family->operators[number % family->operator_count];
        number /= family->operator_count;
        tree.place = (size_t)(number % family->node_count);
        number /= family->node_count;
    }
    tree.truths = number;
    write_tree(&tree, side);
}

// Each tree of the family once with the fewest parentheses and once with all, whatever its truths.
static void write_spelling(const void *about, uint64_t number, case_side side, jp_buffer *out) {
    const tree_family *family = about;
    const tree_shape *shape = &family->shapes[number / 2 % family->shape_count];
    tree_case tree = {shape->nodes, .tested = shape->tested, .has_all_parentheses = number % 2 != 0,
                      .out = out};
    number /= 2 * family->shape_count;
    if (family->operator_count > 0) {
        tree.other = family->operators[number % family->operator_count];
        tree.place = (size_t)(number / family->operator_count);
    }
    write_tree(&tree, side);
}

// Marks the leaves of the subtree at `node`, and returns the node after it.
static size_t mark_leaves(tree_shape *shape, size_t node, bool is_tested) {
    if (shape->nodes[node] != '?') {
        shape->nodes[node] = is_tested ? 't' : 'v';
        shape->tested += is_tested;
        return node + 1;
    }
    node = mark_leaves(shape, node + 1, true);
    node = mark_leaves(shape, node, is_tested);
    return mark_leaves(shape, node, is_tested);
}

// Adds every tree that starts with the first `length` nodes of `shape`, which lack `due` subtrees.
static void add_shapes(tree_family *family, tree_shape shape, size_t length, size_t due) {
    if (due == 0 && length == family->node_count) {
        mark_leaves(&shape, 0, false);
        shape.start = family->count;
        family->shapes[family->shape_count++] = shape;
        uint64_t others = 2 * family->operator_count * family->node_count;
        family->count += (others > 0 ? others : 1) << (shape.tested + 1);
    }
    if (due == 0 || length + due > family->node_count)
        return;
    shape.nodes[length] = 'v';
    add_shapes(family, shape, length + 1, due - 1);
    shape.nodes[length] = '?';
    add_shapes(family, shape, length + 1, due + 2);
}

// Returns a pattern for any member of the new class.
static jp_text add_class(case_catalogue *catalogue, case_class made) {
    jp_buffer text = {0};
    const tree_family *family = made.about;
    jp_buffer_format(&text, "<%s-%zu-and-%zu-operators>",
                     made.write == write_case ? "trees" : "spellings", family->node_count,
                     family->operator_count);
    jp_text hole = fuzz_catalogue_keep(catalogue, &text);
    jp_buffer_free(&text);
    case_class *class = catalogue->problem
                            ? NULL
                            : fuzz_open_class(catalogue, jp_text_part(hole, 1, hole.length - 1));
    if (class) {
        class->write = made.write;
        class->about = made.about;
        class->count = made.count;
    }
    return hole;
}

static void add_trees(case_catalogue *catalogue, size_t ternaries, bool has_operator,
                      uint64_t most_unfocused) {
    tree_family *family = fuzz_catalogue_allocate(catalogue, sizeof *family);
    if (!family)
        return;
    *family = (tree_family){.node_count = 3 * ternaries + 1};
    for (size_t i = 0; has_operator && i < FUZZ_COUNT(operators); i++)
        if (!(operators[i].features & ~catalogue->edition))
            family->operators[family->operator_count++] = &operators[i];
    add_shapes(family, (tree_shape){0}, 0, 1);
    family->stride = fuzz_stride(family->count);
    jp_text trees = add_class(
        catalogue,
        (case_class){.count = family->count * VARIANTS, .write = write_case, .about = family});
    fuzz_add_family(catalogue, trees,
                    (family_cover){COVER_FIRST, most_unfocused ? most_unfocused : family->count},
                    WITH(TERNARY));
    if (ternaries + has_operator > 2)
        return;
    uint64_t places = has_operator ? family->operator_count * family->node_count : 1;
    jp_text spellings = add_class(catalogue, (case_class){.count = 2 * family->shape_count * places,
                                                          .write = write_spelling,
                                                          .about = family});
    jp_text name = has_operator ? JP_TEXT("ternary-with-operator") : JP_TEXT("small-ternary");
    fuzz_add_pattern(catalogue, fuzz_open_class(catalogue, name), spellings);
}

void fuzz_add_ternary_families(case_catalogue *catalogue) {
    // How many cases of each size a campaign with no focus asks; 0 for the first pass.
    static const uint64_t alone[MOST_TERNARIES] = {4 * VARIANTS, 320, 0, 330};
    static const uint64_t with_operator[MOST_WITH_OPERATOR] = {0, 500, 300};
    if (!jp_edition_has(catalogue->edition, JP_FEATURE_TERNARY))
        return;
    for (size_t i = 0; i < MOST_TERNARIES; i++)
        add_trees(catalogue, i + 1, false, alone[i]);
    for (size_t i = 0; i < MOST_WITH_OPERATOR; i++)
        add_trees(catalogue, i + 1, true, with_operator[i]);
}
