// Replaces one subexpression with something made from it, from elsewhere, or from nothing.
#include "engine/src/evaluation/evaluate.h"
#include "engine/src/syntax/printer.h"
#include "engine/src/values/json.h"
#include "fuzz/mutate/edits.h"

#define SIGHTING_STEPS 2000
#define MAX_CURRENT_BYTES 4096

// `#` is the old subexpression, and `~` a new one.
static const char *const surroundings[] = {
    "# ? ~ : ~",
    "~ ? # : ~",
    "~ ? ~ : #",
    "~ ? ~ : # ? ~ : ~",
    "~ ? ~ ? # : ~ : ~",
    "~ ? ~ : ~ | #",
    "# ? ~ : ~ | ~",
    "# | ~",
    "~ | #",
    "# || ~",
    "~ || #",
    "# && ~",
    "~ && #",
    "!#",
    "# == ~",
    "# != #",
    "# < ~",
    "~ >= #",
    "# + ~",
    "~ - #",
    "# * ~",
    "# / ~",
    "~ // #",
    "# % ~",
    "-#",
    "+#",
    "[#]",
    "[~, #]",
    "{a: #, b: ~}",
    "#[?~]",
    "~[?#]",
    "#[*]",
    "#.*",
    "#[]",
    "#[0]",
    "#[-1]",
    "#[1:]",
    "#[:-1]",
    "#[::-2]",
    "#.a",
    "#.[~]",
    "#[*].{a: ~}",
    "let $a = # in ~",
    "let $a = ~, $b = # in [$b, $a]",
    "let $a = ~ in #",
    "map(&#, ~)",
};

// What goes before and after the old subexpression, many times over.
static const char *const towers[][2] = {
    {"(", ")"},    {"[", "]"},  {"!", ""},      {"-", ""},    {"a?", ":b"},         {"a?b:", ""},
    {"", "|@"},    {"", ".a"},  {"", "[*]"},    {"", "[]"},   {"{a:", "}"},         {"[?", "]"},
    {"abs(", ")"}, {"", "||a"}, {"", "|[@,@]"}, {"", "|[@]"}, {"let $a=@ in ", ""},
};

typedef struct {
    fuzz_generator *generator;
    const jp_node *root;
    const jp_node *donor; // the other input, or NULL
    const jp_node *old;
    jp_value current; // what `old` is evaluated on
} editor;

static jp_node *parse(fuzz_generator *generator, jp_text text) {
    jp_program program;
    jmespath_error error;
    bool parsed = jp_compile(generator->arena, text, JP_COMMUNITY | JP_LEGACY_LITERALS, NULL,
                             &program, &error);
    return parsed ? program.root : NULL;
}

static bool takes_any_expression(const jp_node *parent, uint32_t place) {
    const jp_node *child = parent->children[place];
    if (parent->kind == JP_NODE_PATH)
        return place == 0 && !jp_node_is_projection(child);
    return child->kind != JP_NODE_ENTRY && child->kind != JP_NODE_REFERENCE;
}

typedef struct {
    fuzz_random *random;
    jp_node **chosen;
    size_t seen;
} lottery;

static void enter_children(lottery *draw, const jp_node *node) {
    for (uint32_t i = 0; i < node->count; i++) {
        if (takes_any_expression(node, i) && fuzz_below(draw->random, ++draw->seen) == 0)
            draw->chosen = &node->children[i];
        enter_children(draw, node->children[i]);
    }
}

// Each place below `node` where any expression may stand is as likely as NULL, for `node` itself.
static jp_node **any_place(fuzz_random *random, const jp_node *node) {
    lottery draw = {random, NULL, 1};
    enter_children(&draw, node);
    return draw.chosen;
}

static const jp_node *any_part(fuzz_random *random, const jp_node *node) {
    jp_node **place = any_place(random, node);
    return place ? *place : node;
}

typedef struct {
    const jp_node *node;
    bool is_seen;
    jp_buffer json;
} sighting;

// The value is kept as text with a limit: it may not outlast this call, and shared parts can make
// it too vast for the generator to write as a literal.
static void note_current(void *context, const jp_node *node, jp_value current, jp_value result) {
    (void)result;
    sighting *wanted = context;
    if (node == wanted->node && !wanted->is_seen) {
        wanted->is_seen = true;
        jp_json_write(&wanted->json, current);
    }
}

static void find_current(editor *edit, jp_node *root, jp_text text, jp_value document) {
    jp_arena *arena = edit->generator->arena;
    jp_program program = {root, text, JP_COMMUNITY | JP_LEGACY_LITERALS};
    sighting wanted = {.node = edit->old, .json = {.limit = MAX_CURRENT_BYTES}};
    jp_trace trace = {.on_step = note_current, .context = &wanted};
    jp_value result;
    jmespath_error error;
    (void)jp_evaluate(&program, document, arena, SIGHTING_STEPS, &trace, &result, &error);
    jp_text json = jp_arena_copy(arena, jp_buffer_text(&wanted.json));
    if (wanted.json.failed || !json.bytes ||
        !jp_json_read(arena, json, NULL, &edit->current, &error))
        edit->current = document;
    jp_buffer_free(&wanted.json);
}

