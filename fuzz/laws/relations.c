#include "fuzz/laws/relations.h"

#include <math.h>

#define FIRST_INEXACT_INTEGER 9007199254740992.0
// Matching elements up is quadratic.
#define MAX_MATCHED_ELEMENTS 2000

static law_outcome holds_if(bool related) {
    return related ? LAW_HOLDS : LAW_BROKEN;
}

static bool is_truthy(jp_value value) {
    return value.type == JP_NUMBER || (value.type != JP_NULL && value.length > 0);
}

static bool is_boolean(jp_value value, bool truth) {
    return value.type == JP_BOOLEAN && (value.length > 0) == truth;
}

// Of two numbers or two strings. Numbers count as doubles, since more digits are optional.
static int order(jp_value a, jp_value b) {
    if (a.type == JP_NUMBER)
        return (jp_number_real(a) > jp_number_real(b)) - (jp_number_real(a) < jp_number_real(b));
    uint32_t shorter = a.length < b.length ? a.length : b.length;
    int difference = shorter > 0 ? memcmp(a.as.bytes, b.as.bytes, shorter) : 0;
    return difference != 0 ? difference : (a.length > b.length) - (a.length < b.length);
}

static bool are_equal(jp_value a, jp_value b) {
    if (a.type != b.type)
        return false;
    if (a.type == JP_NUMBER || a.type == JP_STRING)
        return order(a, b) == 0;
    if (a.length != b.length)
        return false;
    for (uint32_t i = 0; a.type == JP_ARRAY && i < a.length; i++)
        if (!are_equal(a.as.items[i], b.as.items[i]))
            return false;
    for (uint32_t i = 0; a.type == JP_OBJECT && i < a.length; i++) {
        const jp_value *partner = jp_object_get(b, jp_object_key(a, i));
        if (!partner || !are_equal(a.as.object->values[i], *partner))
            return false;
    }
    return true;
}

// Two such numbers may differ although they are written alike.
static bool holds_big_number(jp_value value) {
    if (value.type == JP_NUMBER)
        return fabs(jp_number_real(value)) >= FIRST_INEXACT_INTEGER;
    if (value.type != JP_ARRAY && value.type != JP_OBJECT)
        return false;
    const jp_value *inside = value.type == JP_ARRAY ? value.as.items : value.as.object->values;
    for (uint32_t i = 0; i < value.length; i++)
        if (holds_big_number(inside[i]))
            return true;
    return false;
}

static bool are_alike(law_answer a, law_answer b) {
    return a.errors || b.errors ? (a.errors & b.errors) != 0 : are_equal(a.value, b.value);
}

static law_outcome same_answer(const law_evidence *evidence) {
    for (size_t i = 1; i < evidence->count; i++)
        if (!are_alike(evidence->answers[0], evidence->answers[i]))
            return LAW_BROKEN;
    return LAW_HOLDS;
}

const law_relation law_same_answer = {same_answer, "All give the same result or the same error."};

static law_outcome same_result(const law_evidence *evidence) {
    for (size_t i = 0; i < evidence->count; i++)
        if (evidence->answers[i].errors)
            return LAW_VACUOUS;
    return same_answer(evidence);
}

const law_relation law_same_result = {same_result, "If none is an error, all are equal."};

// The last answer is the first's error, or else one of two others, by the first's truth.
static law_outcome selects(const law_evidence *evidence, size_t if_truthy, size_t if_falsey) {
    const law_answer *answers = evidence->answers;
    size_t chosen = answers[0].errors ? 0 : is_truthy(answers[0].value) ? if_truthy : if_falsey;
    return holds_if(are_alike(answers[chosen], answers[evidence->count - 1]));
}

static law_outcome ternary(const law_evidence *evidence) {
    return selects(evidence, 1, 2);
}

const law_relation law_ternary = {
    ternary, "The last is the second if the first is truthy, and the third if it is falsey."};

static law_outcome either(const law_evidence *evidence) {
    return selects(evidence, 0, 1);
}

const law_relation law_or = {either,
                             "The last is the second if the first is falsey, else the first."};

