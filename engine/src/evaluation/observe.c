#include "engine/src/evaluation/observe.h"

#include "engine/src/catalogue/choices.h"
#include "engine/src/values/json.h"
#include "engine/src/values/number.h"
#include "engine/src/values/shape.h"

// Observing is not paid for in steps, so it looks only at the start of anything long.
#define MOST_OBSERVED 256

static bool is_container(jp_value value) {
    return value.type == JP_ARRAY || value.type == JP_OBJECT;
}

static uint32_t observed(uint32_t length) {
    return length < MOST_OBSERVED ? length : MOST_OBSERVED;
}

// Notes `if_beyond_ascii` for a string that is, and U+0000 in any.
static void observe_string(jp_trace *trace, jp_value value, jp_rule if_beyond_ascii) {
    for (uint32_t i = 0; value.type == JP_STRING && i < observed(value.length); i++) {
        jp_note_if(trace, (unsigned char)value.as.bytes[i] >= 0x80, if_beyond_ascii);
        jp_note_if(trace, value.as.bytes[i] == '\0', JP_RULE_UNICODE_NULL_CHARACTER);
    }
}

static bool has_null(const jp_value *values, uint32_t count) {
    for (uint32_t i = 0; i < observed(count); i++)
        if (values[i].type == JP_NULL)
            return true;
    return false;
}

static void observe_field(jp_trace *trace, const jp_node *node, jp_value current) {
    jp_text name = jp_key_text(node->name);
    jp_note(trace, current.type != JP_OBJECT                        ? JP_RULE_IDENTIFIER_NON_OBJECT
                   : jp_object_find(current.as.object, &node->name) ? JP_RULE_IDENTIFIER_LOOKUP
                                                                    : JP_RULE_IDENTIFIER_MISSING);
    observe_string(trace, jp_string(name), JP_RULE_UNICODE_NO_NORMALIZATION);
    if (node->spelling.length == 0)
        jp_note(trace, JP_RULE_IDENTIFIER_UNQUOTED);
}

static void observe_index(jp_trace *trace, int64_t index, jp_value current) {
    jp_note(trace, current.type != JP_ARRAY ? JP_RULE_INDEX_NON_ARRAY
                   : index >= current.length || index < -(int64_t)current.length
                       ? JP_RULE_INDEX_OUT_OF_RANGE
                   : index < 0 ? JP_RULE_INDEX_NEGATIVE
                               : JP_RULE_INDEX_ELEMENT);
}

// Notes what stands directly inside a multi-select, call, filter or `let`.
static void observe_parts(jp_trace *trace, const jp_node *node) {
    for (uint32_t i = 0; i < observed(node->count); i++) {
        const jp_node *part = node->children[i];
        if (part->kind == JP_NODE_ENTRY || part->kind == JP_NODE_REFERENCE)
            part = part->children[0];
        jp_note_if(trace, part->kind == JP_NODE_TERNARY, JP_RULE_TERNARY_STANDS_ANYWHERE);
        if (node->kind == JP_NODE_LET && part->kind == JP_NODE_PATH &&
            part->count < MOST_OBSERVED && jp_node_projects(part))
            jp_note(trace, i + 1 < node->count ? JP_RULE_LET_STOPS_PROJECTION : JP_RULE_LET_SCOPE);
    }
}

static void observe_path(jp_trace *trace, const jp_node *path) {
    jp_note_if(trace, path->children[0]->kind == JP_NODE_PATH,
               JP_RULE_PROJECTION_ENDS_AT_PARENTHESIS);
    for (uint32_t i = 1; i < observed(path->count); i++) {
        jp_note_if(trace, path->children[i]->kind == JP_NODE_FIELD, JP_RULE_DOT_CHAINS);
        jp_note_if(trace, path->children[i]->kind == JP_NODE_CALL, JP_RULE_FUNCTION_AFTER_DOT);
    }
}

static bool is_keyword(const jp_node *field) {
    jp_text name = jp_key_text(field->name);
    return field->spelling.length == 0 &&
           (jp_text_equal(name, JP_TEXT("let")) || jp_text_equal(name, JP_TEXT("in")));
}

