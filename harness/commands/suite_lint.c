// `jpcheck suite lint`: mistakes in a suite itself.
#include "engine/support/safe_text.h"
#include "harness/commands/commands.h"
#include "harness/io/terminal.h"
#include "harness/suite/suite.h"

#include <stdlib.h>

enum {
    SHOWN_CHARACTERS = 200
};

typedef struct {
    edition_settings edition;
    jp_arena arena;
    jp_buffer line;
    size_t problems;
} linter;

// A case, with a hash of its question that brings duplicates together.
typedef struct {
    uint64_t hash;
    const suite_case *test;
} hashed_case;

static void add_place(jp_buffer *out, const suite_case *test) {
    safe_line(out, jp_text_of(test->file->path));
    jp_buffer_format(out, ":%zu", test->line);
}

// Starts a line, which the caller goes on with.
static jp_buffer *begin(linter *self, const suite_case *test, const char *kind) {
    self->line.length = 0;
    add_place(&self->line, test);
    jp_buffer_format(&self->line, ": %s: ", kind);
    safe_excerpt(&self->line, test->expression, SHOWN_CHARACTERS);
    jp_buffer_add_string(&self->line, ": ");
    return &self->line;
}

static void end_warning(linter *self) {
    jp_buffer_add_byte(&self->line, '\n');
    terminal_write(jp_buffer_text(&self->line));
}

static void end_problem(linter *self) {
    end_warning(self);
    self->problems++;
}

// A case that uses our keys says where it holds. A plain one says nothing, and so gets the default.
static jp_specs editions_to_check(const linter *self, const suite_case *test) {
    bool is_plain = test->rule_id.length == 0 && test->editions == JP_IN_BOTH;
    if (self->edition.spec != EDITION_UNSET || is_plain)
        return test->editions & jp_edition_base(edition_chosen(self->edition));
    return test->editions;
}

static void check_rule(linter *self, const suite_case *test) {
    if (test->rule_id.length == 0)
        return;
    if (test->rule == JP_RULE_COUNT) {
        jp_buffer_add_string(begin(self, test, "unknown-rule"), "the catalogue has no rule ");
        safe_excerpt(&self->line, test->rule_id, SHOWN_CHARACTERS);
        end_problem(self);
        return;
    }
    const jp_rule_entry *rule = &jp_rules[test->rule];
    if (rule->rank == JP_OPEN) {
        jp_buffer_format(begin(self, test, "open-point"), "%s is an open point, not a decided rule",
                         rule->id);
        end_problem(self);
    } else if (editions_to_check(self, test) & ~rule->editions) {
        const char *edition = rule->editions == JP_IN_CLASSIC ? "classic" : "community";
        jp_buffer_format(begin(self, test, "rule-edition"),
                         "%s is a rule of the %s edition only; the case needs \"spec\": \"%s\" or "
                         "another rule",
                         rule->id, edition, edition);
        end_problem(self);
    }
}

static void add_answer(jp_buffer *out, jmespath_error_kind error, jp_text json) {
    if (error == JMESPATH_OK)
        safe_excerpt(out, json, SHOWN_CHARACTERS);
    else
        jp_buffer_format(out, "error %s", jmespath_error_name(error));
}

// False if it reported something.
static bool check_answer(linter *self, const suite_case *test, jp_edition edition) {
    jp_question question = suite_case_question(test, edition);
    jp_rule point = JP_RULE_COUNT;
    jp_permission permission = jp_permits(&question, suite_case_claim(test), &point);
    if (permission == JP_SAME && !jp_rests_on_open_point(&question, &point))
        return true;
    // Such a number may be refused, but has one value, and only such a case can show it wrapping.
    if (permission == JP_SAME && point == JP_RULE_OPEN_BIG_INDEX && test->rule != JP_RULE_COUNT)
        return true;

    jp_answer answer;
    jp_arena_reset(&self->arena);
    jp_ask(&question, &self->arena, NULL, &answer);
    if (permission == JP_FORBIDDEN) {
        jp_buffer *out = begin(self, test, "disputed");
        jp_buffer_add_string(out, "the suite expects ");
        add_answer(out, test->error, test->result);
        jp_buffer_format(out, ", but in %s the reference gives ", jp_edition_name(edition));
        add_answer(out, answer.error.kind, answer.json);
    } else if (point == JP_RULE_COUNT) {
        jp_buffer_add_string(begin(self, test, "limit"),
                             "it is past the reference's limits, and so cannot be checked");
    } else {
        jp_buffer_format(begin(self, test, "open-point"),
                         "in %s more than one answer conforms (%s)", jp_edition_name(edition),
                         jp_rules[point].id);
    }
    end_problem(self);
    return false;
}

