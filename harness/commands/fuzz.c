// jpcheck fuzz: from subjects to a short list of their faults.

#include "harness/campaign/campaigns.h"
#include "harness/campaign/known.h"
#include "harness/commands/commands.h"
#include "harness/commands/since.h"
#include "harness/display/findings.h"
#include "harness/io/terminal.h"

#include <inttypes.h>
#include <stdlib.h>

#define DEFAULT_SECONDS 30
#define MOST_SHARDS 1000000

typedef struct {
    subject_options subjects;
    uint64_t seed;
    double seconds;
    uint64_t cases;
    uint32_t shard, shards;
    jp_feature focus;
    int oracle;
    const char *out;
    const char *baseline;
    bool update_baseline;
    const char *since;
} fuzz_settings;

static const fuzz_settings fuzz_defaults = {
    .seed = 1, .cases = SEARCH_NO_BOUND, .focus = FUZZ_NO_FOCUS};

static const char *const oracle_names[] = {"reference", "laws", "jq", NULL};
// By the option's value, which is 0 where it is not given.
static const struct {
    const fuzz_source *source;
    const judge *judge;
} oracles[] = {{&fuzz_random_source, &by_reference},
               {&fuzz_random_source, &by_reference},
               {&fuzz_laws_source, &by_laws},
               {&fuzz_jq_source, &by_jq}};

static const char *read_count(const char *text, unsigned long *count) {
    char *end = NULL;
    if (*text >= '0' && *text <= '9')
        *count = strtoul(text, &end, 10);
    return end;
}

// Job arrays count from 0 or from 1, so 0 and N name one shard, and either way covers them all.
static bool take_shard(void *untyped, const char *argument) {
    fuzz_settings *settings = untyped;
    unsigned long index = 0;
    unsigned long count = 0;
    const char *slash = read_count(argument, &index);
    const char *end = slash && *slash == '/' ? read_count(slash + 1, &count) : NULL;
    if (!end || *end || count == 0 || count > MOST_SHARDS || index > count) {
        say_usage_error("--shard takes I/N, with I from 1 to N and N at most %d, and not '%s'",
                        MOST_SHARDS, argument);
        return false;
    }
    settings->shard = (uint32_t)(index == 0 ? count : index);
    settings->shards = (uint32_t)count;
    return true;
}

static bool take_focus(void *untyped, const char *argument) {
    fuzz_settings *settings = untyped;
    uint32_t named = 0;
    jp_buffer cause = {0};
    if (feature_set_add(&named, jp_text_of(argument), &cause))
        settings->focus = (jp_feature)__builtin_ctz(named);
    else
        say_usage_error("%s", lasting_text(&cause));
    return named != 0;
}

static bool lacks_focus(const subject_info *about, jp_feature focus) {
    uint32_t features =
        fuzz_generator_for(NULL, NULL, about->edition).features & ~about->unsupported;
    return focus != FUZZ_NO_FOCUS && !(features & JP_FEATURE_BIT(focus));
}

// Among many subjects, some may well lack the feature; they get a campaign without it.
static bool check_focus(const subject_set *set, jp_feature focus) {
    size_t lacking = 0;
    for (size_t i = 0; i < subjects_count(set); i++) {
        const subject_info *about = subject_about(subjects_at(set, i));
        if (lacks_focus(about, focus)) {
            say_warning("%s (%s) does not have the feature %s", about->name,
                        jp_edition_name(about->edition), jp_feature_name(focus));
            lacking++;
        }
    }
    if (lacking == subjects_count(set))
        say_error("--focus %s needs a subject that has that feature", jp_feature_name(focus));
    return lacking < subjects_count(set);
}

static uint64_t share_of(const fuzz_settings *settings, uint64_t cases) {
    if (cases == SEARCH_NO_BOUND || settings->shards == 0)
        return cases;
    return cases / settings->shards + (settings->shard <= cases % settings->shards);
}

