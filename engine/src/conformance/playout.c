#include "engine/src/conformance/playout.h"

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

static uint32_t take(jp_playout *playout, jp_rule point, uint32_t taken) {
    if (taken != 0 && playout->departure == JP_RULE_COUNT)
        playout->departure = point;
    return taken;
}

static uint32_t append(jp_choice_list *list, jp_choice choice) {
    if (list->count < JP_MAX_CHOICES)
        list->choices[list->count++] = choice;
    else
        list->overflowed = true;
    return 0;
}

uint32_t jp_playout_decide(jp_trace *trace, jp_rule point, uint32_t site, uint32_t count) {
    jp_playout *playout = jp_playout_of(trace);
    if (playout->reads_claim)
        return point == JP_RULE_OPEN_LONE_SURROGATE;
    jp_choice_list *list = &playout->decisions;
    for (size_t i = 0; i < list->count; i++)
        if (list->choices[i].point == point && list->choices[i].site == site)
            return take(playout, point, list->choices[i].taken);
    return append(list, (jp_choice){point, site, 0, count});
}

uint32_t jp_draw(jp_playout *playout, jp_rule point, uint32_t count) {
    if (count < 2)
        return 0;
    if (playout->habit)
        return take(playout, point, playout->habit == JP_TAKES_LAST ? count - 1 : 0);
    size_t next = playout->next_draw++;
    if (next < playout->draws.count)
        return take(playout, point, playout->draws.choices[next].taken % count);
    return append(&playout->draws, (jp_choice){point, 0, 0, count});
}

void jp_playout_restart(jp_playout *playout) {
    jp_arena_reset(&playout->arena);
    playout->arena.limit = playout->text.limit = playout->numbers.limit = JP_BASE_MEMORY;
    playout->trace = (jp_trace){.chooser = &playout->variants->chooser};
    playout->next_draw = playout->text.length = playout->numbers.length = 0;
    playout->loose_count = playout->loose_room = 0;
    playout->departure = playout->excuse = JP_RULE_COUNT;
    playout->reads_claim = playout->has_stepped = false;
    playout->ending = JP_GOING_ON;
}

void jp_playout_free(jp_playout *playout) {
    jp_arena_free(&playout->arena);
    jp_buffer_free(&playout->text);
    jp_buffer_free(&playout->numbers);
}

void jp_playout_end(jp_playout *playout, jp_ending ending) {
    if (playout->ending != JP_EXHAUSTED)
        playout->ending = ending;
    longjmp(playout->exit, 1);
}

void jp_playout_spend(jp_playout *playout, uint64_t work, unsigned depth) {
    playout->work -= (int64_t)work;
    if (playout->work < 0 || depth > JP_MAX_VALUE_DEPTH)
        jp_playout_end(playout, JP_EXHAUSTED);
}

void *jp_playout_array(jp_playout *playout, uint64_t count, size_t size) {
    jp_playout_spend(playout, count, 0);
    void *memory =
        jp_arena_array(&playout->arena, count + 1, size); // so that no two are at one place
    if (!memory)
        jp_playout_end(playout, JP_EXHAUSTED);
    return memory;
}

jp_value jp_playout_take_text(jp_playout *playout) {
    jp_text text = jp_buffer_text(&playout->text);
    if (playout->text.failed)
        jp_playout_end(playout, JP_EXHAUSTED);
    playout->text.length = 0;
    text.bytes = memcpy(jp_playout_array(playout, text.length, 1), text.bytes, text.length);
    return jp_string(text);
}
