#include "report/tables.h"

#include "io/output.h"

#include <math.h>

#define CELL_COLUMNS "cell,from1,to1,from2,to2,from3,to3,p_from,p_to"

static void output_cell_bounds(OutputFile *file, const Grid *grid, int32_t index) {
    const Cell *cell = &grid->cells.data[index];
    output_print(file, "%d", index);
    for (int side = 0; side < 3; side++)
        output_print(file, ",%s,%s", grid->text[cell->interval[side]],
                     grid->text[cell->interval[side] + 1]);
    output_cell(file, cell->p[0]);
    output_cell(file, cell->p[1]);
}

Status write_sdp_cells(Context *context, const FactorSdp *sdp, const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    output_print(&file, "%s,least_slack,weight\n", CELL_COLUMNS);
    const Corner *corner = sdp->corners.data;
    while (corner->cell >= 0) {
        const int32_t cell = corner->cell;
        double weight = 0;
        for (; corner->cell == cell; corner++)
            weight += corner->weight;
        output_cell_bounds(&file, sdp->grid, cell);
        output_cell(&file,
                    sdp->minima.of_cell[cell] < NO_TRIANGLE ? sdp->minima.of_cell[cell] : NAN);
        output_cell(&file, sdp->holds ? NAN : weight);
        output_print(&file, "\n");
    }
    return output_close(&file);
}

Status write_census_cells(Context *context, const Survey *survey, double alpha, const char *path) {
    OutputFile file;
    TRY(output_open(context, path, &file));
    output_print(&file, "%s,triangles,cost,budget\n", CELL_COLUMNS);
    for (int32_t cell = 0; cell < survey->census.cells; cell++) {
        const Tally *tally = &survey->census.tally[cell];
        if (survey->count[cell] == 0)
            continue;
        output_cell_bounds(&file, survey->grid, cell);
        output_print(&file, ",%.0f", survey->count[cell]);
        output_cell(&file, (double)tally->cost * TALLY_UNIT);
        output_cell(&file, (double)tally->budget * TALLY_UNIT * budget_scale(alpha));
        output_print(&file, "\n");
    }
    return output_close(&file);
}
