// Edits of the expression as a row of tokens: all that can be done where it does not parse.
#include "engine/src/values/json.h"
#include "fuzz/reduce/edits.h"
#include "fuzz/reduce/scan.h"

#define MOST_MEMBERS_TRIED 8

typedef struct {
    fuzz_edits *edits;
    jp_text text;
    text_piece *pieces;
    size_t count;
} token_editor;

static fuzz_span span_of(const token_editor *editor, size_t first, size_t end) {
    return (fuzz_span){false, editor->pieces[first].start, editor->pieces[end - 1].end};
}

static void leave_out(token_editor *editor, size_t first, size_t end) {
    fuzz_span span = span_of(editor, first, end);
    if (first == 0)
        span.end = end < editor->count ? editor->pieces[end].start : editor->text.length;
    else
        span.start = editor->pieces[first - 1].end;
    fuzz_edit_replace(editor->edits, span, JP_TEXT(""));
}

static int nesting_change(const token_editor *editor, size_t index) {
    text_piece piece = editor->pieces[index];
    char first = editor->text.bytes[piece.start];
    char last = editor->text.bytes[piece.end - 1];
    if (piece.kind != PIECE_SYMBOL)
        return 0;
    return (first == '(' || first == '[' || first == '{') -
           (last == ')' || last == ']' || last == '}');
}

// The brackets that open at `open`, with the name before them: alone, emptied, or taken away.
static void edit_group(token_editor *editor, size_t open) {
    size_t end = open + 1;
    for (int depth = 1; depth > 0 && end < editor->count; end++)
        depth += nesting_change(editor, end);
    size_t first = open > 0 && editor->pieces[open - 1].kind == PIECE_NAME ? open - 1 : open;
    fuzz_span whole = {false, 0, editor->text.length};
    fuzz_span group = span_of(editor, first, end);
    fuzz_edit_replace(editor->edits, whole, fuzz_span_text(editor->edits, group));
    fuzz_edit_replace(editor->edits, group, JP_TEXT("@"));
    if (end - open > 2) {
        jp_text content = fuzz_span_text(editor->edits, span_of(editor, open + 1, end - 1));
        fuzz_edit_replace(editor->edits, whole, content);
        fuzz_edit_replace(editor->edits, group, content);
    }
}

// Puts `@` for an operand, and makes the operand's value the document.
static void move_to_document(token_editor *editor, size_t index) {
    fuzz_edits *edits = editor->edits;
    text_piece piece = editor->pieces[index];
    jp_text given = edits->from->test.given;
    jp_buffer expression = {0};
    fuzz_splice(&expression, editor->text, piece.start, piece.end, JP_TEXT("@"));
    static const char *const documents[] = {"0", "\"a\"", "[]", "{}"};
    for (size_t i = 0; i < FUZZ_COUNT(documents); i++)
        if (fuzz_edit_is_due(edits))
            fuzz_edit_offer(edits, jp_buffer_text(&expression), jp_text_of(documents[i]));
    if (given.bytes[0] == '{') {
        jp_json_walk walk = jp_json_walk_into(given);
        jp_text member;
        for (size_t i = 0; i < MOST_MEMBERS_TRIED && jp_json_walk_next(&walk, NULL, &member); i++)
            if (fuzz_edit_is_due(edits))
                fuzz_edit_offer(edits, jp_buffer_text(&expression), member);
    }
    jp_buffer_free(&expression);
}

static void edit_token(token_editor *editor, size_t index) {
    static const char *const numbers[] = {"0", "1", "-1", "2", "-2", "3", "2147483648"};
    fuzz_edits *edits = editor->edits;
    fuzz_span span = span_of(editor, index, index + 1);
    piece_kind kind = editor->pieces[index].kind;
    for (size_t i = 0; kind == PIECE_NUMBER && i < FUZZ_COUNT(numbers); i++)
        fuzz_edit_replace(edits, span, jp_text_of(numbers[i]));
    if (edits->from->program.root)
        return;
    bool is_called = span.end < editor->text.length && editor->text.bytes[span.end] == '(';
    if (kind == PIECE_NAME && is_called) {
        fuzz_edit_replace(edits, span, JP_TEXT("type"));
        fuzz_edit_replace(edits, span, JP_TEXT("not_null"));
    } else if (kind != PIECE_SYMBOL) {
        move_to_document(editor, index);
    }
}

static void edit_gaps(token_editor *editor) {
    for (size_t i = 0; i <= editor->count; i++) {
        fuzz_span gap = {false, i > 0 ? editor->pieces[i - 1].end : 0,
                         i < editor->count ? editor->pieces[i].start : editor->text.length};
        if (gap.start < gap.end) {
            fuzz_edit_replace(editor->edits, gap, JP_TEXT(" "));
            fuzz_edit_replace(editor->edits, gap, JP_TEXT(""));
            gap.start++;
            fuzz_edit_replace(editor->edits, gap, JP_TEXT(""));
        }
    }
}

void fuzz_edit_tokens(fuzz_edits *edits) {
    token_editor editor = {edits, edits->from->test.expression, NULL, 0};
    editor.pieces = jp_arena_array(edits->arena, editor.text.length + 1, sizeof *editor.pieces);
    if (!editor.pieces)
        return;
    for (text_piece piece = {0}; fuzz_scan_next(editor.text, &piece);)
        editor.pieces[editor.count++] = piece;

    for (size_t i = 0; i < editor.count && !edits->is_full; i++)
        if (nesting_change(&editor, i) > 0)
            edit_group(&editor, i);
    for (fuzz_runs runs = {.count = editor.count}; fuzz_next_run(&runs) && !edits->is_full;) {
        leave_out(&editor, runs.start, runs.end);
        fuzz_edit_replace(edits, span_of(&editor, runs.start, runs.end), JP_TEXT("@"));
        if (edits->from->program.root)
            continue;
        fuzz_span run = span_of(&editor, runs.start, runs.end);
        fuzz_edit_replace(edits, run, JP_TEXT("a"));
        fuzz_edit_replace(edits, (fuzz_span){false, 0, editor.text.length},
                          fuzz_span_text(edits, run));
    }
    for (size_t i = 0; i < editor.count && !edits->is_full; i++)
        edit_token(&editor, i);
    edit_gaps(&editor);
}
