#include "harness/display/display.h"

#include "engine/support/safe_text.h"
#include "harness/io/shell.h"
#include "harness/io/terminal.h"

enum {
    SHOWN_CHARACTERS = 400,
    SHOWN_CHARACTERS_ALONE = 100000, // when the run is of one case, as a rerun is
    MOST_REASONS = 32,
    LEAST_CASES_FOR_EDITION_HINT = 20
};

static void print(jp_buffer *out) {
    terminal_write(jp_buffer_text(out));
    jp_buffer_free(out);
}

void display_add_headline(jp_buffer *out, const outcome *alarm) {
    const char *verdict = verdict_name(alarm->verdict);
    if (alarm->standing == STANDING_NEW)
        jp_buffer_format(out, "new failure: %s", verdict);
    else if (alarm->standing == STANDING_CHANGED)
        jp_buffer_format(out, "changed failure: %s", verdict);
    else if (alarm->standing == STANDING_FIXED)
        jp_buffer_add_string(out, "known failure now passes");
    else
        jp_buffer_add_string(out, verdict);
}

static void add_label(jp_buffer *out, const char *label) {
    jp_buffer_format(out, "  %-11s ", label);
}

static void add_row(jp_buffer *out, const char *label, jp_text text, size_t most) {
    add_label(out, label);
    safe_excerpt(out, text, most);
    jp_buffer_add_byte(out, '\n');
}

static void add_answer_row(jp_buffer *out, const char *label, recorded_answer answer, size_t most) {
    add_label(out, label);
    render_answer(out, &answer, most);
    jp_buffer_add_byte(out, '\n');
}

static void add_entry_rows(jp_buffer *out, const baseline_entry *entry, size_t most) {
    add_label(out, "baseline");
    jp_buffer_add_string(out, entry->verdict);
    if (entry->answer) {
        jp_buffer_add_string(out, entry->answer[0] == '#' ? ", answer " : ": ");
        safe_excerpt(out, jp_text_of(entry->answer), most);
    }
    jp_buffer_add_byte(out, '\n');
    if (entry->note.length > 0)
        add_row(out, "note", entry->note, most);
}

static void add_rule_rows(jp_buffer *out, const suite_run *current, const suite_case *test) {
    case_profile profile = suite_run_profile(current, test);
    bool has_own_rule = test->rule != JP_RULE_COUNT;
    if (has_own_rule || (profile.rule != JP_RULE_COUNT && !profile.is_disputed)) {
        add_label(out, has_own_rule ? "rule" : "likely rule");
        jp_buffer_format(out, "%s: %s\n", jp_rules[profile.rule].id,
                         jp_rules[profile.rule].sentence);
    }
    if (profile.is_disputed) {
        add_label(out, "caution");
        jp_buffer_format(out,
                         "in the %s edition the reference disputes this case; check the case, and "
                         "--spec\n",
                         jp_edition_name(current->about->edition));
    }
}

void display_add_details(jp_buffer *out, const suite_run *current, const outcome *alarm,
                         size_t most) {
    const suite_case *test = alarm->test;
    add_label(out, "file");
    safe_line(out, jp_text_of(test->file->path));
    jp_buffer_format(out, ":%zu%s\n", test->line, test->file->source ? "" : " (built in)");
    if (test->comment.length > 0)
        add_row(out, "comment", test->comment, most);
    add_label(out, "expression");
    render_expression(out, test->expression, most);
    jp_buffer_add_byte(out, '\n');
    if (verdict_is_failure(alarm->verdict)) {
        add_row(out, "document", test->given, most);
        add_answer_row(out, "expected", suite_case_expected(test), most);
        add_answer_row(out, "actual", alarm->actual, most);
        add_rule_rows(out, current, test);
    } else if (alarm->verdict == VERDICT_SKIPPED && alarm->reason) {
        add_row(out, "reason", jp_text_of(alarm->reason), most);
    }
    if (alarm->entry)
        add_entry_rows(out, alarm->entry, most);
    add_label(out, "rerun");
    suite_run_add_rerun(out, current, test);
    jp_buffer_add_byte(out, '\n');
}

static void show_alarm(const suite_run *current, const outcome *alarm, bool names_subject) {
    bool is_fixed = alarm->standing == STANDING_FIXED;
    jp_buffer out = {0};
    jp_buffer_format(&out, "%s%s%s ", style(is_fixed ? STYLE_YELLOW : STYLE_RED),
                     is_fixed ? "FIXED" : "FAIL", style(STYLE_PLAIN));
    safe_line(&out, jp_text_of(alarm->test->file->category));
    jp_buffer_format(&out, ",%zu,%zu %s", alarm->test->group, alarm->test->index,
                     style(STYLE_BOLD));
    display_add_headline(&out, alarm);
    jp_buffer_add_string(&out, style(STYLE_PLAIN));
    if (names_subject) {
        jp_buffer_add_string(&out, " in ");
        safe_line(&out, jp_text_of(current->about->name));
    }
    jp_buffer_add_byte(&out, '\n');
    display_add_details(&out, current, alarm,
                        current->planned == 1 ? SHOWN_CHARACTERS_ALONE : SHOWN_CHARACTERS);
    jp_buffer_add_byte(&out, '\n');
    print(&out);
}

