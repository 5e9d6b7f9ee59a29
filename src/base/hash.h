/* 64-bit FNV-1a, which ties a file to its graph or rule. No proof rests on it. */
#pragma once

#include <inttypes.h>
#include <stdio.h>

enum { HASH_TEXT_SIZE = 17 };
static const uint64_t EMPTY_HASH = 0xCBF29CE484222325U;

static inline uint64_t hash_byte(uint64_t hash, uint8_t byte) {
    return (hash ^ byte) * 0x100000001B3U;
}

static inline uint64_t hash_text(uint64_t hash, const char *text) {
    for (; *text; text++)
        hash = hash_byte(hash, (uint8_t)*text);
    return hash;
}

static inline const char *format_hash(uint64_t hash, char text[HASH_TEXT_SIZE]) {
    (void)snprintf(text, HASH_TEXT_SIZE, "%016" PRIx64, hash);
    return text;
}
