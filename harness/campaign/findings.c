#include "harness/campaign/findings.h"

#include "fuzz/reduce/scan.h"
#include "harness/campaign/known.h"

#include <stdio.h>
#include <stdlib.h>

void findings_free(finding_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        example_free(&list->items[i]->confirmed);
        jp_arena_free(&list->items[i]->best_arena);
        free(list->items[i]);
    }
    for (size_t point = 0; point < JP_RULE_COUNT; point++)
        example_free(&list->open_points[point]);
    jp_buffer_free(&list->problem);
}

finding *findings_with_key(finding_list *list, const char *key, bool is_regression) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i]->cause.key, key) == 0 &&
            list->items[i]->is_regression == is_regression)
            return list->items[i];
    if (list->count == FINDINGS_MAX)
        return NULL;
    finding *item = calloc(1, sizeof *item);
    list->problem.failed |= !item;
    if (item) {
        snprintf(item->cause.key, sizeof item->cause.key, "%s", key);
        item->is_regression = is_regression;
        item->check = CHECK_REFUTED;
        list->items[list->count++] = item;
    }
    return item;
}

void findings_take(finding_list *list, const recorded_finding *record, uint64_t cause,
                   const char *label) {
    finding *item = findings_with_key(list, record->key, false);
    if (!item)
        return;
    list->problem.failed |= !example_copy(&item->confirmed, record);
    list->has_news = true;
    item->check = CHECK_PASSED;
    item->cause.error = JMESPATH_ERROR_LIMIT; // so that it fits no case
    item->count = record->count;
    item->named_cause = cause;
    item->label = label;
}

bool findings_pose(const finding_list *list, const fuzz_profile *profile, const fuzz_frame *frame,
                   jp_arena *arena, fuzz_trial *trial) {
    trial->profile = *profile;
    trial->frame = *frame;
    return list->plan->source->pose(&list->order, arena, trial);
}

void findings_topic_key(const finding_list *list, const fuzz_trial *trial, fuzz_symptom symptom,
                        char key[FUZZ_KEY_SIZE]) {
    jp_buffer words = {0};
    if (fuzz_is_grave(symptom) && !list->plan->study)
        jp_buffer_format(&words, " %s",
                         verdict_name(symptom.is_invalid          ? VERDICT_INVALID_OUTPUT
                                      : symptom.kind == FUZZ_HUNG ? VERDICT_TIMEOUT
                                                                  : VERDICT_CRASH));
    else
        list->plan->source->add_topic(&words, trial);
    jp_text topic = jp_buffer_text(&words);
    snprintf(key, FUZZ_KEY_SIZE, "%s%.*s", list->plan->judge->name, (int)topic.length, topic.bytes);
    jp_buffer_free(&words);
}

fuzz_cause findings_cause_of(const finding_list *list, const fuzz_candidate *reduced,
                             const fuzz_frame *frame) {
    if (!list->plan->source->add_topic)
        return fuzz_cause_of(reduced);
    fuzz_cause cause = {.symptom = reduced->symptom};
    jp_arena arena = {0};
    fuzz_trial trial;
    if (findings_pose(list, &reduced->profile, frame, &arena, &trial))
        findings_topic_key(list, &trial, reduced->symptom, cause.key);
    jp_arena_free(&arena);
    return cause;
}

static bool propose(finding_list *list, finding *item, fuzz_case test, fuzz_symptom symptom,
                    fuzz_case shown, const fuzz_frame *frame) {
    jp_arena arena = {0};
    fuzz_candidate best = {.symptom = symptom};
    shown =
        (fuzz_case){jp_arena_copy(&arena, shown.expression), jp_arena_copy(&arena, shown.given)};
    if (!shown.expression.bytes || !shown.given.bytes ||
        !fuzz_profile_case(test, list->order.edition, symptom, &arena, &best.profile)) {
        jp_arena_free(&arena);
        return false;
    }
    jp_arena_free(&item->best_arena);
    item->best_arena = arena;
    item->best = best;
    item->shown = shown;
    item->frame = *frame;
    item->cause = findings_cause_of(list, &best, frame);
    item->check = CHECK_DUE;
    return true;
}

// A value or a crash says more than another error, and is a failure under --any-error too. Of two
// errors, one in place of a value says more.
static int mildness(const fuzz_candidate *reduced) {
    return reduced->symptom.kind != FUZZ_GAVE_ERROR            ? 0
           : reduced->profile.answer.error.kind == JMESPATH_OK ? 1
                                                               : 2;
}

