// Runs a query on needs in place of values. Each step adds what it asks to the need that it gets.
#include "fuzz/fit/demands.h"

#include "engine/src/functions/functions.h"

static need *visit(study *self, const jp_node *node, need *current);

static need *visit_condition(study *self, const jp_node *node, need *current) {
    need *value = visit(self, node, current);
    need_add_clue(self, value, (clue){CLUE_TRUTHY, .is_wanted = self->is_wanted}, 0);
    return value;
}

// Demands of each argument what the signature says. A reference stands for its results.
static void visit_arguments(study *self, const jp_node *call, need *current, need **arguments) {
    const jp_function *function = call->as.function;
    for (int references = 0; references < 2; references++) {
        for (uint32_t i = 0; i < call->count; i++) {
            const jp_node *node = call->children[i];
            const jp_parameter *parameter = jp_function_parameter(function, i);
            if ((node->kind == JP_NODE_REFERENCE) != references)
                continue;
            need *value = references ? visit(self, node->children[0],
                                             need_element_of(self, arguments[i == 0]))
                                     : need_demand(visit(self, node, current), parameter->types);
            if (parameter->elements)
                need_demand(references ? value : need_element_of(self, value),
                            parameter->elements & ~JP_TYPE_BIT(JP_NULL));
            EACH_PART(part, value)
            part->is_count |= parameter->is_whole;
            uint32_t slot = function->most_arguments == JP_VARIADIC ? 0 : i;
            arguments[slot] = need_either(self, arguments[slot], value);
        }
    }
}

static need *visit_call(study *self, const jp_node *call, need *current) {
    static const jp_value space = {JP_STRING, 1, {.bytes = " "}};
    need *arguments[JP_MAX_PARAMETERS] = {0};
    if (!call->as.function || !jp_function_takes(call->as.function, call->count))
        return NULL;
    visit_arguments(self, call, current, arguments);
    need *first = arguments[0], *second = arguments[1];
    switch (call->as.function - jp_functions) {
    case JP_FUNCTION_AVG:
    case JP_FUNCTION_SUM:
    case JP_FUNCTION_MAX:
    case JP_FUNCTION_MIN:
    case JP_FUNCTION_MAX_BY:
    case JP_FUNCTION_MIN_BY:
        return need_element_of(self, first);
    case JP_FUNCTION_CONTAINS:
        need_look_inside(self, first, second);
        return NULL;
    case JP_FUNCTION_STARTS_WITH:
        need_test_against(self, first, CLUE_PREFIX, second, self->is_wanted);
        return NULL;
    case JP_FUNCTION_ENDS_WITH:
        need_test_against(self, first, CLUE_SUFFIX, second, self->is_wanted);
        return NULL;
    case JP_FUNCTION_FIND_FIRST:
    case JP_FUNCTION_FIND_LAST:
        need_test_against(self, first, CLUE_INFIX, second, true);
        return NULL;
    case JP_FUNCTION_REPLACE:
        need_test_against(self, first, CLUE_INFIX, second, true);
        return first;
    case JP_FUNCTION_SPLIT:
        need_test_against(self, first, CLUE_INFIX, second, true);
        return need_built(self, ARRAYS, need_new(self, PIECE_OF, first), NULL);
    case JP_FUNCTION_TRIM:
    case JP_FUNCTION_TRIM_LEFT:
    case JP_FUNCTION_TRIM_RIGHT:
        need_test_against(self, first, CLUE_PREFIX, second ? second : need_literal(self, &space),
                          true);
        need_test_against(self, first, CLUE_SUFFIX, second ? second : need_literal(self, &space),
                          true);
        return first;
    case JP_FUNCTION_FROM_ITEMS:
        first = need_element_of(self, first);
        EACH_PART(part, first)
        part->is_pair = true;
        return NULL;
    case JP_FUNCTION_GROUP_BY:
        return need_built(self, OBJECTS,
                          need_built(self, ARRAYS, need_element_of(self, first), first), NULL);
    case JP_FUNCTION_ITEMS:
        second = need_either(self, need_new(self, KEY_OF, first), need_any_member_of(self, first));
        return need_built(self, ARRAYS, need_built(self, ARRAYS, second, NULL), first);
    case JP_FUNCTION_ZIP:
        return need_built(self, ARRAYS,
                          need_built(self, ARRAYS, need_element_of(self, first), NULL), first);
    case JP_FUNCTION_JOIN:
        return need_new(self, DERIVED_FROM, need_element_of(self, second));
    case JP_FUNCTION_KEYS:
        return need_built(self, ARRAYS, need_new(self, KEY_OF, first), first);
    case JP_FUNCTION_VALUES:
        return need_built(self, ARRAYS, need_any_member_of(self, first), first);
    case JP_FUNCTION_LENGTH:
        return need_new(self, LENGTH_OF, first);
    case JP_FUNCTION_MAP:
        return need_built(self, ARRAYS, first, second);
    case JP_FUNCTION_TO_NUMBER:
        need_demand(first, ORDERED);
        EACH_PART(part, first)
        part->is_numeral = true;
        return need_new(self, DERIVED_FROM, first);
    case JP_FUNCTION_TO_STRING:
        return need_new(self, DERIVED_FROM, first);
    case JP_FUNCTION_TYPE:
        return need_new(self, TYPE_OF, first);
    default: // what is asked of the result is asked of the argument
        return first;
    }
}

