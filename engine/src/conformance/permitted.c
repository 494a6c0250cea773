// Which answers conform. A case is evaluated once for each combination of decisions at the open
// points that it passes, and within each for every combination of draws. Where those are too many,
// or endless, a sample of them stands in.
#include "engine/src/conformance/permitted.h"
#include "engine/src/catalogue/choices.h"
#include "engine/src/conformance/samples.h"
#include "engine/src/values/json.h"
#include "engine/src/values/number.h"

// Every order of five keys.
#define MOST_DRAWN_IN_TURN 120
#define RANDOM_SAMPLES 64
// The samples of one combination of decisions are kept together, up to this size.
#define MOST_SAMPLE_BYTES ((size_t)256 << 20)

typedef struct {
    const jp_question *question;
    jp_arena arena;
    struct jp_choices choices;
    jp_trace trace;
    jp_answer answer;
    unsigned trials;
    unsigned samples_left;
} exploration;

static void start(exploration *e, const jp_question *question) {
    e->question = question;
    e->arena = (jp_arena){0};
    e->choices.decisions.count = 0;
    e->choices.decisions.overflowed = false;
    e->trials = 0;
}

static void start_draws(exploration *e) {
    struct jp_choices *choices = &e->choices;
    jp_arena_reset(&e->arena);
    choices->draws.count = 0;
    choices->draws.overflowed = choices->is_endless = choices->is_inexact = choices->is_inspected =
        false;
    choices->habit = JP_NO_HABIT;
    choices->random = 0;
    choices->first_drawn = JP_RULE_COUNT;
}

// Evaluates with the present choices. False if that says nothing: a limit was reached.
static bool try_choices(exploration *e) {
    e->choices.next_draw = 0;
    e->choices.has_rounded = false;
    e->choices.first_departure = e->choices.habit ? e->choices.first_drawn : JP_RULE_COUNT;
    e->trace = (jp_trace){.choices = &e->choices};
    e->trials++;
    jp_ask(e->question, &e->arena, &e->trace, &e->answer);
    return e->answer.error.kind < JMESPATH_ERROR_LIMIT;
}

// Sets up the next draws: all in turn while they are few, then each habit, then random ones.
// `tried` counts those so far. False when there are no more.
static bool next_draws(exploration *e, unsigned tried, bool *is_complete) {
    struct jp_choices *choices = &e->choices;
    bool is_in_turn = !choices->random && !choices->habit;
    if (e->trials >= JP_MAX_EVALUATIONS || e->arena.reserved > MOST_SAMPLE_BYTES)
        return false;
    if (is_in_turn) {
        uint64_t combinations = 1;
        for (size_t i = 0; i < choices->draws.count && combinations <= MOST_DRAWN_IN_TURN; i++)
            combinations *= choices->draws.choices[i].count;
        bool are_few = combinations <= MOST_DRAWN_IN_TURN && !choices->draws.overflowed;
        bool has_more = are_few && jp_choice_list_advance(&choices->draws);
        if (has_more && tried < MOST_DRAWN_IN_TURN)
            return true;
        if (are_few && !has_more) {
            *is_complete = true;
            return false;
        }
    }
    if (!choices->random && choices->habit < JP_TAKES_LAST) {
        choices->habit++;
        return true;
    }
    if (!choices->random) {
        choices->habit = JP_NO_HABIT;
        choices->random = 0x853C49E6748FEA9BU;
        e->samples_left = RANDOM_SAMPLES;
    }
    return e->samples_left-- > 0;
}

// The open point by which an error of one of these kinds could be raised in the last trial's
// place, or JP_RULE_COUNT.
static jp_rule excuse_for_error(const exploration *e, unsigned kinds) {
    if (e->answer.error.kind != JMESPATH_OK && (e->trace.rival_errors & kinds))
        return JP_RULE_OPEN_WHICH_ERROR;
    return e->trace.early_errors & kinds       ? JP_RULE_OPEN_EARLY_ERROR
           : e->trace.big_index_errors & kinds ? JP_RULE_OPEN_BIG_INDEX
                                               : JP_RULE_COUNT;
}

