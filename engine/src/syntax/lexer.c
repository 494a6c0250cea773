#include "engine/src/syntax/lexer.h"

#include "engine/src/catalogue/choices.h"
#include "engine/src/values/json.h"

static bool starts_name(char byte) {
    return ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || byte == '_';
}

static size_t end_of_name(jp_text text, size_t offset) {
    while (offset < text.length &&
           (starts_name(text.bytes[offset]) || jp_is_digit(text.bytes[offset])))
        offset++;
    return offset;
}

bool jp_is_bare_name(jp_text name) {
    return name.length > 0 && starts_name(name.bytes[0]) && end_of_name(name, 0) == name.length;
}

static bool has_classic_text(const jp_lexer *lexer) {
    return !(lexer->edition & JP_COMMUNITY_TEXT);
}

// NUL past the end.
static char byte_at(const jp_lexer *lexer, size_t offset) {
    return (char)(offset < lexer->text.length ? lexer->text.bytes[offset] : '\0');
}

static jp_token_kind fail(jp_lexer *lexer, jp_rule rule, size_t position, const char *message) {
    jp_note(lexer->trace, rule);
    jp_error_set(lexer->error, JMESPATH_ERROR_SYNTAX, position, "%s", message);
    return JP_TOKEN_ERROR;
}

static jp_token_kind no_memory(jp_lexer *lexer, const jp_token *token) {
    jp_error_no_memory(lexer->error, token->start);
    return JP_TOKEN_ERROR;
}

// Passes on the JSON reader's complaint about text that starts at `offset`.
static jp_token_kind fail_as_reader(jp_lexer *lexer, const jmespath_error *cause, size_t offset,
                                    const char *place) {
    jp_error_set(lexer->error,
                 cause->kind == JMESPATH_ERROR_LIMIT ? cause->kind : JMESPATH_ERROR_SYNTAX,
                 offset + cause->position, "in %s: %s", place, cause->message);
    return JP_TOKEN_ERROR;
}

// Takes the text up to the next copy of the token's first byte that no backslash escapes.
static bool take_quoted(jp_lexer *lexer, const jp_token *token, jp_text *content,
                        bool *has_escapes) {
    jp_text text = lexer->text;
    const char *first = text.bytes + token->start + 1, *end = text.bytes + text.length;
    for (const char *mark = first; (mark = memchr(mark, first[-1], (size_t)(end - mark))); mark++) {
        const char *backslashes = mark;
        while (backslashes > first && backslashes[-1] == '\\')
            backslashes--;
        if ((mark - backslashes) % 2 == 0) {
            *content = (jp_text){first, (size_t)(mark - first)};
            *has_escapes = memchr(first, '\\', content->length) != NULL;
            lexer->offset = (size_t)(mark + 1 - text.bytes);
            return true;
        }
    }
    return false;
}

// Drops the backslash before `mark`, and before a backslash if `halves_pairs`. NULL on failure.
static jp_text drop_escapes(jp_arena *arena, jp_text content, char mark, bool halves_pairs) {
    char *bytes = jp_arena_allocate(arena, content.length);
    size_t length = 0;
    for (size_t i = 0; bytes && i < content.length; i++) {
        if (content.bytes[i] == '\\') {
            i++;
            if (content.bytes[i] != mark && !(halves_pairs && content.bytes[i] == '\\'))
                bytes[length++] = '\\';
        }
        bytes[length++] = content.bytes[i];
    }
    return (jp_text){bytes, length};
}

static jp_token_kind quoted_name(jp_lexer *lexer, jp_token *token) {
    jp_text content;
    bool has_escapes;
    jmespath_error cause;
    if (!take_quoted(lexer, token, &content, &has_escapes))
        return fail(lexer, JP_RULE_IDENTIFIER_QUOTED_MALFORMED, token->start,
                    "this identifier has no closing quote");
    if (content.length > 0 || !has_classic_text(lexer))
        jp_note(lexer->trace,
                content.length ? JP_RULE_IDENTIFIER_QUOTED : JP_RULE_IDENTIFIER_EMPTY);
    else
        jp_may_refuse(lexer->trace, JP_RULE_IDENTIFIER_EMPTY_REFUSED,
                      JP_ERROR_BIT(JMESPATH_ERROR_SYNTAX));
    jp_text quoted = jp_text_part(lexer->text, token->start, lexer->offset);
    if (jp_json_read(lexer->arena, quoted, lexer->trace, &token->value, &cause))
        return JP_TOKEN_QUOTED_NAME;
    jp_note(lexer->trace, JP_RULE_IDENTIFIER_QUOTED_MALFORMED);
    return fail_as_reader(lexer, &cause, token->start, "a quoted identifier");
}

