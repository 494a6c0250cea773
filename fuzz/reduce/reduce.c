#include "fuzz/reduce/reduce.h"

#include "fuzz/reduce/edits.h"
#include "fuzz/reduce/respell.h"

#include <stdlib.h>

#define BATCH_BYTES 65536
#define MEMORY_OF_TRIED 1024 // a power of two

static void (*const passes[])(fuzz_edits *) = {fuzz_isolate_steps, fuzz_edit_tree, fuzz_edit_tokens,
                                               fuzz_edit_values, fuzz_edit_strings};

// Each edit of a large document's expression costs as much as the document, so that shrinks first.
#define LARGE_DOCUMENT 4096
#define VALUES_PASS 3

struct fuzz_reduction {
    uint32_t unsupported;
    fuzz_candidate best;
    jp_arena best_arena;

    bool keeps_expression;
    bool is_respelling; // the batch holds the spellings, and is the last
    fuzz_case shown;

    size_t pass;
    size_t place;       // of the next edit in the pass
    size_t idle_passes; // finished in a row without progress
    bool pass_has_gained;

    fuzz_candidate batch[FUZZ_BATCH];
    size_t places[FUZZ_BATCH];
    size_t count;
    size_t bytes;
    jp_arena batch_arena;

    size_t misses; // candidates since the last that showed the fault
    size_t hangs;
    size_t total_count;
    uint64_t total_bytes;
    size_t most_count;
    uint64_t most_bytes;
    uint64_t tried[MEMORY_OF_TRIED];
};

// FNV-1a, since a hash that differs between machines would make reductions differ.
static uint64_t hash_of(fuzz_case test) {
    uint64_t hash = 0xCBF29CE484222325U + test.expression.length;
    for (size_t i = 0; i < test.expression.length; i++)
        hash = (hash ^ (unsigned char)test.expression.bytes[i]) * 0x100000001B3U;
    for (size_t i = 0; i < test.given.length; i++)
        hash = (hash ^ (unsigned char)test.given.bytes[i]) * 0x100000001B3U;
    return hash ^ (hash >> 32);
}

static uint64_t *slot_of(fuzz_reduction *reduction, uint64_t hash) {
    return &reduction->tried[hash & (MEMORY_OF_TRIED - 1)];
}

static bool adopt(fuzz_reduction *reduction, fuzz_case test, jp_edition edition,
                  fuzz_symptom symptom) {
    jp_arena arena = {0};
    fuzz_profile profile;
    if (!fuzz_profile_case(test, edition, symptom, &arena, &profile)) {
        jp_arena_free(&arena);
        return false;
    }
    jp_arena_free(&reduction->best_arena);
    reduction->best_arena = arena;
    reduction->best.profile = profile;
    reduction->shown = profile.test;
    reduction->best.symptom = symptom;
    return true;
}

fuzz_reduction *fuzz_reduction_new(fuzz_case test, fuzz_symptom symptom, jp_edition edition,
                                   uint32_t unsupported) {
    fuzz_reduction *reduction = calloc(1, sizeof *reduction);
    if (!reduction || !adopt(reduction, test, edition, symptom)) {
        free(reduction);
        return NULL;
    }
    reduction->unsupported = unsupported & ~reduction->best.profile.features;
    reduction->pass = test.given.length > LARGE_DOCUMENT ? VALUES_PASS : 0;
    fuzz_reduction_limit(reduction, FUZZ_MOST_CANDIDATES, FUZZ_MOST_CANDIDATE_BYTES);
    return reduction;
}

void fuzz_reduction_limit(fuzz_reduction *reduction, size_t candidates, uint64_t bytes) {
    reduction->most_count = candidates;
    reduction->most_bytes = bytes;
}

void fuzz_reduction_keep_expression(fuzz_reduction *reduction) {
    reduction->keeps_expression = true;
}

void fuzz_reduction_free(fuzz_reduction *reduction) {
    if (!reduction)
        return;
    jp_arena_free(&reduction->best_arena);
    jp_arena_free(&reduction->batch_arena);
    free(reduction);
}

// Whether the candidate is about some operation, and about none that the case was.
static bool starts_afresh(const fuzz_profile *candidate, const fuzz_profile *best,
                          const jp_rule_set *on_topic) {
    bool has_new = false;
    FUZZ_EACH_RULE(rule, &candidate->rules) {
        if (jp_rules[rule].rank == JP_GENERAL)
            continue;
        if (jp_rule_set_has(&best->rules, rule) || jp_rule_set_has(on_topic, rule))
            return false;
        has_new = true;
    }
    return has_new;
}

