
#include "report/plots.h"

#include "base/json.h"
#include "base/partition.h"
#include "report/page.h"

#include <math.h>

enum {
    SIZE_BINS = 29,
    MATRIX_SIDE = 600,
    NAMED_VERTICES = 48,
    LISTED_CLUSTERS = 8,
    LISTED_MEMBERS = 6
};
static const uint32_t MISSING_COLOUR = 0xF6D98A;

typedef struct {
    const Instance *instance;
    const int32_t *labels;
    Groups clusters;
    Ranked *by_size;
    int32_t *vertex_at, *pixel_of;
    int side;
    int32_t *pairs; /* for each pixel, the +edges inside clusters and those that are cut */
    int32_t most[2];
} Picture;

/* Sizes 1, 2, 3 to 4, 5 to 8, and so on. */
static int size_bin(int32_t size) {
    return size == 1 ? 0 : 32 - __builtin_clz((uint32_t)size - 1);
}

static void draw_sizes(OutputFile *page, const Picture *picture) {
    int32_t count[SIZE_BINS] = {0}, tallest = 1;
    int bins = 1;
    for (int32_t c = 0; c < picture->clusters.count; c++) {
        const int bin = size_bin(group_size(&picture->clusters, c));
        count[bin]++;
        tallest = MAX(tallest, count[bin]);
        bins = MAX(bins, bin + 1);
    }
    svg_begin(page, 880, 20 * bins + 34, "");
    svg_text(page, 120, 14, "end", "vertices");
    svg_text(page, 130, 14, "start", "clusters");
    for (int bin = 0; bin < bins; bin++) {
        const double y = 24 + 20 * bin, width = ceil(660.0 * count[bin] / tallest);
        if (bin < 2)
            svg_text(page, 120, y + 12, "end", "%d", bin + 1);
        else
            svg_text(page, 120, y + 12, "end", "%d to %d", (1 << (bin - 1)) + 1, 1 << bin);
        svg_rectangle(page, 130, y, width, 16, series_colour(0));
        svg_text(page, 136 + width, y + 12, "start", "%d", count[bin]);
    }
    svg_end(page);
}

static json_t *largest_clusters(const Picture *picture) {
    json_t *rows = json_array();
    for (int32_t rank = 0; rank < MIN(picture->clusters.count, LISTED_CLUSTERS); rank++) {
        const int32_t cluster = picture->by_size[rank].item,
                      size = group_size(&picture->clusters, cluster);
        json_t *members = json_array();
        for (int32_t i = 0; i < MIN(size, LISTED_MEMBERS); i++) {
            char buffer[NUMBER_NAME_SIZE];
            members = append_or_drop(
                members,
                json_text(vertex_name(picture->instance,
                                      group_items(&picture->clusters, cluster)[i], buffer)));
        }
        if (size > LISTED_MEMBERS)
            members = append_or_drop(members, json_string("..."));
        rows = append_or_drop(
            rows, json_pack("{si so}", "size", size, "members of the largest", members));
    }
    return rows;
}

static void count_pairs(Picture *picture) {
    const Graph *graph = &picture->instance->graph;
    for (int32_t rank = 0, place = 0; rank < picture->clusters.count; rank++) {
        const int32_t cluster = picture->by_size[rank].item;
        for (int32_t i = 0; i < group_size(&picture->clusters, cluster); i++, place++) {
            picture->vertex_at[place] = group_items(&picture->clusters, cluster)[i];
            picture->pixel_of[picture->vertex_at[place]] =
                (int32_t)((int64_t)place * picture->side / graph->n);
        }
    }
    for (int32_t u = 0; u < graph->n; u++)
        FOR_ARCS (arc, graph, u) {
            const bool is_cut = picture->labels[u] != picture->labels[arc->to];
            int32_t *count = &picture->pairs[2 * (picture->pixel_of[u] * picture->side +
                                                  picture->pixel_of[arc->to]) +
                                             is_cut];
            *count += arc_weight(graph, u, arc) > 0;
            picture->most[is_cut] = MAX(picture->most[is_cut], *count);
        }
}

