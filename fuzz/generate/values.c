#include "fuzz/generate/values.h"

#include <math.h>

#define MOST_PARTS 4
// Libraries switch to an unstable sort above 12 or 16 elements.
#define LONG_ARRAY 20

static const char *const plain_names[] = {"a", "b", "c", "d"};
static const char *const awkward_names[] = {"constructor",
                                            "__proto__",
                                            "toString",
                                            "length",
                                            "valueOf",
                                            "__proto__",
                                            "constructor",
                                            "hasOwnProperty",
                                            "__class__",
                                            "size",
                                            "type",
                                            "let",
                                            "in",
                                            "true",
                                            "null",
                                            "A",
                                            "_",
                                            "a1",
                                            "0",
                                            "1",
                                            "-1",
                                            "",
                                            "a b",
                                            "a.b",
                                            "*",
                                            "@",
                                            "\"",
                                            "\\",
                                            "`",
                                            "'",
                                            "\n",
                                            "é",
                                            "😀"};

static const char *const plain_strings[] = {"a", "b", "ab", "", "abc", "aba", "c", "a,b,c", "aaa"};

// An awkward string is put together from the pieces of one family, so that they meet each other.
// U+0000 is written as the two bytes C0 80.
#define FAMILY_SIZE 10
static const char *const families[][FAMILY_SIZE] = {
    {"😀", "𝄞", "\uFFFD", "\uFF5E", "😀", "😁", "é", "\uE000", "\U00010400", "€"},
    {"é", "e\u0301", "😀", "\u0301", "ü", "日", "z", "\u200D", "É", "\uFFFD"},
    {"A", "B", "ß", "Σ", "İ", "ı", "\uFB01", "\u01C5", "Z", "\U00010428"},
    {" ", "\t", "\n", "\u00A0", "\xC2\x85", "\uFEFF", "\u2003", "\x1C", "\u200B", "\u3000"},
    {" ", "\r", "\v", "\f", "\u1680", "\u180E", "\u2028", "\u2029", "\u202F", "\u205F"},
    {".", "*", "$&", "$$", "^", "]", "[", "-", "\\", "("},
    {"'", "`", "\\", "\"", "'", "`", "\\", "/", "<", "&"},
    {"\xC0\x80", "\x01", "\x7F", "\b", "%s", "{}", "\\1", "$1", "+", "|"},
};

static const uint16_t family_weights[FUZZ_COUNT(families)] = {5, 2, 2, 2, 1, 3, 3, 1};

static const char *const numerals[] = {"1",
                                       "0",
                                       "-1",
                                       "1.5",
                                       "10",
                                       "1e2",
                                       "1E+2",
                                       "-0",
                                       "0.1",
                                       "1e-2",
                                       "01",
                                       "1.",
                                       ".5",
                                       "+1",
                                       " 1",
                                       "0x10",
                                       "1_0",
                                       "1a",
                                       "1 2",
                                       "",
                                       "-",
                                       "1e",
                                       "NaN",
                                       "Infinity",
                                       "inf",
                                       "nan",
                                       "true",
                                       "null",
                                       "[1]",
                                       "{}",
                                       "\"1\"",
                                       "1,5",
                                       "\u0661",
                                       "2.50",
                                       "1.0",
                                       "1e400",
                                       "9007199254740991",
                                       "4294967296",
                                       "1e21"};

static const double plain_numbers[] = {1, 0, 2, 3, 10, -1, 9, 1.5, -2, 0, 1, 2};
static const double awkward_reals[] = {
    0.5,  -0.5, -1.5,  2.5,   0.1,   0.2,    -0.0,   0.30000000000000004, 1e-7,  1e15,
    1e21, 1e19, -1e19, 1e100, 1e308, -1e308, 5e-324, 1.0000000000000002,  1e-20, 4294967296.5};
static const int64_t awkward_integers[] = {100,
                                           -10,
                                           255,
                                           65536,
                                           16777217,
                                           INT32_MAX,
                                           INT32_MIN,
                                           2147483648,
                                           4294967296,
                                           9007199254740991,
                                           -9007199254740991,
                                           9007199254740992,
                                           9007199254740993,
                                           INT64_MAX};

static jp_value string_of(const char *string) {
    return jp_string(jp_text_of(string));
}

static jp_value number_of(double real) {
    bool is_whole = fabs(real) < 1e15 && real == floor(real) && !(real == 0 && signbit(real));
    return is_whole ? jp_integer((int64_t)real) : jp_real(real);
}

