#include "engine/src/evaluation/observe.h"
#include "engine/src/functions/builtins.h"

#include <math.h>
#include <unictype.h>

// A position, width or count, or `otherwise` if it was not given. One beyond 64 bits becomes
// a vast one within them.
static int64_t whole_argument(const jp_call *call, uint32_t i, int64_t otherwise) {
    if (i >= call->count)
        return otherwise;
    jp_value number = call->arguments[i];
    int64_t whole = jp_is_integer(number) ? number.as.integer
                                          : (int64_t)fmax(-9e18, fmin(number.as.real, 9e18));
    if (call->ev->trace)
        jp_observe_index(call->ev->trace, whole);
    return whole;
}

static char *append(char *next, jp_text text) {
    return text.length ? (char *)memcpy(next, text.bytes, text.length) + text.length : next;
}

static jp_value has_at_edge(const jp_call *call, bool at_end) {
    jp_text text = jp_call_text(call, 0), part = jp_call_text(call, 1);
    if (part.length > text.length)
        return jp_boolean(false);
    jp_call_scans(call, part.length);
    size_t start = at_end ? text.length - part.length : 0;
    return jp_boolean(jp_text_equal(jp_text_part(text, start, start + part.length), part));
}

jp_value jp_fn_starts_with(jp_call *call) {
    return has_at_edge(call, false);
}

jp_value jp_fn_ends_with(jp_call *call) {
    return has_at_edge(call, true);
}

jp_value jp_fn_join(jp_call *call) {
    jp_text glue = jp_call_text(call, 0);
    jp_value parts = call->arguments[1];
    uint64_t length = 0;
    for (uint32_t i = 0; i < parts.length && length <= JP_MAX_LENGTH; i++)
        length += parts.as.items[i].length + (i > 0 ? glue.length : 0);
    char *bytes = jp_new_bytes(call->ev, call->node, length);
    if (!bytes)
        return jp_failed();
    char *next = bytes;
    for (uint32_t i = 0; i < parts.length; i++)
        next = append(i > 0 ? append(next, glue) : next, jp_string_text(parts.as.items[i]));
    return jp_string((jp_text){bytes, (size_t)length});
}

jp_value jp_reverse_string(const jp_call *call, jp_text text) {
    char *bytes = jp_spend(call->ev, call->node, text.length / 2)
                      ? jp_new_bytes(call->ev, call->node, text.length)
                      : NULL;
    if (!bytes)
        return jp_failed();
    for (size_t i = 0; i < text.length;) {
        size_t width = jp_utf8_width(text.bytes[i]);
        for (char *to = bytes + text.length - i - width; width > 0; width--)
            *to++ = text.bytes[i++];
    }
    return jp_string((jp_text){bytes, text.length});
}

// The last occurrence is the first one in the reversed text, which keeps the search linear.
static jp_value find(const jp_call *call, bool wants_last) {
    jp_text text = jp_call_text(call, 0), sought = jp_call_text(call, 1);
    size_t start = jp_utf8_offset(text, whole_argument(call, 2, 0));
    size_t end = jp_utf8_offset(text, whole_argument(call, 3, INT64_MAX));
    jp_call_scans(call, text.length);
    if (sought.length == 0 || end < start || end - start < sought.length)
        return jp_null();
    jp_text range = jp_text_part(text, start, end);
    size_t found;
    if (wants_last) {
        jp_arena mark = *call->ev->arena;
        jp_value backwards = jp_reverse_string(call, range);
        jp_value sought_backwards =
            jp_is_failed(backwards) ? backwards : jp_reverse_string(call, sought);
        if (jp_is_failed(sought_backwards))
            return sought_backwards;
        found = jp_text_find(jp_string_text(backwards), jp_string_text(sought_backwards));
        found = found == JP_NOT_FOUND ? found : range.length - found - sought.length;
        jp_arena_rewind(call->ev->arena, &mark);
    } else {
        found = jp_text_find(range, sought);
    }
    return found == JP_NOT_FOUND
               ? jp_null()
               : jp_integer((int64_t)jp_utf8_count(jp_text_part(text, 0, start + found)));
}

jp_value jp_fn_find_first(jp_call *call) {
    return find(call, false);
}

jp_value jp_fn_find_last(jp_call *call) {
    return find(call, true);
}

static jp_value pad(const jp_call *call, bool at_start) {
    jp_text text = jp_call_text(call, 0);
    jp_text filler = call->count > 2 ? jp_call_text(call, 2) : JP_TEXT(" ");
    if (filler.length == 0 || jp_utf8_width(filler.bytes[0]) != filler.length) {
        jp_note(call->ev->trace, JP_RULE_PAD_ONE_CHARACTER);
        return jp_fail(call->ev, call->node->children[2], JMESPATH_ERROR_INVALID_VALUE,
                       "the pad must be exactly one character");
    }
    jp_call_scans(call, text.length);
    int64_t missing = whole_argument(call, 1, 0) - (int64_t)jp_utf8_count(text);
    if (missing <= 0)
        return call->arguments[0];
    uint64_t length =
        missing > JP_MAX_LENGTH ? UINT64_MAX : text.length + (uint64_t)missing * filler.length;
    char *bytes = jp_new_bytes(call->ev, call->node, length);
    if (!bytes)
        return jp_failed();
    size_t padding = (size_t)length - text.length;
    char *pads = at_start ? bytes : bytes + text.length;
    append(at_start ? bytes + padding : bytes, text);
    append(pads, filler);
    for (size_t filled = filler.length; filled < padding; filled *= 2)
        memcpy(pads + filled, pads, filled < padding - filled ? filled : padding - filled);
    return jp_string((jp_text){bytes, (size_t)length});
}

