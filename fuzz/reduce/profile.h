// What can be known about a case without asking a subject: the reference's answer, the rules and
// the unusual values that it involves, and how simple it is.
#ifndef FUZZ_PROFILE_H
#define FUZZ_PROFILE_H

#include "engine/src/conformance/permitted.h"
#include "fuzz/generate/generate.h"
#include "fuzz/generate/rule_sets.h"

// Kinds of value that set a case apart. Once it is reduced, those that are left matter.
typedef enum {
    FUZZ_ODD_HOST_NAME = 1, // a name that means something to a host language
    FUZZ_ODD_UNICODE = 2,   // a character outside ASCII
    FUZZ_ODD_PUNCTUATION = 4,
    FUZZ_ODD_HUGE_NUMBER = 8, // beyond 32 bits, or with an exponent
    FUZZ_ODD_PADDING = 16     // white space at the ends of a literal
} fuzz_oddity;

unsigned fuzz_oddities_of(fuzz_case test);
bool fuzz_is_host_name(jp_text name);
bool fuzz_has_padded_literal(jp_text expression);

// Each part counts only where those before it are equal.
typedef struct {
    size_t structure; // operators, or the tokens of text that does not parse
    size_t corners;   // corner rules met and open points passed
    size_t ranks;     // of the functions and operators, among their kind
    size_t characters;
} fuzz_cost;

// It borrows from the case's texts and from the arena that it was made in.
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): its members are grouped by meaning.
typedef struct {
    fuzz_case test;
    jp_edition edition;
    jp_answer answer;
    uint32_t features;
    jp_rule_set rules;
    // The corner rules and open points among them; for a syntax error, only the rule it breaks.
    jp_rule_set corners;
    jp_program program; // its root is NULL for a syntax error
    char bracket;       // for a syntax error, the innermost one around it: one of "f([{", or 0
    char stray;         // and one of "=(:" that stands there, '[' at the start of an index, or 0
    // What tells two mistakes apart that break one rule in one place, in words; or NULL.
    const char *mistake;
    // Where the text is not as the printer writes it, the rule that allows that; else
    // JP_RULE_COUNT.
    jp_rule layout;
    fuzz_cost cost;
} fuzz_profile;

// What a subject did in place of what it should have.
typedef enum {
    FUZZ_NO_FAILURE, // open points included
    FUZZ_GAVE_VALUE, // output that is no JSON included
    FUZZ_GAVE_ERROR,
    FUZZ_CRASHED,
    FUZZ_HUNG
} fuzz_symptom_kind;

typedef struct {
    fuzz_symptom_kind kind;
    jmespath_error_kind error; // for FUZZ_GAVE_ERROR; JMESPATH_OK where it names no kind
    bool is_invalid;           // for FUZZ_GAVE_VALUE: it was no JSON
    bool is_fatal;             // the subject's process has to be started again, which takes long
    uint32_t wording; // a digest of how the words for a caught crash or invalid output begin
} fuzz_symptom;

static inline bool fuzz_is_refusal(fuzz_symptom symptom) {
    return symptom.kind == FUZZ_GAVE_ERROR && symptom.error == JMESPATH_ERROR_SYNTAX;
}

static inline bool fuzz_is_missing_function(fuzz_symptom symptom) {
    return symptom.kind == FUZZ_GAVE_ERROR && symptom.error == JMESPATH_ERROR_UNKNOWN_FUNCTION;
}

// A crash, a hang or output that is no JSON.
static inline bool fuzz_is_grave(fuzz_symptom symptom) {
    return symptom.kind == FUZZ_CRASHED || symptom.kind == FUZZ_HUNG || symptom.is_invalid;
}

static inline bool fuzz_is_same_symptom(fuzz_symptom a, fuzz_symptom b) {
    return a.kind == b.kind && a.error == b.error && a.is_invalid == b.is_invalid &&
           (a.is_invalid || a.wording == b.wording);
}

// Profiles a copy, made in the arena, of a case on which a subject shows `symptom`. False if no
// subject could be judged on the case: its document is no JSON, or it hits a limit.
bool fuzz_profile_case(fuzz_case test, jp_edition edition, fuzz_symptom symptom, jp_arena *arena,
                       fuzz_profile *profile);
// For less work and with no copy: leaves out `program`, `cost` and, but for a syntax error,
// `corners`.
bool fuzz_answer_case(fuzz_case test, jp_edition edition, jp_arena *arena, fuzz_profile *profile);

jp_question fuzz_question(fuzz_case test, jp_edition edition);

// A strict order without infinite descent, so reduction ends.
bool fuzz_is_simpler(const fuzz_profile *a, const fuzz_profile *b);
// What the characters of a value cost, so that hopeless edits need not be profiled.
size_t fuzz_text_cost(jp_text text);

static inline bool fuzz_passes_open_point(const fuzz_profile *profile) {
    FUZZ_EACH_RULE(rule, &profile->corners)
    if (jp_rules[rule].rank == JP_OPEN)
        return true;
    return false;
}

// Whether the rule, or a special case of it, is in the set. In classic a string is one more value
// that is no array.
static inline bool fuzz_comes_under(const jp_rule_set *met, jp_rule rule) {
    return jp_rule_set_has(met, rule) ||
           (rule == JP_RULE_SLICE_NON_ARRAY && jp_rule_set_has(met, JP_RULE_SLICE_STRING_IS_NULL));
}

static inline bool fuzz_is_leaf(const jp_node *node) {
    return node->kind <= JP_NODE_LITERAL;
}

// `type(@)` shows what the current value is and never fails, so it stands in for any call that does
// no more than that.
static inline bool fuzz_is_probe(const jp_node *node) {
    return node->kind == JP_NODE_CALL && node->count == 1 &&
           node->children[0]->kind == JP_NODE_CURRENT &&
           jp_text_equal(jp_key_text(node->name), JP_TEXT("type"));
}

static inline bool fuzz_has_operators(const jp_node *node) {
    return node->kind >= JP_NODE_COMPARISON && node->kind <= JP_NODE_PRODUCT;
}

#endif
