// Hints beside a syntax error, for what people bring from other languages.
#include "engine/src/values/json.h"
#include "harness/advice/adviser.h"

// A mend is offered only if at most this many of them make the query parse.
#define MOST_MENDS 32

typedef struct {
    const char *hint; // NULL if there is none
    jp_text mended;
} remedy;

static char byte_at(const adviser *self, size_t offset) {
    return (char)(offset < self->query.length ? self->query.bytes[offset] : '\0');
}

static jp_lexer lenient_lexer(adviser *self, jmespath_error *error) {
    return (jp_lexer){self->query, JP_COMMUNITY | JP_LEGACY_LITERALS, self->arena, NULL, error, 0};
}

// Broken JSON is no legacy literal.
static bool is_legacy_literal(adviser *self, const jp_token *token) {
    jp_program program;
    return token->kind == JP_TOKEN_LITERAL && byte_at(self, token->start) == '`' &&
           !strchr("[{\"", byte_at(self, token->start + 1)) &&
           !jp_compile(self->arena, jp_text_part(self->query, token->start, token->end),
                       JP_COMMUNITY, NULL, &program, NULL);
}

jp_text advice_without_legacy_literals(jp_text query, jp_arena *arena) {
    adviser self = {query, .arena = arena};
    jmespath_error error;
    jp_lexer lexer = lenient_lexer(&self, &error);
    jp_buffer out = {0};
    size_t done = 0;
    for (jp_token token; jp_lexer_next(&lexer, &token), token.kind > JP_TOKEN_ERROR;) {
        if (is_legacy_literal(&self, &token)) {
            jp_buffer_add(&out, jp_text_part(query, done, token.start));
            jp_buffer_add(&out, string_literal(&self, jp_string_text(token.value)));
            done = token.end;
        }
    }
    jp_buffer_add(&out, jp_text_part(query, done, query.length));
    return keep_text(&self, &out);
}

static bool follows_comparator(const adviser *self, size_t start) {
    while (start > 0 && jp_is_space(byte_at(self, start - 1)))
        start--;
    return start > 0 && strchr("=<>", byte_at(self, start - 1));
}

// As a string where it is compared with, and otherwise as a key.
static jp_text with_quotes(adviser *self, size_t start, size_t end) {
    jp_text word = jp_text_part(self->query, start, end);
    if (follows_comparator(self, start) && byte_at(self, end) != '.')
        return with_text(self, start, end, string_literal(self, word));
    return with_text(self, start, end,
                     printed(self, &(jp_node){JP_NODE_FIELD, .name = jp_key_of(word)}));
}

bool quote_hyphenated(adviser *self, size_t position, jp_text *name, jp_text *mended) {
    if (position == 0 || byte_at(self, position) != '-' ||
        !is_name_byte(byte_at(self, position - 1)) || !is_name_byte(byte_at(self, position + 1)))
        return false;
    size_t start = position, end = position;
    while (start > 0 && (is_name_byte(byte_at(self, start - 1)) ||
                         (start > 1 && byte_at(self, start - 1) == '-' &&
                          is_name_byte(byte_at(self, start - 2)))))
        start--;
    while (is_name_byte(byte_at(self, end)) ||
           (byte_at(self, end) == '-' && is_name_byte(byte_at(self, end + 1))))
        end++;
    // Beside other operators with no spaces, it is how the author writes arithmetic.
    if ((start > 0 && strchr("$+*%", byte_at(self, start - 1))) ||
        (end < self->query.length && strchr("(+*%", byte_at(self, end))))
        return false;
    *name = jp_text_part(self->query, start, end);
    *mended = with_quotes(self, start, end);
    return true;
}

static remedy replacing(adviser *self, const char *hint, size_t start, size_t end,
                        const char *text) {
    return (remedy){hint, with_text(self, start, end, jp_text_of(text))};
}

