#include "reports/stress.h"

#include "engine/src/values/json.h"
#include "engine/support/safe_text.h"
#include "reports/markdown.h"
#include "reports/records.h"

#define MOST_SHOWN_WORD 200
#define MOST_GROUPS 16
#define NAME_COLUMNS 17

// How a family's climb ended, from the worst.
static const struct {
    const char *word, *phrase;
} ends[] = {
    {"wrong", "wrong at"},       {"crash", "crash at"},     {"hang", "hang at"},
    {"memory", "memory cap at"}, {"steep", "too slow at"},  {"refused", "refused at"},
    {"unsteady", "unsteady at"}, {"time", "time cap past"}, {"adapter", "adapter's limit at"},
    {"waived", "waived at"},     {"full", "right at"}};

#define END_COUNT (sizeof ends / sizeof *ends)

// Details come from a file, so that any part may be missing or of another type.
static jp_value member(jp_value object, const char *key, jp_type type) {
    const jp_value *found = jp_object_get(object, jp_text_of(key));
    return found && found->type == type ? *found : jp_null();
}

static jp_text text_in(jp_value object, const char *key) {
    jp_value found = member(object, key, JP_STRING);
    return found.type == JP_STRING ? jp_string_text(found) : JP_TEXT("");
}

static uint64_t count_in(jp_value object, const char *key) {
    jp_value found = member(object, key, JP_NUMBER);
    return jp_is_integer(found) && found.as.integer > 0 ? (uint64_t)found.as.integer : 0;
}

static jp_value details_of(const recorded_campaign *study, jp_arena *arena) {
    jp_value details;
    jmespath_error error;
    return study && study->details.length > 0 &&
                   jp_json_read(arena, study->details, NULL, &details, &error)
               ? details
               : jp_null();
}

static size_t end_of(jp_value family) {
    size_t end = 0;
    while (end < END_COUNT - 1 &&
           !jp_text_equal(text_in(family, "end"), jp_text_of(ends[end].word)))
        end++;
    return end;
}

static jp_text group_of(jp_value row) {
    jp_text name = text_in(row, "name");
    size_t dot = jp_text_find(name, JP_TEXT("."));
    return jp_text_part(name, 0, dot == JP_NOT_FOUND ? name.length : dot);
}

static bool is_fault(jp_value family) {
    return jp_is_truthy(member(family, "fault", JP_BOOLEAN));
}

// The families of one group that ended in one way.
typedef struct {
    size_t count;
    jp_value smallest;
    uint64_t largest;
} ending;

static ending ending_of(jp_value families, jp_text group, size_t end) {
    ending found = {0};
    for (size_t i = 0; i < families.length; i++) {
        jp_value family = families.as.items[i];
        uint64_t size = count_in(family, "size");
        if (!jp_text_equal(group_of(family), group) || end_of(family) != end)
            continue;
        if (found.count++ == 0 || size < count_in(found.smallest, "size"))
            found.smallest = family;
        found.largest = size > found.largest ? size : found.largest;
    }
    return found;
}

typedef struct {
    jp_text names[MOST_GROUPS];
    size_t count;
} group_list;

static void gather_groups(group_list *groups, jp_value rows) {
    for (size_t i = 0; i < rows.length; i++) {
        size_t at = 0;
        while (at < groups->count && !jp_text_equal(groups->names[at], group_of(rows.as.items[i])))
            at++;
        if (at == groups->count && at < MOST_GROUPS)
            groups->names[groups->count++] = group_of(rows.as.items[i]);
    }
}

static void add_first_column(jp_buffer *out, jp_text name) {
    size_t start = out->length;
    safe_excerpt(out, name, MOST_SHOWN_WORD);
    size_t width = out->length - start;
    jp_buffer_repeat(out, ' ', width < NAME_COLUMNS ? NAME_COLUMNS - width : 1);
}

static void add_ending_line(jp_buffer *out, jp_text group, size_t end, ending found) {
    add_first_column(out, group);
    jp_buffer_format(out, "%3zu %s ", found.count, ends[end].phrase);
    phrase_count(out, count_in(found.smallest, "size"));
    if (found.largest > count_in(found.smallest, "size")) {
        jp_buffer_add_string(out, " to ");
        phrase_count(out, found.largest);
    }
    jp_buffer_add_byte(out, ' ');
    jp_text unit = text_in(found.smallest, "unit");
    unit.length -= found.largest == 1 && unit.length > 0;
    safe_excerpt(out, unit, MOST_SHOWN_WORD);
    if (end < END_COUNT - 1) {
        jp_buffer_add_string(out, found.count > 1 ? ", first " : ": ");
        safe_excerpt(out, text_in(found.smallest, "name"), MOST_SHOWN_WORD);
    }
    jp_buffer_add_byte(out, '\n');
}

