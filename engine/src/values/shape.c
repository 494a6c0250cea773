#include "engine/src/values/shape.h"

// Up to this many keys, comparing their hashes in turn beats a table.
#define MOST_SCANNED_KEYS 12

// The table entry that holds the key, or the empty one where it belongs. The table's address seeds
// the hash, so that a document cannot be made to collide. Nothing observable depends on it.
static inline uint32_t probe(const jp_shape *shape, const jp_key *key) {
    uint32_t entry = (uint32_t)jp_text_hash(jp_key_text(*key), (uintptr_t)shape->index);
    for (;; entry++) {
        entry &= shape->index_mask;
        if (shape->index[entry] == 0 || jp_key_equal(&shape->keys[shape->index[entry] - 1], key))
            return entry;
    }
}

uint32_t jp_shape_find_indexed(const jp_shape *shape, const jp_key *key) {
    uint32_t position = shape->index[probe(shape, key)];
    return position ? position - 1 : JP_NO_SLOT;
}

static bool make_room(jp_shape_builder *builder, size_t capacity) {
    jp_shape *shape = builder->shape;
    jp_key *keys =
        capacity > UINT32_MAX / 4 ? NULL : jp_arena_array(builder->arena, capacity, sizeof(jp_key));
    if (!keys)
        return false;
    if (shape->count)
        memcpy(keys, shape->keys, shape->count * sizeof *keys);
    shape->keys = builder->keys = keys;
    builder->capacity = capacity;
    if (capacity <= MOST_SCANNED_KEYS)
        return true;

    size_t entries = 1;
    while (entries < capacity * 2)
        entries *= 2;
    uint32_t *index = jp_arena_array(builder->arena, entries, sizeof *index);
    if (!index)
        return false;
    shape->index = builder->index = memset(index, 0, entries * sizeof *index);
    shape->index_mask = (uint32_t)(entries - 1);
    for (uint32_t slot = 0; slot < shape->count; slot++)
        index[probe(shape, &keys[slot])] = slot + 1;
    return true;
}

bool jp_shape_begin(jp_shape_builder *builder, jp_arena *arena, size_t expected) {
    *builder =
        (jp_shape_builder){.arena = arena, .shape = jp_arena_allocate(arena, sizeof(jp_shape))};
    if (!builder->shape)
        return false;
    *builder->shape = (jp_shape){0};
    return make_room(builder, expected);
}

uint32_t jp_shape_add(jp_shape_builder *builder, jp_key key) {
    jp_shape *shape = builder->shape;
    if (shape->count == builder->capacity && !make_room(builder, builder->capacity * 2 + 1))
        return JP_NO_SLOT;
    if (builder->index) {
        uint32_t *position = &builder->index[probe(shape, &key)];
        if (*position)
            return *position - 1;
        *position = shape->count + 1;
    } else {
        uint32_t slot = jp_shape_find(shape, &key);
        if (slot != JP_NO_SLOT)
            return slot;
    }
    builder->keys[shape->count] = key;
    return shape->count++;
}

const jp_value *jp_object_get(jp_value object, jp_text key) {
    jp_key hashed = jp_key_of(key);
    return object.type == JP_OBJECT ? jp_object_find(object.as.object, &hashed) : NULL;
}

jp_value jp_object_make(jp_arena *arena, const jp_text *keys, const jp_value *values,
                        size_t count) {
    jp_shape_builder builder;
    jp_object *object =
        jp_shape_begin(&builder, arena, count) ? jp_object_new(arena, builder.shape, count) : NULL;
    if (!object)
        return jp_failed();
    for (size_t i = 0; i < count; i++) // there is room for all, so adding cannot fail
        object->values[jp_shape_add(&builder, jp_key_of(keys[i]))] = values[i];
    return jp_object_value(object);
}
