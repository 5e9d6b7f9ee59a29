/* Just enough SVG for the product's plots. */
#pragma once

#include "io/file.h"

/* A plotting area in pixels, and the ranges that it shows. */
typedef struct {
    double left, top, width, height;
    double x_range[2], y_range[2];
    double least_tick[2]; /* 1 for an axis of counts */
} Frame;

/* Text for SVG or HTML, which cannot become markup. */
void output_markup_text(OutputFile *file, Span text);

/* A drawing is a file of its own, or part of a page. */
void svg_begin(OutputFile *file, int width, int height, const char *title);
void svg_end(OutputFile *file);
/* `reference` is "start", "middle" or "end". The text is escaped. */
PRINTF_LIKE(5)
void svg_text(OutputFile *file, double x, double y, const char *reference, const char *format, ...);
void svg_rectangle(OutputFile *file, double x, double y, double width, double height,
                   uint32_t colour);
void svg_dot(OutputFile *file, double x, double y, int radius, uint32_t colour);
void svg_line(OutputFile *file, double from_x, double from_y, double to_x, double to_y,
              uint32_t colour);
uint32_t series_colour(int series);
/* An entry of a legend. */
void svg_key(OutputFile *file, double x, double y, uint32_t colour, const char *label);

typedef uint32_t PixelColour(const void *data, int column, int row);
/* With no `y_title`, the upright axis has no scale. */
void svg_axes(OutputFile *file, const Frame *frame, const char *x_title, const char *y_title);
void svg_x_axis(OutputFile *file, const Frame *frame);
void svg_y_axis(OutputFile *file, const Frame *frame, const char *title);
/* Red at -1, through white, to blue at 1. */
uint32_t diverging_colour(double value);

static inline double frame_x(const Frame *frame, double x) {
    return frame->left +
           frame->width * (x - frame->x_range[0]) / (frame->x_range[1] - frame->x_range[0]);
}

static inline double frame_y(const Frame *frame, double y) {
    return frame->top +
           frame->height * (frame->y_range[1] - y) / (frame->y_range[1] - frame->y_range[0]);
}
