// Any bytes as an adapter's greeting, as its reply, and as a program's output. A result is taken
// only from strict JSON that says so, and nothing that a subject says reaches a terminal raw.
#include "harness/subject/reply.h"

#include "engine/src/values/json.h"
#include "fuzz/targets/target.h"
#include "harness/subject/envelope.h"

#include <signal.h>

#define REQUEST_ID 1

static bool has_number(jp_value object, const char *key, int number) {
    const jp_value *member = jp_object_get(object, jp_text_of(key));
    return member && member->type == JP_NUMBER && jp_number_real(*member) == number;
}

static void check_any_reply(const subject_reply *reply) {
    REQUIRE(reply->kind != REPLY_ERROR || reply->error < JMESPATH_ERROR_INVALID_JSON,
            "a reply has an error kind that the protocol lacks");
    REQUIRE(reply->kind == REPLY_RESULT || reply->text.length <= REPLY_MAX_MESSAGE,
            "a message is past its limit");
    jp_buffer line = {0};
    reply_describe(&line, reply);
    target_require_printable(jp_buffer_text(&line), "a reply's description");
    REQUIRE(line.length > 0 && !memchr(line.bytes, '\n', line.length),
            "a reply's description is not one line");
    jp_buffer_free(&line);
}

static void check_result(jp_arena *arena, const subject_reply *reply, const jp_value *said) {
    REQUIRE(said && jp_value_equal(*said, target_read(arena, reply->text, "a result")),
            "the result is not what the subject said: %.*s", SHOWN(reply->text));
    REQUIRE(!memchr(reply->text.bytes, '\n', reply->text.length), "a result has two lines");
}

// `json` is null where the line is not JSON.
static void check_as_reply(jp_arena *arena, jp_text line, jp_value json) {
    subject_reply reply;
    const char *breach = reply_read_line(line, REQUEST_ID, arena, &reply);
    check_any_reply(&reply);
    REQUIRE(!breach || reply.kind == REPLY_INVALID, "a breach of the protocol gave an answer");
    if (reply.kind == REPLY_RESULT || reply.kind == REPLY_ERROR) {
        REQUIRE(has_number(json, "id", REQUEST_ID), "an answer to another request was taken");
        const jp_value *crash = jp_object_get(json, JP_TEXT("crash"));
        REQUIRE(!crash || crash->type == JP_NULL, "a crash was taken as an answer");
    }
    if (reply.kind == REPLY_RESULT)
        check_result(arena, &reply, jp_object_get(json, JP_TEXT("result")));
    if (reply.kind == REPLY_ERROR)
        REQUIRE(jp_object_get(json, JP_TEXT("error")), "an error was made up");
}

static void check_wrapped_as_result(jp_arena *arena, jp_text text, const jp_value *json) {
    jp_buffer line = {0};
    jp_buffer_format(&line, "{\"id\":%d,\"result\":", REQUEST_ID);
    jp_json_minify(&line, text);
    jp_buffer_add_byte(&line, '}');
    subject_reply reply;
    reply_read_line(jp_buffer_text(&line), REQUEST_ID, arena, &reply);
    REQUIRE(reply.kind == REPLY_RESULT, "a proper reply was refused: %.*s", SHOWN(text));
    check_result(arena, &reply, json);
    jp_buffer_free(&line);
}

// `json` is NULL where the text is not JSON.
static void check_as_output(jp_arena *arena, jp_text text, const jp_value *json) {
    jp_text expression = JP_TEXT("a"), given = JP_TEXT("{}"), nothing = JP_TEXT("");
    subject_reply reply;
    reply_read_outcome(&(program_outcome){0, 0, text, nothing}, expression, given, arena, &reply);
    check_any_reply(&reply);
    REQUIRE(reply.kind != REPLY_ERROR, "a program that exited 0 raised an error");
    REQUIRE(!json || reply.kind == REPLY_RESULT, "a program's JSON was refused");
    if (reply.kind == REPLY_RESULT)
        check_result(arena, &reply, json);

    reply_read_outcome(&(program_outcome){1, 0, text, text}, expression, given, arena, &reply);
    check_any_reply(&reply);
    REQUIRE(reply.kind != REPLY_RESULT, "a program that failed gave a result");

    reply_read_outcome(&(program_outcome){0, SIGSEGV, text, text}, expression, given, arena,
                       &reply);
    REQUIRE(reply.kind == REPLY_CRASH, "a program that was killed did not crash");
}

static jp_text without_byte_order_mark(jp_text text) {
    bool has_mark = text.length >= 3 && memcmp(text.bytes, "\xEF\xBB\xBF", 3) == 0;
    return jp_text_part(text, has_mark ? 3 : 0, text.length);
}

static void check(jp_text input) {
    jp_arena arena = {0};
    jp_value json;
    jmespath_error error;
    jp_text text = without_byte_order_mark(input);
    jp_text line = envelope_trim_line(input);
    bool is_json = jp_json_read(&arena, text, NULL, &json, &error);
    if (!is_json)
        json = jp_null();
    // Past the reference's limits there is no telling what the text says.
    if (is_json || error.kind != JMESPATH_ERROR_LIMIT) {
        check_as_output(&arena, input, is_json ? &json : NULL);
        check_as_reply(&arena, line, json);
        subject_greeting greeting;
        REQUIRE(reply_read_greeting(line, &arena, &greeting) || has_number(json, "protocol", 1),
                "a greeting of another protocol was accepted");
    } else {
        subject_reply reply;
        reply_read_line(line, REQUEST_ID, &arena, &reply);
        check_any_reply(&reply);
    }
    if (is_json && text.length < TARGET_PROMISED_NESTING)
        check_wrapped_as_result(&arena, text, &json);
    jp_arena_free(&arena);
}

const fuzz_target target = {check, MUTATE_JSON, NULL};
