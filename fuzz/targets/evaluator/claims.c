#include "engine/src/conformance/waivers.h"
#include "engine/src/values/json.h"
#include "fuzz/targets/evaluator/checks.h"

#define MAX_JUDGED_EXPRESSION 80
#define MAX_JUDGED_DOCUMENT 200

typedef struct {
    const answered *known;
    jp_claim claim;
    jp_permission permission;
} ruling;

static jp_claim claim_of(const jp_answer *answer) {
    jmespath_error_kind kind = answer->error.kind;
    return kind == JMESPATH_OK ? (jp_claim){0, answer->json}
                               : (jp_claim){.errors = JP_ERROR_BIT(kind)};
}

static bool is_the_answer(const answered *known, jp_claim claim) {
    if (claim.errors || answered_kind(known) != JMESPATH_OK)
        return claim.errors & JP_ERROR_BIT(answered_kind(known));
    jp_arena arena = {0};
    jp_value value;
    jmespath_error error;
    bool is_equal = jp_json_read(&arena, claim.json, NULL, &value, &error) &&
                    jp_value_equal(value, known->answer.result);
    jp_arena_free(&arena);
    return is_equal;
}

static bool is_open_point(jp_rule rule) {
    return rule < JP_RULE_COUNT && jp_rules[rule].rank == JP_OPEN;
}

static void rule_again(const void *context) {
    const ruling *first = context;
    jp_permission permission = jp_permits(&first->known->question, first->claim, NULL);
    REQUIRE(permission == first->permission ||
                (permission == JP_UNDECIDED && scarcity_has_struck()),
            "a lack of memory changed a ruling on %.*s on %.*s", SHOWN_CASE(first->known));
}

// Only a rule that is waived, and that the case meets, may excuse a forbidden claim.
static void check_waivers(const answered *known, jp_claim claim) {
    jp_arena arena = {0};
    jp_trace trace = {0};
    jp_answer answer;
    jp_ask(&known->question, &arena, &trace, &answer);
    jp_arena_free(&arena);
    jp_waivers some = {.functions = fuzz_chance(known->random, 50) ? ",f,g," : NULL}, unmet = {0};
    uint32_t share = 1 + fuzz_below(known->random, 40);
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++) {
        bool is_met = jp_rule_set_has(&trace.rules, rule);
        if (!is_met || fuzz_chance(known->random, share))
            jp_rule_set_add(is_met ? &some.rules : &unmet.rules, rule);
    }
    jp_rule excuse = jp_waiver_for(&known->question, claim, &some);
    REQUIRE(excuse == JP_RULE_COUNT || jp_rule_set_has(&some.rules, excuse) ||
                (excuse == JP_RULE_FUNCTION_UNKNOWN && some.functions),
            "a rule that is not waived excuses an answer to %.*s on %.*s", SHOWN_CASE(known));
    // Any text that is refused meets the grammar, and then the document is not read.
    REQUIRE(answered_kind(known) == JMESPATH_ERROR_SYNTAX ||
                jp_waiver_for(&known->question, claim, &unmet) == JP_RULE_COUNT,
            "a rule that is not met excuses an answer to %.*s on %.*s", SHOWN_CASE(known));
}

static void check_claim(const answered *known, jp_claim claim, bool has_one_answer) {
    jp_rule point = JP_RULE_COUNT;
    jp_permission permission = jp_permits(&known->question, claim, &point);
    jp_text shown = claim.errors ? JP_TEXT("an error") : claim.json;
    REQUIRE(permission != JP_SAME || is_the_answer(known, claim),
            "%.*s is taken for the answer to %.*s on %.*s", SHOWN(shown), SHOWN_CASE(known));
    if (permission == JP_PERMITTED) {
        REQUIRE(is_open_point(point), "a claim is permitted by no open point");
        REQUIRE(!has_one_answer, "%.*s is permitted, yet there is one answer to %.*s on %.*s",
                SHOWN(shown), SHOWN_CASE(known));
    }
    if (permission == JP_FORBIDDEN)
        check_waivers(known, claim);
    if (claim.json.bytes == known->claim.bytes && !claim.errors)
        scarcity_fail_allocations(known->random, rule_again, &(ruling){known, claim, permission});
}

// The other edition's answer is a near miss where it differs.
static void check_other_edition(const answered *known, bool has_one_answer) {
    jp_question question = known->question;
    question.edition ^= JP_COMMUNITY ^ JP_CLASSIC;
    jp_arena arena = {0};
    jp_answer answer;
    jp_ask(&question, &arena, NULL, &answer);
    if (answer.error.kind != JMESPATH_ERROR_LIMIT)
        check_claim(known, claim_of(&answer), has_one_answer);
    jp_arena_free(&arena);
}

