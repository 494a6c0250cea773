// What the files of this folder share.
#ifndef HARNESS_ADVISER_H
#define HARNESS_ADVISER_H

#include "engine/src/syntax/lexer.h"
#include "harness/advice/advice.h"
#include "harness/io/lasting.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define NULLS JP_TYPE_BIT(JP_NULL)
#define BOOLEANS JP_TYPE_BIT(JP_BOOLEAN)
#define NUMBERS JP_TYPE_BIT(JP_NUMBER)
#define STRINGS JP_TYPE_BIT(JP_STRING)
#define ARRAYS JP_TYPE_BIT(JP_ARRAY)
#define OBJECTS JP_TYPE_BIT(JP_OBJECT)
#define REFERENCES JP_TYPE_BIT(JP_REFERENCE)

typedef struct {
    jp_text query;
    jp_edition edition;
    jp_arena *arena;
    const advice_sample *sample; // or NULL
    const char *functions;
    jp_node *root;
    advice_list list;
} adviser;

#define ADVISE(self, level, ...) advice_add(&(self)->list, (self)->arena, level, __VA_ARGS__)

static inline bool adviser_is_full(const adviser *self) {
    return self->list.counts[ADVICE_ERROR] + self->list.counts[ADVICE_WARNING] >= ADVICE_MOST;
}

// All that a value could be, on any document.
typedef struct {
    unsigned types;
    unsigned elements; // their types, if it is an array
    bool is_filled;    // as an array, it has an element
} prospect;

#define ANY_PROSPECT ((prospect){JP_ANY_JSON, JP_ANY_JSON, false})

// types.c: walks the tree, and advises on each node.
prospect check_tree(adviser *self);
// "a number or a string". Null is left out unless it is all that there is.
const char *types_in_words(adviser *self, unsigned types);

// calls.c. `arguments` has the first JP_MAX_PARAMETERS; check_argument takes any one.
void check_call(adviser *self, jp_node *call);
void check_argument(adviser *self, jp_node *call, uint32_t index, prospect argument);
prospect result_of_call(const jp_node *call, const prospect *arguments);

// mistakes.c: what parses and most likely means something else.
void check_whole_query(adviser *self);
void check_lone_field(adviser *self, const jp_node *field);
void check_comparison(adviser *self, jp_node *chain, uint32_t index, prospect left, prospect right);
void check_text_argument(adviser *self, const jp_node *call);
void check_fallback(adviser *self, const jp_node *value);
void check_hyphens(adviser *self, const jp_node *chain);
void check_index(adviser *self, jp_node *path, uint32_t projection);
void check_and_or(adviser *self, jp_node *either, prospect then);
void check_alternative(adviser *self, const jp_node *either, uint32_t index);

// sample.c
void check_on_sample(adviser *self, const jp_program *program);
bool sample_has_key(const adviser *self, jp_text name);

// hints.c: fills in the hint and the mend of a syntax error.
void hint_at_syntax(adviser *self, const jmespath_error *error, advice *item);
// The name with hyphens in it around the hyphen at `position`, and the query with it in quotes.
// False if it stands in no such name.
bool quote_hyphenated(adviser *self, size_t position, jp_text *name, jp_text *mended);

// names.c: what a name says of its use.
bool is_name_byte(char byte);
// `list` has a space after each word. Case is ignored.
bool is_among(jp_text word, const char *list);
bool names_are_related(jp_text one, jp_text other);
// Whether, in `key == word`, the word is far more likely a string than another key.
bool reads_as_value(jp_text key, jp_text word);
// Whether a key of this name is far more likely to hold a string than a list.
bool names_one_string(jp_text name);
// Edits from one to the other, with case, `_` and `-` ignored. SIZE_MAX for very long names.
size_t name_distance(jp_text one, jp_text other);

// edits.c. Texts are in the arena, with a NUL after them.
jp_text keep_text(adviser *self, jp_buffer *text);
jp_text printed(adviser *self, const jp_node *node);
// Safe for a terminal, and cut if it is long.
const char *shown_text(adviser *self, jp_text text);
const char *shown_node(adviser *self, const jp_node *node);
// The query with other text, or another node, in one place.
jp_text with_text(adviser *self, size_t start, size_t end, jp_text text);
jp_text with_node(adviser *self, jp_node *node, const jp_node *other);
jp_text string_literal(adviser *self, jp_text content);
// In backticks. Empty unless `text` is a JSON number.
jp_text number_literal(adviser *self, jp_text text);
jp_node *node_over(adviser *self, jp_node_kind kind, jp_node *child);
// The steps from `from` up to `to`, after `head`, which may be NULL.
jp_node *part_of_path(adviser *self, jp_node *head, const jp_node *path, uint32_t from,
                      uint32_t to);
// The path with a pipe, and then `head` if there is one, before step `at`.
jp_node *piped_at(adviser *self, const jp_node *path, uint32_t at, jp_node *head);
// `(condition && [then] || [otherwise])[0]`, which is the ternary in the classic edition.
jp_node *classic_choice(adviser *self, jp_node *condition, jp_node *then, jp_node *otherwise);

#endif
