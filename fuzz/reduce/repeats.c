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

static bool is_in_lexer(side one) {
    return one.cause->rule == JP_RULE_SYNTAX_UNKNOWN_CHARACTER;
}

static bool one_crash(side a, side b) {
    return a.cause->symptom.kind == FUZZ_CRASHED && a.cause->symptom.wording != 0 &&
           fail_alike(a, b) && are_same(a.cause->kind, b.cause->kind) &&
           (!is(a, "one_operation") || start_alike(a, b)) && is_in_lexer(a) == is_in_lexer(b);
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

// Reduction could not bring the values that spoil a function out of the steps that made them.
static bool one_faulty_function(side a, side b) {
    const char *name = b.cause->operations[0];
    if (!is(a, "combination") || !(is(b, "one_operation") || is(b, "result_of_call")) ||
        !fail_alike(a, b) || !jp_function_named(jp_text_of(name), JP_COMMUNITY))
        return false;
    for (size_t i = 0; i < FUZZ_MOST_OPERATIONS; i++)
        if (are_same(a.cause->operations[i], name))
            return true;
    return false;
}

static jp_text token_before_error(side one) {
    jp_text text = one.test.expression, before = JP_TEXT("");
    for (text_piece piece = {0};
         fuzz_scan_next(text, &piece) && piece.start < one.cause->error_position;)
        before = jp_text_part(text, piece.start, piece.end);
    return before;
}

// What is wrongly let through after `$` or `let` is let through inside any brackets.
static bool one_misread_variable(side a, side b) {
    jp_text before = token_before_error(a);
    return (jp_text_equal(before, JP_TEXT("$")) || jp_text_equal(before, JP_TEXT("let"))) &&
           jp_text_equal(before, token_before_error(b));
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
                                                     one_unended_token,
                                                     one_faulty_function,
                                                     one_misread_variable};
    side a = {one, one_case};
    side b = {head, head_case};
    // Where an error is due or a corner is met, the crash's words tell only which argument went
    // unchecked.
    bool is_unchecked =
        (one->is_error_due || jp_rules[one->rule].rank == JP_CORNER) && one_missing_check(a, b);
    bool is_as_grave = one->symptom.is_invalid ? fuzz_is_grave(head->symptom)
                                               : head->symptom.kind == one->symptom.kind;
    if (fuzz_is_grave(one->symptom) && !fail_alike(a, b))
        return is_as_grave &&
               (is_unchecked || one_inherited_member(a, b) || one_wrong_grouping(a, b));
    for (size_t i = 0; i < FUZZ_COUNT(likenesses); i++)
        if (likenesses[i](a, b) || likenesses[i](b, a))
            return true;
    return false;
}

// One word for all that a library is likely to treat alike. A plain operand has none.
static jp_text token_class_of(jp_text text, text_piece piece) {
    jp_text token = jp_text_part(text, piece.start, piece.end);
    if (fuzz_is_host_name(token))
        return JP_TEXT("host name");
    if (piece.kind == PIECE_NAME && piece.end < text.length && text.bytes[piece.end] == '(') {
        const jp_function *function = jp_function_named(token, JP_COMMUNITY);
        return function ? jp_text_of(fuzz_eldest_sibling(function)->name) : token;
    }
    if (piece.kind != PIECE_SYMBOL || strchr("@(),", token.bytes[0]))
        return JP_TEXT("");
    for (jp_operator op = JP_OP_LESS; op < JP_OP_COUNT; op++)
        if (jp_text_equal(token, jp_text_of(jp_operator_symbol(op))))
            return op < JP_OP_ADD ? JP_TEXT("ordering") : JP_TEXT("arithmetic");
    return token;
}

// It takes another fault to get there: in the parser, or in an operation before.
static bool is_compound(side one) {
    return one.cause->operations[1] || is(one, "malformed_text") ||
           fuzz_structural_rule(&one.cause->rules) != JP_RULE_COUNT;
}

static bool has_like(jp_text text, jp_text token_class) {
    for (text_piece piece = {0}; fuzz_scan_next(text, &piece);)
        if (jp_text_equal(token_class_of(text, piece), token_class))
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
            : is_compound(a) && !is_compound(b);
    if (!is_simpler || !fuzz_is_grave(one->symptom) || !fail_alike(a, b))
        return false;
    size_t shared = 0;
    jp_text text = head_case.expression;
    for (text_piece piece = {0}; fuzz_scan_next(text, &piece);) {
        jp_text token_class = token_class_of(text, piece);
        if (token_class.length > 0 && !has_like(one_case.expression, token_class))
            return false;
        shared += token_class.length > 0;
    }
    return shared > 0;
}
