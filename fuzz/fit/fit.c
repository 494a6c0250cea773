// Makes documents, and keeps those on which the reference does something new.
#include "fuzz/fit/fit.h"

#include "engine/src/conformance/permitted.h"
#include "engine/src/values/json.h"
#include "fuzz/fit/needs.h"
#include "fuzz/generate/rule_sets.h"

// A query that is more than a plain path gets this many, new or not.
#define USUAL_DOCUMENTS 24
#define PLAIN_ROUNDS 12
#define HASTY_ROUNDS 16
#define USUAL_ROUNDS 40
// While a condition has yet to hold or to fail, or no document gives a value.
#define MOST_ROUNDS 400
#define MOST_ERRORS 3 // documents that give an error and nothing else that is new
#define TRIES_PER_OPEN_POINT 4
#define MOST_BYTES_MADE (8 * (size_t)FIT_LARGEST_DOCUMENT)
#define MOST_STEPS 200000
#define MOST_MEMORY ((size_t)16 << 20)
#define SIGHT_BITS 4096

typedef struct {
    const fit_order *order;
    fitting *fitted;
    jp_program program;
    jp_rule_set rules_of_text;
    bool is_plain;

    const jp_node *conditions[FIT_MOST_CONDITIONS];
    uint8_t truths[FIT_MOST_CONDITIONS]; // a bit for false and one for true
    uint64_t sights[SIGHT_BITS / 64];    // of a node with a kind of result
    bool is_news, is_progress;           // of the document in hand
    size_t errors;
    uint8_t tries[JP_RULE_COUNT];
} fitter;

static void survey(fitter *self, const jp_node *node) {
    self->is_plain &=
        node->kind == JP_NODE_FIELD || node->kind == JP_NODE_PATH || node->kind == JP_NODE_INDEX;
    for (uint32_t i = 0; i < node->count; i++) {
        bool is_condition = node->kind == JP_NODE_FILTER ||
                            (node->kind == JP_NODE_TERNARY && i % 2 == 0 && i + 1 < node->count);
        if (is_condition && self->fitted->conditions < FIT_MOST_CONDITIONS)
            self->conditions[self->fitted->conditions++] = node->children[i];
        survey(self, node->children[i]);
    }
}

static void watch(void *context, const jp_node *node, jp_value current, jp_value result) {
    fitter *self = context;
    bool truth = jp_is_truthy(result);
    // A plain path hands on a value of any type alike.
    unsigned kind = self->is_plain ? result.type == JP_NULL : result.type;
    uint64_t sight =
        fuzz_mix((uint64_t)node->position << 16 | node->kind << 8 | kind << 1 | truth) % SIGHT_BITS;
    self->is_news |= !(self->sights[sight / 64] >> sight % 64 & 1);
    self->sights[sight / 64] |= (uint64_t)1 << sight % 64;
    self->fitted->slices_string |= node->kind == JP_NODE_SLICE && current.type == JP_STRING;
    for (size_t i = 0; i < self->fitted->conditions && !jp_is_failed(result); i++) {
        if (self->conditions[i] == node && !(self->truths[i] >> truth & 1)) {
            self->truths[i] |= (uint8_t)(1U << truth);
            self->fitted->conditions_met_both_ways += self->truths[i] == 3;
            self->is_progress = true;
        }
    }
}

// To pass an open point is not yet to rest on it, and finding that out takes many evaluations.
static void seek_open_point(fitter *self, const jp_rule_set *passed, jp_text given) {
    bool is_due = false;
    FUZZ_EACH_RULE(rule, passed) {
        if (jp_rules[rule].rank == JP_OPEN && self->tries[rule] < TRIES_PER_OPEN_POINT &&
            !jp_rule_set_has(&self->fitted->open_points, rule)) {
            self->tries[rule]++;
            is_due = true;
        }
    }
    jp_question question = {self->order->query, given, .edition = self->order->edition};
    jp_rule point;
    if (is_due && jp_rests_on_open_point(&question, &point) && point != JP_RULE_COUNT)
        jp_rule_set_add(&self->fitted->open_points, point);
}

static bool is_repeat(const fitting *fitted, jp_text json) {
    for (size_t i = 0; i < fitted->count; i++)
        if (jp_text_equal(fitted->documents[i], json))
            return true;
    return false;
}

