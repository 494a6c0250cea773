// jpcheck serve: the reference, speaking the adapter protocol.
#include "engine/src/conformance/permitted.h"
#include "engine/src/values/json.h"
#include "harness/commands/commands.h"
#include "harness/io/terminal.h"
#include "harness/subject/envelope.h"

#include <errno.h>
#include <unistd.h>

#define CHUNK_BYTES ((size_t)64 << 10)

typedef struct {
    jp_edition edition;
    jp_arena arena;
    jp_buffer replies;
    size_t line_number;
} server;

static void add_answer(jp_buffer *out, const jp_answer *answer) {
    if (answer->error.kind == JMESPATH_OK) {
        jp_buffer_add(out, JP_TEXT(",\"result\":"));
        jp_buffer_add(out, answer->json);
    } else {
        jp_buffer_add(out, JP_TEXT(",\"error\":\""));
        jp_buffer_add_string(out, jmespath_error_name(answer->error.kind));
        jp_buffer_add(out, JP_TEXT("\",\"message\":"));
        jp_json_write_string(out, jp_text_of(answer->error.message));
    }
    jp_buffer_add(out, JP_TEXT("}\n"));
}

// The request as jpcheck spells it. Here the document is read only once, and may be as deep as any.
static bool serve_usual_request(server *self, jp_text rest) {
    uint64_t id;
    jp_text quoted;
    jp_value expression;
    jp_question question = {.edition = self->edition};
    jp_answer answer;
    if (!envelope_take_id(&rest, &id) || !envelope_take_key(&rest, JP_TEXT("\"expression\"")) ||
        !envelope_take_string(&rest, &quoted) || !envelope_take_key(&rest, JP_TEXT("\"given\"")) ||
        !envelope_take_last_value(&rest, &question.given) ||
        !jp_json_read(&self->arena, quoted, NULL, &expression, &answer.error))
        return false;
    question.expression = jp_string_text(expression);
    jp_ask(&question, &self->arena, NULL, &answer);
    if (answer.error.kind == JMESPATH_ERROR_INVALID_JSON)
        return false;
    envelope_add_id(&self->replies, id);
    add_answer(&self->replies, &answer);
    return true;
}

static bool serve_request(server *self, jp_text line) {
    jp_value request;
    jp_answer answer;
    if (!jp_json_read(&self->arena, line, NULL, &request, &answer.error)) {
        say_error("standard input:%zu:%zu: %s", self->line_number,
                  jp_text_place(line, answer.error.position).column, answer.error.message);
        return false;
    }
    const jp_value *id = jp_object_get(request, JP_TEXT("id"));
    const jp_value *expression = jp_object_get(request, JP_TEXT("expression"));
    jp_text given = JP_TEXT("");
    if (request.type == JP_OBJECT)
        given = envelope_member(line, JP_TEXT("given"), &self->arena);
    if (!id || !expression || expression->type != JP_STRING || given.length == 0) {
        say_error(
            "standard input:%zu: a request needs \"id\", a string \"expression\" and \"given\"",
            self->line_number);
        return false;
    }
    jp_question question = {jp_string_text(*expression), given, .edition = self->edition};
    jp_ask(&question, &self->arena, NULL, &answer);
    jp_buffer_add(&self->replies, JP_TEXT("{\"id\":"));
    jp_json_write(&self->replies, *id);
    add_answer(&self->replies, &answer);
    return true;
}

static bool flush_replies(server *self) {
    if (self->replies.failed) {
        say_error("out of memory");
        return false;
    }
    terminal_write(jp_buffer_text(&self->replies));
    self->replies.length = 0;
    return fflush(stdout) == 0 && !ferror(stdout);
}

static bool serve_line(server *self, jp_text line) {
    self->line_number++;
    line = envelope_trim_line(line);
    jp_arena_reset(&self->arena);
    return (line.length == 0 || serve_usual_request(self, line) || serve_request(self, line)) &&
           (self->replies.length < CHUNK_BYTES || flush_replies(self));
}

// Replies are flushed before each read, which may wait.
static bool serve_input(server *self, jp_buffer *input) {
    while (flush_replies(self)) {
        if (!jp_buffer_reserve(input, CHUNK_BYTES)) {
            say_error("standard input:%zu: out of memory", self->line_number + 1);
            return false;
        }
        ssize_t count = read(STDIN_FILENO, input->bytes + input->length, CHUNK_BYTES);
        if (count == 0)
            return serve_line(self, jp_buffer_text(input));
        if (count < 0 && errno == EINTR)
            continue;
        if (count < 0) {
            say_error("standard input: %s", strerror(errno));
            return false;
        }
        const char *start = input->bytes;
        const char *next = input->bytes + input->length;
        const char *end = next + count;
        for (; (next = memchr(next, '\n', (size_t)(end - next))); start = ++next)
            if (!serve_line(self, (jp_text){start, (size_t)(next - start)}))
                return false;
        input->length = (size_t)(end - start);
        if (start != input->bytes)
            memmove(input->bytes, start, input->length);
    }
    return false;
}

static int run_serve(void *settings, word_list operands) {
    (void)operands;
    server self = {.edition = edition_chosen(*(edition_settings *)settings)};
    jp_buffer_format(&self.replies,
                     "{\"protocol\":1,\"name\":\"jpcheck\",\"version\":\"%s\",\"spec\":\"%s\"}\n",
                     JPCHECK_VERSION, jp_edition_name(self.edition));
    jp_buffer input = {0};
    bool is_done = serve_input(&self, &input);
    if (!self.replies.failed && !ferror(stdout))
        is_done &= flush_replies(&self);
    jp_buffer_free(&input);
    jp_buffer_free(&self.replies);
    jp_arena_free(&self.arena);
    return is_done ? STATUS_OK : STATUS_TROUBLE;
}

const cli_command serve_command = {
    .name = "serve",
    .summary = "answer as the reference, in the adapter protocol",
    .usage = "[OPTION]...",
    .description = "Prints a greeting, then reads one request a line from standard input and "
                   "prints one reply a line, until the input ends. A line that is no request ends "
                   "it with status 2.",
    .example = "echo '{\"id\": 1, \"expression\": \"a.b\", \"given\": {\"a\": {\"b\": 2}}}' | "
               "jpcheck serve\n"
               "jpcheck run --adapter 'jpcheck serve --spec classic'",
    .groups = {{"Edition", edition_options, 0}},
    .settings_size = sizeof(edition_settings),
    .run = run_serve,
};
