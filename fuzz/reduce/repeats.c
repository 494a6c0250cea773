#include "fuzz/reduce/repeats.h"

#include "fuzz/reduce/causes.h"
#include "fuzz/reduce/scan.h"

typedef struct {
    const fuzz_cause *cause;
    fuzz_case test;
} side;

static bool are_same(const char *a, const char *b) {
    return a && b && strcmp(a, b) == 0;
}

static bool is(side one, const char *kind) {
    return are_same(one.cause->kind, kind);
}

static const char *last_operation(side one) {
    size_t last = 0;
    while (last + 1 < FUZZ_MOST_OPERATIONS && one.cause->operations[last + 1])
        last++;
    return one.cause->operations[last];
}

static bool start_alike(side a, side b) {
    return are_same(a.cause->operations[0], b.cause->operations[0]);
}

static bool fail_alike(side a, side b) {
    return fuzz_is_same_symptom(a.cause->symptom, b.cause->symptom);
}

// A check that is missing ends in a value for one argument and in a crash for another.
static bool one_missing_check(side a, side b) {
    return a.cause->mistake == b.cause->mistake &&
           jp_text_equal(fuzz_first_scheme_key(a.cause->key), fuzz_first_scheme_key(b.cause->key));
}

static bool one_crash(side a, side b) {
    return a.cause->symptom.kind == FUZZ_CRASHED && a.cause->symptom.wording != 0 &&
           fail_alike(a, b) && are_same(a.cause->kind, b.cause->kind) &&
           (!is(a, "one_operation") || start_alike(a, b));
}

static bool one_error_of_one_operation(side a, side b) {
    return a.cause->symptom.kind == FUZZ_GAVE_ERROR && fail_alike(a, b) && start_alike(a, b) &&
           a.cause->oddities == b.cause->oddities;
}

// A parser that cannot end a form fails wherever it stands, and one that is too narrow inside a
// form fails whatever stands there.
static bool one_refusal(side a, side b) {
    return is(a, "refused_form") && is(b, "refused_form") && a.cause->operations[1] &&
           b.cause->operations[1] &&
           (are_same(a.cause->first_class, b.cause->first_class) ||
            are_same(last_operation(a), last_operation(b)));
}

// What one operation leaves behind spoils whichever comes next.
static bool one_spoiled_value(side a, side b) {
    return (is(a, "combination") || is(a, "result_of_call")) && start_alike(a, b) &&
           a.cause->rule != JP_RULE_FUNCTION_NO_SIDE_EFFECTS;
}

static bool one_skipped_evaluation(side a, side b) {
    return is(a, "lost_error") && is(b, "one_operation") &&
           are_same(last_operation(a), b.cause->operations[0]) &&
           b.cause->rule == JP_RULE_FUNCTION_KEY_TYPE;
}

// A value that the host takes for one of its own is refused by every function.
static bool one_mistaken_value(side a, side b) {
    return (a.cause->oddities & FUZZ_ODD_HOST_NAME) && a.cause->symptom.kind == FUZZ_GAVE_ERROR &&
           fail_alike(a, b) && fuzz_oddities_of((fuzz_case){JP_TEXT(""), a.test.given}) != 0 &&
           jp_text_equal(a.test.given, b.test.given);
}

static bool one_eagerness(side a, side b) {
    return is(a, "eager_operand") && (is(b, "eager_operand") || a.cause->rule == b.cause->rule);
}

static bool one_narrow_integer(side a, side b) {
    return is(a, "big_index") && is(b, "big_index") && fail_alike(a, b);
}

static bool has_spaced_brackets(jp_text text) {
    bool follows_bracket = false;
    for (text_piece piece = {0}; fuzz_scan_next(text, &piece);) {
        char first = text.bytes[piece.start];
        if (follows_bracket && (first == ']' || first == '?'))
            return true;
        follows_bracket = first == '[' && piece.end == piece.start + 1;
    }
    return false;
}