void jp_observe_start(jp_trace *trace, const jp_node *node, jp_value current, jp_edition edition) {
    static const jp_rule plain_rules[] = {
        [JP_NODE_CURRENT] = JP_RULE_CURRENT_VALUE,
        [JP_NODE_ROOT] = JP_RULE_ROOT_DOCUMENT,
        [JP_NODE_VARIABLE] = JP_RULE_LET_BINDS,
        [JP_NODE_NOT] = JP_RULE_NOT_VALUE,
        [JP_NODE_NEGATE] = JP_RULE_ARITHMETIC_SIGN,
        [JP_NODE_PLUS] = JP_RULE_ARITHMETIC_SIGN,
        [JP_NODE_TERNARY] = JP_RULE_TERNARY_SELECTS,
        [JP_NODE_PIPE] = JP_RULE_PIPE_PASSES_VALUE,
        [JP_NODE_OR] = JP_RULE_OR_VALUE,
        [JP_NODE_AND] = JP_RULE_AND_VALUE,
        [JP_NODE_REFERENCE] = JP_RULE_FUNCTION_REFERENCE,
    };
    switch (node->kind) {
    case JP_NODE_FIELD:
        observe_field(trace, node, current);
        // An implementation without `let` has these identifiers too, so it is no needed feature.
        if (jp_edition_has(edition, JP_FEATURE_LET) && is_keyword(node))
            jp_rule_set_add(&trace->rules, JP_RULE_LET_KEYWORDS_ARE_IDENTIFIERS);
        break;
    case JP_NODE_INDEX:
        observe_index(trace, node->as.index, current);
        break;
    case JP_NODE_LIST:
    case JP_NODE_HASH:
        jp_note(trace,
                node->kind == JP_NODE_LIST ? JP_RULE_MULTISELECT_LIST : JP_RULE_MULTISELECT_HASH);
        jp_note_if(trace, current.type == JP_NULL && jp_edition_has(edition, JP_FEATURE_NULL_PIPE),
                   JP_RULE_NULL_MULTISELECT);
        observe_parts(trace, node);
        break;
    case JP_NODE_CALL:
        jp_note(trace, node->as.function ? node->as.function->rule : JP_RULE_FUNCTION_UNKNOWN);
        jp_note_if(trace, node->count > 0, JP_RULE_FUNCTION_ARGUMENTS);
        observe_parts(trace, node);
        break;
    case JP_NODE_LET:
        observe_parts(trace, node);
        break;
    case JP_NODE_PATH:
        observe_path(trace, node);
        break;
    case JP_NODE_LITERAL:
    case JP_NODE_COMPARISON:
    case JP_NODE_SUM:
    case JP_NODE_PRODUCT:
        break; // the lexer, or each operation, has its own say
    default:
        jp_note(trace, plain_rules[node->kind]);
    }
}

void jp_observe_result(jp_trace *trace, const jp_node *node, jp_value current, jp_value result) {
    if (jp_is_failed(result))
        return;
    if (result.type == JP_NUMBER) {
        double size = fabs(jp_number_real(result));
        jp_note_if(trace, size > INT32_MAX || (double)(float)size != size,
                   JP_RULE_NUMBER_DOUBLE_PRECISION);
        if (jp_number_is_big(result))
            jp_rule_set_add(&trace->rules, JP_RULE_OPEN_BIG_NUMBERS);
    }
    if (node->kind == JP_NODE_TERNARY)
        jp_note_if(trace, !jp_is_truthy(result), JP_RULE_TERNARY_BRANCH_VALUE);
    else if (node->kind == JP_NODE_SLICE && result.type == JP_STRING)
        jp_note_if(trace, result.length == 0, JP_RULE_STRING_SLICE_EMPTY);
    else if (node->kind == JP_NODE_SLICE && result.type == JP_ARRAY)
        jp_note_if(trace, result.length == 0 && !has_null(current.as.items, current.length),
                   JP_RULE_SLICE_EMPTY);
    else if (jp_node_is_multiselect(node) && is_container(result))
        jp_note_if(trace,
                   has_null(result.type == JP_ARRAY ? result.as.items : result.as.object->values,
                            result.length),
                   JP_RULE_MULTISELECT_KEEPS_NULL);
    else if (node->kind == JP_NODE_CALL && node->as.function->rule == JP_RULE_MAP_VALUE)
        jp_note_if(trace, has_null(result.as.items, result.length), JP_RULE_MAP_KEEPS_NULL);
}

