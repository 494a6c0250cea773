// Warnings, for what parses and most likely means something else. One that is usually wrong is
// worse than none, so each keeps quiet wherever the query could well be meant as it stands.
#include "engine/src/functions/functions.h"
#include "harness/advice/adviser.h"

static bool is_quoted_field(const jp_node *node) {
    return node->kind == JP_NODE_FIELD && node->spelling.length > 0;
}

static bool is_bare_field(const jp_node *node) {
    return node->kind == JP_NODE_FIELD && node->spelling.length == 0;
}

static bool is_string(const jp_node *node) {
    return node->kind == JP_NODE_LITERAL && node->as.literal.type == JP_STRING;
}

// The key that a field or a path ends in, or nothing.
static jp_text last_key(const jp_node *node) {
    node = node->kind == JP_NODE_PATH ? jp_node_last(node) : node;
    return node->kind == JP_NODE_FIELD ? jp_key_text(node->name) : JP_TEXT("");
}

static void mend_token(adviser *self, advice *item, const jp_node *node, jp_text text) {
    size_t length = node->spelling.length > 0 ? node->spelling.length : node->name.length;
    if (item && text.length > 0)
        item->mended = with_text(self, node->position, node->position + length, text);
}

// Whether a field other than `but` has its name or, if `any_bare`, is written without quotes.
static bool has_field(const jp_node *node, const jp_node *but, bool any_bare) {
    if (node != but && node->kind == JP_NODE_FIELD &&
        (any_bare ? is_bare_field(node) : jp_key_equal(&node->name, &but->name)))
        return true;
    for (uint32_t i = 0; i < node->count; i++)
        if (has_field(node->children[i], but, any_bare))
            return true;
    return false;
}

static void warn_of_key(adviser *self, const jp_node *field, bool is_ordered) {
    jp_text name = jp_key_text(field->name);
    if (sample_has_key(self, name))
        return;
    jp_text number = is_ordered ? number_literal(self, name) : JP_TEXT("");
    advice *item = ADVISE(self, ADVICE_WARNING, field->position, "%s %s is a key, and not a %s",
                          shown_node(self, field),
                          is_quoted_field(field) ? "in double quotes" : "without quotes",
                          number.length > 0 ? "number" : "string");
    mend_token(self, item, field, number.length > 0 ? number : string_literal(self, name));
}

// As when it is copied from a command line with the shell's quotes.
void check_whole_query(adviser *self) {
    const jp_node *root = self->root;
    jp_text inner = is_quoted_field(root) ? jp_key_text(root->name)
                    : is_string(root)     ? jp_string_text(root->as.literal)
                                          : JP_TEXT("");
    jp_program program;
    if (inner.length == 0 || sample_has_key(self, inner) ||
        !(memchr(inner.bytes, '[', inner.length) || memchr(inner.bytes, '(', inner.length) ||
          memchr(inner.bytes, '{', inner.length)) ||
        !jp_compile(self->arena, inner, self->edition | JP_LEGACY_LITERALS, NULL, &program, NULL))
        return;
    advice *item = ADVISE(self, ADVICE_WARNING, root->position,
                          "the quotes around the whole query make it one %s",
                          is_string(root) ? "string" : "key");
    if (item)
        item->mended = inner;
}

void check_lone_field(adviser *self, const jp_node *field) {
    jp_text name = jp_key_text(field->name);
    if (!is_bare_field(field) || !is_among(name, "true false ") || sample_has_key(self, name))
        return;
    advice *item =
        ADVISE(self, ADVICE_WARNING, field->position,
               "%s without backticks is a key, and so most likely null", shown_node(self, field));
    mend_token(self, item, field, is_among(name, "true ") ? JP_TEXT("`true`") : JP_TEXT("`false`"));
}

