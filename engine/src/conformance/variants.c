// How a playout takes the steps of an expression that loose values bear on.
#include "engine/src/conformance/calls.h"
#include "engine/src/conformance/loose.h"
#include "engine/src/conformance/numbers.h"

static jp_value take_sign(jp_evaluator *ev, const jp_node *node, jp_value number) {
    return jp_remade(jp_playout_of(ev->trace), node, number, node->kind == JP_NODE_NEGATE);
}

// A copy with nothing loose in it but numbers.
static jp_value settle_deeply(jp_playout *playout, jp_value value, unsigned depth) {
    if (!jp_holds_loose(playout, value, depth))
        return value;
    value = jp_settle(playout, value);
    if (value.type == JP_STRING)
        return value;
    jp_object *copy = jp_playout_array(playout, (uint64_t)value.length + 1, sizeof(jp_value));
    for (uint32_t i = 0; i < value.length; i++)
        copy->values[i] = settle_deeply(playout, jp_parts_of(value)[i], depth + 1);
    if (value.type == JP_ARRAY)
        return jp_array(copy->values, value.length);
    copy->shape = value.as.object->shape;
    return jp_object_value(copy);
}

// A loose value that can be equal to another can also differ from it, so one draw does for all of
// its orders and spellings.
static bool may_equal(jp_evaluator *ev, jp_value *a, jp_value *b) {
    jp_playout *playout = jp_playout_of(ev->trace);
    if (a->type != b->type || a->type < JP_STRING || playout->loose_count == 0)
        return true;
    if (a->as.bytes == b->as.bytes && a->length == b->length)
        return true;
    if (!jp_holds_loose(playout, *a, 0))
        return !jp_holds_loose(playout, *b, 0) || may_equal(ev, b, a);
    // Two values that stand for the same ones may be equal, which spares settling either.
    if (!jp_are_alike(playout, *a, *b, 0)) {
        *b = settle_deeply(playout, *b, 0);
        jp_rule excuse = playout->excuse;
        bool can = jp_matches(playout, *a, *b);
        playout->excuse = excuse;
        if (!can)
            return false;
    }
    jp_rule point = jp_leeway(playout, *a, 0);
    if (point == JP_RULE_COUNT) {
        *a = settle_deeply(playout, *a, 0);
        *b = settle_deeply(playout, *b, 0);
        return true;
    }
    bool shows_equal = jp_value_equal(*a, *b);
    *a = *b = jp_null();
    return shows_equal != jp_draw(playout, point, 2);
}

static jp_value take_index(jp_evaluator *ev, const jp_node *node, jp_value current) {
    int64_t place = node->as.index < 0 ? node->as.index + current.length : node->as.index;
    return current.type == JP_ARRAY && place >= 0 && place < current.length
               ? jp_element_at(jp_playout_of(ev->trace), current, (uint32_t)place)
               : jp_null();
}

// Learns which places a slice takes from slicing the places themselves.
static jp_value slice(jp_evaluator *ev, const jp_node *step, jp_value array) {
    jp_playout *playout = jp_playout_of(ev->trace);
    jp_value *places = jp_playout_array(playout, array.length, sizeof *places);
    for (uint32_t i = 0; i < array.length; i++)
        places[i] = jp_integer(i);
    jp_value taken = jp_slice_value(ev, step, jp_array(places, array.length));
    if (taken.length == 0)
        return taken;
    return jp_elements_at(playout, array, (uint32_t)taken.as.items[0].as.integer,
                          step->as.slice->has_step ? step->as.slice->step : 1, taken.length);
}

static jp_value flatten(jp_playout *playout, jp_value array) {
    array = jp_leaves_of(playout, array);
    jp_part order = jp_part_of(playout, array);
    jp_part *parts = jp_playout_array(playout, array.length, sizeof *parts);
    for (uint32_t i = 0; i < array.length; i++) {
        jp_value element = array.as.items[i];
        parts[i] = element.type == JP_ARRAY ? jp_part_of(playout, element) : jp_leaf(element);
    }
    return jp_array_of(playout, jp_part_replace(playout, order, parts));
}

static jp_value elements_of(jp_evaluator *ev, const jp_node *step, jp_value value) {
    jp_playout *playout = jp_playout_of(ev->trace);
    if (value.type == JP_ARRAY && step->kind == JP_NODE_FLATTEN)
        return flatten(playout, value);
    if (value.type == JP_ARRAY && step->kind == JP_NODE_SLICE)
        return slice(ev, step, value);
    if (value.type == JP_STRING && step->kind == JP_NODE_SLICE &&
        jp_edition_has(ev->edition, JP_FEATURE_STRING_SLICES))
        value = jp_settle(playout, value);
    jp_value elements = jp_elements_of(ev, step, value);
    return value.type == JP_OBJECT && elements.type == JP_ARRAY
               ? jp_in_any_order(playout, value, elements)
               : elements;
}

// Each element's result takes its place, wherever that may be.
static jp_value project(jp_evaluator *ev, const jp_node *path, uint32_t at, jp_value value) {
    jp_playout *playout = jp_playout_of(ev->trace);
    jp_value elements = elements_of(ev, path->children[at], value);
    if (elements.type != JP_ARRAY)
        return elements;
    elements = jp_leaves_of(playout, elements);
    if (!jp_loose_of(playout, &elements))
        return jp_project(ev, path, at, elements);
    jp_part order = jp_part_of(playout, elements);
    jp_part *results = jp_playout_array(playout, elements.length, sizeof *results);
    bool has_failed = false;
    for (uint32_t i = 0; i < elements.length; i++) {
        // A copy, since the first element has the address of the whole.
        jp_value element = elements.as.items[i];
        jp_value kept = jp_project(ev, path, at, jp_array(&element, 1));
        has_failed |= jp_is_failed(kept);
        results[i] = kept.length ? jp_leaf(kept.as.items[0]) : (jp_part){0};
    }
    return has_failed ? jp_failed()
                      : jp_array_of(playout, jp_part_replace(playout, order, results));
}

const jp_variants jp_playout_variants = {
    .chooser = {jp_playout_decide, jp_playout_read_number},
    .evaluate = jp_evaluate_observed,
    .calculate = jp_playout_calculate,
    .sign = take_sign,
    .order = jp_playout_order,
    .may_equal = may_equal,
    .index = take_index,
    .project = project,
    .call = jp_playout_call,
};