static bool is_past(int64_t bound, int64_t length) {
    return bound > length || bound < -length;
}

static void observe_slice(jp_trace *trace, const jp_slice *slice, uint32_t length) {
    jp_note(trace, JP_RULE_SLICE_RANGE);
    jp_note_if(trace, slice->start < 0 || slice->stop < 0, JP_RULE_SLICE_NEGATIVE_BOUNDS);
    jp_note_if(trace, is_past(slice->start, length) || is_past(slice->stop, length),
               JP_RULE_SLICE_CLAMPED);
    jp_note_if(trace, slice->step > 1 || slice->step < -1, JP_RULE_SLICE_STEP);
    jp_note_if(trace, slice->step < 0, JP_RULE_SLICE_NEGATIVE_STEP);
}

void jp_observe_projection(jp_trace *trace, const jp_node *path, uint32_t at, jp_value value,
                           jp_edition edition) {
    static const struct {
        jp_rule applies, does_not;
    } rules[] = {
        [JP_NODE_WILDCARD] = {JP_RULE_WILDCARD_LIST, JP_RULE_WILDCARD_LIST_NON_ARRAY},
        [JP_NODE_VALUES] = {JP_RULE_WILDCARD_HASH, JP_RULE_WILDCARD_HASH_NON_OBJECT},
        [JP_NODE_FLATTEN] = {JP_RULE_FLATTEN_ONE_LEVEL, JP_RULE_FLATTEN_NON_ARRAY},
        [JP_NODE_SLICE] = {JP_RULE_SLICE_RANGE, JP_RULE_SLICE_NON_ARRAY},
        [JP_NODE_FILTER] = {JP_RULE_FILTER_KEEPS_TRUTHY, JP_RULE_FILTER_NON_ARRAY},
    };
    const jp_node *step = path->children[at];
    uint32_t covered = step->end - at - 1;
    if (step->kind == JP_NODE_SLICE && value.type == JP_STRING) {
        bool slices = jp_edition_has(edition, JP_FEATURE_STRING_SLICES);
        jp_note(trace, slices ? JP_RULE_STRING_SLICE_SUBSTRING : JP_RULE_SLICE_STRING_IS_NULL);
        if (slices) {
            jp_note_if(trace, covered > 0, JP_RULE_STRING_SLICE_NO_PROJECTION);
            observe_slice(trace, step->as.slice, value.length);
            observe_string(trace, value, JP_RULE_UNICODE_CODE_POINTS);
        }
        return;
    }
    if (value.type != (step->kind == JP_NODE_VALUES ? JP_OBJECT : JP_ARRAY)) {
        jp_note(trace, rules[step->kind].does_not);
        return;
    }
    jp_note(trace, rules[step->kind].applies);
    jp_pass_if(trace, value.type == JP_OBJECT && value.length > 1, JP_RULE_OPEN_KEY_ORDER);
    observe_parts(trace, step);
    if (step->kind == JP_NODE_SLICE)
        observe_slice(trace, step->as.slice, value.length);
    jp_note_if(trace, covered > 0 && step->kind == JP_NODE_SLICE, JP_RULE_SLICE_PROJECTS);
    jp_note_if(trace, covered > 0 && step->kind == JP_NODE_FILTER, JP_RULE_FILTER_PROJECTS);
    jp_note_if(trace, covered > 1, JP_RULE_PROJECTION_COVERS_CHAIN);
    for (uint32_t i = 1; i <= observed(covered); i++)
        jp_note_if(trace, jp_node_is_projection(path->children[at + i]), JP_RULE_PROJECTION_NESTS);
}