// Returns whether the raw string may stand.
static bool note_raw_string(jp_lexer *lexer, jp_text content) {
    bool may_stand = true;
    jp_note(lexer->trace, JP_RULE_RAW_STRING_VERBATIM);
    for (size_t i = 0; i < content.length; i++) {
        if (content.bytes[i] == '\\') {
            char escaped = content.bytes[++i];
            jp_note(lexer->trace, escaped == '\''           ? JP_RULE_RAW_STRING_ESCAPED_QUOTE
                                  : escaped != '\\'         ? JP_RULE_RAW_STRING_PRESERVED_ESCAPE
                                  : has_classic_text(lexer) ? JP_RULE_RAW_STRING_BACKSLASH_PAIR
                                                            : JP_RULE_RAW_STRING_ESCAPED_BACKSLASH);
        }
        if ((unsigned char)content.bytes[i] >= ' ')
            continue;
        if (!has_classic_text(lexer))
            jp_note(lexer->trace, JP_RULE_RAW_STRING_CONTROL_CHARACTERS);
        else if (content.bytes[i] != '\n')
            may_stand = !jp_decide(lexer->trace, JP_RULE_OPEN_RAW_CONTROL_CHARACTER, 0, 2);
    }
    return may_stand;
}

static jp_token_kind raw_string(jp_lexer *lexer, jp_token *token) {
    jp_text content;
    bool has_escapes;
    if (!take_quoted(lexer, token, &content, &has_escapes))
        return fail(lexer, JP_RULE_LITERAL_UNTERMINATED, token->start,
                    "this raw string has no closing quote");
    size_t bad = jp_utf8_check(content);
    if (bad != JP_NOT_FOUND)
        return fail(lexer, JP_RULE_SYNTAX_UNKNOWN_CHARACTER, token->start + 1 + bad,
                    "this byte is not UTF-8");
    if (lexer->trace && !note_raw_string(lexer, content))
        return fail(lexer, JP_RULE_SYNTAX_GRAMMAR, token->start,
                    "a control character in a raw string");
    if (has_escapes)
        content = drop_escapes(lexer->arena, content, '\'', !has_classic_text(lexer));
    token->value = jp_string(content);
    return content.bytes ? JP_TOKEN_LITERAL : no_memory(lexer, token);
}

static bool read_as_string(jp_lexer *lexer, jp_text content, jp_value *value,
                           jmespath_error *cause) {
    char *quoted = jp_arena_allocate(lexer->arena, content.length + 2);
    if (!quoted)
        return jp_error_no_memory(cause, 0);
    quoted[0] = quoted[content.length + 1] = '"';
    memcpy(quoted + 1, content.bytes, content.length);
    if (jp_json_read(lexer->arena, (jp_text){quoted, content.length + 2}, lexer->trace, value,
                     cause))
        return true;
    cause->position = 0; // it is one in the copy
    return false;
}

// The ways in which a literal that is not JSON has been read.
enum {
    REFUSED,
    AS_STRING_CONTENT,
    TRIMMED,
    VERBATIM,
    LEGACY_READINGS
};

static bool read_legacy_literal(jp_lexer *lexer, jp_text content, jp_value *value,
                                jmespath_error *cause) {
    uint32_t reading = REFUSED;
    if (lexer->edition & JP_LEGACY_LITERALS)
        reading = AS_STRING_CONTENT;
    else if (has_classic_text(lexer))
        reading = jp_decide(lexer->trace, JP_RULE_OPEN_LEGACY_LITERAL, 0, LEGACY_READINGS);
    else
        jp_note(lexer->trace, JP_RULE_LITERAL_STRICT_JSON);

    while (reading != VERBATIM && content.length > 0 && jp_is_space(content.bytes[0]))
        content = jp_text_part(content, 1, content.length);
    if (reading == AS_STRING_CONTENT)
        return read_as_string(lexer, content, value, cause);
    *value = jp_string(content);
    return reading != REFUSED && jp_utf8_check(content) == JP_NOT_FOUND;
}

// Classic's grammar has white space around a literal's brackets and braces, but around nothing
// else.
static bool is_taken_for_json(jp_lexer *lexer, jp_text content, jp_value value) {
    bool is_padded =
        jp_is_space(content.bytes[0]) || jp_is_space(content.bytes[content.length - 1]);
    return !has_classic_text(lexer) || !is_padded || value.type == JP_ARRAY ||
           value.type == JP_OBJECT || !jp_decide(lexer->trace, JP_RULE_OPEN_LEGACY_LITERAL, 1, 2);
}

