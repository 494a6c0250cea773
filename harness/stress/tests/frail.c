// frail_adapter [FAULT[=SIZE]]...: the reference as an adapter with every ability, and with faults
// of size, state and locale.
#include "engine/src/conformance/permitted.h"
#include "engine/src/values/json.h"

#include <locale.h>
#include <stdio.h>
#include <time.h>

#define CACHE_SLOTS 4096
#define TURNOVER 3000
#define HOARD_BYTES ((size_t)512 << 20)

static char **faults;

// Its size, 1 without one, or 0 if it is not among the arguments.
static size_t fault(const char *name) {
    size_t length = strlen(name);
    for (char **each = faults; *each; each++)
        if (strncmp(*each, name, length) == 0 && ((*each)[length] == '=' || !(*each)[length]))
            return (*each)[length] ? strtoul(*each + length + 1, NULL, 10) : 1;
    return 0;
}

static bool strikes(const char *name, size_t size) {
    return fault(name) > 0 && size >= fault(name);
}

static size_t count_of(jp_text text, const char *part) {
    size_t count = 0;
    for (size_t at; (at = jp_text_find(text, jp_text_of(part))) != JP_NOT_FOUND; count++)
        text = jp_text_part(text, at + 1, text.length);
    return count;
}

static bool is(jp_text text, const char *string) {
    return jp_text_equal(text, jp_text_of(string));
}

static void pass_time(double seconds, bool sleeps) {
    if (sleeps) {
        struct timespec time = {(time_t)seconds, (long)((seconds - (double)(time_t)seconds) * 1e9)};
        nanosleep(&time, NULL);
        return;
    }
    for (clock_t start = clock(); (double)(clock() - start) < seconds * CLOCKS_PER_SEC;)
        continue;
}

static void spend(jp_text expression, size_t commas) {
    double size = (double)commas + 1;
    if (is(expression, "reverse(@)") && (fault("quadratic") || fault("quadratic-sleep")))
        pass_time(size * size / 1e9, fault("quadratic-sleep") > 0);
    if (fault("slow-reader"))
        pass_time(size * size / 1e9, false);
    size_t depth = count_of(expression, "((") + 1;
    if (fault("exponential") && depth > 1)
        pass_time((double)(UINT64_C(1) << (depth < 40 ? depth : 40)) / 1e7, true);
    if (is(expression, "min(@)") && strikes("hang", commas + 1))
        pass_time(1000, true);
    if (is(expression, "sort(@)") && strikes("hoard", commas + 1)) {
        volatile char *hoard = malloc(HOARD_BYTES);
        for (size_t at = 0; hoard && at < HOARD_BYTES; at += 4096)
            hoard[at] = 1;
        pass_time(1000, true);
        free((char *)hoard);
    }
}

static void search(jp_buffer *out, jp_text expression, jp_text given, jp_arena *arena) {
    jp_answer answer;
    jp_ask(&(jp_question){expression, given, .edition = JP_COMMUNITY}, arena, NULL, &answer);
    if (answer.error.kind != JMESPATH_OK)
        jp_buffer_format(out, "\"error\":\"%s\"", jmespath_error_name(answer.error.kind));
    else
        jp_buffer_format(out, "\"result\":%s", answer.json.bytes);
}

// Remembers the reply to each expression, whatever the document.
static void search_stalely(jp_buffer *out, jp_text expression, jp_text given, jp_arena *arena) {
    static struct {
        uint64_t hash;
        jp_buffer reply;
    } cache[CACHE_SLOTS];
    uint64_t hash = jp_text_hash(expression, 0);
    if (cache[hash % CACHE_SLOTS].hash != hash) {
        cache[hash % CACHE_SLOTS].hash = hash;
        cache[hash % CACHE_SLOTS].reply.length = 0;
        search(&cache[hash % CACHE_SLOTS].reply, expression, given, arena);
    }
    jp_buffer_add(out, jp_buffer_text(&cache[hash % CACHE_SLOTS].reply));
}

// It has no threads. With the fault, one search of several at once gets another's result.
static void search_in_threads(jp_buffer *out, jp_text given, jp_arena *arena) {
    jp_buffer_add_string(out, "\"result\":[");
    jp_json_walk threads = jp_json_walk_into(given);
    size_t thread = 0;
    for (jp_text list; jp_json_walk_next(&threads, NULL, &list); thread++) {
        jp_buffer_add_string(out, thread > 0 ? ",[" : "[");
        jp_json_walk pairs = jp_json_walk_into(list);
        size_t count = 0;
        for (jp_text pair, quoted, document; jp_json_walk_next(&pairs, NULL, &pair); count++) {
            jp_json_walk parts = jp_json_walk_into(pair);
            jp_value expression;
            jp_answer answer;
            if (!jp_json_walk_next(&parts, NULL, &quoted) ||
                !jp_json_walk_next(&parts, NULL, &document) ||
                !jp_json_read(arena, quoted, NULL, &expression, &answer.error))
                abort();
            jp_ask(&(jp_question){jp_string_text(expression), document, .edition = JP_COMMUNITY},
                   arena, NULL, &answer);
            jp_buffer_add_string(out, count > 0 ? "," : "");
            jp_buffer_add(out, fault("race") && thread == 1 && count == 5 ? JP_TEXT("\"torn\"")
                                                                          : answer.json);
        }
        jp_buffer_add_byte(out, ']');
    }
    jp_buffer_add_byte(out, ']');
}