void jp_observe_tested(jp_trace *trace, const jp_node *node, jp_value value) {
    bool is_truthy = jp_is_truthy(value);
    jp_note(trace, !is_truthy                                              ? JP_RULE_TRUTH_FALSEY
                   : value.type == JP_NUMBER && jp_number_real(value) == 0 ? JP_RULE_TRUTH_ZERO
                                                                           : JP_RULE_TRUTH_OTHERS);
    jp_note_if(trace, node->kind == JP_NODE_OR && is_truthy, JP_RULE_OR_SHORT_CIRCUIT);
    jp_note_if(trace, node->kind == JP_NODE_AND && !is_truthy, JP_RULE_AND_SHORT_CIRCUIT);
    if (node->kind == JP_NODE_TERNARY) {
        jp_note(trace, JP_RULE_TERNARY_LAZY);
        jp_note_if(trace, value.type != JP_BOOLEAN,
                   is_truthy ? JP_RULE_TERNARY_TRUTHY : JP_RULE_TERNARY_FALSEY);
    }
}

void jp_observe_equality(jp_trace *trace, jp_value a, jp_value b) {
    jp_note(trace, a.type != b.type      ? JP_RULE_EQUALITY_TYPES
                   : a.type == JP_ARRAY  ? JP_RULE_EQUALITY_ARRAYS
                   : a.type == JP_OBJECT ? JP_RULE_EQUALITY_OBJECTS
                                         : JP_RULE_EQUALITY_SCALARS);
    if (a.type != b.type)
        return;
    if (a.type == JP_NUMBER && jp_number_compare(a, b) == 0)
        jp_note_if(trace, a.length != b.length || a.as.integer != b.as.integer,
                   JP_RULE_NUMBER_BY_VALUE);
    observe_string(trace, a, JP_RULE_UNICODE_NO_NORMALIZATION);
    observe_string(trace, b, JP_RULE_UNICODE_NO_NORMALIZATION);
}

void jp_observe_order(jp_trace *trace, jp_value a, jp_value b) {
    observe_string(trace, a, JP_RULE_UNICODE_ORDER);
    observe_string(trace, b, JP_RULE_UNICODE_ORDER);
}

static void observe_precision(jp_trace *trace, jp_value number) {
    jp_pass_if(trace, !jp_number_is_tame(number),
               jp_number_is_big(number) ? JP_RULE_OPEN_BIG_NUMBERS : JP_RULE_OPEN_LAST_BITS);
}

void jp_observe_operation(jp_trace *trace, jp_operator op, jp_value a, jp_value b,
                          jp_value result) {
    observe_precision(trace, a);
    observe_precision(trace, b);
    observe_precision(trace, result);
    if (op != JP_OP_MODULO && op != JP_OP_FLOOR_DIVIDE)
        return;
    jp_pass_if(trace, !jp_number_is_whole(a) || !jp_number_is_whole(b),
               JP_RULE_OPEN_FRACTIONAL_DIVISION);
    jp_pass_if(trace, jp_number_real(a) < 0 || jp_number_real(b) < 0,
               JP_RULE_OPEN_NEGATIVE_DIVISION);
}

// The open points and rules that writing a value as text meets. It looks at `*budget` parts.
static void observe_spelling(jp_trace *trace, jp_value value, unsigned *budget) {
    if (value.type == JP_NUMBER) {
        bool is_bare = jp_is_integer(value) && !jp_number_is_big(value);
        jp_note_if(trace, is_bare, JP_RULE_TO_STRING_PLAIN_NUMBER);
        jp_pass_if(trace, !is_bare, JP_RULE_OPEN_SPELLING);
    }
    for (uint32_t i = 0; value.type == JP_STRING && i < observed(value.length); i++)
        jp_pass_if(trace, jp_json_may_escape((unsigned char)value.as.bytes[i]),
                   JP_RULE_OPEN_SPELLING);
    jp_pass_if(trace, value.type == JP_OBJECT && value.length > 1, JP_RULE_OPEN_KEY_ORDER);
    for (uint32_t i = 0; is_container(value) && i<value.length && * budget> 0; i++) {
        --*budget;
        if (value.type == JP_OBJECT)
            observe_spelling(trace, jp_string(jp_object_key(value, i)), budget);
        observe_spelling(trace, jp_parts_of(value)[i], budget);
    }
}

