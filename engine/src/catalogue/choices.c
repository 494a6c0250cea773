#include "engine/src/catalogue/choices.h"

static uint32_t take(struct jp_choices *choices, jp_rule point, uint32_t taken) {
    if (taken != 0 && choices->first_departure == JP_RULE_COUNT)
        choices->first_departure = point;
    return taken;
}

static uint32_t append(jp_choice_list *list, jp_choice choice) {
    if (list->count < JP_MAX_CHOICES)
        list->choices[list->count++] = choice;
    else
        list->overflowed = true;
    return 0;
}

uint32_t jp_trace_decide(jp_trace *trace, jp_rule point, uint32_t site, uint32_t count) {
    jp_rule_set_add(&trace->rules, point);
    if (!trace->choices)
        return 0;
    jp_choice_list *list = &trace->choices->decisions;
    for (size_t i = 0; i < list->count; i++)
        if (list->choices[i].point == point && list->choices[i].site == site)
            return take(trace->choices, point, list->choices[i].taken);
    return append(list, (jp_choice){point, site, 0, count});
}

uint32_t jp_draw(jp_trace *trace, jp_rule point, uint32_t count) {
    jp_rule_set_add(&trace->rules, point);
    struct jp_choices *choices = trace->choices;
    if (!choices)
        return 0;
    if (choices->first_drawn == JP_RULE_COUNT)
        choices->first_drawn = point;
    if (choices->habit)
        return take(choices, point, choices->habit == JP_TAKES_LAST ? count - 1 : 0);
    if (choices->random) {
        choices->random = (choices->random * 6364136223846793005U + 1442695040888963406U) | 1;
        return take(choices, point, (uint32_t)((choices->random >> 32) * count >> 32));
    }
    size_t next = choices->next_draw++;
    if (next < choices->draws.count)
        return take(choices, point, choices->draws.choices[next].taken % count);
    return append(&choices->draws, (jp_choice){point, 0, 0, count});
}

uint32_t jp_draw_sample(jp_trace *trace, jp_rule point, uint32_t count) {
    if (trace->choices) {
        trace->choices->is_endless = true;
        trace->choices->has_rounded |= point != JP_RULE_OPEN_SPELLING;
        trace->choices->is_inexact |= trace->choices->has_rounded;
    }
    return jp_draw(trace, point, count);
}

void jp_note_inspection(jp_trace *trace) {
    if (trace->choices && trace->choices->first_drawn != JP_RULE_COUNT)
        trace->choices->is_inspected = true;
}

void jp_leave_unspecified(jp_trace *trace, jp_rule point) {
    if (trace) {
        jp_rule_set_add(&trace->rules, point);
        trace->unspecified = true;
        trace->unspecified_by = point;
    }
}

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
