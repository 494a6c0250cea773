#include "fuzz/laws/operands.h"

#include "engine/src/syntax/lexer.h"
#include "engine/src/syntax/printer.h"
#include "engine/src/values/json.h"
#include "fuzz/laws/relations.h"

#include <inttypes.h>

#define GUESS_STEPS 2000
#define GUESS_MEMORY ((size_t)1 << 20)
// Values are looked for, copied and altered only this far into the document.
#define MAX_SEARCH_DEPTH 4
#define MAX_SEARCHED_MEMBERS 16
#define MAX_LITERAL_BYTES 400

static const jp_node *operand(law_operands *operands, char letter);

// What the reference makes of a tree on `current`, or null where it fails.
static jp_value guess(law_operands *operands, const jp_node *tree, jp_value current) {
    if (!tree)
        return jp_null();
    jp_arena *arena = operands->generator->arena;
    jp_buffer printed = {0};
    jp_print(&printed, tree, JMESPATH_FEWEST_PARENTHESES);
    jp_text text = jp_arena_copy(arena, jp_buffer_text(&printed));
    jp_buffer_free(&printed);

    // A guess that explodes is tried in an arena of its own, so that it does not exhaust this one.
    jp_arena scratch = {.limit = GUESS_MEMORY};
    jp_program program;
    jp_value value;
    jmespath_error error;
    bool found = text.bytes &&
                 jp_compile(arena, text, operands->generator->edition, NULL, &program, &error) &&
                 jp_evaluate(&program, current, &scratch, GUESS_STEPS, NULL, &value, &error) &&
                 jp_evaluate(&program, current, arena, GUESS_STEPS, NULL, &value, &error);
    jp_arena_free(&scratch);
    return found ? value : jp_null();
}

static jp_value value_of(law_operands *operands, char letter) {
    return guess(operands, operand(operands, letter), operands->document);
}

static bool stands_alone(const jp_node *node) {
    return !jp_node_is_projection(node) && node->kind != JP_NODE_ENTRY &&
           node->kind != JP_NODE_REFERENCE;
}

static const jp_node *any_part(fuzz_random *random, const jp_node *node) {
    const jp_node *part = node;
    while (node->count > 0 && fuzz_chance(random, 70)) {
        node = node->children[fuzz_below(random, node->count)];
        part = stands_alone(node) ? node : part;
    }
    return part;
}

static const jp_node *any_expression(law_operands *operands, jp_value current) {
    fuzz_generator *generator = operands->generator;
    if (operands->whole.root)
        return any_part(generator->random, operands->whole.root);
    return fuzz_tree(generator, current, fuzz_below(generator->random, 3));
}

// Shared parts can make a value vast as text, so one that is long gives way to null.
static const jp_node *literal(law_operands *operands, jp_value value) {
    jp_node *node = jp_node_new(operands->generator->arena, JP_NODE_LITERAL);
    if (!node || value.type == JP_FAILED)
        return NULL;
    jp_buffer written = {.limit = MAX_LITERAL_BYTES};
    jmespath_error error;
    node->as.literal = jp_write_result(&written, value, false, &error) ? value : jp_null();
    jp_buffer_free(&written);
    return node;
}

// A path from the document down to some value of a type.
typedef struct {
    uint32_t places[MAX_SEARCH_DEPTH];
    size_t length;
} route;

typedef struct {
    fuzz_random *random;
    jp_type type;
    route here, chosen;
    size_t seen;
} search;

static jp_value inside(jp_value container, uint32_t place) {
    return container.type == JP_ARRAY ? container.as.items[place]
                                      : container.as.object->values[place];
}

static void look_for(search *wanted, jp_value value) {
    if (value.type == wanted->type && fuzz_below(wanted->random, ++wanted->seen) == 0)
        wanted->chosen = wanted->here;
    if ((value.type != JP_ARRAY && value.type != JP_OBJECT) ||
        wanted->here.length == MAX_SEARCH_DEPTH)
        return;
    for (uint32_t i = 0; i < value.length && i < MAX_SEARCHED_MEMBERS; i++) {
        // Classic has no way to name the empty key.
        if (value.type == JP_OBJECT && jp_object_key(value, i).length == 0)
            continue;
        wanted->here.places[wanted->here.length++] = i;
        look_for(wanted, inside(value, i));
        wanted->here.length--;
    }
}

