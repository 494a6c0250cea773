// The list of checks, and the source and judge that put their rounds on the loop.
#include "harness/stress/checks.h"

#include "harness/io/terminal.h"
#include "reports/stress.h"

#include <inttypes.h>

#define MOST_WAIVED_BYTES 4096

static const stress_check small_checks[] = {
    {"state.documents", "the same expression on other documents", .run = check_documents},
    {"state.again", "the same request again", .run = check_again},
    {"state.turnover", "the same request after thousands of others", .run = check_turnover},
    {"state.reuse", "compiled once and searched many times", check_reuse, .ability = ABILITY_REUSE},
    {"state.inspect", "the caller's document after a search", check_contrast,
     .ability = ABILITY_INSPECT},
    {"state.overwrite", "a search after its result was changed", check_contrast,
     .ability = ABILITY_OVERWRITE},
    {"state.threads", "several threads at once", check_threads, .ability = ABILITY_THREADS},
    {"locale.turkish", "the suite under a Turkish locale", check_contrast,
     .locale = &turkish_locale},
    {"locale.comma", "the suite with a decimal comma", check_contrast, .locale = &comma_locale},
    {"locale.c", "the suite under the locale C", check_contrast, .locale = &c_locale},
};

bool stress_choice_covers(stress_choice choice, const char *name) {
    size_t length = strlen(choice.name);
    return strncmp(name, choice.name, length) == 0 && (name[length] == '\0' || name[length] == '.');
}

bool stress_choice_exists(stress_choice choice) {
    bool exists = false;
    size_family family;
    for (jp_text rest = {0}; family_next(&rest, &family);)
        exists |= stress_choice_covers(choice, family.name);
    for (size_t i = 0; i < FUZZ_COUNT(small_checks); i++)
        exists |= choice.size == 0 && stress_choice_covers(choice, small_checks[i].name);
    return exists;
}

void stress_add_groups(jp_buffer *out) {
    size_family family;
    const family_shape *last = NULL;
    for (jp_text rest = {0}; family_next(&rest, &family); last = family.shape)
        if (family.shape != last)
            jp_buffer_format(out, "%s, ", family.shape->name);
    jp_buffer_add_string(out, "state, locale");
}

// The first choice that covers the name, or NULL.
static const stress_choice *choice_for(const stress_terms *terms, const char *name) {
    static const stress_choice all = {"", 0};
    for (size_t i = 0; i < terms->choice_count; i++)
        if (stress_choice_covers(terms->choices[i], name))
            return &terms->choices[i];
    return terms->choice_count == 0 ? &all : NULL;
}

static const char *reason_to_skip(const subject_info *about, const stress_check *check) {
    if (check->locale)
        return about->kind == SUBJECT_REFERENCE ? "the reference has no process of its own" : NULL;
    if (about->kind == SUBJECT_EXE)
        return "each case has a process of its own";
    if (check->ability != ABILITY_NONE && !(about->abilities & ABILITY_BIT(check->ability)))
        return "the subject does not offer this ability";
    return NULL;
}

static void skip_check(stress_study *study, const stress_check *check) {
    report_check(study, check, 0, 0, reason_to_skip(study->about, check));
}

// State comes first, since a subject that keeps some must get each size in a new process.
static void list_checks(stress_study *study) {
    size_t room = 1 + FUZZ_COUNT(small_checks);
    size_family family;
    for (jp_text rest = {0}; family_next(&rest, &family);)
        room++;
    study->checks = lasting_allocate(room * sizeof *study->checks);
    bool has_pool = false;
    for (size_t i = 0; i < FUZZ_COUNT(small_checks); i++) {
        stress_check check = small_checks[i];
        if (!choice_for(&study->terms, check.name))
            continue;
        if (reason_to_skip(study->about, &check)) {
            check.run = skip_check;
        } else if (!has_pool) {
            study->checks[study->check_count++] = (stress_check){"suite", .run = check_pool};
            has_pool = true;
        }
        study->checks[study->check_count++] = check;
    }
    for (jp_text rest = {0}; family_next(&rest, &family);) {
        const stress_choice *choice = choice_for(&study->terms, family.name);
        if (!choice || !family_applies(&family, study->about->edition, study->about->unsupported))
            continue;
        size_family *kept = memcpy(lasting_allocate(sizeof family), &family, sizeof family);
        study->checks[study->check_count++] =
            (stress_check){kept->name, .run = check_family, .family = kept, .only = choice->size};
    }
}

// Runs checks until one has a round to ask. False if all are done.
static bool find_round(stress_study *study) {
    stress_tape *tape = &study->tape;
    while (study->done < study->check_count && !subjects_interrupted()) {
        const stress_check *check = &study->checks[study->done];
        tape_rewind(tape);
        check->run(study, check);
        if (tape->is_waiting && tape->round.count > 0)
            return true;
        if (!tape->is_waiting) {
            tape_clear(tape);
            study->done++;
        }
    }
    return false;
}

