// From bytes to a term. Each byte is one choice, in prefix order, so that a change to one byte is
// a change to one node, and a splice of bytes is a splice of trees.
#include "engine/src/base/budget.h"
#include "fuzz/targets/target.h"
#include "fuzz/targets/ternary/term.h"

#define MAX_CHOSEN_HEIGHT 40
#define MAX_LAYERS 3
#define TOWER_BYTE 0xFF
#define TALL_ONE_IN 61

typedef struct {
    jp_arena *arena;
    jp_text bytes;
    size_t offset;
    int numbers;
} chooser;

// The leaves come first, and a used-up input chooses the first of them.
#define LEAF_COUNT 13
static const term_form forms[] = {
    TERM_NUMBER,  TERM_NUMBER,  TERM_NUMBER,  TERM_FIELD,   TERM_FIELD,    TERM_FIELD, TERM_FIELD,
    TERM_FIELD,   TERM_FIELD,   TERM_CURRENT, TERM_CURRENT, TERM_VARIABLE, TERM_ABS,   TERM_TERNARY,
    TERM_TERNARY, TERM_TERNARY, TERM_TERNARY, TERM_TERNARY, TERM_TERNARY,  TERM_PIPE,  TERM_PIPE,
    TERM_OR,      TERM_AND,     TERM_NOT,     TERM_COMPARE, TERM_FILTER,   TERM_SLICE, TERM_INDEX,
    TERM_MEMBER,  TERM_LIST,    TERM_HASH,    TERM_LET,
};
static const char *const fields[] = {"t", "f", "n", "z", "e", "l", "o", "s", "a", "h", "let", "in"};
static const char *const variables[] = {"x", "y"};
static const char *const comparators[] = {"==", "!=", "<", "<=", ">", ">="};

static size_t choose(chooser *from, size_t count) {
    if (from->offset == from->bytes.length)
        return 0;
    return (unsigned char)from->bytes.bytes[from->offset++] % count;
}

// From -reach to reach, or left out.
static bool choose_bound(chooser *from, int reach, int64_t *bound) {
    int choice = (int)choose(from, 2 * (size_t)reach + 2);
    *bound = choice == 0 ? 0 : choice - 1 - reach;
    return choice != 0;
}

static void choose_details(chooser *from, term *made) {
    switch (made->form) {
    case TERM_FIELD:
    case TERM_MEMBER:
        made->name = fields[choose(from, FUZZ_COUNT(fields))];
        break;
    case TERM_VARIABLE:
    case TERM_LET:
        made->name = variables[choose(from, FUZZ_COUNT(variables))];
        break;
    case TERM_COMPARE:
        made->name = comparators[choose(from, FUZZ_COUNT(comparators))];
        break;
    case TERM_NUMBER:
        made->number = from->numbers++;
        break;
    case TERM_INDEX:
        made->number = (int)choose(from, 17) - 8;
        break;
    case TERM_SLICE:
        made->slice.has_start = choose_bound(from, 8, &made->slice.start);
        made->slice.has_stop = choose_bound(from, 8, &made->slice.stop);
        made->slice.has_step = choose_bound(from, 3, &made->slice.step);
        break;
    default:
        break;
    }
}

static bool continues_chain(const term *whole, size_t place) {
    term_form part = whole->parts[place]->form;
    if (term_is_step(whole->form))
        return place == 0 && term_is_step(part) && !term_projects(part);
    if (whole->form < TERM_COMPARE || part != whole->form)
        return false;
    return place == (part == TERM_TERNARY ? 2 : 0);
}

static const term *finish(chooser *from, term draft) {
    draft.nesting = draft.height = 0;
    for (size_t i = 0; i < term_part_count(draft.form); i++) {
        size_t nesting = draft.parts[i]->nesting + !continues_chain(&draft, i);
        size_t height = draft.parts[i]->height + 1;
        draft.nesting = nesting > draft.nesting ? nesting : draft.nesting;
        draft.height = height > draft.height ? height : draft.height;
    }
    term *made = target_allocate(from->arena, 1, sizeof *made);
    *made = draft;
    return made;
}

static const term *choose_term(chooser *from, size_t height);

static const term *choose_of_form(chooser *from, term_form form, size_t height) {
    term draft = {.form = form};
    choose_details(from, &draft);
    for (size_t i = 0; i < term_part_count(form); i++)
        draft.parts[i] = choose_term(from, height - 1);
    return finish(from, draft);
}

static const term *choose_term(chooser *from, size_t height) {
    return choose_of_form(from, forms[choose(from, height ? FUZZ_COUNT(forms) : LEAF_COUNT)],
                          height);
}

// A tall tower costs as much as a thousand other inputs. By hanging on a checksum, most mutants of
// one are short again.
static bool may_be_tall(jp_text bytes) {
    unsigned sum = 0;
    for (size_t i = 0; i < bytes.length; i++)
        sum += (unsigned char)bytes.bytes[i];
    return sum % TALL_ONE_IN == 0;
}

// A few layers, wrapped around a core over and over: a long chain or a deep nest, whose size no
// mutation of single nodes would reach.
static const term *choose_tower(chooser *from) {
    static const size_t sizes[] = {0,
                                   TARGET_PROMISED_NESTING - 16,
                                   JP_MAX_EXPRESSION_DEPTH / 2 - 16,
                                   JP_MAX_EXPRESSION_DEPTH - 16,
                                   JP_MAX_EXPRESSION_DEPTH + 16,
                                   2 * JP_MAX_EXPRESSION_DEPTH + 16};
    size_t size = sizes[choose(from, FUZZ_COUNT(sizes))];
    size = (may_be_tall(from->bytes) ? size : 0) + choose(from, 32);

    const term *layers[MAX_LAYERS];
    size_t holes[MAX_LAYERS];
    size_t layer_count = 1 + choose(from, MAX_LAYERS);
    for (size_t i = 0; i < layer_count; i++) {
        term_form form = forms[LEAF_COUNT + choose(from, FUZZ_COUNT(forms) - LEAF_COUNT)];
        size_t parts = term_part_count(form);
        holes[i] = parts > 1 ? choose(from, parts) : 0;
        layers[i] = choose_of_form(from, form, 1);
    }

    const term *tower = choose_term(from, 3);
    for (size_t height = 0; height < size;) {
        for (size_t i = 0; i < layer_count && height < size; i++, height++) {
            term draft = *layers[i];
            draft.parts[holes[i]] = tower;
            tower = finish(from, draft);
        }
    }
    return tower;
}

const term *term_choose(jp_arena *arena, jp_text bytes) {
    chooser from = {arena, bytes, 0, 0};
    if (bytes.length > 0 && (unsigned char)bytes.bytes[0] == TOWER_BYTE) {
        from.offset++;
        return choose_tower(&from);
    }
    return choose_term(&from, MAX_CHOSEN_HEIGHT);
}
