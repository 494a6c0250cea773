// Queries on their fitted documents, as a source of trials for the campaign loop.
//
// A failure is reduced twice. With the query kept as it is, that gives the document to show. With
// the query reduced too, it gives the rule that is broken, which a whole query would hide.
//
// A trial's frame has the query's number in `index`, and its reduction_sort in `letters`.
#include "engine/src/functions/functions.h"
#include "engine/src/values/json.h"
#include "harness/campaign/campaigns.h"
#include "harness/queries/queries.h"

#include <inttypes.h>

// The loop's short first time-out would not do for a larger sample.
#define LARGE_SAMPLE 65536
// One fault can spoil hundreds of queries, and a process for each would be most of the time.
#define FRESH_CHECKS 4

// Reduction may shorten a string past this many bytes. It changes no other value.
#define LONGEST_KEPT_STRING 40

typedef struct {
    query_list *list;
    size_t subject;
    const subject_info *about;
    bool reduces;
    size_t next_query, next_document;
    size_t unanswered;
    // Trials that answers have called for: the causes of failures, and permitted differences.
    struct {
        fuzz_case test;
        fuzz_frame frame;
    } sequels[QUERIES_MOST_REDUCED];
    size_t sequel_count, sequels_asked;
} inquiry;

static reception *reception_of(const inquiry *self, size_t number) {
    return &self->list->items[number].receptions[self->subject];
}

static bool take_document(inquiry *self, fuzz_case *test, fuzz_frame *frame) {
    for (; self->next_query < self->list->count; self->next_query++, self->next_document = 0) {
        const query *item = &self->list->items[self->next_query];
        if (self->next_document < item->fitted.count &&
            reception_of(self, self->next_query)->kind != RECEPTION_CANNOT_RUN) {
            *test = (fuzz_case){item->text, item->fitted.documents[self->next_document++]};
            *frame = (fuzz_frame){
                .letters = SORTS, .index = (int64_t)self->next_query, .keeps_expression = true};
            return true;
        }
    }
    return false;
}

static fuzz_making make(const fuzz_order *order, uint64_t number, jp_arena *arena,
                        fuzz_trial *trial) {
    (void)number;
    inquiry *self = order->context;
    for (fuzz_case test;;) {
        *trial = (fuzz_trial){0};
        if (self->sequels_asked < self->sequel_count) {
            test = self->sequels[self->sequels_asked].test;
            trial->frame = self->sequels[self->sequels_asked++].frame;
        } else if (!take_document(self, &test, &trial->frame)) {
            return self->unanswered > 0 ? FUZZ_NOT_YET : FUZZ_NO_MORE;
        }
        if (fuzz_answer_case(test, order->edition, arena, &trial->profile) &&
            !(trial->profile.features & order->unsupported))
            break;
    }
    self->unanswered++;
    fuzz_pose_case(order, arena, trial);
    return FUZZ_MADE;
}

static bool is_part_of(jp_value part, jp_value whole) {
    if (part.type != whole.type)
        return false;
    for (uint32_t i = 0, at = 0; part.type == JP_ARRAY && i < part.length; i++, at++) {
        while (at < whole.length && !is_part_of(part.as.items[i], whole.as.items[at]))
            at++;
        if (at == whole.length)
            return false;
    }
    for (uint32_t i = 0; part.type == JP_OBJECT && i < part.length; i++) {
        const jp_value *member = jp_object_get(whole, jp_object_key(part, i));
        if (!member || !is_part_of(part.as.object->values[i], *member))
            return false;
    }
    return part.type >= JP_ARRAY || jp_value_equal(part, whole) ||
           (whole.type == JP_STRING && whole.length > LONGEST_KEPT_STRING);
}

static bool finds_something(const fuzz_profile *profile) {
    return profile->answer.error.kind == JMESPATH_OK && jp_is_truthy(profile->answer.result);
}

// The reducer likes to swap a function for another that fails too, whose rule is not the query's.
static bool calls_another_function(const fuzz_profile *profile, jp_text own) {
    for (const jp_function *each = jp_functions; each < jp_functions + JP_FUNCTION_COUNT; each++)
        if (each != &jp_functions[JP_FUNCTION_TYPE] &&
            jp_rule_set_has(&profile->rules, each->rule) &&
            jp_text_find(own, jp_text_of(each->name)) == JP_NOT_FOUND)
            return true;
    return false;
}

