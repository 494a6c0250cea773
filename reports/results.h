// What runs and campaigns found: the model in memory, and its stored form (docs/reports.md).
//
// The model borrows. Whoever fills it in keeps every text alive, or copies it into `results.arena`.
// Any field may be left zero: a NULL string or text counts as empty. Any bytes are allowed in any.
#ifndef JPCHECK_RESULTS_H
#define JPCHECK_RESULTS_H

#include "engine/src/base/arena.h"
#include "engine/src/base/buffer.h"
#include "engine/src/catalogue/rules.h"
#include "engine/support/digest.h"

#define RESULTS_FORMAT_NAME "jpcheck-results"
#define RESULTS_FORMAT_VERSION 1
// What `run --out DIR` and `fuzz --out DIR` call their files. Both have the one format.
#define RESULTS_RUN_FILE "results.json"
#define RESULTS_CAMPAIGN_FILE "campaign.json"

typedef enum {
    VERDICT_PASS,
    VERDICT_OPEN,
    VERDICT_SKIPPED,
    // The rest are failures.
    VERDICT_WRONG_RESULT,
    VERDICT_MISSING_ERROR,
    VERDICT_UNEXPECTED_ERROR,
    VERDICT_WRONG_ERROR,
    VERDICT_INVALID_OUTPUT,
    VERDICT_CRASH,
    VERDICT_TIMEOUT,
    VERDICT_COUNT
} verdict_kind;

// "pass", "wrong-result", …
const char *verdict_name(verdict_kind verdict);
// VERDICT_COUNT if there is none.
verdict_kind verdict_named(jp_text name);

static inline bool verdict_is_failure(verdict_kind verdict) {
    return verdict >= VERDICT_WRONG_RESULT;
}

// An answer, expected or actual: a result, an error or, with only a message, neither.
typedef struct {
    jp_text json;      // a result, as JSON text
    const char *error; // an error's kind, or "unknown"
    jp_text message;   // an error's words, a crash's cause, output that is not JSON, …
} recorded_answer;

// Who was judged, and how.
typedef struct {
    const char *name;
    const char *version;
    const char *edition;  // "community" or "classic"
    const char *language; // from a manifest, as is the next
    const char *homepage;
    bool any_error; // any clean error was accepted where one was due
    bool legacy_literals;
    const char *package; // from a manifest: "PyPI jmespath"
    const char *dialect; // for people: added features, functions of its own, and waived rules
} recorded_subject;

// A case of a suite. Subjects may share one.
typedef struct {
    const char *file; // as shown to people: "ternary.json"
    uint32_t group;   // the numbers that `-t` takes
    uint32_t index;
    jp_text expression;
    jp_text given; // JSON. Neighbours that point to the same bytes are stored once.
    recorded_answer expected;
    const char *rule;   // an id of the catalogue
    jp_feature feature; // its column in tables; JP_FEATURE_COUNT for none
} recorded_case;

// How the reason of a case starts that was skipped for a waiver.
#define REASON_WAIVED "waived: "

// For a pass, only `test` and `verdict` are read.
typedef struct {
    const recorded_case *test;
    verdict_kind verdict;
    bool known; // a failure that the baseline expects
    recorded_answer actual;
    const char *reason;  // why it was skipped; for `open`, the id of the open point
    const char *command; // reruns just this case; wanted for failures only
} recorded_verdict;

// One subject against one selection of cases.
typedef struct {
    recorded_subject subject;
    const char *jpcheck;       // JPCHECK_VERSION
    const char *suite;         // "jpcheck" for the built-in one, else the paths as given
    const char *suite_version; // a digest of the content; see text_digest
    int64_t started;           // milliseconds since 1970; it orders two runs of one subject
    recorded_verdict *verdicts;
    size_t count;
    uint64_t not_run; // cases of the selection that it stopped short of
} recorded_run;

// How a finding stands to what was known of its cases. The last two are `known`.
#define FINDING_REGRESSION "regression" // they were answered rightly before
#define FINDING_UNCOVERED "uncovered"   // likewise, but only by luck
#define FINDING_UNRECORDED "unrecorded" // the baseline knows neither them nor the finding

