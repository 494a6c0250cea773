// Making the text of mends and messages.
#include "engine/src/syntax/printer.h"
#include "engine/src/values/json.h"
#include "engine/support/safe_text.h"
#include "harness/advice/adviser.h"

#define SHOWN_CHARACTERS 48

jp_text keep_text(adviser *self, jp_buffer *text) {
    jp_text kept = text->failed ? (jp_text){0} : jp_arena_copy(self->arena, jp_buffer_text(text));
    jp_buffer_free(text);
    needed((void *)kept.bytes);
    return kept;
}

jp_text printed(adviser *self, const jp_node *node) {
    jp_buffer text = {0};
    jp_print(&text, node, JMESPATH_FEWEST_PARENTHESES);
    return keep_text(self, &text);
}

const char *shown_text(adviser *self, jp_text text) {
    jp_buffer safe = {0};
    size_t end = jp_utf8_offset(text, SHOWN_CHARACTERS);
    safe_line(&safe, jp_text_part(text, 0, end));
    jp_buffer_add_string(&safe, end < text.length ? "..." : "");
    return keep_text(self, &safe).bytes;
}

const char *shown_node(adviser *self, const jp_node *node) {
    return adviser_is_full(self) ? "" : shown_text(self, printed(self, node));
}

jp_text with_text(adviser *self, size_t start, size_t end, jp_text text) {
    jp_buffer out = {0};
    jp_buffer_add(&out, jp_text_part(self->query, 0, start));
    jp_buffer_add(&out, text);
    jp_buffer_add(&out, jp_text_part(self->query, end, self->query.length));
    return keep_text(self, &out);
}

jp_text with_node(adviser *self, jp_node *node, const jp_node *other) {
    jp_node own = *node;
    *node = *other;
    jp_text text = printed(self, self->root);
    *node = own;
    return text;
}

jp_text string_literal(adviser *self, jp_text content) {
    return printed(self, &(jp_node){JP_NODE_LITERAL, .as.literal = jp_string(content)});
}

jp_text number_literal(adviser *self, jp_text text) {
    jp_value value;
    jmespath_error error;
    if (!jp_json_read(self->arena, text, NULL, &value, &error) || value.type != JP_NUMBER)
        return JP_TEXT("");
    jp_buffer out = {0};
    jp_buffer_format(&out, "`%.*s`", (int)text.length, text.bytes);
    return keep_text(self, &out);
}

jp_node *node_over(adviser *self, jp_node_kind kind, jp_node *child) {
    jp_node *node = jp_node_new(self->arena, kind);
    return needed(child ? jp_node_add(self->arena, node, child) : node);
}

jp_node *part_of_path(adviser *self, jp_node *head, const jp_node *path, uint32_t from,
                      uint32_t to) {
    jp_node *part = node_over(self, JP_NODE_PATH, head);
    for (uint32_t i = from; i < to; i++)
        needed(jp_node_add(self->arena, part, path->children[i]));
    return part->count == 1 && !jp_node_is_projection(part->children[0]) ? part->children[0] : part;
}

jp_node *piped_at(adviser *self, const jp_node *path, uint32_t at, jp_node *head) {
    jp_node *pipe = node_over(self, JP_NODE_PIPE, part_of_path(self, NULL, path, 0, at));
    return needed(jp_node_add(self->arena, pipe, part_of_path(self, head, path, at, path->count)));
}

jp_node *classic_choice(adviser *self, jp_node *condition, jp_node *then, jp_node *otherwise) {
    jp_node *both = jp_node_add(self->arena, node_over(self, JP_NODE_AND, condition),
                                node_over(self, JP_NODE_LIST, then));
    jp_node *either = jp_node_add(self->arena, node_over(self, JP_NODE_OR, needed(both)),
                                  node_over(self, JP_NODE_LIST, otherwise));
    return needed(jp_node_step(self->arena, either, node_over(self, JP_NODE_INDEX, NULL)));
}
