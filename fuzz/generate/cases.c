// Whole cases as text, with the changes that only text can have: spacing and near misses.
#include "engine/src/syntax/lexer.h"
#include "engine/src/syntax/printer.h"
#include "fuzz/generate/values.h"

#define MOST_TOKENS 128
#define SCRATCH_WORDS 2048

static const char *const tokens_to_try[] = {
    ",", ",", "&", "&",  ":",  "?",  ".",  "*",   "@",   "$",   "(",  ")",     "[",   "]",
    "{", "}", "a", "0",  "!",  "|",  "||", "&&",  "==",  "=",   "<",  "[]",    "[?",  "[*]",
    "-", "+", "/", "-1", "()", "{}", "in", "let", "'a'", "`1`", "$x", "\"a\"", "[0]", "[:]"};

static const char *const characters_to_try[] = {
    " ", " ", "\\", "\"", "'",  "`",  "-",    "0", ".", ",", "e",      "+",      "#",      ";",
    "^", "~", "\n", "\t", "\f", "\v", "\x01", "é", "😀", "=", "\u00A0", "\u2013", "\u0661", "\\u"};

static const char *const malformed_literals[] = {
    "`a`",          "``",        "`01`",      "`1.`",  "`.5`",        "`+1`",       "`1 2`",
    "`[1,]`",       "`NaN`",     "`-`",       "`'a'`", "`{a:1}`",     "`Infinity`", "`True`",
    "`[1]]`",       "`\"\\a\"`", "`0x1`",     "`1e`",  "`\"\t\"`",    "`[1 2]`",    "`1/**/`",
    "`{\"a\":1,}`", "\"\\a\"",   "\"\\u12\"", "\"\"",  "\"\\ud800\"", "\"\t\"",     "\"\\'\""};

typedef struct {
    jp_text text;
    size_t count;
    struct {
        size_t start, end;
    } spans[MOST_TOKENS];
} token_list;

// Text that does not lex, or has more tokens than fit, is listed as far as that goes.
static void split(fuzz_generator *generator, jp_text text, token_list *tokens) {
    jmespath_error error;
    jp_lexer lexer = {
        .text = text, .edition = generator->edition, .arena = generator->arena, .error = &error};
    tokens->text = text;
    for (tokens->count = 0; tokens->count < MOST_TOKENS; tokens->count++) {
        jp_token token;
        jp_lexer_next(&lexer, &token);
        if (token.kind == JP_TOKEN_END || token.kind == JP_TOKEN_ERROR)
            break;
        tokens->spans[tokens->count].start = token.start;
        tokens->spans[tokens->count].end = token.end;
    }
}

static jp_text token_at(const token_list *tokens, size_t index) {
    return jp_text_part(tokens->text, tokens->spans[index].start, tokens->spans[index].end);
}

// `text` with what lies from `start` to `end` replaced by `first` and `second`.
static jp_text splice(fuzz_generator *generator, jp_text text, size_t start, size_t end,
                      jp_text first, jp_text second) {
    jp_buffer out = {0};
    jp_buffer_add(&out, jp_text_part(text, 0, start));
    jp_buffer_add(&out, first);
    if (first.length > 0 && second.length > 0 && fuzz_chance(generator->random, 60))
        jp_buffer_add_byte(&out, ' ');
    jp_buffer_add(&out, second);
    jp_buffer_add(&out, jp_text_part(text, end, text.length));
    return fuzz_keep(generator, &out);
}

static jp_text damage(fuzz_generator *generator, jp_text text) {
    fuzz_random *random = generator->random;
    size_t start = fuzz_below(random, text.length + 1);
    while (start < text.length && jp_utf8_is_continuation(text.bytes[start]))
        start++;
    size_t end = start;
    jp_text added = JP_TEXT("");
    if (fuzz_chance(random, 60)) {
        added = jp_text_of(FUZZ_PICK(random, characters_to_try));
    } else if (fuzz_chance(random, 35)) {
        end = text.length;
    } else if (end < text.length) {
        for (end++; end < text.length && jp_utf8_is_continuation(text.bytes[end]);)
            end++;
    }
    return splice(generator, text, start, end, added, JP_TEXT(""));
}