static bool is_better(const fuzz_candidate *a, const fuzz_candidate *b) {
    return mildness(a) != mildness(b) ? mildness(a) < mildness(b)
                                      : fuzz_is_simpler(&a->profile, &b->profile);
}

static size_t size_of(fuzz_case test) {
    return 4 * test.expression.length + test.given.length;
}

void finding_count(finding *item, const failure *failed) {
    if (item->count < FINDING_SAMPLES)
        item->samples[item->count] = failed->traits;
    item->count++;
    item->was_failing |= failed->past == PAST_WRONG;
}

finding *findings_add(finding_list *list, const failure *failed, reduced_failure reduced) {
    const fuzz_candidate *best = reduced.best;
    bool is_regression = failed->past == PAST_RIGHT;
    fuzz_cause cause = findings_cause_of(list, best, &failed->frame);
    for (size_t i = 0; i < list->count && cause.is_indirect; i++) {
        finding *item = list->items[i];
        if (finding_stands(item) && item->is_regression == is_regression &&
            fuzz_cause_underlies(&item->cause, &cause)) {
            finding_count(item, failed);
            return item;
        }
    }
    finding *item = findings_with_key(list, cause.key, is_regression);
    if (!item)
        return NULL;
    bool is_first = !finding_stands(item);
    if (is_first && item->count == 0)
        item->first_request = failed->request;
    if (is_first) {
        item->count = 0;
        item->also = (fuzz_set){0};
        item->first_case = failed->cases;
        item->first_ms = failed->milliseconds;
    }
    finding_count(item, failed);
    // Beside other operations, a function is only a means to show the fault.
    if (!cause.operations[1])
        fuzz_set_join(&item->also, &best->also);
    // Reduction may have slipped to the old fault that has this key. Only the case itself is sure
    // to have passed before.
    bool shows_whole = is_regression && known_lists(list->plan, cause.key);
    if (is_first || (shows_whole ? size_of(failed->test) < size_of(item->shown)
                                 : is_better(best, &item->best))) {
        item->is_stored = false;
        item->has_residue = reduced.residue != NULL;
        item->residue = reduced.residue ? *reduced.residue : (trait_set){0};
        list->problem.failed |=
            !propose(list, item, best->profile.test, best->symptom,
                     shows_whole ? failed->test : reduced.shown, &failed->frame);
    }
    return item;
}

static unsigned oddities_of(const fuzz_profile *profile, unsigned *oddities) {
    if (*oddities == ODDITIES_UNKNOWN)
        *oddities = fuzz_oddities_of(profile->test);
    return *oddities;
}

bool finding_fits(const finding *item, const fuzz_profile *profile, unsigned *oddities) {
    return fuzz_cause_fits(&item->cause, profile) && finding_stands(item) &&
           (item->cause.oddities == 0 ||
            (item->cause.oddities & ~oddities_of(profile, oddities)) == 0);
}

static fuzz_case case_of(const recorded_finding *record) {
    return (fuzz_case){record->expression, record->given};
}

static bool calls_its_function(const finding *item, jp_text expression) {
    const char *own = item->cause.operations[1] ? NULL : item->cause.operations[0];
    for (text_piece piece = {0}; own && fuzz_scan_next(expression, &piece);) {
        const jp_function *called =
            jp_function_named(jp_text_part(expression, piece.start, piece.end), JP_COMMUNITY);
        if (called && (strcmp(called->name, own) == 0 ||
                       fuzz_set_has(&item->also, (size_t)(called - jp_functions))))
            return true;
    }
    return false;
}

static bool could_be_behind(const finding *item, const fuzz_profile *profile, unsigned *oddities,
                            const recorded_answer *actual) {
    const fuzz_cause *cause = &item->cause;
    if (!finding_stands(item))
        return false;
    // A broken rule may show in any way further on, as an infinite sum does in `sum(@) > `0``.
    if (cause->rule != JP_RULE_COUNT && jp_rules[cause->rule].rank > JP_GENERAL &&
        jp_rule_set_has(&profile->rules, cause->rule))
        return true;
    if (fuzz_is_grave(cause->symptom))
        return false;
    if (fuzz_is_refusal(cause->symptom) && actual->error && strcmp(actual->error, "syntax") == 0 &&
        (cause->oddities & oddities_of(profile, oddities)))
        return true;
    // A cause that asks nothing of a case fits them all, and explains none.
    return (finding_fits(item, profile, oddities) &&
            fuzz_next_rule(&cause->rules, 0) != JP_RULE_COUNT) ||
           (!cause->is_error_due && cause->oddities == 0 &&
            calls_its_function(item, profile->test.expression));
}

