// Paths: dots, indices and the five projections.
#include "engine/src/evaluation/evaluator.h"
#include "engine/src/evaluation/nulls.h"
#include "engine/src/evaluation/observe.h"
#include "engine/src/evaluation/variants.h"

// A filter's result starts with room for this many elements, and grows by this factor.
#define FILTER_GROWTH 16

static jp_value follow(jp_evaluator *ev, const jp_node *path, uint32_t start, uint32_t to,
                       jp_value value);

static jp_value flatten(jp_evaluator *ev, const jp_node *step, jp_value array) {
    uint64_t count = 0;
    bool has_arrays = false;
    for (uint32_t i = 0; i < array.length; i++) {
        has_arrays |= array.as.items[i].type == JP_ARRAY;
        count += array.as.items[i].type == JP_ARRAY ? array.as.items[i].length : 1;
    }
    if (!has_arrays)
        return array;
    jp_value *items = jp_spend(ev, step, array.length) ? jp_new_items(ev, step, count) : NULL;
    if (!items)
        return jp_failed();
    jp_value *next = items;
    for (uint32_t i = 0; i < array.length; i++) {
        jp_value element = array.as.items[i];
        if (element.type != JP_ARRAY)
            *next++ = element;
        else
            for (uint32_t k = 0; k < element.length; k++)
                *next++ = element.as.items[k];
    }
    return jp_array(items, (size_t)count);
}

jp_value jp_elements_of(jp_evaluator *ev, const jp_node *step, jp_value value) {
    if (step->kind == JP_NODE_SLICE)
        return jp_slice_value(ev, step, value);
    if (value.type != (step->kind == JP_NODE_VALUES ? JP_OBJECT : JP_ARRAY))
        return jp_null();
    if (step->kind == JP_NODE_VALUES)
        return jp_array(value.as.object->values, value.length);
    return step->kind == JP_NODE_FLATTEN ? flatten(ev, step, value) : value;
}

// Whatever the condition makes is garbage once it has answered.
__attribute__((noinline)) static jp_value passes_filter(jp_evaluator *ev, const jp_node *filter,
                                                        jp_value element) {
    jp_arena mark = *ev->arena;
    jp_value verdict = jp_evaluate_node(ev, filter->children[0], element);
    jp_observe_truth(ev->trace, filter, verdict);

    jp_arena_rewind(ev->arena, &mark);
    return verdict; // only its type and truth are still to be had
}

static bool has_null(jp_value array) {
    for (uint32_t i = 0; i < array.length; i++)
        if (array.as.items[i].type == JP_NULL)
            return true;
    return false;
}

jp_value jp_project(jp_evaluator *ev, const jp_node *path, uint32_t at, jp_value elements) {
    const jp_node *step = path->children[at];
    bool is_filter = step->kind == JP_NODE_FILTER;
    if (!jp_spend(ev, step, elements.length))
        return jp_failed();
    if (!is_filter && step->end == at + 1 && !ev->trace && !has_null(elements))
        return elements;

    size_t room = is_filter && elements.length > FILTER_GROWTH ? FILTER_GROWTH : elements.length;
    size_t count = 0;
    jp_value *results = jp_new_items(ev, step, room);
    bool has_failed = !results;
    for (uint32_t i = 0; i < elements.length && (!has_failed || jp_seeks_rival_errors(ev)); i++) {
        jp_prefetch_after(elements, i);
        jp_value result =
            is_filter ? passes_filter(ev, step, elements.as.items[i]) : jp_boolean(true);
        if (jp_is_truthy(result))
            result = follow(ev, path, at + 1, step->end, elements.as.items[i]);
        else if (!jp_is_failed(result))
            continue;
        has_failed |= jp_is_failed(result);
        if (has_failed || (!jp_is_truthy(result) && jp_projection_drops(ev, step, at, result)))
            continue;
        if (count == room) {
            room = elements.length / FILTER_GROWTH < room ? elements.length : room * FILTER_GROWTH;
            jp_value *larger = jp_new_items(ev, step, room);
            if (!larger)
                return jp_failed();
            results = memcpy(larger, results, count * sizeof *results);
        }
        results[count++] = result;
    }
    if (has_failed)
        return jp_failed();
    jp_arena_shrink(ev->arena, results, room * sizeof *results, count * sizeof *results);
    return jp_array(results, count);
}

// Takes the projection at `*at` and moves past the steps that it covers.
__attribute__((noinline)) static jp_value take_projection(jp_evaluator *ev, const jp_node *path,
                                                          uint32_t *at, jp_value value) {
    const jp_node *step = path->children[*at];
    if (JP_RARELY(ev->trace))
        jp_observe_projection(ev->trace, path, *at, value, ev->edition);
    const jp_variants *variants = jp_variants_of(ev->trace);
    jp_value result =
        variants ? variants->project(ev, path, *at, value) : jp_elements_of(ev, step, value);
    if (!variants && result.type == JP_ARRAY)
        result = jp_project(ev, path, *at, result);
    *at = result.type == JP_STRING ? *at + 1 : step->end;
    if (JP_RARELY(ev->trace))
        jp_report_step(ev, step, value, result);
    return result;
}

// Applies the steps from `from` up to `to`. Unless `start` is 0, it is the first step that a
// projection covers.
__attribute__((noinline)) static jp_value follow_any(jp_evaluator *ev, const jp_node *path,
                                                     uint32_t start, uint32_t from, uint32_t to,
                                                     jp_value value) {
    if (value.type == JP_NULL && from == start && start > 0 &&
        jp_skips_null_element(ev, to - start))
        return value;
    for (uint32_t i = from; i < to && !jp_is_failed(value);) {
        const jp_node *step = path->children[i];
        if (jp_node_is_projection(step)) {
            value = take_projection(ev, path, &i, value);
            continue;
        }
        if (value.type != JP_NULL || i == 0 || !jp_stops_at_null(ev, step, i == start))
            value = jp_evaluate_node(ev, step, value);
        else
            ev->steps--;
        i++;
    }
    return ev->steps < 0 ? jp_fail_steps(ev, path) : value;
}

// The same, but quick for the fields that most paths start with or consist of.
static inline jp_value follow(jp_evaluator *ev, const jp_node *path, uint32_t start, uint32_t to,
                              jp_value value) {
    uint32_t i = start;
    for (; !ev->trace && i < to && path->children[i]->kind == JP_NODE_FIELD; i++) {
        ev->steps -= jp_steps_of(path->children[i]);
        value = jp_evaluate_field(path->children[i], value);
    }
    return i == to && ev->steps >= 0 ? value : follow_any(ev, path, start, i, to, value);
}

jp_value jp_evaluate_path(jp_evaluator *ev, const jp_node *path, jp_value current) {
    return follow(ev, path, 0, path->count, current);
}
