// Builds the expressions that reach into a value: leaves, paths and projections.
#include "fuzz/generate/builder.h"

#define MOST_STEPS 5
// How many of a container's parts are looked at for one that fits.
#define MOST_TRIES 8

static bool fits(jp_value value, tree_aim aim) {
    if (!(aim.types & JP_TYPE_BIT(value.type)))
        return false;
    return value.type != JP_ARRAY || aim.elements == 0 || value.length == 0 ||
           (aim.elements & JP_TYPE_BIT(value.as.items[0].type));
}

static jp_node *index_node(tree_builder *builder, int64_t index) {
    jp_node *node = jp_node_new(builder->arena, JP_NODE_INDEX);
    if (node)
        node->as.index = index;
    return node;
}

static jp_node *field_node(tree_builder *builder, jp_text name) {
    return fuzz_named_node(builder->generator, JP_NODE_FIELD, name);
}

static jp_value part_at(jp_value container, size_t place) {
    return container.type == JP_ARRAY ? container.as.items[place]
                                      : container.as.object->values[place];
}

static jp_node *step_to(tree_builder *builder, jp_value container, size_t place) {
    if (container.type == JP_OBJECT)
        return field_node(builder, jp_object_key(container, place));
    bool from_end = fuzz_chance(builder->random, 25);
    return index_node(builder, (int64_t)place - (from_end ? (int64_t)container.length : 0));
}

// With no `left`, the step applies to the current value.
static jp_node *then(tree_builder *builder, jp_node *left, jp_node *step) {
    if (left)
        return jp_node_step(builder->arena, left, step);
    return step && jp_node_is_projection(step) ? fuzz_wrap(builder, JP_NODE_PATH, step) : step;
}

// Finds a part that fits, at most `depth` steps below `value`, and lengthens `path` to reach it.
static bool reach(tree_builder *builder, jp_value value, tree_aim aim, unsigned depth,
                  jp_node **path) {
    if ((value.type != JP_ARRAY && value.type != JP_OBJECT) || depth == 0)
        return false;
    size_t first = fuzz_below(builder->random, value.length);
    for (size_t i = 0; i < value.length && i < MOST_TRIES; i++) {
        size_t place = (first + i) % value.length;
        if (fits(part_at(value, place), aim)) {
            *path = then(builder, *path, step_to(builder, value, place));
            return true;
        }
    }
    if (value.length == 0 || depth == 1)
        return false;
    *path = then(builder, *path, step_to(builder, value, first));
    return reach(builder, part_at(value, first), aim, depth - 1, path);
}

// `start`, which gives `value`, or a path from it that fits; NULL if none is found.
static jp_node *reach_from(tree_builder *builder, jp_node *start, jp_value value, tree_aim aim) {
    if (!start)
        return NULL;
    bool is_fit = fits(value, aim);
    if (is_fit && !fuzz_chance(builder->random, 80))
        return start;
    jp_node *path =
        start->kind == JP_NODE_CURRENT && !fuzz_chance(builder->random, 10) ? NULL : start;
    if (reach(builder, value, aim, is_fit ? 1 : 2, &path))
        return path;
    return is_fit ? start : NULL;
}

static jp_node *variable_node(tree_builder *builder, jp_text name) {
    jp_node *node = jp_node_new(builder->arena, JP_NODE_VARIABLE);
    if (node)
        node->name = jp_key_of(name);
    return node;
}

static jp_node *existing(tree_builder *builder, jp_value current, tree_aim aim) {
    fuzz_generator *generator = builder->generator;
    if (builder->variable_count > 0 && fuzz_chance(builder->random, 55)) {
        size_t chosen = fuzz_below(builder->random, builder->variable_count);
        jp_node *variable = variable_node(builder, builder->variables[chosen].name);
        return reach_from(builder, variable, builder->variables[chosen].value, aim);
    }
    if (fuzz_may_use(generator, JP_FEATURE_ROOT) &&
        fuzz_chance(builder->random, generator->focus == JP_FEATURE_ROOT ? 50 : 5))
        return reach_from(builder, jp_node_new(builder->arena, JP_NODE_ROOT), builder->root, aim);
    return reach_from(builder, jp_node_new(builder->arena, JP_NODE_CURRENT), current, aim);
}

