// Badges, as an SVG picture and as JSON for shields.io.
#include "engine/support/safe_text.h"
#include "reports/formats.h"
#include "reports/phrases.h"
#include "reports/records.h"

#define PADDING 6

typedef struct {
    const char *label;
    jp_buffer message; // ASCII that needs no escaping
    const char *colour;
} badge;

// Each colour has a contrast of 4.5 or more with white.
static const char *colour_of(const survey_entry *entry) {
    tally counts = entry->total;
    if (counts.passed + counts.failed == 0 && entry->campaign_count == 0)
        return "6e7781";
    if (counts.failed == 0 && entry->finding_count == 0)
        return "1a7f37";
    return counts.failed * 10 <= counts.passed + counts.failed ? "9a6700" : "cf222e";
}

static badge badge_of(const survey_entry *entry) {
    bool is_classic = compare_strings(entry->subject.edition, "classic") == 0;
    badge made = {is_classic ? "JMESPath classic" : "JMESPath Community", {0}, colour_of(entry)};
    tally counts = entry->total;
    bool was_run = entry->current.run_count > 0;
    if (was_run)
        jp_buffer_format(&made.message, "%zu/%zu passed", counts.passed, survey_case_count(entry));
    if (counts.skipped > 0)
        jp_buffer_format(&made.message, ", %zu skipped", counts.skipped);
    if (!was_run && entry->campaign_count == 0) {
        jp_buffer_add_string(&made.message, "not judged");
    } else if (!was_run || (counts.failed == 0 && entry->finding_count > 0)) {
        jp_buffer_add_string(&made.message, was_run ? ", " : "");
        phrase_plural(&made.message, entry->finding_count, "finding");
    }
    jp_buffer_add_string(&made.message, entry->subject.any_error ? ", any error" : "");
    return made;
}

// About that of Verdana at 11 pixels. The text is stretched to it, so any font will do.
static size_t text_width(jp_text text) {
    size_t width = 0;
    for (size_t i = 0; i < text.length; i++)
        width += strchr(" ,/iljtfr", text.bytes[i]) ? 4 : strchr("Mm", text.bytes[i]) ? 10 : 7;
    return width;
}

static void add_text(jp_buffer *out, size_t left, jp_text text) {
    jp_buffer_format(out, "<text x=\"%zu\" y=\"14\" textLength=\"%zu\">", left + PADDING,
                     text_width(text));
    safe_xml(out, text);
    jp_buffer_add_string(out, "</text>\n");
}

static void add_description(jp_buffer *out, const survey_entry *entry) {
    jp_buffer sources = {0};
    phrase_subject(&sources, &entry->subject);
    jp_buffer_add_byte(&sources, '\n');
    phrase_sources(&sources, entry);
    jp_buffer_add_string(out, "<desc>\n");
    for (jp_text rest = jp_buffer_text(&sources), line; take_line(&rest, &line);) {
        safe_xml(out, line);
        jp_buffer_add_byte(out, '\n');
    }
    jp_buffer_add_string(out, "</desc>\n");
    out->failed |= sources.failed;
    jp_buffer_free(&sources);
}

void format_badge_svg(jp_buffer *out, const survey_entry *entry) {
    badge shown = badge_of(entry);
    jp_text message = jp_buffer_text(&shown.message);
    size_t left = PADDING + text_width(jp_text_of(shown.label)) + PADDING;
    size_t right = PADDING + text_width(message) + PADDING;
    jp_buffer_format(out,
                     "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%zu\" height=\"20\" "
                     "role=\"img\">\n<title>%s: %.*s</title>\n",
                     left + right, shown.label, (int)message.length, message.bytes);
    add_description(out, entry);
    jp_buffer_format(
        out,
        "<clipPath id=\"r\"><rect width=\"%zu\" height=\"20\" rx=\"3\"/></clipPath>\n"
        "<g clip-path=\"url(#r)\">\n<rect width=\"%zu\" height=\"20\" fill=\"#555\"/>\n"
        "<rect x=\"%zu\" width=\"%zu\" height=\"20\" fill=\"#%s\"/>\n</g>\n"
        "<g fill=\"#fff\" font-family=\"Verdana,DejaVu Sans,sans-serif\" "
        "font-size=\"11\">\n",
        left + right, left, left, right, shown.colour);
    add_text(out, 0, jp_text_of(shown.label));
    add_text(out, left, message);
    jp_buffer_add_string(out, "</g>\n</svg>\n");
    out->failed |= shown.message.failed;
    jp_buffer_free(&shown.message);
}

void format_badge_json(jp_buffer *out, const survey_entry *entry) {
    badge shown = badge_of(entry);
    jp_buffer_add_string(out, "{\"schemaVersion\":1");
    write_string_member(out, "label", shown.label);
    write_text_member(out, "message", jp_buffer_text(&shown.message));
    write_string_member(out, "color", shown.colour);
    jp_buffer_add_string(out, "}\n");
    out->failed |= shown.message.failed;
    jp_buffer_free(&shown.message);
}
