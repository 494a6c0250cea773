// Driving a program that is started once for each case, several at a time.
#include "harness/subject/driver.h"

#include "engine/support/safe_text.h"

#include <errno.h>

// Cases waiting for each job, so that one slow case does not leave the other jobs idle.
#define DEPTH_PER_JOB 128
// How long a program's children may hold its pipes after it has exited: briefly if it has spoken,
// and longer if they may be about to speak for it.
#define LAST_WORDS_MS 20
#define FIRST_WORDS_MS 500
#define SHOWN_PROBE_CHARACTERS 300
#define STATUS_NOT_EXECUTABLE 126
#define STATUS_NOT_FOUND 127

// The slot holds the expression, a NUL and the document.
static void take_case(subject *self, uint64_t number, subject_case question) {
    if (question.expression.length > 0 &&
        memchr(question.expression.bytes, '\0', question.expression.length)) {
        subject_skip(self, number, REPLY_HOLDS_NUL);
        return;
    }
    jp_buffer *bytes = &slot_of(self, number)->bytes;
    jp_buffer_add(bytes, question.expression);
    jp_buffer_add_byte(bytes, '\0');
    jp_buffer_add(bytes, question.given);
}

static subject_case case_in(const slot *place) {
    jp_text text = jp_buffer_text(&place->bytes);
    return (subject_case){jp_text_part(text, 0, place->expression_length),
                          jp_text_part(text, place->expression_length + 1, text.length)};
}

// The expression must have a NUL after it. False, with errno set, if the program does not start.
static bool start_job(subject *self, subject_case question, exe_job *job) {
    exe_state *exe = &self->exe;
    size_t count = exe->word_count;
    if (exe->wants_dashes)
        exe->arguments[count++] = "--";
    exe->arguments[count++] = (char *)question.expression.bytes;
    exe->arguments[count] = NULL;
    process *child = process_start_in(&self->set->loop, exe->arguments, self->environment, false);
    if (!child)
        return false;
    child->output_limit = reply_output_limit(question.expression.length + question.given.length);
    jp_buffer_add(&child->input, question.given);
    jp_buffer_add_byte(&child->input, '\n');
    needed(child->input.failed ? NULL : child);
    process_send_last(child);
    *job = (exe_job){.process = child, .started = self->set->loop.clock};
    return true;
}

// A child that a program leaves behind may hold its pipes open for ever, yet the answer may still
// be on its way through one, as with `exec > >(filter)`.
static bool has_said_all(const subject *self, exe_job *job) {
    const process *child = job->process;
    if (!child->has_exited)
        return false;
    size_t said = (child->status == 0 ? child->output : child->errors).length;
    if (!job->quiet_since || said != job->said) {
        job->quiet_since = self->set->loop.clock;
        job->said = said;
    }
    return process_has_hung_up(child) || child->signal ||
           has_waited(self, job->quiet_since, said > 0 ? LAST_WORDS_MS : FIRST_WORDS_MS);
}

// False while the program is still at work. The reply lives in the set's scratch.
static bool read_job(subject *self, exe_job *job, subject_case question, subject_reply *reply) {
    process *child = job->process;
    jp_arena *scratch = &self->set->scratch;
    jp_buffer text = {0};
    if (child->output.length > child->output_limit) {
        describe_overflow(&text, child);
        reply_set(reply, REPLY_INVALID, &text, scratch);
        reply->detail = REPLY_OVERFLOW;
    } else if (has_said_all(self, job)) {
        program_outcome outcome = {child->status, child->signal, jp_buffer_text(&child->output),
                                   jp_buffer_text(&child->errors)};
        reply_read_outcome(&outcome, question.expression, question.given, scratch, reply);
    } else if (is_overdue(self, child, job->started, child->has_exited ? FIRST_WORDS_MS : 0)) {
        describe_timeout(&text, self);
        reply_set(reply, REPLY_TIMEOUT, &text, scratch);
    } else if (is_over_cap(self, child)) {
        describe_cap(&text, self);
        reply_set(reply, REPLY_CRASH, &text, scratch);
        reply->detail = REPLY_OUT_OF_MEMORY;
    } else {
        return false;
    }
    note_time_spent(self, child);
    return true;
}

static void end_job(subject *self, size_t index) {
    exe_state *exe = &self->exe;
    process_end(exe->jobs[index].process);
    exe->jobs[index] = exe->jobs[--exe->job_count];
    self->set->running_jobs--;
}

static void stop_exe(subject *self) {
    while (self->exe.job_count > 0)
        end_job(self, 0);
    self->sent = self->answered;
}

static void give_up_starting(subject *self, int error_number) {
    jp_buffer why = {0};
    describe_start_failure(&why, self->words, error_number);
    subject_give_up(self, &why);
}

static bool is_shortage(int error_number) {
    return error_number == EAGAIN || error_number == EMFILE || error_number == ENFILE ||
           error_number == ENOMEM;
}

