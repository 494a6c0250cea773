#include "harness/subject/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define READ_BYTES ((size_t)64 << 10)
// Enough to empty the roomiest pipe, yet a flood cannot keep a turn from ending.
#define READS_PER_TURN 16
#define ROOMY_PIPE_BYTES (512 << 10)
// A turn is short so that a signal or a time-out is noticed soon.
#define LONGEST_TURN_MS 20
// The most that one absence of the caller, or one suspension, adds to the clock.
#define LONGEST_ABSENCE_MS 50
// `timeout` and GNU parallel send a signal more than once. That is not a person insisting.
#define REPEATED_SIGNAL_MS 500

// POSIX leaves it to the program to declare this.
extern char **environ; // NOLINT(readability-redundant-declaration)

static const int caught_signals[] = {SIGINT, SIGTERM, SIGHUP};
#define CAUGHT_COUNT (sizeof caught_signals / sizeof *caught_signals)

static struct sigaction earlier_actions[CAUGHT_COUNT];
static volatile sig_atomic_t interruption;
static _Atomic uint64_t interrupted_at;

static void on_interruption(int number) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    uint64_t now = (uint64_t)time.tv_sec * 1000 + (uint64_t)time.tv_nsec / NANOSECONDS_PER_MS;
    if (!interruption) {
        interruption = number;
        interrupted_at = now;
    } else if (now - interrupted_at > REPEATED_SIGNAL_MS) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

int process_interruption(void) {
    return (int)interruption;
}