typedef struct {
    unsigned errors;
    jp_value result;   // JP_FAILED for an error, and for a result that can equal nothing
    jp_value mended;   // the result with U+FFFD for its lone surrogates
    bool is_too_large; // it holds a number beyond a double's range
} read_claim;

// Where the text says nothing, refusing conforms, and so does keeping what the reference could
// not. Of any other result nothing can be said.
static jp_permission match_unspecified(const exploration *e, const read_claim *claim) {
    bool keeps_more = jp_is_failed(claim->mended) || jp_is_failed(e->answer.result)
                          ? claim->is_too_large
                          : jp_value_equal(claim->mended, e->answer.result);
    return claim->errors || keeps_more ? JP_PERMITTED : JP_UNDECIDED;
}

// SAME if the last trial gave the claim; PERMITTED, with the point, if it could as well have.
static jp_permission match_trial(const exploration *e, const read_claim *claim, jp_rule *point) {
    const jp_answer *answer = &e->answer;
    bool are_results = !jp_is_failed(claim->result) && !jp_is_failed(answer->result);
    if (are_results ? jp_value_equal(claim->result, answer->result)
                    : claim->errors & JP_ERROR_BIT(answer->error.kind))
        return JP_SAME;
    *point = are_results && jp_equal_as_doubles(claim->result, answer->result)
                 ? JP_RULE_OPEN_BIG_NUMBERS
                 : excuse_for_error(e, claim->errors);
    if (*point != JP_RULE_COUNT)
        return JP_PERMITTED;
    if (!e->trace.unspecified)
        return JP_FORBIDDEN;
    *point = e->trace.unspecified_by;
    return match_unspecified(e, claim);
}

// Judges the claim under the present decisions.
static jp_permission judge_draws(exploration *e, const read_claim *claim, jp_rule *point) {
    jp_value samples[MOST_DRAWN_IN_TURN + JP_TAKES_LAST + RANDOM_SAMPLES];
    size_t count = 0;
    unsigned tried = 0;
    bool is_complete = false, type_is_seen = false;
    start_draws(e);
    do {
        if (!try_choices(e)) {
            *point = e->choices.first_departure;
            return JP_UNDECIDED;
        }
        jp_permission match = match_trial(e, claim, point);
        if (match == JP_UNDECIDED ||
            (match != JP_FORBIDDEN && e->choices.first_departure == JP_RULE_COUNT))
            return match;
        if (match != JP_FORBIDDEN) {
            *point = e->choices.first_departure;
            return JP_PERMITTED;
        }
        type_is_seen |= e->answer.result.type == claim->result.type;
        if (!jp_is_failed(e->answer.result))
            samples[count++] = e->answer.result;
    } while (next_draws(e, ++tried, &is_complete));

    *point = e->choices.first_drawn;
    if (is_complete && !e->choices.is_endless)
        return JP_FORBIDDEN;
    if (!is_complete && tried < RANDOM_SAMPLES)
        return JP_UNDECIDED;
    if (count == 0 || jp_is_failed(claim->result)) {
        // A rare order may avoid an error that all the samples met, or meet one after an
        // inspection.
        bool may_be_rare = !is_complete && (!claim->errors || e->choices.is_inspected);
        return may_be_rare ? JP_UNDECIDED : JP_FORBIDDEN;
    }
    jp_permission verdict =
        jp_judge_by_samples(&e->arena, claim->result, samples, count, e->choices.is_inexact);
    // Samples prove little if few of them had a result, or if a result hung on their exact content.
    bool is_weak =
        count * 4 < tried || (e->choices.is_inspected && (type_is_seen || e->choices.is_endless));
    return verdict == JP_FORBIDDEN && is_weak ? JP_UNDECIDED : verdict;
}

