// `jpcheck stress` for one subject, as a study on the campaign loop (docs/stress.md).
#ifndef STRESS_STUDY_H
#define STRESS_STUDY_H

#include "harness/campaign/plan.h"

#define STRESS_DEFAULT_MEMORY_MIB 2048
#define STRESS_MOST_SIZE 8000000

// A family or another check, or all whose names start with a word: "chain.or", "state".
typedef struct {
    const char *name;
    uint32_t size; // the only one to ask of a family, or 0
} stress_choice;

typedef struct {
    const stress_choice *choices; // with none, all is run
    size_t choice_count;
    uint64_t memory_mib;
    // For a baseline: it looks further than usual, for what another machine may find sooner.
    bool looks_further;
} stress_terms;

bool stress_choice_covers(stress_choice choice, const char *name);
// Whether it covers any check. With a size, that must be a family.
bool stress_choice_exists(stress_choice choice);
// Appends every first word, with commas between them.
void stress_add_groups(jp_buffer *out);

// Release the plan with stress_plan_free.
search_plan stress_plan(subject *target, const stress_terms *terms);
void stress_plan_free(search_plan *plan);

#endif
