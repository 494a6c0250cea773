// The table by feature, for a terminal: features down, subjects across.
#include "engine/support/safe_text.h"
#include "reports/phrases.h"

#define FIRST_COLUMN 17
#define GAP 2
#define MAX_HEADING 32

// Rows are numbered as the features are, and these follow.
enum {
    ROW_NAME = JP_FEATURE_COUNT + 1,
    ROW_VERSION,
    ROW_PASSED,
    ROW_FAILED,
    ROW_SKIPPED,
    ROW_COUNT
};

typedef struct {
    jp_buffer *out;
    jp_buffer cell;
    bool colour;
} table;

static jp_text cell_text(table *drawn, const survey_entry *entry, int row) {
    jp_buffer *cell = &drawn->cell;
    cell->length = 0;
    if (row == ROW_NAME)
        safe_excerpt(cell, jp_text_of(entry->label), MAX_HEADING);
    else if (row == ROW_VERSION && entry->subject.version)
        safe_excerpt(cell, jp_text_of(entry->subject.version), MAX_HEADING);
    else if (row == ROW_PASSED)
        jp_buffer_format(cell, "%zu", entry->total.passed);
    else if (row == ROW_FAILED)
        jp_buffer_format(cell, "%zu", entry->total.failed);
    else if (row == ROW_SKIPPED)
        jp_buffer_format(cell, "%zu", entry->total.skipped);
    else if (row < ROW_NAME)
        phrase_cell(cell, entry->features[row]);
    return jp_buffer_text(cell);
}

static const char *cell_colour(const survey_entry *entry, int row) {
    if (row == ROW_NAME)
        return "\033[1m";
    if (row > ROW_NAME && row != ROW_FAILED)
        return "";
    tally counts = row == ROW_FAILED ? entry->total : entry->features[row];
    return counts.failed > 0 ? "\033[31m" : counts.passed > 0 ? "\033[32m" : "\033[2m";
}

static size_t column_width(table *drawn, const survey_entry *entry) {
    size_t widest = 0;
    for (int row = 0; row < ROW_COUNT; row++) {
        size_t width = safe_width(cell_text(drawn, entry, row));
        widest = width > widest ? width : widest;
    }
    return GAP + widest;
}

static void draw_row(table *drawn, const char *title, const survey_entry *entries, size_t count,
                     int row) {
    jp_buffer_format(drawn->out, "%-*s", FIRST_COLUMN, title);
    for (size_t i = 0; i < count; i++) {
        size_t width = column_width(drawn, &entries[i]);
        jp_text text = cell_text(drawn, &entries[i], row);
        const char *colour = drawn->colour ? cell_colour(&entries[i], row) : "";
        jp_buffer_repeat(drawn->out, ' ', width - safe_width(text));
        jp_buffer_add_string(drawn->out, colour);
        jp_buffer_add(drawn->out, text);
        jp_buffer_add_string(drawn->out, *colour ? "\033[0m" : "");
    }
    jp_buffer_add_byte(drawn->out, '\n');
}

static void draw_block(table *drawn, const survey_entry *entries, size_t count) {
    draw_row(drawn, phrase_edition(entries[0].subject.edition), entries, count, ROW_NAME);
    draw_row(drawn, "", entries, count, ROW_VERSION);
    for (jp_feature feature = 0; feature <= JP_FEATURE_COUNT; feature++)
        if (survey_has_feature(entries, count, feature))
            draw_row(drawn, phrase_feature(feature), entries, count, (int)feature);
    draw_row(drawn, "all passed", entries, count, ROW_PASSED);
    draw_row(drawn, "all failed", entries, count, ROW_FAILED);
    draw_row(drawn, "all skipped", entries, count, ROW_SKIPPED);
    jp_buffer_add_byte(drawn->out, '\n');
}

void render_feature_table(jp_buffer *out, const results *all, size_t width, bool colour) {
    survey runs;
    table drawn = {.out = out, .colour = colour};
    bool made = survey_each_run(&runs, all);
    for (size_t first = 0, end = 0; made && first < runs.count; first = end) {
        size_t edition_end = survey_edition_end(&runs, first);
        for (size_t used = FIRST_COLUMN; end < edition_end; end++) {
            used += column_width(&drawn, &runs.entries[end]);
            if (width > 0 && used > width && end > first)
                break;
        }
        draw_block(&drawn, &runs.entries[first], end - first);
    }
    if (runs.count > 0)
        jp_buffer_add_string(out, "Cells are passed/judged; * marks that others were skipped.\n");
    out->failed |= !made || drawn.cell.failed;
    jp_buffer_free(&drawn.cell);
    survey_free(&runs);
}