static jp_token_kind json_literal(jp_lexer *lexer, jp_token *token) {
    jp_text written;
    bool has_escapes;
    jmespath_error cause;
    if (!take_quoted(lexer, token, &written, &has_escapes))
        return fail(lexer, JP_RULE_LITERAL_UNTERMINATED, token->start,
                    "this literal has no closing backtick");
    jp_text content = has_escapes ? drop_escapes(lexer->arena, written, '`', false) : written;
    if (!content.bytes)
        return no_memory(lexer, token);
    jp_note(lexer->trace, content.length < written.length ? JP_RULE_LITERAL_ESCAPED_BACKTICK
                                                          : JP_RULE_LITERAL_JSON);
    if (jp_json_read(lexer->arena, content, lexer->trace, &token->value, &cause)) {
        if (is_taken_for_json(lexer, content, token->value))
            return JP_TOKEN_LITERAL;
        jp_error_set(&cause, JMESPATH_ERROR_SYNTAX, 0, "white space around the value");
    }
    if (cause.kind != JMESPATH_ERROR_LIMIT &&
        read_legacy_literal(lexer, content, &token->value, &cause))
        return JP_TOKEN_LITERAL;
    return fail_as_reader(lexer, &cause, token->start + 1, "a JSON literal");
}

static jp_token_kind name(jp_lexer *lexer, jp_token *token, size_t start, jp_token_kind kind) {
    lexer->offset = end_of_name(lexer->text, start);
    token->value = jp_string(jp_text_part(lexer->text, start, lexer->offset));
    return kind;
}

static jp_token_kind number(jp_lexer *lexer, jp_token *token) {
    bool is_negative = byte_at(lexer, token->start) == '-';
    int64_t value = 0;
    for (lexer->offset = token->start + is_negative; jp_is_digit(byte_at(lexer, lexer->offset));) {
        int digit = lexer->text.bytes[lexer->offset++] - '0';
        value = value > (INT64_MAX - digit) / 10 ? INT64_MAX : value * 10 + digit;
    }
    token->value = jp_integer(is_negative ? -value : value);
    return JP_TOKEN_NUMBER;
}

// Takes the next byte if it is this one.
static bool take(jp_lexer *lexer, char byte) {
    bool matches = byte_at(lexer, lexer->offset) == byte;
    lexer->offset += matches;
    return matches;
}

static jp_token_kind binary(jp_token *token, jp_token_kind kind, jp_operator op) {
    token->op = op;
    return kind;
}

// A token of a feature that classic lacks.
static jp_token_kind extension(jp_lexer *lexer, const jp_token *token, jp_token_kind kind,
                               jp_feature feature) {
    if (!jp_edition_has(lexer->edition, feature))
        return fail(lexer, JP_RULE_SYNTAX_CLASSIC_LACKS_EXTENSIONS, token->start,
                    "the classic edition has no ternary, arithmetic, variables or '$'");
    if (lexer->trace)
        lexer->trace->features |= JP_FEATURE_BIT(feature);
    return kind;
}

static jp_token_kind arithmetic(jp_lexer *lexer, jp_token *token, jp_operator op) {
    token->op = op;
    jp_token_kind kind = jp_operator_chain(op) == JP_NODE_SUM ? JP_TOKEN_SIGN : JP_TOKEN_FACTOR;
    return extension(lexer, token, kind, JP_FEATURE_ARITHMETIC);
}

static jp_token_kind other_character(jp_lexer *lexer, jp_token *token) {
    uint32_t character;
    size_t length =
        jp_utf8_decode(jp_text_part(lexer->text, token->start, lexer->text.length), &character);
    if (length == 0)
        return fail(lexer, JP_RULE_SYNTAX_UNKNOWN_CHARACTER, token->start,
                    "this byte is not UTF-8");
    lexer->offset = token->start + length;
    if (character == 0x2013 && jp_edition_has(lexer->edition, JP_FEATURE_ARITHMETIC) &&
        jp_decide(lexer->trace, JP_RULE_OPEN_EN_DASH, 0, 2))
        return arithmetic(lexer, token, JP_OP_MINUS_SIGN);
    if (character == 0x2212 || character == 0xD7 || character == 0xF7) {
        jp_note_if(lexer->trace, jp_edition_has(lexer->edition, JP_FEATURE_ARITHMETIC),
                   JP_RULE_ARITHMETIC_UNICODE_OPERATORS);
        return arithmetic(lexer, token,
                          character == 0x2212 ? JP_OP_MINUS_SIGN
                          : character == 0xD7 ? JP_OP_TIMES_SIGN
                                              : JP_OP_DIVISION_SIGN);
    }
    jp_note(lexer->trace, JP_RULE_SYNTAX_UNKNOWN_CHARACTER);
    jp_error_set(lexer->error, JMESPATH_ERROR_SYNTAX, token->start,
                 "the character U+%04X can stand only inside quotes", character);
    return JP_TOKEN_ERROR;
}

