// jpcheck reduce: reduces one case on which a subject fails.
#include "harness/campaign/campaigns.h"
#include "harness/campaign/example.h"
#include "harness/campaign/store.h"
#include "harness/commands/commands.h"
#include "harness/display/findings.h"
#include "harness/io/atomic_file.h"
#include "harness/io/input.h"
#include "harness/io/terminal.h"

// A fault that depends on the order of a hash table may not show every time.
#define TRIES 8

typedef struct {
    subject_options subjects;
    const char *document;
    const char *out;
} reduce_settings;

typedef struct {
    subject_set *set;
    subject *target;
    const subject_info *about;
    jp_arena arena; // for the last reply
    subject_reply reply;
    judgement judged;
} asking;

static judgement judge_reply(const subject_info *about, const fuzz_profile *profile,
                             const subject_reply *reply) {
    jp_question question = fuzz_question(profile->test, profile->edition);
    return verdict_judge_answer(&question, &profile->answer, reply, about);
}

// Puts the case to a fresh process. False after an interruption.
static bool try_case(asking *attempt, const fuzz_profile *profile) {
    subject_case question = {profile->test.expression, profile->test.given};
    subject_restart(attempt->target);
    for (size_t i = 0; i < TRIES; i++) {
        jp_arena_reset(&attempt->arena);
        if (!subject_ask(attempt->target, &question, 1, &attempt->arena, &attempt->reply))
            return false;
        attempt->judged = judge_reply(attempt->about, profile, &attempt->reply);
        if (verdict_is_failure(attempt->judged.verdict))
            break;
    }
    return true;
}

static bool save_findings(const char *folder, const subject_info *about, recorded_finding *item) {
    recorded_campaign campaign = {
        .subject = verdict_subject(about), .findings = item, .finding_count = item ? 1 : 0};
    jp_buffer text = {0};
    jp_buffer problem = {0};
    results_write_findings(&text, &(results){.campaigns = &campaign, .campaign_count = 1});
    bool is_saved = save_buffer(folder, STORE_FINDINGS_FILE, &text, &problem);
    if (!is_saved)
        say_problem(&problem);
    jp_buffer_free(&text);
    return is_saved;
}

static int report(const reduce_settings *settings, const subject_info *about,
                  recorded_finding *item) {
    jp_buffer out = {0};
    item->count = 0;
    show_finding(&out, item, 0);
    terminal_write(jp_buffer_text(&out));
    jp_buffer_free(&out);
    return !settings->out || save_findings(settings->out, about, item) ? STATUS_FAILED
                                                                       : STATUS_TROUBLE;
}

static int report_agreement(const reduce_settings *settings, const asking *attempt) {
    if (attempt->judged.verdict == VERDICT_SKIPPED)
        return cli_error("the case cannot be judged: %s", attempt->judged.reason);
    jp_rule point = attempt->judged.point;
    if (attempt->judged.verdict == VERDICT_OPEN && point != JP_RULE_COUNT)
        printf("Nothing to reduce: the answers differ only at an open point.\n%s: %s\n",
               jp_rules[point].id, jp_rules[point].sentence);
    else
        puts("Nothing to reduce: the subject agrees with the reference.");
    return !settings->out || save_findings(settings->out, attempt->about, NULL) ? STATUS_OK
                                                                                : STATUS_TROUBLE;
}

static int reduce_case(const reduce_settings *settings, asking *attempt,
                       const fuzz_profile *start) {
    uint32_t lacking = start->features & attempt->about->unsupported;
    if (lacking)
        return cli_error("the case needs the feature %s, which %s declares unsupported",
                         jp_feature_name((jp_feature)__builtin_ctz(lacking)), attempt->about->name);
    if (!try_case(attempt, start) || subject_failure(attempt->target))
        return STATUS_TROUBLE;
    if (!verdict_is_failure(attempt->judged.verdict))
        return report_agreement(settings, attempt);

    results found = {0};
    int status = STATUS_TROUBLE;
    fuzz_symptom symptom = example_symptom(attempt->judged.verdict, &attempt->reply);
    if (campaigns_reduce(attempt->set, start->test, symptom, &found) && !subjects_interrupted())
        status = found.campaigns->finding_count > 0
                     ? report(settings, attempt->about, found.campaigns->findings)
                     : cli_error("the reduced case does not fail in a fresh process");
    results_free(&found);
    return status;
}

static int reduce_with(const reduce_settings *settings, subject_set *set, fuzz_case test) {
    if (subjects_count(set) != 1)
        return cli_usage_error("name one subject, and not %zu", subjects_count(set));
    asking attempt = {set, .target = subjects_at(set, 0),
                      .about = subject_about(subjects_at(set, 0))};
    jp_arena arena = {0};
    fuzz_profile start;
    int status = fuzz_answer_case(test, attempt.about->edition, &arena, &start)
                     ? reduce_case(settings, &attempt, &start)
                     : cli_error("the case cannot be judged: %s", start.answer.error.message);
    if (subject_failure(attempt.target))
        status = cli_error("%s: %s", attempt.about->name, subject_failure(attempt.target));
    jp_arena_free(&arena);
    jp_arena_free(&attempt.arena);
    return status;
}

static int run_reduce(void *untyped, word_list operands) {
    const reduce_settings *settings = untyped;
    if (settings->subjects.count == 0)
        return cli_usage_error("name a subject with --impl, --adapter or --exe");
    jp_buffer given = {0};
    jp_buffer problem = {0};
    int status = STATUS_TROUBLE;
    if (input_read_given(settings->document, &given, &problem)) {
        subject_set *set = subjects_open(&settings->subjects);
        if (set)
            status = reduce_with(
                settings, set, (fuzz_case){jp_text_of(operands.items[0]), jp_buffer_text(&given)});
        subjects_close(set);
    } else {
        say_problem(&problem);
    }
    jp_buffer_free(&given);
    subjects_exit_if_interrupted();
    return status;
}

static const cli_option reduce_options[] = {
    {"filename", 'f', "FILE", "Read the document from FILE and not from standard input.",
     CLI_STRING(reduce_settings, document)},
    {"out", 0, "DIR", "Write the reduced case to DIR/findings.json, in the suite format.",
     CLI_STRING(reduce_settings, out)},
    {0},
};

const cli_command reduce_command = {
    .name = "reduce",
    .summary = "shrink one case on which a subject fails",
    .usage = "SUBJECT [OPTION]... [--] EXPR",
    .description = "Shrinks EXPR and the document on standard input together, for as long as the "
                   "subject shows the same fault, and names the rule that it breaks. The exit "
                   "status is 1 if there is a fault, and 0 if the subject's answer conforms.",
    .example = "jpcheck reduce --impl js-community 'sort(items[*].price)[0]' < shop.json",
    .groups = {{"Options", reduce_options, 0}, SUBJECT_OPTION_GROUPS(reduce_settings, subjects)},
    .settings_size = sizeof(reduce_settings),
    .least_operands = 1,
    .most_operands = 1,
    .run = run_reduce,
};
