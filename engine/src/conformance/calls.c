#include "engine/src/conformance/calls.h"

#include "engine/src/conformance/loose.h"
#include "engine/src/conformance/numbers.h"
#include "engine/src/functions/builtins.h"
#include "engine/src/functions/sort.h"
#include "engine/src/values/number.h"

// The array with the same order, of `values` in the place of its leaves.
static jp_value with_leaves(jp_playout *playout, jp_part order, const jp_value *values) {
    jp_part *leaves = jp_playout_array(playout, order.size, sizeof *leaves);
    for (uint32_t i = 0; i < order.size; i++)
        leaves[i] = jp_leaf(values[i]);
    return jp_array_of(playout, jp_part_replace(playout, order, leaves));
}

// A copy with its strings settled.
static jp_value *settle_strings(jp_playout *playout, jp_value array) {
    jp_value *items = jp_playout_array(playout, array.length, sizeof *items);
    for (uint32_t i = 0; i < array.length; i++)
        items[i] = array.as.items[i].type == JP_STRING ? jp_settle(playout, array.as.items[i])
                                                       : array.as.items[i];
    return items;
}

// What the first argument's elements are ordered or grouped by. NULL after an error.
static const jp_value *keys_of(jp_playout *playout, const jp_call *call) {
    jp_value keys = call->count == 2 ? jp_call_map(call, 1, 0) : call->arguments[0];
    return jp_is_failed(keys) ? NULL : settle_strings(playout, keys);
}

// Sorts the elements, less those with a null key, into runs of equal keys. Within a run they stand
// as they stood in the argument, which may be in several orders. `names` gets each run's key.
static uint32_t sort_into_runs(jp_call *call, jp_part order, const jp_value *keys, jp_part *runs,
                               jp_text *names) {
    jp_playout *playout = jp_playout_of(call->ev->trace);
    jp_value *places = jp_playout_array(playout, order.size, sizeof *places);
    jp_value *kept = jp_playout_array(playout, order.size, sizeof *kept);
    uint32_t count = 0, run_count = 0;
    for (uint32_t i = 0; i < order.size; i++) {
        places[count] = jp_integer(i);
        kept[count] = keys[i];
        count += keys[i].type != JP_NULL;
    }
    jp_value sorted = jp_sort(call->ev, call->node, jp_array(places, count), jp_array(kept, count));
    if (jp_is_failed(sorted))
        jp_playout_end(playout, JP_EXHAUSTED);
    for (uint32_t start = 0, end = 1; start < count; start = end++) {
        jp_value key = keys[sorted.as.items[start].as.integer];
        while (end < count && jp_order(call->ev, key, keys[sorted.as.items[end].as.integer]) == 0)
            end++;
        bool may_move = order.is_loose && end - start > 1;
        uint32_t size = may_move ? order.size : end - start;
        jp_part *leaves =
            memset(jp_playout_array(playout, size, sizeof *leaves), 0, size * sizeof *leaves);
        for (uint32_t i = start; i < end; i++) {
            int64_t place = sorted.as.items[i].as.integer;
            leaves[may_move ? place : i - start] = jp_leaf(call->arguments[0].as.items[place]);
        }
        names[run_count] = key.type == JP_STRING ? jp_string_text(key) : JP_TEXT("");
        runs[run_count++] =
            may_move ? jp_part_replace(playout, order, leaves) : jp_part_row(playout, leaves, size);
    }
    return run_count;
}

static jp_value sort_or_group(jp_playout *playout, jp_call *call, bool groups) {
    jp_part order = jp_part_of(playout, call->arguments[0]);
    const jp_value *keys = keys_of(playout, call);
    if (!keys)
        return jp_failed();
    jp_part *runs = jp_playout_array(playout, order.size, sizeof *runs);
    jp_text *names = jp_playout_array(playout, order.size, sizeof *names);
    uint32_t count = sort_into_runs(call, order, keys, runs, names);
    if (!groups)
        return jp_array_of(playout, jp_part_row(playout, runs, count));
    jp_value *arrays = jp_playout_array(playout, count, sizeof *arrays);
    for (uint32_t i = 0; i < count; i++)
        arrays[i] = jp_array_of(playout, runs[i]);
    jp_value object = jp_object_make(&playout->arena, names, arrays, count);
    return jp_is_failed(object) ? jp_fail_memory(call->ev, call->node) : object;
}

