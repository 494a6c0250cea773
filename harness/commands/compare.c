// jpcheck compare: one expression, and every subject's answer beside the reference's.
#include "engine/support/safe_text.h"
#include "harness/commands/commands.h"
#include "harness/io/input.h"
#include "harness/io/terminal.h"
#include "harness/subject/verdict.h"

#include <stdlib.h>
#include <sys/stat.h>

#define SHOWN_RESULT_CHARACTERS 2000
#define SHOWN_MESSAGE_CHARACTERS 160

typedef struct {
    subject_options subjects;
    const char *document;
} compare_settings;

// One answer: a subject's, or the reference's in one edition.
typedef struct {
    const subject_info *subject; // NULL for the reference
    jp_edition edition;
    subject_reply reply;
    judgement judged;
    uint32_t missing_features;
    size_t group; // the first row with the same answer
} row;

typedef struct {
    subject_case asked;
    row *rows;
    size_t count;
    jp_arena arena;
} comparison;

static jp_question question_for(const comparison *self, jp_edition edition) {
    return (jp_question){self->asked.expression, self->asked.given, .edition = edition};
}

static void add_reference(comparison *self, jp_edition edition) {
    for (size_t i = 0; i < self->count; i++)
        if (self->rows[i].edition == edition)
            return;
    jp_question question = question_for(self, edition);
    jp_answer *answer = lasting_allocate(sizeof *answer);
    jp_ask(&question, &self->arena, NULL, answer);
    bool failed = answer->error.kind != JMESPATH_OK;
    self->rows[self->count++] =
        (row){.edition = edition,
              .reply = {failed ? REPLY_ERROR : REPLY_RESULT, answer->error.kind,
                        failed ? jp_text_of(answer->error.message) : answer->json, REPLY_PLAIN},
              .judged = {.verdict = VERDICT_PASS, JP_RULE_COUNT}};
}

static void add_subject(comparison *self, const subject_info *info, const subject_reply *reply) {
    jp_question question = question_for(self, info->edition);
    jp_trace trace = {0};
    jp_answer reference;
    jp_arena arena = {0};
    jp_ask(&question, &arena, &trace, &reference);
    row *added = &self->rows[self->count++];
    *added =
        (row){info, info->edition, *reply, .missing_features = trace.features & info->unsupported};
    if (added->missing_features)
        added->judged =
            (judgement){VERDICT_SKIPPED, JP_RULE_COUNT, "it does not support", JP_RULE_COUNT};
    else
        added->judged = verdict_judge_answer(&question, &reference, reply, info);
    jp_arena_free(&arena);
}

static bool same_answer(const subject_reply *one, const subject_reply *other) {
    if (one->kind != other->kind)
        return false;
    return one->kind == REPLY_RESULT ? verdict_same_json(one->text, other->text)
                                     : one->error == other->error;
}

static void form_groups(comparison *self) {
    for (size_t i = 0; i < self->count; i++) {
        size_t first = 0;
        while (first < i && !same_answer(&self->rows[first].reply, &self->rows[i].reply))
            first++;
        self->rows[i].group = first;
    }
}

static void add_label(jp_buffer *out, const row *which) {
    if (which->subject) {
        safe_line(out, jp_text_of(which->subject->name));
        jp_buffer_add_string(out, which->subject->version[0] ? " " : "");
        safe_line(out, jp_text_of(which->subject->version));
    } else {
        jp_buffer_add_string(out, "jpcheck");
    }
    jp_buffer_format(out, " (%s)", jp_edition_name(which->edition));
}

static void add_remark(jp_buffer *out, const row *which) {
    if (which->judged.reason) {
        jp_buffer_format(out, ": %s", which->judged.reason);
        for (int feature = 0; feature < JP_FEATURE_COUNT; feature++)
            if (which->missing_features & JP_FEATURE_BIT(feature))
                jp_buffer_format(out, " %s", jp_feature_name((jp_feature)feature));
    } else if (which->judged.point != JP_RULE_COUNT) {
        jp_buffer_format(out, ": %s", jp_rules[which->judged.point].id);
    } else if (which->reply.kind != REPLY_RESULT && which->reply.text.length > 0) {
        jp_buffer_add_string(out, ": ");
        safe_excerpt(out, which->reply.text, SHOWN_MESSAGE_CHARACTERS);
    }
}

static void add_row(jp_buffer *out, const row *which) {
    verdict_kind verdict = which->judged.verdict;
    terminal_style colour = verdict_is_failure(verdict) ? STYLE_RED
                            : verdict == VERDICT_PASS   ? STYLE_GREEN
                                                        : STYLE_YELLOW;
    jp_buffer_format(out, "  %s%-17s%s", style(which->subject ? colour : STYLE_BOLD),
                     which->subject ? verdict_name(verdict) : "reference", style(STYLE_PLAIN));
    add_label(out, which);
    add_remark(out, which);
    jp_buffer_add_byte(out, '\n');
}

