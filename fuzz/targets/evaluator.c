// An expression and a document. The answer must obey the laws, be the same by every way of asking,
// and turn into nothing but `limit` when memory or steps run out.
#include "engine/src/conformance/explain.h"
#include "engine/src/values/json.h"
#include "fuzz/laws/laws.h"
#include "fuzz/targets/evaluator/checks.h"

#define CHECKS_WITHOUT_SWEEPS 2
#define LAWS_PER_INPUT 2
#define LAWS_PER_REPLAYED_INPUT 3
// A law repeats its operands several times, so a long input would spend most of the time here.
#define MAX_BYTES_UNDER_LAWS 600
#define LAW_MEMORY ((size_t)4 << 20)

static bool is_same_answer(const jp_answer *a, const jp_answer *b) {
    if (a->error.kind != b->error.kind)
        return false;
    return a->error.kind == JMESPATH_OK ? jp_text_equal(a->json, b->json)
                                        : a->error.position == b->error.position;
}

// Observing takes steps and memory of its own, so it may move where a budget ends.
static bool is_same_or_limited(const jp_answer *a, const jp_answer *b) {
    return is_same_answer(a, b) || a->error.kind == JMESPATH_ERROR_LIMIT ||
           b->error.kind == JMESPATH_ERROR_LIMIT;
}

static void check_answer(const answered *known) {
    const jp_question *question = &known->question;
    if (answered_kind(known) != JMESPATH_OK) {
        size_t longer = question->given.length > question->expression.length
                            ? question->given.length
                            : question->expression.length;
        target_require_sound_error(
            &known->answer.error,
            answered_kind(known) >= JMESPATH_ERROR_LIMIT ? longer : question->expression.length);
        return;
    }
    jp_arena arena = {0};
    REQUIRE(
        jp_value_equal(target_read(&arena, known->answer.json, "a result"), known->answer.result),
        "the result's text is another value, for %.*s on %.*s", SHOWN_CASE(known));
    jp_arena_free(&arena);
}

static void check_step(void *context, const jp_node *node, jp_value current, jp_value result) {
    const answered *known = context;
    REQUIRE(node->position <= known->question.expression.length && current.type <= JP_OBJECT &&
                (result.type != JP_REFERENCE || node->kind == JP_NODE_REFERENCE),
            "a step of %.*s on %.*s has no JSON value", SHOWN_CASE(known));
}

static void check_tracing(const answered *known) {
    jp_arena arena = {0};
    jp_trace trace = {.on_step = check_step, .context = (void *)known};
    jp_answer answer;
    jp_ask(&known->question, &arena, &trace, &answer);
    REQUIRE(is_same_or_limited(&answer, &known->answer),
            "tracing changed the answer to %.*s on %.*s", SHOWN_CASE(known));
    jp_rule telling = jp_rule_set_most_telling(&trace.rules);
    REQUIRE(telling == JP_RULE_COUNT ||
                (jp_rule_set_has(&trace.rules, telling) && jp_rules[telling].rank != JP_OPEN),
            "the most telling rule was not met, or is an open point");
    for (jp_feature feature = 0; feature < JP_FEATURE_COUNT; feature++)
        if (trace.features & JP_FEATURE_BIT(feature))
            REQUIRE(jp_feature_named(jp_text_of(jp_feature_name(feature))) == feature,
                    "a feature's name is not its own");
    jp_arena_free(&arena);
}

static void explain(const void *context) {
    const answered *known = context;
    jp_arena arena = {0};
    jp_buffer words = {0};
    jp_answer answer;
    jp_explain(&known->question, &arena, &words, &answer);
    REQUIRE(is_same_or_limited(&answer, &known->answer),
            "explaining changed the answer to %.*s on %.*s", SHOWN_CASE(known));
    if (!words.failed)
        target_require_printable(jp_buffer_text(&words), "an explanation");
    jp_buffer_free(&words);
    jp_arena_free(&arena);
}

static void check_explanation(const answered *known) {
    scarcity_fail_allocations(known->random, explain, known);
}

// True if the budget was enough.
static bool ask_within(const answered *known, jp_budget budget, bool traced) {
    jp_question question = known->question;
    question.budget = budget;
    // The budget bounds only the evaluation, and the arena's own limit the reading before it too.
    jp_arena arena = {.limit = budget.memory < TARGET_BUDGET.memory ? budget.memory : 0};
    jp_trace trace = {0};
    jp_answer answer;
    jp_ask(&question, &arena, traced ? &trace : NULL, &answer);
    bool is_same = is_same_answer(&answer, &known->answer);
    REQUIRE(is_same || answer.error.kind == JMESPATH_ERROR_LIMIT,
            "a smaller budget changed the answer to %.*s on %.*s", SHOWN_CASE(known));
    jp_arena_free(&arena);
    return is_same;
}

