// Rewriting a baseline from a run, without losing what people wrote in it.

#include "engine/support/safe_text.h"
#include "harness/gate/gate.h"
#include "harness/gate/identity.h"
#include "harness/io/terminal.h"

enum {
    LONGEST_EXPRESSION = 200 // characters; it is there to be read, and the key names the case
};

typedef struct {
    const gate *old;
    baseline next;
    baseline covered; // a set: subject and key for each case of the run, subject and file too
    jp_arena scratch;
} update;

static const char *owner(const update *self, const suite_run *current) {
    return self->old->names_subjects ? current->about->name : NULL;
}

static const char *answer_to_store(update *self, const suite_run *current, const outcome *failure) {
    const baseline_entry *old = failure->standing == STANDING_KNOWN ? failure->entry : NULL;
    // Where there was none, it varied before or somebody took it out.
    if (failure->answer_varies || failure->verdict_varies || (old && !old->answer) ||
        suite_run_profile(current, failure->test).passes_open_point)
        return NULL;
    if (old && !self->next.omits_text && old->answer[0] != '#')
        return old->answer; // which may differ in order only, and would be noise in a diff
    return identity_of_answer(&failure->actual, !self->next.omits_text, &self->scratch);
}

static bool add_failure(update *self, const suite_run *current, const outcome *failure) {
    const suite_case *test = failure->test;
    case_key key = identity_of_case(test);
    jp_arena_reset(&self->scratch);
    const char *answer = answer_to_store(self, current, failure);
    const char *verdict = verdict_name(failure->verdict);

    baseline_entry *namesake = baseline_find(&self->next, owner(self, current), key.digits);
    if (namesake) { // the same case stands twice in the suites
        namesake->varies |= failure->verdict_varies || strcmp(namesake->verdict, verdict) != 0;
        if (failure->verdict > verdict_named(jp_text_of(namesake->verdict)))
            namesake->verdict = verdict;
        if (strcmp(test->file->category, namesake->category) < 0)
            namesake->category = test->file->category;
        if (namesake->varies || !identity_same_answer(namesake->answer, answer))
            namesake->answer = NULL;
        return true;
    }
    baseline_entry entry = failure->entry ? *failure->entry : (baseline_entry){0};
    if (!entry.varies || failure->standing != STANDING_KNOWN)
        entry.verdict = verdict;
    entry.subject = owner(self, current);
    entry.key = key.digits;
    entry.varies |= failure->verdict_varies;
    entry.answer = entry.varies ? NULL : answer;
    entry.category = test->file->category;
    entry.rule = test->rule == JP_RULE_COUNT ? NULL : jp_rules[test->rule].id;
    entry.expression =
        jp_text_part(test->expression, 0, jp_utf8_offset(test->expression, LONGEST_EXPRESSION));
    return baseline_add(&self->next, &entry);
}

static bool add_success(update *self, const suite_run *current, const outcome *success) {
    baseline_entry *namesake =
        baseline_find(&self->next, owner(self, current), identity_of_case(success->test).digits);
    if (namesake && success->is_asked) {
        namesake->varies = true;
        namesake->answer = NULL;
    }
    // No number of passes proves that a varying failure is gone.
    bool stays = !namesake && success->entry && success->entry->varies;
    return !stays || baseline_add(&self->next, success->entry);
}

static bool cover(update *self, const suite_run *current, const char *name) {
    const char *subject = owner(self, current);
    return baseline_find(&self->covered, subject, name) ||
           baseline_add(&self->covered, &(baseline_entry){.subject = subject, .key = name});
}

static bool add_run(update *self, const suite_run *current, bool has_whole_files) {
    const outcome *end = current->outcomes + current->count;
    for (const outcome *at = current->outcomes; at < end; at++) {
        if (verdict_is_failure(at->verdict) && !add_failure(self, current, at))
            return false;
    }
    for (const outcome *at = current->outcomes; at < end; at++) {
        if (!verdict_is_failure(at->verdict) && !add_success(self, current, at))
            return false;
        if (at->entry && !cover(self, current, at->entry->key))
            return false;
        if (has_whole_files && suite_case_applies(at->test, current->about->edition) &&
            !cover(self, current, at->test->file->category))
            return false;
    }
    return true;
}

static void show_dropped_note(const baseline_entry *entry) {
    jp_buffer line = {0};
    jp_buffer_add_string(&line, "Dropped with the entry for ");
    safe_line(&line, entry->expression.bytes ? entry->expression : jp_text_of(entry->key));
    jp_buffer_add_string(&line, ": ");
    safe_line(&line, entry->note.bytes ? entry->note : JP_TEXT(""));
    if (entry->note.length > 0 && entry->extras.length > 0)
        jp_buffer_add_string(&line, "; ");
    safe_line(&line, entry->extras);
    jp_buffer_add_byte(&line, '\n');
    terminal_write(jp_buffer_text(&line));
    jp_buffer_free(&line);
}

static bool keep_other_entries(update *self, size_t *kept) {
    const baseline *known = &self->old->known;
    for (size_t i = 0; i < known->count; i++) {
        const baseline_entry *entry = &known->entries[i];
        if (baseline_find(&self->next, entry->subject, entry->key))
            continue;
        if (baseline_find(&self->covered, entry->subject, entry->key) ||
            (entry->category && baseline_find(&self->covered, entry->subject, entry->category))) {
            if (entry->note.length > 0 || entry->extras.length > 0)
                show_dropped_note(entry);
        } else if (baseline_add(&self->next, entry)) {
            ++*kept;
        } else {
            return false;
        }
    }
    return true;
}

static void show_result(const update *self, size_t kept) {
    size_t varying = 0;
    for (size_t i = 0; i < self->next.count; i++)
        varying += self->next.entries[i].varies;
    jp_buffer line = {0};
    jp_buffer_add_string(&line, "Wrote ");
    safe_line(&line, jp_text_of(self->old->path));
    jp_buffer_format(&line, " with %zu known failure%s", self->next.count,
                     noun_ending(self->next.count));
    if (varying > 0)
        jp_buffer_format(&line, "; %zu marked as varying", varying);
    if (kept > 0)
        jp_buffer_format(&line, "; %zu kept from cases outside this run", kept);
    jp_buffer_add_string(&line, ".\n");
    terminal_write(jp_buffer_text(&line));
    jp_buffer_free(&line);
}

bool gate_update(const gate *self, suite_runs runs, bool has_whole_files) {
    update work = {.old = self,
                   .next = {.omits_text = self->known.omits_text,
                            .extras = self->known.extras,
                            .records = self->known.records}};
    size_t kept = 0;
    bool is_built = true;
    for (size_t i = 0; is_built && i < runs.count; i++)
        is_built = add_run(&work, &runs.items[i], has_whole_files);
    is_built = is_built && keep_other_entries(&work, &kept);

    jp_buffer problem = {.failed = !is_built};
    bool is_saved = is_built && baseline_save(&work.next, self->path, &problem);
    if (is_saved)
        show_result(&work, kept);
    else
        say_problem(&problem);
    baseline_free(&work.next);
    baseline_free(&work.covered);
    jp_arena_free(&work.scratch);
    return is_saved;
}