static const jp_node *path_along(jp_arena *arena, jp_value value, const route *way) {
    jp_node *path = way->length == 0 ? jp_node_new(arena, JP_NODE_CURRENT) : NULL;
    for (size_t i = 0; i < way->length; i++) {
        jp_node *step = jp_node_new(arena, value.type == JP_ARRAY ? JP_NODE_INDEX : JP_NODE_FIELD);
        if (!step)
            return NULL;
        if (value.type == JP_ARRAY)
            step->as.index = way->places[i];
        else
            step->name = jp_key_of(jp_object_key(value, way->places[i]));
        path = i == 0 ? step : jp_node_step(arena, path, step);
        value = inside(value, way->places[i]);
    }
    return path;
}

static const jp_node *of_type(law_operands *operands, jp_type type) {
    fuzz_generator *generator = operands->generator;
    const jp_node *tree = any_expression(operands, operands->document);
    if (!tree || guess(operands, tree, operands->document).type == type)
        return tree;
    search wanted = {.random = generator->random, .type = type};
    look_for(&wanted, operands->document);
    if (wanted.seen > 0 && fuzz_chance(generator->random, 70))
        return path_along(generator->arena, operands->document, &wanted.chosen);
    return literal(operands, fuzz_value(generator, JP_TYPE_BIT(type), 2));
}

static const jp_node *sortable(law_operands *operands) {
    fuzz_generator *generator = operands->generator;
    jp_value list = value_of(operands, 'L');
    if (law_is_sortable(list) && list.length > 1)
        return operand(operands, 'L');
    unsigned type = JP_TYPE_BIT(fuzz_chance(generator->random, 50) ? JP_NUMBER : JP_STRING);
    // Now and then long enough to get past the insertion sort that most sorts start with.
    size_t count = fuzz_below(generator->random, fuzz_chance(generator->random, 10) ? 40 : 7);
    jp_value *items = jp_arena_array(generator->arena, count + 1, sizeof *items);
    for (size_t i = 0; items && i < count; i++)
        if ((items[i] = fuzz_value(generator, type, 0)).type == JP_FAILED)
            return NULL;
    return items ? literal(operands, jp_array(items, count)) : NULL;
}

static jp_value an_element(law_operands *operands) {
    jp_value list = value_of(operands, 'L');
    if (list.type != JP_ARRAY || list.length == 0)
        return jp_null();
    return list.as.items[fuzz_below(operands->generator->random, list.length)];
}

// What a careless comparison takes for the value: false for 0, a prefix, other members.
static jp_value lookalike(fuzz_generator *generator, jp_value value, size_t depth) {
    if (value.type == JP_BOOLEAN)
        return jp_integer(value.length);
    if (value.type == JP_NUMBER && fuzz_chance(generator->random, 50))
        return jp_boolean(jp_number_real(value) != 0);
    if ((value.type != JP_ARRAY && value.type != JP_OBJECT) || value.length == 0 ||
        value.length > MAX_SEARCHED_MEMBERS || depth == MAX_SEARCH_DEPTH)
        return fuzz_value(generator, JP_TYPE_BIT(value.type), 1);

    jp_text keys[MAX_SEARCHED_MEMBERS];
    jp_value *items = jp_arena_array(generator->arena, value.length, sizeof *items);
    if (!items)
        return jp_failed();
    for (uint32_t i = 0; i < value.length; i++) {
        uint32_t place = value.type == JP_OBJECT ? value.length - 1 - i : i;
        items[i] = inside(value, place);
        keys[i] = value.type == JP_OBJECT ? jp_object_key(value, place) : JP_TEXT("");
    }
    uint32_t changed = fuzz_below(generator->random, value.length + 1);
    if (changed < value.length &&
        (items[changed] = lookalike(generator, items[changed], depth + 1)).type == JP_FAILED)
        return jp_failed();
    size_t count = value.length - fuzz_chance(generator->random, 20);
    return value.type == JP_ARRAY ? jp_array(items, count)
                                  : jp_object_make(generator->arena, keys, items, count);
}

static const jp_node *like(law_operands *operands, jp_value value) {
    bool same = fuzz_chance(operands->generator->random, 40);
    return literal(operands, same ? value : lookalike(operands->generator, value, 0));
}

static const jp_node *part_of_string(law_operands *operands) {
    fuzz_random *random = operands->generator->random;
    jp_value string = value_of(operands, 'S');
    if (string.type != JP_STRING || fuzz_chance(random, 30))
        return of_type(operands, JP_STRING);
    jp_text text = jp_string_text(string);
    int64_t start = fuzz_below(random, jp_utf8_count(text));
    int64_t end = start + 1 + fuzz_below(random, 2);
    jp_text part = jp_text_part(text, jp_utf8_offset(text, start), jp_utf8_offset(text, end));
    return literal(operands, jp_string(part));
}

