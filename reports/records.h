// Small helpers on the model, shared by the files of this folder.
#ifndef JPCHECK_RECORDS_H
#define JPCHECK_RECORDS_H

#include "reports/results.h"

#define ORDER_OF(a, b) (((a) > (b)) - ((a) < (b)))

static inline bool is_set(const char *string) {
    return string && *string;
}

static inline jp_text text_or_empty(const char *string) {
    return jp_text_of(string ? string : "");
}

static inline int compare_strings(const char *a, const char *b) {
    return a == b ? 0 : strcmp(a ? a : "", b ? b : "");
}

// The first of several comparisons that is not 0.
#define FIRST_ORDER(...) first_order((const int[]){__VA_ARGS__}, sizeof((int[]){__VA_ARGS__}))

static inline int first_order(const int *orders, size_t size) {
    for (size_t i = 0; i < size / sizeof *orders; i++)
        if (orders[i] != 0)
            return orders[i];
    return 0;
}

// Zeroed, and not NULL for a count of 0. NULL if memory runs out.
void *new_array(jp_arena *arena, size_t count, size_t size);

// A case with nothing to expect. Its being skipped says nothing about the subject.
static inline bool is_benchmark(const recorded_verdict *judged) {
    const recorded_answer *expected = &judged->test->expected;
    return judged->verdict == VERDICT_SKIPPED && expected->json.length == 0 &&
           !is_set(expected->error);
}

// A hash of what a case asks and expects, wherever it stands.
uint64_t case_digest(const recorded_case *test);

// Puts the smaller reproducer first.
int compare_reproducers(jp_text expression_a, jp_text given_a, jp_text expression_b,
                        jp_text given_b);

// The catalogue's entry, or NULL for no id or one from another release.
const jp_rule_entry *rule_entry(const char *id);

// One finding for each key, the most harmful first (open points by key): counts are added up, and
// the smallest reproducer and the earliest sighting are kept. NULL if memory runs out.
recorded_finding *unite_findings(jp_arena *arena, const recorded_campaign *campaigns,
                                 size_t campaign_count, bool open_points, size_t *count);

// Parts of the stored form. Each adds a member to an open object; empty text is left out.
void write_text_member(jp_buffer *out, const char *key, jp_text text);
void write_string_member(jp_buffer *out, const char *key, const char *string);
void write_answer_member(jp_buffer *out, const char *key, const recorded_answer *answer);
void write_subject(jp_buffer *out, const recorded_subject *subject);
void write_findings_member(jp_buffer *out, const char *key, const recorded_finding *findings,
                           size_t count);
// A whole object.
void write_campaign(jp_buffer *out, const recorded_campaign *campaign);
// Faster than jp_buffer_format, for numbers that are written once a case.
void write_number(jp_buffer *out, uint64_t number);

#endif
