// Grows one family until it breaks, and tells where, whose fault that is, and whether its time
// grows too fast. It is a function of the answers alone, and knows no subject.
#ifndef FUZZ_CLIMB_H
#define FUZZ_CLIMB_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CLIMB_MOST_POINTS 24
#define GROWTH_SIZES 3

typedef enum {
    SIZE_RIGHT,
    SIZE_REFUSED,
    // The rest end a climb.
    SIZE_WRONG,
    SIZE_CRASHED,
    SIZE_DIED,
    SIZE_OUT_OF_MEMORY,
    SIZE_TIMED_OUT,
    SIZE_UNSENT
} size_outcome;

typedef struct {
    uint32_t size;
    unsigned timeout_ms;
    bool is_fresh;   // as the first request of a new process
    bool is_trivial; // the same input and output, with nothing for the library to do
} size_question;

typedef struct {
    size_outcome outcome;
    double ms;
    const void *whole; // the caller's own
} size_answer;

typedef struct {
    size_answer (*ask)(void *context, size_question question);
    void *context;
    uint32_t top;
    uint32_t only; // one size to ask in place of the climb, or 0
    unsigned timeout_ms;
    bool is_fresh; // every question is to be, since earlier ones are known to change the answers
    bool is_keen;  // it also reports growth that only another machine might show clearly
} climb_terms;

typedef struct {
    uint32_t size;
    double ms;
} climb_point;

typedef enum {
    CLIMB_AT_TOP,
    CLIMB_BROKE,
    CLIMB_TOO_SLOW, // a larger size would not be answered in time
    CLIMB_ADAPTER,  // a trivial expression fails too, or the case cannot be sent
    CLIMB_UNSTEADY  // it failed, and then did not
} climb_end;

typedef struct {
    climb_end end;
    uint32_t passed; // the largest size that was answered rightly or refused
    uint32_t failed; // the smallest that was neither, or 0
    uint32_t shown;  // for CLIMB_BROKE: a size that fails in a new process, with `failure`
    size_answer failure;
    uint32_t refused; // the smallest size that was refused, or 0
    size_answer refusal;

    bool is_steep;
    climb_point growth[GROWTH_SIZES]; // the least times, each at twice the size of the one before
    bool growth_timed_out;            // so that the last of them is only a bound
    double trivial_ms;                // at the last of those sizes

    climb_point points[CLIMB_MOST_POINTS];
    size_t point_count;
    bool needs_fresh; // a failure did not repeat in a new process
} climb_result;

climb_result climb(const climb_terms *terms);

#endif
