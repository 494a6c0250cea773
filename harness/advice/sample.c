// What the user's own document says of a query.
#include "engine/src/evaluation/evaluate.h"
#include "engine/src/values/json.h"
#include "harness/advice/adviser.h"

// Of a larger object, no key is taken for a misspelling.
#define MOST_KEYS_COMPARED 256

// Objects side by side mostly share their keys, so `last` saves listing them again.
static void list_keys(jp_value value, jp_buffer *keys, const jp_shape **last) {
    bool is_object = value.type == JP_OBJECT;
    if (is_object && value.as.object->shape != *last) {
        *last = value.as.object->shape;
        for (uint32_t i = 0; i < value.length; i++) {
            jp_text key = jp_object_key(value, i);
            jp_buffer_add(keys, (jp_text){(const char *)&key, sizeof key});
        }
    }
    for (uint32_t i = 0; (is_object || value.type == JP_ARRAY) && i < value.length; i++)
        list_keys(is_object ? value.as.object->values[i] : value.as.items[i], keys, last);
}

advice_sample advice_sample_of(jp_text json, jp_arena *arena) {
    advice_sample sample = {.json = json};
    jmespath_error error;
    jp_buffer keys = {0};
    keys.failed = !jp_json_read(arena, json, NULL, &sample.root, &error);
    if (!keys.failed)
        list_keys(sample.root, &keys, &(const jp_shape *){NULL});
    size_t count = keys.length / sizeof(jp_text);
    jp_value *nulls = needed(keys.failed ? NULL : calloc(count + 1, sizeof *nulls));
    sample.keys = jp_object_make(arena, (const jp_text *)(void *)keys.bytes, nulls, count);
    needed(jp_is_failed(sample.keys) ? NULL : nulls);
    free(nulls);
    jp_buffer_free(&keys);
    return sample;
}

bool sample_has_key(const adviser *self, jp_text name) {
    return self->sample && jp_object_get(self->sample->keys, name);
}

static void check_spelling(void *context, const jp_node *node, jp_value current, jp_value result) {
    adviser *self = context;
    jp_text name = jp_key_text(node->name);
    if (node->kind != JP_NODE_FIELD || result.type != JP_NULL || current.type != JP_OBJECT ||
        current.length > MOST_KEYS_COMPARED || sample_has_key(self, name))
        return;
    for (const advice *item = self->list.first; item; item = item->next)
        if (item->position == node->position && item->level == ADVICE_WARNING)
            return;
    for (uint32_t i = 0; i < current.length; i++) {
        jp_node key = {JP_NODE_FIELD, .name = current.as.object->shape->keys[i]};
        if (name_distance(name, jp_key_text(key.name)) > (name.length > 3 ? 1U : 0U))
            continue;
        advice *item =
            ADVISE(self, ADVICE_WARNING, node->position, "the sample has no key %s, but it has %s",
                   shown_node(self, node), shown_node(self, &key));
        size_t length = node->spelling.length > 0 ? node->spelling.length : name.length;
        if (item)
            item->mended =
                with_text(self, node->position, node->position + length, printed(self, &key));
        return;
    }
}

void check_on_sample(adviser *self, const jp_program *program) {
    jp_budget budget = jp_budget_for(self->sample->json.length);
    jp_arena work = {.limit = budget.memory};
    jp_trace trace = {.on_step = check_spelling, .context = self};
    jp_value result;
    jmespath_error error;
    if (!jp_evaluate(program, self->sample->root, &work, budget.steps, &trace, &result, &error))
        ADVISE(self, ADVICE_ERROR, error.position, "on the sample, %s", error.message)->kind =
            error.kind;
    else if (result.type == JP_NULL || (result.type == JP_ARRAY && result.length == 0))
        ADVISE(self, ADVICE_NOTE, 0, "gives %s on the sample",
               result.type == JP_NULL ? "null" : "[]");
    jp_arena_free(&work);
}
