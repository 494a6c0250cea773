// Edits of the values in the document and in literals. They work on the text, so whatever they do
// not touch keeps its spelling, which may be the very thing that the subject trips over.
#include "engine/src/values/json.h"
#include "fuzz/reduce/edits.h"
#include "fuzz/reduce/scan.h"

// In a larger case the other passes have more to gain than edits of many strings at once.
#define MOST_STRINGS 64
#define MOST_PARTS_HOISTED 8

typedef void span_visitor(fuzz_edits *edits, fuzz_span span, void *context);

static fuzz_span span_within(const fuzz_edits *edits, fuzz_span outer, jp_text part) {
    size_t start = outer.start + (size_t)(part.bytes - fuzz_span_text(edits, outer).bytes);
    return (fuzz_span){outer.in_given, start, start + part.length};
}

static fuzz_span inside(fuzz_span quoted) {
    return (fuzz_span){quoted.in_given, quoted.start + 1, quoted.end - 1};
}

static bool is_json(fuzz_edits *edits, fuzz_span span, jp_value *value) {
    jp_text text = fuzz_span_text(edits, span);
    // A literal's escaped backtick is no escape of JSON's, so an escaped slash stands in for it.
    if (!span.in_given && memchr(text.bytes, '`', text.length)) {
        char *copy = jp_arena_allocate(edits->arena, text.length);
        if (!copy)
            return false;
        for (size_t i = 0; i < text.length; i++)
            copy[i] = (char)(text.bytes[i] == '`' ? '/' : text.bytes[i]);
        text.bytes = copy;
    }
    jmespath_error error;
    return jp_json_read(edits->arena, text, NULL, value, &error);
}

static void replace_if_cheaper(fuzz_edits *edits, fuzz_span span, size_t cost, jp_text text) {
    if (fuzz_text_cost(text) < cost)
        fuzz_edit_replace(edits, span, text);
}

static void replace_by_atoms(fuzz_edits *edits, fuzz_span span) {
    static const char *const atoms[] = {
        "0",  "1",  "2",     "-1",   "10",   "0.5", "1.0",  "1e21",  "\"\"",      "\"a\"",
        "[]", "{}", "\"b\"", "true", "null", "[0]", "-0.5", "false", "{\"a\":0}", "1e308"};
    jp_text text = fuzz_span_text(edits, span);
    bool is_document = span.in_given && span.start == 0;
    // In a small case even a longer value is progress, if it takes a corner rule out.
    size_t cost = text.length <= 5 ? fuzz_text_cost(JP_TEXT("[[0]]")) : fuzz_text_cost(text);
    if (is_document)
        fuzz_edit_replace(edits, span, JP_TEXT("{}"));
    for (size_t i = 0; i < FUZZ_COUNT(atoms); i++)
        replace_if_cheaper(edits, span, cost, jp_text_of(atoms[i]));
}

static void respell(fuzz_edits *edits, fuzz_span span) {
    jp_value value;
    jp_buffer out = {0};
    if (is_json(edits, span, &value) && jp_json_write(&out, value))
        fuzz_edit_replace(edits, span, jp_buffer_text(&out));
    jp_buffer_free(&out);
}

typedef struct {
    fuzz_span whole; // with its key
    fuzz_span value;
} json_part;

static const json_part *parts_of(fuzz_edits *edits, fuzz_span span, bool is_container,
                                 size_t *count) {
    static const json_part none;
    if (!is_container)
        return &none;
    jp_text key;
    jp_text value;
    jp_json_walk walk = jp_json_walk_into(fuzz_span_text(edits, span));
    for (jp_json_walk counting = walk; jp_json_walk_next(&counting, NULL, &value);)
        ++*count;
    json_part *parts = jp_arena_array(edits->arena, *count + 1, sizeof *parts);
    for (size_t i = 0; parts && jp_json_walk_next(&walk, &key, &value); i++) {
        parts[i].whole = parts[i].value = span_within(edits, span, value);
        if (key.length > 0)
            parts[i].whole.start = span_within(edits, span, key).start;
    }
    return parts;
}

