// Annealing on a sparse graph. A step is two launches with a thread for each vertex of each run.
// The runs' states are interleaved, so the threads of a warp read the same arc and adjacent labels.
// A thread walks one stretch of arcs at most. A hub's further stretches have threads of their own,
// in a launch before.
#include "trial_phases.cuh"

namespace {

constexpr size_t MAX_RUNS = 1 << 14; // of one pass
constexpr int32_t STRETCH = 32;

struct Runs {
    uint32_t first, count;
    size_t stride;
    int32_t *label, *cluster_size;
    int32_t *wanted;        // by each vertex of the step
    int32_t *further_lifts; // of each option of each vertex of the step; 0 between steps
    Word *first_to_want;    // each cluster: see claim_of()
    Heat *heat;             // of each run
    Word *component_gain;   // doubled
    Word *gain, *best;
    int32_t *best_labels;

    __device__ AnnealState state(size_t run) const {
        return {label + run, cluster_size + run, stride};
    }
    __device__ int32_t &further_lift(int32_t item, int32_t option, size_t run) const {
        return further_lifts[(static_cast<size_t>(item) * OPTIONS + option) * stride + run];
    }
};

// The item and the run of a thread, where the item is below `items`.
struct Place {
    int32_t item;
    uint32_t run;
};

__device__ bool find_place(const Runs &runs, int32_t items, Place *place) {
    *place = {static_cast<int32_t>(thread_index() / runs.count),
              static_cast<uint32_t>(thread_index() % runs.count)};
    return thread_index() < static_cast<size_t>(items) * runs.count;
}

// The highest is that of the latest step and its earliest vertex, so claims need no clearing.
__device__ Word claim_of(Word step, int32_t u) {
    return step << 27 | static_cast<Word>((1 << 27) - 1 - u);
}

__global__ void __launch_bounds__(BLOCK)
    count_sizes_kernel(const AnnealGraph graph, const Runs runs) {
    Place at = {};
    if (find_place(runs, graph.n, &at))
        atomicAdd(
            &runs.cluster_size[runs.label[at.item * runs.stride + at.run] * runs.stride + at.run],
            graph.size[at.item]);
}

__global__ void __launch_bounds__(BLOCK)
    heat_kernel(const Runs runs, const Cooling cooling, int32_t sweep) {
    if (thread_index() < runs.count)
        runs.heat[thread_index()] =
            heat_of_sweep(&cooling, runs.first + static_cast<uint32_t>(thread_index()), sweep);
}

__device__ int32_t end_of(const AnnealGraph &graph, Stretch stretch) {
    const int32_t left = arcs_of(&graph, stretch.vertex) - stretch.first_arc;
    return stretch.first_arc + (left < STRETCH ? left : STRETCH);
}

__global__ void __launch_bounds__(BLOCK, 4)
    hubs_kernel(const AnnealGraph graph, const Runs runs, const Stretch *stretches, int32_t count,
                int32_t first) {
    Place at = {};
    if (!find_place(runs, count, &at))
        return;
    const Stretch stretch = stretches[at.item];
    const Visit visit = start_visit(&graph, stretch.vertex, runs.heat[at.run].salt);
    const Choices choices = list_choices(&graph, runs.state(at.run), stretch.vertex, &visit,
                                         stretch.first_arc, end_of(graph, stretch));
    for (int32_t option = 0; option < OPTIONS; option++)
        if (choices.lift[option] != 0)
            atomicAdd(&runs.further_lift(stretch.vertex - first, option, at.run),
                      choices.lift[option]);
}

__global__ void __launch_bounds__(BLOCK, 4)
    choose_kernel(const AnnealGraph graph, const Runs runs, int32_t first, int32_t length,
                  Word step) {
    Place at = {};
    if (!find_place(runs, length, &at))
        return;
    const int32_t u = first + at.item;
    const Heat heat = runs.heat[at.run];
    const Visit visit = start_visit(&graph, u, heat.salt);
    Choices choices = list_choices(&graph, runs.state(at.run), u, &visit, 0, end_of(graph, {u, 0}));
    if (visit.degree > STRETCH)
        for (int32_t option = 0; option < OPTIONS; option++) {
            choices.lift[option] += runs.further_lift(at.item, option, at.run);
            runs.further_lift(at.item, option, at.run) = 0;
        }
    const int32_t from = choices.cluster[STAY],
                  to = choose_cluster(&graph, runs.state(at.run), &visit, &choices, heat);
    runs.wanted[thread_index()] = to;
    if (to == from)
        return;
    atomicMax(&runs.first_to_want[from * runs.stride + at.run], claim_of(step, u));
    atomicMax(&runs.first_to_want[to * runs.stride + at.run], claim_of(step, u));
}

__global__ void __launch_bounds__(BLOCK) move_kernel(const AnnealGraph graph, const Runs runs,
                                                     int32_t first, int32_t length, Word step) {
    Place at = {};
    if (!find_place(runs, length, &at))
        return;
    const int32_t u = first + at.item, from = runs.label[u * runs.stride + at.run],
                  to = runs.wanted[thread_index()];
    if (to != from && runs.first_to_want[from * runs.stride + at.run] == claim_of(step, u) &&
        runs.first_to_want[to * runs.stride + at.run] == claim_of(step, u))
        move_to_cluster(&graph, runs.state(at.run), u, to);
}

// The items are the vertices, and then the `count` further stretches.
__global__ void __launch_bounds__(BLOCK) measure_kernel(const AnnealGraph graph, const Runs runs,
                                                        const Stretch *stretches, int32_t count) {
    Place at = {};
    if (!find_place(runs, graph.n + count, &at))
        return;
    const Stretch stretch = at.item < graph.n ? Stretch{at.item, 0} : stretches[at.item - graph.n];
    atomicAdd(&runs.component_gain[graph.component[stretch.vertex] * runs.stride + at.run],
              static_cast<Word>(weight_to_cluster(&graph, runs.state(at.run), stretch.vertex,
                                                  stretch.first_arc, end_of(graph, stretch))));
}

__global__ void __launch_bounds__(BLOCK) score_kernel(const AnnealGraph graph, const Runs runs) {
    Place at = {};
    if (!find_place(runs, graph.components, &at))
        return;
    const int64_t gain =
        static_cast<int64_t>(runs.component_gain[at.item * runs.stride + at.run]) / 2;
    atomicAdd(&runs.gain[at.run], static_cast<Word>(gain));
    atomicMax(&runs.best[at.item], Word{trial_score(gain, runs.first + at.run)});
}

__global__ void __launch_bounds__(BLOCK)
    keep_best_kernel(const AnnealGraph graph, const Runs runs) {
    const size_t u = thread_index();
    const uint32_t run = u < static_cast<size_t>(graph.n)
                             ? scored_trial(runs.best[graph.component[u]]) - runs.first
                             : runs.count;
    if (run < runs.count)
        runs.best_labels[u] = runs.label[u * runs.stride + run];
}

cclp_status load_hubs(Device *device, const AnnealGraph *graph) {
    Session &session = session_of(device);
    HostArray<Stretch> stretches;
    CUDA_TRY(device, stretches.reset(static_cast<size_t>(graph->arc_count / STRETCH)));
    int32_t count = 0;
    for (int32_t u = 0; u < graph->n; u++) {
        for (int32_t arc = STRETCH; arc < arcs_of(graph, u); arc += STRETCH)
            stretches[count++] = {u, arc};
        session.hubs.end_of_step[u / step_length(graph)] = session.hubs.count = count;
    }
    session.hubs.stretches = &stretches[0];
    CUDA_TRY(device,
             session.graph.memory.upload(&session.hubs.stretches, static_cast<size_t>(count)));
    return CCLP_OK;
}

cclp_status load_graph(Device *device, const AnnealGraph *graph, uint64_t upload) {
    Resident<AnnealGraph> &resident = session_of(device).graph;
    if (resident.holds(upload, *graph))
        return CCLP_OK;
#define X(type, name, length)                                                                      \
    CUDA_TRY(device, resident.memory.upload(&resident.input.name, static_cast<size_t>(length)));
    ANNEAL_GRAPH_ARRAYS(X, graph)
#undef X
    STATUS_TRY(load_hubs(device, graph));
    resident.upload = upload;
    return CCLP_OK;
}

// Room for as many runs as fit and make a launch of bounded work. It follows the first batch of a
// plan, which is the largest.
cclp_status allocate_runs(Device *device, const AnnealGraph &graph, uint32_t count, Runs *runs) {
    Session &session = session_of(device);
    const auto n = static_cast<size_t>(graph.n), ids = static_cast<size_t>(graph.ids);
    const size_t in_one_launch =
        static_cast<size_t>(LAUNCH_STEPS) * session.processors / (graph.arc_count + n);
    const size_t stride = runs->stride =
        std::max<size_t>(std::min({size_t{count}, MAX_RUNS, in_one_launch,
                                   session.state_bytes / (12 * ids + 10 * n)}),
                         1);
    CUDA_TRY(device, session.scratch.allocate(&runs->label, n * stride));
    CUDA_TRY(device, session.scratch.allocate(&runs->cluster_size, ids * stride));
    CUDA_TRY(device, session.scratch.allocate(&runs->wanted, step_length(&graph) * stride));
    CUDA_TRY(device,
             session.scratch.zeroed(&runs->further_lifts, step_length(&graph) * stride * OPTIONS));
    CUDA_TRY(device, session.scratch.allocate(&runs->first_to_want, ids * stride));
    CUDA_TRY(device, session.scratch.allocate(&runs->heat, stride));
    CUDA_TRY(device, session.scratch.allocate(&runs->component_gain, graph.components * stride));
    CUDA_TRY(device, session.scratch.allocate(&runs->gain, stride));
    CUDA_TRY(device, session.scratch.zeroed(&runs->best, static_cast<size_t>(graph.components)));
    CUDA_TRY(device, session.scratch.allocate(&runs->best_labels, n));
    return CCLP_OK;
}

// Steps are numbered from 1 through all sweeps.
cclp_status take_sweep(Device *device, const AnnealGraph &graph, const Runs &runs, Word *step) {
    const Hubs &hubs = session_of(device).hubs;
    for (int32_t first = 0, done = 0; first < graph.n; first += step_length(&graph), ++*step) {
        const int32_t length = std::min(step_length(&graph), graph.n - first),
                      stretches = hubs.end_of_step[first / step_length(&graph)] - done;
        if (stretches)
            CUDA_TRY(device, launch_each(hubs_kernel, static_cast<size_t>(stretches) * runs.count,
                                         graph, runs, hubs.stretches + done, stretches, first));
        done += stretches;
        for (const auto kernel : {choose_kernel, move_kernel})
            CUDA_TRY(device, launch_each(kernel, static_cast<size_t>(length) * runs.count, graph,
                                         runs, first, length, *step));
    }
    return CCLP_OK;
}

cclp_status cool(Device *device, const AnnealGraph &graph, const AnnealBatch &batch,
                 const Runs &runs) {
    const size_t clusters = graph.ids * runs.stride,
                 vertices = static_cast<size_t>(graph.n) * runs.count;
    CUDA_TRY(device, cudaMemset(runs.cluster_size, 0, clusters * sizeof(int32_t)));
    CUDA_TRY(device, cudaMemset(runs.first_to_want, 0, clusters * sizeof(Word)));
    CUDA_TRY(device,
             cudaMemset(runs.component_gain, 0, graph.components * runs.stride * sizeof(Word)));
    CUDA_TRY(device, cudaMemset(runs.gain, 0, runs.stride * sizeof(Word)));
    CUDA_TRY(device, launch_each(count_sizes_kernel, vertices, graph, runs));
    Word step = 1;
    for (int32_t sweep = 0; sweep < batch.cooling.sweeps; sweep++) {
        // The clock must see the work that is done, and not what is queued.
        if (batch.pace.share_used)
            CUDA_TRY(device, cudaDeviceSynchronize());
        sweep = paced_sweep(&batch.pace, sweep, batch.cooling.sweeps,
                            static_cast<int64_t>((runs.first - batch.runs.first) / runs.stride),
                            static_cast<int64_t>((batch.runs.count - 1) / runs.stride + 1));
        CUDA_TRY(device, launch_each(heat_kernel, runs.count, runs, batch.cooling, sweep));
        STATUS_TRY(take_sweep(device, graph, runs, &step));
    }
    const Hubs &hubs = session_of(device).hubs;
    CUDA_TRY(device,
             launch_each(measure_kernel, vertices + static_cast<size_t>(hubs.count) * runs.count,
                         graph, runs, hubs.stretches, hubs.count));
    CUDA_TRY(device, launch_each(score_kernel, static_cast<size_t>(graph.components) * runs.count,
                                 graph, runs));
    CUDA_TRY(device, launch_each(keep_best_kernel, static_cast<size_t>(graph.n), graph, runs));
    return CCLP_OK;
}

// For runs that bring their own labels, which `results` then receives.
cclp_status cool_given(Device *device, const AnnealGraph &graph, const AnnealBatch &batch,
                       const Runs &runs, const HostArray<int32_t> &results) {
    const size_t n = static_cast<size_t>(graph.n), offset = (runs.first - batch.runs.first) * n;
    HostArray<int32_t> interleaved;
    CUDA_TRY(device, interleaved.reset(n * runs.stride));
    for (size_t i = 0; i < n * runs.count; i++)
        interleaved[i % n * runs.stride + i / n] = batch.labels[offset + i];
    CUDA_TRY(device, cudaMemcpy(runs.label, &interleaved[0], n * runs.stride * sizeof(int32_t),
                                cudaMemcpyHostToDevice));
    STATUS_TRY(cool(device, graph, batch, runs));
    CUDA_TRY(device, download(&interleaved[0], runs.label, n * runs.stride));
    for (size_t i = 0; i < n * runs.count; i++)
        results[offset + i] = interleaved[i % n * runs.stride + i / n];
    return CCLP_OK;
}

} // namespace