static void catch_signals(void) {
    struct sigaction action = {.sa_handler = on_interruption, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < CAUGHT_COUNT; i++) {
        sigaction(caught_signals[i], NULL, &earlier_actions[i]);
        bool is_under_nohup =
            caught_signals[i] == SIGHUP && earlier_actions[i].sa_handler == SIG_IGN;
        if (!is_under_nohup)
            sigaction(caught_signals[i], &action, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
}

static void on_child_signal(uv_signal_t *handle, int number) {
    (void)number;
    ((process_loop *)handle->data)->child_signalled = true;
}

static void on_alarm(uv_timer_t *timer) {
    // If the alarm is due as the turn begins, the loop must not go on to wait without it.
    uv_stop(timer->loop);
}

// A pipe must never get the number of a standard stream that jpcheck was started without. Opened
// the wrong way round, the stand-in fails as the closed stream did.
static void fill_standard_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int process_loop_open(process_loop *loop) {
    fill_standard_streams();
    *loop = (process_loop){.last_turn = uv_hrtime()};
    int failure = -uv_loop_init(&loop->loop);
    if (failure)
        return failure;
    uv_timer_init(&loop->loop, &loop->alarm);
    uv_signal_init(&loop->loop, &loop->child_signal);
    loop->child_signal.data = loop;
    uv_signal_start(&loop->child_signal, on_child_signal, SIGCHLD);
    catch_signals();
    return 0;
}

void process_loop_close(process_loop *loop) {
    uv_close((uv_handle_t *)&loop->alarm, NULL);
    uv_close((uv_handle_t *)&loop->child_signal, NULL);
    uv_run(&loop->loop, UV_RUN_DEFAULT);
    uv_loop_close(&loop->loop);
    guard_stop(&loop->guard);
    for (size_t i = 0; i < CAUGHT_COUNT; i++)
        sigaction(caught_signals[i], &earlier_actions[i], NULL);
}

unsigned process_core_count(void) {
#if UV_VERSION_HEX >= 0x012C00
    return uv_available_parallelism();
#else
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (unsigned)count : 1;
#endif
}

static void release(process *self) {
    if (--self->open_handles == 0)
        free(self);
}

static void on_closed(uv_handle_t *handle) {
    release(handle->data);
}

static void close_pipe(process_pipe *pipe) {
    if (pipe->fd < 0)
        return;
    if (pipe->has_poll)
        uv_close((uv_handle_t *)&pipe->poll, on_closed);
    close(pipe->fd);
    pipe->fd = -1;
}

static void on_ready(uv_poll_t *poll, int status, int events);

static void watch(process *self, int stream) {
    process_pipe *pipe = &self->pipes[stream];
    if (!pipe->has_poll) {
        if (uv_poll_init(&self->loop->loop, &pipe->poll, pipe->fd) != 0) {
            close_pipe(pipe);
            return;
        }
        pipe->has_poll = true;
        pipe->poll.data = self;
        self->open_handles++;
    }
    if (!uv_is_active((uv_handle_t *)&pipe->poll))
        uv_poll_start(&pipe->poll, stream == STDIN_FILENO ? UV_WRITABLE : UV_READABLE, on_ready);
}

static void drop_bytes(jp_buffer *buffer, size_t start, size_t count) {
    if (count == 0)
        return;
    memmove(buffer->bytes + start, buffer->bytes + start + count, buffer->length - start - count);
    buffer->length -= count;
}

static void receive(process *self, int stream) {
    process_pipe *pipe = &self->pipes[stream];
    jp_buffer *buffer = stream == STDOUT_FILENO ? &self->output : &self->errors;
    char bytes[READ_BYTES];
    for (int reads = 0; reads < READS_PER_TURN && pipe->fd >= 0; reads++) {
        if (stream == STDOUT_FILENO && buffer->length > self->output_limit) {
            uv_poll_stop(&pipe->poll);
            self->output_is_paused = true;
            return;
        }
        ssize_t count = read(pipe->fd, bytes, sizeof bytes);
        if (count < 0 && (errno == EAGAIN || errno == EINTR))
            return;
        if (count <= 0) {
            close_pipe(pipe);
            return;
        }
        jp_buffer_add(buffer, (jp_text){bytes, (size_t)count});
        self->moved += stream == STDOUT_FILENO ? (size_t)count : 0;
        if (stream == STDERR_FILENO && buffer->length > 2 * PROCESS_KEPT_ERRORS)
            drop_bytes(buffer, PROCESS_KEPT_ERRORS, buffer->length - 2 * PROCESS_KEPT_ERRORS);
        // A short read has emptied the pipe. After an exit, one more tells whether it has ended.
        if ((size_t)count < sizeof bytes && !self->has_exited)
            return;
    }
}

void process_consume(process *self, size_t bytes) {
    drop_bytes(&self->output, 0, bytes);
    if (self->output_is_paused && self->output.length <= self->output_limit) {
        self->output_is_paused = false;
        watch(self, STDOUT_FILENO);
    }
}

void process_send(process *self) {
    process_pipe *pipe = &self->pipes[STDIN_FILENO];
    jp_buffer *input = &self->input;
    if (pipe->fd >= 0 && self->input_sent < input->length) {
        ssize_t count =
            write(pipe->fd, input->bytes + self->input_sent, input->length - self->input_sent);
        self->moved += count > 0 ? (size_t)count : 0;
        if (count >= 0)
            self->input_sent += (size_t)count;
        else if (errno != EAGAIN && errno != EINTR)
            close_pipe(pipe); // It may answer without reading, so this alone is no fault.
    }
    if (pipe->fd >= 0 && self->input_sent < input->length) {
        if (self->input_sent > input->length / 2) {
            drop_bytes(input, 0, self->input_sent);
            self->input_sent = 0;
        }
        watch(self, STDIN_FILENO);
        return;
    }
    input->length = self->input_sent = 0;
    if (self->input_is_complete)
        close_pipe(pipe);
    else if (pipe->fd >= 0 && pipe->has_poll && uv_is_active((uv_handle_t *)&pipe->poll))
        uv_poll_stop(&pipe->poll);
}

void process_send_last(process *self) {
    self->input_is_complete = true;
    process_send(self);
}

static void on_ready(uv_poll_t *poll, int status, int events) {
    (void)status, (void)events; // The read or the write tells of any failure.
    process *self = poll->data;
    if (poll == &self->pipes[STDIN_FILENO].poll)
        process_send(self);
    else
        receive(self, poll == &self->pipes[STDOUT_FILENO].poll ? STDOUT_FILENO : STDERR_FILENO);
}

// The process is not collected yet: while it is a zombie, its group's id cannot pass to a stranger.
static void look_for_exit(process *self) {
    siginfo_t info = {0};
    if (self->has_exited ||
        waitid(P_PID, (id_t)self->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || !info.si_pid)
        return;
    self->has_exited = true;
    *(info.si_code == CLD_EXITED ? &self->status : &self->signal) = info.si_status;
    receive(self, STDOUT_FILENO);
    receive(self, STDERR_FILENO);
}

void process_loop_turn(process_loop *loop, unsigned milliseconds) {
    if (milliseconds > 0) {
        uv_update_time(&loop->loop);
        uv_timer_start(&loop->alarm, on_alarm,
                       milliseconds < LONGEST_TURN_MS ? milliseconds : LONGEST_TURN_MS, 0);
    }
    uv_run(&loop->loop, milliseconds > 0 ? UV_RUN_ONCE : UV_RUN_NOWAIT);
    uv_timer_stop(&loop->alarm);
    if (loop->child_signalled) {
        loop->child_signalled = false;
        for (process *each = loop->processes; each; each = each->next)
            look_for_exit(each);
    }
    uint64_t now = uv_hrtime();
    uint64_t most = LONGEST_ABSENCE_MS * NANOSECONDS_PER_MS;
    loop->clock += now - loop->last_turn < most ? now - loop->last_turn : most;
    loop->last_turn = now;
}

// uv_spawn would fork, which takes longer the larger jpcheck has grown, and would collect the
// process before its group could be killed safely.
static int spawn(pid_t *pid, char *const *words, char *const *environment,
                 const int child_ends[3]) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure)
        return failure;
    for (int stream = 0; stream < 3 && !failure; stream++)
        failure = posix_spawn_file_actions_adddup2(&actions, child_ends[stream], stream);
    if (!failure)
        failure = posix_spawnattr_init(&attributes);
    if (!failure) {
        sigset_t signals;
        sigemptyset(&signals);
        posix_spawnattr_setsigmask(&attributes, &signals);
        sigaddset(&signals, SIGPIPE);
        sigaddset(&signals, SIGXFSZ);
        posix_spawnattr_setsigdefault(&attributes, &signals);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                                  POSIX_SPAWN_SETSIGDEF);
        failure = posix_spawnp(pid, words[0], &actions, &attributes, words, environment);
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

// They are true pipes and not sockets, so that a program can open /dev/stdin.
static int open_pipe(int stream, bool is_roomy, int *our_end, int *child_end) {
    int ends[2];
    int failure = -uv_pipe(ends, 0, 0);
    if (failure)
        return failure;
    *our_end = ends[stream == STDIN_FILENO];
    *child_end = ends[stream != STDIN_FILENO];
    fcntl(*our_end, F_SETFL, O_NONBLOCK);
#ifdef F_SETPIPE_SZ
    if (is_roomy && stream != STDERR_FILENO)
        fcntl(*our_end, F_SETPIPE_SZ, ROOMY_PIPE_BYTES);
#else
    (void)is_roomy;
#endif
    return 0;
}

process *process_start(process_loop *loop, char *const *words, bool is_long_lived) {
    return process_start_in(loop, words, NULL, is_long_lived);
}

process *process_start_in(process_loop *loop, char *const *words, char *const *environment,
                          bool is_long_lived) {
    int failure = loop->guard.groups ? 0 : guard_start(&loop->guard);
    process *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (process){.loop = loop, .output_limit = SIZE_MAX, .open_handles = 1};
    int child_ends[3];
    for (int stream = 0; stream < 3; stream++) {
        self->pipes[stream].fd = child_ends[stream] = -1;
        if (!failure)
            failure =
                open_pipe(stream, is_long_lived, &self->pipes[stream].fd, &child_ends[stream]);
    }
    if (!failure)
        failure = spawn(&self->pid, words, environment ? environment : environ, child_ends);
    if (!failure)
        guard_watch(&loop->guard, self->pid);
    for (int stream = 0; stream < 3; stream++) {
        if (child_ends[stream] >= 0)
            close(child_ends[stream]);
        if (failure)
            close_pipe(&self->pipes[stream]);
    }
    if (failure) {
        free(self);
        errno = failure;
        return NULL;
    }
    self->use = (meter){.group = self->pid, .listed_at = loop->clock, .read_at = loop->clock};
    self->next = loop->processes;
    loop->processes = self;
    watch(self, STDOUT_FILENO);
    watch(self, STDERR_FILENO);
    return self;
}

bool process_has_hung_up(const process *self) {
    return self->pipes[STDOUT_FILENO].fd < 0 && self->pipes[STDERR_FILENO].fd < 0;
}

void process_end(process *self) {
    if (!self)
        return;
    process_loop *loop = self->loop;
    kill(-self->pid, SIGKILL);
    // It may have moved to another group.
    bool will_end = self->has_exited || kill(self->pid, SIGKILL) == 0;
    guard_forget(&loop->guard, self->pid);
    waitpid(self->pid, NULL, will_end ? 0 : WNOHANG);
    guard_reap_orphans(&loop->guard);

    process **link = &loop->processes;
    while (*link != self)
        link = &(*link)->next;
    *link = self->next;
    for (int stream = 0; stream < 3; stream++)
        close_pipe(&self->pipes[stream]);
    jp_buffer_free(&self->input);
    jp_buffer_free(&self->output);
    jp_buffer_free(&self->errors);
    release(self);
}
