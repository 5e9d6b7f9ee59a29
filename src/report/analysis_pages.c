#include "report/pages.h"

#include "io/output.h"
#include "report/plots.h"
#include "report/tables.h"

#include <math.h>

enum { CURVE_STEPS = 100, MAP_SIDE = 300 };

static void show_rule(OutputFile *page, const Rule *rule) {
    static const char *const LABELS[CURVES] = {"+edge, in the pivot's set", "+edge, outside it",
                                               "-edge"};
    const Frame frame = {80, 20, 560, 220, {0, 1}, {0, 1.04}};
    page_section(page, "The rule",
                 rule->shares_draw ? "A vertex's chance to join the pivot, by their distance x. "
                                     "One draw decides all of a pivot's +edges."
                                   : "A vertex's chance to join the pivot, by their distance x.");
    svg_begin(page, 880, 290, "");
    svg_axes(page, &frame, "x", "chance to join");
    for (int kind = 0; kind < CURVES; kind++) {
        const Curve *curve = &rule->curves[kind];
        svg_key(page, 670, 40 + 20 * kind, series_colour(kind), LABELS[kind]);
        for (const Piece *piece = curve->data; piece < curve->data + curve->size; piece++) {
            const int steps = (int)ceil((piece->to - piece->from) * CURVE_STEPS);
            /* Curves often coincide, so each has its own offset. */
            output_print(page,
                         "<polyline fill=\"none\" stroke=\"#%06x\" stroke-width=\"2\" points=\"",
                         series_colour(kind));
            for (int step = 0; steps && step <= steps; step++) {
                const double x = piece->from + (piece->to - piece->from) * step / steps;
                output_print(page, "%ld,%ld ", lround(frame_x(&frame, x)),
                             lround(frame_y(&frame, piece_chance(piece, x))) -
                                 2L * (kind == CURVE_PLUS_OUT));
            }
            output_print(page, "\"/>\n");
        }
    }
    svg_end(page);
}

Status write_triangles_page(Context *context, json_t *figures, const Rule *rule,
                            const TriangleTable *table, double alpha) {
    OutputFile page;
    TRY(page_open(context, figures, &page, "Triangles of %s", rule->name));
    page_section(&page, "The worst triangle of each sign pattern",
                 "These are samples: best_alpha is an estimate from below, and no proof. A single "
                 "sign is a pair.");
    page_table(&page, json_incref(json_object_get(figures, "patterns")));
    page_section(&page, "Slack",
                 "Budget less cost. Red marks triangles that cost more than their budget.");
    draw_slack_maps(&page, table, alpha);
    show_rule(&page, rule);
    return page_close(&page);
}

/* A matrix with a row for each interval of the grid. */
typedef struct {
    const Grid *grid;
    const double *values;
    double largest;
} IntervalMap;

static int32_t interval_of_pixel(const Grid *grid, int pixel) {
    int32_t interval = 0;
    while (grid->x[interval + 1] < (pixel + 0.5) / MAP_SIDE)
        interval++;
    return interval;
}

static uint32_t signed_root_colour(double share) {
    return diverging_colour(copysign(sqrt(fabs(share)), share));
}

static uint32_t interval_colour(const void *data, int column, int row) {
    const IntervalMap *map = data;
    return signed_root_colour(
        map->values[interval_of_pixel(map->grid, column) * map->grid->intervals +
                    interval_of_pixel(map->grid, MAP_SIDE - 1 - row)] /
        map->largest);
}

static void draw_interval_map(OutputFile *page, const Grid *grid, const double *values,
                              const char *title) {
    const Frame frame = {62, 40, MAP_SIDE, MAP_SIDE, {0, 1}, {0, 1}};
    IntervalMap map = {grid, values, 1e-12};
    bool has_sign[2] = {0};
    /* The last interval holds nearly all pairs of a sparse graph, and would leave the rest white.
     */
    for (int32_t i = 0, last = grid->intervals - 1; i < grid->intervals * grid->intervals; i++) {
        if (i % grid->intervals < last && i / grid->intervals < last)
            map.largest = MAX(map.largest, fabs(values[i]));
        has_sign[values[i] > 0] |= values[i] != 0;
    }
    svg_begin(page, 444, 390, title);
    svg_raster(page, &frame, MAP_SIDE, interval_colour, &map);
    svg_axes(page, &frame, "x of one pair", "x of another");
    for (int i = 0; i < 5; i++) {
        const double share = (2 - i) * abs(2 - i) / 4.0;
        char label[REAL_TEXT_SIZE];
        (void)snprintf(label, sizeof label,
                       map.largest >= 100 && map.largest < 1e6 ? "%.0f" : "%.2g",
                       share * map.largest);
        if (share == 0 || has_sign[share > 0])
            svg_key(page, 368, 52 + 16 * (i - 2 * !has_sign[1]), signed_root_colour(share), label);
    }
    svg_end(page);
}