static int32_t label_at_pixel(const Picture *picture, int pixel) {
    const int64_t n = picture->instance->graph.n;
    return picture->labels[picture->vertex_at[(2 * pixel + 1) * n / (2 * (int64_t)picture->side)]];
}

static uint32_t matrix_colour(const void *data, int column, int row) {
    enum { SHADES = 6 };
    const Picture *picture = data;
    const int32_t *count = picture->pairs + (size_t)2 * (row * picture->side + column);
    const bool is_cut = count[0] == 0;
    if (count[is_cut] == 0)
        return row != column && label_at_pixel(picture, row) == label_at_pixel(picture, column)
                   ? MISSING_COLOUR
                   : 0xFFFFFF;
    /* Few shades compress well. */
    const double shade =
        ceil(SHADES * log1p(count[is_cut]) / log1p(picture->most[is_cut]) - 1e-9) / SHADES;
    return diverging_colour(is_cut ? -shade : MAX(shade, 0.6));
}

static void draw_matrix(OutputFile *page, const Picture *picture) {
    const int32_t n = picture->instance->graph.n;
    const double side = n <= NAMED_VERTICES ? MIN(MATRIX_SIDE / n, 28) * n : MATRIX_SIDE;
    const Frame frame = {130, 10, side, side};
    svg_begin(page, 880, (int)MAX(side, 70) + 20, "");
    svg_rectangle(page, frame.left - 1, frame.top - 1, side + 2, side + 2, 0xBBBBBB);
    svg_raster(page, &frame, picture->side, matrix_colour, picture);
    for (int32_t place = 0; n <= NAMED_VERTICES && place < n; place++) {
        char buffer[NUMBER_NAME_SIZE];
        const Span name = vertex_name(picture->instance, picture->vertex_at[place], buffer);
        size_t shown = MIN(name.length, 16);
        while (shown < name.length && (name.text[shown] & 0xC0) == 0x80)
            shown++; /* to the end of a character */
        svg_text(page, frame.left - 6, frame.top + side * (place + 0.5) / n + 4, "end", "%.*s%s",
                 (int)shown, name.text, shown < name.length ? "..." : "");
    }
    svg_key(page, frame.left + side + 16, 24, diverging_colour(1), "+edge, kept");
    svg_key(page, frame.left + side + 16, 44, diverging_colour(-1), "+edge, cut");
    svg_key(page, frame.left + side + 16, 64, MISSING_COLOUR, "other pair, joined");
    svg_end(page);
}

void show_clusters(OutputFile *page, const Instance *instance, const int32_t *labels,
                   int32_t clusters) {
    const int32_t n = instance->graph.n, side = MIN(n, MATRIX_SIDE);
    SCOPED(arena_free) Arena arena = {0};
    Picture picture = {instance,
                       labels,
                       group_by_label(&arena, labels, n, clusters),
                       ARENA_NEW(&arena, Ranked, clusters),
                       ARENA_NEW(&arena, int32_t, n),
                       ARENA_NEW(&arena, int32_t, n),
                       side,
                       ARENA_NEW(&arena, int32_t, 2 * side * side)};
    page->lacks_memory |= arena.failed;
    if (!arena.failed) {
        for (int32_t c = 0; c < clusters; c++)
            picture.by_size[c] = (Ranked){-group_size(&picture.clusters, c), c};
        sort_ranked(picture.by_size, (size_t)clusters);
        page_section(page, "Cluster sizes", "How many clusters have each size.");
        draw_sizes(page, &picture);
        page_table(page, largest_clusters(&picture));
        page_section(page, "Adjacency matrix",
                     n <= side ? "Vertices are ordered by cluster, largest first. Red and yellow "
                                 "pairs make up the cost."
                               : "Vertices are ordered by cluster, largest first. A pixel stands "
                                 "for many pairs, and is darker the more +edges it holds.");
        count_pairs(&picture);
        draw_matrix(page, &picture);
    }
}
