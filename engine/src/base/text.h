// Length-counted text, and the UTF-8 operations on it.
#ifndef JP_TEXT_H
#define JP_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

// Borrows its bytes, which may hold NUL and need not end in one.
typedef struct {
    const char *bytes;
    size_t length;
} jp_text;

#define JP_TEXT(literal) ((jp_text){"" literal, sizeof(literal) - 1})
#define JP_NOT_FOUND SIZE_MAX

static inline jp_text jp_text_of(const char *string) {
    return (jp_text){string, strlen(string)};
}

static inline jp_text jp_text_part(jp_text text, size_t start, size_t end) {
    return (jp_text){text.bytes + start, end - start};
}

static inline uint64_t jp_load_8(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

// Up to 8 bytes as one word, which differs for any two texts of the same length.
static inline uint64_t jp_load_short(const char *bytes, size_t length) {
    if (length >= 4) {
        uint32_t first, last;
        memcpy(&first, bytes, sizeof first);
        memcpy(&last, bytes + length - 4, sizeof last);
        return (uint64_t)first << 32 | last;
    }
    const unsigned char *few = (const unsigned char *)bytes;
    return length == 0 ? 0
                       : (uint64_t)few[0] << 16 | (uint64_t)few[length / 2] << 8 | few[length - 1];
}

// Most keys are short enough to compare without a call.
static inline bool jp_text_equal(jp_text a, jp_text b) {
    if (a.length != b.length)
        return false;
    if (a.length <= 8)
        return jp_load_short(a.bytes, a.length) == jp_load_short(b.bytes, a.length);
    return memcmp(a.bytes, b.bytes, a.length) == 0;
}

static inline bool jp_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

// White space, in JSON and between tokens alike.
static inline bool jp_is_space(char byte) {
    return byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t';
}

// Orders by bytes, which in UTF-8 is by code points.
int jp_text_compare(jp_text a, jp_text b);

static inline uint64_t jp_mix(uint64_t word) {
    word *= 0x9E3779B97F4A7C15U;
    word ^= word >> 32;
    word *= 0xD6E8FEB86659FD93U;
    return word ^ word >> 29;
}

// For tables in memory only: it differs between machines and releases, so never store it.
static inline uint64_t jp_text_hash(jp_text text, uint64_t seed) {
    uint64_t hash = seed + text.length * 0xA0761D6478BD642FU;
    for (; text.length > 8; text = jp_text_part(text, 8, text.length))
        hash = jp_mix(hash ^ jp_load_8(text.bytes));
    return jp_mix(hash ^ jp_load_short(text.bytes, text.length));
}

// The byte offset of the first `needle`, or JP_NOT_FOUND. Linear in the worst case.
size_t jp_text_find(jp_text text, jp_text needle);

// The length of the well-formed character at the start of `text`, or 0 if there is none.
size_t jp_utf8_decode(jp_text text, uint32_t *code_point);
size_t jp_utf8_encode(uint32_t code_point, char bytes[4]);
// The offset of the first byte that is not UTF-8, or JP_NOT_FOUND.
size_t jp_utf8_check(jp_text text);

// The rest take well-formed text.
size_t jp_utf8_count(jp_text text);
// The byte offset of a code point, counted from the end if negative, and clamped to the text.
size_t jp_utf8_offset(jp_text text, int64_t index);

static inline bool jp_utf8_is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static inline size_t jp_utf8_width(char first_byte) {
    unsigned char byte = (unsigned char)first_byte;
    return byte < 0x80 ? 1 : byte < 0xE0 ? 2 : byte < 0xF0 ? 3 : 4;
}

// Both count from 1, and the column is in characters.
typedef struct {
    size_t line;
    size_t column;
} jp_place;

jp_place jp_text_place(jp_text text, size_t offset);

#endif
