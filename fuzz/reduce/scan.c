#include "fuzz/reduce/scan.h"

static bool is_letter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_';
}

static bool is_one_of(char byte, const char *bytes) {
    return byte != '\0' && strchr(bytes, byte) != NULL;
}

static size_t after_character(jp_text text, size_t start) {
    size_t end = start + 1;
    while (end < text.length && jp_utf8_is_continuation(text.bytes[end]))
        end++;
    return end;
}

static bool is_escape_of(jp_text text, size_t start, const char *second_digits) {
    return start + 6 <= text.length && memcmp(text.bytes + start, "\\u", 2) == 0 &&
           is_one_of(text.bytes[start + 2], "dD") &&
           is_one_of(text.bytes[start + 3], second_digits);
}

size_t fuzz_scan_character(jp_text text, size_t start) {
    if (text.bytes[start] != '\\' || start + 1 == text.length)
        return after_character(text, start);
    if (text.bytes[start + 1] != 'u')
        return after_character(text, start + 1);
    bool is_pair = is_escape_of(text, start, "89abAB") && is_escape_of(text, start + 6, "cdefCDEF");
    size_t digits = start + (is_pair ? 8 : 2);
    size_t end = digits;
    while (end < text.length && end < digits + 4 &&
           is_one_of(text.bytes[end], "0123456789abcdefABCDEF"))
        end++;
    return end;
}

static size_t after_quoted(jp_text text, size_t start) {
    for (size_t at = start + 1; at < text.length; at++) {
        if (text.bytes[at] == text.bytes[start])
            return at + 1;
        at += text.bytes[at] == '\\';
    }
    return text.length;
}

static size_t after_symbol(jp_text text, size_t start) {
    char first = text.bytes[start];
    char second = (char)(start + 1 < text.length ? text.bytes[start + 1] : '\0');
    bool is_pair = second == '=' ? first == '=' || first == '!' || first == '<' || first == '>'
                   : first == '['
                       ? second == '?' || second == ']'
                       : first == second && (first == '|' || first == '&' || first == '/');
    return is_pair ? start + 2 : after_character(text, start);
}

bool fuzz_scan_next(jp_text text, text_piece *piece) {
    size_t start = piece->end;
    while (start < text.length && jp_is_space(text.bytes[start]))
        start++;
    if (start >= text.length)
        return false;
    char first = text.bytes[start];
    const char *second = start + 1 < text.length ? text.bytes + start + 1 : "";
    *piece = (text_piece){PIECE_SYMBOL, start, start + 1};
    if (is_letter(first) || (first == '$' && is_letter(*second))) {
        piece->kind = first == '$' ? PIECE_VARIABLE : PIECE_NAME;
        while (piece->end < text.length &&
               (is_letter(text.bytes[piece->end]) || jp_is_digit(text.bytes[piece->end])))
            piece->end++;
    } else if (jp_is_digit(first) || (first == '-' && jp_is_digit(*second))) {
        piece->kind = PIECE_NUMBER;
        while (piece->end < text.length && jp_is_digit(text.bytes[piece->end]))
            piece->end++;
    } else if (first == '"' || first == '\'' || first == '`') {
        piece->kind = PIECE_QUOTED;
        piece->end = after_quoted(text, start);
    } else {
        piece->end = after_symbol(text, start);
    }
    return true;
}
