// The stored form of what was learnt: a study for each subject (docs/queries.md).
#include "engine/support/safe_text.h"
#include "harness/queries/queries.h"
#include "reports/records.h"

static const char *const reception_names[RECEPTION_KINDS] = {"agree", "differ", "wrong",
                                                             "cannot_run", "not_judged"};

static void add_messages(jp_buffer *out, const query *item) {
    jp_buffer_add_string(out, ",\"messages\":[");
    for (const advice *each = item->advice.first; each; each = each->next) {
        jp_buffer_format(out, "{\"level\":\"%s\",\"column\":%zu", advice_level_name(each->level),
                         query_place(item, each->position).column);
        write_string_member(out, "message", each->message);
        write_string_member(out, "hint", each->hint);
        write_text_member(out, "mended", each->mended);
        jp_buffer_add_string(out, each->next ? "}," : "}");
    }
    jp_buffer_add_byte(out, ']');
}

static void add_row(jp_buffer *out, const query *item, const reception *taken) {
    jp_buffer_format(out, "{\"number\":%zu,\"line\":%zu", item->number, item->start.line);
    write_string_member(out, "file", item->file);
    write_text_member(out, "query", item->text);
    add_messages(out, item);
    write_text_member(out, "rewrite", item->rewrite);
    if (taken) {
        write_string_member(out, "reception", reception_names[taken->kind]);
        write_string_member(out, "reason",
                            taken->kind >= RECEPTION_CANNOT_RUN ? taken->reason : NULL);
        write_string_member(out, "cause", taken->cause);
    }
    jp_buffer_add_byte(out, '}');
}

static jp_text details_of(const query_list *list, size_t subject) {
    jp_buffer out = {0};
    query_totals totals = queries_totals(list);
    jp_buffer_format(&out, "{\"queries\":%zu,\"errors\":%zu,\"warnings\":%zu", list->count,
                     totals.messages[ADVICE_ERROR], totals.messages[ADVICE_WARNING]);
    if (list->subjects) {
        size_t counts[RECEPTION_KINDS];
        queries_count_receptions(list, subject, counts);
        for (reception_kind kind = 0; kind < RECEPTION_KINDS; kind++)
            jp_buffer_format(&out, ",\"%s\":%zu", reception_names[kind], counts[kind]);
        jp_buffer_format(&out,
                         ",\"giving_value\":%zu,\"giving_content\":%zu,\"conditions\":%zu,"
                         "\"conditions_met_both_ways\":%zu",
                         totals.giving_value, totals.giving_content, totals.conditions,
                         totals.conditions_met_both_ways);
    }
    jp_buffer_add_string(&out, ",\"rows\":[");
    size_t start = out.length;
    for (size_t at = 0; at < list->count; at++) {
        const query *item = &list->items[at];
        const reception *taken = list->subjects ? &item->receptions[subject] : NULL;
        if (item->advice.first || (taken && taken->kind != RECEPTION_AGREES)) {
            jp_buffer_add_string(&out, out.length > start ? "," : "");
            add_row(&out, item, taken);
        }
    }
    jp_buffer_add_string(&out, "]}");
    return jp_text_of(lasting_text(&out));
}

// It tells this study from one of other queries.
static const char *files_of(const query_list *list) {
    jp_buffer names = {0};
    for (size_t i = 0; i < list->count; i++)
        if (i == 0 || list->items[i].file != list->items[i - 1].file)
            jp_buffer_format(&names, "%s%s", i > 0 ? ", " : "", list->items[i].file);
    return lasting_text(&names);
}

// A case is a query here, whatever number of documents it had.
static void add_examples(query_list *list, size_t subject, recorded_campaign *study) {
    size_t counts[RECEPTION_KINDS];
    queries_count_receptions(list, subject, counts);
    study->verdicts[VERDICT_PASS] = counts[RECEPTION_AGREES];
    study->verdicts[VERDICT_SKIPPED] = counts[RECEPTION_CANNOT_RUN] + counts[RECEPTION_UNJUDGED];
    study->findings =
        needed(new_array(&list->arena, counts[RECEPTION_FAILS], sizeof(recorded_finding)));
    study->open_points =
        needed(new_array(&list->arena, counts[RECEPTION_DIFFERS], sizeof(recorded_finding)));
    for (size_t i = 0; i < list->count; i++) {
        const reception *taken = &list->items[i].receptions[subject];
        if (taken->kind != RECEPTION_FAILS && taken->kind != RECEPTION_DIFFERS)
            continue;
        recorded_finding *record = taken->kind == RECEPTION_FAILS
                                       ? &study->findings[study->finding_count++]
                                       : &study->open_points[study->open_point_count++];
        jp_buffer key = {0};
        jp_buffer_format(&key, "query %zu", i);
        *record = taken->shown.record;
        record->key = lasting_text(&key);
        record->count = 1;
        study->verdicts[record->verdict]++;
    }
}

bool queries_save(query_list *list, const campaign_store *store, jp_buffer *problem) {
    size_t count = list->subjects ? subjects_count(list->subjects) : 1;
    recorded_campaign *studies = lasting_allocate(count * sizeof *studies);
    for (size_t i = 0; i < count; i++) {
        studies[i] = (recorded_campaign){
            {"reference", JPCHECK_VERSION, .edition = jp_edition_name(list->setting.edition)},
            JPCHECK_VERSION,
            .focus = files_of(list),
            .cases = list->count,
            .kind = "queries",
            .details = details_of(list, i)};
        if (list->subjects) {
            studies[i].subject = verdict_subject(subject_about(subjects_at(list->subjects, i)));
            add_examples(list, i, &studies[i]);
        }
    }
    return store_save(store, studies, count, problem);
}
