// `jpcheck eval`: the reference on one document.
#include "engine/src/conformance/explain.h"
#include "engine/src/conformance/permitted.h"
#include "engine/src/syntax/printer.h"
#include "engine/support/safe_text.h"
#include "harness/advice/advice.h"
#include "harness/commands/commands.h"
#include "harness/display/result_output.h"
#include "harness/io/input.h"
#include "harness/io/terminal.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct {
    edition_settings edition;
    const char *document_path;
    const char *expression_path;
    bool compact;
    bool unquoted;
    bool ast;
    bool explain;
} eval_settings;

typedef struct {
    const eval_settings *settings;
    jp_program program;
    input document;
    jp_arena inputs; // the program and the document's values
    jp_arena work;
    jp_buffer expression;
    jp_buffer out;
} evaluation;

// The remedy for `error`, which may be NULL, and what else there is to say of the expression.
static void add_advice(const evaluation *self, jp_buffer *out, const jmespath_error *error,
                       advice_level mildest) {
    jp_text expression = jp_buffer_text(&self->expression);
    jp_arena arena = {0};
    advice_list list = advise(
        expression, (advice_setting){.edition = edition_chosen(self->settings->edition)}, &arena);
    for (const advice *each = list.first; each; each = each->next) {
        bool is_raised = error && each->kind == error->kind && each->position == error->position;
        // Standard error must name one kind of error.
        if (!is_raised && (each->level > mildest || (error && each->level == ADVICE_ERROR)))
            continue;
        if (!is_raised) {
            jp_place place = jp_text_place(expression, each->position);
            jp_buffer_format(out, "%s: ", advice_level_name(each->level));
            safe_line(out, jp_text_of(each->message));
            jp_buffer_format(out, " (line %zu, column %zu)\n", place.line, place.column);
        }
        advice_add_remedy(out, each);
    }
    jp_arena_free(&arena);
}

// Standard error starts with the error's kind: scripts and compliance runners rely on that.
static int report(const evaluation *self, const jmespath_error *error) {
    jp_text expression = jp_buffer_text(&self->expression);
    jp_buffer advised = {0};
    if (error->kind != JMESPATH_ERROR_LIMIT)
        add_advice(self, &advised, error, ADVICE_WARNING);
    char *description = jmespath_error_describe(error, expression.bytes, expression.length);
    fflush(stdout);
    fprintf(stderr, "%s%.*s\n", description ? description : jmespath_error_name(error->kind),
            (int)advised.length, jp_buffer_text(&advised).bytes);
    jp_buffer_free(&advised);
    free(description);
    return STATUS_FAILED;
}

static int report_document(const input *document, const jmespath_error *error) {
    jp_buffer problem = {0};
    input_json_fault(document, error, &problem);
    if (error->kind != JMESPATH_ERROR_LIMIT)
        return cli_problem(&problem);
    fprintf(stderr, "%s: ", jmespath_error_name(error->kind));
    terminal_write_lines(stderr, jp_buffer_text(&problem));
    fputc('\n', stderr);
    jp_buffer_free(&problem);
    return STATUS_FAILED;
}

static int flush(evaluation *self) {
    if (self->out.failed)
        return cli_error("out of memory");
    terminal_write(jp_buffer_text(&self->out));
    self->out.length = 0;
    return STATUS_OK;
}

static int print_result(evaluation *self, jp_value result) {
    jmespath_error error;
    if (self->settings->unquoted && result.type == JP_STRING) {
        terminal_write(jp_string_text(result));
    } else {
        size_t limit = jp_budget_for(self->document.text.length).memory;
        if (!result_print(result, !self->settings->compact, limit, &error))
            return report(self, &error);
    }
    terminal_write(JP_TEXT("\n"));
    return STATUS_OK;
}

static int explain(evaluation *self) {
    jp_question question = {.expression = self->program.text,
                            .given = self->document.text,
                            .edition = self->program.edition};
    jp_answer answer;
    advice_add_reaches(&self->out, &self->program);
    jp_arena_free(&self->inputs);
    jp_explain(&question, &self->work, &self->out, &answer);
    if (answer.error.kind == JMESPATH_OK)
        add_advice(self, &self->out, NULL, ADVICE_NOTE);
    int status = flush(self);
    if (status != STATUS_OK)
        return status;
    if (answer.error.kind != JMESPATH_OK)
        return report(self, &answer.error);
    return print_result(self, answer.result);
}

