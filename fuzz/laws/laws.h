// Laws: cases whose answers must relate, whoever gives them (docs/laws.md).
//
// Make an instance of a law, put each of its expressions to a subject, and have the answers judged.
// The relation is checked on the answers alone, so a law can contradict the reference too.
#ifndef FUZZ_LAWS_H
#define FUZZ_LAWS_H

#include "engine/src/conformance/permitted.h"
#include "fuzz/generate/generate.h"

#define LAW_MAX_CASES 7

typedef enum {
    LAW_HOLDS,
    LAW_VACUOUS,  // its conditions were not met, so it says nothing
    LAW_BROKEN,   // at least one of the answers is wrong
    LAW_OPEN,     // the answers do not relate, yet each conforms: an open point lies between them
    LAW_UNDECIDED // a limit was reached
} law_outcome;

struct law_evidence;

typedef struct {
    law_outcome (*check)(const struct law_evidence *evidence);
    const char *sentence; // how the answers must relate, and when
} law_relation;

// In `guard` and `cases`, `#` and a letter stand for an operand; operands.h lists them.
typedef struct {
    const char *name; // stable
    jp_specs editions;
    const law_relation *relation;
    const char *guard; // NULL, or a case that must give true for the law to apply
    const char *cases[LAW_MAX_CASES - 1];
} law;

extern const law laws[];
extern const size_t law_count;

// NULL if there is none.
const law *law_named(jp_text name);
// Whether it holds in the edition.
bool law_is_in_edition(const law *which, jp_edition edition);
// One of the laws of the generator's edition, at random.
const law *law_choose(fuzz_generator *generator);

// One law with its operands filled in. Every expression goes with the same document.
typedef struct {
    const law *law;
    jp_edition edition;
    jp_text given;
    size_t count;
    jp_text expressions[LAW_MAX_CASES]; // the guard comes first, if there is one
    int64_t index;                      // what #J and #I stand for
    jp_slice slice;
    const jp_node *operands['Z' - 'A' + 1]; // by letter; NULL where the law needs none
} law_instance;

// Operands come from `expression` and its parts, or from the generator if its `bytes` are NULL.
// The instance borrows `given` and lives in the generator's arena. False if `given` is not JSON,
// the expression does not parse, the law is not of the generator's edition, or the arena is
// exhausted.
bool law_make(const law *which, fuzz_generator *generator, jp_text given, jp_text expression,
              law_instance *instance);
// The same with a law, a document and operands that are all the generator's choice.
bool law_make_any(fuzz_generator *generator, law_instance *instance);
// Writes the expressions anew, after a change to the document or to an operand.
bool law_remake(fuzz_generator *generator, law_instance *instance);

jp_question law_question(const law_instance *instance, size_t index);
// All that the cases need, as a set of JP_FEATURE_BIT. Skip an instance that the subject cannot
// take.
uint32_t law_features(const law_instance *instance);

typedef struct {
    law_outcome outcome;
    // For LAW_BROKEN, the first case whose answer the reference forbids, or the instance's count if
    // the reference agrees with them all, and is thus at fault itself.
    size_t culprit;
    jp_rule point; // for LAW_OPEN
} law_judgement;

// `answers` has one for each expression. Judge a crash, a time-out or output that is not JSON as in
// any other case, and drop the instance. The reference is asked only once the relation has failed,
// and only whether open points account for that: it can excuse a subject, never accuse one.
law_judgement law_judge(const law_instance *instance, const jp_claim *answers);

// Has the reference answer within `budget`, which may be zero as in a jp_question, and judges that.
// The reference always takes the same side of an open point, so nothing is excused.
law_outcome law_try_reference(const law_instance *instance, jp_budget budget);

// Appends the law, the document and each expression with its answer, a line each. `answers` may be
// NULL. The texts are raw: make them safe before showing them.
void law_describe(jp_buffer *out, const law_instance *instance, const jp_claim *answers);

#endif
