// What a term means: the specification's words, in the plainest code.
#include "fuzz/targets/target.h"
#include "fuzz/targets/ternary/term.h"

// Past these the model gives up, well before the engine would.
#define MAX_STEPS 20000
#define MAX_WEIGHT 5000
#define MAX_VALUE_DEPTH 600

typedef struct value {
    jp_type type;
    int number;       // 0 or 1 for a boolean
    const char *text; // ASCII that needs no escape
    size_t count;     // characters, elements or members
    const struct value *const *items;
    const char *const *keys;
    size_t weight, depth; // values inside it, and their levels; 0 will do for a small one
} value;

static const value null = {.type = JP_NULL};
static const value yes = {.type = JP_BOOLEAN, .number = 1};
static const value no = {.type = JP_BOOLEAN};
static const value zero = {.type = JP_NUMBER};
static const value minus_two = {.type = JP_NUMBER, .number = -2};
static const value empty_string = {.type = JP_STRING, .text = ""};
static const value empty_list = {.type = JP_ARRAY};
static const value empty_object = {.type = JP_OBJECT};
static const value word = {.type = JP_STRING, .text = "abcde", .count = 5};

// The document has "t" and "f", and so has a hash; inside it they mean the opposite.
static const char *const keys[] = {"t", "f", "n", "z", "e", "l", "o", "s", "a", "h"};
static const value *const inner_members[] = {&no, &yes, &minus_two};
static const value inner = {.type = JP_OBJECT, .count = 3, .items = inner_members, .keys = keys};
static const value *const elements[] = {&zero, &no, &inner, &null, &word, &empty_list, &minus_two};
static const value list = {.type = JP_ARRAY, .count = FUZZ_COUNT(elements), .items = elements};
static const value *const members[] = {&yes,        &no,           &null, &zero, &empty_string,
                                       &empty_list, &empty_object, &word, &list, &inner};
static const value document = {
    .type = JP_OBJECT, .count = FUZZ_COUNT(members), .items = members, .keys = keys};

typedef struct binding {
    const char *name;
    const value *bound;
    const struct binding *outer;
} binding;

// A function that gives NULL has set `error`.
typedef struct {
    jp_arena *arena;
    size_t steps;
    jmespath_error_kind error;
} model;

static const value *fail(model *state, jmespath_error_kind error) {
    state->error = error;
    return NULL;
}

static const value *make(model *state, value draft) {
    for (size_t i = 0; draft.items && i < draft.count; i++) {
        draft.weight += draft.items[i]->weight + 1;
        if (draft.items[i]->depth >= draft.depth)
            draft.depth = draft.items[i]->depth + 1;
    }
    if (draft.weight > MAX_WEIGHT || draft.depth > MAX_VALUE_DEPTH)
        return fail(state, JMESPATH_ERROR_LIMIT);
    value *made = target_allocate(state->arena, 1, sizeof *made);
    *made = draft;
    return made;
}

static const value **make_items(model *state, size_t count) {
    return target_allocate(state->arena, count + 1, sizeof(void *));
}

static bool is_truthy(const value *subject) {
    if (subject->type == JP_BOOLEAN)
        return subject->number;
    return subject->type == JP_NUMBER || subject->count > 0;
}

static const value *member(const value *subject, const char *key) {
    for (size_t i = 0; subject->type == JP_OBJECT && i < subject->count; i++)
        if (strcmp(subject->keys[i], key) == 0)
            return subject->items[i];
    return &null;
}

// Every object here has its keys in one order.
static bool are_equal(const value *a, const value *b) {
    if (a->type != b->type || a->number != b->number || a->count != b->count)
        return false;
    if (a->type == JP_STRING)
        return memcmp(a->text, b->text, a->count) == 0;
    for (size_t i = 0; i < a->count; i++)
        if (!are_equal(a->items[i], b->items[i]))
            return false;
    return true;
}

static const value *compare(const value *a, const char *symbol, const value *b) {
    if (symbol[0] == '=' || symbol[0] == '!')
        return are_equal(a, b) == (symbol[0] == '=') ? &yes : &no;
    if (a->type != JP_NUMBER || b->type != JP_NUMBER)
        return &null;
    if (a->number == b->number)
        return symbol[1] == '=' ? &yes : &no;
    return (a->number < b->number) == (symbol[0] == '<') ? &yes : &no;
}

static const value *element(const value *subject, int index) {
    int place = index < 0 ? index + (int)subject->count : index;
    bool exists = subject->type == JP_ARRAY && place >= 0 && place < (int)subject->count;
    return exists ? subject->items[place] : &null;
}

static int64_t clamp(int64_t bound, int64_t length, bool backwards) {
    bound += bound < 0 ? length : 0;
    return bound < 0 ? -backwards : bound >= length ? length - backwards : bound;
}

static const value *slice(model *state, const value *subject, jp_slice bounds) {
    if (subject->type != JP_ARRAY && subject->type != JP_STRING)
        return &null;
    int64_t length = (int64_t)subject->count;
    int64_t step = bounds.has_step ? bounds.step : 1;
    if (step == 0)
        return fail(state, JMESPATH_ERROR_INVALID_VALUE);
    bool backwards = step < 0;
    int64_t first = backwards ? length - 1 : 0;
    int64_t end = backwards ? -1 : length;
    first = bounds.has_start ? clamp(bounds.start, length, backwards) : first;
    end = bounds.has_stop ? clamp(bounds.stop, length, backwards) : end;

    const value **items = make_items(state, subject->count);
    char *text = target_allocate(state->arena, subject->count + 1, 1);
    size_t count = 0;
    for (int64_t i = first; backwards ? i > end : i < end; i += step) {
        if (subject->type == JP_STRING)
            text[count++] = subject->text[i];
        else if (subject->items[i]->type != JP_NULL)
            items[count++] = subject->items[i];
    }
    if (subject->type == JP_STRING)
        return make(state, (value){.type = JP_STRING, .count = count, .text = text});
    return make(state, (value){.type = JP_ARRAY, .count = count, .items = items});
}

