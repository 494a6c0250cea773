#include "fuzz/sizes/families.h"

#include "engine/src/values/number.h"
#include "engine/support/embedded.h"

#include <stdio.h>

#define MOST_LINKS 100000
#define MOST_ELEMENTS 1000000
#define EQUALLY_LONG 1000000
// A prime above any size, so that its multiples take every remainder once.
#define SHUFFLING_STEP UINT64_C(2654435761)
#define MOST_SKETCHED_COPIES 4

extern const jp_embedded_file size_family_files[];

static const family_shape shapes[] = {
    {"chain", "links", GROWS_EXPRESSION, MOST_LINKS, 100},
    {"nest", "levels", GROWS_EXPRESSION, MOST_LINKS, 32},
    {"unclosed", "levels", GROWS_EXPRESSION, MOST_LINKS, 0},
    {"wide", "items", GROWS_EXPRESSION, MOST_LINKS, 100},
    {"token", "characters", GROWS_EXPRESSION, MOST_ELEMENTS, 1000},
    {"deep", "levels", GROWS_DEPTH, MOST_LINKS, 32},
    {"array", "elements", GROWS_DATA, MOST_ELEMENTS, 10000},
    {"object", "members", GROWS_DATA, MOST_ELEMENTS, 10000},
    {"string", "characters", GROWS_DATA, MOST_ELEMENTS, 10000},
};

// Takes all up to `mark`, or else all that there is, off `rest`, and the mark too.
static jp_text take_until(jp_text *rest, jp_text mark) {
    size_t end = jp_text_find(*rest, mark);
    jp_text taken = end == JP_NOT_FOUND ? *rest : jp_text_part(*rest, 0, end);
    *rest =
        jp_text_part(*rest, end == JP_NOT_FOUND ? rest->length : end + mark.length, rest->length);
    return taken;
}

static jp_text take_column(jp_text *line) {
    while (line->length > 0 && line->bytes[0] == ' ')
        *line = jp_text_part(*line, 1, line->length);
    return take_until(line, JP_TEXT("  "));
}

bool family_next(jp_text *rest, size_family *family) {
    if (!rest->bytes)
        *rest = (jp_text){size_family_files->bytes, size_family_files->length};
    while (rest->length > 0) {
        jp_text line = take_until(rest, JP_TEXT("\n"));
        jp_text name = take_column(&line);
        snprintf(family->name, sizeof family->name, "%.*s", (int)name.length, name.bytes);
        family->expression = take_column(&line);
        family->given = take_column(&line);
        family->answer = take_column(&line);
        jp_text shape = take_until(&name, JP_TEXT("."));
        for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
            family->shape = &shapes[i];
            if (jp_text_equal(shape, jp_text_of(shapes[i].name)))
                return true;
        }
    }
    return false;
}

static uint64_t value_of(char letter, uint64_t i, uint64_t n) {
    uint64_t evens = (n + 1) / 2;
    switch (letter) {
    case 'i':
        return i;
    case 'r':
        return n - 1 - i;
    case 's':
        return (i + 1) * SHUFFLING_STEP % n;
    case 'p':
        return i % 2;
    case 'e':
        return i < evens ? 2 * i : 2 * (i - evens) + 1;
    case 'q':
        return i >= evens;
    case 'l':
        return n - 1;
    case 'm':
        return n + 1;
    case 't':
        return n * (n - 1) / 2;
    default:
        return n;
    }
}

static void add_copy(jp_buffer *out, jp_text text, uint32_t i, uint32_t size) {
    for (size_t at = 0; at < text.length; at++) {
        if (text.bytes[at] != '#') {
            jp_buffer_add_byte(out, text.bytes[at]);
            continue;
        }
        char letter = text.bytes[++at];
        uint64_t value =
            value_of((char)(letter | 0x20), i, size) + (letter < 'a' ? EQUALLY_LONG : 0);
        char digits[JP_NUMBER_TEXT_SIZE];
        jp_buffer_add(out, (jp_text){digits, jp_number_write(jp_integer((int64_t)value), digits)});
    }
}

void family_spell(jp_buffer *out, jp_text pattern, uint32_t size, bool is_sketch) {
    while (pattern.length > 0) {
        add_copy(out, take_until(&pattern, JP_TEXT("«")), 0, size);
        jp_text between = take_until(&pattern, JP_TEXT("»"));
        jp_text copied = take_until(&between, JP_TEXT("¦"));
        for (uint32_t i = 0; i < size && copied.length > 0; i++) {
            if (i > 0)
                jp_buffer_add(out, between);
            if (is_sketch && size > MOST_SKETCHED_COPIES && i == 2) {
                jp_buffer_add_string(out, "…");
                jp_buffer_add(out, between);
                i = size - 1;
            }
            add_copy(out, copied, i, size);
        }
    }
}

bool family_wants_error(const size_family *family) {
    return jp_text_equal(family->answer, JP_TEXT("error"));
}

bool family_applies(const size_family *family, jp_edition edition, uint32_t unsupported) {
    jp_buffer expression = {0};
    jp_buffer given = {0};
    family_spell(&expression, family->expression, 2, false);
    family_spell(&given, family->given, 2, false);
    jp_question question = {jp_buffer_text(&expression), jp_buffer_text(&given),
                            .edition = JP_COMMUNITY};
    jp_arena arena = {0};
    jp_trace trace = {0};
    jp_answer answer;
    jp_ask(&question, &arena, &trace, &answer);
    jp_arena_free(&arena);
    jp_buffer_free(&expression);
    jp_buffer_free(&given);
    return (trace.features & (~edition | unsupported)) == 0;
}
