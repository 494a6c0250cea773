#include "harness/subject/meter.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define NS_PER_SECOND UINT64_C(1000000000)
// Finding a group's members means looking at every process on the machine.
#define LISTING_INTERVAL_NS (NS_PER_SECOND / 4)
// A group that computed for less than one part in so many may be asleep.
#define ASLEEP_SHARE 20
#define LEAST_SLEEP_NS (NS_PER_SECOND / 200)

typedef struct {
    uint64_t computed;
    size_t resident;
} usage;

#ifdef __APPLE__

#include <libproc.h>
#include <mach/mach_time.h>

static bool read_task(pid_t pid, struct proc_taskinfo *task) {
    return proc_pidinfo(pid, PROC_PIDTASKINFO, 0, task, (int)sizeof *task) == (int)sizeof *task;
}

static bool add_usage(pid_t pid, usage *sum) {
    struct proc_taskinfo task;
    mach_timebase_info_data_t tick;
    if (!read_task(pid, &task) || mach_timebase_info(&tick) != 0)
        return false;
    sum->computed += (task.pti_total_user + task.pti_total_system) * tick.numer / tick.denom;
    sum->resident += (size_t)task.pti_resident_size;
    return true;
}

static bool wants_a_core(pid_t pid) {
    struct proc_taskinfo task;
    return read_task(pid, &task) && task.pti_numrunning > 0;
}

static void list_others(meter *self) {
    pid_t all[METER_MOST_PROCESSES];
    int bytes = proc_listpids(PROC_PGRP_ONLY, (uint32_t)self->group, all, (int)sizeof all);
    for (int i = 0; i < bytes / (int)sizeof *all; i++)
        if (all[i] > 0 && all[i] != self->group)
            self->others[self->other_count++] = all[i];
}

#else

// The fields of /proc/PID/stat, numbered as in proc(5).
enum {
    STATE = 3,
    CHILDREN_USER_TICKS = 16,
    CHILDREN_SYSTEM_TICKS = 17,
    RESIDENT_PAGES = 24,
    FIELDS
};

static bool read_fields(const char *path, uint64_t fields[FIELDS]) {
    char text[1024];
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    ssize_t length = read(file, text, sizeof text - 1);
    close(file);
    text[length > 0 ? length : 0] = '\0';
    // The program's name comes before them, in parentheses, and may hold anything.
    char *next = strrchr(text, ')');
    if (!next || strlen(next) < strlen(") S "))
        return false;
    fields[STATE] = (unsigned char)next[2];
    next += strlen(") S");
    for (size_t i = STATE + 1; i < FIELDS; i++)
        fields[i] = strtoull(next, &next, 10);
    return true;
}

static bool add_usage(pid_t pid, usage *sum) {
    char path[64];
    uint64_t fields[FIELDS];
    clockid_t clock;
    struct timespec own;
    snprintf(path, sizeof path, "/proc/%d/stat", (int)pid);
    if (!read_fields(path, fields) || clock_getcpuclockid(pid, &clock) != 0 ||
        clock_gettime(clock, &own) != 0)
        return false;
    sum->computed += (uint64_t)own.tv_sec * NS_PER_SECOND + (uint64_t)own.tv_nsec +
                     (fields[CHILDREN_USER_TICKS] + fields[CHILDREN_SYSTEM_TICKS]) *
                         (NS_PER_SECOND / (uint64_t)sysconf(_SC_CLK_TCK));
    sum->resident += (size_t)fields[RESIDENT_PAGES] * (size_t)sysconf(_SC_PAGESIZE);
    return true;
}

// The next entry whose name is a number, or 0 after the last.
static pid_t next_number(DIR *folder) {
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        long number = strtol(entry->d_name, NULL, 10);
        if (number > 0)
            return (pid_t)number;
    }
    if (folder)
        closedir(folder);
    return 0;
}

static bool wants_a_core(pid_t pid) {
    char path[64];
    uint64_t fields[FIELDS];
    bool wants = false;
    snprintf(path, sizeof path, "/proc/%d/task", (int)pid);
    DIR *threads = opendir(path);
    for (pid_t thread; (thread = next_number(threads));) {
        snprintf(path, sizeof path, "/proc/%d/task/%d/stat", (int)pid, (int)thread);
        // One that waits for the disk is held up by the machine too.
        wants |= read_fields(path, fields) && (fields[STATE] == 'R' || fields[STATE] == 'D');
    }
    return wants;
}

static void list_others(meter *self) {
    DIR *all = opendir("/proc");
    for (pid_t pid; (pid = next_number(all));)
        if (pid != self->group && self->other_count < METER_MOST_PROCESSES &&
            getpgid(pid) == self->group)
            self->others[self->other_count++] = pid;
}

#endif

bool meter_is_available(void) {
    return add_usage(getpid(), &(usage){0});
}

static bool is_asleep(const meter *self) {
    bool is_awake = wants_a_core(self->group);
    for (size_t i = 0; i < self->other_count && !is_awake; i++)
        is_awake = wants_a_core(self->others[i]);
    return !is_awake;
}

void meter_read(meter *self, uint64_t now, size_t moved) {
    if (now - self->listed_at > LISTING_INTERVAL_NS) {
        self->other_count = 0;
        self->listed_at = now;
        list_others(self);
    }
    usage sum = {0};
    bool is_known = add_usage(self->group, &sum);
    for (size_t i = 0; i < self->other_count; i++)
        add_usage(self->others[i], &sum);
    uint64_t passed = now - self->read_at;
    uint64_t computed = sum.computed > self->computed ? sum.computed - self->computed : 0;
    bool has_slept = passed > LEAST_SLEEP_NS && computed < passed / ASLEEP_SHARE &&
                     moved == self->moved && is_asleep(self);
    self->spent += has_slept || !is_known ? passed : computed;
    self->resident = sum.resident;
    self->computed = sum.computed;
    self->read_at = now;
    self->moved = moved;
}

void meter_restart(meter *self, uint64_t now) {
    // A launcher has started the real program by the time of its first case.
    if (self->computed == 0)
        self->listed_at = now - LISTING_INTERVAL_NS - 1;
    self->read_at = now;
    meter_read(self, now, self->moved);
    self->spent = 0;
}
