// Where a campaign's trials come from. A trial is what one verdict needs: mostly one case, and for
// a law several expressions on one document.
#ifndef FUZZ_SOURCE_H
#define FUZZ_SOURCE_H

#include "fuzz/laws/laws.h"
#include "fuzz/reduce/profile.h"

// A baseline knows its failing cases by number, so whatever changes any trial of any order raises
// this. Baselines that were recorded under another value then fall back on their keys.
#define FUZZ_CASES_VERSION 1

// All that decides which trial has which number.
typedef struct {
    uint64_t seed;
    uint32_t shard, shards; // from 1; both 0 for the whole campaign
    jp_edition edition;
    uint32_t unsupported; // a set of JP_FEATURE_BIT
    jp_feature focus;
    const uint8_t *bias; // as in a fuzz_generator
    void *context;       // the source's own
} fuzz_order;

// The part of a trial that reduction leaves as it is. It points into no arena.
typedef struct {
    const law *law;
    uint32_t letters; // a bit for each operand
    int64_t index;
    jp_slice slice;
    bool keeps_expression; // only its document is to be reduced
} fuzz_frame;

// It lives in the arena that it was made in.
typedef struct {
    // Of the case that stands for the trial, which is what reduction edits. Only `test` and
    // `edition` are set, unless the reference is to be the judge.
    fuzz_profile profile;
    fuzz_frame frame;
    size_t count; // with nothing to ask, it is skipped
    jp_text expressions[LAW_MAX_CASES];

    bool is_systematic; // every subject is to be asked it, whatever faults are known
    fuzz_set forms;     // those that the generator used
    fuzz_random random; // what is left of the trial's own stream of choices

    const law_instance *instance;
    const struct twin_tree *twin;
    jp_text jq_answer;
    const void *own; // for a study's judge
} fuzz_trial;

typedef enum {
    FUZZ_MADE,
    FUZZ_PASSED_OVER, // this number has no trial for this subject
    FUZZ_NOT_YET,     // it depends on answers that are still to come
    FUZZ_NO_MORE,
    FUZZ_NO_MEMORY
} fuzz_making;

typedef struct {
    uint32_t features; // those that it can focus on
    bool can_be_steered;
    // Trial `number` of the shard, from 0.
    fuzz_making (*make)(const fuzz_order *order, uint64_t number, jp_arena *arena,
                        fuzz_trial *trial);
    // Fills in a trial whose `profile` (a whole one) and `frame` are set. False if that case stands
    // for no trial of this source.
    bool (*pose)(const fuzz_order *order, jp_arena *arena, fuzz_trial *trial);
    // Appends words, each after a space, that say what the trial is about. A failure is taken to
    // repeat an earlier one if it has all of that one's words. NULL where cause.h tells them apart.
    void (*add_topic)(jp_buffer *out, const fuzz_trial *trial);
} fuzz_source;

extern const fuzz_source fuzz_random_source, fuzz_laws_source, fuzz_jq_source;

// For the sources themselves.

// No two shards share a number.
static inline uint64_t fuzz_number_among_shards(const fuzz_order *order, uint64_t number) {
    return order->shards > 0 ? number * order->shards + order->shard - 1 : number;
}

static inline fuzz_random fuzz_choices_for(const fuzz_order *order, uint64_t number) {
    return fuzz_random_seeded(order->seed, fuzz_number_among_shards(order, number));
}

static inline fuzz_generator fuzz_generator_of(const fuzz_order *order, fuzz_random *random,
                                               jp_arena *arena) {
    fuzz_generator generator = fuzz_generator_for(random, arena, order->edition);
    generator.features &= ~order->unsupported;
    generator.focus = order->focus;
    generator.bias = order->bias;
    return generator;
}

// The `pose` of a source whose trials are single cases.
bool fuzz_pose_case(const fuzz_order *order, jp_arena *arena, fuzz_trial *trial);

#endif