void display_alarms(suite_runs runs, bool is_gated) {
    size_t most = runs.count > 1 && !is_gated ? DISPLAY_FAILURES_PER_SUBJECT : SIZE_MAX;
    for (const suite_run *current = runs.items; current < runs.items + runs.count; current++) {
        size_t alarms = 0;
        for (const outcome *at = current->outcomes; at < current->outcomes + current->count; at++) {
            if (outcome_is_alarm(at) && alarms++ < most)
                show_alarm(current, at, runs.count > 1);
        }
        if (alarms > most) {
            jp_buffer out = {0};
            jp_buffer_format(&out, "%zu more in ", alarms - most);
            safe_line(&out, jp_text_of(current->about->name));
            jp_buffer_add_string(&out, ": run it alone to see all, or store them with --out.\n\n");
            print(&out);
        }
    }
}

static void count_outcomes(const suite_run *current, tally *sum) {
    for (const outcome *at = current->outcomes; at < current->outcomes + current->count; at++) {
        sum->passed += at->verdict == VERDICT_PASS || at->verdict == VERDICT_OPEN;
        sum->failed += verdict_is_failure(at->verdict);
        sum->skipped += at->verdict == VERDICT_SKIPPED;
    }
}

// One line for each reason among the outcomes with this verdict.
static void add_reasons(jp_buffer *out, const suite_run *current, verdict_kind verdict) {
    const char *reasons[MOST_REASONS];
    size_t counts[MOST_REASONS] = {0};
    size_t distinct = 0;
    for (const outcome *at = current->outcomes; at < current->outcomes + current->count; at++) {
        if (at->verdict != verdict)
            continue;
        const char *reason = at->reason && distinct < MOST_REASONS - 1 ? at->reason : "others";
        size_t i = 0;
        while (i < distinct && strcmp(reasons[i], reason) != 0)
            i++;
        if (i == distinct)
            reasons[distinct++] = reason;
        counts[i]++;
    }
    for (size_t i = 0; i < distinct; i++) {
        bool is_waived = strncmp(reasons[i], REASON_WAIVED, strlen(REASON_WAIVED)) == 0;
        jp_buffer_format(out, "  %zu %s", counts[i],
                         verdict == VERDICT_OPEN ? "passed with another permitted answer: "
                         : is_waived             ? ""
                                                 : "skipped: ");
        safe_excerpt(out, jp_text_of(reasons[i]), SHOWN_CHARACTERS);
        jp_buffer_add_byte(out, '\n');
    }
}

static void add_subject(jp_buffer *out, const suite_run *current, bool with_counts) {
    const subject_info *about = current->about;
    jp_buffer_add_string(out, style(STYLE_BOLD));
    safe_line(out, jp_text_of(about->name));
    if (about->version[0] && about->kind != SUBJECT_REFERENCE) {
        jp_buffer_add_byte(out, ' ');
        safe_line(out, jp_text_of(about->version));
    }
    jp_buffer_format(out, "%s (%s%s%s%s%s)", style(STYLE_PLAIN), jp_edition_name(about->edition),
                     about->dialect_words[0] ? ", " : "", about->dialect_words,
                     about->edition & JP_LEGACY_LITERALS ? ", legacy literals" : "",
                     about->any_error ? ", any error accepted" : "");
    if (with_counts) {
        tally sum = {0};
        count_outcomes(current, &sum);
        jp_buffer_format(out, ": %zu passed, %zu failed, %zu skipped", sum.passed, sum.failed,
                         sum.skipped);
    }
    jp_buffer_add_byte(out, '\n');
}

// How many of the cases that have a result in just these editions got an error; 0 unless most did.
static size_t count_refusals(const suite_run *current, jp_edition editions) {
    size_t asked = 0;
    size_t alarms = 0;
    for (const outcome *at = current->outcomes; at < current->outcomes + current->count; at++) {
        if (at->test->editions == editions && at->test->result.length > 0) {
            asked++;
            alarms += verdict_is_failure(at->verdict) && outcome_is_alarm(at) && at->actual.error;
        }
    }
    return asked >= LEAST_CASES_FOR_EDITION_HINT && 2 * alarms > asked ? alarms : 0;
}

// A subject that calls itself Community, or that refuses everything, has other trouble.
static size_t count_signs_of_classic(const suite_run *current) {
    if (current->about->claims_community || count_refusals(current, JP_IN_BOTH) > 0)
        return 0;
    return count_refusals(current, JP_IN_COMMUNITY);
}

