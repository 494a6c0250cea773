// The edits that reduction tries. A pass goes through its edits in a fixed order, and builds only
// those that are due, so that it can be taken up again where it stopped. An edit may be nonsense:
// the reducer keeps only what is simpler, and still about the same thing.
#ifndef FUZZ_EDITS_H
#define FUZZ_EDITS_H

#include "fuzz/reduce/profile.h"

typedef struct {
    const fuzz_profile *from;
    jp_arena *arena; // for anything that a pass needs while it runs
    size_t place;    // how many edits have been gone through
    size_t first_due;
    bool is_full;       // the batch has no more room
    fuzz_set renamed;   // set while an edit swaps a function or operator, as `also` is
    bool looks_beneath; // set while an edit offers work that the reference's trace does not show
    bool is_own_work;   // as in fuzz_candidate
    struct fuzz_reduction *reduction;
} fuzz_edits;

// Call it once for each edit, and build the edit if it is true.
static inline bool fuzz_edit_is_due(fuzz_edits *edits) {
    return !edits->is_full && edits->place++ >= edits->first_due;
}

// Copies the texts.
void fuzz_edit_offer(fuzz_edits *edits, jp_text expression, jp_text given);

// Appends `text` with what lies from `start` to `end` replaced.
void fuzz_splice(jp_buffer *out, jp_text text, size_t start, size_t end, jp_text replacement);

// A stretch of the expression or of the document.
typedef struct {
    bool in_given;
    size_t start, end;
} fuzz_span;

jp_text fuzz_span_text(const fuzz_edits *edits, fuzz_span span);
// One edit: the span replaced by `text`.
void fuzz_edit_replace(fuzz_edits *edits, fuzz_span span, jp_text text);

// Runs of a list to leave out: all of it, then halves, quarters and so on; of a short list, every
// run. Start from a zeroed one with only `count` set.
typedef struct {
    size_t count;
    size_t start, end;
    size_t size;
} fuzz_runs;

bool fuzz_next_run(fuzz_runs *runs);

// The passes. This one puts each step of the evaluation on its own, with the values that it met.
void fuzz_isolate_steps(fuzz_edits *edits);
void fuzz_edit_tree(fuzz_edits *edits);
void fuzz_edit_tokens(fuzz_edits *edits);
void fuzz_edit_values(fuzz_edits *edits);
void fuzz_edit_strings(fuzz_edits *edits);

#endif
