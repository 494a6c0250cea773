// Reading one manifest.
#include "harness/impl/manifest.h"

#include "engine/src/catalogue/rules.h"
#include "harness/io/lasting.h"

#include <cJSON.h>

#define MANIFEST_FORMAT 1
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-"

typedef struct {
    const input *file;
    manifest *result;
    jp_buffer *error;
    const char *key;   // of the member being read
    const char *where; // and its place in the text
    bool is_built_in;
    manifest_variant wanted;
} reader;

static bool must_be(const reader *in, const char *what) {
    return input_fault(in->file, in->where, in->error, "\"%s\" must be %s", in->key, what);
}

static void *allocate(const reader *in, size_t count, size_t size) {
    void *memory = jp_arena_array(&in->result->memory, count, size);
    if (!memory) {
        jp_buffer_add_string(in->error, "out of memory");
        return NULL;
    }
    return memset(memory, 0, count * size);
}

static char *copy_string(const reader *in, const char *string) {
    size_t size = strlen(string) + 1;
    char *copy = allocate(in, size, 1);
    return copy ? memcpy(copy, string, size) : NULL;
}

static bool read_string(const reader *in, const cJSON *value, const char **field) {
    if (!cJSON_IsString(value))
        return must_be(in, "a string");
    *field = copy_string(in, value->valuestring);
    return *field != NULL;
}

static bool is_list_of_strings(const cJSON *value) {
    if (!cJSON_IsArray(value))
        return false;
    for (const cJSON *item = value->child; item; item = item->next)
        if (!cJSON_IsString(item))
            return false;
    return true;
}

static bool is_command(const cJSON *value) {
    return is_list_of_strings(value) && value->child && value->child->valuestring[0] != '\0';
}

static bool read_words(const reader *in, const cJSON *value, char ***field) {
    if (!is_list_of_strings(value))
        return must_be(in, "a list of strings");
    char **words = allocate(in, (size_t)cJSON_GetArraySize(value) + 1, sizeof *words);
    if (!words)
        return false;
    *field = words;
    for (const cJSON *item = value->child; item; item = item->next, words++) {
        *words = copy_string(in, item->valuestring);
        if (!*words)
            return false;
    }
    return true;
}

static bool read_name(const reader *in, const cJSON *value) {
    const char *name = cJSON_GetStringValue(value);
    if (!name || name[0] == '\0' || name[0] == '.' || name[strspn(name, NAME_CHARACTERS)] != '\0')
        return must_be(in, "made of letters, digits, '-', '_' and inner dots");
    return read_string(in, value, &in->result->name);
}

static bool read_spec(const reader *in, const cJSON *value) {
    const char *spec = cJSON_GetStringValue(value);
    if (!spec || (strcmp(spec, "community") != 0 && strcmp(spec, "classic") != 0))
        return must_be(in, "\"community\" or \"classic\"");
    return read_string(in, value, &in->result->spec);
}

// `cause` is what a reader of one word had against it.
static bool refuse(const reader *in, jp_buffer *cause) {
    return input_fault(in->file, in->where, in->error, "%s", lasting_text(cause));
}

static bool read_features(const reader *in, const cJSON *value) {
    if (!is_list_of_strings(value))
        return must_be(in, "a list of features");
    uint32_t *features =
        strcmp(in->key, "features") == 0 ? &in->result->dialect.features : &in->result->unsupported;
    jp_buffer cause = {0};
    for (const cJSON *item = value->child; item; item = item->next)
        if (!feature_set_add(features, jp_text_of(item->valuestring), &cause))
            return refuse(in, &cause);
    return true;
}

static bool read_functions(const reader *in, const cJSON *value) {
    if (!is_list_of_strings(value))
        return must_be(in, "a list of names");
    jp_buffer cause = {0};
    for (const cJSON *item = value->child; item; item = item->next)
        if (!dialect_add_function(&in->result->dialect, jp_text_of(item->valuestring), &cause))
            return refuse(in, &cause);
    return true;
}

static bool read_waivers(const reader *in, const cJSON *value) {
    static const char shape[] = "an object that gives each rule's id a reason";
    if (!cJSON_IsObject(value))
        return must_be(in, shape);
    jp_buffer cause = {0};
    for (const cJSON *item = value->child; item; item = item->next) {
        if (!cJSON_IsString(item))
            return must_be(in, shape);
        if (!dialect_waive(&in->result->dialect, jp_text_of(item->string),
                           jp_text_of(item->valuestring), &cause))
            return refuse(in, &cause);
    }
    return true;
}

static bool read_command(const reader *in, const cJSON *value) {
    if (in->result->command)
        return input_fault(in->file, in->where, in->error, "give only one \"adapter\" or \"exe\"");
    if (!is_command(value))
        return must_be(in, "a list of words, such as [\"node\", \"{folder}/adapter.js\"]");
    in->result->is_exe = strcmp(in->key, "exe") == 0;
    return read_words(in, value, &in->result->command);
}

static bool read_probe(const reader *in, const cJSON *value) {
    return is_command(value) ? read_words(in, value, &in->result->probe)
                             : must_be(in, "a list of words, such as [\"cc\", \"--version\"]");
}

