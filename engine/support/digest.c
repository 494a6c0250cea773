#include "engine/support/digest.h"

// FNV-1a, with the length mixed in so that "ab", "c" differs from "a", "bc".
uint64_t text_digest(uint64_t digest, jp_text text) {
    const uint64_t basis = 0xCBF29CE484222325;
    const uint64_t prime = 0x100000001B3;
    digest ^= basis;
    for (size_t i = 0; i < text.length; i++)
        digest = (digest ^ (unsigned char)text.bytes[i]) * prime;
    digest = (digest ^ text.length) * prime;
    return digest ^ (digest >> 32);
}
