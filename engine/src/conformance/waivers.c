// A step that meets a waived rule may give anything, and so may every step that looks at its value.
// The rest of the answer must be right, which the usual playouts decide.
#include "engine/src/conformance/waivers.h"

#include "engine/src/conformance/playout.h"
#include "engine/src/values/json.h"

// A comparison has three values, and the first few are tried with each. So a filter must still
// give some of its own elements, in their order.
#define MOST_TRIED_COMPARISONS 6

// What became of the steps directly within one.
typedef struct {
    bool gave_anything;
    bool held_anything;
    bool failed;
    bool was_waived; // it, or any step within it
} inner_steps;

typedef struct {
    jp_variants variants; // first, so that the rest can be had from it
    jp_waivers waivers;
    inner_steps inner;
    unsigned comparisons;
} waiving;

// Takes the waived rules out of the set, and gives one of them or JP_RULE_COUNT.
static jp_rule take_waived(const jp_waivers *waivers, jp_rule_set *rules) {
    jp_rule taken = JP_RULE_COUNT;
    for (size_t i = 0; i < sizeof rules->words / sizeof *rules->words; i++) {
        uint64_t both = rules->words[i] & waivers->rules.words[i];
        if (both != 0)
            taken = (jp_rule)(i * 64 + (size_t)__builtin_ctzll(both));
        rules->words[i] &= ~both;
    }
    return taken;
}

static bool calls_own_function(const jp_waivers *waivers, const jp_node *node) {
    if (node->kind != JP_NODE_CALL || node->as.function || !waivers->functions)
        return false;
    for (const char *name = waivers->functions + 1; *name; name = strchr(name, ',') + 1)
        if (jp_text_equal((jp_text){name, strcspn(name, ",")}, jp_key_text(node->name)))
            return true;
    return false;
}

// Literals are read before any step is taken, so each is read again by itself.
static jp_rule waived_in_literal(const jp_waivers *waivers, jp_text spelling, jp_edition edition) {
    jp_arena arena = {0};
    jp_trace trace = {0};
    jp_program program;
    jmespath_error error;
    bool is_read = jp_compile(&arena, spelling, edition, &trace, &program, &error);
    jp_arena_free(&arena);
    return is_read ? take_waived(waivers, &trace.rules) : JP_RULE_COUNT;
}

// A playout calls and calculates in its own ways, and only the reference's tell of every rule.
static jp_rule waived_in_reference(const jp_waivers *waivers, const jp_evaluator *ev,
                                   const jp_node *node, jp_value current) {
    jp_trace trace = {0};
    jmespath_error error = {0};
    jp_rule_set rules_at_error;
    jp_evaluator plain = *ev;
    plain.trace = &trace;
    plain.error = &error;
    plain.rules_at_error = &rules_at_error;
    jp_evaluate_node(&plain, node, current);
    jp_playout_spend(jp_playout_of(ev->trace), (uint64_t)(ev->steps - plain.steps), 0);
    return take_waived(waivers, &trace.rules);
}

static bool holds_anything(jp_playout *playout, jp_value value, bool within_objects,
                           unsigned depth) {
    jp_playout_spend(playout, 1, depth);
    bool has_parts = value.type == JP_ARRAY || (value.type == JP_OBJECT && within_objects);
    for (uint32_t i = 0; has_parts && i < value.length; i++)
        if (holds_anything(playout, jp_parts_of(value)[i], within_objects, depth + 1))
            return true;
    return jp_is_anything(value);
}

// Whether a step's value hangs on one that may be anything.
static bool is_unknown(jp_playout *playout, const jp_node *node, jp_value current,
                       inner_steps inner, jp_value result) {
    switch (node->kind) {
    case JP_NODE_LITERAL:
    case JP_NODE_ROOT:
    case JP_NODE_VARIABLE:
    case JP_NODE_REFERENCE:
    case JP_NODE_PIPE:
    case JP_NODE_LET:
        return false;
    case JP_NODE_PATH: // a projection would drop a null, or flatten an array
        return jp_is_anything(current) || inner.gave_anything ||
               (jp_node_projects(node) && holds_anything(playout, result, false, 0));
    case JP_NODE_FIELD:
    case JP_NODE_INDEX:
    case JP_NODE_LIST:
    case JP_NODE_HASH:
        return jp_is_anything(current);
    default:
        return inner.held_anything;
    }
}

static jp_value stand_in(waiving *self, jp_playout *playout, const jp_node *node, jp_rule rule) {
    if (node->kind != JP_NODE_COMPARISON || self->comparisons++ >= MOST_TRIED_COMPARISONS)
        return jp_anything();
    uint32_t side = jp_draw(playout, rule, 3);
    return side == 2 ? jp_null() : jp_boolean(side == 1);
}