static void add_group(jp_buffer *out, const comparison *self, size_t first) {
    subject_reply answer = self->rows[first].reply;
    jp_buffer_format(out, "%s%s", first > 0 ? "\n" : "", style(STYLE_BOLD));
    if (answer.kind == REPLY_RESULT) {
        safe_excerpt(out, answer.text, SHOWN_RESULT_CHARACTERS);
    } else {
        answer.text.length = 0; // each has its own words
        reply_describe(out, &answer);
    }
    jp_buffer_format(out, "%s\n", style(STYLE_PLAIN));
    for (size_t i = first; i < self->count; i++)
        if (self->rows[i].group == first)
            add_row(out, &self->rows[i]);
}

static int print_comparison(const comparison *self) {
    jp_buffer out = {0};
    jp_rule_set explained = {0};
    int status = STATUS_OK;
    for (size_t i = 0; i < self->count; i++)
        if (self->rows[i].group == i)
            add_group(&out, self, i);
    for (size_t i = 0; i < self->count; i++) {
        jp_rule point = self->rows[i].judged.point;
        if (point != JP_RULE_COUNT && !jp_rule_set_has(&explained, point)) {
            jp_buffer_format(&out, "\n%s: %s\n", jp_rules[point].id, jp_rules[point].sentence);
            jp_rule_set_add(&explained, point);
        }
        if (verdict_is_failure(self->rows[i].judged.verdict))
            status = STATUS_FAILED;
    }
    terminal_write(jp_buffer_text(&out));
    if (out.failed)
        status = cli_error("out of memory");
    jp_buffer_free(&out);
    return status;
}

static int compare_subjects(subject_set *set, subject_case asked) {
    size_t count = subjects_count(set);
    comparison self = {asked, .rows = lasting_allocate(2 * count * sizeof(row))};
    for (size_t i = 0; i < count; i++) {
        subject *each = subjects_at(set, i);
        add_reference(&self, subject_about(each)->edition);
        if (subject_about(each)->kind != SUBJECT_REFERENCE)
            subject_submit(each, asked);
    }
    subject_reply reply;
    for (size_t i = 0; i < count; i++)
        if (subject_next(subjects_at(set, i), &reply))
            add_subject(&self, subject_about(subjects_at(set, i)), &reply);
    form_groups(&self);
    int status = subjects_interrupted() ? STATUS_TROUBLE : print_comparison(&self);
    for (size_t i = 0; i < count; i++) {
        subject *each = subjects_at(set, i);
        if (subject_failure(each))
            status = cli_error("%s: %s", subject_about(each)->name, subject_failure(each));
    }
    jp_arena_free(&self.arena);
    return status;
}

// A lone name is too likely a key, whatever files there are.
static bool names_file(const char *expression) {
    struct stat status;
    return strpbrk(expression, "./") && stat(expression, &status) == 0 && S_ISREG(status.st_mode);
}

static bool finds_something(subject_case asked) {
    jp_question question = {asked.expression, asked.given, .edition = JP_COMMUNITY};
    jp_arena arena = {0};
    jp_answer answer;
    jp_ask(&question, &arena, NULL, &answer);
    jp_arena_free(&arena);
    return answer.error.kind == JMESPATH_OK && answer.result.type != JP_NULL;
}

static int run_compare(void *untyped, word_list operands) {
    const compare_settings *settings = untyped;
    jp_buffer given = {0};
    jp_buffer problem = {0};
    int status = STATUS_TROUBLE;
    const char *expression = operands.items[0];
    // This comes first, since whoever meant the file has no document to type.
    if (names_file(expression))
        say_warning("%s is a file, but compare takes one expression; `jpcheck queries` checks a "
                    "file of them",
                    expression);
    bool is_read = input_read_given(settings->document, &given, &problem);
    subject_case asked = {jp_text_of(expression), jp_buffer_text(&given)};
    if (!is_read) {
        say_problem(&problem);
    } else if (names_file(expression) && !finds_something(asked)) {
        say_error("as an expression, it finds nothing in the document; if it is meant as one, "
                  "write '(%s)'",
                  expression);
    } else {
        subject_set *set = subjects_open(&settings->subjects);
        if (set)
            status = compare_subjects(set, asked);
        subjects_close(set);
    }
    jp_buffer_free(&given);
    subjects_exit_if_interrupted();
    return status;
}

static const cli_option compare_options[] = {
    {"filename", 'f', "FILE", "Read the document from FILE and not from standard input.",
     CLI_STRING(compare_settings, document)},
    {0},
};

const cli_command compare_command = {
    .name = "compare",
    .summary = "show every subject's answer to one expression",
    .usage = "[SUBJECT]... [OPTION]... [--] EXPR",
    .description = "Puts EXPR and the document on standard input to each subject, groups the "
                   "answers that are equal, and marks the reference's. Each subject is judged by "
                   "its own edition. The exit status is 1 if any answer does not conform.",
    .example = "echo '[10, 9, 1]' | jpcheck compare --impl all 'sort(@)'",
    .groups = {{"Options", compare_options, 0}, SUBJECT_OPTION_GROUPS(compare_settings, subjects)},
    .settings_size = sizeof(compare_settings),
    .least_operands = 1,
    .most_operands = 1,
    .run = run_compare,
};