static jp_token_kind scan(jp_lexer *lexer, jp_token *token) {
    char first = lexer->text.bytes[lexer->offset++];
    if (starts_name(first))
        return name(lexer, token, token->start, JP_TOKEN_NAME);
    switch (first) {
    case '"':
        return quoted_name(lexer, token);
    case '\'':
        return raw_string(lexer, token);
    case '`':
        return json_literal(lexer, token);
    case '@':
        return JP_TOKEN_CURRENT;
    case '.':
        return JP_TOKEN_DOT;
    case ',':
        return JP_TOKEN_COMMA;
    case ':':
        return JP_TOKEN_COLON;
    case '(':
        return JP_TOKEN_OPEN_PAREN;
    case ')':
        return JP_TOKEN_CLOSE_PAREN;
    case '{':
        return JP_TOKEN_OPEN_BRACE;
    case '}':
        return JP_TOKEN_CLOSE_BRACE;
    case '[':
        return take(lexer, ']')   ? JP_TOKEN_FLATTEN
               : take(lexer, '?') ? JP_TOKEN_FILTER
                                  : JP_TOKEN_OPEN_BRACKET;
    case ']':
        return JP_TOKEN_CLOSE_BRACKET;
    case '*':
        return binary(token, JP_TOKEN_STAR, JP_OP_MULTIPLY);
    case '|':
        return take(lexer, '|') ? binary(token, JP_TOKEN_OR, JP_OP_OR)
                                : binary(token, JP_TOKEN_PIPE, JP_OP_PIPE);
    case '&':
        return take(lexer, '&') ? binary(token, JP_TOKEN_AND, JP_OP_AND) : JP_TOKEN_AMPERSAND;
    case '!':
        return take(lexer, '=') ? binary(token, JP_TOKEN_COMPARATOR, JP_OP_NOT_EQUAL)
                                : JP_TOKEN_NOT;
    case '=':
        return take(lexer, '=') ? binary(token, JP_TOKEN_COMPARATOR, JP_OP_EQUAL) : JP_TOKEN_ASSIGN;
    case '<':
        return binary(token, JP_TOKEN_COMPARATOR, take(lexer, '=') ? JP_OP_LESS_EQUAL : JP_OP_LESS);
    case '>':
        return binary(token, JP_TOKEN_COMPARATOR,
                      take(lexer, '=') ? JP_OP_GREATER_EQUAL : JP_OP_GREATER);
    case '?':
        return extension(lexer, token, JP_TOKEN_QUESTION, JP_FEATURE_TERNARY);
    case '$':
        if (!starts_name(byte_at(lexer, lexer->offset)))
            return extension(lexer, token, JP_TOKEN_ROOT, JP_FEATURE_ROOT);
        return extension(lexer, token, name(lexer, token, lexer->offset, JP_TOKEN_VARIABLE),
                         JP_FEATURE_LET);
    case '+':
        return arithmetic(lexer, token, JP_OP_ADD);
    case '-':
        return jp_is_digit(byte_at(lexer, lexer->offset))
                   ? number(lexer, token)
                   : arithmetic(lexer, token, JP_OP_SUBTRACT);
    case '/':
        return arithmetic(lexer, token, take(lexer, '/') ? JP_OP_FLOOR_DIVIDE : JP_OP_DIVIDE);
    case '%':
        return arithmetic(lexer, token, JP_OP_MODULO);
    default:
        return jp_is_digit(first) ? number(lexer, token) : other_character(lexer, token);
    }
}

void jp_lexer_next(jp_lexer *lexer, jp_token *token) {
    for (; jp_is_space(byte_at(lexer, lexer->offset)); lexer->offset++)
        jp_note_if(lexer->trace, lexer->text.bytes[lexer->offset] != ' ',
                   JP_RULE_SYNTAX_WHITESPACE);
    token->start = (uint32_t)lexer->offset;
    token->kind = lexer->offset < lexer->text.length ? scan(lexer, token) : JP_TOKEN_END;
    token->end = (uint32_t)lexer->offset;
}
