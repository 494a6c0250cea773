// Users' own queries, and all that is learnt of them (docs/queries.md).
#ifndef HARNESS_QUERIES_H
#define HARNESS_QUERIES_H

#include "fuzz/fit/fit.h"
#include "harness/advice/advice.h"
#include "harness/campaign/example.h"
#include "harness/campaign/store.h"

// Of one subject's failures and differences, so many are reduced. The rest keep their documents.
#define QUERIES_MOST_REDUCED 400

typedef enum {
    RECEPTION_AGREES,
    RECEPTION_DIFFERS, // as the specification, or the subject's edition of it, permits
    RECEPTION_FAILS,
    RECEPTION_CANNOT_RUN,
    RECEPTION_UNJUDGED,
    RECEPTION_KINDS
} reception_kind;

// Why a document is reduced, the most telling first.
typedef enum {
    WHERE_VALUE_IS_DUE,
    WHERE_ERROR_IS_DUE,
    SUSPECTED_HANG, // only the loop's own check can tell
    PERMITTED_DIFFERENCE,
    SORTS // it is not
} reduction_sort;

// Where a reduction started.
typedef struct {
    jp_value document;
    bool finds_something;
} reduction_origin;

// How one subject takes one query.
typedef struct {
    reception_kind kind;
    const char *reason; // why it cannot run it, or was not judged
    example shown;      // of a difference or a failure
    const char *cause;  // the key that `fuzz` has for the fault, or NULL
    bool differs_beyond_key_order;
    unsigned reduced; // a bit for each reduction_sort that there has been
    reduction_origin origins[SORTS];
} reception;

typedef struct {
    size_t number;    // from 0; of a rewrite, that of the query that it stands in for
    const char *path; // NULL for standard input
    const char *file; // for people
    jp_place start;
    jp_text written; // as it stands in the file: in JSON, with its escapes
    bool is_json;
    jp_text text;

    advice_list advice;
    jp_edition edition; // in which it has a meaning, or 0
    bool has_legacy_literals;
    fitting fitted;
    reception *receptions; // one for each subject
    jp_text rewrite;       // that every subject agrees on, or empty
} query;

// Set the first two and zero the rest. The program ends if memory runs out.
typedef struct {
    advice_setting setting;
    subject_set *subjects; // or NULL
    query *items;
    size_t count;
    jp_arena arena;
} query_list;

static inline size_t queries_subject_count(const query_list *list) {
    return list->subjects ? subjects_count(list->subjects) : 0;
}

// Adds the queries of a file, or of standard input for NULL. On failure it appends why.
bool queries_read(query_list *list, const char *path, jp_buffer *problem);
// Where a byte of the query stands in its file.
jp_place query_place(const query *item, size_t position);

// Advises on each query, and fits documents to it.
void queries_examine(query_list *list);
// Puts them to the subjects, and seeks rewrites. False, after saying why, if that was cut short.
bool queries_ask(query_list *list);
void queries_free(query_list *list);

typedef struct {
    size_t messages[ADVICE_LEVELS];
    size_t fitted, giving_value, giving_content, conditions, conditions_met_both_ways;
    size_t not_portable; // some subject fails them or cannot run them
} query_totals;

query_totals queries_totals(const query_list *list);
void queries_count_receptions(const query_list *list, size_t subject,
                              size_t counts[RECEPTION_KINDS]);

// Prints all that was learnt, with annotations under GitHub Actions.
void queries_show(const query_list *list);
// Saves a study for each subject, or one for the reference. On failure it appends why.
bool queries_save(query_list *list, const campaign_store *store, jp_buffer *problem);

// For the files of this folder.

// Room for one more query.
query *queries_add(query_list *list);
// Gives each query a reception from each subject, on the campaign loop.
bool queries_run_campaigns(query_list *list, bool reduces);
bool queries_seek_rewrites(query_list *list);

#endif
