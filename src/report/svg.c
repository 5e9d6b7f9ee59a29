#include "report/svg.h"

#include "io/encoding.h"
#include "io/output.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

void output_markup_text(OutputFile *file, Span text) {
    for (size_t length = 0; text.length; text = span_after(text, MAX(length, 1))) {
        const uint8_t *at = (const uint8_t *)text.text;
        length = character_length(text);
        /* XML has no place for control characters, U+FFFE and U+FFFF. */
        if (!length || *at < ' ' ||
            (length == 3 && at[0] == 0xEF && at[1] == 0xBF && at[2] >= 0xBE))
            output_print(file, "?");
        else if (strchr("<>&\"'", *at))
            output_print(file, "&#%d;", *at);
        else
            output_span(file, (Span){text.text, length});
    }
}

void svg_begin(OutputFile *file, int width, int height, const char *title) {
    output_print(file,
                 "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                 "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"12\">\n",
                 width, height, width, height);
    svg_rectangle(file, 0, 0, width, height, 0xFFFFFF);
    output_print(file, "<g font-size=\"15\">\n");
    svg_text(file, width / 2.0, 24, "middle", "%s", title);
    output_print(file, "</g>\n");
}

void svg_end(OutputFile *file) {
    output_print(file, "</svg>\n");
}

void svg_text(OutputFile *file, double x, double y, const char *reference, const char *format,
              ...) {
    char text[256];
    FORMAT_ARGUMENTS(text, format);
    output_print(file, "<text x=\"%ld\" y=\"%ld\" text-anchor=\"%s\">", lround(x), lround(y),
                 reference);
    output_markup_text(file, span_of(text));
    output_print(file, "</text>\n");
}

void svg_rectangle(OutputFile *file, double x, double y, double width, double height,
                   uint32_t colour) {
    /* Keeps shared sides off the half pixel, where noise would round them apart. */
    x += 0.01;
    y += 0.01;
    output_print(file, "<rect x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%ld\" fill=\"#%06x\"/>\n",
                 lround(x), lround(y), lround(x + width) - lround(x),
                 lround(y + height) - lround(y), colour);
}

static double tick_spacing(const double range[2], double least) {
    const double rough = MAX((range[1] - range[0]) / 6, least),
                 power = pow(10, floor(log10(rough)));
    return power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
}

static void draw_ticks(OutputFile *file, const Frame *frame, int axis) {
    const double *range = axis ? frame->y_range : frame->x_range,
                 spacing = tick_spacing(range, frame->least_tick[axis]),
                 bottom = frame->top + frame->height;
    for (int64_t i = (int64_t)ceil(range[0] / spacing - 1e-9);
         (double)i <= range[1] / spacing + 1e-9; i++) {
        const double value = (double)i * spacing;
        if (axis) {
            svg_rectangle(file, frame->left - 5, frame_y(frame, value), 4, 1, 0);
            svg_text(file, frame->left - 8, frame_y(frame, value) + 4, "end", "%.9g", value);
        } else {
            svg_rectangle(file, frame_x(frame, value), bottom, 1, 5, 0);
            svg_text(file, frame_x(frame, value), bottom + 18, "middle", "%.9g", value);
        }
    }
}

void svg_x_axis(OutputFile *file, const Frame *frame) {
    svg_rectangle(file, frame->left - 1, frame->top + frame->height, frame->width + 1, 1, 0);
    draw_ticks(file, frame, 0);
}

void svg_y_axis(OutputFile *file, const Frame *frame, const char *title) {
    svg_rectangle(file, frame->left - 1, frame->top, 1, frame->height, 0);
    if (!title)
        return;
    draw_ticks(file, frame, 1);
    output_print(file, "<g transform=\"translate(%ld %ld) rotate(-90)\">\n",
                 lround(frame->left - (frame->y_range[1] >= 1e5 ? 72 : 52)),
                 lround(frame->top + frame->height / 2));
    svg_text(file, 0, 0, "middle", "%s", title);
    output_print(file, "</g>\n");
}

void svg_axes(OutputFile *file, const Frame *frame, const char *x_title, const char *y_title) {
    svg_x_axis(file, frame);
    svg_text(file, frame->left + frame->width / 2, frame->top + frame->height + 36, "middle", "%s",
             x_title);
    svg_y_axis(file, frame, y_title);
}

uint32_t diverging_colour(double value) {
    const uint32_t end = value < 0 ? 0xB2182B : 0x2166AC;
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8)
        colour |= (uint32_t)lround(255 - MIN(fabs(value), 1) * (255 - (end >> shift & 255)))
                  << shift;
    return colour;
}

void svg_dot(OutputFile *file, double x, double y, int radius, uint32_t colour) {
    output_print(file,
                 "<circle cx=\"%ld\" cy=\"%ld\" r=\"%d\" fill=\"#%06x\" fill-opacity=\"0.8\"/>\n",
                 lround(x), lround(y), radius, colour);
}

void svg_line(OutputFile *file, double from_x, double from_y, double to_x, double to_y,
              uint32_t colour) {
    output_print(file, "<path d=\"M%ld %ldL%ld %ld\" stroke=\"#%06x\" stroke-width=\"1.5\"/>\n",
                 lround(from_x), lround(from_y), lround(to_x), lround(to_y), colour);
}

uint32_t series_colour(int series) {
    static const uint32_t COLOURS[] = {0x2166AC, 0xD6402B, 0x1B8A5A, 0x9A55B0,
                                       0xD99000, 0x00A0B0, 0x7A5230, 0x606060};
    return COLOURS[series % (int)COUNT_OF(COLOURS)];
}

void svg_key(OutputFile *file, double x, double y, uint32_t colour, const char *label) {
    svg_rectangle(file, x, y - 10, 12, 12, colour);
    svg_text(file, x + 18, y, "start", "%s", label);
}
