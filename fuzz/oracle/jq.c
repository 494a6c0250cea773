// jq as an oracle: makes and simplifies twin trees and their documents. The harness runs jq.
#include "fuzz/oracle/oracle.h"
#include "fuzz/oracle/smaller.h"
#include "fuzz/oracle/twin.h"

#include <assert.h>

// jq takes far longer to compile a filter than to run it, and other documents take other branches.
#define DOCUMENTS_PER_TREE 8
#define MOST_OPERATORS 10
#define DOCUMENT_DEPTH 2
#define FOCUS_FACTOR 4
#define NODE_SIZE 64 // in bytes; more than any literal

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

// A literal is the simplest leaf, since it frees the case from its document.
static size_t size_of(const twin_tree *tree) {
    size_t size =
        tree->kind == TWIN_CURRENT ? NODE_SIZE + NODE_SIZE / 2 : NODE_SIZE + tree->text.length;
    for (size_t i = 0; i < twin_child_count(tree->kind); i++)
        size += size_of(tree->children[i]);
    return size;
}

static bool spell_out(const twin_tree *tree, jp_text given, jp_arena *arena, oracle_trial *trial) {
    if (!tree || !given.bytes)
        return false;
    *trial = (oracle_trial){.given = given, .count = 1, .tree = tree};
    trial->size = size_of(tree) + oracle_document_size(given);
    jp_buffer text = {0};
    twin_write_jmespath(&text, tree);
    trial->expressions[0] = oracle_keep(arena, &text);
    twin_write_jq(&text, tree);
    trial->filter = oracle_keep(arena, &text);
    return trial->expressions[0].bytes && trial->filter.bytes;
}

static uint32_t features_of(const oracle_source *source) {
    return source->edition & ~source->unsupported;
}

static bool make(const oracle_source *source, uint64_t number, jp_arena *arena,
                 oracle_trial *trial) {
    grower from = {
        oracle_random(source, number / DOCUMENTS_PER_TREE), arena, features_of(source), {0}};
    for (size_t i = 0; i < FUZZ_COUNT(operators); i++)
        if (from.features & JP_FEATURE_BIT(operators[i].feature))
            from.weights[i] =
                (uint16_t)(operators[i].weight *
                           (operators[i].feature == source->focus ? FOCUS_FACTOR : 1));
    const twin_tree *tree = grow(&from, 1 + fuzz_below(&from.random, MOST_OPERATORS));
    fuzz_random random =
        fuzz_random_seeded(fuzz_below(&from.random, UINT32_MAX), number % DOCUMENTS_PER_TREE);
    jp_buffer given = {0};
    write_value(&given, &random, DOCUMENT_DEPTH);
    return spell_out(tree, oracle_keep(arena, &given), arena, trial);
}

typedef struct {
    const oracle_trial *from;
    jp_arena *arena;
    oracle_candidates *out;
    uint32_t features;
} simplifier;

// A node, and the way down to it.
typedef struct place {
    const simplifier *work;
    const twin_tree *node;
    const struct place *parent; // NULL at the root
    size_t index;
} place;

static void offer(const simplifier *work, const twin_tree *tree, jp_text given) {
    oracle_trial candidate;
    if (spell_out(tree, given, work->arena, &candidate))
        oracle_offer(work->out, work->from, &candidate);
}

static void offer_in(const place *where, const twin_tree *replacement) {
    const simplifier *work = where->work;
    for (; where->parent; where = where->parent) {
        twin_tree above = *where->parent->node;
        above.children[where->index] = replacement;
        replacement = keep_tree(work->arena, above);
    }
    offer(work, replacement, work->from->given);
}

static void take_literal(void *context, jp_text json) {
    const place *where = context;
    jp_arena *arena = where->work->arena;
    jp_text kept = jp_arena_copy(arena, json);
    if (kept.bytes && (where->work->features & JP_FEATURE_BIT(JP_FEATURE_LITERALS)))
        offer_in(where, keep_tree(arena, (twin_tree){TWIN_LITERAL, kept, {0}}));
}

static void simplify_node(place where) {
    const twin_tree *node = where.node;
    assert(node);
    offer_in(&where, &current);
    if (node->kind == TWIN_LITERAL)
        smaller_json(node->text, (variant_taker){take_literal, &where});
    for (size_t i = 0; i < FUZZ_COUNT(edge_values) && node->kind != TWIN_LITERAL; i++)
        take_literal(&where, jp_text_of(edge_values[i]));
    // A fault in truthiness then comes down to `!`, whichever operator it showed in.
    if (node->kind == TWIN_AND || node->kind == TWIN_OR || node->kind == TWIN_TERNARY)
        if (where.work->features & JP_FEATURE_BIT(JP_FEATURE_BOOLEANS))
            offer_in(&where,
                     keep_tree(where.work->arena, (twin_tree){TWIN_NOT, {0}, {node->children[0]}}));
    for (size_t i = 0; i < twin_child_count(node->kind); i++) {
        offer_in(&where, node->children[i]);
        simplify_node((place){where.work, node->children[i], &where, i});
    }
}

static void take_document(void *context, jp_text json) {
    const simplifier *work = context;
    offer(work, work->from->tree, jp_arena_copy(work->arena, json));
}

static void simplify(const oracle_source *source, const oracle_trial *from, jp_arena *arena,
                     oracle_candidates *out) {
    simplifier work = {from, arena, out, features_of(source)};
    simplify_node((place){&work, from->tree, NULL, 0});
    smaller_json(from->given, (variant_taker){take_document, &work});
}

static void add_topic(jp_buffer *out, const oracle_trial *trial) {
    unsigned kinds = twin_kinds_in(trial->tree);
    for (size_t i = 0; i < FUZZ_COUNT(operators); i++)
        if (kinds & (1U << operators[i].kind))
            jp_buffer_format(out, " %s", twin_kind_name(operators[i].kind));
}

const oracle jq_oracle = {
    "jq",
    JP_FEATURE_BIT(JP_FEATURE_PATHS) | JP_FEATURE_BIT(JP_FEATURE_BOOLEANS) |
        JP_FEATURE_BIT(JP_FEATURE_COMPARISONS) | JP_FEATURE_BIT(JP_FEATURE_PIPE) |
        JP_FEATURE_BIT(JP_FEATURE_TERNARY),
    make,
    simplify,
    add_topic,
};