// The corners of the case, and those that cannot be another cause of its symptom.
static jp_rule_set corners_on_topic(const fuzz_candidate *best, const fuzz_profile *candidate) {
    jp_rule_set allowed = best->profile.corners;
    if (fuzz_comes_under(&allowed, JP_RULE_SLICE_NON_ARRAY))
        jp_rule_set_add(&allowed, JP_RULE_SLICE_NON_ARRAY);
    // Whether a projection keeps a null is a matter of its result, and a crash has none.
    if (best->symptom.kind == FUZZ_CRASHED &&
        candidate->cost.structure < best->profile.cost.structure)
        jp_rule_set_add(&allowed, JP_RULE_OPEN_BARE_PROJECTION);
    return allowed;
}

// A candidate that meets a corner rule or open point which the case did not meet could fail for
// that new reason. Barring those keeps the reducer from slipping to another fault.
static bool stays_on_topic(const fuzz_edits *edits, const fuzz_profile *candidate) {
    const fuzz_reduction *reduction = edits->reduction;
    const fuzz_profile *best = &reduction->best.profile;
    if ((candidate->features & reduction->unsupported) != 0 ||
        (candidate->program.root == NULL) != (best->program.root == NULL) ||
        (candidate->stray != 0 && candidate->stray != best->stray) ||
        (candidate->mistake && best->mistake && candidate->mistake != best->mistake))
        return false;
    // The reference has not seen what these come to, and the subject has.
    if (edits->looks_beneath || edits->is_own_work ||
        jp_rule_set_has(&best->corners, JP_RULE_OPEN_LEGACY_LITERAL))
        return true;
    // A stray token, or one that crashes the parser, breaks another rule once the brackets are
    // gone.
    if ((candidate->stray != 0 || reduction->best.symptom.kind == FUZZ_CRASHED) &&
        candidate->bracket == 0 && jp_rule_set_has(&candidate->corners, JP_RULE_SYNTAX_WHOLE_INPUT))
        return true;
    jp_rule_set allowed = corners_on_topic(&reduction->best, candidate);
    return (candidate->bracket == 0 || candidate->bracket == best->bracket) &&
           fuzz_rules_within(&candidate->corners, &allowed) &&
           (!fuzz_set_is_empty(&edits->renamed) || fuzz_is_refusal(reduction->best.symptom) ||
            !starts_afresh(candidate, best, &allowed));
}

void fuzz_edit_offer(fuzz_edits *edits, jp_text expression, jp_text given) {
    fuzz_reduction *reduction = edits->reduction;
    fuzz_case test = {expression, given};
    size_t size = expression.length + given.length;
    uint64_t hash = hash_of(test);
    reduction->total_bytes += size;
    edits->is_full = reduction->total_bytes >= reduction->most_bytes;
    if (*slot_of(reduction, hash) == hash ||
        (reduction->keeps_expression && !jp_text_equal(expression, edits->from->test.expression)))
        return;
    fuzz_candidate *candidate = &reduction->batch[reduction->count];
    jp_arena mark = reduction->batch_arena;
    if (!fuzz_profile_case(test, edits->from->edition, reduction->best.symptom,
                           &reduction->batch_arena, &candidate->profile) ||
        !fuzz_is_simpler(&candidate->profile, edits->from) ||
        !stays_on_topic(edits, &candidate->profile)) {
        jp_arena_rewind(&reduction->batch_arena, &mark);
        return;
    }
    *slot_of(reduction, hash) = hash;
    candidate->symptom = (fuzz_symptom){.kind = FUZZ_NO_FAILURE};
    candidate->also = edits->renamed;
    candidate->is_own_work = edits->is_own_work;
    reduction->places[reduction->count++] = edits->place - 1;
    reduction->bytes += size;
    // Each candidate that ends the process costs a restart, so few go at once while many do.
    size_t room = reduction->best.symptom.is_fatal ? 1 + reduction->misses : FUZZ_BATCH;
    edits->is_full |= reduction->count == FUZZ_BATCH || reduction->count >= room ||
                      reduction->bytes >= BATCH_BYTES;
}

bool fuzz_reduction_is_complete(const fuzz_reduction *reduction) {
    return reduction->idle_passes >= FUZZ_COUNT(passes);
}

static void propose_spellings(fuzz_reduction *reduction) {
    fuzz_profile spellings[FUZZ_MOST_SPELLINGS];
    reduction->is_respelling = true;
    // Each that ends the process would cost a restart.
    if (!reduction->best.symptom.is_fatal && !reduction->keeps_expression)
        reduction->count = fuzz_respell(&reduction->best, &reduction->batch_arena, spellings);
    for (size_t i = 0; i < reduction->count; i++)
        reduction->batch[i] = (fuzz_candidate){.profile = spellings[i], .is_own_work = true};
}

static void learn_spelling(fuzz_reduction *reduction) {
    for (size_t i = reduction->count; i-- > 0;) {
        fuzz_case test = reduction->batch[i].profile.test;
        if (!fuzz_is_same_symptom(reduction->batch[i].symptom, reduction->best.symptom))
            continue;
        test.expression = jp_arena_copy(&reduction->best_arena, test.expression);
        test.given = jp_arena_copy(&reduction->best_arena, test.given);
        if (test.expression.bytes && test.given.bytes)
            reduction->shown = test;
    }
}

