#include "report/plots.h"

#include "base/partition.h"
#include "report/svg.h"

#include <math.h>

enum { MAX_LEGEND = 16 };

typedef struct {
    Names series;
    int32_t *series_of;
    Ranked *points; /* the first axis's value, and the row */
    size_t count;
    Frame frame;
} Plot;

static void widen(double range[2]) {
    const double margin = range[0] < range[1] ? (range[1] - range[0]) / 25 : 0.01;
    const bool is_empty = range[0] > range[1];
    range[0] = is_empty ? 0 : range[0] - margin;
    range[1] = is_empty ? 1 : range[1] + margin;
}

static bool collect_points(const SweepFile *file, const Axis *first_axis, size_t max_points,
                           Plot *plot) {
    double *x_range = plot->frame.x_range, *y_range = plot->frame.y_range;
    for (int32_t row = 0; row < (int32_t)file->headline.size; row++) {
        Span rest = names_get(&file->keys, row), first = rest;
        const double y = file->headline.data[row];
        double x = 0;
        (void)next_field(&rest, ',', &first);
        if (!parse_real(first, &x))
            x = names_find(&first_axis->values, first) + 1;
        /* The hash thins the rows evenly, whatever the lengths of the axes. */
        if (isnan(y) || (uint32_t)row * 0x9E3779B9U / 0x1p32 * (double)file->headline.size >=
                            (double)max_points)
            continue;
        if ((plot->series_of[row] = names_add(&plot->series, rest.length ? rest : span_of("-"))) <
            0)
            return false;
        plot->points[plot->count++] = (Ranked){x, row};
        x_range[0] = MIN(x_range[0], x);
        x_range[1] = MAX(x_range[1], x);
        y_range[0] = MIN(y_range[0], y);
        y_range[1] = MAX(y_range[1], y);
    }
    widen(x_range);
    widen(y_range);
    sort_ranked(plot->points, plot->count);
    return true;
}

static void draw_points(OutputFile *svg, const SweepFile *file, const Plot *plot, int32_t *last) {
    for (size_t i = 0; i < plot->count; i++) {
        const int32_t series = plot->series_of[plot->points[i].item];
        const Ranked ends[2] = {plot->points[last[series] ? last[series] - 1 : (int32_t)i],
                                plot->points[i]};
        const uint32_t colour = series_colour(series);
        double x[2], y[2];
        for (int end = 0; end < 2; end++) {
            x[end] = frame_x(&plot->frame, ends[end].key);
            y[end] = frame_y(&plot->frame, file->headline.data[ends[end].item]);
        }
        svg_line(svg, x[0], y[0], x[1], y[1], colour);
        svg_dot(svg, x[1], y[1], 2, colour);
        last[series] = (int32_t)i + 1;
    }
}

static void draw_legend(OutputFile *svg, const Plot *plot, const Axis *axes, int count) {
    for (int i = 1; i < count; i++)
        svg_text(svg, 660, 40 + 15 * i, "start", "%.*s%s", SPAN_FORMAT(axes[i].name),
                 i + 1 < count ? "," : "");
    const int32_t series = (int32_t)plot->series.end.size;
    for (int32_t s = 0; count > 1 && s < MIN(series, MAX_LEGEND + 1); s++) {
        const double y = 46 + 15 * count + 17 * s;
        const Span name = s < MAX_LEGEND ? names_get(&plot->series, s) : span_of("and more");
        svg_rectangle(svg, 660, y - 5, 14, 3, s < MAX_LEGEND ? series_colour(s) : 0xFFFFFF);
        svg_text(svg, 680, y, "start", "%.*s", SPAN_FORMAT(name));
    }
}

void draw_sweep(OutputFile *svg, const SweepFile *file, const Axis *axes, int count,
                const char *figure, size_t max_points) {
    SCOPED(arena_free) Arena arena = {0};
    const size_t rows = file->headline.size;
    Plot plot = {.series_of = ARENA_NEW(&arena, int32_t, rows),
                 .points = ARENA_NEW(&arena, Ranked, rows),
                 .frame = {80, 50, 560, 400, {INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
    int32_t *last = ARENA_NEW(&arena, int32_t, rows);
    char x_title[96], title[160];
    (void)snprintf(x_title, sizeof x_title, "%.*s%s", SPAN_FORMAT(axes->name),
                   span_is(axes->name, "grid") ? ", in the order given" : "");
    (void)snprintf(title, sizeof title, "%s against %.*s", figure, SPAN_FORMAT(axes->name));
    if (!arena.failed && collect_points(file, axes, max_points, &plot)) {
        svg_begin(svg, 820, 510, title);
        svg_axes(svg, &plot.frame, x_title, figure);
        draw_points(svg, file, &plot, last);
        draw_legend(svg, &plot, axes, count);
        svg_end(svg);
    } else {
        svg->lacks_memory = true;
    }
    names_free(&plot.series);
}