static bool read_steps(const reader *in, const cJSON *value) {
    static const char shape[] = "a list of commands, such as [[\"npm\", \"ci\"]]";
    if (!cJSON_IsArray(value))
        return must_be(in, shape);
    char ***steps = allocate(in, (size_t)cJSON_GetArraySize(value) + 1, sizeof *steps);
    if (!steps)
        return false;
    *(strcmp(in->key, "build") == 0 ? &in->result->build : &in->result->steps) = steps;
    for (const cJSON *item = value->child; item; item = item->next, steps++) {
        if (!is_command(item))
            return must_be(in, shape);
        if (!read_words(in, item, steps))
            return false;
    }
    return true;
}

static bool read_member(const reader *in, const cJSON *value);

// It stands after the keys that it replaces.
static bool read_variant(const reader *in, const cJSON *value) {
    if (in->wanted != (strcmp(in->key, "release") == 0 ? VARIANT_RELEASE : VARIANT_CHECKOUT))
        return true;
    in->result->variant = in->wanted;
    if (cJSON_HasObjectItem(value, "adapter"))
        in->result->command = NULL;
    reader inner = *in;
    for (const cJSON *member = value->child; member; member = member->next) {
        inner.key = member->string;
        if (!read_member(&inner, member))
            return false;
    }
    return true;
}

static bool read_member(const reader *in, const cJSON *value) {
    manifest *result = in->result;
    const struct {
        const char *key;
        const char **string;
        char ***words;
        bool (*read)(const reader *in, const cJSON *value);
        bool is_for_built_in;
    } members[] = {
        {"name", .read = read_name},
        {"version", .string = &result->version},
        {"language", .string = &result->language},
        {"package", .string = &result->package},
        {"homepage", .string = &result->homepage},
        {"spec", .read = read_spec},
        {"unsupported", .read = read_features},
        {"features", .read = read_features},
        {"functions", .read = read_functions},
        {"waive", .read = read_waivers},
        {"programs", .words = &result->programs},
        {"probe", .read = read_probe},
        {"hint", .string = &result->hint},
        {"shared", .words = &result->shared},
        {"install", .read = read_steps},
        {"build", .read = read_steps},
        {"adapter", .read = read_command},
        {"exe", .read = read_command},
        {"release", .read = read_variant, .is_for_built_in = true},
        {"checkout", .read = read_variant, .is_for_built_in = true},
        {"holds", .string = &result->holds, .is_for_built_in = true},
        {"within", .words = &result->within, .is_for_built_in = true},
        {"sources", .words = &result->sources, .is_for_built_in = true},
    };
    for (size_t i = 0; i < sizeof members / sizeof *members; i++) {
        if (strcmp(members[i].key, in->key) != 0 ||
            (members[i].is_for_built_in && !in->is_built_in))
            continue;
        if (members[i].read)
            return members[i].read(in, value);
        return members[i].string ? read_string(in, value, members[i].string)
                                 : read_words(in, value, members[i].words);
    }
    // A misspelt "unsupported" would otherwise turn skipped cases into failures.
    return strcmp(in->key, "format") == 0 || strcmp(in->key, "$schema") == 0 ||
           input_fault(in->file, in->where, in->error, "a manifest has no key \"%s\"", in->key);
}

static bool read_manifest(reader *in, const cJSON *tree) {
    const char *start = in->file->text.bytes;
    const cJSON *format = cJSON_GetObjectItemCaseSensitive(tree, "format");
    if (cJSON_IsNumber(format) && format->valuedouble > MANIFEST_FORMAT)
        return input_fault(in->file, start, in->error,
                           "this manifest has format %g, which needs a newer jpcheck",
                           format->valuedouble);
    if (!cJSON_IsNumber(format) || format->valuedouble != MANIFEST_FORMAT)
        return input_fault(in->file, start, in->error,
                           "a manifest is an object with \"format\": %d", MANIFEST_FORMAT);

    // cJSON keeps no positions, so the text is walked in step with the tree.
    jp_json_walk walk = jp_json_walk_into(in->file->text);
    jp_text key;
    jp_text value;
    for (const cJSON *member = tree->child; member && jp_json_walk_next(&walk, &key, &value);
         member = member->next) {
        in->key = member->string;
        in->where = key.bytes;
        if (!read_member(in, member))
            return false;
    }
    if (!in->result->name)
        return input_fault(in->file, start, in->error, "\"name\" is missing");
    if (!in->result->command)
        return input_fault(in->file, start, in->error, "\"adapter\" or \"exe\" is missing");
    return true;
}

static bool parse(reader *in) {
    static char *no_words[] = {NULL};
    static char **no_steps[] = {NULL};
    *in->result = (manifest){
        .version = "",
        .language = "",
        .package = "",
        .homepage = "",
        .hint = "",
        .spec = "",
        .programs = no_words,
        .shared = no_words,
        .probe = no_words,
        .steps = no_steps,
        .build = no_steps,
        .source = "",
        .holds = "",
        .within = no_words,
        .sources = no_words,
    };
    cJSON *tree = input_parse_cjson(in->file, in->error);
    if (!tree)
        return false;
    bool is_read = read_manifest(in, tree);
    cJSON_Delete(tree);
    return is_read;
}

bool manifest_parse(const input *file, manifest *result, jp_buffer *error) {
    return parse(&(reader){.file = file, .result = result, .error = error});
}

bool manifest_parse_built_in(const input *file, manifest_variant variant, manifest *result,
                             jp_buffer *error) {
    return parse(&(reader){
        .file = file, .result = result, .error = error, .is_built_in = true, .wanted = variant});
}
