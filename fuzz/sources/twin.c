#include "fuzz/sources/twin.h"

// From the loosest to the tightest.
typedef enum {
    LEVEL_PIPE,
    LEVEL_TERNARY,
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_COMPARISON,
    LEVEL_NOT,
    LEVEL_PATH,
    LEVEL_ATOM
} level;

// In a pattern, %0 to %2 stand for the children and %t for the text.
static const struct {
    const char *name;
    size_t child_count;
    level level;
    level least_bare[3]; // a looser child needs parentheses in JMESPath
    const char *jmespath;
    const char *jq;
} forms[TWIN_KIND_COUNT] = {
    [TWIN_LITERAL] = {"literal", 0, LEVEL_ATOM, {0}, "`%t`", "%t"},
    [TWIN_CURRENT] = {"current", 0, LEVEL_ATOM, {0}, "@", "."},
    [TWIN_FIELD] = {"field", 1, LEVEL_PATH, {LEVEL_PATH}, "%0.%t", "(%0 | %t)"},
    [TWIN_INDEX] = {"index", 1, LEVEL_PATH, {LEVEL_PATH}, "%0[%t]", "(%0 | at(%t))"},
    [TWIN_NOT] = {"not", 1, LEVEL_NOT, {LEVEL_ATOM}, "!%0", "(%0 | truthy | not)"},
    // `!a == b` and `a == b == c` are open points, while `a == !b` can be read in one way only.
    [TWIN_EQUAL] =
        {"equal", 2, LEVEL_COMPARISON, {LEVEL_PATH, LEVEL_NOT}, "%0 == %1", "(%0 == %1)"},
    [TWIN_UNEQUAL] =
        {"unequal", 2, LEVEL_COMPARISON, {LEVEL_PATH, LEVEL_NOT}, "%0 != %1", "(%0 != %1)"},
    [TWIN_AND] = {"and", 2, LEVEL_AND, {LEVEL_AND, LEVEL_COMPARISON}, "%0 && %1", "both(%0; %1)"},
    [TWIN_OR] = {"or", 2, LEVEL_OR, {LEVEL_OR, LEVEL_AND}, "%0 || %1", "either(%0; %1)"},
    [TWIN_PIPE] = {"pipe", 2, LEVEL_PIPE, {LEVEL_PIPE, LEVEL_TERNARY}, "%0 | %1", "(%0 | %1)"},
    [TWIN_TERNARY] =
        {"ternary", 3, LEVEL_TERNARY, {LEVEL_OR, LEVEL_PIPE, LEVEL_TERNARY}, "%0 ? %1 : %2", NULL},
};

#define KIND(name) (1U << TWIN_##name)

static const struct {
    unsigned needed_by;
    const char *text;
} definitions[] = {
    {KIND(NOT) | KIND(AND) | KIND(OR) | KIND(TERNARY),
     "def truthy: . != false and . != null and . != \"\" and . != [] and . != {}; "},
    {KIND(AND), "def both(x; y): x as $x | if $x | truthy then y else $x end; "},
    {KIND(OR), "def either(x; y): x as $x | if $x | truthy then $x else y end; "},
    {KIND(INDEX), "def at($i): if type == \"array\" then .[$i] else null end; "},
    {KIND(FIELD), "def field($k): if type == \"object\" then .[$k] else null end; "
                  "def a: field(\"a\"); def b: field(\"b\"); def c: field(\"c\"); "},
};

size_t twin_child_count(twin_kind kind) {
    return forms[kind].child_count;
}

const char *twin_kind_name(twin_kind kind) {
    return forms[kind].name;
}

unsigned twin_kinds_in(const twin_tree *tree) {
    unsigned kinds = 1U << tree->kind;
    for (size_t i = 0; i < forms[tree->kind].child_count; i++)
        kinds |= twin_kinds_in(tree->children[i]);
    return kinds;
}

// Whether it is a step that starts a path, as `a` is for `@.a`.
static bool is_first_step(const twin_tree *tree) {
    return (tree->kind == TWIN_FIELD || tree->kind == TWIN_INDEX) &&
           tree->children[0]->kind == TWIN_CURRENT;
}

static void fill_in(jp_buffer *out, const char *pattern, const twin_tree *tree,
                    void (*write_child)(jp_buffer *, const twin_tree *, size_t)) {
    for (; *pattern; pattern++) {
        if (*pattern != '%')
            jp_buffer_add_byte(out, *pattern);
        else if (*++pattern == 't')
            jp_buffer_add(out, tree->text);
        else
            write_child(out, tree, (size_t)(*pattern - '0'));
    }
}

static bool needs_parentheses(const twin_tree *parent, size_t place) {
    const twin_tree *child = parent->children[place];
    if (is_first_step(child))
        return false;
    // The precedence list settles `!!a` and `!a[0]`, but not `!a.b`.
    if (parent->kind == TWIN_NOT && child->kind == TWIN_NOT)
        return false;
    if (parent->kind == TWIN_NOT && child->kind == TWIN_INDEX && is_first_step(child->children[0]))
        return false;
    return forms[child->kind].level < forms[parent->kind].least_bare[place];
}

static void write_jmespath_child(jp_buffer *out, const twin_tree *parent, size_t place) {
    bool is_enclosed = needs_parentheses(parent, place);
    jp_buffer_add_string(out, is_enclosed ? "(" : "");
    twin_write_jmespath(out, parent->children[place]);
    jp_buffer_add_string(out, is_enclosed ? ")" : "");
}

void twin_write_jmespath(jp_buffer *out, const twin_tree *tree) {
    const char *pattern = forms[tree->kind].jmespath;
    if (is_first_step(tree))
        pattern = tree->kind == TWIN_FIELD ? "%t" : "[%t]";
    fill_in(out, pattern, tree, write_jmespath_child);
}

static void write_jq_child(jp_buffer *out, const twin_tree *parent, size_t place) {
    twin_write_jq(out, parent->children[place]);
}

static void write_jq_conditional(jp_buffer *out, const twin_tree *tree) {
    for (const char *keyword = "(if "; tree->kind == TWIN_TERNARY; keyword = " elif ") {
        jp_buffer_add_string(out, keyword);
        fill_in(out, "%0 | truthy then %1", tree, write_jq_child);
        tree = tree->children[2];
    }
    jp_buffer_add_string(out, " else ");
    twin_write_jq(out, tree);
    jp_buffer_add_string(out, " end)");
}

void twin_write_jq(jp_buffer *out, const twin_tree *tree) {
    if (tree->kind == TWIN_TERNARY)
        write_jq_conditional(out, tree);
    else if (is_first_step(tree))
        fill_in(out, tree->kind == TWIN_FIELD ? "%t" : "at(%t)", tree, write_jq_child);
    else
        fill_in(out, forms[tree->kind].jq, tree, write_jq_child);
}

void twin_write_jq_definitions(jp_buffer *out, const twin_tree *tree) {
    unsigned kinds = tree ? twin_kinds_in(tree) : ~0U;
    for (size_t i = 0; i < sizeof definitions / sizeof definitions[0]; i++)
        if (kinds & definitions[i].needed_by)
            jp_buffer_add_string(out, definitions[i].text);
}
