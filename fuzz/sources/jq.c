// Twin trees and their documents, for jq to judge.
#include "engine/src/values/json.h"
#include "fuzz/generate/values.h"
#include "fuzz/sources/source.h"
#include "fuzz/sources/twin.h"

// jq takes far longer to compile a filter than to run it, and other documents take other branches.
#define DOCUMENTS_PER_TREE 8
#define MOST_OPERATORS 10
#define DOCUMENT_DEPTH 2
#define FOCUS_FACTOR 4

static const char *const keys[] = {"a", "b", "c"};
static const char *const indices[] = {"0", "1", "2", "-1", "-2", "-3"};

// Every falsey value, those that other languages take for falsey, and pairs that look alike. All
// are exact as doubles, which are the only numbers of jq 1.6.
// clang-format off
static const char *const edge_values[] = {
    "null", "false", "\"\"", "[]", "{}", "true", "0", "-0.0", "1", "1.0", "0.5", "-1", "\"a\"",
    "\"A\"", "\" \"", "\"0\"", "\"1\"", "\"false\"", "\"\\u0000\"", "[0]", "[false]", "[null]",
    "[[]]", "[0,1]", "[1,0]", "{\"a\":null}", "{\"b\":null}", "{\"a\":0,\"b\":1}",
    "{\"b\":1,\"a\":0}"};
// clang-format on
#define FALSEY_VALUES 5

static const struct {
    twin_kind kind;
    uint16_t weight;
    jp_feature feature;
} operators[] = {
    {TWIN_FIELD, 1, JP_FEATURE_PATHS},         {TWIN_INDEX, 1, JP_FEATURE_PATHS},
    {TWIN_NOT, 2, JP_FEATURE_BOOLEANS},        {TWIN_AND, 3, JP_FEATURE_BOOLEANS},
    {TWIN_OR, 3, JP_FEATURE_BOOLEANS},         {TWIN_EQUAL, 2, JP_FEATURE_COMPARISONS},
    {TWIN_UNEQUAL, 1, JP_FEATURE_COMPARISONS}, {TWIN_PIPE, 3, JP_FEATURE_PIPE},
    {TWIN_TERNARY, 6, JP_FEATURE_TERNARY},
};

static const twin_tree current = {.kind = TWIN_CURRENT};

static const char *edge_value(fuzz_random *random) {
    size_t among = fuzz_chance(random, 25) ? FALSEY_VALUES : FUZZ_COUNT(edge_values);
    return edge_values[fuzz_below(random, among)];
}

static void write_value(jp_buffer *out, fuzz_random *random, unsigned depth) {
    bool is_root = depth == DOCUMENT_DEPTH;
    if (depth == 0 || fuzz_chance(random, is_root ? 3 : 45)) {
        jp_buffer_add_string(out, edge_value(random));
        return;
    }
    bool is_object = fuzz_chance(random, is_root ? 90 : 65);
    const char *separator = "";
    jp_buffer_add_byte(out, is_object ? '{' : '[');
    for (size_t i = 0; i < FUZZ_COUNT(keys); i++) {
        if (fuzz_chance(random, 10))
            continue;
        jp_buffer_add_string(out, separator);
        if (is_object)
            jp_buffer_format(out, "\"%s\":", keys[i]);
        write_value(out, random, depth - 1);
        separator = ",";
    }
    jp_buffer_add_byte(out, is_object ? '}' : ']');
}

// NULL if the arena is exhausted, or was when a child was made.
static const twin_tree *keep_tree(jp_arena *arena, twin_tree tree) {
    for (size_t i = 0; i < twin_child_count(tree.kind); i++)
        if (!tree.children[i])
            return NULL;
    twin_tree *kept = jp_arena_allocate(arena, sizeof *kept);
    if (kept)
        *kept = tree;
    return kept;
}

typedef struct {
    fuzz_random random;
    jp_arena *arena;
    uint32_t features;
    uint16_t weights[FUZZ_COUNT(operators)];
} grower;

