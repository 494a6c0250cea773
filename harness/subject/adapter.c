// Driving an adapter: many requests in flight, and after trouble one at a time.
//
// An adapter may hold back replies that it has made, so when it dies, hangs or writes a stray line,
// any case in flight may be the cause. Those suspects are replayed singly to a new process.
#include "harness/subject/driver.h"

#include "engine/support/safe_text.h"
#include "harness/subject/envelope.h"

#include <errno.h>
#include <inttypes.h>

#define DEPTH 8192
#define LEAST_WINDOW 8
#define START_ATTEMPTS 3
#define MUTE_TIMEOUTS_BEFORE_HINT 3
#define SHOWN_NAME_CHARACTERS 80

#define CHECK_HINT "`jpcheck impl check` with the same subject explains protocol mistakes"

static void stop_adapter(subject *self) {
    process_end(self->adapter.process);
    self->adapter.process = NULL;
    self->sent = self->answered;
}

// The first start gets one attempt, since there the likely cause is a mistake that will not pass.
static void fail_start(subject *self, jp_buffer *why) {
    adapter_state *adapter = &self->adapter;
    if (adapter->process && adapter->process->errors.length > 0) {
        jp_buffer errors = {0};
        reply_add_message(&errors, jp_buffer_text(&adapter->process->errors));
        jp_buffer_add_string(why, "; its standard error:\n");
        safe_lines(why, jp_buffer_text(&errors), "    ");
        why->length = envelope_trim(jp_buffer_text(why)).length;
        jp_buffer_free(&errors);
    }
    stop_adapter(self);
    if (!self->is_ready || ++adapter->failed_starts == START_ATTEMPTS)
        subject_give_up(self, why);
    jp_buffer_free(why);
}

static void start(subject *self) {
    adapter_state *adapter = &self->adapter;
    adapter->process = process_start_in(&self->set->loop, self->words, self->environment, true);
    if (!adapter->process) {
        jp_buffer why = {0};
        describe_start_failure(&why, self->words, errno);
        fail_start(self, &why);
        return;
    }
    adapter->process->output_limit = reply_output_limit(0);
    adapter->has_greeted = false;
    adapter->scanned = 0;
    adapter->replies = 0;
    adapter->since = self->set->loop.clock;
}

static void open_adapter(subject *self) {
    self->depth = self->adapter.window = DEPTH;
    start(self);
}

static void take_case(subject *self, uint64_t number, subject_case question) {
    slot *place = slot_of(self, number);
    place->id = ++self->adapter.last_id;
    envelope_add_request(&place->bytes, place->id, question.expression, question.given);
    if (self->ability != ABILITY_NONE)
        envelope_add_ability(&place->bytes, ability_name(self->ability));
}

static const char *keep_safely(subject *self, jp_text text) {
    jp_buffer safe = {0};
    safe_excerpt(&safe, text, SHOWN_NAME_CHARACTERS);
    const char *kept = set_keep(self->set, jp_buffer_text(&safe));
    jp_buffer_free(&safe);
    return kept;
}

static void read_greeting(subject *self, jp_text line) {
    subject_greeting greeting;
    const char *problem = reply_read_greeting(line, &self->set->scratch, &greeting);
    if (problem) {
        jp_buffer why = {0};
        jp_buffer_format(&why, "its first line is no greeting (%s): ", problem);
        safe_excerpt(&why, line, 200);
        fail_start(self, &why);
        return;
    }
    if (!self->is_ready) {
        if (!self->info.name && greeting.name.length > 0)
            self->info.name = keep_safely(self, greeting.name);
        if (greeting.version.length > 0)
            self->info.version = keep_safely(self, greeting.version);
        if (!(greeting.edition & self->own_edition))
            say_warning("%s names one edition in its greeting and another in its manifest; the "
                        "greeting's counts, unless --spec is given",
                        subject_label(self));
        self->info.abilities = greeting.abilities;
        if (greeting.edition != JP_IN_BOTH)
            self->own_edition = greeting.edition;
    }
    self->is_ready = self->adapter.has_greeted = true;
    self->adapter.failed_starts = 0;
}

