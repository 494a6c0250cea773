// Chooses among the forms, and builds the operators.
#include "engine/src/evaluation/evaluate.h"
#include "engine/src/syntax/printer.h"
#include "fuzz/generate/builder.h"

#define FOCUS_FACTOR 10
#define FUNCTION_WEIGHT 2
// The value of a part only guides the choice of the next, so it is not worth much work.
#define MOST_GUIDING_STEPS 5000
#define MOST_GUIDING_BYTES 16384

static const struct {
    uint16_t weight;
    jp_feature feature;
    unsigned types;
} forms[FUZZ_FORM_CALL] = {
    [FUZZ_FORM_LEAF] = {3, JP_FEATURE_LITERALS, JP_ANY_JSON},
    [FUZZ_FORM_PATH] = {12, JP_FEATURE_PATHS, OBJECTS},
    [FUZZ_FORM_PROJECTION] = {14, JP_FEATURE_PROJECTIONS, ARRAYS},
    [FUZZ_FORM_SLICE] = {7, JP_FEATURE_SLICES, ARRAYS},
    [FUZZ_FORM_FILTER] = {7, JP_FEATURE_FILTERS, ARRAYS},
    [FUZZ_FORM_LIST] = {5, JP_FEATURE_MULTISELECT, ARRAYS},
    [FUZZ_FORM_HASH] = {5, JP_FEATURE_MULTISELECT, OBJECTS},
    [FUZZ_FORM_PIPE] = {8, JP_FEATURE_PIPE, JP_ANY_JSON},
    [FUZZ_FORM_OR] = {4, JP_FEATURE_BOOLEANS, JP_ANY_JSON},
    [FUZZ_FORM_AND] = {4, JP_FEATURE_BOOLEANS, JP_ANY_JSON},
    [FUZZ_FORM_NOT] = {3, JP_FEATURE_BOOLEANS, BOOLEANS},
    [FUZZ_FORM_EQUALITY] = {7, JP_FEATURE_COMPARISONS, BOOLEANS},
    [FUZZ_FORM_ORDERING] = {4, JP_FEATURE_COMPARISONS, BOOLEANS},
    [FUZZ_FORM_TERNARY] = {7, JP_FEATURE_TERNARY, JP_ANY_JSON},
    [FUZZ_FORM_ARITHMETIC] = {9, JP_FEATURE_ARITHMETIC, NUMBERS},
    [FUZZ_FORM_SIGN] = {2, JP_FEATURE_ARITHMETIC, NUMBERS},
    [FUZZ_FORM_LET] = {5, JP_FEATURE_LET, JP_ANY_JSON},
    [FUZZ_FORM_UNKNOWN_CALL] = {1, JP_FEATURE_FUNCTIONS, BOOLEANS},
};

fuzz_generator fuzz_generator_for(fuzz_random *random, jp_arena *arena, jp_edition edition) {

    return (fuzz_generator){
        .random = random,
        .arena = arena,
        .edition = edition,
        .features = edition & JP_ALL_FEATURES,
        .focus = FUZZ_NO_FOCUS,
        .awkward = 20,
        .mistakes = 4,
    };
}

static jp_feature feature_of(size_t form) {
    return form < FUZZ_FORM_CALL ? forms[form].feature
                                 : jp_rules[jp_functions[form - FUZZ_FORM_CALL].rule].feature;
}

static unsigned types_of(size_t form) {
    return form < FUZZ_FORM_CALL ? forms[form].types
                                 : jp_functions[form - FUZZ_FORM_CALL].result_types;
}

static bool is_in_focus(size_t form, jp_feature focus) {
    switch (focus) {
    case JP_FEATURE_NULL_PIPE:
        return form == FUZZ_FORM_PIPE || form == FUZZ_FORM_PATH;
    case JP_FEATURE_STRING_SLICES:
        return form == FUZZ_FORM_SLICE;
    case JP_FEATURE_IDENTIFIERS:
        return form == FUZZ_FORM_PATH || form == FUZZ_FORM_HASH;
    case JP_FEATURE_NUMBERS:
        return types_of(form) == NUMBERS;
    case JP_FEATURE_UNICODE:
        return form >= FUZZ_FORM_CALL &&
               (jp_functions[form - FUZZ_FORM_CALL].parameters[0].types & STRINGS);
    default:
        return feature_of(form) == focus;
    }
}

