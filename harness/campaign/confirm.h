// Checks each reproducer as its command will run it: as the first request of a new process.
#ifndef CAMPAIGN_CONFIRM_H
#define CAMPAIGN_CONFIRM_H

#include "harness/campaign/findings.h"

// Set `checker`, a subject that nobody else uses, and zero the rest.
typedef struct {
    subject *checker;
    finding *item; // in hand, or NULL
    fuzz_trial trial;
    jp_arena arena;
    subject_reply replies[LAW_MAX_CASES]; // to the try in hand
    size_t reply_count;
    size_t tries, tried, failures; // in this process
    size_t first_failure, earlier_first_failure;
    size_t checks; // begun so far
    size_t processes;
    bool is_regular; // each process first failed at the same try
    example failed;
    uint64_t started_ms, next_ms;
} confirmation;

// Moves the checking on, without waiting. True while a check is running. Unless it is to `hurry`,
// it rests between checks and leaves a better reproducer for later, since each starts a process.
bool confirm_advance(confirmation *self, finding_list *list, uint64_t now_ms, bool hurry);
void confirm_free(confirmation *self);

#endif