jp_node *fuzz_build_leaf(tree_builder *builder, jp_value current, tree_aim aim) {
    static const char *const unbound[] = {"z", "x", "y", "constructor", "toString"};
    fuzz_generator *generator = builder->generator;
    if (fuzz_may_use(generator, JP_FEATURE_LET) && fuzz_is_mistake(generator) &&
        fuzz_chance(builder->random, builder->variable_count > 0 ? 60 : 15))
        return variable_node(builder, jp_text_of(FUZZ_PICK(builder->random, unbound)));
    if ((aim.types & JP_TYPE_BIT(JP_NULL)) && fuzz_chance(builder->random, 8))
        return field_node(builder, fuzz_name(generator));
    if (!fuzz_chance(builder->random, generator->focus == JP_FEATURE_LITERALS ? 70 : 25)) {
        jp_node *found = existing(builder, current, aim);
        if (found)
            return found;
    }
    if (aim.elements && (aim.types & ARRAYS)) {
        unsigned depth = aim.elements & (ARRAYS | OBJECTS) ? 2 : 1;
        return fuzz_literal(generator, fuzz_array_of(generator, aim.elements, depth));
    }
    bool is_nested = fuzz_chance(builder->random, aim.types & NUMBERS ? 15 : 60);
    return fuzz_literal(generator, fuzz_value(generator, aim.types, is_nested ? 2 : 1));
}

static jp_node *slice_node(tree_builder *builder) {
    jp_node *node = jp_node_new(builder->arena, JP_NODE_SLICE);
    jp_slice *slice = jp_arena_allocate(builder->arena, sizeof *slice);
    if (!node || !slice)
        return NULL;
    *slice = (jp_slice){0};
    int64_t *parts[] = {&slice->start, &slice->stop, &slice->step};
    bool *has_part[] = {&slice->has_start, &slice->has_stop, &slice->has_step};
    for (size_t i = 0; i < FUZZ_COUNT(parts); i++) {
        *has_part[i] = fuzz_chance(builder->random, 45);
        *parts[i] = *has_part[i] ? fuzz_position(builder->generator) : 0;
    }
    if (slice->has_step && slice->step == 0 &&
        !fuzz_chance(builder->random, builder->generator->mistakes * 3))
        slice->step = -1;
    node->as.slice = slice;
    return node;
}

typedef enum {
    STEP_FIELD,
    STEP_INDEX,
    STEP_VALUES,
    STEP_WILDCARD,
    STEP_FLATTEN,
    STEP_SLICE,
    STEP_FILTER,
    STEP_LIST,
    STEP_HASH,
    STEP_CALL,
    STEP_COUNT
} step_kind;

static step_kind choose_step(tree_builder *builder, jp_value sample, unsigned depth) {
    static const uint16_t on_object[STEP_COUNT] = {60, 1, 14, 1, 1, 1, 1, 6, 6, 6};
    static const uint16_t on_array[STEP_COUNT] = {2, 30, 1, 16, 14, 10, 12, 4, 3, 6};
    static const uint16_t on_string[STEP_COUNT] = {3, 3, 1, 1, 1, 10, 1, 6, 4, 10};
    static const uint16_t on_other[STEP_COUNT] = {4, 2, 1, 1, 2, 1, 1, 6, 4, 10};
    static const jp_feature features[STEP_COUNT] = {
        JP_FEATURE_PATHS,       JP_FEATURE_PATHS,    JP_FEATURE_PROJECTIONS, JP_FEATURE_PROJECTIONS,
        JP_FEATURE_PROJECTIONS, JP_FEATURE_SLICES,   JP_FEATURE_FILTERS,     JP_FEATURE_MULTISELECT,
        JP_FEATURE_MULTISELECT, JP_FEATURE_FUNCTIONS};
    const uint16_t *usual = sample.type == JP_OBJECT   ? on_object
                            : sample.type == JP_ARRAY  ? on_array
                            : sample.type == JP_STRING ? on_string
                                                       : on_other;
    uint16_t weights[STEP_COUNT];
    for (size_t kind = 0; kind < STEP_COUNT; kind++) {
        bool is_too_deep = depth == 0 && kind >= STEP_FILTER;
        weights[kind] =
            fuzz_may_use(builder->generator, features[kind]) && !is_too_deep ? usual[kind] : 0;
    }
    return (step_kind)fuzz_weighted(builder->random, weights, STEP_COUNT);
}

static jp_value element_of(tree_builder *builder, jp_value value, jp_type container) {
    bool has_one = value.type == container && value.length > 0;
    return has_one ? fuzz_part_of(builder->generator, value) : jp_null();
}

static jp_node *lookup_step(tree_builder *builder, jp_type container, jp_value *sample) {
    if (sample->type == container && sample->length > 0 && !fuzz_chance(builder->random, 12))
        return step_to(builder, *sample, fuzz_below(builder->random, sample->length));
    return container == JP_OBJECT ? field_node(builder, fuzz_name(builder->generator))
                                  : index_node(builder, fuzz_position(builder->generator));
}