static uint16_t weight_of(const fuzz_generator *generator, size_t form) {
    if (form != FUZZ_FORM_LEAF && !fuzz_may_use(generator, feature_of(form)))
        return 0;
    if (form == FUZZ_FORM_UNKNOWN_CALL && generator->mistakes == 0)
        return 0;
    unsigned weight = form < FUZZ_FORM_CALL ? forms[form].weight : FUNCTION_WEIGHT;
    if (generator->focus != FUZZ_NO_FOCUS) {
        // What is in focus should meet the other operators more often than the many functions.
        if (is_in_focus(form, generator->focus))
            weight *= FOCUS_FACTOR;
        else if (form >= FUZZ_FORM_CALL)
            weight = 1;
    }
    return (uint16_t)(weight * (generator->bias ? generator->bias[form] : FUZZ_USUAL_BIAS));
}

fuzz_form fuzz_choose_form(tree_builder *builder, fuzz_form first, unsigned types) {
    uint16_t weights[FUZZ_FORM_COUNT] = {0};
    for (size_t form = first; form < FUZZ_FORM_COUNT; form++)
        weights[form] = types_of(form) & types ? builder->weights[form] : 0;
    size_t form = fuzz_weighted(builder->random, weights, FUZZ_FORM_COUNT);
    fuzz_set_add(&builder->generator->forms_used, form);
    return (fuzz_form)form;
}

static jp_value evaluate(tree_builder *builder, const jp_node *node, jp_value current) {
    jp_buffer out = {.limit = MOST_GUIDING_BYTES};
    for (size_t i = 0; i < builder->variable_count; i++) {
        jp_buffer_add_string(&out, "let $");
        jp_buffer_add(&out, builder->variables[i].name);
        jp_buffer_add_byte(&out, '=');
        jp_node literal = {.kind = JP_NODE_LITERAL, .as.literal = builder->variables[i].value};
        jp_print(&out, &literal, JMESPATH_FEWEST_PARENTHESES);
        jp_buffer_add_string(&out, " in ");
    }
    jp_print(&out, node, JMESPATH_FEWEST_PARENTHESES);
    jp_text text = fuzz_keep(builder->generator, &out);
    jp_program program;
    jmespath_error error;
    jp_value result;
    bool has_result =
        text.bytes &&
        jp_compile(builder->arena, text, builder->generator->edition, NULL, &program, &error) &&
        jp_evaluate(&program, current, builder->arena, MOST_GUIDING_STEPS, NULL, &result, &error);
    return has_result ? result : jp_null();
}

jp_value fuzz_value_of(tree_builder *builder, const jp_node *node, jp_value current) {
    if (!node)
        return jp_null();
    if (node->kind == JP_NODE_CURRENT)
        return current;
    if (node->kind == JP_NODE_LITERAL)
        return node->as.literal;
    if (node->kind == JP_NODE_FIELD) {
        const jp_value *member = jp_object_get(current, jp_key_text(node->name));
        return member ? *member : jp_null();
    }
    return evaluate(builder, node, current);
}

jp_node *fuzz_build_operand(tree_builder *builder, jp_value current, tree_aim aim, unsigned depth) {
    if (fuzz_is_mistake(builder->generator))
        aim = AIM(JP_ANY_JSON);
    bool is_deep = depth > 1 && fuzz_chance(builder->random, 55);
    return fuzz_build(builder, current, aim, is_deep ? depth - 1 : 0);
}

static size_t few(tree_builder *builder) {
    static const uint16_t weights[] = {4, 5, 1};
    return 1 + fuzz_weighted(builder->random, weights, FUZZ_COUNT(weights));
}

jp_node *fuzz_build_list(tree_builder *builder, jp_value current, tree_aim aim, unsigned depth) {
    unsigned types = aim.elements ? aim.elements : JP_ANY_JSON;
    if (types == (NUMBERS | STRINGS))
        types = fuzz_chance(builder->random, 50) ? NUMBERS : STRINGS;
    jp_node *list = jp_node_new(builder->arena, JP_NODE_LIST);
    for (size_t left = few(builder); left > 0; left--)
        list = jp_node_add(builder->arena, list,
                           fuzz_build_operand(builder, current, AIM(types), depth));
    return list;
}

jp_node *fuzz_build_hash(tree_builder *builder, jp_value current, unsigned depth) {
    jp_node *hash = jp_node_new(builder->arena, JP_NODE_HASH);
    for (size_t i = 0, count = few(builder); i < count; i++) {
        jp_text name = fuzz_is_awkward(builder->generator) ? fuzz_name(builder->generator)
                                                           : (jp_text){&"abc"[i], 1};
        jp_node *entry = fuzz_named_node(builder->generator, JP_NODE_ENTRY, name);
        jp_node *value = fuzz_build_operand(builder, current, AIM(JP_ANY_JSON), depth);
        hash = jp_node_add(builder->arena, hash, jp_node_add(builder->arena, entry, value));
    }
    return hash;
}

