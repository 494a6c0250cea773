// Which answers conform. A case is evaluated once for each combination of decisions at the open
// points that it passes, and within each for every combination of draws. A claim is permitted if
// one of those playouts gives it, and forbidden only if all were made and none does.
#include "engine/src/conformance/permitted.h"

#include "engine/src/conformance/bounds.h"
#include "engine/src/conformance/loose.h"
#include "engine/src/values/json.h"

#include <float.h>

// Every combination of decisions first gets this many playouts, so that none hides the others.
#define FIRST_DRAWS 24

typedef struct exploration exploration;

// Whether the playout that has just ended is what is sought; if so, by which open point.
typedef bool playout_test(exploration *e, jp_rule *point);

struct exploration {
    const jp_question *question;
    playout_test *test;
    jp_claim claim;
    jp_answer reference; // only for gives_other_answer
    jp_playout playout;
    jp_arena arena;
    jp_answer answer;
    unsigned playouts;
    bool is_found;
    jp_rule point; // of what was found; otherwise of what could not be tried, or JP_RULE_COUNT
    bool is_complete;
};

static void leave_untried(exploration *e, jp_rule point) {
    e->point = e->is_complete ? point : e->point;
    e->is_complete = false;
}

static void run_playout(exploration *e) {
    jp_playout *playout = &e->playout;
    jp_playout_restart(playout);
    jp_arena_reset(&e->arena);
    e->arena.limit = 0;
    e->playouts++;
    if (setjmp(playout->exit) == 0) {
        jp_ask(e->question, &e->arena, &playout->trace, &e->answer);
        if (e->answer.error.kind >= JMESPATH_ERROR_LIMIT || playout->ending != JP_GOING_ON)
            jp_playout_end(playout, JP_EXHAUSTED);
        jp_rule point = JP_RULE_COUNT;
        e->is_found = e->test(e, &point);
        if (e->is_found)
            e->point = playout->departure != JP_RULE_COUNT ? playout->departure : point;
    }
    playout->work -= (int64_t)((e->question->given.length + e->answer.json.length) / 8);
    if (playout->ending == JP_EXHAUSTED && !e->is_found)
        leave_untried(e, playout->departure);
}

static bool can_go_on(const exploration *e) {
    return !e->is_found && e->playouts < JP_MAX_EVALUATIONS && e->playout.work > 0;
}

// Whether a claimed result can be ruled out under the present decisions, without more draws.
static bool is_out_of_bounds(exploration *e) {
    jp_playout *playout = &e->playout;
    if (e->claim.errors || !e->claim.json.bytes)
        return false;
    jp_playout_restart(playout);
    if (setjmp(playout->exit) != 0)
        return false;
    jp_rule_set points;
    jp_value claimed = jp_read_claim(playout, e->claim.json, &points);
    return jp_is_failed(claimed) || !jp_is_within_bounds(playout, e->question, claimed);
}

// Under the present decisions: the draws in turn, and if they are more than `most`, the habits.
static void try_draws(exploration *e, unsigned most) {
    jp_playout *playout = &e->playout;
    playout->draws.count = 0;
    playout->draws.overflowed = false;
    jp_rule first;
    bool has_more;
    do {
        run_playout(e);
        first = playout->draws.choices[0].point;
        has_more = jp_choice_list_advance(&playout->draws);
    } while (has_more && --most > 0 && can_go_on(e));
    if (e->is_found || (!has_more && !playout->draws.overflowed) || is_out_of_bounds(e))
        return;
    leave_untried(e, first);
    for (playout->habit = JP_SORTS_KEYS; playout->habit <= JP_TAKES_LAST && can_go_on(e);
         playout->habit++)
        run_playout(e);
    playout->habit = JP_NO_HABIT;
}

static void try_decisions(exploration *e, unsigned most_draws) {
    jp_choice_list *decisions = &e->playout.decisions;
    decisions->count = 0;
    e->is_complete = true;
    bool has_more;
    do {
        try_draws(e, most_draws);
        has_more = jp_choice_list_advance(decisions);
    } while (has_more && can_go_on(e));
    if (!e->is_found && (has_more || decisions->overflowed))
        leave_untried(e, decisions->choices[0].point);
}

static void explore(exploration *e) {
    e->playout.work = JP_MAX_WORK;
    try_decisions(e, FIRST_DRAWS);
    if (!e->is_complete && can_go_on(e))
        try_decisions(e, JP_MAX_EVALUATIONS);
    jp_playout_free(&e->playout);
    jp_arena_free(&e->arena);
}

// The open point by which an error of one of these kinds could be raised in the playout's place.
static jp_rule excuse_for_error(const exploration *e, unsigned kinds) {
    const jp_trace *trace = &e->playout.trace;
    if (e->answer.error.kind != JMESPATH_OK && (trace->rival_errors & kinds))
        return JP_RULE_OPEN_WHICH_ERROR;
    return trace->early_errors & kinds ? JP_RULE_OPEN_EARLY_ERROR
           : trace->refusals & kinds   ? trace->refused_by
                                       : JP_RULE_COUNT;
}

// For a playout that gives another answer than the reference's, although it took no other side: its
// numbers, and what it makes of a malformed pair, are not quite the reference's.
static jp_rule plain_excuse(const jp_playout *playout) {
    return playout->excuse != JP_RULE_COUNT ? playout->excuse
           : playout->trace.refusals        ? playout->trace.refused_by
           : playout->draws.count > 0       ? playout->draws.choices[0].point
                                            : JP_RULE_OPEN_BIG_NUMBERS;
}

