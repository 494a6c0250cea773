#include "fuzz/reduce/edits.h"

// A list up to this long has each of its runs tried.
#define SHORT_LIST 14

void fuzz_splice(jp_buffer *out, jp_text text, size_t start, size_t end, jp_text replacement) {
    jp_buffer_add(out, jp_text_part(text, 0, start));
    jp_buffer_add(out, replacement);
    jp_buffer_add(out, jp_text_part(text, end, text.length));
}

jp_text fuzz_span_text(const fuzz_edits *edits, fuzz_span span) {
    fuzz_case test = edits->from->test;
    return jp_text_part(span.in_given ? test.given : test.expression, span.start, span.end);
}

void fuzz_edit_replace(fuzz_edits *edits, fuzz_span span, jp_text text) {
    if (!fuzz_edit_is_due(edits) || jp_text_equal(text, fuzz_span_text(edits, span)))
        return;
    fuzz_case test = edits->from->test;
    jp_text *changed = span.in_given ? &test.given : &test.expression;
    jp_buffer out = {0};
    fuzz_splice(&out, *changed, span.start, span.end, text);
    *changed = jp_buffer_text(&out);
    if (!out.failed)
        fuzz_edit_offer(edits, test.expression, test.given);
    jp_buffer_free(&out);
}

bool fuzz_next_run(fuzz_runs *runs) {
    bool is_short = runs->count <= SHORT_LIST;
    if (runs->size == 0) {
        runs->size = runs->count;
    } else if (runs->end < runs->count) {
        runs->start += is_short || runs->size <= 2 ? 1 : runs->size;
    } else if (runs->size == 1) {
        return false;
    } else {
        runs->size = is_short ? runs->size - 1 : (runs->size + 1) / 2;
        runs->start = 0;
    }
    runs->end = runs->start + runs->size < runs->count ? runs->start + runs->size : runs->count;
    return runs->count > 0;
}