// Any element with the greatest key, or for a `direction` of -1 the least.
static jp_value extreme(jp_playout *playout, jp_call *call, int direction) {
    jp_value elements = call->arguments[0];
    const jp_value *keys = keys_of(playout, call);
    if (!keys || elements.length == 0)
        return keys ? jp_null() : jp_failed();
    jp_value *ties = jp_playout_array(playout, elements.length, sizeof *ties);
    uint32_t best = 0, count = 0;
    for (uint32_t i = 0; i < elements.length; i++) {
        int order = jp_order(call->ev, keys[i], keys[best]) * direction;
        best = order > 0 ? i : best;
        count = order > 0 ? 0 : count;
        if (order >= 0 && (count == 0 || !jp_are_alike(playout, ties[0], elements.as.items[i], 0)))
            ties[count++] = elements.as.items[i];
    }
    jp_value result = ties[jp_draw(playout, JP_RULE_OPEN_TIES, count)];
    return call->count == 1 && result.type == JP_NUMBER
               ? jp_remade(playout, call->node, result, false)
               : result;
}

static jp_value join(jp_playout *playout, jp_value glue, jp_value array) {
    jp_part order = jp_part_of(playout, array);
    const jp_value *strings = settle_strings(playout, array);
    jp_loose loose = {JP_JOINED, .source = with_leaves(playout, order, strings),
                      .glue = jp_string_text(glue)};
    loose.shown = jp_join(playout, loose.glue, loose.source);
    jp_part *pieces = jp_playout_array(playout, array.length, sizeof *pieces);
    for (uint32_t i = 0; i < array.length; i++)
        pieces[i] = (jp_part){.size = strings[i].length + glue.length, .leaf = strings[i]};
    loose.root = jp_part_replace(playout, order, pieces);
    return loose.root.is_loose ? jp_loosen(playout, loose) : loose.shown;
}

// Whether the function does to a joined string what it does to each piece.
static bool goes_by_pieces(jp_rule function, const jp_loose *joined) {
    // How a capital sigma is lowered depends on its neighbours.
    return function == JP_RULE_REVERSE_VALUE || function == JP_RULE_UPPER_VALUE ||
           (function == JP_RULE_LOWER_VALUE &&
            !memchr(joined->shown.as.bytes, '\xCE', joined->shown.length));
}

static jp_value call_by_pieces(jp_playout *playout, const jp_call *call, const jp_loose *joined) {
    const jp_function *function = call->node->as.function;
    jp_value array = jp_leaves_of(playout, joined->source);
    jp_value *pieces = jp_playout_array(playout, (uint64_t)array.length + 1, sizeof *pieces);
    for (uint32_t i = 0; i <= array.length; i++) { // and last the glue
        jp_value piece = i < array.length ? array.as.items[i] : jp_string(joined->glue);
        pieces[i] = function->body(&(jp_call){call->ev, call->node, &piece, 1});
        if (jp_is_failed(pieces[i]))
            return jp_failed();
    }
    jp_value glue = pieces[array.length];
    array = with_leaves(playout, jp_part_of(playout, array), pieces);
    if (function->rule == JP_RULE_REVERSE_VALUE)
        array = jp_elements_at(playout, array, array.length - 1, -1, array.length);
    return join(playout, glue, array);
}

static jp_value zip(jp_playout *playout, jp_call *call) {
    uint32_t height = UINT32_MAX;
    for (uint32_t k = 0; k < call->count; k++)
        height = call->arguments[k].length < height ? call->arguments[k].length : height;
    jp_value *columns = jp_playout_array(playout, call->count, sizeof *columns);
    bool is_loose = false;
    for (uint32_t k = 0; k < call->count; k++) {
        columns[k] = jp_elements_at(playout, call->arguments[k], 0, 1, height);
        is_loose |= jp_loose_of(playout, &columns[k]) != NULL;
    }
    jp_value rows = jp_fn_zip(&(jp_call){call->ev, call->node, columns, call->count});
    if (!is_loose || jp_is_failed(rows))
        return rows;
    rows.as.items = settle_strings(playout, rows); // for a copy of the playout's own
    return jp_loosen(playout,
                     (jp_loose){JP_ZIPPED, rows, .source = jp_array(columns, call->count)});
}

static bool is_pair(jp_value pair) {
    return pair.length == 2 && pair.as.items[0].type == JP_STRING;
}

