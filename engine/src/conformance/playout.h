// One evaluation of a case with one set of choices at its open points.
//
// A *decision* has a few sides and holds for the whole evaluation. A *draw* is made afresh each
// time. Both are listed as they are met, so that the next playout can take the next combination.
// What has too many sides to list is left *loose*: the value stands for all of them, and is
// settled by draws only if the expression looks into it.
#ifndef JP_PLAYOUT_H
#define JP_PLAYOUT_H

#include "engine/src/conformance/permitted.h"
#include "engine/src/evaluation/variants.h"

#include <setjmp.h>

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

// Moves on to the next combination; false after the last.
bool jp_choice_list_advance(jp_choice_list *list);

// Real implementations are consistent, in ways that draws taken in turn would reach late.
typedef enum {
    JP_NO_HABIT,
    JP_SORTS_KEYS, // and otherwise does as the reference does
    JP_TAKES_LAST  // of every draw, and has keys in reverse
} jp_habit;

// Why a playout ended early.
typedef enum {
    JP_GOING_ON,
    JP_CONTRADICTED, // its draws cannot all hold, so it stands for no implementation
    JP_EXHAUSTED     // memory, depth or work ran out, so nothing is known of it
} jp_ending;

typedef struct {
    jp_trace trace; // first, so that the playout can be had from it
    const jp_variants *variants;
    jp_choice_list decisions;
    jp_choice_list draws;
    size_t next_draw;
    jp_habit habit;
    jp_rule departure; // the first point at which it left the reference's side
    jp_rule excuse;    // the first by which a loose value matched something else than it shows
    bool reads_claim;  // so that no choice is taken, and lone surrogates are kept
    bool has_stepped;  // only a waiver keeps this up

    jp_arena arena;          // never rewound within a playout, so an address names one value
    jp_buffer text;          // for whoever is writing a string
    jp_buffer numbers;       // of jp_number_facts
    struct jp_loose **loose; // a hash table by address
    size_t loose_count, loose_room;

    int64_t work; // left for all playouts together
    jp_ending ending;
    jmp_buf exit;
} jp_playout;

extern const jp_variants jp_playout_variants;

static inline jp_playout *jp_playout_of(jp_trace *trace) {
    return (jp_playout *)trace;
}

// What a waived step gives. It matches every claim, and is known by its address.
extern const char jp_anything_text[];

static inline jp_value jp_anything(void) {
    return jp_string((jp_text){jp_anything_text, 1});
}

static inline bool jp_is_anything(jp_value value) {
    return value.type == JP_STRING && value.as.bytes == jp_anything_text;
}

// jp_permits_instead, with other variants than the usual.
jp_permission jp_permits_under(const jp_variants *variants, const jp_question *question,
                               jp_claim claim, jp_rule *point);

// Forgets the last evaluation, but not the lists of choices.
void jp_playout_restart(jp_playout *playout);
void jp_playout_free(jp_playout *playout);

uint32_t jp_playout_decide(jp_trace *trace, jp_rule point, uint32_t site, uint32_t count);
uint32_t jp_draw(jp_playout *playout, jp_rule point, uint32_t count);

// These three leave by `exit` if they must. Whatever calls them holds memory only in arenas.
_Noreturn void jp_playout_end(jp_playout *playout, jp_ending ending);
void *jp_playout_array(jp_playout *playout, uint64_t count, size_t size);
// Pays for work, and checks the depth of a recursion.
void jp_playout_spend(jp_playout *playout, uint64_t work, unsigned depth);

// What `text` holds, as a string of the playout's own. It empties `text`.
jp_value jp_playout_take_text(jp_playout *playout);

#endif
