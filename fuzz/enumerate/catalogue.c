#include "fuzz/enumerate/catalogue.h"

#define MOST_PIECES 64
// So that the product of two counts fits in 64 bits.
#define MOST_MEMBERS ((uint64_t)1 << 28)

void fuzz_catalogue_fail(case_catalogue *catalogue, const char *problem, jp_text culprit) {
    if (catalogue->problem)
        return;
    catalogue->problem = problem;
    catalogue->culprit = culprit;
}

void *fuzz_catalogue_allocate(case_catalogue *catalogue, size_t size) {
    void *memory = jp_arena_allocate(&catalogue->arena, size + 1);
    if (!memory)
        fuzz_catalogue_fail(catalogue, "out of memory", JP_TEXT(""));
    return memory;
}

jp_text fuzz_catalogue_keep(case_catalogue *catalogue, jp_buffer *buffer) {
    jp_text text = jp_arena_copy(&catalogue->arena, jp_buffer_text(buffer));
    buffer->length = 0;
    if (text.bytes && !buffer->failed)
        return text;
    fuzz_catalogue_fail(catalogue, "out of memory", JP_TEXT(""));
    return JP_TEXT("");
}

// An array moves to twice the room whenever its count is a power of two.
static void *with_room(case_catalogue *catalogue, void *items, size_t count, size_t size) {
    if ((count & (count - 1)) != 0)
        return items;
    void *moved = fuzz_catalogue_allocate(catalogue, (count > 0 ? 2 * count : 1) * size);
    if (moved && count > 0)
        memcpy(moved, items, count * size);
    return moved;
}

jp_text fuzz_take_until(jp_text *text, const char *separator) {
    size_t end = jp_text_find(*text, jp_text_of(separator));
    jp_text taken = end == JP_NOT_FOUND ? *text : jp_text_part(*text, 0, end);
    *text = jp_text_part(*text, end == JP_NOT_FOUND ? text->length : end + strlen(separator),
                         text->length);
    return taken;
}

case_class *fuzz_find_class(const case_catalogue *catalogue, jp_text name) {
    case_class *class = catalogue->newest_class;
    while (class && !jp_text_equal(class->name, name))
        class = class->earlier;
    return class;
}

case_class *fuzz_open_class(case_catalogue *catalogue, jp_text name) {
    case_class *class = fuzz_find_class(catalogue, name);
    if (class || !(class = fuzz_catalogue_allocate(catalogue, sizeof *class)))
        return class;
    *class = (case_class){.name = name, .earlier = catalogue->newest_class};
    return catalogue->newest_class = class;
}

typedef struct {
    case_catalogue *catalogue;
    case_pattern pattern;
    jp_text labels[MOST_HOLES];
} pattern_reader;

// Holes with one label have one member. A digit at its end tells apart holes for the same class.
static uint32_t hole_labelled(pattern_reader *reader, jp_text label) {
    case_pattern *pattern = &reader->pattern;
    for (uint32_t i = 0; i < pattern->hole_count; i++)
        if (jp_text_equal(reader->labels[i], label))
            return i;
    jp_text name =
        jp_text_part(label, 0, label.length - jp_is_digit(label.bytes[label.length - 1]));
    case_class *class = fuzz_find_class(reader->catalogue, name);
    if (!class || pattern->hole_count == MOST_HOLES ||
        pattern->count * class->count > MOST_MEMBERS) {
        fuzz_catalogue_fail(reader->catalogue, class ? "one hole too many" : "no such class",
                            label);
        return 0;
    }
    class->is_used = true;
    pattern->count *= class->count;
    pattern->holes[pattern->hole_count] = class;
    reader->labels[pattern->hole_count] = label;
    return (uint32_t)pattern->hole_count++;
}

static pattern_piece read_mark(pattern_reader *reader, jp_text mark) {
    static const struct {
        const char *mark;
        pattern_piece_kind kind;
    } fixed[] = {{"", PIECE_TEXT},     {"...", PIECE_REST},         {".", PIECE_REST_ENDS},
                 {"#", PIECE_RISING},  {"#falling", PIECE_FALLING}, {"#mixed", PIECE_MIXED},
                 {"#tied", PIECE_TIED}};
    for (size_t i = 0; i < FUZZ_COUNT(fixed); i++)
        if (jp_text_equal(mark, jp_text_of(fixed[i].mark)))
            return (pattern_piece){fixed[i].kind, 1, JP_TEXT("")};
    // The closing bracket ends the digits.
    if (mark.length > 3 && memcmp(mark.bytes, "...", 3) == 0)
        return (pattern_piece){PIECE_REST, (uint32_t)strtoul(mark.bytes + 3, NULL, 10), mark};
    bool is_other = mark.length > 1 && mark.bytes[0] == '~';
    return (pattern_piece){is_other ? PIECE_OTHER_SIDE : PIECE_HOLE,
                           hole_labelled(reader, jp_text_part(mark, is_other, mark.length)), mark};
}