static int search(evaluation *self) {
    jp_buffer problem = {0};
    if (!self->settings->document_path && isatty(STDIN_FILENO))
        fputs("Type a JSON document, then Ctrl-D.\n", stderr);
    if (!input_read(self->settings->document_path, &self->document, &problem))
        return cli_problem(&problem);

    jp_value document;
    jp_value result;
    jmespath_error error;
    if (!jp_json_read(&self->inputs, self->document.text, NULL, &document, &error))
        return report_document(&self->document, &error);
    if (self->settings->explain)
        return explain(self);
    jp_budget budget = jp_budget_for(self->document.text.length);
    self->work.limit = budget.memory;
    if (!jp_evaluate(&self->program, document, &self->work, budget.steps, NULL, &result, &error))
        return report(self, &error);
    return print_result(self, result);
}

// A raw string that spans lines must not depend on how the file was saved, so CRLF reads as LF.
static bool read_expression(const char *path, jp_buffer *out, jp_buffer *problem) {
    input file;
    if (!input_read(path, &file, problem))
        return false;
    const char *end = file.text.bytes + file.text.length;
    for (const char *at = file.text.bytes; at < end; at++) {
        if (*at != '\r' || at + 1 == end || at[1] != '\n')
            jp_buffer_add_byte(out, *at);
    }
    input_free(&file);
    return true;
}

static int evaluate(evaluation *self, word_list operands) {
    const eval_settings *settings = self->settings;
    jp_buffer problem = {0};
    if (!settings->expression_path)
        jp_buffer_add_string(&self->expression, operands.items[0]);
    else if (!read_expression(settings->expression_path, &self->expression, &problem))
        return cli_problem(&problem);
    if (self->expression.failed)
        return cli_error("out of memory");

    // A mistake in the expression is reported before a large document is read.
    jp_text text = jp_buffer_text(&self->expression);
    jmespath_error error;
    if (!jp_compile(&self->inputs, text, edition_chosen(settings->edition), NULL, &self->program,
                    &error))
        return report(self, &error);
    if (!settings->ast)
        return search(self);
    jp_print_outline(&self->out, self->program.root);
    return flush(self);
}

static int run_eval(void *data, word_list operands) {
    const eval_settings *settings = data;
    if (settings->expression_path && operands.count > 0)
        return cli_usage_error("give an expression or --expr-file, not both");
    if (!settings->expression_path && operands.count == 0)
        return cli_usage_error(
            "the expression is missing%s",
            settings->document_path ? " (put -- before one that starts with a dash)" : "");
    if (settings->ast && settings->explain)
        return cli_usage_error("give --ast or --explain, not both");
    evaluation self = {.settings = settings};
    int status = evaluate(&self, operands);
    input_free(&self.document);
    jp_arena_free(&self.inputs);
    jp_arena_free(&self.work);
    jp_buffer_free(&self.expression);
    jp_buffer_free(&self.out);
    return status;
}

static const cli_option eval_options[] = {
    {"filename", 'f', "FILE", "Read the document from FILE instead of standard input.",
     CLI_STRING(eval_settings, document_path)},
    {"expr-file", 'e', "FILE", "Read the expression from FILE.",
     CLI_STRING(eval_settings, expression_path)},
    {"compact", 'c', NULL, "Print the result on one line.", CLI_FLAG(eval_settings, compact)},
    {"unquoted", 'u', NULL, "Print a result that is a string without quotes or escapes.",
     CLI_FLAG(eval_settings, unquoted)},
    {"ast", 0, NULL, "Print the syntax tree, and read no document.", CLI_FLAG(eval_settings, ast)},
    {"explain", 0, NULL,
     "Show how far each projection reaches, how the expression was grouped, each step's value, the "
     "rules and open points that it met, and likely mistakes.",
     CLI_FLAG(eval_settings, explain)},
    {0},
};

const cli_command eval_command = {
    .name = "eval",
    .summary = "evaluate an expression with the reference",
    .usage = "[OPTION]... [--] EXPR",
    .description = "Reads one JSON document and prints the result as JSON. For a JMESPath error "
                   "the exit status is 1 and standard error starts with the error's kind; for a "
                   "document that cannot be read it is 2.",
    .example = "echo '{\"a\": [3, 1, 2]}' | jpcheck eval -c 'sort(a)'\n"
               "jpcheck eval --explain -f order.json 'paid ? total : `0`'",
    .groups = {{"Options", eval_options, 0},
               {"Options", edition_options, offsetof(eval_settings, edition)}},
    .settings_size = sizeof(eval_settings),
    .most_operands = 1,
    .run = run_eval,
};