#define PAIR_ERRORS                                                                                \
    (JP_ERROR_BIT(JMESPATH_ERROR_INVALID_VALUE) | JP_ERROR_BIT(JMESPATH_ERROR_INVALID_TYPE))

// The pair with its key settled, or JP_NULL if it is left out.
static jp_value mend_pair(jp_playout *playout, jp_value pair) {
    enum {
        NO_VALUE,
        MORE_VALUES,
        OTHER_KEY
    };
    jp_trace *trace = &playout->trace;
    const jp_rule point = JP_RULE_OPEN_MALFORMED_PAIR;
    pair = jp_settle(playout, pair);
    if (!is_pair(pair))
        jp_may_refuse(trace, point, PAIR_ERRORS | JP_NAMELESS_ERROR);
    if (pair.length == 0 ||
        (pair.length != 2 &&
         !jp_decide(trace, point, pair.length > 2 ? MORE_VALUES : NO_VALUE, 2)) ||
        (pair.as.items[0].type != JP_STRING && !jp_decide(trace, point, OTHER_KEY, 2)))
        return jp_null();
    jp_value key = pair.as.items[0], *mended = jp_playout_array(playout, 2, sizeof *mended);
    mended[0] = key.type == JP_STRING ? jp_settle(playout, key) : jp_spell(playout, key, false);
    mended[1] = pair.length > 1 ? pair.as.items[1] : jp_null();
    return jp_array(mended, 2);
}

static jp_value from_items(jp_playout *playout, jp_call *call) {
    jp_value array = call->arguments[0];
    jp_part *pairs = jp_playout_array(playout, array.length, sizeof *pairs);
    for (uint32_t i = 0; i < array.length; i++) {
        pairs[i] = jp_leaf(mend_pair(playout, array.as.items[i]));
        pairs[i].size = pairs[i].leaf.type != JP_NULL;
        if (!is_pair(array.as.items[i]) && playout->excuse == JP_RULE_COUNT)
            playout->excuse = JP_RULE_OPEN_MALFORMED_PAIR;
    }
    array = jp_array_of(playout, jp_part_replace(playout, jp_part_of(playout, array), pairs));
    jp_call mended = {call->ev, call->node, &array, 1};
    jp_value object = jp_fn_from_items(&mended);
    if (object.length == array.length)
        return object;
    array = jp_settle(playout, array); // a key is repeated, so the order matters
    return jp_fn_from_items(&mended);
}

// Order does not change a length.
static jp_value length(jp_playout *playout, jp_call *call) {
    jp_value value = call->arguments[0];
    const jp_loose *loose = jp_loose_of(playout, &value);
    if (loose && loose->kind == JP_SPELLED)
        value = jp_spell(playout, loose->source, true);
    return jp_remade(playout, call->node, jp_fn_length(&(jp_call){call->ev, call->node, &value, 1}),
                     false);
}

static jp_value call_on_arrays(jp_playout *playout, jp_call *call, jp_value *arguments) {
    const jp_function *function = call->node->as.function;
    for (uint32_t i = 0; i < call->count; i++)
        arguments[i] = arguments[i].type == JP_ARRAY ? jp_leaves_of(playout, arguments[i])
                                                     : jp_settle(playout, arguments[i]);
    jp_value first = arguments[0], result;
    switch (function->rule) {
    case JP_RULE_ABS_VALUE:
        return jp_remade(playout, call->node, first, signbit(jp_number_real(first)));
    case JP_RULE_CEIL_VALUE:
    case JP_RULE_FLOOR_VALUE:
        return jp_playout_to_whole(call, function->rule == JP_RULE_CEIL_VALUE ? 1 : -1);
    case JP_RULE_SUM_VALUE:
        return jp_playout_sum(call, 1);
    case JP_RULE_AVG_VALUE:
        return first.length ? jp_playout_sum(call, first.length) : jp_null();
    case JP_RULE_MAX_VALUE:
    case JP_RULE_MAX_BY_VALUE:
        return extreme(playout, call, 1);
    case JP_RULE_MIN_VALUE:
    case JP_RULE_MIN_BY_VALUE:
        return extreme(playout, call, -1);
    case JP_RULE_SORT_VALUE:
    case JP_RULE_SORT_BY_VALUE:
    case JP_RULE_GROUP_BY_VALUE:
        return sort_or_group(playout, call, function->rule == JP_RULE_GROUP_BY_VALUE);
    case JP_RULE_JOIN_VALUE:
        return join(playout, first, arguments[1]);
    case JP_RULE_ZIP_VALUE:
        return zip(playout, call);
    case JP_RULE_FROM_ITEMS_VALUE:
        return from_items(playout, call);
    case JP_RULE_MAP_VALUE: {
        jp_part order = jp_part_of(playout, arguments[1]);
        result = function->body(call);
        return jp_is_failed(result) ? result : with_leaves(playout, order, result.as.items);
    }
    default:
        if (function->rule == JP_RULE_REVERSE_VALUE && first.type == JP_ARRAY)
            return jp_elements_at(playout, first, first.length - 1, -1, first.length);
        result = function->body(call);
        if (first.type == JP_OBJECT && result.type == JP_ARRAY)
            return jp_in_any_order(playout, first, result);
        return result.type == JP_NUMBER ? jp_remade(playout, call->node, result, false) : result;
    }
}

