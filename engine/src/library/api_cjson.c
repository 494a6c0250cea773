// Searching a cJSON tree, by way of the engine's own values.
#include "engine/src/library/api.h"
#include "engine/src/values/number.h"
#include "engine/src/values/shape.h"

#include <cJSON.h>

// What a cJSON node and its allocations take, at the least.
#define NODE_BYTES (sizeof(cJSON) + 16)

typedef struct {
    jp_arena *arena;
    jmespath_error *error;
    size_t bytes; // reading: the size of the document; writing: what the result may still take
} converter;

static jp_value refuse(converter *c, const char *what) {
    jp_error_set(c->error, JMESPATH_ERROR_INVALID_JSON, 0, "the cJSON tree holds %s", what);
    return jp_failed();
}

static jp_value no_memory(converter *c) {
    jp_error_no_memory(c->error, 0);
    return jp_failed();
}

static jp_value from_string(converter *c, const char *string) {
    jp_text text = jp_text_of(string ? string : "");
    c->bytes += text.length;
    if (!string || jp_utf8_check(text) != JP_NOT_FOUND)
        return refuse(c, "a string or key that is missing or not UTF-8");
    return (uint64_t)text.length > JP_MAX_LENGTH ? no_memory(c) : jp_string(text);
}

static jp_value from_cjson(converter *c, const cJSON *node, unsigned depth);

static jp_value from_container(converter *c, const cJSON *node, unsigned depth) {
    if (depth == JP_MAX_VALUE_DEPTH) {
        jp_error_set(c->error, JMESPATH_ERROR_LIMIT, 0, JP_VALUE_TOO_DEEP);
        return jp_failed();
    }
    size_t count = 0;
    for (const cJSON *child = node->child; child; child = child->next)
        count++;
    jp_shape_builder keys = {0};
    bool is_object = cJSON_IsObject(node);
    jp_object *object =
        (uint64_t)count > JP_MAX_LENGTH || (is_object && !jp_shape_begin(&keys, c->arena, count))
            ? NULL
            : jp_object_new(c->arena, keys.shape, count);
    if (!object)
        return no_memory(c);
    size_t place = 0;
    for (const cJSON *child = node->child; child; child = child->next, place++) {
        jp_value key = is_object ? from_string(c, child->string) : jp_null();
        jp_value value = jp_is_failed(key) ? key : from_cjson(c, child, depth + 1);
        if (jp_is_failed(value))
            return value;
        object->values[is_object ? jp_shape_add(&keys, jp_key_of(jp_string_text(key))) : place] =
            value;
    }
    return is_object ? jp_object_value(object) : jp_array(object->values, count);
}

static jp_value from_cjson(converter *c, const cJSON *node, unsigned depth) {
    c->bytes += sizeof(jp_value);
    if (cJSON_IsArray(node) || cJSON_IsObject(node))
        return from_container(c, node, depth);
    if (cJSON_IsString(node))
        return from_string(c, node->valuestring);
    if (cJSON_IsNumber(node))
        return isfinite(node->valuedouble) ? jp_number_of(node->valuedouble)
                                           : refuse(c, "a number that is not finite");
    if (cJSON_IsBool(node))
        return jp_boolean(cJSON_IsTrue(node));
    return cJSON_IsNull(node) ? jp_null() : refuse(c, "a node that is missing, raw or invalid");
}

// Counts what the tree would take before any of it is made, since shared parts can make it vast.
static bool measure(converter *c, jp_value value, unsigned depth) {
    size_t size = NODE_BYTES + (value.type == JP_STRING ? value.length : 0);
    if (size > c->bytes)
        return jp_error_no_memory(c->error, 0);
    c->bytes -= size;
    if (value.type == JP_STRING && value.length && memchr(value.as.bytes, '\0', value.length))
        return jp_error_set(c->error, JMESPATH_ERROR_INVALID_VALUE, 0,
                            "the result holds U+0000, which cJSON cannot");
    if (value.type != JP_ARRAY && value.type != JP_OBJECT)
        return true;
    if (depth == JP_MAX_VALUE_DEPTH)
        return jp_error_set(c->error, JMESPATH_ERROR_LIMIT, 0, JP_VALUE_TOO_DEEP);
    for (uint32_t i = 0; i < value.length; i++) {
        if (value.type == JP_OBJECT && !measure(c, jp_string(jp_object_key(value, i)), depth))
            return false;
        if (!measure(c, value.type == JP_ARRAY ? value.as.items[i] : value.as.object->values[i],
                     depth + 1))
            return false;
    }
    return true;
}

// The text with the NUL that cJSON wants, until `spelled` is used again; NULL on failure.
static const char *terminated(jp_buffer *spelled, jp_text text) {
    spelled->length = 0;
    jp_buffer_add(spelled, text);
    jp_buffer_add_byte(spelled, '\0');
    return spelled->failed ? NULL : spelled->bytes;
}

// NULL if memory runs out.
static cJSON *to_cjson(jp_buffer *spelled, jp_value value) {
    if (value.type == JP_NULL)
        return cJSON_CreateNull();
    if (value.type == JP_BOOLEAN)
        return cJSON_CreateBool(jp_is_truthy(value));
    if (value.type == JP_NUMBER)
        return cJSON_CreateNumber(jp_number_real(value));
    if (value.type == JP_STRING)
        return terminated(spelled, jp_string_text(value)) ? cJSON_CreateString(spelled->bytes)
                                                          : NULL;
    bool is_object = value.type == JP_OBJECT;
    cJSON *node = is_object ? cJSON_CreateObject() : cJSON_CreateArray();
    for (uint32_t i = 0; node && i < value.length; i++) {
        cJSON *child =
            to_cjson(spelled, is_object ? value.as.object->values[i] : value.as.items[i]);
        if (is_object
                ? !cJSON_AddItemToObject(node, terminated(spelled, jp_object_key(value, i)), child)
                : !cJSON_AddItemToArray(node, child)) {
            cJSON_Delete(child);
            cJSON_Delete(node);
            return NULL;
        }
    }
    return node;
}

cJSON *jmespath_search_cjson(const jmespath_expression *expression, const cJSON *document,
                             jmespath_error *error) {
    jp_search_storage storage;
    jp_arena arena = jp_arena_over(&storage, sizeof storage, 0);
    converter c = {&arena, error, 0};
    jp_value root = from_cjson(&c, document, 0), result;
    jp_budget budget = jp_budget_for(c.bytes);
    arena.limit = arena.reserved + budget.memory;
    c.bytes = budget.memory;
    cJSON *tree = NULL;
    if (!jp_is_failed(root) &&
        jp_evaluate(&expression->program, root, &arena, budget.steps, NULL, &result, error) &&
        measure(&c, result, 0)) {
        jp_buffer spelled = {0};
        tree = to_cjson(&spelled, result);
        jp_buffer_free(&spelled);
        if (!tree)
            jp_error_no_memory(error, 0);
    }
    jp_arena_free(&arena);
    return tree;
}
