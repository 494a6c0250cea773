#include "reports/harm.h"

#include "reports/records.h"

// No 32-bit integer needs more.
#define MOST_EVERYDAY_DIGITS 9

static harm_kind kind_of(verdict_kind verdict, const recorded_answer *expected) {
    switch (verdict) {
    case VERDICT_WRONG_RESULT:
        return HARM_WRONG_ANSWER;
    case VERDICT_INVALID_OUTPUT:
        return is_set(expected->error) ? HARM_ACCEPTANCE : HARM_BREAKDOWN;
    case VERDICT_CRASH:
    case VERDICT_TIMEOUT:
        return HARM_BREAKDOWN;
    case VERDICT_UNEXPECTED_ERROR:
        return HARM_REFUSAL;
    case VERDICT_MISSING_ERROR:
        return HARM_ACCEPTANCE;
    default:
        return HARM_WRONG_ERROR;
    }
}

// Escapes, characters beyond printable ASCII, long numbers, exponents and JavaScript's own names.
static bool has_exotic_text(jp_text text) {
    static const char *const names[] = {"__", "constructor", "toString", "valueOf",
                                        "hasOwnProperty"};
    size_t digits = 0;
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if (byte < ' ' || byte > '~' || byte == '\\' || (digits > 0 && (byte | 0x20) == 'e'))
            return true;
        digits = jp_is_digit(byte) ? digits + 1 : 0;
        if (digits > MOST_EVERYDAY_DIGITS)
            return true;
    }
    for (size_t i = 0; i < sizeof names / sizeof *names && text.length > 0; i++)
        if (jp_text_find(text, jp_text_of(names[i])) != JP_NOT_FOUND)
            return true;
    return false;
}

unsigned harm_of_finding(const recorded_finding *finding) {
    // Reduction leaves an odd value only where the fault needs it, and the key then names it.
    bool is_exotic = has_exotic_text(finding->expression) || has_exotic_text(finding->given) ||
                     (is_set(finding->key) && strstr(finding->key, " with "));
    return kind_of(finding->verdict, &finding->expected) +
           (is_exotic && finding->size == 0 ? HARM_KIND_COUNT : 0U);
}

// A suite's document serves many cases, so the rule says more than its text.
unsigned harm_of_verdict(const recorded_verdict *judged) {
    const recorded_case *test = judged->test;
    bool is_exotic = has_exotic_text(test->expression) || has_exotic_text(test->expected.json) ||
                     test->feature == JP_FEATURE_UNICODE || test->feature == JP_FEATURE_NUMBERS;
    return kind_of(judged->verdict, &test->expected) + (is_exotic ? HARM_KIND_COUNT : 0U);
}

const char *harm_name(harm_kind kind, size_t count) {
    static const char *const names[HARM_KIND_COUNT][2] = {
        {"silent wrong answer", "silent wrong answers"},
        {"crash, hang or broken output", "crashes, hangs or broken outputs"},
        {"valid query refused", "valid queries refused"},
        {"invalid query accepted", "invalid queries accepted"},
        {"wrong kind of error", "wrong kinds of error"}};
    return names[kind][count != 1];
}

int harm_compare_findings(const void *first, const void *second) {
    const recorded_finding *a = first;
    const recorded_finding *b = second;
    return FIRST_ORDER(ORDER_OF(a->size, b->size), ORDER_OF(harm_of_finding(a), harm_of_finding(b)),
                       ORDER_OF(b->count, a->count), compare_strings(a->key, b->key),
                       compare_reproducers(a->expression, a->given, b->expression, b->given));
}