static jp_value call_checked(jp_playout *playout, jp_call *call, jp_value *arguments) {
    const jp_function *function = call->node->as.function;
    if (call->count == 0)
        return function->body(call);
    jp_value first = arguments[0];
    if (function->rule == JP_RULE_LENGTH_VALUE)
        return length(playout, call);
    if (function->rule == JP_RULE_TO_STRING_VALUE && first.type != JP_STRING &&
        first.type != JP_NULL)
        return jp_playout_to_string(playout, first);
    if (function->rule == JP_RULE_TO_NUMBER_VALUE && first.type == JP_STRING) {
        const jp_loose *loose = jp_loose_of(playout, &first);
        if (!loose || loose->kind != JP_SPELLED)
            return jp_playout_to_number(call, jp_string_text(jp_settle(playout, first)));
        return loose->source.type == JP_NUMBER
                   ? jp_remade(playout, call->node, loose->source, false)
                   : jp_null();
    }
    const jp_loose *joined = jp_loose_of(playout, &first);
    if (joined && joined->kind == JP_JOINED && goes_by_pieces(function->rule, joined))
        return call_by_pieces(playout, call, joined);
    // These pass a value on, or tell its type.
    return function->parameters[0].types == JP_ANY_JSON ? function->body(call)
                                                        : call_on_arrays(playout, call, arguments);
}

// The errors that a function's body raises, had the checks before it come later.
static void note_later_errors(jp_playout *playout, const jp_call *call) {
    jp_rule function = call->node->as.function->rule;
    const jp_value *arguments = call->arguments;
    if ((function == JP_RULE_PAD_LEFT_VALUE || function == JP_RULE_PAD_RIGHT_VALUE) &&
        call->count > 2 && arguments[2].type == JP_STRING &&
        jp_utf8_count(jp_string_text(arguments[2])) != 1)
        playout->trace.rival_errors |= JP_ERROR_BIT(JMESPATH_ERROR_INVALID_VALUE);
    if (function == JP_RULE_FROM_ITEMS_VALUE && call->count > 0 && arguments[0].type == JP_ARRAY)
        for (uint32_t i = 0; i < arguments[0].length; i++)
            if (arguments[0].as.items[i].type == JP_ARRAY && !is_pair(arguments[0].as.items[i]))
                playout->trace.rival_errors |= PAIR_ERRORS;
}

jp_value jp_playout_call(jp_call *call, bool has_failed) {
    jp_playout *playout = jp_playout_of(call->ev->trace);
    const jp_function *function = call->node->as.function;
    jp_value *arguments = jp_playout_array(playout, call->count, sizeof *arguments);
    call->arguments = memcpy(arguments, call->arguments, call->count * sizeof *arguments);
    for (uint32_t i = 0; i < call->count && i < function->most_arguments; i++) {
        if (!jp_function_parameter(function, i)->is_whole || arguments[i].type != JP_NUMBER)
            continue;
        arguments[i] = jp_settle_number(playout, arguments[i]);
        if (jp_number_is_whole(arguments[i]) &&
            !jp_decimal_is_whole(jp_exact_of(playout, arguments[i])))
            jp_may_refuse(&playout->trace, JP_RULE_OPEN_BIG_NUMBERS,
                          JP_ERROR_BIT(JMESPATH_ERROR_INVALID_VALUE));
    }
    bool has_types = jp_check_types(call);
    bool has_values =
        (has_types || !jp_function_checks_types_first(function)) && jp_check_values(call);
    if (has_types && has_values && !has_failed)
        return call_checked(playout, call, arguments);
    note_later_errors(playout, call);
    return jp_failed();
}
