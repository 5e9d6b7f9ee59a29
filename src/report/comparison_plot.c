/* Performance profiles (Dolan and Moré, 2002): for each method, the share of the graphs on which it
 * is within a factor of the best method. A run without a result is within no factor. */
#include "report/comparison.h"

#include "base/file_id.h"
#include "base/partition.h"
#include "io/output.h"
#include "report/svg.h"

#include <math.h>

enum { TOP = 44, HEIGHT = 280, PANEL_WIDTH = 330, KEY_LEFT = 840, KEY_HEIGHT = 19 };
static const char *const DASHES[] = {"none", "7 4", "2 3"};
static const double LEAST_SECONDS = 1e-4;

/* Costs differ by as little as a millionth, so their axis is the logarithm of the excess, with a
 * place of its own for none. That of times is the logarithm of the factor. */
typedef struct {
    Frame frame;
    CellFigure figure;
} Panel;

/* NaN if the method has no result. */
static double factor_of(const ComparisonView *view, int graph, int method, CellFigure figure) {
    double best = NAN, own = NAN;
    for (int m = 0; m < view->method_count; m++) {
        const Outcome *cell = cell_at(view, graph, m);
        double value = isnan(cell->figure[CELL_COST]) ? NAN : cell->figure[figure];
        if (figure == CELL_SECONDS && value < LEAST_SECONDS)
            value = LEAST_SECONDS;
        best = fmin(best, value);
        if (m == method)
            own = value;
    }
    if (own == best)
        return 1;
    return best > 0 ? own / best : NAN;
}

static double place_of(const Panel *panel, double factor) {
    return log10(panel->figure == CELL_SECONDS ? factor : factor - 1);
}

static Panel fit_panel(const ComparisonView *view, CellFigure figure, double left) {
    Panel panel = {{left, TOP, PANEL_WIDTH, HEIGHT, {0, 1}, {0, 1.04}, {0, 0.2}}, figure};
    double least = INFINITY, most = -INFINITY;
    for (int g = 0; g < view->path_count; g++)
        for (int m = 0; m < view->method_count; m++) {
            const double place = place_of(&panel, factor_of(view, g, m, figure));
            if (isfinite(place)) {
                least = MIN(least, place);
                most = MAX(most, place);
            }
        }
    double *range = panel.frame.x_range;
    if (figure == CELL_SECONDS) {
        range[1] = MAX(ceil(most + 0.05), 1);
    } else {
        range[0] = isfinite(least) ? MAX(floor(least), -7) - 1 : -3;
        range[1] = isfinite(most) ? MAX(ceil(most + 0.05), range[0] + 2) : -1;
    }
    return panel;
}

static void draw_axes(OutputFile *svg, const Panel *panel) {
    const Frame *frame = &panel->frame;
    const bool is_time = panel->figure == CELL_SECONDS;
    const double bottom = TOP + HEIGHT;
    for (int power = (int)frame->x_range[0]; power <= frame->x_range[1]; power++) {
        const double x = frame_x(frame, power);
        svg_rectangle(svg, x, TOP, 1, HEIGHT, 0xE4E4E4);
        svg_rectangle(svg, x, bottom, 1, 5, 0);
        if (is_time)
            svg_text(svg, x, bottom + 18, "middle", "%g", pow(10, power));
        else if (power == frame->x_range[0])
            svg_text(svg, x, bottom + 18, "middle", "0");
        else
            svg_text(svg, x, bottom + 18, "middle", "%g", pow(10, power + 2));
    }
    svg_rectangle(svg, frame->left, bottom, frame->width, 1, 0);
    svg_y_axis(svg, frame, "share of the graphs");
    svg_text(svg, frame->left + frame->width / 2, bottom + 38, "middle", "%s",
             is_time ? "time, as a multiple of the fastest method's"
                     : "cost above the best method's, in per cent");
}

static void begin_curve(OutputFile *svg, int method, double x, double y) {
    output_print(svg,
                 "<path fill=\"none\" stroke=\"#%06x\" stroke-width=\"2\" stroke-dasharray=\"%s\" "
                 "d=\"M%ld %ld",
                 series_colour(method), DASHES[method % (int)COUNT_OF(DASHES)], lround(x),
                 lround(y));
}

static void draw_ring(OutputFile *svg, double x, double y, uint32_t colour) {
    output_print(svg, "<circle cx=\"%ld\" cy=\"%ld\" r=\"4\" fill=\"#fff\" stroke=\"#%06x\"/>\n",
                 lround(x), lround(y), colour);
}

/* `steps` is scratch for every graph. Curves lie a pixel apart, so that equal ones all show. */
static void draw_profile(OutputFile *svg, const ComparisonView *view, const Panel *panel,
                         int method, Ranked *steps) {
    const Frame *frame = &panel->frame;
    int count = 0;
    for (int g = 0; g < view->path_count; g++) {
        const double factor = factor_of(view, g, method, panel->figure);
        if (!isnan(factor))
            steps[count++] =
                (Ranked){frame_x(frame, MAX(place_of(panel, factor), frame->x_range[0])), g};
    }
    sort_ranked(steps, (size_t)count);
    const double shift = MIN(1, 8.0 / view->method_count) * (method - view->method_count / 2.0);
    begin_curve(svg, method, count ? steps[0].key : frame->left, frame_y(frame, 0));
    for (int i = 0; i < count; i++)
        output_print(svg, "H%ldV%ld", lround(steps[i].key),
                     lround(frame_y(frame, (i + 1.0) / view->path_count) + shift));
    output_print(svg, "H%ld\"/>\n", lround(frame->left + frame->width));
    for (int i = 0; i < count; i++)
        if (cell_at(view, steps[i].item, method)->status != RUN_OK)
            draw_ring(svg, steps[i].key, frame_y(frame, (i + 1.0) / view->path_count) + shift,
                      series_colour(method));
}

static void draw_key(OutputFile *svg, const ComparisonView *view) {
    for (int m = 0; m < view->method_count; m++) {
        const double y = TOP + 8 + KEY_HEIGHT * m;
        begin_curve(svg, m, KEY_LEFT, y);
        output_print(svg, "h28\"/>\n");
        svg_text(svg, KEY_LEFT + 34, y + 4, "start", "%.22s", file_name(view->method_names[m]));
    }
    const double y = TOP + 18 + KEY_HEIGHT * view->method_count;
    draw_ring(svg, KEY_LEFT + 14, y, 0);
    svg_text(svg, KEY_LEFT + 34, y + 4, "start", "a run was cut short");
}

Status draw_comparison(Context *context, const ComparisonView *view, const char *path) {
    OutputFile svg;
    TRY(output_open(context, path, &svg));
    Ranked *steps = calloc((size_t)view->path_count, sizeof *steps);
    svg.lacks_memory = !steps;
    char title[64];
    (void)snprintf(title, sizeof title, "Performance profiles on %d graph%s", view->path_count,
                   view->path_count == 1 ? "" : "s");
    svg_begin(&svg, KEY_LEFT + 190, TOP + MAX(HEIGHT, KEY_HEIGHT * view->method_count) + 50, title);
    const Panel panels[] = {fit_panel(view, CELL_COST, 70), fit_panel(view, CELL_SECONDS, 485)};
    for (size_t i = 0; steps && i < COUNT_OF(panels); i++) {
        draw_axes(&svg, &panels[i]);
        for (int m = 0; m < view->method_count; m++)
            draw_profile(&svg, view, &panels[i], m, steps);
    }
    draw_key(&svg, view);
    svg_end(&svg);
    free(steps);
    return output_close(&svg);
}