static fuzz_making make(const fuzz_order *order, uint64_t number, jp_arena *arena,
                        fuzz_trial *trial) {
    (void)number, (void)arena;
    stress_study *study = order->context;
    stress_tape *tape = &study->tape;
    if (tape->heard == tape->round.count) {
        char *const *environment = study->environment;
        if (!find_round(study))
            return subjects_interrupted() ? FUZZ_NOT_YET : FUZZ_NO_MORE;
        if (tape->round.is_fresh || tape->round.environment != environment)
            subject_restart(study->target);
        study->environment = tape->round.environment;
        subject_set_environment(study->target, tape->round.environment);
        subject_set_ability(study->target, tape->round.ability);
        subject_set_timeout_ms(study->target, tape->round.timeout_ms);
    }
    if (tape->sent == tape->round.count)
        return FUZZ_NOT_YET;
    const stress_case *test = &tape->round.cases[tape->sent++];
    *trial = (fuzz_trial){.profile.test = {test->asked.expression, test->asked.given},
                          .count = 1,
                          .expressions = {test->asked.expression},
                          .own = test};
    return FUZZ_MADE;
}

static ruling rule(const subject_info *about, const fuzz_trial *trial, const subject_reply *reply) {
    const stress_case *test = trial->own;
    jp_question question = {test->asked.expression, test->asked.given, .edition = about->edition};
    const jp_claim *expected =
        test->expected.errors || test->expected.json.bytes ? &test->expected : NULL;
    verdict_kind verdict = test->is_exact
                               ? verdict_judge_exactly(test->expected, reply)
                               : verdict_judge(&question, expected, reply, about).verdict;
    // A waiver can be tried only by evaluating the case many times.
    bool is_waived = test->is_exact && verdict_is_failure(verdict) && about->dialect_words[0] &&
                     question.expression.length + question.given.length <= MOST_WAIVED_BYTES &&
                     verdict_judge(&question, expected, reply, about).waived != JP_RULE_COUNT;
    return (ruling){is_waived ? VERDICT_SKIPPED : verdict, .point = JP_RULE_COUNT,
                    .is_waived = is_waived};
}

static bool observe(void *context, uint64_t number, fuzz_trial *trial, ruling ruled,
                    const subject_reply *reply) {
    (void)number, (void)trial;
    stress_study *study = context;
    tape_record(&study->tape, ruled.verdict, reply,
                (double)subject_last_spent(study->target) / 1e6);
    jp_buffer trouble = {0};
    if (study->tape.heard == study->tape.round.count &&
        subject_take_trouble(study->target, &trouble))
        tape_record_trouble(&study->tape, &trouble);
    return false;
}

static void add_rows(jp_buffer *out, const char *name, const jp_buffer *rows) {
    jp_buffer_format(out, ",\"%s\":[", name);
    jp_buffer_add(out, jp_text_part(jp_buffer_text(rows), rows->length > 0, rows->length));
    jp_buffer_add_byte(out, ']');
    out->failed |= rows->failed;
}

static bool describe(void *context, recorded_campaign *record, jp_arena *arena) {
    const stress_study *study = context;
    jp_buffer json = {0};
    jp_buffer_format(&json, "{\"timeout_ms\":%u", study->timeout_ms);
    if (study->about->kind != SUBJECT_REFERENCE && subject_can_be_capped())
        jp_buffer_format(&json, ",\"memory_mib\":%" PRIu64, study->terms.memory_mib);
    add_rows(&json, "families", &study->family_rows);
    add_rows(&json, "checks", &study->check_rows);
    jp_buffer_add_byte(&json, '}');
    record->details = jp_arena_copy(arena, jp_buffer_text(&json));
    bool is_described = !json.failed && record->details.bytes;
    jp_buffer_free(&json);
    return is_described;
}

static void take_charge(void *context, finding_list *list) {
    ((stress_study *)context)->findings = list;
}

static void show_progress(void *context) {
    const stress_study *study = context;
    char label[160];
    snprintf(label, sizeof label, "checks of %.80s, now %s", study->about->name,
             study->done < study->check_count ? study->checks[study->done].name : "done");
    progress_show(label, study->done, study->check_count);
}

search_plan stress_plan(subject *target, const stress_terms *terms) {
    static const fuzz_source source = {.make = make};
    static const judge by_construction = {STRESS_KIND, .rule = rule};
    static const search_study hooks = {
        STRESS_KIND,           .observe = observe,         .describe = describe,
        .waits_in_full = true, .take_charge = take_charge, .show_progress = show_progress};
    stress_study *study = lasting_allocate(sizeof *study);
    *study = (stress_study){target, subject_about(target), *terms,
                            .timeout_ms = subject_timeout_ms(target)};
    list_checks(study);
    subject_set_memory_cap(target, (size_t)terms->memory_mib << 20);
    return (search_plan){target,
                         .source = &source,
                         .judge = &by_construction,
                         .focus = FUZZ_NO_FOCUS,
                         .cases = SEARCH_NO_BOUND,
                         .milliseconds = SEARCH_NO_BOUND,
                         .processes = 1,
                         .study = &hooks,
                         .context = study};
}

void stress_plan_free(search_plan *plan) {
    stress_study *study = plan->context;
    subject_cancel(study->target);
    subject_restart(study->target);
    tape_clear(&study->tape);
    suite_free(&study->pool.cases);
    jp_buffer_free(&study->family_rows);
    jp_buffer_free(&study->check_rows);
}