static const twin_tree *grow_leaf(grower *from) {
    fuzz_random *random = &from->random;
    if (fuzz_chance(random, 12))
        return &current;
    if ((from->features & JP_FEATURE_BIT(JP_FEATURE_LITERALS)) && fuzz_chance(random, 25))
        return keep_tree(from->arena,
                         (twin_tree){TWIN_LITERAL, jp_text_of(edge_value(random)), {0}});
    return keep_tree(from->arena,
                     (twin_tree){TWIN_FIELD, jp_text_of(FUZZ_PICK(random, keys)), {&current}});
}

static const twin_tree *grow(grower *from, size_t operator_count) {
    fuzz_random *random = &from->random;
    size_t chosen = fuzz_weighted(random, from->weights, FUZZ_COUNT(operators));
    if (operator_count-- == 0 || from->weights[chosen] == 0)
        return grow_leaf(from);
    twin_tree tree = {.kind = operators[chosen].kind};
    if (tree.kind == TWIN_FIELD)
        tree.text = jp_text_of(FUZZ_PICK(random, keys));
    if (tree.kind == TWIN_INDEX)
        tree.text = jp_text_of(FUZZ_PICK(random, indices));
    size_t child_count = twin_child_count(tree.kind);
    size_t shares[FUZZ_COUNT(tree.children)] = {0};
    while (operator_count-- > 0)
        shares[fuzz_below(random, child_count)]++;
    for (size_t i = 0; i < child_count; i++)
        tree.children[i] = grow(from, shares[i]);
    return keep_tree(from->arena, tree);
}

static jp_text keep_text(jp_arena *arena, jp_buffer *text) {
    return fuzz_keep(&(fuzz_generator){.arena = arena}, text);
}

static bool take_twin(const twin_tree *tree, jp_arena *arena, fuzz_trial *trial) {
    if (!tree)
        return false;
    jp_buffer text = {0};
    twin_write_jmespath(&text, tree);
    trial->twin = tree;
    trial->count = 1;
    trial->expressions[0] = keep_text(arena, &text);
    return trial->expressions[0].bytes != NULL;
}

static fuzz_making make(const fuzz_order *order, uint64_t number, jp_arena *arena,
                        fuzz_trial *trial) {
    grower from = {fuzz_choices_for(order, number / DOCUMENTS_PER_TREE),
                   arena,
                   order->edition & ~order->unsupported,
                   {0}};
    for (size_t i = 0; i < FUZZ_COUNT(operators); i++)
        if (from.features & JP_FEATURE_BIT(operators[i].feature))
            from.weights[i] = (uint16_t)(operators[i].weight *
                                         (operators[i].feature == order->focus ? FOCUS_FACTOR : 1));
    const twin_tree *tree = grow(&from, 1 + fuzz_below(&from.random, MOST_OPERATORS));
    fuzz_random random =
        fuzz_random_seeded(fuzz_below(&from.random, UINT32_MAX), number % DOCUMENTS_PER_TREE);
    jp_buffer text = {0};
    write_value(&text, &random, DOCUMENT_DEPTH);
    jp_text given = keep_text(arena, &text);
    *trial = (fuzz_trial){.profile.edition = order->edition};
    if (!given.bytes || !take_twin(tree, arena, trial))
        return FUZZ_NO_MEMORY;
    trial->profile.test = (fuzz_case){trial->expressions[0], given};
    return FUZZ_MADE;
}

static const twin_tree *keep_leaf(jp_arena *arena, twin_kind kind, jp_buffer *text,
                                  const twin_tree *of) {
    jp_text kept = keep_text(arena, text);
    bool is_spelled = kept.bytes && !memchr(kept.bytes, '`', kept.length);
    return is_spelled ? keep_tree(arena, (twin_tree){kind, kept, {of}}) : NULL;
}

