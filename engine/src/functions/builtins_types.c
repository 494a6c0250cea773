#include "engine/src/functions/builtins.h"
#include "engine/src/values/json.h"
#include "engine/src/values/number.h"

jp_value jp_fn_not_null(jp_call *call) {
    for (uint32_t i = 0; i < call->count; i++)
        if (call->arguments[i].type != JP_NULL)
            return call->arguments[i];
    return jp_null();
}

jp_value jp_fn_type(jp_call *call) {
    return jp_string(jp_text_of(jp_type_name(call->arguments[0].type)));
}

jp_value jp_fn_to_array(jp_call *call) {
    jp_value value = call->arguments[0];
    jp_evaluator *ev = call->ev;
    jp_note_if(ev->trace, value.type == JP_NULL && (ev->edition & JP_COMMUNITY_TEXT),
               JP_RULE_TO_ARRAY_NULL);
    if (value.type == JP_ARRAY || (value.type == JP_NULL && !(ev->edition & JP_COMMUNITY_TEXT) &&
                                   jp_decide(ev->trace, JP_RULE_OPEN_NULL_CONVERSION, 0, 2)))
        return value;
    jp_value *items = jp_new_items(ev, call->node, 1);
    if (!items)
        return jp_failed();
    items[0] = value;
    return jp_array(items, 1);
}

static bool starts_like_number(jp_text text) {
    size_t at = 0;
    while (at < text.length && (text.bytes[at] == '+' || text.bytes[at] == '-' ||
                                text.bytes[at] == '.' || jp_is_space(text.bytes[at])))
        at++;
    return at == text.length || jp_is_digit(text.bytes[at]);
}

jp_value jp_fn_to_number(jp_call *call) {
    jp_value value = call->arguments[0];
    jp_trace *trace = call->ev->trace;
    if (value.type == JP_NUMBER)
        return value;
    jp_value number = jp_null();
    if (value.type == JP_STRING) {
        jp_text text = jp_string_text(value);
        call->ev->steps -= (int64_t)text.length;
        if (jp_number_read(text, NULL, &number) != text.length || text.length == 0)
            number = jp_null();
        else if (trace)
            jp_number_read(text, trace, &number);
        jp_pass_if(trace, number.type == JP_NULL && starts_like_number(text),
                   JP_RULE_OPEN_NEAR_NUMBER);
    }
    jp_note_if(trace, number.type == JP_NULL, JP_RULE_TO_NUMBER_OTHERS);
    return jp_is_failed(number) ? jp_null() : number;
}

jp_value jp_fn_to_string(jp_call *call) {
    jp_value value = call->arguments[0];
    jp_evaluator *ev = call->ev;
    if (value.type == JP_STRING ||
        (value.type == JP_NULL && jp_decide(ev->trace, JP_RULE_OPEN_NULL_CONVERSION, 1, 2)))
        return value;
    if (!jp_spend(ev, call->node, 1))
        return jp_failed();
    // Shared parts can make the text vast, so it gets no more than both budgets can pay for.
    uint64_t affordable = (uint64_t)ev->steps + 1;
    if (ev->arena->limit && ev->arena->limit < affordable)
        affordable = ev->arena->limit;
    jp_buffer json = {.limit = (size_t)(affordable < JP_MAX_LENGTH ? affordable : JP_MAX_LENGTH)};
    bool is_written = jp_json_write(&json, value);
    ev->steps -= (int64_t)json.length;
    jp_value result =
        is_written ? jp_copy_string(ev, call->node, jp_buffer_text(&json))
        : json.failed
            ? jp_fail(ev, call->node, JMESPATH_ERROR_LIMIT, "the string would be too long")
            : jp_fail(ev, call->node, JMESPATH_ERROR_LIMIT, JP_VALUE_TOO_DEEP);
    jp_buffer_free(&json);
    return result;
}