// Called when the suspects are all cleared, or when new trouble comes.
static void give_up_seeking_blame(adapter_state *adapter) {
    if (adapter->is_seeking_blame && adapter->trouble.length > 0) {
        adapter->unexplained++;
        adapter->unexplained_trouble.length = 0;
        jp_buffer_add(&adapter->unexplained_trouble, jp_buffer_text(&adapter->trouble));
    } else if (adapter->is_seeking_blame && adapter->window > LEAST_WINDOW) {
        // A time-out that no case repeats: it was holding back the replies to many slow cases.
        adapter->window /= 4;
    }
    adapter->is_seeking_blame = false;
}

// Restarts the adapter, and either blames the case in flight or arranges to replay the suspects.
static void meet_trouble(subject *self, reply_kind kind, reply_detail detail, jp_buffer *what) {
    adapter_state *adapter = &self->adapter;
    uint64_t first = self->answered;
    uint64_t end = self->sent;
    // A process that has answered other cases may be dying of one of those. A hang is too costly to
    // try a third time, or a second where it was measured in the case's own time.
    bool is_certain =
        end - first == 1 &&
        (adapter->replies == 0 ||
         (kind == REPLY_TIMEOUT && (adapter->is_seeking_blame || self->memory_cap > 0)));
    stop_adapter(self);
    if (is_certain) {
        subject_answer_with(self, first, kind, detail, what);
        adapter->is_seeking_blame = false;
        // If every case does this, sending the next one alone saves a restart for each.
        adapter->suspects_end = self->answered + 1;
        if (kind == REPLY_TIMEOUT && !adapter->has_ever_replied &&
            ++adapter->mute_timeouts == MUTE_TIMEOUTS_BEFORE_HINT)
            say_warning("%s has answered nothing yet: does it flush its output? " CHECK_HINT,
                        self->info.name);
        return;
    }
    // Trouble that a replay has repeated is still the same search, unless the replay clears its
    // case.
    adapter->is_seeking_blame = true;
    adapter->trouble.length = 0;
    if (kind != REPLY_TIMEOUT)
        jp_buffer_add(&adapter->trouble, jp_buffer_text(what));
    jp_buffer_free(what);
    if (adapter->suspects_end < end)
        adapter->suspects_end = end;
    if (first == end)
        give_up_seeking_blame(adapter);
}

static void read_reply(subject *self, jp_text line) {
    adapter_state *adapter = &self->adapter;
    jp_buffer what = {0};
    if (self->answered == self->sent) {
        jp_buffer_add_string(&what, "a line that no request asked for: ");
        reply_add_message(&what, line);
        meet_trouble(self, REPLY_INVALID, REPLY_PLAIN, &what);
        return;
    }
    uint64_t id = slot_of(self, self->answered)->id;
    subject_reply reply;
    if (reply_read_line(line, id, &self->set->scratch, &reply) &&
        !reply_is_addressed_to(line, id)) {
        jp_buffer_add(&what, reply.text);
        meet_trouble(self, REPLY_INVALID, REPLY_PLAIN, &what);
        return;
    }
    subject_answer(self, self->answered, &reply);
    if (self->answered == self->submitted)
        note_time_spent(self, adapter->process);
    adapter->replies++;
    adapter->has_ever_replied = true;
    adapter->since = self->set->loop.clock;
    adapter->process->errors.length = 0;
    if (adapter->is_seeking_blame && self->answered >= adapter->suspects_end)
        give_up_seeking_blame(adapter);
}

// Any line may end the process.
static void read_lines(subject *self) {
    adapter_state *adapter = &self->adapter;
    jp_text output = jp_buffer_text(&adapter->process->output);
    size_t start = 0;
    const char *found;
    while (
        (found = memchr(output.bytes + adapter->scanned, '\n', output.length - adapter->scanned))) {
        size_t end = (size_t)(found - output.bytes);
        jp_text line = envelope_trim_line(jp_text_part(output, start, end));
        start = adapter->scanned = end + 1;
        if (line.length == 0)
            continue;
        if (adapter->has_greeted)
            read_reply(self, line);
        else
            read_greeting(self, line);
        if (!adapter->process)
            return;
    }
    adapter->scanned = output.length - start;
    if (self->answered < self->sent)
        adapter->process->output_limit = reply_output_limit(slot_of(self, self->answered)->size);
    process_consume(adapter->process, start);
}

