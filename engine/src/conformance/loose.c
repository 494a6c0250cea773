#include "engine/src/conformance/loose.h"

#include "engine/src/conformance/numbers.h"

static jp_loose **slot_of(const jp_playout *playout, const void *address) {
    size_t at = (size_t)jp_mix((uintptr_t)address) & (playout->loose_room - 1);
    while (playout->loose[at] && (const void *)playout->loose[at]->shown.as.bytes != address)
        at = (at + 1) & (playout->loose_room - 1);
    return &playout->loose[at];
}

jp_value jp_loosen(jp_playout *playout, jp_loose loose) {
    if (++playout->loose_count * 2 > playout->loose_room) {
        jp_loose **old = playout->loose;
        size_t old_room = playout->loose_room, room = old_room ? old_room * 4 : 16;
        playout->loose =
            memset(jp_playout_array(playout, room, sizeof(void *)), 0, room * sizeof(void *));
        playout->loose_room = room;
        for (size_t i = 0; i < old_room; i++)
            if (old[i])
                *slot_of(playout, old[i]->shown.as.bytes) = old[i];
    }
    jp_loose *kept = jp_playout_array(playout, 1, sizeof *kept);
    *kept = loose;
    *slot_of(playout, loose.shown.as.bytes) = kept;
    return loose.shown;
}

jp_loose *jp_loose_of(jp_playout *playout, jp_value *value) {
    if (playout->loose_room == 0 || (value->type != JP_ARRAY && value->type != JP_STRING))
        return NULL;
    jp_loose *loose = *slot_of(playout, value->as.bytes);
    if (!loose || loose->shown.length != value->length)
        return NULL;
    if (loose->settled.type == JP_NULL)
        return loose;
    *value = loose->settled;
    return jp_loose_of(playout, value);
}

static bool is_container(jp_value value) {
    return value.type == JP_ARRAY || value.type == JP_OBJECT;
}

bool jp_holds_loose(jp_playout *playout, jp_value value, unsigned depth) {
    jp_playout_spend(playout, 1, depth);
    const char *shown = value.as.bytes;
    if (jp_loose_of(playout, &value) || value.as.bytes != shown)
        return true;
    for (uint32_t i = 0; playout->loose_count > 0 && is_container(value) && i < value.length; i++)
        if (jp_holds_loose(playout, jp_parts_of(value)[i], depth + 1))
            return true;
    return false;
}

static bool numbers_are_alike(jp_playout *playout, jp_value a, jp_value b) {
    const jp_number_facts *x = jp_facts_of(playout, a), *y = jp_facts_of(playout, b);
    if (a.as.integer != b.as.integer || !x || !y || x == y)
        return a.as.integer == b.as.integer && a.length == b.length;
    return x->other_count + y->other_count == 0 && x->is_integer == y->is_integer &&
           jp_text_equal(x->written, y->written) &&
           jp_decimal_compare(jp_exact_of(playout, a), jp_exact_of(playout, b)) == 0;
}

bool jp_parts_are_alike(jp_playout *playout, const jp_part *a, const jp_part *b, unsigned depth) {
    if (a->count != b->count || a->size != b->size || a->in_any_order != b->in_any_order)
        return false;
    for (uint32_t i = 0; i < a->count; i++)
        if (!jp_parts_are_alike(playout, &a->parts[i], &b->parts[i], depth + 1))
            return false;
    return a->count > 0 || jp_are_alike(playout, a->leaf, b->leaf, depth + 1);
}

bool jp_are_alike(jp_playout *playout, jp_value a, jp_value b, unsigned depth) {
    jp_playout_spend(playout, 1, depth);
    const jp_loose *x = jp_loose_of(playout, &a), *y = jp_loose_of(playout, &b);
    if (x || y)
        return x == y ||
               (x && y && x->kind == y->kind && !x->pins && !y->pins &&
                jp_text_equal(x->glue, y->glue) &&
                (x->kind == JP_ARRANGED ? jp_parts_are_alike(playout, &x->root, &y->root, depth + 1)
                                        : jp_are_alike(playout, x->source, y->source, depth + 1)));
    if (a.type != b.type)
        return false;
    if (a.type == JP_NUMBER)
        return numbers_are_alike(playout, a, b);
    if (a.type == JP_STRING)
        return jp_text_equal(jp_string_text(a), jp_string_text(b));
    for (uint32_t i = 0; a.length == b.length && is_container(a) && i < a.length; i++) {
        const jp_value *other =
            a.type == JP_ARRAY ? &b.as.items[i] : jp_object_get(b, jp_object_key(a, i));
        if (!other || !jp_are_alike(playout, jp_parts_of(a)[i], *other, depth + 1))
            return false;
    }
    return a.length == b.length;
}

jp_value jp_settle(jp_playout *playout, jp_value value) {
    if (value.type == JP_NUMBER)
        return jp_settle_number(playout, value);
    for (jp_loose *loose; (loose = jp_loose_of(playout, &value));)
        loose->settled = loose->kind == JP_SPELLED ? jp_spell(playout, loose->source, false)
                         : loose->kind == JP_JOINED
                             ? jp_join(playout, loose->glue, jp_settle(playout, loose->source))
                             : jp_settle_order(playout, loose);
    return value;
}
