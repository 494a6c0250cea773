// What the checks of a stress study share.
#ifndef STRESS_CHECKS_H
#define STRESS_CHECKS_H

#include "fuzz/sizes/families.h"
#include "harness/campaign/findings.h"
#include "harness/stress/locales.h"
#include "harness/stress/study.h"
#include "harness/stress/tape.h"
#include "harness/suite/suite.h"

// A small case, for the checks of state and locale.
typedef struct {
    stress_case test; // it is sound if it was answered rightly in either order
    bool is_own;      // not the suite's. Those come first, in pairs that share an expression.
    bool is_plain;    // it is small and has one right answer, so that any change is a fault
    bool is_fatal;    // it ended the process or timed out
} pool_case;

typedef struct {
    pool_case *items;
    size_t count;
    suite cases;
} case_pool;

#define STRESS_MOST_CAUSES 256

// The first finding of each cause among the families.
typedef struct {
    uint64_t symptom;
    double scale; // findings are alike only if this is too; 0 for any
} size_cause;

typedef struct stress_study stress_study;
typedef struct stress_check stress_check;

struct stress_check {
    const char *name;
    const char *about; // a phrase for people
    void (*run)(stress_study *study, const stress_check *check);
    const test_locale *locale;
    const size_family *family;
    subject_ability ability;
    uint32_t only; // the one size to ask, or 0
};

struct stress_study {
    subject *target;
    const subject_info *about;
    stress_terms terms;
    unsigned timeout_ms;
    finding_list *findings;
    stress_tape tape;
    char *const *environment; // of the last round
    stress_check *checks;
    size_t check_count, done;

    case_pool pool;
    bool needs_fresh;     // its answers depend on earlier requests
    bool has_met_trouble; // in the family in hand
    size_cause causes[STRESS_MOST_CAUSES];
    size_t cause_count;
    jp_buffer family_rows, check_rows; // of the details, each after a comma
};

// Each is run as tape.h says.
void check_family(stress_study *study, const stress_check *check);
void check_documents(stress_study *study, const stress_check *check);
void check_again(stress_study *study, const stress_check *check);
void check_turnover(stress_study *study, const stress_check *check);
void check_reuse(stress_study *study, const stress_check *check);
void check_threads(stress_study *study, const stress_check *check);
// For the cases that fail only with the check's ability, or only under its locale.
void check_contrast(stress_study *study, const stress_check *check);
// Fills the pool, and asks it forwards and backwards.
void check_pool(stress_study *study, const stress_check *check);

// An empty round for a new process, in the check's ability and locale or, with NULL, in none.
stress_round pool_round(stress_study *study, const stress_check *check, size_t room);

// Whether the round ended the process, though none of its cases does so alone, and does it again.
// It is then reported. This asks a round, and so is false too while the tape waits.
bool report_if_it_wears_out(stress_study *study, const stress_check *check, stress_round round,
                            const stress_answer *answers);

// A record with the answer's verdict, both answers and the case as it is.
recorded_finding finding_of(const stress_case *test, const stress_answer *answer);
// Gives the finding its key, and a command unless it has one. `topic` tells it from the check's
// others, and may be empty. Findings with one `cause` are shown as one, the rest by their `label`.
void report_finding(stress_study *study, const stress_check *check, recorded_finding record,
                    const char *topic, uint64_t cause, const char *label);
// The command that runs the check alone, at one size unless that is 0.
const char *command_for(const stress_study *study, const char *name, uint32_t size);
// A check's row in the details. With no cases, `remark` says why it was not run.
void report_check(stress_study *study, const stress_check *check, size_t cases, size_t failed,
                  const char *remark);

#endif