static jp_permission judge_decisions(exploration *e, const read_claim *claim, jp_rule *point) {
    jp_permission verdict = JP_FORBIDDEN;
    do {
        jp_rule responsible = JP_RULE_COUNT;

        if (e->trials >= JP_MAX_EVALUATIONS) {
            *point = e->choices.decisions.choices[0].point;
            return JP_UNDECIDED;
        }
        jp_permission found = judge_draws(e, claim, &responsible);
        if (found != JP_FORBIDDEN) {
            verdict = found;
            *point = responsible;
        }
        bool is_past_limit = e->trials == 1 && e->answer.error.kind >= JMESPATH_ERROR_LIMIT;
        if (found == JP_SAME || found == JP_PERMITTED || is_past_limit)
            return found;
        if (e->choices.decisions.overflowed) {
            verdict = JP_UNDECIDED;
            *point = e->choices.decisions.choices[0].point;
        }
    } while (jp_choice_list_advance(&e->choices.decisions));
    return verdict;
}

jp_permission jp_permits(const jp_question *question, jp_claim claim, jp_rule *point) {
    jp_arena claim_arena = {0};
    jp_trace reading = {0};
    jmespath_error error = {0};
    jp_rule responsible = JP_RULE_COUNT;
    read_claim read = {claim.errors & JP_ANY_ERROR, jp_failed(), jp_failed(), false};
    if (!claim.errors)
        jp_json_read(&claim_arena, claim.json, &reading, &read.mended, &error);
    if (!jp_rule_set_has(&reading.rules, JP_RULE_OPEN_LONE_SURROGATE))
        read.result = read.mended;
    read.is_too_large = strcmp(error.message, JP_NUMBER_TOO_LARGE) == 0;

    jp_permission verdict = JP_FORBIDDEN;
    if (error.kind == JMESPATH_ERROR_LIMIT && !read.is_too_large) {
        verdict = JP_UNDECIDED;
    } else if (error.kind != JMESPATH_ERROR_INVALID_JSON) {
        exploration e;
        start(&e, question);
        verdict = judge_decisions(&e, &read, &responsible);
        jp_arena_free(&e.arena);
    }
    jp_arena_free(&claim_arena);
    if (point)
        *point = verdict == JP_PERMITTED || verdict == JP_UNDECIDED ? responsible : JP_RULE_COUNT;
    return verdict;
}

static bool holds_big_number(jp_value value) {
    const jp_value *parts = value.type == JP_OBJECT ? value.as.object->values : value.as.items;
    for (uint32_t i = 0; (value.type == JP_ARRAY || value.type == JP_OBJECT) && i < value.length;
         i++)
        if (holds_big_number(parts[i]))
            return true;
    return value.type == JP_NUMBER && jp_number_is_big(value);
}

// The open point by which the last trial admits another answer than `reference`.
static jp_rule other_answer_by(const exploration *e, const jp_answer *reference) {
    const jp_answer *answer = &e->answer;
    bool is_same =
        answer->error.kind == reference->error.kind &&
        (jp_is_failed(answer->result) || jp_value_equal(answer->result, reference->result));
    jp_rule point = e->trace.unspecified ? e->trace.unspecified_by
                    : holds_big_number(answer->result)
                        ? JP_RULE_OPEN_BIG_NUMBERS
                        : excuse_for_error(e, ~JP_ERROR_BIT(reference->error.kind));
    if (e->choices.first_departure != JP_RULE_COUNT && (!is_same || point != JP_RULE_COUNT))
        return e->choices.first_departure;
    return point;
}

bool jp_rests_on_open_point(const jp_question *question, jp_rule *point) {
    jp_arena arena = {0};
    jp_answer reference;
    jp_ask(question, &arena, NULL, &reference);
    jp_rule found = JP_RULE_COUNT;
    exploration e;
    start(&e, question);
    bool goes_on = reference.error.kind < JMESPATH_ERROR_LIMIT;
    while (goes_on) {
        bool is_complete;
        unsigned tried = 0;
        start_draws(&e);
        do
            found = try_choices(&e) ? other_answer_by(&e, &reference) : e.choices.first_departure;
        while (found == JP_RULE_COUNT && next_draws(&e, ++tried, &is_complete));
        goes_on = found == JP_RULE_COUNT && e.trials < JP_MAX_EVALUATIONS &&
                  jp_choice_list_advance(&e.choices.decisions);
    }
    jp_arena_free(&e.arena);
    jp_arena_free(&arena);
    if (point)
        *point = found;
    return found != JP_RULE_COUNT;
}