static void edit_json(fuzz_edits *edits, fuzz_span span) {
    jp_text text = fuzz_span_text(edits, span);
    size_t count = 0;
    bool is_container = text.bytes[0] == '[' || text.bytes[0] == '{';
    const json_part *parts = parts_of(edits, span, is_container, &count);
    if (!parts)
        return;
    for (fuzz_runs runs = {.count = count}; fuzz_next_run(&runs) && !edits->is_full;) {
        fuzz_span run = {span.in_given, parts[runs.start].whole.start,
                         parts[runs.end - 1].whole.end};
        if (runs.end < count)
            run.end = parts[runs.end].whole.start;
        else if (runs.start > 0)
            run.start = parts[runs.start - 1].whole.end;
        fuzz_edit_replace(edits, run, JP_TEXT(""));
    }
    for (size_t i = 0; i < count && i < MOST_PARTS_HOISTED; i++)
        fuzz_edit_replace(edits, span, fuzz_span_text(edits, parts[i].value));
    replace_by_atoms(edits, span);
    if (!is_container)
        respell(edits, span);
    for (size_t i = 0; i < count && !edits->is_full; i++)
        edit_json(edits, parts[i].value);
}

// A literal and its like in the document, which may have to stay equal, both made plain at once.
static void edit_equal_pair(fuzz_edits *edits, fuzz_span literal) {
    static const char *const plain[] = {"0", "[]", "{}", "[0]"};
    fuzz_case test = edits->from->test;
    jp_text text = fuzz_span_text(edits, literal);
    size_t in_given = text.length > 3 ? jp_text_find(test.given, text) : JP_NOT_FOUND;
    for (size_t i = 0; in_given != JP_NOT_FOUND && i < FUZZ_COUNT(plain); i++) {
        if (!fuzz_edit_is_due(edits))
            continue;
        jp_buffer expression = {0};
        jp_buffer given = {0};
        fuzz_splice(&expression, test.expression, literal.start, literal.end, jp_text_of(plain[i]));
        fuzz_splice(&given, test.given, in_given, in_given + text.length, jp_text_of(plain[i]));
        fuzz_edit_offer(edits, jp_buffer_text(&expression), jp_buffer_text(&given));
        jp_buffer_free(&expression);
        jp_buffer_free(&given);
    }
}

void fuzz_edit_values(fuzz_edits *edits) {
    fuzz_case test = edits->from->test;
    edit_json(edits, (fuzz_span){true, 0, test.given.length});
    for (text_piece piece = {0}; fuzz_scan_next(test.expression, &piece) && !edits->is_full;) {
        jp_value value;
        fuzz_span content = inside((fuzz_span){false, piece.start, piece.end});
        if (test.expression.bytes[piece.start] != '`' || piece.end - piece.start < 3 ||
            !is_json(edits, content, &value))
            continue;
        respell(edits, content);
        while (jp_is_space(test.expression.bytes[content.start]))
            content.start++;
        while (jp_is_space(test.expression.bytes[content.end - 1]))
            content.end--;
        fuzz_edit_replace(edits, inside((fuzz_span){false, piece.start, piece.end}),
                          fuzz_span_text(edits, content));
        edit_equal_pair(edits, content);
        edit_json(edits, content);
    }
}

// Visits the characters of each name and string, without quotes, in the order of the text.
static void visit_strings(fuzz_edits *edits, fuzz_span within, bool is_expression,
                          span_visitor *visit, void *context) {
    jp_text text = fuzz_span_text(edits, within);
    for (text_piece piece = {0}; fuzz_scan_next(text, &piece) && !edits->is_full;) {
        fuzz_span span = span_within(edits, within, jp_text_part(text, piece.start, piece.end));
        bool is_called = piece.end < text.length && text.bytes[piece.end] == '(';
        jp_value value;
        if (piece.kind == PIECE_QUOTED) {
            char mark = text.bytes[piece.start];
            span.start++;
            span.end -= span.end > span.start && text.bytes[piece.end - 1] == mark;
            if (mark == '`' && is_json(edits, span, &value))
                visit_strings(edits, span, false, visit, context);
            else
                visit(edits, span, context);
        } else if (is_expression && (piece.kind == PIECE_VARIABLE || piece.kind == PIECE_NAME) &&
                   !(is_called && jp_function_named(fuzz_span_text(edits, span), JP_COMMUNITY))) {
            span.start += piece.kind == PIECE_VARIABLE;
            visit(edits, span, context);
        }
    }
}

