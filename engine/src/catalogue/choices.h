// Open points. Where more than one behaviour conforms, the engine asks which to take. Choice 0 is
// the reference's, and is all that it ever gets unless permitted.c is trying the others.
#ifndef JP_CHOICES_H
#define JP_CHOICES_H

#include "engine/src/catalogue/trace.h"

#define JP_MAX_CHOICES 64

typedef struct {
    jp_rule point;
    uint32_t site;
    uint32_t taken;
    uint32_t count;
} jp_choice;

typedef struct {
    jp_choice choices[JP_MAX_CHOICES];
    size_t count;
    bool overflowed;
} jp_choice_list;

// Real implementations are consistent, in ways that random draws would seldom hit on.
typedef enum {
    JP_NO_HABIT,
    JP_SORTS_KEYS, // and otherwise does as the reference does
    JP_TAKES_LAST  // of every draw, and has keys in reverse
} jp_habit;

struct jp_choices {
    jp_choice_list decisions;
    jp_choice_list draws;
    size_t next_draw;
    uint64_t random; // if not 0, draws are random and not listed
    jp_habit habit;
    bool is_endless;   // the draws stand for more behaviours than they offer
    bool is_inexact;   // so that numbers between those seen conform too
    bool is_inspected; // a string or array was looked into after a draw
    jp_rule first_drawn;
    bool has_rounded;        // so far in this evaluation
    jp_rule first_departure; // from the reference's side, in this evaluation
};

uint32_t jp_trace_decide(jp_trace *trace, jp_rule point, uint32_t site, uint32_t count);

// One of a few behaviours, which holds for a whole evaluation at that `site` of the point.
static inline uint32_t jp_decide(jp_trace *trace, jp_rule point, uint32_t site, uint32_t count) {
    return JP_RARELY(trace) ? jp_trace_decide(trace, point, site, count) : 0;
}

// One of possibly very many, chosen afresh each time. This and the next two need a trace.
uint32_t jp_draw(jp_trace *trace, jp_rule point, uint32_t count);
// The same, where the `count` behaviours are only samples of those that conform.
uint32_t jp_draw_sample(jp_trace *trace, jp_rule point, uint32_t count);
// Says that a result hangs on the exact content of a string or array, so that samples which all
// agree prove little.
void jp_note_inspection(jp_trace *trace);

// From here on the text sets no bound on the answer.
void jp_leave_unspecified(jp_trace *trace, jp_rule point);

// Moves on to the next combination; false after the last.
bool jp_choice_list_advance(jp_choice_list *list);

#endif
