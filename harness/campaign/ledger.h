// What is known of each case from before: from a baseline's record, or from an earlier subject. It
// tells a regression from an old fault, and from one that a fix has only uncovered.
#ifndef CAMPAIGN_LEDGER_H
#define CAMPAIGN_LEDGER_H

#include "fuzz/reduce/profile.h"
#include "harness/gate/case_record.h"

typedef enum {
    PAST_UNKNOWN,
    PAST_RIGHT,
    PAST_WRONG
} past_answer;

// What a case is made of: the rules that it meets, and then its operators and functions, hashed.
#define TRAIT_TOKENS 509
#define TRAIT_COUNT (JP_RULE_COUNT + TRAIT_TOKENS)

typedef struct {
    uint64_t words[(TRAIT_COUNT + 63) / 64];
} trait_set;

trait_set traits_of(const fuzz_profile *profile);

// A zeroed one knows nothing. Free `marks` in the end.
typedef struct {
    bool is_gate;    // only regressions fail
    jp_text before;  // a mark for each number that the baseline speaks of
    jp_buffer marks; // the same for this campaign

    uint64_t still_failing, newly_failing, mended;
    uint32_t failed_with[TRAIT_COUNT], mended_with[TRAIT_COUNT];
} ledger;

char ledger_mark_of(fuzz_symptom symptom);
// Enters a case by its number among all shards, and gives the baseline's mark for it, or -1.
int ledger_enter(ledger *book, uint64_t number, char mark);
// Counts a case with its marks, and says what they make of a failure: a crash is new where the
// answer was only wrong.
past_answer ledger_compare(ledger *book, int before, char now, const trait_set *traits);

// Whether a case may have passed by luck: it has a part in what was mended, and `residue`, a
// smaller case that fails too, does without that part.
bool ledger_may_be_luck(const ledger *book, const trait_set *traits, const trait_set *residue);

#endif
