// The queue of cases that every kind of subject has, and the ways to wait on it.
#include "harness/subject/driver.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#define FIRST_CAPACITY 64
#define MOST_PENDING_BYTES ((size_t)8 << 20)
// A slot keeps its memory for the next case, unless that is more than this.
#define KEPT_SLOT_BYTES 4096
// How often a caller that is busy submitting and polling stops to serve the pipes.
#define TURN_INTERVAL_NS 500000

// An adapter that flushes every reply would wake us for each, at a cost to itself. With this many
// cases in flight it cannot run dry during a nap, after which one read takes many replies.
#define NAP_IN_FLIGHT 1024
#define NAP_NS 500000

#define METER_INTERVAL_NS (10 * NANOSECONDS_PER_MS)
// However little of it was a case's own, it gets no more than so many time-outs by the clock.
#define MOST_TIMEOUTS_BY_THE_CLOCK 50

const char *set_keep(subject_set *set, jp_text text) {
    return needed((void *)jp_arena_copy(&set->arena, text).bytes);
}

static void need_whole(jp_buffer *buffer) {
    needed(buffer->failed ? NULL : buffer);
}

static void empty_buffer(jp_buffer *buffer) {
    if (buffer->capacity > KEPT_SLOT_BYTES)
        jp_buffer_free(buffer);
    buffer->length = 0;
}

void subject_answer(subject *self, uint64_t number, const subject_reply *reply) {
    slot *place = slot_of(self, number);
    empty_buffer(&place->bytes);
    jp_buffer_add(&place->bytes, reply->text);
    need_whole(&place->bytes);
    place->reply = *reply;
    place->reply.text = jp_buffer_text(&place->bytes);
    place->is_answered = true;
    while (self->answered < self->submitted && slot_of(self, self->answered)->is_answered)
        self->answered++;
    if (self->sent < self->answered)
        self->sent = self->answered;
    jp_arena_reset(&self->set->scratch);
}

void subject_answer_with(subject *self, uint64_t number, reply_kind kind, reply_detail detail,
                         jp_buffer *text) {
    subject_answer(self, number,
                   &(subject_reply){.kind = kind, .text = jp_buffer_text(text), .detail = detail});
    jp_buffer_free(text);
}

void subject_skip(subject *self, uint64_t number, reply_detail why) {
    jp_text reason = jp_text_of(reply_skip_reason(why));
    subject_answer(self, number,
                   &(subject_reply){.kind = REPLY_SKIPPED, .text = reason, .detail = why});
}

void subject_give_up(subject *self, jp_buffer *why) {
    self->failure = set_keep(self->set, jp_buffer_text(why));
    jp_buffer_free(why);
    self->driver->stop(self);
    while (self->answered < self->submitted)
        subject_skip(self, self->answered, REPLY_GIVEN_UP);
}

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

void describe_start_failure(jp_buffer *out, char *const *words, int error_number) {
    jp_buffer_format(out, "cannot start %s: %s", words[0], strerror(error_number));
    if (error_number == ENOEXEC)
        jp_buffer_add_string(out, " (a script needs a #! line)");
    else if (error_number == ENOENT && strpbrk(words[0], "=~$"))
        jp_buffer_add_string(out, " (no shell reads the command; use env or sh -c)");
    else if (error_number == ENOENT && !strchr(words[0], '/') && is_file(words[0]))
        jp_buffer_format(out, " (it is not on the PATH; write ./%s for the one here)", words[0]);
    else if (error_number == ENOENT && is_file(words[0]))
        jp_buffer_add_string(
            out, " (it exists, so its #! line names a missing program or ends in CRLF)");
    else if (error_number == EACCES && is_file(words[0]))
        jp_buffer_add_string(out, " (it may need chmod +x)");
}

void describe_timeout(jp_buffer *out, const subject *self) {
    jp_buffer_format(out, "no answer within %g s", self->timeout_ms / 1000.0);
}

void describe_cap(jp_buffer *out, const subject *self) {
    jp_buffer_format(out, "it was ended at the cap of %zu MiB of memory", self->memory_cap >> 20);
}

