#include "engine/src/functions/builtins.h"

jp_value jp_fn_length(jp_call *call) {
    jp_value value = call->arguments[0];
    if (value.type != JP_STRING)
        return jp_integer(value.length);
    jp_call_scans(call, value.length);
    return jp_integer((int64_t)jp_utf8_count(jp_string_text(value)));
}

jp_value jp_fn_contains(jp_call *call) {
    jp_value subject = call->arguments[0], sought = call->arguments[1];
    if (subject.type == JP_STRING) {
        jp_call_scans(call, subject.length);
        return jp_boolean(sought.type == JP_STRING &&
                          jp_text_find(jp_string_text(subject), jp_string_text(sought)) !=
                              JP_NOT_FOUND);
    }
    for (uint32_t i = 0; i < subject.length; i++) {
        jp_value equal = jp_equal(call->ev, call->node, subject.as.items[i], sought);
        if (jp_is_failed(equal) || jp_is_truthy(equal))
            return equal;
    }
    return jp_boolean(false);
}

jp_value jp_fn_map(jp_call *call) {
    return jp_call_map(call, 0, 1);
}

// Room for a new array's elements, whose filling it pays for.
static jp_value *new_items(const jp_call *call, uint64_t count) {
    jp_value *items = jp_new_items(call->ev, call->node, count);
    return items && jp_spend(call->ev, call->node, count) ? items : NULL;
}

jp_value jp_fn_reverse(jp_call *call) {
    jp_value value = call->arguments[0];
    if (value.type == JP_STRING)
        return jp_reverse_string(call, jp_string_text(value));
    jp_value *items = new_items(call, value.length);
    if (!items)
        return jp_failed();
    for (uint32_t i = 0; i < value.length; i++)
        items[i] = value.as.items[value.length - 1 - i];
    return jp_array(items, value.length);
}

jp_value jp_fn_zip(jp_call *call) {
    uint32_t rows = UINT32_MAX, width = call->count;
    for (uint32_t i = 0; i < width; i++)
        if (call->arguments[i].length < rows)
            rows = call->arguments[i].length;
    jp_value *items = new_items(call, (uint64_t)rows * width + rows);
    if (!items)
        return jp_failed();
    for (uint32_t row = 0; row < rows; row++) {
        jp_value *cells = items + rows + (size_t)row * width;
        for (uint32_t i = 0; i < width; i++)
            cells[i] = call->arguments[i].as.items[row];
        items[row] = jp_array(cells, width);
    }
    return jp_array(items, rows);
}

jp_value jp_fn_values(jp_call *call) {
    jp_value object = call->arguments[0];
    return jp_array(object.as.object->values, object.length);
}

jp_value jp_fn_keys(jp_call *call) {
    jp_value object = call->arguments[0];
    jp_value *keys = new_items(call, object.length);
    if (!keys)
        return jp_failed();
    for (uint32_t i = 0; i < object.length; i++)
        keys[i] = jp_string(jp_object_key(object, i));
    return jp_array(keys, object.length);
}

jp_value jp_fn_items(jp_call *call) {
    jp_value object = call->arguments[0];
    jp_value *pairs = new_items(call, (uint64_t)object.length * 3);
    if (!pairs)
        return jp_failed();
    for (uint32_t i = 0; i < object.length; i++) {
        jp_value *pair = pairs + object.length + (size_t)i * 2;
        pair[0] = jp_string(jp_object_key(object, i));
        pair[1] = object.as.object->values[i];
        pairs[i] = jp_array(pair, 2);
    }
    return jp_array(pairs, object.length);
}

// An object with room for `most` members, so that adding keys cannot fail, or NULL.
static jp_object *new_object(const jp_call *call, jp_shape_builder *keys, uint64_t most) {
    jp_arena *arena = call->ev->arena;
    jp_object *object = most <= JP_MAX_LENGTH && jp_shape_begin(keys, arena, (size_t)most)
                            ? jp_object_new(arena, keys->shape, (size_t)most)
                            : NULL;
    if (!object)
        jp_fail_memory(call->ev, call->node);
    return object;
}

// The key's place, or JP_NO_SLOT with the error recorded. Notes `if_repeated` if it is not new.
static uint32_t add_key(const jp_call *call, jp_shape_builder *keys, jp_key key,
                        jp_rule if_repeated) {
    uint32_t fresh = keys->shape->count;
    if (!jp_spend(call->ev, call->node, 2 + key.length / JP_BYTES_PER_STEP))
        return JP_NO_SLOT;
    uint32_t slot = jp_shape_add(keys, key);
    if (slot == JP_NO_SLOT)
        jp_fail_memory(call->ev, call->node);
    jp_note_if(call->ev->trace, slot < fresh, if_repeated);
    return slot;
}

