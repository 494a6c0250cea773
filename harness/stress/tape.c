#include "harness/stress/tape.h"

#include "engine/src/values/json.h"
#include "engine/support/safe_text.h"

#define LONGEST_SHOWN_RESULT 200
#define SHOWN_PART_CHARACTERS 30

bool tape_wants_round(const stress_tape *tape) {
    return !tape->playing && !tape->is_waiting;
}

const stress_answer *tape_ask(stress_tape *tape, stress_round round) {
    const recording *known = tape->playing;
    if (known) {
        tape->playing = known->next;
        return known->answers;
    }
    if (tape->is_waiting)
        return NULL;
    recording *blank = needed(
        jp_arena_allocate(&tape->arena, sizeof *blank + round.count * sizeof(stress_answer)));
    blank->next = NULL;
    *(tape->last ? &tape->last->next : &tape->first) = blank;
    tape->last = blank;
    tape->round = round;
    tape->sent = tape->heard = 0;
    tape->is_waiting = true;
    return NULL;
}

stress_round tape_new_round(stress_tape *tape, size_t room) {
    return (stress_round){
        .cases = needed(jp_arena_array(&tape->scratch, room + 1, sizeof(stress_case)))};
}

static jp_text move_into(jp_arena *arena, jp_buffer *text) {
    jp_text kept = jp_arena_copy(arena, jp_buffer_text(text));
    needed(text->failed ? NULL : (void *)kept.bytes);
    jp_buffer_free(text);
    return kept;
}

jp_text tape_keep(stress_tape *tape, jp_buffer *text) {
    return move_into(&tape->scratch, text);
}

stress_case tape_trivial_case(stress_tape *tape, const stress_case *like) {
    jp_text answer = like->expected.json.length > 0 ? like->expected.json : JP_TEXT("7");
    jp_buffer given = {0};
    jp_buffer_add_string(&given, "{\"text\":");
    jp_json_write_string(&given, like->asked.expression);
    jp_buffer_add_string(&given, ",\"given\":");
    jp_buffer_add(&given, like->asked.given);
    jp_buffer_add_string(&given, ",\"answer\":");
    jp_buffer_add(&given, answer);
    jp_buffer_add_byte(&given, '}');
    return (stress_case){
        {JP_TEXT("answer"), tape_keep(tape, &given)}, {0, answer}, .is_exact = true};
}

void tape_rewind(stress_tape *tape) {
    jp_arena_reset(&tape->scratch);
    tape->playing = tape->first;
    tape->is_waiting = false;
}

static void add_part(jp_buffer *out, jp_value value) {
    jp_buffer json = {0};
    jp_json_write(&json, value);
    safe_excerpt(out, jp_buffer_text(&json), SHOWN_PART_CHARACTERS);
    jp_buffer_free(&json);
}

static void add_difference(jp_buffer *out, jp_value right, jp_value found) {
    uint32_t at = 0;
    while (right.type == found.type && found.type == JP_ARRAY && right.length == found.length &&
           at + 1 < found.length && jp_value_equal(right.as.items[at], found.as.items[at]))
        at++;
    if (right.type != found.type) {
        add_part(out, found);
    } else if (right.length != found.length) {
        jp_buffer_format(out, "a length of %u in place of %u", found.length, right.length);
    } else if (found.type == JP_ARRAY) {
        jp_buffer_format(out, "at [%u], ", at);
        if (found.as.items[at].type == JP_ARRAY &&
            found.as.items[at].length > SHOWN_PART_CHARACTERS) {
            add_difference(out, right.as.items[at], found.as.items[at]);
            return;
        }
        add_part(out, found.as.items[at]);
        jp_buffer_add_string(out, " in place of ");
        add_part(out, right.as.items[at]);
    } else {
        jp_buffer_format(out, "another %s of the same length", jp_type_name(found.type));
    }
}

// The start of a long result seldom shows what is wrong with it.
static void describe_result(jp_buffer *out, jp_text expected, jp_text result) {
    jp_arena arena = {0};
    jp_value right, found;
    jmespath_error error;
    if (jp_json_read(&arena, expected, NULL, &right, &error) &&
        jp_json_read(&arena, result, NULL, &found, &error))
        add_difference(out, right, found);
    else
        safe_excerpt(out, result, SHOWN_PART_CHARACTERS);
    jp_arena_free(&arena);
}

void tape_record(stress_tape *tape, verdict_kind verdict, const subject_reply *reply, double ms) {
    const stress_case *asked = &tape->round.cases[tape->heard];
    stress_answer answer = {verdict, *reply, .ms = ms};
    answer.is_described = verdict_is_failure(verdict) && reply->kind == REPLY_RESULT &&
                          asked->is_exact && reply->text.length > LONGEST_SHOWN_RESULT;
    jp_buffer text = {0};
    if (answer.is_described)
        describe_result(&text, asked->expected.json, reply->text);
    else if (verdict_is_failure(verdict) || verdict == VERDICT_SKIPPED)
        jp_buffer_add(&text, reply->text);
    answer.reply.text = move_into(&tape->arena, &text);
    tape->last->answers[tape->heard++] = answer;
}

void tape_record_trouble(stress_tape *tape, jp_buffer *trouble) {
    tape->last->answers[tape->heard - 1].trouble = move_into(&tape->arena, trouble);
}

void tape_clear(stress_tape *tape) {
    jp_arena_free(&tape->scratch);
    jp_arena_free(&tape->arena);
    *tape = (stress_tape){0};
}
