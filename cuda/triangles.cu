// The triangle kernels: the sampled table, the cells' lower bounds and an instance's census.
#include "runtime.cuh"

namespace {

constexpr int THREADS = 128, WARPS = THREADS / WARP, SEGMENT = 1024;
constexpr int64_t STEPS_PER_BOX = 50;

// A block for each first point and group. Adjacent threads take adjacent second points, so that
// loads and stores coalesce and the third point is a broadcast.
__global__ void __launch_bounds__(THREADS) lattice_kernel(const Lattice lattice, int32_t first) {
    const int32_t i = first + static_cast<int32_t>(blockIdx.x) / lattice.groups,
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

// A warp for each first arc and each SEGMENT of the arcs after it, with lanes along those. Most
// wedges fall in the same cell as the last, so a thread adds up such a run before it touches
// memory.
__global__ void __launch_bounds__(THREADS, 1)
    census_kernel(const Census census, uint32_t segments) {
    const auto warp = static_cast<uint32_t>(thread_index() / WARP);
    const int64_t first = census.first_arc + warp / segments;
    if (first >= census.end_arc)
        return;
    const int32_t u = tail_of_arc(&census, first);
    const int64_t start = first + 1 + int64_t{warp % segments} * SEGMENT,
                  end = LESSER(census.arc_start[u + 1], start + SEGMENT);
    int32_t cell = 0;
    Tally run = {};
    for (int64_t second = start + threadIdx.x % WARP; second < end; second += WARP) {
        const Wedge wedge = find_wedge(&census, u, first, second);
        if (wedge.cell < 0)
            continue;
        if (wedge.cell != cell) {
            flush_tally(census, cell, run);
            cell = wedge.cell;
            run = {};
        }
        add_tally(&run, tally_triangle(census.arc_side[first], census.arc_side[second], wedge.third,
                                       wedge.p));
    }
    flush_tally(census, cell, run);
}

} // namespace

cclp_status cuda_tabulate_lattice(Device *device, const Lattice *lattice) {
    DeviceMemory &memory = session_of(device).scratch;
    Lattice copy = *lattice;
    const size_t entries = table_index(lattice, lattice->points, 0, 0);
    CUDA_TRY(device, memory.upload(&copy.group_start, static_cast<size_t>(copy.groups) + 1));
    CUDA_TRY(device, memory.upload(&copy.fields, SIDE_FIELDS * static_cast<size_t>(copy.stride)));
    if (copy.charges)
        CUDA_TRY(device,
                 memory.upload(&copy.charges, 2 * static_cast<size_t>(copy.points) * copy.stride));
    CUDA_TRY(device, memory.allocate(&copy.ratio, entries));
    CUDA_TRY(device, memory.allocate(&copy.slack, entries));
    const auto most = static_cast<int32_t>(std::min<int64_t>(
        LAUNCH_STEPS * session_of(device).processors / (int64_t{copy.points} * copy.points) + 1,
        copy.points));
    for (int32_t first = 0; first < copy.points; first += most)
        CUDA_TRY(device,
                 launch(lattice_kernel,
                        static_cast<size_t>(std::min(most, copy.points - first)) * copy.groups,
                        THREADS, 0, copy, first));
    CUDA_TRY(device, download(lattice->ratio, copy.ratio, entries));
    CUDA_TRY(device, download(lattice->slack, copy.slack, entries));
    return CCLP_OK;
}

cclp_status cuda_bound_cells(Device *device, const CellBatch *batch) {
    DeviceMemory &memory = session_of(device).scratch;
    CellBatch copy = *batch;
    const auto cells = static_cast<size_t>(batch->cells);
    CUDA_TRY(device, memory.upload(&copy.chord_start, static_cast<size_t>(copy.intervals) + 1));
    CUDA_TRY(device,
             memory.upload(&copy.chords, static_cast<size_t>(batch->chord_start[copy.intervals])));
    CUDA_TRY(device, memory.upload(&copy.cell, cells));
    CUDA_TRY(device, memory.allocate(&copy.bound, cells));
    const auto chords = [&](int32_t interval) {
        return int64_t{batch->chord_start[interval + 1] - batch->chord_start[interval]};
    };
    for (int32_t first = 0, end = 0; first < batch->cells; first = end) {
        for (int64_t steps = 0;
             end < batch->cells && steps < LAUNCH_STEPS * session_of(device).processors; end++) {
            const int32_t *interval = batch->cell[end].interval;
            steps +=
                STEPS_PER_BOX * chords(interval[0]) * chords(interval[1]) * chords(interval[2]);
        }
        CellBatch slice = copy;
        slice.cell += first;
        slice.bound += first;
        slice.cells = end - first;
        CUDA_TRY(device, launch(cells_kernel, static_cast<size_t>(slice.cells + WARPS - 1) / WARPS,
                                THREADS, 0, slice));
    }
    CUDA_TRY(device, download(batch->bound, copy.bound, cells));
    return CCLP_OK;
}

cclp_status cuda_take_census(Device *device, const Census *census) {
    Resident<Census> &resident = session_of(device).census;
    if (!resident.holds(census->upload, *census)) {
#define X(type, name, length)                                                                      \
    CUDA_TRY(device, resident.memory.upload(&resident.input.name, static_cast<size_t>(length)));
        CENSUS_ARRAYS(X, census)
#undef X
        resident.upload = census->upload;
    }
    Census copy = resident.input;
    copy.first_arc = census->first_arc;
    copy.end_arc = census->end_arc;
    const auto segments = static_cast<uint32_t>(census->longest / SEGMENT + 1);
    const size_t warps = static_cast<size_t>(copy.end_arc - copy.first_arc) * segments,
                 cells = static_cast<size_t>(copy.cells);
    HostArray<Tally> found;
    CUDA_TRY(device, session_of(device).scratch.zeroed(&copy.tally, cells));
    CUDA_TRY(device,
             launch(census_kernel, (warps + WARPS - 1) / WARPS, THREADS, 0, copy, segments));
    CUDA_TRY(device, found.fetch(copy.tally, cells));
    for (size_t cell = 0; cell < cells; cell++)
        add_tally(&census->tally[cell], found[cell]);
    return CCLP_OK;
}