static jp_value array_from(fuzz_generator *generator, const jp_value *items, size_t count) {
    jp_value *copy = jp_arena_array(generator->arena, count + 1, sizeof *copy);
    for (size_t i = 0; copy && i < count; i++) {
        if (items[i].type == JP_FAILED)
            return jp_failed();
        copy[i] = items[i];
    }
    return copy ? jp_array(copy, count) : jp_failed();
}

static jp_value object_from(fuzz_generator *generator, const jp_text *keys, const jp_value *values,
                            size_t count) {
    for (size_t i = 0; i < count; i++)
        if (values[i].type == JP_FAILED)
            return jp_failed();
    return jp_object_make(generator->arena, keys, values, count);
}

static bool draws_from_stock(fuzz_generator *generator, unsigned percent) {
    return generator->stock && fuzz_chance(generator->random, percent);
}

static jp_value from_shelf(fuzz_generator *generator, fuzz_shelf shelf) {
    return shelf.values[fuzz_below(generator->random, shelf.count)];
}

jp_text fuzz_name(fuzz_generator *generator) {
    if (!fuzz_chance(generator->random, generator->awkward / 2))
        return jp_text_of(FUZZ_PICK(generator->random, plain_names));
    const char *name = FUZZ_PICK(generator->random, awkward_names);
    bool is_refused = name[0] == '\0' && (jp_edition_base(generator->edition) == JP_IN_CLASSIC);
    return jp_text_of(is_refused ? "a" : name);
}

static jp_value awkward_string(fuzz_generator *generator, size_t pieces) {
    fuzz_random *random = generator->random;
    if (generator->family == 0)
        generator->family =
            1 + (unsigned)fuzz_weighted(random, family_weights, FUZZ_COUNT(families));
    char bytes[MOST_PARTS * 4];
    size_t length = 0;
    for (size_t i = 0; i < pieces; i++) {
        const char *piece = pieces > 1 && fuzz_chance(random, 35)
                                ? FUZZ_PICK(random, plain_names)
                                : FUZZ_PICK(random, families[generator->family - 1]);
        if (strcmp(piece, "\xC0\x80") == 0)
            bytes[length++] = '\0';
        else
            while (*piece)
                bytes[length++] = *piece++;
    }
    jp_text text = jp_arena_copy(generator->arena, (jp_text){bytes, length});
    return text.bytes ? jp_string(text) : jp_failed();
}

jp_value fuzz_awkward_string(fuzz_generator *generator) {
    return awkward_string(generator, 1 + fuzz_below(generator->random, MOST_PARTS));
}

jp_value fuzz_numeral(fuzz_generator *generator) {
    if (draws_from_stock(generator, 50))
        return from_shelf(generator, generator->stock->numerals);
    return string_of(FUZZ_PICK(generator->random, numerals));
}

jp_value fuzz_character(fuzz_generator *generator) {
    return fuzz_is_awkward(generator) ? awkward_string(generator, 1) : string_of("-");
}

static jp_value any_string(fuzz_generator *generator) {
    fuzz_random *random = generator->random;
    if (!fuzz_is_awkward(generator))
        return string_of(FUZZ_PICK(random, plain_strings));
    if (draws_from_stock(generator, 25))
        return from_shelf(generator, generator->stock->strings);
    if (fuzz_chance(random, 12))
        return string_of(FUZZ_PICK(random, awkward_names));
    if (fuzz_chance(random, 10))
        return fuzz_numeral(generator);
    return fuzz_awkward_string(generator);
}

static jp_value any_number(fuzz_generator *generator) {
    fuzz_random *random = generator->random;
    if (!fuzz_is_awkward(generator))
        return number_of(FUZZ_PICK(random, plain_numbers));
    if (draws_from_stock(generator, 50))
        return from_shelf(generator, generator->stock->numbers);
    if (fuzz_chance(random, 35))
        return jp_integer(FUZZ_PICK(random, awkward_integers));
    return number_of(FUZZ_PICK(random, awkward_reals));
}

int64_t fuzz_position(fuzz_generator *generator) {
    static const int64_t small[] = {0, 1, 2, -1, 3, 0, 1, -2, 4, 5, -3, -5, 10};
    static const int64_t boundaries[] = {100, -100, INT32_MAX, -INT32_MAX, 4294967296, INT64_MAX};
    if (fuzz_chance(generator->random, generator->awkward / 6))
        return FUZZ_PICK(generator->random, boundaries);
    return FUZZ_PICK(generator->random, small);
}

