/* Heat maps as PNG images within SVG, which keeps them small whatever they show. */
#include "report/plots.h"

#include "io/output.h"

#include <png.h>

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

/* Returns false if out of memory. */
static bool output_png(OutputFile *file, int side, PixelColour *colour, const void *data) {
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = side, .height = side, .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    SCOPED(arena_free) Arena arena = {0};
    uint8_t *pixels = ARENA_NEW(&arena, uint8_t, 3 * side * side), *at = pixels;
    uint8_t *png = ARENA_NEW(&arena, uint8_t, size + 2);
    if (arena.failed)
        return false;
    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++) {
            const uint32_t pixel = colour(data, column, row);
            for (int shift = 16; shift >= 0; shift -= 8)
                *at++ = (uint8_t)(pixel >> shift);
        }
    if (!png_image_write_to_memory(&image, png, &size, false, pixels, 0, NULL))
        return false;
    output_base64(file, png, size);
    return true;
}

void svg_raster(OutputFile *file, const Frame *frame, int side, PixelColour *colour,
                const void *data) {
    output_print(file,
                 "<image x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" "
                 "style=\"image-rendering:pixelated\" href=\"data:image/png;base64,",
                 (int)frame->left, (int)frame->top, (int)frame->width, (int)frame->height);
    file->lacks_memory |= !output_png(file, side, colour, data);
    output_print(file, "\"/>\n");
}
