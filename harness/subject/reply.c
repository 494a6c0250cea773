// Reading an adapter's lines, and showing replies.
#include "harness/subject/reply.h"

#include "engine/src/values/json.h"
#include "engine/support/safe_text.h"
#include "harness/subject/envelope.h"

#define PROTOCOL_VERSION 1
#define SHOWN_LINE_BYTES 300
#define SHOWN_CHARACTERS 400
#define ANSWER_KEYS "\"result\", \"error\", \"crash\", \"invalid\" and \"unrepresentable\""

const char *reply_skip_reason(reply_detail detail) {
    switch (detail) {
    case REPLY_NOT_UTF8:
        return "the expression is not UTF-8, so no subject can be sent it";
    case REPLY_HOLDS_NUL:
        return "the expression holds U+0000, which no command-line argument can";
    case REPLY_ARGUMENT_TOO_LONG:
        return "the expression is too long for a command-line argument";
    case REPLY_UNREPRESENTABLE:
        return "the adapter says that its language cannot hold the document";
    default:
        return "the subject could not be started again";
    }
}

void reply_describe(jp_buffer *out, const subject_reply *reply) {
    static const char *const labels[] = {
        [REPLY_RESULT] = "",         [REPLY_ERROR] = "error ",
        [REPLY_CRASH] = "crash",     [REPLY_INVALID] = "invalid output",
        [REPLY_TIMEOUT] = "timeout", [REPLY_SKIPPED] = "skipped"};
    jp_buffer_add_string(out, labels[reply->kind]);
    if (reply->kind == REPLY_ERROR)
        jp_buffer_add_string(out, reply->error ? jmespath_error_name(reply->error) : "unknown");
    if (reply->kind != REPLY_RESULT && reply->text.length > 0)
        jp_buffer_add_string(out, ": ");
    safe_excerpt(out, reply->text, SHOWN_CHARACTERS);
}

void reply_add_ending(jp_buffer *out, int status, int signal) {
    if (signal)
        jp_buffer_format(out, "signal %d (%s)", signal, strsignal(signal));
    else
        jp_buffer_format(out, "exit status %d", status);
}

// Moves an offset back to the start of its character.
static size_t character_start(jp_text text, size_t offset) {
    for (int i = 0; i < 3 && offset > 0 && jp_utf8_is_continuation(text.bytes[offset]); i++)
        offset--;
    return offset;
}

static jp_text cut(jp_text text, size_t most) {
    return text.length <= most ? text : jp_text_part(text, 0, character_start(text, most));
}

void reply_add_message(jp_buffer *out, jp_text message) {
    // Some languages put the cause first and others last. The rest of the room is for a prefix.
    const size_t half = REPLY_MAX_MESSAGE / 2 - 100;
    message = envelope_trim(message);
    if (message.length > 2 * half) {
        jp_buffer_add(out, cut(message, half));
        jp_buffer_add_string(out, " [...] ");
        size_t start = character_start(message, message.length - half);
        message = jp_text_part(message, start, message.length);
    }
    jp_buffer_add(out, message);
}

static jp_text string_member(jp_value object, jp_text key) {
    const jp_value *member = jp_object_get(object, key);
    return member && member->type == JP_STRING ? jp_string_text(*member) : JP_TEXT("");
}

static const char *read_object(jp_text line, jp_arena *arena, jp_value *object) {
    jmespath_error error;
    if (line.length > 0 && memchr(line.bytes, '\0', line.length))
        return "the line holds a zero byte, as UTF-16 does; write UTF-8";
    if (jp_utf8_check(line) != JP_NOT_FOUND)
        return "the line is not UTF-8";
    if (!jp_json_read_any_size(arena, line, object, &error))
        return error.kind == JMESPATH_ERROR_LIMIT ? "the line is nested too deeply to be read"
                                                  : "the line is not JSON";
    return object->type == JP_OBJECT ? NULL : "the line is not a JSON object";
}

static bool is_number(const jp_value *value, int64_t number) {
    return value->type == JP_NUMBER && jp_number_compare(*value, jp_integer(number)) == 0;
}

const char *ability_name(subject_ability ability) {
    static const char *const names[ABILITY_COUNT] = {NULL, "reuse", "inspect", "overwrite",
                                                     "threads"};
    return names[ability];
}

// Anything else there is ignored, as it was before the member had a meaning.
static unsigned read_abilities(const jp_value *list) {
    unsigned abilities = 0;
    for (size_t i = 0; list && list->type == JP_ARRAY && i < list->length; i++)
        for (subject_ability each = ABILITY_REUSE; each < ABILITY_COUNT; each++)
            if (jp_value_equal(list->as.items[i], jp_string(jp_text_of(ability_name(each)))))
                abilities |= ABILITY_BIT(each);
    return abilities;
}

const char *reply_read_greeting(jp_text line, jp_arena *arena, subject_greeting *greeting) {
    *greeting = (subject_greeting){JP_TEXT(""), JP_TEXT(""), JP_IN_BOTH, 0};
    jp_value object;
    const char *problem = read_object(line, arena, &object);
    if (problem)
        return problem;
    const jp_value *protocol = jp_object_get(object, JP_TEXT("protocol"));
    if (!protocol || protocol->type != JP_NUMBER)
        return "the line has no \"protocol\" number";
    if (!is_number(protocol, PROTOCOL_VERSION))
        return jp_number_real(*protocol) > PROTOCOL_VERSION
                   ? "it speaks a protocol newer than 1, which needs a newer jpcheck"
                   : "its \"protocol\" is not 1";
    greeting->name = string_member(object, JP_TEXT("name"));
    greeting->version = string_member(object, JP_TEXT("version"));
    greeting->abilities = read_abilities(jp_object_get(object, JP_TEXT("abilities")));
    const jp_value *spec = jp_object_get(object, JP_TEXT("spec"));
    jp_text edition = string_member(object, JP_TEXT("spec"));
    if (jp_text_equal(edition, JP_TEXT("community")))
        greeting->edition = JP_IN_COMMUNITY;
    else if (jp_text_equal(edition, JP_TEXT("classic")))
        greeting->edition = JP_IN_CLASSIC;
    else if (spec && spec->type != JP_NULL)
        return "its \"spec\" is neither \"community\" nor \"classic\"";
    return NULL;
}

