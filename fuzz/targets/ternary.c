// The input chooses a tree of `? :` among the other operators. The parser must rebuild that very
// tree from its text, and the evaluator must agree with a model.
#include "engine/src/syntax/printer.h"
#include "fuzz/targets/target.h"
#include "fuzz/targets/ternary/term.h"

// The engine may count a level or two fewer than a term does, at the root and the leaves.
#define NESTING_SLACK 2
#define ROOMY_BUDGET ((jp_budget){1000000, (size_t)16 << 20})

static size_t count_parentheses(jp_text text) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += text.bytes[i] == '(';
    return count;
}

static void check_printer(jp_arena *arena, const term *chosen, const jp_program *program) {
    jp_buffer printed = {0};
    jp_print(&printed, program->root, JMESPATH_FEWEST_PARENTHESES);
    jp_text text = jp_buffer_text(&printed);
    jp_program again;
    jmespath_error error;
    REQUIRE(jp_compile(arena, text, JP_COMMUNITY, NULL, &again, &error) &&
                term_matches(chosen, again.root),
            "the printer changed the tree of %.*s into %.*s", SHOWN(program->text), SHOWN(text));
    REQUIRE(count_parentheses(text) <= count_parentheses(program->text),
            "the printer added parentheses to %.*s: %.*s", SHOWN(program->text), SHOWN(text));
    jp_buffer_free(&printed);
}

// False if the text is past the limit.
static bool check_tree(jp_arena *arena, const term *chosen, term_style style, jp_text text) {
    size_t nesting = style == TERM_PARENTHESISED ? chosen->height : chosen->nesting;
    jp_program program;
    jmespath_error error;
    if (!jp_compile(arena, text, JP_COMMUNITY, NULL, &program, &error)) {
        REQUIRE(error.kind == JMESPATH_ERROR_LIMIT && nesting > TARGET_PROMISED_NESTING,
                "the parser refused a tree %zu deep (%s): %.*s", nesting, error.message,
                SHOWN(text));
        target_require_sound_error(&error, text.length);
        return false;
    }
    REQUIRE(chosen->nesting <= JP_MAX_EXPRESSION_DEPTH + NESTING_SLACK,
            "the parser accepted a tree past the limit, %zu deep", chosen->nesting);
    REQUIRE(term_matches(chosen, program.root), "the parser built another tree from %.*s",
            SHOWN(text));
    if (style == TERM_TIGHT)
        check_printer(arena, chosen, &program);
    return true;
}

static void check_answer(jp_arena *arena, const term *chosen, jp_text text) {
    jp_buffer given = {0}, due = {0};
    term_add_document(&given);
    jmespath_error_kind due_error = term_evaluate(arena, chosen, &due);

    // Where the model gives up the engine still runs, for the sanitizers to watch.
    bool is_modelled = due_error != JMESPATH_ERROR_LIMIT;
    jp_question question = {text, jp_buffer_text(&given), JP_COMMUNITY,
                            is_modelled ? ROOMY_BUDGET : TARGET_BUDGET};
    jp_arena answer_arena = {0};
    jp_answer answer;
    jp_ask(&question, &answer_arena, NULL, &answer);
    if (is_modelled) {
        REQUIRE(answer.error.kind == due_error, "the evaluator gave %s and the model %s for %.*s",
                jmespath_error_name(answer.error.kind), jmespath_error_name(due_error),
                SHOWN(text));
        REQUIRE(due_error != JMESPATH_OK || jp_text_equal(answer.json, jp_buffer_text(&due)),
                "the evaluator's result is not the model's: %.*s and %.*s for %.*s",
                SHOWN(answer.json), SHOWN(jp_buffer_text(&due)), SHOWN(text));
    }
    jp_arena_free(&answer_arena);
    jp_buffer_free(&given);
    jp_buffer_free(&due);
}

static void check(jp_text input) {
    jp_arena arena = {0};
    const term *chosen = term_choose(&arena, input);
    fuzz_random random = target_random(input);
    term_style second = fuzz_chance(&random, 50) ? TERM_SPACED : TERM_PARENTHESISED;
    for (term_style style = TERM_TIGHT; style <= TERM_PARENTHESISED; style++) {
        if (style != TERM_TIGHT && style != second && !target_is_thorough)
            continue;
        jp_buffer text = {0};
        term_print(&text, chosen, style);
        if (check_tree(&arena, chosen, style, jp_buffer_text(&text)) && style == TERM_TIGHT)
            check_answer(&arena, chosen, jp_buffer_text(&text));
        jp_buffer_free(&text);
    }
    jp_arena_free(&arena);
}

static void to_case(jp_text input, jp_buffer *expression, jp_buffer *given) {
    jp_arena arena = {0};
    term_print(expression, term_choose(&arena, input), TERM_SPACED);
    term_add_document(given);
    jp_arena_free(&arena);
}

// Any bytes are a tree already, so the fuzzing engine's own mutations suffice.
const fuzz_target target = {check, MUTATE_OFF, to_case};