jp_value jp_fn_merge(jp_call *call) {

    if (call->count == 0 && !jp_decide(call->ev->trace, JP_RULE_OPEN_MERGE_NOTHING, 0, 2))
        return jp_fail(call->ev, call->node, JMESPATH_ERROR_INVALID_ARITY,
                       "merge() takes at least 1 argument, not 0");
    uint64_t most = 0;
    for (uint32_t i = 0; i < call->count; i++)
        most += call->arguments[i].length;
    jp_shape_builder keys;
    jp_object *merged = new_object(call, &keys, most);
    if (!merged)
        return jp_failed();
    for (uint32_t i = 0; i < call->count; i++) {
        const jp_object *object = call->arguments[i].as.object;
        for (uint32_t k = 0; k < object->shape->count; k++) {
            uint32_t slot = add_key(call, &keys, object->shape->keys[k], JP_RULE_MERGE_LATER_WINS);
            if (slot == JP_NO_SLOT)
                return jp_failed();
            merged->values[slot] = object->values[k];
        }
    }
    return jp_object_value(merged);
}

jp_value jp_fn_from_items(jp_call *call) {
    jp_value pairs = call->arguments[0];
    jp_shape_builder keys;
    jp_object *object = new_object(call, &keys, pairs.length);
    if (!object)
        return jp_failed();
    for (uint32_t i = 0; i < pairs.length; i++) {
        jp_value pair = pairs.as.items[i];
        if (pair.length != 2 || pair.as.items[0].type != JP_STRING) {
            jp_pass_if(call->ev->trace, true, JP_RULE_OPEN_MALFORMED_PAIR);
            return jp_fail(
                call->ev, call->node, JMESPATH_ERROR_INVALID_VALUE,
                "element %u of the argument of from_items() is not a [string, value] pair", i);
        }
        uint32_t slot = add_key(call, &keys, jp_key_of(jp_string_text(pair.as.items[0])),
                                JP_RULE_FROM_ITEMS_LATER_WINS);
        if (slot == JP_NO_SLOT)
            return jp_failed();
        object->values[slot] = pair.as.items[1];
    }
    return jp_object_value(object);
}

// Lays the groups out one after another in one array, and deals each element to its own.
static jp_value deal(const jp_call *call, const jp_shape *shape, const uint32_t *slots) {
    jp_value elements = call->arguments[0];
    jp_object *groups = jp_object_new(call->ev->arena, shape, shape->count);
    jp_value *items =
        groups ? jp_arena_array(call->ev->arena, elements.length, sizeof *items) : NULL;
    if (!items)
        return jp_fail_memory(call->ev, call->node);
    for (uint32_t slot = 0; slot < shape->count; slot++)
        groups->values[slot].length = 0;
    for (uint32_t i = 0; i < elements.length; i++)
        if (slots[i] != JP_NO_SLOT)
            groups->values[slots[i]].length++;
    for (uint32_t slot = 0, start = 0; slot < shape->count; slot++) {
        uint32_t size = groups->values[slot].length;
        groups->values[slot] = jp_array(items + start, 0);
        start += size;
    }
    for (uint32_t i = 0; i < elements.length; i++) {
        if (slots[i] != JP_NO_SLOT) {
            jp_value *group = &groups->values[slots[i]];
            items[group->as.items - items + group->length++] = elements.as.items[i];
        }
    }
    return jp_object_value(groups);
}

jp_value jp_fn_group_by(jp_call *call) {
    jp_value names = jp_call_map(call, 1, 0);
    if (jp_is_failed(names))
        return names;
    jp_shape_builder keys;
    uint32_t *slots = jp_arena_array(call->ev->arena, names.length, sizeof *slots);
    if (!slots || !jp_shape_begin(&keys, call->ev->arena, 3))
        return jp_fail_memory(call->ev, call->node);
    for (uint32_t i = 0; i < names.length; i++) {
        jp_value name = names.as.items[i];
        jp_note_if(call->ev->trace, name.type == JP_NULL, JP_RULE_GROUP_BY_NULL_KEY);
        slots[i] = name.type == JP_NULL ? JP_NO_SLOT
                                        : add_key(call, &keys, jp_key_of(jp_string_text(name)),
                                                  JP_RULE_GROUP_BY_VALUE);
        if (slots[i] == JP_NO_SLOT && name.type != JP_NULL)
            return jp_failed();
    }
    return deal(call, keys.shape, slots);
}