// The length of the mark in angle brackets that starts there, or 0 if the text is only itself.
static size_t mark_length(jp_text text, size_t start) {
    if (text.bytes[start] != '<')
        return 0;
    for (size_t at = start + 1; at < text.length; at++) {
        char byte = text.bytes[at];
        if (byte == '>')
            return at + 1 - start;
        if (!(byte >= 'a' && byte <= 'z') && !jp_is_digit(byte) && !strchr("-.#~", byte))
            break;
    }
    return 0;
}

static pattern_side side_of(case_catalogue *catalogue, const pattern_piece *pieces, size_t count) {
    pattern_piece *kept = fuzz_catalogue_allocate(catalogue, count * sizeof *kept);
    if (!kept)
        return (pattern_side){0};
    pattern_side side = {kept, kept + count, false};
    for (size_t i = 0; i < count; i++) {
        kept[i] = pieces[i];
        side.takes_rest |= pieces[i].kind == PIECE_REST;
    }
    return side;
}

static pattern_side read_side(pattern_reader *reader, jp_text text) {
    pattern_piece pieces[MOST_PIECES];
    size_t count = 0;
    for (size_t at = 0; at < text.length; count++) {
        if (count == MOST_PIECES) {
            fuzz_catalogue_fail(reader->catalogue, "too many pieces", text);
            break;
        }
        size_t start = at;
        at += mark_length(text, at);
        if (at > start) {
            pieces[count] = read_mark(reader, jp_text_part(text, start + 1, at - 1));
            continue;
        }
        while (at < text.length && mark_length(text, at) == 0)
            at++;
        pieces[count] = (pattern_piece){PIECE_TEXT, 0, jp_text_part(text, start, at)};
    }
    return side_of(reader->catalogue, pieces, count);
}

static case_pattern read_pattern(case_catalogue *catalogue, jp_text written) {
    pattern_reader reader = {catalogue, .pattern.count = 1};
    pattern_side expression = read_side(&reader, fuzz_take_until(&written, " ~ "));
    pattern_side given = written.length > 0 ? read_side(&reader, written) : expression;
    reader.pattern.sides[SIDE_EXPRESSION] = expression;
    reader.pattern.sides[SIDE_GIVEN] = given;
    return reader.pattern;
}

static void append(case_catalogue *catalogue, case_class *class, case_pattern pattern) {
    if (catalogue->problem || pattern.count == 0)
        return;
    if (class->is_used || class->count + pattern.count > MOST_MEMBERS) {
        fuzz_catalogue_fail(catalogue, "this class can grow no more", class->name);
        return;
    }
    case_pattern *patterns =
        with_room(catalogue, class->patterns, class->pattern_count, sizeof pattern);
    if (!patterns)
        return;
    pattern.start = class->count;
    class->count += pattern.count;
    class->patterns = patterns;
    patterns[class->pattern_count++] = pattern;
}

void fuzz_add_pattern(case_catalogue *catalogue, case_class *class, jp_text written) {
    append(catalogue, class, read_pattern(catalogue, written));
}

void fuzz_add_member(case_catalogue *catalogue, case_class *class, fuzz_case member) {
    pattern_side expression =
        side_of(catalogue, &(pattern_piece){PIECE_TEXT, 0, member.expression}, 1);
    pattern_side given = side_of(catalogue, &(pattern_piece){PIECE_TEXT, 0, member.given}, 1);
    append(catalogue, class, (case_pattern){{expression, given}, .count = 1});
}

void fuzz_add_family(case_catalogue *catalogue, jp_text written, family_cover cover,
                     uint32_t features) {
    if (features & ~catalogue->edition)
        return;
    case_family family = {read_pattern(catalogue, written), cover, features};
    if (catalogue->problem || family.pattern.count == 0)
        return;
    case_family *families =
        with_room(catalogue, catalogue->families, catalogue->family_count, sizeof family);
    if (!families)
        return;
    catalogue->families = families;
    families[catalogue->family_count++] = family;
}
