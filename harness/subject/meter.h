// What a process and the rest of its group use: memory, and time of their own.
//
// Own time is that spent computing or asleep. It leaves out waiting for a core, and so hardly
// depends on how busy the machine is.
#ifndef JPCHECK_METER_H
#define JPCHECK_METER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#define METER_MOST_PROCESSES 32

// Set `group` and zero the rest. Times are in nanoseconds.
typedef struct {
    pid_t group;
    size_t resident; // bytes, at the last reading
    uint64_t spent;  // since meter_restart, at the last reading

    pid_t others[METER_MOST_PROCESSES];
    size_t other_count;
    uint64_t listed_at, read_at;
    uint64_t computed; // in all, at the last reading
    size_t moved;
} meter;

// False where the system does not tell. Memory then reads as 0, and all time as the group's own.
bool meter_is_available(void);

// `now` is by any steady clock.
void meter_restart(meter *self, uint64_t now);
// `moved` must change whenever bytes pass to or from the group, which may then be waiting for us.
void meter_read(meter *self, uint64_t now, size_t moved);

#endif