static jp_value evaluate(jp_evaluator *ev, const jp_node *node, jp_value current) {
    jp_playout *playout = jp_playout_of(ev->trace);
    waiving *self = (waiving *)playout->variants; // which is no constant
    jp_rule outer_rule = take_waived(&self->waivers, &ev->trace->rules);
    if (!playout->has_stepped) {
        outer_rule = JP_RULE_COUNT;
        self->comparisons = 0;
        playout->has_stepped = true;
    }
    inner_steps outer = self->inner;
    self->inner = (inner_steps){0};
    bool had_failed = ev->error->kind != JMESPATH_OK;

    jp_value result = jp_evaluate_observed(ev, node, current);
    jp_rule rule = take_waived(&self->waivers, &ev->trace->rules);
    if (calls_own_function(&self->waivers, node))
        rule = JP_RULE_FUNCTION_UNKNOWN;
    else if (rule == JP_RULE_COUNT && node->kind == JP_NODE_LITERAL && node->spelling.length > 0)
        rule = waived_in_literal(&self->waivers, node->spelling, ev->edition);
    else if (rule == JP_RULE_COUNT && !self->inner.was_waived && node->kind > JP_NODE_LITERAL)
        rule = waived_in_reference(&self->waivers, ev, node, current);
    if (rule != JP_RULE_COUNT) {
        bool is_read_here = node->kind == JP_NODE_LITERAL;
        ev->trace->refusals |=
            JP_ANY_ERROR & ~(is_read_here ? 0 : JP_ERROR_BIT(JMESPATH_ERROR_SYNTAX));
        ev->trace->refused_by = rule;
    }
    if (!had_failed && !ev->hit_limit) {
        if (is_unknown(playout, node, current, self->inner, result))
            result = jp_anything();
        else if (rule != JP_RULE_COUNT && !self->inner.failed)
            result = stand_in(self, playout, node, rule);
        if (!jp_is_failed(result))
            ev->error->kind = JMESPATH_OK;
    }

    self->inner =
        (inner_steps){outer.gave_anything || jp_is_anything(result),
                      outer.held_anything || holds_anything(playout, result, true, 0),
                      outer.failed || jp_is_failed(result),
                      outer.was_waived || self->inner.was_waived || rule != JP_RULE_COUNT};
    if (outer_rule != JP_RULE_COUNT)
        jp_rule_set_add(&ev->trace->rules, outer_rule);
    return result;
}

static bool explains(const jp_question *question, jp_claim claim, jp_waivers waivers) {
    waiving self = {jp_playout_variants, .waivers = waivers};
    self.variants.evaluate = evaluate;
    return jp_permits_under(&self.variants, question, claim, NULL) != JP_FORBIDDEN;
}

// A rule for reading the expression or the document can change the whole answer.
static jp_rule waived_in_reading(const jp_question *question, const jp_waivers *waivers) {
    jp_arena arena = {0};
    jp_trace trace = {0};
    jp_program program;
    jmespath_error error;
    bool is_read =
        jp_compile(&arena, question->expression, question->edition, &trace, &program, &error);
    jp_value document;
    jp_json_read(&arena, question->given, &trace, &document, &error);
    jp_arena_free(&arena);
    jp_note_if(&trace, !is_read, JP_RULE_SYNTAX_GRAMMAR);
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++)
        if (jp_rule_set_has(&trace.rules, rule) && jp_rule_set_has(&waivers->rules, rule) &&
            !(is_read && jp_rules[rule].feature == JP_FEATURE_LITERALS))
            return rule;
    return JP_RULE_COUNT;
}

jp_rule jp_waiver_for(const jp_question *question, jp_claim claim, const jp_waivers *waivers) {
    if (!waivers->functions && memcmp(&waivers->rules, &(jp_rule_set){0}, sizeof(jp_rule_set)) == 0)
        return JP_RULE_COUNT;
    jp_rule first = waived_in_reading(question, waivers);
    if (first != JP_RULE_COUNT)
        return first;
    jp_arena arena = {0};
    jp_trace trace = {0};
    jp_answer answer;
    jp_ask(question, &arena, &trace, &answer);
    jp_arena_free(&arena);
    // Each alone first, so that a waiver that is not needed gets no credit.
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++) {
        jp_waivers one = {.functions =
                              rule == JP_RULE_FUNCTION_UNKNOWN ? waivers->functions : NULL};
        if (jp_rule_set_has(&waivers->rules, rule))
            jp_rule_set_add(&one.rules, rule);
        else if (!one.functions)
            continue;
        if (!jp_rule_set_has(&trace.rules, rule))
            continue;
        if (explains(question, claim, one))
            return rule;
        first = first != JP_RULE_COUNT ? first : rule;
    }
    return first != JP_RULE_COUNT && explains(question, claim, *waivers) ? first : JP_RULE_COUNT;
}