static remedy for_word(adviser *self, const jp_token *token) {
    static const struct {
        const char *words, *symbol, *hint;
    } words[] = {
        {"and ", "&&", "\"and\" is written &&"},
        {"or ", "||", "\"or\" is written ||"},
        {"eq is ", "==", "== compares"},
        {"ne ", "!=", "\"not equal\" is written !="},
        {"lt le gt ge ", NULL, "numbers are compared with <, <=, > and >="},
        {"in contains like ", NULL, "contains(whole, part) looks in a list or a string"},
        {"if then else ", NULL, "a choice is written condition ? one : other"},
    };
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (!is_among(jp_string_text(token->value), words[i].words))
            continue;
        if (!words[i].symbol)
            return (remedy){words[i].hint, {0}};
        return replacing(self, words[i].hint, token->start, token->end, words[i].symbol);
    }
    return (remedy){0};
}

static remedy for_equals_sign(adviser *self, const jp_token *before, size_t at,
                              const jmespath_error *error) {
    char next = byte_at(self, at + 1);
    if (before->kind == JP_TOKEN_COMPARATOR && before->end == at)
        return replacing(self, "== and != never convert, so there is no third =", at, at + 1, "");
    if (next == '>' || next == '<')
        return replacing(self, "the = comes second", at, at + 2, next == '>' ? ">=" : "<=");
    if (next == '~')
        return (remedy){"there are no patterns, but contains(), starts_with() and ends_with()",
                        {0}};
    if (jp_text_equal(jp_text_of(error->message), JP_TEXT("expected ':'")))
        return replacing(self, "a colon follows a key", at, at + 1, ":");
    return replacing(self, "== compares, and a single = does not", at, at + 1, "==");
}

static remedy for_number(adviser *self, const jp_token *before, const jp_token *token) {
    bool is_step = before->kind == JP_TOKEN_DOT;
    size_t end = token->end;
    while (is_name_byte(byte_at(self, end)) || byte_at(self, end) == '-' ||
           (!is_step && byte_at(self, end) == '.'))
        end++;
    jp_text word = jp_text_part(self->query, token->start, end);
    jp_text number = number_literal(self, word);
    if (number.length == 0)
        return (remedy){"what starts with a digit needs quotes",
                        with_quotes(self, token->start, end)};
    if (!is_step)
        return (remedy){NULL, with_text(self, token->start, end, number)};
    jp_buffer index = {0};
    jp_buffer_format(&index, "[%.*s]", (int)word.length, word.bytes);
    return (remedy){"an index goes in brackets, and a key of digits in double quotes",
                    with_text(self, before->start, end, keep_text(self, &index))};
}

static remedy for_bracket(adviser *self, const jp_token *bracket, const jp_token *token) {
    if (token->kind == JP_TOKEN_QUESTION)
        return replacing(self, "[? has no space in it", bracket->start, token->end, "[?");
    if ((token->kind == JP_TOKEN_QUOTED_NAME || token->kind == JP_TOKEN_LITERAL) &&
        token->value.type == JP_STRING && byte_at(self, token->end) == ']') {
        jp_node key = {JP_NODE_FIELD, .name = jp_key_of(jp_string_text(token->value))};
        jp_buffer step = {0};
        jp_buffer_add_byte(&step, '.');
        jp_buffer_add(&step, printed(self, &key));
        return (remedy){"a key follows a dot, in double quotes if it needs any",
                        with_text(self, bracket->start, token->end + 1, keep_text(self, &step))};
    }
    for (size_t at = token->start; at < self->query.length && byte_at(self, at) != ']'; at++)
        if (strchr("=<>", byte_at(self, at)))
            return replacing(self, "a filter starts with [?", bracket->start, bracket->end, "[?");
    return (remedy){0};
}