static bool is_under(const char *language) {
    const char *name = getenv("LC_ALL");
    return name && strncmp(name, language, strlen(language)) == 0;
}

// The reply that a fault puts in place of the right one, or NULL.
static const char *spoiled(jp_text expression, jp_text given, jp_text ability) {
    static size_t raw_strings, repeats;
    static uint64_t last;
    uint64_t hash = jp_text_hash(given, jp_text_hash(expression, 0));
    repeats = hash == last ? repeats + 1 : 0;
    last = hash;
    raw_strings += expression.length > 0 && expression.bytes[0] == '\'';
    size_t commas = count_of(given, ",");
    spend(expression, commas);
    if (strikes("worn", raw_strings) || strikes("reader", commas) ||
        strikes("abort", count_of(expression, "((") + 1))
        abort();
    if (is(expression, "sum(@)") && strikes("wrong", commas + 1))
        return "\"result\":-1";
    if (strikes("throw", count_of(expression, "||") + count_of(expression, "&&")))
        return "\"crash\":\"RecursionError: maximum recursion depth exceeded\"";
    if (strikes("refuse", count_of(expression, " | @")))
        return "\"error\":\"unknown\"";
    if (is(expression, "sum(@)") &&
        ((fault("evict") && raw_strings > TURNOVER) || (fault("again") && repeats == 2) ||
         (fault("compiled") && repeats > 0 && is(ability, "\"reuse\""))))
        return "\"result\":-1";
    if (fault("in-place") && is(ability, "\"inspect\"") && count_of(expression, "reverse(@)") > 0)
        return "\"result\":[\"turned\"]";
    if (fault("shared") && is(ability, "\"overwrite\"") && count_of(expression, "`{}`") > 0)
        return "\"result\":{\"overwritten\":true}";
    if (fault("turkish") && is_under("tr") && count_of(expression, "upper(") > 0)
        return "\"result\":\"İ\"";
    if (fault("comma") && count_of(expression, "to_number(") > 0 &&
        localeconv()->decimal_point[0] == ',')
        return "\"result\":\"1,5\"";
    if (fault("ascii") && !is_under("C.") && is_under("C") && count_of(given, "\xC3") > 0)
        return "\"crash\":\"the adapter reads ASCII\"";
    return NULL;
}

static void answer(jp_buffer *out, jp_text line, jp_arena *arena) {
    // jpcheck writes the id, the expression, the document and perhaps the ability.
    jp_text members[4] = {JP_TEXT(""), JP_TEXT(""), JP_TEXT(""), JP_TEXT("")};
    jp_json_walk walk = jp_json_walk_into(line);
    for (size_t i = 0; i < 4 && jp_json_walk_next(&walk, NULL, &members[i]); i++)
        continue;
    jp_value read;
    jmespath_error error;
    if (!jp_json_read(arena, members[1], NULL, &read, &error))
        abort();
    jp_text expression = jp_string_text(read), given = members[2], ability = members[3];
    jp_buffer_format(out, "{\"id\":%.*s,", (int)members[0].length, members[0].bytes);
    const char *wrong = is(ability, "\"threads\"") ? NULL : spoiled(expression, given, ability);
    if (wrong)
        jp_buffer_add_string(out, wrong);
    else if (is(ability, "\"threads\""))
        search_in_threads(out, given, arena);
    else if (is(ability, "\"inspect\""))
        search(out, JP_TEXT("@"), given, arena);
    else
        (fault("stale") ? search_stalely : search)(out, expression, given, arena);
    jp_buffer_add_string(out, "}\n");
}

int main(int count, char **arguments) {
    (void)count;
    faults = arguments + 1;
    setlocale(LC_NUMERIC, "");
    printf("{\"protocol\":1,\"name\":\"frail\",\"version\":\"1\",\"abilities\":[%s]}\n",
           fault("plain") ? "" : "\"reuse\",\"inspect\",\"overwrite\",\"threads\",\"unheard-of\"");
    char *line = NULL;
    size_t room = 0;
    jp_arena arena = {0};
    jp_buffer reply = {0};
    for (ssize_t length; fflush(stdout) == 0 && (length = getline(&line, &room, stdin)) > 0;) {
        jp_arena_reset(&arena);
        reply.length = 0;
        answer(&reply, (jp_text){line, (size_t)length}, &arena);
        fwrite(reply.bytes, 1, reply.length, stdout);
    }
    free(line);
    jp_arena_free(&arena);
    jp_buffer_free(&reply);
    return 0;
}