cclp_status cuda_anneal(Device *device, const AnnealGraph *graph, const AnnealBatch *batch) {
    STATUS_TRY(load_graph(device, graph, batch->runs.upload));
    const AnnealGraph &resident = session_of(device).graph.input;
    const auto n = static_cast<size_t>(graph->n);
    Runs runs = {};
    HostArray<int32_t> results, best_labels;
    HostArray<Word> best;
    STATUS_TRY(allocate_runs(device, resident, batch->runs.count, &runs));
    CUDA_TRY(device, results.reset(batch->plan ? 0 : n * batch->runs.count));
    for (uint32_t done = 0; done < batch->runs.count; done += runs.count) {
        TrialOutput output = {batch->runs, runs.label, runs.stride};
        output.batch.first = runs.first = batch->runs.first + done;
        output.batch.count = runs.count =
            static_cast<uint32_t>(std::min<size_t>(runs.stride, batch->runs.count - done));
        if (batch->plan)
            STATUS_TRY(launch_trials(device, batch->plan, output));
        STATUS_TRY(batch->plan ? cool(device, resident, *batch, runs)
                               : cool_given(device, resident, *batch, runs, results));
        CUDA_TRY(device, download(reinterpret_cast<Word *>(batch->runs.gain + done), runs.gain,
                                  runs.count));
    }
    CUDA_TRY(device, best.fetch(runs.best, static_cast<size_t>(graph->components)));
    CUDA_TRY(device, best_labels.fetch(runs.best_labels, n));
    if (!batch->plan)
        results.copy_to(batch->labels);
    for (size_t u = 0; u < n; u++)
        if (best[graph->component[u]] > batch->runs.best[graph->component[u]])
            batch->best_labels[u] = best_labels[u];
    for (int32_t c = 0; c < graph->components; c++)
        batch->runs.best[c] = std::max<uint64_t>(batch->runs.best[c], best[c]);
    return CCLP_OK;
}
