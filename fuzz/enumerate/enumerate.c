// The order of the cases. Each part is spread evenly over the whole. Within a part the families
// take turns, so the smallest are through first.
#include "fuzz/enumerate/enumerate.h"

#include "engine/src/values/json.h"
#include "engine/support/embedded.h"
#include "fuzz/enumerate/catalogue.h"

extern const jp_embedded_file fuzz_class_files[];

// In the order in which they are read: each may use the classes of those before it.
static const struct {
    const char *file;
    void (*add_first)(case_catalogue *catalogue);
} parts[] = {{"values.txt", NULL},     {"functions.txt", fuzz_add_signature_families},
             {"operators.txt", NULL},  {"ternary.txt", fuzz_add_ternary_families},
             {"characters.txt", NULL}, {"sizes.txt", NULL}};

typedef struct {
    const case_family *family;
    uint64_t covering; // how many cases cover it; under a focus all of its cases follow those
    uint64_t count;
    uint64_t stride;
    uint64_t first_turn; // the place in its part from which it is the smallest family left
} family_turns;

typedef struct {
    family_turns *families; // the smallest first
    size_t family_count;
    uint64_t count;
} part_turns;

struct fuzz_enumeration {
    case_catalogue catalogue;
    part_turns parts[FUZZ_COUNT(parts)];
    uint64_t count;
    const case_pattern **sampled;
    size_t sampled_count;
    fuzz_stock stock;
};

static uint64_t covering_count(const case_family *family) {
    uint64_t count = family->cover.kind == COVER_ALL     ? family->pattern.count
                     : family->cover.kind == COVER_PAIRS ? fuzz_pairwise_count(&family->pattern)
                                                         : family->cover.most;
    return count < family->pattern.count ? count : family->pattern.count;
}

static int compare_turns(const void *left, const void *right) {
    const family_turns *a = left;
    const family_turns *b = right;
    if (a->count != b->count)
        return a->count < b->count ? -1 : 1;
    return (a->family > b->family) - (a->family < b->family);
}

static part_turns plan_part(fuzz_enumeration *enumeration, size_t first, size_t end,
                            jp_feature focus) {
    case_catalogue *catalogue = &enumeration->catalogue;
    part_turns part = {fuzz_catalogue_allocate(catalogue, (end - first) * sizeof *part.families), 0,
                       0};
    if (!part.families)
        return part;
    for (size_t i = first; i < end; i++) {
        const case_family *family = &catalogue->families[i];
        if (focus != FUZZ_NO_FOCUS && !(family->features & JP_FEATURE_BIT(focus)))
            continue;
        uint64_t all = family->pattern.count;
        uint64_t covering = covering_count(family);
        uint64_t count = focus != FUZZ_NO_FOCUS && covering < all ? covering + all : covering;
        part.families[part.family_count++] =
            (family_turns){family, covering, count, fuzz_stride(all), 0};
        if (covering < all)
            enumeration->sampled[enumeration->sampled_count++] = &family->pattern;
    }
    qsort(part.families, part.family_count, sizeof *part.families, compare_turns);
    for (size_t i = 0; i < part.family_count; i++) {
        uint64_t rounds = part.families[i].count - (i > 0 ? part.families[i - 1].count : 0);
        part.families[i].first_turn = part.count;
        part.count += rounds * (part.family_count - i);
    }
    return part;
}

static fuzz_shelf shelf_of(case_catalogue *catalogue, const char *name) {
    const case_class *class = fuzz_find_class(catalogue, jp_text_of(name));
    jp_value *values = fuzz_catalogue_allocate(catalogue, class->count * sizeof *values);
    jp_buffer text = {0};
    for (uint64_t i = 0; values && i < class->count; i++) {
        fuzz_write_member(class, i, SIDE_GIVEN, &text);
        jp_text json = fuzz_catalogue_keep(catalogue, &text);
        jmespath_error error;
        if (!jp_json_read(&catalogue->arena, json, NULL, &values[i], &error))
            fuzz_catalogue_fail(catalogue, "not JSON", json);
    }
    jp_buffer_free(&text);
    return (fuzz_shelf){values, (size_t) class->count};
}

static void read_parts(case_catalogue *catalogue, size_t *ends) {
    for (size_t i = 0; i < FUZZ_COUNT(parts); i++) {
        if (parts[i].add_first)
            parts[i].add_first(catalogue);
        for (const jp_embedded_file *file = fuzz_class_files; file->path; file++)
            if (strcmp(file->path, parts[i].file) == 0)
                fuzz_read_classes(catalogue, (jp_text){file->bytes, file->length});
        ends[i] = catalogue->family_count;
    }
}

