#include "engine/src/values/json.h"
#include "engine/src/values/json_scan.h"

static const char *skip_space(const char *next, const char *end) {
    while (next < end && jp_is_space(*next))
        next++;
    return next;
}

static inline const char *skip_string(const char *next, const char *end) {
    for (next++; (next = jp_json_skip_plain(next, end)) < end; next++) {
        if (*next == '"')
            return next + 1;
        next += *next == '\\' && next + 1 < end;
    }
    return end;
}

static const char *skip_container(const char *next, const char *end) {
    static const signed char nesting[256] = {['['] = 1, ['{'] = 1, [']'] = -1, ['}'] = -1};
    for (ptrdiff_t depth = 0; next < end;) {
        if (*next == '"')
            next = skip_string(next, end);
        else if ((depth += nesting[(unsigned char)*next++]) == 0)
            break;
    }
    return next;
}

static const char *skip_value(const char *next, const char *end) {
    if (next < end && *next == '"')
        return skip_string(next, end);
    if (next < end && (*next == '[' || *next == '{'))
        return skip_container(next, end);
    while (next < end && *next != ']' && *next != '}' && *next != ',' && !jp_is_space(*next))
        next++;
    return next;
}

jp_json_walk jp_json_walk_into(jp_text container) {
    const char *end = container.bytes + container.length;
    const char *opener = skip_space(container.bytes, end);
    return (jp_json_walk){opener + (opener < end), end, opener < end && *opener == '{'};
}

// Takes a key or value, and the colon or comma after it.
static jp_text take(jp_json_walk *walk) {
    const char *start = skip_space(walk->next, walk->end);
    const char *stop = skip_value(start, walk->end);
    walk->next = skip_space(stop, walk->end);
    walk->next += walk->next < walk->end && (*walk->next == ',' || *walk->next == ':');
    return (jp_text){start, (size_t)(stop - start)};
}

bool jp_json_walk_next(jp_json_walk *walk, jp_text *key, jp_text *value) {
    jp_text name = walk->is_object ? take(walk) : JP_TEXT("");
    if (key)
        *key = name;
    *value = take(walk);
    return value->length > 0;
}

void jp_json_minify(jp_buffer *out, jp_text json) {
    const char *end = json.bytes + json.length;
    for (const char *next = skip_space(json.bytes, end); next < end; next = skip_space(next, end)) {
        const char *start = next;
        while (next < end && !jp_is_space(*next))
            next = *next == '"' ? skip_string(next, end) : next + 1;
        jp_buffer_add(out, (jp_text){start, (size_t)(next - start)});
    }
}