static jp_type any_type(fuzz_generator *generator, unsigned types, unsigned depth) {
    uint16_t weights[] = {1, 2, 4, 4, depth > 0 ? 5 : 1, depth > 0 ? 4 : 1};
    for (unsigned type = 0; type < FUZZ_COUNT(weights); type++)
        if (!(types & JP_TYPE_BIT(type)))
            weights[type] = 0;
    return (jp_type)fuzz_weighted(generator->random, weights, FUZZ_COUNT(weights));
}

static size_t any_size(fuzz_generator *generator) {
    static const uint16_t weights[MOST_PARTS + 1] = {2, 4, 8, 6, 2};
    return fuzz_weighted(generator->random, weights, FUZZ_COUNT(weights));
}

static jp_value object_of_size(fuzz_generator *generator, size_t count, unsigned depth) {
    jp_text keys[MOST_PARTS];
    jp_value values[MOST_PARTS];
    for (size_t i = 0; i < count; i++) {
        keys[i] = fuzz_is_awkward(generator) ? fuzz_name(generator) : jp_text_of(plain_names[i]);
        values[i] = fuzz_value(generator, JP_ANY_JSON, depth - 1);
    }
    return object_from(generator, keys, values, count);
}

// An object with the keys of `model` and, mostly, its members' types.
static jp_value record_like(fuzz_generator *generator, jp_value model, unsigned depth) {
    jp_text keys[MOST_PARTS];
    jp_value values[MOST_PARTS];
    size_t count = 0;
    for (size_t i = 0; i < model.length; i++) {
        jp_value member = model.as.object->values[i];
        bool strays = fuzz_chance(generator->random, 8);
        if (strays && fuzz_chance(generator->random, 50))
            continue;
        keys[count] = jp_object_key(model, i);
        values[count++] =
            fuzz_value(generator, strays ? JP_ANY_JSON : JP_TYPE_BIT(member.type), depth - 1);
    }
    return object_from(generator, keys, values, count);
}

jp_value fuzz_array_of(fuzz_generator *generator, unsigned types, unsigned depth) {
    if (depth == 0)
        return array_from(generator, NULL, 0);
    jp_type type = any_type(generator, types, depth - 1);
    const fuzz_stock *stock = generator->stock;
    if ((type == JP_NUMBER || type == JP_STRING) && draws_from_stock(generator, generator->awkward))
        return from_shelf(generator,
                          type == JP_NUMBER ? stock->number_arrays : stock->string_arrays);
    bool is_long = depth <= 2 && fuzz_chance(generator->random, generator->awkward / 12);
    size_t count = is_long ? LONG_ARRAY : any_size(generator);
    jp_value items[LONG_ARRAY];
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && items[0].type == JP_OBJECT && depth > 1)
            items[i] = record_like(generator, items[0], depth - 1);
        else
            items[i] = fuzz_value(generator, JP_TYPE_BIT(type), depth - 1);
    }
    if (count > 0 && fuzz_is_mistake(generator)) {
        size_t stray = fuzz_below(generator->random, count);
        items[stray] = fuzz_value(generator, JP_ANY_JSON, 0);
    }
    return array_from(generator, items, count);
}

static jp_value any_array(fuzz_generator *generator, unsigned depth) {
    if (depth == 0 || fuzz_chance(generator->random, 60))
        return fuzz_array_of(generator, NUMBERS | STRINGS | ARRAYS | OBJECTS, depth);
    size_t count = any_size(generator);
    jp_value items[MOST_PARTS];
    for (size_t i = 0; i < count; i++)
        items[i] = fuzz_value(generator, JP_ANY_JSON, depth - 1);
    return array_from(generator, items, count);
}

jp_value fuzz_value(fuzz_generator *generator, unsigned types, unsigned depth) {
    switch (any_type(generator, types, depth)) {
    case JP_BOOLEAN:
        return jp_boolean(fuzz_chance(generator->random, 50));
    case JP_NUMBER:
        return any_number(generator);
    case JP_STRING:
        return any_string(generator);
    case JP_ARRAY:
        return any_array(generator, depth);
    case JP_OBJECT:
        return object_of_size(generator, depth > 0 ? any_size(generator) : 0, depth);
    default:
        return jp_null();
    }
}