static bool one_split_token(side a, side b) {
    return is(a, "malformed_text") && is(b, "malformed_text") &&
           has_spaced_brackets(a.test.expression) && has_spaced_brackets(b.test.expression);
}

static bool looks_up_host_name(side one) {
    return jp_rule_set_has(&one.cause->rules, JP_RULE_IDENTIFIER_MISSING) &&
           (fuzz_oddities_of((fuzz_case){one.test.expression, JP_TEXT("")}) & FUZZ_ODD_HOST_NAME);
}

// What a lookup inherits from the host breaks each operation that gets it in another way.
static bool one_inherited_member(side a, side b) {
    return looks_up_host_name(a) && looks_up_host_name(b);
}

// So do the operands that a wrong grouping brings together.
static bool one_wrong_grouping(side a, side b) {
    return one_missing_check(a, b) && fuzz_structural_rule(&a.cause->rules) != JP_RULE_COUNT;
}

// A lexer that misses the end of a quoted token takes in whatever follows it.
static bool one_unended_token(side a, side b) {
    jp_text token = b.test.expression;
    text_piece piece = {0};
    return is(a, "malformed_text") && fuzz_is_refusal(b.cause->symptom) &&
           fuzz_scan_next(token, &piece) && piece.kind == PIECE_QUOTED &&
           piece.end == token.length && jp_text_find(a.test.expression, token) != JP_NOT_FOUND;
}

bool fuzz_repeats(const fuzz_cause *one, fuzz_case one_case, const fuzz_cause *head,
                  fuzz_case head_case) {
    static bool (*const likenesses[])(side, side) = {one_missing_check,
                                                     one_crash,
                                                     one_error_of_one_operation,
                                                     one_refusal,
                                                     one_spoiled_value,
                                                     one_skipped_evaluation,
                                                     one_eagerness,
                                                     one_narrow_integer,
                                                     one_split_token,
                                                     one_mistaken_value,
                                                     one_inherited_member,
                                                     one_unended_token};
    side a = {one, one_case};
    side b = {head, head_case};
    // Where an error is due, the crash's words tell only which argument went unchecked.
    bool is_unchecked = one->is_error_due && one_missing_check(a, b);
    if (fuzz_is_grave(one->symptom) && !fail_alike(a, b))
        return head->symptom.kind == one->symptom.kind &&
               head->symptom.is_invalid == one->symptom.is_invalid &&
               (is_unchecked || one_inherited_member(a, b) || one_wrong_grouping(a, b));
    for (size_t i = 0; i < FUZZ_COUNT(likenesses); i++)
        if (likenesses[i](a, b) || likenesses[i](b, a))
            return true;
    return false;
}

static bool has_token(jp_text text, jp_text token) {
    for (text_piece piece = {0}; fuzz_scan_next(text, &piece);)
        if (jp_text_equal(jp_text_part(text, piece.start, piece.end), token))
            return true;
    return false;
}

bool fuzz_builds_on(const fuzz_cause *one, fuzz_case one_case, const fuzz_cause *head,
                    fuzz_case head_case) {
    side a = {one, one_case};
    side b = {head, head_case};
    bool is_simpler =
        is(b, "malformed_text")
            ? is(a, "malformed_text") && head_case.expression.length < one_case.expression.length
            : !head->operations[1] && (one->operations[1] || is(a, "malformed_text"));
    if (!is_simpler || !fuzz_is_grave(one->symptom) || !fail_alike(a, b) ||
        one->symptom.wording != head->symptom.wording)
        return false;
    size_t shared = 0;
    jp_text text = head_case.expression;
    for (text_piece piece = {0}; fuzz_scan_next(text, &piece);) {
        bool is_called = piece.end < text.length && text.bytes[piece.end] == '(';
        if (!is_called && (piece.kind != PIECE_SYMBOL || strchr("@(),", text.bytes[piece.start])))
            continue;
        if (!has_token(one_case.expression, jp_text_part(text, piece.start, piece.end)))
            return false;
        shared++;
    }
    return shared > 0;
}