static law_outcome both(const law_evidence *evidence) {
    return selects(evidence, 1, 0);
}

const law_relation law_and = {both,
                              "The last is the second if the first is truthy, else the first."};

static law_outcome negation(const law_evidence *evidence) {
    const law_answer *answers = evidence->answers;
    if (answers[0].errors)
        return same_answer(evidence);
    return holds_if(is_boolean(answers[1].value, !is_truthy(answers[0].value)));
}

const law_relation law_not = {negation, "The second says whether the first is falsey."};

static bool are_comparable(const law_answer *answers) {
    return !answers[0].errors && !answers[1].errors && !holds_big_number(answers[0].value) &&
           !holds_big_number(answers[1].value);
}

static law_outcome equality(const law_evidence *evidence) {
    const law_answer *answers = evidence->answers;
    if (!are_comparable(answers))
        return LAW_VACUOUS;
    bool equal = are_equal(answers[0].value, answers[1].value);
    return holds_if(is_boolean(answers[2].value, equal) && is_boolean(answers[3].value, !equal));
}

const law_relation law_equality = {
    equality, "If the first two are results with no number beyond 2^53, the others say whether "
              "they are equal and whether they differ."};

static law_outcome ordering(const law_evidence *evidence) {
    const law_answer *answers = evidence->answers;
    if (!are_comparable(answers))
        return LAW_VACUOUS;
    bool numbers = answers[0].value.type == JP_NUMBER && answers[1].value.type == JP_NUMBER;
    int sign = numbers ? order(answers[0].value, answers[1].value) : 0;
    bool truths[] = {(sign < 0), (sign <= 0), (sign > 0), (sign >= 0)};
    for (size_t i = 0; i < FUZZ_COUNT(truths); i++) {
        jp_value said = answers[2 + i].value;
        if (numbers ? !is_boolean(said, truths[i]) : said.type != JP_NULL)
            return LAW_BROKEN;
    }
    return LAW_HOLDS;
}

const law_relation law_ordering = {
    ordering, "If the first two are results with no number beyond 2^53, the others give their "
              "order if both are numbers, and null if not."};

static uint32_t occurrences(jp_value array, jp_value wanted) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < array.length; i++)
        count += are_equal(array.as.items[i], wanted);
    return count;
}

static bool is_subsequence(jp_value part, jp_value whole) {
    uint32_t found = 0;
    for (uint32_t i = 0; i < whole.length && found < part.length; i++)
        found += are_equal(whole.as.items[i], part.as.items[found]);
    return found == part.length;
}

static law_outcome partition(const law_evidence *evidence) {
    const law_answer *answers = evidence->answers;
    jp_value whole = answers[0].value, kept = answers[1].value, left = answers[2].value;
    if (whole.type != JP_ARRAY || whole.length > MAX_MATCHED_ELEMENTS)
        return LAW_VACUOUS;
    if (answers[1].errors || answers[2].errors)
        return holds_if(are_alike(answers[1], answers[2]));
    if (kept.type != JP_ARRAY || left.type != JP_ARRAY)
        return LAW_BROKEN;
    for (uint32_t i = 0; i < whole.length; i++) {
        jp_value item = whole.as.items[i];
        uint32_t due = item.type == JP_NULL ? 0 : occurrences(whole, item);
        if (occurrences(kept, item) + occurrences(left, item) != due)
            return LAW_BROKEN;
    }
    return holds_if(is_subsequence(kept, whole) && is_subsequence(left, whole));
}

const law_relation law_partition = {
    partition, "If the first is an array, the others share out its elements that are not null, in "
               "order, or are the same error."};

static law_outcome indexing(const law_evidence *evidence) {
    jp_value list = evidence->answers[0].value;
    if (list.type != JP_ARRAY)
        return LAW_VACUOUS;
    int64_t place = evidence->instance->index + (evidence->instance->index < 0 ? list.length : 0);
    jp_value due = place >= 0 && place < list.length ? list.as.items[place] : jp_null();
    return holds_if(are_equal(due, evidence->answers[1].value));
}

const law_relation law_index = {
    indexing, "If the first is an array, the second is its element at that place, or null."};

