// The processes of one subject that share a campaign's requests, and their replies to one wave.
#ifndef CAMPAIGN_CREW_H
#define CAMPAIGN_CREW_H

#include "harness/campaign/plan.h"

typedef struct {
    subject *processes[SEARCH_MAX_PROCESSES];
    size_t count; // 0 for no subject
    bool last_timed_out;
    size_t repeated_timeouts; // of new cases, straight after another
} crew;

typedef struct {
    subject_reply *replies;
    size_t count;                     // of requests
    size_t first_new;                 // those before it are the candidates of reductions
    size_t due[SEARCH_MAX_PROCESSES]; // the request that each process answers next
} crew_wave;

// False if memory runs out.
bool crew_start(crew *self, subject *first, size_t processes);
void crew_begin_wave(const crew *self, crew_wave *wave);
// Returns the process that got it.
size_t crew_send(const crew *self, crew_wave *wave, subject_case asked);

// Takes what has been answered of a wave and, from each process that is through with that, of the
// next. True once the first is whole. If it `gives_up`, what has not come is skipped.
bool crew_collect(crew *self, crew_wave *const waves[2], jp_arena *const arenas[2], bool gives_up);

void crew_set_timeout_ms(const crew *self, unsigned milliseconds);
// NULL, or why a process had to be given up.
const char *crew_failure(const crew *self);

#endif
