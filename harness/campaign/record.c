#include "harness/campaign/record.h"

#include "harness/campaign/shrink.h"
#include "harness/io/shell.h"

#include <stdio.h>
#include <stdlib.h>

oracle_key oracle_key_of(const oracle *kind, const oracle_trial *trial, verdict_kind verdict) {
    jp_buffer words = {0};
    if (is_breakdown(verdict))
        jp_buffer_format(&words, " %s", verdict_name(verdict));
    else
        kind->add_topic(&words, trial);
    oracle_key key;
    jp_text topic = jp_buffer_text(&words);
    snprintf(key.text, sizeof key.text, "%s%.*s", kind->name, (int)topic.length, topic.bytes);
    jp_buffer_free(&words);
    return key;
}

// Words stand in one order in every key.
static bool has_words(const char *key, const char *wanted) {
    while (*key && *wanted) {
        size_t length = strcspn(key, " ");
        if (length == strcspn(wanted, " ") && memcmp(key, wanted, length) == 0)
            wanted += length + (wanted[length] == ' ');
        key += length + (key[length] == ' ');
    }
    return *wanted == '\0';
}

finding *oracle_suspect(const finding_list *list, const oracle_key *key) {
    finding *suspect = NULL;
    for (size_t i = 0; i < list->count; i++) {
        finding *item = list->items[i];
        if (has_words(key->text, item->cause.key) &&
            (!suspect || strlen(item->cause.key) > strlen(suspect->cause.key)))
            suspect = item;
    }
    return suspect;
}

void oracle_drop_finding(finding_list *list, size_t index) {
    example_free(&list->items[index]->confirmed);
    free(list->items[index]);
    list->items[index] = list->items[--list->count];
    list->has_news = true;
}

static void add_pipe_from(jp_buffer *out, jp_text given) {
    // Some shells' echo reads the backslashes in its argument.
    jp_buffer_add_string(out, memchr(given.bytes, '\\', given.length) ? "printf %s " : "echo ");
    shell_quote(out, given);
    jp_buffer_add_string(out, " | ");
}

// A command that shows every answer that the oracle went by.
static void add_command(jp_buffer *out, const subject_info *about, const oracle_trial *trial) {
    if (trial->law) {
        jp_buffer_add_string(out, "for e in");
        for (size_t i = 0; i < trial->count; i++) {
            jp_buffer_add_byte(out, ' ');
            shell_quote(out, trial->expressions[i]);
        }
        jp_buffer_add_string(out, "; do ");
    } else {
        add_pipe_from(out, trial->given);
        jq_add_command(out, trial);
        jp_buffer_add_string(out, "; ");
    }
    add_pipe_from(out, trial->given);
    jp_buffer_format(out, "jpcheck compare %s%s", about->rerun, about->rerun[0] ? " " : "");
    if (trial->law)
        jp_buffer_add_string(out, "-- \"$e\"; done");
    else
        shell_quote(out, trial->expressions[0]);
    jp_buffer_add_byte(out, '\0');
}

static recorded_answer expected_of(const oracle_trial *trial, const trial_outcome *outcome,
                                   recorded_answer by_reference) {
    if (!trial->law)
        return (recorded_answer){.json = outcome->jq_answer};
    if (outcome->blames_reference)
        return (recorded_answer){.message = JP_TEXT("answers that obey the law")};
    return by_reference;
}

bool oracle_record(finding_list *list, finding *item, const oracle_trial *trial,
                   const trial_outcome *outcome) {
    const subject_info *about = subject_about(list->checker);
    fuzz_case test = {trial->expressions[outcome->shown], trial->given};
    const recorded_finding *old = &item->confirmed.record;
    if (example_is_set(&item->confirmed) &&
        old->expression.length + old->given.length <= test.expression.length + test.given.length)
        return true;

    jp_arena arena = {0};
    jp_buffer command = {0};
    add_command(&command, about, trial);
    fuzz_candidate failure = {.symptom = example_symptom(outcome->verdict, &outcome->reply)};
    example plain = {0};
    bool is_kept = !command.failed && fuzz_profile_case(test, about->edition, failure.symptom,
                                                        &arena, &failure.profile);
    if (is_kept) {
        item->cause.rule = fuzz_cause_of(&failure).rule;
        is_kept = example_set(&plain, about, &failure.profile, item->cause.rule, outcome->verdict,
                              &outcome->reply);
    }
    recorded_finding record = plain.record;
    record.expected = expected_of(trial, outcome, record.expected);
    record.law = trial->law && !is_breakdown(outcome->verdict) ? trial->law->law->name : NULL;
    record.command = command.bytes;
    is_kept = is_kept && example_copy(&item->confirmed, &record);
    list->has_news = true;
    example_free(&plain);
    jp_buffer_free(&command);
    jp_arena_free(&arena);
    return is_kept;
}
