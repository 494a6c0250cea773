#include "harness/campaign/findings.h"

#include <stdio.h>
#include <stdlib.h>

// A fault that depends on the order of a hash table may not show every time.
#define CHECKS 8
// After a round of checks, the next waits this many times as long as that one took.
#define REST_FACTOR 10
#define LONGEST_REST_MS 10000

void findings_free(finding_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        example_free(&list->items[i]->confirmed);
        jp_arena_free(&list->items[i]->best_arena);
        free(list->items[i]);
    }
    for (size_t point = 0; point < JP_RULE_COUNT; point++)
        example_free(&list->open_points[point]);
    jp_arena_free(&list->reply_arena);
    jp_buffer_free(&list->problem);
}

finding *findings_with_key(finding_list *list, const char *key) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i]->cause.key, key) == 0)
            return list->items[i];
    if (list->count == FINDINGS_MAX)
        return NULL;
    finding *item = calloc(1, sizeof *item);
    list->problem.failed |= !item;
    if (item) {
        snprintf(item->cause.key, sizeof item->cause.key, "%s", key);
        item->check = CHECK_REFUTED;
        list->items[list->count++] = item;
    }
    return item;
}

bool findings_pose(const finding_list *list, const fuzz_profile *profile, const fuzz_frame *frame,
                   jp_arena *arena, fuzz_trial *trial) {
    trial->profile = *profile;
    trial->frame = *frame;
    return list->source->pose(&list->order, arena, trial);
}

void findings_topic_key(const finding_list *list, const fuzz_trial *trial, fuzz_symptom symptom,
                        char key[FUZZ_KEY_SIZE]) {
    jp_buffer words = {0};
    if (symptom.kind == FUZZ_CRASHED || symptom.kind == FUZZ_HUNG || symptom.is_invalid)
        jp_buffer_format(&words, " %s",
                         verdict_name(symptom.is_invalid          ? VERDICT_INVALID_OUTPUT
                                      : symptom.kind == FUZZ_HUNG ? VERDICT_TIMEOUT
                                                                  : VERDICT_CRASH));
    else
        list->source->add_topic(&words, trial);
    jp_text topic = jp_buffer_text(&words);
    snprintf(key, FUZZ_KEY_SIZE, "%s%.*s", list->judge->name, (int)topic.length, topic.bytes);
    jp_buffer_free(&words);
}

fuzz_cause findings_cause_of(const finding_list *list, const fuzz_candidate *reduced,
                             const fuzz_frame *frame) {
    if (!list->source->add_topic)
        return fuzz_cause_of(reduced);
    fuzz_cause cause = {.symptom = reduced->symptom};
    jp_arena arena = {0};
    fuzz_trial trial;
    if (findings_pose(list, &reduced->profile, frame, &arena, &trial))
        findings_topic_key(list, &trial, reduced->symptom, cause.key);
    jp_arena_free(&arena);
    return cause;
}

static bool propose(finding_list *list, finding *item, fuzz_case test, const fuzz_frame *frame,
                    fuzz_symptom symptom) {
    jp_arena arena = {0};
    fuzz_profile profile;
    fuzz_trial trial;
    if (!fuzz_profile_case(test, list->order.edition, symptom, &arena, &profile) ||
        !findings_pose(list, &profile, frame, &arena, &trial)) {
        jp_arena_free(&arena);
        return false;
    }
    jp_arena_free(&item->best_arena);
    item->best_arena = arena;
    item->best = (fuzz_candidate){.profile = profile, .symptom = symptom};
    item->trial = trial;
    item->cause = findings_cause_of(list, &item->best, frame);
    item->check = CHECK_DUE;
    return true;
}

// A value or a crash says more than another error, and is a failure under --any-error too.
static bool is_better(const fuzz_candidate *a, const fuzz_candidate *b) {
    bool a_gave_error = a->symptom.kind == FUZZ_GAVE_ERROR;
    if (a_gave_error != (b->symptom.kind == FUZZ_GAVE_ERROR))
        return !a_gave_error;
    return fuzz_is_simpler(&a->profile, &b->profile);
}

