// jpcheck stress: size, depth, growth, state, threads and locale.

#include "reports/stress.h"
#include "engine/src/values/json.h"
#include "fuzz/sizes/families.h"
#include "harness/campaign/campaigns.h"
#include "harness/campaign/known.h"
#include "harness/commands/commands.h"
#include "harness/display/findings.h"
#include "harness/io/terminal.h"
#include "harness/stress/study.h"

#define MOST_CHOICES 256
#define MOST_MEMORY_MIB 1048576

typedef struct {
    subject_options subjects;
    stress_choice choices[MOST_CHOICES];
    size_t choice_count;
    bool print;
    uint64_t memory_mib;
    const char *out;
    const char *baseline;
    bool update_baseline;
} stress_settings;

static const stress_settings stress_defaults = {.memory_mib = STRESS_DEFAULT_MEMORY_MIB};

static bool take_choice(stress_settings *settings, char *word) {
    char *size = strchr(word, '=');
    char *end = NULL;
    unsigned long number = size && jp_is_digit(size[1]) ? strtoul(size + 1, &end, 10) : 0;
    if (size && (number == 0 || number > STRESS_MOST_SIZE || *end)) {
        say_usage_error("--only takes a size from 1 to %d, and not '%s'", STRESS_MOST_SIZE,
                        size + 1);
        return false;
    }
    if (size)
        *size = '\0';
    stress_choice choice = {word, (uint32_t)number};
    if (!stress_choice_exists(choice)) {
        jp_buffer groups = {0};
        stress_add_groups(&groups);
        say_usage_error("there is no %s '%s'; names are like chain.or, and start with one of %s",
                        size ? "family" : "check", word, lasting_text(&groups));
        return false;
    }
    if (settings->choice_count == MOST_CHOICES) {
        say_usage_error("--only takes at most %d names", MOST_CHOICES);
        return false;
    }
    settings->choices[settings->choice_count++] = choice;
    return true;
}

static bool take_only(void *settings, const char *argument) {
    for (;;) {
        size_t length = strcspn(argument, ",");
        if (!take_choice(settings, memcpy(lasting_allocate(length + 1), argument, length)))
            return false;
        if (argument[length] == '\0')
            return true;
        argument += length + 1;
    }
}

static void add_group(jp_buffer *out, const size_family *family, uint32_t size) {
    jp_buffer expression = {0};
    family_spell(&expression, family->expression, size, false);
    jp_buffer_add_string(out, "{\"given\":");
    family_spell(out, family->given, size, false);
    jp_buffer_format(out, ",\"cases\":[{\"comment\":\"%s\",\"expression\":", family->name);
    jp_json_write_string(out, jp_buffer_text(&expression));
    jp_buffer_add_string(out,
                         family_wants_error(family) ? ",\"error\":\"syntax\"" : ",\"result\":");
    if (!family_wants_error(family))
        family_spell(out, family->answer, size, false);
    jp_buffer_add_string(out, "}]}");
    out->failed |= expression.failed;
    jp_buffer_free(&expression);
}

static int print_cases(const stress_settings *settings) {
    bool are_sized = settings->choice_count > 0;
    for (size_t i = 0; i < settings->choice_count; i++)
        are_sized &= settings->choices[i].size > 0;
    if (!are_sized)
        return cli_usage_error("--print needs families with sizes, as in --only chain.or=500");
    jp_buffer out = {0};
    size_family family;
    for (size_t i = 0; i < settings->choice_count; i++) {
        for (jp_text rest = {0}; family_next(&rest, &family);) {
            if (stress_choice_covers(settings->choices[i], family.name)) {
                jp_buffer_add_string(&out, out.length > 0 ? ",\n " : "[");
                add_group(&out, &family, settings->choices[i].size);
            }
        }
    }
    jp_buffer_add_string(&out, "]\n");
    int status = out.failed ? cli_error("out of memory") : STATUS_OK;
    if (!out.failed)
        terminal_write(jp_buffer_text(&out));
    jp_buffer_free(&out);
    return status;
}

static int show_study(const recorded_campaign *campaign, const search_plan *plan, bool is_first) {
    jp_buffer out = {0};
    jp_buffer_add_string(&out, is_first ? "" : "\n");
    render_stress_table(&out, campaign);
    show_campaign(&out, campaign, plan);
    terminal_write(jp_buffer_text(&out));
    fflush(stdout);
    int status = STATUS_OK;
    for (size_t i = 0; i < campaign->finding_count; i++)
        status = campaign->findings[i].known ? status : STATUS_FAILED;
    if (out.failed)
        status = cli_error("out of memory");
    jp_buffer_free(&out);
    return status;
}

