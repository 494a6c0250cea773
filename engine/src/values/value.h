// JSON values: immutable, 16 bytes, passed by value. What they point to lives in an arena or in
// the text they were read from, and results share it with the document and the expression.
#ifndef JP_VALUE_H
#define JP_VALUE_H

#include "engine/src/base/arena.h"

typedef enum {
    JP_NULL,
    JP_BOOLEAN,
    JP_NUMBER,
    JP_STRING,
    JP_ARRAY,
    JP_OBJECT,
    JP_REFERENCE, // `&expression`; only ever a function's argument
    JP_FAILED     // no value: an error has been recorded, or memory ran out
} jp_type;

// A set of types.
#define JP_TYPE_BIT(type) (1U << (type))
#define JP_ANY_JSON (JP_TYPE_BIT(JP_REFERENCE) - 1)

typedef enum {
    JP_INTEGER = 1,
    JP_REAL,
    JP_ROUNDED // a real whose text had more digits than a double holds; told only to a trace
    // The conformance layer has more forms of real, after these.
} jp_number_form;

typedef struct jp_object jp_object;
typedef struct jp_value jp_value;

struct jp_value {
    jp_type type;
    // Bytes, elements or members; 1 for true; a number's jp_number_form. So it is 0 for exactly
    // the falsey values.
    uint32_t length;
    union {
        int64_t integer;
        double real;       // always finite
        const char *bytes; // well-formed UTF-8, with no NUL after it
        const jp_value *items;
        const jp_object *object;
        const struct jp_node *reference;
    } as;
};

typedef struct {
    const char *bytes;
    uint32_t length;
    uint32_t hash;
} jp_key;

// An object's keys, distinct and in order. Objects with the same keys can share one shape.
typedef struct {
    const jp_key *keys;
    const uint32_t *index; // a hash table of positions plus one; NULL while a scan is as fast
    uint32_t index_mask;
    uint32_t count;
} jp_shape;

struct jp_object {
    const jp_shape *shape;
    jp_value values[];
};

static inline jp_value jp_null(void) {
    return (jp_value){JP_NULL, 0, {0}};
}

static inline jp_value jp_failed(void) {
    return (jp_value){JP_FAILED, 0, {0}};
}

static inline jp_value jp_boolean(bool truth) {
    return (jp_value){JP_BOOLEAN, truth, {0}};
}

static inline jp_value jp_integer(int64_t integer) {
    return (jp_value){JP_NUMBER, JP_INTEGER, {.integer = integer}};
}

static inline jp_value jp_real(double real) {
    return (jp_value){JP_NUMBER, JP_REAL, {.real = real}};
}

// Strings and arrays borrow their content, which is at most JP_MAX_LENGTH long.
static inline jp_value jp_string(jp_text text) {
    return (jp_value){JP_STRING, (uint32_t)text.length, {.bytes = text.bytes}};
}

static inline jp_value jp_array(const jp_value *items, size_t count) {
    return (jp_value){JP_ARRAY, (uint32_t)count, {.items = items}};
}

static inline jp_value jp_object_value(const jp_object *object) {
    return (jp_value){JP_OBJECT, object->shape->count, {.object = object}};
}

static inline bool jp_is_failed(jp_value value) {
    return value.type == JP_FAILED;
}

static inline bool jp_is_truthy(jp_value value) {
    return value.length != 0;
}

static inline bool jp_is_integer(jp_value number) {
    return number.length == JP_INTEGER;
}

static inline double jp_number_real(jp_value number) {
    return jp_is_integer(number) ? (double)number.as.integer : number.as.real;
}

// An array's elements, or the values of an object's members.
static inline const jp_value *jp_parts_of(jp_value container) {
    return container.type == JP_OBJECT ? container.as.object->values : container.as.items;
}

static inline jp_text jp_string_text(jp_value string) {
    return (jp_text){string.as.bytes, string.length};
}

static inline jp_text jp_key_text(jp_key key) {
    return (jp_text){key.bytes, key.length};
}

static inline jp_text jp_object_key(jp_value object, size_t position) {
    return jp_key_text(object.as.object->shape->keys[position]);
}

// "null", "boolean", …, "expression".
const char *jp_type_name(jp_type type);

// A key of up to 4 bytes is its own hash, so its text need never be compared.
static inline jp_key jp_key_of(jp_text text) {
    uint64_t hash =
        text.length <= 4 ? jp_load_short(text.bytes, text.length) : jp_text_hash(text, 0);
    return (jp_key){text.bytes, (uint32_t)text.length, (uint32_t)hash};
}

static inline bool jp_key_equal(const jp_key *a, const jp_key *b) {
    return a->hash == b->hash && a->length == b->length &&
           (a->length <= 4 || jp_text_equal(jp_key_text(*a), jp_key_text(*b)));
}

// The member's value, or NULL if there is none or `object` is not an object.
const jp_value *jp_object_get(jp_value object, jp_text key);
// Copies the two arrays but not the keys' bytes. A repeated key keeps its first place and its last
// value. JP_FAILED if memory runs out.
jp_value jp_object_make(jp_arena *arena, const jp_text *keys, const jp_value *values, size_t count);

int jp_number_compare_mixed(int64_t integer, double real);

// Exact, across integers and reals.
static inline int jp_number_compare(jp_value a, jp_value b) {
    if (jp_is_integer(a) != jp_is_integer(b))
        return jp_is_integer(a) ? jp_number_compare_mixed(a.as.integer, b.as.real)
                                : -jp_number_compare_mixed(b.as.integer, a.as.real);
    return jp_is_integer(a) ? (a.as.integer > b.as.integer) - (a.as.integer < b.as.integer)
                            : (a.as.real > b.as.real) - (a.as.real < b.as.real);
}

// JMESPath's `==`, for values that were read from JSON or can be written as it.
bool jp_value_equal(jp_value a, jp_value b);

#endif