static void check_answers(linter *self, const suite_case *test) {
    suite_literals literals = test->file->literals;
    bool is_legacy = literals == SUITE_LEGACY_LITERALS ||
                     (literals == SUITE_ANY_LITERALS && self->edition.legacy_literals);
    jp_edition literals_read = is_legacy ? JP_LEGACY_LITERALS : 0;
    jp_specs editions = editions_to_check(self, test);
    if ((editions & JP_IN_COMMUNITY) && !check_answer(self, test, JP_COMMUNITY | literals_read))
        return;
    if (editions & JP_IN_CLASSIC)
        check_answer(self, test, JP_CLASSIC | literals_read);
}

static int by_hash_then_place(const void *left, const void *right) {
    const hashed_case *a = left;
    const hashed_case *b = right;
    if (a->hash != b->hash)
        return a->hash < b->hash ? -1 : 1;
    return (a->test > b->test) - (a->test < b->test);
}

static bool are_duplicates(const suite_case *a, const suite_case *b) {
    bool literals_meet = a->file->literals == b->file->literals ||
                         a->file->literals == SUITE_ANY_LITERALS ||
                         b->file->literals == SUITE_ANY_LITERALS;
    return literals_meet && (a->editions & b->editions) && a->bench == b->bench &&
           jp_text_equal(a->expression, b->expression) && jp_text_equal(a->given, b->given);
}

// For each case, the first earlier one that asks the same, or NULL.
static const suite_case **find_originals(const suite *loaded) {
    hashed_case *sorted = lasting_allocate(loaded->count * sizeof *sorted);
    uint64_t given_hash = 0;
    for (size_t i = 0; i < loaded->count; i++) {
        const suite_case *test = &loaded->cases[i];
        if (test->index == 0)
            given_hash = jp_text_hash(test->given, 0);
        // Cases with equal hashes nearly always are duplicates, so the search below ends at once.
        sorted[i] = (hashed_case){jp_text_hash(test->expression, given_hash), test};
    }
    qsort(sorted, loaded->count, sizeof *sorted, by_hash_then_place);

    const suite_case **originals = lasting_allocate(loaded->count * sizeof(const suite_case *));
    for (size_t i = 0, first = 0; i < loaded->count; i++) {
        if (sorted[i].hash != sorted[first].hash)
            first = i;
        size_t earlier = first;
        while (earlier < i && !are_duplicates(sorted[earlier].test, sorted[i].test))
            earlier++;
        if (earlier < i)
            originals[sorted[i].test - loaded->cases] = sorted[earlier].test;
    }
    return originals;
}

static void check_case(linter *self, const suite_case *test, const suite_case *original) {
    if (test->stray_key.length > 0) {
        jp_buffer_add_string(begin(self, test, "warning"), "nothing reads the key ");
        safe_excerpt(&self->line, test->stray_key, SHOWN_CHARACTERS);
        end_warning(self);
    }
    if (original) {
        jp_buffer_add_string(begin(self, test, "duplicate"),
                             "the same document and expression as ");
        add_place(&self->line, original);
        end_problem(self);
    }
    check_rule(self, test);
    if (suite_case_is_judged(test))
        check_answers(self, test);
}

static int lint(const suite *loaded, edition_settings edition) {
    linter self = {.edition = edition};
    const suite_case **originals = find_originals(loaded);
    size_t checked = 0;
    for (size_t i = 0; i < loaded->count; i++) {
        if (editions_to_check(&self, &loaded->cases[i])) {
            check_case(&self, &loaded->cases[i], originals[i]);
            checked++;
        }
        progress_show("cases", i + 1, loaded->count);
    }
    jp_arena_free(&self.arena);
    jp_buffer_free(&self.line);
    progress_clear();
    if (checked == 0)
        return cli_error("there is no case to check");
    printf("%zu case%s, %zu problem%s\n", checked, noun_ending(checked), self.problems,
           noun_ending(self.problems));
    return self.problems > 0 ? STATUS_FAILED : STATUS_OK;
}

static int run_lint(void *settings, word_list paths) {
    suite loaded = {0};
    jp_buffer problem = {0};
    int status = suite_load(&loaded, paths.items, paths.count, &problem)
                     ? lint(&loaded, *(edition_settings *)settings)
                     : cli_problem(&problem);
    suite_free(&loaded);
    return status;
}

const cli_command suite_lint_command = {
    .name = "lint",
    .summary = "check a suite's shape, duplicates, rules and expected answers",
    .usage = "[OPTION]... [DIR|FILE]...",
    .description =
        "Reports duplicates, answers that the reference disputes, cases that rest on an open "
        "point, and rules that are unknown or of another edition. With no path it checks the "
        "built-in suite.\n"
        "Without --spec, a case with a \"rule\" or \"spec\" key is checked in each edition that it "
        "claims, and any other in community. The exit status is 1 for a problem, and 2 for a file "
        "that is no suite.",
    .example = "jpcheck suite lint --spec classic tests/compliance",
    .groups = {{"Options", edition_options, 0}},
    .settings_size = sizeof(edition_settings),
    .most_operands = CLI_ANY_NUMBER,
    .run = run_lint,
};