finding *findings_add(finding_list *list, const fuzz_candidate *reduced, const fuzz_frame *frame,
                      uint64_t cases, uint64_t milliseconds) {
    fuzz_cause cause = findings_cause_of(list, reduced, frame);
    for (size_t i = 0; i < list->count && cause.is_indirect; i++) {
        if (finding_stands(list->items[i]) &&
            fuzz_cause_underlies(&list->items[i]->cause, &cause)) {
            list->items[i]->count++;
            return list->items[i];
        }
    }
    finding *item = findings_with_key(list, cause.key);
    if (!item)
        return NULL;
    if (!finding_stands(item)) {
        item->count = 0;
        item->also = (fuzz_set){0};
        item->first_case = cases;
        item->first_ms = milliseconds;
    }
    item->count++;
    // Beside other operations, a function is only a means to show the fault.
    if (!cause.operations[1])
        fuzz_set_join(&item->also, &reduced->also);
    if (!finding_stands(item) || is_better(reduced, &item->best)) {
        item->is_stored = false;
        list->problem.failed |=
            !propose(list, item, reduced->profile.test, frame, reduced->symptom);
    }
    return item;
}

void findings_show_open_point(finding_list *list, const fuzz_trial *trial, ruling ruled,
                              const subject_reply *reply) {
    example *shown = &list->open_points[ruled.point];
    fuzz_case test = trial->profile.test;
    size_t size = 4 * test.expression.length + test.given.length;
    if (!example_is_set(shown) ||
        size < 4 * shown->record.expression.length + shown->record.given.length)
        list->problem.failed |=
            !example_set(shown, subject_about(list->checker), list->judge, trial, ruled, reply);
}

static void take_check(finding_list *list, finding *item, bool is_last) {
    const subject_info *about = subject_about(list->checker);
    ruling ruled = list->judge->rule(about, &item->trial, list->replies);
    if (verdict_is_failure(ruled.verdict)) {
        // A stored trial with a topic was made anew, and is not the reduced one that is shown.
        if (!item->is_stored || !list->source->add_topic)
            list->problem.failed |= !example_set(&item->confirmed, about, list->judge, &item->trial,
                                                 ruled, list->replies);
        list->has_news = true;
        item->check = CHECK_PASSED;
    } else if (is_last) {
        item->check = CHECK_REFUTED;
        if (!example_is_set(&item->confirmed))
            ++*(item->cause.symptom.kind == FUZZ_HUNG ? &list->false_hangs : &list->unrepeatable);
        if (item->is_stored && ruled.verdict != VERDICT_SKIPPED) {
            example_free(&item->confirmed);
            item->is_announced = false;
            list->fixed++;
            list->has_news = true;
        }
    }
}

static void start_checks(finding_list *list) {
    list->queued = list->answered = 0;
    jp_arena_reset(&list->reply_arena);
    fuzz_trial *trials[FINDINGS_MAX];
    for (size_t i = 0; i < list->count; i++) {
        finding *item = list->items[i];
        if (item->check != CHECK_DUE)
            continue;
        // Earlier cases may have left something behind in the process.
        if (list->queued == 0)
            subject_restart(list->checker);
        fuzz_trial *trial = trials[list->queued] = &item->trial;
        item->check = CHECK_RUNNING;
        item->tries_due = item->cause.symptom.kind == FUZZ_HUNG ? 1 : CHECKS;
        list->asked[list->queued] = trial->count;
        list->queue[list->queued++] = item;
        for (size_t sent = 0; sent < item->tries_due * trial->count; sent++)
            subject_submit(list->checker, (subject_case){trial->expressions[sent % trial->count],
                                                         trial->profile.test.given});
    }
    if (list->judge->prepare)
        list->judge->prepare(list->checker, trials, list->queued, &list->reply_arena,
                             &list->problem);
}

bool findings_check(finding_list *list, uint64_t now_ms, bool hurry) {
    for (subject_reply reply; subject_poll(list->checker, &reply);) {
        reply.text = jp_arena_copy(&list->reply_arena, reply.text);
        list->problem.failed |= !reply.text.bytes;
        list->replies[list->reply_count++] = reply;
        if (list->reply_count < list->asked[list->answered])
            continue;
        list->reply_count = 0;
        finding *item = list->queue[list->answered];
        bool is_last = --item->tries_due == 0;
        list->answered += is_last;
        uint64_t rest_ms = REST_FACTOR * (now_ms - list->check_started_ms);
        list->next_check_ms = now_ms + (rest_ms < LONGEST_REST_MS ? rest_ms : LONGEST_REST_MS);
        if (item->check == CHECK_RUNNING && !list->problem.failed)
            take_check(list, item, is_last);
    }
    if (subject_pending(list->checker) == 0 && (hurry || now_ms >= list->next_check_ms)) {
        list->check_started_ms = now_ms;
        start_checks(list);
    }
    return subject_pending(list->checker) > 0;
}

