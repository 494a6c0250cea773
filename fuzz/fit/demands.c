#include "fuzz/fit/demands.h"

// Past these, more is not noted.
#define MOST_PARTS 8
#define MOST_MEMBERS 1024
#define MOST_CLUES 32
#define MOST_DERIVATIONS 8

need *need_new(study *self, need_origin origin, need *of) {
    struct {
        need own;
        need *only_part;
    } *made = jp_arena_allocate(self->arena, sizeof *made);
    if (!made)
        return NULL;
    made->own = (need){origin, of, &made->only_part, 1, .types = JP_ANY_JSON};
    return made->only_part = &made->own;
}

need *need_either(study *self, need *one, need *other) {
    if (!one || !other || one == other)
        return one ? one : other;
    need *both = need_new(self, ONE_OF, NULL);
    need **parts = jp_arena_array(self->arena, MOST_PARTS, sizeof(need *));
    if (!both || !parts)
        return one;
    both->parts = memcpy(parts, one->parts, one->part_count * sizeof(need *));
    both->part_count = one->part_count;
    for (size_t i = 0; i < other->part_count && both->part_count < MOST_PARTS; i++)
        parts[both->part_count++] = other->parts[i];
    return both;
}

need *need_built(study *self, unsigned type, need *content, need *source) {
    need *made = need_new(self, BUILT, source);
    if (made) {
        made->types = type;
        *(type == ARRAYS ? &made->element : &made->any_member) = content;
    }
    return made;
}

need *need_literal(study *self, const jp_value *value) {
    need *made = need_new(self, BUILT, NULL);
    if (made) {
        made->literal = value;
        made->types = JP_TYPE_BIT(value->type);
    }
    return made;
}

need *need_demand(need *whole, unsigned types) {
    EACH_PART(part, whole) {
        if (part->types & types)
            part->types &= types;
        else
            part->rival_types |= types & JP_ANY_JSON;
    }
    return whole;
}

member *need_add_member(study *self, need *object, jp_text name, need *value) {
    member **place = &object->members;
    while (*place && !jp_text_equal((*place)->name, name))
        place = &(*place)->next;
    if (!*place && value && object->member_count < MOST_MEMBERS &&
        (*place = jp_arena_allocate(self->arena, sizeof **place))) {
        **place = (member){name, value, NULL};
        object->member_count++;
    }
    return *place;
}

static need *in_document(study *self, const need *parent) {
    return parent->origin == IN_DOCUMENT ? need_new(self, IN_DOCUMENT, NULL) : NULL;
}

need *need_member_of(study *self, need *whole, jp_text name) {
    need *result = NULL;
    need_demand(whole, OBJECTS);
    EACH_PART(part, whole) {
        member *found = need_add_member(self, part, name, in_document(self, part));
        result = need_either(self, result, found ? found->value : part->any_member);
    }
    return result;
}

need *need_any_member_of(study *self, need *whole) {
    need *result = NULL;
    need_demand(whole, OBJECTS);
    EACH_PART(part, whole) {
        if (!part->any_member)
            part->any_member = in_document(self, part);
        result = need_either(self, result, part->any_member);
        for (const member *each = part->members; each && part->origin == BUILT; each = each->next)
            result = need_either(self, result, each->value);
    }
    return result;
}

need *need_element_of(study *self, need *whole) {
    need *result = NULL;
    EACH_PART(part, whole) {
        if (!part->element)
            part->element = in_document(self, part);
        result = need_either(self, result, part->element);
        const jp_value *array = part->types == ARRAYS ? part->literal : NULL;
        for (uint32_t i = 0; array && i < array->length && i < MOST_PARTS; i++)
            result = need_either(self, result, need_literal(self, &array->as.items[i]));
    }
    return result;
}

// What is flattened is taken for a list of lists only where the query itself made the outer one.
need *need_flattened(study *self, need *whole) {
    need *result = NULL;
    EACH_PART(part, whole) {
        need *elements = need_element_of(self, part);
        EACH_PART(each, elements) {
            bool is_nested = part->origin == IN_DOCUMENT ? each->types == ARRAYS
                                                         : (each->types & ARRAYS) && !each->clues;
            result = need_either(
                self, result, is_nested ? need_element_of(self, need_demand(each, ARRAYS)) : each);
        }
    }
    return result;
}

