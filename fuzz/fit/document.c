// Makes one document from a query's needs, and from the user's sample where there is one.
#include "engine/src/values/json.h"
#include "fuzz/fit/needs.h"

#define WHOLE_ROUNDS 4   // these have no null and lack no key
#define USUAL_VALUES 100 // past this many, arrays are only as long as the query needs
#define MOST_VALUES 4000
#define LONGEST 256 // array or string that a query can ask for
#define DEEPEST 200
#define LARGEST_EXACT 9e15

typedef struct {
    jp_arena *arena;
    fuzz_random random;
    uint32_t round;
    unsigned gaps; // the chance of a null, a missing key or an empty value
    size_t values;
    int64_t next_id;
    bool has_failed;
} maker;

// Where a value goes.
typedef struct {
    need *asked;
    jp_value model;     // the sample's value there, or JP_FAILED
    unsigned eagerness; // the chance that it passes a test as the query would like
    unsigned depth;
} spot;

static jp_value make(maker *self, spot at);

static bool chance(maker *self, unsigned percent) {
    return fuzz_chance(&self->random, percent);
}

static void *allocate(maker *self, size_t count, size_t size) {
    void *memory = jp_arena_array(self->arena, count + 1, size);
    self->has_failed |= !memory;
    return memory;
}

static jp_value keep_string(maker *self, jp_buffer *text) {
    jp_text kept = jp_arena_copy(self->arena, jp_buffer_text(text));
    self->has_failed |= text->failed || !kept.bytes;
    jp_buffer_free(text);
    return kept.bytes ? jp_string(kept) : jp_null();
}

static jp_type pick_type(maker *self, unsigned types, bool is_condition) {
    uint16_t weights[] = {[JP_NULL] = types != JP_ANY_JSON,
                          [JP_BOOLEAN] = is_condition ? 16 : 2,
                          [JP_NUMBER] = 6,
                          [JP_STRING] = 6,
                          [JP_ARRAY] = types & BOOLEANS ? 2 : 8,
                          [JP_OBJECT] = 2};
    for (jp_type type = JP_NULL; type <= JP_OBJECT; type++)
        weights[type] = types & JP_TYPE_BIT(type) ? weights[type] : 0;
    return (jp_type)fuzz_weighted(&self->random, weights, FUZZ_COUNT(weights));
}

// One for the whole document, as in real data.
static jp_type type_for(maker *self, need *asked) {
    if (asked->round != self->round) {
        unsigned types =
            asked->types & asked->likely_types ? asked->types & asked->likely_types : asked->types;
        if (asked->rival_types && chance(self, 40))
            types = asked->rival_types;
        else if (asked->types == (NUMBERS | STRINGS) && chance(self, 25))
            types = asked->types;
        asked->round = self->round;
        asked->last = jp_failed();
        asked->type = pick_type(self, types, asked->clues != NULL);
    }
    return asked->type;
}

// -1, 0 or 1: where a value stands to the clue's, so that the test holds or not.
static int offset_for(maker *self, const clue *test, bool holds) {
    if (test->kind == CLUE_EQUAL)
        return holds ? 0 : chance(self, 50) ? 1 : -1;
    if (self->round > 2 && chance(self, 25))
        return 0;
    return (test->kind == CLUE_ABOVE) == holds ? 1 : -1;
}

static bool has_bound(const clue *test, bool of_length) {
    return test->of_length == of_length && test->value.type == JP_NUMBER &&
           jp_number_real(test->value) < LARGEST_EXACT &&
           jp_number_real(test->value) > -LARGEST_EXACT;
}

static jp_value make_number(maker *self, const need *asked, const clue *test, bool holds) {
    // As text, they sort in another order. A double holds the fractions exactly.
    static const double everyday[] = {1, 2, 3, 5, 9, 10, 12, 25, 100, 1200, 0, 0, -4, 2.5, 19.75};
    if (asked->is_count)
        return jp_integer(fuzz_below(&self->random, 7));
    double number = everyday[fuzz_below(&self->random, self->round > 2 ? FUZZ_COUNT(everyday) : 9)];
    if (test && has_bound(test, false) && (self->round <= 2 || chance(self, 70))) {
        int offset = offset_for(self, test, holds);
        number = jp_number_real(test->value) + offset * (chance(self, 30) ? 95 : 1);
    }
    return (double)(int64_t)number == number ? jp_integer((int64_t)number) : jp_real(number);
}

static size_t length_for(maker *self, spot at, const clue *test, bool holds) {
    size_t length = self->round <= 2 ? self->round : 1 + fuzz_below(&self->random, 4);
    if (self->values > USUAL_VALUES)
        length = 1;
    if (test && has_bound(test, true)) {
        double wanted = jp_number_real(test->value) + offset_for(self, test, holds);
        // "More than none" should not always be one.
        if (wanted != 1 || test->kind == CLUE_EQUAL || chance(self, 30))
            length = wanted < 0 ? 0 : wanted > LONGEST ? length : (size_t)wanted;
    } else if (chance(self, self->gaps / 2)) {
        length = 0;
    } else if (length < at.asked->least_length && at.asked->least_length <= LONGEST &&
               !chance(self, self->gaps)) {
        length = at.asked->least_length + fuzz_below(&self->random, 2);
    }
    return self->values > MOST_VALUES && length > 1 ? 1 : length;
}

