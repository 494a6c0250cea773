// Trying a subject's side of the protocol, and saying in plain words what it gets wrong.
#include "harness/subject/check.h"

#include "engine/support/safe_text.h"
#include "harness/io/terminal.h"
#include "harness/subject/driver.h"
#include "harness/subject/envelope.h"
#include "harness/subject/verdict.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>

#define LONG_STRING_BYTES 300000
#define BURST_REQUESTS 300
// Ids start high, so that an adapter which counts requests and does not copy the id is found out.
#define FIRST_ID 101
#define GREETING_GRACE_MS 1000

// A case that every library gets right, and that an adapter can spoil.
typedef struct {
    const char *title;
    const char *expression;
    const char *given;  // NULL for a long document
    const char *result; // NULL for a syntax error
    const char *advice;
} probe;

static const probe probes[] = {
    {"a result", "a.b", "{\"a\":{\"b\":2}}", "2", "Search the document with the expression."},
    {"a null result", "b", "{\"a\":1}", "null",
     "Write null as a result like any other; some JSON writers leave it out."},
    {"false as a result", "a", "{\"a\":false}", "false",
     "A result that the language counts as false is still a result."},
    {"nested values", "a", "{\"a\":[{\"b\":[]},{},\"\",0,1.5,null]}",
     "[{\"b\":[]},{},\"\",0,1.5,null]", "Write the result as a JSON value, and change nothing."},
    {"a document that is no object", "@", "\"text\"", "\"text\"",
     "The document can be any JSON value, and a string result needs its quotes."},
    {"text beyond ASCII", "\"\xC3\xA9\"", "{\"\xC3\xA9\":\"\xE2\x9C\x93\xF0\x9F\x98\x80\"}",
     "\"\xE2\x9C\x93\xF0\x9F\x98\x80\"", "Read and write UTF-8, whatever the locale."},
    {"escapes", "a", "{\"a\":\"1\\n\\\"2\\\"\\\\\"}", "\"1\\n\\\"2\\\"\\\\\"",
     "Write strings with a JSON library."},
    {"an error", "a b", "{}", NULL, "Catch the library's error and report its kind."},
    {"a long document", "a", NULL, "1",
     "Read input of any length; some line readers stop at 64 KiB."},
};

#define PROBE_COUNT (sizeof probes / sizeof *probes)

typedef struct {
    subject *subject;
    process *child;
    jp_buffer line; // the last that was read
    jp_arena arena;
    uint64_t next_id;
    int mistakes;
} checker;

typedef enum {
    FINE,
    NOTE,
    MISTAKE
} grade;

__attribute__((format(printf, 3, 4))) static void say(checker *self, grade mark, const char *format,
                                                      ...) {
    static const char *const labels[] = {"ok", "note", "MISTAKE"};
    static const terminal_style styles[] = {STYLE_GREEN, STYLE_YELLOW, STYLE_RED};
    if (subjects_interrupted())
        return;
    self->mistakes += mark == MISTAKE;
    printf("  %s%-8s%s", style(styles[mark]), labels[mark], style(STYLE_PLAIN));
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}

static void show(const char *label, jp_text text) {
    jp_buffer out = {0};
    jp_buffer_format(&out, "            %-10s", label);
    safe_excerpt(&out, text, 200);
    jp_buffer_add_byte(&out, '\n');
    if (!subjects_interrupted())
        terminal_write(jp_buffer_text(&out));
    jp_buffer_free(&out);
}

static subject_case case_of(checker *self, const probe *which) {
    if (which->given)
        return (subject_case){jp_text_of(which->expression), jp_text_of(which->given)};
    jp_buffer given = {0};
    jp_buffer_add_string(&given, "{\"a\":1,\"b\":\"");
    jp_buffer_repeat(&given, 'x', LONG_STRING_BYTES);
    jp_buffer_add_string(&given, "\"}");
    jp_text kept = jp_arena_copy(&self->arena, jp_buffer_text(&given));
    needed((void *)kept.bytes);
    jp_buffer_free(&given);
    return (subject_case){jp_text_of(which->expression), kept};
}

