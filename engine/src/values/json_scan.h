// Skipping the plain part of a JSON string, eight bytes at a time.
#ifndef JP_JSON_SCAN_H
#define JP_JSON_SCAN_H

#include "engine/src/base/text.h"

// The first quote, backslash, control character or byte beyond ASCII, or else `end`.
static inline const char *jp_json_skip_plain(const char *next, const char *end) {
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    const uint64_t ones = 0x0101010101010101U;
    for (; end - next >= 8; next += 8) {
        uint64_t word = jp_load_8(next);
        // A byte that is below what is taken from it borrows, which sets its high bit.
        uint64_t special = ((word ^ ones * '"') - ones) | ((word ^ ones * '\\') - ones) |
                           (word - ones * ' ') | word;
        special &= ones * 0x80;
        if (special)
            return next + __builtin_ctzll(special) / 8;
    }
#endif
    while (next < end && *next != '"' && *next != '\\' && (signed char)*next >= ' ')
        next++;
    return next;
}

#endif