static void observe_open_points(jp_trace *trace, jp_rule function, jp_value first) {
    unsigned budget = MOST_OBSERVED;
    if (function == JP_RULE_TO_STRING_VALUE && first.type != JP_STRING)
        observe_spelling(trace, first, &budget);
    if (function == JP_RULE_KEYS_VALUE || function == JP_RULE_VALUES_VALUE ||
        function == JP_RULE_ITEMS_VALUE)
        jp_pass_if(trace, first.length > 1, JP_RULE_OPEN_KEY_ORDER);
    if (function == JP_RULE_SUM_VALUE || function == JP_RULE_AVG_VALUE)
        for (uint32_t i = 0; i < observed(first.length); i++)
            observe_precision(trace, first.as.items[i]);
}

static void observe_contains(jp_trace *trace, jp_value subject, jp_value sought) {
    if (subject.type == JP_STRING) {
        jp_note_if(trace, sought.type != JP_STRING, JP_RULE_CONTAINS_NON_STRING);
        return;
    }
    for (uint32_t i = 0; i < observed(subject.length); i++)
        jp_note_if(trace, is_container(sought) || subject.as.items[i].type != sought.type,
                   JP_RULE_CONTAINS_DEEP_EQUALITY);
}

// The rule of a function's own that these arguments bring in, or just its main rule.
static jp_rule corner_of(jp_rule function, const jp_value *arguments, uint32_t count) {
    bool is_empty = arguments[0].length == 0;
    switch (function) {
    case JP_RULE_AVG_VALUE:
        return is_empty ? JP_RULE_AVG_EMPTY : function;
    case JP_RULE_MAX_VALUE:
        return is_empty ? JP_RULE_MAX_EMPTY : function;
    case JP_RULE_MIN_VALUE:
        return is_empty ? JP_RULE_MIN_EMPTY : function;
    case JP_RULE_SUM_VALUE:
        return is_empty ? JP_RULE_SUM_EMPTY : function;
    case JP_RULE_FIND_FIRST_VALUE:
    case JP_RULE_FIND_LAST_VALUE:
        return is_empty || arguments[1].length == 0 ? JP_RULE_FIND_EMPTY
               : count > 2                          ? JP_RULE_FIND_RANGE
                                                    : function;
    case JP_RULE_REPLACE_VALUE:
        return count > 3 ? JP_RULE_REPLACE_COUNT : function;
    case JP_RULE_SPLIT_VALUE:
        return arguments[1].length == 0 ? JP_RULE_SPLIT_EMPTY_SEPARATOR
               : count > 2              ? JP_RULE_SPLIT_COUNT
                                        : function;
    case JP_RULE_TRIM_VALUE:
    case JP_RULE_TRIM_LEFT_VALUE:
    case JP_RULE_TRIM_RIGHT_VALUE:
        return count > 1 && arguments[1].length > 0 ? JP_RULE_TRIM_CHARACTER_SET
                                                    : JP_RULE_TRIM_WHITE_SPACE;
    case JP_RULE_ZIP_VALUE:
        for (uint32_t i = 1; i < count; i++)
            if (arguments[i].length != arguments[0].length)
                return JP_RULE_ZIP_SHORTEST;
        return function;
    case JP_RULE_MERGE_VALUE:
    case JP_RULE_REVERSE_VALUE:
    case JP_RULE_SORT_VALUE:
    case JP_RULE_SORT_BY_VALUE:
        return JP_RULE_FUNCTION_NO_SIDE_EFFECTS;
    default:
        return function;
    }
}

void jp_observe_call(jp_trace *trace, const jp_function *function, const jp_value *arguments,
                     uint32_t count) {
    if (count == 0)
        return;
    jp_note(trace, corner_of(function->rule, arguments, count));
    observe_open_points(trace, function->rule, arguments[0]);
    if (function->rule == JP_RULE_CONTAINS_VALUE)
        observe_contains(trace, arguments[0], arguments[1]);
    if (function->parameters[0].types == JP_ANY_JSON)
        return; // it does not look into strings, or only to read a number
    for (uint32_t i = 0; i < count; i++)
        observe_string(trace, arguments[i], JP_RULE_UNICODE_CODE_POINTS);
}
