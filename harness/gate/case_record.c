// A line holds a figure for each failing case in its range: twice the count of cases since the last
// one, plus 1 for a breakdown. Figures are in base 26, the last digit in lower case.
#include "harness/gate/case_record.h"

#include "engine/support/safe_text.h"

#include <errno.h>
#include <inttypes.h>

#define NUMBERS_PER_LINE 1024
#define BASE 26

static size_t lines_for(uint64_t numbers) {
    return (size_t)((numbers + NUMBERS_PER_LINE - 1) / NUMBERS_PER_LINE);
}

static void add_figure(jp_buffer *out, size_t figure, char zero) {
    if (figure >= BASE)
        add_figure(out, figure / BASE, 'A');
    jp_buffer_add_byte(out, (char)(zero + (int)(figure % BASE)));
}

bool case_record_set_marks(case_record *record, jp_text marks, jp_arena *arena) {
    size_t count = lines_for(marks.length);
    jp_value *lines = jp_arena_array(arena, count + 1, sizeof *lines);
    record->numbers = marks.length;
    record->failed = 0;
    record->lines = jp_array(lines, count);
    jp_buffer line = {0};
    for (size_t i = 0; lines && i < count; i++) {
        line.length = 0;
        size_t next = i * NUMBERS_PER_LINE;
        for (size_t at = next; at < marks.length && at / NUMBERS_PER_LINE == i; at++) {
            if (marks.bytes[at] != MARK_PASSED) {
                add_figure(&line, 2 * (at - next) + (marks.bytes[at] == MARK_BROKE_DOWN), 'a');
                next = at + 1;
                record->failed++;
            }
        }
        lines[i] = jp_string(jp_arena_copy(arena, jp_buffer_text(&line)));
        line.failed |= !lines[i].as.bytes;
    }
    bool is_set = lines && !line.failed;
    jp_buffer_free(&line);
    return is_set;
}

bool case_record_get_marks(const case_record *record, char *marks) {
    uint64_t failed = 0;
    for (size_t i = 0; i < record->lines.length; i++) {
        jp_value line = record->lines.as.items[i];
        size_t next = i * NUMBERS_PER_LINE;
        size_t figure = 0;
        for (size_t at = 0; line.type == JP_STRING && at < line.length; at++) {
            char digit = line.as.bytes[at];
            bool is_last = digit >= 'a' && digit <= 'z';
            figure = figure * BASE + (size_t)((digit | 0x20) - 'a');
            size_t number = next + figure / 2;
            if ((!is_last && (digit < 'A' || digit > 'Z')) || number >= record->numbers ||
                number / NUMBERS_PER_LINE != i)
                return false;
            if (!is_last)
                continue;
            if (marks)
                marks[number] = figure % 2 ? MARK_BROKE_DOWN : MARK_FAILED;
            next = number + 1;
            figure = 0;
            failed++;
        }
        if (line.type != JP_STRING || figure != 0)
            return false;
    }
    return failed == record->failed && record->lines.length == lines_for(record->numbers);
}

static jp_value member_of(jp_value object, const char *name) {
    const jp_value *found = jp_object_get(object, jp_text_of(name));
    return found ? *found : jp_null();
}

static bool read_count(jp_value object, const char *name, uint64_t *count) {
    jp_value number = member_of(object, name);
    bool is_count = number.type == JP_NUMBER && jp_is_integer(number) && number.as.integer >= 0;
    *count = is_count ? (uint64_t)number.as.integer : 0;
    return is_count;
}

static const char *read_string(jp_value object, const char *name, jp_arena *arena) {
    jp_value string = member_of(object, name);
    return string.type == JP_STRING ? jp_arena_copy(arena, jp_string_text(string)).bytes : NULL;
}

const char *case_record_read(case_record *record, jp_text json, jp_arena *arena) {
    jp_value object;
    jmespath_error error;
    json = jp_arena_copy(arena, json);
    if (!json.bytes || !jp_json_read(arena, json, NULL, &object, &error))
        return "out of memory";
    *record =
        (case_record){read_string(object, "subject", arena), read_string(object, "plan", arena),
                      .lines = member_of(object, "failing")};
    // The seed is a string, since most readers of JSON round a number of 64 bits.
    const char *seed = read_string(object, "seed", arena);
    char *end = NULL;
    errno = 0;
    record->seed = seed && jp_is_digit(seed[0]) ? strtoull(seed, &end, 10) : 0;
    bool is_whole = end && !*end && errno == 0 && record->plan && record->lines.type == JP_ARRAY &&
                    (record->subject || member_of(object, "subject").type == JP_NULL) &&
                    read_count(object, "cases", &record->cases) &&
                    read_count(object, "generator", &record->version) &&
                    read_count(object, "numbers", &record->numbers) &&
                    read_count(object, "failed", &record->failed);
    return is_whole && record->numbers <= CASE_RECORD_MOST && case_record_get_marks(record, NULL)
               ? NULL
               : "this record of failing cases is damaged; delete it, and record it again with "
                 "--update-baseline";
}

void case_record_write(const case_record *record, jp_buffer *out) {
    jp_buffer_add_string(out, "    {");
    if (record->subject) {
        jp_buffer_add_string(out, "\"subject\": ");
        safe_json_string(out, jp_text_of(record->subject));
        jp_buffer_add_string(out, ", ");
    }
    jp_buffer_add_string(out, "\"plan\": ");
    safe_json_string(out, jp_text_of(record->plan));
    jp_buffer_format(out,
                     ", \"seed\": \"%" PRIu64 "\", \"cases\": %" PRIu64 ", \"generator\": %" PRIu64
                     ", \"numbers\": %" PRIu64 ",\n     \"failed\": %" PRIu64 ", \"failing\": [",
                     record->seed, record->cases, record->version, record->numbers, record->failed);
    for (size_t i = 0; i < record->lines.length; i++) {
        jp_buffer_add_string(out, i > 0 ? ",\n      " : "\n      ");
        jp_json_write(out, record->lines.as.items[i]);
    }
    jp_buffer_add_string(out, "\n    ]}");
}
