/* Spreads the triangle kernels over threads. */
#include "backend/cpu/cpu.h"
#include "backend/cpu/lanes.h"

Status cpu_tabulate_lattice(Device *device, const Lattice *lattice) {
    LaneLattice *tabulate = AT_SIMD_LEVEL(device, lane_lattice);
#pragma omp parallel for num_threads(device->threads) schedule(dynamic)
    for (int32_t first = 0; first < lattice->points; first++)
        tabulate(lattice, first);
    return CCLP_OK;
}

Status cpu_bound_cells(Device *device, const CellBatch *batch) {
    LaneCell *bound = AT_SIMD_LEVEL(device, lane_cell);
#pragma omp parallel for num_threads(device->threads) schedule(dynamic, 16)
    for (int32_t cell = 0; cell < batch->cells; cell++)
        batch->bound[cell] = bound(batch, cell);
    return CCLP_OK;
}

Status cpu_take_census(Device *device, const Census *census) {
    LaneCensus *count = AT_SIMD_LEVEL(device, lane_census);
    bool failed = false;
#pragma omp parallel num_threads(device->threads) reduction(|| : failed)
    {
        Tally *tally = calloc((size_t)census->cells, sizeof *tally);
        failed = !tally;
#pragma omp for schedule(dynamic, 16)
        for (int64_t arc = census->first_arc; arc < census->end_arc; arc++)
            if (tally)
                count(census, arc, tally);
#pragma omp critical(cclp_census)
        for (int32_t cell = 0; tally && cell < census->cells; cell++)
            add_tally(&census->tally[cell], tally[cell]);
        free(tally);
    }
    return cpu_memory_status(device, !failed);
}