static void add_shuffled(jp_buffer *out, jp_arena *arena, fuzz_random *random, jp_value value) {
    if (value.type != JP_ARRAY && value.type != JP_OBJECT) {
        jp_json_write(out, value);
        return;
    }
    bool is_object = value.type == JP_OBJECT;
    uint32_t *places = target_allocate(arena, value.length + 1, sizeof *places);
    for (uint32_t i = 0; i < value.length; i++) {
        uint32_t other = is_object ? fuzz_below(random, i + 1) : i;
        places[i] = other < i ? places[other] : i;
        places[other] = i;
    }
    jp_buffer_add_byte(out, is_object ? '{' : '[');
    for (uint32_t i = 0; i < value.length; i++) {
        jp_buffer_add_string(out, i > 0 ? "," : "");
        if (is_object) {
            jp_json_write_string(out, jp_object_key(value, places[i]));
            jp_buffer_add_byte(out, ':');
        }
        add_shuffled(out, arena, random,
                     (is_object ? value.as.object->values : value.as.items)[places[i]]);
    }
    jp_buffer_add_byte(out, is_object ? '}' : ']');
}

// On the document with its members in another order, the reference is itself a conforming subject
// that takes another side. To forbid its answer would be a false alarm.
static void check_other_key_order(const answered *known) {
    jp_arena arena = {0};
    jp_buffer shuffled = {0};
    add_shuffled(&shuffled, &arena, known->random,
                 target_read(&arena, known->question.given, "the document"));
    jp_question question = known->question;
    question.given = jp_buffer_text(&shuffled);
    jp_answer answer;
    jp_ask(&question, &arena, NULL, &answer);
    REQUIRE(answer.error.kind == JMESPATH_ERROR_LIMIT ||
                jp_permits(&known->question, claim_of(&answer), NULL) != JP_FORBIDDEN,
            "another order of keys gives a forbidden answer to %.*s on %.*s: %.*s",
            SHOWN_CASE(known), SHOWN(question.given));
    jp_buffer_free(&shuffled);
    jp_arena_free(&arena);
}

// One ruling can take thousands of evaluations.
static bool is_worth_the_time(const answered *known) {
    return (known->question.expression.length <= MAX_JUDGED_EXPRESSION &&
            known->question.given.length <= MAX_JUDGED_DOCUMENT) ||
           (target_is_thorough && known->question.edition == JP_COMMUNITY);
}

void check_claims(const answered *known) {
    if (answered_kind(known) == JMESPATH_ERROR_INVALID_JSON || !is_worth_the_time(known))
        return;
    if (answered_kind(known) == JMESPATH_ERROR_LIMIT) {
        REQUIRE(jp_permits(&known->question, (jp_claim){0, JP_TEXT("null")}, NULL) == JP_UNDECIDED,
                "a claim is judged past the limits, for %.*s on %.*s", SHOWN_CASE(known));
        return;
    }
    jp_claim own = claim_of(&known->answer);
    REQUIRE(jp_permits(&known->question, own, NULL) == JP_SAME,
            "the reference disowns its answer to %.*s on %.*s", SHOWN_CASE(known));

    check_other_key_order(known);

    jp_rule point = JP_RULE_COUNT;
    bool has_one_answer = !jp_rests_on_open_point(&known->question, &point);
    if (known->claim.bytes) {
        check_claim(known, (jp_claim){0, known->claim}, has_one_answer);
        return;
    }

    const jp_claim others[] = {
        {0, JP_TEXT("null")},
        {0, JP_TEXT("[]")},
        {0, JP_TEXT("NaN")},
        {.errors = JP_ANY_ERROR},
        {.errors = JP_ERROR_BIT(JMESPATH_ERROR_INVALID_TYPE)},
        {.errors = JP_ERROR_BIT(JMESPATH_ERROR_INVALID_VALUE)},
    };
    size_t sampled = fuzz_below(known->random, FUZZ_COUNT(others) + 1);
    for (size_t i = 0; i < FUZZ_COUNT(others); i++)
        if (target_is_thorough || i == sampled)
            check_claim(known, others[i], has_one_answer);
    if (target_is_thorough || sampled == FUZZ_COUNT(others))
        check_other_edition(known, has_one_answer);
}
