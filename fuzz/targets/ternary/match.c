// Compares a term, whose operators have two or three parts, with the parser's flat chains.
#include "fuzz/targets/ternary/term.h"

static bool is_named(const jp_node *node, jp_node_kind kind, const char *name) {
    return node->kind == kind && jp_text_equal(jp_key_text(node->name), jp_text_of(name));
}

static bool entry_matches(const jp_node *entry, const char *name, const term *value) {
    return is_named(entry, JP_NODE_ENTRY, name) && term_matches(value, entry->children[0]);
}

static bool slice_matches(const jp_slice *a, const jp_slice *b) {
    return a->has_start == b->has_start && (!a->has_start || a->start == b->start) &&
           a->has_stop == b->has_stop && (!a->has_stop || a->stop == b->stop) &&
           a->has_step == b->has_step && (!a->has_step || a->step == b->step);
}

// Whether the link at `place` in the chain is the operator and right side of the term.
static bool link_matches(const term *expected, const jp_node *chain, uint32_t place) {
    const jp_node *link = chain->children[place];
    bool is_step = chain->kind == JP_NODE_PATH;
    switch (expected->form) {
    case TERM_MEMBER:
        return is_step && is_named(link, JP_NODE_FIELD, expected->name);
    case TERM_INDEX:
        return is_step && link->kind == JP_NODE_INDEX && link->as.index == expected->number;
    case TERM_SLICE:
        return is_step && place + 1 == chain->count && link->kind == JP_NODE_SLICE &&
               slice_matches(link->as.slice, &expected->slice);
    case TERM_FILTER:
        return is_step && place + 1 == chain->count && link->kind == JP_NODE_FILTER &&
               term_matches(expected->parts[1], link->children[0]);
    case TERM_COMPARE:
        return chain->kind == JP_NODE_COMPARISON &&
               strcmp(jp_operator_symbol(chain->as.operators[place]), expected->name) == 0 &&
               term_matches(expected->parts[1], link);
    case TERM_AND:
        return chain->kind == JP_NODE_AND && term_matches(expected->parts[1], link);
    case TERM_OR:
        return chain->kind == JP_NODE_OR && term_matches(expected->parts[1], link);
    case TERM_PIPE:
        return chain->kind == JP_NODE_PIPE && term_matches(expected->parts[1], link);
    default:
        return false;
    }
}

static bool left_chain_matches(const term *expected, const jp_node *chain) {
    if (chain->count < 2)
        return false;
    for (uint32_t place = chain->count - 1; place > 0; place--) {
        if (!link_matches(expected, chain, place))
            return false;
        expected = expected->parts[0];
    }
    return term_matches(expected, chain->children[0]);
}

static bool ternary_matches(const term *expected, const jp_node *chain) {
    if (chain->kind != JP_NODE_TERNARY || chain->count < 3 || chain->count % 2 == 0)
        return false;
    for (uint32_t place = 0; place + 1 < chain->count; place += 2) {
        if (expected->form != TERM_TERNARY ||
            !term_matches(expected->parts[0], chain->children[place]) ||
            !term_matches(expected->parts[1], chain->children[place + 1]))
            return false;
        expected = expected->parts[2];
    }
    return term_matches(expected, chain->children[chain->count - 1]);
}

bool term_matches(const term *expected, const jp_node *node) {
    const term *const *parts = expected->parts;
    jp_node *const *children = node->children;
    switch (expected->form) {
    case TERM_FIELD:
        return is_named(node, JP_NODE_FIELD, expected->name);
    case TERM_NUMBER:
        return node->kind == JP_NODE_LITERAL && node->as.literal.type == JP_NUMBER &&
               jp_number_real(node->as.literal) == expected->number;
    case TERM_CURRENT:
        return node->kind == JP_NODE_CURRENT;
    case TERM_VARIABLE:
        return is_named(node, JP_NODE_VARIABLE, expected->name);
    case TERM_ABS:
        return is_named(node, JP_NODE_CALL, "abs") && node->count == 1 &&
               children[0]->kind == JP_NODE_CURRENT;
    case TERM_NOT:
        return node->kind == JP_NODE_NOT && term_matches(parts[0], children[0]);
    case TERM_LIST:
        return node->kind == JP_NODE_LIST && node->count == 2 &&
               term_matches(parts[0], children[0]) && term_matches(parts[1], children[1]);
    case TERM_HASH:
        return node->kind == JP_NODE_HASH && node->count == 2 &&
               entry_matches(children[0], "t", parts[0]) &&
               entry_matches(children[1], "f", parts[1]);
    case TERM_LET:
        return node->kind == JP_NODE_LET && node->count == 2 &&
               entry_matches(children[0], expected->name, parts[0]) &&
               term_matches(parts[1], children[1]);
    case TERM_TERNARY:
        return ternary_matches(expected, node);
    default:
        return left_chain_matches(expected, node);
    }
}