// Ticks off the next element of a projection's result, unless `due` is a null that it must drop.
static bool comes_next(jp_value due, jp_value result, uint32_t *next) {
    return due.type == JP_NULL ||
           (*next < result.length && are_equal(due, result.as.items[(*next)++]));
}

static int64_t slice_bound(int64_t bound, int64_t length, int64_t step) {
    int64_t lowest = step < 0 ? -1 : 0, highest = lowest + length;
    bound += bound < 0 ? length : 0;
    return bound < lowest ? lowest : bound > highest ? highest : bound;
}

static law_outcome slicing(const law_evidence *evidence) {
    jp_value list = evidence->answers[0].value, result = evidence->answers[1].value;
    if (list.type != JP_ARRAY)
        return LAW_VACUOUS;
    if (result.type != JP_ARRAY)
        return LAW_BROKEN;
    jp_slice slice = evidence->instance->slice;
    int64_t length = list.length, step = slice.has_step ? slice.step : 1;
    int64_t before = -length - 1;
    int64_t start = slice.has_start ? slice.start : step < 0 ? length : before;
    int64_t stop = slice.has_stop ? slice.stop : step < 0 ? before : length;
    stop = slice_bound(stop, length, step);
    uint32_t next = 0;
    for (int64_t i = slice_bound(start, length, step); step < 0 ? i > stop : i < stop; i += step)
        if (!comes_next(list.as.items[i], result, &next))
            return LAW_BROKEN;
    return holds_if(next == result.length);
}

const law_relation law_slice = {
    slicing, "If the first is an array, the second is that slice of it, less its nulls."};

static law_outcome flattening(const law_evidence *evidence) {
    jp_value list = evidence->answers[0].value, result = evidence->answers[1].value;
    if (list.type != JP_ARRAY)
        return LAW_VACUOUS;
    if (result.type != JP_ARRAY)
        return LAW_BROKEN;
    uint32_t next = 0;
    for (uint32_t i = 0; i < list.length; i++) {
        const jp_value *item = &list.as.items[i];
        jp_value inner = item->type == JP_ARRAY ? *item : jp_array(item, 1);
        for (uint32_t j = 0; j < inner.length; j++)
            if (!comes_next(inner.as.items[j], result, &next))
                return LAW_BROKEN;
    }
    return holds_if(next == result.length);
}

const law_relation law_flatten = {
    flattening,
    "If the first is an array, the second is it with one level of arrays opened, less its nulls."};

bool law_is_sortable(jp_value list) {
    if (list.type != JP_ARRAY)
        return false;
    for (uint32_t i = 0; i < list.length; i++) {
        jp_type type = list.as.items[i].type;
        if ((type != JP_NUMBER && type != JP_STRING) || type != list.as.items[0].type)
            return false;
    }
    return true;
}

static law_outcome sorted(const law_evidence *evidence) {
    jp_value list = evidence->answers[0].value, result = evidence->answers[1].value;
    if (!law_is_sortable(list) || list.length > MAX_MATCHED_ELEMENTS)
        return LAW_VACUOUS;
    if (!law_is_sortable(result) || result.length != list.length)
        return LAW_BROKEN;
    for (uint32_t i = 0; i < list.length; i++) {
        if (occurrences(result, list.as.items[i]) != occurrences(list, list.as.items[i]))
            return LAW_BROKEN;
        if (i > 0 && order(result.as.items[i - 1], result.as.items[i]) > 0)
            return LAW_BROKEN;
    }
    return LAW_HOLDS;
}

const law_relation law_sorted = {
    sorted, "If the first is an array of numbers or of strings, the second has the same elements "
            "in ascending order."};

static law_outcome containing(const law_evidence *evidence) {
    const law_answer *answers = evidence->answers;
    if (answers[0].value.type != JP_ARRAY || !are_comparable(answers))
        return LAW_VACUOUS;
    return holds_if(
        is_boolean(answers[2].value, occurrences(answers[0].value, answers[1].value) > 0));
}

const law_relation law_contains = {
    containing, "If the first is an array and the second a result, with no number beyond 2^53, "
                "the last says whether it is an element."};