static need *visit_steps(study *self, const jp_node *path, uint32_t from, uint32_t to,
                         need *value) {
    for (uint32_t i = from; i < to;) {
        const jp_node *step = path->children[i++];
        if (!jp_node_is_projection(step)) {
            value = visit(self, step, value);
            continue;
        }
        if (step->kind == JP_NODE_SLICE) {
            const jp_slice *slice = step->as.slice;
            need_lengthen(need_demand(value, step->end == i ? ARRAYS | STRINGS : ARRAYS),
                          slice->has_start ? slice->start : slice->stop);
            EACH_PART(part, value)
            part->likely_types |= part->likely_types ? 0 : ARRAYS;
            if (step->end == i)
                continue;
        }
        need *each = step->kind == JP_NODE_VALUES ? need_any_member_of(self, value)
                     : step->kind == JP_NODE_FLATTEN
                         ? need_flattened(self, need_demand(value, ARRAYS))
                         : need_element_of(self, need_demand(value, ARRAYS));
        if (step->kind == JP_NODE_FILTER)
            visit_condition(self, step->children[0], each);
        value = need_built(self, ARRAYS, visit_steps(self, path, i, step->end, each), value);
        i = step->end;
    }
    return value;
}

static need *visit_let(study *self, const jp_node *let, need *current) {
    scope inner = {let, jp_arena_array(self->arena, let->count, sizeof(need *)), self->variables};
    if (!inner.values)
        return NULL;
    for (uint32_t i = 0; i + 1 < let->count; i++)
        inner.values[i] = visit(self, let->children[i]->children[0], current);
    self->variables = &inner;
    need *result = visit(self, jp_node_last(let), current);
    self->variables = inner.outer;
    return result;
}

static need *variable(const study *self, const jp_node *node) {
    for (const scope *each = self->variables; each; each = each->outer)
        for (uint32_t i = each->let->count - 1; i-- > 0;)
            if (jp_key_equal(&each->let->children[i]->name, &node->name))
                return each->values[i];
    return NULL;
}

static need *visit_operands(study *self, const jp_node *node, need *current) {
    need *result = node->kind == JP_NODE_HASH ? need_built(self, OBJECTS, NULL, NULL) : NULL;
    for (uint32_t i = 0; i < node->count; i++) {
        const jp_node *child = node->children[i];
        bool is_last = i + 1 == node->count;
        switch (node->kind) {
        case JP_NODE_HASH:
            if (result)
                need_add_member(self, result, jp_key_text(child->name),
                                visit(self, child->children[0], current));
            break;
        case JP_NODE_PIPE:
            result = current = visit(self, child, current);
            break;
        case JP_NODE_AND:
            result = (is_last ? visit : visit_condition)(self, child, current);
            break;
        case JP_NODE_TERNARY:
            if (i % 2 == 0 && !is_last)
                visit_condition(self, child, current);
            else
                result = need_either(self, result, visit(self, child, current));
            break;
        case JP_NODE_OR:
            result = need_either(self, result,
                                 (is_last ? visit : visit_condition)(self, child, current));
            break;
        case JP_NODE_LIST:
            result = need_either(self, result, visit(self, child, current));
            break;
        case JP_NODE_COMPARISON: {
            need *operand = visit(self, child, current);
            if (i > 0)
                need_compare(self, result, node->as.operators[i], operand);
            result = i == 0 ? operand : NULL;
            break;
        }
        default: {
            need *operand = need_demand(visit(self, child, current), NUMBERS);
            if (operand && !operand->literal)
                result = need_either(self, result, need_new(self, DERIVED_FROM, operand));
        }
        }
    }
    return node->kind == JP_NODE_LIST ? need_built(self, ARRAYS, result, NULL) : result;
}

static need *visit(study *self, const jp_node *node, need *current) {
    static const jp_value null_value = {JP_NULL, 0, {0}};
    switch (node->kind) {
    case JP_NODE_CURRENT:
        return current;
    case JP_NODE_ROOT:
        return self->root;
    case JP_NODE_FIELD:
        // Nobody has such a key: its author wants the null.
        if (node->spelling.length == 0 && jp_text_equal(jp_key_text(node->name), JP_TEXT("null")))
            return need_literal(self, &null_value);
        return need_member_of(self, current, jp_key_text(node->name));
    case JP_NODE_VARIABLE:
        return variable(self, node);
    case JP_NODE_LITERAL:
        return need_literal(self, &node->as.literal);
    case JP_NODE_INDEX:
        need_lengthen(current, node->as.index);
        return need_element_of(self, need_demand(current, ARRAYS));
    case JP_NODE_CALL:
        return visit_call(self, node, current);
    case JP_NODE_NOT:
        self->is_wanted = !self->is_wanted;
        visit_condition(self, node->children[0], current);
        self->is_wanted = !self->is_wanted;
        return NULL;
    case JP_NODE_LET:
        return visit_let(self, node, current);
    case JP_NODE_PATH:
        return visit_steps(self, node, 0, node->count, current);
    default:
        return visit_operands(self, node, current);
    }
}

need *needs_of(const jp_node *root, jp_arena *arena) {
    study self = {arena, .is_wanted = true};
    self.root = need_new(&self, IN_DOCUMENT, NULL);
    visit(&self, root, self.root);
    if (self.root && self.root->types == JP_ANY_JSON && !self.root->clues)
        self.root->likely_types = OBJECTS | ARRAYS;
    return self.root;
}
