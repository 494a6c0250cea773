#include "engine/src/base/text.h"

#include <unistr.h>

#define HIGH_BITS 0x8080808080808080U

int jp_text_compare(jp_text a, jp_text b) {
    size_t shared = a.length < b.length ? a.length : b.length;
    int order = shared ? memcmp(a.bytes, b.bytes, shared) : 0;
    return order ? order : (a.length > b.length) - (a.length < b.length);
}

size_t jp_text_find(jp_text text, jp_text needle) {
    if (needle.length == 0)
        return 0;
    if (needle.length > text.length)
        return JP_NOT_FOUND;
    const char *found = memmem(text.bytes, text.length, needle.bytes, needle.length);
    return found ? (size_t)(found - text.bytes) : JP_NOT_FOUND;
}

size_t jp_utf8_decode(jp_text text, uint32_t *code_point) {
    int length = text.length ? u8_mbtoucr(code_point, (const uint8_t *)text.bytes, text.length) : 0;
    return length > 0 ? (size_t)length : 0;
}

size_t jp_utf8_encode(uint32_t code_point, char bytes[4]) {
    int length = u8_uctomb((uint8_t *)bytes, code_point, 4);
    return length > 0 ? (size_t)length : 0;
}

size_t jp_utf8_check(jp_text text) {
    size_t ascii = 0;
    while (ascii + 8 <= text.length && !(jp_load_8(text.bytes + ascii) & HIGH_BITS))
        ascii += 8;
    const uint8_t *start = (const uint8_t *)text.bytes;
    const uint8_t *bad = ascii < text.length ? u8_check(start + ascii, text.length - ascii) : NULL;
    return bad ? (size_t)(bad - start) : JP_NOT_FOUND;
}

size_t jp_utf8_count(jp_text text) {
    size_t count = text.length;
    size_t i = 0;
    for (; i + 8 <= text.length; i += 8) {
        uint64_t word = jp_load_8(text.bytes + i);
        uint64_t continuations = word & ~(word << 1) & HIGH_BITS;
        count -= (size_t)((continuations >> 7) * 0x0101010101010101U >> 56);
    }
    for (; i < text.length; i++)
        count -= jp_utf8_is_continuation(text.bytes[i]);
    return count;
}

size_t jp_utf8_offset(jp_text text, int64_t index) {
    size_t offset = index < 0 ? text.length : 0;
    while (index > 0 && offset < text.length) {
        bool is_ascii_run = index >= 8 && offset + 8 <= text.length &&
                            !(jp_load_8(text.bytes + offset) & HIGH_BITS);
        offset += is_ascii_run ? 8 : jp_utf8_width(text.bytes[offset]);
        index -= is_ascii_run ? 8 : 1;
    }
    while (index < 0 && offset > 0)
        index += !jp_utf8_is_continuation(text.bytes[--offset]);
    return offset;
}

jp_place jp_text_place(jp_text text, size_t offset) {
    jp_place place = {1, 1};
    for (size_t i = 0; i < offset && i < text.length; i++) {
        if (text.bytes[i] == '\n')
            place = (jp_place){place.line + 1, 1};
        else if (!jp_utf8_is_continuation(text.bytes[i]))
            place.column++;
    }
    return place;
}