// The document stays one that its user could have: it only loses parts, and not the point of it.
static bool pose(const fuzz_order *order, jp_arena *arena, fuzz_trial *trial) {
    const inquiry *self = order->context;
    fuzz_pose_case(order, arena, trial);
    if (!trial->frame.keeps_expression)
        return !calls_another_function(&trial->profile, self->list->items[trial->frame.index].text);
    const reduction_origin *origin =
        &reception_of(self, (size_t)trial->frame.index)->origins[trial->frame.letters];
    jp_value document;
    jmespath_error error;
    return jp_json_read(arena, trial->profile.test.given, NULL, &document, &error) &&
           is_part_of(document, origin->document) &&
           finds_something(&trial->profile) >= origin->finds_something;
}

// To have its document reduced, a permitted difference passes for a failure.
static ruling rule(const subject_info *about, const fuzz_trial *trial, const subject_reply *reply) {
    ruling ruled = by_reference.rule(about, trial, reply);
    if (trial->frame.letters == PERMITTED_DIFFERENCE)
        ruled.verdict = ruled.verdict == VERDICT_OPEN && ruled.point != JP_RULE_OPEN_KEY_ORDER
                            ? VERDICT_WRONG_RESULT
                            : VERDICT_PASS;
    return ruled;
}

static const judge by_query = {"reference", NULL, rule, NULL};

static void add_topic(jp_buffer *out, const fuzz_trial *trial) {
    jp_buffer_format(out, " %s %" PRId64 "/%" PRIu32,
                     trial->frame.keeps_expression ? "query" : "cause", trial->frame.index,
                     trial->frame.letters);
}

// What the query means, which a subject's own edition need not agree with.
static recorded_answer meaning_of(const query *item, jp_text given, jp_arena *arena) {
    jp_question question = {item->text, given, .edition = item->edition};
    jp_answer answer;
    jp_ask(&question, arena, NULL, &answer);
    if (answer.error.kind != JMESPATH_OK)
        return (recorded_answer){.error = jmespath_error_name(answer.error.kind)};
    return (recorded_answer){.json = answer.json};
}

static void show(reception *taken, const recorded_finding *record) {
    needed(example_copy(&taken->shown, record) ? taken : NULL);
}

static void show_trial(inquiry *self, const fuzz_trial *trial, ruling ruled,
                       const subject_reply *reply, recorded_answer meant) {
    reception *taken = reception_of(self, (size_t)trial->frame.index);
    needed(example_set(&taken->shown, self->about, &by_reference, trial, ruled, reply) ? self
                                                                                       : NULL);
    recorded_finding record = taken->shown.record;
    record.expected = meant;
    if (ruled.is_waived)
        record.note = "The subject waives this rule.";
    show(taken, &record);
}

static void set_origin(inquiry *self, const fuzz_trial *trial, reduction_sort sort) {
    reception *taken = reception_of(self, (size_t)trial->frame.index);
    const advice_sample *sample = self->list->setting.sample;
    jp_text given = trial->profile.test.given;
    jmespath_error error;
    taken->reduced |= 1U << sort;
    taken->origins[sort].finds_something = finds_something(&trial->profile);
    if (sample && given.bytes == sample->json.bytes)
        taken->origins[sort].document = sample->root;
    else if (!jp_json_read(&self->list->arena, given, NULL, &taken->origins[sort].document, &error))
        needed(NULL);
}

// False if there is no room for more.
static bool add_sequel(inquiry *self, fuzz_case test, fuzz_frame frame) {
    if (self->sequel_count == QUERIES_MOST_REDUCED)
        return false;
    self->sequels[self->sequel_count].test = test;
    self->sequels[self->sequel_count++].frame = frame;
    return true;
}

static void take_conforming(inquiry *self, const fuzz_trial *trial, ruling ruled,
                            const subject_reply *reply, recorded_answer meant) {
    const query *item = &self->list->items[trial->frame.index];
    reception *taken = reception_of(self, (size_t)trial->frame.index);
    if (taken->kind == RECEPTION_UNJUDGED)
        taken->kind = RECEPTION_AGREES;
    if (taken->kind >= RECEPTION_FAILS ||
        (reply->kind == REPLY_ERROR ? meant.error != NULL
                                    : !meant.error && verdict_same_json(meant.json, reply->text)))
        return;
    if (item->has_legacy_literals && reply->kind == REPLY_ERROR) {
        taken->kind = RECEPTION_CANNOT_RUN;
        taken->reason = "refuses the deprecated literal, as it may";
        return;
    }
    // Where it passes, it is the two editions that differ.
    bool is_open = ruled.verdict == VERDICT_OPEN;
    if (!is_open) {
        jp_question question = fuzz_question(trial->profile.test, trial->profile.edition);
        ruled.point =
            verdict_judge_answer(&question, &trial->profile.answer, reply, self->about).waived;
    }
    ruled.verdict = VERDICT_OPEN;
    bool is_beyond = ruled.point != JP_RULE_OPEN_KEY_ORDER;
    if (self->reduces && !taken->reduced &&
        (taken->kind == RECEPTION_AGREES || is_beyond > taken->differs_beyond_key_order ||
         (is_beyond == taken->differs_beyond_key_order &&
          trial->profile.test.given.length < taken->shown.record.given.length))) {
        show_trial(self, trial, ruled, reply, meant);
        fuzz_frame frame = trial->frame;
        frame.letters = PERMITTED_DIFFERENCE;
        // The order of keys may be chance, which no reduction could follow.
        if (is_open && is_beyond && add_sequel(self, trial->profile.test, frame))
            set_origin(self, trial, PERMITTED_DIFFERENCE);
    }
    taken->kind = RECEPTION_DIFFERS;
    taken->differs_beyond_key_order |= is_beyond;
}

