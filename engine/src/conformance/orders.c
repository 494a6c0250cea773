// The orders in which an array's elements may stand, once some came from an object's members.
// A projection or a sort keeps them all open; an index or a slice draws no more than it takes.
#include "engine/src/conformance/loose.h"

// Takes over `parts`. It leaves out the empty ones, and any freedom that makes no difference.
static jp_part group(jp_playout *playout, jp_part *parts, uint32_t count, bool in_any_order) {
    jp_part whole = {.parts = parts};
    for (uint32_t i = 0; i < count; i++) {
        if (parts[i].size == 0)
            continue;
        if (parts[i].size > JP_MAX_LENGTH - whole.size)
            jp_playout_end(playout, JP_EXHAUSTED);
        whole.size += parts[i].size;
        whole.is_loose |= parts[i].is_loose;
        if (in_any_order && !whole.in_any_order && whole.count > 0)
            whole.in_any_order = !jp_parts_are_alike(playout, &parts[0], &parts[i], 0);
        parts[whole.count++] = parts[i];
    }
    whole.is_loose |= whole.in_any_order;
    return whole.count == 1 ? parts[0] : whole;
}

jp_part jp_part_row(jp_playout *playout, jp_part *parts, uint32_t count) {
    return group(playout, parts, count, false);
}

static jp_part group_values(jp_playout *playout, const jp_value *values, uint32_t count,
                            bool in_any_order) {
    jp_part *leaves = jp_playout_array(playout, count, sizeof *leaves);
    for (uint32_t i = 0; i < count; i++)
        leaves[i] = jp_leaf(values[i]);
    return group(playout, leaves, count, in_any_order);
}

// Whether it is just leaves in any order.
static bool is_flat(const jp_loose *loose) {
    return loose && loose->root.in_any_order && loose->root.count == loose->root.size &&
           !loose->pins;
}

// The rows of `zip`. If every column is in any order, so are the rows, and the first need not move.
static jp_value settle_rows(jp_playout *playout, const jp_loose *zipped) {
    uint32_t width = zipped->source.length, height = zipped->shown.length;
    jp_value *columns = jp_playout_array(playout, width, sizeof *columns);
    bool are_flat = true;
    for (uint32_t k = 0; k < width; k++) {
        columns[k] = zipped->source.as.items[k];
        are_flat &= is_flat(jp_loose_of(playout, &columns[k])) &&
                    (k == 0 || columns[k].as.items != columns[0].as.items);
    }
    for (uint32_t k = are_flat; k < width; k++)
        columns[k] = jp_settle(playout, columns[k]);
    jp_value *rows = jp_playout_array(playout, height, sizeof *rows);
    for (uint32_t i = 0; i < height; i++) {
        jp_value *cells = jp_playout_array(playout, width, sizeof *cells);
        for (uint32_t k = 0; k < width; k++)
            cells[k] = columns[k].as.items[i];
        rows[i] = jp_array(cells, width);
    }
    return jp_array_of(playout, group_values(playout, rows, height, are_flat));
}

// NULL unless the array is JP_ARRANGED, which one that is JP_ZIPPED may become.
static jp_loose *arrangement_of(jp_playout *playout, jp_value *array) {
    jp_loose *loose = jp_loose_of(playout, array);
    if (loose && loose->kind == JP_ZIPPED)
        loose->settled = settle_rows(playout, loose);
    return jp_loose_of(playout, array);
}

jp_value jp_leaves_of(jp_playout *playout, jp_value array) {
    arrangement_of(playout, &array);
    return array;
}

jp_part jp_part_of(jp_playout *playout, jp_value array) {
    const jp_loose *loose = arrangement_of(playout, &array);
    return loose ? loose->root : group_values(playout, array.as.items, array.length, false);
}

static jp_part replace(jp_playout *playout, jp_part part, const jp_part **next, unsigned depth) {
    jp_playout_spend(playout, 1, depth);
    if (part.count == 0)
        return part.size ? *(*next)++ : part;
    jp_part *parts = jp_playout_array(playout, part.count, sizeof *parts);
    for (uint32_t i = 0; i < part.count; i++)
        parts[i] = replace(playout, part.parts[i], next, depth + 1);
    return group(playout, parts, part.count, part.in_any_order);
}

jp_part jp_part_replace(jp_playout *playout, jp_part part, const jp_part *replacements) {
    return replace(playout, part, &replacements, 0);
}

jp_part jp_part_reverse(jp_playout *playout, jp_part part) {
    jp_part *parts = jp_playout_array(playout, part.count, sizeof *parts);
    for (uint32_t i = 0; i < part.count; i++)
        parts[i] = jp_part_reverse(playout, part.parts[part.count - 1 - i]);
    part.parts = parts;
    return part;
}

// Writes the leaves from `next` on, in the order shown or a drawn one, and gives their end.
static jp_value *lay_out(jp_playout *playout, jp_part part, bool draws, jp_value *next,
                         unsigned depth) {
    jp_playout_spend(playout, 1, depth);
    if (part.count == 0 && part.size > 0)
        *next++ = part.leaf;
    if (draws && part.in_any_order) {
        jp_part *parts = jp_playout_array(playout, part.count, sizeof *parts);
        part.parts = memcpy(parts, part.parts, part.count * sizeof *parts);
        for (uint32_t i = 0; i < part.count; i++) {
            uint32_t other = i + jp_draw(playout, JP_RULE_OPEN_KEY_ORDER, part.count - i);
            jp_part moved = parts[other];
            parts[other] = parts[i];
            parts[i] = moved;
        }
    }
    for (uint32_t i = 0; i < part.count; i++)
        next = lay_out(playout, part.parts[i], draws, next, depth + 1);
    return next;
}

