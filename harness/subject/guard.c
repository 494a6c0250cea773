#include "harness/subject/guard.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <uv.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

#define TABLE_BYTES (GUARD_MAX_GROUPS * sizeof(pid_t))

static _Noreturn void keep_watch(int lifeline, const volatile pid_t *groups) {
    // What is meant for jpcheck or its process group must not end the guard as well.
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_NAME, "subject-guard"); // nor what is meant for every process of its name
#endif
    for (int standard = STDIN_FILENO; standard <= STDERR_FILENO; standard++)
        if (standard != lifeline)
            close(standard);
    char byte;
    while (read(lifeline, &byte, 1) < 0 && errno == EINTR)
        continue;
    for (size_t i = 0; i < GUARD_MAX_GROUPS; i++)
        if (groups[i] > 0)
            kill(-groups[i], SIGKILL);
    _exit(0);
}

static bool has_children(void) {
    siginfo_t info;
    return waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) == 0;
}

static bool set_adoption(bool on) {
#ifdef __linux__
    return prctl(PR_SET_CHILD_SUBREAPER, on ? 1UL : 0UL) == 0;
#else
    (void)on;
    return false;
#endif
}

int guard_start(guard *self) {
    void *table =
        mmap(NULL, TABLE_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (table == MAP_FAILED)
        return errno;
    int ends[2];
    int failure = -uv_pipe(ends, 0, 0);
    if (failure) {
        munmap(table, TABLE_BYTES);
        return failure;
    }
    // After `server & exec jpcheck`, not every descendant is a subject's. The first process of a
    // container inherits strangers in the same way.
    bool owns_descendants = !has_children() && getpid() != 1;
    pid_t pid = fork();
    if (pid == 0) {
        close(ends[1]);
        keep_watch(ends[0], table);
    }
    failure = pid < 0 ? errno : 0;
    close(ends[0]);
    if (failure) {
        close(ends[1]);
        munmap(table, TABLE_BYTES);
        return failure;
    }
    setpgid(pid, pid);
    *self = (guard){pid, ends[1], table, owns_descendants && set_adoption(true)};
    return 0;
}

static volatile pid_t *place_of(const guard *self, pid_t group) {
    for (size_t i = 0; i < GUARD_MAX_GROUPS; i++)
        if (self->groups[i] == group)
            return &self->groups[i];
    return NULL;
}

void guard_watch(guard *self, pid_t group) {
    volatile pid_t *place = place_of(self, 0);
    if (place)
        *place = group;
}

void guard_forget(guard *self, pid_t group) {
    volatile pid_t *place = place_of(self, group);
    if (place)
        *place = 0;
}

// Other parts of jpcheck start helpers too, and leave them in its own process group.
static bool is_adopted(const guard *self, pid_t child) {
    return child != self->pid && !place_of(self, child) && getpgid(child) != getpgrp();
}

void guard_reap_orphans(const guard *self) {
    while (self->adopts) {
        siginfo_t info = {0};
        if (waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid == 0 ||
            !is_adopted(self, info.si_pid))
            return;
        waitpid(info.si_pid, NULL, 0);
    }
}

// Returns how many there were. Their own children then become ours.
static size_t kill_adopted(const guard *self) {
    DIR *processes = opendir("/proc");
    if (!processes)
        return 0;
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(processes));) {
        pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
        siginfo_t info;
        // Only a child can be waited for, and until it has been, its id cannot pass to a stranger.
        if (pid > 0 && waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) == 0 &&
            is_adopted(self, pid) && kill(pid, SIGKILL) == 0) {
            waitpid(pid, NULL, 0);
            count++;
        }
    }
    closedir(processes);
    return count;
}

void guard_stop(guard *self) {
    if (!self->groups)
        return;
    close(self->lifeline);
    kill(self->pid, SIGKILL);
    waitpid(self->pid, NULL, 0);
    if (self->adopts) {
        while (has_children() && kill_adopted(self) > 0)
            continue;
        set_adoption(false);
    }
    munmap((void *)self->groups, TABLE_BYTES);
    *self = (guard){0};
}