static void await_greeting(subject *self) {
    const process *child = self->adapter.process;
    jp_buffer why = {0};
    if (child->output.length > child->output_limit) {
        describe_overflow(&why, child);
        jp_buffer_add_string(&why, " came in place of a greeting");
    } else if (child->has_exited) {
        jp_buffer_add_string(&why, "it ended with ");
        reply_add_ending(&why, child->status, child->signal);
        jp_buffer_add_string(&why, " before its greeting");
    } else if (has_waited(self, self->adapter.since, start_allowance_ms(self))) {
        jp_buffer_format(&why, "no greeting came within %g s; " CHECK_HINT,
                         (double)start_allowance_ms(self) / 1000);
    } else {
        return;
    }
    fail_start(self, &why);
}

// Once for each sign of progress, and not for each reply in a burst.
static void restart_meter(subject *self) {
    adapter_state *adapter = &self->adapter;
    if (self->memory_cap > 0 && adapter->metered_since != adapter->since)
        meter_restart(&adapter->process->use, self->set->loop.clock);
    adapter->metered_since = adapter->since;
}

static void look_for_trouble(subject *self) {
    process *child = self->adapter.process;
    jp_buffer what = {0};
    bool is_at_work = self->answered < self->sent;
    if (is_at_work)
        restart_meter(self);
    if (child->output.length > child->output_limit) {
        describe_overflow(&what, child);
        meet_trouble(self, REPLY_INVALID, REPLY_OVERFLOW, &what);
    } else if (child->has_exited) {
        jp_buffer_add_string(&what, "the adapter ended with ");
        reply_add_ending(&what, child->status, child->signal);
        jp_buffer_add_string(&what, child->errors.length > 0 ? ": " : "");
        reply_add_message(&what, jp_buffer_text(&child->errors));
        meet_trouble(self, REPLY_CRASH, REPLY_DIED, &what);
    } else if (is_at_work && is_overdue(self, child, self->adapter.since, 0)) {
        describe_timeout(&what, self);
        meet_trouble(self, REPLY_TIMEOUT, REPLY_PLAIN, &what);
    } else if (is_at_work && is_over_cap(self, child)) {
        describe_cap(&what, self);
        meet_trouble(self, REPLY_CRASH, REPLY_OUT_OF_MEMORY, &what);
    }
}

static void send_requests(subject *self) {
    adapter_state *adapter = &self->adapter;
    uint64_t first = self->sent;
    size_t window = self->answered < adapter->suspects_end ? 1 : adapter->window;
    if (first == self->answered)
        adapter->since = self->set->loop.clock;
    for (; self->sent < self->submitted && self->sent - self->answered < window; self->sent++)
        if (!slot_of(self, self->sent)->is_answered)
            jp_buffer_add(&adapter->process->input,
                          jp_buffer_text(&slot_of(self, self->sent)->bytes));
    needed(adapter->process->input.failed ? NULL : adapter);
    if (self->sent > first) {
        restart_meter(self);
        process_send(adapter->process);
    }
}

static void advance_adapter(subject *self) {
    adapter_state *adapter = &self->adapter;
    if (adapter->process)
        read_lines(self);
    if (adapter->process && !adapter->has_greeted)
        await_greeting(self);
    else if (adapter->process)
        look_for_trouble(self);

    if (adapter->process && adapter->has_greeted)
        send_requests(self);
    else if (!adapter->process && self->answered < self->submitted && !subjects_interrupted())
        start(self);
}

const subject_driver adapter_driver = {open_adapter, take_case, advance_adapter, stop_adapter};

bool adapter_take_leave(subject *self) {
    process *child = self->adapter.process;
    if (!child || !self->adapter.has_greeted || self->answered < self->sent)
        return true;
    process_send_last(child);
    return child->has_exited;
}

bool subject_take_trouble(subject *self, jp_buffer *out) {
    if (self->adapter.unexplained == 0)
        return false;
    self->adapter.unexplained = 0;
    jp_buffer_add(out, jp_buffer_text(&self->adapter.unexplained_trouble));
    return true;
}

void adapter_report_unexplained(const subject *self) {
    const adapter_state *adapter = &self->adapter;
    if (adapter->unexplained == 0)
        return;
    jp_buffer last = {0};
    safe_excerpt(&last, jp_buffer_text(&adapter->unexplained_trouble), 400);
    jp_text shown = jp_buffer_text(&last);
    say_warning("%s had to be restarted %" PRIu64
                " time%s for trouble that no single case repeats. "
                "The last: %.*s",
                self->info.name, adapter->unexplained, adapter->unexplained == 1 ? "" : "s",
                (int)shown.length, shown.bytes);
    jp_buffer_free(&last);
}