static bool ask_within_memory(const void *context, size_t bytes) {
    jp_budget budget = {TARGET_BUDGET.steps, bytes};
    return ask_within(context, budget, false) && ask_within(context, budget, true);
}

static bool ask_within_steps(const void *context, size_t steps) {
    return ask_within(context, (jp_budget){steps, TARGET_BUDGET.memory}, false);
}

static void ask_again(const void *context) {
    REQUIRE(ask_within(context, TARGET_BUDGET, false) || scarcity_has_struck(),
            "asking twice gave two answers");
}

static void check_scarcity(const answered *known) {
    if (answered_kind(known) == JMESPATH_ERROR_LIMIT)
        return;
    scarcity_sweep_limit(known->random, JP_ARENA_ALIGNMENT, ask_within_memory, known);
    scarcity_sweep_limit(known->random, 1, ask_within_steps, known);
    scarcity_fail_allocations(known->random, ask_again, known);
}

static void check_law(const answered *known) {
    jp_arena arena = {.limit = LAW_MEMORY};
    fuzz_generator generator = fuzz_generator_for(known->random, &arena, known->question.edition);
    law_instance instance;
    if (law_make(law_choose(&generator), &generator, known->question.given,
                 known->question.expression, &instance) &&
        law_try_reference(&instance, TARGET_BUDGET) == LAW_BROKEN) {
        jp_buffer words = {0};
        law_describe(&words, &instance, NULL);
        target_fail("the reference breaks the %.*s", SHOWN(jp_buffer_text(&words)));
    }
    jp_arena_free(&arena);
}

static void check_with(mutate_case fields, jp_edition edition, fuzz_random *random) {
    static void (*const checks[])(const answered *) = {
        check_tracing, check_claims, check_scarcity, check_library, check_explanation,
    };
    answered known = {{fields.expression, fields.given, edition, TARGET_BUDGET},
                      .claim = fields.claim,
                      .random = random};
    jp_arena arena = {0};
    jp_ask(&known.question, &arena, NULL, &known.answer);
    check_answer(&known);

    void (*sampled)(const answered *) =
        fields.claim.bytes ? check_claims : FUZZ_PICK(random, checks);
    // The editions allocate alike, so a replay sweeps the allocations in one.
    size_t replayed = edition == JP_COMMUNITY ? FUZZ_COUNT(checks) : CHECKS_WITHOUT_SWEEPS;
    for (size_t i = 0; i < FUZZ_COUNT(checks); i++)
        if (target_is_thorough ? i < replayed : checks[i] == sampled)
            checks[i](&known);

    // What a law's operands happen to cover changes with the generator, so no seed is kept for it.
    bool is_under_laws = !TARGET_IS_DISTILLING && answered_kind(&known) != JMESPATH_ERROR_SYNTAX &&
                         answered_kind(&known) < JMESPATH_ERROR_LIMIT &&
                         fields.expression.length + fields.given.length <= MAX_BYTES_UNDER_LAWS;
    size_t law_trials = target_is_thorough ? LAWS_PER_REPLAYED_INPUT : LAWS_PER_INPUT;
    for (size_t i = 0; is_under_laws && i < law_trials; i++)
        check_law(&known);
    jp_arena_free(&arena);
}

static void check(jp_text input) {
    static const unsigned modes[] = {JP_COMMUNITY, JP_CLASSIC, JP_CLASSIC | JP_LEGACY_LITERALS};
    fuzz_random random = target_random(input);
    size_t sampled = fuzz_chance(&random, 70) ? 0 : fuzz_below(&random, FUZZ_COUNT(modes));
    size_t replayed = FUZZ_COUNT(modes) - !memchr(input.bytes, '`', input.length);
    for (size_t i = 0; i < FUZZ_COUNT(modes); i++)
        if (target_is_thorough ? i < replayed : i == sampled)
            check_with(mutate_case_split(input), modes[i], &random);
}

static void to_case(jp_text input, jp_buffer *expression, jp_buffer *given) {
    mutate_case fields = mutate_case_split(input);
    jp_buffer_add(expression, fields.expression);
    jp_buffer_add(given, fields.given);
}

const fuzz_target target = {check, MUTATE_CASE, to_case};