// Whether `word`, which is compared with `other`, was meant for a string.
static bool is_meant_as_string(adviser *self, const jp_node *word, const jp_node *other,
                               bool is_right, bool is_ordered) {
    jp_text name = jp_key_text(word->name);
    jp_text key = last_key(other);
    if (word->kind != JP_NODE_FIELD || other->kind == JP_NODE_LITERAL ||
        other->kind == JP_NODE_VARIABLE || adviser_is_full(self))
        return false;
    if (is_bare_field(word)) {
        if (!is_right || is_ordered || is_among(name, "null none nil "))
            return false;
        bool is_telling = other->kind == JP_NODE_CALL &&
                          other->as.function == &jp_functions[JP_FUNCTION_TYPE] &&
                          is_among(name, "array boolean number object string ");
        return (is_telling || (key.length > 0 && reads_as_value(key, name))) &&
               !(is_bare_field(other) && has_field(self->root, word, false));
    }
    if (!is_right)
        return jp_is_bare_name(name) && is_bare_field(other) && !names_are_related(name, key) &&
               !reads_as_value(name, key);
    // Where every key is in quotes, they say nothing.
    if (is_quoted_field(other) && names_are_related(name, key))
        return false;
    return !is_ordered || (name.length > 0 && jp_is_digit(name.bytes[0]));
}

static void check_ordered(adviser *self, const jp_node *operand, unsigned types, jp_operator op) {
    if (types & NUMBERS)
        return;
    advice *item = ADVISE(self, ADVICE_WARNING, operand->position,
                          "%s orders only numbers, and gives null for %s", jp_operator_symbol(op),
                          types_in_words(self, types));
    jp_text number = is_string(operand) ? number_literal(self, jp_string_text(operand->as.literal))
                                        : JP_TEXT("");
    mend_token(self, item, operand, number);
    if (item && number.length == 0 && (types & STRINGS))
        item->hint = "some libraries compare strings all the same, and others match nothing";
    else if (item && (types & BOOLEANS))
        item->hint = "a < b < c is written a < b && b < c";
}

static void check_equal_types(adviser *self, jp_node *chain, prospect left, prospect right) {
    jp_node *first = chain->children[0], *second = chain->children[1];
    bool is_equal = chain->as.operators[1] == JP_OP_EQUAL;
    advice *item =
        ADVISE(self, ADVICE_WARNING, second->position, "%s never equals %s, so this is always %s",
               types_in_words(self, left.types), types_in_words(self, right.types),
               is_equal ? "false" : "true");
    if (item && (left.types & NUMBERS) && is_string(second)) {
        mend_token(self, item, second, number_literal(self, jp_string_text(second->as.literal)));
    } else if (item && (left.types & ARRAYS) && (left.elements & right.types)) {
        jp_node *call =
            needed(jp_node_add(self->arena, node_over(self, JP_NODE_CALL, first), second));
        call->name = jp_key_of(JP_TEXT("contains"));
        item->mended = with_node(self, chain, is_equal ? call : node_over(self, JP_NODE_NOT, call));
    }
}

static void check_equal_string(adviser *self, const jp_node *left, const jp_node *right) {
    jp_text text = jp_string_text(right->as.literal);
    if (is_string(left) && self->root->kind != JP_NODE_COMPARISON) {
        advice *item = ADVISE(self, ADVICE_WARNING, left->position,
                              "%s is a string, and not a key, so this compares two constants",
                              shown_node(self, left));
        jp_node key = {JP_NODE_FIELD, .name = jp_key_of(jp_string_text(left->as.literal))};
        mend_token(self, item, left, printed(self, &key));
    } else if (left->kind == JP_NODE_CALL && left->as.function == &jp_functions[JP_FUNCTION_TYPE]) {
        for (jp_type type = JP_NULL; type <= JP_OBJECT; type++)
            if (jp_text_equal(text, jp_text_of(jp_type_name(type))))
                return;
        advice *item = ADVISE(self, ADVICE_WARNING, right->position, "type() never gives %s",
                              shown_node(self, right));
        if (item)
            item->hint = "it gives 'number', 'string', 'boolean', 'array', 'object' or 'null'";
    }
}

void check_comparison(adviser *self, jp_node *chain, uint32_t index, prospect left,
                      prospect right) {
    jp_operator op = chain->as.operators[index];
    const jp_node *before = chain->children[index - 1], *after = chain->children[index];
    bool is_ordered = op >= JP_OP_LESS;
    // With a sample, a word that is no key of it needs no guessing.
    bool is_absent = is_bare_field(after) && !is_ordered &&
                     !is_among(jp_key_text(after->name), "null ") &&
                     sample_has_key(self, last_key(before));
    if (is_absent || is_meant_as_string(self, after, before, true, is_ordered))
        warn_of_key(self, after, is_ordered);
    else if (is_meant_as_string(self, before, after, false, is_ordered) && !is_ordered)
        warn_of_key(self, before, false);
    if (is_ordered) {
        check_ordered(self, before, left.types, op);
        check_ordered(self, after, right.types, op);
    } else if (chain->count == 2 && !(left.types & right.types)) {
        check_equal_types(self, chain, left, right);
    } else if (chain->count == 2 && is_string(after)) {
        check_equal_string(self, before, after);
    }
}