// Expressions that fit a document are mostly truthy, and truth is decided at the empty values.
static const jp_node *condition(law_operands *operands) {
    static const char *const edges[] = {"false", "null", "\"\"", "[]", "{}", "0", "[false]"};
    fuzz_generator *generator = operands->generator;
    if (fuzz_chance(generator->random, 60))
        return any_expression(operands, operands->document);
    jp_text json = jp_text_of(FUZZ_PICK(generator->random, edges));
    jp_value value;
    jmespath_error error;
    return jp_json_read(generator->arena, json, NULL, &value, &error) ? literal(operands, value)
                                                                      : NULL;
}

static const jp_node *choose(law_operands *operands, char letter) {
    switch (letter) {
    case 'A':
        if (operands->whole.root)
            return operands->whole.root;
        return fuzz_tree(operands->generator, operands->document,
                         fuzz_below(operands->generator->random, 5));
    case 'C':
    case 'D':
        return condition(operands);
    case 'F':
        return any_expression(operands, value_of(operands, 'A'));
    case 'G':
        return any_expression(operands,
                              guess(operands, operand(operands, 'F'), value_of(operands, 'A')));
    case 'H':
        return sortable(operands);
    case 'L':
        return of_type(operands, JP_ARRAY);
    case 'M':
    case 'N':
        return of_type(operands, JP_NUMBER);
    case 'O':
        return of_type(operands, JP_OBJECT);
    case 'P':
    case 'Q':
        return any_expression(operands, an_element(operands));
    case 'S':
    case 'U':
        return of_type(operands, JP_STRING);
    case 'T':
        return part_of_string(operands);
    case 'Y':
        return like(operands, an_element(operands));
    case 'Z':
        return like(operands, value_of(operands, 'A'));
    default:
        return any_expression(operands, operands->document);
    }
}

static const jp_node *operand(law_operands *operands, char letter) {
    const jp_node **tree = &operands->trees[letter - 'A'];
    if (!*tree)
        *tree = choose(operands, letter);
    return *tree;
}

static void add_enclosed(jp_buffer *out, const jp_node *tree) {
    bool is_closed = tree->kind <= JP_NODE_CALL;
    jp_buffer_add_string(out, is_closed ? "" : "(");
    jp_print(out, tree, JMESPATH_FEWEST_PARENTHESES);
    jp_buffer_add_string(out, is_closed ? "" : ")");
}

static void add_spaced(jp_buffer *out, fuzz_generator *generator, jp_text text) {
    static const char *const spaces[] = {" ", "  ", "\t", "\n", "\r\n"};
    jmespath_error error;
    jp_lexer lexer = {
        .text = text, .edition = generator->edition, .arena = generator->arena, .error = &error};
    jp_token token;
    for (;;) {
        jp_buffer_add_string(out, FUZZ_PICK(generator->random, spaces));
        jp_lexer_next(&lexer, &token);
        if (token.kind == JP_TOKEN_END || token.kind == JP_TOKEN_ERROR)
            break;
        jp_buffer_add(out, jp_text_part(text, token.start, token.end));
    }
    out->failed |= token.kind == JP_TOKEN_ERROR;
}

static void add_respelled(jp_buffer *out, law_operands *operands, const jp_node *tree, char way) {
    if (way == 'w' && operands->whole.root) {
        jp_buffer_add(out, operands->whole.text);
    } else if (way == 's') {
        jp_buffer printed = {0};
        jp_print(&printed, tree, JMESPATH_FEWEST_PARENTHESES);
        add_spaced(out, operands->generator, jp_buffer_text(&printed));
        out->failed |= printed.failed;
        jp_buffer_free(&printed);
    } else {
        jp_print(out, tree, way == 'p' ? JMESPATH_ALL_PARENTHESES : JMESPATH_FEWEST_PARENTHESES);
    }
}

static void add_number(jp_buffer *out, bool present, int64_t number) {
    if (present)
        jp_buffer_format(out, "%" PRId64, number);
}

static void add_slice(jp_buffer *out, const jp_slice *slice) {
    add_number(out, slice->has_start, slice->start);
    jp_buffer_add_byte(out, ':');
    add_number(out, slice->has_stop, slice->stop);
    jp_buffer_add_string(out, slice->has_step ? ":" : "");
    add_number(out, slice->has_step, slice->step);
}

bool law_add_operand(jp_buffer *out, law_operands *operands, char letter) {
    if (letter == 'I') {
        add_slice(out, &operands->instance->slice);
    } else if (letter == 'J') {
        add_number(out, true, operands->instance->index);
    } else if (letter >= 'a') {
        const jp_node *tree = operand(operands, 'A');
        if (!tree)
            return false;
        add_respelled(out, operands, tree, letter);
    } else {
        const jp_node *tree = operand(operands, letter);
        if (!tree)
            return false;
        add_enclosed(out, tree);
    }
    return !out->failed;
}