size_t fuzz_reduction_propose(fuzz_reduction *reduction, fuzz_candidate **candidates) {
    jp_arena_reset(&reduction->batch_arena);
    reduction->count = reduction->bytes = 0;
    while (reduction->count == 0 && !fuzz_reduction_is_complete(reduction) &&
           reduction->hangs < FUZZ_MOST_HANGS && reduction->total_count < reduction->most_count &&
           reduction->total_bytes < reduction->most_bytes) {
        if (reduction->place == SIZE_MAX) {
            reduction->idle_passes = reduction->pass_has_gained ? 0 : reduction->idle_passes + 1;
            reduction->pass = (reduction->pass + 1) % FUZZ_COUNT(passes);
            reduction->place = 0;
            reduction->pass_has_gained = false;
            continue;
        }
        jp_arena scratch = {0};
        fuzz_edits edits = {.from = &reduction->best.profile,
                            .arena = &scratch,
                            .first_due = reduction->place,
                            .reduction = reduction};
        passes[reduction->pass](&edits);
        jp_arena_free(&scratch);
        reduction->place = edits.is_full ? edits.place : SIZE_MAX;
    }
    if (reduction->count == 0 && !reduction->is_respelling && fuzz_reduction_is_complete(reduction))
        propose_spellings(reduction);
    reduction->total_count += reduction->count;
    *candidates = reduction->batch;
    return reduction->count;
}

static bool shows_the_fault(const fuzz_candidate *best, const fuzz_candidate *candidate) {
    fuzz_symptom was = best->symptom;
    fuzz_symptom is = candidate->symptom;
    if (is.kind == FUZZ_NO_FAILURE || (is.kind == FUZZ_HUNG && was.kind != FUZZ_HUNG))
        return false;
    bool is_alike = fuzz_is_same_symptom(is, was);
    // Or a milder fault nearby would hide it.
    if (fuzz_is_grave(was) && !is_alike)
        return false;
    // What a subject does with text that it should have refused is chance. A value is the best
    // proof.
    if (!best->profile.program.root)
        return is_alike || is.kind == FUZZ_GAVE_VALUE ||
               (was.error != JMESPATH_OK && is.error != JMESPATH_OK) ||
               (candidate->profile.bracket == 0 &&
                (best->profile.bracket != 0 || candidate->profile.stray != 0));
    if (fuzz_is_refusal(was) || fuzz_is_refusal(is))
        return is_alike;
    if (fuzz_is_missing_function(was) || fuzz_is_missing_function(is))
        return is_alike && fuzz_set_is_empty(&candidate->also);
    // A wrong value can turn into anything on its way out, so a part may fail unlike the whole.
    if (candidate->profile.cost.structure < best->profile.cost.structure)
        return true;
    // A crash may come before the step at which the reference raises its error.
    if (is_alike && is.kind == FUZZ_CRASHED)
        return true;
    return is_alike && candidate->profile.answer.error.kind == best->profile.answer.error.kind;
}

bool fuzz_reduction_learn(fuzz_reduction *reduction) {
    if (reduction->is_respelling) {
        learn_spelling(reduction);
        return false;
    }
    size_t chosen = SIZE_MAX;
    size_t first = SIZE_MAX;
    for (size_t i = 0; i < reduction->count; i++) {
        const fuzz_candidate *candidate = &reduction->batch[i];
        if (!shows_the_fault(&reduction->best, candidate))
            continue;
        first = first < i ? first : i;
        if (chosen == SIZE_MAX ||
            fuzz_is_simpler(&candidate->profile, &reduction->batch[chosen].profile))
            chosen = i;
    }
    reduction->misses = chosen == SIZE_MAX ? reduction->misses + reduction->count : 0;
    if (chosen == SIZE_MAX)
        return false;
    const fuzz_candidate *winner = &reduction->batch[chosen];
    if (winner->profile.cost.structure < reduction->best.profile.cost.structure)
        reduction->best.also = (fuzz_set){0}; // what was swapped may since have gone
    if (!adopt(reduction, winner->profile.test, winner->profile.edition, winner->symptom))
        return false;
    reduction->hangs += winner->symptom.kind == FUZZ_HUNG;
    fuzz_set_join(&reduction->best.also, &winner->also);
    reduction->pass_has_gained = true;
    // The edits before the first that worked are unlikely to work now; a later round has them.
    reduction->place = reduction->pass == 0 ? 0 : reduction->places[first];
    return true;
}

const fuzz_candidate *fuzz_reduction_best(const fuzz_reduction *reduction) {
    return &reduction->best;
}

fuzz_case fuzz_reduction_shown(const fuzz_reduction *reduction) {
    return reduction->shown;
}