static void grade_answer(checker *self, const probe *which, const subject_reply *reply) {
    bool is_right = which->result ? reply->kind == REPLY_RESULT &&
                                        verdict_same_json(jp_text_of(which->result), reply->text)
                                  : reply->kind == REPLY_ERROR;
    if (is_right && (which->result || reply->error == JMESPATH_ERROR_SYNTAX)) {
        say(self, FINE, "%s", which->title);
        return;
    }
    if (reply->detail == REPLY_UNREPRESENTABLE)
        say(self, MISTAKE,
            "%s: every language can hold this document. Keep \"unrepresentable\" for one that "
            "yours cannot.",
            which->title);
    else if (!is_right)
        say(self, MISTAKE, "%s: the answer is wrong. %s", which->title, which->advice);
    else if (reply->detail == REPLY_UNHEARD_KIND)
        say(self, MISTAKE,
            "%s: its kind must be syntax, invalid-arity, invalid-type, invalid-value, "
            "unknown-function, undefined-variable, not-a-number or unknown.",
            which->title);
    else
        say(self, NOTE, "%s: its kind should be syntax. Name the kinds, or run with --any-error.",
            which->title);
    jp_buffer actual = {0};
    reply_describe(&actual, reply);
    show("asked:", jp_text_of(which->expression));
    show("of:", case_of(self, which).given);
    show("expected:", jp_text_of(which->result ? which->result : "error syntax"));
    show("got:", reply->detail == REPLY_UNHEARD_KIND ? jp_buffer_text(&self->line)
                                                     : jp_buffer_text(&actual));
    jp_buffer_free(&actual);
}

static void check_program(checker *self) {
    subject *program = self->subject;
    program->driver->open(program);
    if (program->failure) {
        say(self, MISTAKE, "it does not start.");
        show("cause:", jp_text_of(program->failure));
        return;
    }
    say(self, FINE, "it is called %s -- before the expression",
        program->exe.wants_dashes ? "with" : "without");
    for (size_t i = 0; i < PROBE_COUNT; i++) {
        subject_case question = case_of(self, &probes[i]);
        subject_reply reply;
        if (!subject_ask(program, &question, 1, &self->arena, &reply))
            return;
        grade_answer(self, &probes[i], &reply);
        // The advice of the other probes would mislead about a program that does not work at all.
        if (i == 0 && (reply.kind == REPLY_ERROR || reply.kind == REPLY_CRASH)) {
            say(self, NOTE, "the remaining checks wait until that is mended.");
            return;
        }
    }
}

// Moves the next line that is not blank into `line`.
static bool take_line(checker *self, process *child) {
    for (;;) {
        jp_text output = jp_buffer_text(&child->output);
        const char *end = memchr(output.bytes, '\n', output.length);
        if (!end)
            return false;
        size_t length = (size_t)(end - output.bytes);
        self->line.length = 0;
        jp_buffer_add(&self->line, envelope_trim_line(jp_text_part(output, 0, length)));
        process_consume(child, length + 1);
        if (self->line.length > 0)
            return true;
    }
}

static bool await_line(checker *self, process *child, uint64_t milliseconds) {
    process_loop *loop = &self->subject->set->loop;
    uint64_t since = loop->clock;
    while (!has_waited(self->subject, since, milliseconds) && !subjects_interrupted()) {
        if (take_line(self, child))
            return true;
        if (child->has_exited)
            return false;
        process_loop_turn(loop, UINT_MAX);
    }
    return take_line(self, child);
}

static process *start_adapter(checker *self) {
    process *child = process_start(&self->subject->set->loop, self->subject->words, true);
    if (child)
        child->output_limit = reply_output_limit(0);
    return child;
}

static uint64_t send_request(checker *self, process *child, subject_case question) {
    envelope_add_request(&child->input, self->next_id, question.expression, question.given);
    process_send(child);
    return self->next_id++;
}

