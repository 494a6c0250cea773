// What `queries` prints.
#include "engine/support/safe_text.h"
#include "harness/display/github.h"
#include "harness/io/terminal.h"
#include "harness/queries/queries.h"
#include "reports/phrases.h"

#define SHOWN_QUERY_CHARACTERS 400
#define SHOWN_DOCUMENT_CHARACTERS 600
#define SHOWN_ANSWER_CHARACTERS 200
#define INDENT "    "

typedef struct {
    const query_list *list;
    jp_buffer out;
    size_t annotations[ADVICE_LEVELS];
} printer;

static const subject_info *about(const printer *self, size_t index) {
    return subject_about(subjects_at(self->list->subjects, index));
}

static void add_place(printer *self, const query *item, size_t position) {
    jp_place place = query_place(item, position);
    jp_buffer_add_string(&self->out, style(STYLE_BOLD));
    safe_line(&self->out, jp_text_of(item->file));
    jp_buffer_format(&self->out, ":%zu:%zu:%s ", place.line, place.column, style(STYLE_PLAIN));
}

static void annotate(printer *self, const query *item, advice_level level, size_t position,
                     const char *title, jp_text message) {
    static const char *const commands[ADVICE_LEVELS] = {"error", "warning", "notice"};
    if (github_is_running() && self->annotations[level]++ < GITHUB_MOST_ANNOTATIONS)
        github_add_annotation(&self->out, commands[level], item->path, query_place(item, position),
                              jp_text_of(title), message);
}

// The bar keeps a query that starts with `::` from being a command to GitHub.
static void add_caret(jp_buffer *out, jp_text text, size_t position) {
    jp_buffer lines = {0};
    jp_error_add_caret(&lines, text, position);
    for (jp_text rest = jp_buffer_text(&lines), line; take_line(&rest, &line);)
        jp_buffer_format(out, "  |%.*s\n", (int)line.length - 1, line.bytes + 1);
    jp_buffer_free(&lines);
}

static void add_advice(printer *self, const query *item, const advice *each) {
    static const terminal_style colours[ADVICE_LEVELS] = {STYLE_RED, STYLE_YELLOW, STYLE_DIM};
    jp_buffer message = {0};
    if (each->level == ADVICE_ERROR)
        jp_buffer_format(&message, "%s: ", jmespath_error_name(each->kind));
    safe_line(&message, jp_text_of(each->message));
    jp_buffer_add_byte(&message, '\n');
    add_place(self, item, each->position);
    jp_buffer_format(&self->out, "%s%s:%s ", style(colours[each->level]),
                     advice_level_name(each->level), style(STYLE_PLAIN));
    jp_buffer_add(&self->out, jp_buffer_text(&message));
    add_caret(&self->out, item->text, each->position);
    advice_add_remedy(&self->out, each);
    advice_add_remedy(&message, each);
    annotate(self, item, each->level, each->position, "JMESPath query", jp_buffer_text(&message));
    jp_buffer_free(&message);
}

static bool is_same_string(const char *one, const char *other) {
    return strcmp(one ? one : "", other ? other : "") == 0;
}

static bool are_alike(const reception *one, const reception *other) {
    const recorded_finding *a = &one->shown.record, *b = &other->shown.record;
    if (one->kind != other->kind || one->kind == RECEPTION_AGREES)
        return one->kind == other->kind;
    if (one->kind >= RECEPTION_CANNOT_RUN)
        return is_same_string(one->reason, other->reason);
    return a->verdict == b->verdict && jp_text_equal(a->given, b->given) &&
           jp_text_equal(a->actual.json, b->actual.json) &&
           jp_text_equal(a->actual.message, b->actual.message) && is_same_string(a->rule, b->rule);
}

static void add_example(jp_buffer *out, const recorded_finding *record) {
    jp_buffer_add_string(out, INDENT "on ");
    safe_excerpt(out, record->given, SHOWN_DOCUMENT_CHARACTERS);
    jp_buffer_format(out, "\n" INDENT "%s ",
                     record->verdict == VERDICT_OPEN ? "the reference gives" : "expected");
    render_answer(out, &record->expected, SHOWN_ANSWER_CHARACTERS);
    jp_buffer_add_string(out, ", got ");
    render_answer(out, &record->actual, SHOWN_ANSWER_CHARACTERS);
    jp_rule rule = record->rule ? jp_rule_named(jp_text_of(record->rule)) : JP_RULE_COUNT;
    if (rule != JP_RULE_COUNT)
        jp_buffer_format(out, "\n" INDENT "%s: %s\n", jp_rules[rule].id, jp_rules[rule].sentence);
    else
        jp_buffer_add_string(out, record->verdict == VERDICT_OPEN
                                      ? "\n" INDENT "The two editions differ here.\n"
                                      : "\n");
    phrase_remark(out, INDENT, record->note);
}