static remedy for_character(adviser *self, size_t at) {
    static const char quotes[] = "a word processor has changed the quotes";
    static const char unseen[] = "this character cannot be seen, and is no white space";
    static const struct {
        const char *character, *plain, *hint;
    } characters[] = {
        {"\u2018", "'", quotes},
        {"\u2019", "'", quotes},
        {"\u201C", "\"", quotes},
        {"\u201D", "\"", quotes},
        {"\u00A0", " ", unseen},
        {"\u200B", "", unseen},
        {"\uFEFF", "", unseen},
        {"\\", "", "a backslash that was meant for a shell is still here"},
    };
    jp_text rest = jp_text_part(self->query, at, self->query.length);
    for (size_t i = 0; i < COUNT_OF(characters); i++) {
        jp_text own = jp_text_of(characters[i].character);
        if (rest.length < own.length || memcmp(rest.bytes, own.bytes, own.length) != 0)
            continue;
        remedy found =
            replacing(self, characters[i].hint, at, at + own.length, characters[i].plain);
        // The closing quote is inside the string that the opening one now starts.
        if (i == 0 || i == 2) {
            adviser next = {found.mended, .arena = self->arena};
            size_t closer = jp_text_find(jp_text_part(next.query, at, next.query.length),
                                         jp_text_of(characters[i + 1].character));
            if (closer != JP_NOT_FOUND)
                found = replacing(&next, quotes, at + closer, at + closer + own.length,
                                  characters[i].plain);
        }
        return found;
    }
    return (remedy){0};
}

static remedy remedy_for(adviser *self, const jmespath_error *error) {
    jmespath_error ignored;
    jp_lexer lexer = lenient_lexer(self, &ignored);
    jp_token before = {.kind = JP_TOKEN_END}, token;
    for (; jp_lexer_next(&lexer, &token),
           token.kind > JP_TOKEN_ERROR && token.end <= error->position;)
        before = token;
    remedy found = {"a name with a hyphen needs quotes", {0}};
    jp_text name;
    jp_program program;
    if (is_legacy_literal(self, &token))
        return (remedy){"backticks hold JSON; only some classic libraries take anything else there "
                        "for a string",
                        advice_without_legacy_literals(self->query, self->arena)};
    if (quote_hyphenated(self, error->position, &name, &found.mended))
        return found;
    if (jp_compile(self->arena, self->query, JP_COMMUNITY, NULL, &program, NULL))
        return (remedy){"it needs the Community edition", {0}};
    if (before.kind == JP_TOKEN_NAME && is_among(jp_string_text(before.value), "not "))
        return (remedy){"\"not\" is written !, as in !(a == b)", {0}};
    if (before.kind == JP_TOKEN_OPEN_BRACKET && (found = for_bracket(self, &before, &token)).hint)
        return found;
    switch (token.kind) {
    case JP_TOKEN_NAME:
        return for_word(self, &token);
    case JP_TOKEN_ASSIGN:
        return for_equals_sign(self, &before, token.start, error);
    case JP_TOKEN_NUMBER:
        return before.kind == JP_TOKEN_DOT || strstr(error->message, "backticks")
                   ? for_number(self, &before, &token)
                   : (remedy){0};
    case JP_TOKEN_COMPARATOR:
        return before.op == JP_OP_LESS && token.op == JP_OP_GREATER && before.end == token.start
                   ? replacing(self, "\"not equal\" is written !=", before.start, token.end, "!=")
                   : (remedy){0};
    case JP_TOKEN_AMPERSAND:
        if (strstr(error->message, "',' or ')'"))
            return replacing(self, "a comma goes between arguments", before.end, token.start, ", ");
        return strstr(error->message, "'&'")
                   ? (remedy){0}
                   : replacing(self, "\"and\" is written &&", token.start, token.end, "&&");
    case JP_TOKEN_DOT:
        if (before.kind == JP_TOKEN_DOT)
            return (remedy){"there is no search at every depth; name each level, or use *", {0}};
        return replacing(self, "a path starts without a dot", token.start, token.end, "");
    default:
        return for_character(self, error->position);
    }
}

void hint_at_syntax(adviser *self, const jmespath_error *error, advice *item) {
    remedy found = remedy_for(self, error);
    item->hint = found.hint;
    for (size_t i = 0; i < MOST_MENDS && found.mended.length > 0; i++) {
        adviser next = {found.mended, self->edition, .arena = self->arena};
        jp_program program;
        jmespath_error left;
        if (jp_compile(self->arena, next.query, self->edition, NULL, &program, &left)) {
            item->mended = next.query;
            return;
        }
        found = left.kind == JMESPATH_ERROR_SYNTAX ? remedy_for(&next, &left) : (remedy){0};
    }
}