bool reply_is_addressed_to(jp_text line, uint64_t id) {
    uint64_t found;
    return envelope_take_id(&line, &found) && found == id && envelope_take(&line, JP_TEXT(","));
}

static bool read_usual_result(jp_text rest, uint64_t id, jp_arena *arena, jp_text *result) {
    uint64_t found;
    jp_value value;
    jmespath_error error;
    return envelope_take_id(&rest, &found) && found == id &&
           envelope_take_key(&rest, JP_TEXT("\"result\"")) &&
           envelope_take_last_value(&rest, result) &&
           jp_json_read_any_size(arena, *result, &value, &error);
}

// A typed language may write every field and leave the unused ones null.
static const jp_value *filled_member(jp_value object, jp_text key) {
    const jp_value *member = jp_object_get(object, key);
    return member && member->type != JP_NULL ? member : NULL;
}

static void read_error(jp_value object, subject_reply *reply) {
    jp_text name = string_member(object, JP_TEXT("error"));
    reply->kind = REPLY_ERROR;
    reply->error = jp_error_kind_named(name);
    reply->text = cut(string_member(object, JP_TEXT("message")), REPLY_MAX_MESSAGE);
    if (reply->error == JMESPATH_ERROR_INVALID_JSON)
        reply->error = JMESPATH_OK;
    if (reply->error == JMESPATH_OK && !jp_text_equal(name, JP_TEXT("unknown"))) {
        reply->detail = REPLY_UNHEARD_KIND;
        if (reply->text.length == 0)
            reply->text = cut(name, REPLY_MAX_MESSAGE);
    }
}

static const char *read_any_reply(jp_text line, uint64_t id, jp_arena *arena,
                                  subject_reply *reply) {
    jp_value object;
    const char *problem = read_object(line, arena, &object);
    if (problem)
        return problem;
    const jp_value *found = jp_object_get(object, JP_TEXT("id"));
    if (!found)
        return "the reply has no \"id\"";
    if (found->type != JP_NUMBER)
        return "the reply's \"id\" is not a number";
    if (id > INT64_MAX || !is_number(found, (int64_t)id))
        return "the reply's \"id\" is not that of the oldest unanswered request";

    const jp_value *result = jp_object_get(object, JP_TEXT("result"));
    const jp_value *error = filled_member(object, JP_TEXT("error"));
    const jp_value *crash = filled_member(object, JP_TEXT("crash"));
    const jp_value *invalid = filled_member(object, JP_TEXT("invalid"));
    const jp_value *unheld = filled_member(object, JP_TEXT("unrepresentable"));
    int answers = !!result + !!error + !!crash + !!invalid + !!unheld;
    if (answers == 0)
        return "the reply has none of " ANSWER_KEYS;
    if (answers > 1)
        return "the reply has more than one of " ANSWER_KEYS;
    if (result) {
        reply->text = envelope_member(line, JP_TEXT("result"), arena);
        return reply->text.length > 0 ? NULL : "there was no memory to read the line";
    }
    const jp_value *words = error ? error : crash ? crash : invalid ? invalid : unheld;
    if (words->type != JP_STRING)
        return "the reply's \"error\", \"crash\", \"invalid\" or \"unrepresentable\" is not a "
               "string";
    if (error) {
        read_error(object, reply);
    } else {
        reply->kind = crash ? REPLY_CRASH : invalid ? REPLY_INVALID : REPLY_SKIPPED;
        reply->detail = crash ? REPLY_CAUGHT : invalid ? REPLY_PLAIN : REPLY_UNREPRESENTABLE;
        reply->text = cut(jp_string_text(*words), REPLY_MAX_MESSAGE);
    }
    return NULL;
}

void reply_set(subject_reply *reply, reply_kind kind, jp_buffer *text, jp_arena *arena) {
    jp_text copy = jp_arena_copy(arena, jp_buffer_text(text));
    if (text->failed || !copy.bytes)
        *reply = (subject_reply){.kind = REPLY_INVALID, .text = JP_TEXT("out of memory")};
    else
        *reply = (subject_reply){.kind = kind, .text = copy};
    jp_buffer_free(text);
}

const char *reply_read_line(jp_text line, uint64_t id, jp_arena *arena, subject_reply *reply) {
    *reply = (subject_reply){.kind = REPLY_RESULT};
    const char *problem = NULL;
    if (!read_usual_result(line, id, arena, &reply->text))
        problem = read_any_reply(line, id, arena, reply);

    jp_buffer text = {0};
    if (problem) {
        jp_buffer_format(&text, "%s: ", problem);
        jp_buffer_add(&text, cut(line, SHOWN_LINE_BYTES));
        reply_set(reply, REPLY_INVALID, &text, arena);
    } else if (reply->kind == REPLY_RESULT &&
               (memchr(reply->text.bytes, '\r', reply->text.length) ||
                memchr(reply->text.bytes, '\n', reply->text.length))) {
        jp_json_minify(&text, reply->text);
        reply_set(reply, REPLY_RESULT, &text, arena);
    }
    return problem;
}
