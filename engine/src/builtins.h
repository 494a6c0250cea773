// The bodies of the built-in functions. Each is called with arguments that fit its signature.
#ifndef JP_BUILTINS_H
#define JP_BUILTINS_H

#include "engine/src/evaluator.h"

typedef jp_value jp_builtin(jp_call *call);

// builtins_numbers.c
jp_builtin jp_fn_abs, jp_fn_avg, jp_fn_ceil, jp_fn_floor, jp_fn_sum;
// builtins_types.c
jp_builtin jp_fn_not_null, jp_fn_to_array, jp_fn_to_number, jp_fn_to_string, jp_fn_type;
// builtins_order.c
jp_builtin jp_fn_max, jp_fn_max_by, jp_fn_min, jp_fn_min_by, jp_fn_sort, jp_fn_sort_by;
// builtins_collections.c
jp_builtin jp_fn_contains, jp_fn_from_items, jp_fn_group_by, jp_fn_items, jp_fn_keys, jp_fn_length,
    jp_fn_map, jp_fn_merge, jp_fn_reverse, jp_fn_values, jp_fn_zip;
// builtins_strings.c
jp_builtin jp_fn_ends_with, jp_fn_find_first, jp_fn_find_last, jp_fn_join, jp_fn_pad_left,
    jp_fn_pad_right, jp_fn_replace, jp_fn_split, jp_fn_starts_with, jp_fn_trim, jp_fn_trim_left,
    jp_fn_trim_right;
// builtins_case.c
jp_builtin jp_fn_lower, jp_fn_upper;

// Pays for one pass over that many bytes; the next check of the budget acts on it.
static inline void jp_call_scans(const jp_call *call, size_t bytes) {
    call->ev->steps -= (int64_t)(bytes / JP_BYTES_PER_STEP);
}

static inline jp_text jp_call_text(const jp_call *call, uint32_t argument) {
    return jp_string_text(call->arguments[argument]);
}

// The text with its code points in the opposite order.
jp_value jp_reverse_string(const jp_call *call, jp_text text);

#endif
