#include "engine/src/conformance/trial.h"

const char jp_anything_text[] = "?";

// Counts like an odometer. Later choices are dropped when an earlier one changes, since the
// evaluation may then go another way.
bool jp_choice_list_advance(jp_choice_list *list) {
    for (; list->count > 0; list->count--) {
        jp_choice *last = &list->choices[list->count - 1];
        if (++last->taken < last->count)
            return true;
    }
    return false;
}

static uint32_t take(jp_trial *trial, jp_rule point, uint32_t taken) {
    if (taken != 0 && trial->departure == JP_RULE_COUNT)
        trial->departure = point;
    return taken;
}

static uint32_t append(jp_choice_list *list, jp_choice choice) {
    if (list->count < JP_MAX_CHOICES)
        list->choices[list->count++] = choice;
    else
        list->overflowed = true;
    return 0;
}

uint32_t jp_trial_decide(jp_trace *trace, jp_rule point, uint32_t site, uint32_t count) {
    jp_trial *trial = jp_trial_of(trace);
    if (trial->reads_claim)
        return point == JP_RULE_OPEN_LONE_SURROGATE;
    jp_choice_list *list = &trial->decisions;
    for (size_t i = 0; i < list->count; i++)
        if (list->choices[i].point == point && list->choices[i].site == site)
            return take(trial, point, list->choices[i].taken);
    return append(list, (jp_choice){point, site, 0, count});
}

uint32_t jp_draw(jp_trial *trial, jp_rule point, uint32_t count) {
    if (count < 2)
        return 0;
    if (trial->habit)
        return take(trial, point, trial->habit == JP_TAKES_LAST ? count - 1 : 0);
    size_t next = trial->next_draw++;
    if (next < trial->draws.count)
        return take(trial, point, trial->draws.choices[next].taken % count);
    return append(&trial->draws, (jp_choice){point, 0, 0, count});
}

void jp_trial_restart(jp_trial *trial) {
    jp_arena_reset(&trial->arena);
    trial->arena.limit = trial->text.limit = trial->numbers.limit = JP_BASE_MEMORY;
    trial->trace = (jp_trace){.chooser = &trial->variants->chooser};
    trial->next_draw = trial->text.length = trial->numbers.length = 0;
    trial->loose_count = trial->loose_room = 0;
    trial->departure = trial->excuse = JP_RULE_COUNT;
    trial->reads_claim = trial->has_stepped = false;
    trial->ending = JP_GOING_ON;
}

void jp_trial_free(jp_trial *trial) {
    jp_arena_free(&trial->arena);
    jp_buffer_free(&trial->text);
    jp_buffer_free(&trial->numbers);
}

void jp_trial_end(jp_trial *trial, jp_ending ending) {
    if (trial->ending != JP_EXHAUSTED)
        trial->ending = ending;
    longjmp(trial->exit, 1);
}

void jp_trial_spend(jp_trial *trial, uint64_t work, unsigned depth) {
    trial->work -= (int64_t)work;
    if (trial->work < 0 || depth > JP_MAX_VALUE_DEPTH)
        jp_trial_end(trial, JP_EXHAUSTED);
}

void *jp_trial_array(jp_trial *trial, uint64_t count, size_t size) {
    jp_trial_spend(trial, count, 0);
    void *memory =
        jp_arena_array(&trial->arena, count + 1, size); // so that no two are at one place
    if (!memory)
        jp_trial_end(trial, JP_EXHAUSTED);
    return memory;
}

jp_value jp_trial_take_text(jp_trial *trial) {
    jp_text text = jp_buffer_text(&trial->text);
    if (trial->text.failed)
        jp_trial_end(trial, JP_EXHAUSTED);
    trial->text.length = 0;
    text.bytes = memcpy(jp_trial_array(trial, text.length, 1), text.bytes, text.length);
    return jp_string(text);
}
