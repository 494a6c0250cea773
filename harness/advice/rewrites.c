// Other ways to write a query, which libraries that disagree on it may read alike.
#include "engine/src/functions/functions.h"
#include "engine/src/syntax/printer.h"
#include "harness/advice/adviser.h"

// A longer query gets none, since each of its nodes would cost a copy of the whole.
#define LONGEST_REWRITTEN 4096

typedef struct {
    adviser base;
    jp_text *texts;
    size_t count;
} rewriter;

static void offer(rewriter *self, jp_text text) {
    for (size_t i = 0; i < self->count; i++)
        if (jp_text_equal(text, self->texts[i]))
            return;
    if (self->count < ADVICE_MOST_REWRITES && !jp_text_equal(text, self->base.query))
        self->texts[self->count++] = text;
}

static void offer_node(rewriter *self, jp_node *node, const jp_node *other) {
    if (self->count < ADVICE_MOST_REWRITES)
        offer(self, with_node(&self->base, node, other));
}

// The printer leaves out parentheses that change nothing, but keeps a literal's spelling.
static jp_node *in_parentheses(adviser *self, const jp_node *node) {
    jp_buffer text = {0};
    jp_buffer_add_byte(&text, '(');
    jp_print(&text, node, JMESPATH_FEWEST_PARENTHESES);
    jp_buffer_add_byte(&text, ')');
    jp_node *group = node_over(self, JP_NODE_LITERAL, NULL);
    group->spelling = keep_text(self, &text);
    return group;
}

static void add_parentheses(rewriter *self, jp_node *node) {
    bool has_operands = jp_node_precedence(node) < JP_BINDS_STEP ||
                        (node->kind >= JP_NODE_NOT && node->kind <= JP_NODE_LET) ||
                        node->kind == JP_NODE_REFERENCE;
    for (uint32_t i = 0; i < node->count; i++) {
        jp_node *child = node->children[i];
        bool is_operand = has_operands || (node->kind == JP_NODE_PATH && i == 0);
        if (is_operand && child->kind >= JP_NODE_NOT && child->kind <= JP_NODE_PATH)
            offer_node(self, child, in_parentheses(&self->base, child));
        add_parentheses(self, child);
    }
}

static void add_pipes(rewriter *self, jp_node *node) {
    adviser *base = &self->base;
    bool has_projected = false;
    for (uint32_t at = 1; node->kind == JP_NODE_PATH && at < node->count; at++) {
        has_projected |= jp_node_is_projection(node->children[at - 1]);
        if (has_projected || node->children[at]->kind == JP_NODE_CALL)
            offer_node(self, node, piped_at(base, node, at, NULL));
        if (has_projected)
            offer_node(self, node,
                       piped_at(base, node, at, node_over(base, JP_NODE_WILDCARD, NULL)));
    }
    for (uint32_t i = 0; i < node->count; i++)
        add_pipes(self, node->children[i]);
}

// `sort(a)` as `sort_by(a, &@)`, and likewise `max` and `min`.
static void add_keys(rewriter *self, jp_node *node) {
    adviser *base = &self->base;
    if (node->kind == JP_NODE_CALL && node->count == 1 &&
        is_among(jp_key_text(node->name), "sort max min ")) {
        jp_buffer name = {0};
        jp_buffer_add(&name, jp_key_text(node->name));
        jp_buffer_add_string(&name, "_by");
        jp_node *key = node_over(base, JP_NODE_REFERENCE, node_over(base, JP_NODE_CURRENT, NULL));
        jp_node *call =
            needed(jp_node_add(base->arena, node_over(base, JP_NODE_CALL, node->children[0]), key));
        call->name = jp_key_of(keep_text(base, &name));
        offer_node(self, node, call);
    }
    for (uint32_t i = 0; i < node->count; i++)
        add_keys(self, node->children[i]);
}

// Changes the tree for good.
static bool drop_ternaries(adviser *self, jp_node *node) {
    bool has_any = node->kind == JP_NODE_TERNARY;
    for (uint32_t i = 0; i < node->count; i++)
        has_any |= drop_ternaries(self, node->children[i]);
    if (node->kind == JP_NODE_TERNARY) {
        jp_node *rest = jp_node_last(node);
        for (uint32_t i = node->count - 1; i > 0; i -= 2)
            rest = classic_choice(self, node->children[i - 2], node->children[i - 1], rest);
        *node = *rest;
    }
    return has_any;
}

size_t advice_rewrites(jp_text query, jp_arena *arena, jp_text rewrites[ADVICE_MOST_REWRITES]) {
    rewriter self = {{query, .arena = arena}, rewrites, 0};
    jp_program program;
    if (query.length > LONGEST_REWRITTEN)
        return 0;
    jp_text strict = advice_without_legacy_literals(query, arena);
    if (!jp_compile(arena, strict, JP_COMMUNITY, NULL, &program, NULL))
        return 0;
    offer(&self, strict);
    self.base.root = needed(jp_node_copy(arena, program.root));
    jp_text classic =
        drop_ternaries(&self.base, self.base.root) ? printed(&self.base, self.base.root) : query;
    self.base.root = program.root;
    add_pipes(&self, program.root);
    add_parentheses(&self, program.root);
    add_keys(&self, program.root);
    jp_buffer grouped = {0};
    jp_print(&grouped, program.root, JMESPATH_ALL_PARENTHESES);
    offer(&self, keep_text(&self.base, &grouped));
    self.count -= self.count == ADVICE_MOST_REWRITES;
    offer(&self, classic);
    return self.count;
}
