// How far each projection reaches.
#include "harness/advice/adviser.h"

#define MOST_SHOWN 50

// As they stand in the path, with the dot before the first.
static const char *shown_steps(adviser *self, const jp_node *path, uint32_t from, uint32_t to) {
    jp_text text =
        printed(self, part_of_path(self, node_over(self, JP_NODE_CURRENT, NULL), path, from, to));
    return shown_text(self, jp_text_part(text, 1, text.length));
}

static void add_reaches(adviser *self, jp_buffer *out, const jp_node *node, size_t *count) {
    for (uint32_t i = 0; i < node->count && *count < MOST_SHOWN; i++) {
        const jp_node *step = node->children[i];
        if (jp_node_is_projection(step)) {
            jp_buffer_format(out, "%s  %s  (column %zu)  ", ++*count == 1 ? "Projections:\n" : "",
                             shown_node(self, step),
                             jp_text_place(self->query, step->position).column);
            if (step->end == i + 1)
                jp_buffer_add_string(out, "covers no step");
            else
                jp_buffer_format(out, "applies  %s  to each element",
                                 shown_steps(self, node, i + 1, step->end));
            if (step->end < node->count)
                jp_buffer_format(out, ", and ends before  %s",
                                 shown_steps(self, node, step->end, node->count));
            jp_buffer_add_byte(out, '\n');
        }
        add_reaches(self, out, step, count);
    }
}

void advice_add_reaches(jp_buffer *out, const jp_program *program) {
    jp_arena arena = {0};
    adviser self = {program->text, .arena = &arena};
    add_reaches(&self, out, program->root, &(size_t){0});
    jp_arena_free(&arena);
}
