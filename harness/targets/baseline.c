// Any bytes as a baseline. A refusal must name the file; what loads must be found again, and must
// come back the same from being written.
#include "harness/gate/baseline.h"

#include "fuzz/targets/scarcity.h"

#define NAME "fuzzed.json"

static bool load(baseline *known, jp_text bytes) {
    jp_buffer problem = {0};
    bool is_loaded = baseline_load_memory(known, NAME, bytes, &problem);
    if (!is_loaded && !scarcity_has_struck())
        target_require_names_file(&problem, NAME);
    jp_buffer_free(&problem);
    return is_loaded;
}

static bool are_same(const baseline *a, const baseline *b) {
    for (size_t i = 0; i < a->count; i++) {
        const baseline_entry *entry = &a->entries[i];
        const baseline_entry *partner = baseline_find(b, entry->subject, entry->key);
        if (!partner || strcmp(entry->verdict, partner->verdict) != 0 ||
            !jp_text_equal(entry->note, partner->note) || entry->varies != partner->varies)
            return false;
    }
    return a->count == b->count;
}

static void check_round_trip(const baseline *known) {
    jp_buffer first = {0}, second = {0};
    baseline again = {0};
    baseline_write(known, &first);
    jp_text written = jp_buffer_text(&first);
    REQUIRE(load(&again, written), "what was written does not load: %.*s", SHOWN(written));
    REQUIRE(are_same(known, &again), "writing lost an entry or a note: %.*s", SHOWN(written));
    baseline_write(&again, &second);
    REQUIRE(jp_text_equal(written, jp_buffer_text(&second)), "writing does not settle: %.*s",
            SHOWN(written));
    baseline_free(&again);
    jp_buffer_free(&first);
    jp_buffer_free(&second);
}

typedef struct {
    jp_text bytes;
    const baseline *known;
} loading;

static void load_again(const void *context) {
    const loading *first = context;
    baseline again = {0};
    REQUIRE(load(&again, first->bytes) ? are_same(first->known, &again) : scarcity_has_struck(),
            "a lack of memory changed the entries");
    baseline_free(&again);
}

static void check(jp_text input) {
    baseline known = {0};
    if (load(&known, input)) {
        for (size_t i = 0; i < known.count; i++)
            REQUIRE(baseline_find(&known, known.entries[i].subject, known.entries[i].key) ==
                        &known.entries[i],
                    "an entry cannot be found, or is there twice");
        check_round_trip(&known);
        fuzz_random random = target_random(input);
        scarcity_fail_allocations(&random, load_again, &(loading){input, &known});
    }
    baseline_free(&known);
}

const fuzz_target target = {check, MUTATE_JSON, NULL};
