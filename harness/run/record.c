#include "harness/run/record.h"

#include "harness/io/atomic_file.h"
#include "harness/store/gather.h"
#include "harness/subject/verdict.h"
#include "reports/render.h"

#include <inttypes.h>
#include <stdlib.h>

static const char *name_of_suite(word_list paths) {
    jp_buffer name = {0};
    for (size_t i = 0; i < paths.count; i++)
        jp_buffer_format(&name, "%s%s", i > 0 ? " " : "", paths.items[i]);
    return paths.count > 0 ? lasting_text(&name) : "jpcheck";
}

static const char *version_of_suite(const suite *selected) {
    uint64_t digest = 0;
    for (size_t i = 0; i < selected->count; i++) {
        const suite_case *test = &selected->cases[i];
        if (i == 0 || test->given.bytes != test[-1].given.bytes)
            digest = text_digest(digest, test->given);
        digest = text_digest(digest, test->expression);
        digest = text_digest(digest, test->error == JMESPATH_OK
                                         ? test->result
                                         : jp_text_of(jmespath_error_name(test->error)));
    }
    jp_buffer version = {0};
    jp_buffer_format(&version, "%016" PRIx64, digest);
    return lasting_text(&version);
}

static recorded_case record_case(const suite_run *current, const suite_case *test,
                                 const char *file) {
    jp_rule rule = test->rule != JP_RULE_COUNT ? test->rule : suite_run_profile(current, test).rule;
    return (recorded_case){
        .file = file,
        .group = (uint32_t)test->group,
        .index = (uint32_t)test->index,
        .expression = test->expression,
        .given = test->given,
        .expected = suite_case_expected(test),
        .rule = rule == JP_RULE_COUNT ? NULL : jp_rules[rule].id,
        .feature = rule == JP_RULE_COUNT ? JP_FEATURE_COUNT : jp_rules[rule].feature,
    };
}

static recorded_verdict *record_verdicts(const suite_run *current) {
    recorded_case *cases = lasting_allocate(current->count * sizeof *cases);
    recorded_verdict *verdicts = lasting_allocate(current->count * sizeof *verdicts);
    const char *file = NULL;
    jp_buffer text = {0};
    for (size_t i = 0; i < current->count; i++) {
        const outcome *result = &current->outcomes[i];
        if (i == 0 || result->test->file != result[-1].test->file) {
            jp_buffer_format(&text, "%s.json", result->test->file->category);
            file = lasting_text(&text);
        }
        cases[i] = record_case(current, result->test, file);
        verdicts[i] = (recorded_verdict){.test = &cases[i],
                                         .verdict = result->verdict,
                                         .actual = result->actual,
                                         .reason = result->reason,
                                         .known = result->standing == STANDING_KNOWN};
        if (verdict_is_failure(result->verdict)) {
            suite_run_add_rerun(&text, current, result->test);
            verdicts[i].command = lasting_text(&text);
        }
    }
    return verdicts;
}

results record_runs(suite_runs runs, const suite *selected, word_list paths, int64_t started) {
    results recorded = {.runs = lasting_allocate(runs.count * sizeof(recorded_run))};
    const char *name = name_of_suite(paths);
    const char *version = version_of_suite(selected);
    for (const suite_run *current = runs.items; current < runs.items + runs.count; current++) {
        recorded.runs[recorded.run_count++] = (recorded_run){
            .subject = verdict_subject(current->about),
            .jpcheck = JPCHECK_VERSION,
            .suite = name,
            .suite_version = version,
            .started = started,
            .verdicts = record_verdicts(current),
            .count = current->count,
            .not_run = current->planned - current->count,
        };
    }
    return recorded;
}

static bool is_replaced(const recorded_run *old, const results *recorded) {
    for (size_t i = 0; i < recorded->run_count; i++)
        if (results_same_subject(&old->subject, &recorded->runs[i].subject))
            return true;
    return false;
}

bool record_save(const results *recorded, const char *folder) {
    results all = {0};
    jp_buffer stored = {0};
    jp_buffer junit = {0};
    jp_buffer problem = {0};
    bool is_saved = results_load_if_there(&all, folder, RESULTS_RUN_FILE, &problem);
    recorded_run *runs = lasting_allocate((all.run_count + recorded->run_count) * sizeof *runs);
    size_t count = 0;
    for (size_t i = 0; i < all.run_count; i++)
        if (!is_replaced(&all.runs[i], recorded))
            runs[count++] = all.runs[i];
    for (size_t i = 0; i < recorded->run_count; i++)
        runs[count++] = recorded->runs[i];
    all.runs = runs;
    all.run_count = count;
    results_write(&stored, &all);
    render_junit(&junit, &all);
    is_saved = is_saved && save_buffer(folder, RESULTS_RUN_FILE, &stored, &problem) &&
               save_buffer(folder, RECORD_JUNIT_FILE, &junit, &problem);
    if (!is_saved)
        say_problem(&problem);
    jp_buffer_free(&stored);
    jp_buffer_free(&junit);
    results_free(&all);
    return is_saved;
}