bool is_overdue(const subject *self, process *child, uint64_t since, uint64_t extra_ms) {
    uint64_t allowed = self->timeout_ms + extra_ms;
    if (self->memory_cap == 0)
        return has_waited(self, since, allowed);
    if (self->set->loop.clock - child->use.read_at > METER_INTERVAL_NS)
        meter_read(&child->use, self->set->loop.clock, child->moved);
    return child->use.spent > allowed * NANOSECONDS_PER_MS ||
           has_waited(self, since, allowed * MOST_TIMEOUTS_BY_THE_CLOCK);
}

void note_time_spent(subject *self, process *child) {
    if (self->memory_cap > 0)
        meter_read(&child->use, self->set->loop.clock, child->moved);
    self->last_spent = child->use.spent;
}

void describe_overflow(jp_buffer *out, const process *flooder) {
    jp_buffer_format(out, "more than %zu MiB of output", flooder->output_limit >> 20);
}

static void advance_all(subject_set *set) {
    set->first_served++;
    for (size_t i = 0; i < set->count; i++) {
        subject *each = set->subjects[(set->first_served + i) % set->count];
        if (!each->failure)
            each->driver->advance(each);
    }
}

static bool can_nap(const subject_set *set) {
    bool is_any_deep = false;
    for (size_t i = 0; i < set->count; i++) {
        uint64_t in_flight = set->subjects[i]->sent - set->subjects[i]->answered;
        if (in_flight > 0 && in_flight < NAP_IN_FLIGHT)
            return false;
        is_any_deep |= in_flight > 0;
    }
    return is_any_deep && set->running_jobs == 0;
}

static uint64_t count_answers(const subject_set *set) {
    uint64_t sum = 0;
    for (size_t i = 0; i < set->count; i++)
        sum += set->subjects[i]->answered;
    return sum;
}

void set_turn(subject_set *set, unsigned milliseconds) {
    // Whatever was submitted must be on its way before we wait for it.
    uint64_t answers = count_answers(set);
    advance_all(set);
    if (count_answers(set) != answers)
        milliseconds = 0;
    if (milliseconds > 0 && can_nap(set))
        nanosleep(&(struct timespec){.tv_nsec = NAP_NS}, NULL);
    process_loop_turn(&set->loop, milliseconds);
    advance_all(set);
}

static void turn_if_due(subject_set *set) {
    if (uv_hrtime() - set->loop.last_turn > TURN_INTERVAL_NS)
        set_turn(set, 0);
}

static void grow_ring(subject *self) {
    size_t capacity = self->capacity ? 2 * self->capacity : FIRST_CAPACITY;
    slot *slots = needed(calloc(capacity, sizeof *slots));
    for (uint64_t number = self->taken; number < self->submitted; number++)
        slots[number & (capacity - 1)] = *slot_of(self, number);
    free(self->slots);
    self->slots = slots;
    self->capacity = capacity;
}

void subject_submit(subject *self, subject_case question) {
    if (subject_pending(self) == self->capacity)
        grow_ring(self);
    uint64_t number = self->submitted++;
    slot *place = slot_of(self, number);
    empty_buffer(&place->bytes);
    place->is_answered = false;
    place->size = question.expression.length + question.given.length;
    place->expression_length = question.expression.length;
    self->pending_bytes += place->size;
    if (self->failure)
        subject_skip(self, number, REPLY_GIVEN_UP);
    else if (self->info.kind != SUBJECT_REFERENCE &&
             jp_utf8_check(question.expression) != JP_NOT_FOUND)
        subject_skip(self, number, REPLY_NOT_UTF8);
    else
        self->driver->take(self, number, question);
    need_whole(&place->bytes);
    turn_if_due(self->set);
}

size_t subject_pending(const subject *self) {
    return (size_t)(self->submitted - self->taken);
}

bool subject_has_room(const subject *self) {
    size_t pending = subject_pending(self);
    return pending < self->depth &&
           (self->pending_bytes < MOST_PENDING_BYTES || pending < self->set->jobs);
}

