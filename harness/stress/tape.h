// Lets a check be written as if it could wait for answers, although the campaign loop never does.
//
// A check is run from its start again after each round. The tape gives it the answers to the rounds
// that it has asked before, and keeps the first new one for the loop. So a check must decide by
// its answers alone, and change nothing while the tape `is_waiting`.
#ifndef STRESS_TAPE_H
#define STRESS_TAPE_H

#include "harness/subject/verdict.h"

typedef struct {
    subject_case asked;
    jp_claim expected; // zeroed for the reference's answer
    bool is_exact;     // it is built to have this one answer
    bool is_sound;     // the subject has answered it rightly before
} stress_case;

// Cases that are sent together.
typedef struct {
    stress_case *cases;
    size_t count;
    bool is_fresh; // to a new process
    unsigned timeout_ms;
    subject_ability ability;
    char *const *environment; // NULL for ours
} stress_round;

typedef struct {
    verdict_kind verdict;
    subject_reply reply; // its text is kept only for a failure
    bool is_described;   // the text is words for a result that is too long to show
    double ms;           // its own time, if it was alone in its round
    // In a round's last answer: words for a death in that round that no single case repeats.
    jp_text trouble;
} stress_answer;

typedef struct recording {
    struct recording *next;
    stress_answer answers[];
} recording;

// A zeroed tape is empty.
typedef struct {
    bool is_waiting;
    jp_arena scratch; // for the check; it lasts until the round has been answered
    stress_round round;
    size_t sent, heard;

    recording *first, *last;
    const recording *playing;
    jp_arena arena;
} stress_tape;

// For the checks.

// Whether the next round is the new one. Any other need not be built.
bool tape_wants_round(const stress_tape *tape);
// An answer for each case, or NULL if they are yet to come.
const stress_answer *tape_ask(stress_tape *tape, stress_round round);
// An empty round with room for so many cases.
stress_round tape_new_round(stress_tape *tape, size_t room);
// Moves the buffer's text into `scratch`.
jp_text tape_keep(stress_tape *tape, jp_buffer *text);

// A case with the same input and output, for which a library has next to nothing to do. An adapter
// that fails it is to blame for the other too.
stress_case tape_trivial_case(stress_tape *tape, const stress_case *like);

// For the loop.

void tape_rewind(stress_tape *tape);
void tape_record(stress_tape *tape, verdict_kind verdict, const subject_reply *reply, double ms);
// Takes the buffer's text for the last answer's `trouble`.
void tape_record_trouble(stress_tape *tape, jp_buffer *trouble);
// Empties it for the next check.
void tape_clear(stress_tape *tape);

#endif
