#include "harness/campaign/triage.h"

// Enough to tell a cause that fails most of the cases it fits from one that fails few.
#define ENOUGH_FITTED 24
#define SECOND_LOOKS 32

static uint64_t state_of(const fuzz_profile *profile, const char *key) {
    uint64_t state = text_digest(0, jp_text_of(key));
    state = (state ^ profile->cost.structure) * 0x100000001B3U;
    state = (state ^ fuzz_oddities_of(profile->test)) * 0x100000001B3U;
    FUZZ_EACH_RULE(rule, &profile->corners)
    state = (state ^ rule) * 0x100000001B3U;
    return (state ^ (state >> 32)) | TRIAGE_MEMORY;
}

finding *triage_visit(triage_memory *memory, triage_trail *trail, const fuzz_profile *best,
                      const char *key, bool is_regression) {
    uint64_t state = state_of(best, key) ^ is_regression;
    if (trail->count > 0 && trail->states[(trail->count - 1) % TRIAGE_TRAIL] == state)
        return NULL;
    trail->states[trail->count++ % TRIAGE_TRAIL] = state;
    size_t slot = state % TRIAGE_MEMORY;
    finding *end = memory->slots[slot].end;
    if (trail->is_test || memory->slots[slot].state != state || !end || !finding_stands(end))
        return NULL;
    uint32_t visits = ++memory->slots[slot].visits;
    trail->is_test = (visits & (visits - 1)) == 0;
    return trail->is_test ? NULL : end;
}

void triage_remember(triage_memory *memory, const triage_trail *trail, finding *end) {
    for (size_t i = 0; i < trail->count && i < TRIAGE_TRAIL; i++) {
        size_t slot = trail->states[i] % TRIAGE_MEMORY;
        if (memory->slots[slot].state != trail->states[i]) {
            memory->slots[slot].state = trail->states[i];
            memory->slots[slot].end = end;
            memory->slots[slot].visits = 0;
        } else if (memory->slots[slot].end != end) {
            memory->slots[slot].end = NULL;
        }
    }
}

static bool is_likelier(const finding *a, const finding *b) {
    return !b || (a->failed + 1) * (b->fitted + 2) > (b->failed + 1) * (a->fitted + 2);
}

triage_suspects triage_suspects_of(const finding_list *list, const fuzz_profile *profile) {
    triage_suspects suspects = {0};
    unsigned oddities = ODDITIES_UNKNOWN;
    for (size_t i = 0; i < list->count && suspects.count < TRIAGE_SUSPECTS; i++)
        if (finding_fits(list->items[i], profile, &oddities))
            suspects.items[suspects.count++] = list->items[i];
    return suspects;
}

// Words stand in one order in every key.
static bool has_words(const char *key, const char *wanted) {
    while (*key && *wanted) {
        size_t length = strcspn(key, " ");
        if (length == strcspn(wanted, " ") && memcmp(key, wanted, length) == 0)
            wanted += length + (wanted[length] == ' ');
        key += length + (key[length] == ' ');
    }
    return *wanted == '\0';
}

triage_suspects triage_suspects_by_topic(const finding_list *list, const fuzz_trial *trial,
                                         fuzz_symptom symptom) {
    triage_suspects suspects = {0};
    char key[FUZZ_KEY_SIZE];
    findings_topic_key(list, trial, symptom, key);
    for (size_t i = 0; i < list->count && suspects.count < TRIAGE_SUSPECTS; i++)
        if (finding_stands(list->items[i]) && has_words(key, list->items[i]->cause.key))
            suspects.items[suspects.count++] = list->items[i];
    return suspects;
}

// A wrong value or an accepted mistake can end in an error further on, but not in these.
static bool could_show(const finding *item, fuzz_symptom symptom) {
    fuzz_symptom own = item->cause.symptom;
    if (fuzz_is_grave(symptom) || fuzz_is_grave(own) || fuzz_is_refusal(symptom) ||
        fuzz_is_refusal(own))
        return fuzz_is_same_symptom(own, symptom);
    return symptom.kind != FUZZ_NO_FAILURE &&
           (own.kind == FUZZ_GAVE_VALUE || own.kind == symptom.kind);
}

finding *triage_blame(const triage_suspects *suspects, fuzz_symptom symptom, bool is_regression) {
    finding *likeliest = NULL;
    for (size_t i = 0; i < suspects->count; i++) {
        finding *item = suspects->items[i];
        bool is_shown = could_show(item, symptom);
        if (is_shown && item->is_regression == is_regression && is_likelier(item, likeliest))
            likeliest = item;
        item->fitted++;
        item->failed += is_shown;
    }
    return likeliest;
}

static bool mostly_fails(const finding *item) {
    return item->fitted >= ENOUGH_FITTED && 2 * item->failed > item->fitted;
}

bool triage_avoids(const triage_suspects *suspects, fuzz_trial *trial) {
    fuzz_random *random = &trial->random;
    for (size_t i = 0; i < suspects->count; i++) {
        const finding *item = suspects->items[i];
        // Each restart costs as much as thousands of cases, so ever fewer are risked.
        if (item->cause.symptom.is_fatal)
            return fuzz_below(random, (size_t)16 << (2 * (item->failed < 8 ? item->failed : 8))) !=
                   0;
        if (mostly_fails(item) && !trial->is_systematic)
            return fuzz_chance(random, 75);
    }
    return false;
}

bool triage_bars(const finding_list *list, const fuzz_candidate *best,
                 const fuzz_candidate *candidate) {
    triage_suspects suspects = triage_suspects_of(list, &candidate->profile);
    for (size_t i = 0; i < suspects.count; i++) {
        const finding *item = suspects.items[i];
        if (item->cause.symptom.is_fatal && !best->symptom.is_fatal)
            return true;
        // A candidate that is refused too has kept the text that the parser trips over, even where
        // the case's evaluation never came to that part. One that crashes alike is the same crash.
        if (fuzz_is_refusal(best->symptom) || fuzz_is_grave(best->symptom))
            continue;
        // A swap of functions is meant to reach the cause that they share.
        if (mostly_fails(item) && candidate->profile.program.root &&
            fuzz_set_is_empty(&candidate->also) && !candidate->is_own_work &&
            !fuzz_comes_under(&best->profile.rules, item->cause.rule) &&
            !fuzz_cause_fits(&item->cause, &best->profile))
            return true;
    }
    return false;
}

bool triage_is_sure(finding *suspect) {
    // The first few are all looked into, and after that a number that grows as the square root.
    uint64_t looks = suspect->second_looks;
    suspect->second_looks += looks * looks < SECOND_LOOKS * suspect->failed;
    return suspect->second_looks == looks;
}