bool subject_poll(subject *self, subject_reply *reply) {
    if (self->taken == self->answered)
        turn_if_due(self->set);
    if (self->taken == self->answered)
        return false;
    slot *place = slot_of(self, self->taken++);
    self->pending_bytes -= place->size;
    *reply = place->reply;
    // The slot may be used again while the caller still holds the text.
    jp_buffer spare = self->lent;
    self->lent = place->bytes;
    empty_buffer(&spare);
    place->bytes = spare;
    return true;
}

// False after an interruption.
static bool await_answers(subject *self, uint64_t end) {
    while (self->answered < end && !subjects_interrupted())
        set_turn(self->set, UINT_MAX);
    return !subjects_interrupted();
}

bool subject_next(subject *self, subject_reply *reply) {
    return subject_pending(self) > 0 && await_answers(self, self->taken + 1) &&
           subject_poll(self, reply);
}

static bool is_worth_waiting(const subject_set *set) {
    bool is_any_pending = false;
    for (size_t i = 0; i < set->count; i++) {
        if (set->subjects[i]->taken < set->subjects[i]->answered)
            return false;
        is_any_pending |= subject_pending(set->subjects[i]) > 0;
    }
    return is_any_pending && !subjects_interrupted();
}

void subjects_wait(subject_set *set, unsigned milliseconds) {
    uint64_t start = uv_hrtime();
    unsigned left = milliseconds;
    do {
        set_turn(set, is_worth_waiting(set) ? left : 0);
        uint64_t spent = (uv_hrtime() - start) / NANOSECONDS_PER_MS;
        left = spent < milliseconds ? milliseconds - (unsigned)spent : 0;
    } while (left > 0 && is_worth_waiting(set));
}

// Forgets the cases from `first` on, which no process may be working on.
static void drop_from(subject *self, uint64_t first) {
    for (uint64_t number = first; number < self->submitted; number++) {
        self->pending_bytes -= slot_of(self, number)->size;
        empty_buffer(&slot_of(self, number)->bytes);
    }
    self->submitted = first;
    if (self->answered > first)
        self->answered = first;
    self->sent = self->answered;
    self->adapter.suspects_end = 0;
}

bool subject_ask(subject *self, const subject_case *cases, size_t count, jp_arena *arena,
                 subject_reply *replies) {
    if (count == 0)
        return !subjects_interrupted();
    uint64_t first = self->submitted;
    for (size_t i = 0; i < count; i++)
        subject_submit(self, cases[i]);
    bool is_complete = await_answers(self, self->submitted);
    if (!is_complete)
        self->driver->stop(self);
    for (size_t i = 0; is_complete && i < count; i++) {
        replies[i] = slot_of(self, first + i)->reply;
        replies[i].text.bytes = needed((void *)jp_arena_copy(arena, replies[i].text).bytes);
    }
    drop_from(self, first);
    return is_complete;
}

void subject_cancel(subject *self) {
    if (self->sent > self->answered)
        self->driver->stop(self);
    drop_from(self, self->taken);
}

void subject_restart(subject *self) {
    self->driver->stop(self);
}

unsigned subject_timeout_ms(const subject *self) {
    return self->timeout_ms;
}

void subject_set_timeout_ms(subject *self, unsigned milliseconds) {
    self->timeout_ms = milliseconds;
}

void subject_set_memory_cap(subject *self, size_t bytes) {
    self->memory_cap = bytes;
}

bool subject_can_be_capped(void) {
    return meter_is_available();
}

uint64_t subject_last_spent(const subject *self) {
    return self->last_spent;
}

void subject_set_ability(subject *self, subject_ability ability) {
    self->ability = ability;
}

void subject_set_environment(subject *self, char *const *environment) {
    self->environment = environment;
}

process_loop *subject_loop(subject *self) {
    return &self->set->loop;
}

const char *subject_failure(const subject *self) {
    return self->failure;
}

const subject_info *subject_about(const subject *self) {
    return &self->info;
}
