#include "engine/src/functions/functions.h"
#include "engine/src/syntax/printer.h"
#include "engine/support/safe_text.h"
#include "harness/advice/adviser.h"

#include <stdio.h>

#define MESSAGE_SIZE 1024

const char *advice_level_name(advice_level level) {
    static const char *const names[ADVICE_LEVELS] = {"error", "warning", "note"};
    return names[level];
}

advice *advice_add(advice_list *list, jp_arena *arena, advice_level level, size_t position,
                   const char *format, ...) {
    size_t errors = list->counts[ADVICE_ERROR];
    if (errors + list->counts[ADVICE_WARNING] >= ADVICE_MOST &&
        (level == ADVICE_WARNING || (level == ADVICE_ERROR && errors > 0)))
        return NULL;
    advice **place = &list->first;
    for (; *place && (*place)->position <= position; place = &(*place)->next)
        if (level == ADVICE_WARNING && (*place)->level == level && (*place)->position == position)
            return NULL;
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    advice *item = needed(jp_arena_allocate(arena, sizeof *item));
    *item = (advice){level, .position = position, .next = *place,
                     .message = needed((void *)jp_arena_copy(arena, jp_text_of(message)).bytes)};
    list->counts[level]++;
    return *place = item;
}

// So that it can be pasted.
static void add_on_one_line(jp_buffer *out, jp_text query) {
    jp_arena arena = {0};
    jp_buffer line = {0};
    jp_program program;
    if (memchr(query.bytes, '\n', query.length) &&
        jp_compile(&arena, query, JP_COMMUNITY | JP_LEGACY_LITERALS, NULL, &program, NULL))
        jp_print(&line, program.root, JMESPATH_FEWEST_PARENTHESES);
    safe_line(out, line.length > 0 ? jp_buffer_text(&line) : query);
    jp_buffer_free(&line);
    jp_arena_free(&arena);
}

void advice_add_remedy(jp_buffer *out, const advice *item) {
    if (item->hint)
        jp_buffer_format(out, "  hint: %s\n", item->hint);
    if (item->mended.length > 0) {
        jp_buffer_add_string(out, "  write: ");
        add_on_one_line(out, item->mended);
        jp_buffer_add_byte(out, '\n');
    }
}

typedef struct {
    jp_buffer words;
    size_t position;
    uint32_t features;
    bool functions[JP_FUNCTION_COUNT];
} needs;

static void gather_needs(const jp_node *node, needs *found) {
    static const struct {
        jp_feature feature;
        const char *words;
    } forms[JP_NODE_REFERENCE + 1] = {
        [JP_NODE_ROOT] = {JP_FEATURE_ROOT, "$"},
        [JP_NODE_LET] = {JP_FEATURE_LET, "let"},
        [JP_NODE_TERNARY] = {JP_FEATURE_TERNARY, "the ternary"},
        [JP_NODE_NEGATE] = {JP_FEATURE_ARITHMETIC, "arithmetic"},
        [JP_NODE_PLUS] = {JP_FEATURE_ARITHMETIC, "arithmetic"},
        [JP_NODE_SUM] = {JP_FEATURE_ARITHMETIC, "arithmetic"},
        [JP_NODE_PRODUCT] = {JP_FEATURE_ARITHMETIC, "arithmetic"},
    };
    const jp_function *called = node->kind == JP_NODE_CALL ? node->as.function : NULL;
    jp_feature feature = called ? jp_rules[called->rule].feature : forms[node->kind].feature;
    if (!jp_edition_has(JP_CLASSIC, feature) &&
        !(called ? found->functions[called - jp_functions]
                 : jp_edition_has(found->features, feature))) {
        found->position = found->features ? found->position : node->position;
        jp_buffer_format(&found->words, "%s%s%s", found->features ? ", " : "",
                         called ? called->name : forms[node->kind].words, called ? "()" : "");
        found->features |= JP_FEATURE_BIT(feature);
        if (called)
            found->functions[called - jp_functions] = true;
    }
    for (uint32_t i = 0; i < node->count; i++)
        gather_needs(node->children[i], found);
}

static void note_needs(adviser *self) {
    needs found = {0};
    gather_needs(self->root, &found);
    self->list.features = found.features;
    if (found.features)
        ADVISE(self, ADVICE_NOTE, found.position, "needs the Community edition, for %s",
               keep_text(self, &found.words).bytes);
}

// The classic edition lets a library read such a literal as a string, and many do.
static bool takes_legacy_literals(adviser *self, const jmespath_error *error, jp_program *program) {
    jp_text mended = advice_without_legacy_literals(self->query, self->arena);
    if (jp_text_equal(mended, self->query) || jp_edition_base(self->edition) != JP_IN_CLASSIC ||
        !jp_compile(self->arena, mended, self->edition, NULL, program, NULL) ||
        !jp_compile(self->arena, self->query, self->edition | JP_LEGACY_LITERALS, NULL, program,
                    NULL))
        return false;
    size_t position = error->position;
    while (position > 0 && self->query.bytes[position] != '`')
        position--;
    ADVISE(
        self, ADVICE_WARNING, position,
        "a string in backticks without JSON's quotes is deprecated, and some libraries refuse it")
        ->mended = mended;
    return true;
}

advice_list advise(jp_text query, advice_setting setting, jp_arena *arena) {
    adviser self = {query, setting.edition, arena, setting.sample, .functions = setting.functions};
    jp_program program;
    jmespath_error error;
    if (!jp_compile(arena, query, self.edition, NULL, &program, &error) &&
        !takes_legacy_literals(&self, &error, &program)) {
        advice *item = ADVISE(&self, ADVICE_ERROR, error.position, "%s", error.message);
        item->kind = error.kind;
        if (error.kind == JMESPATH_ERROR_SYNTAX)
            hint_at_syntax(&self, &error, item);
        return self.list;
    }
    self.root = program.root;
    check_whole_query(&self);
    check_tree(&self);
    note_needs(&self);
    if (self.sample && !self.list.calls_added_function && self.list.counts[ADVICE_ERROR] == 0)
        check_on_sample(&self, &program);
    return self.list;
}