// Whether it is to be reduced.
static bool take_failure(inquiry *self, fuzz_trial *trial, ruling ruled, const subject_reply *reply,
                         recorded_answer meant) {
    reception *taken = reception_of(self, (size_t)trial->frame.index);
    reduction_sort sort = ruled.verdict == VERDICT_TIMEOUT ? SUSPECTED_HANG
                          : meant.error                    ? WHERE_ERROR_IS_DUE
                                                           : WHERE_VALUE_IS_DUE;
    if (!self->reduces)
        taken->kind = RECEPTION_FAILS;
    if (!self->reduces || (taken->reduced & ((2U << sort) - 1)))
        return false;
    set_origin(self, trial, sort);
    trial->frame.letters = sort;
    if (sort == SUSPECTED_HANG)
        return true;
    taken->kind = RECEPTION_FAILS;
    show_trial(self, trial, ruled, reply, meant);
    fuzz_case test = trial->profile.test;
    test.expression = advice_without_legacy_literals(test.expression, &self->list->arena);
    return add_sequel(self, test, (fuzz_frame){.letters = sort, .index = trial->frame.index});
}

static bool observe(void *context, uint64_t number, fuzz_trial *trial, ruling ruled,
                    const subject_reply *reply) {
    (void)number;
    inquiry *self = context;
    self->unanswered--;
    if (trial->frame.letters != SORTS)
        return verdict_is_failure(ruled.verdict);
    jp_arena arena = {0};
    recorded_answer meant =
        meaning_of(&self->list->items[trial->frame.index], trial->profile.test.given, &arena);
    bool is_reduced = false;
    if (verdict_is_failure(ruled.verdict))
        is_reduced = take_failure(self, trial, ruled, reply, meant);
    else if (ruled.verdict != VERDICT_SKIPPED || ruled.is_waived)
        take_conforming(self, trial, ruled, reply, meant);
    else if (reply->kind == REPLY_SKIPPED)
        reception_of(self, (size_t)trial->frame.index)->reason = reply_skip_reason(reply->detail);
    jp_arena_free(&arena);
    return is_reduced;
}

static const recorded_finding *finding_for(const recorded_campaign *campaign, fuzz_frame frame) {
    jp_buffer key = {0};
    jp_buffer_add_string(&key, by_query.name);
    add_topic(&key, &(fuzz_trial){.frame = frame});
    const recorded_finding *found = NULL;
    for (size_t i = 0; i < campaign->finding_count + campaign->repeat_count && !found; i++) {
        const recorded_finding *each = i < campaign->finding_count
                                           ? &campaign->findings[i]
                                           : &campaign->repeats[i - campaign->finding_count];
        found = jp_text_equal(jp_text_of(each->key), jp_buffer_text(&key)) ? each : NULL;
    }
    jp_buffer_free(&key);
    return found;
}

static const char *key_of_cause(inquiry *self, const recorded_finding *cause, jp_arena *arena) {
    fuzz_candidate reduced = {.symptom = findings_symptom_of(cause)};
    if (!fuzz_profile_case((fuzz_case){cause->expression, cause->given}, self->about->edition,
                           reduced.symptom, arena, &reduced.profile))
        return NULL;
    fuzz_cause named = fuzz_cause_of(&reduced);
    return jp_arena_copy(&self->list->arena, jp_text_of(named.key)).bytes;
}

