// How much a fault is likely to hurt a library's users. Every list of faults is in this order.
#ifndef JPCHECK_HARM_H
#define JPCHECK_HARM_H

#include "reports/results.h"

typedef enum {
    HARM_WRONG_ANSWER,
    HARM_BREAKDOWN,
    HARM_REFUSAL,
    HARM_ACCEPTANCE,
    HARM_WRONG_ERROR,
    HARM_KIND_COUNT
} harm_kind;

// A harm is its kind, plus HARM_KIND_COUNT where it takes exotic input. Less is worse.
unsigned harm_of_finding(const recorded_finding *finding);
unsigned harm_of_verdict(const recorded_verdict *judged);

// "silent wrong answer" and so on, for that many.
const char *harm_name(harm_kind kind, size_t count);

// For qsort: the most harmful finding first, and of equals the one that spoils most cases. Those
// with a size go by that first.
int harm_compare_findings(const void *first, const void *second);

#endif