// A run that never met the rule says nothing about its waiver.
static void add_needless_waiver(jp_buffer *out, const suite_run *current, jp_rule rule) {
    size_t passed = 0;
    for (const outcome *at = current->outcomes; at < current->outcomes + current->count; at++) {
        if (at->waived == rule)
            return;
        if (at->verdict == VERDICT_PASS) {
            case_profile profile = suite_run_profile(current, at->test);
            passed += profile.rule == rule || jp_rule_set_has(&profile.rules, rule);
        }
    }
    if (passed > 0)
        jp_buffer_format(out,
                         "  %sthe waiver of %s is no longer needed%s: it excused nothing, and %zu "
                         "case%s of that rule passed\n",
                         style(STYLE_YELLOW), jp_rules[rule].id, style(STYLE_PLAIN), passed,
                         noun_ending(passed));
}

static void add_hints(jp_buffer *out, const suite_run *current) {
    for (jp_rule rule = 0; rule < JP_RULE_COUNT && current->count == current->planned; rule++)
        if (current->about->dialect.reasons[rule])
            add_needless_waiver(out, current, rule);
    size_t refused = count_signs_of_classic(current);
    if (refused > 0)
        jp_buffer_format(out,
                         "  %zu failed by refusing what only Community has; if it is classic, give "
                         "--spec classic\n",
                         refused);
    size_t unnamed = 0;
    for (const outcome *at = current->outcomes; at < current->outcomes + current->count; at++)
        unnamed += at->verdict == VERDICT_WRONG_ERROR && outcome_is_alarm(at) && at->actual.error &&
                   strcmp(at->actual.error, "unknown") == 0;
    if (unnamed > 0 && !current->about->any_error)
        jp_buffer_format(
            out, "  %zu failed with an error that names no kind, which --any-error accepts\n",
            unnamed);
    if (current->left_out > 0)
        jp_buffer_format(out, "  %zu left out: of the other edition\n", current->left_out);
    if (current->count < current->planned)
        jp_buffer_format(out, "  %zu not run: %s\n", current->planned - current->count,
                         current->has_stopped ? "stopped at the first failure" : "interrupted");
}

void display_subjects(suite_runs runs) {
    for (const suite_run *current = runs.items; current < runs.items + runs.count; current++) {
        jp_buffer out = {0};
        add_subject(&out, current, runs.count > 1);
        if (runs.count == 1)
            add_reasons(&out, current, VERDICT_OPEN);
        add_reasons(&out, current, VERDICT_SKIPPED);
        add_hints(&out, current);
        print(&out);
    }
}

void display_table(const results *recorded) {
    jp_buffer out = {0};
    jp_buffer_add_byte(&out, '\n');
    render_feature_table(&out, recorded, terminal_columns(), style(STYLE_PLAIN)[0] != '\0');
    jp_buffer_add_byte(&out, '\n');
    print(&out);
}

void display_add_gate_summary(jp_buffer *out, gate_tally count) {
    jp_buffer_format(out, "Against the baseline: %zu known, %zu new, %zu changed, %zu fixed.",
                     count.known, count.added, count.changed, count.fixed);
}

void display_add_update_command(jp_buffer *out) {
    char *const *words = invocation_words();
    shell_quote(out, jp_text_of(words[0]));
    for (words++; *words; words++)
        shell_add_word(out, *words);
    shell_add_word(out, "--update-baseline");
}

void display_gate(const gate *judge, suite_runs runs, bool is_update) {
    gate_tally count = gate_count(runs);
    size_t unmet = gate_count_unmet(judge, runs);
    jp_buffer out = {0};
    display_add_gate_summary(&out, count);
    jp_buffer_add_byte(&out, '\n');
    if (!is_update && unmet > 0)
        jp_buffer_format(&out, "This run did not cover %zu known failure%s.\n", unmet,
                         noun_ending(unmet));
    if (!is_update && count.varying > 0)
        jp_buffer_format(&out, "%zu case%s gave varying answers when asked again.\n", count.varying,
                         noun_ending(count.varying));
    if (!is_update && count.added + count.changed + count.fixed + count.varying > 0) {
        jp_buffer_add_string(&out, "To record this as known: ");
        display_add_update_command(&out);
        jp_buffer_add_byte(&out, '\n');
    }
    print(&out);
}

void display_since(suite_runs runs, const subject_info *earlier, size_t mended) {
    gate_tally count = gate_count(runs);
    jp_buffer out = {0};
    jp_buffer_add_string(&out, "Since ");
    safe_line(&out, jp_text_of(earlier->name));
    jp_buffer_add_string(&out, earlier->version[0] ? " " : "");
    safe_line(&out, jp_text_of(earlier->version));
    jp_buffer_format(&out, ": %zu newly failing, %zu mended, %zu not right in either.\n",
                     count.added, mended, count.known);
    print(&out);
}

void display_totals(suite_runs runs) {
    tally sum = {0};
    for (size_t i = 0; i < runs.count; i++)
        count_outcomes(&runs.items[i], &sum);
    jp_buffer out = {0};
    jp_buffer_format(&out, "%s%zu passed, %zu failed, %zu skipped%s\n",
                     style(sum.failed > 0 ? STYLE_RED : STYLE_GREEN), sum.passed, sum.failed,
                     sum.skipped, style(STYLE_PLAIN));
    print(&out);
}