// `sample` is a value that the step will meet, and becomes one that the next step will meet.
static jp_node *build_step(tree_builder *builder, step_kind kind, jp_value *sample,
                           unsigned depth) {
    jp_node *step = NULL;
    switch (kind) {
    case STEP_VALUES:
        *sample = element_of(builder, *sample, JP_OBJECT);
        return jp_node_new(builder->arena, JP_NODE_VALUES);
    case STEP_WILDCARD:
        *sample = element_of(builder, *sample, JP_ARRAY);
        return jp_node_new(builder->arena, JP_NODE_WILDCARD);
    case STEP_FLATTEN:
        *sample = element_of(builder, *sample, JP_ARRAY);
        if (sample->type == JP_ARRAY)
            *sample = element_of(builder, *sample, JP_ARRAY);
        return jp_node_new(builder->arena, JP_NODE_FLATTEN);
    case STEP_SLICE:
        if (sample->type != JP_STRING)
            *sample = element_of(builder, *sample, JP_ARRAY);
        return slice_node(builder);
    case STEP_FILTER: {
        *sample = element_of(builder, *sample, JP_ARRAY);
        unsigned types = fuzz_chance(builder->random, 50) ? BOOLEANS : JP_ANY_JSON;
        unsigned test_depth = fuzz_chance(builder->random, 60) ? depth - 1 : 0;
        return fuzz_wrap(builder, JP_NODE_FILTER,
                         fuzz_build(builder, *sample, AIM(types), test_depth));
    }
    case STEP_LIST:
        step = fuzz_build_list(builder, *sample, AIM(ARRAYS), depth);
        break;
    case STEP_HASH:
        step = fuzz_build_hash(builder, *sample, depth);
        break;
    case STEP_CALL: {
        fuzz_form form = fuzz_choose_form(builder, FUZZ_FORM_CALL, JP_ANY_JSON);
        step = form == FUZZ_FORM_LEAF ? lookup_step(builder, JP_OBJECT, sample)
                                      : fuzz_build_call(builder, *sample, form, depth);
        break;
    }
    default:
        step = lookup_step(builder, kind == STEP_INDEX ? JP_ARRAY : JP_OBJECT, sample);
    }
    *sample = fuzz_value_of(builder, step, *sample);
    return step;
}

static step_kind first_step(tree_builder *builder, fuzz_form form, jp_value sample,
                            unsigned depth) {
    if (form == FUZZ_FORM_SLICE)
        return STEP_SLICE;
    if (form == FUZZ_FORM_FILTER)
        return STEP_FILTER;
    if (form == FUZZ_FORM_PATH)
        return choose_step(builder, sample, depth);
    if (sample.type == JP_OBJECT)
        return STEP_VALUES;
    return fuzz_chance(builder->random, 45) ? STEP_FLATTEN : STEP_WILDCARD;
}

static unsigned types_to_start(tree_builder *builder, fuzz_form form) {
    fuzz_generator *generator = builder->generator;
    if (form == FUZZ_FORM_SLICE && fuzz_may_use(generator, JP_FEATURE_STRING_SLICES))
        return fuzz_chance(builder->random, generator->focus == JP_FEATURE_STRING_SLICES ? 90 : 40)
                   ? STRINGS
                   : ARRAYS;
    if (form == FUZZ_FORM_PATH &&
        fuzz_chance(builder->random, generator->focus == JP_FEATURE_NULL_PIPE ? 50 : 6))
        return JP_TYPE_BIT(JP_NULL);
    return form == FUZZ_FORM_SLICE || form == FUZZ_FORM_FILTER ? ARRAYS : ARRAYS | OBJECTS;
}

jp_node *fuzz_build_path(tree_builder *builder, jp_value current, fuzz_form form, unsigned depth) {
    jp_node *path = fuzz_build_operand(builder, current, AIM(types_to_start(builder, form)), depth);
    if (!path)
        return NULL;
    jp_value sample = fuzz_value_of(builder, path, current);
    if (path->kind == JP_NODE_CURRENT && fuzz_chance(builder->random, 80))
        path = NULL;
    step_kind kind = first_step(builder, form, sample, depth);
    for (size_t i = 0; i < MOST_STEPS; i++) {
        jp_node *step = build_step(builder, kind, &sample, depth);
        // The sample is the whole value of what came before, so at first its projections must end.
        path = path && path->kind == JP_NODE_PATH && fuzz_chance(builder->random, i == 0 ? 50 : 4)
                   ? jp_node_step_after(builder->arena, path, step)
                   : then(builder, path, step);
        bool can_go_on = sample.type == JP_ARRAY || sample.type == JP_OBJECT;
        if (!path || !fuzz_chance(builder->random, can_go_on ? 70 : 20))
            break;
        kind = choose_step(builder, sample, depth);
    }
    return path;
}
