// The laws as an oracle. A trial is simplified through its operands and its document, never through
// its expressions, so that it stays an instance of its law.
#include "engine/src/syntax/printer.h"
#include "engine/src/values/json.h"
#include "fuzz/oracle/oracle.h"
#include "fuzz/oracle/smaller.h"
#include "fuzz/reduce/scan.h"

// In bytes. It is high enough that a short literal is simpler than the expression that gave it.
#define TOKEN_SIZE 16

static fuzz_generator generator_for(const oracle_source *source, fuzz_random *random,
                                    jp_arena *arena) {
    fuzz_generator generator = fuzz_generator_for(random, arena, source->edition);
    generator.features &= ~source->unsupported;
    generator.focus = source->focus;
    return generator;
}

static bool is_supported(const oracle_source *source, const law_instance *instance) {
    return source->unsupported == 0 || (law_features(instance) & source->unsupported) == 0;
}

static size_t size_of(const law_instance *instance) {
    size_t size = oracle_document_size(instance->given);
    jp_buffer text = {0};
    for (size_t i = 0; i < FUZZ_COUNT(instance->operands); i++) {
        if (!instance->operands[i])
            continue;
        text.length = 0;
        jp_print(&text, instance->operands[i], JMESPATH_FEWEST_PARENTHESES);
        size += text.length + (instance->operands[i]->kind != JP_NODE_CURRENT);
        for (text_piece token = {0}; fuzz_scan_next(jp_buffer_text(&text), &token);)
            size += TOKEN_SIZE;
    }
    jp_buffer_free(&text);
    return size;
}

static bool wrap(const law_instance *instance, jp_arena *arena, oracle_trial *trial) {
    law_instance *kept = jp_arena_allocate(arena, sizeof *kept);
    if (!kept)
        return false;
    *kept = *instance;
    *trial = (oracle_trial){
        .given = kept->given, .count = kept->count, .size = size_of(kept), .law = kept};
    memcpy(trial->expressions, kept->expressions, sizeof trial->expressions);
    return true;
}

static bool make(const oracle_source *source, uint64_t number, jp_arena *arena,
                 oracle_trial *trial) {
    fuzz_random random = oracle_random(source, number);
    fuzz_generator generator = generator_for(source, &random, arena);
    law_instance instance;
    if (!law_make_any(&generator, &instance) || !wrap(&instance, arena, trial))
        return false;
    // With nothing to ask, it counts as skipped.
    if (!is_supported(source, &instance))
        trial->count = 0;
    return true;
}

typedef struct {
    const oracle_source *source;
    const oracle_trial *from;
    jp_arena *arena;
    oracle_candidates *out;
    size_t letter; // the operand that is being edited
} simplifier;

static bool offer(const simplifier *work, law_instance *instance) {
    // Only the white space between tokens is still left to chance.
    fuzz_random random = oracle_random(work->source, 0);
    fuzz_generator generator = generator_for(work->source, &random, work->arena);
    oracle_trial candidate;
    return size_of(instance) < work->from->size && law_remake(&generator, instance) &&
           is_supported(work->source, instance) && wrap(instance, work->arena, &candidate) &&
           oracle_offer(work->out, work->from, &candidate);
}

static void take_document(void *context, jp_text variant) {
    const simplifier *work = context;
    jp_arena mark = *work->arena;
    law_instance instance = *work->from->law;
    instance.given = jp_arena_copy(work->arena, variant);
    if (!instance.given.bytes || !offer(work, &instance))
        jp_arena_rewind(work->arena, &mark);
}

static void take_operand(void *context, jp_text variant) {
    const simplifier *work = context;
    jp_arena mark = *work->arena;
    law_instance instance = *work->from->law;
    jp_text text = jp_arena_copy(work->arena, variant);
    jp_program program = {0};
    jmespath_error error;
    bool parses =
        text.bytes && jp_compile(work->arena, text, instance.edition, NULL, &program, &error);
    instance.operands[work->letter] = program.root;
    if (!parses || !offer(work, &instance))
        jp_arena_rewind(work->arena, &mark);
}

// The reference only suggests this edit: the subject's answers still decide whether it is kept.
static void offer_value_of(simplifier *work, jp_text operand) {
    jp_question question = {operand, work->from->given, .edition = work->source->edition};
    jp_arena arena = {0};
    jp_answer answer;
    jp_ask(&question, &arena, NULL, &answer);
    if (answer.error.kind == JMESPATH_OK) {
        jp_node literal = {.kind = JP_NODE_LITERAL, .as.literal = answer.result};
        jp_buffer text = {0};
        jp_print(&text, &literal, JMESPATH_FEWEST_PARENTHESES);
        take_operand(work, jp_buffer_text(&text));
        jp_buffer_free(&text);
    }
    jp_arena_free(&arena);
}

static void simplify(const oracle_source *source, const oracle_trial *from, jp_arena *arena,
                     oracle_candidates *out) {
    simplifier work = {source, from, arena, out, 0};
    for (; work.letter < FUZZ_COUNT(from->law->operands); work.letter++) {
        if (!from->law->operands[work.letter])
            continue;
        jp_buffer text = {0};
        jp_print(&text, from->law->operands[work.letter], JMESPATH_FEWEST_PARENTHESES);
        offer_value_of(&work, jp_buffer_text(&text));
        smaller_expression(jp_buffer_text(&text), (variant_taker){take_operand, &work});
        jp_buffer_free(&text);
    }
    smaller_json(from->given, (variant_taker){take_document, &work});
}

static void add_topic(jp_buffer *out, const oracle_trial *trial) {
    jp_buffer_format(out, " %s", trial->law->law->name);
}

const oracle laws_oracle = {"laws", JP_ALL_FEATURES, make, simplify, add_topic};
