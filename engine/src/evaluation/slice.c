// Slices of arrays and strings, as in Python.
#include "engine/src/evaluation/evaluator.h"

typedef struct {
    int64_t first;
    int64_t step;
    uint32_t count;
} selection;

// Going backwards, a bound can be just before the first element but not just after the last.
static int64_t place_bound(int64_t bound, int64_t length, bool is_backwards) {
    if (bound < 0)
        bound += length;
    if (bound < 0)
        return is_backwards ? -1 : 0;
    return bound >= length ? length - is_backwards : bound;
}

static selection select_from(const jp_slice *slice, int64_t length) {
    int64_t step = slice->has_step ? slice->step : 1;
    bool is_backwards = step < 0;
    int64_t start = slice->has_start ? place_bound(slice->start, length, is_backwards)
                    : is_backwards   ? length - 1
                                     : 0;
    int64_t stop = slice->has_stop ? place_bound(slice->stop, length, is_backwards)
                   : is_backwards  ? -1
                                   : length;
    int64_t span = is_backwards ? start - stop : stop - start;
    int64_t count = span <= 0 ? 0 : (span - 1) / (is_backwards ? -step : step) + 1;
    return (selection){start, step, (uint32_t)count};
}

static jp_value slice_array(jp_evaluator *ev, const jp_node *node, jp_value array) {
    selection taken = select_from(node->as.slice, array.length);
    if (taken.count == 0)
        return jp_array(array.as.items, 0);
    if (taken.step == 1)
        return jp_array(array.as.items + taken.first, taken.count);
    jp_value *items = jp_new_items(ev, node, taken.count);
    if (!items)
        return jp_failed();
    for (uint32_t i = 0; i < taken.count; i++)
        items[i] = array.as.items[taken.first + i * taken.step];
    return jp_array(items, taken.count);
}

// A plain substring costs only the walk to its bounds, however long the string.
static jp_value substring(jp_evaluator *ev, const jp_slice *slice, jp_text text) {
    size_t start = slice->has_start ? jp_utf8_offset(text, slice->start) : 0;
    size_t stop = slice->has_stop ? jp_utf8_offset(text, slice->stop) : text.length;
    size_t walked =
        (slice->start < 0 ? text.length - start : start) + (!slice->has_stop  ? 0
                                                            : slice->stop < 0 ? text.length - stop
                                                                              : stop);
    ev->steps -= (int64_t)(walked / JP_BYTES_PER_STEP);
    return jp_string(jp_text_part(text, start, stop < start ? start : stop));
}

static jp_value slice_string(jp_evaluator *ev, const jp_node *node, jp_text text) {
    const jp_slice *slice = node->as.slice;
    if (!slice->has_step || slice->step == 1)
        return substring(ev, slice, text);
    selection taken = select_from(slice, (int64_t)jp_utf8_count(text));
    uint64_t most = (uint64_t)taken.count * 4;
    char *bytes = jp_spend(ev, node, text.length / JP_BYTES_PER_STEP + taken.count)
                      ? jp_new_bytes(ev, node, most < text.length ? most : text.length)
                      : NULL;
    if (!bytes)
        return jp_failed();
    size_t length = 0;
    size_t offset = jp_utf8_offset(text, taken.first);
    for (uint32_t i = 0; i < taken.count; i++) {
        if (i > 0 && taken.step < 0)
            offset = jp_utf8_offset(jp_text_part(text, 0, offset), taken.step);
        else if (i > 0)
            offset += jp_utf8_offset(jp_text_part(text, offset, text.length), taken.step);
        size_t width = jp_utf8_width(text.bytes[offset]);
        memcpy(bytes + length, text.bytes + offset, width);
        length += width;
    }
    return jp_string((jp_text){bytes, length});
}

jp_value jp_slice_value(jp_evaluator *ev, const jp_node *node, jp_value value) {
    const jp_slice *slice = node->as.slice;
    bool can_slice =
        value.type == JP_ARRAY ||
        (value.type == JP_STRING && jp_edition_has(ev->edition, JP_FEATURE_STRING_SLICES));
    if (slice->has_step && slice->step == 0 &&
        (can_slice || jp_decide(ev->trace, JP_RULE_OPEN_ZERO_STEP, 0, 2))) {
        jp_note(ev->trace, JP_RULE_SLICE_ZERO_STEP);
        return jp_fail(ev, node, JMESPATH_ERROR_INVALID_VALUE, "a slice's step cannot be 0");
    }
    if (!can_slice)
        return jp_null();
    return value.type == JP_ARRAY ? slice_array(ev, node, value)
                                  : slice_string(ev, node, jp_string_text(value));
}