static bool gives_claim(exploration *e, jp_rule *point) {
    jp_playout *playout = &e->playout;
    if (e->claim.errors) {
        *point = e->claim.errors & JP_ERROR_BIT(e->answer.error.kind)
                     ? plain_excuse(playout)
                     : excuse_for_error(e, e->claim.errors);
        return *point != JP_RULE_COUNT;
    }
    if (jp_is_failed(e->answer.result))
        return false;
    jp_rule_set points;
    jp_value claimed = jp_read_claim(playout, e->claim.json, &points);
    if (jp_rule_set_has(&points, JP_RULE_OPEN_LONE_SURROGATE) &&
        !jp_rule_set_has(&playout->trace.rules, JP_RULE_OPEN_LONE_SURROGATE))
        return false;
    bool matches = jp_matches(playout, e->answer.result, claimed);
    *point = plain_excuse(playout);
    return matches;
}

// SAME, or UNDECIDED if memory runs out; otherwise FORBIDDEN.
static jp_permission compare_with(const jp_answer *reference, jp_claim claim, jp_arena *arena) {
    if (claim.errors || jp_is_failed(reference->result))
        return claim.errors & JP_ERROR_BIT(reference->error.kind) ? JP_SAME : JP_FORBIDDEN;
    jp_trace trace = {0};
    jp_value claimed;
    jmespath_error error = {0};
    // The reader would turn a lone surrogate into U+FFFD, and a tiny number into 0.
    if (jp_json_read(arena, claim.json, &trace, &claimed, &error))
        return !trace.refusals && jp_value_equal(claimed, reference->result) ? JP_SAME
                                                                             : JP_FORBIDDEN;
    return error.kind == JMESPATH_ERROR_LIMIT && !trace.refusals ? JP_UNDECIDED : JP_FORBIDDEN;
}

jp_permission jp_permits_under(const jp_variants *variants, const jp_question *question,
                               jp_claim claim, jp_rule *point) {
    exploration e = {question, gives_claim, claim, .playout.variants = variants,
                     .point = JP_RULE_COUNT};
    explore(&e);
    if (point)
        *point = e.is_complete && !e.is_found ? JP_RULE_COUNT : e.point;
    return e.is_found ? JP_PERMITTED : e.is_complete ? JP_FORBIDDEN : JP_UNDECIDED;
}

jp_permission jp_permits_instead(const jp_question *question, jp_claim claim, jp_rule *point) {
    return jp_permits_under(&jp_playout_variants, question, claim, point);
}

jp_permission jp_permits(const jp_question *question, jp_claim claim, jp_rule *point) {
    jp_arena arena = {0};
    jp_answer reference;
    claim.errors &= JP_ANY_REFUSAL;
    jp_ask(question, &arena, NULL, &reference);
    jp_permission verdict = reference.error.kind >= JMESPATH_ERROR_LIMIT
                                ? JP_UNDECIDED
                                : compare_with(&reference, claim, &arena);
    jp_arena_free(&arena);
    if (point)
        *point = JP_RULE_COUNT;
    return verdict == JP_FORBIDDEN ? jp_permits_instead(question, claim, point) : verdict;
}

static bool gives_other_answer(exploration *e, jp_rule *point) {
    jp_playout *playout = &e->playout;
    *point = excuse_for_error(e, ~JP_ERROR_BIT(e->reference.error.kind));
    if (*point == JP_RULE_COUNT)
        *point = jp_leeway(playout, e->answer.result, 0);
    if (*point != JP_RULE_COUNT)
        return true;
    bool is_same = e->answer.error.kind == e->reference.error.kind &&
                   (jp_is_failed(e->answer.result) ||
                    jp_matches(playout, e->answer.result, e->reference.result));
    *point = plain_excuse(playout);
    return !is_same;
}

bool jp_rests_on_open_point(const jp_question *question, jp_rule *point) {
    jp_arena arena = {0};
    exploration e = {question, gives_other_answer, .playout.variants = &jp_playout_variants,
                     .point = JP_RULE_COUNT};
    jp_ask(question, &arena, NULL, &e.reference);
    if (e.reference.error.kind < JMESPATH_ERROR_LIMIT)
        explore(&e);
    jp_arena_free(&arena);
    if (point)
        *point = e.is_found ? e.point : JP_RULE_COUNT;
    return e.is_found;
}

static uint32_t take_first(jp_trace *trace, jp_rule point, uint32_t site, uint32_t count) {
    (void)trace, (void)point, (void)site, (void)count;
    return 0;
}

static jp_value take_any_size(jp_trace *trace, jp_text written, jp_value nearest) {
    (void)trace;
    return jp_is_failed(nearest) ? jp_real(written.bytes[0] == '-' ? -DBL_MAX : DBL_MAX) : nearest;
}

bool jp_json_read_any_size(jp_arena *arena, jp_text text, jp_value *value, jmespath_error *error) {
    static const jp_chooser chooser = {take_first, take_any_size};
    jmespath_error first;
    error = error ? error : &first;
    return jp_json_read(arena, text, NULL, value, error) ||
           (error->kind == JMESPATH_ERROR_LIMIT &&
            jp_json_read(arena, text, &(jp_trace){.chooser = &chooser}, value, error));
}