static const value *evaluate(model *state, const term *node, const value *current,
                             const binding *scope);

static const value *filter(model *state, const value *subject, const term *condition,
                           const binding *scope) {
    if (subject->type != JP_ARRAY)
        return &null;
    const value **items = make_items(state, subject->count);
    size_t count = 0;
    for (size_t i = 0; i < subject->count; i++) {
        const value *verdict = evaluate(state, condition, subject->items[i], scope);
        if (!verdict)
            return NULL;
        if (is_truthy(verdict) && subject->items[i]->type != JP_NULL)
            items[count++] = subject->items[i];
    }
    return make(state, (value){.type = JP_ARRAY, .count = count, .items = items});
}

static const value *combine(model *state, const term *node, const value *left, const value *right) {
    if (node->form == TERM_COMPARE)
        return compare(left, node->name, right);
    const value **items = make_items(state, 2);
    items[0] = left;
    items[1] = right;
    jp_type type = node->form == TERM_HASH ? JP_OBJECT : JP_ARRAY;
    return make(state, (value){.type = type, .count = 2, .items = items, .keys = keys});
}

static const value *evaluate_leaf(model *state, const term *node, const value *current,
                                  const binding *scope) {
    switch (node->form) {
    case TERM_FIELD:
        return member(current, node->name);
    case TERM_NUMBER:
        return make(state, (value){.type = JP_NUMBER, .number = node->number});
    case TERM_VARIABLE:
        for (; scope; scope = scope->outer)
            if (strcmp(scope->name, node->name) == 0)
                return scope->bound;
        return fail(state, JMESPATH_ERROR_UNDEFINED_VARIABLE);
    case TERM_ABS:
        if (current->type != JP_NUMBER)
            return fail(state, JMESPATH_ERROR_INVALID_TYPE);
        return make(state, (value){.type = JP_NUMBER, .number = abs(current->number)});
    default:
        return current;
    }
}

static const value *evaluate(model *state, const term *node, const value *current,
                             const binding *scope) {
    if (++state->steps > MAX_STEPS)
        return fail(state, JMESPATH_ERROR_LIMIT);
    if (term_part_count(node->form) == 0)
        return evaluate_leaf(state, node, current, scope);
    const value *left = evaluate(state, node->parts[0], current, scope);
    if (!left)
        return NULL;
    switch (node->form) {
    case TERM_TERNARY:
        return evaluate(state, node->parts[is_truthy(left) ? 1 : 2], current, scope);
    case TERM_PIPE:
        return evaluate(state, node->parts[1], left, scope);
    case TERM_OR:
        return is_truthy(left) ? left : evaluate(state, node->parts[1], current, scope);
    case TERM_AND:
        return is_truthy(left) ? evaluate(state, node->parts[1], current, scope) : left;
    case TERM_NOT:
        return is_truthy(left) ? &no : &yes;
    case TERM_MEMBER:
        return member(left, node->name);
    case TERM_INDEX:
        return element(left, node->number);
    case TERM_SLICE:
        return slice(state, left, node->slice);
    case TERM_FILTER:
        return filter(state, left, node->parts[1], scope);
    case TERM_LET:
        return evaluate(state, node->parts[1], current, &(binding){node->name, left, scope});
    default: {
        const value *right = evaluate(state, node->parts[1], current, scope);
        return right ? combine(state, node, left, right) : NULL;
    }
    }
}

static void add_value(jp_buffer *out, const value *subject) {
    if (subject->type == JP_NULL) {
        jp_buffer_add_string(out, "null");
    } else if (subject->type == JP_BOOLEAN) {
        jp_buffer_add_string(out, subject->number ? "true" : "false");
    } else if (subject->type == JP_NUMBER) {
        jp_buffer_format(out, "%d", subject->number);
    } else if (subject->type == JP_STRING) {
        jp_buffer_add_byte(out, '"');
        jp_buffer_add(out, (jp_text){subject->text, subject->count});
        jp_buffer_add_byte(out, '"');
    } else {
        bool is_object = subject->type == JP_OBJECT;
        jp_buffer_add_byte(out, is_object ? '{' : '[');
        for (size_t i = 0; i < subject->count; i++) {
            jp_buffer_add_string(out, i > 0 ? "," : "");
            if (is_object) {
                jp_buffer_add_byte(out, '"');
                jp_buffer_add_string(out, subject->keys[i]);
                jp_buffer_add_string(out, "\":");
            }
            add_value(out, subject->items[i]);
        }
        jp_buffer_add_byte(out, is_object ? '}' : ']');
    }
}

void term_add_document(jp_buffer *out) {
    add_value(out, &document);
}

jmespath_error_kind term_evaluate(jp_arena *arena, const term *root, jp_buffer *out) {
    model state = {arena, 0, JMESPATH_OK};
    const value *result = evaluate(&state, root, &document, NULL);
    if (result)
        add_value(out, result);
    return state.error;
}
