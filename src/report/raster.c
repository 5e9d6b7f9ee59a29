/* Heat maps as PNG images within SVG, which keeps them small whatever they show. */
#include "report/raster.h"

#include "io/output.h"

#include <string.h>
#include <zlib.h>

enum { SIGNATURE_SIZE = 8, CHUNK_HEAD = 8, CHUNK_TAIL = 4, HEADER_SIZE = 13, FIXED_SIZE = 64 };

static void put_word(uint8_t *at, uint32_t word) {
    for (int i = 0; i < 4; i++)
        at[i] = (uint8_t)(word >> (24 - 8 * i));
}

/* Frames the data that already lie after the chunk's head. Returns the chunk's end. */
static uint8_t *close_chunk(uint8_t *chunk, const char type[4], size_t size) {
    put_word(chunk, (uint32_t)size);
    memcpy(chunk + 4, type, 4);
    put_word(chunk + CHUNK_HEAD + size, (uint32_t)crc32(0, chunk + 4, (uInt)size + 4));
    return chunk + CHUNK_HEAD + size + CHUNK_TAIL;
}

/* `bytes` must be followed by two zeros. */
static void output_base64(OutputFile *file, const uint8_t *bytes, size_t size) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        const int group = bytes[at] << 16 | bytes[at + 1] << 8 | bytes[at + 2];
        for (size_t i = 0; i < 4; i++)
            output_span(file,
                        (Span){at + i <= size ? &DIGITS[group >> (18 - 6 * i) & 63] : "=", 1});
    }
}

static bool output_png(OutputFile *file, int side, const uint8_t *rows, size_t size, Arena *arena) {
    static const uint8_t SIGNATURE[SIGNATURE_SIZE] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    uLongf packed = compressBound(size);
    uint8_t *png = ARENA_NEW(arena, uint8_t, packed + FIXED_SIZE);
    if (!png)
        return false;
    memcpy(png, SIGNATURE, SIGNATURE_SIZE);
    uint8_t *chunk = png + SIGNATURE_SIZE, *header = chunk + CHUNK_HEAD;
    put_word(header, (uint32_t)side);
    put_word(header + 4, (uint32_t)side);
    header[8] = 8; /* bits of each of */
    header[9] = 2; /* red, green and blue */
    chunk = close_chunk(chunk, "IHDR", HEADER_SIZE);
    if (compress(chunk + CHUNK_HEAD, &packed, rows, size) != Z_OK)
        return false;
    chunk = close_chunk(close_chunk(chunk, "IDAT", packed), "IEND", 0);
    output_base64(file, png, (size_t)(chunk - png));
    return true;
}

void svg_raster(OutputFile *file, const Frame *frame, int side, PixelColour *colour,
                const void *data) {
    Arena arena = {0};
    const size_t size = (size_t)side * (3 * side + 1);
    uint8_t *rows = ARENA_NEW(&arena, uint8_t, size), *at = rows;
    for (int row = 0; rows && row < side; row++) {
        *at++ = 0; /* no filter */
        for (int column = 0; column < side; column++) {
            const uint32_t pixel = colour(data, column, row);
            for (int shift = 16; shift >= 0; shift -= 8)
                *at++ = (uint8_t)(pixel >> shift);
        }
    }
    output_print(file,
                 "<image x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" "
                 "style=\"image-rendering:pixelated\" href=\"data:image/png;base64,",
                 (int)frame->left, (int)frame->top, (int)frame->width, (int)frame->height);
    file->lacks_memory |= !rows || !output_png(file, side, rows, size, &arena);
    output_print(file, "\"/>\n");
    arena_free(&arena);
}