// Whether the document is worth keeping.
static bool try_document(fitter *self, jp_value document, jp_text json, jp_arena *work) {
    fitting *fitted = self->fitted;
    jp_trace trace = {self->rules_of_text, .on_step = watch, .context = self};
    jp_value result;
    jmespath_error error;
    self->is_news = self->is_progress = false;
    bool has_result = jp_evaluate(&self->program, document, work, MOST_STEPS + 64 * json.length,
                                  &trace, &result, &error);
    if (!has_result && error.kind == JMESPATH_ERROR_LIMIT)
        return false;
    bool is_value = has_result && result.type != JP_NULL;
    bool is_content = is_value && (jp_is_truthy(result) || result.type == JP_BOOLEAN);
    self->is_progress |= is_value > fitted->gives_value || is_content > fitted->gives_content;
    // The last places are kept for what is still being sought.
    bool is_kept = self->is_progress ||
                   (self->is_news && fitted->count < (FIT_MOST_DOCUMENTS + USUAL_DOCUMENTS) / 2) ||
                   (!self->is_plain && fitted->count < USUAL_DOCUMENTS &&
                    (has_result || self->errors++ < MOST_ERRORS));
    fitted->gives_value |= is_value;
    fitted->gives_content |= is_content;
    if (has_result)
        seek_open_point(self, &trace.rules, json);
    return is_kept;
}

static bool wants_round(const fitter *self, uint32_t round) {
    const fitting *fitted = self->fitted;
    if (fitted->count == FIT_MOST_DOCUMENTS)
        return false;
    if (self->order->is_hasty)
        return !self->is_plain && round <= HASTY_ROUNDS;
    bool is_seeking =
        !fitted->gives_content || fitted->conditions_met_both_ways < fitted->conditions;
    return round <= (is_seeking ? MOST_ROUNDS : self->is_plain ? PLAIN_ROUNDS : USUAL_ROUNDS);
}

static bool add_documents(fitter *self, need *needs, jp_arena *arena) {
    const fit_order *order = self->order;
    fitting *fitted = self->fitted;
    jp_arena work = {.limit = MOST_MEMORY + 16 * order->sample_json.length};
    jp_buffer json = {.limit = FIT_LARGEST_DOCUMENT};
    bool is_whole = true;
    size_t made = 0;
    bool has_sample = order->sample_json.length > 0;
    if (has_sample) {
        try_document(self, order->sample, order->sample_json, &work);
        fitted->documents[fitted->count++] = order->sample_json;
    }
    for (uint32_t round = 1; wants_round(self, round) && is_whole && made < MOST_BYTES_MADE;
         round++) {
        jp_arena_reset(&work);
        json.length = 0;
        json.failed = false;
        jp_value document =
            document_for(needs, has_sample ? order->sample : jp_failed(), round, &work);
        bool is_written = !jp_is_failed(document) && jp_json_write(&json, document);
        made += is_written ? json.length : FIT_LARGEST_DOCUMENT;
        if (!is_written || is_repeat(fitted, jp_buffer_text(&json)) ||
            !try_document(self, document, jp_buffer_text(&json), &work))
            continue;
        jp_text kept = fitted->documents[fitted->count++] =
            jp_arena_copy(arena, jp_buffer_text(&json));
        is_whole = kept.bytes != NULL;
    }
    jp_buffer_free(&json);
    jp_arena_free(&work);
    return is_whole;
}

bool fit_documents(const fit_order *order, jp_arena *arena, fitting *fitted) {
    *fitted = (fitting){.documents = jp_arena_array(arena, FIT_MOST_DOCUMENTS, sizeof(jp_text))};
    fitter self = {order, fitted, .is_plain = true};
    jp_arena scratch = {0};
    jp_trace trace = {0};
    bool is_whole = fitted->documents != NULL;
    if (is_whole &&
        jp_compile(&scratch, order->query, order->edition, &trace, &self.program, NULL)) {
        self.rules_of_text = trace.rules;
        survey(&self, self.program.root);
        is_whole = add_documents(&self, needs_of(self.program.root, &scratch), arena);
    }
    jp_arena_free(&scratch);
    return is_whole;
}
