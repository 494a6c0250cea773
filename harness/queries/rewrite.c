// Seeks a way to write each troubled query that has its meaning and that every subject agrees on.
#include "harness/queries/queries.h"

// Of those that mend the documents shown, so many are tried on all documents.
#define MOST_FINALISTS 3

static bool is_trouble(const reception *taken) {
    return taken->kind != RECEPTION_AGREES &&
           (taken->kind != RECEPTION_DIFFERS || taken->differs_beyond_key_order);
}

static bool has_trouble(const query_list *list, const query *item) {
    for (size_t i = 0; i < queries_subject_count(list); i++)
        if (is_trouble(&item->receptions[i]))
            return true;
    return false;
}

// One with a mend most likely does not yet mean what it should.
static bool wants_rewrite(const query_list *list, const query *item) {
    for (const advice *each = item->advice.first; each; each = each->next)
        if (each->mended.length > 0)
            return false;
    return item->fitted.gives_content && has_trouble(list, item);
}

static bool means_the_same(const query *item, jp_text rewrite, const fitting *proof) {
    jp_arena arena = {0};
    bool is_same = true;
    for (size_t i = 0; i < proof->count && is_same; i++) {
        jp_answer own, other;
        jp_arena_reset(&arena);
        jp_ask(&(jp_question){item->text, proof->documents[i], .edition = item->edition}, &arena,
               NULL, &own);
        jp_ask(&(jp_question){rewrite, proof->documents[i], .edition = item->edition}, &arena, NULL,
               &other);
        is_same = own.error.kind == other.error.kind && jp_text_equal(own.json, other.json);
    }
    jp_arena_free(&arena);
    return is_same;
}

// The documents that show the trouble and, if `is_whole`, all the others.
static fitting proof_for(query_list *list, const query *item, bool is_whole) {
    size_t subjects = queries_subject_count(list);
    fitting proof = {.documents = needed(jp_arena_array(&list->arena, subjects + item->fitted.count,
                                                        sizeof(jp_text)))};
    for (size_t i = 0; i < subjects; i++) {
        const example *shown = &item->receptions[i].shown;
        bool is_new = example_is_set(shown);
        for (size_t k = 0; k < proof.count && is_new; k++)
            is_new = !jp_text_equal(proof.documents[k], shown->record.given);
        if (is_new)
            proof.documents[proof.count++] = shown->record.given;
    }
    for (size_t i = 0; i < item->fitted.count && (is_whole || proof.count == 0); i++)
        proof.documents[proof.count++] = item->fitted.documents[i];
    return proof;
}

static void add_candidate(query_list *candidates, const query *item, jp_text text, fitting proof) {
    *queries_add(candidates) =
        (query){.number = item->number, .text = text, .edition = item->edition, .fitted = proof};
}

static void gather_candidates(query_list *list, query_list *candidates) {
    for (size_t at = 0; at < list->count; at++) {
        const query *item = &list->items[at];
        if (!wants_rewrite(list, item))
            continue;
        jp_text texts[ADVICE_MOST_REWRITES];
        size_t count = advice_rewrites(item->text, &list->arena, texts);
        fitting whole = proof_for(list, item, true), part = proof_for(list, item, false);
        for (size_t i = 0; i < count; i++)
            if (means_the_same(item, texts[i], &whole))
                add_candidate(candidates, item, texts[i], part);
    }
}

static void gather_finalists(query_list *list, const query_list *candidates,
                             query_list *finalists) {
    for (size_t at = 0; at < candidates->count; at++) {
        const query *each = &candidates->items[at];
        const query *item = &list->items[each->number];
        bool has_enough =
            finalists->count >= MOST_FINALISTS &&
            finalists->items[finalists->count - MOST_FINALISTS].number == each->number;
        if (!has_enough && !has_trouble(candidates, each))
            add_candidate(finalists, item, each->text, proof_for(list, item, true));
    }
}

bool queries_seek_rewrites(query_list *list) {
    query_list candidates = {list->setting, .subjects = list->subjects};
    query_list finalists = candidates;
    gather_candidates(list, &candidates);
    bool is_whole = queries_run_campaigns(&candidates, false);
    if (is_whole) {
        gather_finalists(list, &candidates, &finalists);
        is_whole = queries_run_campaigns(&finalists, false);
    }
    for (size_t i = finalists.count; is_whole && i-- > 0;)
        if (!has_trouble(&finalists, &finalists.items[i]))
            list->items[finalists.items[i].number].rewrite = finalists.items[i].text;
    queries_free(&candidates);
    queries_free(&finalists);
    return is_whole;
}