static void visit_all_strings(fuzz_edits *edits, span_visitor *visit, void *context) {
    fuzz_case test = edits->from->test;
    visit_strings(edits, (fuzz_span){false, 0, test.expression.length}, true, visit, context);
    visit_strings(edits, (fuzz_span){true, 0, test.given.length}, false, visit, context);
}

static const char *const plain_characters[] = {"a", "b", "c", "A", "B", "é", "😀"};

static void edit_string(fuzz_edits *edits, fuzz_span span, void *context) {
    (void)context;
    jp_text text = fuzz_span_text(edits, span);
    size_t *starts = jp_arena_array(edits->arena, text.length + 1, sizeof *starts);
    if (!starts)
        return;
    size_t count = 0;
    for (size_t at = 0; at < text.length; at = fuzz_scan_character(text, at))
        starts[count++] = span.start + at;
    starts[count] = span.end;
    if (count > 1)
        fuzz_edit_replace(edits, span, JP_TEXT("a"));
    for (fuzz_runs runs = {.count = count}; fuzz_next_run(&runs) && !edits->is_full;)
        fuzz_edit_replace(edits, (fuzz_span){span.in_given, starts[runs.start], starts[runs.end]},
                          JP_TEXT(""));
    for (size_t i = 0; i < count && !edits->is_full; i++) {
        fuzz_span character = {span.in_given, starts[i], starts[i + 1]};
        size_t cost = fuzz_text_cost(fuzz_span_text(edits, character));
        for (size_t j = 0; j < FUZZ_COUNT(plain_characters); j++)
            replace_if_cheaper(edits, character, cost, jp_text_of(plain_characters[j]));
    }
}

typedef struct {
    fuzz_span spans[MOST_STRINGS];
    size_t count;
} string_list;

static void list_string(fuzz_edits *edits, fuzz_span span, void *context) {
    (void)edits;
    string_list *strings = context;
    if (strings->count < MOST_STRINGS)
        strings->spans[strings->count++] = span;
}

// One edit: `to` for each string that is `from` or, unless `whole`, for each such character.
static void replace_everywhere(fuzz_edits *edits, const string_list *strings, jp_text from,
                               jp_text to, bool whole) {
    if (fuzz_text_cost(to) >= fuzz_text_cost(from) || !fuzz_edit_is_due(edits))
        return;
    jp_text texts[] = {edits->from->test.expression, edits->from->test.given};
    jp_buffer outs[2] = {{0}};
    size_t done[2] = {0};
    size_t places = 0;
    for (size_t i = 0; i < strings->count; i++) {
        fuzz_span span = strings->spans[i];
        jp_text text = jp_text_part(texts[span.in_given], 0, span.end);
        for (size_t at = span.start, end = 0; at < span.end; at = end) {
            end = whole ? span.end : fuzz_scan_character(text, at);
            if (!jp_text_equal(jp_text_part(text, at, end), from))
                continue;
            jp_buffer_add(&outs[span.in_given], jp_text_part(text, done[span.in_given], at));
            jp_buffer_add(&outs[span.in_given], to);
            done[span.in_given] = end;
            places++;
        }
    }
    for (size_t i = 0; i < 2; i++)
        jp_buffer_add(&outs[i], jp_text_part(texts[i], done[i], texts[i].length));
    if (places > 1)
        fuzz_edit_offer(edits, jp_buffer_text(&outs[0]), jp_buffer_text(&outs[1]));
    jp_buffer_free(&outs[0]);
    jp_buffer_free(&outs[1]);
}

void fuzz_edit_strings(fuzz_edits *edits) {
    string_list strings = {.count = 0};
    visit_all_strings(edits, list_string, &strings);
    for (size_t i = 0; i < strings.count && strings.count < MOST_STRINGS; i++) {
        jp_text text = fuzz_span_text(edits, strings.spans[i]);
        // An escape in a raw string is two characters, and the length may be what matters.
        replace_everywhere(edits, &strings, text, JP_TEXT("aa"), true);
        for (size_t j = 0; j < FUZZ_COUNT(plain_characters); j++) {
            jp_text plain = jp_text_of(plain_characters[j]);
            replace_everywhere(edits, &strings, text, plain, true);
            for (size_t at = 0; at < text.length && text.length < MOST_STRINGS;) {
                size_t end = fuzz_scan_character(text, at);
                replace_everywhere(edits, &strings, jp_text_part(text, at, end), plain, false);
                at = end;
            }
        }
    }
    visit_all_strings(edits, edit_string, NULL);
}
