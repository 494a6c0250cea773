#include "engine/src/conformance/samples.h"

#include "engine/src/values/json.h"
#include "engine/src/values/number.h"
#include "engine/src/values/shape.h"

#include <stdlib.h>

// Among this few moving elements, the samples show every place that each can take.
#define MOST_PLACES_SEEN 6
// Deeper than this, values that differ are left undecided.
#define DEEPEST_JUDGED 64

typedef struct {
    jp_arena *scratch;
    bool is_inexact;
    bool hit_limit;
} judge;

bool jp_equal_as_doubles(jp_value a, jp_value b) {
    if (a.type != b.type)
        return false;
    if (a.type == JP_NUMBER)
        return jp_number_real(a) == jp_number_real(b);
    if (a.length != b.length)
        return false;
    for (uint32_t i = 0; a.type == JP_ARRAY && i < a.length; i++)
        if (!jp_equal_as_doubles(a.as.items[i], b.as.items[i]))
            return false;
    for (uint32_t i = 0; a.type == JP_OBJECT && i < a.length; i++) {
        const jp_value *other = jp_object_find(b.as.object, &a.as.object->shape->keys[i]);
        if (!other || !jp_equal_as_doubles(a.as.object->values[i], *other))
            return false;
    }
    return a.type != JP_STRING || jp_text_equal(jp_string_text(a), jp_string_text(b));
}

// Reads a string that `to_string` could have written: JSON without white space.
static bool read_spelled(judge *j, jp_value string, jp_value *meaning) {
    jp_text text = jp_string_text(string);
    jmespath_error error = {0};
    bool is_json = jp_json_read(j->scratch, text, NULL, meaning, &error);
    j->hit_limit |= error.kind == JMESPATH_ERROR_LIMIT;
    if (!is_json || meaning->type == JP_STRING)
        return false;
    jp_buffer minified = {0};
    jp_json_minify(&minified, text);
    bool is_compact = minified.length == text.length;
    j->hit_limit |= minified.failed;
    jp_buffer_free(&minified);
    return is_compact;
}

static uint64_t scramble(uint64_t word, uint64_t seed) {
    return jp_text_hash((jp_text){(const char *)&word, sizeof word}, seed);
}

// The same for values that differ only in order, spelling and, if inexact, numbers.
static uint64_t fingerprint(judge *j, jp_value value, unsigned depth) {
    uint64_t sum = value.length;
    jp_value meaning;
    if (depth == DEEPEST_JUDGED)
        return 0;
    if (value.type == JP_NUMBER) {
        double real = j->is_inexact ? 0 : jp_number_real(value) + 0.0;
        memcpy(&sum, &real, sizeof sum);
    } else if (value.type == JP_STRING) {
        sum = read_spelled(j, value, &meaning) ? fingerprint(j, meaning, depth + 1)
                                               : jp_text_hash(jp_string_text(value), 0);
    } else if (value.type == JP_ARRAY) {
        for (uint32_t i = 0; i < value.length; i++)
            sum += fingerprint(j, value.as.items[i], depth + 1);
    } else if (value.type == JP_OBJECT) {
        for (uint32_t i = 0; i < value.length; i++)
            sum += jp_text_hash(jp_object_key(value, i),
                                fingerprint(j, value.as.object->values[i], depth + 1));
    }
    return scramble(sum, value.type);
}

static jp_permission worse(jp_permission a, jp_permission b) {
    return a == JP_FORBIDDEN || b == JP_FORBIDDEN ? JP_FORBIDDEN : a == JP_UNDECIDED ? a : b;
}

static jp_permission judge_value(judge *j, jp_value value, const jp_value *samples, size_t count,
                                 unsigned depth);

typedef struct {
    uint64_t print;
    jp_value value;
} printed;

static int by_print(const void *a, const void *b) {
    const printed *x = a, *y = b;
    if (x->print != y->print)
        return x->print < y->print ? -1 : 1;
    return x->value.type == JP_NUMBER && y->value.type == JP_NUMBER
               ? jp_number_compare(x->value, y->value)
               : 0;
}

// Rows of `width` elements each: the samples, and after them the value.
typedef struct {
    printed *cells;
    size_t samples;
    size_t width;
} grid;

static printed *cell(const grid *g, size_t row, size_t column) {
    return &g->cells[row * g->width + column];
}

// How many samples have that row's fingerprint in the column.
static size_t sharing(const grid *g, size_t row, size_t column) {
    size_t count = 0;
    for (size_t sample = 0; sample < g->samples; sample++)
        count += cell(g, sample, column)->print == cell(g, row, column)->print;
    return count;
}

// Moves the columns in which the samples differ to the front, and returns their number.
static size_t gather_moving(const grid *g) {
    size_t moving = 0;
    for (size_t column = 0; column < g->width; column++) {
        if (sharing(g, 0, column) == g->samples)
            continue;
        for (size_t row = 0; row <= g->samples; row++) {
            printed displaced = *cell(g, row, moving);
            *cell(g, row, moving) = *cell(g, row, column);
            *cell(g, row, column) = displaced;
        }
        moving++;
    }
    return moving;
}