static search_plan plan_for(const fuzz_settings *settings, const subject_set *set, size_t index,
                            const baseline *known) {
    search_plan plan = {.target = subjects_at(set, index),
                        .source = oracles[settings->oracle].source,
                        .judge = oracles[settings->oracle].judge,
                        .seed = settings->seed,
                        .shard = settings->shard,
                        .shards = settings->shards,
                        .focus = settings->focus,
                        .cases = share_of(settings, settings->cases),
                        .milliseconds = SEARCH_NO_BOUND,
                        .processes = subjects_jobs(set) / subjects_count(set),
                        .known = settings->baseline ? known : NULL};
    if (settings->seconds > 0)
        plan.milliseconds = (uint64_t)(settings->seconds * 1000) + (settings->seconds < 0.001);
    else if (plan.cases == SEARCH_NO_BOUND)
        plan.milliseconds = (uint64_t)DEFAULT_SECONDS * 1000;
    if (plan.processes == 0)
        plan.processes = 1;
    if (plan.processes > SEARCH_MAX_PROCESSES)
        plan.processes = SEARCH_MAX_PROCESSES;
    if (settings->since || (plan.known && plan.cases != SEARCH_NO_BOUND))
        plan.book = lasting_allocate(sizeof *plan.book);
    if (settings->since) {
        subject *earlier = subjects_at(set, subjects_count(set) - 1);
        plan.earlier = index == 0 ? earlier : needed(subject_clone(earlier));
        plan.book->is_gate = true;
    }
    return plan;
}

static void hold_against(ledger *book, const case_record *record) {
    char *marks = lasting_allocate(record->numbers);
    case_record_get_marks(record, marks);
    book->before = (jp_text){marks, record->numbers};
    book->is_gate = true;
}

// Only recorded cases can show a regression. So where another seed is asked for, they are asked
// too, in a second campaign. Returns how many plans there are then.
static size_t plan_gate(const fuzz_settings *settings, search_plan plans[2]) {
    const char *name = subject_about(plans->target)->name;
    const case_record *record = known_record(plans, false);
    if (record) {
        hold_against(plans->book, record);
        return 1;
    }
    record = known_record(plans, true);
    if (!record) {
        say_warning("%s has no record of which of these cases %s failed, so only its findings are "
                    "compared; --update-baseline records them",
                    settings->baseline, name);
        return 1;
    }
    say_note("%s records seed %" PRIu64 " of %s, so those cases are asked too, and they decide",
             settings->baseline, record->seed, name);
    plans[0].book->is_gate = true;
    plans[1] = plans[0];
    plans[1].target = needed(subject_clone(plans->target));
    plans[1].seed = record->seed;
    plans[1].cases = share_of(settings, record->cases);
    plans[1].book = lasting_allocate(sizeof(ledger));
    hold_against(plans[1].book, record);
    return 2;
}

static int show_findings(const results *found, const search_plan *plans) {
    int status = STATUS_OK;
    jp_buffer out = {0};
    for (size_t i = 0; i < found->campaign_count; i++) {
        const recorded_campaign *campaign = &found->campaigns[i];
        jp_buffer_add_string(&out, i > 0 ? "\n" : "");
        show_campaign(&out, campaign, &plans[i]);
        for (size_t j = 0; j < campaign->finding_count; j++)
            status = campaign->findings[j].known ? status : STATUS_FAILED;
    }
    terminal_write(jp_buffer_text(&out));
    fflush(stdout);
    if (out.failed)
        status = cli_error("out of memory");
    jp_buffer_free(&out);
    return status;
}

static int update_baseline(const fuzz_settings *settings, baseline *known, const results *found,
                           const search_plan *plans) {
    size_t before = known->count;
    bool names_subjects = known_names_subjects(known, found->campaign_count);
    for (size_t i = 0; i < found->campaign_count; i++)
        if (!known_add(known, &found->campaigns[i], names_subjects) ||
            (plans[i].book && !known_add_record(known, &plans[i], settings->cases, names_subjects)))
            return cli_error("out of memory");
    jp_buffer problem = {0};
    if (!baseline_save(known, settings->baseline, &problem))
        return cli_problem(&problem);
    say_note("%s: %zu added%s", settings->baseline, known->count - before,
             plans->book ? ", and the failing cases recorded" : "");
    return STATUS_OK;
}

