#include "reports/markdown.h"

#include "engine/support/safe_text.h"
#include "reports/records.h"

#define MAX_NAME 200

static void add_prose(jp_buffer *out, jp_buffer *text) {
    flush_phrase(out, text, safe_markdown);
    jp_buffer_free(text);
}

void markdown_name(jp_buffer *out, const char *name) {
    jp_buffer text = {0};
    safe_excerpt(&text, text_or_empty(name), MAX_NAME);
    add_prose(out, &text);
}

void markdown_subject(jp_buffer *out, const recorded_subject *subject) {
    jp_buffer text = {0};
    phrase_subject(&text, subject);
    add_prose(out, &text);
}

void markdown_sentence(jp_buffer *out, const char *sentence, bool in_table) {
    for (bool is_code = false; *sentence; is_code = !is_code) {
        jp_text part = {sentence, strcspn(sentence, "`")};
        if (is_code)
            safe_markdown_code(out, part, in_table);
        else
            safe_markdown(out, part);
        sentence += part.length + (sentence[part.length] == '`');
    }
}

void markdown_rule(jp_buffer *out, const char *id) {
    const jp_rule_entry *rule = rule_entry(id);
    if (rule) {
        jp_buffer_add_string(out, "> ");
        markdown_sentence(out, rule->sentence, false);
        jp_buffer_add_string(out, " (Source: ");
        safe_markdown(out, jp_text_of(rule->source));
        jp_buffer_add_string(out, ".)\n\n");
    }
}

void markdown_example(jp_buffer *out, const shown_case *shown) {
    jp_buffer text = {0};
    phrase_case(&text, shown);
    safe_markdown_block(out, jp_buffer_text(&text), "text");
    jp_buffer_add_byte(out, '\n');
    out->failed |= text.failed;
    jp_buffer_free(&text);
    if (is_set(shown->command) && strlen(shown->command) <= MAX_SHOWN_COMMAND) {
        safe_markdown_block(out, jp_text_of(shown->command), "sh");
        jp_buffer_add_byte(out, '\n');
    }
}

void markdown_failure(jp_buffer *out, const recorded_verdict *judged) {
    jp_buffer text = {0};
    jp_buffer_format(out, "**%s** in ", verdict_name(judged->verdict));
    phrase_place(&text, judged->test);
    add_prose(out, &text);
    if (rule_entry(judged->test->rule))
        jp_buffer_format(out, ", against `%s`", judged->test->rule);
    jp_buffer_add_string(out, "\n\n");
    markdown_rule(out, judged->test->rule);
    shown_case shown = shown_verdict(judged);
    markdown_example(out, &shown);
}

void markdown_list(jp_buffer *out, jp_buffer *lines) {
    for (jp_text rest = jp_buffer_text(lines), line; take_line(&rest, &line);) {
        jp_buffer_add_string(out, "- ");
        safe_markdown(out, line);
        jp_buffer_add_byte(out, '\n');
    }
    jp_buffer_add_byte(out, '\n');
    out->failed |= lines->failed;
    jp_buffer_free(lines);
}