// Without its parentheses a part may group anew with its surroundings, which is an edit too.
static void add_part(jp_buffer *out, const editor *edit, const jp_node *part) {
    bool enclosed = fuzz_chance(edit->generator->random, 70);
    jp_buffer_add_string(out, enclosed ? "(" : "");
    if (part)
        jp_print(out, part, JMESPATH_FEWEST_PARENTHESES);
    jp_buffer_add_string(out, enclosed ? ")" : "");
}

static const jp_node *new_part(const editor *edit, unsigned depths) {
    fuzz_random *random = edit->generator->random;
    if (fuzz_chance(random, edit->donor ? 50 : 15))
        return any_part(random, edit->donor ? edit->donor : edit->root);
    return fuzz_tree(edit->generator, edit->current, fuzz_below(random, depths));
}

static void add_surrounded(jp_buffer *out, const editor *edit) {
    for (const char *next = FUZZ_PICK(edit->generator->random, surroundings); *next; next++) {
        if (*next == '#' || *next == '~')
            add_part(out, edit, *next == '#' ? edit->old : new_part(edit, 2));
        else
            jp_buffer_add_byte(out, *next);
    }
}

static void add_as_argument(jp_buffer *out, const editor *edit) {
    fuzz_random *random = edit->generator->random;
    const jp_function *function = &FUZZ_PICK(random, jp_functions);
    uint32_t count = function->fewest_arguments + fuzz_below(random, 3);
    count = count < function->most_arguments ? count : function->most_arguments;
    uint32_t place = fuzz_below(random, count);
    jp_buffer_format(out, "%s(", function->name);
    for (uint32_t i = 0; i < count; i++) {
        unsigned types = jp_function_parameter(function, i)->types;
        bool is_reference = types == JP_TYPE_BIT(JP_REFERENCE);
        jp_buffer_add_string(out, i > 0 ? ", " : "");
        jp_buffer_add_string(out, is_reference ? "&" : "");
        if (i == place || is_reference) {
            add_part(out, edit, i == place ? edit->old : new_part(edit, 2));
            continue;
        }
        jp_node literal = {.kind = JP_NODE_LITERAL};
        literal.as.literal = fuzz_value(edit->generator, types, 2);
        add_part(out, edit, literal.as.literal.type == JP_FAILED ? NULL : &literal);
    }
    jp_buffer_add_byte(out, ')');
}

static void add_tower(jp_buffer *out, fuzz_random *random, const jp_node *core) {
    const char *const *sides = FUZZ_PICK(random, towers);
    size_t limit = fuzz_chance(random, 75) ? JP_MAX_EXPRESSION_DEPTH : JP_MAX_VALUE_DEPTH;
    size_t repeats = edit_repeats(random, limit);
    for (size_t i = 0; i < repeats; i++)
        jp_buffer_add_string(out, sides[0]);
    jp_print(out, core, JMESPATH_FEWEST_PARENTHESES);
    for (size_t i = 0; i < repeats; i++)
        jp_buffer_add_string(out, sides[1]);
}

static jp_node *replacement(const editor *edit) {
    fuzz_random *random = edit->generator->random;
    jp_buffer text = {0};
    uint32_t choice = fuzz_below(random, 10);
    if (choice < 4)
        add_part(&text, edit, new_part(edit, 4));
    else if (choice < 7)
        add_surrounded(&text, edit);
    else if (choice < 8)
        add_as_argument(&text, edit);
    else
        add_part(&text, edit, any_part(random, edit->old));
    jp_text kept = jp_arena_copy(edit->generator->arena, jp_buffer_text(&text));
    jp_buffer_free(&text);
    return kept.bytes ? parse(edit->generator, kept) : NULL;
}

bool edit_expression(jp_buffer *out, fuzz_generator *generator, jp_text expression, jp_text other,
                     jp_value document) {
    fuzz_random *random = generator->random;
    jp_node *root = parse(generator, expression);
    if (!root) {
        root = fuzz_tree(generator, document, 1 + fuzz_below(random, 3));
    } else if (fuzz_chance(random, 2)) {
        add_tower(out, random, any_part(random, root));
        return true;
    } else if (fuzz_chance(random, 8)) {
        jp_text damaged = fuzz_near_miss(generator, expression);
        if (damaged.bytes)
            jp_buffer_add(out, damaged);
        return damaged.bytes != NULL;
    } else {
        jp_node **place = any_place(random, root);
        place = place ? place : &root;
        editor edit = {generator, root, parse(generator, other), *place, document};
        find_current(&edit, root, expression, document);
        *place = replacement(&edit);
        if (!*place)
            return false;
    }
    if (root)
        jp_print(out, root, JMESPATH_FEWEST_PARENTHESES);
    return root != NULL;
}