// A distinct fault, or an open point where the subject took another side than the reference.
typedef struct {
    const char *key;      // the same for the same cause in every shard and with every seed
    verdict_kind verdict; // VERDICT_OPEN for an open point
    jp_text expression;
    jp_text given;
    recorded_answer expected;
    recorded_answer actual;
    const char *rule; // the id of the rule broken, or of the open point
    const char *law;  // the name of the law broken, where a law found it
    const char *also; // for people: where else the cause shows
    const char *note; // for people: what else it takes to understand the case
    const char *command;
    const char *standing; // one of the FINDING_ words above, or NULL
    const char *seen_as;  // for people: the reproducers of its repeats
    const char
        *same_as;    // in a repeat: the key of the finding that it most likely shares a cause with
    jp_text history; // the cases that must be asked first, as a suite in the official format
    uint64_t count;  // cases that showed it
    // Not 0 for one of `stress`: the size or the number of requests that it takes. Without a
    // `history` no suite can show it, and its expression and document may be only sketches.
    uint64_t size;
    uint64_t first_case; // how many cases the campaign had tried when it was first seen
    uint64_t first_ms;   // and how long it had run
    bool known;          // the baseline expects it
} recorded_finding;

static inline bool finding_is_sketch(const recorded_finding *finding) {
    return finding->size > 0 && finding->history.length == 0;
}

// One subject, one seed, one shard.
typedef struct {
    recorded_subject subject;
    const char *jpcheck;
    uint64_t seed;
    uint32_t shard; // I and N of `--shard I/N`; both 0 without it
    uint32_t shards;
    const char *focus; // the options that choose which cases a seed gives
    uint64_t cases;
    uint64_t verdicts[VERDICT_COUNT]; // how many cases got each
    uint64_t waived;                  // of the skipped ones
    uint64_t elapsed_ms;
    recorded_finding *findings;
    size_t finding_count;
    recorded_finding *repeats;
    size_t repeat_count;
    recorded_finding *open_points;
    size_t open_point_count;
    const char
        *kind; // NULL for `fuzz`. Any other is a study: it has a section of its own in reports.
    jp_text details;    // a study's own results, as JSON
    bool is_unfinished; // it was stopped before its bound, or is still running
    uint64_t unreduced; // failures that are in no finding yet
    jp_text state;      // whatever else the campaign needs to resume, as UTF-8; reports ignore it
} recorded_campaign;

static inline bool campaign_is_incomplete(const recorded_campaign *campaign) {
    return campaign->is_unfinished || campaign->unreduced > 0;
}

// A zeroed one is empty. The arrays may be the caller's own.
typedef struct {
    recorded_run *runs;
    size_t run_count;
    recorded_campaign *campaigns;
    size_t campaign_count;
    jp_arena arena; // holds all that was read or merged
} results;

// Frees the arena, and nothing else.
void results_free(results *all);

// Whether they have one name and are judged alike, whatever their versions.
bool results_same_subject(const recorded_subject *a, const recorded_subject *b);

// Appends the stored form. Check `out->failed`.
void results_write(jp_buffer *out, const results *all);

// Adds the runs and campaigns of a stored form to `all`, copying what it keeps. `name` is for the
// message. On failure `all` holds the runs and campaigns that it held, and `problem` gets one line,
// with no line end, that names the file, the place and the cause.
bool results_read(results *all, jp_text text, const char *name, jp_buffer *problem);

// Sorts runs and campaigns into an order that depends only on their content, and drops repeats.
// Of two states of one campaign, the later stays. False if memory runs out.
bool results_merge(results *all);

// Appends the findings of all campaigns, one case for each key and the most harmful first, in the
// official suite format: `[]` where there is none and nothing is incomplete. A subject's campaigns
// must be neighbours, as they are after merging. Check `out->failed`.
void results_write_findings(jp_buffer *out, const results *all);

#endif