static void plan(fuzz_enumeration *enumeration, jp_feature focus) {
    case_catalogue *catalogue = &enumeration->catalogue;
    size_t ends[FUZZ_COUNT(parts)];
    read_parts(catalogue, ends);
    enumeration->sampled =
        fuzz_catalogue_allocate(catalogue, catalogue->family_count * sizeof(case_pattern *));
    if (catalogue->problem)
        return;
    for (size_t i = 0; i < FUZZ_COUNT(parts); i++) {
        enumeration->parts[i] = plan_part(enumeration, i > 0 ? ends[i - 1] : 0, ends[i], focus);
        enumeration->count += enumeration->parts[i].count;
    }
    fuzz_stock *stock = &enumeration->stock;
    stock->numbers = shelf_of(catalogue, "number");
    stock->strings = shelf_of(catalogue, "string");
    stock->numerals = shelf_of(catalogue, "numeral-string");
    stock->number_arrays = shelf_of(catalogue, "numbers");
    stock->string_arrays = shelf_of(catalogue, "strings");
}

fuzz_enumeration *fuzz_enumeration_new(jp_edition edition, jp_feature focus) {
    fuzz_enumeration *enumeration = calloc(1, sizeof *enumeration);
    if (!enumeration)
        return NULL;
    enumeration->catalogue.edition = edition;
    plan(enumeration, focus);
    if (!enumeration->catalogue.problem)
        return enumeration;
    fuzz_enumeration_free(enumeration);
    return NULL;
}

void fuzz_enumeration_free(fuzz_enumeration *enumeration) {
    if (enumeration)
        jp_arena_free(&enumeration->catalogue.arena);
    free(enumeration);
}

uint64_t fuzz_enumeration_count(const fuzz_enumeration *enumeration) {
    return enumeration->count;
}

const fuzz_stock *fuzz_enumeration_stock(const fuzz_enumeration *enumeration) {
    return &enumeration->stock;
}

static bool make_case(const case_pattern *pattern, hole_filling filling, jp_arena *arena,
                      fuzz_case *made) {
    jp_buffer text = {0};
    fuzz_write_pattern(pattern, &filling, SIDE_EXPRESSION, &text);
    made->expression = jp_arena_copy(arena, jp_buffer_text(&text));
    text.length = 0;
    fuzz_write_pattern(pattern, &filling, SIDE_GIVEN, &text);
    made->given = jp_arena_copy(arena, jp_buffer_text(&text));
    bool is_made = !text.failed && made->expression.bytes && made->given.bytes;
    jp_buffer_free(&text);
    return is_made;
}

static hole_filling filling_in_round(const family_turns *turns, uint64_t round) {
    const case_pattern *pattern = &turns->family->pattern;
    if (round >= turns->covering)
        return fuzz_filling(pattern, round - turns->covering);
    if (turns->covering < pattern->count && turns->family->cover.kind == COVER_PAIRS)
        return fuzz_pairwise_filling(pattern, round);
    bool is_spread = turns->family->cover.kind == COVER_SOME;
    return fuzz_filling(pattern, is_spread ? round * turns->stride % pattern->count : round);
}

bool fuzz_enumerate(const fuzz_enumeration *enumeration, uint64_t number, jp_arena *arena,
                    fuzz_case *made) {
    const part_turns *part = enumeration->parts;
    for (uint64_t left = enumeration->count; !fuzz_falls_to_share(&number, part->count, left);)
        left -= part++->count;
    size_t smallest = 0;
    for (size_t left = part->family_count; left > 1; left -= left / 2)
        if (part->families[smallest + left / 2].first_turn <= number)
            smallest += left / 2;
    uint64_t turn = number - part->families[smallest].first_turn;
    size_t taking_turns = part->family_count - smallest;
    uint64_t round = (smallest > 0 ? part->families[smallest - 1].count : 0) + turn / taking_turns;
    const family_turns *turns = &part->families[smallest + turn % taking_turns];
    return make_case(&turns->family->pattern, filling_in_round(turns, round), arena, made);
}

bool fuzz_sample(const fuzz_enumeration *enumeration, fuzz_random *random, jp_arena *arena,
                 fuzz_case *made) {
    if (enumeration->sampled_count == 0)
        return false;
    const case_pattern *pattern =
        enumeration->sampled[fuzz_below(random, enumeration->sampled_count)];
    return make_case(pattern, fuzz_filling(pattern, fuzz_below(random, (size_t)pattern->count)),
                     arena, made);
}
