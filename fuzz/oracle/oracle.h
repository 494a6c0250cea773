// Trials whose answers can be judged without trusting the reference (docs/oracles.md), and the
// simpler trials to try when one of them fails.
#ifndef FUZZ_ORACLE_H
#define FUZZ_ORACLE_H

#include "fuzz/laws/laws.h"

// All that decides which trial has which number.
typedef struct {
    uint64_t seed;
    uint32_t shard, shards; // from 1; both 0 for the whole campaign
    jp_edition edition;
    uint32_t unsupported; // a set of JP_FEATURE_BIT
    jp_feature focus;
} oracle_source;

// Expressions to evaluate on one document. It lives in an arena, and shares parts with the trial
// that it was simplified from.
typedef struct {
    jp_text given;
    size_t count;
    jp_text expressions[LAW_MAX_CASES];
    size_t size; // simplifying makes it less

    // Either a law relates the answers,
    const law_instance *law;
    // or jq says what the one answer is.
    const struct twin_tree *tree;
    jp_text filter;
} oracle_trial;

// Further ways to simplify one trial are left out.
#define ORACLE_MAX_CANDIDATES 4096

typedef struct {
    oracle_trial items[ORACLE_MAX_CANDIDATES];
    size_t count;
} oracle_candidates;

typedef struct oracle {
    const char *name;
    uint32_t features; // those that it can focus on
    // Trial `number` of the shard, from 0. False if the arena is exhausted.
    bool (*make)(const oracle_source *source, uint64_t number, jp_arena *arena,
                 oracle_trial *trial);
    // Calls oracle_offer for each variant. Those that the arena has no room for are left out.
    void (*simplify)(const oracle_source *source, const oracle_trial *from, jp_arena *arena,
                     oracle_candidates *out);
    // Appends words that say what the trial is about. A failure is taken to repeat an earlier one
    // if it has all of that one's words.
    void (*add_topic)(jp_buffer *out, const oracle_trial *trial);
} oracle;

extern const oracle laws_oracle;
extern const oracle jq_oracle;

// The trials that are simpler than `from`, simplest first.
void oracle_simplify(const oracle *kind, const oracle_source *source, const oracle_trial *from,
                     jp_arena *arena, oracle_candidates *out);

// For the oracles themselves.

// The choices behind the shard's `number`th thing. No two shards share a stream.
fuzz_random oracle_random(const oracle_source *source, uint64_t number);
// Keeps the candidate if it is simpler than `from`, and tells whether it did.
bool oracle_offer(oracle_candidates *out, const oracle_trial *from, const oracle_trial *candidate);
// Moves the buffer's text into the arena. Its `bytes` are NULL if either has failed.
jp_text oracle_keep(jp_arena *arena, jp_buffer *text);
// A document's share in a trial's size. `{}` is the simplest, since findings need not show it.
size_t oracle_document_size(jp_text given);

#endif