static void take_findings(inquiry *self, const recorded_campaign *campaign) {
    for (size_t i = 0; i < self->list->count; i++) {
        reception *taken = reception_of(self, i);
        if (!taken->reduced)
            continue;
        fuzz_frame frame = {.index = (int64_t)i,
                            .letters = (uint32_t)__builtin_ctz(taken->reduced)};
        const recorded_finding *cause = finding_for(campaign, frame);
        frame.keeps_expression = true;
        const recorded_finding *found = finding_for(campaign, frame);
        if (taken->kind == RECEPTION_DIFFERS && !found) {
            frame.letters = PERMITTED_DIFFERENCE;
            found = finding_for(campaign, frame);
        }
        if (!found && taken->kind != RECEPTION_FAILS)
            continue;
        jp_arena arena = {0};
        recorded_finding record = found ? *found : taken->shown.record;
        record.expected = meaning_of(&self->list->items[i], record.given, &arena);
        record.also = NULL;
        if (cause) {
            record.rule = cause->rule;
            taken->cause = key_of_cause(self, cause, &arena);
        }
        if (frame.letters == PERMITTED_DIFFERENCE) {
            record.verdict = VERDICT_OPEN;
            record.rule = taken->shown.record.rule;
            record.note = NULL;
        } else {
            taken->kind = RECEPTION_FAILS;
        }
        show(taken, &record);
        jp_arena_free(&arena);
    }
}

// NULL if the subject can run the query.
static const char *obstacle_to(const query *item, const subject_info *about) {
    jp_arena arena = {0};
    advice_list meant = advise(item->text, (advice_setting){.edition = item->edition}, &arena);
    uint32_t lacking = meant.features & ~(about->edition & ~about->unsupported);
    jp_buffer words = {0};
    for (jp_feature feature = 0; feature < JP_FEATURE_COUNT; feature++)
        if (lacking & JP_FEATURE_BIT(feature))
            jp_buffer_format(&words, "%s%s", words.length > 0 ? ", " : "lacks ",
                             jp_feature_name(feature));
    advice_setting own = {about->edition, NULL, about->dialect.waivers.functions};
    if (!lacking && advise(item->text, own, &arena).counts[ADVICE_ERROR] > 0) {
        if (item->advice.calls_added_function)
            jp_buffer_add_string(&words, "lacks a function");
        else
            jp_buffer_format(&words, "the %s edition refuses it", jp_edition_name(about->edition));
    }
    jp_arena_free(&arena);
    return words.length > 0 ? lasting_text(&words) : NULL;
}

// Gives the most trials that there can be.
static uint64_t begin_inquiry(inquiry *self) {
    uint64_t documents = 0;
    for (size_t i = 0; i < self->list->count; i++) {
        const query *item = &self->list->items[i];
        const char *obstacle = item->edition ? obstacle_to(item, self->about) : "it has an error";
        *reception_of(self, i) = (reception){obstacle ? RECEPTION_CANNOT_RUN : RECEPTION_UNJUDGED,
                                             .reason = obstacle ? obstacle
                                                       : item->advice.calls_added_function
                                                           ? "the reference lacks the function"
                                                           : "no answer could be judged"};
        documents += obstacle ? 0 : item->fitted.count;
    }
    return documents > 0 ? documents + QUERIES_MOST_REDUCED : 0;
}

bool queries_run_campaigns(query_list *list, bool reduces) {
    static const fuzz_source source = {JP_ALL_FEATURES, false, make, pose, add_topic};
    const search_study study = {"queries", observe,
                                .waits_in_full = list->setting.sample &&
                                                 list->setting.sample->json.length > LARGE_SAMPLE,
                                .fresh_checks = FRESH_CHECKS};
    size_t count = subjects_count(list->subjects);
    for (size_t i = 0; i < list->count; i++) {
        query *item = &list->items[i];
        item->receptions = needed(jp_arena_array(&list->arena, count, sizeof(reception)));
        item->has_legacy_literals =
            !jp_text_equal(item->text, advice_without_legacy_literals(item->text, &list->arena));
    }
    search_plan *plans = lasting_allocate(count * sizeof *plans);
    size_t planned = 0;
    for (size_t i = 0; i < count; i++) {
        subject *target = subjects_at(list->subjects, i);
        inquiry *self = lasting_allocate(sizeof *self);
        *self = (inquiry){list, i, subject_about(target), .reduces = reduces};
        plans[planned] = (search_plan){target,
                                       .source = &source,
                                       .judge = &by_query,
                                       .focus = FUZZ_NO_FOCUS,
                                       .cases = begin_inquiry(self),
                                       .milliseconds = SEARCH_NO_BOUND,
                                       .processes = 1,
                                       .study = &study,
                                       .context = self};
        planned += plans[planned].cases > 0;
    }
    results found = {0};
    bool is_whole = planned == 0 || (campaigns_run(list->subjects, plans, planned, NULL, &found) &&
                                     !subjects_interrupted());
    for (size_t i = 0; i < planned && is_whole; i++)
        take_findings(plans[i].context, &found.campaigns[i]);
    results_free(&found);
    return is_whole;
}
