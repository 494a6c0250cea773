// Whether a claimed value is one of those that a loose value stands for. Nothing is drawn here.
#include "engine/src/conformance/loose.h"
#include "engine/src/conformance/numbers.h"
#include "engine/src/values/json.h"

// Up to this many elements in any order are matched by trying each at each place.
#define FEW_ELEMENTS 10

jp_value jp_read_claim(jp_playout *playout, jp_text json, jp_rule_set *points) {
    jp_trace of_case = playout->trace;
    jp_value value;
    jmespath_error error = {0};
    jp_playout_spend(playout, json.length / 8, 0);
    playout->trace.rules = (jp_rule_set){0};
    playout->reads_claim = true;
    jp_json_read(&playout->arena, json, &playout->trace, &value, &error);
    playout->reads_claim = false;
    *points = playout->trace.rules;
    playout->trace = of_case;
    if (error.kind == JMESPATH_ERROR_LIMIT || playout->ending != JP_GOING_ON)
        jp_playout_end(playout, JP_EXHAUSTED);
    return value;
}

typedef struct {
    jp_playout *playout;
    bool is_spelled; // within the text of `to_string`
    unsigned depth;
} matcher;

static bool matches(matcher m, jp_value value, jp_value claimed);

static bool excused(matcher m, jp_rule point) {
    if (m.playout->excuse == JP_RULE_COUNT)
        m.playout->excuse = point;
    return true;
}

// What the leaves of a part are laid over: an array's elements, or a string with glue after it.
typedef struct {
    jp_value claimed;
    jp_text glue;
} floor_plan;

static bool covers(matcher m, const floor_plan *plan, const jp_part *part, uint32_t at);

// The next part from `first` on that is free, fits at `at`, and is like no free one before `first`.
static uint32_t next_fitting(matcher m, const floor_plan *plan, const jp_part *whole,
                             const bool *is_used, uint32_t lowest, uint32_t first, uint32_t at) {
    for (uint32_t i = first > lowest ? first : lowest; i < whole->count; i++) {
        jp_playout_spend(m.playout, 1, 0);
        if (is_used[i] || !covers(m, plan, &whole->parts[i], at))
            continue;
        // One like it has been here already, and led nowhere.
        bool is_repeat = false;
        for (uint32_t k = lowest; k < first && !is_repeat; k++)
            is_repeat =
                !is_used[k] && jp_parts_are_alike(m.playout, &whole->parts[k], &whole->parts[i], 0);
        if (!is_repeat)
            return i;
    }
    return whole->count;
}

// Lays the parts one after another, and takes the last one back whenever none fits.
static bool covers_in_any_order(matcher m, const floor_plan *plan, const jp_part *whole,
                                uint32_t at) {
    bool *is_used = memset(jp_playout_array(m.playout, whole->count, 1), 0, whole->count);
    uint32_t *laid = jp_playout_array(m.playout, whole->count, sizeof *laid);
    uint32_t lowest = 0; // all parts before it are used
    for (uint32_t count = 0, first = 0; count < whole->count;) {
        while (is_used[lowest])
            lowest++;
        uint32_t next = next_fitting(m, plan, whole, is_used, lowest, first, at);
        if (next < whole->count) {
            is_used[laid[count++] = next] = true;
            at += whole->parts[next].size;
            first = 0;
        } else if (count > 0) {
            is_used[first = laid[--count]] = false;
            lowest = first < lowest ? first : lowest;
            at -= whole->parts[first++].size;
        } else {
            return false;
        }
    }
    for (uint32_t i = 0; i < whole->count; i++)
        if (laid[i] != i)
            return excused(m, JP_RULE_OPEN_KEY_ORDER);
    return true;
}

static bool covers(matcher m, const floor_plan *plan, const jp_part *part, uint32_t at) {
    jp_playout_spend(m.playout, 1, ++m.depth);
    if (part->in_any_order)
        return covers_in_any_order(m, plan, part, at);
    for (uint32_t i = 0; i < part->count; at += part->parts[i++].size)
        if (!covers(m, plan, &part->parts[i], at))
            return false;
    if (part->count > 0)
        return true;
    if (plan->claimed.type == JP_ARRAY)
        return matches(m, part->leaf, plan->claimed.as.items[at]);
    const char *piece = plan->claimed.as.bytes + at;
    return jp_text_equal((jp_text){piece, part->leaf.length}, jp_string_text(part->leaf)) &&
           jp_text_equal((jp_text){piece + part->leaf.length, plan->glue.length}, plan->glue);
}

