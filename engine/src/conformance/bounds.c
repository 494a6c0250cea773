#include "engine/src/conformance/bounds.h"

#include "engine/src/conformance/numbers.h"
#include "engine/src/syntax/observe_text.h"
#include "engine/src/values/json.h"

// All that an evaluation has to make its result from.
typedef struct {
    jp_playout *playout;
    const jp_node *root;
    jp_value document;
    bool has_byte[256];
    bool makes_numbers;
} material;

static bool has_parts(jp_value value) {
    return value.type == JP_ARRAY || value.type == JP_OBJECT;
}

static void add_text(material *m, jp_text text) {
    for (size_t i = 0; i < text.length; i++)
        m->has_byte[(unsigned char)text.bytes[i]] = true;
}

static void add_value(material *m, jp_value value) {
    if (value.type == JP_STRING)
        add_text(m, jp_string_text(value));
    for (uint32_t i = 0; has_parts(value) && i < value.length; i++) {
        if (value.type == JP_OBJECT)
            add_text(m, jp_object_key(value, i));
        add_value(m, jp_parts_of(value)[i]);
    }
}

static void add_function(material *m, const jp_function *function) {
    jp_rule rule = function->rule;
    m->makes_numbers |= (function->result_types & ~JP_TYPE_BIT(JP_NULL)) == JP_TYPE_BIT(JP_NUMBER);
    if (rule == JP_RULE_TO_STRING_VALUE || rule == JP_RULE_FROM_ITEMS_VALUE)
        add_text(m, JP_TEXT("{}[]\",:\\/.+-0123456789abcdefABCDEF true false null"));
    if (rule == JP_RULE_TYPE_VALUE)
        add_text(m, JP_TEXT("number string boolean array object null"));
    if (rule == JP_RULE_PAD_LEFT_VALUE || rule == JP_RULE_PAD_RIGHT_VALUE)
        add_text(m, JP_TEXT(" "));
    if (rule == JP_RULE_UPPER_VALUE || rule == JP_RULE_LOWER_VALUE)
        for (size_t byte = 'A'; byte < sizeof m->has_byte; byte++)
            m->has_byte[byte] |=
                byte >= 0x80 || (byte & 0x20) == (rule == JP_RULE_LOWER_VALUE ? 0x20 : 0);
}

static void add_node(material *m, const jp_node *node) {
    m->makes_numbers |=
        node->kind == JP_NODE_SUM || node->kind == JP_NODE_PRODUCT || node->kind == JP_NODE_NEGATE;
    if (node->kind == JP_NODE_LITERAL)
        add_value(m, node->as.literal);
    if (node->kind == JP_NODE_ENTRY)
        add_text(m, jp_key_text(node->name));
    if (node->kind == JP_NODE_CALL && node->as.function)
        add_function(m, node->as.function);
    for (uint32_t i = 0; i < node->count; i++)
        add_node(m, node->children[i]);
}

static bool value_holds(jp_playout *playout, jp_value value, double number) {
    jp_playout_spend(playout, 1, 0);
    for (uint32_t i = 0; has_parts(value) && i < value.length; i++)
        if (value_holds(playout, jp_parts_of(value)[i], number))
            return true;
    return value.type == JP_NUMBER && jp_double_of(playout, value) == number;
}

static bool node_holds(jp_playout *playout, const jp_node *node, double number) {
    for (uint32_t i = 0; i < node->count; i++)
        if (node_holds(playout, node->children[i], number))
            return true;
    return node->kind == JP_NODE_LITERAL && value_holds(playout, node->as.literal, number);
}

static bool can_make_text(const material *m, jp_text text) {
    for (size_t i = 0; i < text.length; i++)
        if (!m->has_byte[(unsigned char)text.bytes[i]])
            return false;
    return true;
}

static bool can_make(const material *m, jp_value value) {
    if (value.type == JP_NUMBER) {
        double number = jp_double_of(m->playout, value);
        return m->makes_numbers || value_holds(m->playout, m->document, number) ||
               node_holds(m->playout, m->root, number);
    }
    for (uint32_t i = 0; has_parts(value) && i < value.length; i++)
        if (!can_make(m, jp_parts_of(value)[i]) ||
            (value.type == JP_OBJECT && !can_make_text(m, jp_object_key(value, i))))
            return false;
    return value.type != JP_STRING || can_make_text(m, jp_string_text(value));
}

static bool may_give_null(const jp_node *node) {
    if (node->kind == JP_NODE_PATH && node->count > 1) { // one projection, of an array
        const jp_node *head = node->children[0], *step = node->children[1];
        return may_give_null(head) || jp_possible_types(head) != JP_TYPE_BIT(JP_ARRAY) ||
               !jp_node_is_projection(step) || step->kind == JP_NODE_VALUES ||
               step->end < node->count;
    }
    const jp_function *function = node->kind == JP_NODE_CALL ? node->as.function : NULL;
    // Those that take any value may hand null on.
    return !function || (function->result_types & JP_TYPE_BIT(JP_NULL)) ||
           function->parameters[0].types == JP_ANY_JSON;
}

bool jp_is_within_bounds(jp_playout *playout, const jp_question *question, jp_value claimed) {
    material m = {.playout = playout};
    jp_program program;
    jmespath_error error;
    if (!jp_json_read(&playout->arena, question->given, &playout->trace, &m.document, &error) ||
        !jp_compile(&playout->arena, question->expression, question->edition, &playout->trace,
                    &program, &error) ||
        playout->ending != JP_GOING_ON)
        return true;
    m.root = program.root;
    if (claimed.type == JP_NULL)
        return may_give_null(m.root);
    add_value(&m, m.document);
    add_node(&m, m.root);
    return (jp_possible_types(m.root) & JP_TYPE_BIT(claimed.type)) && can_make(&m, claimed);
}
