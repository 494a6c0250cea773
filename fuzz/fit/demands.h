// What each step of a query asks of a need. Every function takes NULL for one, and may give it.
#ifndef FUZZ_DEMANDS_H
#define FUZZ_DEMANDS_H

#include "fuzz/fit/needs.h"

#define ORDERED (NUMBERS | STRINGS)
// NOLINTBEGIN(bugprone-macro-parentheses): `part` is declared here.
#define EACH_PART(part, whole)                                                                     \
    for (need * part, **next_ = (whole) ? (whole)->parts : NULL;                                   \
         next_ && next_ < (whole)->parts + (whole)->part_count && (part = *next_); next_++)
// NOLINTEND(bugprone-macro-parentheses)

typedef struct scope {
    const jp_node *let;
    need **values;
    const struct scope *outer;
} scope;

typedef struct {
    jp_arena *arena;
    need *root;
    const scope *variables;
    bool is_wanted; // false under an odd number of `!`
} study;

need *need_new(study *self, need_origin origin, need *of);
need *need_either(study *self, need *one, need *other);
// An array or an object that the query makes, of `content`, from `source`.
need *need_built(study *self, unsigned type, need *content, need *source);
need *need_literal(study *self, const jp_value *value);
// Narrows its types, and returns it.
need *need_demand(need *whole, unsigned types);
// The member of that name, which is added if it is new and `value` is not NULL.
member *need_add_member(study *self, need *object, jp_text name, need *value);
need *need_member_of(study *self, need *whole, jp_text name);
need *need_any_member_of(study *self, need *whole);
need *need_element_of(study *self, need *whole);
need *need_flattened(study *self, need *whole);
// Asks for an array that has this index.
void need_lengthen(need *whole, int64_t index);
void need_add_clue(study *self, need *whole, clue test, size_t depth);
// A clue for each literal that `other` may be, and a counterpart for each place in the document.
void need_test_against(study *self, need *tested, clue_kind kind, need *other, bool is_wanted);
void need_compare(study *self, need *left, jp_operator op, need *right);
// As `contains` does.
void need_look_inside(study *self, need *whole, need *sought);

#endif
