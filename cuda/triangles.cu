// The triangle kernels: the sampled table, the cells' lower bounds and an instance's census.
#include "runtime.cuh"

namespace {

constexpr int THREADS = 128, WARPS = THREADS / WARP;

// A block for each first point and group. Adjacent threads take adjacent second points, so that
// loads and stores coalesce and the third point is a broadcast.
__global__ void __launch_bounds__(THREADS) lattice_kernel(const Lattice lattice) {
    const int32_t i = static_cast<int32_t>(blockIdx.x) / lattice.groups,
                  group = static_cast<int32_t>(blockIdx.x) % lattice.groups;
    for (int32_t j = i + static_cast<int32_t>(threadIdx.x); j < lattice.points; j += THREADS)
        tabulate_entry(&lattice, i, group, j);
}

// A warp for each cell; its lanes share out the boxes.
__global__ void __launch_bounds__(THREADS, 1) cells_kernel(const CellBatch batch) {
    const auto cell = static_cast<int32_t>(blockIdx.x * WARPS + threadIdx.x / WARP),
               lane = static_cast<int32_t>(threadIdx.x % WARP);
    if (cell >= batch.cells)
        return;
    double bound = bound_cell(&batch, cell, lane, WARP);
    for (int step = WARP / 2; step > 0; step /= 2) {
        const double other = __shfl_xor_sync(WHOLE_WARP, bound, step);
        bound = LESSER(bound, other);
    }
    if (lane == 0)
        batch.bound[cell] = bound;
}

__device__ void flush_tally(const Census &census, int32_t cell, Tally tally) {
    if (tally.count == 0)
        return;
    Tally *sum = census.tally + cell;
    atomicAdd(reinterpret_cast<Word *>(&sum->count), static_cast<Word>(tally.count));
    atomicAdd(reinterpret_cast<Word *>(&sum->cost), static_cast<Word>(tally.cost));
    atomicAdd(reinterpret_cast<Word *>(&sum->budget), static_cast<Word>(tally.budget));
}

// A block for each centre, a warp for each first arc, and lanes along the second. Most wedges
// fall in the same cell as the last, so a thread adds up such a run before it touches memory.
__global__ void __launch_bounds__(THREADS, 1) census_kernel(const Census census) {
    const int32_t u = census.first_centre + static_cast<int32_t>(blockIdx.x);
    const int64_t end = census.arc_start[u + 1];
    int32_t cell = 0;
    Tally run = {};
    for (int64_t first = census.arc_start[u] + threadIdx.x / WARP; first < end; first += WARPS)
        for (int64_t second = first + 1 + threadIdx.x % WARP; second < end; second += WARP) {
            const Wedge wedge = find_wedge(&census, u, first, second);
            if (wedge.cell < 0)
                continue;
            if (wedge.cell != cell) {
                flush_tally(census, cell, run);
                cell = wedge.cell;
                run = {};
            }
            add_tally(&run, tally_triangle(census.arc_side[first], census.arc_side[second],
                                           wedge.third, wedge.p));
        }
    flush_tally(census, cell, run);
}

} // namespace

cclp_status cuda_tabulate_lattice(Device *device, const Lattice *lattice) {
    DeviceMemory memory;
    Lattice copy = *lattice;
    const size_t entries = table_index(lattice, lattice->points, 0, 0);
    CUDA_TRY(device, memory.upload(&copy.group_start, static_cast<size_t>(copy.groups) + 1));
    CUDA_TRY(device, memory.upload(&copy.fields, SIDE_FIELDS * static_cast<size_t>(copy.stride)));
    if (copy.charges)
        CUDA_TRY(device,
                 memory.upload(&copy.charges, 2 * static_cast<size_t>(copy.points) * copy.stride));
    CUDA_TRY(device, memory.allocate(&copy.ratio, entries));
    CUDA_TRY(device, memory.allocate(&copy.slack, entries));
    CUDA_TRY(device, launch(lattice_kernel, static_cast<size_t>(copy.points) * copy.groups, THREADS,
                            0, copy));
    CUDA_TRY(device, download(lattice->ratio, copy.ratio, entries));
    CUDA_TRY(device, download(lattice->slack, copy.slack, entries));
    return CCLP_OK;
}

cclp_status cuda_bound_cells(Device *device, const CellBatch *batch) {
    DeviceMemory memory;
    CellBatch copy = *batch;
    const auto cells = static_cast<size_t>(batch->cells);
    CUDA_TRY(device, memory.upload(&copy.chord_start, static_cast<size_t>(copy.intervals) + 1));
    CUDA_TRY(device,
             memory.upload(&copy.chords, static_cast<size_t>(batch->chord_start[copy.intervals])));
    CUDA_TRY(device, memory.upload(&copy.cell, cells));
    CUDA_TRY(device, memory.allocate(&copy.bound, cells));
    CUDA_TRY(device, launch(cells_kernel, (cells + WARPS - 1) / WARPS, THREADS, 0, copy));
    CUDA_TRY(device, download(batch->bound, copy.bound, cells));
    return CCLP_OK;
}

cclp_status cuda_take_census(Device *device, const Census *census) {
    DeviceMemory memory;
    Census copy = *census;
#define X(type, name, length)                                                                      \
    CUDA_TRY(device, memory.upload(&copy.name, static_cast<size_t>(length)));
    CENSUS_ARRAYS(X, census)
#undef X
    CUDA_TRY(device, memory.upload(&copy.tally, static_cast<size_t>(copy.cells)));
    CUDA_TRY(device, launch(census_kernel, static_cast<size_t>(copy.centres), THREADS, 0, copy));
    CUDA_TRY(device, download(census->tally, copy.tally, static_cast<size_t>(copy.cells)));
    return CCLP_OK;
}
