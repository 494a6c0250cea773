// Reads a file of classes/: headings, each with indented lines of patterns below it.
#include "engine/src/syntax/lexer.h"
#include "fuzz/enumerate/catalogue.h"

typedef struct {
    enum {
        HEADS_NOTHING, // it is about a feature that the edition lacks
        HEADS_CLASS,
        HEADS_MISSES,
        HEADS_FAMILIES,
        HEADS_CALLS
    } kind;
    case_class *class;
    family_cover cover;
    uint32_t features;
    jp_text argument_kinds;
} heading;

static bool take_word(jp_text *line, const char *word) {
    jp_text rest = *line;
    bool is_there = jp_text_equal(fuzz_take_until(&rest, " "), jp_text_of(word));
    *line = is_there ? rest : *line;
    return is_there;
}

static heading read_heading(case_catalogue *catalogue, jp_text line) {
    heading head = {.kind = HEADS_FAMILIES};
    bool is_class = take_word(&line, "class");
    if (is_class || take_word(&line, "misses")) {
        head.kind = is_class ? HEADS_CLASS : HEADS_MISSES;
        head.class = fuzz_open_class(catalogue, fuzz_take_until(&line, " "));
    } else if (take_word(&line, "some")) {
        head.cover =
            (family_cover){COVER_SOME, strtoul(fuzz_take_until(&line, " ").bytes, NULL, 10)};
    } else if (take_word(&line, "pairs")) {
        head.cover.kind = COVER_PAIRS;
    } else if (!take_word(&line, "all")) {
        fuzz_catalogue_fail(catalogue, "no such heading", line);
    }
    if (head.kind == HEADS_FAMILIES && take_word(&line, "calls"))
        return (heading){HEADS_CALLS, .cover = head.cover, .argument_kinds = line};
    while (line.length > 0) {
        jp_text name = fuzz_take_until(&line, " ");
        jp_feature feature = jp_feature_named(name);
        if (feature == JP_FEATURE_COUNT)
            fuzz_catalogue_fail(catalogue, "no such feature", name);
        head.features |= JP_FEATURE_BIT(feature);
    }
    return head.features & ~catalogue->edition ? (heading){.kind = HEADS_NOTHING} : head;
}

// U+0041 or U+0041..U+005A: each as it is for an expression, and as an escape for a document.
static void add_characters(case_catalogue *catalogue, case_class *class, jp_text range) {
    uint32_t first = (uint32_t)strtoul(fuzz_take_until(&range, "..").bytes + 2, NULL, 16);
    uint32_t last = range.length > 2 ? (uint32_t)strtoul(range.bytes + 2, NULL, 16) : first;
    jp_buffer text = {0};
    for (uint32_t point = first; point <= last; point++) {
        char bytes[4];
        jp_buffer_add(&text, (jp_text){bytes, jp_utf8_encode(point, bytes)});
        jp_text plain = fuzz_catalogue_keep(catalogue, &text);
        if (point > 0xFFFF)
            jp_buffer_format(&text, "\\u%04x", 0xD800 + ((point - 0x10000) >> 10));
        jp_buffer_format(&text, "\\u%04x", point > 0xFFFF ? 0xDC00 + (point & 0x3FF) : point);
        fuzz_add_member(catalogue, class,
                        (fuzz_case){plain, fuzz_catalogue_keep(catalogue, &text)});
    }
    jp_buffer_free(&text);
}

// The case with each of its tokens dropped, and doubled.
static void add_misses_of(case_catalogue *catalogue, case_class *class, fuzz_case whole) {
    jp_text text = whole.expression;
    jmespath_error error;
    jp_lexer lexer = {
        .text = text, .edition = catalogue->edition, .arena = &catalogue->arena, .error = &error};
    jp_buffer miss = {0};
    jp_token token;
    while (jp_lexer_next(&lexer, &token),
           token.kind != JP_TOKEN_END && token.kind != JP_TOKEN_ERROR) {
        for (int is_doubled = 0; is_doubled <= 1; is_doubled++) {
            jp_buffer_add(&miss, jp_text_part(text, 0, is_doubled ? token.end : token.start));
            jp_buffer_add_byte(&miss, ' ');
            jp_buffer_add(&miss,
                          jp_text_part(text, is_doubled ? token.start : token.end, text.length));
            fuzz_add_member(catalogue, class,
                            (fuzz_case){fuzz_catalogue_keep(catalogue, &miss), whole.given});
        }
    }
    jp_buffer_free(&miss);
}

static void add_misses(case_catalogue *catalogue, case_class *class, jp_text written) {
    case_class wholes = {.name = written};
    fuzz_add_pattern(catalogue, &wholes, written);
    jp_buffer text = {0};
    for (uint64_t i = 0; i < wholes.count; i++) {
        fuzz_write_member(&wholes, i, SIDE_EXPRESSION, &text);
        jp_text expression = fuzz_catalogue_keep(catalogue, &text);
        fuzz_write_member(&wholes, i, SIDE_GIVEN, &text);
        add_misses_of(catalogue, class,
                      (fuzz_case){expression, fuzz_catalogue_keep(catalogue, &text)});
    }
    jp_buffer_free(&text);
}

// One family for each function that takes such arguments, with its name for <function>.
static void add_calls(case_catalogue *catalogue, const heading *head, jp_text written) {
    jp_text before = fuzz_take_until(&written, "<function>");
    jp_buffer text = {0};
    for (const jp_function *function = jp_functions; function < jp_functions + JP_FUNCTION_COUNT;
         function++) {
        if (!fuzz_function_takes(catalogue, function, head->argument_kinds))
            continue;
        jp_buffer_add(&text, before);
        jp_buffer_add_string(&text, function->name);
        jp_buffer_add(&text, written);
        fuzz_add_family(catalogue, fuzz_catalogue_keep(catalogue, &text), head->cover,
                        JP_FEATURE_BIT(JP_FEATURE_FUNCTIONS) |
                            JP_FEATURE_BIT(jp_rules[function->rule].feature));
    }
    jp_buffer_free(&text);
}

static void add_item(case_catalogue *catalogue, const heading *head, jp_text item) {
    if (head->kind == HEADS_CLASS && item.length > 2 && memcmp(item.bytes, "U+", 2) == 0)
        add_characters(catalogue, head->class, item);
    else if (head->kind == HEADS_CLASS)
        fuzz_add_pattern(catalogue, head->class, item);
    else if (head->kind == HEADS_MISSES)
        add_misses(catalogue, head->class, item);
    else if (head->kind == HEADS_FAMILIES)
        fuzz_add_family(catalogue, item, head->cover, head->features);
    else if (head->kind == HEADS_CALLS)
        add_calls(catalogue, head, item);
}

void fuzz_read_classes(case_catalogue *catalogue, jp_text file) {
    heading head = {.kind = HEADS_NOTHING};
    while (file.length > 0 && !catalogue->problem) {
        jp_text line = fuzz_take_until(&file, "\n");
        if (line.length == 0 || line.bytes[0] == '#')
            continue;
        if (line.bytes[0] != ' ') {
            head = read_heading(catalogue, line);
            continue;
        }
        while (line.length > 0) {
            if (line.bytes[0] == ' ')
                line = jp_text_part(line, 1, line.length);
            else
                add_item(catalogue, &head, fuzz_take_until(&line, "  "));
        }
    }
}