static void add_check_line(jp_buffer *out, jp_value check) {
    add_first_column(out, text_in(check, "name"));
    if (count_in(check, "failed") > 0) {
        phrase_count(out, count_in(check, "failed"));
        jp_buffer_add_string(out, " FAILED of ");
    }
    if (count_in(check, "cases") > 0)
        phrase_plural(out, count_in(check, "cases"), "case");
    else
        jp_buffer_add_string(out, "not run");
    jp_buffer_add_string(out, ": ");
    safe_excerpt(out, text_in(check, "about"), MOST_SHOWN_WORD);
    jp_buffer_add_string(out, text_in(check, "remark").length > 0 ? "; " : "");
    safe_excerpt(out, text_in(check, "remark"), MOST_SHOWN_WORD);
    jp_buffer_add_byte(out, '\n');
}

static void add_caps(jp_buffer *out, jp_value details) {
    jp_buffer_format(out, "%g s for a case", (double)count_in(details, "timeout_ms") / 1000);
    if (count_in(details, "memory_mib") > 0) {
        jp_buffer_add_string(out, " and ");
        phrase_count(out, count_in(details, "memory_mib"));
        jp_buffer_add_string(out, " MiB of memory");
    }
}

void render_stress_table(jp_buffer *out, const recorded_campaign *study) {
    jp_arena arena = {0};
    jp_value details = details_of(study, &arena);
    jp_value families = member(details, "families", JP_ARRAY);
    jp_value checks = member(details, "checks", JP_ARRAY);
    phrase_subject(out, &study->subject);
    jp_buffer_add_string(out, ", capped at ");
    add_caps(out, details);
    jp_buffer_add_string(out, "\n\n");
    group_list groups = {0};
    gather_groups(&groups, families);
    for (size_t i = 0; i < groups.count; i++) {
        jp_text label = groups.names[i];
        for (size_t end = 0; end < END_COUNT; end++) {
            ending found = ending_of(families, groups.names[i], end);
            if (found.count > 0) {
                add_ending_line(out, label, end, found);
                label = JP_TEXT("");
            }
        }
    }
    for (size_t i = 0; i < checks.length; i++)
        add_check_line(out, checks.as.items[i]);
    jp_buffer_add_byte(out, '\n');
    jp_arena_free(&arena);
}

const recorded_campaign *stress_study_of(const survey_entry *entry) {
    const recorded_campaign *fullest = NULL;
    for (const recorded_campaign *study = entry->studies;
         study && study < entry->studies + entry->study_count; study++)
        if (compare_strings(study->kind, STRESS_KIND) == 0 &&
            (!fullest || study->cases > fullest->cases))
            fullest = study;
    return fullest;
}

// The group's smallest fault; else its smallest limit; else how far it went.
static void add_limit_cell(jp_buffer *out, jp_value families, jp_text group) {
    const jp_value *first = NULL;
    for (size_t i = 0; i < families.length; i++) {
        const jp_value *family = &families.as.items[i];
        if (jp_text_equal(group_of(*family), group) &&
            (!first || FIRST_ORDER(ORDER_OF(is_fault(*first), is_fault(*family)),
                                   ORDER_OF(count_in(*family, "size"), count_in(*first, "size")),
                                   ORDER_OF(end_of(*family), end_of(*first))) < 0))
            first = family;
    }
    const char *emphasis = first && is_fault(*first) ? "**" : "";
    jp_buffer_format(out, " %s%s", emphasis,
                     !first                           ? "-"
                     : end_of(*first) < END_COUNT - 1 ? ends[end_of(*first)].phrase
                                                      : "✓");
    if (first && end_of(*first) < END_COUNT - 1) {
        jp_buffer_add_byte(out, ' ');
        phrase_count(out, count_in(*first, "size"));
    }
    jp_buffer_format(out, "%s |", emphasis);
}

static void add_check_cell(jp_buffer *out, jp_value checks, jp_text group) {
    size_t run = 0, failed = 0;
    bool has_remark = false;
    for (size_t i = 0; i < checks.length; i++) {
        jp_value check = checks.as.items[i];
        jp_text name = text_in(check, "name");
        if (!jp_text_equal(group_of(check), group) || count_in(check, "cases") == 0)
            continue;
        run++;
        has_remark |= text_in(check, "remark").length > 0;
        if (count_in(check, "failed") > 0) {
            jp_buffer_add_string(out, failed++ > 0 ? ", " : " **");
            safe_markdown(
                out, jp_text_part(name, group.length + (name.length > group.length), name.length));
        }
    }
    jp_buffer_format(out, "%s%s |",
                     failed > 0 ? "**"
                     : run > 0  ? " ✓"
                                : " -",
                     has_remark ? " †" : "");
}