static const twin_tree *twin_of_step(jp_arena *arena, const jp_node *step, const twin_tree *of) {
    jp_buffer text = {0};
    if (step->kind == JP_NODE_INDEX) {
        jp_buffer_format(&text, "%d", (int)step->as.index);
        return keep_leaf(arena, TWIN_INDEX, &text, of);
    }
    for (size_t i = 0; i < FUZZ_COUNT(keys) && step->kind == JP_NODE_FIELD; i++)
        if (jp_text_equal(jp_key_text(step->name), jp_text_of(keys[i])))
            return keep_tree(arena, (twin_tree){TWIN_FIELD, jp_text_of(keys[i]), {of}});
    return NULL;
}

static twin_kind kind_of_link(const jp_node *chain, size_t child) {
    if (chain->kind != JP_NODE_COMPARISON)
        return chain->kind == JP_NODE_PIPE  ? TWIN_PIPE
               : chain->kind == JP_NODE_OR  ? TWIN_OR
               : chain->kind == JP_NODE_AND ? TWIN_AND
                                            : TWIN_KIND_COUNT;
    jp_operator op = chain->as.operators[child];
    return op == JP_OP_EQUAL ? TWIN_EQUAL : op == JP_OP_NOT_EQUAL ? TWIN_UNEQUAL : TWIN_KIND_COUNT;
}

// NULL if there is none. The engine's tree only suggests a twin: both spellings are the twin's own.
static const twin_tree *twin_of(jp_arena *arena, const jp_node *node) {
    if (node->kind == JP_NODE_LITERAL) {
        jp_buffer text = {0};
        jp_json_write(&text, node->as.literal);
        return keep_leaf(arena, TWIN_LITERAL, &text, NULL);
    }
    if (node->count == 0)
        return node->kind == JP_NODE_CURRENT ? &current : twin_of_step(arena, node, &current);
    if (node->kind == JP_NODE_TERNARY) {
        const twin_tree *tree = twin_of(arena, jp_node_last(node));
        for (size_t i = node->count - 1; i >= 2; i -= 2)
            tree = keep_tree(arena, (twin_tree){TWIN_TERNARY,
                                                {0},
                                                {twin_of(arena, node->children[i - 2]),
                                                 twin_of(arena, node->children[i - 1]), tree}});
        return tree;
    }
    const twin_tree *tree = twin_of(arena, node->children[0]);
    if (node->count == 1)
        return node->kind == JP_NODE_NOT ? keep_tree(arena, (twin_tree){TWIN_NOT, {0}, {tree}})
                                         : NULL;
    for (size_t i = 1; i < node->count; i++) {
        twin_kind kind = kind_of_link(node, i);
        tree = node->kind == JP_NODE_PATH ? twin_of_step(arena, node->children[i], tree)
               : kind == TWIN_KIND_COUNT
                   ? NULL
                   : keep_tree(arena,
                               (twin_tree){kind, {0}, {tree, twin_of(arena, node->children[i])}});
    }
    return tree;
}

static bool pose(const fuzz_order *order, jp_arena *arena, fuzz_trial *trial) {
    (void)order;
    const fuzz_profile *profile = &trial->profile;
    return profile->program.root && !fuzz_passes_open_point(profile) &&
           take_twin(twin_of(arena, profile->program.root), arena, trial);
}

static void add_topic(jp_buffer *out, const fuzz_trial *trial) {
    unsigned kinds = twin_kinds_in(trial->twin);
    // Beside an operator, a name is only a way to get at a value.
    if (kinds >= 1U << TWIN_INDEX)
        kinds &= ~(1U << TWIN_FIELD);
    for (size_t i = 0; i < FUZZ_COUNT(operators); i++)
        if (kinds & (1U << operators[i].kind))
            jp_buffer_format(out, " %s", twin_kind_name(operators[i].kind));
}

const fuzz_source fuzz_jq_source = {
    JP_FEATURE_BIT(JP_FEATURE_PATHS) | JP_FEATURE_BIT(JP_FEATURE_BOOLEANS) |
        JP_FEATURE_BIT(JP_FEATURE_COMPARISONS) | JP_FEATURE_BIT(JP_FEATURE_PIPE) |
        JP_FEATURE_BIT(JP_FEATURE_TERNARY),
    false, make, pose, add_topic};