static jp_node *condition(tree_builder *builder, jp_value current, unsigned depth) {
    if (fuzz_chance(builder->random, 35))
        return fuzz_literal(builder->generator, fuzz_near_falsey(builder->generator));
    unsigned types = fuzz_chance(builder->random, 35) ? BOOLEANS : JP_ANY_JSON;
    return fuzz_build_operand(builder, current, AIM(types), depth);
}

static jp_node *pipe_of(tree_builder *builder, jp_value current, tree_aim aim, unsigned depth) {
    bool passes_null =
        fuzz_chance(builder->random, builder->generator->focus == JP_FEATURE_NULL_PIPE ? 50 : 8);
    tree_aim left_aim = AIM(passes_null ? JP_TYPE_BIT(JP_NULL) : JP_ANY_JSON);
    jp_node *left = fuzz_build(builder, current, left_aim, depth - 1);
    jp_value passed = fuzz_value_of(builder, left, current);
    jp_node *right = fuzz_build_operand(builder, passed, aim, depth);
    return jp_node_binary(builder->arena, left, JP_OP_PIPE, right);
}

static jp_node *logical(tree_builder *builder, jp_value current, jp_operator op, tree_aim aim,
                        unsigned depth) {
    jp_node *left = fuzz_chance(builder->random, aim.types == JP_ANY_JSON ? 60 : 20)
                        ? condition(builder, current, depth)
                        : fuzz_build_operand(builder, current, aim, depth);
    jp_node *right = fuzz_build_operand(builder, current, aim, depth);
    return jp_node_binary(builder->arena, left, op, right);
}

static jp_node *comparison(tree_builder *builder, jp_value current, bool orders, unsigned depth) {
    fuzz_generator *generator = builder->generator;
    jp_operator op = orders ? (jp_operator)(JP_OP_LESS + fuzz_below(builder->random, 4))
                            : (jp_operator)(JP_OP_EQUAL + fuzz_below(builder->random, 2));
    unsigned types = JP_ANY_JSON;
    if (orders && !fuzz_chance(builder->random, 15))
        types = fuzz_chance(builder->random, 15) ? STRINGS : NUMBERS;
    jp_node *left = fuzz_build_operand(builder, current, AIM(types), depth);
    jp_node *right =
        fuzz_chance(builder->random, orders ? 20 : 65)
            ? fuzz_literal(generator,
                           fuzz_lookalike(generator, fuzz_value_of(builder, left, current)))
            : fuzz_build_operand(builder, current, AIM(types), depth);
    return jp_node_binary(builder->arena, left, op, right);
}

static jp_node *ternary(tree_builder *builder, jp_value current, tree_aim aim, unsigned depth) {
    unsigned chains = builder->generator->focus == JP_FEATURE_TERNARY ? 45 : 15;
    jp_node *test = condition(builder, current, depth);
    jp_node *then = fuzz_build_operand(builder, current, aim, depth);
    jp_node *otherwise = fuzz_chance(builder->random, chains)
                             ? ternary(builder, current, aim, depth)
                             : fuzz_build_operand(builder, current, aim, depth);
    return jp_node_ternary(builder->arena, test, then, otherwise);
}

static jp_node *arithmetic(tree_builder *builder, jp_value current, unsigned depth) {
    static const uint16_t weights[JP_OP_COUNT] = {
        [JP_OP_ADD] = 6,           [JP_OP_SUBTRACT] = 6,   [JP_OP_MINUS_SIGN] = 1,
        [JP_OP_MULTIPLY] = 6,      [JP_OP_TIMES_SIGN] = 1, [JP_OP_DIVIDE] = 5,
        [JP_OP_DIVISION_SIGN] = 1, [JP_OP_MODULO] = 4,     [JP_OP_FLOOR_DIVIDE] = 4};
    jp_node *node = fuzz_build_operand(builder, current, AIM(NUMBERS), depth);
    do {
        jp_operator op = (jp_operator)fuzz_weighted(builder->random, weights, JP_OP_COUNT);
        jp_node *right = fuzz_build_operand(builder, current, AIM(NUMBERS), depth);
        node = jp_node_binary(builder->arena, node, op, right);
    } while (depth > 1 && fuzz_chance(builder->random, 25));
    return node;
}

