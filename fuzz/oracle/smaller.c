#include "fuzz/oracle/smaller.h"

#include "engine/src/values/json.h"
#include "fuzz/generate/random.h"
#include "fuzz/reduce/scan.h"

// Every run of tokens is tried, so the work grows with the square of this.
#define MOST_TOKENS 96

// A text that is being edited. Every part that is named below lies within `whole`.
typedef struct {
    jp_text whole;
    variant_taker taker;
    jp_buffer variant;
} editor;

static void offer_splice(editor *edit, jp_text part, jp_text replacement) {
    size_t start = (size_t)(part.bytes - edit->whole.bytes);
    edit->variant.length = 0;
    jp_buffer_add(&edit->variant, jp_text_part(edit->whole, 0, start));
    jp_buffer_add(&edit->variant, replacement);
    jp_buffer_add(&edit->variant,
                  jp_text_part(edit->whole, start + part.length, edit->whole.length));
    if (!edit->variant.failed)
        edit->taker.take(edit->taker.context, jp_buffer_text(&edit->variant));
}

static void drop_characters(editor *edit, jp_text quoted) {
    jp_text inside = jp_text_part(quoted, 1, quoted.length - 1);
    for (size_t start = 0, end = 0; start < inside.length; start = end) {
        end = fuzz_scan_character(inside, start);
        offer_splice(edit, jp_text_part(inside, start, end), JP_TEXT(""));
        offer_splice(edit, jp_text_part(inside, start, inside.length), JP_TEXT(""));
    }
}

static void edit_value(editor *edit, jp_text value) {
    static const char *const plainest[] = {"{}", "0", "1", "2", "10", "[]", "\"a\"", "null"};
    for (size_t i = 0; i < FUZZ_COUNT(plainest); i++)
        offer_splice(edit, value, jp_text_of(plainest[i]));
    if (value.bytes[0] == '"')
        drop_characters(edit, value);
    if (value.bytes[0] != '[' && value.bytes[0] != '{')
        return;

    const char *closer = value.bytes + value.length - 1;
    jp_json_walk walk = jp_json_walk_into(value);
    jp_text key, member;
    while (jp_json_walk_next(&walk, &key, &member)) {
        const char *start = walk.is_object ? key.bytes : member.bytes;
        const char *end = member.bytes + member.length;
        if (start[-1] == ',') {
            start--;
            offer_splice(edit, (jp_text){start, (size_t)(closer - start)}, JP_TEXT(""));
        } else if (*end == ',') {
            end++;
        }
        offer_splice(edit, (jp_text){start, (size_t)(end - start)}, JP_TEXT(""));
        offer_splice(edit, value, member);
        edit_value(edit, member);
    }
}

void smaller_json(jp_text json, variant_taker taker) {
    editor edit = {json, taker, {0}};
    edit_value(&edit, json);
    jp_buffer_free(&edit.variant);
}

static bool is_json(jp_text text) {
    jp_arena arena = {0};
    jp_value value;
    jmespath_error error;
    bool is_read = jp_json_read(&arena, text, NULL, &value, &error);
    jp_arena_free(&arena);
    return is_read;
}

static void edit_quoted(editor *edit, jp_text token) {
    if (token.length < 3)
        return;
    jp_text inside = jp_text_part(token, 1, token.length - 1);
    if (token.bytes[0] == '`' && !jp_is_space(inside.bytes[0]) && is_json(inside))
        edit_value(edit, inside);
    else
        drop_characters(edit, token);
}

void smaller_expression(jp_text expression, variant_taker taker) {
    editor edit = {expression, taker, {0}};
    text_piece first = {0};
    for (size_t i = 0; i < MOST_TOKENS && fuzz_scan_next(expression, &first); i++) {
        if (first.kind == PIECE_QUOTED)
            edit_quoted(&edit, jp_text_part(expression, first.start, first.end));
        text_piece last = first;
        size_t length = 0;
        do {
            jp_text run = jp_text_part(expression, first.start, last.end);
            offer_splice(&edit, expression, run);
            offer_splice(&edit, run, JP_TEXT(""));
            offer_splice(&edit, run, JP_TEXT("@"));
        } while (++length < MOST_TOKENS && fuzz_scan_next(expression, &last));
    }
    jp_buffer_free(&edit.variant);
}
