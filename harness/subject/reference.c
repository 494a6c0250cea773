// The reference as a subject: it answers in this process, as each case is submitted.
#include "harness/subject/driver.h"

#define DEPTH 256

static void open_reference(subject *self) {
    self->depth = DEPTH;
    self->is_ready = true;
}

// 0 unless it is wanted, since it costs more than most answers.
static uint64_t own_time(const subject *self) {
    struct timespec time = {0};
    if (self->memory_cap > 0)
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (uint64_t)time.tv_sec * 1000 * NANOSECONDS_PER_MS + (uint64_t)time.tv_nsec;
}

static void answer_now(subject *self, uint64_t number, subject_case asked) {
    jp_question question = {asked.expression, asked.given, .edition = self->info.edition};
    jp_answer answer;
    uint64_t start = own_time(self);
    jp_ask(&question, &self->set->scratch, NULL, &answer);
    self->last_spent = own_time(self) - start;
    subject_reply reply = {.kind = REPLY_RESULT, .error = answer.error.kind};
    if (reply.error == JMESPATH_OK) {
        reply.text = answer.json;
    } else {
        reply.kind = REPLY_ERROR;
        reply.text = jp_text_of(answer.error.message);
    }
    subject_answer(self, number, &reply);
}

static void do_nothing(subject *self) {
    (void)self;
}

const subject_driver reference_driver = {open_reference, answer_now, do_nothing, do_nothing};