static jp_node *sign(tree_builder *builder, jp_value current, unsigned depth) {
    jp_node_kind kind = fuzz_chance(builder->random, 30) ? JP_NODE_PLUS : JP_NODE_NEGATE;
    jp_node *node =
        fuzz_wrap(builder, kind, fuzz_build_operand(builder, current, AIM(NUMBERS), depth));
    if (node && kind == JP_NODE_NEGATE && fuzz_chance(builder->random, 15))
        node->spelling = jp_text_of(jp_operator_symbol(JP_OP_MINUS_SIGN));
    return node;
}

static jp_node *let(tree_builder *builder, jp_value current, tree_aim aim, unsigned depth) {
    static const char *const names[] = {"x", "y", "a", "constructor", "__proto__", "in", "_1"};
    size_t outer = builder->variable_count;
    size_t count = fuzz_chance(builder->random, 30) ? 2 : 1;
    if (outer + count > MOST_VARIABLES)
        return fuzz_build_leaf(builder, current, aim);
    jp_node *node = jp_node_new(builder->arena, JP_NODE_LET);
    jp_value values[2];
    for (size_t i = 0; i < count; i++) {
        jp_node *bound = fuzz_build_operand(builder, current, i ? AIM(JP_ANY_JSON) : aim, depth);
        values[i] = fuzz_value_of(builder, bound, current);
        jp_node *entry = fuzz_wrap(builder, JP_NODE_ENTRY, bound);
        node = jp_node_add(builder->arena, node, entry);
        if (!node)
            return NULL;
        bool is_awkward = fuzz_is_awkward(builder->generator);
        entry->name =
            jp_key_of(jp_text_of(is_awkward ? FUZZ_PICK(builder->random, names) : names[i]));
    }
    for (size_t i = 0; i < count; i++) {
        builder->variables[outer + i].name = jp_key_text(node->children[i]->name);
        builder->variables[outer + i].value = values[i];
    }
    builder->variable_count = outer + count;
    jp_node *body = fuzz_build(builder, current, aim, depth - 1);
    builder->variable_count = outer;
    return jp_node_add(builder->arena, node, body);
}

jp_node *fuzz_build(tree_builder *builder, jp_value current, tree_aim aim, unsigned depth) {
    fuzz_form form = depth > 0 ? fuzz_choose_form(builder, 0, aim.types) : FUZZ_FORM_LEAF;
    switch (form) {
    case FUZZ_FORM_LEAF:
        return fuzz_build_leaf(builder, current, aim);
    case FUZZ_FORM_PATH:
    case FUZZ_FORM_PROJECTION:
    case FUZZ_FORM_SLICE:
    case FUZZ_FORM_FILTER:
        return fuzz_build_path(builder, current, form, depth);
    case FUZZ_FORM_LIST:
        return fuzz_build_list(builder, current, aim, depth);
    case FUZZ_FORM_HASH:
        return fuzz_build_hash(builder, current, depth);
    case FUZZ_FORM_PIPE:
        return pipe_of(builder, current, aim, depth);
    case FUZZ_FORM_OR:
        return logical(builder, current, JP_OP_OR, aim, depth);
    case FUZZ_FORM_AND:
        return logical(builder, current, JP_OP_AND, aim, depth);
    case FUZZ_FORM_NOT:
        return fuzz_wrap(builder, JP_NODE_NOT, condition(builder, current, depth));
    case FUZZ_FORM_EQUALITY:
    case FUZZ_FORM_ORDERING:
        return comparison(builder, current, form == FUZZ_FORM_ORDERING, depth);
    case FUZZ_FORM_TERNARY:
        return ternary(builder, current, aim, depth);
    case FUZZ_FORM_ARITHMETIC:
        return arithmetic(builder, current, depth);
    case FUZZ_FORM_SIGN:
        return sign(builder, current, depth);
    case FUZZ_FORM_LET:
        return let(builder, current, aim, depth);
    default:
        return fuzz_build_call(builder, current, form, depth);
    }
}

jp_node *fuzz_tree(fuzz_generator *generator, jp_value current, unsigned depth) {
    if (current.type == JP_FAILED)
        return NULL;
    tree_builder builder = {.generator = generator,
                            .random = generator->random,
                            .arena = generator->arena,
                            .root = current};
    for (size_t form = 0; form < FUZZ_FORM_COUNT; form++)
        builder.weights[form] = weight_of(generator, form);
    return fuzz_build(&builder, current, AIM(JP_ANY_JSON), depth);
}
