#include "harness/campaign/crew.h"

#define REQUESTS_PER_TURN 16 // to one process, before the next gets any

bool crew_start(crew *self, subject *first, size_t processes) {
    size_t wanted = subject_about(first)->kind == SUBJECT_ADAPTER ? processes : 1;
    for (subject *next = first; next; next = self->count < wanted ? subject_clone(first) : NULL)
        self->processes[self->count++] = next;
    return self->count == wanted;
}

void crew_begin_wave(const crew *self, crew_wave *wave) {
    wave->count = 0;
    wave->first_new = SIZE_MAX;
    for (size_t process = 0; process < self->count; process++)
        wave->due[process] = process * REQUESTS_PER_TURN;
}

size_t crew_send(const crew *self, crew_wave *wave, subject_case asked) {
    size_t process = wave->count++ / REQUESTS_PER_TURN % self->count;
    subject_submit(self->processes[process], asked);
    return process;
}

static bool collect(crew *self, size_t process, crew_wave *wave, jp_arena *arena, bool gives_up) {
    for (size_t *due = &wave->due[process]; *due < wave->count;) {
        subject_reply *reply = &wave->replies[*due];
        if (!subject_poll(self->processes[process], reply)) {
            if (!gives_up)
                return false;
            subject_cancel(self->processes[process]);
            *reply = (subject_reply){REPLY_SKIPPED, JMESPATH_OK, JP_TEXT(""), REPLY_GIVEN_UP};
        }
        reply->text = jp_arena_copy(arena, reply->text);
        needed((void *)reply->text.bytes);
        if (*due >= wave->first_new) {
            self->repeated_timeouts += reply->kind == REPLY_TIMEOUT && self->last_timed_out;
            self->last_timed_out = reply->kind == REPLY_TIMEOUT;
        }
        if (++*due % REQUESTS_PER_TURN == 0)
            *due += (self->count - 1) * REQUESTS_PER_TURN;
    }
    return true;
}

bool crew_collect(crew *self, crew_wave *const waves[2], jp_arena *const arenas[2], bool gives_up) {
    bool is_whole = true;
    for (size_t process = 0; process < self->count; process++) {
        if (collect(self, process, waves[0], arenas[0], gives_up))
            collect(self, process, waves[1], arenas[1], gives_up);
        else
            is_whole = false;
    }
    return is_whole;
}

void crew_set_timeout_ms(const crew *self, unsigned milliseconds) {
    for (size_t i = 0; i < self->count; i++)
        if (subject_about(self->processes[i])->kind == SUBJECT_ADAPTER)
            subject_set_timeout_ms(self->processes[i], milliseconds);
}

const char *crew_failure(const crew *self) {
    for (size_t i = 0; i < self->count; i++)
        if (subject_failure(self->processes[i]))
            return subject_failure(self->processes[i]);
    return NULL;
}