// Says why no line came, if what the process did shows it.
static bool explain_silence(checker *self, const char *awaited) {
    const process *child = self->child;
    if (envelope_trim(jp_buffer_text(&child->output)).length > 0) {
        say(self, MISTAKE, "%s has no line feed after it. End every line with one.", awaited);
        show("got:", jp_buffer_text(&child->output));
    } else if (child->has_exited) {
        jp_buffer ending = {0};
        reply_add_ending(&ending, child->status, child->signal);
        say(self, MISTAKE,
            "it ended with %.*s before %s. An adapter runs until its input ends, whatever the "
            "library raises.",
            (int)ending.length, jp_buffer_text(&ending).bytes, awaited);
        jp_buffer_free(&ending);
    } else {
        return false;
    }
    return true;
}

#define GREETING_ADVICE                                                                            \
    "Before reading anything, print a line such as\n"                                              \
    "          {\"protocol\": 1, \"name\": \"mine\", \"version\": \"1.0\"}"
#define LOGGING_ADVICE "Standard output is for the protocol alone; send logging to standard error."

static bool is_greeting(checker *self) {
    subject_greeting greeting;
    return !reply_read_greeting(jp_buffer_text(&self->line), &self->arena, &greeting);
}

// No greeting has come yet. A second process that is given a request and the end of its input shows
// whether the adapter is slow, holds its greeting back or has none. True if it was only slow.
static bool await_late_greeting(checker *self) {
    process *second = start_adapter(self);
    bool second_speaks = false;
    if (second) {
        send_request(self, second, case_of(self, &probes[0]));
        process_send_last(second);
        second_speaks = await_line(self, second, start_allowance_ms(self->subject));
    }
    bool second_greets = second_speaks && is_greeting(self);
    process_end(second);
    if (await_line(self, self->child, GREETING_GRACE_MS))
        return true;
    if (explain_silence(self, "the greeting"))
        return false;
    if (second_greets)
        say(self, MISTAKE, "the greeting is not flushed. Print and flush it before reading input.");
    else
        say(self, MISTAKE, "there is no greeting. " GREETING_ADVICE);
    return false;
}

static bool check_greeting(checker *self) {
    if (!await_line(self, self->child, self->subject->timeout_ms) &&
        (explain_silence(self, "the greeting") || !await_late_greeting(self)))
        return false;
    jp_text line = jp_buffer_text(&self->line);
    subject_greeting greeting;
    const char *problem = reply_read_greeting(line, &self->arena, &greeting);
    if (problem) {
        say(self, MISTAKE, "the first line is no greeting: %s.\n          %s", problem,
            line.bytes[0] == '{' ? GREETING_ADVICE : LOGGING_ADVICE);
        show("got:", line);
        return false;
    }
    say(self, FINE, "the greeting");
    if (greeting.name.length == 0 || greeting.version.length == 0)
        say(self, NOTE,
            "the greeting should give \"name\" and \"version\" as strings, for reports.");
    return true;
}

static const char *advice_for_line(jp_text line, const char *problem) {
    if (jp_text_equal(line, JP_TEXT("{")))
        return "Write each reply on one line, without indentation.";
    if (line.bytes[0] != '{')
        return LOGGING_ADVICE;
    if (strstr(problem, "\"id\""))
        return "Copy the request's id, and reply once to each request, in order.";
    return "A reply is {\"id\": N, \"result\": VALUE}, with a null result too, or {\"id\": N, "
           "\"error\": KIND}.";
}

// False if the conversation cannot go on.
static bool await_reply(checker *self, uint64_t id, const char *title, subject_reply *reply) {
    if (!await_line(self, self->child, self->subject->timeout_ms)) {
        char awaited[100];
        snprintf(awaited, sizeof awaited, "the reply (%s)", title);
        if (explain_silence(self, awaited))
            return false;
        process_send_last(self->child);
        if (await_line(self, self->child, self->subject->timeout_ms))
            say(self, MISTAKE,
                "%s came only once the input had ended. Read a line at a time, and flush "
                "whenever no request is waiting.",
                awaited);
        else
            say(self, MISTAKE, "%s never came. Read a line, print a line and flush.", awaited);
        return false;
    }
    jp_text line = jp_buffer_text(&self->line);
    const char *problem = reply_read_line(line, id, &self->arena, reply);
    if (problem) {
        say(self, MISTAKE, "%s: %s.\n          %s", title, problem, advice_for_line(line, problem));
        char expected[60];
        snprintf(expected, sizeof expected, "a reply with \"id\": %llu", (unsigned long long)id);
        show("expected:", jp_text_of(expected));
        show("got:", line);
    }
    return !problem;
}