// One after the other: together they would take each other's time and a laptop's memory.
static int stress_subjects(const stress_settings *settings, subject_set *set, baseline *known) {
    stress_terms terms = {settings->choices, settings->choice_count, settings->memory_mib,
                          settings->update_baseline};
    if (!subject_can_be_capped())
        say_warning("this system does not tell what a process uses, so memory has no cap, and "
                    "times are those of the clock");
    size_t listed = known->count;
    bool names_subjects = known_names_subjects(known, subjects_count(set));
    int worst = STATUS_OK;
    for (size_t i = 0; i < subjects_count(set) && !subjects_interrupted(); i++) {
        search_plan plan = stress_plan(subjects_at(set, i), &terms);
        plan.known = settings->baseline ? known : NULL;
        results found = {0};
        bool is_complete =
            campaigns_run(set, &plan, 1, settings->out, &found) && !subjects_interrupted();
        int status =
            found.campaign_count > 0 ? show_study(found.campaigns, &plan, i == 0) : STATUS_TROUBLE;
        if (!is_complete)
            status = STATUS_TROUBLE;
        else if (settings->update_baseline && !known_add(known, found.campaigns, names_subjects))
            status = cli_error("out of memory");
        worst = status > worst ? status : worst;
        stress_plan_free(&plan);
        results_free(&found);
    }
    if (!settings->update_baseline || worst == STATUS_TROUBLE || subjects_interrupted())
        return worst;
    jp_buffer problem = {0};
    if (!baseline_save(known, settings->baseline, &problem))
        return cli_problem(&problem);
    say_note("%s: %zu added", settings->baseline, known->count - listed);
    return STATUS_OK;
}

static int run_stress(void *untyped, word_list operands) {
    (void)operands;
    const stress_settings *settings = untyped;
    if (settings->print)
        return print_cases(settings);
    if (settings->memory_mib == 0 || settings->memory_mib > MOST_MEMORY_MIB)
        return cli_usage_error("--memory must be from 1 to %d", MOST_MEMORY_MIB);
    if (settings->update_baseline && !settings->baseline)
        return cli_usage_error("--update-baseline needs --baseline FILE");
    baseline known = {0};
    jp_buffer problem = {0};
    int status = STATUS_TROUBLE;
    if (settings->baseline &&
        !baseline_load(&known, settings->baseline, settings->update_baseline, &problem)) {
        say_problem(&problem);
    } else {
        subject_set *set = subjects_open(&settings->subjects);
        if (set)
            status = stress_subjects(settings, set, &known);
        subjects_close(set);
    }
    baseline_free(&known);
    subjects_exit_if_interrupted();
    return status;
}

static const cli_option stress_options[] = {
    {"only", 0, "NAME[=SIZE]",
     "Run only this check, such as chain.or, or this group, such as array, state or locale. With "
     "a SIZE, ask a family at that size alone. Several may be joined by commas.",
     CLI_CALL(take_only)},
    {"print", 0, NULL, "Write the cases of --only NAME=SIZE as a suite, and ask nothing.",
     CLI_FLAG(stress_settings, print)},
    {"memory", 0, "MIB", "End a subject that holds more memory than this. The default is 2048.",
     CLI_COUNT(stress_settings, memory_mib)},
    {"out", 0, "DIR", "Keep the results in DIR, for `jpcheck report`.",
     CLI_STRING(stress_settings, out)},
    {"baseline", 0, "FILE", "Fail only on findings that FILE does not list.",
     CLI_STRING(stress_settings, baseline)},
    {"update-baseline", 0, NULL,
     "Add the new findings to the baseline. This looks at larger sizes too, for what another "
     "machine may find sooner.",
     CLI_FLAG(stress_settings, update_baseline)},
    {0},
};

const cli_command stress_command = {
    .name = "stress",
    .summary = "find faults of size, depth, growth, state, threads and locale",
    .usage = "SUBJECT... [OPTION]...",
    .description =
        "Grows a case for every operator and function to 100,000 links or levels and 1,000,000 "
        "elements, checks each answer, and bisects to the size where a subject crashes, hangs, "
        "answers wrongly or refuses. Reports time that grows much faster than the size. It also "
        "looks for answers that depend on earlier requests, on other threads or on the locale.\n"
        "A clean refusal is a limit, and no finding unless real queries reach it. The exit status "
        "is 1 if there is a finding that the baseline does not list.",
    .example = "jpcheck stress --impl python --out results\n"
               "jpcheck stress --adapter 'node adapter.js' --only array,state\n"
               "jpcheck stress --only chain.or=500 --print",
    .groups = {{"Options", stress_options, 0}, SUBJECT_OPTION_GROUPS(stress_settings, subjects)},
    CLI_DEFAULTS(stress_defaults),
    .run = run_stress,
};
