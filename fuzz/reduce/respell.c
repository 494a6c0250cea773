#include "fuzz/reduce/respell.h"

#include "fuzz/reduce/cause.h"
#include "fuzz/reduce/scan.h"

#define MOST_NAMES 6

// Values for the operands in turn. NULL keeps the document.
static const char *const value_sets[][MOST_NAMES] = {
    {"8", "2", "4", "3", "5", "7"},
    {"\"one\"", "\"two\"", "\"three\"", "\"four\"", "\"five\"", "\"six\""},
    {NULL, "1", "2", "3", "4", "5"},
    {NULL, "\"one\"", "\"two\"", "\"three\"", "\"four\"", "\"five\""},
    {"[1,2]", "1", "2", "3", "4", "5"},
    {"{\"k\":1}", "{\"k\":2}", "{\"k\":3}", "{\"k\":4}", "{\"k\":5}", "{\"k\":6}"},
    {"\"one\"", "1", "2", "3", "4", "5"},
    {NULL}};

_Static_assert(FUZZ_COUNT(value_sets) == FUZZ_MOST_SPELLINGS, "a spelling for each set");

// Whether an `@` that is the whole document stands at that position.
static bool is_document_at(const jp_node *node, size_t position) {
    if (node->kind == JP_NODE_CURRENT)
        return node->position == position;
    bool hands_on = node->kind == JP_NODE_PIPE || node->kind == JP_NODE_PATH;
    size_t count = node->kind == JP_NODE_REFERENCE || node->kind == JP_NODE_FILTER ? 0
                   : hands_on                                                      ? 1
                                                                                   : node->count;
    for (size_t i = 0; i < count; i++)
        if (is_document_at(node->children[i], position))
            return true;
    return false;
}

typedef struct {
    jp_buffer expression;
    char names[MOST_NAMES];
    size_t count;
    size_t letters; // the names that it had already included
} naming;

// Gives letters in order to each such `@` and, unless the document has keys, to the one-letter
// names. False if there are too many.
static bool name_operands(const fuzz_profile *profile, naming *out) {
    jp_text text = profile->test.expression;
    jp_text given = profile->test.given;
    bool has_keys = memchr(given.bytes, ':', given.length) ||
                    jp_text_find(text, JP_TEXT("\":")) != JP_NOT_FOUND;
    char next = has_keys ? 'p' : 'a';
    char renamed['z' + 1] = {0};
    size_t done = 0;
    for (text_piece piece = {0}; fuzz_scan_next(text, &piece);) {
        unsigned char first = (unsigned char)text.bytes[piece.start];
        bool is_operand = first == '@' && (!profile->program.root ||
                                           is_document_at(profile->program.root, piece.start));
        bool is_letter = piece.kind == PIECE_NAME && piece.end == piece.start + 1 && !has_keys;
        if (!is_operand && !is_letter)
            continue;
        if (next == 'z' || (is_operand && out->count == MOST_NAMES))
            return false;
        if (is_operand)
            out->names[out->count++] = next;
        if (is_operand || !renamed[first])
            renamed[first] = next++;
        jp_buffer_add(&out->expression, jp_text_part(text, done, piece.start));
        // Text that does not parse may have nothing between two operands.
        bool touches =
            piece.start > 0 && (done == piece.start || text.bytes[piece.start - 1] == '`');
        jp_buffer_format(&out->expression, "%s%c", touches ? " " : "", renamed[first]);
        out->letters++;
        done = piece.end;
    }
    jp_buffer_add(&out->expression, jp_text_part(text, done, text.length));
    return !out->expression.failed;
}

static void write_document(jp_buffer *out, const naming *named, const char *const *values,
                           jp_text given) {
    for (size_t i = 0; i < named->count; i++) {
        jp_buffer_format(out, "%c\"%c\":", i == 0 ? '{' : ',', named->names[i]);
        jp_buffer_add(out, values[i] ? jp_text_of(values[i]) : given);
    }
    jp_buffer_add_byte(out, '}');
}

static bool has_error(const fuzz_profile *profile) {
    return profile->answer.error.kind != JMESPATH_OK;
}

size_t fuzz_respell(const fuzz_candidate *reduced, jp_arena *arena,
                    fuzz_profile spellings[FUZZ_MOST_SPELLINGS]) {
    const fuzz_profile *old = &reduced->profile;
    naming named = {0};
    bool is_named = name_operands(old, &named);
    // One `@` reads well, unless another value would show more than a wrong kind of error.
    bool is_golf = named.count > 1 || (!old->program.root && named.letters > 1);
    bool is_mild = has_error(old) && old->program.root && reduced->symptom.kind == FUZZ_GAVE_ERROR;
    fuzz_cause cause = fuzz_cause_of(reduced);
    size_t count = 0;
    size_t with_result = 0;
    for (size_t i = 0; i < FUZZ_COUNT(value_sets) && is_named && named.count > 0; i++) {
        jp_buffer given = {0};
        write_document(&given, &named, value_sets[i], old->test.given);
        fuzz_candidate spelled = {.symptom = reduced->symptom};
        bool is_profiled =
            !given.failed &&
            fuzz_profile_case(
                (fuzz_case){jp_buffer_text(&named.expression), jp_buffer_text(&given)},
                old->edition, reduced->symptom, arena, &spelled.profile);
        jp_buffer_free(&given);
        bool is_error = has_error(&spelled.profile);
        if (!is_profiled || (is_error && !has_error(old)) || !(is_golf || (is_mild && !is_error)) ||
            strcmp(fuzz_cause_of(&spelled).key, cause.key) != 0)
            continue;
        size_t place = is_error ? count : with_result++;
        memmove(&spellings[place + 1], &spellings[place], (count++ - place) * sizeof *spellings);
        spellings[place] = spelled.profile;
    }
    jp_buffer_free(&named.expression);
    return count;
}