jp_text fuzz_near_miss(fuzz_generator *generator, jp_text expression) {
    enum {
        DROP,
        DOUBLE,
        SWAP,
        REPLACE,
        PREPEND,
        APPEND,
        MALFORM,
        DAMAGE
    };
    static const uint16_t weights[] = {5, 2, 3, 4, 4, 3, 1, 4};
    fuzz_random *random = generator->random;
    token_list tokens;
    split(generator, expression, &tokens);
    size_t change = fuzz_weighted(random, weights, FUZZ_COUNT(weights));
    if (tokens.count == 0 || change == DAMAGE)
        return damage(generator, expression);

    size_t chosen = fuzz_below(random, tokens.count);
    size_t next = change == SWAP && chosen + 1 < tokens.count ? chosen + 1 : chosen;
    jp_text token = token_at(&tokens, chosen);
    jp_text other = jp_text_of(change == MALFORM ? FUZZ_PICK(random, malformed_literals)
                                                 : FUZZ_PICK(random, tokens_to_try));
    jp_text none = JP_TEXT("");
    const jp_text replacements[][2] = {[DROP] = {none, none},
                                       [DOUBLE] = {token, token},
                                       [SWAP] = {token_at(&tokens, next), token},
                                       [REPLACE] = {other, none},
                                       [PREPEND] = {other, token},
                                       [APPEND] = {token, other},
                                       [MALFORM] = {other, none}};
    if (change == MALFORM && fuzz_chance(random, 50))
        return other;
    return splice(generator, expression, tokens.spans[chosen].start, tokens.spans[next].end,
                  replacements[change][0], replacements[change][1]);
}

// Takes out or puts in white space. Where two tokens grow together, that is one more near miss.
static jp_text respace(fuzz_generator *generator, jp_text expression) {
    static const char *const gaps[] = {"", " ", "", " ", "\t", "\n", "\r", "  "};
    token_list tokens;
    split(generator, expression, &tokens);
    bool is_tight = generator->mistakes > 0 && fuzz_chance(generator->random, 50);
    jp_buffer out = {0};
    size_t done = 0;
    for (size_t i = 0; i < tokens.count; i++) {
        if (!is_tight) {
            jp_buffer_add(&out, jp_text_part(expression, done, tokens.spans[i].start));
            jp_buffer_add_string(&out, FUZZ_PICK(generator->random, gaps));
        }
        jp_buffer_add(&out, token_at(&tokens, i));
        done = tokens.spans[i].end;
    }
    jp_buffer_add(&out, jp_text_part(expression, done, expression.length));
    if (!is_tight)
        jp_buffer_add_string(&out, FUZZ_PICK(generator->random, gaps));
    return fuzz_keep(generator, &out);
}

static bool is_about_values(jp_feature focus) {
    return focus == JP_FEATURE_IDENTIFIERS || focus == JP_FEATURE_LITERALS ||
           focus == JP_FEATURE_NUMBERS || focus == JP_FEATURE_UNICODE;
}

static jp_text make_expression(fuzz_generator *generator, jp_value document, bool misses) {
    // Most faults show in a small case, where no other fault can get in first.
    static const uint16_t usual_depths[] = {0, 8, 7, 4, 1};
    static const uint16_t focused_depths[] = {0, 2, 6, 6, 3};
    fuzz_random *random = generator->random;
    bool is_deeper =
        generator->focus != FUZZ_NO_FOCUS && !is_about_values(generator->focus) && !misses;
    size_t depth =
        fuzz_weighted(random, is_deeper ? focused_depths : usual_depths, FUZZ_COUNT(usual_depths));
    jp_node *tree = fuzz_tree(generator, document, (unsigned)depth);
    if (!tree)
        return (jp_text){0};
    jp_buffer out = {0};
    jp_print(&out, tree,
             fuzz_chance(random, 3) ? JMESPATH_ALL_PARENTHESES : JMESPATH_FEWEST_PARENTHESES);
    jp_text text = fuzz_keep(generator, &out);
    if (text.bytes && fuzz_chance(random, 6))
        text = respace(generator, text);
    return text.bytes && misses ? fuzz_near_miss(generator, text) : text;
}

bool fuzz_make_case(fuzz_generator *generator, fuzz_case *made) {
    // Cases differ in temper: many are plain throughout, and some are awkward throughout.
    static const unsigned factors[] = {0, 0, 1, 1, 3, 4};
    fuzz_generator own = *generator;
    own.family = 0;
    // Only the texts are kept. The rest is made in the same memory each time, which stays cached.
    uint64_t storage[SCRATCH_WORDS];
    jp_arena scratch = jp_arena_over(storage, sizeof storage, generator->arena->limit);
    own.arena = &scratch;
    own.awkward *= is_about_values(own.focus) ? 3 : FUZZ_PICK(own.random, factors);
    bool misses =
        own.mistakes > 0 && fuzz_chance(own.random, own.focus == JP_FEATURE_SYNTAX ? 80 : 14);
    if (misses)
        own.awkward /= 4;
    else
        own.mistakes *= FUZZ_PICK(own.random, factors);

    jp_value document = fuzz_document(&own);
    jp_text expression =
        document.type == JP_FAILED ? (jp_text){0} : make_expression(&own, document, misses);
    *made = (fuzz_case){0};
    if (expression.bytes) {
        jp_buffer given = {0};
        fuzz_spell_json(&own, &given, document);
        made->expression = jp_arena_copy(generator->arena, expression);
        made->given = fuzz_keep(generator, &given);
    }
    generator->forms_used = own.forms_used;
    jp_arena_free(&scratch);
    return made->expression.bytes && made->given.bytes;
}