static fuzz_symptom symptom_of(const recorded_finding *record) {
    subject_reply reply = {.kind = record->actual.error                 ? REPLY_ERROR
                                   : record->verdict == VERDICT_TIMEOUT ? REPLY_TIMEOUT
                                   : record->verdict == VERDICT_CRASH   ? REPLY_CRASH
                                                                        : REPLY_RESULT};
    if (record->actual.error)
        reply.error = jp_error_kind_named(jp_text_of(record->actual.error));
    return example_symptom(record->verdict, &reply);
}

static void restore_finding(finding_list *list, const recorded_finding *record, bool with_counts) {
    finding *item = findings_with_key(list, record->key ? record->key : "");
    jp_arena arena = {0};
    fuzz_trial trial = {.profile.test = {record->expression, record->given}};
    // A record shows one expression of a law, so the trial that first failed is made again.
    bool is_recalled =
        item &&
        (!list->source->add_topic ||
         list->source->make(&list->order, record->first_case - 1, &arena, &trial) == FUZZ_MADE) &&
        propose(list, item, trial.profile.test, &trial.frame, symptom_of(record));
    jp_arena_free(&arena);
    if (!is_recalled)
        return;
    // The record does not hold all of the symptom that its key was made from.
    if (record->key)
        snprintf(item->cause.key, sizeof item->cause.key, "%s", record->key);
    list->problem.failed |= !example_copy(&item->confirmed, record);
    item->is_stored = item->is_announced = true;
    item->also = fuzz_read_also(jp_text_of(record->also ? record->also : ""));
    item->count = with_counts ? record->count : 1;
    item->first_case = with_counts || list->source->add_topic ? record->first_case : 0;
    item->first_ms = with_counts ? record->first_ms : 0;
}

void findings_restore(finding_list *list, const recorded_campaign *stored, bool with_counts) {
    for (size_t i = 0; i < stored->finding_count; i++)
        restore_finding(list, &stored->findings[i], with_counts);
    for (size_t i = 0; i < stored->open_point_count && with_counts; i++) {
        const recorded_finding *record = &stored->open_points[i];
        jp_rule point = record->rule ? jp_rule_named(jp_text_of(record->rule)) : JP_RULE_COUNT;
        if (point != JP_RULE_COUNT) {
            list->problem.failed |= !example_copy(&list->open_points[point], record);
            list->open_counts[point] = record->count;
        }
    }
}

static int by_key(const void *a, const void *b) {
    return strcmp(((const recorded_finding *)a)->key, ((const recorded_finding *)b)->key);
}

bool findings_record(const finding_list *list, jp_arena *arena, recorded_campaign *campaign) {
    campaign->findings = jp_arena_array(arena, list->count + 1, sizeof(recorded_finding));
    campaign->open_points = jp_arena_array(arena, JP_RULE_COUNT, sizeof(recorded_finding));
    campaign->finding_count = campaign->open_point_count = 0;
    if (!campaign->findings || !campaign->open_points)
        return false;
    for (size_t i = 0; i < list->count; i++) {
        const finding *item = list->items[i];
        if (!example_is_set(&item->confirmed))
            continue;
        recorded_finding *record = &campaign->findings[campaign->finding_count++];
        *record = item->confirmed.record;
        record->key = item->cause.key;
        record->count = item->count;
        record->first_case = item->first_case;
        record->first_ms = item->first_ms;
        record->known = false;
        jp_buffer also = {0};
        fuzz_add_also(&also, &item->also);
        record->also = also.length > 0 ? jp_arena_copy(arena, jp_buffer_text(&also)).bytes : NULL;
        jp_buffer_free(&also);
    }
    qsort(campaign->findings, campaign->finding_count, sizeof(recorded_finding), by_key);
    for (size_t point = 0; point < JP_RULE_COUNT; point++) {
        if (!example_is_set(&list->open_points[point]))
            continue;
        recorded_finding *record = &campaign->open_points[campaign->open_point_count++];
        *record = list->open_points[point].record;
        record->key = jp_rules[point].id;
        record->count = list->open_counts[point];
    }
    return true;
}
