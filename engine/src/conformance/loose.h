// Loose arrays and strings: values that stand for every order, or every spelling, that an
// implementation could give them. The value itself shows the reference's.
#ifndef JP_LOOSE_H
#define JP_LOOSE_H

#include "engine/src/conformance/playout.h"

// How elements may be arranged: a tree whose leaves are the elements.
typedef struct jp_part {
    const struct jp_part *parts; // NULL for a leaf, and for nothing
    uint32_t count;
    uint32_t size;     // the number of leaves; in a joined string, their bytes. 0 for nothing.
    bool in_any_order; // of its own parts
    bool is_loose;     // it, or any part within
    jp_value leaf;
} jp_part;

// An element that an index has taken from a loose array, and that must therefore stand there.
typedef struct jp_pin {
    uint32_t place;
    const jp_part *leaf;
    const struct jp_pin *next;
} jp_pin;

typedef struct jp_loose {
    enum {
        JP_ARRANGED, // an array of `root`'s leaves
        JP_ZIPPED,   // an array of rows, whose columns are the elements of `source`
        JP_JOINED,   // the strings of `source` with `glue` between them; `root` counts their bytes
        JP_SPELLED   // `source` as JSON text
    } kind;
    jp_value shown;
    jp_value source;
    jp_part root;
    jp_text glue;
    const jp_pin *pins;
    jp_value settled; // null until it is
} jp_loose;

// Enters `loose.shown`, whose content must be the playout's own and new, and gives it.
jp_value jp_loosen(jp_playout *playout, jp_loose loose);
// NULL unless the value is loose. It replaces one that was settled by what it became.
jp_loose *jp_loose_of(jp_playout *playout, jp_value *value);
// Whether it is, or holds, a loose array or string.
bool jp_holds_loose(jp_playout *playout, jp_value value, unsigned depth);
// Whether one can stand for the other in every way.
bool jp_are_alike(jp_playout *playout, jp_value a, jp_value b, unsigned depth);
bool jp_parts_are_alike(jp_playout *playout, const jp_part *a, const jp_part *b, unsigned depth);
// Draws one of the values that it stands for. What it holds stays loose.
jp_value jp_settle(jp_playout *playout, jp_value value);

// orders.c

static inline jp_part jp_leaf(jp_value value) {
    return (jp_part){.size = 1, .leaf = value};
}

jp_part jp_part_of(jp_playout *playout, jp_value array);
// `part` with each of its leaves, in turn, replaced by one of `replacements`.
jp_part jp_part_replace(jp_playout *playout, jp_part part, const jp_part *replacements);
jp_part jp_part_row(jp_playout *playout, jp_part *parts, uint32_t count);
jp_part jp_part_reverse(jp_playout *playout, jp_part part);
jp_value jp_array_of(jp_playout *playout, jp_part part);

// `array` has an element for each member of `object`, and gives them in any order.
jp_value jp_in_any_order(jp_playout *playout, jp_value object, jp_value array);
// The array with its leaves in the order that its part has them, so that the two go together.
jp_value jp_leaves_of(jp_playout *playout, jp_value array);
jp_value jp_settle_order(jp_playout *playout, const jp_loose *loose);
jp_value jp_element_at(jp_playout *playout, jp_value array, uint32_t place);
// What a slice takes: `count` elements from `first` on, in steps.
jp_value jp_elements_at(jp_playout *playout, jp_value array, uint32_t first, int64_t step,
                        uint32_t count);

// spelling.c

// `to_string` of anything but a string.
jp_value jp_playout_to_string(jp_playout *playout, jp_value value);
// Draws a spelling, and unless `keeps_order` an order too.
jp_value jp_spell(jp_playout *playout, jp_value value, bool keeps_order);
// Whether `to_string` may write the number as the claim has it, given that the values match.
bool jp_may_spell(jp_playout *playout, jp_value number, jp_value claimed);
jp_value jp_join(jp_playout *playout, jp_text glue, jp_value strings);

// match.c

// Reads a claimed result with all its digits and lone surrogates. JP_FAILED if it is not JSON.
jp_value jp_read_claim(jp_playout *playout, jp_text json, jp_rule_set *points);
// Whether `claimed`, which is not loose, is among what `value` stands for.
bool jp_matches(jp_playout *playout, jp_value value, jp_value claimed);
// The open point by which it stands for more than one value, or JP_RULE_COUNT.
jp_rule jp_leeway(jp_playout *playout, jp_value value, unsigned depth);

#endif