// Adds to `*hash` so that values which match add the same, whatever their order. False if a string
// or number in it is loose.
static bool add_hash(jp_playout *playout, jp_value value, uint64_t *hash, unsigned depth) {
    jp_playout_spend(playout, 1, depth);
    const jp_loose *loose = jp_loose_of(playout, &value);
    if (value.type == JP_STRING) {
        *hash += jp_text_hash(jp_string_text(value), 0);
        return !loose;
    }
    if (value.type == JP_NUMBER) {
        const jp_number_facts *facts = jp_facts_of(playout, value);
        double real = jp_double_of(playout, value) + 0.0; // which turns -0 into 0
        *hash += jp_text_hash((jp_text){(const char *)&real, sizeof real}, 1);
        return !facts || facts->other_count == 0;
    }
    *hash += jp_mix((uint64_t)value.type << 32 | value.length);
    for (uint32_t i = 0; value.type >= JP_ARRAY && i < value.length; i++) {
        *hash += value.type == JP_OBJECT ? jp_text_hash(jp_object_key(value, i), 2) : 0;
        if (!add_hash(playout, jp_parts_of(value)[i], hash, depth + 1))
            return false;
    }
    return true;
}

typedef struct {
    uint64_t hash;
    jp_value value;
} hashed;

static int by_hash(const void *a, const void *b) {
    uint64_t x = ((const hashed *)a)->hash, y = ((const hashed *)b)->hash;
    return (x > y) - (x < y);
}

// NULL if an element has no hash.
static const hashed *sort_by_hash(jp_playout *playout, jp_value array) {
    hashed *sorted = jp_playout_array(playout, array.length, sizeof *sorted);
    for (uint32_t i = 0; i < array.length; i++) {
        sorted[i] = (hashed){0, array.as.items[i]};
        if (!add_hash(playout, sorted[i].value, &sorted[i].hash, 0))
            return NULL;
    }
    qsort(sorted, array.length, sizeof *sorted, by_hash);
    return sorted;
}

// Once both are sorted, an element's partner is among the first that are still free.
static bool covers_sorted(matcher m, const hashed *own, const hashed *claimed, uint32_t count) {
    jp_part *leaves = jp_playout_array(m.playout, count, sizeof *leaves);
    jp_value *items = jp_playout_array(m.playout, count, sizeof *items);
    for (uint32_t i = 0; i < count; i++) {
        if (own[i].hash != claimed[i].hash)
            return false;
        leaves[i] = jp_leaf(own[i].value);
        items[i] = claimed[i].value;
    }
    return covers_in_any_order(m, &(floor_plan){jp_array(items, count), JP_TEXT("")},
                               &(jp_part){.parts = leaves, .count = count}, 0) &&
           excused(m, JP_RULE_OPEN_KEY_ORDER);
}

static bool matches_arranged(matcher m, const jp_loose *loose, jp_value claimed) {
    for (const jp_pin *pin = loose->pins; pin; pin = pin->next)
        if (!matches(m, pin->leaf->leaf, claimed.as.items[pin->place]))
            return false;
    const jp_part *root = &loose->root;
    bool is_long = root->in_any_order && root->count == root->size && root->count > FEW_ELEMENTS;
    const hashed *own = is_long ? sort_by_hash(m.playout, loose->shown) : NULL;
    const hashed *others = own ? sort_by_hash(m.playout, claimed) : NULL;
    return others ? covers_sorted(m, own, others, root->count)
                  : covers(m, &(floor_plan){claimed, JP_TEXT("")}, root, 0);
}

static bool matches_zipped(matcher m, jp_value columns, jp_value rows) {
    jp_value *cells = jp_playout_array(m.playout, rows.length, sizeof *cells);
    for (uint32_t k = 0; k < columns.length; k++) {
        for (uint32_t i = 0; i < rows.length; i++) {
            jp_value row = rows.as.items[i];
            if (row.type != JP_ARRAY || row.length != columns.length)
                return false;
            cells[i] = row.as.items[k];
        }
        if (!matches(m, columns.as.items[k], jp_array(cells, rows.length)))
            return false;
    }
    return true;
}