// The subjects that take the query as subject `first` does.
static void add_group(printer *self, const query *item, size_t first) {
    static const struct {
        const char *words;
        terminal_style colour;
    } kinds[RECEPTION_KINDS] = {{"agree", STYLE_GREEN},
                                {"permitted difference", STYLE_YELLOW},
                                {NULL, STYLE_RED},
                                {"cannot run it", STYLE_RED},
                                {"not judged", STYLE_YELLOW}};
    const reception *taken = &item->receptions[first];
    const recorded_finding *record = &taken->shown.record;
    const char *words =
        kinds[taken->kind].words ? kinds[taken->kind].words : verdict_name(record->verdict);
    jp_buffer text = {0};
    for (size_t i = first; i < queries_subject_count(self->list); i++) {
        if (are_alike(taken, &item->receptions[i])) {
            jp_buffer_add_string(&text, i > first ? ", " : "");
            safe_line(&text, jp_text_of(about(self, i)->name));
        }
    }
    if (taken->kind >= RECEPTION_CANNOT_RUN)
        jp_buffer_format(&text, " (%s)", taken->reason);
    jp_buffer_add_byte(&text, '\n');
    if (taken->kind == RECEPTION_DIFFERS || taken->kind == RECEPTION_FAILS)
        add_example(&text, record);
    jp_buffer_format(&self->out, "  %s%s:%s ", style(kinds[taken->kind].colour), words,
                     style(STYLE_PLAIN));
    jp_buffer_add(&self->out, jp_buffer_text(&text));
    if (taken->kind == RECEPTION_FAILS && record->command &&
        strlen(record->command) <= MAX_SHOWN_COMMAND) {
        jp_buffer_format(&self->out, INDENT "%s", style(STYLE_DIM));
        safe_line(&self->out, jp_text_of(record->command));
        jp_buffer_format(&self->out, "%s\n", style(STYLE_PLAIN));
    }
    if (item->rewrite.length > 0) {
        jp_buffer_add_string(&text, "All agree on: ");
        safe_line(&text, item->rewrite);
    }
    if (taken->kind != RECEPTION_AGREES)
        annotate(self, item, kinds[taken->kind].colour == STYLE_RED ? ADVICE_ERROR : ADVICE_WARNING,
                 0, words, jp_buffer_text(&text));
    jp_buffer_free(&text);
}

static void add_receptions(printer *self, const query *item) {
    size_t count = queries_subject_count(self->list);
    add_place(self, item, 0);
    render_expression(&self->out, item->text, SHOWN_QUERY_CHARACTERS);
    jp_buffer_add_byte(&self->out, '\n');
    for (reception_kind kind = 0; kind < RECEPTION_KINDS; kind++) {
        for (size_t i = 0; i < count; i++) {
            size_t first = 0;
            while (first < i && !are_alike(&item->receptions[first], &item->receptions[i]))
                first++;
            if (first == i && item->receptions[i].kind == kind)
                add_group(self, item, i);
        }
    }
    if (item->rewrite.length > 0) {
        jp_buffer_add_string(&self->out, "  all agree on this rewrite: ");
        safe_line(&self->out, item->rewrite);
        jp_buffer_add_byte(&self->out, '\n');
    }
}

static void add_table(printer *self) {
    jp_buffer_add_string(&self->out, "\n   agree  differ   wrong  cannot run  not judged\n");
    for (size_t i = 0; i < queries_subject_count(self->list); i++) {
        size_t counts[RECEPTION_KINDS];
        queries_count_receptions(self->list, i, counts);
        jp_buffer_format(&self->out, "%8zu%8zu%8zu%12zu%12zu  ", counts[RECEPTION_AGREES],
                         counts[RECEPTION_DIFFERS], counts[RECEPTION_FAILS],
                         counts[RECEPTION_CANNOT_RUN], counts[RECEPTION_UNJUDGED]);
        recorded_subject subject = verdict_subject(about(self, i));
        phrase_subject(&self->out, &subject);
        jp_buffer_format(&self->out, " (%s)\n", subject.edition);
    }
    jp_buffer_add_byte(&self->out, '\n');
}

static void add_totals(printer *self) {
    query_totals totals = queries_totals(self->list);
    jp_buffer *out = &self->out;
    phrase_count(out, self->list->count);
    jp_buffer_add_string(out, self->list->count == 1 ? " query: " : " queries: ");
    phrase_plural(out, totals.messages[ADVICE_ERROR], "error");
    jp_buffer_add_string(out, ", ");
    phrase_plural(out, totals.messages[ADVICE_WARNING], "warning");
    if (self->list->subjects) {
        jp_buffer_add_string(out, ", ");
        phrase_count(out, totals.not_portable);
        jp_buffer_add_string(out, " not right on every subject");
    }
    jp_buffer_add_byte(out, '\n');
}

static void flush(printer *self) {
    needed(self->out.failed ? NULL : self);
    terminal_write(jp_buffer_text(&self->out));
    self->out.length = 0;
}

void queries_show(const query_list *list) {
    printer self = {.list = list};
    for (size_t at = 0; at < list->count; at++) {
        const query *item = &list->items[at];
        for (const advice *each = item->advice.first; each; each = each->next)
            add_advice(&self, item, each);
        if (list->subjects && item->edition)
            add_receptions(&self, item);
        flush(&self);
    }
    if (list->subjects)
        add_table(&self);
    add_totals(&self);
    flush(&self);
    jp_buffer_free(&self.out);
}
