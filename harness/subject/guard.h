// Seeing to it that no subject's process outlives jpcheck, however jpcheck ends.
//
// Each subject's process leads a process group. A guard process shares the list of those groups
// and kills what is on it as soon as jpcheck is gone, which works after `kill -9` too.
#ifndef JPCHECK_GUARD_H
#define JPCHECK_GUARD_H

#include <stdbool.h>
#include <sys/types.h>

#define GUARD_MAX_GROUPS 1024

// A zeroed guard has not been started.
typedef struct {
    pid_t pid;
    int lifeline;           // the guard acts when this closes
    volatile pid_t *groups; // shared with it; 0 is a free place
    bool adopts;            // descendants that lose their parent become our children
} guard;

// Returns 0 or an errno.
int guard_start(guard *self);
void guard_watch(guard *self, pid_t group);
void guard_forget(guard *self, pid_t group);
// Collects adopted descendants that have ended.
void guard_reap_orphans(const guard *self);
// Ends the guard, and every descendant that left its group. Forget all groups first.
void guard_stop(guard *self);

#endif