void need_lengthen(need *whole, int64_t index) {
    uint64_t length = index < 0 ? 0 - (uint64_t)index : (uint64_t)index + 1;
    for (size_t i = 0; whole && i < MOST_DERIVATIONS; i++, whole = whole->parts[0]->of)
        EACH_PART(part, whole)
    if (length > part->least_length && length <= UINT32_MAX)
        part->least_length = (uint32_t)length;
}

static void keep_clue(study *self, need *place, clue test) {
    clue **last = &place->clues;
    while (*last)
        last = &(*last)->next;
    if (place->clue_count == MOST_CLUES || !(*last = jp_arena_allocate(self->arena, sizeof test)))
        return;
    **last = test;
    place->clue_count++;
    if (test.kind != CLUE_TRUTHY && !test.of_length && test.value.type != JP_NULL)
        place->likely_types |= JP_TYPE_BIT(test.value.type);
}

// Carries a test back to the place in the document that decides it.
void need_add_clue(study *self, need *whole, clue test, size_t depth) {
    bool is_string = test.value.type == JP_STRING && !test.of_length;
    EACH_PART(part, whole) {
        clue passed = test;
        passed.of_length |= part->origin == LENGTH_OF;
        passed.kind = part->origin == PIECE_OF && is_string ? CLUE_INFIX : test.kind;
        if (part->origin == IN_DOCUMENT) {
            keep_clue(self, part, test);
        } else if (part->origin == KEY_OF && is_string) {
            need_member_of(self, part->of, jp_string_text(test.value));
        } else if (part->origin == TYPE_OF && is_string && part->of) {
            for (jp_type type = JP_NULL; type <= JP_OBJECT; type++)
                if (jp_text_equal(jp_string_text(test.value), jp_text_of(jp_type_name(type))))
                    part->of->parts[0]->rival_types |= JP_TYPE_BIT(type);
        } else if (depth < MOST_DERIVATIONS && part->of &&
                   (part->origin == BUILT ? test.of_length : test.kind != CLUE_TRUTHY)) {
            need_add_clue(self, part->of->parts[0], passed, depth + 1);
        }
    }
}

void need_test_against(study *self, need *tested, clue_kind kind, need *other, bool is_wanted) {
    EACH_PART(part, other) {
        need *counterpart = tested ? tested->parts[0] : NULL;
        if (part->literal) {
            need_add_clue(self, tested, (clue){kind, *part->literal, .is_wanted = is_wanted}, 0);
        } else if (counterpart && part->origin == IN_DOCUMENT) {
            part->counterpart = counterpart;
            counterpart->counterpart = part;
        }
    }
}

void need_compare(study *self, need *left, jp_operator op, need *right) {
    bool is_wanted = self->is_wanted != (op == JP_OP_NOT_EQUAL);
    bool is_less = op == JP_OP_LESS || op == JP_OP_LESS_EQUAL;
    bool is_ordered = op >= JP_OP_LESS;
    if (is_ordered) {
        // An author who orders by a string has strings there, whatever the specification says.
        bool by_string = (left && left->types == STRINGS) || (right && right->types == STRINGS);
        need_demand(left, by_string ? ORDERED : NUMBERS);
        need_demand(right, by_string ? ORDERED : NUMBERS);
    }
    need_test_against(self, left,
                      !is_ordered ? CLUE_EQUAL
                      : is_less   ? CLUE_BELOW
                                  : CLUE_ABOVE,
                      right, is_wanted);
    need_test_against(self, right,
                      !is_ordered ? CLUE_EQUAL
                      : is_less   ? CLUE_ABOVE
                                  : CLUE_BELOW,
                      left, is_wanted);
}

void need_look_inside(study *self, need *whole, need *sought) {
    EACH_PART(part, whole) {
        bool is_text = !sought || (sought->types & STRINGS);
        if (is_text && (part->types & STRINGS)) {
            need_test_against(self, part, CLUE_INFIX, sought, self->is_wanted);
            need_test_against(self, part->literal ? sought : NULL, CLUE_EQUAL, part,
                              self->is_wanted);
        }
        if (part->types & ARRAYS) {
            part->likely_types |= ARRAYS;
            need_compare(self, need_element_of(self, part), JP_OP_EQUAL, sought);
        }
    }
}
