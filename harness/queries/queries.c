#include "harness/queries/queries.h"

query *queries_add(query_list *list) {
    if ((list->count & (list->count - 1)) == 0)
        list->items = needed(realloc(list->items, (2 * list->count + 1) * sizeof *list->items));
    return &list->items[list->count++];
}

// A query that one edition refuses may still run on the subjects of another.
static jp_edition edition_with_meaning(query_list *list, const query *item) {
    const jp_edition editions[] = {list->setting.edition | JP_LEGACY_LITERALS,
                                   JP_COMMUNITY | JP_LEGACY_LITERALS};
    if (item->advice.counts[ADVICE_ERROR] == 0)
        return editions[0];
    for (size_t i = 0; i < FUZZ_COUNT(editions) && list->subjects; i++) {
        advice_setting other = {editions[i], NULL, list->setting.functions};
        if (advise(item->text, other, &list->arena).counts[ADVICE_ERROR] == 0)
            return editions[i];
    }
    return 0;
}

static void add_notes(query_list *list, query *item) {
    const fitting *fitted = &item->fitted;
    if (fitted->slices_string && jp_edition_has(item->edition, JP_FEATURE_STRING_SLICES))
        advice_add(&item->advice, &list->arena, ADVICE_NOTE, 0,
                   "needs the Community edition, to slice a string");
    FUZZ_EACH_RULE(rule, &fitted->open_points) {
        advice_add(&item->advice, &list->arena, ADVICE_NOTE, 0,
                   "rests on %s, so libraries may differ", jp_rules[rule].id)
            ->hint = jp_rules[rule].sentence;
    }
    if (list->subjects && !fitted->gives_value)
        advice_add(&item->advice, &list->arena, ADVICE_NOTE, 0,
                   "no document that was made gives it a value, so agreement says little");
}

void queries_examine(query_list *list) {
    for (size_t at = 0; at < list->count; at++) {
        query *item = &list->items[at];
        item->advice = advise(item->text, list->setting, &list->arena);
        item->edition = edition_with_meaning(list, item);
        if (!item->edition || item->advice.calls_added_function)
            continue;
        fit_order order = {item->text, item->edition, .is_hasty = !list->subjects};
        if (list->setting.sample) {
            order.sample_json = list->setting.sample->json;
            order.sample = list->setting.sample->root;
        }
        needed(fit_documents(&order, &list->arena, &item->fitted) ? item : NULL);
        add_notes(list, item);
    }
}

bool queries_ask(query_list *list) {
    return queries_run_campaigns(list, true) && queries_seek_rewrites(list);
}

void queries_free(query_list *list) {
    for (size_t i = 0; i < list->count; i++)
        for (size_t k = 0; list->items[i].receptions && k < queries_subject_count(list); k++)
            example_free(&list->items[i].receptions[k].shown);
    free(list->items);
    jp_arena_free(&list->arena);
}

query_totals queries_totals(const query_list *list) {
    query_totals totals = {0};
    for (size_t at = 0; at < list->count; at++) {
        const query *item = &list->items[at];
        for (advice_level level = 0; level < ADVICE_LEVELS; level++)
            totals.messages[level] += item->advice.counts[level];
        totals.fitted += item->edition != 0;
        totals.giving_value += item->fitted.gives_value;
        totals.giving_content += item->fitted.gives_content;
        totals.conditions += item->fitted.conditions;
        totals.conditions_met_both_ways += item->fitted.conditions_met_both_ways;
        bool is_portable = true;
        for (size_t i = 0; i < queries_subject_count(list); i++)
            is_portable &= item->receptions[i].kind != RECEPTION_FAILS &&
                           item->receptions[i].kind != RECEPTION_CANNOT_RUN;
        totals.not_portable += !is_portable;
    }
    return totals;
}

void queries_count_receptions(const query_list *list, size_t subject,
                              size_t counts[RECEPTION_KINDS]) {
    memset(counts, 0, RECEPTION_KINDS * sizeof *counts);
    for (size_t i = 0; i < list->count; i++)
        counts[list->items[i].receptions[subject].kind]++;
}