static void start_jobs(subject *self) {
    exe_state *exe = &self->exe;
    subject_set *set = self->set;
    while (self->sent < self->submitted && set->running_jobs < set->jobs &&
           !subjects_interrupted()) {
        uint64_t number = self->sent++;
        const slot *place = slot_of(self, number);
        if (place->is_answered)
            continue;
        if (start_job(self, case_in(place), &exe->jobs[exe->job_count])) {
            exe->jobs[exe->job_count++].number = number;
            set->running_jobs++;
        } else if (errno == E2BIG) {
            subject_skip(self, number, REPLY_ARGUMENT_TOO_LONG);
        } else if (is_shortage(errno) && set->running_jobs > 0) {
            set->jobs = set->running_jobs;
            self->sent = number;
        } else {
            give_up_starting(self, errno);
        }
    }
}

static void advance_exe(subject *self) {
    exe_state *exe = &self->exe;
    for (size_t i = exe->job_count; i-- > 0;) {
        exe_job *job = &exe->jobs[i];
        subject_reply reply;
        if (read_job(self, job, case_in(slot_of(self, job->number)), &reply)) {
            subject_answer(self, job->number, &reply);
            end_job(self, i);
        }
    }
    start_jobs(self);
}

// How well a way of calling the program worked, from worst to best.
typedef enum {
    PROBE_NOT_RUN,
    PROBE_TIMED_OUT,
    PROBE_FAILED,
    PROBE_ANSWERED,
    PROBE_RIGHT
} probe_result;

// `why` gets the cause of PROBE_NOT_RUN or PROBE_FAILED.
static probe_result probe(subject *self, bool with_dashes, jp_buffer *why) {
    subject_case question = {JP_TEXT("foo"), JP_TEXT("{\"foo\":\"bar\"}")};
    self->exe.wants_dashes = with_dashes;
    why->length = 0;
    exe_job job;
    if (!start_job(self, question, &job)) {
        describe_start_failure(why, self->words, errno);
        return PROBE_NOT_RUN;
    }
    subject_reply reply = {.kind = REPLY_TIMEOUT};
    while (!subjects_interrupted() && !read_job(self, &job, question, &reply))
        process_loop_turn(&self->set->loop, UINT_MAX);
    int status = job.process->status;
    process_end(job.process);
    if (status == STATUS_NOT_EXECUTABLE || status == STATUS_NOT_FOUND) {
        jp_buffer_format(why, "cannot start %s: ", self->words[0]);
        jp_buffer_add(why, reply.text);
        return PROBE_NOT_RUN;
    }
    if (reply.kind == REPLY_TIMEOUT)
        return PROBE_TIMED_OUT;
    if (reply.kind != REPLY_RESULT) {
        safe_excerpt(why, reply.text, SHOWN_PROBE_CHARACTERS);
        return PROBE_FAILED;
    }
    return jp_text_equal(reply.text, JP_TEXT("\"bar\"")) ? PROBE_RIGHT : PROBE_ANSWERED;
}

// One official runner puts "--" before the expression and the other does not. A program that takes
// it gets it, since it would otherwise read the expression `-a` as an option.
static void open_exe(subject *self) {
    exe_state *exe = &self->exe;
    while (self->words[exe->word_count])
        exe->word_count++;
    exe->arguments = needed(jp_arena_array(&self->set->arena, exe->word_count + 3, sizeof(char *)));
    memcpy(exe->arguments, self->words, exe->word_count * sizeof(char *));
    self->depth = DEPTH_PER_JOB * self->set->jobs;

    jp_buffer why = {0};
    probe_result dashed = probe(self, true, &why);
    probe_result plain = dashed == PROBE_RIGHT ? PROBE_NOT_RUN : probe(self, false, &why);
    // A first start can be slow, as when the program has to be compiled.
    if (dashed == PROBE_TIMED_OUT && plain != PROBE_TIMED_OUT &&
        probe(self, true, &why) == PROBE_RIGHT)
        dashed = PROBE_RIGHT;
    exe->wants_dashes = dashed == PROBE_RIGHT || (dashed == PROBE_ANSWERED && plain < dashed);
    // As with a script that its interpreter cannot find: a baseline would record every case.
    if (dashed == PROBE_FAILED && plain == PROBE_FAILED && !subjects_interrupted())
        say_warning("%s fails even on the expression foo, so check its command%s%.*s",
                    subject_label(self), why.length ? ": " : "", (int)why.length,
                    why.length ? why.bytes : "");
    if (dashed == PROBE_NOT_RUN && plain == PROBE_NOT_RUN)
        subject_give_up(self, &why);
    else
        self->is_ready = true;
    jp_buffer_free(&why);
}

const subject_driver exe_driver = {open_exe, take_case, advance_exe, stop_exe};