void check_text_argument(adviser *self, const jp_node *call) {
    jp_text name = jp_key_text(call->name);
    if (call->count < 2)
        return;
    const jp_node *first = call->children[0];
    if (is_among(name, "not_null ")) {
        check_fallback(self, jp_node_last(call));
    } else if (is_among(name, "join ")) {
        if (is_quoted_field(first))
            warn_of_key(self, first, false);
    } else if (is_among(name, "contains starts_with ends_with split replace find_first find_last "
                              "trim trim_left trim_right ") &&
               first->kind != JP_NODE_LITERAL && first->kind != JP_NODE_LIST &&
               first->kind != JP_NODE_VARIABLE) {
        for (uint32_t i = 1; i < call->count; i++)
            if (is_quoted_field(call->children[i]))
                warn_of_key(self, call->children[i], false);
    }
}

// Quotes that a key does not need, in a query that has keys without them; or what is no key's name.
void check_fallback(adviser *self, const jp_node *value) {
    jp_text name = jp_key_text(value->name);
    if (is_quoted_field(value) && !adviser_is_full(self) &&
        (name.length == 0 || is_among(name, "n/a - ") ||
         (jp_is_bare_name(name) && has_field(self->root, value, true))))
        warn_of_key(self, value, false);
}

// `app.kubernetes.io/name`
static void check_slash(adviser *self, const jp_node *left, const jp_node *right) {
    if (left->kind != JP_NODE_PATH || !is_among(last_key(left), "io com org net "))
        return;
    advice *item = ADVISE(self, ADVICE_WARNING, right->position - 1, "this / divides");
    if (item)
        item->hint = "a key with dots or a slash goes in double quotes, as in "
                     "labels.\"app.kubernetes.io/name\"";
}

void check_hyphens(adviser *self, const jp_node *chain) {
    for (uint32_t i = 1; i < chain->count && !adviser_is_full(self); i++) {
        const jp_node *left = chain->children[i - 1], *right = chain->children[i];
        size_t sign = right->position - 1;
        jp_text name, mended;
        if (self->query.bytes[sign] == '/' && is_name_byte(self->query.bytes[sign - 1]))
            check_slash(self, left, right);
        // `a-b` and `last.time-first.time` are subtractions.
        if (!quote_hyphenated(self, sign, &name, &mended) || name.length == 3 ||
            (right->kind == JP_NODE_PATH && jp_text_equal(last_key(left), last_key(right))) ||
            (!sample_has_key(self, name) && sample_has_key(self, last_key(left)) &&
             sample_has_key(self, last_key(right))))
            continue;
        advice *item = ADVISE(self, ADVICE_WARNING, (size_t)(name.bytes - self->query.bytes),
                              "%s is a subtraction, and not one name", shown_text(self, name));
        if (item) {
            item->hint = "if it is meant as one, put spaces around the minus";
            item->mended = mended;
        }
        while (i + 1 < chain->count &&
               self->query.bytes + chain->children[i + 1]->position < name.bytes + name.length)
            i++;
    }
}

// Whether a filter's condition takes its element for something other than an object.
static bool looks_past_keys(const jp_node *node) {
    if (node->kind == JP_NODE_PATH) {
        const jp_node *head = node->children[0];
        return head->kind == JP_NODE_CURRENT ? node->children[1]->kind != JP_NODE_FIELD
                                             : jp_node_is_projection(head) || looks_past_keys(head);
    }
    if (node->kind == JP_NODE_PIPE)
        return looks_past_keys(node->children[0]);
    for (uint32_t i = 0; i < node->count; i++) {
        const jp_node *child = node->children[i];
        if (looks_past_keys(child) ||
            (child->kind == JP_NODE_CURRENT && node->kind == JP_NODE_CALL &&
             !is_among(jp_key_text(node->name), "starts_with ends_with keys values abs ")))
            return true;
    }
    return node->kind == JP_NODE_INDEX;
}

