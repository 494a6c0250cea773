#include "engine/src/conformance/explain.h"
#include "engine/src/conformance/permitted.h"
#include "engine/src/syntax/printer.h"
#include "engine/src/values/json.h"

#define MOST_STEPS_SHOWN 200
#define MOST_BYTES_SHOWN 72

typedef struct {
    jp_buffer *out;
    size_t steps;
    bool has_shown_error;
} explanation;

// Shows the start of what `text` holds, and empties it.
static void add_abridged(jp_buffer *out, jp_buffer *text, bool is_whole) {
    jp_text shown = jp_buffer_text(text);
    if (shown.length > MOST_BYTES_SHOWN) {
        is_whole = false;
        for (shown.length = MOST_BYTES_SHOWN; jp_utf8_is_continuation(shown.bytes[shown.length]);)
            shown.length--;
    }
    jp_add_visible(out, shown);
    jp_buffer_add_string(out, is_whole ? "" : "...");
    jp_buffer_free(text);
}

static void add_value(jp_buffer *out, jp_value value) {
    jp_buffer json = {.limit = (size_t)MOST_BYTES_SHOWN * 16};
    if (value.type == JP_STRING && value.length > MOST_BYTES_SHOWN * 2)
        value.length = (uint32_t)jp_utf8_offset(jp_string_text(value), MOST_BYTES_SHOWN);
    bool is_whole = jp_json_write(&json, value);
    add_abridged(out, &json, is_whole);
}

static void add_step(void *context, const jp_node *node, jp_value current, jp_value result) {
    explanation *e = context;
    bool is_evident = node->kind == JP_NODE_LITERAL || node->kind == JP_NODE_REFERENCE ||
                      (node->kind == JP_NODE_PATH && node->count == 1);
    if (is_evident || e->has_shown_error || e->steps++ >= MOST_STEPS_SHOWN)
        return;
    jp_buffer text = {0};
    jp_print(&text, node, JMESPATH_FEWEST_PARENTHESES);
    jp_buffer_add_string(e->out, "  ");
    add_abridged(e->out, &text, true);
    jp_buffer_add_string(e->out, "  on  ");
    add_value(e->out, current);
    e->has_shown_error = jp_is_failed(result);
    jp_buffer_add_string(e->out, e->has_shown_error ? "  fails" : "  gives  ");
    if (!e->has_shown_error)
        add_value(e->out, result);
    jp_buffer_add_byte(e->out, '\n');
}

static void add_rules(jp_buffer *out, const jp_rule_set *rules, bool open, const char *heading) {
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++) {
        if (jp_rule_set_has(rules, rule) && (jp_rules[rule].rank == JP_OPEN) == open) {
            jp_buffer_format(out, "%s  %s: %s\n", heading, jp_rules[rule].id,
                             jp_rules[rule].sentence);
            heading = "";
        }
    }
}

static void add_grouping(jp_buffer *out, const jp_question *question, jp_arena *arena) {
    jp_program program;
    if (!jp_compile(arena, question->expression, question->edition, NULL, &program, NULL))
        return;
    jp_buffer text = {0};
    jp_print(&text, program.root, JMESPATH_ALL_PARENTHESES);
    jp_buffer_add_string(out, "Grouping:\n  ");
    jp_add_visible(out, jp_buffer_text(&text));
    jp_buffer_add_string(out, "\nSteps:\n");
    out->failed |= text.failed;
    jp_buffer_free(&text);
}

void jp_explain(const jp_question *question, jp_arena *arena, jp_buffer *out, jp_answer *answer) {
    explanation e = {.out = out};
    jp_trace trace = {.on_step = add_step, .context = &e};
    add_grouping(out, question, arena);
    jp_ask(question, arena, &trace, answer);
    if (e.steps > MOST_STEPS_SHOWN)
        jp_buffer_format(out, "  and %zu more\n", e.steps - MOST_STEPS_SHOWN);
    add_rules(out, &trace.rules, false, "Rules:\n");
    add_rules(out, &trace.rules, true, "Open points:\n");
    jp_rule point;
    if (jp_rests_on_open_point(question, &point))
        jp_buffer_format(out, "Another answer would conform too, by %s.\n", jp_rules[point].id);
}