static bool matches_joined(matcher m, const jp_loose *loose, jp_value claimed) {
    jp_buffer_add(&m.playout->text, jp_string_text(claimed));
    jp_buffer_add(&m.playout->text, loose->glue);
    return covers(m, &(floor_plan){jp_playout_take_text(m.playout), loose->glue}, &loose->root, 0);
}

// The text must be JSON without white space, with the same meaning.
static bool matches_spelled(matcher m, const jp_loose *loose, jp_text text) {
    jp_rule_set points;
    jp_value meaning = jp_read_claim(m.playout, text, &points);
    if (jp_is_failed(meaning) || jp_rule_set_has(&points, JP_RULE_OPEN_DUPLICATE_KEYS))
        return false;
    jp_json_minify(&m.playout->text, text);
    m.is_spelled = true;
    if (jp_playout_take_text(m.playout).length != text.length ||
        !matches(m, loose->source, meaning))
        return false;
    return jp_text_equal(text, jp_string_text(loose->shown)) || excused(m, JP_RULE_OPEN_SPELLING);
}

static bool matches_members(matcher m, jp_value object, jp_value claimed) {
    for (uint32_t i = 0; i < object.length; i++) {
        const jp_value *member = jp_object_get(claimed, jp_object_key(object, i));
        if (!member || !matches(m, jp_parts_of(object)[i], *member))
            return false;
        if (m.is_spelled && member != &jp_parts_of(claimed)[i])
            excused(m, JP_RULE_OPEN_KEY_ORDER);
    }
    return true;
}

static bool matches(matcher m, jp_value value, jp_value claimed) {
    jp_playout_spend(m.playout, 1, m.depth++);
    if (jp_is_anything(value))
        return true;
    const jp_loose *loose = jp_loose_of(m.playout, &value);
    if (value.type != claimed.type)
        return false;
    if (value.type == JP_NUMBER)
        return jp_number_matches(m.playout, value, claimed) &&
               (!m.is_spelled || jp_may_spell(m.playout, value, claimed));
    if (loose && loose->kind == JP_SPELLED)
        return matches_spelled(m, loose, jp_string_text(claimed));
    if (value.length != claimed.length)
        return false;
    if (loose)
        return loose->kind == JP_ARRANGED ? matches_arranged(m, loose, claimed)
               : loose->kind == JP_ZIPPED ? matches_zipped(m, loose->source, claimed)
                                          : matches_joined(m, loose, claimed);
    if (value.type == JP_OBJECT)
        return matches_members(m, value, claimed);
    for (uint32_t i = 0; value.type == JP_ARRAY && i < value.length; i++)
        if (!matches(m, value.as.items[i], claimed.as.items[i]))
            return false;
    return value.type != JP_STRING || jp_text_equal(jp_string_text(value), jp_string_text(claimed));
}

bool jp_matches(jp_playout *playout, jp_value value, jp_value claimed) {
    return matches((matcher){.playout = playout}, value, claimed);
}

static bool holds_several_members(jp_value value) {
    for (uint32_t i = 0; (value.type == JP_ARRAY || value.type == JP_OBJECT) && i < value.length;
         i++)
        if ((value.type == JP_OBJECT && i > 0) || holds_several_members(jp_parts_of(value)[i]))
            return true;
    return false;
}

jp_rule jp_leeway(jp_playout *playout, jp_value value, unsigned depth) {
    jp_playout_spend(playout, 1, depth);
    const jp_loose *loose = jp_loose_of(playout, &value);
    if (loose)
        return loose->kind == JP_SPELLED && !holds_several_members(loose->source)
                   ? JP_RULE_OPEN_SPELLING
                   : JP_RULE_OPEN_KEY_ORDER;
    jp_rule point = value.type == JP_NUMBER ? jp_number_leeway(playout, value) : JP_RULE_COUNT;
    bool has_parts = value.type == JP_ARRAY || value.type == JP_OBJECT;
    for (uint32_t i = 0; has_parts && i < value.length && point == JP_RULE_COUNT; i++)
        point = jp_leeway(playout, jp_parts_of(value)[i], depth + 1);
    return point;
}