jp_value jp_array_of(jp_playout *playout, jp_part part) {
    jp_value *items = jp_playout_array(playout, part.size, sizeof *items);
    lay_out(playout, part, false, items, 0);
    jp_value array = jp_array(items, part.size);
    return part.is_loose ? jp_loosen(playout, (jp_loose){JP_ARRANGED, array, .root = part}) : array;
}

jp_value jp_settle_order(jp_playout *playout, const jp_loose *loose) {
    if (loose->kind == JP_ZIPPED)
        return settle_rows(playout, loose);
    jp_value *items = jp_playout_array(playout, loose->root.size, sizeof *items);
    lay_out(playout, loose->root, true, items, 0);
    for (const jp_pin *pin = loose->pins; pin; pin = pin->next)
        if (!jp_are_alike(playout, items[pin->place], pin->leaf->leaf, 0))
            jp_playout_end(playout, JP_CONTRADICTED);
    return jp_array(items, loose->root.size);
}

typedef struct {
    jp_text key;
    jp_value element;
} keyed_element;

static int by_key(const void *a, const void *b) {
    return jp_text_compare(((const keyed_element *)a)->key, ((const keyed_element *)b)->key);
}

jp_value jp_in_any_order(jp_playout *playout, jp_value object, jp_value array) {
    if (!playout->habit)
        return jp_array_of(playout, group_values(playout, array.as.items, array.length, true));
    keyed_element *keyed = jp_playout_array(playout, array.length, sizeof *keyed);
    jp_value *items = jp_playout_array(playout, array.length, sizeof *items);
    for (uint32_t i = 0; i < array.length; i++)
        keyed[array.length - 1 - i] = (keyed_element){jp_object_key(object, i), array.as.items[i]};
    if (playout->habit == JP_SORTS_KEYS)
        qsort(keyed, array.length, sizeof *keyed, by_key);
    for (uint32_t i = 0; i < array.length; i++)
        items[i] = keyed[i].element;
    if (array.length > 1 && playout->departure == JP_RULE_COUNT)
        playout->departure = JP_RULE_OPEN_KEY_ORDER;
    return jp_array(items, array.length);
}

// starts[n] tells whether n leaves can stand before that part of `whole`, for n up to `place`.
static const bool *starts_of(jp_playout *playout, const jp_part *whole, uint32_t part,
                             uint32_t place) {
    bool *starts = memset(jp_playout_array(playout, place + 1, 1), 0, (size_t)place + 1);
    starts[0] = true;
    jp_playout_spend(playout, (uint64_t)whole->count * place, 0);
    for (uint32_t i = 0; i < whole->count; i++)
        for (uint32_t n = place; i != part && n >= whole->parts[i].size; n--)
            starts[n] |= starts[n - whole->parts[i].size];
    return starts;
}

// Draws a leaf that can stand at that place.
static const jp_part *leaf_at(jp_playout *playout, const jp_part *whole, uint32_t place) {
    if (whole->count == 0)
        return whole;
    const jp_part *part = whole->parts;
    if (!whole->in_any_order) {
        for (; place >= part->size; part++)
            place -= part->size;
        return leaf_at(playout, part, place);
    }
    uint32_t drawn = jp_draw(playout, JP_RULE_OPEN_KEY_ORDER, whole->count);
    if (whole->count == whole->size) // the first draw keeps the order shown
        return &part[(place + drawn) % whole->count];
    uint32_t within = jp_draw(playout, JP_RULE_OPEN_KEY_ORDER, part[drawn].size);
    if (within > place || !starts_of(playout, whole, drawn, place)[place - within])
        jp_playout_end(playout, JP_CONTRADICTED);
    return leaf_at(playout, &part[drawn], within);
}

jp_value jp_element_at(jp_playout *playout, jp_value array, uint32_t place) {
    jp_loose *loose = arrangement_of(playout, &array);
    if (!loose)
        return array.as.items[place];
    for (const jp_pin *pin = loose->pins; pin; pin = pin->next)
        if (pin->place == place)
            return pin->leaf->leaf;
    jp_pin *added = jp_playout_array(playout, 1, sizeof *added);
    *added = (jp_pin){place, leaf_at(playout, &loose->root, place), loose->pins};
    // Two places of one flat array hold two elements. Deeper parts may be shared, and so repeat.
    for (const jp_pin *pin = loose->pins; pin; pin = pin->next)
        if (pin->leaf == added->leaf && loose->root.count == loose->root.size)
            jp_playout_end(playout, JP_CONTRADICTED);
    loose->pins = added;
    return added->leaf->leaf;
}

jp_value jp_elements_at(jp_playout *playout, jp_value array, uint32_t first, int64_t step,
                        uint32_t count) {
    const jp_loose *loose = arrangement_of(playout, &array);
    if (count == array.length)
        return step > 0
                   ? array
                   : jp_array_of(playout, jp_part_reverse(playout, jp_part_of(playout, array)));
    jp_value *taken = jp_playout_array(playout, count, sizeof *taken);
    if (is_flat(loose)) { // any that many of them, in any order
        for (uint32_t i = 0, next = 0; i < count; i++, next++) {
            next += jp_draw(playout, JP_RULE_OPEN_KEY_ORDER, array.length - next - (count - i) + 1);
            taken[i] = array.as.items[next];
        }
        return jp_array_of(playout, group_values(playout, taken, count, true));
    }
    array = count > 1 ? jp_settle(playout, array) : array;
    for (uint32_t i = 0; i < count; i++)
        taken[i] = jp_element_at(playout, array, (uint32_t)(first + i * step));
    return jp_array(taken, count);
}