static jp_text some_word(maker *self) {
    static const char *const words[] = {"alpha",  "beta", "gamma",    "Delta",      "web-2",
                                        "web-10", "db",   "New York", "Z\u00FCrich"};
    return jp_text_of(words[fuzz_below(&self->random, self->round > 2 ? FUZZ_COUNT(words) : 3)]);
}

static bool add_pieces(maker *self, jp_buffer *text, spot at, clue_kind kind) {
    size_t before = text->length;
    for (const clue *test = at.asked->clues; test; test = test->next) {
        if (test->kind != kind || test->value.type != JP_STRING ||
            chance(self, at.eagerness) != test->is_wanted)
            continue;
        // Of two prefixes only one can be first.
        if (kind == CLUE_PREFIX && chance(self, 50))
            text->length = before;
        jp_buffer_add(text, jp_string_text(test->value));
    }
    return text->length > before;
}

// Beside a string that it is compared with. A date's last digit goes up or down.
static void add_neighbour(maker *self, jp_buffer *text, const clue *test, bool holds) {
    int offset = offset_for(self, test, holds);
    jp_buffer_add(text, jp_string_text(test->value));
    char *last = text->length > 0 ? &text->bytes[text->length - 1] : NULL;
    if (last && jp_is_digit(*last) && jp_is_digit((char)(*last + offset)))
        *last = (char)(*last + offset);
    else if (last && offset < 0)
        text->length = jp_utf8_offset(jp_buffer_text(text), -1);
    else if (offset != 0)
        jp_buffer_add_string(text, "-2");
}

static jp_value make_string(maker *self, spot at, const clue *test, bool holds) {
    jp_buffer text = {0};
    if (at.asked->is_numeral && !chance(self, self->gaps / 2)) {
        jp_json_write(&text, make_number(self, at.asked, test, holds));
    } else if (test && has_bound(test, true)) {
        jp_buffer_repeat(&text, 'a', length_for(self, at, test, holds));
    } else if (test && test->value.type == JP_STRING && test->kind < CLUE_PREFIX &&
               (test->kind != CLUE_EQUAL || chance(self, 30))) {
        add_neighbour(self, &text, test, holds);
    } else if (!chance(self, self->gaps / 2)) {
        add_pieces(self, &text, at, CLUE_PREFIX);
        jp_buffer_add(&text, some_word(self));
        if (add_pieces(self, &text, at, CLUE_INFIX) && chance(self, 60))
            jp_buffer_add(&text, some_word(self));
        add_pieces(self, &text, at, CLUE_SUFFIX);
    }
    return keep_string(self, &text);
}

static spot inside(maker *self, spot at, need *asked, jp_value model, bool is_one_of_many) {
    static const unsigned moods[] = {100, 90, 90, 50, 10};
    if (is_one_of_many && self->round > 1)
        at.eagerness = FUZZ_PICK(&self->random, moods);
    return (spot){asked, model, at.eagerness, at.depth + 1};
}

static jp_value make_array(maker *self, spot at, const clue *test, bool holds) {
    size_t length = at.asked->is_pair ? 2 : length_for(self, at, test, holds);
    jp_value *items = allocate(self, length, sizeof *items);
    need plain = {.types = NUMBERS | STRINGS};
    for (size_t i = 0; items && i < length; i++) {
        jp_value model = at.model.type == JP_ARRAY && at.model.length > 0
                             ? at.model.as.items[fuzz_below(&self->random, at.model.length)]
                             : jp_failed();
        need *asked = at.asked->element || !jp_is_failed(model) ? at.asked->element : &plain;
        items[i] = at.asked->is_pair && i == 0 ? jp_string(some_word(self))
                                               : make(self, inside(self, at, asked, model, true));
    }
    return items ? jp_array(items, length) : jp_null();
}

#define MOST_OTHER_MEMBERS 4