static bool check_probes(checker *self) {
    for (size_t i = 0; i < PROBE_COUNT; i++) {
        uint64_t id = send_request(self, self->child, case_of(self, &probes[i]));
        subject_reply reply;
        if (!await_reply(self, id, probes[i].title, &reply))
            return false;
        grade_answer(self, &probes[i], &reply);
    }
    return true;
}

static bool check_burst(checker *self) {
    static const char title[] = "many requests at once";
    subject_case question = case_of(self, &probes[0]);
    uint64_t first = self->next_id;
    for (int i = 0; i < BURST_REQUESTS; i++)
        envelope_add_request(&self->child->input, self->next_id++, question.expression,
                             question.given);
    process_send(self->child);
    subject_reply reply;
    for (uint64_t id = first; id < self->next_id; id++)
        if (!await_reply(self, id, title, &reply))
            return false;
    say(self, FINE, "%s", title);
    return true;
}

static void check_ending(checker *self) {
    const process *child = self->child;
    process_send_last(self->child);
    if (await_line(self, self->child, self->subject->timeout_ms)) {
        say(self, MISTAKE, "it wrote a line that no request asked for.\n          " LOGGING_ADVICE);
        show("got:", jp_buffer_text(&self->line));
    } else if (!child->has_exited) {
        say(self, MISTAKE, "it does not exit at the end of its input.");
    } else if (child->status != 0 || child->signal) {
        say(self, NOTE, "at the end of its input it exits, but with a failure.");
    } else {
        say(self, FINE, "it exits at the end of its input");
    }
}

static void show_errors(const process *child) {
    if (child->errors.length == 0 || subjects_interrupted())
        return;
    jp_buffer errors = {0};
    jp_buffer out = {0};
    reply_add_message(&errors, jp_buffer_text(&child->errors));
    jp_buffer_add_string(&out, "  Its standard error:\n");
    safe_lines(&out, jp_buffer_text(&errors), "    ");
    terminal_write(
        jp_text_part(jp_buffer_text(&out), 0, 2 + envelope_trim(jp_buffer_text(&out)).length));
    putchar('\n');
    jp_buffer_free(&errors);
    jp_buffer_free(&out);
}

static void check_adapter(checker *self) {
    self->child = start_adapter(self);
    if (!self->child) {
        jp_buffer why = {0};
        describe_start_failure(&why, self->subject->words, errno);
        say(self, MISTAKE, "it does not start.");
        show("cause:", jp_buffer_text(&why));
        jp_buffer_free(&why);
        return;
    }
    if (check_greeting(self) && check_probes(self) && check_burst(self))
        check_ending(self);
    else
        say(self, NOTE, "the remaining checks wait until that is mended.");
    show_errors(self->child);
    process_end(self->child);
}

int subjects_check(const subject_options *options) {

    subject_set *set = set_prepare(options);
    if (!set)
        return -1;
    int mistakes = 0;
    for (size_t i = 0; i < set->count && !subjects_interrupted(); i++) {
        checker self = {.subject = set->subjects[i], .next_id = FIRST_ID};
        printf("%s%s%s\n", style(STYLE_BOLD), subject_label(self.subject), style(STYLE_PLAIN));
        if (self.subject->info.kind == SUBJECT_EXE)
            check_program(&self);
        else
            check_adapter(&self);
        mistakes += self.mistakes;
        jp_buffer_free(&self.line);
        jp_arena_free(&self.arena);
    }
    subjects_close(set);
    subjects_exit_if_interrupted();
    printf("%d mistake%s\n", mistakes, mistakes == 1 ? "" : "s");
    return mistakes;
}