static void add_remarks(jp_buffer *lines, const survey_entry *entry, jp_value checks) {
    for (size_t i = 0; i < checks.length; i++) {
        jp_value check = checks.as.items[i];
        if (count_in(check, "cases") == 0 || text_in(check, "remark").length == 0)
            continue;
        jp_buffer_add_string(lines, "† ");
        phrase_subject(lines, &entry->subject);
        jp_buffer_add_string(lines, ", ");
        safe_excerpt(lines, text_in(check, "name"), MOST_SHOWN_WORD);
        jp_buffer_add_string(lines, ": ");
        safe_excerpt(lines, text_in(check, "remark"), MOST_SHOWN_WORD);
        jp_buffer_add_byte(lines, '\n');
    }
}

static void add_summary_row(jp_buffer *out, const survey_entry *entry, jp_value details,
                            const group_list groups[2]) {
    const recorded_campaign *study = stress_study_of(entry);
    jp_buffer_add_string(out, "| ");
    markdown_name(out, entry->label);
    jp_buffer_format(out, " | %zu%s |", study->finding_count,
                     campaign_is_incomplete(study) ? " (incomplete)" : "");
    for (size_t i = 0; i < groups[0].count; i++)
        add_limit_cell(out, member(details, "families", JP_ARRAY), groups[0].names[i]);
    for (size_t i = 0; i < groups[1].count; i++)
        add_check_cell(out, member(details, "checks", JP_ARRAY), groups[1].names[i]);
    jp_buffer_add_byte(out, '\n');
}

static void add_summary_head(jp_buffer *out, const group_list groups[2]) {
    jp_buffer_add_string(
        out, "## Under stress\n\nEach group of families was grown to 100,000 links or levels, or "
             "1,000,000 elements or characters. A cell has the group's smallest fault, in bold, or "
             "else its smallest limit. None of this counts toward the score.\n\n| Implementation | "
             "Findings |");
    for (size_t kind = 0; kind < 2; kind++) {
        for (size_t i = 0; i < groups[kind].count; i++) {
            jp_buffer_add_byte(out, ' ');
            safe_markdown(out, groups[kind].names[i]);
            jp_buffer_add_string(out, " |");
        }
    }
    jp_buffer_add_string(out, "\n| --- | --: |");
    for (size_t i = 0; i < groups[0].count + groups[1].count; i++)
        jp_buffer_add_string(out, " --- |");
    jp_buffer_add_byte(out, '\n');
}

void format_stress_summary(jp_buffer *out, const survey *all) {
    jp_arena arena = {0};
    jp_value *details = new_array(&arena, all->count, sizeof *details);
    out->failed |= !details;
    group_list groups[2] = {0};
    for (size_t i = 0; details && i < all->count; i++) {
        details[i] = details_of(stress_study_of(&all->entries[i]), &arena);
        gather_groups(&groups[0], member(details[i], "families", JP_ARRAY));
        gather_groups(&groups[1], member(details[i], "checks", JP_ARRAY));
    }
    if (details && groups[0].count + groups[1].count > 0) {
        jp_buffer remarks = {0};
        add_summary_head(out, groups);
        for (size_t i = 0; i < all->count; i++) {
            if (stress_study_of(&all->entries[i]))
                add_summary_row(out, &all->entries[i], details[i], groups);
            add_remarks(&remarks, &all->entries[i], member(details[i], "checks", JP_ARRAY));
        }
        jp_buffer_add_byte(out, '\n');
        if (remarks.length > 0)
            markdown_list(out, &remarks);
    }
    jp_arena_free(&arena);
}

void format_stress_findings(jp_buffer *out, const survey_entry *entry, size_t limit) {
    const recorded_campaign *study = stress_study_of(entry);
    for (size_t i = 0; study && i < study->finding_count; i++) {
        size_t start = out->length;
        jp_buffer_add_string(out, i == 0 ? "\n## Under stress\n\n" : "");
        jp_buffer_add_string(out, "### ");
        markdown_name(out, study->findings[i].key);
        jp_buffer_add_string(out, "\n\n");
        shown_case shown = shown_finding(&study->findings[i]);
        markdown_example(out, &shown);
        if (out->length > limit) {
            out->length = start;
            return;
        }
    }
}
