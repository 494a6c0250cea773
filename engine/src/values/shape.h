// Building an object's keys, and finding one among them.
#ifndef JP_SHAPE_H
#define JP_SHAPE_H

#include "engine/src/values/value.h"

#define JP_NO_SLOT UINT32_MAX

uint32_t jp_shape_find_indexed(const jp_shape *shape, const jp_key *key);

// The key's position, or JP_NO_SLOT.
static inline uint32_t jp_shape_find(const jp_shape *shape, const jp_key *key) {
    if (shape->index)
        return jp_shape_find_indexed(shape, key);
    for (uint32_t slot = 0; slot < shape->count; slot++)
        if (jp_key_equal(&shape->keys[slot], key))
            return slot;
    return JP_NO_SLOT;
}

static inline const jp_value *jp_object_find(const jp_object *object, const jp_key *key) {
    uint32_t slot = jp_shape_find(object->shape, key);
    return slot == JP_NO_SLOT ? NULL : &object->values[slot];
}

// `shape` is complete after each addition.
typedef struct {
    jp_arena *arena;
    jp_shape *shape;
    jp_key *keys;
    uint32_t *index;
    size_t capacity;
} jp_shape_builder;

// False if memory runs out. More than the expected number of keys may be added.
bool jp_shape_begin(jp_shape_builder *builder, jp_arena *arena, size_t expected);
// The key's position, whether it is new or not, or JP_NO_SLOT if memory runs out.
uint32_t jp_shape_add(jp_shape_builder *builder, jp_key key);

// An object whose values are yet to be filled in, or NULL.
static inline jp_object *jp_object_new(jp_arena *arena, const jp_shape *shape, size_t room) {
    jp_object *object = room > SIZE_MAX / 2 / sizeof(jp_value)
                            ? NULL
                            : jp_arena_allocate(arena, sizeof *object + room * sizeof(jp_value));
    if (object)
        object->shape = shape;
    return object;
}

#endif