// Lines up the elements that move about, and then judges each against its counterparts.
static jp_permission judge_array(judge *j, jp_value array, const jp_value *samples, size_t count,
                                 unsigned depth) {
    grid g = {jp_arena_array(j->scratch, (uint64_t)(count + 1) * array.length, sizeof(printed)),
              count, array.length};
    jp_value *counterparts = jp_arena_array(j->scratch, count, sizeof *counterparts);
    if (!g.cells || !counterparts)
        return JP_UNDECIDED;
    for (size_t row = 0; row <= count; row++) {
        for (size_t column = 0; column < g.width; column++) {
            jp_value element = (row < count ? samples[row] : array).as.items[column];
            *cell(&g, row, column) = (printed){fingerprint(j, element, depth), element};
        }
    }
    size_t moving = gather_moving(&g);
    jp_permission verdict = JP_PERMITTED;
    for (size_t column = 0; moving <= MOST_PLACES_SEEN && column < moving; column++)
        if (sharing(&g, count, column) == 0)
            verdict = JP_UNDECIDED;
    for (size_t row = 0; moving > 0 && row <= count; row++)
        qsort(cell(&g, row, 0), moving, sizeof(printed), by_print);

    bool only_moves = true;
    for (size_t column = 0; column < moving; column++)
        only_moves &= sharing(&g, 0, column) == count;
    for (size_t column = only_moves ? 0 : moving; column < g.width && verdict != JP_FORBIDDEN;
         column++) {
        for (size_t row = 0; row < count; row++)
            counterparts[row] = cell(&g, row, column)->value;
        verdict = worse(verdict, judge_value(j, cell(&g, count, column)->value, counterparts, count,
                                             depth + 1));
    }
    return only_moves ? verdict : worse(verdict, JP_UNDECIDED);
}

static bool have_same_keys(jp_value a, jp_value b) {
    for (uint32_t i = 0; i < a.length; i++)
        if (!jp_object_find(b.as.object, &a.as.object->shape->keys[i]))
            return false;
    return a.length == b.length;
}

static jp_permission judge_object(judge *j, jp_value object, const jp_value *samples, size_t count,
                                  unsigned depth) {
    jp_value *counterparts = jp_arena_array(j->scratch, count, sizeof *counterparts);
    for (size_t row = 0; row < count; row++)
        if (!counterparts || !have_same_keys(samples[row], samples[0]))
            return JP_UNDECIDED;
    jp_permission verdict = have_same_keys(object, samples[0]) ? JP_PERMITTED : JP_FORBIDDEN;
    for (uint32_t i = 0; i < object.length && verdict != JP_FORBIDDEN; i++) {
        for (size_t row = 0; row < count; row++)
            counterparts[row] =
                *jp_object_find(samples[row].as.object, &object.as.object->shape->keys[i]);
        verdict = worse(
            verdict, judge_value(j, object.as.object->values[i], counterparts, count, depth + 1));
    }
    return verdict;
}

static jp_permission judge_string(judge *j, jp_value string, const jp_value *samples, size_t count,
                                  unsigned depth) {
    jp_value *meanings = jp_arena_array(j->scratch, count + 1, sizeof *meanings);
    for (size_t row = 0; row < count; row++)
        if (!meanings || !read_spelled(j, samples[row], &meanings[row]) ||
            fingerprint(j, meanings[row], depth) != fingerprint(j, meanings[0], depth))
            return JP_UNDECIDED;
    if (!read_spelled(j, string, &meanings[count]))
        return JP_FORBIDDEN;
    return judge_value(j, meanings[count], meanings, count, depth + 1);
}

static jp_permission judge_number(judge *j, jp_value number, const jp_value *samples,
                                  size_t count) {
    double least = INFINITY, greatest = -INFINITY, real = jp_number_real(number);
    for (size_t row = 0; row < count; row++) {
        least = fmin(least, jp_number_real(samples[row]));
        greatest = fmax(greatest, jp_number_real(samples[row]));
    }
    if (!j->is_inexact || greatest - least > JP_NEARLY * fmax(fabs(least), fabs(greatest)))
        return j->is_inexact && real >= least && real <= greatest ? JP_PERMITTED : JP_UNDECIDED;
    double margin = greatest - least; // the samples may have missed the extremes
    return real >= least - margin && real <= greatest + margin ? JP_PERMITTED : JP_FORBIDDEN;
}

static jp_permission judge_value(judge *j, jp_value value, const jp_value *samples, size_t count,
                                 unsigned depth) {
    bool varies = false, type_is_seen = false, type_varies = false, length_varies = false;
    for (size_t row = 0; row < count; row++) {
        if (jp_equal_as_doubles(value, samples[row]))
            return JP_PERMITTED;
        varies = varies || !jp_equal_as_doubles(samples[0], samples[row]);
        type_is_seen |= samples[row].type == value.type;
        type_varies |= samples[row].type != samples[0].type;
        length_varies |= samples[row].length != samples[0].length;
    }
    if (!varies || (!type_is_seen && !type_varies))
        return JP_FORBIDDEN;
    if (type_varies || depth >= DEEPEST_JUDGED)
        return JP_UNDECIDED;
    if (value.type == JP_NUMBER)
        return judge_number(j, value, samples, count);
    if (value.type == JP_STRING)
        return judge_string(j, value, samples, count, depth);
    if (value.type == JP_OBJECT)
        return judge_object(j, value, samples, count, depth);
    if (length_varies)
        return JP_UNDECIDED;
    return value.length == samples[0].length ? judge_array(j, value, samples, count, depth)
                                             : JP_FORBIDDEN;
}

jp_permission jp_judge_by_samples(jp_arena *scratch, jp_value value, const jp_value *samples,
                                  size_t count, bool is_inexact) {
    judge j = {scratch, is_inexact, false};
    jp_permission verdict = judge_value(&j, value, samples, count, 0);
    return j.hit_limit ? JP_UNDECIDED : verdict;
}