Status write_instance_page(Context *context, json_t *figures, const Rule *rule,
                           const Survey *survey, const Moments *moments) {
    OutputFile page;
    TRY(page_open(context, figures, &page, "One instance's triangles under %s", rule->name));
    page_section(&page, "Moments",
                 "The sums of Q<sub>u</sub> and F<sub>u</sub> over all pivots u, by the intervals "
                 "of two of its pairs. Both must be positive semidefinite.");
    draw_interval_map(&page, survey->grid, moments->sum[COVARIANCE], "Covariances Q");
    draw_interval_map(&page, survey->grid, moments->sum[FREQUENCY], "Frequencies F");
    show_rule(&page, rule);
    return page_close(&page);
}

static void show_deficits(OutputFile *page, const FactorSdp *sdp) {
    const int32_t order = sdp->grid->intervals;
    double *least = calloc((size_t)order * order, sizeof *least);
    page->lacks_memory |= !least;
    for (const Corner *corner = sdp->corners.data; least && corner->cell >= 0; corner++)
        for (int i = 0; i < 9; i++) {
            double *entry = &least[corner->interval[i / 3] * order + corner->interval[i % 3]];
            *entry = i / 3 == i % 3 ? *entry : MIN(*entry, corner->slack);
        }
    page_section(page, "Where cost exceeds budget",
                 "The least slack of the cells that have two given intervals, where it is "
                 "negative. Other triangles must pay for these.");
    if (least)
        draw_interval_map(page, sdp->grid, least, "Negative slack");
    free(least);
}

Status write_sdp_page(Context *context, json_t *figures, const FactorSdp *sdp) {
    OutputFile page;
    json_t *mix = json_object_get(figures, "worst_mix");
    TRY(page_open(context, figures, &page, "The factor-revealing SDP of %s", sdp->rule->name));
    page_section(
        &page, "Verdict",
        json_is_true(json_object_get(figures, "proved"))
            ? "The ratio is proved: its certificate passed the exact check."
        : sdp->holds
            ? "The ratio holds in floating point. That is no proof; --certificate seeks one."
        : sdp->decided ? "The ratio is not shown to hold on this grid. Any rows below are the "
                         "heaviest corners of the mix that breaks it."
                       : "The job ended before a verdict.");
    if (json_array_size(mix))
        page_table(&page, json_incref(mix));
    if (sdp->decided)
        show_deficits(&page, sdp);
    if (sdp->holds) {
        page_section(&page, "The dual matrices",
                     "They move slack between triangles, at no gain in total.");
        draw_interval_map(&page, sdp->grid, sdp->dual[0], "A, on covariances");
        draw_interval_map(&page, sdp->grid, sdp->dual[1], "B, on frequencies");
    }
    show_rule(&page, sdp->rule);
    return page_close(&page);
}

static void show_kernels(OutputFile *page, const ProofView *view) {
    static const char *const TITLES[KERNEL_MAPS] = {
        "A on two +edges", "A on a +edge (across) and a -edge", "A on two -edges",
        "B on two +edges", "B on a +edge (across) and a -edge", "B on two -edges"};
    Grid grid = {.intervals = KERNEL_SAMPLES};
    for (int i = 0; i <= KERNEL_SAMPLES; i++)
        grid.x[i] = (double)i / KERNEL_SAMPLES;
    page_section(page, "The kernels",
                 "A weighs covariances, and B counts. They move slack between triangles, at no "
                 "gain in total.");
    for (int map = 0; map < KERNEL_MAPS; map++)
        draw_interval_map(page, &grid, view->kernel[map], TITLES[map]);
}

Status write_proof_page(Context *context, json_t *figures, const ProofView *view) {
    OutputFile page;
    TRY(page_open(context, figures, &page, "The ratio of %s", view->rule->name));
    page_section(&page, "The triangles that bind",
                 "No kernel of this basis serves this mix of triangles better, so a better rule "
                 "must. A single sign is a pair.");
    page_table(&page, json_incref(json_object_get(figures, "binding")));
    show_rule(&page, view->rule);
    show_kernels(&page, view);
    page_section(&page, "Slack",
                 "Budget less cost and the kernels' charge, on samples. White is tight.");
    draw_slack_maps(&page, view->table, view->alpha);
    return page_close(&page);
}