jp_value fuzz_document(fuzz_generator *generator) {
    unsigned depth = fuzz_chance(generator->random, 40) ? 3 : 2;
    if (fuzz_chance(generator->random, 20))
        return fuzz_value(generator, JP_ANY_JSON, depth);
    return object_of_size(generator, 2 + fuzz_below(generator->random, MOST_PARTS - 1), depth);
}

jp_value fuzz_pairs(fuzz_generator *generator) {
    size_t count = any_size(generator);
    jp_value pairs[MOST_PARTS];
    for (size_t i = 0; i < count; i++) {
        jp_value pair[2] = {jp_string(fuzz_name(generator))};
        pair[1] = fuzz_value(generator, JP_ANY_JSON, 1);
        pairs[i] = fuzz_is_mistake(generator) ? fuzz_value(generator, JP_ANY_JSON, 1)
                                              : array_from(generator, pair, 2);
    }
    return array_from(generator, pairs, count);
}

jp_value fuzz_near_falsey(fuzz_generator *generator) {
    jp_value null = jp_null();
    switch (fuzz_below(generator->random, 10)) {
    case 0:
        return jp_boolean(false);
    case 1:
        return string_of("");
    case 2:
        return fuzz_value(generator, ARRAYS, 0);
    case 3:
        return fuzz_value(generator, OBJECTS, 0);
    case 4:
        return jp_integer(0);
    case 5:
        return string_of(fuzz_chance(generator->random, 50) ? "0" : "false");
    case 6:
        return array_from(generator, &null, 1);
    case 7:
        return object_from(generator, &JP_TEXT("a"), &null, 1);
    case 8:
        return jp_boolean(true);
    default:
        return null;
    }
}

jp_value fuzz_part_of(fuzz_generator *generator, jp_value whole) {
    if (whole.length == 0)
        return whole;
    if (whole.type == JP_ARRAY)
        return whole.as.items[fuzz_below(generator->random, whole.length)];
    if (whole.type == JP_OBJECT)
        return whole.as.object->values[fuzz_below(generator->random, whole.length)];
    if (whole.type != JP_STRING)
        return whole;
    jp_text text = jp_string_text(whole);
    int64_t first = fuzz_below(generator->random, jp_utf8_count(text));
    int64_t count = fuzz_chance(generator->random, 30) ? 2 : 1;
    return jp_string(
        jp_text_part(text, jp_utf8_offset(text, first), jp_utf8_offset(text, first + count)));
}

static jp_value container_lookalike(fuzz_generator *generator, jp_value model) {
    fuzz_random *random = generator->random;
    size_t count = model.length;
    if (count == 0)
        return fuzz_near_falsey(generator);
    if (count > MOST_PARTS)
        return model;
    bool is_object = model.type == JP_OBJECT;
    bool reverses = fuzz_chance(random, 30);
    jp_text keys[MOST_PARTS];
    jp_value parts[MOST_PARTS];
    for (size_t i = 0; i < count; i++) {
        size_t from = reverses ? count - 1 - i : i;
        keys[i] = is_object ? jp_object_key(model, from) : (jp_text){&"0123"[i], 1};
        parts[i] = is_object ? model.as.object->values[from] : model.as.items[from];
    }
    size_t changed = fuzz_below(random, count);
    if (fuzz_chance(random, 15))
        count--;
    else if (fuzz_chance(random, 20))
        keys[changed] = fuzz_name(generator);
    else if (!reverses)
        parts[changed] = fuzz_lookalike(generator, parts[changed]);
    if (is_object || fuzz_chance(random, 10))
        return object_from(generator, keys, parts, count);
    return array_from(generator, parts, count);
}

static jp_value number_lookalike(fuzz_generator *generator, double real) {
    if (fuzz_is_awkward(generator))
        return jp_real(nextafter(real, 0));
    if (real == 0 || real == 1)
        return fuzz_chance(generator->random, 70) ? jp_boolean(real == 1)
                                                  : string_of(real == 1 ? "1" : "0");
    return any_number(generator);
}

jp_value fuzz_lookalike(fuzz_generator *generator, jp_value model) {
    if (!fuzz_chance(generator->random, 65))
        return model;
    switch (model.type) {
    case JP_BOOLEAN:
        return jp_integer(model.length);
    case JP_NUMBER:
        return number_lookalike(generator, jp_number_real(model));
    case JP_STRING:
        return model.length > 0 ? any_string(generator) : fuzz_near_falsey(generator);
    case JP_ARRAY:
    case JP_OBJECT:
        return container_lookalike(generator, model);
    default:
        return fuzz_near_falsey(generator);
    }
}
