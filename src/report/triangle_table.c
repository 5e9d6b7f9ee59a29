
#include "report/tables.h"

#include "io/output.h"
#include "report/plots.h"

#include <math.h>

Status write_case_table(Context *context, const TriangleTable *table, double alpha,
                        const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    output_print(&file, "plus_edges,minus_edges,from1,to1,from2,to2,from3,to3,x1,x2,x3,p,cost,"
                        "budget,slack,best_alpha,least_slack\n");
    for (const TriangleCase *row = table->cases.data; row < table->cases.data + table->cases.size;
         row++) {
        const Sample *worst = &row->worst;
        int plus = 0;
        for (int i = 0; i < worst->sides; i++)
            plus += table->side[worst->point[i]].plus > 0;
        output_print(&file, "%d,%d", plus, worst->sides - plus);
        for (int i = 0; i < 3; i++) {
            const Band *band = &table->bands.data[table->band[worst->point[i]]];
            output_cell(&file, i < worst->sides ? band->from : NAN);
            output_cell(&file, i < worst->sides ? band->to : NAN);
        }
        for (int i = 0; i < 3; i++)
            output_cell(&file, i < worst->sides ? table->x[worst->point[i]] : NAN);
        const double budget = budget_scale(alpha) * worst->budget;
        const double figures[] = {
            worst->p,        worst->cost, budget, budget - worst->cost, sample_alpha(worst),
            row->least_slack};
        for (size_t i = 0; i < COUNT_OF(figures); i++)
            output_cell(&file, figures[i]);
        output_print(&file, "\n");
    }
    return output_close(&file);
}

static const double FULL_SLACK = 4;

/* A square root keeps small slack visible, and any deficit is plainly red. */
static uint32_t slack_colour(double slack) {
    return diverging_colour(slack < -1e-5 ? -0.35 - sqrt(-slack)
                                          : sqrt(MAX(slack, 0) / FULL_SLACK));
}

enum { MAP_SIDE = 300 };

typedef struct {
    const TriangleTable *table;
    bool third_plus;
    int32_t point[MAP_SIDE]; /* the nearest to each pixel */
} SlackMap;

static uint32_t map_colour(const void *data, int column, int row) {
    const SlackMap *map = data;
    const Lattice *lattice = &map->table->lattice;
    const int32_t i = map->point[column], j = map->point[MAP_SIDE - 1 - row];
    float slack = NO_SLACK;
    for (int32_t g = 0; g < lattice->groups; g++)
        if (map->table->bands.data[g].plus == map->third_plus)
            slack = MIN(slack, lattice->slack[table_index(lattice, MIN(i, j), g, MAX(i, j))]);
    return slack_colour(slack);
}

static void draw_map(OutputFile *file, const TriangleTable *table, const Frame *frame,
                     bool pair_plus, bool third_plus) {
    SlackMap map = {table, third_plus};
    for (int pixel = 0; pixel < MAP_SIDE; pixel++) {
        const double x = (pixel + 0.5) / MAP_SIDE;
        double nearest = INFINITY;
        for (int32_t i = 0; i < table->lattice.points; i++) {
            const Band *band = &table->bands.data[table->band[i]];
            if (band->plus == pair_plus && band->from <= x && x <= band->to &&
                fabs(table->x[i] - x) < nearest) {
                nearest = fabs(table->x[i] - x);
                map.point[pixel] = i;
            }
        }
    }
    svg_raster(file, frame, MAP_SIDE, map_colour, &map);
    svg_axes(file, frame, pair_plus ? "x of one +edge" : "x of one -edge",
             pair_plus ? "x of another +edge" : "x of another -edge");
}

void draw_slack_maps(OutputFile *file, const TriangleTable *table, double alpha) {
    static const char *const PATTERNS[] = {"+++", "++-", "+--", "---"};
    static const double KEY[] = {4, 2, 1, 0.25, 0, -0.01, -0.1, -0.4};
    char title[96];
    (void)snprintf(title, sizeof title, "Least slack over the third side and p, at alpha = %.6g",
                   alpha);

    svg_begin(file, 880, 800, title);
    for (int panel = 0; panel < 4; panel++) {
        const Frame frame = {panel % 2 ? 470 : 80, panel < 2 ? 70 : 445, 300, 300, {0, 1}, {0, 1}};
        svg_text(file, frame.left + frame.width / 2, frame.top - 10, "middle", "%s triangles",
                 PATTERNS[panel]);
        draw_map(file, table, &frame, panel < 2, panel % 2 == 0);
    }
    svg_text(file, 800, 60, "start", "slack");
    for (int i = 0; i < (int)COUNT_OF(KEY); i++) {
        svg_rectangle(file, 800, 70 + 22 * i, 20, 22, slack_colour(KEY[i]));
        svg_text(file, 826, 85 + 22 * i, "start", "%g", KEY[i]);
    }
    svg_end(file);
}