void check_index(adviser *self, jp_node *path, uint32_t projection) {
    const jp_node *step = path->children[projection];
    uint32_t at = projection + 1;
    while (at < step->end && path->children[at]->kind == JP_NODE_FIELD)
        at++;
    if (at == step->end)
        return;
    const jp_node *index = path->children[at], *before = path->children[at - 1];
    bool is_mistaken =
        before == step
            ? step->kind == JP_NODE_FILTER && !looks_past_keys(step->children[0]) &&
                  (index->kind == JP_NODE_INDEX || index->kind == JP_NODE_SLICE)
            : index->kind == JP_NODE_INDEX && names_one_string(jp_key_text(before->name));
    advice *item = is_mistaken ? ADVISE(self, ADVICE_WARNING, index->position,
                                        "%s is applied to each %s, and not to the list of them",
                                        shown_node(self, index),
                                        before == step ? "match" : shown_node(self, before))
                               : NULL;
    if (item)
        item->mended = with_node(self, path, piped_at(self, path, at, NULL));
}

static bool may_be_falsey(const jp_node *node, prospect value) {
    if (node->kind == JP_NODE_LITERAL)
        return !jp_is_truthy(node->as.literal);
    if (node->kind == JP_NODE_CALL && is_among(jp_key_text(node->name), "type "))
        return false;
    // Where it is a test, the whole is plain logic.
    return !jp_node_is_multiselect(node) && (value.types & ~(NULLS | BOOLEANS | NUMBERS));
}

// `a && a.b || c` wants `c` wherever there is no `a.b`.
static bool is_guarded(const jp_node *condition, const jp_node *node) {
    if (condition->kind == JP_NODE_COMPARISON && condition->as.operators[1] == JP_OP_NOT_EQUAL)
        condition = condition->children[0];
    if (jp_node_equal(condition, node))
        return true;
    bool is_path = condition->kind == JP_NODE_PATH;
    if (is_path && node->kind == JP_NODE_PATH && node->count > condition->count) {
        jp_node start = *node;
        start.count = condition->count;
        return jp_node_equal(condition, &start);
    }
    for (uint32_t i = 0; i < node->count; i++)
        if (is_guarded(condition, node->children[i]))
            return true;
    return false;
}

void check_and_or(adviser *self, jp_node *either, prospect then) {
    jp_node *both = either->children[0];
    jp_node *value = jp_node_last(both);
    check_fallback(self, value);
    // One that ends in a test, as `a && b || c && d` does, is plain logic.
    jp_node_kind last = jp_node_last(either)->kind;
    if (last == JP_NODE_AND || last == JP_NODE_COMPARISON || last == JP_NODE_NOT ||
        !may_be_falsey(value, then) || is_guarded(both->children[both->count - 2], value))
        return;
    jp_node condition = *both, rest = *either;
    condition.count--;
    rest.children++;
    rest.count--;
    jp_node *test = condition.count == 1 ? condition.children[0] : &condition;
    jp_node *otherwise = rest.count == 1 ? rest.children[0] : &rest;
    advice *item =
        ADVISE(self, ADVICE_WARNING, value->position,
               "where %s is false, null or empty, this gives %s although the condition holds",
               shown_node(self, value), shown_node(self, otherwise));
    if (!item)
        return;
    jp_text classic = with_node(self, either, classic_choice(self, test, value, otherwise));
    item->mended = classic;
    if (jp_edition_has(self->edition, JP_FEATURE_TERNARY)) {
        item->hint = "without the ternary, that is (c && [x] || [y])[0]";
        item->mended =
            with_node(self, either, needed(jp_node_ternary(self->arena, test, value, otherwise)));
    }
}

// `state == 'a' || 'b'`
void check_alternative(adviser *self, const jp_node *either, uint32_t index) {
    jp_node *value = either->children[index];
    const jp_node *first = either->children[0];
    if (value->kind != JP_NODE_LITERAL || value->as.literal.type == JP_BOOLEAN ||
        !jp_is_truthy(value->as.literal) || first->kind != JP_NODE_COMPARISON ||
        first->count != 2 || first->as.operators[1] != JP_OP_EQUAL)
        return;
    advice *item =
        ADVISE(self, ADVICE_WARNING, value->position,
               "%s alone is true, so this condition always holds", shown_node(self, value));
    if (!item)
        return;
    jp_node *test = needed(jp_node_copy(self->arena, first));
    test->children[1] = needed(jp_node_copy(self->arena, value));
    item->mended = with_node(self, value, test);
}