static jp_value make_object(maker *self, spot at, const clue *test, bool holds) {
    static const char *const names[MOST_OTHER_MEMBERS] = {"web", "db", "cache", "api"};
    const need *asked = at.asked;
    jp_text *keys = allocate(self, asked->member_count + MOST_OTHER_MEMBERS, sizeof *keys);
    jp_value *values = allocate(self, asked->member_count + MOST_OTHER_MEMBERS, sizeof *values);
    if (!keys || !values)
        return jp_null();
    size_t count = 0;
    for (const member *each = asked->members; each; each = each->next) {
        const jp_value *model = jp_object_get(at.model, each->name);
        bool is_gap = chance(self, self->gaps);
        if (is_gap && chance(self, 50))
            continue;
        keys[count] = each->name;
        values[count++] =
            is_gap ? jp_null()
                   : make(self, inside(self, at, each->value, model ? *model : jp_failed(), false));
    }
    bool has_model = at.model.type == JP_OBJECT && at.model.length > 0;
    bool is_map = asked->any_member || !asked->members;
    size_t others = is_map ? length_for(self, at, test, holds) : 0;
    need plain = {.types = NUMBERS | STRINGS};
    for (size_t i = 0; i < others && i < MOST_OTHER_MEMBERS; i++) {
        size_t place = has_model ? (self->round + i) % at.model.length : 0;
        keys[count] = has_model ? jp_object_key(at.model, place) : jp_text_of(names[i]);
        const member *named = asked->members;
        while (named && !jp_text_equal(named->name, keys[count]))
            named = named->next;
        if (!named)
            values[count++] = make(
                self, inside(self, at, asked->any_member || has_model ? asked->any_member : &plain,
                             has_model ? at.model.as.object->values[place] : jp_failed(), true));
    }
    // So that elements which tie can be told apart.
    if (!is_map && !has_model && at.depth > 0 && self->round > WHOLE_ROUNDS) {
        keys[count] = JP_TEXT("serial");
        values[count++] = jp_integer(++self->next_id);
    }
    jp_value object = jp_object_make(self->arena, keys, values, count);
    self->has_failed |= jp_is_failed(object);
    return jp_is_failed(object) ? jp_null() : object;
}

static jp_value falsey(maker *self, jp_type type) {
    return type == JP_BOOLEAN                      ? jp_boolean(false)
           : type == JP_STRING                     ? jp_string(JP_TEXT(""))
           : type == JP_ARRAY                      ? jp_array(NULL, 0)
           : type == JP_OBJECT && chance(self, 50) ? jp_object_make(self->arena, NULL, NULL, 0)
                                                   : jp_null();
}

static jp_value make_afresh(maker *self, spot at, jp_type type) {
    const clue *test = at.asked->clues;
    for (uint32_t skipped = fuzz_below(&self->random, at.asked->clue_count); skipped > 0; skipped--)
        test = test->next;
    bool holds = test && chance(self, at.eagerness) == test->is_wanted;
    if (test && test->kind == CLUE_EQUAL && holds && !test->of_length && !at.asked->is_numeral &&
        (test->value.type == JP_NULL || (at.asked->types & JP_TYPE_BIT(test->value.type))))
        return test->value;
    if (test && test->kind == CLUE_TRUTHY && !holds)
        return falsey(self, type);
    if (at.model.type <= JP_STRING && chance(self, test ? 40 : 85))
        return at.model;
    switch (type) {
    case JP_BOOLEAN:
        return jp_boolean(!test                      ? chance(self, 50)
                          : test->kind == CLUE_EQUAL ? !jp_is_truthy(test->value)
                                                     : holds);
    case JP_NUMBER:
        return make_number(self, at.asked, test, holds);
    case JP_STRING:
        return make_string(self, at, test, holds);
    case JP_ARRAY:
        return make_array(self, at, test, holds);
    case JP_OBJECT:
        return make_object(self, at, test, holds);
    default:
        return jp_null();
    }
}

static jp_value make(maker *self, spot at) {
    need anything = {.types = JP_ANY_JSON};
    need *asked = at.asked = at.asked ? at.asked : &anything;
    if (at.depth == DEEPEST || ++self->values > 2 * (size_t)MOST_VALUES)
        return jp_null();
    jp_type type = type_for(self, asked);
    if (at.model.type != JP_NULL && (asked->types & JP_TYPE_BIT(at.model.type)))
        type = at.model.type;
    else
        at.model = jp_failed();
    const need *counterpart = asked->counterpart;
    if (counterpart && counterpart->round == self->round &&
        (asked->types & JP_TYPE_BIT(counterpart->last.type)) && chance(self, 50))
        return counterpart->last;
    if (counterpart && counterpart->round == self->round && jp_is_failed(at.model) &&
        asked->types == counterpart->types && !asked->likely_types)
        type = counterpart->type;
    bool ties = asked->last.type <= JP_STRING && self->round > 2 && chance(self, 20);
    jp_value value = ties ? asked->last : make_afresh(self, at, type);
    self->has_failed |= jp_is_failed(value);
    return asked->last = jp_is_failed(value) ? jp_null() : value;
}

jp_value document_for(need *root, jp_value sample, uint32_t round, jp_arena *arena) {
    static const unsigned gaps[] = {0, 12, 30}, moods[] = {50, 100, 0, 85};
    maker self = {arena, fuzz_random_seeded(1, round), round,
                  .gaps = round > WHOLE_ROUNDS ? gaps[round % FUZZ_COUNT(gaps)] : 0};
    jp_value document = make(&self, (spot){root, sample, moods[round % FUZZ_COUNT(moods)], 0});
    return self.has_failed ? jp_failed() : document;
}