jp_value jp_fn_pad_left(jp_call *call) {
    return pad(call, true);
}

jp_value jp_fn_pad_right(jp_call *call) {
    return pad(call, false);
}

// Cuts a text into the parts between occurrences of a separator. An empty separator occurs
// between any two code points.
typedef struct {
    jp_text rest;
    jp_text separator;
    int64_t cuts_left;
} cutter;

// False, with `part` the whole rest, when there is no cut left to make.
static bool cut(cutter *c, jp_text *part) {
    size_t at = JP_NOT_FOUND;
    if (c->cuts_left > 0 && c->separator.length > 0)
        at = jp_text_find(c->rest, c->separator);
    else if (c->cuts_left > 0 && c->rest.length > 0 &&
             jp_utf8_width(*c->rest.bytes) < c->rest.length)
        at = jp_utf8_width(*c->rest.bytes);
    *part = jp_text_part(c->rest, 0, at == JP_NOT_FOUND ? c->rest.length : at);
    if (at == JP_NOT_FOUND)
        return false;
    c->rest = jp_text_part(c->rest, at + c->separator.length, c->rest.length);
    c->cuts_left--;
    return true;
}

static uint64_t count_cuts(const jp_call *call, cutter c) {
    uint64_t count = 0;
    jp_call_scans(call, c.rest.length);
    for (jp_text part; cut(&c, &part);)
        count++;
    call->ev->steps -= (int64_t)count * 2;
    return count;
}

jp_value jp_fn_split(jp_call *call) {
    cutter c = {jp_call_text(call, 0), jp_call_text(call, 1), whole_argument(call, 2, INT64_MAX)};
    bool has_no_parts =
        c.rest.length == 0 && c.separator.length == 0 &&
        (c.cuts_left > 0 || jp_decide(call->ev->trace, JP_RULE_OPEN_SPLIT_NOTHING, 0, 2));
    uint64_t count = has_no_parts ? 0 : count_cuts(call, c) + 1;
    jp_value *parts = jp_new_items(call->ev, call->node, count);
    if (!parts)
        return jp_failed();
    for (uint64_t i = 0; i < count; i++) {
        jp_text part;
        cut(&c, &part);
        parts[i] = jp_string(part);
    }
    return jp_array(parts, (size_t)count);
}

// Where the empty string is taken to occur.
enum {
    AROUND_EACH_CHARACTER,
    BETWEEN_CHARACTERS,
    NOWHERE,
    AT_THE_START,
    IS_REFUSED,
    EMPTY_MATCHES
};

jp_value jp_fn_replace(jp_call *call) {
    cutter c = {jp_call_text(call, 0), jp_call_text(call, 1), whole_argument(call, 3, INT64_MAX)};
    jp_text new_text = jp_call_text(call, 2);
    uint64_t before = 0, after = 0;
    if (c.separator.length == 0 && c.cuts_left > 0) {
        uint32_t way = jp_decide(call->ev->trace, JP_RULE_OPEN_REPLACE_EMPTY, 0, EMPTY_MATCHES);
        if (way == IS_REFUSED)
            return jp_fail(call->ev, call->node, JMESPATH_ERROR_INVALID_VALUE,
                           "nothing to replace");
        if (way == AT_THE_START) { // again and again, for a loop that does not move on
            before = (uint64_t)(call->count > 3 && c.cuts_left < 100 ? c.cuts_left : 1);
        } else if (way == AROUND_EACH_CHARACTER) {
            before = 1;
            after = c.rest.length > 0 && (uint64_t)--c.cuts_left >= jp_utf8_count(c.rest);
        }
        c.cuts_left = way >= NOWHERE ? 0 : c.cuts_left;
    }
    uint64_t cuts = count_cuts(call, c);
    uint64_t length =
        c.rest.length - cuts * c.separator.length + (cuts + before + after) * new_text.length;
    char *bytes = jp_new_bytes(call->ev, call->node, length);
    if (!bytes)
        return jp_failed();
    char *next = bytes;
    jp_text part;
    for (; before > 0; before--)
        next = append(next, new_text);
    while (cut(&c, &part))
        next = append(append(next, part), new_text);
    append(append(next, part), after ? new_text : JP_TEXT(""));
    return jp_string((jp_text){bytes, (size_t)length});
}

static bool is_trimmed(const jp_call *call, jp_text character) {
    jp_text set = call->count > 1 ? jp_call_text(call, 1) : JP_TEXT("");
    call->ev->steps -= 1 + (int64_t)(set.length / JP_BYTES_PER_STEP);
    if (set.length > 0)
        return call->ev->steps >= 0 && jp_text_find(set, character) != JP_NOT_FOUND;
    uint32_t code_point = 0;
    jp_utf8_decode(character, &code_point);
    return uc_is_property_white_space(code_point);
}

static jp_value trim(const jp_call *call, bool from_start, bool from_end) {
    jp_text text = jp_call_text(call, 0);
    while (from_start && text.length > 0) {
        size_t width = jp_utf8_width(text.bytes[0]);
        if (!is_trimmed(call, jp_text_part(text, 0, width)))
            break;
        text = jp_text_part(text, width, text.length);
    }
    while (from_end && text.length > 0) {
        size_t last = jp_utf8_offset(text, -1);
        if (!is_trimmed(call, jp_text_part(text, last, text.length)))
            break;
        text.length = last;
    }
    return jp_spend(call->ev, call->node, 0) ? jp_string(text) : jp_failed();
}

jp_value jp_fn_trim(jp_call *call) {
    return trim(call, true, true);
}

jp_value jp_fn_trim_left(jp_call *call) {
    return trim(call, true, false);
}

jp_value jp_fn_trim_right(jp_call *call) {
    return trim(call, false, true);
}