static int fuzz_subjects(const fuzz_settings *settings, subject_set *set, baseline *known) {
    if (!check_focus(set, settings->focus))
        return STATUS_TROUBLE;
    search_plan *plans = lasting_allocate(2 * subjects_count(set) * sizeof *plans);
    size_t count = 0;
    for (size_t i = 0; i < subjects_count(set) - (settings->since != NULL); i++) {
        search_plan *plan = &plans[count];
        *plan = plan_for(settings, set, i, known);
        count +=
            plan->book && plan->known && !settings->update_baseline ? plan_gate(settings, plan) : 1;
    }
    results found = {0};
    bool is_complete =
        campaigns_run(set, plans, count, settings->out, &found) && !subjects_interrupted();
    int status = show_findings(&found, plans);
    if (!is_complete)
        status = STATUS_TROUBLE;
    else if (settings->update_baseline)
        status = update_baseline(settings, known, &found, plans);
    for (size_t i = 0; i < count; i++)
        if (plans[i].book)
            jp_buffer_free(&plans[i].book->marks);
    results_free(&found);
    return status;
}

static int run_fuzz(void *untyped, word_list operands) {
    (void)operands;
    const fuzz_settings *settings = untyped;
    if (settings->cases == 0)
        return cli_usage_error("--cases must be 1 or more");
    if (settings->since && settings->baseline)
        return cli_usage_error("--since takes the place of --baseline; give one of them");
    if (settings->update_baseline && !settings->baseline)
        return cli_usage_error("--update-baseline needs --baseline FILE");
    if (settings->focus != FUZZ_NO_FOCUS &&
        !(oracles[settings->oracle].source->features & JP_FEATURE_BIT(settings->focus)))
        return cli_usage_error("--oracle %s has no cases of the feature %s",
                               oracles[settings->oracle].judge->name,
                               jp_feature_name(settings->focus));
    baseline known = {0};
    jp_buffer problem = {0};
    int status = STATUS_TROUBLE;
    if (settings->baseline &&
        !baseline_load(&known, settings->baseline, settings->update_baseline, &problem)) {
        say_problem(&problem);
    } else {
        subject_set *set = subjects_open_since(&settings->subjects, settings->since);
        if (set)
            status = fuzz_subjects(settings, set, &known);
        subjects_close(set);
    }
    baseline_free(&known);
    subjects_exit_if_interrupted();
    return status;
}

static const cli_option fuzz_options[] = {
    {"seed", 0, "N", "Make the cases from seed N, and not from 1.", CLI_COUNT(fuzz_settings, seed)},
    {"time", 0, "SECONDS", "Stop after this long. The default is 30, unless --cases is given.",
     CLI_SECONDS(fuzz_settings, seconds)},
    {"cases", 0, "N", "Stop after N cases for each subject, all shards together.",
     CLI_COUNT(fuzz_settings, cases)},
    {"focus", 0, "FEATURE", "Stress one feature, such as ternary or pipe, among all the others.",
     CLI_CALL(take_focus)},
    {"oracle", 0, "NAME",
     "Judge by the reference (the default), or without trusting it: by laws or by jq.",
     CLI_CHOICE(fuzz_settings, oracle, oracle_names)},
    {"shard", 0, "I/N", "Run part I of a campaign that is split into N parts.",
     CLI_CALL(take_shard)},
    {"out", 0, "DIR", "Keep the campaign and its findings.json in DIR, and resume from there.",
     CLI_STRING(fuzz_settings, out)},
    {"baseline", 0, "FILE",
     "With --cases, fail only where FILE records a case as right. Otherwise fail only on findings "
     "that it does not list.",
     CLI_STRING(fuzz_settings, baseline)},
    {"update-baseline", 0, NULL,
     "Add the new findings to the baseline and, with --cases, record which cases fail.",
     CLI_FLAG(fuzz_settings, update_baseline)},
    {"since", 0, "SUBJECT", SINCE_HELP, CLI_STRING(fuzz_settings, since)},
    {0},
};

const cli_command fuzz_command = {
    .name = "fuzz",
    .summary = "find a subject's faults with generated cases",
    .usage = "SUBJECT... [OPTION]...",
    .description = "Generates documents and expressions, judges each subject's answers against the "
                   "reference, and reduces the failures to one short reproducer for each fault, "
                   "the most harmful first. "
                   "Differences that the specification permits are listed apart. The exit status "
                   "is 1 if there is a finding that the baseline does not list.",
    .example = "jpcheck fuzz --impl js-community --time 30 --out campaign\n"
               "jpcheck fuzz --adapter 'node adapter.js' --focus ternary --cases 100000",
    .groups = {{"Options", fuzz_options, 0}, SUBJECT_OPTION_GROUPS(fuzz_settings, subjects)},
    CLI_DEFAULTS(fuzz_defaults),
    .run = run_fuzz,
};