bool findings_explain(const finding_list *list, const example *open_point) {
    jp_arena arena = {0};
    fuzz_profile profile;
    unsigned oddities = ODDITIES_UNKNOWN;
    bool is_explained = false;
    if (fuzz_answer_case(case_of(&open_point->record), list->order.edition, &arena, &profile))
        for (size_t i = 0; i < list->count && !is_explained; i++)
            is_explained =
                could_be_behind(list->items[i], &profile, &oddities, &open_point->record.actual);
    jp_arena_free(&arena);
    return is_explained;
}

void findings_show_open_point(finding_list *list, const fuzz_trial *trial, ruling ruled,
                              const subject_reply *reply) {
    example *shown = &list->open_points[ruled.point];
    example next = {.record = {.expression = trial->profile.test.expression,
                               .given = trial->profile.test.given,
                               .actual.error = reply->kind == REPLY_ERROR
                                                   ? jmespath_error_name(reply->error)
                                                   : NULL}};
    if (!example_is_set(shown) ||
        ((size_of(trial->profile.test) < size_of(case_of(&shown->record)) ||
          findings_explain(list, shown)) &&
         !findings_explain(list, &next)))
        list->problem.failed |=
            !example_set(shown, list->about, list->plan->judge, trial, ruled, reply);
}

fuzz_symptom findings_symptom_of(const recorded_finding *record) {
    subject_reply reply = {.kind = record->actual.error                 ? REPLY_ERROR
                                   : record->verdict == VERDICT_TIMEOUT ? REPLY_TIMEOUT
                                   : record->verdict == VERDICT_CRASH   ? REPLY_CRASH
                                                                        : REPLY_RESULT,
                           .text = record->actual.message,
                           .detail =
                               strstr(record->key, "; crash 00000000") ? REPLY_DIED : REPLY_CAUGHT};
    if (record->actual.error)
        reply.error = jp_error_kind_named(jp_text_of(record->actual.error));
    return example_symptom(record->verdict, &reply);
}

static void restore_finding(finding_list *list, const recorded_finding *record, bool with_counts) {
    // These are found again if they are still there: they cannot be checked alone.
    if (!record->key || record->standing || (record->history.length > 0 && !with_counts))
        return;
    const fuzz_source *source = list->plan->source;
    finding *item = findings_with_key(list, record->key, false);
    jp_arena arena = {0};
    fuzz_trial trial = {.profile.test = case_of(record)};
    // A record shows one expression of a law, so the trial that first failed is made again.
    bool is_recalled = item &&
                       (!source->add_topic || source->make(&list->order, record->first_case - 1,
                                                           &arena, &trial) == FUZZ_MADE) &&
                       propose(list, item, trial.profile.test, findings_symptom_of(record),
                               trial.profile.test, &trial.frame);
    jp_arena_free(&arena);
    if (!is_recalled)
        return;
    // It keeps its key, unless that is only an earlier scheme's form of today's.
    if (!jp_text_equal(fuzz_first_scheme_key(item->cause.key), jp_text_of(record->key)))
        snprintf(item->cause.key, sizeof item->cause.key, "%s", record->key);
    list->problem.failed |= !example_copy(&item->confirmed, record);
    item->is_stored = true;
    item->check = record->history.length > 0 ? CHECK_PASSED : CHECK_DUE;
    item->also = fuzz_read_also(jp_text_of(record->also ? record->also : ""));
    item->count = with_counts ? record->count : 1;
    item->first_case = with_counts || source->add_topic ? record->first_case : 0;
    item->first_ms = with_counts ? record->first_ms : 0;
}

void findings_restore(finding_list *list, const recorded_campaign *stored, bool with_counts) {
    for (size_t i = 0; i < stored->finding_count; i++)
        restore_finding(list, &stored->findings[i], with_counts);
    for (size_t i = 0; i < stored->repeat_count; i++)
        restore_finding(list, &stored->repeats[i], with_counts);
    for (size_t i = 0; i < stored->open_point_count && with_counts; i++) {
        const recorded_finding *record = &stored->open_points[i];
        jp_rule point = record->rule ? jp_rule_named(jp_text_of(record->rule)) : JP_RULE_COUNT;
        if (point != JP_RULE_COUNT) {
            list->problem.failed |= !example_copy(&list->open_points[point], record);
            list->open_counts[point] = record->count;
        }
    }
}
