#include "fuzz/targets/target.h"

#include "engine/src/values/json.h"

#include <cJSON.h>
#include <stdio.h>

bool target_is_thorough = TARGET_IS_DISTILLING;

void target_run(jp_text input) {
    // The input ends where the block does, even if it is empty.
    char *block = malloc(input.length + 1);
    REQUIRE(block, "no memory for the input");
    if (input.length > 0)
        memcpy(block + 1, input.bytes, input.length);
    target.check((jp_text){block + 1, input.length});
    free(block);
}

void target_fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("ORACLE: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    abort();
}

fuzz_random target_random(jp_text input) {
    uint64_t hash = 0xCBF29CE484222325; // FNV-1a
    for (size_t i = 0; i < input.length; i++)
        hash = (hash ^ (unsigned char)input.bytes[i]) * 0x100000001B3;
    return fuzz_random_seeded(hash, 0);
}

void *target_allocate(jp_arena *arena, size_t count, size_t size) {
    void *memory = jp_arena_array(arena, count, size);
    REQUIRE(memory, "no memory for the target itself");
    return memory;
}

jp_value target_read(jp_arena *arena, jp_text json, const char *what) {
    jp_value value;
    jmespath_error error;
    REQUIRE(jp_json_read(arena, json, NULL, &value, &error), "%s is not JSON (%s): %.*s", what,
            error.message, SHOWN(json));
    return value;
}

void target_require_sound_error(const jmespath_error *error, size_t length) {
    REQUIRE(error->kind > JMESPATH_OK && error->kind <= JMESPATH_ERROR_INVALID_JSON,
            "an error has no kind");
    REQUIRE(jp_error_kind_named(jp_text_of(jmespath_error_name(error->kind))) == error->kind,
            "an error kind's name is not its own");
    REQUIRE(error->position <= length, "an error lies outside the input: at %zu of %zu bytes",
            error->position, length);
    size_t message_length = strnlen(error->message, sizeof error->message);
    REQUIRE(message_length > 0 && message_length < sizeof error->message,
            "an error has no message, or one without an end");
    target_require_printable((jp_text){error->message, message_length}, "an error's message");
}

void target_require_names_file(const jp_buffer *problem, const char *name) {
    jp_text text = jp_buffer_text(problem);
    REQUIRE(jp_text_find(text, jp_text_of(name)) == 0 && text.length > strlen(name),
            "a refusal does not name the file and a cause: %.*s", SHOWN(text));
}

void target_require_printable(jp_text text, const char *what) {
    REQUIRE(jp_utf8_check(text) == JP_NOT_FOUND, "%s is not UTF-8: %.*s", what, SHOWN(text));
    for (size_t i = 0; i < text.length; i++) {
        unsigned char byte = (unsigned char)text.bytes[i];
        bool is_control = (byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7F ||
                          (byte == 0xC2 && (unsigned char)text.bytes[i + 1] < 0xA0);
        REQUIRE(!is_control, "%s holds a control character, at %zu", what, i);
    }
}

static bool is_last_of_its_key(const cJSON *member) {
    for (const cJSON *later = member->next; later; later = later->next)
        if (strcmp(later->string, member->string) == 0)
            return false;
    return true;
}

bool target_agrees_with_cjson(jp_value value, const cJSON *tree) {
    uint32_t count = 0;
    switch (value.type) {
    case JP_BOOLEAN:
        return value.length ? cJSON_IsTrue(tree) : cJSON_IsFalse(tree);
    case JP_NUMBER:
        return cJSON_IsNumber(tree) && tree->valuedouble == jp_number_real(value);
    case JP_STRING:
        return cJSON_IsString(tree) &&
               jp_text_equal(jp_string_text(value), jp_text_of(tree->valuestring));
    case JP_ARRAY:
        for (const cJSON *item = tree->child; item; item = item->next)
            if (count == value.length || !target_agrees_with_cjson(value.as.items[count++], item))
                return false;
        return cJSON_IsArray(tree) && count == value.length;
    case JP_OBJECT:
        if (!cJSON_IsObject(tree))
            return false;
        for (const cJSON *member = tree->child; member; member = member->next) {
            const jp_value *ours = jp_object_get(value, jp_text_of(member->string));
            if (is_last_of_its_key(member) &&
                (count++, !ours || !target_agrees_with_cjson(*ours, member)))
                return false;
        }
        return count == value.length;
    default:
        return cJSON_IsNull(tree);
    }
}
